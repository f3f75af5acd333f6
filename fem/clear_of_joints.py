"""The shell's membrane stress away from joints, where it settles as the mesh is refined."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.spatial import KDTree

from ..geometry.components import crosses
from ..geometry.members import Beam, Course, Member
from .field import von_mises
from .model import ShellModel
from .shell.element import plane_stress
from .shell.facets import gauss


@dataclass(frozen=True)
class ClearOfJoints:
    """The Gauss points of half a gate that lie on a member, and not in the disturbed steel around its joints."""

    model: ShellModel
    clear: np.ndarray  # (elements, Gauss points)

    @classmethod
    def of(cls, model: ShellModel) -> Self:
        facets = model.facets
        positions = facets.positions(facets.basis(gauss(2, 2)))
        clear = np.zeros(positions.shape[:2], dtype=bool)
        for member in model.mesh.structure.members:
            if member.side != "left" and isinstance(member, Beam | Course):
                elements = model.mesh.elements(member)
                joints = KDTree(model.mesh.points[_joint_nodes(model, member, elements)])
                distance = joints.query(positions[elements])[0]
                clear[elements] = distance > _disturbed_length(member)
        return cls(model, clear)

    def membrane_stress(self, solution: np.ndarray) -> np.ndarray:
        """Each element's highest von Mises stress on its mid-surface; 0 for one that lies wholly in a joint."""
        strain = self.model.strains(solution)[:3]
        stress = von_mises(np.tensordot(plane_stress(), strain, 1))
        return (stress * self.clear).max(axis=1)


def _joint_nodes(model: ShellModel, member: Member, elements: np.ndarray) -> np.ndarray:
    """Where a member meets another, a rigid hub or gusset, or the sill.

    The skin is no joint of the beams that stand on it, since it is their front flange. Nor is the sill a joint of a
    rib that lies along it.
    """
    mesh = model.mesh
    others = np.ones(len(mesh.cells), dtype=bool)
    others[elements] = False
    others[model.skin] = False
    nodes = np.unique(mesh.cells[elements])
    on_rigid_piece = model.facets.owner[nodes] != nodes
    joined = np.isin(nodes, mesh.cells[others]) | on_rigid_piece
    if not (isinstance(member, Beam) and crosses(member)):
        joined |= np.isin(nodes, model.sill)
    return nodes[joined]


def _disturbed_length(member: Beam | Course) -> float:
    """How far from a joint a member's stress is not that of a beam or a panel.

    An arm or a brace takes its whole force through a part of its end, and needs its full depth to spread it.
    """
    if isinstance(member, Course):
        return member.panel / 4
    if member.kind in ("arm", "bracing", "cross_bracing"):
        return max(member.section.height, member.section.width)
    return member.section.height / 2
