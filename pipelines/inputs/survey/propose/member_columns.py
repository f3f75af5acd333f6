"""Where a table names its members, if no header says "member"."""

from dataclasses import replace

from .....geometry.message import Message
from ..columns import Column, having
from ..options import Options
from ..words.labels import is_quantity
from ..words.members import OTHER, is_landmark, member_in, member_of
from ..words.roles import READINGS, Role
from .table import Table


def with_members(columns: list[Column], table: Table, options: Options) -> list[Column]:
    columns = _with_member_column(_with_corner(columns), table, options)
    rows_name_them = any(
        all(member_in(text, options.names).named for text in set(column.filled) if not is_quantity(text))
        for column in having(columns, Role.MEMBER)
    )
    if not rows_name_them:
        return columns
    # "Sill" or "Near girder" over a column is then a place on them.
    return [
        replace(column, labels=tuple(label for label in column.labels if not _is_place(label.text)))
        if column.labels
        else column
        for column in columns
    ]


def _is_place(text: str) -> bool:
    named = member_in(text, {})
    return named.structure == OTHER or (is_landmark(text) and not named.part)


def _with_corner(columns: list[Column]) -> list[Column]:
    """A member named in the corner of "支臂翼缘 | 测点1 | 测点2" is that of the whole table."""
    corner = next((column for column in columns if column.title), None)
    if (
        not corner
        or corner.role is not Role.READING
        or corner.series
        or not corner.members
        or corner.sheet.turned
    ):
        return columns
    rest = columns[corner.index + 1 :]
    has_its_like = any(column.members or column.title == corner.title for column in rest)
    if has_its_like or not having(rest, *READINGS, Role.SUMMARY):
        return columns
    columns = [
        replace(column, labels=corner.labels, design=column.design or corner.design) for column in columns
    ]
    columns[corner.index] = replace(corner, role=Role.POINT)
    return columns


def _with_member_column(columns: list[Column], table: Table, options: Options) -> list[Column]:
    """The first column that lists members is taken for it, and so is any other under the same header."""
    is_titled = _is_titled(columns, table, options)
    listing = [
        column
        for column in having(columns, None, Role.PLACE, Role.POINT, Role.REMARK)
        if not column.said
        and (column.role is not Role.REMARK or column.index <= 1)
        and _lists_members(column, options, is_titled=is_titled)
    ]
    has_one = bool(having(columns, Role.MEMBER))
    settled = list(columns)
    for column in listing:
        reason = Message("its cells name members")
        if not has_one and column.title == listing[0].title:
            settled[column.index] = replace(column, role=Role.MEMBER, reason=reason)
        elif column.role is None:
            settled[column.index] = replace(column, role=Role.PLACE, reason=reason)
    return settled


def _is_titled(columns: list[Column], table: Table, options: Options) -> bool:
    """Whether a title, a header or the user names the member already."""
    titles = [*next(iter(table.rows.values())).members, table.sheet.name or ""]
    namings = (titles, *(column.members for column in columns))
    return bool(options.member) or any(member_of(texts, options.names).group for texts in namings)


def _lists_members(column: Column, options: Options, *, is_titled: bool) -> bool:
    """Only a column of nothing but members can overrule a title."""
    texts = [text for text in column.filled if member_in(text, options.names).named or not is_quantity(text)]
    names = [text for text in texts if member_in(text, options.names).named]
    if not is_titled:
        return bool(texts) and len(names) >= len(texts) / 2
    names = [name for name in names if not (is_landmark(name) or _is_place(name))]
    return bool(texts) and len(names) >= max(len(texts), (len(column.filled) + 1) / 2)
