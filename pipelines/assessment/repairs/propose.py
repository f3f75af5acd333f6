"""The lightest repairs with which a gate meets its target and the code check for the years that its owner wants."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache

from ....geometry.errors import GateError
from ....geometry.message import Message
from ...errors import InputError
from ...inputs.gates.repair_table import RepairEntry
from ...inputs.gates.schema import GateFile
from ...studies.analysis import Progress, quiet, share
from ..advice.advise import Wanted
from ..assess import judge
from ..assessed import assessed_of
from ..beta.gate_beta import governing, member_betas, system_beta
from ..code_checks import highest_ratios
from ..findings import OUT_OF_DATE, Finding, Kind, OfGroup
from ..judged import Judged
from ..model.random_gate import RandomGate
from ..model.scenario import TODAY
from ..request import Options
from ..screens import hoist
from ..screens.formulas import by_formula
from .candidates import Option, braces_for, new_bearings, new_coating, options_for
from .choose import Chooser, Margins, suspects
from .estimate import Estimator
from .lower_water import lower_water
from .outcome import Repaired, judge_with, repaired_of
from .settling import OF_FRICTION, OF_THICKNESS

_FIRST_MARGIN = 0.02  # in β, for the estimate's shorter sample
_MOST_CONFIRMATIONS = 4
_FRICTION_MATTERS = 0.2  # in β, or a tenth of that in a ratio
_OF_BUCKLING = (Kind.BUCKLING, Kind.TIPPING)
_REPAIRABLE = (*OF_THICKNESS, *_OF_BUCKLING, *OUT_OF_DATE, Kind.PLATE_WELD, Kind.DESIGN_STRENGTH)
_MOST_ALTERNATIVES = 3


@dataclass(frozen=True, kw_only=True)
class Alternative:
    """Confirmed by a full assessment. It is a set of repairs, or a lower water level with none."""

    repairs: tuple[RepairEntry, ...]
    added_steel_t: float
    head_m: float | None = None
    repaired: Repaired


@dataclass(frozen=True, kw_only=True)
class Proposal:
    """`repairs` are those of the lightest alternative, after any that the gate file plans already.

    `status` is found; not_needed; still_blocked if β and the code check are met, but findings stay that no repair
    settles; or none. `limited_by` then says what stands in the way.
    """

    name: str
    status: str
    wanted_years: float | None  # from today; None if no rate of corrosion is known
    repairs: tuple[RepairEntry, ...]
    added_steel_t: float
    before: Repaired
    repaired: Repaired | None
    alternatives: tuple[Alternative, ...]
    limited_by: tuple[str, ...]
    gate: GateFile = field(repr=False)


def propose(gate: GateFile, options: Options, progress: Progress) -> Proposal:
    assessed = assessed_of(gate, options)
    as_it_stands = judge(assessed, Wanted.LIFE, share(progress, 0.0, 0.25), in_brief=True)
    has_plans = len(gate.done_repairs) < len(gate.repairs)
    start = judge_with(assessed, (), Wanted.NOTHING, quiet) if has_plans else as_it_stands

    search = _Search(as_it_stands, start, share(progress, 0.25, 0.85))
    found = [*search.alternatives()]
    found.sort(key=lambda alternative: (round(alternative.added_steel_t, 6), len(alternative.repairs)))
    is_needed = not (found and found[0].repairs == repaired_of(start, as_it_stands).repairs)
    if is_needed and (lowered := _at_lower_water(as_it_stands, share(progress, 0.85, 1.0))):
        found = [*found[: _MOST_ALTERNATIVES - 1], lowered]

    best = found[0] if found and found[0].head_m is None else None
    blocking = [finding.text for finding in best.repaired.findings if finding.blocks] if best else []
    status = (
        "none" if best is None else "still_blocked" if blocking else "found" if is_needed else "not_needed"
    )
    years_are_known = None not in start.today.model.rates
    return Proposal(
        name=gate.name,
        status=status,
        wanted_years=gate.criteria.wanted_years if years_are_known else None,
        repairs=best.repairs if best else (),
        added_steel_t=best.added_steel_t if best else 0.0,
        before=repaired_of(as_it_stands, as_it_stands),
        repaired=best.repaired if best else None,
        alternatives=tuple(found[:_MOST_ALTERNATIVES]),
        limited_by=tuple(blocking if best else search.limits),
        gate=gate,
    )


def _at_lower_water(judged: Judged, progress: Progress) -> Alternative | None:
    for lowered in lower_water(judged):
        assessed = assessed_of(lowered, judged.assessed.run.options)
        confirmed = judge(assessed, Wanted.LIFE, progress, in_brief=True)
        if confirmed.verdict.passes and not any(_shortfalls(confirmed)):
            repaired = repaired_of(confirmed, judged)
            return Alternative(
                repairs=(), added_steel_t=0.0, head_m=lowered.nominal_head_m, repaired=repaired
            )
    return None


class _Search:
    """From the gate with its planned repairs. `limits` say why the last try failed."""

    def __init__(self, as_it_stands: Judged, start: Judged, progress: Progress) -> None:
        self._as_it_stands = as_it_stands
        self._start = start
        self._progress = progress
        self.limits: list[str] = []

    def alternatives(self) -> Iterator[Alternative]:
        """With bearings and paint where they are the cause; with braces if buckling is; and with steel alone."""
        estimator = Estimator(self._start)
        without_steel = [*_without_steel(estimator)]
        first = self._confirmed(estimator, (), without_steel)
        yield from filter(None, [first])
        if first and not first.added_steel_t and not {*first.repairs} & {*without_steel}:
            return
        braced = self._with_braces(estimator, without_steel)
        if braced and not (first and {*first.repairs} <= {*braced.repairs}):
            yield braced
        elif first and {*first.repairs} & {*without_steel}:
            yield from filter(None, [self._confirmed(estimator, (), [], keep_limits=True)])

    def _with_braces(self, estimator: Estimator, without_steel: Sequence[RepairEntry]) -> Alternative | None:
        if not (braces := braces_for(_arms_to_brace(estimator), estimator)):
            return None
        try:
            braced = judge_with(self._start.assessed, braces, Wanted.NOTHING, quiet)
        except (InputError, GateError):  # there is no room for them
            return None
        return self._confirmed(Estimator(braced), braces, without_steel, keep_limits=True)

    def _in_full(self, entries: Sequence[RepairEntry]) -> Judged:
        if not entries and self._start is self._as_it_stands:
            return self._start
        return judge_with(self._start.assessed, entries, Wanted.LIFE, share(self._progress, 0.3, 1.0))

    def _confirmed(
        self,
        estimator: Estimator,
        braces: Sequence[RepairEntry],
        without_steel: Sequence[RepairEntry],
        *,
        keep_limits: bool = False,
    ) -> Alternative | None:
        judged = estimator.judged
        defective = [*dict.fromkeys(name for finding in judged.blocking for name in finding.members)]

        @cache
        def options_of(member: str) -> list[Option]:
            return options_for(member, estimator, must_be_renewed=member in defective)

        chooser = Chooser(estimator, options_of, without_steel)
        accepted = {
            (str(finding.kind), str(finding.subject)) for finding in judged.findings if finding.accepted
        }
        margins = Margins(estimator.target + _FIRST_MARGIN, ignored=accepted)
        _learn_from_findings(margins, [each for each in judged.blocking if each.kind in _OF_BUCKLING], judged)
        limits: list[str] = []
        for _ in range(_MOST_CONFIRMATIONS):
            self._progress(Message("choosing repairs"), 0.0)
            choice = chooser.lightest(margins, defective)
            if choice is None:
                limits = limits or [*_what_limits(estimator, chooser, options_of)]
                break
            steel = [entry for option in choice.values() for entry in option.entries]
            needed = _still_needed(without_steel, steel, estimator, chooser, margins)
            entries = _in_order([*needed, *steel], braces, estimator, defective)
            confirmed = self._in_full(entries)
            if not (limits := [*_shortfalls(confirmed)]):
                repaired = repaired_of(confirmed, self._as_it_stands)
                return Alternative(
                    repairs=repaired.repairs, added_steel_t=repaired.added_steel_t, repaired=repaired
                )
            before = replace(margins, ratios=dict(margins.ratios), groups=dict(margins.groups))
            _learn(margins, confirmed, estimator.with_repairs([*needed, *steel]))
            if margins == before:
                break
        self.limits = self.limits if keep_limits else limits
        return None


def _without_steel(estimator: Estimator) -> Iterator[RepairEntry]:
    """New bearings if friction is a cause, and a new coating if time is."""
    model, then = estimator.model, estimator.wanted
    if bearings := new_bearings(estimator):
        freer = estimator.with_repairs([bearings])
        raises_beta = system_beta(freer, then) > system_beta(model, then) + _FRICTION_MATTERS
        ratio_before, ratio_after = (max(highest_ratios(each).values()) for each in (model, freer))
        has_a_finding = any(finding.kind in OF_FRICTION for finding in estimator.judged.blocking)
        if raises_beta or ratio_after < ratio_before - _FRICTION_MATTERS / 10 or has_a_finding:
            yield bearings
    yield from filter(None, [new_coating(estimator)])


def _still_needed(
    without_steel: Sequence[RepairEntry],
    steel: Sequence[RepairEntry],
    estimator: Estimator,
    chooser: Chooser,
    margins: Margins,
) -> list[RepairEntry]:
    """Those of the repairs without steel that the chosen ones cannot do without."""

    def findings_with(entries: Sequence[RepairEntry]) -> set[tuple[str, str]]:
        model = estimator.with_repairs([*entries, *steel])
        found = [*by_formula(model, estimator.wanted), *hoist.findings(model)]
        return {
            (str(finding.kind), str(finding.subject)) for finding in found if finding.blocks
        } - margins.ignored

    needed = [*without_steel]
    for entry in without_steel:
        others = [other for other in needed if other != entry]
        holds = chooser.holds(estimator.with_repairs([*others, *steel]), margins)
        if holds and findings_with(others) <= findings_with(needed):
            needed = others
    return needed


def _in_order(
    entries: Sequence[RepairEntry],
    braces: Sequence[RepairEntry],
    estimator: Estimator,
    defective: Sequence[str],
) -> list[RepairEntry]:
    """The cause first: a defect, then friction, then buckling; the weakest member before the others; paint last."""
    betas = member_betas(estimator.model)

    def rank(entry: RepairEntry) -> tuple[int, float]:
        by_kind = {"bearing": 1, "brace": 2, "recoat": 4}.get(entry.kind, 3)
        return 0 if entry.member in defective else by_kind, betas.get(entry.member or "", math.inf)

    return sorted([*braces, *entries], key=rank)


def _arms_to_brace(estimator: Estimator) -> list[str]:
    """The levels that buckle in the plane of the arms, which is where a brace holds them."""
    judged = estimator.judged
    model = estimator.model
    if model.analysis.layout.vertical:
        return []
    states = [governing(model, estimator.wanted).state.name, judged.appraisal.governing.check]
    levels = [name.removesuffix("_out_of_plane") for name in states if name.endswith("_out_of_plane")]
    mode = judged.buckling.mode
    if mode.kind in ("arm_out_of_plane", "arm_twist") and any(
        each.kind is Kind.BUCKLING for each in judged.blocking
    ):
        levels.append(f"arm_{mode.arm_level}")
    return sorted(set(levels))


def _left_at_the_end(judged: Judged) -> list[Finding]:
    """The findings that a repair could settle: today's, and those at the end of the wanted years."""
    today = [finding for finding in judged.blocking if finding.kind in _REPAIRABLE or finding.members]
    then = Estimator(judged).wanted
    life = judged.advice.life
    is_shown = life and (life.screened_years or 0.0) >= then.years
    return today or ([] if is_shown or then == TODAY else [*judged.screen.ahead(then)])


def _shortfalls(judged: Judged) -> Iterator[str]:
    """Why a gate that was assessed in full is not mended. Findings that no repair settles are not among them."""
    estimator = Estimator(judged)
    then = estimator.wanted
    life = judged.advice.life
    ends_early = life and life.limited_by == "target" and (life.remaining_years or 0.0) < then.years
    beta = min(system_beta(estimator.model, then), judged.verdict.beta)
    if ends_early or beta < estimator.target:
        yield _beta_is_short(estimator)
    if not judged.appraisal.code_check_passes:
        row = judged.appraisal.governing
        yield Message(
            "The highest ratio is {ratio:.3f}: {name} ({member}; {case})",
            ratio=row.ratio,
            name=row.check,
            member=row.member,
            case=row.case,
        )
    yield from (finding.text for finding in _left_at_the_end(judged))


def _beta_is_short(estimator: Estimator, model: RandomGate | None = None) -> Message:
    model = model or estimator.model
    return Message(
        "{years:.0f} years after the survey, β is {beta:.2f} against a target of {target:g}; the weakest: {name}.",
        years=estimator.wanted.years,
        beta=system_beta(model, estimator.wanted),
        target=estimator.target,
        name=governing(model, estimator.wanted).state.name,
    )


def _what_limits(
    estimator: Estimator, chooser: Chooser, options_of: Callable[[str], Sequence[Option]]
) -> Iterator[str]:
    """With the heaviest option on every member."""
    names = dict.fromkeys(estimator.model.components.names.tolist())
    model = estimator.with_repairs(chooser.entries({name: options_of(name)[-1] for name in names}))
    yield Message("Every member was tried renewed and with the thickest stock plates.")
    if system_beta(model, estimator.wanted) < estimator.target:
        yield _beta_is_short(estimator, model)
    for name, ratio in highest_ratios(model).items():
        if ratio > 1:
            yield Message(
                "The {member} stays at a ratio of {ratio:.2f} in the code check.", member=name, ratio=ratio
            )


def _learn(margins: Margins, confirmed: Judged, estimated: RandomGate) -> None:
    """Raises the margins by as much as the estimate was too hopeful."""
    in_full = Estimator(confirmed)
    beta = min(system_beta(in_full.model, in_full.wanted), confirmed.verdict.beta)
    life = confirmed.advice.life
    ends_early = life and life.limited_by == "target" and (life.remaining_years or 0.0) < in_full.wanted.years
    if beta < in_full.target or ends_early:
        shortfall = max(in_full.target - beta, 0.0)
        margins.beta = system_beta(estimated, in_full.wanted) + shortfall + 2 * _FIRST_MARGIN
    hoped_for = highest_ratios(estimated)
    for name, ratio in highest_ratios(in_full.model).items():
        if ratio > 1 and name in hoped_for:
            margins.ratios[name] = 0.99 * hoped_for[name] / ratio
    _learn_from_findings(margins, _left_at_the_end(confirmed), confirmed)


def _learn_from_findings(margins: Margins, findings: Sequence[Finding], judged: Judged) -> None:
    """No estimate shows buckling, so the plates in which it is found have to be mended whole."""
    model = judged.today.model
    then = Estimator(judged).wanted
    for finding in findings:
        margins.ignored = margins.ignored - {(finding.kind, finding.subject)}
        part: str | None = finding.subject
        if finding.kind is Kind.BUCKLING and part not in model.components.groups:
            buckled = judged.screen.buckled(then)
            part = judged.screen.part_of(buckled, then) if buckled else None
        if part in model.components.groups:
            for name in suspects(replace(finding, subject=OfGroup(part)), model, then, as_thin=0.5):
                margins.groups[name] = margins.groups.get(name, set()) | {str(part)}
