"""The rows of a table with their labels, blank ones taken from above as a merged cell would give them."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from .columns import Column, Label, having
from .headings import Context
from .labels import position_form
from .members import member_in
from .tables import Table
from .words import fold, is_ditto, is_placeholder, length

NAMELESS = "?"
IDENTIFYING = ("level", "side", "number")


@dataclass(frozen=True, slots=True)
class Row:
    """`design_row` is the row that gives the design thickness of each column, if there is one."""

    index: int
    context: Context
    labels: tuple[Label, ...]
    design_row: int | None = None

    def texts(self, *roles: str) -> tuple[str, ...]:
        return tuple(label.text for label in self.labels if label.role in roles)

    @property
    def whose(self) -> tuple[object, ...]:
        """Equal for the rows of one member, date and gate."""
        parts = [text for text in self.texts("place") if member_in(text, {}).named]
        own = self.texts("member", *IDENTIFYING, "date", "gate")
        complete = any(member_in(text, {}).group for text in (*own, *self.context.members))
        return (self.context.members, self.context.when, *own, *([] if complete else parts))


def labelled(
    table: Table, columns: Sequence[Column], indices: Sequence[int], statistics: Collection[int] = ()
) -> list[Row]:
    """A blank name below a statistic, or in a table that names every other row, stays unknown.

    Such a row is more likely one more statistic than one more reading.
    """
    naming = having(columns, "member")
    own = having(columns, "member", "place", "stated_design", *IDENTIFYING)
    lasting, passing = (
        having(columns, "date", "gate", "unit"),
        having(columns, "location", "point", "remark", None),
    )
    above: dict[Column, str] = {}
    rows: list[Row] = []
    names_every_row = fills_down = after_statistic = False
    for index in sorted({*indices, *statistics}):
        if index in statistics:
            after_statistic = True
            continue
        context = table.rows[index]
        if rows and context.members != rows[-1].context.members:
            above = {column: above.get(column, "") for column in lasting}
            names_every_row = after_statistic = False
        texts = {
            c: above.get(c, "") if not (text := c.spread(index)) or is_ditto(text) else text for c in lasting
        }
        written = [column for column in naming if column.text(index)]
        after_statistic = after_statistic and not written
        if (
            (names_every_row or after_statistic)
            and any(not c.said for c in naming)
            and not any(c.spread(index) for c in naming)
        ):
            texts |= dict.fromkeys(naming, NAMELESS)
        else:
            texts |= _handed_down(own, index, above)
            repeats = all(texts[c] == above.get(c) and (c in written or not texts[c]) for c in naming)
            fills_down = fills_down or (bool(rows) and not written)
            if written and repeats and not fills_down:
                names_every_row = not any(is_ditto(column.text(index)) for column in naming)
            above = dict(texts)
        texts |= {column: column.spread(index) for column in passing}
        labels = (
            Label(c.role or "", c.title, _written_out(c, text))
            for c, text in texts.items()
            if text == NAMELESS or not is_placeholder(text)
        )
        rows.append(Row(index, context, tuple(labels)))
    return rows


def _written_out(column: Column, text: str) -> str:
    """A label; a position with the unit and the datum that its header gives."""
    form = position_form(column.title)
    if form is None:
        return text
    if (one := length(text)) and not re.search(r",\d{3}(?!\d)", text):  # that comma may part thousands
        in_its_own_unit = f"{form.rpartition(' ')[0]} {one.unit}"
        return (in_its_own_unit if one.unit else form).format(f"{one.value:g}")
    return form.format(fold(text)) if re.fullmatch(r"[\d.]+ ?[-~–] ?[\d.]+", fold(text)) else text


def _handed_down(columns: Sequence[Column], row: int, above: dict[Column, str]) -> dict[Column, str]:
    """A blank repeats the label above, until a label to its left changes or the kind of member does.

    In the template it does so until the member's name changes.
    """
    texts: dict[Column, str] = {}
    changed = restated = False
    naming = having(columns, "member")
    kinds = [
        (member_in(c.spread(row), {}).structure, member_in(above.get(c, ""), {}).structure) for c in naming
    ]
    other_kind = any(new and new != old for new, old in kinds)
    for column in columns:
        text, before = column.spread(row), above.get(column, "")
        # Beside a name that is written out, a blank level or side is one that the member does not have.
        ended = (
            changed or (column.role != "member" and other_kind) or (column.role in IDENTIFYING and restated)
        )
        if column.role == "member" and len(naming) == 1:
            ended = False
        elif column.is_template:
            ended = any(texts.get(c) != above.get(c) for c in naming)
        texts[column] = before if is_ditto(text) or not (text or ended) else text
        if column.role != "place":
            changed = changed or texts[column] != before
        restated = restated or (column.role == "member" and bool(member_in(column.text(row), {}).structure))
    return texts
