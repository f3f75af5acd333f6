"""The appearance of an XLS file's sheets, from xlrd. It does not tell which cells are formulas."""

import io
import struct
from itertools import pairwise
from pathlib import Path

import xlrd
from xlrd.compdoc import CompDocError

from .....geometry.message import Message
from ....errors import InputError
from . import limits
from .draft import Appearance, TextRun
from .number_format import shown

_DAMAGED = (xlrd.XLRDError, CompDocError, struct.error, AssertionError, LookupError, ValueError)
_SUPERSCRIPT = 1


def xls_appearance(data: bytes, path: Path) -> dict[str, Appearance]:
    """By the sheet's name."""
    try:
        book = xlrd.open_workbook(
            file_contents=data,
            formatting_info=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,  # a flaw that Excel passes over, and many exports have
            logfile=io.StringIO(),
        )
        return {sheet.name: _appearance(book, sheet, path) for sheet in book.sheets()}
    except InputError:
        raise
    except _DAMAGED:
        raise InputError(
            Message(
                "{path}: not a readable workbook; remove any password and save it again as XLSX", path=path
            )
        ) from None


def _appearance(book: xlrd.Book, sheet: xlrd.sheet.Sheet, path: Path) -> Appearance:
    appearance = Appearance(
        hidden_rows={row for row, about in sheet.rowinfo_map.items() if about.hidden},
        hidden_columns={column for column, about in sheet.colinfo_map.items() if about.hidden},
    )
    for row in range(sheet.nrows):
        for column, cell in enumerate(sheet.row(row)):
            if cell.ctype not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                limits.check_size(row + 1, column + 1, path)
                _look_at(book, sheet, row, column, appearance)
    for address, note in sheet.cell_note_map.items():
        appearance.add_note(address, note.text)
    return appearance


def _look_at(book: xlrd.Book, sheet: xlrd.sheet.Sheet, row: int, column: int, appearance: Appearance) -> None:
    cell = sheet.cell(row, column)
    style = book.xf_list[cell.xf_index]
    if book.font_list[style.font_index].struck_out:
        appearance.mark((row, column), is_struck=True)
    if cell.ctype == xlrd.XL_CELL_ERROR:
        appearance.texts[row, column] = xlrd.error_text_from_code.get(cell.value, "#ERROR")
    elif cell.ctype == xlrd.XL_CELL_NUMBER:
        if (text := shown(cell.value, book.format_map[style.format_key].format_str or "")) is not None:
            appearance.texts[row, column] = text
    elif changes := sheet.rich_text_runlist_map.get((row, column)):
        runs = []
        for (start, number), (end, _) in pairwise([(0, style.font_index), *changes, (len(cell.value), 0)]):
            font = book.font_list[number]
            runs.append(
                TextRun(cell.value[start:end], bool(font.struck_out), font.escapement == _SUPERSCRIPT)
            )
        appearance.show_runs((row, column), runs)
