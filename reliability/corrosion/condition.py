"""The condition of a gate: every plate's loss with its doubt, and its known local losses, on one day."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..scatter import fitted_length
from .account import Account, Source
from .age import Age
from .claims import Claims, claims_on, known_by_readings, known_of, not_read_again, slow_rates
from .coverage import is_read_again
from .hierarchy import inferred
from .history import History, history_of
from .inspections import by_inspection, joined
from .loss import Loss, worst_of
from .new_steel import (
    as_new,
    damage_after,
    may_be_stated,
    may_have_been_read,
    no_slower_than,
    of_the_old_steel,
    overlay_of,
    places_after,
    read_in,
)
from .paint import damage_when_bare, in_bare_years, when_bare
from .patches import Patch
from .records import Readings, Records, Scope
from .remarks import Remark
from .repairs import LocalWork, Overlay, Repairs, Work, clock
from .sample import SECTION_READINGS, Sample, exactly_placed, sample_of
from .speeding_up import as_its_group_sped_up, under_other_names, with_other_names
from .stated import read_account, stated_account

ASSUMED_LENGTH = 300.0


@dataclass(frozen=True)
class CorrelationLength:
    """The distance over which local losses are alike. `source` is gate_file, survey or assumed."""

    length: float
    source: str


@dataclass(frozen=True, kw_only=True, eq=False)
class Condition:
    """A plate has one account for each thing that may be true of it, and takes the worst."""

    year: float
    groups: tuple[str, ...]  # of each plate
    accounts: tuple[tuple[Account, ...], ...]  # of each plate
    patches: tuple[Patch, ...]
    lengths: Mapping[str, CorrelationLength]  # by group
    remarks: tuple[Remark, ...]
    coatings: tuple[Work, ...] = ()
    overlays: tuple[Overlay, ...] = ()

    @cached_property
    def losses(self) -> tuple[Loss, ...]:
        years = self.clocks().tolist()
        return tuple(
            worst_of([account.at(year) for account in plate])
            for plate, year in zip(self.accounts, years, strict=True)
        )

    def clocks(self, years: float = 0.0) -> np.ndarray:
        """For each plate, the year that its corrosion has reached so many years on. A new coating holds it back."""
        year = self.year + years
        if not self.coatings:
            return np.full(len(self.groups), year)
        return np.array([clock(self.coatings, plate, year) for plate in range(len(self.groups))])

    def after(self, years: float) -> "Condition":
        bare = self.clocks(years) - self.clocks() if self.coatings else np.full(len(self.groups), years)
        patches = tuple(patch.after(float(bare[patch.plate])) for patch in self.patches)
        return replace(self, year=self.year + years, patches=patches)

    def governing(self, plate: int) -> Account:
        """The account that a plate's mean loss rests on."""
        possible = self.accounts[plate]
        if any(account.source in (Source.SURVEY, Source.SURVEY_POOLED) for account in possible):
            possible = tuple(account for account in possible if not account.source.is_inferred)
        return max(possible, key=lambda account: account.at(self.year).mean)


def condition_at(records: Records, year: float = 0.0) -> Condition:
    """The condition at the latest inspection, or so many years after it.

    What was read or stated of new steel is of that alone: it says nothing of the steel around it.
    """
    renewals = {plate: work for work in records.repairs.renewals for plate in work.plates}

    def is_of_new_steel(record: Readings) -> bool:
        return all(
            plate in renewals and record.year > renewals[plate].year for plate in record.subject.plates
        )

    of_old_steel = tuple(record for record in records.readings if not is_of_new_steel(record))
    old_records = replace(records, readings=of_old_steel)
    latest = _as_recorded(old_records)
    since = {
        plate: (*_since(work, plate, records), *_if_not_read_since(plate, renewals, records))
        for plate, work in renewals.items()
    }
    local = tuple(
        replace(
            each, is_read_since=may_have_been_read(each, of_old_steel) or may_be_stated(each, records.stated)
        )
        for each in records.repairs.local
    )
    for length in (each for each in local if each.is_read_since):
        latest = _with_a_renewed_length(latest, length, old_records)
    if paint := records.repairs.earlier_coatings:
        latest = _without_painted_years(latest, old_records)
        since = {plate: tuple(when_bare(each, plate, paint) for each in own) for plate, own in since.items()}
    latest = repaired(latest, replace(records.repairs, local=local), since)
    return latest.after(year) if year else latest


def repaired(
    condition: Condition, repairs: Repairs, since: Mapping[int, Sequence[Account]] | None = None
) -> Condition:
    """The condition at the latest inspection with further repairs. `since` has the later accounts of new plates.

    Paint is not trusted on a plate whose damage has a rate of its own, since the cause of that is taken to remain.
    """
    attacked = {patch.plate for patch in condition.patches if patch.recurs}
    trusted = [replace(work, plates=work.plates - attacked) for work in repairs.coatings]
    coatings = tuple(sorted((*condition.coatings, *trusted), key=lambda work: work.year))
    accounts = [*condition.accounts]
    damage = [patch for patch in condition.patches if not patch.read]
    overlays = [*condition.overlays]
    for work in repairs.renewals:
        for plate in work.plates:
            bare_from = clock(coatings, plate, work.bare_from)
            new = [as_new(account, bare_from) for account in condition.accounts[plate]]
            later = [no_slower_than(each, new, work) for each in (since or {}).get(plate, ())]
            accounts[plate] = (*later, *new * (not any(account.readings for account in later)))
        damage = [*damage_after(damage, work)]
        overlays = [overlay for overlay in overlays if overlay.plate not in work.plates]
    for local in repairs.local:
        (plate,) = local.work.plates
        if not local.is_read_since:
            bare_from = clock(coatings, plate, local.work.bare_from)
            overlays.append(overlay_of(local, accounts[plate], damage, bare_from))
        accounts[plate] = tuple(
            replace(each, places=places_after(each.places, local)) for each in accounts[plate]
        )
        if local.gain is None:
            damage = [*damage_after(damage, local.work, local.box)]
    return replace(
        condition,
        accounts=tuple(accounts),
        patches=(*damage, *_sections(accounts)),
        coatings=coatings,
        overlays=tuple(overlays),
    )


def _without_painted_years(condition: Condition, records: Records) -> Condition:
    """With the rates of bare steel, where plates were recoated before the latest inspection."""
    paint = records.repairs.earlier_coatings
    by_coatings: dict[tuple[Work, ...], Condition] = {}
    accounts = [*condition.accounts]
    for plate, possible in enumerate(condition.accounts):
        if own := tuple(work for work in paint if plate in work.plates):
            if own not in by_coatings:
                by_coatings[own] = _as_recorded(in_bare_years(records, plate, own))
            between_inspections = by_coatings[own].losses[plate].rate or 0.0
            accounts[plate] = tuple(when_bare(each, plate, own, between_inspections) for each in possible)
    patches = tuple(damage_when_bare(patch, records.age, paint) for patch in condition.patches)
    return replace(condition, accounts=tuple(accounts), patches=patches)


def _since(renewal: Work, plate: int, records: Records) -> tuple[Account, ...]:
    """What was read or stated of a plate after it was renewed, as of a gate of that age."""
    readings = [r for r in records.readings if plate in r.subject.plates and r.year > renewal.year]
    stated = [s for s in records.stated if plate in s.subject.plates and s.scope is Scope.MEMBERS]
    stated = [] if renewal.replaces_stated else stated
    if not (readings or stated):
        return ()
    later = replace(records, age=renewal.age, readings=tuple(readings), stated=tuple(stated), damage=())
    return _as_recorded(later).accounts[plate]


def _if_not_read_since(plate: int, renewals: Mapping[int, Work], records: Records) -> Iterator[Account]:
    """An old renewal that nobody has read is no better than what is stated for its group, nor than is likely from the
    members that were renewed with it."""
    renewal = renewals[plate]
    later = [record for record in records.readings if record.year > renewal.year]
    if renewal.replaces_stated or any(plate in record.subject.plates for record in later):
        return
    stated = [entry for entry in records.stated if plate in entry.subject.plates]
    if not any(entry.scope is Scope.MEMBERS for entry in stated):
        for entry in stated:
            yield stated_account(
                entry, replace(records, age=_age_of(entry.subject.plates, renewals, records.age))
            )
    renewed_with_it = {other for other, work in renewals.items() if work.year == renewal.year}
    like = tuple(
        record
        for record in later
        if record.subject.group == records.groups[plate] and record.subject.plates <= renewed_with_it
    )
    if like:
        of_its_like = replace(records, age=renewal.age, readings=like, stated=(), damage=())
        yield from _as_recorded(of_its_like).accounts[plate]


def _age_of(plates: frozenset[int], renewals: Mapping[int, Work], of_the_gate: Age) -> Age:
    """Of the oldest steel among these plates that a stated loss may be of."""
    if not plates <= renewals.keys():
        return of_the_gate
    oldest = min((renewals[plate] for plate in plates), key=lambda work: work.year)
    return oldest.age


def _with_a_renewed_length(condition: Condition, length: LocalWork, records: Records) -> Condition:
    """Records that may be of its new steel say nothing for the better of the old, and what the new has lost, it has
    lost in its own years. The plate takes the worst of all three."""
    (plate,) = length.work.plates
    old = _as_recorded(replace(records, readings=tuple(of_the_old_steel(length, records.readings))))
    within = replace(records, readings=tuple(read_in(length, records.readings)))
    accounts = [*condition.accounts]
    accounts[plate] += (*old.accounts[plate], *_since(length.work, plate, within))
    return replace(condition, accounts=tuple(accounts))


def _sections(accounts: Sequence[Sequence[Account]]) -> Iterator[Patch]:
    for plate, possible in enumerate(accounts):
        for section in dict.fromkeys(section for account in possible for section in account.places.sections):
            yield section.on(plate)


def _as_recorded(records: Records) -> Condition:
    """At the latest inspection, without any repair."""
    readings = by_inspection(records.readings)
    lengths = {group: _length(group, readings, records) for group in dict.fromkeys(records.groups)}
    histories = _histories(readings, records, lengths)
    claims = [
        claims_on(plate, histories, records, lengths[group].length)
        for plate, group in enumerate(records.groups)
    ]
    known = known_of(claims, records)
    unread = {group: inferred(group, known, records.age) for group in lengths}
    accounts = tuple(
        _accounts(on_plate, unread[group], histories, records)
        for group, on_plate in zip(records.groups, claims, strict=True)
    )
    remarks: tuple[Remark, ...] = (
        *(remark for history in histories for remark in history.not_believed),
        *dict.fromkeys(remark for on_plate in claims for remark in on_plate.overruled),
        *(remark for history in histories for remark in not_read_again(history)),
        *slow_rates(claims, records),
    )
    return Condition(
        year=0.0,
        groups=records.groups,
        accounts=accounts,
        patches=(*records.damage, *_sections(accounts)),
        lengths=lengths,
        remarks=remarks,
    )


def _length(group: str, readings: Sequence[Readings], records: Records) -> CorrelationLength:
    """From that group's readings, and from no other's."""
    if records.correlation_length:
        return CorrelationLength(records.correlation_length, "gate_file")
    fitted = fitted_length([exactly_placed(record) for record in readings if record.subject.group == group])
    return CorrelationLength(fitted, "survey") if fitted else CorrelationLength(ASSUMED_LENGTH, "assumed")


def _histories(
    readings: Sequence[Readings], records: Records, lengths: Mapping[str, CorrelationLength]
) -> list[History]:
    """One for each subject. The widest come first, since those within them inherit from them."""
    histories: list[History] = []
    subjects = dict.fromkeys(record.subject for record in readings)
    for subject in sorted(subjects, key=lambda subject: -len(subject.plates)):
        length = lengths[subject.group].length
        samples = [sample_of(record, length) for record in readings if record.subject == subject]
        wider = [history for history in histories if subject.lies_within(history.subject)]
        history = _history(samples, wider, readings, records, length)
        believed = history.believed
        unvisited = [
            _history(samples[: samples.index(sample) + 1], wider, readings, records, length)
            for number, sample in enumerate(believed[:-1])
            if not is_read_again(sample, believed[number + 1 :], length)
        ]
        histories.append(replace(history, unvisited=tuple(unvisited)))
    return histories


def _history(
    samples: Sequence[Sample],
    wider: Sequence[History],
    readings: Sequence[Readings],
    records: Records,
    length: float,
) -> History:
    """Of one subject's samples, with what the `readings` of the same members under other names add."""
    renamed = under_other_names(samples[0].readings.subject, readings)
    other_names = [sample_of(joined(inspection), length) for inspection in renamed]
    history = history_of(samples, wider, other_names, records.age, length, skewed=records.skewed)
    return with_other_names(history, renamed, records.age, length)


def _accounts(
    claims: Claims, unread: Account, histories: Sequence[History], records: Records
) -> tuple[Account, ...]:
    """All that may be true of one plate."""
    in_force = [each for history in claims.histories for each in history.with_unvisited]
    read = [read_account(history, records) for history in in_force]
    stated = [stated_account(entry, records) for entry in claims.stated]
    # One or two readings say little more of a member than of its neighbour.
    few = [
        inferred(history.subject.group, [known_by_readings(history, records)], records.age)
        for history in claims.histories
        if history.latest and history.latest.count < SECTION_READINGS
    ]
    faster = [
        account for history in in_force for account in as_its_group_sped_up(history, histories, records.age)
    ]
    possible = (*read, *stated, *few, *faster)
    if claims.is_read:
        return possible
    # A loss that is stated for a whole group stands alone, until a member of it is read to be worse.
    in_group = [history for history in histories if history.subject.group == claims.group]
    worst_read = max(
        (each.account.at(0.0).mean for history in in_group for each in history.with_unvisited), default=0.0
    )
    if any(entry.scope is Scope.MEMBERS or entry.mean >= worst_read for entry in claims.stated):
        return possible
    return (*possible, unread)
