"""The one repair that helps a gate most."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...inputs.gates.repair_table import RepairEntry
from ..beta.gate_beta import member_betas, system_beta
from ..code_checks import highest_ratios
from ..judged import Judged
from ..model.scenario import Scenario
from .candidates import new_bearings, new_coating, options_for, renewal
from .estimate import Estimator

_TWINS_WITHIN = 0.5  # in β: a member and its mirror image are then mended together
_WORTH_NAMING = 0.05  # in β


@dataclass(frozen=True, kw_only=True)
class BestRepair:
    """Estimated on the forces of the gate as it stands. `beta` and `code_ratio` are those just after it."""

    repair: RepairEntry
    added_steel_t: float
    beta: float
    code_ratio: float
    wanted_years: float  # from the survey
    beta_then: float
    is_enough: bool  # for β until then and for the code check, whatever the findings


def best_single_repair(judged: Judged) -> BestRepair | None:
    """The lightest that is enough, or else the one with the highest β. None if none is needed, or none helps."""
    estimator = Estimator(judged)
    model, then = estimator.model, estimator.wanted
    beta_then = system_beta(model, then)
    with_defects = [finding.members for finding in judged.blocking if finding.members]
    if beta_then >= estimator.target and judged.appraisal.code_check_passes and not with_defects:
        return None

    tried = [_estimated(entry, estimator) for entry in _worth_trying(estimator, then)]
    weakest = min(member_betas(model, then).items(), key=lambda pair: pair[1])[0]
    # Nothing else settles a defect in the weakest member.
    needed = [each for each in tried if (weakest,) in with_defects and each.repair == renewal(weakest)]
    enough = sorted((each for each in tried if each.is_enough), key=lambda each: each.added_steel_t)
    if beta_then >= estimator.target and judged.appraisal.code_check_passes:
        return needed[0] if needed else None
    harmless = (each for each in tried if each.beta > judged.verdict.beta - _WORTH_NAMING)
    helpful = [each for each in harmless if each.beta_then > beta_then + _WORTH_NAMING]
    return next(iter(needed or enough or sorted(helpful, key=lambda each: -each.beta_then)), None)


def _worth_trying(estimator: Estimator, then: Scenario) -> Iterator[RepairEntry]:
    """Paint is no repair for a gate that falls short today."""
    model = estimator.model
    judged = estimator.judged
    is_sound_today = judged.verdict.beta >= estimator.target and judged.appraisal.code_check_passes
    yield from filter(None, (new_bearings(estimator), new_coating(estimator) if is_sound_today else None))
    betas = member_betas(model, then)
    ratios = highest_ratios(model)
    weakest = min(betas, key=betas.__getitem__)
    if betas[weakest] >= estimator.target and max(ratios.get(name, 0.0) for name in betas) > 1:
        weakest = max(betas, key=lambda name: ratios.get(name, 0.0))
    pair = weakest.removesuffix("_left").removesuffix("_right")
    twins = [betas[name] for name in (f"{pair}_left", f"{pair}_right") if name in betas]
    name = pair if twins and max(twins) < min(twins) + _TWINS_WITHIN else weakest
    yield from dict.fromkeys([renewal(name), renewal(weakest)])
    options = options_for(weakest, estimator, must_be_renewed=False)
    plates = [entry for option in options for entry in option.entries[:1] if entry.kind == "cover_plate"]
    whole = [entry for entry in plates if not entry.is_of_a_length and entry.part is None]
    for entry in whole[:1]:
        yield entry.model_copy(update={"member": name})


def _estimated(entry: RepairEntry, estimator: Estimator) -> BestRepair:
    model = estimator.with_repairs([entry])
    beta_then = system_beta(model, estimator.wanted)
    ratio = max(highest_ratios(model).values())
    # Like is compared with like: runs of the same, shorter sample.
    gain = system_beta(model) - system_beta(estimator.model)
    return BestRepair(
        repair=entry,
        added_steel_t=estimator.steel_t([entry]),
        beta=estimator.judged.verdict.beta + gain,
        code_ratio=ratio,
        wanted_years=estimator.wanted.years,
        beta_then=beta_then,
        is_enough=beta_then >= estimator.target and ratio <= 1,
    )
