"""What an owner can do: lower the water, watch a thickness, recoat, repair, or measure more."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from ..beta.gate_beta import member_betas
from ..model.random_gate import RandomGate
from .code_reach import CodeCheckReach, code_check_reach
from .fewest_repairs import RepairPlan, fewest_repairs
from .inspection import Inspection, MoreReadings, more_readings, next_inspection
from .life import Life, after
from .repairs import Repair, Repairs
from .search import Search
from .thickness_limits import ThicknessLimit
from .water_limit import WaterLimit


@dataclass(frozen=True, kw_only=True)
class Actions:
    """Repairs come with the most useful first. The uniform model has nothing to say of single members."""

    highest_water: WaterLimit
    thickness_limits: Mapping[str, ThicknessLimit]
    recoat: Repair
    restore: Mapping[str, Repair]  # by plate group
    restore_members: Mapping[str, Repair] = field(default_factory=dict)
    fewest_repairs: RepairPlan | None = None
    more_readings: Mapping[str, MoreReadings] = field(default_factory=dict)
    next_inspection: Inspection
    code_check: CodeCheckReach | None = None


def actions_for(
    search: Search,
    in_the_end: RandomGate,
    life: Life,
    water: WaterLimit,
    limits: Mapping[str, ThicknessLimit],
    surveyed: datetime.date | None,
    *,
    may_promise: bool,
) -> Actions:
    """Unless it `may_promise` that the gate passes after them, they have only their gains in β.

    `in_the_end` is the gate with whatever correction its stresses need where the years left end.
    """
    model = search.model
    repairs = Repairs(search, life, may_promise)
    actions = Actions(
        highest_water=water,
        thickness_limits=limits,
        recoat=repairs.recoat(),
        restore=repairs.of_groups(),
        next_inspection=next_inspection(model.analysis.gate, life, surveyed),
        code_check=code_check_reach(model, life, water) if may_promise else None,
    )
    if not model.corroding.by_members:
        return actions
    # Members matter as they will be when the life ends, or today if it has.
    then = after(life.years[-1] if life.remaining_years is None else life.remaining_years)
    betas = member_betas(in_the_end, then)
    return replace(
        actions,
        restore_members=repairs.of_members(betas),
        fewest_repairs=fewest_repairs(search, life) if may_promise else None,
        more_readings=more_readings(in_the_end, then, betas),
    )
