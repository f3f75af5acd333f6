"""What a check of the audit is given, and what it may object."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property

from ..cells.sheet import Cell, Sheet
from ..columns import Column
from ..extract import Record
from ..layout import Layout, TableLayout
from ..ledger import Ledger
from ..options import Options
from ..questions import Answer, Question
from ..results import Finding


class Weight(Enum):
    """Of what is left out."""

    HARMLESS = auto()  # it cannot change the answer
    WARNED = auto()
    WORSE = auto()  # it may show more loss than counts, and so blocks a pass


@dataclass(frozen=True)
class LeftOut:
    cells: Sequence[Cell]
    place: str
    reason: str
    weight: Weight = Weight.WARNED
    answers: tuple[Answer, ...] = ()


@dataclass(frozen=True)
class Warned:
    text: str
    answers: tuple[Answer, ...] = ()


Objection = Question | LeftOut | Warned  # a question stops the reading


@dataclass
class Audited:
    """`records` are those of the `extracted` that no check has left out so far."""

    sheets: Mapping[str | None, Sheet]
    layout: Layout
    extracted: Sequence[Record]
    records: Sequence[Record]
    options: Options
    ledger: Ledger  # for the checks to read alone
    worse: list[Finding] = field(default_factory=list)  # the cells that were left out and may show more loss

    def sheet_of(self, table: TableLayout) -> Sheet:
        return self.sheets[table.sheet].with_rows_as_columns(table.turned)

    def columns_of(self, table: TableLayout) -> dict[int, Column]:
        sheet = self.sheet_of(table)
        return {column.index: Column.of(column, sheet, table.rows) for column in table.columns}

    def unused(self, cells: Iterable[Cell]) -> list[Cell]:
        """The numbers among these that are no record, and that nothing has accounted for."""
        return [cell for cell in self.ledger.unentered(cells) if cell not in self._record_cells]

    @cached_property
    def _record_cells(self) -> set[Cell]:
        return {record.cell for record in self.extracted}

    @cached_property
    def by_table(self) -> dict[int, list[Record]]:
        """The extracted records, by the `id` of their table."""
        by_table = defaultdict(list)
        for record in self.extracted:
            by_table[id(record.table)].append(record)
        return by_table

    def by_group(self) -> list[list[Record]]:
        """The depths of each group and date. A file's only date is that of its undated readings too."""
        groups: dict[object, list[Record]] = defaultdict(list)
        has_dates = len({record.subject.when for record in self.records} - {None}) > 1
        for record in self.records:
            subject = record.subject
            if record.depth_mm is not None:
                groups[subject.member.group, has_dates and subject.when and subject.when.date].append(record)
        return [*groups.values()]


def count_of(records: Iterable[Record]) -> int:
    return sum(record.figure.count for record in records)


def mean_of(records: Sequence[Record]) -> float:
    return sum(record.figure.count * (record.depth_mm or 0.0) for record in records) / count_of(records)


def deepest_of(records: Iterable[Record]) -> float:
    return max((record.max_mm or record.depth_mm or 0.0 for record in records), default=0.0)
