"""Welds, bolts and the web under an arm: AISC 360, chapter J."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from ....geometry.message import Message
from ....geometry.shapes import Value
from ....geometry.structure import Structure
from ..bearing import bearing_strengths
from ..bolts import BoltForces
from ..check import Allowable, Check, Stressed
from ..properties import Thicknesses, plates_of
from ..welds import WeldStress
from ..working import given, largest, smallest, step, worst_of
from .options import KSI, UsaceOptions
from .steel import MEMBER, RUPTURE, SLIP, WEB_YIELDING, aisc, fy_of, reduced, yield_of, young

# In ksi, by the metric class that each ASTM grade goes with: Fnt, Fnv with threads in the shear plane, and Fu.
_BOLTS = {4.6: (45, 27, 60), 8.8: (90, 54, 120), 10.9: (113, 68, 150)}
_STRESS_AREA = 0.75  # of a bolt's nominal area
_TENSILE = 1.3  # times the yield stress: 65 over 50 ksi, as of A572-50 and A992


def fillet_strength(options: UsaceOptions) -> Allowable:
    """Along the weld."""
    electrode = given("FEXX", Message("weld metal's tensile strength"), options.electrode, "MPa")
    stress = reduced(0.6 * electrode, options.performance_factor, RUPTURE)
    source = "gate_file" if options.electrode_MPa else "assumed"
    return Allowable(
        step("φFw", Message("design stress of a fillet, along it"), stress, "MPa", aisc("J2")), source
    )


def weld_stress(
    stresses: Callable[[Check, Stressed], Sequence[WeldStress]],
    options: UsaceOptions,
    check: Check,
    stressed: Stressed,
) -> Value:
    """At the worst place, as the stress along a fillet that would use as much of its strength, or of its plate's."""

    def in_the_plate(flow: Value) -> Value:
        brace = check.members.bars[0]
        plate = smallest(*plates_of(brace.section, stressed.thickness).values())
        plate = step("tb", Message("thinnest plate beside the weld"), plate, "mm")
        tensile = step("Fu", Message("its tensile strength, assumed"), _TENSILE * yield_of(brace), "MPa")
        electrode = given("FEXX", Message("weld metal's tensile strength"), options.electrode, "MPa")
        meaning = Message("shear in that plate, as a stress in the weld")
        return step("fb", meaning, flow / plate * electrode / tensile, "MPa", aisc("J4"))

    def as_if_along(stress: WeldStress) -> Value:
        if isinstance(stress.across, float):
            return stress.along
        whole = step("fw", Message("stress in the weld"), np.hypot(stress.across, stress.along), "MPa")
        angle = step("θ", Message("its angle to the weld"), np.arctan2(stress.across, stress.along))
        meaning = Message("the same as a stress along the weld")
        in_weld = step("fe", meaning, whole / (1 + 0.5 * np.sin(angle) ** 1.5), "MPa", aisc("J2"))
        if stress.lap_throat is None:
            return in_weld
        weld = getattr(check.joints, check.mode.name)
        if (legs_long := weld.weld_length_mm / 2 / weld.leg_mm) > 100:
            share = 1.2 - 0.002 * legs_long if legs_long <= 300 else 180 / legs_long
            in_weld = in_weld / given(
                "βw", Message("share of a long weld that counts"), share, clause=aisc("J2")
            )
        higher = largest(in_weld, in_the_plate(whole * stress.lap_throat))
        return step("f", Message("the highest of these"), higher, "MPa")

    return worst_of(map(as_if_along, stresses(check, stressed)))


def bolt_ratio(
    forces: Callable[[Check, Stressed], Sequence[BoltForces]],
    options: UsaceOptions,
    check: Check,
    stressed: Stressed,
) -> Value:
    """Of the worst bolt. One that has a slip factor may neither slip nor break."""
    bolts = getattr(check.joints, check.mode.name)
    in_tension, in_shear, ultimate = (KSI * stress for stress in _BOLTS[bolts.metric_class])
    diameter = given("db", Message("bolt's diameter"), bolts.bolt_diameter_mm, "mm")
    area = step("Ab", Message("bolt's nominal area"), math.pi * diameter**2 / 4, "mm²")
    alpha = options.performance_factor
    in_tension = given("Fnt", Message("bolt's nominal stress in tension"), in_tension, "MPa", aisc("J3"))
    in_shear = given("Fnv", Message("bolt's nominal stress in shear"), in_shear, "MPa", aisc("J3"))

    def ratio(bolt: BoltForces) -> Value:
        meaning = Message("share of its strength in tension that is used")
        by_tension = step("rt", meaning, bolt.tension / reduced(in_tension * area, alpha, RUPTURE))
        meaning = Message("share of its strength in shear that is used")
        by_shear = step("rv", meaning, bolt.shear / reduced(in_shear * area, alpha, RUPTURE))
        shares = [by_tension, by_shear, (by_tension + by_shear) / 1.3]
        if bolts.slip_factor:
            strength = given("Fu", Message("bolt's tensile strength"), ultimate, "MPa")
            pretension = step("Tb", Message("bolt's pretension"), 0.7 * strength * _STRESS_AREA * area, "N")
            clamping = bolt.tension + bolt.shear / given("μ", Message("slip factor"), bolts.slip_factor)
            meaning = Message("share of its resistance to slip that is used")
            shares.append(
                step("rs", meaning, clamping / reduced(1.13 * pretension, alpha, SLIP), clause=aisc("J3"))
            )
        return step("i", Message("the highest of these"), largest(*shares), clause=aisc("J3"))

    return worst_of(map(ratio, forces(check, stressed)))


def bearing_strength(
    options: UsaceOptions, structure: Structure, level: int, thickness: Thicknesses
) -> Value:
    """The webs yield or cripple, and the plates that back the arm yield."""
    alpha = options.performance_factor
    parts = bearing_strengths(structure, level, thickness, young(), fy_of, aisc("J10"))
    web = smallest(reduced(parts.yielding, alpha, WEB_YIELDING), reduced(parts.crippling, alpha, RUPTURE))
    strength = parts.webs * web + reduced(parts.backing, alpha, MEMBER)
    return step("φRn", Message("design strength in bearing"), strength, "N")
