"""What the records of corrosion leave open: those that disagree, those that were dropped, and what nobody measured."""

from collections.abc import Iterator, Sequence

from ....geometry.message import Message
from ....reliability.corrosion.account import Source
from ....reliability.corrosion.condition import Condition
from ....reliability.corrosion.remarks import NotBelieved, Overruled
from ...inputs.gates.schema import GateFile
from ...inputs.gates.surveys import digest_of
from ...inputs.survey import Survey
from ...inputs.survey.leftovers import PITS_LEFT_OUT, WORSE_LEFT_OUT
from ...inputs.survey.results import on_sheet
from ...studies.corrosion import Corroded
from ..findings import Finding, Kind, OfFile, OfGroup
from .remarks import notes


def evidence_findings(gate: GateFile, corroded: Corroded) -> Iterator[Finding]:
    yield from disagreements(corroded.condition)
    yield from unsurveyed(corroded.condition)
    yield from not_carried_forward(corroded.condition, gate.criteria.inspection_interval_years)
    yield from groups_dropped(corroded.surveys, corroded.condition)
    yield from cells_dropped(gate, corroded.surveys)
    yield from notes(Kind.EVIDENCE, corroded.notes)


def disagreements(condition: Condition) -> Iterator[Finding]:
    for remark in condition.remarks:
        if isinstance(remark, Overruled):
            remedy = Message("Read each of those members, or take the stated loss out of the gate file.")
            yield Finding(Kind.DROPPED_RECORD, OfGroup(remark.group), remark.text, remedy)
        else:
            kind = Kind.NOT_BELIEVED if isinstance(remark, NotBelieved) else Kind.STATED_RATE
            yield Finding(kind, OfGroup(remark.group), remark.text)


def unsurveyed(condition: Condition) -> Iterator[Finding]:
    """Each group that no record is about."""
    for plate, group in enumerate(condition.groups):
        if condition.governing(plate).source in (Source.ASSUMED_WORST, Source.ASSUMED_PUBLISHED):
            text = Message(
                "Nobody measured or stated the loss of the {group}, so it is inferred.", group=group
            )
            yield Finding(Kind.UNSURVEYED, OfGroup(group), text)


def not_carried_forward(condition: Condition, interval: float) -> Iterator[Finding]:
    """Readings that are older than the inspection interval, and that no rate brings up to the latest survey."""
    for group, possible in zip(condition.groups, condition.accounts, strict=True):
        for account in possible:
            if account.rate is None and -account.year > interval:
                text = Message(
                    "The readings of the {group} in {file} are {years:.0f} years older than the latest survey, and "
                    "no rate shows how it has corroded since.",
                    group=group,
                    file=account.origin,
                    years=-account.year,
                )
                remedy = Message("Give corrosion.years_in_service, or read it again.")
                yield Finding(Kind.LIFE_RUN_OUT, OfGroup(group), text, remedy)


def groups_dropped(surveys: Sequence[Survey], condition: Condition) -> Iterator[Finding]:
    """Readings of a group that the gate file lacks, if they are worse than all that count: they may be misnamed."""
    worst_mean = max(loss.mean for loss in condition.losses)
    deepest = max(max(loss.deepest, loss.mean) for loss in condition.losses)
    for survey in surveys:
        for group, read in survey.groups.items():
            mean = max((member.mean_mm for member in read.by_member), default=read.mean_mm)
            if group not in condition.groups and (mean > worst_mean or (read.max_mm or 0.0) > deepest):
                text = Message(
                    "{file} shows a loss of up to {depth:.1f} mm in the {group}, which the gate file does not have. "
                    "That is worse than any loss that was counted.",
                    file=survey.source,
                    depth=read.max_mm or mean,
                    group=group,
                )
                remedy = Message("Add that part to the gate file, or correct its name in the survey.")
                yield Finding(Kind.DROPPED_RECORD, OfFile(survey.source), text, remedy)


def cells_dropped(gate: GateFile, surveys: Sequence[Survey]) -> Iterator[Finding]:
    """Figures about the steel that the reader could not count. Nothing shows that they are no worse than the rest."""
    for survey in surveys:
        if unread := [cell for cell in survey.skipped if cell.group and any(map(str.isdigit, cell.value))]:
            text = Message(
                "{file} has readings that were not counted, first at {place}; such cells: {count}.",
                file=survey.source,
                place=unread[0].text,
                count=len(unread),
            )
            remedy = Message(
                "Write each as a plain number, or enter that place as local damage and empty the cell."
            )
            basis = " ".join(cell.text for cell in unread)
            yield Finding(Kind.DROPPED_RECORD, OfFile(survey.source), text, remedy, basis=basis)
        for account in survey.ledger:
            if account.reason == PITS_LEFT_OUT:
                text = Message(
                    "{file} records pit depths that were not counted, in {cells}.",
                    file=survey.source,
                    cells=on_sheet(account.sheet, ", ".join(account.cells)),
                )
                digest = digest_of(gate, survey.source)  # an acceptance is of the pits in this very file
                remedy = Message(
                    "Enter the worst pits as local damage with their pitted_share, then accept this."
                )
                yield Finding(Kind.DROPPED_RECORD, OfFile(survey.source), text, remedy, basis=digest)
            elif account.reason == WORSE_LEFT_OUT:
                text = Message(
                    "{file} has figures that were not counted and that show more loss than its readings, in {cells}.",
                    file=survey.source,
                    cells=on_sheet(account.sheet, ", ".join(account.cells)),
                )
                remedy = Message(
                    "Enter them as readings, or those places as local damage and then accept this."
                )
                digest = digest_of(gate, survey.source)
                yield Finding(Kind.DROPPED_RECORD, OfFile(survey.source), text, remedy, basis=digest)
