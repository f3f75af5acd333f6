"""The leaf's plates on its grid: sides of the grid drawn out along z, and cells of it at one station."""

import math
from collections.abc import Iterator
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from .blocks import Block, quads
from .cracks import unjoined
from .grid import RIBS, SKIN, flange_z, flanges_of, rows_of
from .layout import Layout, Z, angle_of, radial, tangent
from .leaf import stiffener_places
from .members import Bar, Course, Member, Upright
from .structure import Structure

Node = tuple[int, int]  # row, column


class _Flat(NamedTuple):
    """One plate of a stiffener, standing on a girder's web at a column and a station."""

    rows: range
    column: int
    station: int
    outstand: np.ndarray  # from the web to its toe


def leaf_blocks(structure: Structure) -> list[Block]:
    """Where two members would fill the same place, the first keeps it. A rib's flanges lie on whatever they meet."""
    leaf = _Leaf(structure)
    for kind in ("skin", "rib", "girder", "seat", "diaphragm"):
        for member in structure.of(kind):
            if isinstance(member, Course):
                leaf.course(member)
            elif isinstance(member, Bar):
                leaf.across(member)
            elif isinstance(member, Upright):
                leaf.upright(member)
        if kind == "seat":
            leaf.seats()
    leaf.bearing_plates()
    leaf.stiffeners()
    return leaf.blocks


def under_arm(structure: Structure, number: int) -> tuple[range, range]:
    """The columns and the stations on which an arm stands."""
    grid, level, z = structure.grid, structure.layout.levels[number], structure.layout.arm_z
    ends = (
        level.rear * radial(level.angle) + side * level.half_height * tangent(level.angle) for side in (-1, 1)
    )
    low, high = (grid.column(grid.rear, end) for end in ends)
    return range(low, high + 1), range(grid.station(z - level.reach), grid.station(z + level.reach) + 1)


class _Leaf:
    def __init__(self, structure: Structure) -> None:
        self._structure, self._layout, self._grid = structure, structure.layout, structure.grid
        self._fineness = [*_fineness(structure)]
        self._width = range(len(self._grid.stations))
        self._taken: set[tuple[object, ...]] = set()
        self.blocks: list[Block] = []

    def course(self, course: Course) -> None:
        low, high = (int(np.abs(self._grid.angles - angle).argmin()) for angle in course.angles)
        self._drawn_out([(SKIN, c) for c in range(low, high + 1)], self._width, course.zones[0].name, course)

    def across(self, bar: Bar) -> None:
        grid, (first, last) = self._grid, rows_of(self._layout, bar)
        for web in bar.section.webs:
            column = grid.column(last, bar.axis.point(0.0, web.high, web.at))
            self._drawn_out([(row, column) for row in range(first, last + 1)], self._width, web.zone, bar)
        for flange in flanges_of(bar):
            row, foot = last if flange.at else first, flange == bar.section.foot
            ends = [bar.axis.point(0.0, flange.at, edge) for edge in (flange.low, flange.high)]
            low, high = sorted(grid.column(row, end) for end in ends)
            line = [(row, column) for column in range(low, high + 1)]
            self._drawn_out(line, self._width, flange.zone, None if foot else bar, lies_on=bar.kind == "rib")
            # Half the flange of a rib on the sill or the top edge stands out beyond the grid.
            for end in () if foot or bar.kind != "rib" else ends:
                edge = grid.points[row, grid.column(row, end)]
                if not grid.angles[0] <= angle_of(end) <= grid.angles[-1] and np.linalg.norm(end - edge) > 10:
                    for piece in self._width[:-1]:
                        self._add(edge, end, piece, flange.zone, bar, piece)

    def upright(self, member: Upright) -> None:
        layout, grid, (first, last) = self._layout, self._grid, rows_of(self._layout, member)
        columns = range(len(grid.angles))
        if first != SKIN:  # behind ribs, a diaphragm reaches from girder to girder
            ends = (layout.frame_angles[0], layout.frame_angles[-1])
            low, high = (grid.column(first, layout.front * radial(angle)) for angle in ends)
            columns = range(low, high + 1)
        for web in member.section.webs:
            self._filled(range(first, last + 1), columns, grid.station(member.z - web.at), web.zone, member)
        for flange in flanges_of(member):
            low, high = map(grid.station, flange_z(layout, member, flange))
            row, foot = last if flange.at else first, flange == member.section.foot
            line, owner = [(row, column) for column in columns], None if foot else member
            self._drawn_out(line, range(low, high + 1), flange.zone, owner, lies_on=member.kind == "rib")

    def seats(self) -> None:
        """An arm wider than the girder's flange stands on a local widening of it."""
        for number, level in enumerate(self._layout.levels):
            columns, stations = under_arm(self._structure, number)
            line = [(self._grid.rear, column) for column in columns]
            self._drawn_out(line, stations, level.girder.flanges[-1].zone, None)

    def bearing_plates(self) -> None:
        """Behind an arm, a shallow diaphragm goes on to the girder's flange, and a box's flanges are backed too."""
        layout, grid = self._layout, self._grid
        for number, level in enumerate(layout.levels):
            columns, stations = under_arm(self._structure, number)
            rows, boxed = range(RIBS, grid.rear + 1), level.arm.closed or level.girder.closed
            if layout.vertical:
                middle = grid.column(grid.rear, level.rear * radial(level.angle))
                for column in (middle, columns[0], columns[-1])[: 1 + 2 * boxed]:
                    self._drawn_out([(row, column) for row in rows], stations, "diaphragm", None)
            else:
                for station in (grid.station(layout.arm_z), stations[0], stations[-1])[: 1 + 2 * boxed]:
                    self._filled(rows, columns, station, "diaphragm", None)

    def stiffeners(self) -> None:
        """A flat is welded to the web alone, unless it lies against another plate, such as a rib's flange."""
        flats = [*_flats(self._structure)]
        loose = [(number, block) for number, flat in enumerate(flats) for block in self._loose(flat)]
        if not loose:
            return
        touching = unjoined([*(block for _, block in loose), *self.blocks])
        fitted = {number for index, (number, _) in enumerate(loose) if index in touching}
        for number in sorted(fitted):
            self._fitted(flats[number])
        self.blocks += [block for number, block in loose if number not in fitted]

    def _loose(self, flat: _Flat) -> Iterator[Block]:
        """With its corners cut off."""
        root = self._grid.points[flat.rows, flat.column] + self._grid.stations[flat.station] * Z
        kept = 1 - min(2 * np.linalg.norm(flat.outstand) / np.linalg.norm(root[-1] - root[0]), 0.3)
        middle = (root[0] + root[-1]) / 2
        for corners in quads(list(root), list(middle + kept * (root - middle) + flat.outstand)):
            yield Block(corners, "girder_stiffener", None, 0)

    def _fitted(self, flat: _Flat) -> None:
        """Out to the grid's line nearest its toe, and so joined to all that it meets."""
        grid, vertical = self._grid, self._layout.vertical
        root, lines = _lines_under(self._structure, flat)
        others = [line for line in lines if line != root]
        if vertical:
            places: list[tuple[object, ...]] = [(SKIN, flat.column, line) for line in others]
        else:
            places = [((SKIN, line), (RIBS, line), flat.station) for line in others]
        # Its corner at the skin is cut off, unless it reaches a rib's web.
        cut = flat.rows[0] == SKIN and bool(others) and self._taken.isdisjoint(places)
        rows = flat.rows[1:] if cut else flat.rows
        if vertical:
            self._drawn_out([(row, flat.column) for row in rows], lines, "girder_stiffener", None)
            front, back = grid.points[: RIBS + 1, flat.column, None] + grid.stations[lines, None] * Z
        else:
            self._filled(rows, lines, flat.station, "girder_stiffener", None)
            front, back = grid.points[: RIBS + 1, lines] + grid.stations[flat.station] * Z
        if cut:
            out = np.linalg.norm(front - front[lines.index(root)], axis=1, keepdims=True)
            front += out / max(np.linalg.norm(back[0] - front[0]), 2 * out.max()) * (back - front)
            self.blocks += [Block(corners, "girder_stiffener", None, 0) for corners in quads(front, back)]

    def _drawn_out(
        self, line: list[Node], stations: range, zone: str, member: Member | None, *, lies_on: bool = False
    ) -> None:
        for piece, (a, b) in product(stations[:-1], pairwise(line)):
            if lies_on or self._free(a, b, piece):
                along = a[1] if isinstance(member, Upright) else piece
                self._add(self._grid.points[a], self._grid.points[b], piece, zone, member, along)

    def _filled(self, rows: range, columns: range, station: int, zone: str, member: Member | None) -> None:
        points = self._grid.points + self._grid.stations[station] * Z
        if rows[0] == RIBS and self._layout.behind_ribs:
            # Only girders carry the ribs: a plate between two keeps clear of them.
            clear = np.ones(len(self._grid.angles), dtype=bool)
            for girder in self._structure.bars("girder"):
                edges = (girder.axis.point(0.0, 0.0, side * girder.section.width / 2) for side in (-1, 1))
                low, high = (self._grid.column(RIBS, edge) for edge in edges)
                clear[low : high + 1] = False
            points[RIBS, clear] += 0.04 * (points[RIBS + 1] - points[RIBS])[clear]
        for row, column in product(rows[:-1], columns[:-1]):
            if self._free(row, column, station):
                (corners,) = quads(*points[row : row + 2, column : column + 2])
                self.blocks.append(
                    Block(corners, zone, member, column, *_fineness_in_depth(self._structure, row))
                )

    def _add(
        self, a: np.ndarray, b: np.ndarray, piece: int, zone: str, member: Member | None, along: int
    ) -> None:
        (corners,) = quads(*([a + z * Z, b + z * Z] for z in self._grid.stations[piece : piece + 2]))
        self.blocks.append(Block(corners, zone, member, along, *self._fineness[piece]))

    def _free(self, *place: object) -> bool:
        free = place not in self._taken
        self._taken.add(place)
        return free


def _fineness(structure: Structure) -> Iterator[tuple[int, bool]]:
    """For each piece between stations, its least number of elements and whether they are graded."""
    layout, grid = structure.layout, structure.grid
    inner, outer = (grid.stations[grid.station(z)] for z in layout.footprint)
    uprights = [member for member in structure.members if isinstance(member, Upright)]
    flanges = [flange_z(layout, one, flange) for one in uprights for flange in one.section.flanges]
    panel = max(course.panel for course in structure.members if isinstance(course, Course))
    for start, stop in pairwise(grid.stations.tolist()):
        if not grid.plain:
            # Over three elements to a panel of the skin, none long beside its short side, small ones under an arm.
            longest = min(0.3 * layout.panel_widths.max(), 0.6 * panel)
            from_arm = max(inner - stop, start - outer, 0.0)
            longest = min(
                longest,
                0.3 * (outer - inner) + from_arm + 0.3 * (stop - start) * (not inner <= start < outer),
            )
            finer = _open_arm_on_box(layout) and (stop == inner or start == outer)
            yield math.ceil((stop - start) / longest) * (2 if finer else 1), False
            continue
        flanged = any(low < (start + stop) / 2 < high for low, high in flanges)
        short = (
            flanged or inner <= start < outer or stop - start < max(one.half_breadth for one in layout.levels)
        )
        # A panel gets three elements or more, those under the flanges at its ends included.
        whole_panel = not flanges and (start > 0 or start in layout.frame_z)
        beside_arm = not short and (stop == inner or start == outer)
        yield 1 if short else 3 if whole_panel or beside_arm else 2, beside_arm


def _fineness_in_depth(structure: Structure, row: int) -> tuple[int, bool]:
    """The same for the band behind a row. A vertical beam bends in it, and a box spreads an arm's load through it."""
    layout = structure.layout
    if row == SKIN and (layout.rib_z or layout.vertical):
        return 2, False
    boxed = any(level.arm.closed or level.girder.closed for level in layout.levels)
    if boxed and row == structure.grid.rear - 1:
        return 8 if _open_arm_on_box(layout) else 4, True
    return 1, False


def _open_arm_on_box(layout: Layout) -> bool:
    """Such an arm stands between the box's webs, so its end moment depends on how the plates near it give."""
    return any(level.girder.closed and not level.arm.closed for level in layout.levels)


def _flats(structure: Structure) -> Iterator[_Flat]:
    """On both faces of a web, or inside a box."""
    layout, grid = structure.layout, structure.grid
    width = layout.gate.girders.stiffener_width_mm or 0.0
    for girder, at in product(structure.of("girder"), stiffener_places(layout)):
        assert isinstance(girder, Bar | Upright)
        rows = range(rows_of(layout, girder)[0], grid.rear + 1)
        for web in girder.section.webs:
            if isinstance(girder, Bar):
                column, wide = (
                    grid.column(grid.rear, girder.axis.point(0.0, web.high, web.at)),
                    girder.axis.wide,
                )
                station = grid.station(at)
            else:
                column, wide = int(np.abs(grid.angles - at / layout.radius).argmin()), -Z
                station = grid.station(girder.z - web.at)
            for side in [-np.sign(web.at)] if web.at else [-1, 1]:
                yield _Flat(rows, column, station, side * width * wide)


def _lines_under(structure: Structure, flat: _Flat) -> tuple[int, range]:
    """The station or the column of a flat's root, and those from there to the one nearest its toe."""
    grid = structure.grid
    if structure.layout.vertical:
        root, count, outward = flat.station, len(grid.stations), Z
        toe = grid.station(grid.stations[root] + flat.outstand[2])
    else:
        root, count, outward = flat.column, len(grid.angles), tangent(grid.angles[flat.column])
        toe = grid.column(RIBS, grid.points[RIBS, root] + flat.outstand)
    if toe == root:
        toe += 1 if flat.outstand @ outward > 0 else -1
    return root, range(max(min(root, toe), 0), min(max(root, toe) + 1, count))
