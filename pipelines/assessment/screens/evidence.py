"""What the records of corrosion leave open: those that disagree, those that were dropped, and what nobody measured."""

import math
from collections.abc import Iterator, Sequence
from itertools import permutations, product

from ....geometry.message import Message
from ....reliability.corrosion.account import Source
from ....reliability.corrosion.condition import Condition
from ....reliability.corrosion.inspections import LONGEST_INSPECTION
from ....reliability.corrosion.remarks import NotBelieved, Overruled
from ....reliability.scatter import GAUGE_SD
from ...inputs.gates.schema import GateFile
from ...inputs.survey import Survey
from ...inputs.survey.results import MemberStatistics
from ...studies.corrosion import Corroded
from ..findings import Finding, Kind, OfFile, OfGroup
from .remarks import notes


def evidence_findings(gate: GateFile, corroded: Corroded) -> Iterator[Finding]:
    yield from disagreements(corroded.condition)
    yield from unsurveyed(corroded.condition)
    yield from not_carried_forward(corroded.condition, gate.criteria.inspection_interval_years)
    yield from groups_dropped(corroded.surveys, corroded.condition)
    yield from cells_dropped(corroded.surveys)
    yield from visits_that_disagree(corroded.surveys)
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


def visits_that_disagree(surveys: Sequence[Survey]) -> Iterator[Finding]:
    """Visits of one inspection are averaged, which would hide the worse of two that read the same places."""
    for worse, better in permutations(surveys, 2):
        if not (
            worse.date and better.date and abs(worse.date - better.date).days <= 365.25 * LONGEST_INSPECTION
        ):
            continue
        for group in (group for group in worse.groups if group in better.groups):
            pairs = product(worse.groups[group].by_member, better.groups[group].by_member)
            for deeper, other in (pair for pair in pairs if _is_clearly_worse(*pair)):
                text = Message(
                    "“{label}” has lost {worse:.2f} mm by the survey of {date}, but {better:.2f} mm by that of "
                    "{other}. They are one inspection, so β rests on their average.",
                    label=deeper.name,
                    worse=deeper.mean_mm,
                    date=str(worse.date),
                    better=other.mean_mm,
                    other=str(better.date),
                )
                remedy = Message(
                    "Leave out the readings that are wrong, or give the positions if they differ."
                )
                yield Finding(Kind.VISITS_DISAGREE, OfGroup(group), text, remedy)


def _is_clearly_worse(member: MemberStatistics, other: MemberStatistics) -> bool:
    """At the same places of the same member, by three standard errors and more than a gauge may be off."""
    if (member.level, member.side, member.label) != (other.level, other.side, other.label):
        return False
    if not {position for position, _ in other.points} <= {position for position, _ in member.points}:
        return False
    if member.sd_mm is None or other.sd_mm is None:
        return False
    error = math.sqrt(member.sd_mm**2 / member.count + other.sd_mm**2 / other.count)
    return member.mean_mm - other.mean_mm > 3 * max(GAUGE_SD, error)


def cells_dropped(surveys: Sequence[Survey]) -> Iterator[Finding]:
    """Figures about the steel that the reader could not count. Nothing shows that they are no worse than the rest."""
    for survey in (survey for survey in surveys if survey.uncounted):
        text = Message(
            "{file} has figures that were not counted and may show more loss, first at {place}; such cells: {count}.",
            file=survey.source,
            place=survey.uncounted[0].text,
            count=len(survey.uncounted),
        )
        remedy = Message(
            "Write each as a plain reading, or enter that place as local damage and then accept this."
        )
        basis = " ".join(cell.text for cell in survey.uncounted)
        yield Finding(Kind.DROPPED_RECORD, OfFile(survey.source), text, remedy, basis=basis)
