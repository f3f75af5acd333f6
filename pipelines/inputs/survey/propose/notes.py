"""The text around a sheet's tables, and the tables that only list design thicknesses."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

from .....geometry.message import Message
from ..cells.sheet import Cell
from ..columns import having
from ..ledger import Ledger, Use
from ..options import Options
from ..words.identity import identity_in
from ..words.labels import design_cell, is_aside, is_title, role_of, topic_of
from ..words.lengths import Length, fold, is_numeric
from ..words.members import member_of
from ..words.roles import IDENTIFYING, NOT_OF_THE_STEEL, POSITIONS, Role
from .block import Block
from .header_words import header_role
from .headings import is_form_line, phrases
from .table import Page, Table

# By group and level, the design thicknesses that the file lists. The level None holds all of a group's.
Listed = dict[tuple[str | None, str | int | None], set[Length]]
_MOST_PHRASES = 20  # of one row


def notes_on(page: Page, options: Options) -> list[str]:
    """Whatever may say how the sheet's readings were taken."""
    sheet = page.sheet
    last_row = _last_row(page)
    notes = []
    for row in (row for row in page.notes if not options.said(sheet.name, sheet.row_line(row))):
        is_above_a_table = bool(page.tables) and row < last_row
        texts = phrases(sheet.rows[row])[:_MOST_PHRASES]
        notes += [text for text in texts if not (is_above_a_table and _heads_something_else(text))]
    for table in page.tables:
        notes += _footers_in(table, options)
    notes += [look.note for look in sheet.looks.values() if look.note]
    if sheet.name and topic_of(sheet.name) not in NOT_OF_THE_STEEL:
        notes.append(sheet.name)
    return list(dict.fromkeys(notes))


def _last_row(page: Page) -> int:
    return max((max(table.rows) for table in page.tables if table.rows), default=len(page.sheet.rows))


def _heads_something_else(text: str) -> bool:
    """The heading of a table of paint, or of a whole report, says nothing of other readings."""
    if is_aside(text) or ":" in fold(text):
        return False
    is_of_a_report = is_title(text) and re.search(r"[及与和、&]|\band\b", fold(text))
    return bool(is_of_a_report) or topic_of(text) in NOT_OF_THE_STEEL


def _footers_in(table: Table, options: Options) -> Iterator[str]:
    """A footer directly below a table is among its rows, or passes for the header of an empty one."""
    of_points = {
        column
        for column, header in enumerate(table.header)
        if table.rows and any(header_role(text, options) in (*POSITIONS, Role.REMARK) for text in header)
    }
    for row in table.rows or table.header_rows:
        texts = table.sheet.rows[row]
        filled = [column for column, text in enumerate(texts) if text]
        if len(filled) == 1 or (len(filled) == 2 and filled[0] not in of_points):
            yield ": ".join(texts[column] for column in filled)


def enter_notes(page: Page, options: Options, ledger: Ledger) -> None:
    """The numbers in headers, in a form's fields, and in rows that the user leaves out."""
    sheet = page.sheet
    for row in range(len(sheet.rows)) if options.rows else ():
        if options.said(sheet.name, sheet.row_line(row)) == "ignore":
            ledger.set_aside(sheet.cells(row), sheet.row_place(row), Message("left out as asked"))
    last_row = _last_row(page)
    for row in (row for row in page.notes if is_form_line(sheet.rows[row], options.names)):
        _enter_fields(sheet.cells(row), ledger, is_above_a_table=row < last_row)
    ledger.enter(
        (cell for table in page.tables for row in table.header_rows for cell in sheet.cells(row)), Use.LABEL
    )


def _enter_fields(cells: Sequence[Cell], ledger: Ledger, *, is_above_a_table: bool) -> None:
    for label, value in pairwise(cells):
        role = None if is_numeric(label.text) else role_of(label.text)
        if role in (Role.DATE, Role.GATE) or (
            is_above_a_table and role in (Role.DESIGN, Role.POINT, Role.IGNORE)
        ):
            ledger.enter([value], Use.DESIGN if role is Role.DESIGN else Use.LABEL)


def listed_designs(pages: Sequence[Page], blocks: Sequence[Block]) -> Listed:
    listed: Listed = defaultdict(set)
    for page in pages:
        for group, size in page.designs.items():
            listed[group, None].add(size)
    for block in (block for block in blocks if not (block.series or having(block.columns, Role.COATING))):
        for group, level, size in _designs_in(block):
            listed[group, None].add(size)
            listed[group, level].add(size)
    return listed


def _designs_in(block: Block) -> Iterator[tuple[str, str | int | None, Length]]:
    for column in having(block.columns, Role.DESIGN):
        for row in block.rows:
            group = member_of(
                [*column.members, *row.texts(Role.MEMBER, Role.PLACE)], block.options.names
            ).group
            if group and (size := design_cell(column.spread(row.index))):
                naming = [
                    label
                    for label in (*column.labels, *row.labels)
                    if label.role in (Role.MEMBER, Role.PLACE, *IDENTIFYING)
                ]
                level = next(
                    filter(None, (identity_in(label.text, label.header).level for label in naming)), None
                )
                yield group, level, Length(size.value, size.unit or column.unit)
