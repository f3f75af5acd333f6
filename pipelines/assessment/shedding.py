"""What local scatter does to the forces: a thin place sheds some, and takes some from thin places around it.

Each site's force is regressed on the loss in its own window, from its influence field and the scatter's correlation.
What the regression leaves is noise.
"""

from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy import sparse

from ...fem.influence import Quantities, influences
from ...geometry.members import Course
from .loss_field import lengths_of
from .stresses import GateStresses, Places

_SOLVES = (16, 24, 32, 48, 64, 96, 128, 192)
_STEP = 1e-4
_SLIGHT = (
    0.3  # of the worst stress of its kind: what bears on so small a one says little of it under other loads
)
_PLATES = ("skin", "diaphragm")
_SHED = (
    0.0,
    2.0,
)  # a power beyond these comes from carrying a stress across a step in thickness, and counts as noise


def with_shedding(stresses: GateStresses, thickness: np.ndarray) -> GateStresses:
    """`thickness` is that of each element where the forces were expanded."""
    analysis, cases = stresses.gate.analysis, [*stresses.cases.values()]
    lengths = lengths_of(stresses.gate.condition)
    solutions = np.hstack([case.solution for case in cases if not case.flipped])
    local = {
        response: places
        for response, places in stresses.places.items()
        if np.isfinite(places.sites.window).all() and all(own.shape[1] == 1 for own in places.own.values())
    }
    readings = {
        name: analysis.probes[name].read_each(solutions, thickness[:, None], 1.0)
        for name in {places.sites.probe for places in local.values()}
    }
    asked = [_quantities(stresses, p, readings[p.sites.probe]) for p in local.values()]
    panel = max(course.panel for course in analysis.structure.of("skin") if isinstance(course, Course))
    # The supports hardly bear on what happens locally, so the factor at hand serves every case.
    found, solved = influences(
        analysis.shell,
        stresses.halves.at(thickness, cases[-1].loading.case.supports),
        thickness,
        solutions,
        [quantities for quantities, _ in asked],
        apart=panel
        + 5 * min(max(lengths.max(), 0.3 * panel), 400.0),  # so that neither feels the other's dip
        solves=_SOLVES,
    )
    starts, every = np.cumsum([0, *(len(quantities.rank) for quantities, _ in asked)]), dict(stresses.places)
    for (response, places), (_, which), (start, stop) in zip(
        local.items(), asked, pairwise(starts), strict=True
    ):
        every[response] = _regressed(stresses, places, which, found[start:stop], solved[start:stop], lengths)
    return replace(stresses, places=every)


def _quantities(
    stresses: GateStresses, places: Places, readings: np.ndarray
) -> tuple[Quantities, np.ndarray]:
    """The logarithm of each site's stress in its worse case, made linear in its forces; and which is each site's.

    Sites that have the same forces, or their mirror image, share one.
    """
    _, first, which = np.unique(places.sites.places[0], return_index=True, return_inverse=True)
    distinct, gate = places[first], stresses.gate
    forces = distinct.gathered(np.array([readings] * 2)).swapaxes(1, 2)[..., None, None]
    count, design = forces.shape[2], gate.components.design
    lost = {zone: (design - stresses.unit)[own, None] for zone, own in distinct.own.items()}
    effects = stresses.checked(distinct, gate.analysis.gate.stability, forces, lost)[..., 0, 0]
    case, effect = effects.argmax(axis=1), np.maximum(effects.max(axis=1), 1e-9)
    worse = forces[np.arange(len(first)), case, None]
    steps = _STEP * np.abs(worse) + 1e-9
    moved = stresses.checked(
        distinct, gate.analysis.gate.stability, worse + steps * np.eye(count)[:, None], lost
    )
    slopes = (moved[:, 0, 0] / effect[:, None] - 1) / steps[:, 0, :, 0, 0]
    numbers = np.arange(readings[..., 0].size).reshape(readings.shape[:2])
    rows, columns = distinct.gathered(np.array([numbers] * 2)), np.arange(len(first)).repeat(count)
    # A plate carries a load in every direction, so a place on it feels only what is near.
    members, beam = gate.components.names[gate.owners], gate.components.groups[places.lead[0]] not in _PLATES
    quantities = Quantities(
        probe=gate.analysis.probes[places.sites.probe],
        weights=sparse.csc_array((slopes.ravel(), (rows.ravel(), columns)), (numbers.size, len(first))),
        solution=case,
        rank=np.where(effect > _SLIGHT * effect.max(), effect.max() / effect, np.inf),
        own=[
            np.flatnonzero(beam & (members == name).any(axis=0))
            for name in gate.components.names[distinct.lead]
        ],
    )
    return quantities, which


def _regressed(
    stresses: GateStresses,
    places: Places,
    which: np.ndarray,
    found: sparse.csr_array,
    solved: np.ndarray,
    lengths: np.ndarray,
) -> Places:
    """A site that was not solved for sheds nothing, and has the greatest noise of the others."""
    gate, distinct = stresses.gate, places[np.unique(which, return_index=True)[1]]
    sides, spots, plates = gate.components.sides, gate.spots, gate.plates(places.sites)
    shed, noise = np.zeros(distinct.shed.shape), np.zeros((len(distinct), sides.shape[1]))
    right = np.empty(len(gate.components), dtype=int)
    right[sides] = sides[0]
    for site in np.flatnonzero(solved & (np.diff(found.indptr) > 0)).tolist():
        some = slice(*found.indptr[site : site + 2])
        elements, slopes, owners = found.indices[some], found.data[some], gate.owners[0, found.indices[some]]
        together = spots.covariance(elements, lengths[owners]) * (owners[:, None] == owners)
        noise[site] = np.bincount(owners, slopes * (together @ slopes), noise.shape[1])
        for own in {right[own[site, 0]] for own in distinct.own.values()}:
            if (mine := owners == own).any():
                shape, variance = spots.dip(
                    elements[mine], distinct.sites.read[site], places.sites.window, lengths[own]
                )
                parts = np.bincount(plates[elements[mine]], slopes[mine] * shape, len(places.own))
                shed[site] += (parts := np.clip(parts, *_SHED))
                noise[site, own] = max(noise[site, own] - parts.sum() ** 2 * variance, 0.0)
    noise[~solved, right[distinct.lead[~solved]]] = noise.sum(axis=1).max()
    return replace(places, shed=shed[which], noise=noise[which])
