"""Stresses in arms and braces, from section forces on the true, thinned section."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from ...geometry.members import Bar, Beam, Root
from ...geometry.sections import Flat, Shape, Value
from .gb50017 import BeamColumn
from .open_columns import OpenColumn
from .options import Stability

Thicknesses = Mapping[str, Value]  # by zone

# Width over thickness, in units of εk, up to which a compressed plate is fully effective.
OUTSTAND_LIMIT, INNER_LIMIT = 15.0, 45.0
HALF_EFFECTIVE = 100.0


def column_of(
    bar: Bar, options: Stability, thickness: Thicknesses, lengths: tuple[Value, Value], *, local: bool = False
) -> BeamColumn:
    """An H or a box with these effective lengths. A box is on curve c unless its walls are over 20 thicknesses wide."""
    flange = max(bar.zone(strip.zone).design for strip in bar.section.flanges)
    curves = "bb" if options.flange_edges == "flame-cut" else "bc" if flange < 40 else "cd"
    if bar.section.closed:
        design = {zone.name: zone.design for zone in bar.zones}
        walls = [
            flat.width / design[flat.strip.zone] for flat in bar.section.flats(design) if not flat.outstand
        ]
        curves = "bb" if min(map(float, walls)) > 20 else "cc"
    return BeamColumn(
        section=bar.section,
        thickness=thickness,
        fy=bar.steel.fy(),
        length_x=lengths[0],
        length_y=lengths[1],
        curve_x=curves[0],
        curve_y=curves[1],
        compact_web=options.compact_web_ratio,
        local=local,
    )


def arm_column(arm: Bar, options: Stability, thickness: Thicknesses, *, local: bool = False) -> BeamColumn:
    lengths = (
        options.length_factor("in_plane", arm.number + 1) * arm.lengths[0],
        options.length_factor("out_of_plane", arm.number + 1) * arm.lengths[1],
    )
    return column_of(arm, options, thickness, lengths, local=local)


def arm_responses(
    arm: Bar, options: Stability, thickness: Thicknesses, forces: np.ndarray, *, local: bool = False
) -> dict[str, np.ndarray]:
    """The worst value along one arm, for each state, from `forces` as (4, cuts, states). Compression is negative.

    The flange stress is at a flange's outer corner, under both moments; the web stress is on the arm's axis.
    """
    column = arm_column(arm, options, thickness, local=local)
    shape, (pull, _, strong, weak) = column.resisting, np.abs(forces)
    axial = np.where(forces[0].max(axis=0) > -forces[0].min(axis=0), 1.0, -1.0) * pull.max(axis=0)
    in_plane, out_of_plane = arm_stability(column, options, forces)
    return {
        "axial_kN": axial / 1e3,
        "moment_in_plane_kNm": strong.max(axis=0) / 1e6,
        "moment_out_of_plane_kNm": weak.max(axis=0) / 1e6,
        "flange_stress_MPa": np.copysign(_corner_stress(shape, forces).max(axis=0), axial),
        "web_stress_MPa": axial / shape.area,
        "von_mises_MPa": arm_strength(shape, forces),
        "stability_in_plane_MPa": in_plane,
        "stability_out_of_plane_MPa": out_of_plane,
    }


def arm_strength(shape: Shape, forces: np.ndarray) -> np.ndarray:
    """The highest von Mises stress at any of the cuts: at a flange's corner, or at the web's edge."""
    pull, shear, strong, _ = np.abs(forces)
    web_edge = pull / shape.area + strong * (shape.web_height / (2 * shape.inertia_x))
    in_web = np.sqrt(web_edge**2 + 3 * (shear / shape.web_area) ** 2)
    return np.maximum(_corner_stress(shape, forces), in_web).max(axis=0)


def arm_stability(
    column: BeamColumn, options: Stability, forces: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    strong, weak = np.abs(forces[2:]).max(axis=1)
    return column.stresses(
        np.maximum(-forces[0].min(axis=0), 0.0),
        strong,
        weak * options.moment_factor_weak_axis,
        beta_mx=options.moment_factor_in_plane,
        beta_tx=options.moment_factor_out_of_plane,
    )


def brace_column(
    brace: Bar, length: np.ndarray, options: Stability, thickness: Thicknesses, *, local: bool = False
) -> BeamColumn | OpenColumn:
    """Braces of this one's section, each pinned at the arms' centre lines."""
    if brace.section.one_sided:
        return OpenColumn(
            section=brace.section, thickness=thickness, fy=brace.steel.fy(), length=length, local=local
        )
    return column_of(brace, options, thickness, (length, length), local=local)


def brace_stress(
    brace: Bar,
    length: np.ndarray,
    options: Stability,
    thickness: Thicknesses,
    ends: np.ndarray,
    *,
    local: bool = False,
) -> np.ndarray:
    """The worse of the strength and the stability stress in each, from forces as (4, ends, braces, ...)."""
    column = brace_column(brace, length, options, thickness, local=local)
    if isinstance(column, OpenColumn):
        return column.stress(ends[0], -ends[2], brace.axis.handed * ends[3]).max(axis=0)
    stability = column.stresses(np.maximum(-ends[0].min(axis=0), 0.0), *np.abs(ends[2:]).max(axis=1))
    return np.maximum(_corner_stress(column.resisting, ends).max(axis=0), np.maximum(*stability))


def root_stress(root: Root, arms: Sequence[Bar], thickness: Thicknesses, forces: np.ndarray) -> np.ndarray:
    """At the worst corner of any group of merged arms, as one section under all their forces (4, levels, states)."""
    found = []
    for section, places in root.groups:
        shape, total = section.solid(thickness), np.zeros((3, *forces.shape[2:]))
        for level, (deep, wide) in places.items():
            axial, _, strong, weak = forces[:, level]
            total += [axial, axial * deep - strong, axial * wide + arms[level].axis.handed * weak]
        found.append(np.abs(total[0] / shape.area + shape.bending(*total)).max(axis=0))
    return np.max(found, axis=0)


def _corner_stress(shape: Shape, forces: np.ndarray) -> np.ndarray:
    pull, _, strong, weak = np.abs(forces)
    return pull / shape.area + strong / shape.modulus_x + weak / shape.modulus_y


def slender_ratio(flat: Flat, stress: float, *, local: bool = False) -> float:
    """The width over thickness past which a plate may buckle locally before it reaches `stress`.

    If `local`, stresses are taken on effective widths, which the code allows for a plate that is held along both edges.
    """
    inner = HALF_EFFECTIVE if local else INNER_LIMIT
    return (OUTSTAND_LIMIT if flat.outstand else inner) * math.sqrt(235 / max(stress, 1e-9))


def slender_below(
    beam: Beam, thickness: Thicknesses, stress: float | None = None, *, local: bool = False
) -> dict[str, float]:
    """By zone, the thickness under which a plate may buckle locally before it reaches `stress`, or yields."""
    found: dict[str, float] = {}
    for flat in beam.section.flats(thickness):
        least = float(flat.width) / slender_ratio(
            flat, beam.steel.fy() if stress is None else stress, local=local
        )
        found[flat.strip.zone] = max(least, found.get(flat.strip.zone, 0.0))
    return found
