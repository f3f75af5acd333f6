"""The solid model as a deck."""

import numpy as np
from skfem.quadrature import get_quadrature_tri

from ...geometry.solid.mesh import FACES, SolidMesh
from ..water import pressure
from .deck import Deck, build_hubs


def solid_deck(mesh: SolidMesh, head: float, tailwater: float) -> Deck:
    """The whole gate; nodes and cells keep the numbers of `mesh.mirrored()`."""
    mesh, layout = mesh.mirrored(), mesh.layout
    faces = mesh.cells[:, FACES]
    cells, face = np.nonzero(np.isin(faces, mesh.wetted).all(axis=2))
    (s, t), weights = get_quadrature_tri(12)
    flat = np.column_stack([1 - s - t, s, t]) @ mesh.points[faces[cells, face, :3], :2]
    # As in our own solid, a face takes the load of the piece of the skin's mid-surface behind it.
    shrink = layout.radius / np.linalg.norm(flat, axis=-1)
    mean = (
        (shrink * pressure(shrink * flat[..., 1] - layout.sill_y, head, tailwater)) @ weights / weights.sum()
    )
    return Deck(
        points=mesh.points,
        cells=mesh.cells,
        zones=mesh.zones,
        thickness=None,
        sill=mesh.sill_nodes,
        guides=mesh.guide_nodes,
        hubs=build_hubs(layout, mesh.points, [(hub.trunnion, hub.nodes) for hub in mesh.hubs]),
        wetted=cells[mean != 0],
        face=face[mean != 0] + 1,
        pressure=mean[mean != 0],
    )
