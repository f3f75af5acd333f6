"""The highest water level at which the gate holds today."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...inputs.gates.schema import GateFile
from ..beta.accuracy import Verified
from ..beta.gate_beta import system_beta
from ..findings import Finding
from ..model.scenario import Scenario
from ..screens.overflow import top_is_sealed
from ..verdict import is_out_of_date
from .arm_lengths import with_lengths_at
from .search import SAMPLE_ERROR, Reach, Search
from .stop import Stop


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


NO_LEVEL = WaterLimit("undetermined", None, False)


def highest_water(search: Search, beta_today: float) -> tuple[WaterLimit, Verified | None]:
    """Also the check of the stress at that level."""
    model = search.model
    gate = model.analysis.gate
    if gate.cases.ice:
        return replace(NO_LEVEL, stop=Stop("ice")), None

    head = model.loads.nominal_head
    height = 1e3 * gate.gate.height_m
    can_overflow = gate.kind == "surface" or not top_is_sealed(gate)
    top = height - (model.loads.design_head() - head) if can_overflow else 3 * max(height, head)
    holds_today = beta_today >= search.target
    if holds_today:
        start, end = head, top
    else:
        start, end = min(model.analysis.tailwater, head, top), min(head, top)
        # The search's shorter sample must not pass the very level that the verdict has failed.
        search = replace(search, target=search.target + max(system_beta(model) - beta_today, 0.0))
    search = replace(search, target=search.target + SAMPLE_ERROR)

    rough = replace(search, verify=False).by_beta(_at, start, Reach(end))
    if rough.by_target and rough.furthest == start and not holds_today:
        return WaterLimit("none", None, False), None
    if rough.by_target and rough.furthest:
        search = replace(search, model=with_lengths_at(model, _at(rough.furthest)))
    reach = search.along(_at, start, end, guess=rough.furthest if rough.by_target else None)

    if reach.furthest is None or (reach.furthest == start and not holds_today):
        return WaterLimit("undetermined" if reach.stop else "none", None, False, reach.stop), None
    at_top = not (reach.stop or reach.by_target) and end == top
    status = "screened" if reach.stop else "above_search" if at_top else "found"
    stop = Stop("overflow") if at_top and can_overflow else reach.stop
    return WaterLimit(status, reach.furthest / 1e3, reach.furthest > height, stop), reach.verified


def allowed_water(water: WaterLimit, findings: Sequence[Finding], gate: GateFile) -> WaterLimit:
    """The highest water level that the findings allow.

    An out-of-date survey allows none. A finding was accepted under the gate file's level, so it allows no higher one.
    """
    if is_out_of_date(findings):
        return NO_LEVEL
    head = gate.nominal_head_m
    is_higher = water.head_m is not None and water.head_m > head
    if is_higher and any(finding.would_block for finding in findings):
        return WaterLimit("screened", head, head > gate.gate.height_m)
    return water


def _at(head: float) -> Scenario:
    return Scenario(head=head)
