"""Where a table's header starts and ends."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from ..cells.sheet import Sheet, letter
from ..options import Options
from ..words.dates import date_in
from ..words.defects import defects_in
from ..words.labels import (
    gate_in,
    is_aside,
    is_numbering,
    is_position,
    is_prose,
    is_title,
    role_of,
    statistic_in,
)
from ..words.lengths import fold, is_ditto, is_numeric, is_placeholder, length, lengths, unit_named
from ..words.members import member_in
from ..words.roles import LABELS, MEASURES, READINGS, Role
from .header_words import header_role
from .headings import is_form_line
from .numbering import is_grid_edge, is_only_numbering, is_scale, numbers_but_dates, numbers_in
from .table import Header, Table

MAX_HEADER_ROWS = 4
_NAMING = (Role.MEMBER, Role.PLACE)


def starts_header(sheet: Sheet, index: int, table: Table | None, options: Options) -> bool:
    """`table` is the one that is open above this row."""
    row = sheet.rows[index]
    follows_readings = bool(table and index - 1 in table.rows)
    below = _next_row(sheet, index)
    if not follows_readings and (
        is_scale(row, below, options) or is_grid_edge(row, below, is_first=not table)
    ):
        return True
    if not is_only_numbering(row) or is_form_line(row, options.names) or _heads_tables(row, below, options):
        return False
    is_inside = follows_readings or bool(table and index - 1 in table.header_rows)
    is_introduced = any(header_role(text, options) in (Role.POINT, Role.MEMBER) for text in row)
    if is_inside and numbers_but_dates(row) and not is_introduced:
        return False  # Readings that happen to run 1, 2, 3.
    texts = {column: text for column, text in enumerate(row) if text}
    if not table and numbers_in(below) and any(letter(column).lower() in options.columns for column in texts):
        return True
    if len(texts) == 2 and is_aside(row[0]) and not numbers_in(below):
        return False  # Such as a gauge's model, at the top of its log.
    if len(texts) == 1:
        return _is_lone_header(texts, below, table, options)
    if table and names_its_member(row, table, options) and _count_numbered_points(row) < 2:
        return False
    if table and table.rows and not follows_readings and _has_a_word_for_its_design(row, table, options):
        return True
    return _are_header_words(texts, below, options, is_first=not table)


def _has_a_word_for_its_design(row: Sequence[str], table: Table, options: Options) -> bool:
    """As the header of a checklist has, below a table of readings."""
    designs = [
        text
        for text, header in zip(row, table.header, strict=True)
        if header and header_role(header[-1], options) is Role.DESIGN
    ]
    is_all_words = sum(map(bool, row)) > 2 and not any(character.isdigit() for character in "".join(row))
    return is_all_words and not all(is_placeholder(text) or is_ditto(text) for text in designs)


def _are_header_words(
    texts: Mapping[int, str], below: Sequence[str], options: Options, *, is_first: bool
) -> bool:
    # A title or a "label: value" cell is no header, whatever words it holds.
    words = [
        text
        for column, text in texts.items()
        if (lengths(below[column]) or not is_title(text)) and ":" not in fold(text).split("(")[0]
    ]
    roles = [role for text in words if (role := header_role(text, options))]
    members = sum(member_in(text, options.names).named for text in words)
    has_measure = any(role in MEASURES for role in roles)
    if has_measure and len(roles) > 1:
        return True
    if members > 1 and (roles or numbers_in(below) or sum(role_of(text) in MEASURES for text in below) > 1):
        return True
    if not numbers_in(below):
        return False
    has_key = any(role in (Role.POINT, *_NAMING) for role in roles)
    return (has_measure and len(words) > 1) or (has_key and (members > 0 or is_first))


def _is_lone_header(
    texts: Mapping[int, str], below: Sequence[str], table: Table | None, options: Options
) -> bool:
    """One word above a column or a block of bare numbers."""
    ((column, text),) = texts.items()
    if is_prose(text) or (table and sum(map(bool, table.header)) > 1):
        return False
    is_over_numbers = lengths(below[column]) and all(
        lengths(under) or is_placeholder(under) for under in below
    )
    return bool(is_over_numbers) and (
        header_role(text, options) in READINGS or member_in(text, options.names).named
    )


def _count_numbered_points(row: Sequence[str]) -> int:
    return sum(
        role_of(text) is Role.READING and not length(text) and not date_in(text) for text in row if text
    )


def names_its_member(row: Sequence[str], table: Table, options: Options) -> bool:
    """Whether a row has a member's name under a header that asks for one."""
    return any(
        text
        and header
        and header_role(header[-1], options) in _NAMING
        and member_in(text, options.names).named
        for text, header in zip(row, table.header, strict=True)
    )


def _next_row(sheet: Sheet, index: int) -> Sequence[str]:
    return next((row for row in sheet.rows[index + 1 : index + 4] if any(row)), [""] * len(sheet.rows[index]))


def header_height(sheet: Sheet, top: int, options: Options) -> int:
    height = 1
    while height < MAX_HEADER_ROWS and top + height < len(sheet.rows):
        row = sheet.rows[top + height]
        is_its_scale = not row[0] and is_scale(row, _next_row(sheet, top + height), options)
        if not (is_its_scale or _continues_header(sheet.rows[top], row, options)):
            break
        height += 1
    return height


def _continues_header(first: Sequence[str], row: Sequence[str], options: Options) -> bool:
    filled = [text for text in row if text]
    if all(map(is_placeholder, row)):
        # A row of units where there are none, or a ruled line.
        return len(filled) > 1 and any(header_role(text, options) in LABELS for text in first if text)
    if not is_only_numbering(row) or is_form_line(row, options.names):
        return False
    if len(filled) == 1:
        return bool(unit_named(filled[0]))
    is_a_checklists_item = bool(first[0] and defects_in(row[0]))
    if is_a_checklists_item or _is_first_of_the_body(first, row, options):
        return False
    # Words of any kind are a header where they stand under one that spans them, with no name beside them.
    is_spanned = not row[0] and any(text and not above for above, text in zip(first, row, strict=True))
    return is_spanned or any(_could_head_a_column(text, options) for text in row if not is_placeholder(text))


def _is_first_of_the_body(first: Sequence[str], row: Sequence[str], options: Options) -> bool:
    """Of a row that has no numbers but 1, 2, 3: whether they are counts or readings, or its labels are a row's."""
    if any(map(is_numeric, row)) and statistic_in(next(filter(None, row))):
        return True
    over_numbers = [
        above for above, text in zip(first, row, strict=True) if length(text) and not date_in(text)
    ]
    have_own_headers = bool(over_numbers) and all(over_numbers[1:])
    if have_own_headers and not any(header_role(above, options) in _NAMING for above in over_numbers):
        return True
    return any(
        above
        and header_role(above, options) in LABELS
        and not (is_placeholder(text) or role_of(text) or unit_named(text))
        for above, text in zip(first, row, strict=True)
    )


def _could_head_a_column(text: str, options: Options) -> bool:
    is_known = header_role(text, options) or unit_named(text) or member_in(text, options.names).named
    return bool(is_known) or is_position(text) or is_numbering(text)


def spans_columns(sheet: Sheet, index: int, options: Options) -> bool:
    """Whether the row above a header is its top level: a member, a date or a quantity over some columns."""
    row = sheet.rows[index]
    filled = [column for column, text in enumerate(row) if text]
    if not filled or is_form_line(row, options.names) or any(":" in fold(text) for text in row):
        return False
    if _heads_tables(row, sheet.rows[index + 1], options):
        return False
    if _numbers_gates(row) or _tells_twins_apart(row, sheet.rows[index + 1], options):
        return True
    under_first = sheet.rows[index + 1][filled[0]]
    if len(filled) == 1 and (
        row[0] or header_role(under_first, options) in LABELS or is_title(row[filled[0]])
    ):
        return False
    return all(
        header_role(text, options) or member_in(text, options.names).named or date_in(text)
        for text in row
        if text
    )


def _heads_tables(row: Sequence[str], below: Sequence[str], options: Options) -> bool:
    """Whether each text stands over the first column of one of several like tables."""
    under = [under for text, under in zip(row, below, strict=True) if text]
    return len(under) > 1 and len(set(under)) == 1 and header_role(under[0], options) in LABELS


def _tells_twins_apart(row: Sequence[str], below: Sequence[str], options: Options) -> bool:
    """Whether unknown words each stand over the same header of readings."""
    unknown = [
        under for text, under in zip(row, below, strict=True) if text and not header_role(text, options)
    ]
    return len(unknown) > 1 and len(set(unknown)) == 1 and header_role(unknown[0], options) in READINGS


def _numbers_gates(row: Sequence[str]) -> bool:
    """As in Gate | 1 | 2."""
    label, *rest = [*filter(None, row)] or [""]
    return role_of(label) is Role.GATE and len(rest) > 1 and all(map(str.isdecimal, rest))


def _with_gates_named(row: Sequence[str]) -> list[str]:
    if not _numbers_gates(row):
        return list(row)
    return [f"Gate {text}" if text.isdecimal() else "" for text in row]


def header_in(sheet: Sheet, rows: range, options: Options) -> Header:
    levels = [_with_gates_named(sheet.spread[row]) for row in rows]
    for upper, lower in reversed(list(pairwise(levels))):
        # Saved as CSV, a merged header is left in its first column only.
        for column in range(1, len(upper)):
            pair = lower[column - 1 : column + 1]
            are_under_one = all(text and header_role(text, options) not in LABELS for text in pair)
            heads_a_table = lower[column] and (date_in(upper[column - 1]) or gate_in(upper[column - 1]))
            if not upper[column] and (heads_a_table or (are_under_one and not unit_named(lower[column]))):
                upper[column] = upper[column - 1]
    return [
        tuple(dict.fromkeys(text for text in texts if text == "#" or not is_placeholder(text)))
        for texts in zip(*levels, strict=True)
    ]
