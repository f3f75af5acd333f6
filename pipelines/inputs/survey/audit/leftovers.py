"""The columns of a table that were not read: each is explained, warned of, or a question."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from .....geometry.message import Message
from ..arithmetic import Sample, is_stock_size
from ..cells.sheet import Cell
from ..columns import Column, having
from ..extract import Record
from ..layout import Kind, TableLayout
from ..propose.series import is_net
from ..questions import Question
from ..words.defects import denies
from ..words.labels import QUANTITY_WORDS, is_numbering, is_quantity, position_form
from ..words.lengths import fold, length
from ..words.roles import LABELS, Role
from ..words.vocabulary import DEPTH, DESIGN, MEASURED, NET, PIT, PLATE
from .audited import Audited, LeftOut, Objection, Weight
from .derived import Beside

_OF_THE_PLATE = (Role.THICKNESS, Role.DEPTH, Role.PLATE)
_MAY_BE_DERIVED = (*_OF_THE_PLATE, Role.READING, Role.SUMMARY, None)
_FULL_WIDTH = 0.97  # of the design width: a rolled or cut edge may be off by so much
_FEW = 3  # numbers: fewer agree with some statistic by chance


def unread_columns(audited: Audited) -> Iterator[Objection]:
    for layout in audited.layout.tables:
        table = _Table(layout, audited.columns_of(layout), audited.by_table[id(layout)])
        for column in table.columns.values():
            if cells := audited.unused(map(column.cell, column.rows)):
                yield from table.objections_to(column, cells)


@dataclass
class _Table:
    layout: TableLayout
    columns: dict[int, Column]
    records: Sequence[Record]

    @cached_property
    def points(self) -> list[Column]:
        """The columns that were read."""
        indices = {
            index for series in self.layout.series if series.kind is not Kind.PITS for index in series.values
        }
        return [self.columns[index] for index in sorted(indices)]

    @cached_property
    def _depths(self) -> list[Record]:
        return [record for record in self.records if record.depth_mm is not None]

    def objections_to(self, column: Column, cells: list[Cell]) -> Iterator[Objection]:
        if column.said and column.role is Role.IGNORE:
            yield LeftOut(cells, column.place, Message("left out as asked"), Weight.HARMLESS)
        elif column.role in (*LABELS, Role.DESIGN) and not (self._depths and self._may_be_a_point(column)):
            return
        elif not self.points:
            yield LeftOut(cells, column.place, Message("it is not known as a column of readings"))
        elif not self._depths:
            yield LeftOut(
                cells, column.place, Message("the readings beside it were left out"), Weight.HARMLESS
            )
        else:
            yield _Leftover(column, cells, self._beside(column), self).objection()

    def _beside(self, column: Column) -> Beside:
        """The readings of the same member, if the header names one."""
        of_subject = [
            record
            for record in self._depths
            if self.columns[record.series.values[0]].subject == column.subject
        ]
        records = of_subject or self._depths
        return Beside(records, self.columns[records[0].series.values[0]])

    def is_among_points(self, column: Column) -> bool:
        """Whether a header may be just a point's name: it is under the readings' own, or next to their points."""
        first = self.points[0]
        header = column.header
        if header and (is_numbering(header[-1]) or (header[1:] and header[:1] == first.header[:1])):
            return True
        if first.members:
            return False
        is_next_to_them = (
            len(self.points) > 1 and first.index - 1 <= column.index <= self.points[-1].index + 1
        )
        return is_next_to_them or (first.is_bare and column.index > first.index)

    def _may_be_a_point(self, column: Column) -> bool:
        """Whether a column of labels or design thicknesses holds what look like measurements instead."""
        if column.said or position_form(column.title) or not self.is_among_points(column):
            return False
        if 2 * len(column.values) <= len(column.filled):
            return False
        if column.role is Role.DESIGN:
            used = [self.columns[series.design] for series in self.layout.series if series.design is not None]
            is_in_use = any(set(design.values) & set(column.values) for design in used)
            return not is_in_use and not all(map(is_stock_size, column.values))
        reading = Sample(self.points[0].values).median
        is_alike = (
            abs(Sample(column.values).median - reading) < 0.15 * reading
            or column.index > self.points[0].index
        )
        return (
            is_alike
            and column.role is not Role.DATE
            and not all(value.is_integer() for value in column.values)
        )


@dataclass
class _Leftover:
    column: Column
    cells: list[Cell]
    beside: Beside
    table: _Table

    def objection(self) -> Objection:
        if self._explained == 1:
            return self._left_out(Message("it works out from the readings"), Weight.HARMLESS)
        if self._is_painted_twin():
            return self._left_out(
                Message("it includes paint or rust, and the steel alone is given beside it")
            )
        return self._question() if self._may_be_readings() else self._by_its_role()

    def _left_out(self, reason: str, weight: Weight = Weight.WARNED) -> LeftOut:
        return LeftOut(self.cells, self.column.place, reason, weight)

    @cached_property
    def _is_bare(self) -> bool:
        """Whether its header may be no more than a point's name."""
        column = self.column
        says_its_quantity = column.role in (Role.THICKNESS, Role.DEPTH) and len(column.header) == 1
        return column.role in (None, Role.READING) or (
            self.table.is_among_points(column) and not says_its_quantity
        )

    @cached_property
    def _explained(self) -> float:
        column = self.column
        # "Result" or 实测 is the name of no point.
        has_other_words = re.search(r"\w", QUANTITY_WORDS.sub("", fold(column.title)))
        is_result = column.role in (Role.READING, Role.PLATE) and not has_other_words
        is_chance = self._is_bare and len(column.values) < _FEW and not (column.statistic or is_result)
        return 0.0 if is_chance or column.role not in _MAY_BE_DERIVED else self.beside.share_explained(column)

    def _is_painted_twin(self) -> bool:
        """Whether it is the thickness with its paint or rust, beside that of the steel alone."""
        columns = self.table.columns.values()
        is_beside_net = is_net(self.beside.first)
        if self.column.role is Role.GROSS:
            is_one_of_the_points = len(self.table.points) > 1 and len(having(columns, Role.GROSS)) == 1
            is_twin = is_beside_net or not is_one_of_the_points
        else:
            is_thickness = self.column.role in (Role.READING, Role.THICKNESS, Role.PLATE)
            is_twin = is_thickness and is_beside_net and bool(having(columns, Role.COATING))
        return is_twin and not self.beside.is_mostly_worse(self.column)

    def _may_be_readings(self) -> bool:
        column = self.column
        # Some of the rows agree with one statistic or another by chance, so a point's name needs them all.
        if self._explained > 0.5 and (column.statistic or not self._is_bare):
            return False
        if column.role in (*_OF_THE_PLATE, Role.GROSS) and self.beside.is_mostly_worse(column):
            return True
        if column.said and column.role in _MAY_BE_DERIVED:
            return True
        if self._is_an_area_of_the_plate():
            return self.beside.is_alike(column)
        is_point = self.table.is_among_points(column) and not self._names_its_quantity()
        return (is_point or column.role in (None, Role.READING)) and self.beside.is_alike(column)

    def _is_an_area_of_the_plate(self) -> bool:
        """An "area" that is a length or a thickness is the place where that was read."""
        title = fold(self.column.title)
        is_a_length = re.search(rf"\b(?:mm|in\.?|inch(?:es)?) ?(?:\)|$)|{PLATE}", title)
        return (
            self.column.role is Role.IGNORE
            and not self.column.said
            and bool(is_a_length and re.search(r"\barea\b", title))
        )

    def _names_its_quantity(self) -> bool:
        """Among points, a header is believed if it has a unit of its own, or names what no reading can be."""
        column = self.column
        name = "".join(column.header[-1:])
        if re.search(r"[(/] ?[a-z°μ]|. ?%", fold(name)) and column.role not in (Role.THICKNESS, Role.PLATE):
            return True
        is_other = len(column.header) == 1 and column.role in (Role.PIT, Role.PREVIOUS) and is_quantity(name)
        return is_other and bool(re.search(f"{DEPTH}|{PLATE}|{MEASURED}", fold(name)))

    def _question(self) -> Question:
        column = self.column
        first = self.beside.first
        doubt = Message(
            "{place} holds numbers like readings, which do not work out from {origin}",
            place=column.place,
            origin=self.beside.origin,
        )
        replaces = (
            column.role in (Role.THICKNESS, Role.DEPTH)
            and not first.is_bare
            and first.measures is not column.role
        )
        to_count = Message("to count them")
        counted = first.read_as("ignore", to_count) if replaces else column.read_as("reading", to_count)
        as_pits = [column.read_as("pit")] * (column.role is Role.PIT)
        return Question(doubt, (*as_pits, counted, column.read_as("ignore")))

    def _shows_lost_width(self) -> bool:
        """By itself, or against a column of design widths."""
        widths = [
            column for column in self.table.columns.values() if re.search("宽|width", fold(column.title))
        ]
        if self.column not in widths or re.search(PIT, fold(self.column.title)):
            return False
        if re.search(DEPTH, fold(self.column.title)):
            return any(self.column.values)
        designs = [column for column in widths if re.search(DESIGN, fold(column.title))]
        texts = ((self.column.text(row), each.spread(row)) for each in designs for row in self.column.rows)
        sizes = ((length(left), length(design)) for left, design in texts)
        return any(left.value < _FULL_WIDTH * design.value for left, design in sizes if left and design)

    def _by_its_role(self) -> LeftOut:
        column = self.column
        if column.role in (*_OF_THE_PLATE, Role.SUMMARY) and any(self.beside.worse_rows(column).values()):
            return self._left_out(Message("it shows more loss than the readings beside it"), Weight.WORSE)
        if self._shows_lost_width():
            return self._left_out(Message("it shows a loss of width, which is not modelled"), Weight.WORSE)
        if column.role is Role.PIT and all(denies(cell.text) for cell in self.cells):
            return self._left_out(Message("it says that there is no pit"), Weight.HARMLESS)
        match column.role:
            case Role.IGNORE if (
                re.search(r"年限|\bage\b", fold(column.title)) and len(set(column.values)) > 1
            ):
                return self._left_out(
                    Message("readings of different ages were pooled; a date column parts them")
                )
            case Role.IGNORE if re.search(f"(?:{NET}|{MEASURED}).*(?:宽|width)", fold(column.title)):
                return self._left_out(Message("it is another quantity"))
            case Role.IGNORE:
                return self._left_out(Message("it is another quantity"), Weight.HARMLESS)
            case Role.PIT:
                return self._left_out(
                    Message("it is about pits, and does not say that it holds their depths"), Weight.WORSE
                )
            case Role.PREVIOUS:
                return self._left_out(
                    Message("it is of an earlier inspection; a date in its header makes it one")
                )
            case None:
                answers = (column.read_as("reading", Message("if it is one")),)
                return LeftOut(
                    self.cells,
                    column.place,
                    Message("it is not known as a column of readings"),
                    answers=answers,
                )
        return self._left_out(Message("it does not work out from the readings"))
