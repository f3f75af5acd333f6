"""One inspection may come in several files and take several visits. Here its parts are joined again."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from .records import Readings, Subject

LONGEST_INSPECTION = 0.5  # years


def by_inspection(readings: Sequence[Readings]) -> list[Readings]:
    """One record for each subject in each inspection, oldest first. An inspection is dated by its last day."""
    parts: dict[tuple[float, Subject], list[Readings]] = defaultdict(list)
    last_day = math.inf
    for record in sorted(readings, key=lambda record: -record.year):
        if record.year < last_day - LONGEST_INSPECTION:
            last_day = record.year
        if not any(_is_copy(record, other) for other in parts[last_day, record.subject]):
            parts[last_day, record.subject].append(record)
    whole = [replace(joined(records), year=year) for (year, _), records in parts.items()]
    return sorted(whole, key=lambda record: record.year)


def _is_copy(record: Readings, other: Readings) -> bool:
    """Whether the same readings were handed in twice."""
    same_figures = (record.count, record.mean, record.sd) == (other.count, other.mean, other.sd)
    return same_figures and record.points == other.points and record.year == other.year and record.count > 1


def joined(parts: Sequence[Readings]) -> Readings:
    """All their readings as one record."""
    if len(parts) == 1:
        return parts[0]
    count = sum(part.count for part in parts)
    mean = sum(part.count * part.mean for part in parts) / count
    squares = sum((part.count - 1) * part.sd**2 + part.count * (part.mean - mean) ** 2 for part in parts)
    return replace(
        max(parts, key=lambda part: part.count),
        source=", ".join(dict.fromkeys(part.source for part in parts)),
        count=count,
        mean=mean,
        sd=math.sqrt(squares / (count - 1)),
        deepest=max(part.deepest for part in parts),
        points=tuple(point for part in parts for point in part.points),
        pits=tuple(pit for part in parts for pit in part.pits),
    )
