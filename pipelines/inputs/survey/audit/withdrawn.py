"""Readings that are struck out or hidden. Neither may make a member look better than it is."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from .....geometry.message import Message
from ..extract import Record
from ..ledger import rows_of
from ..questions import say
from .audited import Audited, LeftOut, Objection, Warned, Weight, deepest_of, mean_of


def struck_out(audited: Audited) -> Iterator[Objection]:
    """The inspector has withdrawn them. One that is deeper than all that stand is for the engineer to accept."""
    if not any(record.cell.look.is_struck for record in audited.records):
        return
    for of_member in _by_member(audited.records):
        if struck := [record for record in of_member if record.cell.look.is_struck]:
            standing = [record for record in of_member if not record.cell.look.is_struck]
            weight = Weight.WORSE if deepest_of(struck) > deepest_of(standing) else Weight.WARNED
            cells = [record.cell for record in struck]
            yield LeftOut(cells, rows_of(cells), Message("they are struck out"), weight)


def hidden(audited: Audited) -> Iterator[Objection]:
    """Rows are hidden by a filter as often as to withdraw them, so they count if their member has lost more with
    them. Otherwise only those count that are deeper than all that show."""
    if audited.options.hidden == "read" or not any(record.cell.is_hidden for record in audited.records):
        return
    for of_member in _by_member([record for record in audited.records if record.depth_mm is not None]):
        shown = [record for record in of_member if not record.cell.is_hidden]
        unseen = [record for record in of_member if record.cell.is_hidden]
        is_worse = not shown or mean_of(of_member) > mean_of(shown)
        deepest = deepest_of(shown)
        kept = dict.fromkeys(record.cell for record in unseen if is_worse or deepest_of([record]) > deepest)
        name = of_member[0].subject.full_name
        if kept:
            said = Message(
                '{place}: hidden readings were counted, since "{label}" shows more loss with them',
                place=rows_of([*kept]),
                label=name,
            )
            yield Warned(said, (say("hidden", "skip", meaning=Message("to leave them out")),))
        if cells := [record.cell for record in unseen if record.cell not in kept]:
            reason = Message(
                'they are hidden, and would take the mean of "{label}" from {shown:.2f} to {whole:.2f} mm',
                label=name,
                shown=mean_of(shown),
                whole=mean_of(of_member),
            )
            yield LeftOut(
                cells,
                rows_of(cells),
                reason,
                answers=(say("hidden", "read", meaning=Message("to count them")),),
            )


def _by_member(records: Sequence[Record]) -> list[list[Record]]:
    members: dict[object, list[Record]] = defaultdict(list)
    for record in records:
        subject = record.subject
        members[subject.member, subject.identity, subject.when, subject.headings].append(record)
    return [*members.values()]
