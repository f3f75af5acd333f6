"""The demands on arms and braces, from section forces on the true, thinned section."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...geometry.members import Bar, Root
from ...geometry.message import Message
from ...geometry.sections import Section
from ...geometry.shapes import Point, Shape, Value
from ..forces import BarForces
from .check import Check, Stressed
from .gb50017 import BeamColumn
from .open_columns import OpenColumn
from .options import Stability
from .properties import Thicknesses, grade_strength, height_of, plates_of, solid_properties, with_cover
from .working import given, largest, step, worst_of


def arm_strength(check: Check, stressed: Stressed) -> Value:
    """The von Mises stress in one section."""
    return _section_stress(_arm(check, stressed), BarForces(*stressed.forces[:, 0]))


def arm_in_plane(check: Check, stressed: Stressed) -> Value:
    """The stability stress in the main frame's plane."""
    options = stressed.stability
    compression, moment_x, moment_y = _greatest_along(stressed)
    factor = given("βmx", Message("moment factor"), options.moment_factor_in_plane)
    return _arm(check, stressed).in_plane(
        compression, moment_x, _weak_axis_factor(options) * moment_y, factor
    )


def arm_out_of_plane(check: Check, stressed: Stressed) -> Value:
    """The stability stress out of the main frame's plane."""
    options = stressed.stability
    compression, moment_x, moment_y = _greatest_along(stressed)
    factor = given("βtx", Message("moment factor"), options.moment_factor_out_of_plane)
    column = _arm(check, stressed)
    return column.out_of_plane(compression, moment_x, _weak_axis_factor(options) * moment_y, factor)


def arm_slenderness(check: Check, stressed: Stressed) -> Value:
    return _slenderness(_arm(check, stressed))


def brace_stress(check: Check, stressed: Stressed) -> Value:
    """The worse of the strength and the stability stress, from the forces at a brace's two ends."""
    column = _brace(check, stressed)
    ends = [BarForces(*forces) for forces in stressed.forces.swapaxes(0, 1)]
    from_bow = moment_of_bow(check, stressed)
    if isinstance(column, OpenColumn):
        signed = (signed_forces(check.members.bars[0], end) for end in ends)
        return worst_of(
            column.stress(*bowed) for forces in signed for bowed in _either_way(*forces, from_bow)
        )
    compression, moment_x, moment_y = _greatest_along(stressed)
    greatest = (compression, moment_x, moment_y if from_bow is None else moment_y + from_bow)
    stability = largest(column.in_plane(*greatest), column.out_of_plane(*greatest))
    strength = worst_of(_section_stress(column, end) for end in ends)
    return step("σmax", Message("highest stress"), largest(stability, strength), "MPa")


def moment_of_bow(check: Check, stressed: Stressed) -> Value | None:
    """The axial force times a measured bow, or a dent's depth; None if no brace of the set has one."""
    if not check.bows:
        return None
    bows = stressed.by_site([check.bows.get(number, 0.0) for number in stressed.member])
    bow = given("e", Message("measured bow, or depth of a dent"), bows, "mm")
    force = given("Ne", Message("axial force"), np.abs(BarForces(*stressed.forces).axial).max(axis=0), "N")
    return step("Me", Message("moment from the bow"), force * bow, "N·mm")


def _either_way(
    axial: Value, deep: Value, wide: Value, added: Value | None
) -> list[tuple[Value, Value, Value]]:
    """Nobody says which way a brace is bowed, so its moment is tried both ways about both axes."""
    if added is None:
        return [(axial, deep, wide)]
    return [
        (axial, deep + added, wide),
        (axial, deep - added, wide),
        (axial, deep, wide + added),
        (axial, deep, wide - added),
    ]


def brace_slenderness(check: Check, stressed: Stressed) -> Value:
    column = _brace(check, stressed)
    return column.slenderness if isinstance(column, OpenColumn) else _slenderness(column)


def root_stress(check: Check, stressed: Stressed) -> Value:
    """At the worst corner of any group of merged arms, as one section under all their forces."""
    (root,) = check.members.members
    assert isinstance(root, Root)
    arms = check.structure.bars("arm")
    return worst_of(_merged_stress(section, axes, arms, stressed) for section, axes in root.groups)


def _merged_stress(
    section: Section, axes: dict[int, Point], arms: Sequence[Bar], stressed: Stressed
) -> Value:
    """`axes` says where each level's arm has its axis in the merged section."""
    shape = solid_properties(section, plates_of(section, stressed.thickness))
    total: Value = 0.0
    about_x: Value = 0.0
    about_y: Value = 0.0
    for level, (deep, wide) in axes.items():
        axial, moment_x, moment_y = signed_forces(
            arms[level], BarForces(*stressed.forces[:, level]), str(level + 1)
        )
        total = total + axial
        about_x = about_x + axial * _lever(f"y{level + 1}", deep) + moment_x
        about_y = about_y + axial * _lever(f"x{level + 1}", wide) + moment_y
    total = step("N", Message("axial force of the merged arms"), total, "N")
    about_x = step("Mx", Message("moment of the merged arms"), about_x, "N·mm")
    about_y = step("My", Message("moment of the merged arms"), about_y, "N·mm")
    stress = worst_of(abs(total / shape.area + bending) for bending in shape.bending(total, about_x, about_y))
    return step("σ", Message("stress at the worst corner"), stress, "MPa")


def _lever(symbol: str, distance: float) -> Value:
    return distance and given(
        symbol, Message("distance of an arm's axis from the lowest one's"), distance, "mm"
    )


def _section_stress(column: BeamColumn, forces: BarForces) -> Value:
    """The von Mises stress of an H or a box under all six forces: at a flange's corner, or at a web's edge."""
    shape = column.resisting  # for β, only what compression leaves of slender plates
    axial, moment_x, moment_y = _sizes(forces)
    at_corner = corner_stress(shape, axial, moment_x, moment_y)
    at_edge = axial / shape.area + moment_x * shape.web_height / (2 * shape.inertia_x)
    at_edge = step("σw", Message("normal stress at the web's edge"), at_edge, "MPa")

    web_shear, flange_shear = _shear_stresses(column, forces)
    in_flange = np.sqrt(at_corner**2 + 3 * flange_shear**2)
    in_flange = step("σvf", Message("von Mises stress at a flange's corner"), in_flange, "MPa")
    in_web = np.sqrt(at_edge**2 + 3 * web_shear**2)
    in_web = step("σvw", Message("von Mises stress at the web's edge"), in_web, "MPa")
    return step("σs", Message("highest stress in the section"), largest(in_flange, in_web), "MPa")


def _shear_stresses(column: BeamColumn, forces: BarForces) -> tuple[Value, Value]:
    """The mean shear stress in the web and in the flange where the torque adds to it."""
    shape = column.resisting
    shear, sideways = plate_shears(column.section, forces)
    return (
        step("τw", Message("mean shear stress in the web"), shear / shape.web_area, "MPa"),
        step("τf", Message("mean shear stress in a flange"), sideways / (shape.area - shape.web_area), "MPa"),
    )


def plate_shears(section: Section, forces: BarForces) -> tuple[Value, Value]:
    """The shear force in the webs and in the flanges, as if each carried what the worse one does.

    A box carries a torque as one flow around its walls (Bredt). An H carries it as opposite forces in its flanges.
    """
    shear = given("V", Message("shear force"), np.abs(forces.shear), "N")
    sideways = given("Vf", Message("shear force along the flanges"), np.abs(forces.sideways_shear), "N")
    torque = given("T", Message("torque"), np.abs(forces.torque), "N·mm")
    lever = height_of(section)
    if not section.closed:
        return shear, sideways + 2 * torque / lever
    spacing = given("s", Message("distance between the webs"), np.ptp([web.at for web in section.webs]), "mm")
    # That flow comes to a force of T / 2s in each of the two webs, and of T / 2h in each flange.
    return shear + torque / spacing, sideways + torque / lever


def corner_stress(shape: Shape, axial: Value, moment_x: Value, moment_y: Value) -> Value:
    """At a flange's outer corner, from the sizes of the forces."""
    stress = axial / shape.area + moment_x / shape.modulus_x + moment_y / shape.modulus_y
    return step("σc", Message("stress at a flange's corner"), stress, "MPa")


def arm_column(
    arm: Bar, options: Stability, thickness: Thicknesses, *, plates_buckle: bool = False
) -> BeamColumn:
    """An arm with its effective lengths."""
    return _beam_column(arm, options, thickness, effective_lengths(arm, options), plates_buckle)


def effective_lengths(arm: Bar, options: Stability) -> list[Value]:
    """About its strong and its weak axis."""
    lengths = []
    for axis, plane, length in zip("xy", ("in_plane", "out_of_plane"), arm.lengths, strict=True):
        factor = given(f"μ{axis}", Message("length factor"), options.length_factor(plane, arm.number + 1))
        between = given(f"l{axis}", Message("length between supports"), length, "mm")
        lengths.append(step(f"l0{axis}", Message("effective length"), factor * between, "mm"))
    return lengths


def _arm(check: Check, stressed: Stressed) -> BeamColumn:
    (bare,) = check.members.bars
    arm = replace(bare, section=with_cover(bare.section, stressed.cover))
    return arm_column(arm, stressed.stability, stressed.thickness, plates_buckle=stressed.plates_buckle)


def _brace(check: Check, stressed: Stressed) -> BeamColumn | OpenColumn:
    """The braces of a set have one section, and each is pinned at the arms' centre lines."""
    braces = check.members.bars
    lengths = stressed.by_site([braces[number].lengths[0] for number in stressed.member])
    length = given("l0", Message("effective length"), lengths, "mm")
    brace = replace(braces[0], section=with_cover(braces[0].section, stressed.cover))
    if brace.section.kind in ("H", "box"):
        return _beam_column(
            brace, stressed.stability, stressed.thickness, [length] * 2, stressed.plates_buckle
        )
    return OpenColumn(
        section=brace.section,
        thickness=plates_of(brace.section, stressed.thickness),
        fy=grade_strength(brace.steel.fy()),
        length=length,
        plates_buckle=stressed.plates_buckle,
    )


def _beam_column(
    bar: Bar, options: Stability, thickness: Thicknesses, lengths: Sequence[Value], plates_buckle: bool
) -> BeamColumn:
    curve_x, curve_y = _curves(bar, options)
    return BeamColumn(
        section=bar.section,
        thickness=plates_of(bar.section, thickness),
        fy=grade_strength(bar.steel.fy()),
        length_x=lengths[0],
        length_y=lengths[1],
        curve_x=curve_x,
        curve_y=curve_y,
        compact_web=options.compact_web_ratio,
        plates_buckle=plates_buckle,
    )


def _curves(bar: Bar, options: Stability) -> tuple[str, str]:
    """GB 50017's column curve about each axis. A box is on curve c unless its walls are over 20 thicknesses wide."""
    design = {zone.name: zone.design for zone in bar.zones}
    if bar.section.closed:
        walls = [
            flat.width / design[flat.strip.zone] for flat in bar.section.flats(design) if not flat.outstand
        ]
        return ("b", "b") if min(map(float, walls)) > 20 else ("c", "c")
    if options.flange_edges == "flame-cut":
        return "b", "b"
    thickest_flange = max(design[flange.zone] for flange in bar.section.flanges)
    return ("b", "c") if thickest_flange < 40 else ("c", "d")


def _slenderness(column: BeamColumn) -> Value:
    return step("λ", Message("slenderness"), largest(column.slenderness_x, column.slenderness_y))


def _weak_axis_factor(options: Stability) -> Value:
    return given("βy", Message("moment factor"), options.moment_factor_weak_axis)


def _greatest_along(stressed: Stressed) -> tuple[Value, Value, Value]:
    """The compression and the two moments, each where it is greatest along the member."""
    forces = BarForces(*stressed.forces)
    return (
        given("N", Message("greatest compression"), np.maximum(-forces.axial.min(axis=0), 0.0), "N"),
        given("Mx", Message("greatest strong-axis moment"), np.abs(forces.moment_x).max(axis=0), "N·mm"),
        given("My", Message("greatest weak-axis moment"), np.abs(forces.moment_y).max(axis=0), "N·mm"),
    )


def _sizes(forces: BarForces) -> tuple[Value, Value, Value]:
    """Of the axial force and the two moments in one section."""
    return (
        given("N", Message("axial force"), np.abs(forces.axial), "N"),
        given("Mx", Message("strong-axis moment"), np.abs(forces.moment_x), "N·mm"),
        given("My", Message("weak-axis moment"), np.abs(forces.moment_y), "N·mm"),
    )


def signed_forces(bar: Bar, forces: BarForces, suffix: str = "") -> tuple[Value, Value, Value]:
    """The same with the signs that `Shape.bending` takes."""
    return (
        given(f"N{suffix}", Message("axial force, tension positive"), forces.axial, "N"),
        given(f"Mx{suffix}", Message("strong-axis moment"), -forces.moment_x, "N·mm"),
        given(f"My{suffix}", Message("weak-axis moment"), bar.axis.handed * forces.moment_y, "N·mm"),
    )
