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
        """Of the plain column with the same critical stress: the lowest root of Timoshenko's cubic."""
        shape, (constant, warping, centre) = self.section.solid(self.thickness), self.torsion
        euler = math.pi**2 * YOUNG / self.length**2 / shape.area
        mean, half = (shape.inertia_x + shape.inertia_y) / 2, (shape.inertia_x - shape.inertia_y) / 2
        strong, weak = (euler * (mean + sign * np.hypot(half, shape.product)) for sign in (1, -1))
        # Bending in one principal plane is coupled with twisting by the shear centre's distance from that plane.
        turn, deep, wide = (
            np.arctan2(shape.product, half) / 2,
            centre[0] - shape.centroid,
            centre[1] - shape.centroid_wide,
        )
        polar = 2 * mean / shape.area + deep**2 + wide**2
        off_strong = (wide * np.cos(turn) - deep * np.sin(turn)) ** 2 / polar
        off_weak = (deep**2 + wide**2) / polar - off_strong
        twist = (YOUNG / (2 + 2 * POISSON) * constant / shape.area + euler * warping) / polar
        cubic = off_strong + off_weak - 1
        square = strong * (1 - off_weak) + weak * (1 - off_strong) + twist
        linear, critical = -(strong * weak + (strong + weak) * twist), np.zeros(())
        for _ in range(12):  # Newton's method, which comes to the root from below
            value = ((cubic * critical + square) * critical + linear) * critical + strong * weak * twist
            critical = critical - value / ((3 * cubic * critical + 2 * square) * critical + linear)
        return math.pi * np.sqrt(YOUNG / critical)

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
