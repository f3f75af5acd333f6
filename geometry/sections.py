"""Cross-sections as strips of plate. The mesh, the solid, the checks and the drawings all read the same strips.

A section lies in its member's axes: `deep` runs along the webs and `wide` along the flanges, so x, the strong axis,
is parallel to `wide`. Thicknesses may be arrays, and every property then is one too.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from itertools import pairwise

import numpy as np

Value = float | np.ndarray
Point = tuple[float, float]  # deep, wide

# The width of skin that works with a girder or a rib. Only a centroid and the ratio of peak to mean shear depend on
# it, and weakly.
SKIN_WIDTH_IN_THICKNESSES = 60


@dataclass(frozen=True)
class Strip:
    """A plate's mid-surface, from `low` to `high` along one axis and `at` on the other."""

    zone: str
    is_web: bool  # and so runs along `deep`
    at: float
    low: float
    high: float

    def points(self, deep: Sequence[float] = (), wide: Sequence[float] = ()) -> list[Point]:
        """Its two ends, and between them any of the stations that it crosses."""
        inside = [s for s in (deep if self.is_web else wide) if self.low + 0.05 < s < self.high - 0.05]
        return [(s, self.at) if self.is_web else (self.at, s) for s in (self.low, *sorted(inside), self.high)]


@dataclass(frozen=True)
class Section:
    """Corrosion takes half its depth from each face, so the strips stay where they are.

    A member of the leaf starts at deep = 0. If it stands on the skin, `skin` names that zone, which is not one of its
    strips; `foot` is a flange that lies against the skin and works as part of it.
    """

    strips: tuple[Strip, ...]
    skin: str | None = None
    foot: Strip | None = None

    @property
    def webs(self) -> list[Strip]:
        return [strip for strip in self.strips if strip.is_web]

    @property
    def flanges(self) -> list[Strip]:
        return [strip for strip in self.strips if not strip.is_web]

    @property
    def height(self) -> float:
        """Between the mid-surfaces at a web's two ends."""
        return max(web.high - web.low for web in self.webs)

    @property
    def width(self) -> float:
        return max((flange.high - flange.low for flange in self.flanges), default=0.0)

    @property
    def closed(self) -> bool:
        return len(self.webs) > 1

    @property
    def one_sided(self) -> bool:
        """As a channel or an angle is."""
        return any(flange.low != -flange.high for flange in self.flanges)

    def stations(self, *, deep: bool) -> list[float]:
        """Where, along one axis, a strip lies or ends. Those at which one lies come first."""
        lying = [strip.at for strip in self.strips if strip.is_web != deep]
        ends = [end for strip in self.strips if strip.is_web == deep for end in (strip.low, strip.high)]
        return list(dict.fromkeys([*lying, *ends]))

    def shifted(self, deep: float = 0.0, wide: float = 0.0) -> "Section":
        moved = []
        for strip in self.strips:
            along, across = (deep, wide) if strip.is_web else (wide, deep)
            moved.append(
                Strip(strip.zone, strip.is_web, strip.at + across, strip.low + along, strip.high + along)
            )
        return replace(self, strips=tuple(moved))

    def in_leaf(self, skin: str | None = None, *, footed: bool = False) -> "Section":
        """Starting at deep = 0. On the skin, that takes the place of the front flange, unless it is `footed`."""
        moved = self.shifted(self.height / 2)
        front = next((flange for flange in moved.flanges if flange.at == 0), None) if skin else None
        return Section(tuple(s for s in moved.strips if s != front), skin, front if footed else None)

    def crossing(self, strip: Strip) -> list[Strip]:
        """The strips that meet this one, in order along it."""
        met = [
            other
            for other in self.strips
            if other.is_web != strip.is_web
            and strip.low <= other.at <= strip.high
            and other.low <= strip.at <= other.high
        ]
        return sorted(met, key=lambda other: other.at)

    def solid(self, thickness: Mapping[str, Value]) -> "Shape":
        """The true section, with no steel counted twice: a web stops at a flange, which takes the corner."""
        pieces = []
        for strip in self.strips:
            sign = 0.5 if strip.is_web else -0.5
            met = {other.at: sign * thickness[other.zone] for other in self.crossing(strip)}
            along = (strip.low + met.get(strip.low, 0.0), strip.high - met.get(strip.high, 0.0))
            pieces.append(_piece(strip, along, thickness[strip.zone], thickness[strip.zone]))
        return Shape(tuple(pieces))

    def thin(self, thickness: Mapping[str, Value]) -> "Shape":
        """As a shell model has it: all the steel lies on the mid-surfaces."""
        return Shape(tuple(_piece(s, (s.low, s.high), thickness[s.zone], 0.0) for s in self.strips))

    def flats(self, thickness: Mapping[str, Value]) -> Iterator["Flat"]:
        """The clear widths that can buckle locally."""
        for strip in self.strips:
            held = [(other.at, thickness[other.zone] / 2) for other in self.crossing(strip)]
            if self.skin and strip.is_web and strip.low == 0:
                held.insert(0, (0.0, 0.0))
            for (low, inside), (high, outside) in pairwise(held):
                yield Flat(strip, high - low - inside - outside, outstand=False)
            for (at, half), edge in ((held[0], strip.low), (held[-1], strip.high)):
                if at != edge:
                    yield Flat(strip, abs(edge - at) - half, outstand=True)


def section_of(
    shape: str, lever: float, width: float = 0.0, spacing: float = 0.0, *, flange: str = "", web: str
) -> Section:
    """With `lever` and `width` between mid-surfaces, `spacing` between a box's webs, and the names of its two zones."""
    webs, flanges, (left, right) = {
        "H": ([0.0], [-1, 1], (-0.5, 0.5)),
        "box": ([-spacing / 2, spacing / 2], [-1, 1], (-0.5, 0.5)),
        "channel": ([0.0], [-1, 1], (0.0, 1.0)),
        "angle": ([0.0], [1], (0.0, 1.0)),
        "tee": ([0.0], [1], (-0.5, 0.5)),
        "flat": ([0.0], [], (0.0, 0.0)),
    }[shape]
    return Section(
        (
            *(Strip(web, True, at, -lever / 2, lever / 2) for at in webs),
            *(Strip(flange, False, side * lever / 2, left * width, right * width) for side in flanges),
        )
    )


def with_skin(section: Section, thickness: Mapping[str, Value]) -> "Shape":
    """As a shell model has it, with its share of the skin if it stands on that."""
    shape = section.thin(thickness)
    return (
        shape.with_plate(SKIN_WIDTH_IN_THICKNESSES * thickness[section.skin] ** 2) if section.skin else shape
    )


@dataclass(frozen=True)
class Flat:
    """A width of plate that is held along both edges, or along one if it is an `outstand`."""

    strip: Strip
    width: Value
    outstand: bool


@dataclass(frozen=True)
class Piece:
    """A rectangle of steel, by its extent along each axis. A thin one has its area on a line."""

    is_web: bool
    deep: tuple[Value, Value]
    wide: tuple[Value, Value]
    area: Value


def _piece(strip: Strip, along: tuple[Value, Value], thickness: Value, extent: Value) -> Piece:
    across = (strip.at - extent / 2, strip.at + extent / 2)
    deep, wide = (along, across) if strip.is_web else (across, along)
    return Piece(strip.is_web, deep, wide, (along[1] - along[0]) * thickness)


@dataclass(frozen=True)
class Shape:
    """A section at given thicknesses."""

    pieces: tuple[Piece, ...]

    def with_plate(self, area: Value) -> "Shape":
        """With a share of the skin, at deep = 0."""
        return Shape((*self.pieces, Piece(False, (0.0, 0.0), (0.0, 0.0), area)))

    @cached_property
    def area(self) -> Value:
        return sum(piece.area for piece in self.pieces)

    @cached_property
    def centroid(self) -> Value:
        """Along `deep`."""
        return self._centre([piece.deep for piece in self.pieces])

    @cached_property
    def centroid_wide(self) -> Value:
        return self._centre([piece.wide for piece in self.pieces])

    @cached_property
    def product(self) -> Value:
        """Of inertia, about the centroid."""
        about_zero = sum(p.area * sum(p.deep) * sum(p.wide) for p in self.pieces) / 4
        return about_zero - self.area * self.centroid * self.centroid_wide

    @cached_property
    def inertia_x(self) -> Value:
        return self._inertia([piece.deep for piece in self.pieces])

    @cached_property
    def inertia_y(self) -> Value:
        return self._inertia([piece.wide for piece in self.pieces])

    @cached_property
    def modulus_x(self) -> Value:
        return self.inertia_x / self._reach([piece.deep for piece in self.pieces])

    @cached_property
    def modulus_y(self) -> Value:
        return self.inertia_y / self._reach([piece.wide for piece in self.pieces])

    @cached_property
    def web_area(self) -> Value:
        return sum(piece.area for piece in self.pieces if piece.is_web)

    @cached_property
    def web_height(self) -> Value:
        return reduce(np.maximum, (piece.deep[1] - piece.deep[0] for piece in self.pieces if piece.is_web))

    @cached_property
    def shear_area(self) -> Value:
        """I t / S at the neutral axis: shear force over it is the peak shear stress."""
        moment: Value = 0.0
        for piece in self.pieces:
            low, high = (np.maximum(edge - self.centroid, 0.0) for edge in piece.deep)
            beyond = (high - low) / (piece.deep[1] - piece.deep[0]) if piece.is_web else 1.0
            moment = moment + piece.area * beyond * (low + high) / 2
        return self.inertia_x * self.web_area / self.web_height / moment

    def bending(self, axial: Value, deep: Value, wide: Value) -> np.ndarray:
        """(corners, ...): the stress beyond the mean, from ∫σ dA and its moments ∫σ·deep dA and ∫σ·wide dA."""
        deep, wide = deep - axial * self.centroid, wide - axial * self.centroid_wide
        determinant = self.inertia_x * self.inertia_y - self.product**2
        along_deep = (deep * self.inertia_y - wide * self.product) / determinant
        along_wide = (wide * self.inertia_x - deep * self.product) / determinant
        corners = ((d, w) for piece in self.pieces for d in piece.deep for w in piece.wide)
        return np.array(
            [along_deep * (d - self.centroid) + along_wide * (w - self.centroid_wide) for d, w in corners]
        )

    def outline(self) -> list[Point]:
        """The corners of an open section of plain thicknesses, clockwise."""
        top: list[Point] = []
        bottom: list[Point] = []
        for ends in pairwise(sorted({round(float(edge), 9) for piece in self.pieces for edge in piece.deep})):
            across = [float(w) for p in self.pieces if p.deep[0] < sum(ends) / 2 < p.deep[1] for w in p.wide]
            top += [(edge, max(across)) for edge in ends]
            bottom += [(edge, min(across)) for edge in ends]
        return top + bottom[::-1]

    def _centre(self, spans: list[tuple[Value, Value]]) -> Value:
        return sum(p.area * (low + high) for p, (low, high) in zip(self.pieces, spans, strict=True)) / (
            2 * self.area
        )

    def _inertia(self, spans: list[tuple[Value, Value]]) -> Value:
        about_zero = (
            sum(p.area * (a * a + a * b + b * b) for p, (a, b) in zip(self.pieces, spans, strict=True)) / 3
        )
        return about_zero - self.area * self._centre(spans) ** 2

    def _reach(self, spans: list[tuple[Value, Value]]) -> Value:
        """From the centroid to the farthest fibre."""
        centre = self._centre(spans)
        return reduce(np.maximum, (np.maximum(centre - low, high - centre) for low, high in spans))
