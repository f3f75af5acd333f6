"""Stability of H and box beam-columns and of web panels after GB 50017-2017, from transcriptions of the standard."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...geometry.message import Message
from ...geometry.sections import Section
from ...geometry.shapes import Shape, Value
from .local_buckling import effective_section, shear_slenderness
from .properties import Properties, Thicknesses, sizes_of, solid_properties, young
from .working import largest, step

# α1, (α2, α3) up to λn = 1.05, (α2, α3) above
_CURVES = {
    "a": (0.41, (0.986, 0.152), (0.986, 0.152)),
    "b": (0.65, (0.965, 0.300), (0.965, 0.300)),
    "c": (0.73, (0.906, 0.595), (1.216, 0.302)),
    "d": (1.35, (0.868, 0.915), (1.375, 0.432)),
}
# 1 − 0.8 N/N′E stops here: the member has buckled, and its stress only has to be far above any strength.
_LEAST_RESERVE = 0.01
# A web's class depends on the member's forces. Its γ fades out over this last share before the limit, so that a
# rounding error in a force cannot move a stress by a whole step.
_FADE = 0.02

_COLUMNS = "GB 50017 §D"
_TIPPING = "GB 50017 §C"
_CLASSES = "GB 50017 §6.1.2, §8.1.1"
_BEAM_COLUMNS = "GB 50017 §8.2.1, §8.2.5"
_WEB_PANELS = "GB 50017 §6.3.3"


def stability_factor(slenderness: Value, fy: Value, curve: str, axis: str = "") -> Value:
    """φ of an axially loaded column. `axis` only marks the symbols."""
    first, stocky, slender = _CURVES[curve]
    normal = slenderness / math.pi * np.sqrt(fy / young())
    normal = step(f"λn{axis}", Message("normalised slenderness"), normal, clause=_COLUMNS)
    s = stocky[0] + stocky[1] * normal + normal**2
    if slender != stocky:
        s = np.where(normal <= 1.05, s, slender[0] + slender[1] * normal + normal**2)
    s = step(f"s{axis}", Message("term of column curve {curve}", curve=curve), s, clause=_COLUMNS)
    factor = np.where(normal <= 0.215, 1 - first * normal**2, 2 / (s + np.sqrt(s**2 - 4 * normal**2)))
    return step(f"φ{axis}", Message("stability factor"), factor, clause=_COLUMNS)


def lateral_factor(shape: Shape, flange: Value, slenderness_y: Value, fy: Value) -> Value:
    """φb under uniform moment. Past λy = 120 εk, where the short formula ends, the elastic one can only lower it."""
    squared = slenderness_y**2 * fy / 235
    short = np.minimum(1.0, 1.07 - squared / 44000)

    depth = 2 * shape.inertia_x / shape.modulus_x
    torsion = np.sqrt(1 + (slenderness_y * flange / (4.4 * depth)) ** 2)
    elastic = 4320 / slenderness_y**2 * shape.area * depth / shape.modulus_x * torsion * 235 / fy
    elastic = step("φbe", Message("elastic factor against tipping"), elastic, clause=_TIPPING)
    general = np.where(elastic > 0.6, 1.07 - 0.282 / elastic, elastic)

    factor = np.where(squared <= 120**2, short, np.minimum(1.07 - 120**2 / 44000, general))
    return step("φb", Message("factor against tipping"), factor, clause=_TIPPING)


def reserve(compression: Value, area: Value, slenderness: Value, axis: str = "") -> Value:
    """1 − 0.8 N/N′E, by which a moment's stress is divided."""
    euler = math.pi**2 * young() * area / (1.1 * slenderness**2)
    euler = step(f"NE{axis}", Message("Euler load over 1.1"), euler, "N", _BEAM_COLUMNS)
    left = np.maximum(1 - 0.8 * compression / euler, _LEAST_RESERVE)
    return step(f"r{axis}", Message("stiffness that the compression leaves"), left, clause=_BEAM_COLUMNS)


@dataclass(frozen=True, kw_only=True)
class BeamColumn:
    """An H or a box. Its methods take the sizes of forces, without their signs. x is the strong axis."""

    section: Section
    thickness: Thicknesses
    fy: Value  # of the steel grade
    length_x: Value  # effective lengths
    length_y: Value
    curve_x: str = "b"
    curve_y: str = "b"
    compact_web: float | None = None  # height over thickness in εk, in place of class S3's
    plates_buckle: bool = False  # whether stresses are taken on what local buckling leaves of the section

    @cached_property
    def shape(self) -> Properties:
        return solid_properties(self.section, self.thickness)

    @cached_property
    def resisting(self) -> Properties:
        """The section that carries the stresses."""
        return effective_section(self.section, self.thickness, self.fy) if self.plates_buckle else self.shape

    @cached_property
    def slenderness_x(self) -> Value:
        return self._slenderness(self.length_x, self.shape.inertia_x, "x")

    @cached_property
    def slenderness_y(self) -> Value:
        return self._slenderness(self.length_y, self.shape.inertia_y, "y")

    def _slenderness(self, length: Value, inertia: Value, axis: str) -> Value:
        gyration = step(f"i{axis}", Message("radius of gyration"), np.sqrt(inertia / self.shape.area), "mm")
        return step(f"λ{axis}", Message("slenderness"), length / gyration)

    def reserves(self, compression: Value) -> list[Value]:
        """About each axis."""
        return [
            reserve(compression, self.shape.area, each) for each in (self.slenderness_x, self.slenderness_y)
        ]

    def plastic(self, compression: Value, moment_x: Value) -> Value:
        """1 if all plates are of class S3, so that γx is 1.05 and γy 1.2 (a box's 1.05); 0 if not."""
        grade = step("εk", Message("factor of the steel grade"), np.sqrt(235 / self.fy))
        web_limit = self.compact_web or 40 + 18 * self._stress_gradient(compression, moment_x) ** 1.5
        webs = []
        flanges = []
        for flat in self.section.flats(self.thickness, sizes_of(self.section)):
            ratio = flat.width / self.thickness[flat.strip.zone]
            if flat.strip.is_web:
                webs.append(ratio / (web_limit * grade))
            else:
                flanges.append(ratio / ((13 if flat.outstand else 40) * grade))
        web = step(
            "cw", Message("web's slenderness over the limit of class S3"), largest(*webs), clause=_CLASSES
        )
        flange = step(
            "cf",
            Message("flange's slenderness over the limit of class S3"),
            largest(*flanges),
            clause=_CLASSES,
        )
        share = np.where(flange <= 1, np.minimum(np.maximum((1 - web) / _FADE, 0.0), 1.0), 0.0)
        return step("c", Message("1 if the section is of class S3, and 0 if not"), share, clause=_CLASSES)

    def _stress_gradient(self, compression: Value, moment_x: Value) -> Value:
        """α0: the difference between the stresses at the web's two edges, over the greater."""
        shape = self.shape
        bending = moment_x * shape.web_height / (2 * shape.inertia_x)
        bending = step("σw", Message("bending stress at the web's edge"), bending, "MPa")
        gradient = 2 * bending / np.maximum(compression / shape.area + bending, 1e-12)
        return step("α0", Message("stress gradient in the web"), gradient, clause=_CLASSES)

    def in_plane(
        self, compression: Value, moment_x: Value, moment_y: Value = 0.0, beta_mx: Value = 1.0
    ) -> Value:
        """The stability stress in the plane of the web."""
        shape = self.resisting
        buckling = stability_factor(self.slenderness_x, self.fy, self.curve_x, "x")
        left = reserve(compression, self.shape.area, self.slenderness_x, "x")
        plastic = step(
            "γx", Message("plastic factor"), 1 + 0.05 * self.plastic(compression, moment_x), clause=_CLASSES
        )
        return _sum_of_stresses(
            compression / (buckling * shape.area),
            beta_mx * moment_x / (plastic * shape.modulus_x * left),
            moment_y / shape.modulus_y,
            Message("stability stress in the web's plane"),
        )

    def out_of_plane(
        self, compression: Value, moment_x: Value, moment_y: Value = 0.0, beta_tx: Value = 1.0
    ) -> Value:
        """The stability stress out of that plane.

        A box does not tip over, so its φb is 1. It is given no credit for the code's η of 0.7.
        """
        shape = self.resisting
        is_box = self.section.closed
        flange = self.thickness[self.section.flanges[0].zone]
        buckling = stability_factor(self.slenderness_y, self.fy, self.curve_y, "y")
        tipping = 1.0 if is_box else lateral_factor(self.shape, flange, self.slenderness_y, self.fy)
        left = reserve(compression, self.shape.area, self.slenderness_y, "y")
        plastic = 1 + (0.05 if is_box else 0.2) * self.plastic(compression, moment_x)
        plastic = step("γy", Message("plastic factor"), plastic, clause=_CLASSES)
        return _sum_of_stresses(
            compression / (buckling * shape.area),
            beta_tx * moment_x / (tipping * shape.modulus_x),
            moment_y / (plastic * shape.modulus_y * left),
            Message("stability stress out of the web's plane"),
        )


def _sum_of_stresses(
    from_compression: Value, from_moment_x: Value, from_moment_y: Value, meaning: str
) -> Value:
    total = (
        step("σN", Message("stress from the compression"), from_compression, "MPa", _BEAM_COLUMNS)
        + step("σMx", Message("stress from the strong-axis moment"), from_moment_x, "MPa", _BEAM_COLUMNS)
        + step("σMy", Message("stress from the weak-axis moment"), from_moment_y, "MPa", _BEAM_COLUMNS)
    )
    return step("σ", meaning, total, "MPa", _BEAM_COLUMNS)


def shear_buckling_factor(height: Value, length: Value, web: Value, fy: Value) -> Value:
    """τcr over the shear strength, for a simply supported panel: 1 up to λ = 0.8, a line to 1.2, then 1.1/λ²."""
    slenderness = shear_slenderness(height, length, web, fy)
    factor = np.where(
        slenderness > 1.2, 1.1 / slenderness**2, np.minimum(1.0, 1 - 0.59 * (slenderness - 0.8))
    )
    return step("χτ", Message("buckling stress in shear over the shear strength"), factor, clause=_WEB_PANELS)


def bending_buckling_factor(compressed_height: Value, web: Value, fy: Value) -> Value:
    """σcr over fy, for a web whose flange does not restrain it: 1 up to λ = 0.85, a line to 1.25, then 1.1/λ²."""
    slenderness = np.maximum(2 * compressed_height / web / 138 * np.sqrt(fy / 235), 0.85)
    slenderness = step("λb", Message("slenderness in bending"), slenderness, clause=_WEB_PANELS)
    factor = np.where(slenderness > 1.25, 1.1 / slenderness**2, 1 - 0.75 * (slenderness - 0.85))
    return step("χb", Message("buckling stress in bending over the yield stress"), factor, clause=_WEB_PANELS)


def web_panel_stress(compression: Value, shear: Value, bending_factor: Value, shear_factor: Value) -> Value:
    """(σ/σcr)² + (τ/τcr)² ≤ 1, as one stress to hold against the shear strength."""
    stress = np.hypot(compression / (math.sqrt(3) * bending_factor), shear / shear_factor)
    return step(
        "τp", Message("web panel's compression and shear, as a shear stress"), stress, "MPa", _WEB_PANELS
    )
