"""How a column that was not read stands to the readings beside it."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from ..arithmetic import MAX_TYPICAL_DEPTH_MM, RESTATED_TOLERANCE_MM, Sample
from ..columns import Column
from ..extract import Record
from ..words.lengths import MM_PER_UNIT, length, lengths
from ..words.roles import Role, Statistic

# What a column without a statistic in its header may be, of the row's readings.
_DERIVED = (Statistic.MEAN, Statistic.MIN, Statistic.MAX, Statistic.MARGIN)
# "Max" beside thicknesses may be the largest loss, which is the least of them.
_EXTREMES = (Statistic.MIN, Statistic.MAX)
_STANDS_FOR = {None: _DERIVED, Statistic.SHARE: _DERIVED, Statistic.MIN: _EXTREMES, Statistic.MAX: _EXTREMES}
_MOST_COPIES = 1000  # of one class's depth in a sample


class _Form(NamedTuple):
    """How readings are expressed."""

    is_depth: bool
    is_percent: bool


class Beside:
    """The readings of some rows. `first` is the first column that they were read from."""

    def __init__(self, records: Sequence[Record], first: Column) -> None:
        self.first = first
        self.origin = records[0].series.origin
        self._records = records
        self._members = {record.figure.row.index: record.subject[:5] for record in records}
        self._of: dict[object, list[Record]] = defaultdict(list)  # by row, and by member
        for record in records:
            self._of[record.figure.row.index].append(record)
            self._of[self._members[record.figure.row.index]].append(record)
        self._samples: dict[object, Sample] = {}

    def share_explained(self, column: Column) -> float:
        """The share of a column's numbers that are a statistic of their row's readings, or of their member's."""
        # Beside a reading that was skipped or is of another gate there is nothing to check.
        rows = [row for row in column.rows if length(column.text(row))]
        rows = [row for row in rows if row in self._members or not lengths(self.first.text(row))]
        is_percent = column.unit == "%" or column.statistic is Statistic.SHARE
        forms = [_Form(True, is_percent), *([] if column.role is Role.DEPTH else [_Form(False, is_percent)])]
        statistics = _STANDS_FOR.get(column.statistic) or [column.statistic or Statistic.OTHER]
        scale = self._scale(column)
        most = 0
        for form, statistic, is_of_member in product(forms, statistics, (False, True)):
            samples = (
                (row, self._sample(self._members[row] if is_of_member else row, form))
                for row in rows
                if row in self._members
            )
            most = max(
                most,
                sum(
                    sample.gives(statistic, column.text(row), scale=scale, least=1) for row, sample in samples
                ),
            )
            if most == len(rows):
                break
        return most / max(len(rows), 1)

    def worse_rows(self, column: Column) -> dict[int, bool]:
        """Whether it shows more loss than the worst reading of each row. A statistic is of the readings' quantity."""
        if column.role is Role.SUMMARY and column.statistic not in (None, Statistic.MEAN, *_EXTREMES):
            return {}
        quantity = (column.measures or self.first.measures) if column.role is Role.SUMMARY else column.role
        form = _Form(quantity is Role.DEPTH, column.unit == "%")
        margin = 1.0 if form.is_percent else RESTATED_TOLERANCE_MM
        scale = self._scale(column)
        worse = {}
        for row in self._members:
            if (stated := length(column.text(row))) and (values := self._sample(row, form).values):
                excess = (
                    stated.value * scale - max(values)
                    if form.is_depth
                    else min(values) - stated.value * scale
                )
                worse[row] = excess > margin
        return worse

    def is_mostly_worse(self, column: Column) -> bool:
        worse = self.worse_rows(column)
        return 2 * sum(worse.values()) > len(worse)

    def is_alike(self, column: Column) -> bool:
        """Whether its numbers could be more of the readings."""
        readings = Sample([value.value for record in self._records for value in record.figure.values])
        typical = Sample(column.values).median
        if column.role is None and column.index < self.first.index and _are_whole(column.values):
            return _are_whole(readings.values)  # It is more likely the number of a bay or a section.
        if column.unit == "m":
            return False  # A coordinate.
        if column.role is not Role.IGNORE:
            return readings.could_hold(typical)
        # Another quantity, such as a temperature, is in doubt only if it is very like the readings.
        are_thicknesses = readings.median > MAX_TYPICAL_DEPTH_MM
        return 0.3 * readings.median <= typical <= (1.2 if are_thicknesses else 5) * readings.median

    def _scale(self, column: Column) -> float:
        if column.statistic in (Statistic.COUNT, Statistic.TOTAL):
            return 1.0
        return MM_PER_UNIT.get(column.unit or self._records[0].run.unit or "mm", 1.0)

    def _sample(self, key: object, form: _Form) -> Sample:
        if (key, form) not in self._samples:
            self._samples[key, form] = Sample(
                [value for record in self._of[key] for value in _in_form(record, form)]
            )
        return self._samples[key, form]


def _in_form(record: Record, form: _Form) -> list[float]:
    """One value for each point that it stands for; none if that takes a design thickness that is not known."""
    depth = record.depth_mm or 0.0
    design = record.run.design_mm
    if not design:
        return [depth] * min(record.figure.count, _MOST_COPIES) if form == _Form(True, False) else []
    value = depth if form.is_depth else design - depth
    return [100 * value / design if form.is_percent else value] * min(record.figure.count, _MOST_COPIES)


def _are_whole(values: Sequence[float]) -> bool:
    return all(value.is_integer() for value in values)
