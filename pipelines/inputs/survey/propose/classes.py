"""The class in each row of a frequency table."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from .....geometry.message import Message
from ..cells.sheet import Cell
from ..columns import Column, giving
from ..ledger import Use
from ..questions import ask
from ..words.lengths import Interval, count_in, fold, interval, is_placeholder, length
from ..words.roles import Role, Statistic
from ..words.vocabulary import HOLE
from .block import Block
from .member_summaries import statistics_only
from .rows import Row
from .subjects import position_in

MAX_POINTS = 100_000
ONE_READING_A_ROW = Message("if each row is one reading")
_SOUND = re.compile(r"(?:无|未见?)[锈腐]蚀?|完好|none|nil|no (?:corrosion|loss)")


class _Class(NamedTuple):
    row: Row
    span: Interval
    points: int
    cell: Cell  # that counts them


def is_ranged(column: Column, rows: Sequence[Row]) -> bool:
    """Whether most of its cells are intervals."""
    if len(column.values) >= len(column.filled):
        return False
    texts = [text for row in rows if (text := column.text(row.index)) and not _SOUND.fullmatch(fold(text))]
    return 2 * sum(bool((span := interval(text)) and span.unit != "m") for text in texts) > len(texts)


def upper_bounds(column: Column, block: Block) -> Column | None:
    """The next column, if each of its numbers is where this column's next class begins."""
    if (
        column is block.columns[-1]
        or not giving(block.columns, Statistic.COUNT)
        or len(set(column.values)) < 3
    ):
        return None
    upper = block.column(column.index + 1)
    if upper.statistic in (Statistic.COUNT, Statistic.SHARE, Statistic.CUMULATIVE):
        return None
    meeting = [
        (length(upper.text(above.index)), length(column.text(row.index)))
        for above, row in pairwise(block.rows)
        if above.whose == row.whose
    ]
    return upper if len(meeting) > 1 and all(end and end == start for end, start in meeting) else None


def classes_of(block: Block, count: Column, values: Column, *, is_shared: bool) -> dict[int, Interval]:
    """By row, each class that holds points, with both its ends. `is_shared` if other members' counts stand beside."""
    upper = upper_bounds(values, block)
    by_member: dict[object, list[_Class]] = defaultdict(list)
    for row in block.rows:
        if counted := _class_in(row, count, values, upper, block):
            by_member[row.whose].append(counted)
    if not (upper or is_ranged(values, block.rows)):
        _check_single_values([*by_member.values()], count, values, is_shared=is_shared)
    spans: dict[int, Interval] = {}
    for classes in by_member.values():
        _check_not_shares(classes, count, values)
        _check_overlap(classes, values)
        spans.update(_closed(classes, values, block))
    return spans


def _class_in(row: Row, count: Column, values: Column, upper: Column | None, block: Block) -> _Class | None:
    cell = count.cell(row.index)
    span = _span_in(row.index, values, upper)
    points = 0 if is_placeholder(cell.text) else count_in(cell.text)
    if points is None or not 0 <= points <= MAX_POINTS:
        raise ask(
            Message(
                '{place}: "{text}" is not a number of points, a whole number up to {max_points}',
                place=cell.place,
                text=cell.text,
                max_points=MAX_POINTS,
            )
        )
    if not points:
        block.ledger.enter([cell], Use.COUNT)
    if span or not points:
        return span and _Class(row, span, points, cell)
    text = values.spread(row.index)
    if re.search(HOLE, fold(text)):
        block.ledger.drop([cell], cell.place, Message("points at which the plate is holed"))
        return None
    raise ask(
        Message(
            '{place}: "{text}" is not a class such as 0.5, 0.5~1.0 or >2.0, but {count} points are counted in it',
            place=values.cell(row.index).place,
            text=text,
            count=points,
        )
    )


def _span_in(row: int, values: Column, upper: Column | None) -> Interval | None:
    text = values.spread(row)
    if values.measures is Role.DEPTH and _SOUND.fullmatch(fold(text)):
        return Interval(0.0, 0.0)
    low = length(text)
    if interval(text) or not low:
        return interval(text)
    high = length(upper.text(row)) if upper else low
    return Interval(low.value, high.value if high else None, low.unit)


def _check_single_values(
    tables: list[list[_Class]], count: Column, values: Column, *, is_shared: bool
) -> None:
    """Single values are classes only if a member has several, all different, and not at named places."""
    # Beside other members' counts a blank is an empty class; alone, it may be a single reading.
    for blank in (each for classes in tables for each in classes if not is_shared and not each.cell.text):
        raise ask(
            Message(
                "{place}: the number of points is missing; write 0 for an empty class", place=blank.cell.place
            )
        )
    are_even = all(len({each.points for each in classes}) == 1 for classes in tables)
    says_frequency = re.search("频|次数|freq", fold(count.title))
    are_lone = 2 * sum(len(classes) > 1 for classes in tables) < len(tables)
    if count.said or not (
        are_lone or (are_even and not says_frequency) or any(map(_look_like_readings, tables))
    ):
        return
    raise statistics_only(
        Message(
            "{place} may hold classes, single readings, or means of as many points as {label} gives; "
            "means need a column of standard deviations",
            place=values.place,
            label=count.label,
        ),
        count.read_as("count", Message("for classes")),
        count.read_as("ignore", ONE_READING_A_ROW),
    )


def _look_like_readings(classes: list[_Class]) -> bool:
    places = {position for each in classes if not (position := position_in(each.row.labels)).isdigit()}
    return len({each.span for each in classes}) < len(classes) or len(places) > 1


def _check_not_shares(classes: list[_Class], count: Column, values: Column) -> None:
    """Under a % that is not the unit of the classes, numbers that come to 100 are shares."""
    units = {values.unit, classes[0].row.context.unit, *(each.span.unit for each in classes)} - {None}
    if (
        "%" in units
        and len(units) > 1
        and abs(sum(each.points for each in classes) - 100) < 2
        and not count.said
    ):
        doubt = Message(
            "{place} seems to give shares of the points in %; give their number in each class",
            place=count.place,
        )
        raise ask(doubt, count.read_as("count", Message("if these are counts")))


def _check_overlap(classes: list[_Class], values: Column) -> None:
    spans = {each.span for each in classes if each.span[:2] != (0, 0)}
    for lower, higher in pairwise(
        sorted(spans, key=lambda span: (span.low is not None, span.low or 0.0, span.high or math.inf))
    ):
        if lower.high is None or higher.low is None or lower.high > higher.low:
            raise ask(
                Message(
                    "{place}: its classes overlap, as running totals do; give the number of points in each class alone",
                    place=values.place,
                )
            )


def _closed(classes: list[_Class], values: Column, block: Block) -> Iterator[tuple[int, Interval]]:
    """An open class is taken to be as wide as the widest closed one; a depth's lowest class starts at 0."""
    widths = [
        each.span.high - each.span.low
        for each in classes
        if each.span.low is not None and each.span.high is not None
    ]
    widest = max(widths, default=0.0)
    total = sum(each.points for each in classes)
    for each in (each for each in classes if each.points):
        span = each.span
        if span.low != span.high:
            block.ledger.warn(
                Message(
                    "{place} holds intervals; each point was taken at the midpoint of its interval",
                    place=values.place,
                )
            )
        if (
            span.low is None
            and span.high is not None
            and (values.measures is Role.DEPTH or span.high <= 2 * widest)
        ):
            span = span._replace(low=0.0)
        if span.low is None or span.high is None:
            span = _open_end_assumed(each, widest if 2 * each.points <= total else 0.0, block)
        yield each.row.index, span


def _open_end_assumed(counted: _Class, width: float, block: Block) -> Interval:
    place = counted.cell.place
    if not width:
        raise ask(
            Message(
                "{place}: most points lie in a class without an end, so their "
                "size is unknown; close it at the worst reading, as 2.0~3.5",
                place=place,
            )
        )
    low = (counted.span.high or 0.0) - width if counted.span.low is None else counted.span.low
    block.ledger.warn(
        Message(
            "{place}: the open interval of these {count} points was taken as {low:g} to {high:g};"
            " the loss may be greater, so close it at the worst reading",
            place=place,
            count=counted.points,
            low=low,
            high=low + width,
        )
    )
    return Interval(low, low + width, counted.span.unit)
