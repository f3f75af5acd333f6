"""Channels, angles and tees as columns: loaded off their centroids, they can buckle by bending and twisting at once."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...geometry.message import Message
from ...geometry.sections import Section
from ...geometry.shapes import Shape, Value
from ...geometry.steel import POISSON
from .gb50017 import reserve, stability_factor
from .local_buckling import effective_section
from .properties import Properties, Thicknesses, height_of, sizes_of, solid_properties, width_of, young
from .working import step, worst_of

Torsion = tuple[Value, Value, tuple[Value, Value]]  # the torsion and warping constants, and the shear centre


class PrincipalAxes(NamedTuple):
    """The second moments about them, and the angle by which they are turned from the section's own."""

    major: Value
    minor: Value
    turn: Value

    def turned(self, deep: Value, wide: Value) -> tuple[Value, Value]:
        """A point's coordinates along these axes, or likewise the moments ∫σ·deep dA and ∫σ·wide dA."""
        cos, sin = np.cos(self.turn), np.sin(self.turn)
        return deep * cos + wide * sin, wide * cos - deep * sin


@dataclass(frozen=True, kw_only=True)
class OpenColumn:
    section: Section
    thickness: Thicknesses
    fy: Value
    length: Value
    plates_buckle: bool = False

    @cached_property
    def shape(self) -> Properties:
        return solid_properties(self.section, self.thickness)

    @cached_property
    def resisting(self) -> Properties:
        """The section that carries the stresses."""
        return effective_section(self.section, self.thickness, self.fy) if self.plates_buckle else self.shape

    @cached_property
    def torsion(self) -> Torsion:
        return torsion_of(self.section, self.thickness)

    @cached_property
    def slenderness(self) -> Value:
        """Of the plain column that has the same critical stress."""
        critical = critical_stress(
            self.shape, self.torsion, self.length, young(), young() / (2 + 2 * POISSON)
        )
        return step("λ", Message("slenderness"), math.pi * np.sqrt(young() / critical))

    def stress(self, axial: Value, deep: Value, wide: Value) -> Value:
        """At the worst corner, from the forces that `Shape.bending` takes; on curve c, with no credit for yielding."""
        shape = self.resisting
        buckling = np.where(axial < 0, stability_factor(self.slenderness, self.fy, "c"), 1.0)
        left = reserve(np.maximum(-axial, 0.0), self.shape.area, self.slenderness)
        bending = worst_of(np.abs(corner) for corner in shape.bending(axial, deep, wide))
        bending = step("σM", Message("bending stress at the worst corner"), bending, "MPa")
        stress = np.abs(axial) / (buckling * shape.area) + bending / left
        return step("σ", Message("stability stress"), stress, "MPa")


def torsion_of(section: Section, thickness: Thicknesses) -> Torsion:
    """By thin-walled theory."""
    flanges = section.flanges
    b = width_of(section)
    h = height_of(section)
    tf = thickness[flanges[0].zone]
    tw = thickness[section.webs[0].zone]
    constant = (len(section.webs) * h * tw**3 + len(flanges) * b * tf**3) / 3
    constant = step("It", Message("torsion constant"), constant, "mm⁴")
    if len(flanges) == 1:
        return constant, 0.0, (sizes_of(section).deep(flanges[0].at), 0.0)
    warping = tf * b**3 * h**2 / 12 * (3 * b * tf + 2 * h * tw) / (6 * b * tf + h * tw)
    warping = step("Iω", Message("warping constant"), warping, "mm⁶")
    behind_web = step(
        "xs", Message("shear centre, from the web"), -3 * b**2 * tf / (6 * b * tf + h * tw), "mm"
    )
    return constant, warping, (0.0, behind_web)


def principal_axes(shape: Shape) -> PrincipalAxes:
    mean = (shape.inertia_x + shape.inertia_y) / 2
    half_difference = (shape.inertia_x - shape.inertia_y) / 2
    radius = np.hypot(half_difference, shape.product)
    principal = Message("principal second moment of area")
    return PrincipalAxes(
        major=step("I1", principal, mean + radius, "mm⁴"),
        minor=step("I2", principal, mean - radius, "mm⁴"),
        turn=step(
            "θ", Message("angle of the principal axes"), np.arctan2(shape.product, half_difference) / 2
        ),
    )


def critical_stress(
    shape: Shape, torsion: Torsion, length: Value, young: Value, shear_modulus: Value
) -> Value:
    """By Timoshenko, for bending about both principal axes together with twisting."""
    constant, warping, centre = torsion
    axes = principal_axes(shape)
    offset = Message("shear centre, from the centroid")
    deep = step("y0", offset, centre[0] - shape.centroid, "mm")
    wide = step("x0", offset, centre[1] - shape.centroid_wide, "mm")
    polar = (axes.major + axes.minor) / shape.area + deep**2 + wide**2
    polar = step("p", Message("square of the polar radius about the shear centre"), polar, "mm²")
    # Bending in one principal plane is coupled with twisting by the shear centre's distance from that plane.
    coupling = Message("coupling of bending with twisting")
    major_coupling = step("c1", coupling, axes.turned(deep, wide)[1] ** 2 / polar)
    minor_coupling = step("c2", coupling, (deep**2 + wide**2) / polar - major_coupling)

    euler = math.pi**2 * young / (length**2 * shape.area)
    in_bending = Message("critical stress in bending alone")
    in_twisting = (shear_modulus * constant / shape.area + euler * warping) / polar
    return _lowest_root(
        step("σ1", in_bending, euler * axes.major, "MPa"),
        step("σ2", in_bending, euler * axes.minor, "MPa"),
        step("σt", Message("critical stress in twisting alone"), in_twisting, "MPa"),
        major_coupling,
        minor_coupling,
    )


def _lowest_root(
    major: Value, minor: Value, twist: Value, major_coupling: Value, minor_coupling: Value
) -> Value:
    """Of Timoshenko's cubic. The reciprocal y of a critical stress satisfies y³ − e1 y² + e2 y − e3 = 0."""
    meaning = Message("term of the cubic for the critical stress")
    product = major * minor * twist
    e1 = step("e1", meaning, 1 / major + 1 / minor + 1 / twist, "1/MPa")
    e2 = step(
        "e2",
        meaning,
        (major * (1 - minor_coupling) + minor * (1 - major_coupling) + twist) / product,
        "1/MPa²",
    )
    e3 = step("e3", meaning, (1 - major_coupling - minor_coupling) / product, "1/MPa³")
    # Its three roots are real, and Viète's cosine gives the greatest.
    spread = step("e4", meaning, np.sqrt(e1**2 - 3 * e2), "1/MPa")
    cosine = (2 * e1**3 - 9 * e1 * e2 + 27 * e3) / (2 * spread**3)
    cosine = step("e5", meaning, np.minimum(np.maximum(cosine, -1.0), 1.0))
    critical = 3 / (e1 + 2 * spread * np.cos(np.arccos(cosine) / 3))
    return step("σcr", Message("critical stress in bending with twisting"), critical, "MPa")
