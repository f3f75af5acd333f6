"""How corroded a gate is: its surveys, the condition that all its records come to, and a row for each plate group."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from ...geometry.components import Components
from ...geometry.message import Message
from ...geometry.structure import structure_of
from ...reliability.corrosion.account import Account, Source
from ...reliability.corrosion.age import Age
from ...reliability.corrosion.condition import Condition, condition_at
from ..inputs.gates.records import collect_records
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

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*self.notes, *(remark.text for remark in self.condition.remarks))


def corrosion_of(gate: GateFile) -> Corroded:
    surveys = _read(gate)
    records = collect_records(gate.corrosion, Components(structure_of(gate)), surveys)
    condition = condition_at(records)
    groups, on_rows = group_rows(gate, condition, surveys)
    notes = [
        *_on_surveys(surveys, condition.groups),
        *_on_accounts(condition, surveys),
        *on_rows,
        *_on_age(records.age),
    ]
    return Corroded(condition, groups, surveys, tuple(dict.fromkeys(notes)))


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
    for group in sorted({group for survey in surveys for group in survey.groups} - set(groups)):
        yield Message(
            "The survey covers {group}, which the gate file does not have; those readings are not used.",
            group=group,
        )


def _on_accounts(condition: Condition, surveys: "Sequence[Survey]") -> Iterator[str]:
    for group, possible in zip(condition.groups, condition.accounts, strict=True):
        for account in possible:
            if account.source is Source.SURVEY_UNPLACED:
                yield Message(
                    "{group}: the survey's names do not say which member is which, so each takes the worst that it "
                    "may be. Name their level and side, or give corrosion.numbered_from.",
                    group=group,
                )
            if account.year < 0 and account.rate:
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
