"""What can act on the shell model. A load gives its forces on the nodes, as (nodes, 3) in N."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ..geometry.labelled import TOLERANCE
from ..geometry.steel import UNIT_WEIGHT
from .model import ShellModel
from .shell.element import nodal_shares
from .water import pressure


class WaterLoad(Protocol):
    """A load that follows the head, and takes the water's random factor."""

    def forces(self, model: ShellModel, head: float, tailwater: float) -> np.ndarray: ...


@dataclass(frozen=True)
class Pressure:
    """Pressure, area and direction are the true cylinder's, so the total is exact."""

    def forces(self, model: ShellModel, head: float, tailwater: float) -> np.ndarray:
        skin, basis, height, push = model.wetted
        load = pressure(height, head, tailwater)
        forces = np.zeros((len(skin.points), 3))
        for axis in (0, 1):
            np.add.at(forces[:, axis], skin.quads, nodal_shares(basis, load * push[..., axis]))
        return forces


@dataclass(frozen=True)
class SealFriction:
    """Against opening, along both side seals."""

    friction: float
    width: float  # over which the water presses each seal onto its plate

    def forces(self, model: ShellModel, head: float, tailwater: float) -> np.ndarray:
        layout, points = model.mesh.layout, model.facets.points
        squeeze = self.width * np.abs(pressure(points[:, 1] - layout.sill_y, head, tailwater))
        return -self.friction * squeeze[:, None] * _along_skin(model, layout.half_width, math.inf)


@dataclass(frozen=True)
class Ropes:
    """They pull along the skin, `lug_z` from the middle, between the sill and the lowest girder."""

    lug_z: float

    def forces(self, model: ShellModel) -> np.ndarray:
        """Of any size: a load case scales them to balance the rest."""
        layout = model.mesh.layout
        below = layout.radius * math.sin(layout.girder_angles[0])
        # Between two lines of the mesh, a rope is shared by the lever rule.
        lines = np.unique(np.abs(model.facets.points[model.mesh.cells[model.skin, :4], 2]).round(4))
        shares = [np.interp(self.lug_z, lines, line) for line in np.eye(len(lines))]
        shares[0] *= 2 / model.halves  # on the centre line of a whole gate, the two ropes meet
        return np.sum(
            [s * _along_skin(model, z, below) for z, s in zip(lines, shares, strict=True) if s], axis=0
        )


def weight(model: ShellModel, thickness: np.ndarray) -> np.ndarray:
    """From each element's thickness."""
    forces, each = np.zeros((len(model.facets.points), 3)), -UNIT_WEIGHT * model.areas * thickness[:, None]
    forces[:, 1] = np.bincount(model.mesh.cells.ravel(), each.ravel(), len(forces))
    return forces


def _along_skin(model: ShellModel, z: float, below: float) -> np.ndarray:
    """A unit force per length, in the opening direction, on the skin's lines at ±z."""
    points = model.facets.points
    edges = model.mesh.cells[model.skin][:, [[0, 4, 1], [1, 5, 2], [2, 6, 3], [3, 7, 0]]].reshape(-1, 3)
    on_line = (np.abs(np.abs(points[edges, 2]) - z) < TOLERANCE) & (points[edges, 1] < below + TOLERANCE)
    edges = edges[on_line.all(axis=1)]
    edges = edges[np.unique(edges[:, 1], return_index=True)[1]]
    length = np.zeros(len(points))
    np.add.at(
        length,
        edges,
        np.outer(np.linalg.norm(points[edges[:, 2]] - points[edges[:, 0]], axis=1), [1, 4, 1]) / 6,
    )
    return length[:, None] * np.cross(points, [0.0, 0.0, 1.0]) / model.mesh.layout.radius
