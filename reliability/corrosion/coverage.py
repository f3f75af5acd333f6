"""Whether later surveys read a member where an earlier one did. Only then can they show that corrosion has slowed."""

from collections.abc import Sequence

import numpy as np

from .places import CLEARLY_WORSE
from .records import Point, Spot
from .sample import SECTION_READINGS, Sample

_AROUND = 2.0  # correlation lengths: so far beyond its outermost readings a survey is taken to reach
_MOST_OF_IT = 0.5  # of a member's length


def is_read_again(earlier: Sample, later: Sequence[Sample], length: float) -> bool:
    """Whether the `later` samples together cover all of its bad sections, and all but two of its readings.

    Readings that do not say where they were taken are taken to be from all over their member.
    """
    points = [point for sample in later for point in sample.readings.points if point.spot or point.area]
    if any(not _has_readings_near(place, points, length) for place in _bad_places(earlier)):
        return False
    if sum(sample.readings.count for sample in later) - len(points) >= SECTION_READINGS or not points:
        return True

    located = [point for point in earlier.readings.points if point.spot or point.area]
    missed = len(located) - _count_within(located, points, length)
    if not any(_spans_its_member(sample) for sample in later):
        missed += earlier.readings.count - len(located)
    return missed < min(SECTION_READINGS, earlier.readings.count)


def _bad_places(sample: Sample) -> list[Spot | str]:
    worse = (section for section in sample.sections if section.mean > sample.mean + CLEARLY_WORSE)
    return [section.place for section in worse if section.place]


def _has_readings_near(place: Spot | str, points: Sequence[Point], length: float) -> bool:
    if isinstance(place, str):
        return any(point.area == place for point in points)
    offsets = np.nan_to_num(_spots(points) - np.array(place, dtype=float))
    return bool(np.any(np.hypot(*offsets.T) <= length))


def _count_within(earlier: Sequence[Point], later: Sequence[Point], length: float) -> int:
    """Of the earlier readings: those in an area that was read again, or within the extent of the later spots."""
    areas = {point.area for point in later if point.area}
    count = sum(point.area in areas for point in earlier)
    later_spots = _spots(later)
    if not len(later_spots):
        return count
    # A coordinate that a reading lacks is NaN, and no comparison with that puts it outside.
    low = later_spots.min(axis=0) - _AROUND * length
    high = later_spots.max(axis=0) + _AROUND * length
    earlier_spots = _spots(earlier)
    is_outside = np.any((earlier_spots < low) | (earlier_spots > high), axis=1)
    return count + int(np.count_nonzero(~is_outside))


def _spans_its_member(sample: Sample) -> bool:
    """Whether its readings lie in several named areas, or along most of the member."""
    areas = {point.area for point in sample.readings.points if point.area}
    extent = np.array(sample.readings.extent)
    spots = _spots(sample.readings.points)
    if len(areas) > 1 or not len(spots):
        return len(areas) > 1
    return not np.any(np.ptp(spots, axis=0) < _MOST_OF_IT * extent)


def _spots(points: Sequence[Point]) -> np.ndarray:
    """(reading, coordinate), of those that have a spot."""
    return np.array([point.spot for point in points if point.spot], dtype=float).reshape(-1, 2)
