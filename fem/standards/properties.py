"""A section's plates and properties, under the symbols that the working shows. The formulas are in
`geometry.shapes`."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Self

import numpy as np

from ...geometry.message import Message
from ...geometry.sections import PLAIN, Cover, Section, Sizes, with_skin
from ...geometry.shapes import Piece, Shape, Value
from ...geometry.steel import YOUNG
from .working import given, is_shown, step

Thicknesses = Mapping[str, Value]  # by zone


def plates_of(section: Section, thickness: Thicknesses) -> dict[str, Value]:
    """The thicknesses of a section's own plates and of the skin that it stands on, as a formula's inputs."""
    plates = {}
    for web in section.webs:
        plates[web.zone] = given("tw", Message("web's thickness, as corroded"), thickness[web.zone], "mm")
    for flange in section.flanges:
        plates[flange.zone] = given(
            "tf", Message("flange's thickness, as corroded"), thickness[flange.zone], "mm"
        )
    if section.skin:
        plates[section.skin] = skin_thickness(thickness[section.skin])
    return plates


def with_cover(section: Section, cover: Cover | None) -> Section:
    """With the cover plates that its sites have, as a formula's inputs."""
    if cover is None or not np.any(cover.thickness):
        return section
    thickness = given("tp", Message("cover plate's thickness that counts"), cover.thickness, "mm")
    width = given("bp", Message("cover plate's width"), cover.width, "mm")
    return replace(section, cover=Cover(thickness, width))


def skin_thickness(thickness: Value) -> Value:
    return given("ts", Message("skin's thickness, as corroded"), thickness, "mm")


def grade_strength(fy: float) -> Value:
    return given("fy", Message("yield stress of the steel grade"), fy, "MPa")


def young() -> Value:
    return given("E", Message("Young's modulus"), YOUNG, "MPa")


def height_of(section: Section) -> Value:
    return given("h", Message("height between mid-surfaces"), section.height, "mm")


def width_of(section: Section) -> Value:
    return given("b", Message("flange's width"), section.width, "mm")


def sizes_of(section: Section) -> Sizes:
    """In a working, each size is the section's height or width, or half of that, wherever it can be."""
    if not is_shown():
        return PLAIN
    return Sizes(
        deep=partial(_in_terms_of, height_of(section)), wide=partial(_in_terms_of, width_of(section))
    )


def _in_terms_of(whole: Value, size: float) -> Value:
    for part in (whole, whole / 2):
        if size and math.isclose(abs(size), float(part)):
            return part if size > 0 else -part
    if not size:
        return size
    named = given("z", Message("a plate's place or size in the section"), abs(size), "mm")
    return named if size > 0 else -named


def solid_properties(section: Section, plates: Thicknesses, suffix: str = "") -> "Properties":
    """Of the true section. `suffix` tells its symbols from those of another in the same working."""
    return Properties.of(section, section.solid(plates, sizes_of(section)), suffix)


def thin_properties(section: Section, plates: Thicknesses) -> "Properties":
    """Of a beam's own plates, with their steel on the mid-surfaces as the shell model has it."""
    return Properties.of(section, section.thin(plates, sizes_of(section)))


def properties_with_skin(section: Section, plates: Thicknesses) -> "Properties":
    """The same with the beam's share of the skin, if it stands on that."""
    return Properties.of(section, with_skin(section, plates, sizes_of(section)), "s" if section.skin else "")


def _with_named_length(piece: Piece, section: Section, suffix: str) -> Piece:
    """Unless that is the section's own height or width, which has a symbol already."""
    if not is_shown() or float(piece.length) == (section.height if piece.is_web else section.width):
        return piece
    if piece.is_web:
        return replace(piece, length=step(f"hw{suffix}", Message("web's height"), piece.length, "mm"))
    if section.skin and float(piece.centre_deep) == 0:
        return replace(
            piece, length=step("bs", Message("skin's width that works with it"), piece.length, "mm")
        )
    return replace(piece, length=step(f"bf{suffix}", Message("flange's overall width"), piece.length, "mm"))


@dataclass(frozen=True)
class Properties(Shape):
    """A shape, each of whose properties is a step of the working."""

    suffix: str
    symmetric_deep: bool  # about 0, which spares the working a centroid
    symmetric_wide: bool

    @classmethod
    def of(cls, section: Section, shape: Shape, suffix: str = "") -> Self:
        own = len(shape.pieces) - len(section.flanges) * bool(section.cover)
        named = (_with_named_length(piece, section, suffix) for piece in shape.pieces[:own])
        return cls((*named, *shape.pieces[own:]), suffix, *section.symmetries)

    @cached_property
    def area(self) -> Value:
        return step(f"A{self.suffix}", Message("area"), super().area, "mm²")

    @cached_property
    def centroid(self) -> Value:
        if self.symmetric_deep:
            return 0.0
        return step(f"yc{self.suffix}", Message("centroid, along the web"), super().centroid, "mm")

    @cached_property
    def centroid_wide(self) -> Value:
        if self.symmetric_wide:
            return 0.0
        return step(f"xc{self.suffix}", Message("centroid, across the web"), super().centroid_wide, "mm")

    @cached_property
    def inertia_x(self) -> Value:
        return step(f"Ix{self.suffix}", Message("second moment of area"), super().inertia_x, "mm⁴")

    @cached_property
    def inertia_y(self) -> Value:
        return step(f"Iy{self.suffix}", Message("second moment of area"), super().inertia_y, "mm⁴")

    @cached_property
    def product(self) -> Value:
        return step(f"Ixy{self.suffix}", Message("product of inertia"), super().product, "mm⁴")

    @cached_property
    def reach_deep(self) -> Value:
        return step(f"ymax{self.suffix}", Message("distance to the farthest fibre"), super().reach_deep, "mm")

    @cached_property
    def reach_wide(self) -> Value:
        return step(f"xmax{self.suffix}", Message("distance to the farthest fibre"), super().reach_wide, "mm")

    @cached_property
    def modulus_x(self) -> Value:
        return step(f"Wx{self.suffix}", Message("section modulus"), super().modulus_x, "mm³")

    @cached_property
    def modulus_y(self) -> Value:
        return step(f"Wy{self.suffix}", Message("section modulus"), super().modulus_y, "mm³")

    @cached_property
    def web_area(self) -> Value:
        return step(f"Aw{self.suffix}", Message("area of the webs"), super().web_area, "mm²")

    @cached_property
    def first_moment(self) -> Value:
        meaning = Message("first moment of the steel behind the neutral axis")
        return step(f"S{self.suffix}", meaning, super().first_moment, "mm³")

    @cached_property
    def shear_area(self) -> Value:
        return step(f"Av{self.suffix}", Message("shear area"), super().shear_area, "mm²")

    def gradients(self, axial: Value, deep: Value, wide: Value) -> tuple[Value, Value]:
        along_deep, along_wide = super().gradients(axial, deep, wide)
        return (
            step("ky", Message("rise of the stress along the web"), along_deep, "MPa/mm"),
            step("kx", Message("rise of the stress across the web"), along_wide, "MPa/mm"),
        )
