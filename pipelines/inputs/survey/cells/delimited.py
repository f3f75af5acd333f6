"""A text file whose cells are parted by commas, semicolons, tabs, bars or spaces."""

import csv
import io
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

from .....geometry.message import Message, message_of
from ....errors import InputError
from . import limits
from .draft import Appearance, sheet_of
from .sheet import Sheet

_MARKS = "\t;|,，；"
_LOOKED_AT = 200_000  # characters, to find the delimiter


def delimited_sheet(text: str, path: Path) -> Sheet:
    limits.check_size(text.count("\n"), 1, path)
    if declared := re.match(r'"?sep=(.)"?[^\w\n]*\n', text, re.IGNORECASE):
        delimiter = declared[1]
        text = text[
            declared.end() - 1 :
        ]  # The line stays as an empty one, so that row numbers match the file's.
    else:
        delimiter = _delimiter(text)
    values = _split_at_spaces(text) if delimiter == " " else _split(text, delimiter, path)
    return replace(sheet_of(None, values, Appearance(), (), path), comma_separated=delimiter == ",")


def _split_at_spaces(text: str) -> list[list[str]]:
    lines = [line.strip() for line in text.split("\n")]
    return [re.split(r"\s{2,}" if "  " in line else r"\s", line) for line in lines]


def _split(text: str, delimiter: str, path: Path) -> list[list[str]]:
    # An unclosed quote swallows the lines after it, readings and all.
    swallowed = re.compile(rf"\n.*{re.escape(delimiter)}\s*-?\d")
    rows: list[list[str]] = []
    try:
        for row in csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True):
            if any("\n" in cell and swallowed.search(cell[:5000]) for cell in row):
                raise csv.Error(Message("a quotation mark is not closed on its line"))
            rows.append(row)
    except (csv.Error, ValueError) as error:
        raise InputError(
            Message("{path}: row {row}: {error}", path=path, row=len(rows) + 1, error=message_of(error))
        ) from None
    return rows


def _delimiter(text: str) -> str:
    """The mark on most lines that hold a digit. A comma is the last choice, since it may be a decimal one."""
    every_line = text[:_LOOKED_AT].split("\n")
    lines = [re.sub(r'"[^"]*"', "0", line) for line in every_line if re.search(r"\d", line)]
    counts = Counter(mark for line in lines for mark in _MARKS if mark in line)
    # Commas that only ever stand between digits, header included, are decimal commas.
    if not re.search(r"(?<!\d),|,(?!\d)|\d[.,]\d+,\d|,\d+\.\d", text):
        counts[","] = 0
    most = max(counts.values(), default=0)
    if most == 0 or most < 0.3 * len(lines):
        spaced = sum(bool(re.search(r"\S\s+-?\d", line)) for line in lines)
        return " " if spaced > len(lines) / 2 else "\t"
    for mark in "\t;|":
        # The header tells a delimiter from a mark that is only used inside remarks or lists of readings.
        if counts[mark] >= 0.6 * most and re.search(rf"(?m)^[^\d\n]*{re.escape(mark)}[^\d\n]{{2}}", text):
            return mark
    return max(_MARKS, key=lambda mark: (counts[mark], sum(mark in line for line in every_line)))
