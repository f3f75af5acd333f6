"""A transposed table, whose header runs down its first column."""

from collections.abc import Sequence
from typing import NamedTuple

from ..cells.sheet import Sheet
from ..options import Options
from ..words.dates import date_cell
from ..words.labels import is_quantity, names_a_point, role_of, statistic_in
from ..words.lengths import is_numeric
from ..words.members import member_in
from ..words.roles import LABELS, POSITIONS, READINGS, Role, Statistic
from .header_words import header_role, names_a_measure
from .headings import is_form_line
from .table import Table

MAX_FIELDS = 40


class _Field(NamedTuple):
    """A row: its label, and the filled cells after that."""

    label: str
    role: Role | None
    rest: list[str]
    looks_like_a_header: bool

    @property
    def is_free_text(self) -> bool:
        """Locations may be called anything, so a row of them can look like a header and be none."""
        return self.role is Role.REMARK or (self.role in POSITIONS and len(self.rest) > 2)

    @property
    def is_measured(self) -> bool:
        holds_values = self.role in READINGS or statistic_in(self.label) is Statistic.MEAN
        least = max(self.role is Role.PLATE, 0.6 * len(self.rest))
        return holds_values and sum(map(is_numeric, self.rest)) > least


def fields_down(sheet: Sheet, top: int, table: Table | None, options: Options) -> int:
    """The height of a transposed table that starts at this row, or 0. `table` is the one that is open above it."""
    if table and (top - 1 in table.rows or (not table.rows and _names_measures(table))):
        return 0
    fields = _fields_from(sheet, top, options)
    unknown = sum(field.role is None for field in fields)
    is_keyed = any(field.role in (Role.DESIGN, Role.MEMBER) for field in fields)
    if fields and not is_keyed and _is_a_whole_header(fields[0], options):
        return 0
    if len(fields) > 3 and not is_keyed and any(field.looks_like_a_header for field in fields):
        return 0
    is_table = len(fields) > 1 + 2 * unknown and any(field.is_measured for field in fields)
    return len(fields) if is_table else 0


def _is_a_whole_header(field: _Field, options: Options) -> bool:
    """As "ID, Member, Nominal, Measured" is, whatever the points under it are called."""
    return {Role.MEMBER, Role.DESIGN} <= {header_role(text, options) for text in field.rest}


def _names_measures(table: Table) -> bool:
    return any(names_a_measure(text) for header in table.header for text in header)


def _fields_from(sheet: Sheet, top: int, options: Options) -> list[_Field]:
    """Empty if what follows them shows that they are the start of an upright table."""
    column = next(column for column, text in enumerate(sheet.rows[top]) if text)
    fields: list[_Field] = []
    for row in sheet.rows[top : top + MAX_FIELDS]:
        rest = [text for text in row[column + 1 :] if text]
        looks_like_a_header = 2 * sum(map(names_a_measure, rest)) >= len(rest) + bool(fields)
        field = _Field(row[column], header_role(row[column], options), rest, looks_like_a_header)
        if not (rest or field.role is Role.REMARK):
            break
        is_in_doubt = any(above.looks_like_a_header for above in fields)
        if is_in_doubt and not (is_quantity(field.label) or field.role in LABELS):
            return []
        is_repeated = any(above.label == field.label for above in fields)
        if is_repeated or any(row[:column]) or not _is_next_field(field, row, fields, options):
            has_readings = any(map(is_numeric, rest)) and not is_form_line(row, options.names)
            return [] if is_in_doubt or (has_readings and not is_repeated) else fields
        fields.append(field)
    return fields


def _is_next_field(field: _Field, row: Sequence[str], above: Sequence[_Field], options: Options) -> bool:
    if not field.label or names_a_point(field.label):
        return False
    if field.role is Role.DATE and not any(map(date_cell, field.rest)):
        return False
    if not field.is_free_text and (field.looks_like_a_header or _holds_several_fields(field, row, options)):
        return False
    # One label among the others may be unknown.
    may_be_unknown = bool(above) and all(other.role for other in above)
    return bool(field.role) or (may_be_unknown and not member_in(field.label, options.names).named)


def _holds_several_fields(field: _Field, row: Sequence[str], options: Options) -> bool:
    of_a_form = (Role.DESIGN, Role.DATE, Role.UNIT, Role.MEMBER)
    return is_form_line(row, options.names) and any(role_of(text) in of_a_form for text in field.rest)
