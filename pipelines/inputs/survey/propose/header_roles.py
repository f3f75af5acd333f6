"""What one column's header says, with all its levels together."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeVar

from .....geometry.message import Message
from ..columns import Column, key_of
from ..layout import Label
from ..options import Options
from ..words.dates import date_in
from ..words.defects import defects_in
from ..words.labels import design_in, gate_in, is_position, quantity_under, role_of, statistic_in, stem
from ..words.lengths import fold, interval, length, unit_in
from ..words.members import member_in
from ..words.roles import IDENTIFYING, READINGS, Role, Statistic
from ..words.vocabulary import LOSS_RATIO, RATIO
from .table import Table

T = TypeVar("T")
BY_HEADER = Message("its header")
_SELF_EVIDENT = (
    Role.POINT,
    Role.MEMBER,
    Role.DATE,
    Role.UNIT,
    *IDENTIFYING,
)  # 实测厚度 over 编号 is a number
# At whichever level one of these stands, it decides: those of the first tuple before those of the second.
_DECISIVE = (
    (Role.PREVIOUS, Role.IGNORE, Role.SUMMARY, Role.REMARK, Role.COATING, Role.GROSS),
    (Role.DESIGN, Role.THICKNESS, Role.DEPTH, Role.PIT),
)


class _Level(NamedTuple):
    role: Role | None
    text: str


def headed_column(
    table: Table, index: int, options: Options, all_headers: set[str], *, is_point: bool
) -> Column:
    header = table.header[index]
    # From the lowest up. A point's name says nothing else: among A to Z, M is no metre.
    telling = header[-2::-1] if is_point else header[::-1]
    role, deciding = _deciding_level(table, index, is_point=is_point)
    names = (text for text in telling if member_in(text, options.names).named and not defects_in(text))
    members = tuple(Label(Role.MEMBER, "", text) for text in names)
    if role is None and (members or any(map(gate_in, telling[:1]))):
        role = Role.READING
    in_brackets = re.findall(r"[(（].+", header[-1]) if is_point and header else []
    ends_as_a_ratio = role in READINGS and re.search(rf"(?:{RATIO})$", fold(deciding))
    is_ratio = ends_as_a_ratio or re.search(LOSS_RATIO, fold(" ".join(telling)))
    line = table.sheet.column_line(index)
    return Column(
        sheet=table.sheet,
        rows=table.rows,
        index=index,
        line=line,
        key=key_of(table.sheet, line, all_headers),
        header=header,
        role=role,
        reason=BY_HEADER if role else "",
        series=stem(deciding),
        statistic=statistic_in(deciding) if role is Role.SUMMARY else None,
        quantity=_first(quantity_under, telling),
        labels=members,
        unit=_first(unit_in, (*in_brackets, *telling)) or ("%" if is_ratio else None),
        when=_first(date_in, telling),
        design=_first(design_in, telling),
        gate=_first(gate_in, telling),
    )


def _first(find: Callable[[str], T | None], texts: Iterable[str]) -> T | None:
    return next(filter(None, map(find, texts)), None)


def _deciding_level(table: Table, index: int, *, is_point: bool) -> _Level:
    header = table.header[index]
    levels = [_Level(role_of(text), text) for text in reversed(header)]
    if is_point:
        levels[:1] = [_Level(Role.READING, "")]
    if len(levels) > 1 and header[-1].strip("()（）") in ("%", "％"):
        del levels[0]  # A unit.
    if not levels:
        return _Level(None, "")
    neighbours = table.header[max(index - 1, 0) : index + 2]
    is_shared = bool(header) and sum(other[:1] == header[:1] for other in neighbours) > 1
    is_merged_over_points = is_shared and len(header) == 1 and levels[0].role is Role.POINT
    if levels[0].role in _SELF_EVIDENT and not is_merged_over_points:
        return _Level(levels[0].role, "")
    return _decisive(levels) or _by_arrangement(levels, header, is_shared=is_shared)


def _decisive(levels: list[_Level]) -> _Level | None:
    def only_covers(level: _Level) -> bool:
        """锈蚀情况 or 锈蚀量统计 over 深度 is a depth."""
        return bool(levels[0].role) and (
            level.role is Role.REMARK or statistic_in(level.text) is Statistic.TOTAL
        )

    candidates = [levels[0], *(level for level in levels[1:] if not only_covers(level))]
    return next((level for roles in _DECISIVE for level in candidates if level.role in roles), None)


def _by_arrangement(levels: list[_Level], header: tuple[str, ...], *, is_shared: bool) -> _Level:
    """`is_shared` if the top level stands over a neighbour too."""
    roles = [level.role for level in levels if level.role]
    lowest = header[-1] if header else ""
    if Role.PLATE in roles and (is_shared or Role.READING in roles):
        return _Level(Role.THICKNESS, levels[-1].text)
    is_under_points = is_shared and role_of(header[0]) is Role.POINT
    if is_under_points and roles in ([Role.POINT], [Role.READING, Role.POINT]):
        return _Level(Role.READING, header[0])
    if len(roles) > 1 and roles[0] is Role.READING and length(lowest) and not is_shared:
        return _Level(roles[1], "")  # Columns numbered (1), (2), (3) below their headers.
    without_mm = re.sub(r"\((?:mm|in)\)$", "", fold(lowest))
    is_a_word = bool(re.search(r"[^\W\d]", without_mm))
    place = without_mm if is_a_word else lowest
    names_a_position = header and not levels[0].role and is_position(place) and not unit_in(place)
    if interval(lowest) or (names_a_position and roles in ([], [Role.PLACE])):
        return _Level(Role.READING, "")
    return next((level for level in levels if level.role), _Level(None, ""))
