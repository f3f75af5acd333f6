"""Holes: they have no depth to count, and matter more than any reading."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ....geometry.groups import GROUPS
from ....reliability.message import Message
from .depths import Point
from .entries import Entry
from .members import Names, member_in
from .results import Finding
from .sheets import Cell, Sheet
from .tables import Page
from .template import GUIDE_SHEET
from .vocabulary import HOLE
from .words import fold, is_placeholder

_DENIED = re.compile(
    rf"(?:[无未没不非]|接近|\b(?:no|not|without|never|free of|risk of)\b)[^,;。.]{{0,16}}?(?:{HOLE})"
    rf"|(?:{HOLE}) ?[:=] ?(?:无|否|no\b|none|0\b)|(?:{HOLE})的?[风危]险"
)
_NO = re.compile(r"0+(?:\.0+)?%?|无|否|没有|未见|no?|none|false")


class Hole(NamedTuple):
    """`beside` is an entry of the same row, whose date is the hole's."""

    finding: Finding
    beside: Entry | None


def says_holed(text: str) -> bool:
    return bool(re.search(HOLE, _DENIED.sub(" ", fold(text)))) if re.search(HOLE, fold(text)) else False


def perforations(
    pages: Sequence[Page], entries: Sequence[Entry], points: Sequence[Point], wanted: set[Entry], names: Names
) -> list[Hole]:
    """Readings that leave no steel, and every cell that speaks of a hole, unless its row was not asked for."""
    holes = [Hole(p.finding(Message("leaves no steel")), p.entry) for p in points if p.holed]
    cells = [cell for page in pages if page.sheet.name != GUIDE_SHEET for cell in _speaking(page)]
    sheets = {page.sheet.name: page.sheet for page in pages}
    lines: dict[object, list[Entry]] = defaultdict(list)
    for entry in entries if cells else ():
        turned = entry.column.table.sheet.turned
        for line in (("row", entry.cell.row), *([("column", entry.cell.column)] if turned else [])):
            lines[entry.cell.sheet, *line].append(entry)
    for cell in cells:
        near = lines[cell.sheet, "column", cell.column] or lines[cell.sheet, "row", cell.row]
        near = [entry for entry in near if entry.cell == cell] or near
        asked = [entry for entry in near if entry in wanted]
        if near and not asked:
            continue
        groups = {entry.subject.member.group for entry in asked} or _named_in_row(
            sheets[cell.sheet], cell, names
        )
        group = groups.pop() if len(groups) == 1 else None
        finding = cell.finding(Message("says that the plate is holed"), group if group in GROUPS else None)
        holes.append(Hole(finding, asked[-1] if asked else None))
    return list({(hole.finding.sheet, hole.finding.cell): hole for hole in holes}.values())


def _named_in_row(sheet: Sheet, cell: Cell, names: Names) -> set[str | None]:
    return {member_in(text, names).group for text in sheet.spread[cell.row]} - {None}


def _speaking(page: Page) -> Iterator[Cell]:
    """A header or a row label such as 锈穿 speaks through the cells that it heads: a count, a "yes"."""
    sheet = page.sheet
    tables = {row: table for table in page.tables for row in table.header_rows}
    for row, texts in enumerate(sheet.rows):
        for column, text in enumerate(texts):
            if len(text) < 2 or (text[-1].isdigit() and text[0].isdigit()) or not says_holed(text):
                continue
            if row in tables:
                below = (sheet.cell(at, column) for at in tables[row].rows)
                yield from (cell for cell in below if not _denies(cell.text))
                continue
            after = [other for other in texts[column + 1 :] if other]
            is_label = after and len(fold(text)) < 16 and not any(fold(t) == "0" for t in texts[:column])
            if not (is_label and all(map(_denies, after)) and not all(map(is_placeholder, after))):
                yield sheet.cell(row, column)


def _denies(text: str) -> bool:
    return is_placeholder(text) or bool(_NO.fullmatch(fold(text)))
