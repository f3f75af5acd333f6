"""Paint that a gauge measured with the steel, which would pass for steel that is not there."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from .....geometry.message import Message
from ..columns import Column, having
from ..ledger import Use
from ..questions import ask, say
from ..words.labels import design_cell
from ..words.lengths import MM_PER_UNIT, Length, fold, in_mm, is_ditto, is_placeholder, length
from ..words.paint import Paint, answered_of_paint, said_of_paint
from ..words.roles import READINGS, Role
from ..words.vocabulary import EACH_FACE
from .block import Block
from .rows import Row
from .series import Readings, is_net

THICKEST_COATING_MM = 3.0
_IS_BARE = Message("if the readings are of bare steel")
_BY_HAND = (
    say("coating_mm", meaning=Message("for the paint in every reading")),
    say("coating_mm", "0", meaning=_IS_BARE),
)


def paint_in(
    readings: Readings, beside: Sequence[Column], design: Column | None, block: Block
) -> dict[int, tuple[float, ...]]:
    """By row, the millimetres of paint in each column of readings. It is subtracted only where the file or the user
    says that it is there. `beside` are all the columns of the same member."""
    coating = _Coating(readings, beside, design, block)
    if coating.is_of_steel_alone():
        coating.set_aside(Message("the readings are of the steel alone"))
        return {}
    given = block.options.coating_mm
    if given is not None and not coating.has_answered_column():
        coating.set_aside(Message("left out as asked"))
        place = readings.columns[0].place
        block.ledger.notes.append(Message("{place}: {mm:g} mm of coating subtracted", place=place, mm=given))
        return {row.index: (given,) * len(readings.columns) for row in coating.rows}
    if not coating.coats:
        coating.check_unpainted()
        return {}
    return coating.from_columns()


@dataclass
class _Coating:
    readings: Readings
    beside: Sequence[Column]
    design: Column | None
    block: Block

    def __post_init__(self) -> None:
        columns = self.readings.columns
        self.first = columns[0]
        self.coats = [
            coat for coat in having(self.beside, Role.COATING) if re.search(r"\d", "".join(coat.filled))
        ]
        self.is_answered = any(coat.said for coat in self.coats)
        self.rows = [row for row in self.block.rows if any(column.text(row.index) for column in columns)]

    def is_of_steel_alone(self) -> bool:
        """A depth is, and so is a thickness that has the painted one beside it."""
        if self.first.measures in (Role.DEPTH, Role.PIT):
            return True
        taken = (*self.readings.columns, *self.readings.stated_losses)
        others = [
            column for column in having(self.beside, *READINGS) if column.values and column not in taken
        ]
        has_painted = any(
            other.role is Role.GROSS or (is_net(self.first) and other.role is not Role.DEPTH)
            for other in others
        )
        return has_painted and self.first.role is not Role.GROSS and not self.is_answered

    def has_answered_column(self) -> bool:
        """Whether the user or the template names a column of paint, all of which can be read."""
        return self.is_answered and all(
            self._thickness(coat, row) is not None for coat in self.coats for row in self.rows
        )

    def set_aside(self, reason: str) -> None:
        for coat in self.coats:
            self.block.ledger.set_aside((coat.cell(row.index) for row in self.block.rows), coat.place, reason)

    @cached_property
    def _of_the_table(self) -> tuple[Paint, str]:
        """What the header says, or else a note; with those words."""
        first = self.first
        if first.role is Role.GROSS or (first.role is Role.SUMMARY and first.quantity is Role.GROSS):
            return Paint.INCLUDED, first.title
        if not first.said and said_of_paint(first.title) > Paint.MENTIONED:
            return said_of_paint(first.title), first.title
        return max(((said_of_paint(note), note) for note in self.block.notes), default=(Paint.SILENT, ""))

    @cached_property
    def _by_row(self) -> dict[int, Paint]:
        """The nearest statement holds: the row's remark, then the header, then a note."""
        by_row = {}
        for row in self.rows:
            remarks = (
                label for label in (*self.first.labels, *row.labels) if label.role in (Role.REMARK, None)
            )
            remarked = max(
                (answered_of_paint(label.header, label.text) for label in remarks), default=Paint.SILENT
            )
            by_row[row.index] = (
                remarked if remarked > Paint.MENTIONED else max(remarked, self._of_the_table[0])
            )
        return by_row

    def check_unpainted(self) -> None:
        """Of a table without a column of paint."""
        stated, words = self._of_the_table
        place = self.first.place
        painted = [row for row, said in self._by_row.items() if said >= Paint.INCLUDED]
        if painted and (stated >= Paint.INCLUDED or len(painted) == len(self.rows)):
            why = f'"{words}"' if stated >= Paint.INCLUDED else Message("see the remarks")
            doubt = Message(
                "{place} may include paint or rust ({why}), and no column says how much", place=place, why=why
            )
            raise ask(doubt, *_BY_HAND)
        self._warn_unsubtracted(painted)
        if stated is Paint.MENTIONED:
            said = Message('{place}: the file speaks of paint ("{note}")', place=place, note=words)
            self.block.ledger.warn(said, say("coating_mm", meaning=Message("if the readings include it")))

    def _warn_unsubtracted(self, rows: Sequence[int]) -> None:
        if rows:
            self.block.ledger.warn(
                Message(
                    "{place} may include paint, which was not subtracted, so the loss may be understated",
                    place=self.first.cell(rows[0]).place,
                )
            )

    def from_columns(self) -> dict[int, tuple[float, ...]]:
        by_row = self._as_answered() if self.is_answered else self._by_row
        said = {
            Paint.EXCLUDED if each is Paint.SILENT and is_net(self.first) else each
            for each in by_row.values()
        }
        if not said <= {Paint.INCLUDED, Paint.EXCLUDED}:
            self._take_as_bare(is_spoken_of=not said <= {Paint.SILENT, Paint.EXCLUDED})
            return {}
        if Paint.INCLUDED not in said:
            self.set_aside(Message("the readings are of the steel alone"))
            return {}
        return self._subtracted([row for row in self.rows if by_row[row.index] is Paint.INCLUDED])

    def _as_answered(self) -> Mapping[int, Paint]:
        """Typed once, a coating may have been meant for the rows below, as a design thickness is."""
        blank = [row.index for row in self.rows if not any(coat.spread(row.index) for coat in self.coats)]
        if blank and len(self.coats[0].filled) == 1 and self.rows[0].index not in blank:
            raise ask(
                Message(
                    "{place} gives the paint of the first reading only; "
                    "give it in every row, with 0 where the steel is bare",
                    place=self.coats[0].place,
                )
            )
        self._warn_unsubtracted([row for row in blank if self._by_row[row] >= Paint.INCLUDED])
        return dict.fromkeys(self._by_row, Paint.INCLUDED)

    def _take_as_bare(self, *, is_spoken_of: bool) -> None:
        """Paint in microns is usually a coating gauge's own survey, unless words or the readings give it away."""
        coat = self.coats[0]
        is_to_subtract = re.search("扣|减|subtract|deduct", fold(coat.title))
        if is_spoken_of or is_to_subtract or coat.unit not in ("um", "mil") or self._exceeds_design():
            doubt = Message(
                "{place} may or may not include the paint of {label}",
                place=self.first.place,
                label=coat.label,
            )
            bare = _BY_HAND[1] if is_spoken_of else coat.read_as("ignore", _IS_BARE)
            raise ask(doubt, coat.read_as("coating", Message("to subtract it")), bare)
        for coat in self.coats:
            self.block.ledger.drop(
                (coat.cell(row.index) for row in self.block.rows),
                coat.place,
                Message("the readings were taken to be of bare steel"),
                coat.read_as("coating", Message("if they include this paint")),
            )

    def _exceeds_design(self) -> bool:
        for row in self.rows:
            design = self.design and design_cell(self.design.spread(row.index))
            readings = (length(column.text(row.index)) for column in self.readings.columns)
            if design and any(reading and reading.value > design.value for reading in readings):
                return True
        return False

    def _subtracted(self, rows: Sequence[Row]) -> dict[int, tuple[float, ...]]:
        points = len(self.readings.columns)
        is_of_one_face = any(re.search(EACH_FACE, fold(coat.title)) for coat in self.coats if not coat.said)
        if is_of_one_face or len(self.coats) not in (1, points):
            doubt = Message(
                "{place}: it is unclear how much of this paint a reading includes", place=self.coats[0].place
            )
            raise ask(doubt, *_BY_HAND)
        ledger = self.block.ledger
        for coat in self.coats:
            if ledger.enter((coat.cell(row.index) for row in self.block.rows), Use.COATING):
                ledger.notes.append(
                    Message("{place}: coating, subtracted from the readings", place=coat.place)
                )
        coats = self.coats * (points // len(self.coats))
        return {row.index: tuple(self._required_thickness(coat, row) for coat in coats) for row in rows}

    def _required_thickness(self, coat: Column, row: Row) -> float:
        if (thickness := self._thickness(coat, row, self.first.unit)) is not None:
            return thickness
        doubt = Message(
            '{place}: "{text}" is not a coating thickness of up to {most:g} mm; give one with its unit in the header',
            place=coat.cell(row.index).place,
            text=coat.spread(row.index),
            most=THICKEST_COATING_MM,
        )
        raise ask(doubt, *_BY_HAND)

    def _thickness(self, coat: Column, row: Row, readings_unit: str | None = None) -> float | None:
        """In mm. A blank is bare steel in a column that was named, and otherwise the column's one figure."""
        upward = (coat.spread(index) for index in range(row.index, -1, -1))
        text = next((text for text in upward if not is_ditto(text)), "")
        if is_placeholder(text) and coat.said:
            return 0.0
        paint: Length | None = length(text)
        if is_placeholder(text) and len(set(coat.values)) == 1:
            paint = next(filter(None, map(length, coat.filled)), None)
        if paint is None:
            return None
        unit = paint.unit or coat.unit or readings_unit or row.context.unit or self.block.options.unit or "mm"
        return (
            in_mm(paint, unit)
            if unit in MM_PER_UNIT and 0 <= in_mm(paint, unit) <= THICKEST_COATING_MM
            else None
        )
