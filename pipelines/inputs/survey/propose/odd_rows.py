"""The rows of a table that hold its readings, apart from statistics, design thicknesses, gauge checks and the like."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from .....geometry.message import Message
from ..cells.sheet import Sheet
from ..columns import Column, having, read_row_as
from ..ledger import Ledger, Use, rows_of
from ..options import Options
from ..questions import ask
from ..template import TEMPLATE_ROLES
from ..words.labels import (
    QUANTITY_WORDS,
    annotated,
    is_aside,
    is_quantity,
    is_summary,
    names_a_point,
    role_of,
    statistic_in,
)
from ..words.lengths import fold, is_numeric, length
from ..words.members import member_in
from ..words.roles import IDENTIFYING, POSITIONS, READINGS, Role
from ..words.vocabulary import CALIBRATION, LEAST_ALLOWED, SOUND_REFERENCE
from .points import named_by_a_pattern
from .row_judge import FREE_TEXT, LOW_AND_HIGH, Judge, RowKind
from .rows import Row, labelled
from .table import Table

_ANSWERED = {
    **dict.fromkeys(("reading", "thickness", "depth"), RowKind.READING),
    "design": RowKind.DESIGN,
    "ignore": RowKind.OTHER,
}


def reading_rows(table: Table, columns: Sequence[Column], options: Options, ledger: Ledger) -> list[Row]:
    """The other rows are entered in the ledger."""
    indices = [row for row in table.rows if any(column.text(row) for column in columns)]
    answered = _answered_rows(table.sheet, columns, indices, options, ledger)
    kinds = _checks_and_limits(columns, [row for row in indices if row not in answered], ledger) | answered
    rows = labelled(table, columns, indices)
    if odd := _odd_labels(columns, [row for row in indices if row not in kinds]):
        kinds |= Judge(columns, rows, odd, kinds, ledger).kinds()
    if any(kind is not RowKind.READING for kind in kinds.values()):
        rows = _only_readings(table, columns, indices, kinds, ledger)
        guessed = [row for row, kind in kinds.items() if kind is RowKind.DESIGN and row not in answered]
        _check_design_rows(rows, guessed, columns)
    return _without_earlier(rows, columns, ledger)


def _answered_rows(
    sheet: Sheet, columns: Sequence[Column], indices: Sequence[int], options: Options, ledger: Ledger
) -> dict[int, RowKind]:
    """The one place where an answer about a row changes the layout."""
    kinds = {}
    for row in indices if options.rows or sheet.turned else ():
        if not (answer := options.said(sheet.name, sheet.row_line(row))):
            continue
        place = sheet.row_place(row)
        if answer not in _ANSWERED:
            doubt = Message(
                "{place} is one of the table's points and cannot be its {role}", place=place, role=answer
            )
            raise ask(doubt, *read_row_as(sheet, row, "reading", "design", "ignore"))
        kinds[row] = _ANSWERED[answer]
        if answer == "ignore":
            ledger.set_aside((column.cell(row) for column in columns), place, Message("left out as asked"))
    return kinds


def _checks_and_limits(
    columns: Sequence[Column], indices: Sequence[int], ledger: Ledger
) -> dict[int, RowKind]:
    kinds = {}
    for column in having(columns, Role.MEMBER, *POSITIONS, Role.REMARK, None):
        reasons = {text: reason for text in set(column.filled) if (reason := _why_no_reading(text, column))}
        for row in (row for row in indices if reasons and column.text(row) in reasons and row not in kinds):
            kinds[row] = RowKind.OTHER
            ledger.drop(
                [other.cell(row) for other in columns],
                column.sheet.row_place(row, column.text(row)),
                reasons[column.text(row)],
                *read_row_as(column.sheet, row, "reading", meaning=Message("to count them")),
            )
    return kinds


def _why_no_reading(label: str, column: Column) -> str:
    """Empty for an ordinary label. A remark has to say nothing else, since it may only tell of a check."""
    plain = fold(label)
    if plain.isdecimal():
        return ""
    find = re.fullmatch if column.role is Role.REMARK else re.search
    if find(rf"(?:(?:{CALIBRATION})(?: check)? ?)+", plain):
        return Message("it is a check of the gauge")
    if column.role is Role.REMARK or fold(column.title) in TEMPLATE_ROLES:
        return ""
    if re.search(SOUND_REFERENCE, plain):
        return Message("it is sound steel that was read for comparison")
    is_a_limit = re.search(LEAST_ALLOWED, plain) and not re.search(
        r"\w", QUANTITY_WORDS.sub("", re.sub(LEAST_ALLOWED, "", plain))
    )
    return Message("it is a limit, and no reading") if is_a_limit else ""


def _odd_labels(columns: Sequence[Column], indices: Sequence[int]) -> dict[int, Column]:
    """Each row that is called something else than a reading, and the column in which it is."""
    odd_texts = {column: _odd_texts(column, columns) for column in columns}
    measured = having(columns, Role.SUMMARY, *READINGS)
    odd = {}
    for row in indices if any(odd_texts.values()) else ():
        calling = [column for column in columns if column.spread(row) in odd_texts[column]]
        # Words among the readings call the row something only if they stand before them.
        first = next((column.index for column in measured if is_numeric(column.text(row))), math.inf)
        calling = [column for column in calling if column not in measured or column.index < first]
        if believed := having(calling, Role.MEMBER, Role.SUMMARY, *READINGS):
            odd[row] = believed[0]
        elif calling and any(is_numeric(column.text(row)) for column in measured):
            odd[row] = min(calling, key=lambda column: not statistic_in(column.spread(row)))
    return odd


def _odd_texts(column: Column, columns: Sequence[Column]) -> set[str]:
    texts = [
        text for text in {*map(column.spread, column.rows)} if text and not (length(text) or annotated(text))
    ]
    if column.role in READINGS:
        texts = [text for text in texts if not re.search(r"\d\.\d", text)]  # Such as "0.21 min" is a reading.
    if column.role in (Role.MEMBER, Role.SUMMARY, *READINGS):
        return {
            text for text in texts if _is_no_name(text) or (column.role is Role.MEMBER and is_aside(text))
        }
    # Among E, S and W, or after L and M, N is no count.
    points = named_by_a_pattern([*map(fold, texts)])
    texts = [
        text for at, text in enumerate(texts) if at not in points or not _follows_the_pattern(text, texts)
    ]
    if fold(column.title) in TEMPLATE_ROLES:
        return set(filter(is_summary, texts)) if column.role in (Role.LOCATION, *IDENTIFYING) else set()
    is_stub = column.role or not any(other.index < column.index for other in having(columns, *READINGS))
    if column.role not in FREE_TEXT or column.said or not is_stub or tells_inspections(column):
        return set()
    odd = {text for text in texts if is_quantity(text) or is_aside(text) or fold(text).endswith(":")}
    ends = {text for text in texts if fold(text) in LOW_AND_HIGH}
    # Beside numbered points, these are no places.
    others = set(column.filled) - odd - ends
    return odd | ends if ends and 2 * sum(map(names_a_point, others)) > len(others) else odd


def _follows_the_pattern(name: str, names: Sequence[str]) -> bool:
    return fold(name) != "n" or bool({"m", "s", "w"} & {*map(fold, names)})


def _is_no_name(text: str) -> bool:
    """面板厚度 is a member, and 面板平均值 is not."""
    is_name = member_in(text, {}).named and role_of(text) not in (Role.SUMMARY, Role.DESIGN)
    return is_quantity(text) and not is_name


def _only_readings(
    table: Table, columns: Sequence[Column], indices: Sequence[int], kinds: dict[int, RowKind], ledger: Ledger
) -> list[Row]:
    """Labelled anew, since the rows between them hand no labels down."""
    designs = [row for row, kind in kinds.items() if kind is RowKind.DESIGN]
    ledger.enter((column.cell(row) for row in designs for column in columns), Use.DESIGN)
    # A row of design thicknesses is often the first to name its member.
    naming = having(columns, Role.MEMBER)
    named = {row for row in designs if not any(is_quantity(column.text(row)) for column in naming)}
    kept = [row for row in indices if kinds.get(row, RowKind.READING) is RowKind.READING]
    statistics = {row for row, kind in kinds.items() if kind is RowKind.STATISTIC}
    rows = labelled(table, columns, [*kept, *named], statistics)
    design_rows = [row for row in rows if row.index in named]
    design_rows += [Row(row, table.rows[row], ()) for row in designs if row not in named]
    return [_with_design_row(row, design_rows) for row in rows if row.index not in named]


def _with_design_row(row: Row, designs: Sequence[Row]) -> Row:
    """The nearest above it of those that may be its member's, or else the first below."""
    fitting = [
        design.index
        for design in designs
        if design.context.members == row.context.members
        and design.texts(Role.MEMBER) in ((), row.texts(Role.MEMBER))
    ]
    above = [index for index in fitting if index < row.index]
    return replace(row, design_row=max(above) if above else min(fitting, default=None))


def _check_design_rows(rows: Sequence[Row], designs: Sequence[int], columns: Sequence[Column]) -> None:
    """A design thickness that no reading uses, and that repeats no other, is more likely a reading itself."""
    sheet = columns[0].sheet
    sizes = {row: tuple(length(column.text(row)) for column in having(columns, *READINGS)) for row in designs}
    used = {sizes[row.design_row] for row in rows if row.design_row in sizes}
    for row in designs if rows else ():
        if sizes[row] not in used:
            doubt = Message(
                "{place} gives a design thickness that no reading uses", place=sheet.row_place(row)
            )
            raise ask(doubt, *read_row_as(sheet, row, "reading", "ignore"))


def tells_inspections(column: Column) -> bool:
    """Whether this is no column of locations, and holds nothing but the like of 上次 and 本次."""
    if column.role is not None:
        return False
    roles = {None if names_a_point(text) else role_of(text) for text in set(column.filled)}
    return roles == {Role.PREVIOUS, Role.READING}


def _without_earlier(rows: list[Row], columns: Sequence[Column], ledger: Ledger) -> list[Row]:
    """Rows marked 上次 among rows marked 本次 would dilute the loss. A blank repeats the mark above."""
    for marks in filter(tells_inspections, columns):
        mark = ""
        earlier = set()
        for index in marks.rows:
            mark = marks.spread(index) or mark
            if role_of(mark) is Role.PREVIOUS:
                earlier.add(index)
        cells = [column.cell(index) for index in sorted(earlier) for column in columns]
        ledger.drop(
            cells, rows_of(cells), Message("it is of an earlier inspection; a date column keeps both")
        )
        rows = [row for row in rows if row.index not in earlier]
    return rows
