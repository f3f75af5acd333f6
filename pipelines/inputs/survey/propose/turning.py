"""Transposed tables, turned so that each quantity is a column and the same rules read them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from .....geometry.message import Message
from ..cells.sheet import Sheet
from ..columns import Column, Implied, having
from ..ledger import Ledger, Use, rows_of
from ..options import Options
from ..words.dates import date_in
from ..words.labels import is_quantity, is_summary, names_a_point, role_of, statistic_in
from ..words.lengths import fold, interval, is_numeric, length, unit_in
from ..words.members import member_in
from ..words.roles import LABELS, MEASURES, READINGS, Role, Statistic
from .header_words import header_role, names_values, role_answered
from .headings import Context, after
from .odd_rows import tells_inspections
from .roles import columns_of
from .rows import Row, labelled
from .table import Header, Table

_THICKNESSES = (Role.DESIGN, Role.PLATE)


def upright(table: Table, options: Options, ledger: Ledger) -> Iterator[tuple[Table, list[Column]]]:
    """A table with its columns as it stands, or the turned tables that it comes to: one for each member."""
    columns = columns_of(table, options)
    naming = next((column for column in columns if _names_quantities(column, columns, options)), None)
    classes = _class_columns(columns)
    if not (naming or classes):
        yield table, columns
        return
    first = naming or classes[0]
    stubs = _stubs(columns, first)
    across = _across(columns, stubs, naming, classes, ledger)
    turning = _Turning(table, columns[: first.index + 1], naming, classes, across, options)
    rows = _stub_rows(table, stubs, ledger)
    for _, of_one_member in groupby(rows if across else (), key=lambda row: (row.context, row.whose)):
        yield turning.turned([*of_one_member])


def _names_quantities(column: Column, columns: Sequence[Column], options: Options) -> bool:
    """Whether every row is headed by the name of a quantity in this column, rather than by a location."""
    if not _could_name_quantities(column, columns):
        return False
    roles = _roles_down(column, options)
    if not roles or (None in roles and len(roles) < 3):
        return False
    if not any(
        names_values(text) and (is_quantity(text) or role_of(text) is Role.READING) for text in column.filled
    ):
        return not any(other.header for other in columns)
    others = [other for other in columns if other is not column]
    is_yes_or_no = {*map(fold, column.filled)} <= {"y", "n"}
    if (
        (column.role is Role.POINT or is_yes_or_no)
        and having(others, Role.MEMBER)
        and having(others, Role.DESIGN)
    ):
        return False  # The table is whole as it stands, so UT-1 is a point and N is no count.
    is_place = column.role is Role.POINT or re.search("(?i)位置|部位|location|position", column.title)
    if any(
        other.role in READINGS
        and other.role is not Role.READING
        and other.header
        and not interval(other.header[-1])
        for other in others
    ):
        return not is_place and len(set(roles)) > 1
    return not (is_place and having(others, Role.DESIGN))


def _could_name_quantities(column: Column, columns: Sequence[Column]) -> bool:
    if (
        column.said
        or column.role is Role.REMARK
        or (column.role is Role.DATE and all(map(date_in, column.filled)))
        or (column.role in (*MEASURES, Role.LOCATION) and column.values)
    ):
        return False
    return not (tells_inspections(column) and having(columns, Role.THICKNESS, Role.DEPTH))


def _roles_down(column: Column, options: Options) -> list[Role | Statistic | None]:
    """What each row would hold. Empty if a point, a member or a second unknown word is among its labels."""
    roles: list[Role | Statistic | None] = []
    for row in column.rows:
        text = column.spread(row)
        answer = options.said(column.sheet.name, column.sheet.row_line(row))
        role = role_answered(answer) if answer else header_role(text, options)
        if names_a_point(text) or (not role and (None in roles or member_in(text, options.names).named)):
            return []
        roles.append(statistic_in(text) or role)
    return roles


def _class_columns(columns: Sequence[Column]) -> list[Column]:
    """Columns headed by the classes of a frequency table: intervals, or depths over whole counts."""
    headed = [column for column in columns if column.header]
    ranged = [column for column in headed if (span := interval(_class_text(column))) and span.unit != "m"]
    if len(ranged) > 1 and not _are_points_names(ranged):
        return ranged
    scale = [column for column in headed if length(column.header[-1])]
    depths = [depth.value for column in scale if (depth := length(column.header[-1]))]
    is_scale = len(scale) > 2 and not all(depth.is_integer() for depth in depths)
    return scale if is_scale and _hold_counts(scale) else []


def _are_points_names(ranged: Sequence[Column]) -> bool:
    """Points called 1-2 and 2-3 are no classes, unless each starts where the last ends, over what can be counts."""
    names = [_class_text(column) for column in ranged]
    if not all(re.fullmatch(r"\d+-\d+", name) for name in names):
        return False
    follow_on = all(before.split("-")[1] == name.split("-")[0] for before, name in pairwise(names))
    return not (follow_on and _hold_counts(ranged))


def _hold_counts(columns: Sequence[Column]) -> bool:
    return all(value.is_integer() for column in columns for value in column.values)


def _class_text(column: Column) -> str:
    """A class over both a count and a percentage is that of the count."""
    if len(column.header) > 1 and (statistic := statistic_in(column.header[-1])):
        return column.header[-2] if statistic is Statistic.COUNT else ""
    return column.header[-1]


def _stubs(columns: Sequence[Column], first: Column) -> list[Column]:
    """The columns that label the rows, before the `first` that is turned and after the last."""
    stubs = [
        replace(column, role=Role.MEMBER)
        if column.role in READINGS and column.role is not Role.PLATE
        else column
        for column in columns[: first.index]
        if column.role in (*LABELS, *_THICKNESSES) or not column.values
    ]
    after_first = having(columns[first.index + 1 :], Role.DESIGN, Role.REMARK, Role.UNIT, Role.DATE)
    stubs += [column for column in after_first if column.title]
    # A design thickness beside the rows belongs to them as a name does.
    return [replace(stub, role=Role.STATED_DESIGN) if stub.role in _THICKNESSES else stub for stub in stubs]


def _across(
    columns: Sequence[Column],
    stubs: Sequence[Column],
    naming: Column | None,
    classes: Sequence[Column],
    ledger: Ledger,
) -> list[Column]:
    """The columns that become rows. The share of the points beside a class's count is none of them."""
    taken = {stub.index for stub in stubs}
    across = []
    for column in (column for column in columns if column.index not in taken and column is not naming):
        if classes and column not in classes and any(map(interval, column.header)):
            ledger.set_aside(
                map(column.cell, column.rows), column.place, Message("it works out from the readings")
            )
        elif column.filled:
            across.append(column)
    return across


def _stub_rows(table: Table, stubs: Sequence[Column], ledger: Ledger) -> list[Row]:
    """Without those that total the others."""
    for stub in stubs:
        ledger.enter(map(stub.cell, table.rows), Use.DESIGN if stub.role is Role.STATED_DESIGN else Use.LABEL)
    naming = having(stubs, Role.MEMBER, Role.POINT, None)
    totals = {row for row in table.rows if any(_is_total(stub, row) for stub in naming)}
    for cells in map(table.sheet.cells, sorted(totals)):
        ledger.drop(cells, rows_of(cells), Message("a statistic of other rows"))
    return labelled(table, stubs, [row for row in table.rows if row not in totals], totals)


def _is_total(stub: Column, row: int) -> bool:
    text = stub.text(row)
    return is_summary(text) and (stub.role is Role.MEMBER or statistic_in(text) is Statistic.TOTAL)


@dataclass(frozen=True)
class _Turning:
    table: Table
    corners: Sequence[Column]  # up to the column that names the quantities, or to the first class
    naming: Column | None
    classes: Sequence[Column]
    across: Sequence[Column]
    options: Options

    def turned(self, rows: Sequence[Row]) -> tuple[Table, list[Column]]:
        """The file's header and these of its rows, as the columns of a new table."""
        header: Header = [(self._called(row),) for row in self.table.header_rows]
        header += [(self.naming.spread(row.index) if self.naming else self._counted(),) for row in rows]
        context = self._context(rows[0].context)
        sheet = self._sheet((*self.table.header_rows, *(row.index for row in rows)))
        table = Table(sheet, range(0), header, {column.index: context for column in self.across}, self.table)
        columns = columns_of(table, self.options)
        for index, row in enumerate(rows, len(self.table.header_rows)):
            column = columns[index]
            quantity = column.quantity or self._quantity()
            columns[index] = replace(column, labels=(*column.labels, *row.labels), quantity=quantity)
        return table, columns

    def _quantity(self) -> Role | None:
        """That the header gives to all the rows, such as "Loss" over a count, a mean and an sd."""
        stated = {column.quantity for column in having(self.across, *READINGS)}
        return stated.pop() if len(stated) == 1 and not self.classes else None

    def _counted(self) -> str:
        """The header of the numbers below classes: counts, unless the table's own header says otherwise."""
        shares = (Statistic.SHARE, Statistic.CUMULATIVE)
        return next((text for text in self.classes[0].header if statistic_in(text) in shares), Implied("n"))

    def _called(self, row: int) -> str:
        """What a row of the header is called once it is a column."""
        texts = self.table.sheet.spread[row]
        first = self.classes[0] if self.classes else None
        if first and is_numeric(texts[first.index]) and texts[first.index] in first.header:
            return self._of_classes(first)
        corner = self.corners[-1].index
        is_key = role_of(texts[corner]) in (Role.MEMBER, Role.LEVEL, Role.SIDE, Role.DATE) and not any(
            texts[:corner]
        )
        return texts[corner] if is_key else Implied("#")

    def _of_classes(self, first: Column) -> str:
        """Their quantity stands over them, or in the corner beside them."""
        candidates = (first, *reversed(self.corners))
        named = next(
            (column for column in candidates if column.quantity and column.role not in _THICKNESSES), first
        )
        for text in named.header:
            if named.quantity and role_of(text) is named.quantity and unit_in(text) == named.unit:
                return text
        quantity = named.quantity or "value"
        return Implied(f"{quantity} ({named.unit})" if named.unit else quantity)

    def _context(self, context: Context) -> Context:
        """With what the header says of the whole table: a member in its corner, or a unit over it."""
        if not self.naming:
            return context
        context = after(context, self.naming.members[:1], self.options.names)
        units = {column.unit for column in having(self.across, *READINGS)}
        return replace(context, unit=(units.pop() if len(units) == 1 else None) or context.unit)

    def _sheet(self, lines: tuple[int, ...]) -> Sheet:
        """Of a header of several levels, each new row keeps its own name, and any member or date above that."""
        sheet = self.table.sheet.with_rows_as_columns(lines)
        levels = range(len(self.table.header_rows))
        if len(levels) < 2:
            return sheet
        of_classes = (
            level
            for level in levels
            if self.classes and is_numeric(sheet.spread[self.classes[0].index][level])
        )
        naming_level = next(of_classes, levels[-1])
        for column in self.across:
            texts = sheet.spread[column.index]
            texts[naming_level] = texts[naming_level] or "".join(column.header[-1:])
            for level in levels:
                if level != naming_level and not (member_in(texts[level], {}).named or date_in(texts[level])):
                    texts[level] = sheet.rows[column.index][level] = ""
        return sheet
