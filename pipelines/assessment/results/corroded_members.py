"""Each physical member's loss and β, and how much the correlation length matters."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..beta.gate_beta import governing, member_betas, system_beta
from ..code_checks import CodeCheck
from ..model.random_gate import RandomGate
from ..model.scenario import HARSH, MILD, TODAY, Scenario


@dataclass(frozen=True, kw_only=True)
class PlateLoss:
    """The mean loss of one plate group in one member. Each interval holds the truth nine times in ten.

    `source` is survey, for its own readings; survey_pooled, for readings of several members together;
    survey_unplaced, for the worst of those that may be its own; like_members, for none; gate_file; or an assumption
    as in `GroupCorrosion`.
    """

    source: str
    readings: int
    design_mm: float
    mean_mm: float
    interval_mm: tuple[float, float]
    sd_mm: float  # from point to point, about the sections that were read
    representative_sd_mm: float  # what the representative thickness takes off beyond the mean
    skew: float  # of that scatter
    deepest_mm: float | None  # the deepest reading, as it has grown since
    rate_mm_per_year: float | None
    rate_interval_mm_per_year: tuple[float, float] | None
    worst_section_mm: float = 0.0  # what the worst section that was read has lost beyond the mean


@dataclass(frozen=True)
class CorrodedMember:
    kind: str
    level: int  # from the lowest, or from the gate's middle
    side: str | None
    beta: float  # by all its limit states but deflection
    plates: Mapping[str, PlateLoss]  # by group
    effects: Mapping[str, Mapping[str, float]]  # its own, by limit state and load case, as in `MemberResult`


@dataclass(frozen=True)
class Correlation:
    """The length of the group that governs, and in `lengths_m` every group's. `source` is gate_file, survey or assumed.

    The two β are the system's, with a third of each length and with three times.
    """

    length_m: float
    source: str
    beta_shorter: float
    beta_longer: float
    group: str
    lengths_m: Mapping[str, float]


@dataclass(frozen=True)
class MemberMap:
    """For a picture: the elements of the right-hand half, and values as (right and left, elements)."""

    corners: np.ndarray
    loss_mm: np.ndarray  # NaN where it is assumed
    beta: np.ndarray


def member_map(model: RandomGate, members: Mapping[str, CorrodedMember]) -> MemberMap:
    gate = model.corroding
    mesh = model.analysis.shell.mesh
    loss = mesh.each(mesh.structure.thinned({})) - gate.thickness(model.typical_depths(sds=0.0))
    sources = [gate.condition.governing(plate).source for plate in range(len(model.components))]
    unknown = np.array([source.startswith(("assumed", "like")) for source in sources])
    undamaged = loss < model.typical_depths(sds=0.0)[gate.owners] + 1e-6
    betas = np.array([members[name].beta for name in model.components.names.tolist()])
    return MemberMap(
        mesh.points[mesh.cells[:, :4]],
        np.where(unknown[gate.owners] & undamaged, np.nan, loss),
        betas[gate.owners],
    )


def corroded_members(model: RandomGate, checks: Sequence[CodeCheck]) -> dict[str, CorrodedMember]:
    betas = member_betas(model)
    plates: dict[str, dict[str, PlateLoss]] = {}
    condition = model.corroding.condition
    sections = [patch for patch in condition.patches if patch.read]
    for plate, (component, loss) in enumerate(zip(model.components.all, condition.losses, strict=True)):
        account = condition.governing(plate)
        plates.setdefault(component.name, {})[component.group] = PlateLoss(
            source=str(account.source),
            readings=account.readings,
            design_mm=component.design,
            mean_mm=loss.mean,
            interval_mm=loss.interval,
            sd_mm=loss.scatter,
            representative_sd_mm=loss.sd,
            skew=loss.local_skew,
            deepest_mm=loss.deepest or None,
            rate_mm_per_year=loss.rate,
            rate_interval_mm_per_year=loss.rate_interval,
            worst_section_mm=max((each.depth for each in sections if each.plate == plate), default=0.0),
        )
    members = {component.name: component.member for component in model.components.all}
    effects = _effects(model, checks)
    kinds = list(dict.fromkeys(member.kind for member in members.values()))
    return {
        # A member that is too short to be read anywhere has no β of its own.
        name: CorrodedMember(
            member.kind,
            member.number + 1,
            member.side,
            betas.get(name, float("inf")),
            plates[name],
            effects.get(name, {}),
        )
        for name, member in sorted(
            members.items(), key=lambda item: (kinds.index(item[1].kind), item[1].number, item[0])
        )
    }


def _effects(model: RandomGate, checks: Sequence[CodeCheck]) -> dict[str, dict[str, dict[str, float]]]:
    """By member, limit state and case. Where arms merge counts with the lowest of them."""
    limit_states = {state.name for state in model.limit_states}
    effects: dict[str, dict[str, dict[str, float]]] = defaultdict(dict)
    for row in checks:
        if row.check in limit_states:
            member = row.member.replace("arm_root", "arm_1")
            effects[member].setdefault(row.check, {})[row.case] = row.demand
    return effects


def correlation_of(model: RandomGate, beta: float) -> Correlation:
    lengths = model.corroding.condition.lengths
    group = str(model.components.groups[governing(model, TODAY).site.main_plate[0]])
    return Correlation(
        length_m=lengths[group].length / 1e3,
        source=lengths[group].source,
        beta_shorter=beta_if(model, beta, Scenario(length=MILD.length)),
        beta_longer=beta_if(model, beta, Scenario(length=HARSH.length)),
        group=group,
        lengths_m={name: length.length / 1e3 for name, length in lengths.items()},
    )


def beta_if(model: RandomGate, beta: float, assumed: Scenario) -> float:
    """The gate's β under another assumption. Both are found the quick way, so that the difference is free of noise."""
    return beta + system_beta(model, assumed) - system_beta(model, TODAY)
