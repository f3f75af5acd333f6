"""What can act on the shell model. A load gives its forces on the nodes, as (nodes, 3) in N."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from ..geometry.steel import DENSITY, UNIT_WEIGHT
from .model import ShellModel
from .shell.element import nodal_shares
from .skin_lines import along_the_top, opening, up_the_skin
from .water import WATER, pressure


class WaterLoad(Protocol):
    """A load that may follow the head, and takes the water's random factor."""

    def forces(self, model: ShellModel, head: float, tailwater: float) -> np.ndarray: ...


class SkinPressure(ABC):
    """Pressure, area and direction are the true cylinder's, so the total is exact."""

    @abstractmethod
    def at(self, height: np.ndarray, head: float, tailwater: float) -> np.ndarray:
        """Towards the axis, at heights above the sill."""

    def forces(self, model: ShellModel, head: float, tailwater: float) -> np.ndarray:
        _, _, height, push = model.wetted
        return _on_skin(model, self.at(height, head, tailwater)[..., None] * push)


@dataclass(frozen=True)
class Pressure(SkinPressure):
    def at(self, height: np.ndarray, head: float, tailwater: float) -> np.ndarray:
        return pressure(height, head, tailwater)


@dataclass(frozen=True)
class Hydrodynamic(SkinPressure):
    """Westergaard's (7/8) γ a √(H y), at a depth y in a pool H deep. The tailwater pulls at the same moment."""

    acceleration: float  # in g
    below_sill: float  # the depth of the pool's floor

    def at(self, height: np.ndarray, head: float, tailwater: float) -> np.ndarray:
        sides = ((head, head + self.below_sill), (tailwater, tailwater))
        roots = [np.sqrt(pool * np.maximum(level - height, 0.0)) for level, pool in sides]
        return 7 / 8 * WATER * self.acceleration * (roots[0] + roots[1])


@dataclass(frozen=True)
class Wave(SkinPressure):
    """The crest of a wave that the gate reflects in full, and which so stands one wave's height above the still
    level."""

    height: float
    length: float  # it fades with depth as in deep water, or not at all if this is infinite

    def at(self, height: np.ndarray, head: float, tailwater: float) -> np.ndarray:
        depth = head - height
        below = self.height * np.exp(-2 * math.pi * np.maximum(depth, 0.0) / self.length)
        return WATER * np.where(depth > 0, below, np.maximum(self.height + depth, 0.0))


@dataclass(frozen=True)
class Silt(SkinPressure):
    depth: float  # above the sill
    gradient: float  # of its pressure, beyond the water's

    def at(self, height: np.ndarray, head: float, tailwater: float) -> np.ndarray:
        return self.gradient * np.maximum(self.depth - height, 0.0)


@dataclass(frozen=True)
class Ice:
    """A push downstream across the whole width, on a band of the skin."""

    per_width: float
    thickness: float
    top: float | None  # above the sill; at the waterline unless given

    def forces(self, model: ShellModel, head: float, tailwater: float) -> np.ndarray:
        (_, basis, height, _), layout = model.wetted, model.mesh.layout
        most = 1e3 * layout.gate.gate.height_m
        top = np.clip(head if self.top is None else self.top, min(self.thickness, most), most)
        # The band's edges are rounded, since they fall anywhere between the points of the rule.
        within = np.minimum(height - top + self.thickness, top - height if top < most else np.inf)
        inside = np.clip(within / 40 + 0.5, 1e-12, 1.0)
        total = self.per_width * 2 * layout.half_width / model.halves
        return _on_skin(model, (total * inside / np.sum(inside * basis.dx))[..., None] * [1.0, 0.0])


@dataclass(frozen=True)
class SealFriction:
    """Against opening, along both side seals and any top seal."""

    friction: float
    width: float  # over which the water presses each seal onto its plate
    preload: float = 0.0  # per length
    top: bool = False

    def forces(self, model: ShellModel, head: float, tailwater: float) -> np.ndarray:
        layout, points = model.mesh.layout, model.facets.points
        squeeze = self.preload + self.width * np.abs(pressure(points[:, 1] - layout.sill_y, head, tailwater))
        length = up_the_skin(model, layout.half_width, -math.pi, math.pi) + self.top * along_the_top(model)
        return -self.friction * (squeeze * length)[:, None] * opening(model)


@dataclass(frozen=True)
class AddedWeight:
    """What the whole gate weighs beyond its modelled plates as built, spread as those are."""

    whole_mass: float  # in t

    def forces(self, model: ShellModel, head: float, tailwater: float) -> np.ndarray:
        excess = max(self.whole_mass / plates_mass(model) - 1, 0.0)
        return weight(model, excess * as_built(model))


@dataclass(frozen=True)
class Inertia:
    """An earthquake pushes the plates as built downstream, with this share of their weight."""

    shake: float

    def forces(self, model: ShellModel, head: float, tailwater: float) -> np.ndarray:
        return weight(model, as_built(model), self.shake) * [1.0, 0.0, 0.0]


@dataclass(frozen=True)
class Factored:
    load: WaterLoad
    factor: float

    def forces(self, model: ShellModel, head: float, tailwater: float) -> np.ndarray:
        return self.factor * self.load.forces(model, head, tailwater)


def as_built(model: ShellModel) -> np.ndarray:
    """Each element's design thickness."""
    return model.mesh.each(model.mesh.structure.thinned({}))


def plates_mass(model: ShellModel) -> float:
    """The mass in t of the whole gate's modelled plates, as built."""
    return DENSITY * model.volume(model.mesh.structure.thinned({}))


def weight(model: ShellModel, thickness: np.ndarray, shake: float = 0.0) -> np.ndarray:
    """From each element's thickness. An earthquake pushes the steel downstream with the share `shake` of its weight."""
    each = UNIT_WEIGHT * model.areas * thickness[:, None]
    return np.outer(
        np.bincount(model.mesh.cells.ravel(), each.ravel(), len(model.facets.points)), [shake, -1.0, 0.0]
    )


def _on_skin(model: ShellModel, traction: np.ndarray) -> np.ndarray:
    """From (facets, points, downstream and upward)."""
    skin, basis, _, _ = model.wetted
    forces = np.zeros((len(skin.points), 3))
    for axis in (0, 1):
        np.add.at(forces[:, axis], skin.quads, nodal_shares(basis, traction[..., axis]))
    return forces
