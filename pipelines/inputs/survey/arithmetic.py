"""Checks by arithmetic: whether a number in a file is the statistic of others that it is said to be."""

import math
import re
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from .words.lengths import length
from .words.roles import Statistic

THINNEST_PLATE_MM = 2.5
THICKEST_PLATE_MM = 200.0
MAX_TYPICAL_DEPTH_MM = 5.0
RESTATED_TOLERANCE_MM = 0.06  # between two figures for one point, each rounded
# Typical readings, as shares of the design thickness, that can still be believed.
MAX_TYPICAL_LOSS = 0.5
MAX_TYPICAL_GAIN = 0.15


def decimals(text: str) -> int:
    found = re.search(r"[.,](\d+)", text)
    return len(found[1]) if found else 0


def is_stock_size(value: float) -> bool:
    """Plates are rolled in half millimetres, or in sixteenths of an inch."""
    return (value * (16 if value < THINNEST_PLATE_MM else 2)).is_integer()


def counts_up(values: Sequence[float]) -> bool:
    """As 1, 2, 3 do, which may start again."""
    go_on = all(later in (earlier + 1, 1) for earlier, later in pairwise(values))
    return len(values) > 2 and values[0] == 1 and go_on and max(values) > 2


@dataclass(frozen=True)
class Sample:
    values: list[float]

    @cached_property
    def median(self) -> float:
        return statistics.median(self.values or [0.0])

    @cached_property
    def figures(self) -> dict[Statistic, tuple[float, ...]]:
        """Each statistic in every form that inspectors use, such as an sd over n or over n − 1."""
        count = len(self.values)
        if not count:
            return {}
        total = math.fsum(self.values)
        mean = total / count
        squares = math.fsum((value - mean) ** 2 for value in self.values)
        sds = (math.sqrt(squares / count), math.sqrt(squares / max(count - 1, 1)))
        covs = [scale * sd / mean for sd in sds for scale in (1, 100) if mean]
        spread = max(self.values) - min(self.values)
        return {
            Statistic.MEAN: (mean,),
            Statistic.MAX: (max(self.values),),
            Statistic.MIN: (min(self.values),),
            Statistic.SD: sds,
            Statistic.COUNT: (count, total),
            Statistic.TOTAL: (count, total),
            Statistic.OTHER: (self.median, spread, *(sd**2 for sd in sds), *covs),
            Statistic.MARGIN: tuple(mean + sign * sd for sd in sds for sign in (1, -1)),
        }

    def gives(self, statistic: Statistic, text: str, *, scale: float = 1.0, least: int = 2) -> bool:
        """Whether `text`, times `scale`, is this statistic to the digits that it is written with."""
        found = length(text)
        if not found or len(self.values) < least:
            return False
        tolerance = 0.51 * 10 ** -max(decimals(text), 1) * scale
        return any(
            abs(found.value * scale - figure) <= tolerance for figure in self.figures.get(statistic, ())
        )

    def could_hold(self, value: float) -> bool:
        """Whether a value could be one more reading: thicknesses keep near each other, and depths are small."""
        if self.median > MAX_TYPICAL_DEPTH_MM:
            return 0.2 * self.median <= value <= 1.3 * self.median
        return not self.values or value <= max(MAX_TYPICAL_DEPTH_MM, 3 * max(self.values))
