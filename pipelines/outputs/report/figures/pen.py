"""The marks of an engineering drawing. Places are in the drawing's units, and offsets in points."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon
from matplotlib.text import Text
from matplotlib.transforms import Bbox

from .render import BLUE, GREY, INK

Point = Any  # a pair of numbers
Box = tuple[float, float, float, float]  # left, bottom, width and height, as shares of the figure
PALE, STEEL, RIGID = "#eef1f4", "#c9d3dc", "#9aa7b4"
_BALLOON = 6.5  # points from its centre that a balloon keeps clear


@dataclass(frozen=True)
class Pen:
    """A mark's `name` says what it shows, so that it can be found among the axes' artists."""

    axes: Axes
    point: float  # in the drawing's units

    def line(self, *points: Point, colour: str = INK, width: float = 0.7, name: str | None = None) -> None:
        self.axes.plot(*np.array(points).T, color=colour, lw=width, solid_capstyle="butt", gid=name)

    def plate(self, *points: Point, fill: str, name: str | None = None) -> None:
        self.axes.add_patch(Polygon(np.array(points), fc=fill, ec=INK, lw=0.5, zorder=2, gid=name))

    def text(self, at: Point, text: str, offset: Point = (0, 0), **style: Any) -> Text:
        x, y = np.array(at) + self.point * np.array(offset)
        return self.axes.text(
            x, y, text, **{"ha": "center", "va": "center", "size": 7, "color": BLUE, **style}
        )

    def leader(self, at: Point, text: str, offset: Point, **style: Any) -> None:
        self.line(at, np.array(at) + self.point * np.array(offset), colour=BLUE, width=0.5)
        self.text(at, text, offset, **style)

    def dimension(
        self, start: Point, stop: Point, text: str, *sources: Point, aside: float | None = None
    ) -> None:
        """With its text on the left, going from `start` to `stop`, and extension lines from `sources`.

        Given `aside`, a text that is too long for the line goes beyond `stop`, that far to the left.
        """
        start, stop = np.array(start), np.array(stop)
        for source, end in zip(sources, (start, stop), strict=False):
            self.line(source, end, colour=GREY, width=0.3)
        self.line(start, stop, colour=BLUE, width=0.5, name=f"dimension {text}")
        length = np.linalg.norm(stop - start) / self.point
        left = left_of(stop - start if length else np.array([0.0, 1.0]))  # only a height can be nil
        along = np.array([left[1], -left[0]])
        tick = 2 * self.point * (left + along)
        for end in (start, stop):
            self.line(end - tick, end + tick, colour=BLUE, width=0.8)
        # The backing breaks any line that would run through the number.
        backing = {"boxstyle": "square,pad=0.05", "fc": "white", "ec": "none"}
        said = self.text((start + stop) / 2, text, 6.5 * left, rotation_mode="anchor", bbox=backing)
        if aside is not None and self._covered(said).width / self.point > length - 5:
            said.set(position=stop + self.point * (5 * along + aside * left), ha="left")
        said.set_rotation(math.degrees(math.atan2(along[1], along[0])))

    def balloon(self, at: Point, number: int, offset: Point) -> None:
        """At `offset`, or else turned and moved out from there until it is in the view and clear of all text."""
        taken = [
            self._covered(text).padded(_BALLOON * self.point) for text in self.axes.texts if text.get_text()
        ]
        room = self.axes.viewLim.padded(-_BALLOON * self.point)
        tried = (
            complex(*offset) * further * np.exp(1j * math.radians(turn))
            for further in (1, 1.5, 2)
            for turn in sorted(range(-160, 181, 20), key=abs)
        )
        centres = [np.array(at) + self.point * np.array([one.real, one.imag]) for one in tried]
        clear = (c for c in centres if room.contains(*c) and not any(box.contains(*c) for box in taken))
        centre = next(clear, centres[0])
        self.line(at, centre, width=0.4, name=f"balloon {number}")
        self.axes.plot(*at, ".", color=INK, ms=2.5, zorder=4)
        ring = {"boxstyle": "circle,pad=0.18", "fc": "white", "ec": INK, "lw": 0.5}
        self.text(centre, str(number), color=INK, size=6.5, bbox=ring, zorder=5)

    def _covered(self, text: Text) -> Bbox:
        return text.get_window_extent().transformed(self.axes.transData.inverted())


def pen_for(figure: Figure, box: Box, extent: Point, margins: Point, title: str) -> Pen:
    """To scale in `box`, showing `extent` with `margins` in points; both are left, right, bottom, top."""
    axes = figure.add_axes(box)
    axes.set_axis_off()
    room = 72 * figure.get_size_inches() * box[2:]
    extent, margins = np.reshape(extent, (2, 2)), np.reshape(margins, (2, 2)) + np.array([[0, 0], [0, 14]])
    point = float(max(np.diff(extent).ravel() / (room - margins.sum(axis=1))))
    middle = extent.mean(axis=1) + point * np.diff(margins).ravel() / 2
    (left, bottom), (right, top) = middle - point * room / 2, middle + point * room / 2
    axes.set(xlim=(left, right), ylim=(bottom, top))
    axes.text(0.5, 0.99, title, transform=axes.transAxes, ha="center", va="top", size=8)
    return Pen(axes, point)


def left_of(direction: np.ndarray) -> np.ndarray:
    return np.array([-direction[1], direction[0]]) / np.linalg.norm(direction)
