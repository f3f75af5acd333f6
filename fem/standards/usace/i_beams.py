"""The strength of an I or a channel that is bent about its strong axis: AISC 360, F2 to F5."""

import math
from dataclasses import dataclass

import numpy as np

from ....geometry.message import Message
from ....geometry.shapes import Value
from ..working import smallest, step
from .compression import flange_coefficient
from .profile import Plate, Profile
from .steel import aisc, root_of, young

_TIPPING = Message("strength in lateral-torsional buckling")
_FLANGE_BUCKLING = Message("strength in local buckling of the flange")
_COMPACT_LENGTH = Message("longest length with no lateral-torsional buckling")
_ELASTIC_LENGTH = Message("length from which that buckling is elastic")
_ELASTIC_STRESS = Message("elastic stress of that buckling")


@dataclass(frozen=True, kw_only=True)
class BentBeam:
    """An I of any two flanges, of which one is compressed. That is None if it is the skin, which holds itself."""

    fy: Value
    plastic: Value
    compressed_modulus: Value
    stretched_modulus: Value
    flange: Plate | None
    web: Plate  # twice its compressed height
    compact_web: Value  # λpw
    flange_share: Value  # of the second moment about the weak axis
    torsion: Value
    lever: Value
    web_area_ratio: Value  # aw


def between(high: Value, low: Value, value: Value, start: Value, end: Value) -> Value:
    """The straight line on which every strength falls from one limit to the next."""
    return high - (high - low) * (value - start) / (end - start)


def plastic_moment(fy: Value, plastic: Value, modulus: Value | None = None, suffix: str = "") -> Value:
    moment = fy * (plastic if modulus is None else np.minimum(plastic, 1.6 * modulus))
    return step(f"Mp{suffix}", Message("plastic moment"), moment, "N·mm")


def symmetric_strength(profile: Profile, length: Value | None, gradient: Value = 1.0) -> Value:
    """Mn of an H or a channel that is held sideways at this `length`. `gradient` is Cb."""
    compact = _with_compact_web(profile, length, gradient)
    if profile.kind == "channel":
        return compact
    compact_web = 3.76 * root_of(profile.fy)
    flange, web = profile.flange, profile.web
    beam = BentBeam(
        fy=profile.fy,
        plastic=profile.plastic_x,
        compressed_modulus=profile.modulus_x,
        stretched_modulus=profile.modulus_x,
        flange=flange,
        web=web,
        compact_web=compact_web,
        flange_share=0.5,
        torsion=profile.torsion,
        lever=profile.lever,
        web_area_ratio=web_area_ratio(web, 2 * flange.width * flange.thickness),
    )
    return np.where(web.slenderness <= compact_web, compact, unsymmetric_strength(beam, length, gradient))


def web_area_ratio(web: Plate, flange_area: Value) -> Value:
    ratio = web.number * web.width * web.thickness / flange_area
    return step("aw", Message("web's area over the compressed flange's"), ratio)


def _with_compact_web(profile: Profile, length: Value | None, gradient: Value) -> Value:
    fy = profile.fy
    plastic = plastic_moment(fy, profile.plastic_x)
    residual = 0.7 * fy * profile.modulus_x
    strengths = [plastic]
    if length is not None:
        radius = np.sqrt(np.sqrt(profile.inertia_y * profile.warping) / profile.modulus_x)
        radius = step("rts", Message("effective radius of gyration"), radius, "mm", aisc("F2"))
        torsion = profile.torsion
        if profile.kind == "channel":
            torsion = torsion * profile.lever / 2 * np.sqrt(profile.inertia_y / profile.warping)
        twist = _twist(torsion / (profile.modulus_x * profile.lever))
        compact = 1.76 * np.sqrt(profile.inertia_y / profile.area) * root_of(fy)
        compact = step("Lp", _COMPACT_LENGTH, compact, "mm", aisc("F2"))
        tipping = _tipping(plastic, 0.7 * fy, profile.modulus_x, radius, twist, compact, length, gradient)
        strengths.append(step("Mlt", _TIPPING, tipping, "N·mm", aisc("F2")))
    if profile.kind == "H":
        hold = flange_coefficient(profile.web.slenderness)
        local = _flange_buckling(plastic, residual, profile.modulus_x, profile.flange, hold, fy, 0.7 * fy)
        strengths.append(step("Mfl", _FLANGE_BUCKLING, local, "N·mm", aisc("F3")))
    return smallest(*strengths)


def unsymmetric_strength(beam: BentBeam, length: Value | None, gradient: Value = 1.0) -> Value:
    """Mn of any I, by F4 or, if its web is slender, by F5."""
    slender = 5.7 * root_of(beam.fy)
    return np.where(
        beam.web.slenderness <= slender,
        _with_stocky_web(beam, slender, length, gradient),
        _with_slender_web(beam, slender, length, gradient),
    )


def _with_stocky_web(beam: BentBeam, slender: Value, length: Value | None, gradient: Value) -> Value:
    fy = beam.fy
    compressed, stretched = beam.compressed_modulus, beam.stretched_modulus
    plastic = plastic_moment(fy, beam.plastic, smallest(compressed, stretched))
    has_stout_flange = beam.flange_share > 0.23

    def with_web_yielding(modulus: Value) -> Value:
        """Rpc Myc or Rpt Myt."""
        falling = between(plastic, fy * modulus, beam.web.slenderness, beam.compact_web, slender)
        reached = np.where(beam.web.slenderness <= beam.compact_web, plastic, np.minimum(falling, plastic))
        return _where(has_stout_flange, reached, fy * modulus)

    with np.errstate(divide="ignore", invalid="ignore"):  # where the two limits on the web are one
        meaning = Message("strength at which the compressed flange yields")
        yielding = step("Mc", meaning, with_web_yielding(compressed), "N·mm", aisc("F4"))
        strengths = [yielding]
        if stretched is not compressed:
            meaning = Message("strength at which the other flange yields")
            in_tension = np.where(stretched < compressed, with_web_yielding(stretched), yielding)
            strengths.append(step("Mt", meaning, in_tension, "N·mm", aisc("F4")))
    if beam.flange is None:
        return smallest(*strengths)

    stress = _residual_stress(beam)
    hold = flange_coefficient(beam.web.slenderness)
    local = _flange_buckling(yielding, stress * compressed, compressed, beam.flange, hold, fy, stress)
    strengths.append(step("Mfl", _FLANGE_BUCKLING, local, "N·mm", aisc("F4")))
    if length is not None:
        radius, compact = _flange_as_a_column(beam)
        twist = _twist(_where(has_stout_flange, beam.torsion / (compressed * beam.lever), 0.0))
        tipping = _tipping(yielding, stress, compressed, radius, twist, compact, length, gradient)
        strengths.append(step("Mlt", _TIPPING, tipping, "N·mm", aisc("F4")))
    return smallest(*strengths)


def _with_slender_web(beam: BentBeam, slender: Value, length: Value | None, gradient: Value) -> Value:
    fy = beam.fy
    stresses = [fy]
    if beam.flange is not None:
        hold = flange_coefficient(beam.web.slenderness)
        local = _flange_buckling(fy, 0.7 * fy, 1.0, beam.flange, hold, fy, _residual_stress(beam))
        stresses.append(
            step("Ffl", Message("stress at which the flange buckles locally"), local, "MPa", aisc("F5"))
        )
    if beam.flange is not None and length is not None:
        radius, compact = _flange_as_a_column(beam)
        elastic = step(
            "Lr", _ELASTIC_LENGTH, math.pi * radius * np.sqrt(young() / (0.7 * fy)), "mm", aisc("F5")
        )
        inelastic = np.where(
            length <= compact, fy, gradient * between(fy, 0.7 * fy, length, compact, elastic)
        )
        tipping = np.where(
            length <= elastic, inelastic, gradient * math.pi**2 * young() * (radius / length) ** 2
        )
        stresses.append(
            step("Flt", Message("stress of lateral-torsional buckling"), tipping, "MPa", aisc("F5"))
        )
    left = slender_web_factor(beam.web_area_ratio, beam.web.slenderness, slender)
    return smallest(left * smallest(*stresses) * beam.compressed_modulus, fy * beam.stretched_modulus)


def slender_web_factor(area_ratio: Value, slenderness: Value, slender: Value) -> Value:
    """Rpg. It stays above 0 even for a web that the formula no longer covers."""
    ratio = np.minimum(area_ratio, 10.0)
    left = np.maximum(1 - ratio / (1200 + 300 * ratio) * (slenderness - slender), 0.01)
    return step("Rpg", Message("share of the strength that a slender web leaves"), left, clause=aisc("F5"))


def _residual_stress(beam: BentBeam) -> Value:
    share: Value = 0.7
    if beam.stretched_modulus is not beam.compressed_modulus:
        share = np.minimum(np.maximum(beam.stretched_modulus / beam.compressed_modulus, 0.5), 0.7)
    return step("FL", Message("stress from which buckling is inelastic"), share * beam.fy, "MPa", aisc("F4"))


def _flange_as_a_column(beam: BentBeam) -> tuple[Value, Value]:
    """rt and Lp."""
    assert beam.flange
    radius = 2 * beam.flange.width / np.sqrt(12 * (1 + beam.web_area_ratio / 6))
    radius = step("rt", Message("effective radius of gyration"), radius, "mm", aisc("F4"))
    return radius, step("Lp", _COMPACT_LENGTH, 1.1 * radius * root_of(beam.fy), "mm", aisc("F4"))


def _twist(value: Value) -> Value:
    return step("j", Message("torsion constant over the modulus and the height"), value)


def _tipping(
    full: Value,
    stress: Value,
    modulus: Value,
    radius: Value,
    twist: Value,
    compact: Value,
    length: Value,
    gradient: Value,
) -> Value:
    """It has its `full` strength up to the `compact` length, and buckles elastically from this `stress` down."""
    elastic = (
        1.95 * radius * young() / stress * np.sqrt(twist + np.sqrt(twist**2 + 6.76 * (stress / young()) ** 2))
    )
    elastic = step("Lr", _ELASTIC_LENGTH, elastic, "mm")
    critical = (
        math.pi**2 * young() * (radius / length) ** 2 * np.sqrt(1 + 0.078 * twist * (length / radius) ** 2)
    )
    critical = step("Flt", _ELASTIC_STRESS, gradient * critical, "MPa")
    inelastic = gradient * between(full, stress * modulus, length, compact, elastic)
    return np.where(length <= compact, full, np.where(length <= elastic, inelastic, critical * modulus))


def _flange_buckling(
    full: Value, residual: Value, modulus: Value, flange: Plate, hold: Value, fy: Value, stress: Value
) -> Value:
    compact = step(
        "λpf", Message("greatest slenderness of a compact flange"), 0.38 * root_of(fy), clause=aisc("B4")
    )
    slender = 0.95 * np.sqrt(hold * young() / stress)
    slender = step("λrf", Message("least slenderness of a slender flange"), slender, clause=aisc("B4"))
    slenderness = flange.slenderness
    inelastic = between(full, residual, slenderness, compact, slender)
    elastic = 0.9 * young() * hold * modulus / slenderness**2
    return np.where(slenderness <= compact, full, np.where(slenderness <= slender, inelastic, elastic))


def _where(test: Value | bool, if_true: Value, if_false: Value) -> Value:
    """A test that is settled by the kind of section stays out of the working."""
    if isinstance(test, bool):
        return if_true if test else if_false
    return np.where(test, if_true, if_false)
