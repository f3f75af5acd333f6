"""The members and the system as they are today."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ....reliability.index import pf_from_beta
from ...studies.limit_states import LimitState
from ..beta.design_point import DesignPoint, demand_at
from ..beta.outcomes import Outcome, StateOutcome
from ..code_checks import CodeCheck
from ..margins import Resistance, margin
from ..model.random_gate import RandomGate


@dataclass(frozen=True, kw_only=True)
class MemberResult:
    """One limit state, on its worse side and in its worse load case.

    `effects`, `allowable` and `ratio` are those of its worst `CodeCheck`s in the usual cases.
    `local_buckling_factor` is the share of its strength that the plates' buckling leaves it there; β takes it anew at
    every thickness. `member` is the physical one in which it is likeliest to be reached, and `jc_beta` that of its
    worst place.
    """

    kind: str
    level: int | None
    beta: float
    beta_by_side: Mapping[str, float]
    pf: float
    target: float
    passes: bool
    jc_beta: float | None
    sampling_cov: float
    beta_closed: float
    governing_case: str
    unit: str
    effects: Mapping[str, float]
    allowable: float | None  # both are None under a standard with factored loads
    ratio: float | None
    local_buckling_factor: float
    resistance_mean: float
    resistance_cov: float
    resistance_source: str
    mean_margin: (
        float  # g = R − S, with the mean resistance and the greatest of `effects` after local buckling
    )
    in_system: bool
    design_point: Mapping[str, float]
    member: str


@dataclass(frozen=True, kw_only=True)
class SystemResult:
    """The gate fails when any strength or stability mode does. Shares and importances are sorted, largest first."""

    beta: float
    pf: float
    target: float
    passes: bool
    sampling_cov: float
    beta_closed: float
    beta_usual: float  # without the rare cases
    independent_beta: float
    governing: str
    mode_shares: Mapping[str, float]
    importance: Mapping[str, float]


def member_results(
    model: RandomGate, today: Outcome, closed: Outcome, checks: Sequence[CodeCheck]
) -> dict[str, MemberResult]:
    results = {}
    for state in model.limit_states:
        rows = [row for row in checks if row.check == state.name and row.case in model.cases]
        results[state.name] = _member_result(
            model, state, today.states[state.name], closed.states[state.name], rows
        )
    return results


def _member_result(
    model: RandomGate,
    state: LimitState,
    outcome: StateOutcome,
    closed: StateOutcome,
    rows: Sequence[CodeCheck],
) -> MemberResult:
    point = outcome.point
    assert point
    at_failure = demand_at(model.given(point.rare), point)
    worst = max(rows, key=lambda row: row.ratio)
    effects = {row.case: max(other.demand for other in rows if other.case == row.case) for row in rows}
    with_buckling = max((row.with_buckling or row).demand for row in rows)
    resistance = Resistance.of(state)
    return MemberResult(
        kind=state.mode.name,
        level=state.members.level,
        beta=outcome.beta,
        beta_by_side={"left": outcome.by_side[1], "right": outcome.by_side[0]},
        pf=pf_from_beta(outcome.beta),
        target=state.target,
        passes=outcome.beta >= state.target,
        jc_beta=None if point.rare else point.jc_beta,
        sampling_cov=outcome.cov,
        beta_closed=closed.beta,
        governing_case=point.rare or point.site.cases[int(at_failure.argmax())],
        unit=state.mode.unit,
        effects=effects,
        allowable=None if model.factored else worst.capacity,
        ratio=None if model.factored else worst.ratio,
        local_buckling_factor=worst.demand / with_buckling if worst.demand else 1.0,
        resistance_mean=resistance.mean,
        resistance_cov=state.cov,
        resistance_source=state.source,
        mean_margin=margin(resistance.mean, with_buckling),
        in_system=state.in_system,
        design_point=_design_point(model, point) | {f"resistance_{state.mode.unit}": float(at_failure.max())},
        member=point.member,
    )


def _design_point(model: RandomGate, point: DesignPoint) -> dict[str, float]:
    """A member's own plates at the site where it fails; any other group by its worst member."""
    structure = model.analysis.structure
    loads = point.loads
    values = {"head_m": loads.head / 1e3, "water_factor": loads.water, "trunnion_friction": loads.friction}
    for group in structure.thinnest:
        values[f"{group}_depth_mm"] = point.depths[model.components.groups == group]
    for zone, depth in point.corrosion.lost.items():
        values[f"{structure.zones[zone].group}_depth_mm"] = depth
    return {name: float(value.max()) for name, value in values.items()}


def system_result(model: RandomGate, today: Outcome, closed: Outcome, target: float) -> SystemResult:
    states = {state.name: today.states[state.name] for state in model.limit_states if state.in_system}
    importance: dict[str, float] = defaultdict(float)
    for state in states.values():
        for variable, share_of_state in state.point.importance.items() if state.point else ():
            importance[variable] += state.share * share_of_state
    return SystemResult(
        beta=today.beta,
        pf=pf_from_beta(today.beta),
        target=target,
        passes=today.beta >= target,
        sampling_cov=today.cov,
        beta_closed=closed.beta,
        beta_usual=today.beta if today.usual_beta is None else today.usual_beta,
        independent_beta=today.independent_beta,
        governing=min(states, key=lambda name: states[name].beta),
        mode_shares=_ranked({name: state.share for name, state in states.items()}),
        importance=_ranked(importance),
    )


def _ranked(values: Mapping[str, float]) -> dict[str, float]:
    return dict(sorted(values.items(), key=lambda item: -item[1]))
