"""What the drawing's views share: the parts' numbers, and straight members and gussets in outline."""

from collections.abc import Callable

import numpy as np
from scipy.spatial import ConvexHull

from .....geometry.members import Bar
from .....geometry.structure import Structure
from .pen import PALE, RIGID, STEEL, Pen, Point, left_of

# Tables of the gate file, and the trunnion, as numbered from 1. A gate has balloons only for those that it has.
PARTS = ("skin", "girders", "ribs", "diaphragms", "arms", "trunnion", "bracing", "cross_bracing")
Label = Callable[[str, float], str]  # of a dimension, from its key in the gate file and its value


def point_out(pen: Pen, part: str, at: Point, offset: Point) -> None:
    pen.balloon(at, PARTS.index(part) + 1, offset)


def corners(bar: Bar, along: float) -> np.ndarray:
    """Of its plates as built, at a distance along its axis."""
    pieces = bar.section.solid({zone.name: zone.design for zone in bar.zones}).pieces
    return np.array(
        [bar.axis.point(along, float(d), float(w)) for p in pieces for d in p.deep for w in p.wide]
    )


def edges(bar: Bar, along: float, view: np.ndarray) -> np.ndarray:
    """Its left and right edge on the page. `view` is (2, 3): the directions in the gate of the page's right and up.

    A frame that leans out of the page shows two faces of each bar. Only the one that is turned to the reader counts.
    """
    left = left_of(view @ bar.axis.along)
    seen = max((bar.axis.deep, bar.axis.wide), key=lambda way: abs(left @ view @ way))
    across = (corners(bar, 0.0) - bar.axis.origin) @ seen * np.sign(left @ view @ seen)
    return view @ bar.axis.point(along) + np.outer([across.max(), across.min()], left)


def draw_bar(pen: Pen, bar: Bar, view: np.ndarray, ends: tuple[float, float] | None = None) -> None:
    start, stop = (edges(bar, end, view) for end in ends or bar.ends)
    pen.plate(start[0], *stop, start[1], fill=STEEL if bar.kind == "arm" else PALE, name=bar.kind)


def draw_gussets(pen: Pen, structure: Structure, braces: list[Bar], view: np.ndarray) -> None:
    """Those that hold `braces`. The model gives a gusset no shape, so it spans the ends that it holds."""
    for joint in structure.joints[1:]:
        if any(bar in braces for bar, _ in joint.holds):
            held = [edges(bar, at, view) for bar, at in joint.holds if bar in braces or bar.kind == "arm"]
            points = np.vstack([view @ joint.centre, *held])
            pen.plate(*points[ConvexHull(points).vertices], fill=RIGID, name="gusset")
