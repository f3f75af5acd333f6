"""Steel in place of the shell's rigid gussets.

A gusseted brace runs on to the first plate of the arm that faces it, or to the gate's middle, and is cut to fit there.
A plate across the arm's section, as thick as the brace's flange, backs it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..blocks import Block
from ..braces import braces
from ..layout import Z
from ..members import Bar
from ..shapes import Point
from ..structure import Structure


@dataclass(frozen=True)
class Plane:
    point: np.ndarray
    normal: np.ndarray

    def cut(self, bar: Bar, places: Sequence[Point]) -> np.ndarray:
        """Where the lines along a bar through these places in its section meet it."""
        points = np.array([bar.axis.point(0.0, *place) for place in places])
        reach = (self.point - points) @ self.normal / (bar.axis.along @ self.normal)
        return points + np.outer(reach, bar.axis.along)


def butts(structure: Structure) -> dict[Bar, list[Plane]]:
    """Each gusseted brace, with the planes on which it ends."""
    bars = [*structure.bars("bracing")[len(braces(structure.layout)) :], *structure.bars("cross_bracing")]
    found = {bar: [Plane(np.zeros(3), Z)] * 2 for bar in bars}
    for arm, _, held in on_arms(structure):
        for bar, far_end in held:
            found[bar][far_end] = _facing(arm, -bar.axis.along if far_end else bar.axis.along)
    return found


def on_arms(structure: Structure) -> Iterator[tuple[Bar, float, list[tuple[Bar, bool]]]]:
    """Each gusset's arm, its distance from the trunnion, and its braces, each with whether this is its far end."""
    for joint in structure.joints[1:]:
        (arm, along), *held = joint.holds
        if arm.kind == "arm":
            yield arm, along, [(bar, bool(at == bar.ends[1])) for bar, at in held]


def _facing(arm: Bar, way: np.ndarray) -> Plane:
    on_web = abs(way @ arm.axis.wide) > abs(way @ arm.axis.deep)
    normal, strips = (arm.axis.wide, arm.section.webs) if on_web else (arm.axis.deep, arm.section.flanges)
    nearest = max((strip.at * normal for strip in strips), key=lambda offset: offset @ way)
    return Plane(arm.axis.origin + nearest, normal)


def landings(structure: Structure) -> Iterator[tuple[Bar, float, Bar]]:
    """Each arm and brace that meet at a gusset, with where along the arm the brace's axis reaches its plate."""
    planes = butts(structure)
    for arm, _, held in on_arms(structure):
        for bar, far_end in held:
            yield arm, float(arm.axis.local(planes[bar][far_end].cut(bar, [(0.0, 0.0)]))[0, 0]), bar


def backing_plates(structure: Structure) -> Iterator[Block]:
    """Braces that land within half their width of each other, or of a flush brace's stiffener, share one."""
    flush = braces(structure.layout)
    backed = [(b.level + end, sum(at) / 2) for b in flush for end, at in enumerate((b.lower, b.upper))]
    for arm, at, bar in landings(structure):
        if all(level != arm.number or abs(at - other) > bar.section.width / 2 for level, other in backed):
            backed.append((arm.number, at))
            deep, wide = arm.section.height / 2, arm.section.webs[-1].at or arm.section.width / 2
            places = ((-deep, -wide), (deep, -wide), (deep, wide), (-deep, wide))
            corners = np.array([arm.axis.point(at, *place) for place in places])
            yield Block(corners, bar.section.flanges[0].zone, None, 0)


def gusset_blocks(structure: Structure) -> Iterator[Block]:
    """The mid-surfaces of the backing plates, and of the braces at their full length."""
    yield from backing_plates(structure)
    for bar, ends in butts(structure).items():
        for strip in bar.section.strips:
            start, stop = (end.cut(bar, strip.points()) for end in ends)
            yield Block(np.array([start[0], *stop, start[1]]), strip.zone, bar, 0)
