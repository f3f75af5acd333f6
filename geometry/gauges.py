"""Where a beam of the leaf is read: the spans between its joints, and the points that give its deflection."""

import math
from itertools import pairwise

import numpy as np

from .grid import rows_of
from .layout import Z, radial, tangent
from .leaf import stiffener_places
from .members import Bar, Beam, Upright
from .spacing import Span
from .structure import Structure

Gauge = list[tuple[np.ndarray, np.ndarray]]  # points, and what each one's displacement is multiplied by


def spans_across(structure: Structure, bar: Bar) -> list[Span]:
    """Stretches of z between a horizontal beam's supports. With none at the centre, the first is half a span."""
    layout, height = structure.layout, bar.section.height
    lines = sorted({0.0, layout.half_width, *layout.frame_z})
    if bar.kind == "rib":
        return _readable([*pairwise(lines)], height)
    reach = layout.levels[bar.number].reach if bar.kind == "girder" else layout.footprint[1] - layout.arm_z
    reach = max(reach, layout.vertical * layout.levels[0].girder.width / 2)
    inner, outer = layout.arm_z - reach, layout.arm_z + reach
    lines = [inner, outer, *(z for z in lines if not inner < z < outer)]
    # Vertical ribs load the beam and stiffeners part its web's panels, but a stretch must be long enough to be read.
    for z in (*(() if layout.vertical else stiffener_places(layout)), *layout.rib_z):
        if not inner < z < outer and min(abs(z - line) for line in lines) > height / 2:
            lines.append(z)
    spans = pairwise(sorted(set(lines)))
    return _readable([span for span in spans if not inner <= span[0] < outer], height)


def _readable(spans: list[Span], height: float) -> list[Span]:
    """A stub beside a joint is part of the joint."""
    least = min(0.1 * height, max(stop - start for start, stop in spans) / 2)
    return [(start, stop) for start, stop in spans if stop - start > least]


def spans_upward(structure: Structure, beam: Upright) -> list[tuple[range, Span]]:
    """A vertical beam's spans: the grid's columns that are clear of joints, and the angles to which they are read.

    A rib that bears on a girder's flange is read on to the girder's web, where its moment is greatest. A stub of an
    overhang is left out.
    """
    layout, grid = structure.layout, structure.grid
    row = rows_of(layout, beam)[1]
    edges = [(0, layout.sill_angle)]
    for bar in structure.bars("diaphragm" if layout.vertical else "girder"):
        level = next((one for one in layout.levels if np.allclose(radial(one.angle), -bar.axis.deep)), None)
        angle, radius = math.asin(-bar.axis.deep[1]), float(np.linalg.norm(bar.axis.origin))
        read = clear = bar.section.webs[-1].at
        if beam.kind == "girder" and level:
            read = clear = level.half_height
            radius = level.rear
        elif layout.behind_ribs:
            clear = bar.section.width / 2
        elif beam.kind == "rib":
            radius = layout.rib_radius
        for side in (-1, 1):
            column = grid.column(
                row if level or beam.kind == "rib" else 0,
                radius * radial(angle) + side * clear * tangent(angle),
            )
            edges.append((column, angle + side * math.atan(read / radius)))
    edges.append((len(grid.angles) - 1, layout.top_angle))
    return [
        (range(first, last), (low, high))
        for (first, low), (last, high) in zip(edges[::2], edges[1::2], strict=True)
        if last > first
        and (
            0 < first < last < len(grid.angles) - 1 or layout.radius * (high - low) > beam.section.height / 3
        )
    ]


def deflection_gauges(structure: Structure, girder: Beam) -> list[tuple[Gauge, Gauge]]:
    """Pairs of a mid-span and an end, each giving the sag towards the axis as if its span were the girder's longest.

    An overhang's span is twice its length.
    """
    layout, span, webs = structure.layout, girder.lengths[0], girder.section.webs
    if isinstance(girder, Bar):

        def sag(z: float, scale: float) -> Gauge:
            weight = scale * girder.axis.deep / len(webs)
            ends = ((z, weight), (layout.arm_z, -weight))
            return [(girder.axis.point(at, 0.0, web.at), own) for at, own in ends for web in webs]

        return [(sag(0.0, 1.0), sag(layout.half_width, layout.arm_z / (layout.half_width - layout.arm_z)))]

    def bow(angle: float, low: float, high: float, length: float) -> Gauge:
        """Weighted by sines, which leave nothing of the girder's movement as a rigid body."""
        angle = float(structure.grid.angles[np.abs(structure.grid.angles - angle).argmin()])
        shares = np.sin([high - low, angle - high, low - angle]) / math.sin(high - low)
        scale = span / (layout.levels[0].rear * length) / len(webs)
        return [
            (layout.radius * radial(at) + (layout.arm_z - web.at) * Z, -scale * share * radial(at))
            for at, share in zip((angle, low, high), shares, strict=True)
            for web in webs
        ]

    arms, sill, top = layout.girder_angles, layout.sill_angle, layout.top_angle
    ends = (
        bow(sill, arms[0], arms[1], 2 * (arms[0] - sill)),
        bow(top, arms[-2], arms[-1], 2 * (top - arms[-1])),
    )
    return [
        (bow((low + high) / 2, low, high, high - low), end) for low, high in pairwise(arms) for end in ends
    ]
