"""The account of a file's numbers: each ends with one use, and none is dropped unsaid."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import StrEnum, auto
from itertools import groupby

from ....geometry.message import Message
from .cells.sheet import Cell, Sheet, letter
from .questions import Answer, Question
from .results import Account, on_sheet
from .words.lengths import is_numeric

MAX_PLACES = 10


class Use(StrEnum):
    READING = auto()
    COUNT = auto()
    CLASS = auto()
    STATISTIC = auto()  # of a member summary
    PIT = auto()
    DESIGN = auto()
    COATING = auto()
    LABEL = auto()
    LEFT_OUT = auto()


class Ledger:
    """Whatever number no step has accounted for at the close becomes a warning. `notes` say how the file was read."""

    def __init__(self, sheets: Sequence[Sheet], uses: Mapping[Cell, tuple[str, str]] | None = None) -> None:
        self.notes: list[str] = []
        self.doubts: list[Question] = []
        self.uses = dict(uses or {})
        self._sheets = sheets

    @property
    def warnings(self) -> list[str]:
        return [doubt.text for doubt in self.doubts]

    def warn(self, text: str, *answers: Answer) -> None:
        self.doubts.append(Question(text, answers))

    def enter(self, cells: Iterable[Cell], use: str, reason: str = "") -> list[Cell]:
        """A cell keeps its first use, unless that was as a label. Returns the numeric cells among these."""
        numeric = [cell for cell in cells if is_numeric(cell.text)]
        entry = use, reason
        for cell in numeric:
            before = self.uses.setdefault(cell, entry)
            if before is entry:
                continue
            if use == Use.READING and before[0] == Use.LEFT_OUT:
                raise RuntimeError(f"{cell.place} was counted after it had been left out")
            if use == Use.READING or before[0] == Use.LABEL:
                self.uses[cell] = entry
        return numeric

    def unentered(self, cells: Iterable[Cell]) -> list[Cell]:
        return [cell for cell in cells if is_numeric(cell.text) and cell not in self.uses]

    def set_aside(self, cells: Iterable[Cell], place: str, reason: str) -> None:
        """Leave out numbers that cannot change the answer, or that the user asked to leave out."""
        if self.enter(cells, Use.LEFT_OUT, reason):
            self.notes.append(Message("{place}: not counted: {reason}", place=place, reason=reason))

    def drop(self, cells: Iterable[Cell], place: str, reason: str, *answers: Answer) -> None:
        """Leave out numbers that could have changed the answer."""
        if self.enter(cells, Use.LEFT_OUT, reason):
            self.warn(Message("{place}: not counted: {reason}", place=place, reason=reason), *answers)

    def close(self) -> tuple[Account, ...]:
        accounts: dict[tuple[str | None, tuple[str, str]], list[Cell]] = defaultdict(list)
        for sheet in self._sheets:
            numbers = sheet.numbers()
            if stray := [cell for cell in numbers if cell not in self.uses]:
                self.drop(stray, rows_of(stray), Message("numbers that belong to no table of readings"))
            for cell in numbers:
                accounts[sheet.name, self.uses[cell]].append(cell)
        return tuple(
            Account(sheet, str(use), reason, len(cells), tuple(ranges_of(cells)))
            for (sheet, (use, reason)), cells in accounts.items()
        )


def rows_of(cells: Sequence[Cell]) -> str:
    """Where these cells stand, for a message."""
    rows = sorted({cell.row + 1 for cell in cells if cell.sheet == cells[0].sheet})
    listing = ", ".join(map(str, rows[:MAX_PLACES]))
    more = rows[MAX_PLACES:] or any(cell.sheet != cells[0].sheet for cell in cells)
    where = Message("row {row} and more", row=listing) if more else Message("row {row}", row=listing)
    return on_sheet(cells[0].sheet, where)


def ranges_of(cells: Sequence[Cell]) -> Iterator[str]:
    """Rectangles such as C2:F10: runs down a column, joined with the same runs beside them."""
    beside: dict[tuple[int, int], list[int]] = defaultdict(list)
    for column, same in groupby(sorted((cell.column, cell.row) for cell in cells), key=lambda at: at[0]):
        for run in _runs([row for _, row in same]):
            beside[run].append(column)
    for (top, bottom), columns in sorted(beside.items()):
        for left, right in _runs(columns):
            first = f"{letter(left)}{top + 1}"
            last = f"{letter(right)}{bottom + 1}"
            yield first if first == last else f"{first}:{last}"


def _runs(rising: Sequence[int]) -> Iterator[tuple[int, int]]:
    for _, run in groupby(enumerate(rising), key=lambda pair: pair[1] - pair[0]):
        numbers = [number for _, number in run]
        yield numbers[0], numbers[-1]
