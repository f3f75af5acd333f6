"""The rows of a table with their labels, blank ones taken from above as a merged cell would give them."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import lru_cache

from ..columns import Column, having
from ..layout import Label
from ..template import TEMPLATE_ROLES
from ..words.labels import position_form
from ..words.lengths import fold, is_ditto, is_placeholder, length
from ..words.members import member_in
from ..words.roles import IDENTIFYING, Role
from .headings import Context
from .table import Table

NAMELESS = "?"
_TELL_WHOSE = {Role.MEMBER, *IDENTIFYING, Role.DATE, Role.GATE}
Texts = dict[Column, str]


@dataclass(frozen=True, slots=True)
class Row:
    index: int
    context: Context
    labels: tuple[Label, ...]
    whose: tuple[object, ...] = ()  # equal for the rows of one member, date and gate
    design_row: int | None = None  # the row that gives each column's design thickness, if there is one

    def texts(self, *roles: Role) -> tuple[str, ...]:
        return tuple(label.text for label in self.labels if label.role in roles)


def labelled(
    table: Table, columns: Sequence[Column], indices: Sequence[int], statistics: Collection[int] = ()
) -> list[Row]:
    """`statistics` are rows between these that hold no readings."""
    filler = _Filler(columns)
    passing = having(columns, Role.LOCATION, Role.POINT, Role.REMARK, None)
    rows: list[Row] = []
    for index in sorted({*indices, *statistics}):
        if index in statistics:
            filler.follows_statistic = True
            continue
        context = table.rows[index]
        if rows and context.members != rows[-1].context.members:
            filler.start_section()
        texts = filler.texts_in(index) | {column: column.spread(index) for column in passing}
        labels = tuple(
            _label(column.role, column.title, text)
            for column, text in texts.items()
            if text == NAMELESS or not is_placeholder(text)
        )
        rows.append(Row(index, context, labels, _whose(context, labels)))
    return rows


def _whose(context: Context, labels: Sequence[Label]) -> tuple[object, ...]:
    names = [label.text for label in labels if label.role in _TELL_WHOSE]
    if not any(member_in(text, {}).group for text in (*names, *context.members)):
        names += [
            label.text for label in labels if label.role is Role.PLACE and member_in(label.text, {}).named
        ]
    return context.members, context.when, *names


@lru_cache(maxsize=65536)
def _label(role: Role | None, header: str, text: str) -> Label:
    """A position is written out with the unit and the datum that its header gives."""
    if (form := position_form(header)) is None:
        return Label(role, header, text)
    if (distance := length(text)) and not re.search(r",\d{3}(?!\d)", text):  # that comma may part thousands
        in_its_own_unit = f"{form.rpartition(' ')[0]} {distance.unit}"
        text = (in_its_own_unit if distance.unit else form).format(f"{distance.value:g}")
    elif re.fullmatch(r"[\d.]+ ?[-~–] ?[\d.]+", fold(text)):
        text = form.format(fold(text))
    return Label(role, header, text)


class _Filler:
    """Hands labels down from row to row.

    A blank name below a statistic, or in a table that names every other row, stays unknown. Such a row is more
    likely one more statistic than one more reading.
    """

    def __init__(self, columns: Sequence[Column]) -> None:
        self.follows_statistic = False
        self._naming = having(columns, Role.MEMBER)
        self._of_member = having(columns, Role.MEMBER, Role.PLACE, Role.STATED_DESIGN, *IDENTIFYING)
        self._lasting = having(columns, Role.DATE, Role.GATE, Role.UNIT)
        self._of_template = {column for column in columns if fold(column.title) in TEMPLATE_ROLES}
        self._above: Texts = {}
        self._names_every_row = False
        self._fills_down = False
        self._is_first = True

    def start_section(self) -> None:
        self._above = {column: self._above.get(column, "") for column in self._lasting}
        self._names_every_row = self.follows_statistic = False

    def texts_in(self, row: int) -> Texts:
        texts = {}
        for column in self._lasting:
            text = column.spread(row)
            texts[column] = text if text and not is_ditto(text) else self._above.get(column, "")
        written = [column for column in self._naming if column.text(row)]
        self.follows_statistic = self.follows_statistic and not written
        if self._is_nameless(row):
            return texts | dict.fromkeys(self._naming, NAMELESS)
        texts |= self._handed_down(row)
        self._note_the_habit(texts, written, row)
        self._above = texts
        return texts

    def _is_nameless(self, row: int) -> bool:
        if not (self._names_every_row or self.follows_statistic) or all(
            column.said for column in self._naming
        ):
            return False
        return not any(column.spread(row) for column in self._naming)

    def _note_the_habit(self, texts: Texts, written: Sequence[Column], row: int) -> None:
        """A table either leaves a repeated name blank, or writes it out."""
        self._fills_down = self._fills_down or not (self._is_first or written)
        self._is_first = False
        repeats = all(
            texts[column] == self._above.get(column) and (column in written or not texts[column])
            for column in self._naming
        )
        if written and repeats and not self._fills_down:
            self._names_every_row = not any(is_ditto(column.text(row)) for column in self._naming)

    def _handed_down(self, row: int) -> Texts:
        """A blank repeats the label above, until a label to its left changes or the kind of member does."""
        texts: Texts = {}
        has_changed = is_renamed = False
        for column in self._of_member:
            text = column.spread(row)
            above = self._above.get(column, "")
            # Beside a name that is written out, a blank level or side is one that the member does not have.
            is_ended = has_changed or (is_renamed and column.role in IDENTIFYING)
            repeats = is_ditto(text) if text else self._goes_on(column, row, texts, is_ended=is_ended)
            texts[column] = above if repeats else text
            has_changed = has_changed or (column.role is not Role.PLACE and texts[column] != above)
            if column.role is Role.MEMBER and member_in(column.text(row), {}).structure:
                is_renamed = True
        return texts

    def _goes_on(self, column: Column, row: int, texts: Texts, *, is_ended: bool) -> bool:
        """Of a blank. In the template it repeats the label above until the member's name changes."""
        if column.role is Role.MEMBER:
            return len(self._naming) == 1 or not is_ended
        if column in self._of_template:
            return all(texts.get(name) == self._above.get(name) for name in self._naming)
        return not is_ended and not any(self._is_of_another_kind(name, row) for name in self._naming)

    def _is_of_another_kind(self, name: Column, row: int) -> bool:
        kind = member_in(name.spread(row), {}).structure
        return bool(kind) and kind != member_in(self._above.get(name, ""), {}).structure
