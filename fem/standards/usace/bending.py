"""The strength of each kind of section in bending: AISC 360, chapter F. `i_beams.py` has F2 to F5."""

import math

import numpy as np

from ....geometry.message import Message
from ....geometry.sections import Section
from ....geometry.shapes import Value
from ..open_columns import PrincipalAxes
from ..working import given, largest, smallest, step, worst_of
from .i_beams import between, plastic_moment, slender_web_factor, symmetric_strength, web_area_ratio
from .profile import Plate, Profile
from .steel import aisc, root_of, young

NOMINAL_MOMENT = Message("nominal strength in bending")


def strong_axis_strength(profile: Profile, length: Value | None, gradient: Value = 1.0) -> Value:
    """Mn of any section but an angle. A tee gets the lesser of its two ways of bending."""
    if profile.kind == "box":
        strength = _box_strength(profile, length, gradient)
    elif profile.kind in ("H", "channel"):
        strength = symmetric_strength(profile, length, gradient)
    else:
        assert length is not None
        strength = smallest(with_stem_stretched(profile, length), with_stem_compressed(profile, length))
    return step("Mnx", NOMINAL_MOMENT, strength, "N·mm")


def weak_axis_strength(profile: Profile) -> Value:
    """AISC has no clause for a tee, whose flange is taken to bend as one of an H does."""
    if profile.kind == "box":
        plastic = plastic_moment(profile.fy, profile.plastic_y, suffix="y")
        strength = _box_walls(
            profile, plastic, profile.modulus_y, profile.inertia_y, profile.web, profile.flange
        )
        return step("Mny", NOMINAL_MOMENT, strength, "N·mm", aisc("F7"))
    plastic = plastic_moment(profile.fy, profile.plastic_y, profile.modulus_y, "y")
    strength = outstand_strength(plastic, profile.modulus_y, profile.flange.slenderness, profile.fy)
    return step("Mny", NOMINAL_MOMENT, strength, "N·mm", aisc("F6"))


def outstand_strength(
    full: Value, modulus: Value, slenderness: Value, fy: Value, elastic: float = 0.69
) -> Value:
    """What local buckling of a flange that stands out leaves of the `full` strength."""
    root = root_of(fy)
    inelastic = between(full, 0.7 * fy * modulus, slenderness, 0.38 * root, root)
    buckled = elastic * young() * modulus / slenderness**2
    return np.where(slenderness <= 0.38 * root, full, np.where(slenderness <= root, inelastic, buckled))


# Boxes


def _box_strength(profile: Profile, length: Value | None, gradient: Value) -> Value:
    fy = profile.fy
    plastic = plastic_moment(fy, profile.plastic_x)
    walls = _box_walls(profile, plastic, profile.modulus_x, profile.inertia_x, profile.flange, profile.web)
    walls = step("Mfl", Message("strength in local buckling of the walls"), walls, "N·mm", aisc("F7"))
    if length is None:
        return walls
    stiffness = young() * np.sqrt(profile.inertia_y * profile.torsion)
    residual = 0.7 * fy * profile.modulus_x
    compact = Message("longest length with no lateral-torsional buckling")
    compact_length = step("Lp", compact, 0.13 * stiffness / plastic, "mm", aisc("F7"))
    elastic = Message("length from which that buckling is elastic")
    elastic_length = step("Lr", elastic, 2 * stiffness / residual, "mm", aisc("F7"))
    inelastic = gradient * between(plastic, residual, length, compact_length, elastic_length)
    tipping = np.where(length <= elastic_length, inelastic, 2 * gradient * stiffness / length)
    tipping = np.where(length <= compact_length, plastic, tipping)
    meaning = Message("strength in lateral-torsional buckling")
    return smallest(walls, step("Mlt", meaning, tipping, "N·mm", aisc("F7")))


def _box_walls(
    profile: Profile, plastic: Value, modulus: Value, inertia: Value, flange: Plate, web: Plate
) -> Value:
    """About either axis: `flange` is the wall that is compressed evenly."""
    fy = profile.fy
    root = root_of(fy)
    elastic = fy * modulus

    reach = inertia / modulus
    lost = (1 - held_share(flange.slenderness, fy)) * flange.width * flange.thickness
    lost = step("Al", Message("area that buckling takes from the compressed wall"), lost, "mm²", aisc("F7"))
    lever = (web.width + flange.thickness) / 2
    shift = step("ys", Message("shift of the neutral axis"), lost * lever / (profile.area - lost), "mm")
    effective = (inertia - lost * lever * (lever + shift)) / (reach + shift)
    effective = step("Se", Message("effective section modulus"), effective, "mm³", aisc("F7"))
    inelastic = np.minimum(plastic - (plastic - elastic) * (3.57 * flange.slenderness / root - 4.0), plastic)
    by_flange = np.where(flange.slenderness <= 1.49 * root, inelastic, fy * effective)

    area_ratio = web_area_ratio(web, flange.width * flange.thickness)
    left = slender_web_factor(area_ratio, web.slenderness, 5.7 * root)
    slender = left * modulus * np.minimum(fy, 3.6 * young() / flange.slenderness**2)
    inelastic = np.minimum(plastic - (plastic - elastic) * (0.305 * web.slenderness / root - 0.738), plastic)
    return smallest(by_flange, np.where(web.slenderness <= 5.7 * root, inelastic, slender))


def held_share(slenderness: Value, fy: Value) -> Value:
    """be / b of a box's wall."""
    ratio = root_of(fy) / slenderness
    return np.where(
        slenderness <= 1.49 * root_of(fy), 1.0, np.minimum(1.92 * ratio * (1 - 0.34 * ratio), 1.0)
    )


# Tees and double angles


def with_stem_stretched(profile: Profile, length: Value) -> Value:
    fy = profile.fy
    yielding = fy * profile.modulus_x
    plastic = plastic_moment(fy, profile.plastic_x, profile.modulus_x)
    compact = 1.76 * np.sqrt(profile.inertia_y / profile.area) * root_of(fy)
    compact = step(
        "Lp", Message("longest length with no lateral-torsional buckling"), compact, "mm", aisc("F9")
    )
    elastic = 1.95 * young() / yielding * np.sqrt(profile.inertia_y * profile.torsion)
    elastic = elastic * np.sqrt(2.36 * yielding * profile.depth / (young() * profile.torsion) + 1)
    elastic = step("Lr", Message("length from which that buckling is elastic"), elastic, "mm", aisc("F9"))
    inelastic = between(plastic, yielding, length, compact, elastic)
    tipping = np.where(length <= elastic, inelastic, _tee_tipping(profile, length, sign=1))
    tipping = np.where(length <= compact, plastic, tipping)

    to_flange = profile.lever / 2 + profile.flange.thickness / 2 - profile.shape.centroid
    modulus = step(
        "Sxc", Message("section modulus of the compressed flange"), profile.inertia_x / to_flange, "mm³"
    )
    if profile.kind == "tee":
        local = outstand_strength(plastic, modulus, profile.flange.slenderness, fy, elastic=0.7)
    else:
        local = modulus * leg_stress(profile.flange.slenderness, fy)
    meaning = Message("strength with the stem in tension")
    return step("Mst", meaning, smallest(plastic, tipping, local), "N·mm", aisc("F9"))


def with_stem_compressed(profile: Profile, length: Value) -> Value:
    fy = profile.fy
    critical = _tee_tipping(profile, length, sign=-1)
    slenderness = profile.web.slenderness
    if profile.kind == "tee":
        strength = smallest(critical, profile.modulus_x * stem_stress(slenderness, fy))
    else:
        local = profile.modulus_x * leg_stress(slenderness, fy)
        strength = smallest(_angle_tipping(fy * profile.modulus_x, critical), local)
    return step("Msc", Message("strength with the stem in compression"), strength, "N·mm", aisc("F9"))


def stem_stress(slenderness: Value, fy: Value) -> Value:
    """At which a stem buckles, with its free edge in compression."""
    root = root_of(fy)
    inelastic = np.minimum(1.43 - 0.515 * slenderness / root, 1.0) * fy
    stress = np.where(slenderness <= 1.52 * root, inelastic, 1.52 * young() / slenderness**2)
    return step("Fs", Message("stress at which the stem buckles"), stress, "MPa", aisc("F9"))


def _tee_tipping(profile: Profile, length: Value, sign: int) -> Value:
    term = sign * 2.3 * profile.depth / length * np.sqrt(profile.inertia_y / profile.torsion)
    term = step("B", Message("term for the section's lack of symmetry"), term)
    moment = (
        1.95 * young() / length * np.sqrt(profile.inertia_y * profile.torsion) * (term + np.sqrt(1 + term**2))
    )
    return step("Mcr", Message("elastic moment of lateral-torsional buckling"), moment, "N·mm", aisc("F9"))


# Angles


def angle_strengths(
    section: Section, profile: Profile, axes: PrincipalAxes, length: Value
) -> tuple[Value, Value]:
    """Mn about the major and the minor principal axis, with the toes in compression and the long leg too."""
    fy = profile.fy
    shape = profile.shape
    corners = [
        axes.turned(deep - shape.centroid, wide - shape.centroid_wide)
        for piece in shape.pieces
        for deep in piece.deep
        for wide in piece.wide
    ]
    moduli = []
    for symbol, inertia, reaches in zip(
        "wz", (axes.major, axes.minor), zip(*corners, strict=True), strict=True
    ):
        reach = step(f"c{symbol}", Message("distance to the farthest fibre"), _farthest(reaches), "mm")
        moduli.append(step(f"S{symbol}", Message("section modulus"), inertia / reach, "mm³"))
    local = leg_stress(largest(profile.flange.slenderness, profile.web.slenderness), fy)

    thickness = smallest(profile.flange.thickness, profile.web.thickness)
    radius = step("rz", Message("least radius of gyration"), np.sqrt(axes.minor / profile.area), "mm")
    asymmetry = given("βw", Message("measure of the legs' inequality"), -abs(leg_inequality(section)), "mm")
    term = step(
        "B",
        Message("term for the section's lack of symmetry"),
        4.4 * asymmetry * radius / (length * thickness),
    )
    critical = 9 * young() * profile.area * radius * thickness / (8 * length) * (np.sqrt(1 + term**2) + term)
    critical = step(
        "Mcr", Message("elastic moment of lateral-torsional buckling"), critical, "N·mm", aisc("F10")
    )
    about_major = smallest(_angle_tipping(fy * moduli[0], critical), local * moduli[0])
    return (
        step("Mnx", NOMINAL_MOMENT, about_major, "N·mm", aisc("F10")),
        step("Mny", NOMINAL_MOMENT, local * moduli[1], "N·mm", aisc("F10")),
    )


def leg_stress(slenderness: Value, fy: Value) -> Value:
    """Mn / Sc of a leg whose toe is in compression."""
    root = root_of(fy)
    inelastic = np.minimum(2.43 - 1.72 * slenderness / root, 1.5) * fy
    stress = np.where(slenderness <= 0.91 * root, inelastic, 0.71 * young() / slenderness**2)
    return step("Fl", Message("stress at which a leg yields through or buckles"), stress, "MPa", aisc("F10"))


def leg_inequality(section: Section) -> float:
    """βw, by its definition on the legs' middle lines. Its sign is left open."""
    nodes, weights = np.polynomial.legendre.leggauss(2)
    along = (nodes + 1) / 2
    points = np.vstack([np.outer(along, [section.height, 0.0]), np.outer(along, [0.0, section.width])])
    areas = np.concatenate([weights * section.height, weights * section.width])
    heel = -areas @ points / areas.sum()
    points = points + heel
    inertias, directions = np.linalg.eigh(points.T @ (areas[:, None] * points))
    z = points @ directions[:, 1]
    measure = areas @ (z * (points**2).sum(axis=1)) / inertias[1] - 2 * heel @ directions[:, 1]
    return 0.0 if math.isclose(section.height, section.width) else float(measure)


def _farthest(reaches: tuple[Value, ...]) -> Value:
    return worst_of(np.abs(reach) for reach in reaches)


def _angle_tipping(yielding: Value, critical: Value) -> Value:
    inelastic = np.minimum(1.92 - 1.17 * np.sqrt(yielding / critical), 1.5) * yielding
    strength = np.where(yielding <= critical, inelastic, (0.92 - 0.17 * critical / yielding) * critical)
    return step("Mlt", Message("strength in lateral-torsional buckling"), strength, "N·mm", aisc("F10"))
