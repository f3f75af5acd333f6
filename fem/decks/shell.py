"""The shell model as a deck."""

import numpy as np

from ...geometry.mesh import ShellMesh
from ...geometry.structure import Thickness
from ..model import shell_model
from ..water import pressure
from .deck import Deck, build_hubs


def shell_deck(mesh: ShellMesh, thickness: Thickness, head: float, tailwater: float) -> Deck:
    """The whole gate, less each element's centre node; elements keep the numbers of `mesh.mirrored()`."""
    model = shell_model(mesh.mirrored())
    mesh, facets = model.mesh, model.facets
    used, cells = np.unique(mesh.cells[:, :8], return_inverse=True)
    points = mesh.points[used]
    skin = model.skin
    heights = mesh.points[mesh.cells[skin], 1] - mesh.layout.sill_y
    levels = heights.min(axis=1)[:, None] + np.outer(np.ptp(heights, axis=1), (np.arange(64) + 0.5) / 64)
    inward = -np.sign(np.sum(facets.axes[skin, 2, :2] * facets.centre[skin, :2], axis=1))
    mean = inward * pressure(levels, head, tailwater).mean(axis=1)
    own = range(len(mesh.points), len(facets.points))
    joints = [(facets.points[node], np.flatnonzero(facets.owner[used] == node)) for node in own]
    return Deck(
        points=points,
        cells=cells.reshape(-1, 8),
        zones=mesh.zones,
        thickness=thickness,
        sill=np.flatnonzero(model.held()[used, 1]),
        guides=np.flatnonzero(model.held()[used, 2]),
        hubs=build_hubs(mesh.layout, points, joints),
        wetted=skin[mean != 0],
        face=np.ones(np.count_nonzero(mean), dtype=int),
        pressure=mean[mean != 0],
    )
