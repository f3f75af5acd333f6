"""How large a survey may be. Each refusal names the limit that was passed."""

from pathlib import Path

from .....geometry.message import Message
from ....errors import InputError

MAX_BYTES = 10_000_000
MAX_UNPACKED = 60_000_000
MAX_ROWS = 50_000
MAX_COLUMNS = 1_000
MAX_CELLS = 1_000_000  # on one sheet, filled or not
MAX_FILLED = 250_000
MAX_LABEL = 300  # characters: a longer text is no header or name, and is kept whole as its cell's note
MAX_TEXT = 32_767  # as in Excel


def check_size(rows: int, columns: int, path: Path) -> None:
    if rows > MAX_ROWS:
        passed = Message("{most} rows", most=MAX_ROWS)
    elif columns > MAX_COLUMNS:
        passed = Message("{most} columns", most=MAX_COLUMNS)
    elif rows * columns > MAX_CELLS:
        passed = Message("{most} cells", most=MAX_CELLS)
    else:
        return
    raise InputError(
        Message("{path}: a sheet is larger than the limit of {passed}", path=path, passed=passed)
    )


def check_filled(count: int, path: Path) -> None:
    if count > MAX_FILLED:
        raise InputError(
            Message(
                "{path}: has more than the limit of {max_filled} filled "
                "cells; save the readings of one gate in a file of their own",
                path=path,
                max_filled=MAX_FILLED,
            )
        )


def count_filled(rows: list[list[str]]) -> int:
    return sum(len(row) - row.count("") for row in rows)
