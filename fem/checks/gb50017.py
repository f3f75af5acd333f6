"""Stability of H and box beam-columns and of web panels after GB 50017-2017, from transcriptions of the standard."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, reduce

import numpy as np

from ...geometry.sections import Section, Shape, Value
from ...geometry.steel import YOUNG
from .local_buckling import resisting_shape, shear_slenderness

# α1, (α2, α3) up to λn = 1.05, (α2, α3) above
_CURVES = {
    "a": (0.41, (0.986, 0.152), (0.986, 0.152)),
    "b": (0.65, (0.965, 0.300), (0.965, 0.300)),
    "c": (0.73, (0.906, 0.595), (1.216, 0.302)),
    "d": (1.35, (0.868, 0.915), (1.375, 0.432)),
}
# 1 − 0.8 N/N′E stops here: the member has buckled, and its stress only has to be far above any strength.
LEAST_RESERVE = 0.01
# A web's class depends on the member's forces. Its γ fades out over this last share before the limit, so that a
# rounding error in a force cannot move a stress by a whole step.
_FADE = 0.02


def stability_factor(slenderness: Value, fy: float, curve: str) -> np.ndarray:
    """φ of an axially loaded column (Appendix D)."""
    first, stocky, slender = _CURVES[curve]
    normal = np.maximum(slenderness / math.pi * math.sqrt(fy / YOUNG), 1e-9)
    s = np.where(normal <= 1.05, stocky[0] + stocky[1] * normal, slender[0] + slender[1] * normal) + normal**2
    return np.where(normal <= 0.215, 1 - first * normal**2, 2 / (s + np.sqrt(s**2 - 4 * normal**2)))


def lateral_factor(shape: Shape, flange: Value, slenderness_y: Value, fy: float) -> np.ndarray:
    """φb under uniform moment. Past λy = 120 εk, where the short formula ends, the elastic one can only lower it."""
    short = np.minimum(1.0, 1.07 - np.minimum(slenderness_y**2 * fy / 235, 120**2) / 44000)
    depth = 2 * shape.inertia_x / shape.modulus_x
    torsion = np.sqrt(1 + (slenderness_y * flange / (4.4 * depth)) ** 2)
    elastic = 4320 / slenderness_y**2 * shape.area * depth / shape.modulus_x * torsion * 235 / fy
    general = np.where(elastic > 0.6, 1.07 - 0.282 / elastic, elastic)
    return np.where(slenderness_y**2 * fy / 235 <= 120**2, short, np.minimum(short, general))


@dataclass(frozen=True, kw_only=True)
class BeamColumn:
    section: Section
    thickness: Mapping[str, Value]
    fy: float  # of the steel grade
    length_x: Value  # effective lengths about the strong and the weak axis
    length_y: Value
    curve_x: str = "b"
    curve_y: str = "b"
    compact_web: float | None = None  # height over thickness in εk, in place of class S3's
    local: bool = False  # whether stresses are taken on what local buckling leaves of the section

    @cached_property
    def shape(self) -> Shape:
        return self.section.solid(self.thickness)

    @cached_property
    def resisting(self) -> Shape:
        return resisting_shape(self.section, self.thickness, self.fy) if self.local else self.shape

    @cached_property
    def slenderness(self) -> tuple[np.ndarray, np.ndarray]:
        shape = self.shape
        return (
            self.length_x * np.sqrt(shape.area / shape.inertia_x),
            self.length_y * np.sqrt(shape.area / shape.inertia_y),
        )

    def plastic(self, compression: Value, moment_x: Value) -> np.ndarray:
        """1 if all plates are of class S3, so that γx is 1.05 and γy 1.2 (a box's 1.05); 0 if not (§6.1.2, §8.1.1)."""
        shape, grade = self.shape, math.sqrt(235 / self.fy)
        bending = moment_x * shape.web_height / (2 * shape.inertia_x)
        alpha = 2 * bending / np.maximum(compression / shape.area + bending, 1e-12)
        limit = grade * (self.compact_web or 40 + 18 * alpha**1.5)
        ratios = []
        for flat in self.section.flats(self.thickness):
            most = limit if flat.strip.is_web else grade * (13 if flat.outstand else 40)
            ratios.append((flat.strip.is_web, flat.width / self.thickness[flat.strip.zone] / most))
        web, flange = (
            reduce(np.maximum, (r for is_web, r in ratios if is_web == which)) for which in (True, False)
        )
        return np.clip((1 - web) / _FADE, 0.0, 1.0) * (flange <= 1)

    def reserves(self, compression: Value) -> list[np.ndarray]:
        """1 − 0.8 N/N′E about each axis."""
        euler = math.pi**2 * YOUNG * self.shape.area / 1.1
        return [1 - 0.8 * compression * slenderness**2 / euler for slenderness in self.slenderness]

    def stresses(
        self,
        compression: Value,
        moment_x: Value,
        moment_y: Value = 0.0,
        *,
        beta_mx: float = 1.0,
        beta_tx: float = 1.0,
    ) -> tuple[np.ndarray, np.ndarray]:
        """In and out of the plane of the web (§8.2.1, and §8.2.5 with a weak-axis moment), from magnitudes.

        A box does not tip over, so its φb is 1. It is given no credit for the code's η of 0.7.
        """
        shape, (slender_x, slender_y), box = self.resisting, self.slenderness, self.section.closed
        flange = self.thickness[self.section.flanges[0].zone]
        reserve_x, reserve_y = (np.maximum(reserve, LEAST_RESERVE) for reserve in self.reserves(compression))
        axial, plastic = compression / shape.area, self.plastic(compression, moment_x)
        strong, weak = moment_x / shape.modulus_x, moment_y / shape.modulus_y
        in_plane = (
            axial / stability_factor(slender_x, self.fy, self.curve_x)
            + beta_mx * strong / ((1 + 0.05 * plastic) * reserve_x)
            + weak
        )
        out_of_plane = (
            axial / stability_factor(slender_y, self.fy, self.curve_y)
            + beta_tx * strong / (1.0 if box else lateral_factor(self.shape, flange, slender_y, self.fy))
            + weak / ((1 + (0.05 if box else 0.2) * plastic) * reserve_y)
        )
        return in_plane, out_of_plane


def shear_buckling_factor(height: Value, length: float, web: Value, fy: float) -> np.ndarray:
    """τcr over the shear strength, for a simply supported panel: 1 up to λ = 0.8, a line to 1.2, then 1.1/λ²."""
    slenderness = shear_slenderness(height, length, web, fy)
    return np.where(slenderness > 1.2, 1.1 / slenderness**2, np.minimum(1.0, 1 - 0.59 * (slenderness - 0.8)))


def bending_buckling_factor(compressed_height: Value, web: Value, fy: float) -> np.ndarray:
    """σcr over fy, for a web whose flange does not restrain it (§6.3.3): 1 up to λ = 0.85, a line to 1.25."""
    slenderness = np.maximum(2 * compressed_height / web / 138 * math.sqrt(fy / 235), 0.85)
    return np.where(slenderness > 1.25, 1.1 / slenderness**2, 1 - 0.75 * (slenderness - 0.85))
