"""The evidence about a gate's corrosion, as plain values with nothing inferred."""

from dataclasses import dataclass, field
from enum import StrEnum, auto

from .age import Age
from .patches import Patch
from .repairs import Repairs

# A place on a member: a length along it, and a distance across the gate. None where it is not said.
Spot = tuple[float | None, float | None]


@dataclass(frozen=True)
class Subject:
    """The plates that a record is about.

    If it is not `placed`, it is about one of them, and nobody knows which. `words` tell two subjects apart that
    cover the same plates, as "north arm" and "south arm" do, or the two ends of one girder.
    """

    group: str
    plates: frozenset[int]
    placed: bool = True
    words: str = ""

    @property
    def is_pooled(self) -> bool:
        """Whether it is about several members together."""
        return self.placed and len(self.plates) > 1

    def lies_within(self, wider: "Subject") -> bool:
        return wider.placed and self.plates < wider.plates


@dataclass(frozen=True)
class Point:
    """One reading, with its `spot` or else the words for its `area`. An `exact` spot leaves no coordinate open."""

    depth: float
    spot: Spot | None = None
    area: str | None = None
    exact: bool = False
    part: str | None = None  # the file's name for it, if the plate is read in parts, such as a box's two webs


@dataclass(frozen=True, kw_only=True, eq=False)
class Readings:
    """What one file shows of one subject on one day. A summary has fewer `points` than its `count`, or none."""

    subject: Subject
    name: str | None  # the file's own, if that names a member
    source: str  # the file, or the key of the gate file
    year: float
    count: int
    mean: float
    sd: float  # 0 for a single reading
    deepest: float
    points: tuple[Point, ...] = ()
    pits: tuple[Point, ...] = ()  # with a place, and not among the points
    extent: tuple[float, float] = (0.0, 0.0)  # of its member, along each coordinate of a spot
    family: str = "normal"  # the law that fits them best
    in_gate_file: bool = False
    of_a_part: bool = False  # such as a rib's flange, which says nothing for the better of its web


class Scope(StrEnum):
    """What a stated loss is for, the narrowest first."""

    MEMBERS = auto()
    GROUP = auto()
    UNSURVEYED = auto()


@dataclass(frozen=True, kw_only=True)
class Stated:
    """A loss that the gate file gives, for the day of the latest inspection."""

    subject: Subject
    scope: Scope
    source: str  # its key
    mean: float
    sd: float
    family: str = "normal"
    rate: float | None = None


@dataclass(frozen=True)
class StatedRate:
    """A rate that the gate file gives for members, which holds for their readings too."""

    subject: Subject
    source: str
    rate: float


@dataclass(frozen=True, kw_only=True)
class Records:
    groups: tuple[str, ...]  # of each plate
    age: Age
    readings: tuple[Readings, ...] = ()
    stated: tuple[Stated, ...] = ()
    rates: tuple[StatedRate, ...] = ()
    damage: tuple[Patch, ...] = ()
    repairs: Repairs = field(default_factory=Repairs)
    correlation_length: float | None = None  # if it is stated
    skewed: bool = True  # False takes the readings' scatter as normal
