"""How long, under how much water and down to what thickness the code check holds."""

from dataclasses import dataclass, replace

from ..code_checks import highest_ratios, ratios_by_check
from ..model.random_gate import RandomGate
from ..model.scenario import Scenario, thinned
from .life import Life
from .search import bisect
from .water_limit import WaterLimit


@dataclass(frozen=True)
class CodeCheckReach:
    """Where the code check fails before the years left or the highest water level end; else None.

    For a gate that does not pass it today, `head_m` is the lower level at which it would.
    """

    passes_today: bool
    years: float | None
    head_m: float | None
    member: str | None = None  # that ends the years, in this check
    check: str | None = None


def code_check_reach(model: RandomGate, life: Life, water: WaterLimit) -> CodeCheckReach:
    def holds(scenario: Scenario) -> bool:
        return max(highest_ratios(model, scenario).values()) <= 1

    passes_today = holds(Scenario())
    last_year = life.horizon_years if life.status == "beyond_horizon" else life.remaining_years or 0.0
    years = None
    if passes_today and not holds(Scenario(years=last_year)):
        years = bisect(lambda year: holds(Scenario(years=year)), 0.0, last_year, 0.002)[0]

    usual = model.loads.nominal_head
    highest = max(1e3 * (water.head_m or 0.0), usual)
    head = None
    if not holds(Scenario(head=highest)):
        lowest = usual if passes_today else model.analysis.tailwater
        head = bisect(lambda level: holds(Scenario(head=level)), lowest, highest, 0.004)[0]
    reach = CodeCheckReach(passes_today, years, head / 1e3 if head else None)
    if years is None:
        return reach
    then = ratios_by_check(model, Scenario(years=years))
    member, check = max(then, key=then.__getitem__)
    return replace(reach, member=member, check=check)


def code_check_depth(model: RandomGate, group: str, deepest: float) -> float | None:
    """The greatest even loss of a group, if less than `deepest`, that fails no member which passes with it as new."""
    passing = [name for name, ratio in highest_ratios(model, thinned(group, 0.0)).items() if ratio <= 1]

    def holds(depth: float) -> bool:
        ratios = highest_ratios(model, thinned(group, depth))
        return all(ratios[name] <= 1 for name in passing)

    return None if holds(deepest) else bisect(holds, 0.0, deepest, 0.004)[0]
