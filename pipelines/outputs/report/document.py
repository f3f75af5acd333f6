"""A report in no particular language or format. Text is a Message, a Name, or a user's own, kept as it is."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from string import ascii_uppercase
from typing import Any

from ....reliability.message import Message
from .figures.surface import Surface

CONCLUSIONS = Message("Conclusions and recommendations")
CONTENTS = Message("Contents")


@dataclass(frozen=True)
class Cell:
    """A number as it is shown, and whole for a spreadsheet."""

    text: str
    value: float | None = None
    alarm: bool = False


@dataclass(frozen=True)
class Code:
    """A key or a hash: the same in every language."""

    text: str


@dataclass(frozen=True)
class Equation:
    """One line of a working."""

    symbol: str
    arithmetic: str  # the formula as Python writes it
    formula: str  # and as an engineer does
    numbers: str  # the same with the numbers put in

    @property
    def text(self) -> str:
        return f"{self.symbol} = {self.formula} = {self.numbers}"


Entry = str | Cell | Code | Equation


def text_of(entry: Entry) -> str:
    return entry if isinstance(entry, str) else entry.text


@dataclass(frozen=True)
class Paragraph:
    sentences: Sequence[str]


@dataclass(frozen=True)
class Items:
    title: str
    items: Sequence[str]


@dataclass(frozen=True)
class Table:
    key: str
    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[Entry]]
    notes: Sequence[str] = ()
    lead: Sequence[str] = ()  # sentences between the caption and the rows

    @property
    def numeric(self) -> list[bool]:
        return [any(isinstance(row[i], Cell) for row in self.rows) for i in range(len(self.header))]


@dataclass(frozen=True)
class View:
    """What a screen shows in a figure's place: the gate to turn, with one readout for each depth."""

    surface: Surface
    readouts: Sequence[str]
    cases: Sequence[str] = ()  # the names of the surface's


@dataclass(frozen=True)
class Figure:
    key: str
    caption: str
    draw: Callable[[Any, Any], None]  # on a Matplotlib figure, in a Language
    inches: float  # its height; every figure is as wide as the text
    notes: Sequence[str] = ()
    view: View | None = None


Block = Paragraph | Items | Table | Figure


@dataclass(frozen=True)
class Chapter:
    key: str
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Fact:
    key: str
    label: str
    value: str
    detail: str


@dataclass(frozen=True, kw_only=True)
class Report:
    title: str
    name: str
    notes: Sequence[str]  # the gate's own, and a word on synthetic data
    status: str  # meets, fails or undetermined: the colour of the verdict
    verdict: str
    facts: Sequence[Fact]
    summary: Sequence[Block]
    chapters: Sequence[Chapter]
    signatures: Sequence[str]  # which stand between the chapters and the annexes
    annexes: Sequence[Chapter]

    @property
    def sections(self) -> list[Chapter]:
        return [*self.chapters, *self.annexes]

    def heading(self, section: Chapter) -> Message:
        keys = [chapter.key for chapter in self.chapters]
        if section.key in keys:
            return Message("{number}  {title}", number=keys.index(section.key) + 1, title=section.title)
        letter = ascii_uppercase[[annex.key for annex in self.annexes].index(section.key)]
        return Message("Annex {letter}  {title}", letter=letter, title=section.title)

    @property
    def tables(self) -> list[Table]:
        return [block for section in self.sections for block in section.blocks if isinstance(block, Table)]

    @property
    def figures(self) -> list[Figure]:
        return [block for section in self.sections for block in section.blocks if isinstance(block, Figure)]

    def caption(self, block: Table | Figure) -> Message:
        if isinstance(block, Table):
            number = [table.key for table in self.tables].index(block.key) + 1
            return Message("Table {number}. {caption}", number=number, caption=block.caption)
        number = [figure.key for figure in self.figures].index(block.key) + 1
        return Message("Figure {number}. {caption}", number=number, caption=block.caption)
