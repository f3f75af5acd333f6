"""The shell model as a deck."""

from dataclasses import replace

import numpy as np

from ...geometry.members import MIRROR
from ...geometry.mesh import ShellMesh
from ...geometry.structure import Thickness
from ..case_solution import CaseSolution
from ..load_cases import LoadCase
from ..loads import SkinPressure, weight
from ..model import ShellModel, shell_model
from .deck import Deck, Hubs, build_hubs

# The eight shape functions of a deck's element, at its centre.
_AT_CENTRE = np.array([-0.25] * 4 + [0.5] * 4)


def shell_deck(
    mesh: ShellMesh,
    thickness: Thickness | np.ndarray,
    head: float,
    tailwater: float,
    solved: CaseSolution | None = None,
) -> Deck:
    """The whole gate, less each element's centre node; elements keep the numbers of `mesh.mirrored()`.

    It is closed, unless it takes the loads and supports of a case that was `solved` on this mesh. A `thickness`
    by element has to be put into zones by `with_thickness`.
    """
    model, case = (
        shell_model(mesh.mirrored()),
        solved.loading.case if solved else LoadCase(tailwater=tailwater),
    )
    mesh, facets = model.mesh, model.facets
    used, cells = np.unique(mesh.cells[:, :8], return_inverse=True)
    points, skin = mesh.points[used], model.skin
    heights = mesh.points[mesh.cells[skin], 1] - mesh.layout.sill_y
    levels = heights.min(axis=1)[:, None] + np.outer(np.ptp(heights, axis=1), (np.arange(64) + 0.5) / 64)
    inward = -np.sign(np.sum(facets.axes[skin, 2, :2] * facets.centre[skin, :2], axis=1))
    mean = inward * case.pressure(levels, head).mean(axis=1)
    own = range(len(mesh.points), len(facets.points))
    hubs = build_hubs(
        mesh.layout,
        points,
        [(facets.points[node], np.flatnonzero(facets.owner[used] == node)) for node in own],
    )
    held, props = model.held(case.supports), np.searchsorted(used, model.props)
    held[model.props, 1] = False
    return Deck(
        points=points,
        cells=cells.reshape(-1, 8),
        zones=mesh.zones,
        thickness={} if isinstance(thickness, np.ndarray) else thickness,
        sill=np.flatnonzero(held[used, 1]),
        guides=np.flatnonzero(held[used, 2]),
        hubs=hubs,
        wetted=skin[mean != 0],
        face=np.ones(np.count_nonzero(mean), dtype=int),
        pressure=mean[mean != 0],
        props=None if case.supports.on_sill else props,
        shake=case.shake,
        forces=_point_forces(solved, thickness, head, model, used, hubs) if solved else None,
    )


def with_thickness(deck: Deck, whole: ShellMesh, by_element: np.ndarray) -> Deck:
    """A zone whose elements differ in thickness is split into ZONE_T1, ZONE_T2, ..., from the thinnest."""
    zones, thickness = {}, {}
    for zone, cells in whole.zones.items():
        values, which = np.unique(by_element[cells].round(2), return_inverse=True)
        for number, value in enumerate(values.tolist()):
            name = f"{zone}_T{number + 1}" if len(values) > 1 else zone
            zones[name] = cells[which == number]
            thickness[name] = value
    return replace(deck, zones=zones, thickness=thickness)


def _point_forces(
    solved: CaseSolution,
    thickness: Thickness | np.ndarray,
    head: float,
    whole: ShellModel,
    used: np.ndarray,
    hubs: Hubs,
) -> np.ndarray:
    """All of a case's loads but self-weight and pressures, on the deck's nodes and then its hubs'."""
    loading, half, count = solved.loading, solved.loading.model, len(solved.loading.model.mesh.points)
    given = loading.vector(weight(half, half.mesh.each(thickness), loading.case.shake))
    for name, vector in loading.water_vectors(head).items():
        given += vector * isinstance(loading.case.water_loads[name], SkinPressure)
    right, left = (solved.loads - given[:, None]).T.reshape(2, -1, 6)
    nodal, imaged = np.zeros(whole.mesh.points.shape), half.mesh.points[:, 2] > 1e-3
    nodal[:count] = right[:count, :3] + ~imaged[:, None] * left[:count, :3] * MIRROR
    nodal[count:] = left[:count][imaged, :3] * MIRROR
    np.add.at(nodal, whole.mesh.cells[:, :8], _AT_CENTRE[:, None] * nodal[whole.mesh.cells[:, 8:]])
    found = np.vstack([nodal[used], np.zeros(hubs.points.shape)])
    for joint, centre in enumerate(whole.facets.points[len(whole.mesh.points) :]):
        mirrored = centre[2] < 0
        own = np.linalg.norm(
            half.facets.points[count:] - centre * (MIRROR if mirrored else 1.0), axis=1
        ).argmin()
        load = left[count + own] * np.append(MIRROR, -MIRROR) if mirrored else right[count + own]
        corners = hubs.cells[joint]
        found[corners] += _carried(hubs.points[corners - len(used)] - centre, load)
    return np.where(np.abs(found) > 1e-9 * np.abs(solved.loads).max(), found, 0.0)


def _carried(levers: np.ndarray, load: np.ndarray) -> np.ndarray:
    """The least forces at these points that make up a force and a moment."""
    each = [np.vstack([np.eye(3), np.cross(lever, np.eye(3)).T]) for lever in levers]
    return np.linalg.lstsq(np.hstack(each), load)[0].reshape(-1, 3)
