"""Every check of every physical member in every load case, at its governing site, with its working.

Each stress, allowable value and ratio that an assessment shows anywhere is one of these.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...fem.standards.check import Check, Stressed
from ...fem.standards.working import Step, given, shown_working, step, steps_to
from ...reliability.message import Message
from .model.checked_sites import CheckedSites
from .model.gate_forces import without_mirror
from .model.nominal import checked_state
from .model.random_gate import RandomGate
from .model.scenario import TODAY, Scenario


@dataclass(frozen=True)
class BuckledDemand:
    """A demand on what local buckling leaves of the plates, at the site where that is greatest."""

    demand: float
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class PlateLeft:
    """How a plate comes to its representative thickness at a site: the design thickness less three losses."""

    group: str
    design_mm: float
    mean_mm: float  # of its member
    sd_mm: float
    local_mm: float  # what readings or stated damage add there, less what a repair gives back
    left_mm: float


@dataclass(frozen=True, kw_only=True)
class CodeCheck:
    """At the representative thickness and the nominal loads, with any dynamic factor on the water.

    Its steps are in N, mm and MPa, and end with the ratio."""

    member: str  # such as arm_1_left
    check: str  # such as arm_1_in_plane
    case: str
    demand: float
    capacity: float  # the allowable value, with what the case raises it by
    ratio: float
    unit: str
    source: str  # of the allowable value: second_hand, from_memory, assumed, confirmed or gate_file
    along_m: float  # the site: along an arm or a brace, or else up the skin from the sill
    across_m: float  # and to the right of the gate's middle, on a member that crosses the gate
    steps: tuple[Step, ...]
    with_buckling: BuckledDemand | None  # what β takes in place of `demand`, if that is more
    plates: tuple[PlateLeft, ...] = ()


def code_checks(model: RandomGate) -> tuple[CodeCheck, ...]:
    checks: list[CodeCheck] = []
    for name, _, gate in model.events():
        factor = model.rare[name].allowable_factor if name else 1.0
        for sites in gate.sites.values():
            checks += _of_each_member(gate, sites, factor)
    return tuple(checks)


def highest_ratios(model: RandomGate, scenario: Scenario = TODAY) -> dict[str, float]:
    """By member, in any state and without the working. A slenderness counts only if it fails.

    Where arms merge counts for each of them.
    """
    highest: dict[str, float] = {}
    for name, _, gate in model.events():
        factor = model.rare[name].allowable_factor if name else 1.0
        for sites in gate.sites.values():
            forces, corrosion = checked_state(gate, sites, scenario)
            demand = sites.demand(forces, corrosion.lost, gate.stability, plates_buckle=False)
            ratios = demand.max(axis=(1, 2, 3)) / (factor * float(sites.check.allowable().value))
            ratios = ratios if sites.check.mode.unit else ratios * (ratios > 1)
            plates = next(iter(sites.plates.values()), None)
            owners = (
                np.full((len(sites), 1), "trunnion") if plates is None else model.components.names[plates]
            )
            for owner in np.unique(owners).tolist():
                ratio = float(ratios[(owners == owner).any(axis=1)].max())
                highest[owner] = max(ratio, highest.get(owner, 0.0))
    return highest


def _of_each_member(gate: RandomGate, sites: CheckedSites, factor: float) -> Iterator[CodeCheck]:
    forces, corrosion = checked_state(gate, sites)
    means = gate.typical_depths(sds=0.0)
    typical = gate.typical_depths()
    whole, buckled = (
        sites.demand(forces, corrosion.lost, gate.stability, plates_buckle=buckle)[..., 0, 0]
        for buckle in (False, True)
    )  # (site, case)

    def stressed_at(site: int, case: int, *, plates_buckle: bool) -> Stressed:
        lost = {zone: depth[[site]] for zone, depth in corrosion.lost.items()}
        one_site = sites[np.array([site])]
        return one_site.stressed(forces[[site]][:, [case]], lost, gate.stability, plates_buckle=plates_buckle)

    for (member, case), candidates in _by_member_and_case(sites).items():
        governing = max(candidates, key=whole.__getitem__)
        governing_buckled = max(candidates, key=buckled.__getitem__)
        with_buckling = None
        if buckled[governing_buckled] > whole[governing] * (1 + 1e-9):
            with_buckling = _buckled(sites.check, stressed_at(*governing_buckled, plates_buckle=True))
        spot = sites.sites.spot[governing[0]]
        stressed = stressed_at(*governing, plates_buckle=False)
        row = _worked(sites.check, stressed, factor, member, case, spot, with_buckling)
        yield replace(row, plates=tuple(_plates_left(sites, governing[0], stressed, means, typical)))


def _plates_left(
    sites: CheckedSites, site: int, stressed: Stressed, means: np.ndarray, typical: np.ndarray
) -> Iterator[PlateLeft]:
    """`means` and `typical` are each plate's mean and representative loss."""
    for name, plates in sites.plates.items():
        zone = sites.check.structure.zones[name]
        plate = max(plates[site], key=typical.__getitem__)
        left = float(np.asarray(stressed.thickness[name]).item())
        local = zone.design - typical[plate] - left
        yield PlateLeft(
            group=zone.group,
            design_mm=zone.design,
            mean_mm=float(means[plate]),
            sd_mm=float(typical[plate] - means[plate]),
            local_mm=round(float(local), 9) + 0.0,
            left_mm=left,
        )


def _by_member_and_case(sites: CheckedSites) -> dict[tuple[str, str], list[tuple[int, int]]]:
    """The numbers of the sites and of the cases. A case that may be on either side has two."""
    candidates = defaultdict(list)
    for site, member in enumerate(sites.member_ids):
        for number, case in enumerate(sites.cases):
            candidates[str(member), without_mirror(case)].append((site, number))
    return candidates


def _worked(
    check: Check,
    stressed: Stressed,
    factor: float,
    member: str,
    case: str,
    spot: np.ndarray,
    with_buckling: BuckledDemand | None,
) -> CodeCheck:
    with shown_working():
        demand = check.demand(stressed)
        capacity, source = check.allowable()
        if factor != 1:
            raised = given("kc", Message("factor of the rare load case"), factor) * capacity
            capacity = step("fc", Message("allowable value in this load case"), raised, check.mode.unit)
        ratio = step("ratio", Message("demand over capacity"), demand / capacity)
        steps = steps_to(ratio)
    return CodeCheck(
        member=member,
        check=check.mode.listed_as or check.name,
        case=case,
        demand=float(demand),
        capacity=float(capacity),
        ratio=float(ratio),
        unit=check.mode.unit,
        source=source,
        along_m=float(spot[0]) / 1e3,
        across_m=float(spot[1]) / 1e3,
        steps=steps,
        with_buckling=with_buckling,
    )


def _buckled(check: Check, stressed: Stressed) -> BuckledDemand:
    with shown_working():
        demand = check.demand(stressed)
        return BuckledDemand(float(demand), steps_to(demand))


def worst_by_check(checks: Iterable[CodeCheck], cases: Collection[str]) -> dict[str, CodeCheck]:
    """Of each check, the member and the one of these cases that have the highest ratio."""
    worst: dict[str, CodeCheck] = {}
    for row in checks:
        if row.case in cases and (row.check not in worst or row.ratio > worst[row.check].ratio):
            worst[row.check] = row
    return worst
