"""A corroded section, as the properties that AISC's tables give of a new one. A rolled shape's fillets are left out."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....geometry.message import Message
from ....geometry.sections import Section
from ....geometry.shapes import Shape, Value
from ..open_columns import torsion_of
from ..properties import Properties, Thicknesses, height_of, plates_of, sizes_of, width_of
from ..working import step


class Plate(NamedTuple):
    """A width that can buckle locally, as Table B4.1 measures it. A section has a `number` of them."""

    width: Value
    thickness: Value
    number: int
    slenderness: Value


class Layer(NamedTuple):
    """One of the rectangles that a section is a stack of."""

    width: Value
    thickness: Value


@dataclass(frozen=True, kw_only=True)
class Profile:
    """x is the axis along the flanges. A modulus is that of the farthest fibre."""

    kind: str  # as `Section.kind`
    fy: Value
    shape: Shape
    depth: Value  # overall
    lever: Value  # between the flanges' middles
    area: Value
    inertia_x: Value
    inertia_y: Value
    modulus_x: Value
    modulus_y: Value
    plastic_x: Value
    plastic_y: Value
    torsion: Value
    warping: Value
    shear_centre: tuple[Value, Value]  # along the web and across it, in the section's own axes
    flange: Plate
    web: Plate


class Tabulated(Properties):
    """With AISC's symbols for the moduli."""

    def moduli(self) -> tuple[Value, Value]:
        meaning = Message("section modulus")
        return (
            step("Sx", meaning, self.inertia_x / self.reach_deep, "mm³"),
            step("Sy", meaning, self.inertia_y / self.reach_wide, "mm³"),
        )


def profile_of(section: Section, thickness: Thicknesses, fy: Value) -> Profile:
    """Of a section about its own middle. A cover plate counts in its area and its moduli alone."""
    plates = plates_of(section, thickness)
    shape = Tabulated.of(section, section.solid(plates, sizes_of(section)))
    tf = plates[section.flanges[0].zone]
    tw = plates[section.webs[0].zone]
    depth = step("d", Message("overall depth"), height_of(section) + tf * (len(section.flanges) / 2), "mm")
    torsion, warping, shear_centre = _torsion(section, plates, shape)
    modulus_x, modulus_y = shape.moduli()
    plastic_x, plastic_y = _plastic_moduli(section, shape, tf, tw)
    return Profile(
        kind=section.kind,
        fy=fy,
        shape=shape,
        depth=depth,
        lever=height_of(section),
        area=shape.area,
        inertia_x=shape.inertia_x,
        inertia_y=shape.inertia_y,
        modulus_x=modulus_x,
        modulus_y=modulus_y,
        plastic_x=step("Zx", Message("plastic modulus"), plastic_x, "mm³"),
        plastic_y=step("Zy", Message("plastic modulus"), plastic_y, "mm³"),
        torsion=torsion,
        warping=warping,
        shear_centre=shear_centre,
        flange=_flange(section, tf, tw),
        web=web_plate(shape.pieces[0].length if len(section.flanges) == 2 else depth, tw, len(section.webs)),
    )


def flange_plate(width: Value, thickness: Value, count: int) -> Plate:
    return Plate(width, thickness, count, step("λf", Message("flange's slenderness"), width / thickness))


def web_plate(width: Value, thickness: Value, count: int) -> Plate:
    return Plate(width, thickness, count, step("λw", Message("web's slenderness"), width / thickness))


def _flange(section: Section, tf: Value, tw: Value) -> Plate:
    flanges = len(section.flanges)
    if section.closed:
        return flange_plate(_web_spacing(section) - tw, tf, flanges)
    if section.one_sided:
        return flange_plate(width_of(section) + tw / 2, tf, flanges)
    return flange_plate(width_of(section) / 2, tf, 2 * flanges)


def _web_spacing(section: Section) -> Value:
    return 2 * sizes_of(section).wide(section.webs[-1].at)


def _torsion(section: Section, plates: Thicknesses, shape: Shape) -> tuple[Value, Value, tuple[Value, Value]]:
    if section.kind not in ("H", "box"):
        return torsion_of(section, plates)
    tf = plates[section.flanges[0].zone]
    tw = plates[section.webs[0].zone]
    lever = height_of(section)
    meaning = Message("torsion constant")
    if section.closed:
        spacing = _web_spacing(section)
        return (
            step("J", meaning, 2 * (spacing * lever) ** 2 / (lever / tw + spacing / tf), "mm⁴"),
            0.0,
            (0.0, 0.0),
        )
    constant = step("J", meaning, (2 * width_of(section) * tf**3 + lever * tw**3) / 3, "mm⁴")
    return (
        constant,
        step("Cw", Message("warping constant"), shape.inertia_y * lever**2 / 4, "mm⁶"),
        (0.0, 0.0),
    )


def _plastic_moduli(section: Section, shape: Shape, tf: Value, tw: Value) -> tuple[Value, Value]:
    """About an axis without symmetry, a cover plate is left out."""
    about_x = [(piece.area, piece.centre_deep, piece.size_deep) for piece in shape.pieces]
    about_y = [(piece.area, piece.centre_wide, piece.size_wide) for piece in shape.pieces]
    web = shape.pieces[0].length
    flange = shape.pieces[len(section.webs)].length
    flanges = len(section.flanges) * tf
    is_symmetric_x, is_symmetric_y = section.symmetries
    return (
        _symmetric_modulus(about_x)
        if is_symmetric_x
        else stacked_modulus([Layer(flange, tf), Layer(len(section.webs) * tw, web)])[0],
        _symmetric_modulus(about_y)
        if is_symmetric_y
        else stacked_modulus([Layer(web + flanges, tw), Layer(flanges, flange - tw)])[0],
    )


def _symmetric_modulus(pieces: Sequence[tuple[Value, Value, Value]]) -> Value:
    """From each piece's area, centre and size. One lies either on the axis or wholly beside it."""
    return sum(
        area * size / 4 if isinstance(centre, float) and centre == 0 else area * np.abs(centre)
        for area, centre, size in pieces
    )


def stacked_modulus(layers: Sequence[Layer]) -> tuple[Value, Value]:
    """The plastic modulus, and the distance from the first layer's outer face to the axis that halves the area."""
    half = sum(layer.width * layer.thickness for layer in layers) / 2
    half = step("Ah", Message("half the area"), half, "mm²")
    axis: Value = 0.0
    before: Value = 0.0
    for width, thickness in layers:
        axis = axis + np.minimum(np.maximum((half - before) / width, 0.0), thickness)
        before = before + width * thickness
    axis = step("yp", Message("plastic neutral axis, from the outer face"), axis, "mm")

    modulus: Value = 0.0
    low = -axis
    for width, thickness in layers:
        high = step("ye", Message("far edge of a plate, from that axis"), low + thickness, "mm")
        modulus = modulus + width * (high * np.abs(high) - low * np.abs(low)) / 2
        low = high
    return modulus, axis
