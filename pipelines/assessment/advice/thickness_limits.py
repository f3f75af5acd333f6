"""The thickness of each plate group down to which the gate holds."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial

from ....fem.standards.slender_plates import slender_below
from ....geometry.structure import Structure
from ...studies.limit_states import not_assessed
from ..beta.gate_beta import governing, system_beta
from ..model.corroding import COVERED
from ..model.random_gate import RandomGate
from ..model.scenario import TODAY, Scenario, thinned
from .code_reach import code_check_depth
from .search import SAMPLE_ERROR, Reach, Search
from .stop import Stop


@dataclass(frozen=True)
class ThicknessLimit:
    """The uniform thickness of one group down to which the gate holds, with the others as they are today.

    `status` is found, where the target is lost, or screened, where a check beside it is. With no `limit_mm` it is
    not_reached if all holds with half left; none if the target is missed at full thickness; not_assessed for a group
    without a limit state; or undetermined, as it is when the stress at the limit fails its accuracy check.
    Under `slender_below_mm` an arm's plate may buckle locally.
    Thicknesses are those of the group's thinnest plate: a thicker one may lose no more than that does.

    Where the gate fails even with this group as new, the limit is for the group's `own_checks` alone.
    `code_limit_mm` is the thickness under which its thinning fails a member in the code check, if that comes first.
    """

    status: str
    design_mm: float
    mean_remaining_mm: float
    limit_mm: float | None
    slender_below_mm: float | None
    stop: Stop | None = None
    own_checks: bool = False
    code_limit_mm: float | None = None
    governing: str | None = None  # the limit state by which the target is lost


def thickness_limits(search: Search) -> dict[str, ThicknessLimit]:
    structure = search.model.analysis.structure
    groups = [group for group in structure.thinnest if group not in not_assessed(structure)]
    own_checks = {group: _fails_with_it_new(search, group) for group in groups}
    reaches = {
        group: _without_buckling(_of_own_checks(search, group) if own_checks[group] else search, group)
        for group in groups
    }
    reaches = _with_buckling(search, reaches)
    limits = no_limits(search.model)
    for group, reach in reaches.items():
        limit = _at_reach(limits[group], reach)
        depth = code_check_depth(search.model, group, reach.furthest or 0.0)
        by_code = None if depth is None else limit.design_mm - depth
        if limit.status == "found" and not own_checks[group]:
            weakest = governing(search.model, thinned(group, reach.furthest or 0.0))
            limit = replace(limit, governing=weakest.state.name)
        limits[group] = replace(limit, own_checks=own_checks[group], code_limit_mm=by_code)
    return limits


def no_limits(model: RandomGate) -> dict[str, ThicknessLimit]:
    """Each group's thicknesses, with no limit."""
    structure = model.analysis.structure
    mean_losses = model.typical_depths(sds=0.0)
    return {
        group: ThicknessLimit(
            status="not_assessed" if group in not_assessed(structure) else "undetermined",
            design_mm=design,
            mean_remaining_mm=design - float(mean_losses[model.components.groups == group].max()),
            limit_mm=None,
            slender_below_mm=_slender_below(structure, group),
        )
        for group, design in structure.thinnest.items()
    }


def _fails_with_it_new(search: Search, group: str) -> bool:
    as_new = thinned(group, 0.0)
    fails_today = system_beta(search.model) < search.target
    return fails_today and (system_beta(search.model, as_new) < search.target or any(search.findings(as_new)))


def _of_own_checks(search: Search, group: str) -> Search:
    """By the limit states whose plates are of this group, and past what is found today in other groups."""

    def with_its_states(gate: RandomGate) -> RandomGate:
        zones = gate.analysis.structure.zones
        states = [
            state
            for state in gate.limit_states
            if any(zones[zone].group == group for zone in gate.sites[state.name].plates)
        ]
        return replace(gate, limit_states=tuple(states))

    elsewhere = frozenset((f.kind, f.subject) for f in search.findings(TODAY) if f.subject != group)
    return replace(search, model=search.model.in_every_event(with_its_states), ignored=elsewhere)


def _without_buckling(search: Search, group: str) -> Reach:
    """Nowhere, if the stress at the limit fails its accuracy check."""
    path = partial(thinned, group)
    deepest = COVERED * search.model.analysis.structure.thinnest[group]
    reach = replace(search, target=search.target + SAMPLE_ERROR).by_beta(
        path, 0.0, search.by_formula(path, 0.0, deepest)
    )
    return Reach(None) if reach.verified and not reach.verified.check(group).passes else reach


def _with_buckling(search: Search, reaches: Mapping[str, Reach]) -> dict[str, Reach]:
    """Each test factors the gate. So all groups are first thinned at once, which most often answers for each alone."""
    depths = {group: reach.furthest for group, reach in reaches.items() if reach.furthest}
    shortened = dict(reaches)
    for group, depth in _stepped_back_together(search, depths).items():
        alone = search.by_buckling(partial(thinned, group), 0.0, Reach(depth))
        if alone.furthest != depths[group]:
            shortened[group] = Reach(alone.furthest, Stop("buckling"))
    return shortened


def _stepped_back_together(search: Search, depths: Mapping[str, float]) -> dict[str, float]:
    """A plate that buckles is stepped back with the others left thin. Any other mode sends its group to be tried
    alone."""
    model = search.model
    typical = model.typical_depths()
    today = {group: float(typical[model.components.groups == group].max()) for group in depths}
    together = {group: depth for group, depth in depths.items() if depth > today[group]}
    for _ in range(2 * len(together)):
        scenario = Scenario(depths=dict(together))
        buckled = search.screen.buckled(scenario)
        group = buckled and search.screen.part_of(buckled, scenario)
        if buckled is None or group not in together:
            break
        stretching, bending = buckled.parts(model.worse_side(scenario)).sum(axis=1)
        depth = today[group]
        if bending > stretching:
            depth = search.step_back(
                buckled, partial(thinned, group, others=together), today[group], together[group]
            )
        if depth > today[group]:
            together[group] = depth
        else:
            del together[group]
    return {**depths, **together}


def _at_reach(limit: ThicknessLimit, reach: Reach) -> ThicknessLimit:
    if reach.furthest is None:
        return replace(limit, status="undetermined", stop=reach.stop)
    if reach.stop:
        return replace(limit, status="screened", limit_mm=limit.design_mm - reach.furthest, stop=reach.stop)
    if not reach.by_target:
        return replace(limit, status="not_reached")
    if reach.furthest == 0:
        return replace(limit, status="none")
    return replace(limit, status="found", limit_mm=limit.design_mm - reach.furthest)


def _slender_below(structure: Structure, group: str) -> float | None:
    """As a thickness of the group's thinnest plate, which loses as much as the others do."""
    thicknesses = [
        least - structure.zones[zone].design + structure.thinnest[group]
        for arm in structure.bars("arm")
        for zone, least in slender_below(arm, structure.thinned({})).items()
        if structure.zones[zone].group == group
    ]
    return max(thicknesses, default=None)
