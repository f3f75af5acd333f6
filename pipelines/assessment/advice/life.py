"""β against time, and the years until the gate, or each of its limit states, falls below its target."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from scipy.interpolate import PchipInterpolator

from ....reliability.message import Message
from ...studies.limit_states import LimitState
from ..beta.accuracy import Verified
from ..beta.gate_beta import analyse, system_beta
from ..beta.outcomes import Outcome
from ..beta.target_search import crossing
from ..model.random_gate import RandomGate
from ..model.scenario import HARSH, MILD, Scenario
from ..screens.reference_period import period_explained
from .search import Reach, Search
from .stop import Stop

_TIMES = (0.0, 0.04, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1.0)  # of the span: β falls fastest at first
FASTER = 1.25  # at the two ends of the range of the years left, all rates are also so much faster and slower


@dataclass(frozen=True, kw_only=True)
class Life:
    """Years count from the survey. `status` is below_target (0 years), limited, or one with no number of years:
    beyond_horizon, not_corroding, unknown_rate, undetermined.

    The checks beside β were shown to hold for `screened_years`. The curves go on until `stop` ends them.
    """

    status: str
    remaining_years: float | None
    range_years: tuple[float, float] | None  # under harsher and under milder assumptions, up to the horizon
    statement: str
    reference_period: str
    horizon_years: float
    screened_years: float | None
    stop: Stop | None
    limited_by: str | None  # target, or the kind of `stop`
    years: tuple[float, ...]
    system_beta: tuple[float, ...]
    member_beta: Mapping[str, tuple[float, ...]]
    # By each limit state's own β and the screens of its own plates, whatever ends the gate's years first.
    member_years: Mapping[str, float | None]
    members_screened: tuple[str, ...] = ()  # whose years a screen ends: their β holds for at least so long


def after(years: float) -> Scenario:
    return Scenario(years=years)


def life_of(search: Search, today: Outcome) -> tuple[Life, Verified | None]:
    """Also the check of the stress where the target is lost, if it is."""
    rates = search.model.rates
    if None in rates or not any(rates):
        status = "unknown_rate" if None in rates else "not_corroding"
        return life_today(search.model, today, search.target, status), None

    horizon = search.model.analysis.gate.criteria.horizon_years
    by_formula = search.by_formula(after, 0.0, horizon)
    is_below = today.beta < search.target
    reach = Reach(0.0, by_target=True) if is_below else search.by_beta(after, 0.0, by_formula)
    reach = search.by_buckling(after, 0.0, reach)
    model = reach.verified.model if reach.verified else search.model

    # The curves show β past the target too, but not past a screen.
    last = reach if reach.stop else by_formula
    end = last.furthest or 0.0
    remaining = (reach.furthest or 0.0) if reach.stop or reach.by_target else None
    shown = sorted({*(share * end for share in _TIMES), remaining or 0.0})
    years = [*shown, *(share * horizon for share in _TIMES if share * horizon > end)]
    outcomes = [today, *(analyse(model, after(year), brief=True) for year in years[1:])]
    member_beta = {name: [outcome.states[name].beta for outcome in outcomes] for name in today.states}
    member_years, members_screened = _member_years(search, years, member_beta, end, last.stop)

    if (
        remaining and reach.by_target
    ):  # by two samples, a part of the gate may lose the target a little before it does
        in_system = (member_years[state.name] for state in model.limit_states if state.in_system)
        remaining = min([remaining, *(its_years for its_years in in_system if its_years is not None)])
    status = "below_target" if is_below else "beyond_horizon" if remaining is None else "limited"
    stopped = None if is_below else reach.stop
    life = Life(
        status=status,
        remaining_years=remaining,
        range_years=(0.0, 0.0) if is_below else _range(model, search.target, remaining, end),
        statement=_statement(status, remaining, horizon, stopped),
        reference_period=period_explained(model.analysis.gate),
        horizon_years=horizon,
        screened_years=min(reach.furthest or 0.0, end),
        stop=last.stop,
        limited_by=stopped.kind if stopped else None if remaining is None else "target",
        years=tuple(shown),
        system_beta=tuple(outcome.beta for outcome in outcomes[: len(shown)]),
        member_beta={name: tuple(betas[: len(shown)]) for name, betas in member_beta.items()},
        member_years=member_years,
        members_screened=members_screened,
    )
    return life, reach.verified


def life_today(model: RandomGate, today: Outcome, target: float, status: str = "undetermined") -> Life:
    """Today alone, for a gate of which no years can be promised."""
    gate = model.analysis.gate
    is_below = today.beta < target
    status = "below_target" if is_below else status
    return Life(
        status=status,
        remaining_years=0.0 if is_below else None,
        range_years=(0.0, 0.0) if is_below else None,
        statement=_statement(status, None, gate.criteria.horizon_years, None),
        reference_period=period_explained(gate),
        horizon_years=gate.criteria.horizon_years,
        screened_years=None,
        stop=None,
        limited_by="target" if is_below else None,
        years=(0.0,),
        system_beta=(today.beta,),
        member_beta={name: (state.beta,) for name, state in today.states.items()},
        member_years={
            state.name: 0.0 if today.states[state.name].beta < state.target else None
            for state in model.limit_states
        },
    )


def _member_years(
    search: Search,
    years: Sequence[float],
    betas: Mapping[str, Sequence[float]],
    end: float,
    stop: Stop | None,
) -> tuple[dict[str, float | None], tuple[str, ...]]:
    """Each limit state's years, and those that a screen ends. Past the curves' `end`, buckling is not looked for."""
    # What the screens find just after each of these years.
    found_after = {end: {stop.part} if stop else set()}
    for year, next_year in pairwise(year for year in years if year >= end):
        parts = {str(finding.subject) for finding in search.findings(after(next_year))}
        found_after[year] = found_after.get(year, set()) | parts

    member_years = {}
    screened = []
    for state in search.model.limit_states:
        holds_to = next((year for year, parts in found_after.items() if _concerns(state, parts)), None)
        count = len(years) if holds_to is None else years.index(holds_to) + 1
        lost = _first_below(years[:count], betas[state.name][:count], state.target)
        member_years[state.name] = holds_to if lost is None else lost
        if lost is None and holds_to is not None:
            screened.append(state.name)
    return member_years, tuple(screened)


def _concerns(state: LimitState, parts: Collection[str | None]) -> bool:
    """Whether findings in these parts bear on a limit state. One in no part that is known bears on all."""
    groups = {zone.group for member in state.members.members for zone in member.zones}
    return any(part in (None, state.name, state.members.name, *groups) for part in parts)


def _first_below(years: Sequence[float], betas: Sequence[float], target: float) -> float | None:
    if betas[0] < target:
        return 0.0
    if min(betas) >= target:
        return None
    # A straight line between two points would lie above the curve, and so give too many years.
    return float(PchipInterpolator(years, betas).solve(target, extrapolate=False)[0])


def _range(model: RandomGate, target: float, remaining: float | None, end: float) -> tuple[float, float]:
    """Losses depend on rate and time through their product, so a faster rate shortens a life in proportion."""
    expected = end if remaining is None else remaining

    def years_if(assumed: Scenario, low: float, high: float) -> float:
        if low == high or not model.corroding.by_members:
            return expected
        lost = crossing(
            lambda year: system_beta(model, replace(assumed, years=year)),
            target,
            low,
            high,
            expected,
            step=0.2 * end,
        )
        return high if lost is None else lost

    horizon = model.analysis.gate.criteria.horizon_years
    return years_if(HARSH, 0.0, expected) / FASTER, min(years_if(MILD, expected, end) * FASTER, horizon)


def _statement(status: str, remaining: float | None, horizon: float, stop: Stop | None) -> Message:
    if status == "undetermined":
        return Message("No years left are given while the verdict is undetermined.")
    if stop:
        return Message(
            "At the present corrosion rates the target holds for {years:.1f} years after the survey. No more can be "
            "shown, because of {cause}.",
            years=remaining,
            cause=stop.text,
        )
    if status == "below_target":
        return Message(
            "The gate is below its target already: no service life is left without repair or a lower water level."
        )
    if status == "unknown_rate":
        return Message(
            "The years left are unknown: give corrosion.years_in_service, a corrosion rate, or two dated surveys."
        )
    if status == "not_corroding":
        return Message("The gate is not corroding, so its reliability does not fall with time.")
    if status == "beyond_horizon":
        return Message(
            "The target holds for more than {years:g} years at the present corrosion rates.", years=horizon
        )
    return Message(
        "At the present corrosion rates the gate falls below its target {years:.1f} years after the survey.",
        years=remaining,
    )
