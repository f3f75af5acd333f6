"""Channels and angles as columns: loaded off their centroids, they can buckle by bending and twisting at once."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...geometry.sections import Section, Value
from ...geometry.steel import POISSON, YOUNG
from .gb50017 import LEAST_RESERVE, stability_factor
from .local_buckling import resisting_shape


@dataclass(frozen=True, kw_only=True)
class OpenColumn:
    section: Section
    thickness: Mapping[str, Value]
    fy: float
    length: Value
    local: bool = False

    @cached_property
    def torsion(self) -> tuple[Value, Value, tuple[Value, Value]]:
        """The torsion and warping constants and the shear centre, by thin-walled theory."""
        (web,), flanges = self.section.webs, self.section.flanges
        b, h, tf, tw = (
            self.section.width,
            self.section.height,
            self.thickness[flanges[0].zone],
            self.thickness[web.zone],
        )
        constant = (h * tw**3 + len(flanges) * b * tf**3) / 3
        if len(flanges) == 1:
            return constant, 0.0, (flanges[0].at, 0.0)
        warping = tf * b**3 * h**2 / 12 * (3 * b * tf + 2 * h * tw) / (6 * b * tf + h * tw)
        return constant, warping, (0.0, -3 * b**2 * tf / (6 * b * tf + h * tw))

    @cached_property
    def slenderness(self) -> np.ndarray:
        """Of the plain column with the same critical stress. An angle's twist is coupled with its weakest bending."""
        shape, (constant, warping, centre) = self.section.solid(self.thickness), self.torsion
        euler = math.pi**2 * YOUNG / self.length**2 / shape.area
        weakest = (shape.inertia_x + shape.inertia_y) / 2 - np.hypot(
            (shape.inertia_x - shape.inertia_y) / 2, shape.product
        )
        away = (centre[0] - shape.centroid) ** 2 + (centre[1] - shape.centroid_wide) ** 2
        polar = (shape.inertia_x + shape.inertia_y) / shape.area + away
        twist = (YOUNG / (2 + 2 * POISSON) * constant / shape.area + euler * warping) / polar
        bend = euler * (shape.inertia_x if len(self.section.flanges) > 1 else weakest)
        both = (
            2
            * bend
            * twist
            / (bend + twist + np.sqrt((bend + twist) ** 2 - 4 * (1 - away / polar) * bend * twist))
        )
        return math.pi * np.sqrt(YOUNG / np.minimum(euler * weakest, both))

    def stress(self, axial: np.ndarray, deep: np.ndarray, wide: np.ndarray) -> np.ndarray:
        """At the worst corner, from the forces that `Shape.bending` takes; on curve c, with no credit for yielding."""
        whole, compression = self.section.solid(self.thickness), np.maximum(-axial, 0.0)
        shape = resisting_shape(self.section, self.thickness, self.fy) if self.local else whole
        euler = math.pi**2 * YOUNG * whole.area / 1.1 / self.slenderness**2
        reserve = np.maximum(1 - 0.8 * compression / euler, LEAST_RESERVE)
        share = np.where(axial < 0, stability_factor(self.slenderness, self.fy, "c"), 1.0)
        return (
            np.abs(axial) / shape.area / share
            + np.abs(shape.bending(axial, deep, wide)).max(axis=0) / reserve
        )
