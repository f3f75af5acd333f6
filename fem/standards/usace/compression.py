"""The strength of a column: AISC 360, chapter E."""

import math
from typing import NamedTuple

import numpy as np

from ....geometry.message import Message
from ....geometry.shapes import Value
from ..open_columns import critical_stress
from ..working import given, smallest, step
from .profile import Plate, Profile
from .steel import aisc, root_of, shear_modulus, young

# c1 and c2 of Table E7.1, for a plate that is held along both edges and along one.
HELD = (0.18, 1.31)
OUTSTAND = (0.22, 1.49)
STITCHED_PARTS = 3  # assumed: welded stitches part a double angle into so many lengths


class Lengths(NamedTuple):
    """Effective ones. That about the weak axis is also the length in which a member twists."""

    x: Value
    y: Value


class Slender(NamedTuple):
    """A plate, the slenderness λr from which it buckles before it yields, and its row of Table E7.1."""

    plate: Plate
    limit: Value
    row: tuple[float, float]


def compressive_strength(profile: Profile, lengths: Lengths | None) -> Value:
    """Pn. Without `lengths`, that of one section."""
    stress = profile.fy if lengths is None else buckling_stress(profile.fy, _elastic_stress(profile, lengths))
    return strength_at(stress, profile.fy, profile.area, *_slender_plates(profile))


def strength_at(stress: Value, fy: Value, area: Value, flange: Slender, web: Slender) -> Value:
    """The critical stress on the area that local buckling leaves."""
    for symbol, slender in (("bef", flange), ("bew", web)):
        plate = slender.plate
        left = step(
            symbol,
            Message("plate's effective width"),
            _effective_width(slender, stress, fy),
            "mm",
            aisc("E7"),
        )
        area = area - plate.number * (plate.width - left) * plate.thickness
    area = step("Ae", Message("effective area"), area, "mm²", aisc("E7"))
    return step("Pn", Message("nominal strength in compression"), stress * area, "N", aisc("E7"))


def buckling_stress(fy: Value, elastic: Value) -> Value:
    stress = np.where(fy / elastic <= 2.25, 0.658 ** (fy / elastic) * fy, 0.877 * elastic)
    return step("Fcr", Message("critical stress"), stress, "MPa", aisc("E3"))


def euler_stress(axis: str, inertia: Value, area: Value, length: Value) -> Value:
    stress = math.pi**2 * young() * inertia / (area * length**2)
    return step(f"Fe{axis}", Message("critical stress in bending alone"), stress, "MPa", aisc("E3"))


def flange_coefficient(web_slenderness: Value) -> Value:
    """kc, for how well a welded web holds its flange."""
    held = np.minimum(np.maximum(4 / np.sqrt(web_slenderness), 0.35), 0.76)
    return step("kc", Message("web's hold on the flange"), held, clause=aisc("B4"))


def welded_plates(flange: Plate, web: Plate, fy: Value) -> tuple[Slender, Slender]:
    """Those of an I. A rolled one's flange would have a limit that is no lower."""
    root = root_of(fy)
    return (
        Slender(flange, 0.64 * np.sqrt(flange_coefficient(web.slenderness)) * root, OUTSTAND),
        Slender(web, 1.49 * root, HELD),
    )


def _slender_plates(profile: Profile) -> tuple[Slender, Slender]:
    if profile.kind == "H":
        return welded_plates(profile.flange, profile.web, profile.fy)
    (of_flange, flange_row), (of_web, web_row) = {
        "box": ((1.49, HELD), (1.49, HELD)),
        "channel": ((0.56, OUTSTAND), (1.49, HELD)),
        "tee": ((0.56, OUTSTAND), (0.75, OUTSTAND)),
        "angle": ((0.45, OUTSTAND), (0.45, OUTSTAND)),
        "double_angle": ((0.45, OUTSTAND), (0.45, OUTSTAND)),
    }[profile.kind]
    root = root_of(profile.fy)
    return Slender(profile.flange, of_flange * root, flange_row), Slender(profile.web, of_web * root, web_row)


def _effective_width(slender: Slender, stress: Value, fy: Value) -> Value:
    plate = slender.plate
    c1, c2 = slender.row
    limit = step("λr", Message("slenderness from which the plate buckles"), slender.limit, clause=aisc("B4"))
    share = c2 * limit / plate.slenderness * np.sqrt(fy / stress)
    share = step("q", Message("root of its buckling stress over the critical stress"), share)
    reduced = plate.width * np.minimum((1 - c1 * share) * share, 1.0)
    return np.where(plate.slenderness <= limit * np.sqrt(fy / stress), plate.width, reduced)


def _elastic_stress(profile: Profile, lengths: Lengths) -> Value:
    """Fe: the lowest at which the perfect member bends or twists."""
    if profile.kind == "angle":
        torsion = (profile.torsion, profile.warping, profile.shear_centre)
        return critical_stress(profile.shape, torsion, lengths.x, young(), shear_modulus())
    length_y = _with_stitches(profile, lengths.y) if profile.kind == "double_angle" else lengths.y
    about_x = euler_stress("x", profile.inertia_x, profile.area, lengths.x)
    about_y = euler_stress("y", profile.inertia_y, profile.area, length_y)
    if profile.kind == "box":
        lowest = smallest(about_x, about_y)
    elif profile.kind == "H":
        polar = profile.inertia_x + profile.inertia_y
        lowest = smallest(about_x, about_y, _twisting_stress(profile, polar, lengths.y))
    elif profile.kind == "channel":
        offset = profile.shear_centre[1] - profile.shape.centroid_wide
        lowest = smallest(about_y, _with_twisting(profile, about_x, offset, lengths.y))
    else:
        offset = profile.shear_centre[0] - profile.shape.centroid
        lowest = smallest(about_x, _with_twisting(profile, about_y, offset, lengths.y))
    return step("Fe", Message("elastic buckling stress"), lowest, "MPa")


def _twisting_stress(profile: Profile, polar_inertia: Value, length: Value) -> Value:
    stiffness = math.pi**2 * young() * profile.warping / length**2 + shear_modulus() * profile.torsion
    return step(
        "Fez", Message("critical stress in twisting alone"), stiffness / polar_inertia, "MPa", aisc("E4")
    )


def _with_twisting(profile: Profile, in_bending: Value, offset: Value, length: Value) -> Value:
    """About the axis of symmetry, along which the shear centre is `offset` from the centroid."""
    offset = step("e0", Message("shear centre, from the centroid"), offset, "mm")
    polar = profile.inertia_x + profile.inertia_y + profile.area * offset**2
    polar = step("Io", Message("polar moment about the shear centre"), polar, "mm⁴")
    constant = step("H", Message("coupling of bending with twisting"), 1 - profile.area * offset**2 / polar)
    in_twisting = _twisting_stress(profile, polar, length)
    both = in_bending + in_twisting
    stress = both / (2 * constant) * (1 - np.sqrt(1 - 4 * in_bending * in_twisting * constant / both**2))
    return step("Feft", Message("critical stress in bending with twisting"), stress, "MPa", aisc("E4"))


def _with_stitches(profile: Profile, length: Value) -> Value:
    """The length of a solid member that is as slender as two stitched angles.

    An angle's least radius of gyration is taken as 0.19 of its shorter leg, which no rolled one is under.
    """
    leg = np.minimum(profile.flange.width, profile.web.width)
    parts = given("ns", Message("assumed number of lengths between stitches"), STITCHED_PARTS)
    between = step("λa", Message("one angle's slenderness between stitches"), length / parts / (0.19 * leg))
    longer = np.hypot(length, 0.5 * between * np.sqrt(profile.inertia_y / profile.area))
    return step("Lm", Message("effective length"), np.where(between <= 40, length, longer), "mm", aisc("E6"))
