"""A sheet as the inspector saw it. Rows and columns count from 0."""

from collections.abc import Mapping, Set
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from .....geometry.message import Message
from ..results import Finding, on_sheet
from ..words.lengths import is_numeric

Address = tuple[int, int]  # row and column


class Look(NamedTuple):
    """What a cell shows beside its text."""

    note: str = ""  # Excel's note on it, or a text box over it
    superscript: str = ""  # a footnote's mark, which is no part of the number
    is_struck: bool = False
    is_formula: bool = False


class Cell(NamedTuple):
    """`text` is as shown: with the unit or the percent sign of its format, or UNCALCULATED."""

    sheet: str | None
    row: int
    column: int
    text: str
    look: Look = Look()
    is_hidden: bool = False

    @property
    def name(self) -> str:
        return f"{letter(self.column)}{self.row + 1}"

    @property
    def place(self) -> str:
        return self.finding("").place

    def finding(self, reason: str, group: str | None = None) -> Finding:
        return Finding(self.sheet, self.row + 1, self.name, self.text, reason, group)


UNCALCULATED = "#UNCALCULATED"
_PLAIN = Look()


class Line(NamedTuple):
    """A row or a column of the file, as messages and options name it."""

    kind: str
    key: str

    def label(self, title: str = "") -> Message:
        if self.kind == "row":
            where = Message("row {row}", row=self.key)
            return Message('{where} ("{title}")', where=where, title=title) if title else where
        if title:
            return Message('column {letter} ("{title}")', letter=self.key, title=title)
        return Message("column {letter}", letter=self.key)


@dataclass(frozen=True)
class Sheet:
    """`rows` holds a merged cell's text once; `spread` holds it in every cell that it covers.

    A transposed table is read from a turned copy, whose columns are the file's rows listed in `turned`. Its cells
    keep the addresses that they have in the file.
    """

    name: str | None
    rows: list[list[str]]
    spread: list[list[str]]
    looks: Mapping[Address, Look] = field(default_factory=dict)
    hidden_rows: Set[int] = frozenset()
    hidden_columns: Set[int] = frozenset()
    hidden: bool = False
    is_one_of_several: bool = False
    comma_separated: bool = False
    turned: tuple[int, ...] = ()

    def at(self, where: str) -> str:
        return on_sheet(self.name, where)

    def cell(self, row: int, column: int) -> Cell:
        return self._grid[row][column]

    @cached_property
    def _grid(self) -> list[list[Cell]]:
        return [
            [self._new_cell(row, column, text) for column, text in enumerate(texts)]
            for row, texts in enumerate(self.rows)
        ]

    def _new_cell(self, row: int, column: int, text: str) -> Cell:
        if self.turned:
            row, column = self.turned[column], row
        is_hidden = row in self.hidden_rows or column in self.hidden_columns
        return Cell(self.name, row, column, text, self.looks.get((row, column), _PLAIN), is_hidden)

    def cells(self, row: int) -> list[Cell]:
        """Those that are filled."""
        return [cell for cell in self._grid[row] if cell.text]

    def numbers(self) -> list[Cell]:
        return [cell for cells in self._grid for cell in cells if is_numeric(cell.text)]

    def column_line(self, column: int) -> Line:
        return Line("row", str(self.turned[column] + 1)) if self.turned else Line("column", letter(column))

    def row_line(self, row: int) -> Line:
        return Line("column", letter(row)) if self.turned else Line("row", str(row + 1))

    def row_place(self, row: int, title: str = "") -> str:
        return self.at(self.row_line(row).label(title))

    def hides_row(self, row: int) -> bool:
        return row in (self.hidden_columns if self.turned else self.hidden_rows)

    def hides_column(self, column: int) -> bool:
        return self.turned[column] in self.hidden_rows if self.turned else column in self.hidden_columns

    def with_rows_as_columns(self, rows: tuple[int, ...]) -> "Sheet":
        """The turned copy of these rows; the sheet itself if there are none."""
        if not rows:
            return self

        def turn(grid: list[list[str]]) -> list[list[str]]:
            return [list(texts) for texts in zip(*(grid[row] for row in rows), strict=True)]

        return replace(
            self, rows=turn(self.rows), spread=turn(self.spread), comma_separated=False, turned=rows
        )


def letter(column: int) -> str:
    return (letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)
