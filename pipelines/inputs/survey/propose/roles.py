"""Each column's role: by the user's answer, or else by its header, its cells and the columns beside it."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

from .....geometry.message import Message
from ..arithmetic import counts_up, is_stock_size
from ..columns import Column, giving, having
from ..layout import Label
from ..options import Options
from ..questions import ask
from ..template import TEMPLATE_ROLES
from ..words.dates import date_in
from ..words.defects import is_joint
from ..words.labels import design_cell, gate_in, is_numbering, is_quantity, role_of
from ..words.lengths import fold, interval, lengths, unit_named
from ..words.members import OTHER, member_in, member_of
from ..words.roles import LABELS, READINGS, Role, Statistic
from ..words.vocabulary import LAYER, OTHER_EVENTS, PIT, SIDE_ALONE
from .header_roles import headed_column
from .header_words import answer_for, role_answered
from .member_columns import with_members
from .points import point_columns
from .table import Table

BY_CELLS = Message("what its cells hold")
BY_COMPANY = Message("the columns beside it")
_SCALED = r"(?:[(/×*]|\bx) ?(?:0\.0*1 ?(?:mm|in)|1/\d+|10\^?-\d)|\d(?:ths|nds)\b"


def columns_of(table: Table, options: Options) -> list[Column]:
    headers = set() if table.sheet.turned else {fold(text) for header in table.header for text in header}
    points = point_columns(table)
    columns = []
    for index in range(len(table.header)):
        column = headed_column(table, index, options, headers, is_point=index in points)
        answer = _answer_about(column, options, headers)
        column = _answered(column, answer) if answer else _by_cells(column, table, options)
        columns.append(replace(column, labels=()) if column.role in LABELS else column)
    for rule in _BY_COMPANY:
        columns = [column if column.said else rule(column, columns) or column for column in columns]
    return with_members(columns, table, options)


def _answer_about(column: Column, options: Options, headers: set[str]) -> str | None:
    by_header = (answer_for(text, options) for text in (column.title, *reversed(column.header)))
    return options.said(column.sheet.name, column.line, headers) or next(filter(None, by_header), None)


def _answered(column: Column, answer: str) -> Column:
    """The one place where an answer about a column changes the layout."""
    is_template = TEMPLATE_ROLES.get(fold(column.title)) == answer
    reason = Message("the template") if is_template else Message("your answer")
    column = replace(column, role=role_answered(answer), statistic=None, said=True, reason=reason)
    if answer in ("percent", "fraction"):
        return replace(
            column, role=column.quantity or Role.DEPTH, unit="%" if answer == "percent" else answer
        )
    if column.role is not Role.SUMMARY:
        return replace(column, is_face=answer == "face")
    if answer == "count" and SIDE_ALONE.fullmatch(fold(column.title)):
        column = replace(column, labels=(Label(Role.SIDE, "", column.title),))
    return replace(column, statistic=Statistic(answer))


def _by_cells(column: Column, table: Table, options: Options) -> Column:
    if column.role in (Role.DEPTH, Role.PIT) and re.search(_SCALED, fold(column.title)):
        doubt = Message(
            "{place} seems to count in parts of a unit; give its losses in mm or inches", place=column.place
        )
        whole = column.read_as("depth", Message("if they are in whole units"))
        raise ask(doubt, *[whole] * (column.role is Role.DEPTH))
    if column.role is Role.UNIT and column.filled and not any(map(unit_named, column.filled)):
        column = replace(column, role=None, reason="")  # It is a unit of the plant.
    if role := column.filled and _role_of_cells(column, table, options):
        return replace(column, role=role, reason=BY_CELLS)
    if column.role in READINGS and not column.unit and column.values:
        are_percentages = all(text.endswith(("%", "％")) for text in column.filled if lengths(text))
        return replace(column, unit="%") if are_percentages else column
    return column


def _role_of_cells(column: Column, table: Table, options: Options) -> Role | None:
    texts = column.filled
    is_open = column.role in (None, Role.POINT, Role.PLACE)
    if column.role in (Role.COATING, Role.GROSS) and not re.search(r"\d", "".join(texts)):
        return Role.REMARK
    if fold(column.title) == "steel" and not column.values:
        return Role.IGNORE  # Its grade.
    if fold(column.title) == "规格" and all(
        re.match("[δt]", fold(text)) and design_cell(text) for text in texts
    ):
        return Role.DESIGN
    if is_open and all(gate_in(text) and not member_in(text, options.names).named for text in texts):
        return Role.GATE
    if column.labels and all(SIDE_ALONE.fullmatch(fold(text)) for text in texts):
        return Role.SIDE
    is_of_a_fitting = member_of(column.members, options.names).group == OTHER or is_joint(column.title)
    if column.role is Role.READING and column.members and is_of_a_fitting and not column.values:
        return Role.REMARK  # Words under "Bolts" or "Seal" tell of their state.
    names_points = column.role is Role.POINT and column.header[-1].strip("#")
    if is_open and not names_points and all(map(_is_date, texts)):
        return Role.IGNORE if re.search(OTHER_EVENTS, fold(column.title)) else Role.DATE
    return Role.POINT if column.role is None and _numbers_the_rows(column, table) else None


def _is_date(text: str) -> bool:
    when = date_in(text)
    return when is not None and len(fold(text)) <= len(when.text) + 9


def _numbers_the_rows(column: Column, table: Table) -> bool:
    """1, 2, 3 to the left of all readings; or a grid's coordinates, under its corner."""
    if any(role_of(text) in READINGS for header in table.header[: column.index] for text in header):
        return False
    if column.index == 0 and unit_named(column.title) and column.values == sorted(set(column.values)):
        return True
    return counts_up(column.values) or (not column.header and column.values in ([1], [1, 2]))


def _point_zero(column: Column, columns: Sequence[Column]) -> Column | None:
    """T0 is the design thickness only for want of a column that says so, and if it is like one."""

    def is_t0(design: Column) -> bool:
        return bool(re.fullmatch(r"[tδd] ?0(?:\W.*)?", fold(design.title)))

    if column.role is not Role.DESIGN or not is_t0(column):
        return None
    if stated := [other for other in having(columns, Role.DESIGN) if other.values and not is_t0(other)]:
        is_point = all(other.values != column.values for other in stated)
    else:
        repeats = len(set(column.values)) < len(column.values) / 2 + 0.5
        is_size = repeats or all(map(is_stock_size, column.values))
        is_point = not is_size and len(having(columns, Role.READING)) > 1
    return replace(column, role=Role.READING, reason=BY_COMPANY) if is_point else None


def _total_with_paint(column: Column, columns: Sequence[Column]) -> Column | None:
    """Beside paint, "Total" is the thickness with it."""
    if (
        column.statistic is Statistic.TOTAL
        and having(columns, Role.COATING)
        and not giving(columns, Statistic.COUNT)
    ):
        return replace(column, role=Role.GROSS, statistic=None, reason=BY_COMPANY)
    return None


def _short_statistic(column: Column, columns: Sequence[Column]) -> Column | None:
    """Beside a mean or classes, "s" is a standard deviation and "Readings" a count."""
    name = fold(column.title)
    is_sd = re.fullmatch(r"s(?: ?\(.*)?", name)
    if not (is_sd or name in ("readings", "measurements", "number", "测点")):
        return None
    has_mean = bool(giving(columns, Statistic.MEAN)) and len(having(columns, *READINGS)) < 2
    if is_sd:
        return (
            replace(column, role=Role.SUMMARY, statistic=Statistic.SD, reason=BY_COMPANY)
            if has_mean
            else None
        )
    has_classes = any(
        other.role is not Role.POINT and other.quantity and other.filled and interval(other.filled[0])
        for other in columns
    )
    are_counts = all(map(str.isdecimal, column.filled)) and column.values[:2] != [1, 2]
    if column.index and are_counts and (has_mean or has_classes):
        return replace(column, role=Role.SUMMARY, statistic=Statistic.COUNT, reason=BY_COMPANY)
    return None


def _last_measured(column: Column, columns: Sequence[Column]) -> Column | None:
    """With no later one beside it, "Last measured" is the reading."""
    if column.role is not Role.PREVIOUS or any(other.values for other in having(columns, *READINGS)):
        return None
    role = role_of(re.sub(r"\blast\b", "", fold(column.title)))
    return replace(column, role=role, reason=BY_COMPANY) if role in READINGS else None


def _deepest_pit(column: Column, columns: Sequence[Column]) -> Column | None:
    """Beside a pit's diameter or number, "Max depth" is that pit's."""
    is_of_pits = any(re.search(PIT, fold(other.title)) for other in having(columns, Role.IGNORE, Role.POINT))
    if column.statistic is Statistic.MAX and re.search("深|depth", fold(column.title)) and is_of_pits:
        return replace(column, role=Role.PIT, statistic=None, reason=BY_COMPANY)
    return None


def _as_found(column: Column, columns: Sequence[Column]) -> Column | None:
    """It means uncleaned only beside other readings."""
    is_alone = all("found" in fold(other.title) for other in having(columns, *READINGS))
    if column.role is Role.GROSS and is_alone and not re.search(LAYER, fold(column.title)):
        return replace(column, role=Role.THICKNESS, reason=BY_COMPANY)
    return None


def _members_number(column: Column, columns: Sequence[Column]) -> Column | None:
    """A bare 编号 or "No." is a member's, not a point's, if one number covers several readings."""
    is_bare = re.fullmatch(r"编号|号|no\.?|number|id|#", fold(column.title))
    if column.role is not Role.POINT or not is_bare or column.sheet.turned:
        return None
    texts = [text for row in column.rows if not is_quantity(text := column.spread(row))]
    if not texts or not texts[0] or not all(is_numbering(text) for text in texts if text):
        return None
    repeats = sum(below in ("", above) for above, below in pairwise(texts))
    are_marked = len(having(columns, *READINGS)) > 2 and all(text.endswith(("#", "号")) for text in texts)
    return (
        replace(column, role=Role.NUMBER, reason=BY_CELLS)
        if 3 * repeats >= len(texts) or are_marked
        else None
    )


# Each gives the column with another role, or None.
_BY_COMPANY: tuple[Callable[[Column, Sequence[Column]], Column | None], ...] = (
    _point_zero,
    _total_with_paint,
    _short_statistic,
    _last_measured,
    _as_found,
    _deepest_pit,
    _members_number,
)
