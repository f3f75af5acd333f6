"""Finding the tables on a sheet, from the top down, and the text around them."""

from bisect import bisect
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from .....geometry.message import Message
from ..cells.sheet import Sheet
from ..options import Options
from ..questions import ask
from ..template import is_template_header
from ..words.labels import announces_summary, is_aside
from ..words.lengths import is_numeric
from .body import Body
from .fields_down import fields_down
from .headers import header_height, header_in, spans_columns, starts_header
from .headings import Context, after, designs_by_group, is_form_line
from .table import Page, Table

# So many cells without a row of a table are no survey, and reading their words takes long.
MAX_CELLS_BETWEEN = 3000


def find_tables(sheet: Sheet, options: Options) -> Page:
    search = _Search(sheet, options)
    index = 0
    while index < len(sheet.rows) and search.cells_between <= MAX_CELLS_BETWEEN:
        index += search.take(index)
    page = search.page
    if index < len(sheet.rows):
        page.unread = Message(
            "{place}: more than the limit of {most} cells belong to no "
            "table; give them a header, or move them to a sheet of their own",
            place=sheet.row_place(index - 1),
            most=MAX_CELLS_BETWEEN,
        )
        if any(table.rows for table in page.tables):
            raise ask(page.unread)
    _date_from_footers(page)
    _unit_from_footer(page, search.context.unit)
    return page


class _Search:
    def __init__(self, sheet: Sheet, options: Options) -> None:
        self.page = Page(sheet)
        self.context = replace(after(Context(), [sheet.name or ""], options.names), members=())
        self.cells_between = 0  # since the last row of a table
        self._sheet = sheet
        self._options = options
        self._open: Body | None = None  # the table that further rows would join
        self._is_template = False
        self._fresh = False  # whether readings came since the last heading

    def take(self, index: int) -> int:
        """Puts the row into a header, a table or the notes. Gives the number of rows that this took."""
        sheet = self._sheet
        row = sheet.rows[index]
        table = self._open.table if self._open else None
        if not any(row):
            return 1
        self.cells_between += len(row) - row.count("")
        if is_template_header(row):
            self._open_table(Table(sheet, range(index, index + 1), [(text,) if text else () for text in row]))
            self._is_template = True
        elif table and self._is_template:
            self._add_rows(table, [index])  # Below the template's header, no words make a row anything else.
        elif height := fields_down(sheet, index, table, self._options):
            self._take_transposed(range(index, index + height), table)
            return height
        elif starts_header(sheet, index, table, self._options):
            return self._take_header(index, table)
        elif self._open and self._open.takes(index):
            if name := self._open.lone_name(row):
                # A name with no reading is a missed point, and may be the heading of the rows below as well.
                self.context = after(self.context, [name], self._options.names, fresh=True, line=index)
            self._add_rows(self._open.table, [index])
        else:
            self._take_note(index)
        return 1

    def _open_table(self, table: Table) -> None:
        self.page.tables.append(table)
        self._open = Body(table, self._options)

    def _add_rows(self, table: Table, rows: Sequence[int]) -> None:
        for row in rows:
            table.rows[row] = self.context
        self._fresh = True
        self.cells_between = 0

    def _take_transposed(self, rows: range, table: Table | None) -> None:
        """A header with no rows of its own yet is that of this table."""
        if not table or table.rows:
            table = Table(self._sheet, range(rows.start, rows.start), [()] * len(self._sheet.rows[0]))
            self.page.tables.append(table)
        self._add_rows(table, rows)
        self._open = None

    def _take_header(self, index: int, table: Table | None) -> int:
        sheet = self._sheet
        height = header_height(sheet, index, self._options)
        has_top_level = index - 1 in self.page.notes[-1:] and spans_columns(sheet, index - 1, self._options)
        rows = range(index - has_top_level, index + height)
        headed = Table(sheet, rows, header_in(sheet, rows, self._options))
        if table and headed.header == table.header:
            self.page.tables.append(
                headed
            )  # It is repeated at the top of a page, and the open table goes on.
        else:
            self._open_table(headed)
        return height

    def _take_note(self, index: int) -> None:
        row = self._sheet.rows[index]
        names = self._options.names
        self.page.notes.append(index)
        if sum(map(is_numeric, row)) >= 3 and not is_form_line(row, names):
            return
        before = self.context
        context = after(before, row, names, fresh=self._fresh, line=index)
        heading = next(filter(None, row))
        opens_summary = self._fresh and announces_summary(heading) and not is_aside(heading)
        opens_section = (context.members, context.when) != (before.members, before.when)
        self.context = replace(context, is_summary=opens_summary or (before.is_summary and not opens_section))
        self._fresh = self._fresh and context.members == before.members
        self.page.designs |= designs_by_group(row, names)
        if when := after(Context(), row, names).when:
            self.page.dates[index] = when


def _date_from_footers(page: Page) -> None:
    """Where no date stands above the readings and one stands below them all, dates are footers."""
    rows = [(row, table) for table in page.tables for row in table.rows]
    if not (rows and page.dates):
        return
    first_row, first_table = rows[0]
    if first_table.rows[first_row].when or max(page.dates) < rows[-1][0]:
        return
    lines = list(page.dates)
    dated = cache(lambda context, line: replace(context, when=page.dates[line]))
    for row, table in rows:
        table.rows[row] = dated(table.rows[row], lines[bisect(lines, row)])


def _unit_from_footer(page: Page, last_unit: str | None) -> None:
    """A unit that is stated only below the readings is theirs."""
    if not last_unit or any(context.unit for table in page.tables for context in table.rows.values()):
        return
    with_unit = cache(lambda context: replace(context, unit=last_unit))
    for table in page.tables:
        table.rows = {row: with_unit(context) for row, context in table.rows.items()}
