"""What repairs do to a gate's corrosion. They lie over its condition, and change no record of it.

Years count from the latest inspection. A new coating stops a plate's clock for its own life, and whatever else is
known of that plate goes by that clock.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .age import Age
from .patches import Patch


@dataclass(frozen=True, kw_only=True)
class Work:
    """`replaces_stated` says whether it is later than the gate file's own word on those plates."""

    plates: frozenset[int]
    year: float
    coating_life: float
    replaces_stated: bool = True

    @property
    def bare_from(self) -> float:
        return self.year + self.coating_life

    @property
    def age(self) -> Age:
        """Of its new steel, at the latest inspection."""
        return Age(-self.year, self.coating_life)


@dataclass(frozen=True, kw_only=True, eq=False)
class LocalWork:
    """On a part of one plate: new steel in its place, or with a `gain` a plate on top of it."""

    work: Work
    box: np.ndarray  # where it counts, as in `Patch`
    zones: frozenset[str]
    gain: float | None = None  # as a thickness of the plate under it
    width: float | None = None  # of a plate on an arm's or a brace's flanges
    exposed: float = 1.0  # the share of the plate's width that it covers, and so loses by corrosion
    is_whole: bool = True  # whether it lies on all zones of the plate
    anchorage: float = 0.0  # the length at a plate's free end that does not count
    is_read_since: bool = False  # then the readings say how it is, and it gives nothing back

    @property
    def fills(self) -> float:
        """The share of its gain that makes up for a loss across a column's whole flange, about the weak axis too."""
        return self.exposed**2 if self.width else 1.0

    def beside(self, renewal: Work, box: np.ndarray) -> list["LocalWork"]:
        """What is left of it when the steel in a box is renewed. A plate that is cut has new free ends there."""
        if self.gain is None or not self.work.plates <= renewal.plates:
            return [self]
        cut = box + np.array([[-1.0], [1.0]]) * self.anchorage
        return [replace(self, box=piece) for piece in outside(self.box, cut)]


@dataclass(frozen=True)
class Repairs:
    """Each kind in the order of its dates."""

    renewals: tuple[Work, ...] = ()  # of whole plates
    coatings: tuple[Work, ...] = ()
    local: tuple[LocalWork, ...] = ()
    earlier_coatings: tuple[Work, ...] = ()  # from before the known losses, which earn no years


@dataclass(frozen=True, kw_only=True, eq=False)
class Overlay:
    """Thickness that local work gives back to a plate. It is greatest when the new steel's coating fails."""

    of: LocalWork
    plate: int
    bare_from: float  # by the plate's clock
    greatest: float
    rise: float  # in mm a year before then, as the old steel goes on corroding
    fall: float  # and after

    def at(self, year: float) -> float:
        before = max(self.bare_from - year, 0.0)
        after = max(year - self.bare_from, 0.0)
        return max(self.greatest - self.rise * before - self.fall * after, 0.0)

    def holds(self, low: np.ndarray, high: np.ndarray) -> np.ndarray:
        """Whether each box, with its corners as (..., coordinate), lies wholly within this one."""
        return np.all((low >= self.of.box[0] - 1e-6) & (high <= self.of.box[1] + 1e-6), axis=-1)


def clock(coatings: Sequence[Work], plate: int, year: float) -> float:
    """The years for which a plate corrodes between the latest inspection and a later year."""
    stopped = 0.0
    counted_to = 0.0
    for coating in (coating for coating in coatings if plate in coating.plates):
        start = max(coating.year, counted_to)
        end = min(coating.bare_from, year)
        if end > start:
            stopped += end - start
            counted_to = end
    return year - stopped


def outside(box: np.ndarray, cut: np.ndarray) -> list[np.ndarray]:
    """The boxes that are left of one when another is cut out of it."""
    if np.any(box[1] <= cut[0]) or np.any(box[0] >= cut[1]):
        return [box]
    pieces = []
    rest = box.copy()
    for axis in (0, 1):
        for end, is_beyond in enumerate((rest[0, axis] < cut[0, axis], rest[1, axis] > cut[1, axis])):
            if is_beyond:
                piece = rest.copy()
                piece[1 - end, axis] = rest[end, axis] = cut[end, axis]
                pieces.append(piece)
    return pieces


def under_plates(patches: Sequence[Patch], plates: Sequence[Overlay], horizon: float) -> list[Patch]:
    """The patches, less what a cover plate gives back to each that lies wholly under it.

    A plate's gain is spent once: first on stated damage, and the rest on the sections that were read. What is left of a
    patch grows along the chord to the horizon, which lies above its true course.
    """
    years = (0.0, horizon)

    def gain_over(patch: Patch) -> np.ndarray:
        over = [plate for plate in plates if plate.plate == patch.plate and plate.holds(*patch.box)]
        return np.array(
            [max((plate.of.fills * plate.at(year) for plate in over), default=0.0) for year in years]
        )

    def depths(patch: Patch) -> np.ndarray:
        return np.array([patch.after(year).depth for year in years])

    left = []
    for patch in patches:
        gain = gain_over(patch)
        if not gain.any():
            left.append(patch)
            continue
        damage = [other for other in patches if other.plate == patch.plate and not other.read]
        served_first = damage if patch.read else damage[: damage.index(patch)]
        spent = sum(depths(other) for other in served_first if overlap(other.box, patch.box))
        today, at_horizon = np.maximum(depths(patch) - np.maximum(gain - spent, 0.0), 1e-9)
        left.append(replace(patch, depth=float(today), rate=max(float(at_horizon - today) / horizon, 0.0)))
    return left


def overlap(first: np.ndarray, second: np.ndarray) -> bool:
    return bool(np.all(np.maximum(first[0], second[0]) < np.minimum(first[1], second[1])))
