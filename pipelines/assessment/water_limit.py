"""The highest water level at which the gate holds today."""

import math
from dataclasses import dataclass

from ..studies.buckling import effective_lengths
from .accuracy import Verified, verified_search
from .overflow import top_is_sealed
from .random_gate import RandomGate
from .scenario import TODAY, Scenario
from .screening import Screen, Stop
from .target_search import crossing


@dataclass(frozen=True)
class WaterLimit:
    """The highest head (or mean level, if the level is random) at which the target and the checks beside it hold.

    `status` is found; screened if a check ends it before β does; above_search if all still holds at `head_m`, which
    for a surface gate is its top; or, with no head, none if no level is low enough, and undetermined.
    """

    status: str
    head_m: float | None
    above_gate: bool  # which only a submerged gate's level can be
    stop: Stop | None = None


def highest_water(
    model: RandomGate, screen: Screen, target: float, today: float
) -> tuple[WaterLimit, Verified | None]:
    if model.analysis.gate.cases.ice:
        return WaterLimit("undetermined", None, False, Stop("ice")), None
    holds_today = today >= target
    if not holds_today:
        # The search's shorter sample must not pass the very level that the verdict has failed.
        target += max(model.system_beta(TODAY) - today, 0.0)
    gate, head = model.analysis.gate, model.loads.nominal_head
    height = 1e3 * gate.gate.height_m
    surface = gate.kind == "surface" or not top_is_sealed(gate)
    top = height - (model.loads.design_head() - head) if surface else 3 * max(height, head)
    lowest = min(model.analysis.tailwater, head, top)
    low, high = (head, top) if holds_today else (lowest, min(head, top))

    def search(own: RandomGate, guess: float | None) -> float | None:
        step = 0.05 * guess if guess else math.inf
        return crossing(lambda h: own.system_beta(_at(h)), target, low, high, guess or high, step=step)

    found = search(model, None)
    if found and found != lowest:
        model = with_lengths_at(model, _at(found))
    found, there = verified_search(model, _at, lambda own, guess: search(own, guess or found), high, target)
    if found == lowest and not holds_today:
        return WaterLimit("none", None, False), None
    reach = screen.reach(_at, low, high if found is None else found)
    if reach.furthest is None or (reach.stop and reach.furthest == lowest and not holds_today):
        return WaterLimit("undetermined", None, False, reach.stop), None
    at_end = found is None and high == top
    status = "screened" if reach.stop else "above_search" if at_end else "found"
    stop = reach.stop or (Stop("overflow") if at_end and surface else None)
    return WaterLimit(status, reach.furthest / 1e3, reach.furthest > height, stop), there


def with_lengths_at(model: RandomGate, scenario: Scenario) -> RandomGate:
    """The model with the longer lengths that any usual case implies at another water level.

    The arms then share the load otherwise, and so restrain each other otherwise.
    """
    loads = model.loads.nominal(scenario)
    for case in model.cases:
        lengths = effective_lengths(
            model.analysis.in_case(case),
            model.worse_side(),
            float(loads.head[0]),
            model.stresses.halves,
            float(loads.friction[0]),
        )
        model = model.with_lengths(lengths)
    return model


def _at(head: float) -> Scenario:
    return Scenario(head=head)
