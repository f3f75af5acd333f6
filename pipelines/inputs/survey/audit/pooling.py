"""Labels that are not understood, and that sort a member's readings into sets, as those of two gates would."""

import math
import re
import statistics
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence

from .....geometry.message import Message
from ..columns import Column, having
from ..extract import Record
from ..questions import Question, together
from ..words.identity import heading_label
from ..words.lengths import fold
from ..words.roles import Role
from .audited import Audited, Objection, Warned

_LEAST_HIDDEN_MM = 0.3  # of the worst set's mean over that of the rest, before it matters
_CLEAR = 4.0  # standard errors
_LEAST_READINGS = 3  # in each set
_OF_A_PLACE = r"[点序行面区线]|point|pt|station|sample|[tc]ml|row|section|grid|line|read|loc"


def unknown_labels(audited: Audited) -> Iterator[Objection]:
    """They are asked about if one set has clearly lost more than the others, since pooling would hide that."""
    for table in audited.layout.tables:
        records = [record for record in audited.by_table[id(table)] if record.depth_mm is not None]
        for column in having(audited.columns_of(table).values(), None, Role.POINT):
            is_unknown = column.role is None
            has_sets = 1 < len(set(column.filled)) <= max(2, len(table.rows) / 2)
            if not (column.title and has_sets and (is_unknown or _may_number_gates(column))):
                continue
            members = [sets for sets in _sets_of_each_member(column, records) if len(sets) > 1]
            keep_apart = column.read_as("number", Message("to keep them apart"))
            if any(map(hides_a_worse_set, members)):
                doubt = Message("{place} is not understood, and the loss differs with it", place=column.place)
                yield Question(doubt, (column.read_as("gate"), keep_apart, column.read_as("location")))
            elif members and is_unknown and not column.values:
                said = Message(
                    "{place} is not understood, and readings that differ in it were pooled",
                    place=column.place,
                )
                yield Warned(said, (keep_apart,))


def unknown_upper_headers(audited: Audited) -> Iterator[Objection]:
    """Points that stand under different words, which say nothing of where they are."""
    for table in audited.layout.tables:
        columns = audited.columns_of(table)
        for series in table.series:
            points = [columns[index] for index in series.values if not columns[index].said]
            above = {point.index: heading_label(" ".join(point.header[:-1])) for point in points}
            if len({*above.values()}) < 2:
                continue
            depths: dict[object, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
            for record in audited.by_table[id(table)]:
                if record.depth_mm is not None and record.figure.column in above:
                    depths[record.subject][above[record.figure.column]].append(record.depth_mm)
            if any(len(sets) > 1 and hides_a_worse_set([*sets.values()]) for sets in depths.values()):
                doubt = Message(
                    "{place} is not understood, and the loss differs with it", place=points[0].place
                )
                without_one = (
                    together(point.read_as("ignore") for point in points if above[point.index] == words)
                    for words in dict.fromkeys(above.values())
                )
                pooled = together((point.read_as("reading") for point in points), Message("to pool them"))
                yield Question(doubt, (*without_one, pooled))


def _may_number_gates(column: Column) -> bool:
    """As 设备编号 does: it is a number, but not plainly of a point or a section."""
    title = fold(column.title)
    numbers_something = re.search(r"\w\w.*(?:号|no|id|number)", title) and not re.search(_OF_A_PLACE, title)
    return bool(numbers_something) and not column.said


def _sets_of_each_member(column: Column, records: Sequence[Record]) -> list[list[list[float]]]:
    """The depths, by member and then by label."""
    depths: dict[object, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for record in records:
        if label := column.spread(record.figure.row.index):
            depths[record.subject][label].append(record.depth_mm or 0.0)
    return [[*by_label.values()] for by_label in depths.values()]


def hides_a_worse_set(sets: Collection[list[float]]) -> bool:
    if min(map(len, sets)) < _LEAST_READINGS:
        return False
    worst = max(sets, key=statistics.fmean)
    rest = [depth for depths in sets if depths is not worst for depth in depths]
    excess = statistics.fmean(worst) - statistics.fmean(rest)
    error = math.sqrt(sum(statistics.variance(depths) / len(depths) for depths in (worst, rest)))
    return excess > max(_LEAST_HIDDEN_MM, _CLEAR * error)
