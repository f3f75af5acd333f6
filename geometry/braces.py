"""Struts and diagonals between the arms, and the rings at which an arm is divided.

H braces as deep as arms that are all alike are `flush`: welded flange to flange, with their webs carried on between the
arm's flanges. Any other brace is held at each end by a rigid gusset, which also holds the arm's section there.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .added_braces import ArmRoom, Placed, placed
from .errors import GateError
from .layout import Layout, Level, Z, section_in, tangent
from .members import Axis
from .message import Message, about

Landing = tuple[float, float]  # the stretch of an arm's flange edge, measured from the trunnion
# mm between a gusseted brace and its arm. Touching, they would be joined wherever two corners happened to meet.
_GAP = 1.0


@dataclass(frozen=True)
class Brace:
    """A flush one. It runs from the upper flange edges of arm `level` to the lower ones of the next arm up."""

    kind: str
    level: int
    lower: Landing
    upper: Landing

    def ends(self, layout: Layout) -> tuple[np.ndarray, np.ndarray]:
        """The ends of its centre line."""
        edge = layout.levels[0].half_height
        below, above = layout.arms[self.level : self.level + 2]
        return below.point(sum(self.lower) / 2, 0, edge), above.point(sum(self.upper) / 2, 0, -edge)

    def axis(self, layout: Layout) -> Axis:
        """From its lower end, with its web square to the plane of the two arms."""
        below, above = layout.arms[self.level : self.level + 2]
        return _axis(*self.ends(layout), np.cross(below.along, above.along))

    def length(self, layout: Layout) -> float:
        """Between the arms' centre lines."""
        below, above = layout.arms[self.level : self.level + 2]
        return float(np.linalg.norm(above.point(sum(self.upper) / 2) - below.point(sum(self.lower) / 2)))


@dataclass(frozen=True)
class Gusseted:
    """A brace between two gussets' centres. One that crosses the gate's middle is cut there."""

    table: str
    axis: Axis  # from the first centre
    ends: tuple[float, float]  # of its own steel
    centres: tuple[np.ndarray, ...]  # one, if the other lies beyond the middle
    length: float  # between its supports
    is_diagonal: bool


def flush(layout: Layout) -> bool:
    gate = layout.gate
    shapes = {(one.arm.height, one.arm.width, one.rear) for one in layout.levels}
    like = len(shapes) == 1 and not any(one.arm.closed for one in layout.levels) and not layout.vertical
    return gate.has_own_bracing and any(
        like and (p.shape, p.depth) == ("H", gate.profiles("arms")[0].depth) for p in gate.profiles("bracing")
    )


def braces(layout: Layout) -> tuple[Brace, ...]:
    """The flush ones: a strut at each joint between bays, and a diagonal in each bay but the triangle at the hub."""
    bracing = layout.gate.bracing
    if bracing is None or not flush(layout):
        return ()
    joints = _bay_ends(layout, layout.levels[0])
    spreads = [math.acos(a.along @ b.along) for a, b in pairwise(layout.arms)]
    half = bracing.flange_width_mm / 2 / math.cos(float(np.mean(spreads)) / 2)
    gap = 1.5 * half
    found = []
    for level in range(len(spreads)):
        found += [Brace("strut", level, (s - half, s + half), (s - half, s + half)) for s in joints[1:-1]]
        for back, front in pairwise(joints[1:]) if bracing.diagonals else ():
            clear = front - gap if front < joints[-1] else end_ring(layout.levels[0]) - half
            found.append(
                _diagonal(layout, level, (back, front), (back + gap, clear), bracing.flange_width_mm)
            )
    return tuple(found)


def gusseted(layout: Layout) -> list[Gusseted]:
    """Those between the arms of one side, with any added ones last; and then those from left to right."""
    as_built = _gusseted_as_built(layout)
    added = [_added(layout, brace) for brace in _added_places(layout)[0]]
    beside_arms = sum(brace.table == "bracing" for brace in as_built)
    return [*as_built[:beside_arms], *added, *as_built[beside_arms:]]


def longest_bay(layout: Layout, level: int) -> float:
    """Of an arm, between the points at which it is held in the plane of the arms."""
    low, high = _added_places(layout)[1][level].longest_bay
    return high - low


def _added_places(layout: Layout) -> tuple[list[Placed], list[ArmRoom]]:
    rooms = [_room(layout, level) for level in range(len(layout.levels))]
    return placed(layout.gate.added_braces, rooms)


def _room(layout: Layout, number: int) -> ArmRoom:
    """Struts without diagonals can sway, so they hold no point of an arm."""
    gate, level = layout.gate, layout.levels[number]
    is_truss = bool(gate.bracing and gate.bracing.diagonals)
    *between_bays, beside_girder = _gussets(layout, level)
    landings = [b.lower for b in braces(layout) if b.level == number]
    landings += [b.upper for b in braces(layout) if b.level == number - 1]
    # A flush diagonal may land where the last gusset would stand.
    last = [] if is_truss and flush(layout) else [beside_girder]
    return ArmRoom(
        limits=(layout.hub_length + level.arm.height, beside_girder),
        joints=(*between_bays, *last),
        taken=(*landings, *((at, at) for at in (*between_bays, beside_girder))),
        held=(layout.hub_length, *between_bays * is_truss, level.length),
        anchors=(*between_bays * is_truss, *last),
    )


def _added(layout: Layout, brace: Placed) -> Gusseted:
    below, above = layout.levels[brace.level : brace.level + 2]
    start, stop = below.axis.point(brace.ends[0]), above.axis.point(brace.ends[1])
    is_diagonal = abs(brace.ends[0] - brace.ends[1]) > below.arm.height
    added = _between(layout, below, above, start, stop, is_diagonal=is_diagonal)
    if added.ends[1] - added.ends[0] < section_in(layout.gate, "bracing").width / 2:
        raise GateError(
            about(brace.key, Message("the arms are too close there; give along_m nearer the girder"))
        )
    return added


def _gusseted_as_built(layout: Layout) -> list[Gusseted]:
    """The same pattern between gussets; and from left to right, a strut at each joint with a cross between two."""
    gate, found = layout.gate, []
    points = [[one.axis.point(at) for at in _gussets(layout, one)] for one in layout.levels]
    if gate.bracing and gate.has_own_bracing and not flush(layout):
        for (below, lower), (above, upper) in pairwise(zip(layout.levels, points, strict=True)):
            diagonals = zip(lower[1:], upper, strict=False) if gate.bracing.diagonals else ()
            struts = zip(lower[:-1], upper, strict=False)
            found += [_between(layout, below, above, *pair, is_diagonal=False) for pair in struts]
            found += [_between(layout, below, above, *pair, is_diagonal=True) for pair in diagonals]
    if gate.cross_bracing and gate.profiles("cross_bracing"):
        for level, own in zip(layout.levels, points, strict=True):
            found += _crossing(layout, level, own[:-1], diagonals=gate.cross_bracing.diagonals)
    for brace in found:
        if brace.ends[1] - brace.ends[0] < section_in(gate, brace.table).width / 2:
            raise _crowded(layout, brace.table)
    return found


def end_ring(level: Level) -> float:
    """The last square section of an arm before its oblique end on the girder."""
    return level.length - 0.4 * level.arm.height - level.half_breadth * abs(math.tan(level.slope))


def arm_gussets(layout: Layout, level: int) -> list[float]:
    """Their distances from the trunnion."""
    own, centres = layout.levels[level], [centre for brace in gusseted(layout) for centre in brace.centres]
    places = {*_gussets(layout, own), *_added_places(layout)[1][level].joints}
    return [at for at in sorted(places) if any(np.allclose(own.axis.point(at), c) for c in centres)]


def arm_rings(layout: Layout, level: int) -> tuple[list[float], list[bool]]:
    """Distances of an arm's rings from the trunnion, and for each piece between two if no brace lands along it."""
    own, found = layout.levels[level], braces(layout)
    landings = sorted(
        {b.lower for b in found if b.level == level} | {b.upper for b in found if b.level == level - 1}
    )
    # A gusset on a flush strut's landing lies on that landing's middle ring.
    points = [(at, at) for at in arm_gussets(layout, level) if not any(a < at < b for a, b in landings)]
    ends = [layout.hub_length, *(s for landing in sorted(landings + points) for s in landing), end_ring(own)]
    longest = (own.length - layout.hub_length) / 6
    rings, free = [layout.hub_length], []
    for index, (start, stop) in enumerate(pairwise(ends)):
        if (start, stop) in points:
            continue
        if stop - start < 5.0:
            raise _crowded(layout, "bracing" if layout.gate.bracing else "cross_bracing")
        pieces = 2 if index % 2 else math.ceil((stop - start) / longest)
        rings += np.linspace(start, stop, pieces + 1)[1:].tolist()
        free += [index % 2 == 0] * pieces
    return [*rings, own.length], [*free, True]


def _bay_ends(layout: Layout, level: Level) -> list[float]:
    return np.linspace(layout.hub_length, level.length, layout.gate.arms.bays + 1).tolist()


def _gussets(layout: Layout, level: Level) -> list[float]:
    """Between the bays, and for the last diagonal just short of the girder."""
    return [*_bay_ends(layout, level)[1:-1], end_ring(level) - level.arm.height / 2]


def _axis(start: np.ndarray, stop: np.ndarray, normal: np.ndarray) -> Axis:
    along = (stop - start) / np.linalg.norm(stop - start)
    deep = normal - (normal @ along) * along
    deep /= np.linalg.norm(deep)
    return Axis(start, along, deep, np.cross(deep, along))


def _clear(axis: Axis, half_width: float, other: np.ndarray, half_other: float) -> float:
    """How far along a brace its square end is clear of something that runs along `other`."""
    cos = abs(float(axis.along @ other))
    return (half_other + _GAP + half_width * cos) / math.sqrt(1 - cos**2)


def _half_width(layout: Layout, table: str) -> float:
    return max(map(abs, section_in(layout.gate, table).stations(deep=False)))


def _between(
    layout: Layout, below: Level, above: Level, start: np.ndarray, stop: np.ndarray, *, is_diagonal: bool
) -> Gusseted:
    axis, half = (
        _axis(start, stop, np.cross(below.axis.along, above.axis.along)),
        _half_width(layout, "bracing"),
    )
    first, second = (_clear(axis, half, one.axis.along, one.half_height) for one in (below, above))
    length = float(np.linalg.norm(stop - start))
    return Gusseted("bracing", axis, (first, length - second), (start, stop), length, is_diagonal)


def _crossing(
    layout: Layout, level: Level, joints: list[np.ndarray], *, diagonals: bool
) -> Iterator[Gusseted]:
    half, normal = _half_width(layout, "cross_bracing"), tangent(level.angle)
    runs = [(joint, joint * [1, 1, 0], False) for joint in joints]
    for back, front in pairwise(joints) if diagonals else ():
        middle = (back * front[2] + front * back[2]) / (back[2] + front[2]) * [1, 1, 0]
        runs += [(back, middle, True), (front, middle, True)]
    for start, stop, crossed in runs:
        axis, length = _axis(start, stop, normal), float(np.linalg.norm(stop - start))
        first = _clear(axis, half, level.axis.along, level.half_breadth)
        # At the crossing, a diagonal stops clear of the other one and of its own image.
        last = 1.2 * half / abs((axis.along @ Z) * (axis.wide @ Z)) if crossed else 0.0
        yield Gusseted(
            "cross_bracing", axis, (first, length - last), (start, stop)[: 1 + crossed], 2 * length, crossed
        )


def _diagonal(layout: Layout, level: int, joints: Landing, room: Landing, width: float) -> Brace:
    """Aimed at the two joints, and moved along the arms only as far as it must be to clear the struts."""
    below, above = layout.arms[level : level + 2]
    edge = layout.levels[0].half_height
    start, stop = below.point(joints[1]), above.point(joints[0])
    for _ in range(30):
        direction = (start - stop) / np.linalg.norm(start - stop)
        low, high = (math.acos(float(np.clip(direction @ arm.along, -1, 1))) for arm in (below, above))
        if min(low, high) < math.radians(5):
            raise _crowded(layout, "bracing")
        low_half, high_half = width / 2 / math.sin(low), width / 2 / math.sin(high)
        front = min(joints[1] - edge / math.tan(low), room[1] - low_half)
        back = max(joints[0] + edge / math.tan(high), room[0] + high_half)
        start, stop = below.point(front, 0, edge), above.point(back, 0, -edge)
    if back + high_half > front - low_half:
        raise _crowded(layout, "bracing")
    return Brace(
        "diagonal", level, (front - low_half, front + low_half), (back - high_half, back + high_half)
    )


def _crowded(layout: Layout, table: str) -> GateError:
    gate, own = layout.gate, getattr(layout.gate, table)
    narrower = Message(
        "a narrower {table}.flange_width_mm than {flange_width_mm:g}",
        table=table,
        flange_width_mm=own.flange_width_mm,
    )
    ways = (
        Message("{narrower}, or {table}.diagonals = false", narrower=narrower, table=table)
        if own.diagonals
        else Message("or {narrower}", narrower=narrower)
    )
    braces = Message("the struts and diagonals") if own.diagonals else Message("the struts")
    return GateError(
        about(
            f"arms.bays = {gate.arms.bays}",
            Message("{braces} overlap on the arms; allowed are fewer bays, {ways}", braces=braces, ways=ways),
        )
    )
