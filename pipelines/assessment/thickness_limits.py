"""The thickness of each plate group down to which the gate holds."""

import math
from dataclasses import dataclass
from functools import partial

from ...fem.checks.columns import slender_below
from ..studies.limit_states import not_assessed
from .accuracy import verified_search
from .corroding import COVERED
from .random_gate import RandomGate
from .scenario import thinned
from .screening import Reach, Screen, Stop
from .target_search import crossing


@dataclass(frozen=True)
class ThicknessLimit:
    """The uniform thickness of one group down to which the gate holds, with the others as they are today.

    `status` is found, where the target is lost, or screened, where a check beside it is. With no `limit_mm` it is
    not_reached if all holds with half left; none if the target is missed at full thickness; not_assessed for a group
    without a limit state; or undetermined, as it is when the stress at the limit fails its accuracy check.
    Under `slender_below_mm` an arm's plate may buckle locally.
    Thicknesses are those of the group's thinnest plate: a thicker one may lose no more than that does.
    """

    status: str
    design_mm: float
    mean_remaining_mm: float
    limit_mm: float | None
    slender_below_mm: float | None
    stop: Stop | None = None


def thickness_limits(model: RandomGate, screen: Screen, target: float) -> dict[str, ThicknessLimit]:
    left_out, found = not_assessed(model.analysis.structure), no_limits(model)
    deepest = {
        g: COVERED * design for g, design in model.analysis.structure.thinnest.items() if g not in left_out
    }
    reaches = {
        group: screen.reach_by_formula(partial(thinned, group), 0.0, most) for group, most in deepest.items()
    }
    reaches = {group: _by_beta(model, group, reach, target) for group, reach in reaches.items()}
    stands = screen.reach_together(
        {group: reach.furthest for group, reach in reaches.items() if reach.furthest}
    )
    for group, reach in reaches.items():
        reach = stands[group] if group in stands and stands[group].stop else reach
        if reach.furthest is None or reach.stop:
            found[group] = _limit(
                model,
                group,
                "undetermined" if reach.furthest is None else "screened",
                reach.furthest,
                reach.stop,
            )
        elif 0 < reach.furthest < deepest[group]:
            found[group] = _limit(model, group, "found", reach.furthest)
        else:
            found[group] = _limit(model, group, "not_reached" if reach.furthest else "none")
    return found


def no_limits(model: RandomGate) -> dict[str, ThicknessLimit]:
    structure = model.analysis.structure
    left_out = not_assessed(structure)
    return {
        g: _limit(model, g, "not_assessed" if g in left_out else "undetermined") for g in structure.thinnest
    }


def _by_beta(model: RandomGate, group: str, reach: Reach, target: float) -> Reach:
    """Shorter than `reach`, and with no stop, if the target is lost first. Nowhere, if the stress there fails its
    accuracy check."""
    path, end = partial(thinned, group), reach.furthest or 0.0

    def search(own: RandomGate, guess: float | None) -> float | None:
        step = 0.1 * end if guess else math.inf
        return crossing(lambda depth: own.system_beta(path(depth)), target, 0.0, end, guess or end, step=step)

    lost, at_limit = verified_search(model, path, search, end, target)
    if at_limit and not at_limit.check(group).passes:
        return Reach(None, None)
    return reach if lost is None else Reach(lost, None)


def _limit(
    model: RandomGate, group: str, status: str, depth: float | None = None, stop: Stop | None = None
) -> ThicknessLimit:
    structure, design = model.analysis.structure, model.analysis.structure.thinnest[group]
    slender = [
        # As a thickness of the group's thinnest plate, which loses as much as the others do.
        least - structure.zones[zone].design + design
        for arm in structure.bars("arm")
        for zone, least in slender_below(arm, structure.thinned({})).items()
        if structure.zones[zone].group == group
    ]
    lost = float(model.typical_depths(sds=0.0)[model.components.groups == group].max())
    return ThicknessLimit(
        status,
        design,
        design - lost,
        None if depth is None else design - depth,
        max(slender, default=None),
        stop,
    )
