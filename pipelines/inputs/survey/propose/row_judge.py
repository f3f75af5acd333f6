"""Whether a row that is called a mean, a total or a design thickness is one.

In the member column such a label is believed. In a column of locations or points it may be just a name, so the
row's numbers must bear it out, and a row that can be either is a question.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from enum import Enum, auto
from functools import cached_property
from typing import NamedTuple

from .....geometry.message import Message
from ..arithmetic import Sample, decimals, is_stock_size
from ..columns import Column, giving, having, read_row_as
from ..ledger import Ledger
from ..questions import ask
from ..template import TEMPLATE_ROLES
from ..words.labels import design_cell, is_numbering, role_of, statistic_in
from ..words.lengths import fold, length, lengths
from ..words.roles import IDENTIFYING, READINGS, Role, Statistic
from .rows import Row

FREE_TEXT = (Role.PLACE, Role.LOCATION, Role.POINT, None, *IDENTIFYING)
LOW_AND_HIGH = {
    "low": Statistic.MIN,
    "lowest": Statistic.MIN,
    "high": Statistic.MAX,
    "highest": Statistic.MAX,
}
_EXTREMES = (Statistic.MAX, Statistic.MIN)
_ALL = "all"


class RowKind(Enum):
    READING = auto()
    STATISTIC = auto()
    DESIGN = auto()
    OTHER = auto()


class _Bases(NamedTuple):
    """The sets of rows that a statistic can be of, each by its key in `Judge._plain_rows_of`."""

    since_last_statistic: object
    member_above: object
    own_member: object
    whole_table: object = _ALL


class Judge:
    """`odd` has the column in which each row has its odd label. The kinds of the `settled` rows are known."""

    def __init__(
        self,
        columns: Sequence[Column],
        rows: Sequence[Row],
        odd: Mapping[int, Column],
        settled: Mapping[int, RowKind],
        ledger: Ledger,
    ) -> None:
        self._columns = columns
        self._odd = odd
        self._ledger = ledger
        self._sheet = columns[0].sheet
        self._rows = {row.index: row for row in rows}
        readings = [column for column in having(columns, *READINGS) if column.values]
        self._measured = readings + (
            giving(columns, Statistic.COUNT) if readings else having(columns, Role.SUMMARY)
        )
        self._plain: list[Row] = []
        self._plain_rows_of: dict[object, list[int]] = defaultdict(list)
        self._bases: dict[int, _Bases] = {}
        self._at_an_end: set[int] = set(odd)  # odd rows that no more readings of the same member follow
        self._samples: dict[object, Sample] = {}
        self._set_apart: set[int] = set()
        self._sort([row for row in rows if settled.get(row.index, RowKind.READING) is RowKind.READING])
        self._agreed = {row: self._count_agreeing(row) for row in odd}

    def _sort(self, rows: Sequence[Row]) -> None:
        stretch = 0
        waiting: list[int] = []  # the odd rows since the last plain one
        for row in rows:
            last = self._plain[-1] if self._plain else row
            if row.index in self._odd:
                waiting.append(row.index)
                is_of_another = self._is_in_template(row.index) and last.whose != row.whose
                self._bases[row.index] = (
                    _Bases(*[row.whose] * 4) if is_of_another else _Bases(stretch, last.whose, row.whose)
                )
                continue
            goes_on = bool(self._plain) and last.whose == row.whose
            if goes_on and "1" not in row.texts(Role.POINT):
                self._at_an_end -= set(waiting)
            stretch += bool(waiting) or not goes_on
            waiting = []
            for key in (stretch, row.whose, _ALL):
                self._plain_rows_of[key].append(row.index)
            self._plain.append(row)

    def kinds(self) -> dict[int, RowKind]:
        kinds = {}
        for row in self._odd:
            kinds[row] = self._in_template(row) if self._is_in_template(row) else self._kind(row)
            if kinds[row] is not RowKind.READING:
                self._set_apart.add(row)
        return kinds

    def _in_template(self, row: int) -> RowKind:
        """The template is never refused for a position's name, so either outcome is said aloud."""
        # An extreme is tied too often for its place at the end to prove anything.
        is_last = self._closes(row) and self._statistic(row) not in _EXTREMES
        if self._agreed[row] and (is_last or self._is_no_chance(row) or self._is_fine(row)):
            self._leave_out(row, Message("a statistic of other rows"), aloud=True)
            return RowKind.STATISTIC
        said = Message("{place} was counted as a point of that name", place=self._place(row))
        self._ledger.warn(said, *read_row_as(self._sheet, row, "ignore", meaning=Message("to leave it out")))
        return RowKind.READING

    def _kind(self, row: int) -> RowKind:
        is_believed = self._odd[row].role not in FREE_TEXT
        if role_of(self._label(row)) is Role.DESIGN and not having(self._columns, Role.DESIGN):
            return (
                RowKind.DESIGN if is_believed or self._gives_design(row) else self._reading_or_question(row)
            )
        is_no_reading = is_believed or self._is_plainly_no_reading(row)
        if self._agreed[row] and (is_no_reading or self._is_no_chance(row)):
            self._leave_out(row, Message("it works out from the readings"), aloud=False)
            return RowKind.STATISTIC
        if not is_no_reading:
            return self._reading_or_question(row)
        reason = Message("its label names no reading, and it does not work out from the readings")
        self._leave_out(row, reason, aloud=True)
        return RowKind.STATISTIC if self._statistic(row) else RowKind.OTHER

    def _reading_or_question(self, row: int) -> RowKind:
        column = self._odd[row]
        is_named_among_numbers = self._statistic(row) and (self._is_numbered[column] or not self._plain)
        if self._agreed[row] or self._stands_out(row) or not self._is_alike(row) or is_named_among_numbers:
            may_be_design = role_of(self._label(row)) is Role.DESIGN
            raise ask(
                Message("{place} may be a point of that name, or no reading at all", place=self._place(row)),
                *read_row_as(self._sheet, row, "reading", *["design"] * may_be_design, "ignore"),
                column.read_as("location", Message("if all such labels are names")),
            )
        if self._statistic(row) and len(self._label(row)) > 1:
            self._ledger.warn(
                Message(
                    "{place} does not work out from the other rows, so it was counted as readings",
                    place=self._place(row),
                )
            )
        return RowKind.READING

    def _leave_out(self, row: int, reason: str, *, aloud: bool) -> None:
        leave_out = self._ledger.drop if aloud else self._ledger.set_aside
        leave_out([column.cell(row) for column in self._columns], self._place(row), reason)

    def _label(self, row: int) -> str:
        return self._odd[row].spread(row)

    def _statistic(self, row: int) -> Statistic | None:
        return statistic_in(self._label(row)) or LOW_AND_HIGH.get(fold(self._label(row)))

    def _place(self, row: int) -> str:
        return self._sheet.row_place(row, self._label(row))

    def _is_in_template(self, row: int) -> bool:
        column = self._odd[row]
        return column.role is not Role.MEMBER and fold(column.title) in TEMPLATE_ROLES

    # The row's place in the table

    def _is_plainly_no_reading(self, row: int) -> bool:
        """An extreme that is none may be the worst reading, however unlike the others it is."""
        is_unnamed = any(not column.spread(row) for column in having(self._always_filled, Role.MEMBER))
        could_be_one = self._is_alike(row) or self._statistic(row) in _EXTREMES
        return self._stands_out(row) and (is_unnamed or not could_be_one)

    def _closes(self, row: int) -> bool:
        """Whether a row comes after the last reading of its member, where a statistic would."""
        return row in self._at_an_end and bool(self._plain) and row > self._plain[0].index

    def _has_gap(self, row: int) -> bool:
        return self._closes(row) and any(not column.spread(row) for column in self._always_filled)

    def _stands_out(self, row: int) -> bool:
        """Whether a row breaks the table's pattern: it lacks a cell, ends a numbering, or follows a statistic."""
        breaks = self._is_numbered[self._odd[row]] or row - 1 in self._set_apart
        return self._has_gap(row) or (self._closes(row) and breaks)

    @cached_property
    def _always_filled(self) -> list[Column]:
        keys = having(self._columns, Role.MEMBER, Role.DESIGN) if self._plain else []
        return [column for column in keys if all(column.text(row.index) for row in self._plain)]

    @cached_property
    def _is_numbered(self) -> dict[Column, bool]:
        """Whether the plain rows of a column are called by numbers or letters."""

        def is_numbered(column: Column) -> bool:
            labels = [text for row in self._plain if (text := column.spread(row.index))]
            return len(labels) > 1 and all(map(is_numbering, labels))

        return {column: is_numbered(column) for column in set(self._odd.values())}

    # The row's numbers

    def _numbers(self, row: int) -> dict[Column, float]:
        return {column: number.value for column in self._measured if (number := length(column.text(row)))}

    def _sample(self, basis: object, column: Column | None) -> Sample:
        """Without a column, of all that hold readings."""
        if (basis, column) not in self._samples:
            columns = [column] if column else having(self._measured, *READINGS)
            texts = (each.text(row) for row in self._plain_rows_of[basis] for each in columns)
            self._samples[basis, column] = Sample(
                [number.value for text in texts for number in lengths(text)]
            )
        return self._samples[basis, column]

    def _count_agreeing(self, row: int) -> int:
        """How many of a row's numbers are the statistic that it names; 0 unless most of them are."""
        is_derived = role_of(self._label(row)) in (Role.THICKNESS, Role.DEPTH)
        statistic = self._statistic(row) or (Statistic.MEAN if is_derived else None)
        if not statistic:
            return 0

        def agrees(column: Column) -> bool:
            samples = (self._sample(basis, of) for basis in self._bases[row] for of in (column, None))
            return any(sample.gives(statistic, column.text(row)) for sample in samples)

        numbers = self._numbers(row)
        count = sum(map(agrees, numbers))
        return count if count > len(numbers) / 2 or statistic is Statistic.TOTAL else 0

    def _is_no_chance(self, row: int) -> bool:
        """One number in tenths is the mean or the largest of its column too often by chance."""
        # Turned member by member, a table has lost the evidence of its other members.
        is_part = bool(self._sheet.turned) and any(column.members for column in self._measured)
        if self._stands_out(row) and (self._agreed[row] > 1 or is_part):
            return True
        return self._all_agree or self._has_gap(row) or (self._closes(row) and self._is_fine(row))

    @cached_property
    def _all_agree(self) -> bool:
        """Whether every row that names a statistic is one, by more than a single number."""
        named = [row for row in self._odd if self._statistic(row)]
        repeats = Counter(map(self._label, named))
        telling = [row for row in named if self._closes(row) or repeats[self._label(row)] > 1]
        return all(self._agreed[row] for row in named) and sum(self._agreed[row] for row in telling) > 1

    def _is_fine(self, row: int) -> bool:
        """Whether a row is a mean, an sd or a count that agrees to more digits than chance would give."""
        numbers = self._numbers(row)
        is_numbered = self._is_numbered[self._odd[row]]
        if self._statistic(row) in (Statistic.COUNT, Statistic.TOTAL):
            return is_numbered and all(value.is_integer() and value > 2 for value in numbers.values())
        digits = max((decimals(column.text(row)) for column in numbers), default=0)
        gauged = max(
            (decimals(column.text(plain.index)) for column in numbers for plain in self._plain[:50]),
            default=0,
        )
        by_chance = min(gauged, 1) if is_numbered else max(gauged, 1)
        return self._statistic(row) not in _EXTREMES and digits > by_chance

    def _is_alike(self, row: int) -> bool:
        """Whether a row's numbers could be readings like the others."""
        bases = self._bases[row]
        basis = next(
            (key for key in (bases.own_member, bases.member_above) if self._plain_rows_of[key]), _ALL
        )
        return all(
            self._sample(basis, column).could_hold(value) for column, value in self._numbers(row).items()
        )

    def _gives_design(self, row: int) -> bool:
        sizes = {column: size.value for column in self._measured if (size := design_cell(column.text(row)))}
        has_another = self._rows[row].context.design or any(column.design for column in self._measured)
        are_sizes = self._is_numbered[self._odd[row]] or all(map(is_stock_size, sizes.values()))
        # Plates are rarely thinner by design than they measure.
        basis = self._bases[row].own_member
        are_thickest = all(
            size >= 0.98 * self._sample(basis, column).median for column, size in sizes.items()
        )
        return bool(sizes) and row in self._at_an_end and are_sizes and are_thickest and not has_another
