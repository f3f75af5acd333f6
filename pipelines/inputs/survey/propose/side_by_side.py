"""Tables that stand side by side, and readings that run on past their header."""

import statistics
from bisect import bisect
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise

from .....geometry.message import Message
from ..columns import Column, having
from ..options import Options
from ..questions import ask
from ..words.labels import position_form
from ..words.lengths import fold, length
from ..words.roles import READINGS, Role
from .headings import Context, after
from .table import Page, Table


def side_by_side(columns: list[Column]) -> list[list[Column]]:
    """A new table starts where a member or point column comes again."""
    columns = _with_overflow(columns)
    for left, right in pairwise(columns):
        _check_decimal_commas(left, right)
    tables: list[list[Column]] = [[]]
    for column in columns:
        comes_again = _is_key(column) and any(fold(other.title) == fold(column.title) for other in tables[-1])
        if comes_again and having(tables[-1], *READINGS):
            tables.append([])
        tables[-1].append(column)
    return tables


def under_own_headings(
    table: Table, parts: Sequence[Sequence[Column]], page: Page, options: Options
) -> list[Table]:
    """The table of each part. Where a line has a heading over several parts, each part's own has the last word."""
    spans = [slice(part[0].index, part[-1].index + 1) for part in parts]
    if table.sheet.turned or len(parts) < 2:
        return [table] * len(parts)
    lines = page.sheet.rows
    first_row = min(table.rows)
    above = max((row for other in page.tables for row in other.rows if row < first_row), default=-1)
    shared = [line for line in page.notes if line > above and sum(any(lines[line][at]) for at in spans) > 1]

    def of_part(part: int) -> Table:
        @cache
        def own(context: Context, count: int) -> Context:
            for line in shared[:count]:
                # A part without a heading goes on under that to its left.
                span = next((at for at in spans[part::-1] if any(lines[line][at])), spans[part])
                its_date = after(Context(), lines[line][span], options.names).when
                heading = line + span.start * len(lines)  # a number that no other heading has
                context = after(context, lines[line][span], options.names, line=heading)
                context = replace(context, when=its_date or context.when)
            return context

        return replace(table, rows={row: own(each, bisect(shared, row)) for row, each in table.rows.items()})

    return [*map(of_part, range(len(parts)))]


def _is_key(column: Column) -> bool:
    # Turning leaves an empty column for each spare level of the header.
    if not column.title or (column.sheet.turned and not column.filled):
        return False
    is_measured = 0 < len(column.filled) <= len(column.values)
    is_position = column.role is Role.POINT or bool(position_form(column.title))
    return is_position or (column.role in (Role.MEMBER, Role.PLACE) and not is_measured)


def _with_overflow(headed: list[Column]) -> list[Column]:
    """Readings run on to the right of a header that was written once, or merged and then saved as CSV."""
    columns = headed[:1]
    for column in headed[1:]:
        left = columns[-1]
        if not (column.title or column.role) and left.role in READINGS and column.values:
            _check_decimal_commas(left, column)
            _check_is_alike(column, columns)
            reason = Message("the header to its left")
            column = replace(
                left, index=column.index, line=column.line, key=column.key, header=(), reason=reason
            )
        columns.append(column)
    return columns


def _check_is_alike(column: Column, before: list[Column]) -> None:
    smaller, larger = sorted(statistics.median(map(abs, each.values or [0])) for each in (column, before[-1]))
    if larger > 3 * max(smaller, 0.5) or _restates_mean(column, having(before, *READINGS)):
        raise ask(
            Message("{place} holds numbers but has no header", place=column.place),
            *map(column.read_as, ("thickness", "depth", "count", "ignore")),
        )


def _restates_mean(column: Column, readings: list[Column]) -> bool:
    matches = 0
    for row in column.rows:
        values = [number.value for reading in readings if (number := length(reading.text(row)))]
        if len(values) > 2 and max(values) > min(values) and (stated := length(column.text(row))):
            if abs(statistics.fmean(values) - stated.value) > 0.0051:
                return False
            matches += 1
    return matches > 1


def _check_decimal_commas(left: Column, right: Column) -> None:
    """In a comma-separated file 19,75 without quotes falls into two cells."""
    is_text = not (right.title or right.said) or right.role is Role.REMARK
    if not (left.sheet.comma_separated and left.role in READINGS and is_text):
        return
    for row in left.rows:
        whole = left.text(row)
        rest = right.text(row)
        if whole.lstrip("-").isdigit() and rest.isdecimal() and int(rest):
            raise ask(
                Message(
                    'row {row}: "{whole},{rest}" may be one number with a decimal comma, in a file that '
                    "commas separate; use decimal points or semicolons, or give each column a header",
                    row=row + 1,
                    whole=whole,
                    rest=rest,
                )
            )
