"""β against time, and the years until it falls below its target."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...reliability.message import Message
from ..studies.analysis import Progress
from .accuracy import Verified, verified_search
from .outcomes import Outcome
from .random_gate import RandomGate
from .reference_period import period_explained
from .scenario import Scenario
from .screening import Reach, Screen, Stop
from .target_search import crossing

_TIMES = (0.04, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8, 1.0)  # of the horizon: β falls fastest at first
# The two ends of the range of the years left: these assumptions, with all rates so much faster or slower.
HARSH, MILD = Scenario(length=3.0, future=2.0, in_proportion=True), Scenario(length=1 / 3, future=0.0)
FASTER = 1.25


@dataclass(frozen=True, kw_only=True)
class Life:
    """Years count from the survey. `status` is below_target (0 years), limited, or one with no number of years:
    beyond_horizon, not_corroding, unknown_rate, undetermined.

    The checks beside β hold for `screened_years`, where `stop` ends them, and nothing is given past that.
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
    member_years: Mapping[str, float | None]


def life_of(
    model: RandomGate, screen: Screen, today: Outcome, target: float, progress: Progress
) -> tuple[Life, Verified | None]:
    """Also the check of the stress where the target is lost, if it is."""
    rates = [*model.rates, *(patch.rate for patch in model.stresses.gate.patches)]
    if None in rates or not any(rates):
        return _life(
            model, [0.0], [today], target, "unknown_rate" if None in rates else "not_corroding"
        ), None
    progress(Message("screening the years ahead"), 0.0)
    horizon = model.analysis.gate.criteria.horizon_years
    reach = screen.reach(_after, 0.0, horizon)
    end = reach.furthest or 0.0
    progress(Message("reliability against time"), 0.5)
    years = [0.0, *(part * end for part in _TIMES if end)]
    results = [today, *(model.analyse(_after(t), brief=True) for t in years[1:])]
    first = _first_below(years, [result.beta for result in results], target)

    def search(own: RandomGate, guess: float | None) -> float | None:
        return crossing(
            lambda t: own.system_beta(_after(t)), target, 0.0, end, guess or first or end, step=0.04 * end
        )

    remaining, there = (0.0, None) if first == 0 else verified_search(model, _after, search, end, target)
    status = "limited" if reach.stop or remaining is not None else "beyond_horizon"
    life = _life(model, years, results, target, status, remaining, reach)
    return replace(
        life, range_years=life.range_years or _range(there.model if there else model, life, target)
    ), there


def _after(years: float) -> Scenario:
    return Scenario(years=years)


def _range(model: RandomGate, life: Life, target: float) -> tuple[float, float]:
    """Losses depend on rate and time through their product, so a faster rate shortens a life in proportion."""
    end, found = life.years[-1], []
    own = end if life.remaining_years is None else life.remaining_years
    for assumed, low, high in ((HARSH, 0.0, own), (MILD, own, end)):
        lost = None
        if low < high and model.analysis.gate.corrosion.model == "members":
            beta = partial(lambda assumed, t: model.system_beta(replace(assumed, years=t)), assumed)
            lost = crossing(beta, target, low, high, own, step=0.2 * end)
        else:
            lost = own
        found.append(high if lost is None else lost)
    return found[0] / FASTER, min(found[1] * FASTER, life.horizon_years)


def no_life(model: RandomGate, today: Outcome, target: float) -> Life:
    """Today alone, for a gate of which nothing can be promised."""
    return _life(model, [0.0], [today], target, "undetermined")


def _life(
    model: RandomGate,
    years: list[float],
    results: list[Outcome],
    target: float,
    status: str,
    remaining: float | None = None,
    reach: Reach | None = None,
) -> Life:
    gate, stop = model.analysis.gate, reach.stop if reach else None
    if results[0].beta < target:
        status, remaining = "below_target", 0.0
    last = years[-1] if stop else None
    stopped = stop if remaining is None else None
    remaining = last if remaining is None else remaining
    members = {
        m.name: tuple(result.modes[i].beta for result in results) for i, m in enumerate(model.limit_states)
    }
    lost = {m.name: _first_below(years, list(members[m.name]), m.target) for m in model.limit_states}
    return Life(
        status=status,
        remaining_years=remaining,
        range_years=(0.0, 0.0) if status == "below_target" else None,
        statement=_statement(status, remaining, gate.criteria.horizon_years, stopped),
        reference_period=period_explained(gate),
        horizon_years=gate.criteria.horizon_years,
        screened_years=years[-1] if reach else None,
        stop=stop,
        limited_by=stopped.kind if stopped else None if remaining is None else "target",
        years=tuple(years),
        system_beta=tuple(result.beta for result in results),
        member_beta=members,
        member_years={name: last if found is None else found for name, found in lost.items()},
    )


def _first_below(years: list[float], betas: list[float], target: float) -> float | None:
    late = next((index for index, beta in enumerate(betas) if beta < target), None)
    if not late:
        return None if late is None else 0.0
    return float(np.interp(target, [betas[late], betas[late - 1]], [years[late], years[late - 1]]))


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
