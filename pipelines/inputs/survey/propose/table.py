"""A table as it is found on a sheet, before anything is known of its columns."""

from dataclasses import dataclass, field

from ..cells.sheet import Sheet
from ..words.dates import When
from ..words.lengths import Length
from .headings import Context

Header = list[tuple[str, ...]]  # for each column, its texts from the top down


@dataclass(eq=False)
class Table:
    """A transposed one has no header. Its turned copy has, and keeps the table as it stands `in_file`."""

    sheet: Sheet
    header_rows: range
    header: Header
    rows: dict[int, Context] = field(default_factory=dict)
    in_file: "Table | None" = None


@dataclass
class Page:
    """A sheet's tables. `notes` are the rows that belong to none: titles, headings, form fields and signatures."""

    sheet: Sheet
    tables: list[Table] = field(default_factory=list)
    notes: list[int] = field(default_factory=list)
    dates: dict[int, When] = field(default_factory=dict)  # by the note that gives each
    designs: dict[str, Length] = field(default_factory=dict)  # by group, from a note that lists several
    unread: str = ""  # why the search ended before the sheet did
