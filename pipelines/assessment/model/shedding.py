"""What local scatter does to the forces: a thin place sheds some, and takes some from thin places around it.

The linearised forces follow only each plate's mean loss. So each site's demand is also regressed on the loss in its own
window, from its influence field and the scatter's correlation. That gives the power by which it sheds. What the
regression leaves is a variance from scatter elsewhere. With e = ∂ ln S / ∂ ln t of each element, C the scatter's
correlation between elements, and d the dip that is expected in each element for a dip of 1 in the window,

    power a = eᵀ d,   variance elsewhere = eᵀ C e − a² × (the window's variance)
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy import sparse

from ....fem.influence import Quantities, influences
from ....geometry.members import Course
from .checked_sites import CheckedSites, SiteCorrosion
from .corroding import Corroding
from .gate_forces import GateForces, followed_thickness
from .loss_field import LossField, lengths_of, variances_left

_SOLVES = (16, 24, 32, 48, 64, 96, 128, 192)
_STEP = 1e-4  # of a force, by which a demand is differentiated
# Of the worst demand of its kind. What bears on a smaller one says little of it under other loads.
_SLIGHT = 0.3
# A power beyond these comes from carrying a stress across a step in thickness, and counts as variance.
_LEAST_POWER, _MOST_POWER = 0.0, 2.0


def shed_factor(sites: CheckedSites, corrosion: SiteCorrosion) -> np.ndarray:
    """(site, state): the factor on a demand, which is under 1 where the site is thinner than the steel around it."""
    factor = np.ones((len(sites), 1))
    for number, (zone, local) in enumerate(corrosion.local.items()):
        design = sites.check.structure.zones[zone].design
        left = followed_thickness(design, corrosion.lost[zone])
        around = followed_thickness(design, corrosion.lost[zone] - local)
        factor = factor * (left / around) ** sites.shed[:, [number]]
    return factor


def sd_from_elsewhere(sites: CheckedSites, losses: LossField, gate: Corroding) -> np.ndarray:
    """The sd in the logarithm of each site's demand, from the local scatter that its window does not show."""
    components = gate.components
    covs = losses.scatter / followed_thickness(components.design, losses.mean)
    variance = np.sum(sites.variance_from_elsewhere * covs[components.sides][sites.side] ** 2, axis=1)
    # A shorter correlation length than it was worked out for averages more of it out.
    left = variances_left(sites.sites.window, losses.length) + 1e-12
    left_as_worked_out = variances_left(sites.sites.window, lengths_of(gate.condition)) + 1e-12
    averaging = np.minimum(left / left_as_worked_out, 1.0)[sites.main_plate]
    return np.sqrt(averaging * variance)


def with_shedding(
    forces: GateForces, all_sites: Sequence[CheckedSites], thickness: np.ndarray
) -> list[CheckedSites]:
    """`thickness` is that of each element where the forces were linearised."""
    analysis = forces.gate.analysis
    cases = [*forces.cases.values()]
    solutions = np.hstack([case.solution for case in cases if not case.flipped])
    shedding = [sites for sites in all_sites if _can_shed(sites)]
    readings = {
        probe: analysis.probes[probe].read_each(solutions, thickness[:, None], 1.0)
        for probe in {sites.probe for sites in shedding}
    }
    quantities = [_log_demands(forces, _distinct(sites)[0], readings[sites.probe]) for sites in shedding]
    # The supports hardly bear on what happens locally, so the factor at hand serves every case.
    factor = forces.halves.at(thickness, cases[-1].loading.case.supports)
    influence, is_solved = influences(
        analysis.shell,
        factor,
        thickness,
        solutions,
        quantities,
        apart=_far_apart(forces.gate),
        solves=_SOLVES,
    )

    regressed = {}
    start = 0
    for sites, asked in zip(shedding, quantities, strict=True):
        rows = slice(start, start + len(asked.rank))
        regressed[sites.check] = _regressed(forces.gate, sites, influence[rows], is_solved[rows])
        start = rows.stop
    return [regressed.get(sites.check, sites) for sites in all_sites]


def _can_shed(sites: CheckedSites) -> bool:
    """Whether its sites are in β's system, and each lies on one member."""
    mode = sites.check.mode
    on_one_member = bool(sites.plates) and all(plates.shape[1] == 1 for plates in sites.plates.values())
    return bool(mode.strength) and not mode.service and on_one_member


def _distinct(sites: CheckedSites) -> tuple[CheckedSites, np.ndarray]:
    """One site for all that have the same forces, or their mirror image; and which of those is each site's."""
    _, first, which = np.unique(sites.sites.places[0], return_index=True, return_inverse=True)
    return sites[first], which


def _far_apart(gate: Corroding) -> float:
    """The distance at which neither of two sites feels the other's thin place."""
    panel = max(course.panel for course in gate.analysis.structure.of("skin") if isinstance(course, Course))
    length = float(lengths_of(gate.condition).max())
    return panel + 5 * min(max(length, 0.3 * panel), 400.0)


def _log_demands(forces: GateForces, sites: CheckedSites, readings: np.ndarray) -> Quantities:
    """The logarithm of each site's demand in its worse solution, made linear in the `readings` (force, place,
    solution)."""
    gate = forces.gate
    stability = gate.analysis.gate.stability
    depths = gate.components.design - forces.linearised_at
    lost = {zone: depths[plates] for zone, plates in sites.plates.items()}
    site_forces = sites.gathered(np.array([readings] * 2)).swapaxes(1, 2)  # (site, solution, force)
    demands = sites.demand(site_forces[..., None, None], lost, stability, plates_buckle=True)[..., 0, 0]
    solution = demands.argmax(axis=1)
    demand = np.maximum(demands.max(axis=1), 1e-9)

    worse = site_forces[np.arange(len(sites)), solution]  # (site, force)
    count = worse.shape[1]
    steps = _STEP * np.abs(worse) + 1e-9
    each_nudged = worse[:, :, None] + steps[:, :, None] * np.eye(
        count
    )  # (site, force, the one that is nudged)
    nudged = sites.demand(each_nudged[:, None, :, :, None], lost, stability, plates_buckle=True)[:, 0, :, 0]
    slopes = (nudged / demand[:, None] - 1) / steps

    numbers = np.arange(readings[..., 0].size).reshape(readings.shape[:2])
    rows = sites.gathered(np.array([numbers] * 2)).ravel()
    columns = np.arange(len(sites)).repeat(count)
    return Quantities(
        probe=gate.analysis.probes[sites.probe],
        weights=sparse.csc_array((slopes.ravel(), (rows, columns)), (numbers.size, len(sites))),
        solution=solution,
        rank=np.where(demand > _SLIGHT * demand.max(), demand.max() / demand, np.inf),
        own=_felt_from_afar(gate, sites),
    )


def _felt_from_afar(gate: Corroding, sites: CheckedSites) -> list[np.ndarray]:
    """For each site, the elements of its own beam. A plate carries a load in every direction, and so has none."""
    if sites.check.members.kind in ("skin", "diaphragm"):
        return [np.zeros(0, dtype=int)] * len(sites)
    names = gate.components.names
    member_of_element = names[gate.owners]
    return [np.flatnonzero((member_of_element == name).any(axis=0)) for name in names[sites.main_plate]]


def _regressed(
    gate: Corroding, sites: CheckedSites, influence: sparse.csr_array, is_solved: np.ndarray
) -> CheckedSites:
    """`influence` is (distinct site, element). A site that was not solved for sheds nothing, and has the greatest
    variance of the others."""
    distinct, which = _distinct(sites)
    sides = gate.components.sides
    right_hand = np.empty(len(gate.components), dtype=int)  # each plate, or its mirror image
    right_hand[sides] = sides[0]
    lengths = lengths_of(gate.condition)
    zone_of_element = gate.zone_numbers(sites.sites)

    def of_one_site(site: int, elements: np.ndarray, slopes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The power of each zone, and the variance from each plate, from the slopes of the elements that it feels."""
        owners = gate.owners[0, elements]
        correlation = gate.spots.covariance(elements, lengths[owners]) * (owners[:, None] == owners)
        variance = np.bincount(owners, slopes * (correlation @ slopes), sides.shape[1])
        powers = np.zeros(len(sites.plates))
        own_plates = {right_hand[plates[site, 0]] for plates in distinct.plates.values()}
        for plate in own_plates & set(owners.tolist()):
            on_plate = owners == plate
            read_at = distinct.sites.read_at[site]
            dip, window_variance = gate.spots.dip(
                elements[on_plate], read_at, sites.sites.window, lengths[plate]
            )
            by_zone = np.bincount(zone_of_element[elements[on_plate]], slopes[on_plate] * dip, len(powers))
            by_zone = np.clip(by_zone, _LEAST_POWER, _MOST_POWER)
            powers += by_zone
            variance[plate] = max(variance[plate] - by_zone.sum() ** 2 * window_variance, 0.0)
        return powers, variance

    shed = np.zeros(distinct.shed.shape)
    variance = np.zeros((len(distinct), sides.shape[1]))
    for site in np.flatnonzero(is_solved & (np.diff(influence.indptr) > 0)).tolist():
        row = slice(*influence.indptr[site : site + 2])
        shed[site], variance[site] = of_one_site(site, influence.indices[row], influence.data[row])
    variance[~is_solved, right_hand[distinct.main_plate[~is_solved]]] = variance.sum(axis=1).max()
    return replace(sites, shed=shed[which], variance_from_elsewhere=variance[which])
