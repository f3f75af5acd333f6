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
FILLET = {"Q235": 115.0, "Q345": 160.0}  # from memory, and the least sure of these figures
# Assumed: SL 74 allows a bolt the share of GB 50017's design strength that it allows a fillet in Q235.
_OF_DESIGN_STRENGTH = 115 / 160
PIN_SAFETY = 2.0  # assumed, on a pin's yield stress
_SL74 = "SL 74"


def allowable_stress(limits: Limits, steel: Steel, thickest: float, *, shear: bool = False) -> Allowable:
    """[σ] or [τ]."""
    symbol, key = ("fv0", "allowable_shear_MPa") if shear else ("f0", "allowable_stress_MPa")
    return _adjusted(limits, symbol, key, *_listed_stress(steel, thickest, shear))


def _adjusted(limits: Limits, symbol: str, key: str, listed: float, source: str) -> Allowable:
    """The gate file's basic value or else the `listed` one, times the factors for the gate's duty and its age."""
    stated = getattr(limits, key)
    is_listed = not stated and source != "assumed"
    basic = given(
        symbol, Message("basic allowable stress"), stated or listed, "MPa", _SL74 if is_listed else None
    )
    duty = given("k", Message("duty factor"), limits.allowable_factor, clause=_SL74)
    age = given("ka", Message("factor for age"), limits.age_factor, clause="SL 226")
    allowable = step("f", Message("allowable stress"), duty * age * basic, "MPa", _SL74)
    return Allowable(allowable, limits.source_of(key, source))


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
    ratio = given(
        "nδ", Message("least span over deflection"), check.limits.span_over_deflection, clause=_SL74
    )
    limit = step("δa", Message("allowable deflection"), span / ratio, "mm", _SL74)
    return Allowable(limit, check.limits.source_of("span_over_deflection", "second_hand"))


def slenderness(check: Check) -> Allowable:
    key = "arm_slenderness" if check.members.kind == "arm" else "bracing_slenderness"
    limit = given("λa", Message("allowable slenderness"), getattr(check.limits, key), clause=_SL74)
    return Allowable(limit, check.limits.source_of(key, "from_memory"))


def weld_stress(check: Check) -> Allowable:
    return _adjusted(
        check.limits, "fw0", "allowable_weld_MPa", FILLET[check.members.members[0].steel.like], "from_memory"
    )


def bolt_stress(check: Check) -> Allowable:
    """In tension. A friction bolt may carry 0.8 of its preload."""
    bolts = getattr(check.joints, check.mode.name)
    design = 0.8 * bolts.steel.preload if bolts.slip_factor else bolts.steel.tension
    return _adjusted(
        check.limits, "fb0", "allowable_bolt_MPa", round(_OF_DESIGN_STRENGTH * design), "assumed"
    )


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
