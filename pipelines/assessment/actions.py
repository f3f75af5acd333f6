"""What an owner can do: lower the water, watch a thickness, recoat, or restore a plate group."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...fem.checks.columns import slender_below
from ..studies.analysis import Progress
from ..studies.buckling import effective_lengths
from .life import Life
from .limit_states import not_assessed
from .random_gate import COVERED, RandomGate
from .screening import Screen, Stop
from .target_search import crossing
from .threads import side_by_side
from .variables import TODAY, Scenario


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


@dataclass(frozen=True)
class ThicknessLimit:
    """The uniform thickness of one group down to which the gate holds, with the others as they are today.

    `status` is found, where the target is lost, or screened, where a check beside it is. With no `limit_mm` it is
    not_reached if all holds with half left; none if the target is missed at full thickness; not_assessed for a group
    without a limit state; or undetermined. Under `slender_below_mm` an arm's plate may buckle locally.
    Thicknesses are those of the group's thinnest plate: a thicker one may lose no more than that does.
    """

    status: str
    design_mm: float
    mean_remaining_mm: float
    limit_mm: float | None
    slender_below_mm: float | None
    stop: Stop | None = None


@dataclass(frozen=True)
class Repair:
    """`remaining_years` is None if all then holds to the horizon, or if no life is known or can be promised."""

    beta: float
    beta_gain: float
    remaining_years: float | None
    years_gain: float | None
    beyond_horizon: bool
    stop: Stop | None = None


@dataclass(frozen=True)
class Actions:
    highest_water: WaterLimit
    thickness_limits: Mapping[str, ThicknessLimit]
    recoat: Repair
    restore: Mapping[str, Repair]  # the most useful first


def actions_for(model: RandomGate, screen: Screen, life: Life, target: float, progress: Progress) -> Actions:
    progress("thickness limits", 0.0)
    left_out = not_assessed(model.analysis.structure)
    assessed = [group for group in model.variables.corrosion if group not in left_out]
    lost = dict(zip(assessed, side_by_side(lambda g: _lost_at(model, g, target), assessed), strict=True))
    limits = {
        group: _screened_limit(model, screen, group, lost[group])
        if group in lost
        else _limit(model, group, "not_assessed")
        for group in model.variables.corrosion
    }
    progress("repair options", 0.5)
    gains = _gains(model)
    years = side_by_side(lambda g: _restored_years(model, g, life, target, gains[g]), gains)
    restore = {
        group: _restore(screen, life, group, gains[group], target, found)
        for group, found in zip(gains, years, strict=True)
    }
    progress("highest water level", 0.85)
    return Actions(
        _highest_water(model, screen, target, life.system_beta[0]),
        limits,
        _recoat(model, life),
        restore,
    )


def no_actions(model: RandomGate, life: Life) -> Actions:
    """Gains in β alone, for a gate of which nothing can be promised."""
    left_out, stop = not_assessed(model.analysis.structure), Stop("undetermined")
    return Actions(
        WaterLimit("undetermined", None, False),
        {
            g: _limit(model, g, "not_assessed" if g in left_out else "undetermined")
            for g in model.variables.corrosion
        },
        _repair(life, 0.0, life.remaining_years, stop=stop),
        {group: _repair(life, gain, None, stop=stop) for group, gain in _gains(model).items()},
    )


def _highest_water(model: RandomGate, screen: Screen, target: float, today: float) -> WaterLimit:
    holds_today = today >= target
    if not holds_today:
        # The search's shorter sample must not pass the very level that the verdict has failed.
        target += max(model.system_beta(TODAY) - today, 0.0)
    gate, head = model.analysis.gate, model.variables.nominal_head
    height, surface = 1e3 * gate.gate.height_m, gate.kind == "surface"
    top = height - (model.variables.design_head() - head) if surface else 3 * max(height, head)
    lowest = min(model.analysis.tailwater, head, top)
    low, high = (head, top) if holds_today else (lowest, min(head, top))
    found = crossing(lambda h: model.system_beta(Scenario(head=h)), target, low, high)
    if found and found != lowest:
        # At another level the arms share the load otherwise, and so restrain each other otherwise.
        there = Scenario(head=found)
        lengths = effective_lengths(
            model.analysis, model.variables.typical_depths(), model.variables.design_head(there)
        )
        if any(one.larger_factor > one.assumed_factor or one.longer_by_level for one in lengths.values()):
            longer = model.with_lengths(lengths)
            lower = crossing(lambda h: longer.system_beta(Scenario(head=h)), target, low, found, found)
            found = found if lower is None else lower
    if found == lowest and not holds_today:
        return WaterLimit("none", None, False)
    reach = screen.reach(lambda h: Scenario(head=h), low, high if found is None else found)
    if reach.furthest is None or (reach.stop and reach.furthest == lowest and not holds_today):
        return WaterLimit("undetermined", None, False, reach.stop)
    at_end = found is None and high == top
    status = "screened" if reach.stop else "above_search" if at_end else "found"
    stop = reach.stop or (Stop("overflow") if at_end and surface else None)
    return WaterLimit(status, reach.furthest / 1e3, reach.furthest > height, stop)


def _lost_at(model: RandomGate, group: str, target: float) -> float | None:
    deepest = COVERED * model.variables.corrosion[group].design_mm
    return crossing(lambda d: model.system_beta(Scenario(depths={group: d})), target, 0.0, deepest)


def _screened_limit(model: RandomGate, screen: Screen, group: str, lost: float | None) -> ThicknessLimit:
    if lost == 0:
        return _limit(model, group, "none")
    deepest = lost or COVERED * model.variables.corrosion[group].design_mm
    reach = screen.reach(lambda d: Scenario(depths={group: d}), 0.0, deepest)
    if reach.stop:
        return _limit(
            model, group, "undetermined" if reach.furthest is None else "screened", reach.furthest, reach.stop
        )
    return _limit(model, group, "found" if lost else "not_reached", lost)


def _limit(
    model: RandomGate, group: str, status: str, depth: float | None = None, stop: Stop | None = None
) -> ThicknessLimit:
    structure, found = model.analysis.structure, model.variables.corrosion[group]
    slender = [
        # As a thickness of the group's thinnest plate, which loses as much as the others do.
        least - structure.zones[zone].design + found.design_mm
        for arm in structure.bars("arm")
        for zone, least in slender_below(arm, structure.thinned({})).items()
        if structure.zones[zone].group == group
    ]
    limit = None if depth is None else found.design_mm - depth
    return ThicknessLimit(
        status, found.design_mm, found.design_mm - found.mean_mm, limit, max(slender, default=None), stop
    )


def _recoat(model: RandomGate, life: Life) -> Repair:
    """A coating restores no steel: it stops the clock for its own life."""
    years = life.remaining_years
    if life.status == "limited" and years is not None:
        years += model.analysis.gate.corrosion.coating_life_years
    stop = None if life.limited_by == "target" else life.stop
    return _repair(life, 0.0, years, life.status == "beyond_horizon", stop)


def _gains(model: RandomGate) -> dict[str, float]:
    """In β from restoring each group, largest first. Like is compared with like: runs of the same, shorter sample."""
    groups = list(model.variables.corrosion)
    baseline, *betas = side_by_side(
        model.system_beta, [TODAY, *(Scenario(restored=group) for group in groups)]
    )
    return dict(
        sorted(zip(groups, (beta - baseline for beta in betas), strict=True), key=lambda item: -item[1])
    )


def _restored_years(model: RandomGate, group: str, life: Life, target: float, gain: float) -> float | None:
    """Until β falls to its target, or None if it does not within the horizon."""
    if life.system_beta[0] + gain < target:
        return 0.0
    if life.screened_years is None or life.status == "beyond_horizon":
        return None
    return crossing(
        lambda t: model.system_beta(Scenario(years=t, restored=group)),
        target,
        life.remaining_years or 0.0,
        life.horizon_years,
        step=0.1 * life.horizon_years,
    )


def _restore(
    screen: Screen, life: Life, group: str, gain: float, target: float, years: float | None
) -> Repair:
    if life.system_beta[0] + gain < target:
        return _repair(life, gain, years)
    if life.screened_years is None:
        return _repair(life, gain, None, stop=screen.reach(lambda _: Scenario(restored=group), 0.0, 0.0).stop)
    end, stop = life.horizon_years if years is None else years, None
    elsewhere = life.stop and life.stop.kind == "buckling" and life.stop.part != group
    if elsewhere and 0 < life.screened_years < end:
        # What buckles is left as it is, so the search that found when need not be repeated.
        end, stop = life.screened_years, life.stop
    reach = screen.reach(lambda t: Scenario(years=t, restored=group), 0.0, end)
    stop = reach.stop or stop
    if years is None and not stop:
        return _repair(life, gain, None, beyond_horizon=True)
    if reach.furthest is not None and life.status == "limited":
        # More steel cannot shorten a life; only the coarseness of two searches could say so.
        return _repair(life, gain, max(reach.furthest, life.remaining_years or 0.0), stop=stop)
    return _repair(life, gain, reach.furthest, stop=stop)


def _repair(
    life: Life, gain: float, years: float | None, beyond_horizon: bool = False, stop: Stop | None = None
) -> Repair:
    gained = None if years is None or life.remaining_years is None else years - life.remaining_years
    return Repair(life.system_beta[0] + gain, gain, years, gained, beyond_horizon, stop)
