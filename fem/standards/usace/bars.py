"""The checks of arms and braces."""

import numpy as np

from ....geometry.members import Bar
from ....geometry.message import Message
from ....geometry.sections import Section
from ....geometry.shapes import Value
from ...forces import BarForces
from ..check import Check, Stressed
from ..columns import effective_lengths, moment_of_bow, plate_shears, signed_forces
from ..open_columns import PrincipalAxes, principal_axes
from ..properties import Thicknesses, with_cover
from ..working import given, largest, step, worst_of
from .bending import angle_strengths, strong_axis_strength, weak_axis_strength
from .compression import Lengths, compressive_strength
from .interaction import Strengths, amplified, interaction
from .options import UsaceOptions
from .profile import Profile, profile_of
from .shear import OF_A_BOX, OF_AN_OUTSTAND, plate_strength, web_strength
from .steel import YOUNG, fy_of, reduced, yield_of

FACTORED_FORCE = Message("required axial strength, compression positive")
_FIRST_ORDER = Message("greatest first-order moment")


def arm_stability(options: UsaceOptions, check: Check, stressed: Stressed) -> Value:
    """With the force and the two moments each where it is greatest along the arm."""
    (arm,) = check.members.bars
    profile = _profile(arm, stressed)
    forces = BarForces(*stressed.forces)
    stability = stressed.stability
    lengths = Lengths(*effective_lengths(arm, stability))
    compression = _greatest_force(forces)
    moments = []
    for axis, moment, inertia, length, factor in (
        ("x", forces.moment_x, profile.inertia_x, lengths.x, stability.moment_factor_in_plane),
        ("y", forces.moment_y, profile.inertia_y, lengths.y, stability.moment_factor_weak_axis),
    ):
        first_order = given(f"M{axis}", _FIRST_ORDER, np.abs(moment).max(axis=0), "N·mm")
        factor = given(f"Cm{axis}", Message("moment factor"), factor)
        moments.append(amplified(axis, first_order, compression, inertia, length, factor))
    about_x, about_y = moments
    return interaction(
        compression, about_x, about_y, strengths_of(profile, lengths), options.performance_factor
    )


def arm_strength(options: UsaceOptions, check: Check, stressed: Stressed) -> Value:
    """In one section, with whatever is lost just there."""
    profile = _profile(check.members.bars[0], stressed)
    forces = BarForces(*stressed.forces[:, 0])
    compression = given("Pu", FACTORED_FORCE, -forces.axial, "N")
    meaning = Message("required strength in bending")
    moment_x = given("Mux", meaning, np.abs(forces.moment_x), "N·mm")
    moment_y = given("Muy", meaning, np.abs(forces.moment_y), "N·mm")
    return interaction(
        compression, moment_x, moment_y, strengths_of(profile, None), options.performance_factor
    )


def arm_shear(options: UsaceOptions, check: Check, stressed: Stressed) -> Value:
    """The higher ratio of the webs and of the flanges, with what a torque adds to each."""
    (arm,) = check.members.bars
    profile = _profile(arm, stressed)
    flange, web = profile.flange, profile.web
    in_webs, in_flanges = plate_shears(arm.section, BarForces(*stressed.forces[:, 0]))
    flange_area = flange.number * flange.width * flange.thickness
    if profile.kind == "box":
        of_webs = plate_strength(2 * web.width * web.thickness, web.slenderness, profile.fy, OF_A_BOX)
        of_flanges = plate_strength(flange_area, flange.slenderness, profile.fy, OF_A_BOX)
    else:
        of_webs = web_strength(profile.depth * web.thickness, web.slenderness, profile.fy)
        of_flanges = plate_strength(flange_area, flange.slenderness, profile.fy, OF_AN_OUTSTAND)
    alpha = options.performance_factor
    by_webs = step(
        "vw", Message("share of the webs' strength in shear that is used"), in_webs / reduced(of_webs, alpha)
    )
    meaning = Message("share of the flanges' strength in shear that is used")
    return largest(by_webs, step("vf", meaning, in_flanges / reduced(of_flanges, alpha)))


def brace_stability(options: UsaceOptions, check: Check, stressed: Stressed) -> Value:
    """Pinned at the arms' centre lines, with the greater of its two ends' moments about each principal axis."""
    braces = check.members.bars
    profile = _profile(braces[0], stressed)
    lengths = stressed.by_site([braces[number].lengths[0] for number in stressed.member])
    length = given("l0", Message("effective length"), lengths, "mm")
    compression = _greatest_force(BarForces(*stressed.forces))

    axes = PrincipalAxes(profile.inertia_x, profile.inertia_y, 0.0)
    if profile.kind == "angle":
        axes = principal_axes(profile.shape)
        moment_x, moment_y = angle_strengths(braces[0].section, profile, axes, length)
        in_compression = compressive_strength(profile, Lengths(length, length))
        strengths = Strengths(in_compression, profile.fy * profile.area, moment_x, moment_y)
    else:
        strengths = strengths_of(profile, Lengths(length, length))
    ends = (
        _about_centroid(braces[0], profile, axes, BarForces(*end)) for end in stressed.forces.swapaxes(0, 1)
    )
    first_x, first_y = (
        step(f"M{axis}", _FIRST_ORDER, worst_of(np.abs(moment) for moment in at_ends), "N·mm")
        for axis, at_ends in zip(("1", "2"), zip(*ends, strict=True), strict=True)
    )

    def ratio(about_x: Value, about_y: Value) -> Value:
        return interaction(
            compression,
            amplified("x", about_x, compression, axes.major, length, 1.0),
            amplified("y", about_y, compression, axes.minor, length, 1.0),
            strengths,
            options.performance_factor,
            is_linear=profile.kind == "angle",
        )

    if (bow := moment_of_bow(check, stressed)) is None:
        return ratio(first_x, first_y)
    return worst_of([ratio(first_x + bow, first_y), ratio(first_x, first_y + bow)])


def strengths_of(profile: Profile, lengths: Lengths | None, gradient: Value = 1.0) -> Strengths:
    """Of any section but an angle. In tension it yields; its joints are checked apart."""
    return Strengths(
        compression=compressive_strength(profile, lengths),
        tension=profile.fy * profile.area,
        about_x=strong_axis_strength(profile, lengths and lengths.y, gradient),
        about_y=weak_axis_strength(profile),
    )


def beyond_formulas(check: Check, thickness: Thicknesses) -> str | None:
    beam = check.members.beams[0]
    section = beam.section
    fy = fy_of(beam.steel, beam.thickest)
    root = (YOUNG / fy) ** 0.5
    web = section.height / thickness[beam.web.name]
    if web > min(260, 0.4 * YOUNG / fy):
        return Message("its web is more slender than F13 allows")
    if section.kind == "channel" and (_outstand(section, thickness) > 0.38 * root or web > 3.76 * root):
        return Message("F2 is for a channel whose flanges and web are compact")
    if section.closed and _outstand(section, thickness) > 0.38 * root:
        return Message("F7 has no formula for a slender flange that stands out beyond a box's web")
    return None


def _outstand(section: Section, thickness: Thicknesses) -> float:
    """The slenderness of a flange's free edge, from the web's far face."""
    flange = section.flanges[-1]
    width = flange.high - section.webs[-1].at + thickness[section.webs[0].zone] / 2
    return float(width / thickness[flange.zone])


def _profile(bar: Bar, stressed: Stressed) -> Profile:
    return profile_of(with_cover(bar.section, stressed.cover), stressed.thickness, yield_of(bar))


def _greatest_force(forces: BarForces) -> Value:
    most, least = forces.axial.max(axis=0), forces.axial.min(axis=0)
    return given("Pu", FACTORED_FORCE, -np.where(most > -least, most, least), "N")


def _about_centroid(
    bar: Bar, profile: Profile, axes: PrincipalAxes, forces: BarForces
) -> tuple[Value, Value]:
    """The moments about the principal axes. The model gives them about the middle of the web."""
    axial, deep, wide = signed_forces(bar, forces)
    deep = deep - axial * profile.shape.centroid
    wide = wide - axial * profile.shape.centroid_wide
    return axes.turned(deep, wide) if profile.kind == "angle" else (deep, wide)
