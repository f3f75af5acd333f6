"""The demand on a joint's worst bolt. Prying and bearing in the holes are not checked."""

import math
from collections.abc import Callable, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from ...geometry.message import Message
from ...geometry.shapes import Value
from ..forces import BarForces
from .check import Check, Stressed
from .joint_tables import Bolts, EndPlateBolts
from .welds import sizes_of
from .working import given, step, worst_of

_GB = "GB 50017"
_THREAD = 0.78  # of a bolt's nominal area


class Group(NamedTuple):
    """Of the bolts that are left, in mm. A moment over a modulus is the force in the farthest bolt."""

    strong: float
    weak: float
    polar: float
    shift_deep: float  # of their centre from the arm's axis, along the web
    shift_wide: float  # likewise, along the flanges


class BoltForces(NamedTuple):
    tension: Value
    shear: Value


def arm_bolt_forces(check: Check, stressed: Stressed) -> list[BoltForces]:
    """Between the arm's end plate and the girder. The group turns about its own centre."""
    bolts = check.joints.arm_bolts
    assert bolts
    forces = BarForces(*stressed.forces[:, -1])
    size = sizes_of(forces._replace(axial=np.minimum(forces.axial, 0.0)))
    pull = given("Nt", Message("axial tension"), np.maximum(forces.axial, 0.0), "N")
    as_built = given("n0", Message("bolts as built"), bolts.bolt_rows * bolts.bolts_per_row)
    left = _left(as_built, bolts)
    meaning = Message("modulus of the bolts that are left, Σ r² / r")
    group = group_of(bolts)
    strong = given("Zx", meaning, group.strong, "mm")
    weak = given("Zy", meaning, group.weak, "mm")
    polar = given("Zp", meaning, group.polar, "mm")
    moment_x, moment_y, torque = size.moment_x, size.moment_y, size.torque
    if bolts.bolts_lost:
        meaning = Message("shift of the bolts' centre, with the outer row or column lost first")
        deep = given("ey", meaning, group.shift_deep, "mm")
        wide = given("ex", meaning, group.shift_wide, "mm")
        moment_x = moment_x + pull * deep
        moment_y = moment_y + pull * wide
        torque = torque + size.shear * wide + size.sideways_shear * deep

    # Compression bears on the whole plate, so a lost bolt does not give the others more of it.
    tension = moment_x / strong + moment_y / weak + pull / left - size.axial / as_built
    tension = step("Ft", Message("tension in the worst bolt"), np.maximum(tension, 0.0), "N")
    shear = np.hypot(size.shear, size.sideways_shear) / left + torque / polar
    return [BoltForces(tension, step("Fv", Message("shear in the worst bolt"), shear, "N"))]


def brace_bolt_forces(check: Check, stressed: Stressed) -> list[BoltForces]:
    """At each end of a brace, which is taken to slip until it carries no moment."""
    bolts = check.joints.bracing_bolts
    assert bolts
    left = _left(given("n0", Message("bolts as built"), bolts.bolt_count), bolts)

    def at(end: BarForces) -> BoltForces:
        size = sizes_of(end)
        shear = np.sqrt(size.axial**2 + size.shear**2 + size.sideways_shear**2) / left
        return BoltForces(0.0, step("Fv", Message("shear in the worst bolt"), shear, "N"))

    return [at(BarForces(*forces)) for forces in stressed.forces.swapaxes(0, 1)]


def equivalent_stress(
    forces: Callable[[Check, Stressed], Sequence[BoltForces]], check: Check, stressed: Stressed
) -> Value:
    """In the worst bolt, as one stress in tension, after GB 50017."""
    bolts = getattr(check.joints, check.mode.name)
    return worst_of(_stress(bolts, *bolt) for bolt in forces(check, stressed))


@cache
def group_of(bolts: EndPlateBolts) -> Group:
    """Each figure is the worst with up to `bolts_lost` gone from the outer row or column, since nobody says which
    are."""
    places = [*product(range(bolts.bolt_rows), range(bolts.bolts_per_row))]
    by_column = sorted(places, key=lambda place: place[::-1])
    spacing = np.array([bolts.row_spacing_mm, bolts.bolt_spacing_mm])
    axis = np.mean(places, axis=0) * spacing
    moduli, shifts = [], []
    for order, lost in product((places, by_column), range(bolts.bolts_lost + 1)):
        points = np.array(order[lost:]) * spacing
        centre = points.mean(axis=0)
        deep, wide = np.abs(points - centre).T
        moduli.append([np.sum(r**2) / r.max() for r in (deep, wide, np.hypot(deep, wide))])
        shifts.append(np.abs(centre - axis))
    return Group(*np.min(moduli, axis=0).tolist(), *np.max(shifts, axis=0).tolist())


def _left(as_built: Value, bolts: Bolts) -> Value:
    return step(
        "n", Message("bolts that are left"), as_built - given("nl", Message("bolts lost"), bolts.bolts_lost)
    )


def _stress(bolts: Bolts, tension: Value, shear: Value) -> Value:
    """A bolt in bearing adds the two shares of its strength as squares, and a friction bolt adds them plainly."""
    diameter = given("d", Message("bolt's diameter"), bolts.bolt_diameter_mm, "mm")
    area = step("Ae", Message("area in the thread"), _THREAD * (math.pi * diameter**2 / 4), "mm²")
    if bolts.slip_factor:
        slip = given("μ", Message("slip factor"), bolts.slip_factor)
        force = tension + shear * 0.8 / (0.9 * slip)
    else:
        in_tension = given(
            "ftb", Message("bolt's design strength in tension"), bolts.steel.tension, "MPa", _GB
        )
        in_shear = given("fvb", Message("bolt's design strength in shear"), bolts.steel.shear, "MPa", _GB)
        force = np.hypot(tension, shear * in_tension / in_shear)
    return step("σ", Message("equivalent tension in the worst bolt"), force / area, "MPa", _GB)
