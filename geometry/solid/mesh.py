"""Ten-node tetrahedra in the fused plates, by Gmsh.

`mesh_solid(structure, thickness)` meshes the half with z ≥ 0, and `.mirrored()` gives the whole gate. Either one
knows its supports (`sill_nodes`, `hubs`, `centre_nodes`) and its `wetted` faces.
"""

from dataclasses import dataclass, replace
from functools import cache, cached_property, partial

import numpy as np

from ..labelled import TOLERANCE, LabelledMesh
from ..layout import radial
from ..mesh import gate_blocks
from ..session import gmsh_session
from ..structure import Structure, Thickness
from .bodies import facet_angles, gate_bodies
from .fuse import fuse
from .labels import nearest_blocks
from .size import check_size, chosen_size
from .tetrahedra import FACES, cell_volumes, tetrahedra


@dataclass(frozen=True)
class Hub:
    """The `nodes` of the arms' end sections move rigidly with `trunnion`, which only turns about z."""

    trunnion: np.ndarray
    nodes: np.ndarray


@dataclass(frozen=True, kw_only=True)
class SolidMesh(LabelledMesh):
    """Its cells have ten nodes: straight-sided, right-handed, ordered as meshio's tetra10 and C3D10.

    A cell's block is the piece of mid-surface that its centre is nearest to.
    """

    thickness: Thickness

    @cached_property
    def volumes(self) -> np.ndarray:
        return cell_volumes(self.points, self.cells)

    @property
    def centre_nodes(self) -> np.ndarray:
        """In the plane of symmetry. A half model holds them along z."""
        return np.flatnonzero(np.abs(self.points[:, 2]) < TOLERANCE)

    @property
    def sill_nodes(self) -> np.ndarray:
        """On the wetted face's lower edge, held along y. Holding the whole end face would clamp the skin."""
        edge = self._wetted_radius * radial(self.layout.sill_angle)
        return np.flatnonzero(np.linalg.norm(self.points[:, :2] - edge[:2], axis=1) < TOLERANCE)

    @cached_property
    def hubs(self) -> tuple[Hub, ...]:
        """The right-hand one, then for a whole gate the left-hand one."""
        sides = np.array([[1, 1, 1], [1, 1, -1]])[: 2 if self.whole else 1]
        return tuple(Hub(side * self.layout.trunnion, self._arm_ends(side * self.points)) for side in sides)

    @cached_property
    def wetted(self) -> np.ndarray:
        """(faces, 6): the skin's upstream face as triangles, corners first, anticlockwise seen from the water."""
        folds = facet_angles(self.layout)
        x, y = self.points[:, :2].T
        angle = np.arctan2(y, -x)
        facet = np.clip(np.searchsorted(folds, angle), 1, len(folds) - 1)
        low, high = folds[facet - 1], folds[facet]
        gap = np.hypot(x, y) * np.cos(angle - (low + high) / 2) - self._wetted_radius * np.cos(
            (high - low) / 2
        )
        faces = self.cells[:, FACES].reshape(-1, 6)
        return faces[(np.abs(gap) < TOLERANCE)[faces].all(axis=1)]

    def mirrored(self) -> "SolidMesh":
        """The whole gate. Its nodes are these, then the images of those not in `centre_nodes`, in order."""
        if self.whole:
            return self
        points, image = self._mirror_nodes()
        return replace(
            self,
            points=points,
            # Two corners change places, so that the images are right-handed too.
            cells=np.vstack([self.cells, image[self.cells][:, [0, 2, 1, 3, 6, 5, 4, 7, 9, 8]]]),
            block=np.tile(self.block, 2),
            whole=True,
        )

    @property
    def _wetted_radius(self) -> float:
        return self.layout.radius + self.thickness["skin"] / 2

    def _arm_ends(self, points: np.ndarray) -> np.ndarray:
        on_end = np.zeros(len(points), dtype=bool)
        for arm in self.structure.bars("arm"):
            extent = np.abs(arm.section.solid(self.thickness).outline()).max(axis=0)
            local = arm.axis.local(points).T - [arm.ends[0], 0.0, 0.0]
            on_end |= (np.abs(local) < np.append(0.0, extent) + TOLERANCE).all(axis=1)
        return np.flatnonzero(on_end)


def mesh_solid(structure: Structure, thickness: Thickness, size: float | None = None) -> SolidMesh:
    """Mesh half the gate, with `thickness` by plate as from `Gate.thickness`. Too large a mesh is a GateError."""
    layout = structure.layout
    size = chosen_size(layout, size)
    with gmsh_session() as gmsh:
        fuse(gmsh, gate_bodies(structure, thickness, faceted=True))
        area = sum(gmsh.model.occ.getMass(*face) for face in gmsh.model.getEntities(2))
        generate = cache(partial(tetrahedra, gmsh, layout))
        check_size(layout, size, area, lambda at: generate(at)[0].size)
        points, cells = generate(size)
    blocks = tuple(gate_blocks(structure))
    block = nearest_blocks(layout, thickness, blocks, points[cells[:, :4]].mean(axis=1))
    return SolidMesh(
        structure=structure,
        thickness=thickness,
        size=size,
        points=points,
        cells=cells,
        blocks=blocks,
        block=block,
    )
