"""Sorting a file's readings into inspections by their dates."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ....geometry.message import Message
from .extract import Record
from .questions import Question, Unclear, ask, say
from .words.dates import When, order_shown

MAX_DAYS = 31


@dataclass(frozen=True)
class Campaign:
    date: datetime.date | None
    records: tuple[Record, ...]
    warnings: tuple[Question, ...] = ()
    written: frozenset[When] = frozenset()  # its dates, as the file has them


def campaigns(records: Sequence[Record], date_order: str | None) -> list[Campaign]:
    """The inspections, oldest first. Days within a month of each other are one, and it says so."""
    written = list(dict.fromkeys(record.subject.when for record in records if record.subject.when))
    order = date_order or order_shown(written)
    meant = {when: when.settled(order) for when in written}
    if unclear := next((when for when in meant.values() if when.other), None):
        question = _day_or_month(unclear)
        if len({(when.date, when.other) for when in meant.values()}) > 1:
            raise Unclear(question.text, question)
        return [Campaign(None, tuple(records), (question,))]
    runs = _runs(sorted(meant.values(), key=lambda when: when.date))
    undated = next(
        (record for record in records if not record.subject.when and record.depth_mm is not None), None
    )
    if undated and len(runs) > 1:
        doubt = Message(
            "{place} has no date, while other readings are of {first} and {last}; date it",
            place=undated.cell.place,
            first=runs[0][0].text,
            last=runs[-1][0].text,
        )
        raise ask(doubt, *[say("sheets")] * bool(undated.cell.sheet))
    inspections = []
    for run in runs:
        dates = frozenset(when for when in written if meant[when] in run)
        of_those_days = tuple(record for record in records if record.subject.when in (None, *dates))
        if any(record.depth_mm is not None for record in of_those_days):
            last = ([when for when in run if when.exact] or run)[-1]
            warnings = tuple(map(Question, _assumed(run, last, undated)))
            inspections.append(Campaign(last.date, of_those_days, warnings, dates))
    return inspections or [Campaign(None, tuple(records))]


def _day_or_month(when: When) -> Question:
    doubt = Message(
        'the date "{written}" may be {date} or {other}', written=when.text, date=when.date, other=when.other
    )
    return Question(doubt, (say("date_order", "dmy"), say("date_order", "mdy")))


def _runs(dates: list[When]) -> list[list[When]]:
    runs: list[list[When]] = []
    for when in dates:
        if not runs or (when.date - runs[-1][0].date).days > MAX_DAYS:
            runs.append([])
        runs[-1].append(when)
    return runs


def _assumed(run: list[When], last: When, undated: Record | None) -> Iterator[str]:
    if not last.exact:
        yield Message(
            'the file dates the survey only as "{written}"; {date} was assumed',
            written=last.text,
            date=last.date,
        )
    if run[0].date != run[-1].date:
        yield Message(
            "readings from {first} to {last} were taken as one inspection",
            first=run[0].date,
            last=run[-1].date,
        )
    if undated:
        yield Message(
            "readings without a date (from {place}) were taken as of {date}",
            place=undated.cell.place,
            date=last.date,
        )
