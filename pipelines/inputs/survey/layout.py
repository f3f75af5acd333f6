"""How a file is to be read, as plain data. `propose` makes it, and `extract` follows it without a guess.

Rows and columns are numbered as in the upright table: for a transposed one, in `Sheet.with_rows_as_columns`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import NamedTuple

from .cells.sheet import Cell, Line
from .questions import Question
from .words.dates import When
from .words.identity import Identity
from .words.lengths import Interval, Length
from .words.members import Member
from .words.roles import Role, Statistic


class Kind(StrEnum):
    """What the numbers of a table are."""

    READINGS = auto()
    CLASSES = auto()  # of a frequency table
    SUMMARIES = auto()  # each a member's count, mean and standard deviation
    PITS = auto()  # beside one of the others


class Standing(StrEnum):
    """Whether some rows count."""

    COUNTED = auto()
    OTHER_GATE = auto()
    IGNORED = auto()  # as the user asked
    NOT_STEEL = auto()  # under a heading of paint, of a rate or of uncleaned steel
    RESTATED = auto()  # under a heading, or on a sheet, that sums up other readings
    OUTSIDE = auto()  # of no plate of the model


class Label(NamedTuple):
    """A text that says what readings are about, with its column's role and header."""

    role: Role | None
    header: str
    text: str


@dataclass(frozen=True, eq=False, kw_only=True)
class ColumnLayout:
    """A column has one role, or None if nothing shows it. `reason` says what did.

    One with the role `summary` holds a `statistic` of a `quantity`. `labels`, `when`, `design` and `gate` are what
    its header says of all its cells. `series` is shared by the columns of one run of points, such as 测点1 to 测点6.
    """

    line: Line
    header: tuple[str, ...]
    role: Role | None
    unit: str | None = None
    reason: str = ""
    statistic: Statistic | None = None
    index: int = field(repr=False)
    key: str = field(repr=False)  # by which an option names it, and nothing else
    said: bool = field(default=False, repr=False)  # whether the user or the template gave the role
    quantity: Role | None = field(default=None, repr=False)
    series: str = field(default="", repr=False)
    labels: tuple[Label, ...] = field(default=(), repr=False)
    when: When | None = field(default=None, repr=False)
    design: Length | None = field(default=None, repr=False)
    gate: str | None = field(default=None, repr=False)
    is_face: bool = field(default=False, repr=False)
    is_bare: bool = field(default=False, repr=False)  # whether its header does not say what it measures


class Subject(NamedTuple):
    """What readings are of. `name` is the file's own, and `full_name` adds the level, side and number beside it.

    `headings` are the texts above them, whose words may be all that tells two members apart.
    """

    name: str
    full_name: str
    member: Member
    identity: Identity
    when: When | None
    gate: str | None
    headings: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class RowLayout:
    index: int
    position: str  # on the member, in the file's words
    doubt: str = ""  # a remark that casts one on its readings
    is_expected: bool = True  # whether a blank is a missed reading, and not a form's spare room
    paint_mm: tuple[float, ...] = ()  # that each of the series' columns includes
    span: Interval | None = None  # the class whose points it counts, with both its ends


@dataclass(frozen=True, kw_only=True)
class Run:
    """The cells of a series that are of one member on one date, in one unit and with one design thickness."""

    subject: Subject
    unit: str | None  # of its numbers, unless a cell shows its own
    design_mm: float | None = None
    standing: Standing = Standing.COUNTED
    columns: tuple[int, ...] = field(repr=False)
    rows: tuple[RowLayout, ...] = field(repr=False)


@dataclass(frozen=True, kw_only=True)
class Series:
    """Columns that are read together. `values` hold the readings, the classes, the means or the pits."""

    kind: Kind
    values: tuple[int, ...]
    origin: str  # those columns, as a message names them
    runs: tuple[Run, ...] = ()
    design: int | None = None  # the column of design thicknesses
    stated_losses: tuple[int, ...] = ()  # the same points once more, one for one, beside thicknesses
    faces: tuple[int, int] | None = None  # one face's loss, and the column that is added to it
    is_negative: bool = False  # whether a loss is written as a change of thickness, with a minus sign
    count: int | None = None
    sd: int | None = None
    extremes: tuple[int, ...] = ()


@dataclass(frozen=True, kw_only=True)
class TableLayout:
    """`cells` is its range, such as A3:J60. A table without any series holds no readings."""

    sheet: str | None
    cells: str
    kind: Kind | None
    is_transposed: bool
    columns: tuple[ColumnLayout, ...]
    series: tuple[Series, ...] = field(repr=False)
    rows: tuple[int, ...] = field(repr=False)  # without those of statistics, design thicknesses and the like
    turned: tuple[int, ...] = field(repr=False)  # the file's rows that are its columns, if it is transposed
    header_rows: range = field(repr=False)  # in the file
    body_rows: tuple[int, ...] = field(repr=False)

    def column(self, index: int) -> ColumnLayout:
        return self.columns[index - self.columns[0].index]


@dataclass(frozen=True, kw_only=True)
class Layout:
    """It can be followed only if it has no `questions`. The rest of its fields open the ledger."""

    tables: tuple[TableLayout, ...]
    questions: tuple[Question, ...]
    sheets: tuple[str | None, ...] = ()  # that are read
    gate: str | None = None  # that was chosen among several
    notes: tuple[str, ...] = field(default=(), repr=False)  # on how it is read
    doubts: tuple[Question, ...] = field(default=(), repr=False)  # that are only warned of
    uses: Mapping[Cell, tuple[str, str]] = field(
        default_factory=dict, repr=False
    )  # of numbers that are no readings
