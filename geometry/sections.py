"""Cross-sections as strips of plate. The mesh, the solid, the checks and the drawings all read the same strips.

A section lies in its member's axes: `deep` runs along the webs and `wide` along the flanges, so x, the strong axis,
is parallel to `wide`. Thicknesses may be arrays, and every property then is one too.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from .shapes import Piece, Point, Shape, Value

# The width of skin that works with a girder or a rib. Only a centroid and the ratio of peak to mean shear depend on
# it, and weakly.
SKIN_WIDTH_IN_THICKNESSES = 60


class Sizes(NamedTuple):
    """Hands on each size along a section's two axes. A printed calculation uses it to give them symbols."""

    deep: Callable[[float], Value] = float
    wide: Callable[[float], Value] = float

    def along(self, strip: "Strip", size: float) -> Value:
        return self.deep(size) if strip.is_web else self.wide(size)

    def across(self, strip: "Strip", size: float) -> Value:
        return self.wide(size) if strip.is_web else self.deep(size)


PLAIN = Sizes()


@dataclass(frozen=True)
class Strip:
    """A plate's mid-surface, from `low` to `high` along one axis and `at` on the other."""

    zone: str
    is_web: bool  # and so runs along `deep`
    at: float
    low: float
    high: float

    @property
    def length(self) -> float:
        return self.high - self.low

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    def points(self, deep: Sequence[float] = (), wide: Sequence[float] = ()) -> list[Point]:
        """Its two ends, and between them any of the stations that it crosses."""
        inside = [s for s in (deep if self.is_web else wide) if self.low + 0.05 < s < self.high - 0.05]
        return [(s, self.at) if self.is_web else (self.at, s) for s in (self.low, *sorted(inside), self.high)]


class Cover(NamedTuple):
    """A plate on the outer face of each flange."""

    thickness: Value
    width: Value


@dataclass(frozen=True)
class Section:
    """Corrosion takes half its depth from each face, so the strips stay where they are.

    A member of the leaf starts at deep = 0. If it stands on the skin, `skin` names that zone, which is not one of its
    strips; `foot` is a flange that lies against the skin and works as part of it.
    """

    strips: tuple[Strip, ...]
    skin: str | None = None
    foot: Strip | None = None
    cover: Cover | None = field(default=None, compare=False)  # only the `solid` section has it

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
        return len(self.webs) > 1 and (len(self.flanges) > 1 or self.skin is not None)

    @property
    def kind(self) -> str:
        """The shape that `section_of` makes it from, if it does not stand on the skin."""
        if len(self.webs) > 1:
            return "box" if self.closed else "double_angle"
        return (("flat", "tee", "H"), ("flat", "angle", "channel"))[self.one_sided][len(self.flanges)]

    @property
    def one_sided(self) -> bool:
        """As a channel or an angle is."""
        return any(flange.low != -flange.high for flange in self.flanges)

    @cached_property
    def symmetries(self) -> tuple[bool, bool]:
        """Whether it is its own mirror image about deep = 0, and about wide = 0."""
        return self._is_mirrored(deep=True), self._is_mirrored(deep=False)

    def _is_mirrored(self, *, deep: bool) -> bool:
        images = {
            replace(strip, low=-strip.high, high=-strip.low)
            if strip.is_web == deep
            else replace(strip, at=-strip.at)
            for strip in self.strips
        }
        return images == set(self.strips)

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

    def solid(self, thickness: Mapping[str, Value], sizes: Sizes = PLAIN) -> Shape:
        """The true section, with no steel counted twice: a web stops at a flange, which takes the corner."""
        pieces = [self._solid_piece(strip, thickness, sizes) for strip in self.strips]
        for flange in self.flanges if self.cover else ():
            assert self.cover
            middle, at, _ = _sized(flange, sizes)
            outward = (thickness[flange.zone] + self.cover.thickness) / 2
            centre = at + outward if flange.at > 0 else -(-at + outward)
            pieces.append(Piece(False, centre, middle, self.cover.width, self.cover.thickness))
        return Shape(tuple(pieces))

    def _solid_piece(self, strip: Strip, thickness: Mapping[str, Value], sizes: Sizes) -> Piece:
        zone_met_at = {other.at: other.zone for other in self.crossing(strip)}
        low_zone = zone_met_at.get(strip.low)
        high_zone = zone_met_at.get(strip.high)
        # A web loses half the thickness of the flange at each of its ends, and a flange gains half of a web's.
        at_low = thickness[low_zone] if low_zone else 0.0
        at_high = thickness[high_zone] if high_zone else 0.0
        if low_zone == high_zone:
            gain = at_low
            shift: Value = 0.0
        else:
            gain = (at_low + at_high) / 2
            shift = (at_high - at_low) / 4
        middle, at, length = _sized(strip, sizes)
        if strip.is_web:
            return Piece(True, middle - shift, at, length - gain, thickness[strip.zone])
        return Piece(False, at, middle + shift, length + gain, thickness[strip.zone])

    def thin(self, thickness: Mapping[str, Value], sizes: Sizes = PLAIN) -> Shape:
        """As a shell model has it: all the steel lies on the mid-surfaces."""
        pieces = []
        for strip in self.strips:
            middle, at, length = _sized(strip, sizes)
            centre = (middle, at) if strip.is_web else (at, middle)
            pieces.append(Piece(strip.is_web, *centre, length, thickness[strip.zone], is_thin=True))
        return Shape(tuple(pieces))

    def flats(self, thickness: Mapping[str, Value], sizes: Sizes = PLAIN) -> Iterator["Flat"]:
        """The clear widths that can buckle locally."""
        for strip in self.strips:
            held = [(other.at, thickness[other.zone] / 2) for other in self.crossing(strip)]
            if self.skin and strip.is_web and strip.low == 0:
                held.insert(0, (0.0, 0.0))
            for (low, inside), (high, outside) in pairwise(held):
                yield Flat(strip, sizes.along(strip, high - low) - inside - outside, outstand=False)
            for (at, half), edge in ((held[0], strip.low), (held[-1], strip.high)):
                if at != edge:
                    yield Flat(strip, sizes.along(strip, abs(edge - at)) - half, outstand=True)


def _sized(strip: Strip, sizes: Sizes) -> tuple[Value, Value, Value]:
    """Its middle, where it lies, and its length."""
    return sizes.along(strip, strip.middle), sizes.across(strip, strip.at), sizes.along(strip, strip.length)


def section_of(
    shape: str, lever: float, width: float = 0.0, spacing: float = 0.0, *, flange: str = "", web: str
) -> Section:
    """With `lever` and `width` between mid-surfaces, `spacing` between two webs, and the names of its two zones."""
    webs, flanges, (left, right) = {
        "H": ([0.0], [-1, 1], (-0.5, 0.5)),
        "box": ([-spacing / 2, spacing / 2], [-1, 1], (-0.5, 0.5)),
        "channel": ([0.0], [-1, 1], (0.0, 1.0)),
        "angle": ([0.0], [1], (0.0, 1.0)),
        "tee": ([0.0], [1], (-0.5, 0.5)),
        "double_angle": ([-spacing / 2, spacing / 2], [1], (-0.5, 0.5)),
        "flat": ([0.0], [], (0.0, 0.0)),
    }[shape]
    return Section(
        (
            *(Strip(web, True, at, -lever / 2, lever / 2) for at in webs),
            *(Strip(flange, False, side * lever / 2, left * width, right * width) for side in flanges),
        )
    )


def with_skin(section: Section, thickness: Mapping[str, Value], sizes: Sizes = PLAIN) -> Shape:
    """As a shell model has it, with its share of the skin if it stands on that."""
    shape = section.thin(thickness, sizes)
    if not section.skin:
        return shape
    skin = thickness[section.skin]
    return Shape(
        (*shape.pieces, Piece(False, 0.0, 0.0, SKIN_WIDTH_IN_THICKNESSES * skin, skin, is_thin=True))
    )


@dataclass(frozen=True)
class Flat:
    """A width of plate that is held along both edges, or along one if it is an `outstand`."""

    strip: Strip
    width: Value
    outstand: bool
