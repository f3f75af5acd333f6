"""Tables that give each member's number of points, mean and standard deviation in place of its readings."""

import re
from collections import defaultdict
from collections.abc import Sequence

from .....geometry.message import Message
from ..columns import Column, giving, having
from ..layout import Kind, Series
from ..ledger import Use
from ..questions import Answer, Question, Unclear, ask
from ..words.lengths import fold, mean_and_sd
from ..words.roles import Role, Statistic
from ..words.vocabulary import STATISTICS
from .block import Block, SeriesDraft
from .coating import paint_in
from .plates import design_for
from .rows import Row
from .runs import series_of
from .series import Readings, readings_in

_OF_THE_MEAN = (
    r"误|置信|不确定|均值的?标准|of (?:the )?(?:mean|av)|\b(?:s\.?e\.?m?|err\w*|ci|confid\w*|uncert\w*)\b"
)


class StatisticsOnly(Unclear):
    """A table that cannot be read alone, but may only restate readings that the file holds elsewhere."""


def statistics_only(doubt: str, *answers: Answer) -> StatisticsOnly:
    question = Question(doubt, answers)
    return StatisticsOnly(question.text, question)


def member_summaries(block: Block, columns: Sequence[Column]) -> SeriesDraft | None:
    """One member in each row."""
    filled = [column for column in columns if column.filled]
    if not (mean := _mean_among(filled, readings_in(columns), block.rows)):
        return None
    sd = _sd_of(mean, filled)
    counts = giving(filled, Statistic.COUNT)
    if not counts or not (sd or _is_joined(mean)):
        missing = Message("a standard deviation") if counts else Message("the number of points")
        raise _lacking(sd if sd and mean.role is not Role.SUMMARY else mean, missing)
    _check_spread(columns, block.notes)
    count = _of_points(counts)
    extremes = [
        each
        for each in giving(columns, Statistic.MAX, Statistic.MIN)
        if (each.unit == "%") == (mean.unit == "%")
    ]
    layout = Series(
        kind=Kind.SUMMARIES,
        values=(mean.index,),
        origin=mean.place,
        count=count.index,
        sd=sd.index if sd else None,
        extremes=tuple(column.index for column in extremes),
    )
    _enter(block, mean, count, [*extremes, *filter(None, [sd])])
    design = design_for(mean, having(block.columns, Role.DESIGN))
    return series_of(
        block, layout, design=design, paint=paint_in(Readings([mean], []), columns, design, block)
    )


def describes_rows(column: Column, rows: Sequence[Row], *, may_repeat: bool = True) -> bool:
    """Whether a column gives one figure for all the rows of a member: written once, or if it `may_repeat`, on each."""
    by_member: dict[object, list[str]] = defaultdict(list)
    for row in rows:
        by_member[row.whose].append(column.text(row.index))
    several = [[*filter(None, texts)] for texts in by_member.values() if len(texts) > 1]
    if not several:
        return False
    if column.statistic is Statistic.COUNT:
        return all(set(texts) <= {"", str(len(texts))} for texts in by_member.values())
    if all(len(written) <= 1 for written in several):
        return True
    return (may_repeat or column.statistic is Statistic.MEAN) and all(
        len(set(written)) <= 1 for written in several
    )


def _is_joined(column: Column) -> bool:
    """As in 0.62 ± 0.35."""
    return any(map(mean_and_sd, column.filled))


def _mean_among(columns: Sequence[Column], readings: Readings | None, rows: Sequence[Row]) -> Column | None:
    """None if the rows hold single readings. Beside a standard deviation, a lone column of values is the mean."""
    means = giving(columns, Statistic.MEAN)
    values = readings.columns[:1] if readings and readings.columns[0].role is not Role.PIT else []
    joined = [*filter(_is_joined, (*means, *values))]
    is_answered = any(mean.said for mean in means)
    if readings and values and not (joined or is_answered) and _are_single_readings(readings, columns, rows):
        return None
    candidates = joined or means or (values if giving(columns, Statistic.SD) else [])
    if not candidates and not readings:
        for other in (column for column in having(columns, Role.SUMMARY) if column.values):
            raise _lacking(other, Message("a mean"))
    return min(
        candidates,
        key=lambda mean: (not mean.said, mean.unit == "%", mean.measures is not Role.DEPTH),
        default=None,
    )


def _are_single_readings(readings: Readings, columns: Sequence[Column], rows: Sequence[Row]) -> bool:
    """They are if a row has several, or if the statistics beside them are those of several rows."""
    first = readings.columns[0]
    if len(readings.columns) > 1 or len(first.values) > len(first.filled):
        return True
    counts_are_of_rows = all(describes_rows(count, rows) for count in giving(columns, Statistic.COUNT))
    statistics = giving(columns, Statistic.MEAN, Statistic.SD)
    return all(describes_rows(column, rows, may_repeat=counts_are_of_rows) for column in statistics)


def _sd_of(mean: Column, columns: Sequence[Column]) -> Column | None:
    """In the mean's unit if there is one such, and then the nearest to its right."""
    sds = [sd for sd in giving(columns, Statistic.SD) if sd.unit != "%" or mean.unit == "%"]

    def rank(sd: Column) -> tuple[bool, bool, int]:
        return sd.unit not in (None, mean.unit), sd.index < mean.index, abs(sd.index - mean.index)

    return min(sds, key=rank, default=None)


def _check_spread(columns: Sequence[Column], notes: Sequence[str]) -> None:
    """A standard error or a confidence interval is several times smaller than the scatter of the points."""
    for column in (column for column in columns if not column.said and _may_be_of_the_mean(column, notes)):
        doubt = Message(
            "{place} may give the error of the mean, not the scatter of the points; give their standard "
            "deviation (the standard error times the square root of their number)",
            place=column.place,
        )
        raise ask(
            doubt, column.read_as("mean" if _is_joined(column) else "sd", Message("if it is that already"))
        )


def _may_be_of_the_mean(column: Column, notes: Sequence[str]) -> bool:
    title = fold(column.title).replace("+/-", "±")
    if not _is_joined(column):
        return column.statistic is Statistic.SD and bool(re.search(_OF_THE_MEAN, title))
    if "±" in title and not re.search(rf"±.*(?:{STATISTICS[Statistic.SD]}|\bs\b)", title):
        return True
    explaining = [title, *(fold(note) for note in notes if "±" in note or "+/-" in note)]
    return any(re.search(_OF_THE_MEAN, text) for text in explaining)


def _of_points(counts: list[Column]) -> Column:
    """Beside a number of points, 数量 or "Qty" counts the members."""
    counts = [count for count in counts if count.said] or counts
    counts = [
        count for count in counts if not re.match(r"数量|构件|根数|qty|quantity", fold(count.title))
    ] or counts
    first = counts[0]
    for other in (count for count in counts if count.values != first.values):
        doubt = Message(
            "{place} and {label} both look like the number of points", place=first.place, label=other.label
        )
        raise ask(doubt, first.read_as("count"), other.read_as("count"))
    return first


def _enter(block: Block, mean: Column, count: Column, statistics: Sequence[Column]) -> None:
    block.ledger.enter((count.cell(row.index) for row in block.rows), Use.COUNT)
    block.ledger.enter((column.cell(row.index) for column in statistics for row in block.rows), Use.STATISTIC)
    block.ledger.notes.append(
        Message(
            "{place}: means of as many points as {count} gives, pooled with their standard deviations",
            place=mean.place,
            count=count.label,
        )
    )


def _lacking(column: Column, missing: str) -> StatisticsOnly:
    doubt = Message(
        "{place} holds statistics, not single readings, and the table lacks {missing}; give the number of points, "
        "the mean and the standard deviation, each under its header",
        place=column.place,
        missing=missing,
    )
    first, second = ("percent", "thickness") if column.unit == "%" else ("thickness", "depth")
    as_readings = column.read_as(second, Message("if these are single readings"))
    return statistics_only(doubt, column.read_as(first), as_readings, column.read_as("ignore"))
