"""The elastic load factor at which a girder tips, however many plate modes lie below it.

It is found by Rayleigh-Ritz, among the shapes that the gate takes when the girder's rear flange and its web are
pushed sideways. Like any such estimate it is an upper bound.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy import linalg

from ...geometry.components import on_member
from ...geometry.layout import Z
from ...geometry.members import Bar, Beam
from ..cholesky import Cholesky, Matrix
from ..model import ShellModel

# The shortest half-wave that is pushed, in flange widths. A flange that buckles so short has long since yielded.
_SHORTEST_WAVE = 5.0
# A mode is tipping if the rear flange moves sideways by this share of the gate's largest movement. In a mode of the
# web or of an arm it hardly moves.
_FLANGE_SHARE = 0.3


@dataclass(frozen=True)
class TippingShapes:
    """One girder's, under one symmetry of the gate. They serve every load case."""

    model: ShellModel
    girder: Beam
    shapes: np.ndarray  # (unknowns, shapes), orthonormal in the gate's stiffness

    @classmethod
    def of(cls, model: ShellModel, girder: Beam, stiffness: Cholesky) -> Self:
        elements = model.mesh.elements(girder)
        web = elements[model.mesh.zone[elements] == girder.web.name]
        pushes = np.hstack([_pushes(model, girder, plate) for plate in (_rear_flange(model, girder), web)])
        shapes = stiffness.solve(pushes)
        energy, mix = linalg.eigh(shapes.T @ pushes)
        independent = energy > 1e-11 * energy[-1]
        return cls(model, girder, shapes @ (mix[:, independent] / np.sqrt(energy[independent])))

    def elastic_factor(self, softening: Matrix) -> float:
        """The lowest factor that tips the girder, on the load that gives this `softening`; inf if none does."""
        inverse_factors, modes = linalg.eigh(self.shapes.T @ (softening @ self.shapes))
        flange_nodes = self.model.mesh.cells[_rear_flange(self.model, self.girder)]
        for inverse, mode in zip(inverse_factors[::-1], modes.T[::-1], strict=True):
            if inverse <= 0:
                break
            moved = self.model.displacements(self.shapes @ mode)
            flange_moves = np.abs(moved[flange_nodes] @ _sideways(self.girder)).max()
            if flange_moves > _FLANGE_SHARE * np.linalg.norm(moved, axis=1).max():
                return float(1 / inverse)
        return math.inf


def _sideways(girder: Beam) -> np.ndarray:
    return girder.axis.wide if isinstance(girder, Bar) else Z


def _rear_flange(model: ShellModel, girder: Beam) -> np.ndarray:
    """Its elements. A girder behind ribs has a front flange of the same zone."""
    mesh = model.mesh
    elements = mesh.elements(girder)
    flanges = elements[mesh.zone[elements] == girder.section.flanges[-1].zone]
    if not isinstance(girder, Bar):
        return flanges
    depth = girder.axis.local(mesh.points[mesh.cells[flanges, -1]])[1]
    return flanges[depth > girder.section.height / 2]


def _pushes(model: ShellModel, girder: Beam, elements: np.ndarray) -> np.ndarray:
    """(unknowns, pushes): sideways loads on some of a girder's `elements`, which vary along it as cosines."""
    mesh = model.mesh
    nodes = mesh.cells[elements].ravel()
    along = on_member(mesh.layout, girder, mesh.points[nodes]).sum(axis=1)  # one of the two is 0
    length = np.ptp(along)
    half_waves = np.arange(math.ceil(length / (_SHORTEST_WAVE * girder.section.width)) + 2)
    waves = np.cos(np.pi * np.outer((along - along.min()) / length, half_waves))
    on_nodes = waves * model.areas[elements].reshape(-1, 1) / model.areas[elements].sum()
    pushes = np.zeros((model.dofs // 6, 6, len(half_waves)))
    np.add.at(pushes[:, :3], nodes, _sideways(girder)[:, None] * on_nodes[:, None])
    return pushes.reshape(model.dofs, -1)
