"""What one inspection's readings of one subject show: their mean and its error, the profile, the scatter, the skew."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import fmean, median

import numpy as np

from ..message import Message
from ..scatter import GAUGE_SD, Placed, independent_count
from .loss import MOST_SKEW
from .records import Point, Readings, Spot

# All are assumed.
SURVEY_OFFSET = 0.07  # mm: the sd of the error that a whole survey's gauge has, which no count averages out
SECTION_READINGS = 3  # so many readings at one place make a section, and it is worth no more than so many
_PRIOR_COV = 0.2  # of the scatter within a member; it counts as two readings
_LONE_COV = 0.5  # the same where one reading is all there is
LEAST_PIT = 1.0  # mm beyond the other readings, from which one stands out
_FAR_BEYOND = 4.0  # sds
_CLEAR_GAP = 2.0  # sds
_BAD_MEMBER = Message("one of the members")
_SD_PER_DEVIATION = 1.4826  # of a normal law
PRIOR_SKEW = 0.7
_PRIOR_SKEW_READINGS = 15  # what that is worth


@dataclass(frozen=True)
class Section:
    """Readings at one place: a spot, an area's words, or None for all the others together."""

    place: Spot | str | None
    count: int
    mean: float
    part: str | None = None  # parts of a plate lie side by side, so each has its own section at a place


@dataclass(frozen=True, kw_only=True, eq=False)
class Sample:
    readings: Readings
    sections: tuple[Section, ...]
    parts: tuple[Section, ...]  # of a plate that was read in parts, those that are no section already
    lone: tuple[Point, ...]  # those with a spot that are in no section
    worth: float  # the number of independent readings
    error: float  # the sd of the mean, with the survey's offset
    sd: float  # about the sections' means, as read
    variance: float  # the same squared, and allowing for how few the readings were
    skew: float

    @property
    def year(self) -> float:
        return self.readings.year

    @property
    def mean(self) -> float:
        return self.readings.mean


def sample_of(readings: Readings, length: float) -> Sample:
    """`length` is the correlation length, by which readings that lie close together count as fewer."""
    readings = _with_bad_member_apart(readings)
    sections = sections_of(readings)
    between_squares = sum(section.count * (section.mean - readings.mean) ** 2 for section in sections)
    all_squares = (readings.count - 1) * readings.sd**2
    freedom = readings.count - max(len(sections), 1)
    within_sd = math.sqrt(max(all_squares - between_squares, 0.0) / freedom) if freedom else 0.0

    worth = _worth(readings, sections, length)
    whole_variance = _student_variance(readings.sd, readings.count - 1, readings.mean)
    in_sections = {(section.place, section.part) for section in sections}
    return Sample(
        readings=readings,
        sections=sections,
        parts=tuple(part for part in _parts(readings) if (part.place, part.place) not in in_sections),
        lone=tuple(
            point for point in readings.points if point.spot and (point.spot, point.part) not in in_sections
        ),
        worth=worth,
        error=math.sqrt(whole_variance / worth + SURVEY_OFFSET**2),
        sd=within_sd if readings.count > 1 else math.sqrt(whole_variance),
        variance=_student_variance(within_sd, freedom, readings.mean),
        skew=_skew(readings, sections),
    )


def _with_bad_member_apart(readings: Readings) -> Readings:
    """Among pooled readings with no position, enough for half a member may stand well clear of all the rest.

    They are then one bad member, not pits. Nobody knows which, so they are made an area, which could lie anywhere.
    """
    depths = np.sort([point.depth for point in readings.points if not (point.spot or point.area)])
    fewest = max(SECTION_READINGS, math.ceil(len(depths) / len(readings.subject.plates) / 2))
    if not readings.subject.is_pooled or len(depths) <= 2 * fewest:
        return readings
    scatter = sd_without_pits(readings)
    deep_from = np.median(depths) + max(_FAR_BEYOND * scatter, LEAST_PIT)
    for count in range(fewest, len(depths) // 2):
        deep, next_deepest = depths[-count:], depths[-count - 1]
        if deep.mean() > deep_from and deep[0] - next_deepest > max(_CLEAR_GAP * scatter, LEAST_PIT / 2):
            points = (
                point
                if point.spot or point.area or point.depth < deep[0]
                else replace(point, area=_BAD_MEMBER)
                for point in readings.points
            )
            return replace(readings, points=tuple(points))
    return readings


def sections_of(readings: Readings) -> tuple[Section, ...]:
    """The places whose mean is known. What is left is one more, if it is enough.

    Too few readings make a section too, if they lie far beyond the scatter. A single one does only at a spot: without
    one it may well be a pit, and is taken as that.
    """
    deep_from = math.inf
    if len(readings.points) >= SECTION_READINGS:
        far_beyond = max(_FAR_BEYOND * sd_without_pits(readings), LEAST_PIT)
        deep_from = median(point.depth for point in readings.points) + far_beyond
    sections = []
    for (place, part), depths in _by_place(readings.points).items():
        is_deep = fmean(depths) > deep_from and (isinstance(place, tuple) or len(depths) > 1)
        if len(depths) >= SECTION_READINGS or is_deep:
            sections.append(Section(place, len(depths), fmean(depths), part))
    left = readings.count - sum(section.count for section in sections)
    if sections and left >= SECTION_READINGS:
        sum_left = readings.count * readings.mean - sum(section.count * section.mean for section in sections)
        sections.append(Section(None, left, sum_left / left))
    return tuple(sections)


def _parts(readings: Readings) -> list[Section]:
    """Parts lie side by side, so their readings may share their spots. Each is a place of its own all the same."""
    depths = defaultdict(list)
    for point in readings.points:
        if point.part:
            depths[point.part].append(point.depth)
    return [
        Section(part, len(own), fmean(own)) for part, own in depths.items() if len(own) >= SECTION_READINGS
    ]


def sd_without_pits(readings: Readings) -> float:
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


def _by_place(points: Sequence[Point]) -> dict[tuple[Spot | str, str | None], list[float]]:
    """The depths of each part at each spot, and in each area that is named in words."""
    depths = defaultdict(list)
    for point in points:
        if place := point.spot or point.area:
            depths[place, point.part].append(point.depth)
    return depths


def exactly_placed(readings: Readings) -> Placed:
    """The readings of one member that are in no section and whose spot is known in full."""
    in_sections = {section.place for section in sections_of(readings)}
    points = [
        point
        for point in readings.points
        if point.exact and point.spot not in in_sections and not readings.subject.is_pooled
    ]
    spots = np.array([point.spot for point in points], dtype=float).reshape(-1, 2)
    return np.nan_to_num(spots), np.array([point.depth for point in points])


def _worth(readings: Readings, sections: tuple[Section, ...], length: float) -> float:
    worth = float(readings.count)
    for section in sections:
        if isinstance(section.place, tuple) and not readings.subject.is_pooled:
            worth -= max(section.count - SECTION_READINGS, 0)
    spots, _ = exactly_placed(readings)
    if len(spots) > 1:
        worth -= len(spots) - independent_count(spots, length)
    return worth


def _student_variance(sd: float, freedom: int, mean: float) -> float:
    """The variance of a further reading by Student's t, with a prior that can only widen what was read."""
    prior_sd = max(GAUGE_SD, (_PRIOR_COV if freedom else _LONE_COV) * mean)
    posterior_freedom = freedom + 2
    variance = max(sd**2, (freedom * sd**2 + 2 * prior_sd**2) / posterior_freedom)
    return variance * (posterior_freedom + 2) / posterior_freedom


def _skew(readings: Readings, sections: tuple[Section, ...]) -> float:
    """That of the readings about their sections' means, drawn towards the prior by how few they are."""
    means = {(section.place, section.part): section.mean for section in sections}
    elsewhere = means.get((None, None), readings.mean)
    residuals = np.array(
        [
            point.depth - means.get((point.spot or point.area, point.part), elsewhere)
            for point in readings.points
        ]
    )
    count = len(residuals)
    if count < 3 or residuals.std() < 1e-6:
        return PRIOR_SKEW
    standard = (residuals - residuals.mean()) / residuals.std()
    read_skew = float(np.mean(standard**3)) * math.sqrt(count * (count - 1)) / (count - 2)
    skew = (count * read_skew + _PRIOR_SKEW_READINGS * PRIOR_SKEW) / (count + _PRIOR_SKEW_READINGS)
    return min(max(skew, 0.0), MOST_SKEW)
