"""A member of the gate, and a zone of its plates."""

from dataclasses import dataclass, replace

import numpy as np

from .sections import Section
from .shapes import Point
from .steel import Steel

MIRROR = np.array([1.0, 1.0, -1.0])
# The gate file's table of each kind of member.
TABLE_OF = {
    "skin": "skin",
    "girder": "girders",
    "rib": "ribs",
    "diaphragm": "diaphragms",
    "arm": "arms",
    "bracing": "bracing",
    "cross_bracing": "cross_bracing",
}


@dataclass(frozen=True)
class MemberId:
    """One physical member. As text it is the name that gate files and results use, such as arm_1_left."""

    kind: str
    level: int | None  # from 1, upward or outward; None for the only one of its kind on its side
    side: str | None  # None for a member that crosses the gate's middle or lies in it

    def __str__(self) -> str:
        return "_".join(str(part) for part in (self.kind, self.level, self.side) if part)


def is_named(member: str, name: str) -> bool:
    """Whether a name takes in a member: arm_1_left is one of arm_1, of arm, and of the gate."""
    return name in ("gate", member) or member.startswith(f"{name}_")


@dataclass(frozen=True)
class Zone:
    """Plate that has one thickness, as built and as a sweep thins it."""

    name: str
    plate: str  # what it is, from `groups.PLATES`
    group: str
    design: float


@dataclass(frozen=True)
class Axis:
    """A straight member's axes: `along` it, `deep` along its webs, `wide` along its flanges."""

    origin: np.ndarray
    along: np.ndarray
    deep: np.ndarray
    wide: np.ndarray

    def point(self, along: float, deep: float = 0.0, wide: float = 0.0) -> np.ndarray:
        return self.origin + along * self.along + deep * self.deep + wide * self.wide

    def local(self, points: np.ndarray) -> np.ndarray:
        """(3, points): along, deep and wide."""
        return np.array([self.along, self.deep, self.wide]) @ (points - self.origin).T

    @property
    def handed(self) -> float:
        """The moment about `deep` is this times ∫σ·wide dA."""
        return float(np.sign(np.cross(self.wide, self.along) @ self.deep))

    def mirrored(self) -> "Axis":
        return Axis(*(MIRROR * vector for vector in (self.origin, self.along, self.deep, self.wide)))


@dataclass(frozen=True, eq=False)
class Member:
    """`side` is left or right, or None for a member that crosses the gate's middle or lies in it."""

    kind: str  # skin, girder, rib, diaphragm, arm, arm_root, bracing or cross_bracing
    number: int  # among its kind on its side, from 0: upward, or outward
    side: str | None
    zones: tuple[Zone, ...]
    steel: Steel

    @property
    def thickest(self) -> float:
        return max(zone.design for zone in self.zones)

    def mirrored(self) -> "Member":
        return replace(self, side="left")


@dataclass(frozen=True, eq=False)
class Course(Member):
    """A band of the skin."""

    angles: tuple[float, float]
    panel: float  # the shorter side of its largest panel


@dataclass(frozen=True, eq=False)
class Beam(Member):
    """A member of one section.

    `lengths` are between its supports, before any factor. An arm's or a brace's are about its strong and its weak axis;
    in the leaf they are its span and the longest panel of its web.
    """

    section: Section
    lengths: tuple[float, float]

    @property
    def web(self) -> Zone:
        return self.zone(self.section.webs[0].zone)

    def zone(self, name: str) -> Zone:
        return next(zone for zone in self.zones if zone.name == name)


@dataclass(frozen=True, eq=False)
class Bar(Beam):
    """A straight one, between two distances along its axis."""

    axis: Axis
    ends: tuple[float, float]
    is_diagonal: bool = False  # of a brace: whether it crosses a bay, and is no strut

    def mirrored(self) -> "Bar":
        return replace(self, side="left", axis=self.axis.mirrored())


@dataclass(frozen=True, eq=False)
class Upright(Beam):
    """One that follows the skin upward, `z` from the gate's middle. Its `wide` points to the middle.

    Its section is the nominal one: the leaf's grid shapes its rear edge.
    """

    z: float


@dataclass(frozen=True, eq=False)
class Root(Member):
    """The arms of one side where they leave the casting, in groups that have merged into one section.

    Each group is that section, and for each of its arms the level and where that arm's axis lies in it.
    """

    groups: tuple[tuple[Section, dict[int, Point]], ...]


@dataclass(frozen=True)
class Joint:
    """A rigid piece that holds the sections of some bars, each at a distance along its axis."""

    centre: np.ndarray
    holds: tuple[tuple[Bar, float], ...]
