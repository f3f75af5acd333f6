"""Places that were read to be worse than their member's mean. Each counts for good, whatever is read later elsewhere.

A place keeps the lead that it has had: what it has lost beyond the mean goes on growing in proportion to the years
for which the steel has been bare.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from heapq import nlargest
from statistics import fmean

import numpy as np

from ..scatter import GAUGE_SD
from .age import Age
from .patches import EVERYWHERE, Patch
from .records import Point, Readings, Spot
from .sample import SECTION_READINGS, Sample, Section, sd_without_pits

_SAME_PIT = 3 * GAUGE_SD  # a later deepest reading that stands out this much less may still be the same pit
_ORDINARY = 2.0  # sds: so much of the deepest reading's excess is scatter, and the rest is a pit
_MOST_FOLLOWED = 30  # deep points of one survey
CLEARLY_WORSE = 0.5  # mm beyond the mean
_CONFINED = 2.0  # correlation lengths, for which a section reaches if it is small or the rest has no position


@dataclass(frozen=True)
class Pit:
    """A deepest reading, or a pit at a `place`. `lead` is the rate at which it grows beyond its member's."""

    year: float
    depth: float
    excess: float
    lead: float
    place: Spot | str | None = None


@dataclass(frozen=True, eq=False)
class BadSection:
    place: Spot | str | None
    year: float
    box: np.ndarray
    depth: float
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


@dataclass(frozen=True)
class Trend:
    """A member's mean loss at its last believed survey, and its rate."""

    year: float
    mean: float
    rate: float


def places_of(
    history: Sequence[Seen], other_names: Sequence[Sample], trend: Trend, age: Age, length: float
) -> Places:
    """From one subject's samples, oldest first.

    A place's growth is measured against those, and against the samples of the same members under `other_names`.
    """
    baselines = [seen for seen in history if seen.believed]
    baselines += [Seen(sample, sample.mean, believed=True) for sample in other_names]
    sections = [section for section in _sections(history, baselines, age, length) if section.excess > 1e-9]
    return Places(
        pits=tuple(_pit_at_its_own_pace(pit, trend, age) for pit in _pits(history, baselines, age, length)),
        sections=tuple(sections),
        lone=tuple(_lone_readings(seen, age) for seen in history if seen.sample.lone),
    )


def _pit_at_its_own_pace(pit: Pit, trend: Trend, age: Age) -> Pit:
    """A pit that the later surveys did not find again goes on as it had, however slowly the rest of its member does."""
    if pit.year >= trend.year or not pit.lead:
        return pit
    member_rate_then = (pit.depth - pit.excess) / age.exposure(pit.year)
    return replace(pit, lead=pit.lead + max(member_rate_then - trend.rate, 0.0))


def _pits(history: Sequence[Seen], baselines: Sequence[Seen], age: Age, length: float) -> tuple[Pit, ...]:
    """Each survey's deepest reading, and its deep points with a place. One that is found again starts afresh."""
    pits: list[Pit] = []
    for seen in history:
        readings = seen.sample.readings
        found = []
        for point in (Point(readings.deepest), *_followed(readings)):
            before = [pit for pit in pits if seen.believed and _is_found_again(pit, point, seen)]
            pits = [pit for pit in pits if pit not in before]
            pit = _pit(point, seen, _before(seen, baselines), age, length)
            found.append(replace(pit, depth=max([pit.depth, *(each.depth for each in before)])))
        pits += found
    return tuple(pits)


def _followed(readings: Readings) -> list[Point]:
    """The deepest of the pits, and of the readings that lie at a spot and stand out."""
    deep = [point for point in readings.points if point.spot and point.depth > readings.mean + CLEARLY_WORSE]
    return nlargest(_MOST_FOLLOWED, (*readings.pits, *deep), key=lambda point: point.depth)


def _is_found_again(pit: Pit, point: Point, seen: Seen) -> bool:
    """A survey that gives its deep points no places is taken to have found any that its deepest reading matches."""
    is_there = pit.place == (point.spot or point.area) or not _followed(seen.sample.readings)
    return is_there and max(point.depth - seen.mean, 0.0) >= pit.excess - _SAME_PIT


def _pit(point: Point, seen: Seen, baselines: Sequence[Seen], age: Age, length: float) -> Pit:
    year = seen.sample.year
    place = point.spot or point.area
    excess = max(point.depth - seen.mean, 0.0)
    scatter = sd_without_pits(seen.sample.readings)
    beyond_scatter = max(excess - _ORDINARY * scatter, 0.0)
    lately = []
    for earlier in baselines:
        # Places that have pulled ahead widen the later scatter, so the lesser is the ordinary one.
        ordinary = _ORDINARY * min(scatter, sd_without_pits(earlier.sample.readings))
        excess_then = max(_pit_excess_at(place, earlier, length), ordinary)
        lately.append((excess - _SAME_PIT - excess_then) / (year - earlier.sample.year))
    return Pit(year, point.depth, excess, max([beyond_scatter / age.exposure(year), *lately]), place)


def _sections(
    history: Sequence[Seen], baselines: Sequence[Seen], age: Age, length: float
) -> list[BadSection]:
    """Each place as it was last read. It may have pulled ahead faster of late than over its whole life."""
    latest: dict[Spot | str | None, BadSection] = {}
    not_believed = []
    for seen in history:
        year = seen.sample.year
        # The worst comes last, and so stands for all the parts at its place.
        for section in sorted((*seen.sample.sections, *seen.sample.parts), key=lambda section: section.mean):
            excess = section.mean - seen.mean
            noise = 2 * math.sqrt(2 * seen.sample.variance / section.count)
            lately = [
                (excess - noise - _excess_at(section.place, earlier, length)) / (year - earlier.sample.year)
                for earlier in _before(seen, baselines)
            ]
            if seen.believed and section.place in latest:
                excess = max(excess, latest[section.place].excess)
            lead = max([excess / age.exposure(year), *lately])
            bad = BadSection(
                section.place, year, _box(section, seen.sample, length), section.mean, excess, lead
            )
            if seen.believed:
                latest[section.place] = bad
            else:
                not_believed.append(bad)
    return [*latest.values(), *not_believed]


def _before(seen: Seen, baselines: Sequence[Seen]) -> list[Seen]:
    return [earlier for earlier in baselines if earlier.sample.year < seen.sample.year]


def _excess_at(place: Spot | str | None, earlier: Seen, length: float) -> float:
    """What an earlier survey shows of a place beyond its mean: the readings there, or else its deepest of all."""
    there = _at(place, earlier.sample.readings.points, length)
    return fmean(point.depth for point in there) - earlier.mean if there else _deepest_excess(earlier)


def _pit_excess_at(place: Spot | str | None, earlier: Seen, length: float) -> float:
    """As `_excess_at`, by the deepest reading or pit there."""
    readings = earlier.sample.readings
    there = _at(place, (*readings.points, *readings.pits), length)
    return max(point.depth for point in there) - earlier.mean if there else _deepest_excess(earlier)


def _at(place: Spot | str | None, points: Sequence[Point], length: float) -> list[Point]:
    if not isinstance(place, tuple):
        return [point for point in points if place and place in (point.area, point.part)]
    located = [point for point in points if point.spot]
    offsets = np.nan_to_num(_as_array(point.spot for point in located) - np.array(place, dtype=float))
    return [point for point, offset in zip(located, offsets, strict=True) if np.hypot(*offset) <= length]


def _deepest_excess(seen: Seen) -> float:
    return seen.sample.readings.deepest - seen.mean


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
