"""Ten-node tetrahedra in the fused plates, by Gmsh.

`mesh_solid(structure, thickness)` meshes the half with z ≥ 0, and `.mirrored()` gives the whole gate. Either one
knows its supports (`sill_nodes`, `guide_nodes`, `hubs`, `centre_nodes`) and its `wetted` faces.
"""

from dataclasses import dataclass, replace
from functools import cache, cached_property, partial

import numpy as np

from ..labelled import TOLERANCE, LabelledMesh
from ..layout import angle_of, radial
from ..members import MIRROR, Bar
from ..mesh import gate_blocks
from ..session import gmsh_session
from ..structure import Structure, Thickness
from .bodies import HAIR, gate_bodies, hub_face
from .fuse import fuse
from .gussets import gusset_blocks
from .labels import nearest_blocks
from .size import check_size, chosen_size
from .skin import Skin
from .tetrahedra import FACES, cell_volumes, tetrahedra


@dataclass(frozen=True)
class Hub:
    """The `nodes` of the arms' end sections move rigidly with `trunnion`, which only turns."""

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
        _, thickness = Skin(self.layout, self.thickness).courses[0]
        edge = (self.layout.radius + thickness / 2) * radial(self.layout.sill_angle)
        return np.flatnonzero(np.linalg.norm(self.points[:, :2] - edge[:2], axis=1) < TOLERANCE)

    @property
    def guide_nodes(self) -> np.ndarray:
        """Held along z by side guides: as in the shell, the skin's middle at the lowest and the highest arms."""
        layout, nodes = self.layout, self.centre_nodes
        levels = (layout.levels[0], layout.levels[-1]) if layout.gate.gate.side_guides else ()
        gaps = (self.points[nodes] - layout.radius * radial(level.angle) for level in levels)
        return nodes[[np.linalg.norm(gap, axis=1).argmin() for gap in gaps]]

    @cached_property
    def hubs(self) -> tuple[Hub, ...]:
        """The right-hand one, then for a whole gate the left-hand one."""
        sides = [("right", self.layout.trunnion), ("left", MIRROR * self.layout.trunnion)][: 1 + self.whole]
        return tuple(
            Hub(
                trunnion,
                np.unique(np.concatenate([self.arm_end(arm) for arm in self.structure.bars("arm", side)])),
            )
            for side, trunnion in sides
        )

    def arm_end(self, arm: Bar) -> np.ndarray:
        """The nodes of its section at the hub."""
        along, deep, wide = arm.axis.local(self.points)
        inside = [
            (np.abs(deep - sum(piece.deep) / 2) < (piece.deep[1] - piece.deep[0]) / 2 + HAIR)
            & (np.abs(wide - sum(piece.wide) / 2) < (piece.wide[1] - piece.wide[0]) / 2 + HAIR)
            for piece in arm.section.solid(self.thickness).pieces
        ]
        return np.flatnonzero((np.abs(along - hub_face(self.structure)) < TOLERANCE) & np.any(inside, axis=0))

    @cached_property
    def wetted(self) -> np.ndarray:
        """(faces, 6): the skin's upstream face as triangles, corners first, anticlockwise seen from the water."""
        skin, angle = Skin(self.layout, self.thickness), angle_of(self.points)
        outward = np.hypot(*self.points[:, :2].T) / skin.reach(angle) - self.layout.radius
        faces, found = self.cells[:, FACES].reshape(-1, 6), []
        for (low, high), thickness in skin.courses:
            on_face = (
                (np.abs(outward - thickness / 2) < TOLERANCE) & (angle > low - 1e-7) & (angle < high + 1e-7)
            )
            found.append(faces[on_face[faces].all(axis=1)])
        return np.vstack(found)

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


def mesh_solid(structure: Structure, thickness: Thickness, size: float | None = None) -> SolidMesh:
    """Mesh half the gate, with `thickness` by zone as from `Gate.thickness`. Too large a mesh is a GateError."""
    layout = structure.layout
    size = chosen_size(layout, size)
    with gmsh_session() as gmsh:
        fuse(gmsh, gate_bodies(structure, thickness, faceted=True))
        area = sum(gmsh.model.occ.getMass(*face) for face in gmsh.model.getEntities(2))
        generate = cache(partial(tetrahedra, gmsh, layout))
        check_size(layout, size, area, lambda at: generate(at)[0].size)
        points, cells = generate(size)
    blocks = (*gate_blocks(structure), *gusset_blocks(structure))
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
