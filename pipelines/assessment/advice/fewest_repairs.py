"""The fewest members to restore for the gate to reach the life that its owner wants."""

from bisect import bisect_left
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ..beta.gate_beta import member_betas, system_beta
from ..findings import Finding
from ..model.random_gate import RandomGate
from ..model.scenario import Scenario
from .life import Life
from .search import Search

_PRUNED = 8  # a longer list is not tried member by member again


@dataclass(frozen=True)
class RepairPlan:
    """`status` is not_needed, found, or unreachable if not even restoring every member would do. `beta` is that after
    `years`. The weakest member comes first."""

    status: str
    years: float
    members: tuple[str, ...] = ()
    beta: float | None = None
    holds_as_built: bool = True


def fewest_repairs(search: Search, life: Life) -> RepairPlan | None:
    """Greedy: the members that the checks beside β ask for, then the likeliest to fail. None if no rate is known."""
    model = search.model
    screen = search.screen
    target = search.target
    if None in model.rates:
        return None
    years = min(model.analysis.gate.criteria.wanted_years, life.horizon_years)
    names = model.components.names
    if life.remaining_years is None or life.remaining_years >= years:
        return RepairPlan("not_needed", years)

    def after(members: Iterable[str]) -> Scenario:
        return Scenario(years=years, restored=frozenset(np.flatnonzero(np.isin(names, [*members])).tolist()))

    def holds(members: list[str]) -> bool:
        return not any(screen.by_formula(after(members))) and system_beta(model, after(members)) >= target

    def closes(point: Finding, members: list[str]) -> bool:
        return all(
            (left.kind, left.subject) != (point.kind, point.subject)
            for left in screen.by_formula(after(members))
        )

    everything = list(dict.fromkeys(names.tolist()))
    if not (holds(everything) and screen.stands(after(everything))):
        as_built = replace(after(everything), years=0.0)
        holds_as_built = system_beta(model, as_built) >= target and not any(screen.by_formula(as_built))
        return RepairPlan("unreachable", years, holds_as_built=holds_as_built)
    chosen: list[str] = []
    while point := next(screen.by_formula(after(chosen)), None):
        chosen = _fewest(chosen, _worst_first(model, point.subject, years, chosen), partial(closes, point))
    while buckled := screen.buckled(after(chosen)):
        # Each test factors the gate, so all of the group that buckles is taken.
        part = screen.part_of(buckled, after(chosen))
        chosen += _worst_first(model, part, years, chosen, others=False) or [
            n for n in everything if n not in chosen
        ]
    betas = member_betas(model, after(chosen))
    plan = _fewest(
        chosen, sorted((n for n in everything if n not in chosen), key=lambda n: betas.get(n, np.inf)), holds
    )
    # Whole kinds are tried first, since a finding in one group may have brought in many members that do not help.
    kinds = dict.fromkeys(name.partition("_")[0] for name in plan)
    for kind in kinds if len(kinds) > 1 else ():
        shorter = [name for name in plan if not name.startswith(kind)]
        if holds(shorter) and screen.stands(after(shorter)):
            plan = shorter
    for name in (
        [name for name in plan[:-1] if name not in chosen] if len(plan) - len(chosen) <= _PRUNED else ()
    ):
        shorter = [other for other in plan if other != name]
        if holds(shorter):
            plan = shorter
    unrepaired = member_betas(model, after([]))
    plan.sort(key=lambda name: round(unrepaired.get(name, np.inf), 1))
    return RepairPlan("found" if plan else "not_needed", years, tuple(plan), system_beta(model, after(plan)))


def _fewest(chosen: list[str], options: list[str], enough: Callable[[list[str]], bool]) -> list[str]:
    """With as many of the options, in their order, as it takes."""
    count = bisect_left(range(len(options)), True, key=lambda count: enough(chosen + options[:count]))
    return chosen + options[:count]


def _worst_first(
    model: RandomGate, part: str | None, years: float, chosen: list[str], *, others: bool = True
) -> list[str]:
    """The members of the group or the kind that a finding names, by the share of their steel that they have
    lost."""
    components = model.components
    corroding = model.corroding
    then = Scenario(years=years)
    under_patches = model.typical_depths(then) + corroding.worst_patch(then, pits=True)
    lost = np.maximum(under_patches, corroding.deepest_readings(then))
    kind = (part or "").partition("_")[0]
    named = (
        components.groups == part
        if part in components.groups
        else np.char.startswith(components.groups, kind)
    )
    order = np.lexsort((-lost / components.design, ~named))
    return [
        name
        for name in dict.fromkeys(components.names[order[others | named[order]]].tolist())
        if name not in chosen
    ]
