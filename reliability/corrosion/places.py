"""Places that were read to be worse than their member's mean. Each counts for good, whatever is read later elsewhere.

A place keeps the lead that it has had: what it has lost beyond the mean goes on growing in proportion to the years
for which the steel has been bare.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import fmean, median

import numpy as np

from ..scatter import GAUGE_SD
from .age import Age
from .patches import EVERYWHERE, Patch
from .records import Readings, Spot
from .sample import SECTION_READINGS, Sample, Section, by_place

_SAME_PIT = 3 * GAUGE_SD  # a later deepest reading that stands out this much less may still be the same pit
_ORDINARY = 2.0  # sds: so much of the deepest reading's excess is scatter, and the rest is a pit
_FAR_BEYOND = 4.0  # sds
LEAST_PIT = 1.0  # mm beyond the other readings, from which one stands out
_SD_PER_DEVIATION = 1.4826  # of a normal law
_CONFINED = 2.0  # correlation lengths, for which a section reaches if it is small or the rest has no position


@dataclass(frozen=True)
class Pit:
    """A deepest reading. `lead` is the rate at which it grows beyond its member's."""

    year: float
    depth: float
    excess: float
    lead: float


@dataclass(frozen=True, eq=False)
class BadSection:
    place: Spot | str | None
    year: float
    box: np.ndarray
    excess: float
    lead: float

    def on(self, plate: int) -> Patch:
        """As it is at the latest inspection."""
        return Patch(plate, self.box, self.excess - self.lead * self.year, self.lead, read=True)


@dataclass(frozen=True, eq=False)
class LoneReadings:
    """One inspection's readings with a spot of their own."""

    spots: np.ndarray  # (readings, coordinates), NaN where one is not said
    excess: np.ndarray  # over the mean, as it is at the latest inspection
    lead: float  # the share of that which each year adds


@dataclass(frozen=True)
class Places:
    pits: tuple[Pit, ...] = ()
    sections: tuple[BadSection, ...] = ()
    lone: tuple[LoneReadings, ...] = ()

    def deepest(self, year: float, member_rate: float) -> float:
        """The depth of the deepest pit in that year."""
        depths = (pit.depth + (member_rate + pit.lead) * max(year - pit.year, 0.0) for pit in self.pits)
        return max(depths, default=0.0)


@dataclass(frozen=True)
class Seen:
    """A sample, with the mean that its places stand out from. One that is not `believed` replaces no earlier place."""

    sample: Sample
    mean: float
    believed: bool


def places_of(history: Sequence[Seen], age: Age, length: float) -> Places:
    """From one subject's samples, oldest first."""
    sections = [section for section in _sections(history, age, length) if section.excess > 1e-9]
    lone = [_lone_readings(seen, age) for seen in history if seen.sample.lone]
    return Places(_pits(history, age), tuple(sections), tuple(lone))


def _pits(history: Sequence[Seen], age: Age) -> tuple[Pit, ...]:
    pits: list[Pit] = []
    for seen in history:
        year = seen.sample.year
        depth = seen.sample.readings.deepest
        excess = max(depth - seen.mean, 0.0)
        found_again = [pit for pit in pits if seen.believed and excess >= pit.excess - _SAME_PIT]
        pits = [pit for pit in pits if pit not in found_again]
        depth = max([depth, *(pit.depth for pit in found_again)])
        beyond_scatter = max(excess - _ORDINARY * _sd_without_pits(seen.sample.readings), 0.0)
        pits.append(Pit(year, depth, excess, beyond_scatter / age.exposure(year)))
    return tuple(pits)


def _sd_without_pits(readings: Readings) -> float:
    """The lesser of the sd without the deepest reading, and the sd that the median deviation implies."""
    count = readings.count
    if count < 3:
        return 0.0
    squares = (count - 1) * readings.sd**2 - count / (count - 1) * (readings.deepest - readings.mean) ** 2
    without_deepest = math.sqrt(max(squares, 0.0) / (count - 2))
    if len(readings.points) < count:
        return without_deepest
    depths = np.array([point.depth for point in readings.points])
    return min(without_deepest, _SD_PER_DEVIATION * float(np.median(np.abs(depths - np.median(depths)))))


def _sections(history: Sequence[Seen], age: Age, length: float) -> list[BadSection]:
    latest: dict[Spot | str | None, BadSection] = {}
    not_believed = []
    for seen in history:
        year = seen.sample.year
        for section in (*seen.sample.sections, *_deep_places(seen.sample)):
            excess = section.mean - seen.mean
            box = _box(section, seen.sample, length)
            now = BadSection(section.place, year, box, excess, excess / age.exposure(year))
            if not seen.believed:
                not_believed.append(now)
            elif section.place in latest:
                noise = 2 * math.sqrt(2 * seen.sample.variance / section.count)
                latest[section.place] = _read_again(latest[section.place], now, noise, age)
            else:
                latest[section.place] = now
    return [*latest.values(), *not_believed]


def _deep_places(sample: Sample) -> Iterator[Section]:
    """Places with too few readings for a section, which are so far beyond the scatter that they count as one.

    A single reading counts only at a spot. Without one it may well be a pit, and is taken as that.
    """
    points = sample.readings.points
    if len(points) < SECTION_READINGS:
        return
    far_beyond = max(_FAR_BEYOND * _sd_without_pits(sample.readings), LEAST_PIT)
    deep_from = median(point.depth for point in points) + far_beyond
    for place, depths in by_place(points).items():
        least_count = 1 if isinstance(place, tuple) else 2
        if least_count <= len(depths) < SECTION_READINGS and fmean(depths) > deep_from:
            yield Section(place, len(depths), fmean(depths))


def _read_again(before: BadSection, now: BadSection, noise: float, age: Age) -> BadSection:
    """The same section at two dates. It may have pulled ahead faster of late than over its whole life."""
    excess = max(before.excess, now.excess)
    years = now.year - before.year
    lately = (now.excess - before.excess - noise) / years if years else 0.0
    return replace(now, excess=excess, lead=max(excess / age.exposure(now.year), lately))


def _box(section: Section, sample: Sample, length: float) -> np.ndarray:
    """How far a section's loss is taken to reach: each way, up to the next place that was read."""
    if not isinstance(section.place, tuple):
        return EVERYWHERE
    points = sample.readings.points
    centre = np.array(section.place, dtype=float)
    offsets = np.nan_to_num(_as_array({point.spot for point in points if point.spot}) - centre)
    unlocated = sample.readings.count - sum(point.spot is not None for point in points)
    is_confined = unlocated >= SECTION_READINGS or section.count < SECTION_READINGS
    furthest = _CONFINED * length if is_confined else np.inf
    box = EVERYWHERE.copy()
    for axis in np.flatnonzero(np.isfinite(centre)):
        for end, way in enumerate((-1, 1)):
            ahead = way * offsets[:, axis]
            in_that_direction = (ahead > 0) & (ahead >= np.abs(offsets[:, 1 - axis]))
            box[end, axis] = centre[axis] + way * ahead[in_that_direction].min(initial=furthest)
    return box


def _lone_readings(seen: Seen, age: Age) -> LoneReadings:
    sample = seen.sample
    exposure = age.exposure(sample.year)
    exposure_now = exposure - sample.year
    excess = np.array([point.depth for point in sample.lone]) - seen.mean
    spots = _as_array(point.spot for point in sample.lone)
    return LoneReadings(spots, excess * exposure_now / exposure, 1 / exposure_now)


def _as_array(spots: Iterable[Spot | None]) -> np.ndarray:
    return np.array([*spots], dtype=float).reshape(-1, 2)
