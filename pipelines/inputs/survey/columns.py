"""A column of a layout with its cells at hand."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property

from .cells.sheet import Cell, Line, Sheet
from .layout import ColumnLayout
from .questions import Answer, say
from .words.identity import identity_in
from .words.lengths import fold, lengths
from .words.members import member_in
from .words.roles import IDENTIFYING, Role, Statistic


class Implied(str):
    """A header that the file does not have, which is never quoted to the user."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Column(ColumnLayout):
    sheet: Sheet = field(repr=False)
    rows: Collection[int] = field(repr=False)  # of its table

    @classmethod
    def of(cls, layout: ColumnLayout, sheet: Sheet, rows: Collection[int]) -> "Column":
        return cls(**_layout_fields(layout), sheet=sheet, rows=rows)

    def without_cells(self) -> ColumnLayout:
        return ColumnLayout(**_layout_fields(self))

    @cached_property
    def title(self) -> str:
        return " / ".join(self.header)

    @cached_property
    def label(self) -> str:
        return self.line.label(" / ".join(text for text in self.header if not isinstance(text, Implied)))

    @cached_property
    def place(self) -> str:
        return self.sheet.at(self.label)

    @cached_property
    def members(self) -> tuple[str, ...]:
        """The names in its header."""
        return tuple(label.text for label in self.labels if label.role is Role.MEMBER)

    @cached_property
    def subject(self) -> tuple[object, ...]:
        """Equal for columns of one member, date and gate. Empty for a column that serves all."""
        key: list[object] = []
        for role, _, text in self.labels:
            named = member_in(text, {})
            if role is Role.MEMBER:
                key.append((named if named.named else text, identity_in(text)))
            elif role in (Role.DATE, Role.GATE, *IDENTIFYING) or (role is Role.PLACE and named.named):
                key.append(text)
        return tuple(filter(None, (*key, self.when and self.when.date, self.gate)))

    @property
    def measures(self) -> Role | None:
        """Thickness, depth or pit, as far as its header says."""
        role = self.quantity if self.role is Role.SUMMARY else self.role
        if role in (Role.PLATE, Role.GROSS):
            return Role.THICKNESS
        return role if role in (Role.THICKNESS, Role.DEPTH, Role.PIT) else None

    def cell(self, row: int) -> Cell:
        return self.sheet.cell(row, self.index)

    def text(self, row: int) -> str:
        return self.sheet.rows[row][self.index]

    def spread(self, row: int) -> str:
        """Its text, or that of the merged cell that covers it."""
        return self.sheet.spread[row][self.index]

    @cached_property
    def filled(self) -> list[str]:
        return [text for row in self.rows if (text := self.text(row))]

    @cached_property
    def values(self) -> list[float]:
        return [number.value for text in self.filled for number in lengths(text)]

    def read_as(self, role: str, meaning: str = "") -> Answer:
        return say(f"{self.line.kind}s", role, self.key, meaning=meaning)


def _layout_fields(column: ColumnLayout) -> dict:
    return {each.name: getattr(column, each.name) for each in fields(ColumnLayout)}


def having(columns: Iterable[Column], *roles: Role | None) -> list[Column]:
    return [column for column in columns if column.role in roles]


def giving(columns: Iterable[Column], *statistics: Statistic) -> list[Column]:
    return [column for column in columns if column.statistic in statistics]


def key_of(sheet: Sheet, line: Line, headers: Collection[str] = ()) -> str:
    """How an option names a row or a column. A letter alone would mean a header of that letter, or every sheet."""
    if sheet.name and (line.kind == "row" or sheet.is_one_of_several):
        return f"{sheet.name}:{line.key}"
    return f"{line.key}:{line.key}" if fold(line.key) in headers else line.key


def read_row_as(sheet: Sheet, row: int, *roles: str, meaning: str = "") -> Sequence[Answer]:
    line = sheet.row_line(row)
    return [say(f"{line.kind}s", role, key_of(sheet, line), meaning=meaning) for role in roles]
