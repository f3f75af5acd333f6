"""Words on a sheet that give its numbers another meaning than the one they were read with."""

import re
from collections.abc import Iterator

from .....geometry.message import Message
from ..cells.sheet import Cell, Sheet
from ..extract import Record, quantity_of
from ..layout import Kind
from ..ledger import rows_of
from ..questions import Question, together
from ..words.lengths import UNIT, fold, is_numeric, lengths
from ..words.roles import Role
from ..words.vocabulary import DEPTH
from .audited import Audited, LeftOut, Objection, Warned, Weight
from .pooling import hides_a_worse_set

# Such as 上游/下游 or 2015/2025, but not 厚度/mm, mm/a or N/A.
_TWO_THINGS = re.compile(
    rf"(?<!mm)(?<!\bn)(?<=[^\W\d]) ?/ ?(?!(?:{UNIT})(?![a-z]))[^\W\d]|\d{{4}}年? ?/ ?\d{{4}}|斜[线杠]|前者|\bslash\b"
)
_NOT_READ = re.compile(
    r"[未缺漏]检?测|无法\w{0,2}测|无(?:读数|数据)"
    r"|\b(?:not (?:measured|read|taken|gauged)|no (?:access|reading|data)|inaccessible)"
)
_A_ZERO = re.compile(r"(?<![\d.])0(?:\.0+)?(?![\d.])")
_SINCE = r"since (?:the )?(?:last|previous|prior|20\d\d)"
_GROWTH = re.compile(
    rf"新增|增量|增加|增长|[较比自]上次|\b(?:{_SINCE}|additional|increment\w*|increase|growth)\b"
)
_GROWTH_OF_LOSS = re.compile(
    rf"(?:新增|增加的|\b(?:additional|incremental) (?:\w+ )?)(?:{DEPTH})"
    rf"|(?:{DEPTH})(?:的?增[量加长]值?(?![\d了约])| {_SINCE})"
)
_CORRECTION = re.compile(
    r"更正|勘误|订正|笔误|误[填写记录]|(?:测点|第).*(?:应为|改为)"
    r"|\b(?:corrections?:|corrected to|errat(?:um|a)|typo|mistyped|should read|(?:point|row|reading) \w+ should be)"
)
_FROM_DOWNSTREAM = re.compile(
    r"[面朝]向?上游|向上游看|从下游[看向]|\b(?:looking|facing) (?:upstream|u/s)|from downstream"
)


def pairs_in_one_cell(audited: Audited) -> Iterator[Objection]:
    """Cells such as 0.8/1.1 are two readings of one member, unless words or the numbers tell the two apart."""
    for table in audited.layout.tables:
        columns = audited.columns_of(table)
        for series in (series for series in table.series if series.kind is Kind.READINGS):
            points = [columns[index] for index in series.values]
            texts = [text for point in points for text in point.filled]
            pairs = [lengths(text) for text in texts if "/" in fold(text) and len(lengths(text)) == 2]
            if 2 * len(pairs) <= len(texts) or any(point.said for point in points):
                continue
            first, second = ([pair[which].value for pair in pairs] for which in (0, 1))
            are_named = any(_TWO_THINGS.search(text) for _, text in _words(audited.sheets[table.sheet]))
            if are_named or hides_a_worse_set([first, second]):
                doubt = Message(
                    "{place} holds two numbers in a cell, which may be of two faces, dates or members; give each "
                    "its own column",
                    place=points[0].place,
                )
                as_read = (
                    point.read_as("depth" if point.measures is Role.DEPTH else "thickness")
                    for point in points
                )
                yield Question(doubt, (together(as_read, Message("to pool them")),))


def losses_since_a_survey(audited: Audited) -> Iterator[Objection]:
    """What has been lost since the last inspection is not the whole loss."""
    for table in audited.layout.tables:
        columns = audited.columns_of(table)
        read = {
            record.series.values[0]
            for record in audited.by_table[id(table)]
            if quantity_of(record) is Role.DEPTH
        }
        for series in (series for series in table.series if series.values[0] in read):
            points = [columns[index] for index in series.values]
            notes = (text for cell, text in _words(audited.sheets[table.sheet]) if _is_a_note(cell, audited))
            is_growth = _GROWTH.search(fold(points[0].title)) or any(map(_GROWTH_OF_LOSS.search, notes))
            if is_growth and not any(point.said for point in points):
                doubt = Message(
                    "{place} may be only the loss since an earlier inspection; give the whole loss",
                    place=points[0].place,
                )
                as_whole = (point.read_as("mean" if point.statistic else "depth") for point in points)
                yield Question(
                    doubt, (together(as_whole, Message("if each number is the whole loss at its point")),)
                )


def zeros_for_no_reading(audited: Audited) -> Iterator[Objection]:
    """A loss of 0 is a form's filler where its row, or a note about zeros, says that nothing was measured."""
    zeros = [
        record for record in audited.records if record.depth_mm == 0 and record.series.kind is Kind.READINGS
    ]
    for name in dict.fromkeys(record.cell.sheet for record in zeros):
        not_read = [(cell, text) for cell, text in _words(audited.sheets[name]) if _NOT_READ.search(text)]
        is_any_zero = any(_A_ZERO.search(text) for _, text in not_read)
        places = {cell for cell, _ in not_read}
        cells = [
            record.cell
            for record in zeros
            if record.cell.sheet == name and (is_any_zero or _is_beside(record, places))
        ]
        if cells:
            yield LeftOut(cells, rows_of(cells), Message("they show no loss where nothing was measured"))


def corrections(audited: Audited) -> Iterator[Objection]:
    """A note that corrects a reading is not applied, and the right value may be the worse."""
    for name in audited.layout.sheets:
        for cell, text in _words(audited.sheets[name]):
            if _CORRECTION.search(text) and re.search(r"\d\.\d|\d ?mm", text):
                yield LeftOut(
                    [cell],
                    cell.place,
                    Message("it corrects a reading; change the reading itself"),
                    Weight.WORSE,
                )


def sides_seen_from_downstream(audited: Audited) -> Iterator[Objection]:
    if not any(record.subject.identity.side for record in audited.records):
        return
    for name in audited.layout.sheets:
        for cell, text in _words(audited.sheets[name]):
            if _FROM_DOWNSTREAM.search(text) and re.search("左|右|left|right", text):
                yield Warned(
                    Message(
                        "{place}: left and right were read as written, but must be as you look downstream",
                        place=cell.place,
                    )
                )


def _words(sheet: Sheet) -> Iterator[tuple[Cell, str]]:
    """Each cell that is no number, with its folded text."""
    for row, texts in enumerate(sheet.rows):
        for column, text in enumerate(texts):
            if text and not is_numeric(text):
                yield sheet.cell(row, column), fold(text)


def _is_a_note(cell: Cell, audited: Audited) -> bool:
    """Whether it stands outside every table of its sheet."""
    tables = (table for table in audited.layout.tables if table.sheet == cell.sheet)
    return not any(cell.row in table.header_rows or cell.row in table.body_rows for table in tables)


def _is_beside(record: Record, cells: set[Cell]) -> bool:
    """Whether one of these is a remark on the record's own row, and not another of its points."""
    if record.table.is_transposed:
        return any(
            cell.column == record.cell.column and cell.row not in record.table.turned for cell in cells
        )
    return any(cell.row == record.cell.row and cell.column not in record.series.values for cell in cells)
