"""The plates that an arm bears on, behind the girder's rear flange."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...geometry.message import Message
from ...geometry.shapes import Value
from ...geometry.steel import Steel
from ...geometry.structure import Structure
from .properties import Thicknesses, young
from .working import given, step

_RUSTED_THROUGH = 0.01  # mm


class BearingStrengths(NamedTuple):
    """The forces at which one of the girder's `webs` yields or cripples, and the plates that back the arm yield."""

    yielding: Value
    crippling: Value
    webs: Value
    backing: Value


def bearing_resistance(structure: Structure, number: int, thickness: Thicknesses) -> Value:
    parts = bearing_strengths(structure, number, thickness, young(), Steel.fy, "GB 50017")
    resistance = parts.webs * np.minimum(parts.yielding, parts.crippling) + parts.backing
    return step("R", Message("resistance in bearing"), resistance, "N")


def bearing_strengths(
    structure: Structure,
    number: int,
    thickness: Thicknesses,
    young: Value,
    fy_of: Callable[[Steel, float], float],
    yielding_clause: str,
) -> BearingStrengths:
    """For yielding the load spreads 1:2.5 through the flange. A backing plate takes load only so far."""
    thickness = {zone: np.maximum(left, _RUSTED_THROUGH) for zone, left in thickness.items()}
    level = structure.layout.levels[number]
    girders = structure.of("girder")
    girder = girders[min(number, len(girders) - 1)]
    web = given("tw", Message("web's thickness, as corroded"), thickness[level.girder.webs[0].zone], "mm")
    flange = given(
        "tf", Message("flange's thickness, as corroded"), thickness[level.girder.flanges[-1].zone], "mm"
    )
    height = given("h", Message("height between mid-surfaces"), level.girder.height, "mm")
    fy = given("fy", Message("yield stress of the steel grade"), fy_of(girder.steel, girder.thickest), "MPa")
    length = level.arm.height + thickness[level.arm.flanges[0].zone]
    length = given("lb", Message("length on which the arm bears"), length, "mm")

    yielding = step(
        "Ry", Message("force at which one web yields"), (length + 5 * flange) * web * fy, "N", yielding_clause
    )
    crippling = (
        0.8 * web**2 * (1 + 3 * length / height * (web / flange) ** 1.5) * np.sqrt(young * fy * flange / web)
    )
    crippling = step("Rc", Message("force at which one web cripples"), crippling, "N", "AISC 360")
    webs = given("nw", Message("number of webs"), len(level.girder.webs))

    arm_width = given("ba", Message("arm's width"), level.arm.width, "mm")
    widest = given(
        "bm",
        Message("greater width of the arm and the flange"),
        max(level.arm.width, level.girder.width),
        "mm",
    )
    plates = given(
        "nd", Message("number of backing plates"), 3 if level.arm.closed or level.girder.closed else 1
    )
    plate = given("td", Message("backing plate's thickness, as corroded"), thickness["diaphragm"], "mm")
    plate_fy = fy_of(structure.layout.gate.steel_in("diaphragms"), structure.zones["diaphragm"].design)
    plate_fy = given("fd", Message("backing plate's yield stress"), plate_fy, "MPa")
    backing = plates * np.minimum(arm_width + 5 * flange, widest) * plate * plate_fy
    backing = step("Rd", Message("force at which the backing plates yield"), backing, "N")
    return BearingStrengths(yielding, crippling, webs, backing)
