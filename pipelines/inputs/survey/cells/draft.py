"""What a reader of one format collects, and how that becomes a `Sheet`."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from .....geometry.message import Message
from ....errors import InputError
from . import limits
from .sheet import Address, Look, Sheet

Span = tuple[Address, Address]  # a merged range's first and last cell

_INVISIBLE = dict.fromkeys(
    [0xAD, *range(0x200B, 0x2010), *range(0x202A, 0x202F), *range(0x2060, 0x206A), 0xFEFF]
)
_FOOTNOTED = re.compile(r"([-+]?[\d.,]*\d(?: ?mm)?) ?([⁽⁾⁰¹²³⁴-⁹ᵃ-ᶿ†‡①-⑳]+)")
_RULED_LINE = re.compile(r"[-=_:+ ]{3,}|")


@dataclass
class Appearance:
    """What a sheet's values alone do not tell. `texts` are what cells show in place of their values."""

    texts: dict[Address, str] = field(default_factory=dict)
    looks: dict[Address, Look] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)

    def mark(self, address: Address, **look: str | bool) -> None:
        self.looks[address] = self.looks.get(address, Look())._replace(**look)  # type: ignore[arg-type]

    def add_note(self, address: Address, text: str) -> None:
        before = self.looks.get(address, Look()).note
        self.mark(address, note=_tidy(f"{before} {text}"))

    def show_runs(self, address: Address, runs: Sequence["TextRun"]) -> None:
        """A text in several fonts. What is struck out beside a correction is gone, and a raised mark is set apart."""
        standing = [run for run in runs if not run.is_struck and run.text.strip()]
        shown = [run for run in runs if not run.is_struck] if standing else runs
        text = "".join(run.text for run in shown if not run.is_raised)
        superscript = "".join(run.text for run in shown if run.is_raised)
        self.texts[address] = text or superscript
        self.mark(address, superscript=superscript if text else "", is_struck=not standing)


@dataclass(frozen=True)
class TextRun:
    text: str
    is_struck: bool
    is_raised: bool


def sheet_of(
    name: str | None, values: list[list[str]], appearance: Appearance, merged: Sequence[Span], path: Path
) -> Sheet:
    for (row, column), text in appearance.texts.items():
        values += [[] for _ in range(row + 1 - len(values))]
        values[row] += [""] * (column + 1 - len(values[row]))
        values[row][column] = text
    limits.check_filled(limits.count_filled(values), path)
    rows = _rectangle([_tidy_row(number, row, appearance) for number, row in enumerate(values)], path)
    return Sheet(
        name,
        rows,
        _spread(rows, merged, path) if merged else rows,
        appearance.looks,
        appearance.hidden_rows,
        appearance.hidden_columns,
    )


@lru_cache(maxsize=4096)
def _tidy(text: str) -> str:
    return " ".join(text[: limits.MAX_TEXT].translate(_INVISIBLE).split())


def _tidy_row(number: int, row: list[str], appearance: Appearance) -> list[str]:
    """Without ruled lines, spare cells, and the marks of footnotes."""
    texts = [_tidy(text) if text else "" for text in row]
    for column, text in enumerate(texts):
        if len(text) > limits.MAX_LABEL:
            texts[column] = text[: limits.MAX_LABEL]
            appearance.add_note((number, column), text)
        elif not text.isascii() and (footnoted := _FOOTNOTED.fullmatch(text)):
            texts[column] = footnoted[1]
            appearance.mark((number, column), superscript=footnoted[2])
    if all(map(_RULED_LINE.fullmatch, texts)):
        return []
    while not texts[-1]:
        texts.pop()
    return texts


def _rectangle(rows: list[list[str]], path: Path) -> list[list[str]]:
    width = max(map(len, rows), default=0)
    limits.check_size(len(rows), width, path)
    return [row + [""] * (width - len(row)) for row in rows]


def _spread(rows: list[list[str]], merged: Sequence[Span], path: Path) -> list[list[str]]:
    """A copy with each merged text in all its cells. What a merge covers is cleared from `rows`, as Excel hides it."""
    spread = [list(row) for row in rows]
    covered = 0
    for (top, left), (bottom, right) in merged:
        for row in range(top, min(bottom + 1, len(rows))):
            for column in range(left, min(right + 1, len(rows[row]))):
                covered += 1
                if (row, column) != (top, left):
                    rows[row][column] = ""
                spread[row][column] = rows[top][left]
            if covered > limits.MAX_CELLS:
                raise InputError(
                    Message("{path}: its merged cells overlap; save it again from Excel", path=path)
                )
    return spread
