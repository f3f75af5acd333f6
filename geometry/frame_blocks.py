"""The arms' and the braces' plates. An arm is divided as the leaf is beneath it."""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from .blocks import Block, quads
from .braces import arm_rings, braces
from .grid import arm_offsets
from .layout import Z, radial, tangent
from .members import Bar
from .sections import Strip
from .shapes import Point
from .structure import Structure


def frame_blocks(structure: Structure) -> list[Block]:
    flush = len(braces(structure.layout))
    gusseted = [*structure.bars("bracing")[flush:], *structure.bars("cross_bracing")]
    return [
        *_arms(structure),
        *_flush_braces(structure),
        *(block for bar in gusseted for block in _gusseted(bar)),
    ]


def _line(structure: Structure, arm: Bar, strip: Strip) -> list[tuple[Point, np.ndarray]]:
    """The places across a strip of an arm: each in its section, and where that stands on the girder."""
    layout, grid = structure.layout, structure.grid
    level, rear = layout.levels[arm.number], grid.points[grid.rear]

    def column(offset: float) -> int:
        return grid.column(grid.rear, level.rear * radial(level.angle) + offset * tangent(level.angle))

    def station(offset: float) -> int:
        return grid.station(layout.arm_z + offset / math.cos(level.slope))

    # The grid may have moved a line a little, which only the arm's last piece follows.
    upward, sideways = rear @ tangent(level.angle), (grid.stations - layout.arm_z) * math.cos(level.slope)
    for offsets, index, up in ((upward, column, True), (sideways, station, False)):
        for offset in reversed(arm_offsets(layout, arm.number, upward=up)):
            offsets[index(offset)] = offset
    if strip.is_web == level.upright:
        places = [(c, station(strip.at)) for c in range(column(strip.low), column(strip.high) + 1)]
    else:
        places = [(column(strip.at), s) for s in range(station(strip.low), station(strip.high) + 1)]
    return [
        (
            (upward[c], sideways[s]) if level.upright else (sideways[s], upward[c]),
            rear[c] + grid.stations[s] * Z,
        )
        for c, s in places
    ]


def _arms(structure: Structure) -> Iterator[Block]:
    for arm in structure.bars("arm"):
        rings, _ = arm_rings(structure.layout, arm.number)
        for strip in arm.section.strips:
            line = _line(structure, arm, strip)
            rows = [[arm.axis.point(along, *at) for at, _ in line] for along in rings[:-1]]
            for piece, (first, second) in enumerate(pairwise([*rows, [end for _, end in line]])):
                for corners in quads(first, second):
                    yield Block(corners, strip.zone, arm, piece, 3 if piece == len(rings) - 2 else 1)


def _flush_braces(structure: Structure) -> Iterator[Block]:
    """Each end of a brace lies in the plane of an arm's flange edges, drawn out along the arm by its slant."""
    layout, arms = structure.layout, structure.bars("arm")
    deep, *_ = ([d for (d, _), _ in _line(structure, arm, arm.section.webs[0])] for arm in arms)
    wide = [[w for (_, w), _ in _line(structure, arm, arm.section.flanges[0])] for arm in arms]
    for member, brace in zip(structure.bars("bracing"), braces(layout), strict=False):
        ends = [(arms[brace.level], brace.lower, 1), (arms[brace.level + 1], brace.upper, -1)]
        for strip in (*member.section.flanges, *member.section.webs):
            rows = [
                [
                    arm.axis.point(
                        sum(at) / 2 + w * (at[1] - at[0]) / member.section.width,
                        d,
                        side * arm.section.width / 2,
                    )
                    for d, w in strip.points(deep, [0.0])
                ]
                for arm, at, side in ends
            ]
            for corners in quads(*rows):
                yield Block(corners, strip.zone, member, 0, 1 if strip.is_web else 10, not strip.is_web)
        # The brace's web goes on between the arm's flanges as a stiffener.
        for arm, at, side in ends:
            pocket = sorted((w for w in wide[arm.number] if side * w >= 0), key=abs)
            for first, second in pairwise([arm.axis.point(sum(at) / 2, d, w) for d in deep] for w in pocket):
                for corners in quads(first, second):
                    yield Block(corners, member.web.name, None, 0)


def _gusseted(bar: Bar) -> Iterator[Block]:
    for strip in bar.section.strips:
        line = strip.points([0.0], [web.at for web in bar.section.webs])
        for corners in quads(*([bar.axis.point(end, *at) for at in line] for end in bar.ends)):
            yield Block(corners, strip.zone, bar, 0, 8)
