"""Which of a table's columns are the readings."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from .....geometry.message import Message
from ..arithmetic import counts_up
from ..columns import Column, giving, having
from ..questions import ask, together
from ..words.lengths import fold, interval
from ..words.roles import READINGS, Role, Statistic
from ..words.vocabulary import NET

Points = list[Column]  # side by side, and alike but for their numbers


class Readings(NamedTuple):
    """`stated_losses` give the same points again as depths, one for one."""

    columns: Points
    stated_losses: Points


def by_subject(columns: Sequence[Column]) -> list[list[Column]]:
    """The columns of each member, date and gate that has readings or statistics, with those that serve all."""
    subjects: dict[tuple[object, ...], list[Column]] = defaultdict(list)
    for column in having(columns, *READINGS, Role.SUMMARY, Role.COATING):
        subjects[column.subject].append(column)
    common = subjects.pop((), [])
    # Beside "2015 | 2020", a column without a date was worked out from them.
    are_dated = any(column.when for of_one in subjects.values() for column in of_one)
    is_subject_too = not subjects or (having(common, *READINGS) and not are_dated)
    serving = [
        column for column in common if column.role is Role.COATING or column.statistic is Statistic.COUNT
    ]
    return [*([common] if is_subject_too else []), *(of_one + serving for of_one in subjects.values())]


def is_net(column: Column) -> bool:
    """Whether the header says that these are thicknesses of the steel alone."""
    return column.role is not Role.GROSS and bool(re.search(NET, fold(column.title)))


def readings_in(columns: Sequence[Column]) -> Readings | None:
    """The longest run of points; shorter ones beside it are worked out from it.

    Of runs equally long, a thickness comes before a depth, bare steel before painted, millimetres before the rest.
    """
    candidates = _candidates(columns)
    filled = [column for column in candidates if column.values] or candidates
    if not filled:
        return None
    is_coated = bool(having(columns, Role.COATING))
    longest = _longest(_runs_of_points(filled), is_coated=is_coated)
    depths = _one_of([run for run in longest if run[0].role in (Role.DEPTH, Role.PIT)], is_coated=is_coated)
    others = _one_of(
        [run for run in longest if run[0].role not in (Role.DEPTH, Role.PIT)], is_coated=is_coated
    )
    chosen = others or depths
    first = chosen[0]
    stated_losses = depths if others else []
    if not stated_losses:
        # An empty or unreadable column of the run still has cells to report.
        empty = [column for column in candidates if column not in filled and _kind(column) == _kind(first)]
        chosen = sorted([*chosen, *empty], key=lambda column: column.index)
    answered = [column for column in having(columns, *READINGS) if column.said and _joins(column, first)]
    chosen = [*chosen, *(column for column in answered if column not in (*chosen, *stated_losses))]
    _check_not_numbering(first, len(chosen))
    return Readings(chosen, stated_losses if len(stated_losses) == len(chosen) else [])


def _candidates(columns: Sequence[Column]) -> list[Column]:
    """Without those that the user has said to be more of the same, unless there are no others."""
    candidates = having(columns, *READINGS)
    if giving(columns, Statistic.MEAN):
        # Beside a mean, a column of intervals gives the range of the readings.
        candidates = [
            column for column in candidates if column.values or not any(map(interval, column.filled))
        ]
    return [
        column for column in candidates if not (column.said and column.role is Role.READING)
    ] or candidates


def _kind(column: Column) -> tuple[Role | None, str]:
    return column.role, column.series


def _runs_of_points(columns: Sequence[Column]) -> list[Points]:
    """A column without a unit has that of the first of its kind."""
    first_units = {_kind(column): column.unit for column in reversed(columns)}
    runs: dict[object, Points] = defaultdict(list)
    for column in columns:
        shared = first_units[_kind(column)]
        unit = column.unit or (None if shared == "%" else shared)
        runs[column.role, "" if column.said else column.series, unit].append(column)
    return [*runs.values()]


def _longest(runs: list[Points], *, is_coated: bool) -> list[Points]:
    """Pits come last, and so does painted steel unless its paint is given."""
    last_choices = (Role.PIT,) if is_coated else (Role.PIT, Role.GROSS)
    runs = [run for run in runs if run[0].role not in last_choices] or runs
    return [run for run in runs if len(run) == max(map(len, runs))]


def _one_of(runs: list[Points], *, is_coated: bool) -> Points:
    if len({run[0].unit for run in runs}) == len(runs):
        in_mm = [run for run in runs if run[0].unit == "mm"]
        runs = in_mm or [run for run in runs if run[0].unit != "%"] or runs
    runs = [run for run in runs if run[0].role is not Role.GROSS] or runs
    runs = [run for run in runs if is_coated and is_net(run[0])] or runs
    if len(runs) < 2:
        return runs[0] if runs else []
    first = runs[0][0]
    second = runs[1][0]
    answers = [
        first.read_as("ignore"),
        second.read_as("ignore"),
        second.read_as("reading", Message("to count both")),
    ]
    if first.role is Role.DEPTH:
        answers.append(together([first.read_as("face"), second.read_as("face")], Message("to add them")))
    doubt = Message(
        "{place} and {label} may hold the same readings twice", place=first.place, label=second.label
    )
    raise ask(doubt, *answers)


def _joins(answered: Column, first: Column) -> bool:
    """Whether a column that the user named is one more of the run that starts with `first`."""
    if answered.role in (Role.READING, first.role):
        return True
    return first.role in (Role.READING, Role.PLATE) and answered.series == first.series


def _check_not_numbering(first: Column, points: int) -> None:
    if len(first.values) > (2 if points > 1 else 3) and counts_up(first.values) and not first.said:
        doubt = Message("{place} counts 1, 2, 3 like point numbers, not like readings", place=first.place)
        raise ask(doubt, first.read_as("ignore"), first.read_as("reading"))
