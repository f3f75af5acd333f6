"""The leaf as a grid: rows in depth, columns up the skin and stations across the width.

Every member registers the lines that it needs, and every plate of the leaf then lies between points of the grid, so
members meet corner to corner whatever their sections.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .layout import Layout, angle_of, radial, tangent
from .leaf import stiffener_places
from .members import Bar, Beam, Member, Upright
from .sections import Strip
from .spacing import Span

SKIN, RIBS = (
    0,
    1,
)  # rows; behind them come the diaphragms' if those have a depth of their own, and the girders'
# Lines that are closer than this, in mm, are one. A plate's edge may so be moved, but not a member's sizes in a check.
SAME_COLUMN, SAME_STATION = 10.0, 3.0


@dataclass(frozen=True)
class Grid:
    angles: np.ndarray  # of the columns, on the skin
    points: np.ndarray  # (rows, columns, 3), at z = 0
    stations: np.ndarray
    plain: bool  # a gate of like tees and flats, for which the fewest lines will do

    @property
    def rear(self) -> int:
        return len(self.points) - 1

    def column(self, row: int, point: np.ndarray) -> int:
        return int(np.linalg.norm(self.points[row, :, :2] - point[:2], axis=1).argmin())

    def station(self, z: float) -> int:
        return int(np.abs(self.stations - z).argmin())


class _Mark(NamedTuple):
    """A point through which a row must pass."""

    row: int
    point: np.ndarray
    angle: float  # for a point of a web, that of its column; for a flange's edge, that of its member
    offset: float = 0.0  # of a flange's edge from its member's middle


def rows_of(layout: Layout, member: Member) -> tuple[int, int]:
    """The rows at a member's front and rear."""
    if member.kind == "rib":
        return SKIN, RIBS
    deeper = member.kind == "girder" and layout.diaphragm_radius is not None
    return RIBS if layout.behind_ribs else SKIN, RIBS + 1 + deeper


def flange_z(layout: Layout, member: Upright, flange: Strip) -> Span:
    """A diaphragm's on the gate's edge points inward. In the middle, half of one belongs to this side."""
    width = flange.high - flange.low
    if member.z == 0:
        return 0.0, width / 2
    if member.z == layout.half_width and not member.section.one_sided:
        return member.z - width, member.z
    return max(member.z - flange.high, 0.0), min(member.z - flange.low, layout.half_width)


def flanges_of(member: Beam) -> list[Strip]:
    return [*member.section.flanges, *filter(None, [member.section.foot])]


def arm_offsets(layout: Layout, level: int, *, upward: bool) -> list[float]:
    """Where an arm's plates lie or end, up the skin or across the gate."""
    return layout.levels[level].arm.stations(deep=upward == layout.vertical)


def grid_of(layout: Layout, members: Sequence[Member]) -> Grid:
    across = [m for m in members if isinstance(m, Bar) and m.side is None]
    rear = RIBS + 1 + (layout.diaphragm_radius is not None)
    flats = [*_flats(layout, across, rear)]
    edges = [mark for flat in flats for mark in flat]
    webs = [*_webs(layout, across, rear)]
    webs += [_end(layout, row, rear, side, edges) for row in range(rear + 1) for side in (-1, 1)]
    plain = _plain(layout, across)
    angles, columns = (_leaning if plain else _radial)(layout, webs, edges)
    fixed: list[dict[int, np.ndarray]] = [{} for _ in range(rear + 1)]
    for mark, column in zip([*webs, *edges], columns, strict=True):
        if column is not None:
            fixed[mark.row].setdefault(column, mark.point)
    points = np.array([_row(layout, row, angles, own, flats) for row, own in enumerate(fixed)])
    if layout.diaphragm_radius and not layout.vertical:
        # No flat lies on the diaphragms' row, so it can keep its share of the depth between the other two.
        shares = [
            (layout.rib_radius - layout.diaphragm_radius) / (layout.rib_radius - one.rear)
            for one in layout.levels
        ]
        points[-2] = points[RIBS] + np.interp(angles, layout.girder_angles, shares)[:, None] * (
            points[-1] - points[RIBS]
        )
    return Grid(angles, points, _stations(layout, [m for m in members if isinstance(m, Upright)]), plain)


def _radius(layout: Layout, row: int, rear: int, level: int = 0) -> float:
    if row == rear:
        return layout.levels[level].rear
    return (layout.radius, layout.rib_radius, layout.diaphragm_radius or 0.0)[row]


def _at(row: int, angle: float, radius: float, offset: float) -> _Mark:
    return _Mark(row, radius * radial(angle) + offset * tangent(angle), angle, offset)


def _webs(layout: Layout, across: Sequence[Bar], rear: int) -> Iterator[_Mark]:
    for bar in across:
        (first, last), angle = rows_of(layout, bar), float(angle_of(bar.axis.origin))
        level = next((n for n, own in enumerate(layout.girder_angles) if abs(own - angle) < 1e-9), None)
        # A girder's middle is a column too, although a box has no web there.
        for offset in dict.fromkeys([*(web.at for web in bar.section.webs), 0.0]):
            for row in range(1 + (last if level is None else rear)):
                radius = _radius(layout, row, rear, level or 0)
                flat = row > RIBS or (row == first and not bar.section.skin)
                mark = _at(row, angle, radius if flat else math.sqrt(radius**2 - offset**2), offset)
                yield mark._replace(angle=angle + math.asin(offset / layout.radius))


def _flats(layout: Layout, across: Sequence[Bar], rear: int) -> Iterator[list[_Mark]]:
    """Each flat stretch of a row, by its points that need a column. Those that come first keep their places."""
    for bar in sorted(across, key=lambda bar: bar.section.foot is None):
        (first, last), angle = rows_of(layout, bar), float(angle_of(bar.axis.origin))
        front, toes = float(np.linalg.norm(bar.axis.origin)), round(bar.axis.wide @ tangent(angle))
        for flange in reversed(flanges_of(bar)):
            row = last if flange.at else first
            yield [_at(row, angle, front - flange.at, toes * edge) for edge in (flange.low, flange.high)]
    for number, level in enumerate(layout.levels):
        yield [
            _at(rear, level.angle, level.rear, offset) for offset in arm_offsets(layout, number, upward=True)
        ]


def _end(layout: Layout, row: int, rear: int, side: int, edges: Sequence[_Mark]) -> _Mark:
    """A row's end at the sill (-1) or the top (+1). The deep ones taper, and are kept beyond the nearest flange."""
    angle, level = (
        (layout.sill_angle, layout.levels[0]) if side < 0 else (layout.top_angle, layout.levels[-1])
    )
    radius = _radius(layout, min(row, RIBS), rear)
    if row > RIBS:
        radius -= (0.2 if row == rear else 0.1) * (layout.rib_radius - level.rear)
    corner, outward = radius * radial(angle), side * tangent(level.angle)
    girders_from = RIBS if layout.behind_ribs else RIBS + 1
    if row >= girders_from:
        outermost = max(
            float(edge.point @ outward)
            for edge in edges
            if girders_from <= edge.row <= max(row, rear * (row > RIBS))
        )
        corner = corner + max((1.3 if row > RIBS else 1.1) * outermost - corner @ outward, 0.0) * outward
    return _Mark(row, corner, angle)


def _plain(layout: Layout, across: Sequence[Bar]) -> bool:
    """Horizontal tees and flats alone, between diaphragms as deep as all the girders, and arms of one depth."""
    sections = [*(bar.section for bar in across), *(level.arm for level in layout.levels)]
    other = layout.vertical or layout.rib_z or layout.diaphragm_radius or layout.course_angles
    other = (
        other
        or layout.gate.girders.stiffener_mm
        or len({(one.rear, one.half_breadth) for one in layout.levels}) > 1
    )
    return not (other or any(one.closed or one.one_sided or one.foot for one in sections))


def _leaning(layout: Layout, webs: list[_Mark], edges: list[_Mark]) -> tuple[np.ndarray, list[int | None]]:
    """The fewest columns: two to each panel of the skin, or three between tees, leaning to the flanges' edges."""
    bays = np.array(layout.bay_angles)
    counts = np.full(len(bays) - 1, 3 if any(mark.row == RIBS for mark in edges) else 2)
    # Over a wide column the skin curves so far that a leaning one would fold.
    counts = np.maximum(counts, np.ceil(np.diff(bays) / _widest(layout, 0.4)).astype(int))
    own = [(int(np.abs(bays - mark.angle).argmin()), mark.row) for mark in edges]
    steps = []  # of each edge: how many columns it lies from its web
    for mark, key in zip(edges, own, strict=True):
        offsets = _distinct([0.0, *(abs(e.offset) for e, k in zip(edges, own, strict=True) if k == key)], 0.1)
        steps.append(int(np.sign(mark.offset) * np.abs(offsets - abs(mark.offset)).argmin()))
    needs = {
        line: max(s for s, k in zip(steps, own, strict=True) if k == (line, row))
        for line, row in own
        if row > RIBS
    }
    for first, last in pairwise([0, *sorted(needs), len(bays) - 1]):
        while counts[first:last].sum() <= needs.get(first, 0) + needs.get(last, 0):
            counts[first + np.argmax((np.diff(bays) / counts)[first:last])] += 1
    angles, starts = _divided(bays, counts), np.cumsum([0, *counts])
    leaning = [int(starts[line]) + step for (line, _), step in zip(own, steps, strict=True)]
    straight = [int(np.abs(angles - mark.angle).argmin()) for mark in webs]
    return angles, [*straight, *(column if 0 <= column < len(angles) else None for column in leaning)]


def _radial(layout: Layout, webs: list[_Mark], edges: list[_Mark]) -> tuple[np.ndarray, list[int | None]]:
    """A column through every mark, straight back from the skin, as reading a vertical beam's sections needs."""
    wanted: list[float | None] = [mark.angle for mark in webs]
    for mark in edges:
        knots = np.array(sorted((float(angle_of(w.point)), w.angle) for w in webs if w.row == mark.row))
        angle = float(angle_of(mark.point))
        wanted.append(float(np.interp(angle, *knots.T)) if knots[0, 0] <= angle <= knots[-1, 0] else None)
    upright = [at / layout.radius for at in stiffener_places(layout)] if layout.vertical else []
    ordered = [*wanted[: len(webs)], *layout.course_angles, *wanted[len(webs) :], *upright]
    lines = _distinct([angle for angle in ordered if angle is not None], SAME_COLUMN / layout.radius)
    bays = np.array(sorted({*layout.bay_angles, *layout.course_angles, *layout.frame_angles}))
    if layout.rib_z:
        # Between vertical ribs, the skin's moments change steeply beside each support and edge.
        near = 0.3 * layout.panel_widths.max() / layout.radius
        beside = [at for at in (*(bays + near), *(bays - near)) if bays[0] < at < bays[-1]]
        lines = np.union1d(
            lines, _distinct([at for at in beside if min(abs(lines - at)) > near / 3], near / 3)
        )
    bay = np.clip(np.searchsorted(bays, (lines[1:] + lines[:-1]) / 2) - 1, 0, len(bays) - 2)
    tallest = np.diff(bays)[bay] / (3 if layout.rib_z else 2.5)
    # Between two columns a vertical beam's flange is straight, which adds 1 % to its depth at most.
    tallest = np.minimum(tallest, min(_widest(layout, 0.28), layout.panel_widths.max() / layout.radius))
    angles = _divided(lines, np.ceil(np.diff(lines) / tallest - 1e-6).astype(int))
    return angles, [
        None if at is None else int(np.searchsorted(angles, lines[np.abs(lines - at).argmin()]))
        for at in wanted
    ]


def _widest(layout: Layout, share: float) -> float:
    """An angle over which the skin's bulge is share² / 8 of the shallowest band between two rows."""
    band = min(
        layout.radius - layout.rib_radius, layout.rib_radius - max(level.rear for level in layout.levels)
    )
    return share * math.sqrt(band / layout.radius)


def _distinct(values: Sequence[float], tolerance: float) -> np.ndarray:
    """In order, without any that is within `tolerance` of an earlier one."""
    kept: list[float] = []
    for value in values:
        if all(abs(value - other) > tolerance for other in kept):
            kept.append(value)
    return np.sort(kept)


def _divided(lines: np.ndarray, counts: np.ndarray) -> np.ndarray:
    pieces = [np.linspace(*ends, n + 1)[:-1] for ends, n in zip(pairwise(lines), counts, strict=True)]
    return np.append(np.concatenate(pieces), lines[-1])


def _row(
    layout: Layout, row: int, angles: np.ndarray, fixed: dict[int, np.ndarray], flats: list[list[_Mark]]
) -> np.ndarray:
    """Between its fixed points a row follows the skin's curve, or runs straight on a flange or a diaphragm's rear."""
    if row == SKIN:
        return layout.radius * np.array([radial(angle) for angle in angles])
    points = np.empty((len(angles), 3))
    spans = [
        sorted(angle_of(np.array([mark.point for mark in flat]))) for flat in flats if flat[0].row == row
    ]
    for first, last in pairwise(sorted(fixed)):
        ends, inside = np.array([fixed[first], fixed[last]]), angles[first : last + 1]
        share, own = (inside - inside[0]) / np.ptp(inside), angle_of(ends)
        tapers = not layout.girder_angles[0] < own.mean() < layout.girder_angles[-1]
        if (row > RIBS and (tapers or not layout.vertical)) or any(
            span[0] < own.mean() < span[-1] for span in spans
        ):
            points[first : last + 1] = ends[0] + np.outer(share, ends[1] - ends[0])
        else:
            polar = (np.interp(share, (0, 1), values) for values in (np.linalg.norm(ends, axis=1), own))
            points[first : last + 1] = [radius * radial(angle) for radius, angle in zip(*polar, strict=True)]
    return points


def _stations(layout: Layout, uprights: Sequence[Upright]) -> np.ndarray:
    webs = [member.z - web.at for member in uprights for web in member.section.webs]
    arms = [
        layout.arm_z + offset / math.cos(level.slope)
        for number, level in enumerate(layout.levels)
        for offset in arm_offsets(layout, number, upward=False)
    ]
    edges = [
        z for member in uprights for flange in flanges_of(member) for z in flange_z(layout, member, flange)
    ]
    stiffeners = [] if layout.vertical else stiffener_places(layout)
    # One element across a panel of the skin would not bend at all, so even the coarsest mesh must have two.
    lines = [0.0, *layout.bay_z] if layout.rib_z and not layout.gate.ribs.flange_mm else []
    middles = [(start + stop) / 2 for start, stop in pairwise(lines)]
    return _distinct(
        [0.0, layout.half_width, *webs, layout.arm_z, *arms, *edges, *stiffeners, *middles], SAME_STATION
    )
