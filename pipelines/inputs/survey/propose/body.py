"""Whether a row belongs to the table that is open above it."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ..options import Options
from ..words.dates import date_in
from ..words.labels import is_aside, is_numbering, is_position, is_title, role_of
from ..words.lengths import fold, is_numeric, is_placeholder, length, lengths
from ..words.members import member_in
from ..words.roles import READINGS, Role
from ..words.vocabulary import HOLE
from .header_words import header_role
from .headers import names_its_member, starts_header
from .headings import is_form_line
from .numbering import numbers_but_dates
from .table import Table


def _is_footnote(row: Sequence[str]) -> bool:
    """Such as 1. | Readings were taken on bare metal."""
    mark, *words = [text for text in row if text]
    return len(words) == 1 and bool(re.fullmatch(r"\(?\d[.)、]|\*+", fold(mark))) and not is_numeric(words[0])


@dataclass
class Body:
    table: Table
    options: Options

    def takes(self, index: int) -> bool:
        sheet = self.table.sheet
        row = sheet.rows[index]
        if self.options.said(sheet.name, sheet.row_line(index)):
            return True
        if _is_footnote(row):
            return False
        first = next(column for column, text in enumerate(row) if text)
        # By its shape alone: what a location or a point is called makes no note of its row.
        if (
            self._roles[first] is not Role.MEMBER
            and self._has_reading(row)
            and not self._heads_next_table(index)
        ):
            return True
        return self._takes_by_words(row, first)

    def lone_name(self, row: Sequence[str]) -> str | None:
        """A member's name with no reading beside it, or only its number."""
        columns = [column for column, text in enumerate(row) if text]
        if len(columns) > 2 or any(self._roles[column] in (Role.LOCATION, Role.REMARK) for column in columns):
            return None
        if len(columns) == 2 and not is_position(row[columns[0]]):
            return None
        name = row[columns[-1]]
        return name if member_in(name, self.options.names).structure else None

    def _takes_by_words(self, row: Sequence[str], first: int) -> bool:
        texts = [text for text in row if text]
        others = ["" if text == texts[0] else text for text in row]
        is_a_members_row = len(texts) > 2 and self._names_its_member(others)
        if is_aside(texts[0]) and self._roles[first] is not Role.REMARK and not is_a_members_row:
            return False
        if role_of(texts[0]) is Role.DESIGN and len(texts) > 2 and all(map(length, texts[1:])):
            return True
        is_named = self._names_its_member(row)
        if not is_named and is_form_line(row, self.options.names):
            return False
        if numbers_but_dates(texts):
            return True
        if ":" in fold(texts[0]) and not is_named:
            return False
        if len(texts) > 1 or is_placeholder(texts[0]):
            return True
        is_whole_name = is_named and member_in(texts[0], self.options.names).group
        return bool(is_whole_name) or self._is_missed_reading(texts[0], first)

    def _is_missed_reading(self, text: str, column: int) -> bool:
        """Of a row with one cell."""
        names = self.options.names
        is_under_member = any(member_in(header, names).named for header in self.table.header[column])
        if not (is_under_member or self._roles[column] in READINGS):
            return False
        if member_in(text, names).named or is_title(text) or date_in(text):
            return False
        # In a bare list, words may name a new member; only a marked or failed number is surely a reading.
        is_bare_list = sum(map(bool, self.table.header)) <= 1
        return not is_bare_list or bool(
            re.match(rf"[#<>~≈]|[\d.,]+\W*$|无法|未|\?|已?(?:{HOLE})", fold(text))
        )

    def _has_reading(self, row: Sequence[str]) -> bool:
        return any(lengths(row[column]) and not date_in(row[column]) for column in self._may_hold_readings)

    def _heads_next_table(self, index: int) -> bool:
        """Whether a row is a form's field, such as 设计厚度 | 12, above another header."""
        sheet = self.table.sheet
        names = self.options.names
        if not is_form_line(sheet.rows[index], names) or self._names_its_member(sheet.rows[index]):
            return False
        for below in range(index + 1, min(index + 6, len(sheet.rows))):
            if any(sheet.rows[below]) and not is_form_line(sheet.rows[below], names):
                return starts_header(sheet, below, self.table, self.options)
        return False

    def _names_its_member(self, row: Sequence[str]) -> bool:
        return names_its_member(row, self.table, self.options)

    @cached_property
    def _roles(self) -> list[Role | None]:
        """By the lowest level of each header that has one."""
        return [
            next(filter(None, (header_role(text, self.options) for text in reversed(header))), None)
            for header in self.table.header
        ]

    @cached_property
    def _may_hold_readings(self) -> list[int]:
        def heads_readings(text: str) -> bool:
            is_member = member_in(text, self.options.names).named
            return header_role(text, self.options) in READINGS or is_member or is_numbering(text)

        return [column for column, header in enumerate(self.table.header) if any(map(heads_readings, header))]
