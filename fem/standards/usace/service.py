"""The limits of EM 1110-2-2107 on deflections and on the skin's thickness. They are for loads without factors."""

from itertools import pairwise

import numpy as np

from ....geometry.members import Course
from ....geometry.message import Message
from ....geometry.shapes import Value
from ....geometry.steel import POISSON
from ....geometry.steel import YOUNG as YOUNG_OF_MODEL
from ...water import pressure
from ..check import Allowable, Check, Stressed
from ..properties import skin_thickness
from ..standard import Rated
from ..working import given, largest, step
from .options import UsaceOptions
from .steel import EM, YOUNG, young


def girder_deflection(options: UsaceOptions, check: Check, stressed: Stressed) -> Value:
    """At mid-span; or the sag of an overhang, scaled so that the same limit holds for it. Both are for AISC's E."""
    at_mid_span, of_overhang = stressed.forces * YOUNG_OF_MODEL / YOUNG
    middle = given("δm", Message("deflection at mid-span"), np.abs(at_mid_span).max(axis=0), "mm")
    # The model gives an overhang's sag as if that were half the span long.
    slope = 2 * of_overhang.max(axis=0) / check.members.beams[0].lengths[0]
    slope = given("θe", Message("overhang's sag over its length"), slope)
    least = given(
        "ne", Message("least overhang over deflection"), options.overhang_over_deflection, clause=EM
    )
    return step(
        "δ", Message("deflection"), largest(middle, slope * least * deflection_limit(check).value), "mm"
    )


def deflection_limit(check: Check) -> Allowable:
    span = given("L", Message("span"), check.members.beams[0].lengths[0], "mm")
    ratio = given("nδ", Message("least span over deflection"), check.limits.span_over_deflection, clause=EM)
    limit = step("δa", Message("allowable deflection"), span / ratio, "mm", EM)
    return Allowable(limit, check.limits.source_of("span_over_deflection", "second_hand"))


def skin_deflection(options: UsaceOptions, check: Check, stressed: Stressed) -> Rated:
    """Of the worst panel of a course, as a strip that is clamped at both ends, under the pressure at its lower edge."""
    (course,) = check.members.members
    assert isinstance(course, Course)
    layout = check.structure.layout
    panels = [
        (
            float(pressure(np.array(layout.radius * np.sin(low) - layout.sill_y), *stressed.levels)),
            min(layout.radius * (high - low), float(layout.panel_widths.max())),
        )
        for low, high in pairwise(layout.bay_angles)
        if low < course.angles[1] and high > course.angles[0]
    ]
    load, side = max(panels, key=lambda panel: panel[0] * panel[1] ** 4)
    thickness = skin_thickness(stressed.thickness[course.zones[0].name])
    load = given("pw", Message("water pressure at the panel's lower edge"), load, "MPa")
    side = given("bp", Message("panel's shorter side"), side, "mm")
    poisson = given("ν", Message("Poisson's ratio"), POISSON)
    sag = step(
        "δ", Message("deflection"), (1 - poisson**2) * load * side**4 / (32 * young() * thickness**3), "mm"
    )
    share = given("kδ", Message("allowable deflection, in thicknesses"), options.skin_deflection, clause=EM)
    limit = step("δa", Message("allowable deflection"), share * thickness, "mm", EM)
    return Rated(sag, limit, options.status_of("skin_deflection"))


def skin_as_built(options: UsaceOptions, check: Check, stressed: Stressed) -> Rated:
    """The least thickness is a rule for new gates, so it is held against the skin as built."""
    least = given("tmin", Message("least thickness of the skin"), options.least_skin_mm, "mm", EM)
    built = given("t0", Message("skin's thickness as built"), check.members.members[0].thickest, "mm")
    return Rated(least, built, options.status_of("least_skin_mm"))
