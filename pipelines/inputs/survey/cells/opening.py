"""A survey file as sheets. Its kind is taken from its content, since gauges and web systems save text as .xls."""

import datetime
import io
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from .....geometry.message import Message
from ....errors import InputError
from ....files.text import decode, read_bytes
from . import limits
from .delimited import delimited_sheet
from .draft import Appearance, sheet_of
from .sheet import Sheet
from .xls import xls_appearance
from .xlsx import xlsx_appearance

_WEB_PAGE = re.compile(r"\A\s*<(?:\?xml|!doctype|html)|<t(?:able|[rd])[\s>]", re.IGNORECASE)


def read_sheets(path: Path) -> list[Sheet]:
    data = read_bytes(path, limits.MAX_BYTES)
    if data.startswith(b"PK\x03\x04"):
        return _workbook(data, xlsx_appearance(data, path), path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return _workbook(data, xls_appearance(data, path), path)
    if data.startswith(b"%PDF"):
        raise InputError(
            Message(
                "{path}: a PDF cannot be read; copy its table into Excel and save as XLSX or CSV", path=path
            )
        )
    text = decode(data, path)
    if _WEB_PAGE.search(text):
        raise InputError(
            Message("{path}: this is a web page or XML; open it in Excel and save as XLSX or CSV", path=path)
        )
    return [delimited_sheet(text, path)]


def _workbook(data: bytes, appearances: Mapping[str, Appearance], path: Path) -> list[Sheet]:
    sheets = []
    filled = 0
    try:
        for sheet in _worksheets(data, appearances, path):
            sheets.append(sheet)
            filled += limits.count_filled(sheet.rows)
            limits.check_filled(filled, path)
    except CalamineError:
        raise InputError(
            Message(
                "{path}: not a readable workbook; remove any password and save it again as XLSX", path=path
            )
        ) from None
    is_several = sum(any(map(any, sheet.rows)) for sheet in sheets) > 1
    return [replace(sheet, is_one_of_several=is_several) for sheet in sheets]


def _worksheets(data: bytes, appearances: Mapping[str, Appearance], path: Path) -> Iterator[Sheet]:
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for about in book.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        stored = book.get_sheet_by_name(about.name, load_merged_cells=True)
        last_row, last_column = stored.end or (0, 0)
        limits.check_size(last_row + 1, last_column + 1, path)
        values = [[_text(value) for value in row] for row in stored.to_python(skip_empty_area=False)]
        appearance = appearances.get(about.name, Appearance())
        sheet = sheet_of(about.name, values, appearance, stored.merged_cell_ranges or (), path)
        yield replace(sheet, hidden=about.visible != SheetVisibleEnum.Visible)


def _text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.12g}"
    if isinstance(value, datetime.date):
        return f"{value.year:04}-{value.month:02}-{value.day:02}"
    return str(value)
