"""How corroded a gate is: its surveys, the condition that all its records come to, and a row for each plate group."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from ...geometry.components import Components
from ...geometry.message import Message, about
from ...geometry.structure import structure_of
from ...reliability.corrosion.account import Account, Source
from ...reliability.corrosion.age import Age
from ...reliability.corrosion.condition import Condition, condition_at
from ...reliability.corrosion.records import Records, Scope
from ...reliability.corrosion.repairs import overlap
from .. import clock
from ..errors import InputError
from ..inputs.gates.records import collect_records
from ..inputs.gates.repairs import OnMember, on_members, repair_records
from ..inputs.gates.schema import GateFile
from .group_rows import GroupCorrosion, group_rows

if TYPE_CHECKING:
    from ..inputs.survey import Survey

_NOTABLE_AREA = 0.5  # mm beyond the member's mean


@dataclass(frozen=True)
class Corroded:
    """`notes` say how the records were read. Where they disagree, the condition has a remark."""

    condition: Condition
    groups: Mapping[str, GroupCorrosion]
    surveys: "tuple[Survey, ...]"  # oldest first
    notes: tuple[str, ...]
    repairs: tuple[OnMember, ...] = ()  # that have been done
    stated_but_renewed: tuple[
        str, ...
    ] = ()  # the members whose own losses in the gate file a renewal superseded

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*self.notes, *(remark.text for remark in self.condition.remarks))


def corrosion_of(gate: GateFile) -> Corroded:
    surveys = _read(gate)
    components = Components(structure_of(gate))
    surveyed = surveys[-1].date if surveys else None
    _refuse_future_repairs(gate, day_of_repair(surveyed))
    repairs = tuple(on_members(gate.done_repairs, components))
    as_records = repair_records(gate, repairs, surveyed, clock.today())
    records = collect_records(gate.corrosion, components, surveys, as_records)
    condition = condition_at(records)
    groups, on_rows = group_rows(gate, condition, surveys)
    notes = [
        *_on_surveys(surveys, condition.groups),
        *_on_accounts(condition, surveys),
        *on_rows,
        *_on_age(records.age),
    ]
    renewed = tuple(dict.fromkeys(components.names[_stated_but_renewed(records)].tolist()))
    return Corroded(condition, groups, surveys, tuple(dict.fromkeys(notes)), repairs, renewed)


def _stated_but_renewed(records: Records) -> list[int]:
    stated = {
        plate for entry in records.stated if entry.scope is Scope.MEMBERS for plate in entry.subject.plates
    }
    stated |= {patch.plate for patch in records.damage}
    renewed = {plate for work in records.repairs.renewals if work.replaces_stated for plate in work.plates}
    for local in records.repairs.local:
        if local.gain is None and local.work.replaces_stated:
            under = [
                patch for patch in records.damage if overlap(patch.box, local.box) and not patch.may_be_short
            ]
            renewed |= local.work.plates & {patch.plate for patch in under}
    return sorted(stated & renewed)


def day_of_repair(surveyed: datetime.date | None) -> datetime.date:
    """The day on which a repair that is only planned is taken to be done."""
    return max(clock.today(), surveyed or datetime.date.min)


def _refuse_future_repairs(gate: GateFile, latest: datetime.date) -> None:
    for key, entry in gate.done_repairs:
        if (entry.done or "") > latest.isoformat():
            reason = Message("is yet to come; leave it out while the repair is only planned")
            raise InputError(about(f"{key}.done = {entry.done}", reason))


def _read(gate: GateFile) -> "tuple[Survey, ...]":
    if not gate.corrosion.survey:
        return ()
    from ..inputs.gates.surveys import surveys_in  # its statistics are slow to import

    surveys = [
        replace(survey, source=name)
        for name in dict.fromkeys(gate.corrosion.survey)
        for survey in surveys_in(gate.as_surveyed, name)
    ]
    return tuple(sorted(surveys, key=lambda survey: survey.date.toordinal() if survey.date else 0))


def _on_surveys(surveys: "Sequence[Survey]", groups: Sequence[str]) -> Iterator[str]:
    for survey in surveys:
        for text in survey.warnings:
            yield Message("{file}: {text}", file=Path(survey.source).name, text=text)
    yield from _of_lacking_groups(surveys, groups)


def unused_readings(surveys: "Sequence[Survey]", condition: Condition) -> Iterator[str]:
    """The notes on readings that fit none of the gate's members, or no one of them."""
    yield from _of_lacking_groups(surveys, condition.groups)
    yield from dict.fromkeys(_of_unplaced(condition))


def _of_unplaced(condition: Condition) -> Iterator[str]:
    for group, possible in zip(condition.groups, condition.accounts, strict=True):
        if any(account.source is Source.SURVEY_UNPLACED for account in possible):
            yield Message(
                "{group}: the survey's names do not say which member is which, so each takes the worst that it "
                "may be. Name their level and side, or give corrosion.numbered_from.",
                group=group,
            )


def _of_lacking_groups(surveys: "Sequence[Survey]", groups: Sequence[str]) -> Iterator[str]:
    for group in sorted({group for survey in surveys for group in survey.groups} - set(groups)):
        yield Message(
            "The survey covers {group}, which the gate file does not have; those readings are not used.",
            group=group,
        )


def _on_accounts(condition: Condition, surveys: "Sequence[Survey]") -> Iterator[str]:
    yield from _of_unplaced(condition)
    for group, possible in zip(condition.groups, condition.accounts, strict=True):
        for account in possible:
            if account.year < 0 and account.rate and account.source is not Source.NEW_STEEL:
                yield Message(
                    "{which} was last read {years:.1f} years before the survey of {today}; its loss is carried "
                    "forward to then.",
                    which=_name(account, group),
                    years=-account.year,
                    today=surveys[-1].date,
                )
            yield from _on_areas(account, group)


def _on_areas(account: Account, group: str) -> Iterator[str]:
    for section in account.places.sections:
        if isinstance(section.place, str) and section.excess > _NOTABLE_AREA:
            yield Message(
                "{which} has lost {depth:.2f} mm at “{place}”, against {mean:.2f} mm on average. That place is not "
                "known, so the whole member is checked with that loss. Give positions as lengths to confine it.",
                which=_name(account, group),
                depth=account.mean + section.excess,
                place=section.place,
                mean=account.mean,
            )


def _name(account: Account, group: str) -> str:
    return account.name or Message("{group}", group=group)


def _on_age(age: Age) -> Iterator[str]:
    if age.years and age.exposure() != age.years - age.coating_life:
        yield Message(
            "A coating life of {coating:g} years leaves little or none of the gate's {age:g} years for corrosion. "
            "Rates from its age assume that the steel has been bare for {years:g} years, and are at least "
            "{rate:.3f} mm/year.",
            coating=age.coating_life,
            age=age.years,
            years=age.exposure(),
            rate=age.least_rate(),
        )
