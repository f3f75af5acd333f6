"""Half a gate as overlapping bodies, each plate grown by half its thickness on both sides of its mid-surface.

A plate that stands on another reaches to that one's mid-surface, so the bodies overlap at any thickness.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..braces import Landing, braces
from ..layout import Layout, Z, radial, tangent
from ..structure import Structure, Thickness

FACET_ANGLE = math.radians(2.5)  # a facet then lies within 0.024 % of the radius from the arc
HAIR = 0.01  # mm; a smaller step between two plates' faces cannot be meshed


@dataclass(frozen=True)
class Body:
    """What lies between two flat polygons whose corners correspond, less `trim`."""

    start: np.ndarray
    stop: np.ndarray
    arcs: tuple[int, ...] = ()  # the corners from which a side runs as an arc about the trunnion axis
    trim: "Body | None" = None


def gate_bodies(structure: Structure, thickness: Thickness, *, faceted: bool) -> list[Body]:
    """The skin is a true cylinder, or if `faceted` a row of flat strips that fold at every rib and girder."""
    layout, thickness = structure.layout, _flush(thickness)
    angles = facet_angles(layout) if faceted else np.array([layout.sill_angle, layout.top_angle])
    rays = np.array([radial(angle) for angle in angles])
    front, back = (rays * (layout.radius + side * thickness["skin"] / 2) for side in (1, -1))
    return [
        _across(np.vstack([front, back[::-1]]), 0.0, layout.half_width, () if faceted else (0, 2)),
        *_beams(structure, thickness),
        *_diaphragms(layout, thickness, layout.radius * rays, () if faceted else (0,)),
        *_diaphragm_flanges(layout, thickness),
        *_arms(structure, thickness),
        *_braces(structure, thickness),
    ]


def facet_angles(layout: Layout) -> np.ndarray:
    """Where the meshed skin folds. On a true cylinder, the two faces' unlike chords would vary its thickness."""
    pieces = [
        np.linspace(low, high, math.ceil((high - low) / FACET_ANGLE) + 1)[:-1]
        for low, high in pairwise(layout.bay_angles)
    ]
    return np.append(np.concatenate(pieces), layout.top_angle)


def _flush(thickness: Thickness) -> Thickness:
    """Flanges that run into each other, and are all but equally thick, are made so."""
    found = dict(thickness)
    for plate, other in (("bracing_flange", "arm_flange"), ("diaphragm_flange", "girder_flange")):
        if abs(found.get(plate, math.inf) - found[other]) < HAIR:
            found[plate] = found[other]
    return found


def _across(outline: np.ndarray, start: float, stop: float, arcs: tuple[int, ...] = ()) -> Body:
    return Body(outline + max(start, 0.0) * Z, outline + stop * Z, arcs)


def _bar(angle: float, inner: float, outer: float, width: float) -> np.ndarray:
    """A rectangle between two radii."""
    corners = ((inner, -1), (outer, -1), (outer, 1), (inner, 1))
    return np.array([r * radial(angle) + side * width / 2 * tangent(angle) for r, side in corners])


def _beams(structure: Structure, thickness: Thickness) -> Iterator[Body]:
    layout, gate = structure.layout, structure.layout.gate
    for beam in (*structure.bars("rib"), *structure.bars("girder")):
        for strip in beam.section.strips:
            half = thickness[strip.zone] / 2
            along, across = (strip.low, strip.high), (strip.at - half, strip.at + half)
            (front, back), (low, high) = (along, across) if strip.is_web else (across, along)
            corners = ((back, low), (front, low), (front, high), (back, high))
            yield _across(
                np.array([beam.axis.point(0.0, *corner) for corner in corners]), 0.0, layout.half_width
            )
    if gate.arms.flange_width_mm > gate.girders.flange_width_mm:
        # An arm wider than the girder's flange stands on a local widening of it.
        inner, outer = layout.footprint
        rear, half, margin = layout.girder_radius, thickness["girder_flange"] / 2, gate.arms.flange_mm
        for angle in layout.girder_angles:
            seat = _bar(angle, rear - half, rear + half, gate.arms.flange_width_mm)
            yield _across(seat, inner - margin, outer + margin)


def _diaphragms(
    layout: Layout, thickness: Thickness, front: np.ndarray, arcs: tuple[int, ...]
) -> Iterator[Body]:
    outline, half = diaphragm(layout), thickness["diaphragm"] / 2
    back = _corners([front[-1], outline.middle[-1], *outline.rear[::-1], outline.middle[0], front[0]])
    for z in layout.diaphragm_z:
        yield _across(np.vstack([front, back[1:-1]]), z - half, z + half, arcs)


def _diaphragm_flanges(layout: Layout, thickness: Thickness) -> Iterator[Body]:
    """Along the diaphragms' rear edges, from a little way inside one girder's flange to the next."""
    if not layout.diaphragm_flanges:
        return
    outline, girders = diaphragm(layout), layout.gate.girders
    webs = np.searchsorted(outline.angles, layout.girder_angles)
    reach, lap = len(flange_offsets(layout)), min(girders.flange_mm, girders.flange_width_mm / 4)
    below, above = (
        [
            [layout.girder_radius * radial(a) + side * (girders.flange_width_mm / 2 - lap) * tangent(a)]
            for a in layout.girder_angles
        ]
        for side in (-1, 1)
    )
    firsts, lasts = [0, *(webs + reach)], [*(webs - reach), len(outline.rear) - 1]
    for first, last, before, after in zip(firsts, lasts, [[], *above], [*below, []], strict=True):
        strip = _thickened(
            _corners([*before, *outline.rear[first : last + 1], *after]), thickness["diaphragm_flange"]
        )
        for start, stop in layout.diaphragm_flanges:
            yield _across(strip, start, stop)


def _directions(line: np.ndarray) -> np.ndarray:
    steps = np.diff(line, axis=0)
    return steps / np.linalg.norm(steps, axis=1, keepdims=True)


def _corners(points: Sequence[np.ndarray]) -> np.ndarray:
    """A line without the points at which it runs straight on."""
    line = np.array(points)
    turns = np.linalg.norm(np.diff(_directions(line), axis=0), axis=1) > 1e-6
    return line[[True, *turns, True]]


def _thickened(line: np.ndarray, thickness: float) -> np.ndarray:
    """The outline of a bent strip, mitred at its folds."""
    normals = np.cross(_directions(line), Z)
    before, after = np.vstack([normals[:1], normals]), np.vstack([normals, normals[-1:]])
    offset = thickness / 2 * (before + after) / (1 + np.sum(before * after, axis=1, keepdims=True))
    return np.vstack([line + offset, (line - offset)[::-1]])


def _arms(structure: Structure, thickness: Thickness) -> Iterator[Body]:
    layout = structure.layout
    for arm, angle in zip(structure.bars("arm"), layout.girder_angles, strict=True):
        outline, rear, spare = (
            arm.section.solid(thickness).outline(),
            layout.girder_radius,
            2 * arm.section.height,
        )
        start, stop = (
            np.array([arm.axis.point(along, *corner) for corner in outline])
            for along in (arm.ends[0], arm.ends[1] + spare)
        )
        beyond = _bar(angle, rear, rear + 2 * spare, 2 * arm.section.width) + layout.arm_z * Z
        yield Body(start, stop, trim=Body(beyond - 2 * spare * Z, beyond + 2 * spare * Z))


def _braces(structure: Structure, thickness: Thickness) -> Iterator[Body]:
    """Each brace butts on the edges of the arms' flanges, and on a stiffener between them."""
    layout, arms = structure.layout, structure.bars("arm")
    for member, brace in zip(structure.bars("bracing"), braces(layout), strict=True):
        ends, outline = [], member.section.solid(thickness).outline()
        for arm, (near, far), sign in (
            (arms[brace.level], brace.lower, 1),
            (arms[brace.level + 1], brace.upper, -1),
        ):
            middle, (root, web) = (near + far) / 2, stiffener_taper(layout, thickness, (near, far))
            side, half = sign * arm.section.width / 2, arm.section.height / 2
            ends.append(
                np.array([arm.axis.point(middle + wide * web / root, deep, side) for deep, wide in outline])
            )
            wedge = ((-root / 2, 0.0), (root / 2, 0.0), (web / 2, side), (-web / 2, side))
            start, stop = (
                np.array([arm.axis.point(middle + s, d, w) for s, w in wedge]) for d in (-half, half)
            )
            yield Body(start, stop)
        yield Body(ends[0], ends[1])


def stiffener_taper(layout: Layout, thickness: Thickness, landing: Landing) -> tuple[float, float]:
    """A stiffener's thickness at the arm's web, and where it meets the whole oblique end of the brace's web."""
    assert layout.gate.bracing is not None
    web = thickness["bracing_web"]
    return web, web * (landing[1] - landing[0]) / layout.gate.bracing.flange_width_mm
