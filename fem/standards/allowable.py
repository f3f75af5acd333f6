"""The allowable values of SL 74, which could not be read whole."""

from typing import NamedTuple

import numpy as np

from ...geometry.layout import Layout
from ...geometry.message import Message
from ...geometry.steel import Steel, steel_named
from .check import Allowable, Check
from .options import Limits
from .trunnion import pin_of
from .working import given, step


class ThicknessGroup(NamedTuple):
    """[σ] and [τ] in MPa of plates up to a thickness in mm, and how they are known."""

    up_to: float
    normal: float
    shear: float
    source: str = "from_memory"


ALLOWABLE = {
    "Q235": (
        ThicknessGroup(16, 160, 95, "second_hand"),
        ThicknessGroup(40, 150, 90),
        ThicknessGroup(60, 145, 85),
    ),
    "Q345": (ThicknessGroup(40, 225, 135), ThicknessGroup(63, 220, 130)),
    "16Mn": (
        ThicknessGroup(16, 230, 135),
        ThicknessGroup(25, 220, 130),
        ThicknessGroup(36, 205, 120),
        ThicknessGroup(50, 190, 110),
    ),
}
PIN_SAFETY = 2.0  # assumed, on a pin's yield stress
_SL74 = "SL 74"


def allowable_stress(limits: Limits, steel: Steel, thickest: float, *, shear: bool = False) -> Allowable:
    """[σ] or [τ], adjusted for the kind of duty."""
    stated = limits.allowable_shear_MPa if shear else limits.allowable_stress_MPa
    basic, source = (stated, "gate_file") if stated else _listed_stress(steel, thickest, shear)
    basic = given("f0", Message("basic allowable stress"), basic, "MPa", None if stated else _SL74)
    factor = given("k", Message("adjustment factor"), limits.allowable_factor, clause=_SL74)
    return Allowable(step("f", Message("allowable stress"), factor * basic, "MPa", _SL74), source)


def _listed_stress(steel: Steel, thickest: float, shear: bool) -> tuple[float, str]:
    """A steel that the code does not list takes the values of the nearer one that it does, and a plate that is thicker
    than it lists takes those of the last group. Either is lowered in proportion where its yield stress is less."""
    grade = steel.name if steel.name in ALLOWABLE else steel.like
    groups = ALLOWABLE[grade]
    group = next((group for group in groups if thickest <= group.up_to), groups[-1])
    stress = group.shear if shear else group.normal
    if steel.name == grade and thickest <= group.up_to:
        return stress, group.source
    listed = steel_named(grade)
    as_a_grade = steel.fy() / listed.fy()
    at_this_thickness = steel.fy(thickest) / listed.fy(min(thickest, group.up_to))
    return stress * min(as_a_grade, at_this_thickness, 1.0), "assumed"


def normal_stress(check: Check) -> Allowable:
    member = check.members.members[0]
    return allowable_stress(check.limits, member.steel, member.thickest)


def shear_stress(check: Check) -> Allowable:
    beam = check.members.beams[0]
    return allowable_stress(check.limits, beam.steel, beam.web.design, shear=True)


def skin_stress(check: Check) -> Allowable:
    stress, source = normal_stress(check)
    factor = check.limits.skin_allowable_factor or _skin_factor(check.structure.layout)
    factor = given("ks", Message("1.1 α, for a panel's plastic reserve"), factor, clause=_SL74)
    return Allowable(step("fs", Message("allowable stress"), factor * stress, "MPa", _SL74), source)


def _skin_factor(layout: Layout) -> float:
    """1.1 α: the higher value only if no panel is more than three times as long as it is wide."""
    aspects = np.outer(layout.panel_widths, 1 / (layout.radius * np.diff(layout.bay_angles)))
    return 1.65 if max(aspects.max(), 1 / aspects.min()) <= 3 else 1.54


def deflection(check: Check) -> Allowable:
    span = given("L", Message("span"), check.members.beams[0].lengths[0], "mm")
    ratio = given("n", Message("least span over deflection"), check.limits.span_over_deflection, clause=_SL74)
    limit = step("δa", Message("allowable deflection"), span / ratio, "mm", _SL74)
    return Allowable(limit, check.limits.source_of("span_over_deflection", "second_hand"))


def slenderness(check: Check) -> Allowable:
    key = "arm_slenderness" if check.members.kind == "arm" else "bracing_slenderness"
    limit = given("λa", Message("allowable slenderness"), getattr(check.limits, key), clause=_SL74)
    return Allowable(limit, check.limits.source_of(key, "from_memory"))


def pin_stress(check: Check) -> Allowable:
    assert check.mode.strength
    strength = given("fp", Message("pin's strength"), check.mode.strength(check), "MPa")
    factor = given("K", Message("assumed safety factor"), PIN_SAFETY)
    return Allowable(step("f", Message("allowable stress"), strength / factor, "MPa"), "assumed")


def bush_pressure(check: Check) -> Allowable:
    pin = pin_of(check)
    return Allowable(
        given("f", Message("allowable stress"), pin.bush_allowable, "MPa"), pin.bush_allowable_source
    )
