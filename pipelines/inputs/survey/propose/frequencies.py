"""Frequency tables: which columns hold the classes, and which the number of points in each."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from .....geometry.message import Message
from ..columns import Column, giving, having
from ..layout import Kind, Series
from ..ledger import Use
from ..questions import ask, together
from ..words.lengths import count_in, fold, length
from ..words.members import without_members
from ..words.roles import READINGS, Role, Statistic
from .block import Block, SeriesDraft
from .classes import ONE_READING_A_ROW, classes_of, is_ranged, upper_bounds
from .coating import paint_in
from .member_summaries import describes_rows, statistics_only
from .plates import design_for
from .rows import Row
from .runs import series_of
from .series import Readings

_WHAT_IS_COUNTED = re.compile(
    r"\b(?:number|no\.?|n|count|qty) of \w+(?: \w+)?|# of \w+|\w+ (?:count|qty)\b|[一-鿿]{2}(?:数量|数目|个数|次数)"
)
_POINTS = re.compile(
    r"点|样本|数据|[测读][值数量]|出现|point|reading|measur|sampl|observ|occurr|locat|value|times|freq"
)


def frequency_table(block: Block) -> list[SeriesDraft] | None:
    """A series for each column of counts."""
    if not (classes := _class_columns(block)):
        return None
    shares = [
        column for column in giving(block.columns, Statistic.SHARE, Statistic.CUMULATIVE) if column.values
    ]
    counts = _count_columns(block, classes)
    if not counts:
        _check_unnamed_counts(block, classes)
        _check_shares_alone(shares, classes[0], block.rows)
    pairs = {count: _class_for(count, classes) for count in _without_totals(counts, block)}
    pairs = {count: values for count, values in pairs.items() if _counts_classes(count, values, block)}
    if not pairs:
        return None
    _check_counted_once(pairs)
    _check_points_are_counted(pairs, block)
    for share in shares:
        block.ledger.set_aside(
            (share.cell(row.index) for row in block.rows), share.place, Message("the counts were used")
        )
    is_shared = len(pairs) > 1 or bool(block.table.sheet.turned)
    return [_series(block, count, values, is_shared=is_shared) for count, values in pairs.items()]


def _series(block: Block, count: Column, values: Column, *, is_shared: bool) -> SeriesDraft:
    spans = classes_of(block, count, values, is_shared=is_shared)
    bounds = filter(None, (values, upper_bounds(values, block)))
    block.ledger.enter((column.cell(row.index) for column in bounds for row in block.rows), Use.CLASS)
    block.ledger.notes.append(
        Message(
            "{place}: number of points in each class of {classes}", place=count.place, classes=values.label
        )
    )
    layout = Series(
        kind=Kind.CLASSES,
        values=(values.index,),
        origin=count.place,
        count=count.index,
        faces=(values.index, values.index) if values.is_face else None,
    )
    naming = replace(count, labels=count.labels or values.labels, when=count.when or values.when)
    design = design_for(naming, having(block.columns, Role.DESIGN))
    paint = paint_in(Readings([values], []), block.columns, None, block)
    return series_of(block, layout, design=design, naming=naming, paint=paint, spans=spans)


def _class_columns(block: Block) -> list[Column]:
    """Columns of intervals; failing those, of lower bounds; failing those, of depths or thicknesses."""
    columns = block.columns
    of_a_range = (Statistic.OTHER, Statistic.MIN, Statistic.MAX)
    able = [
        column for column in columns if column.role in (*READINGS, None) or column.statistic in of_a_range
    ]
    if ranged := [column for column in able if is_ranged(column, block.rows)]:
        # One interval to a member is the range of its readings.
        return ranged if len({row.whose for row in block.rows}) < len(block.rows) else []
    if bounds := [
        column for column in columns if column.role is not Role.POINT and upper_bounds(column, block)
    ]:
        return bounds
    statistics = giving(columns, Statistic.MEAN, Statistic.SD)
    if not all(describes_rows(column, block.rows, may_repeat=False) for column in statistics):
        return []
    values = [column for column in having(columns, *READINGS) if column.values]
    values = [column for column in values if column.role is not Role.PIT] or values
    values = [column for column in values if column.role is not Role.READING] or values
    return sorted(values, key=lambda column: column.unit == "%")


def _count_columns(block: Block, classes: Sequence[Column]) -> list[Column]:
    """Those that say so; and whole numbers under members' names, beside one column of depths."""
    counts = [
        column
        for column in giving(block.columns, Statistic.COUNT)
        if column.values or any(map(count_in, column.filled))
    ]
    if any(column.members for column in classes):
        return counts
    readings = having(block.columns, Role.READING)
    named = [column for column in readings if column.members and column.values and column not in classes]
    are_whole = all(value.is_integer() for column in named for value in column.values)
    return (
        counts + named if is_ranged(classes[0], block.rows) or (classes[0].measures and are_whole) else counts
    )


def _without_totals(counts: list[Column], block: Block) -> list[Column]:
    """Beside members' counts, one without a member adds them up."""
    named = [count for count in counts if count.members]
    for total in (count for count in counts if named and count not in named):
        cells = (total.cell(row.index) for row in block.rows)
        block.ledger.set_aside(cells, total.place, Message("it adds up other counts"))
    return named or counts


def _class_for(count: Column, classes: list[Column]) -> Column:
    """A long table is often folded into several pairs of columns."""
    fitting = [column for column in classes if column.subject == count.subject] or classes
    before = [column for column in fitting if column.title == fitting[0].title and column.index < count.index]
    return before[-1] if before else fitting[0]


def _counts_classes(count: Column, values: Column, block: Block) -> bool:
    """A count may also stand beside single readings: several to a row, one that it counts as 1, or a member's."""
    if count.said or is_ranged(values, block.rows):
        return True
    if count.statistic and describes_rows(count, block.rows):
        return False
    if upper_bounds(values, block):
        return True
    kind = (values.role, values.subject, values.unit, values.series)
    points = [each for each in block.columns if (each.role, each.subject, each.unit, each.series) == kind]
    is_folded = len(points) == sum(column.title == count.title for column in block.columns)
    has_several = (len(points) > 1 and count not in points and not is_folded) or len(values.values) > len(
        values.filled
    )
    return not has_several and set(count.values) != {1}


def _check_counted_once(pairs: dict[Column, Column]) -> None:
    first, *others = pairs
    is_twice = len({(count.subject, values) for count, values in pairs.items()}) < len(pairs)
    if is_twice and not first.sheet.turned and not all(count.said for count in pairs):
        doubt = Message(
            "{place} and {label} both look like the number of points",
            place=first.place,
            label=others[0].label,
        )
        raise ask(doubt, first.read_as("ignore"), others[0].read_as("ignore"))


def _check_points_are_counted(pairs: dict[Column, Column], block: Block) -> None:
    """As a frequency, "No. of blisters" would drop every reading that has none."""
    for count, values in pairs.items():
        counted = _WHAT_IS_COUNTED.search(without_members(fold(count.title)))
        if count.said or is_ranged(values, block.rows) or not counted or _POINTS.search(counted[0]):
            continue
        raise ask(
            Message(
                "{place} may count the points in each class of {label}", place=count.place, label=values.label
            ),
            count.read_as("count", Message("if it does")),
            count.read_as("ignore", ONE_READING_A_ROW),
        )


def _check_shares_alone(shares: Sequence[Column], values: Column, rows: Sequence[Row]) -> None:
    if shares and (is_ranged(values, rows) or _are_of_the_points(shares[0])):
        raise statistics_only(
            Message(
                "{place} gives shares or running totals of the points, but not their number in each class; add that",
                place=shares[0].place,
            ),
            shares[0].read_as("count", Message("if these are counts")),
            shares[0].read_as("ignore", ONE_READING_A_ROW),
        )


def _are_of_the_points(shares: Column) -> bool:
    """Shares of the points come to 100 % for each member; other percentages rarely do."""
    wholes = sum(shares.values) / (100 if max(shares.values) > 1 else 1)
    adds_up = wholes > 0.9 and abs(wholes - round(wholes)) < 0.02
    return (
        adds_up
        or shares.statistic is Statistic.CUMULATIVE
        or bool(re.search("频率|freq", fold(shares.title)))
    )


def _check_unnamed_counts(block: Block, classes: Sequence[Column]) -> None:
    """Depths in order beside whole numbers are a frequency table, whatever those numbers are called."""
    values = classes[0]
    ranged = is_ranged(values, block.rows)
    steps = _steps(values, block.rows)
    if len(steps) < (1 if ranged else 2) or (len(classes) > 1 and not values.measures):
        return
    if not (ranged or min(steps) > 0 or max(steps) < 0):
        return
    is_a_scale = ranged or len(set(steps)) == 1
    able = [
        column
        for column in having(block.columns, None, Role.POINT, Role.NUMBER, Role.READING, Role.REMARK)
        if column is not values
        and _holds_counts(column, block.rows)
        and (column.index > values.index or (is_a_scale and set(_steps(column, block.rows)) != {1}))
    ]
    if able:
        raise ask(
            Message(
                "{place} may count the points in each class of {label}",
                place=able[0].place,
                label=values.label,
            ),
            together((column.read_as("count") for column in able), Message("if it does")),
            together((column.read_as("ignore") for column in able), ONE_READING_A_ROW),
        )


def _steps(column: Column, rows: Sequence[Row]) -> list[float]:
    """From each row to the next of the same member; 0 where either has no number."""
    steps = []
    for above, row in pairwise(rows):
        if above.whose == row.whose:
            before = length(column.text(above.index))
            here = length(column.text(row.index))
            steps.append(round(here.value - before.value, 9) if before and here else 0.0)
    return steps


def _holds_counts(column: Column, rows: Sequence[Row]) -> bool:
    is_filled = column.values or 2 * len(column.filled) > len(rows)
    return (
        bool(is_filled)
        and not column.said
        and all(count_in(text) is not None and "." not in text for text in column.filled)
    )
