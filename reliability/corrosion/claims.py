"""Which records hold for which plate, and which of them say something of other members."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..scatter import GAUGE_SD
from .age import PUBLISHED_RATE
from .coverage import is_read_again
from .hierarchy import Known
from .history import CLEAR_FALL, History
from .loss import worst_of
from .rates import SLOWEST
from .records import Records, Scope, Stated, StatedRate
from .remarks import NotReadAgain, Overruled, SlowRate
from .sample import SECTION_READINGS
from .stated import rates_for, read_account, stated_account


@dataclass(frozen=True, kw_only=True)
class Claims:
    """The records that hold for one plate. It `is_read` if some believed readings are sure to be of it."""

    group: str
    histories: tuple[History, ...]
    stated: tuple[Stated, ...]
    is_read: bool
    overruled: tuple[Overruled, ...]


def claims_on(plate: int, histories: Sequence[History], records: Records, length: float) -> Claims:
    """A record is replaced only by believed readings of fewer members, or by readings where it was only stated."""
    about_it = [history for history in histories if plate in history.subject.plates]
    sure = [history for history in about_it if history.latest and _is_sure(history, about_it)]
    current = [history for history in about_it if not any(_follows(later, history, length) for later in sure)]

    of_all_of_it = [history for history in sure if history.latest and not history.latest.of_a_part]
    standing: list[Stated] = []
    overruled: list[Overruled] = []
    for entry in _narrowest([entry for entry in records.stated if plate in entry.subject.plates]):
        replacing = [history for history in of_all_of_it if history.subject.plates <= entry.subject.plates]
        if not replacing:
            standing.append(entry)
        elif entry.scope is not Scope.UNSURVEYED:
            overruled += _overruled(entry, replacing)
    return Claims(
        group=records.groups[plate],
        histories=tuple(current),
        stated=tuple(standing),
        is_read=bool(sure),
        overruled=tuple(overruled),
    )


def _is_sure(history: History, about_it: Sequence[History]) -> bool:
    """Readings that are not placed are sure to include the plate if every member that they may be of was read."""
    subject = history.subject
    alike = [
        other for other in about_it if other.subject.plates == subject.plates and not other.subject.placed
    ]
    return subject.placed or len(alike) >= len(subject.plates)


def _follows(narrower: History, wider: History, length: float) -> bool:
    """Whether it has taken over all of the wider subject's records."""
    if narrower.latest is None or not narrower.subject.lies_within(wider.subject):
        return False
    later = [sample for sample in narrower.believed if sample.year > wider.account.year]
    last_read = [each.believed[-1] for each in wider.with_unvisited if each.latest]
    return bool(later) and all(is_read_again(sample, later, length) for sample in last_read)


def _narrowest(stated: Sequence[Stated]) -> list[Stated]:
    for scope in Scope:
        if entries := [entry for entry in stated if entry.scope is scope]:
            return entries
    return []


def _overruled(entry: Stated, replacing: Sequence[History]) -> Iterator[Overruled]:
    """Unless the stated loss is hardly worse, or the latest inspection read every member that it is replaced for."""
    for history in replacing:
        assert history.latest
        members = len(history.subject.plates) if history.subject.placed else 1
        is_enough = history.latest.year == 0 and history.latest.count >= SECTION_READINGS * members
        spots = {point.spot for point in history.latest.points}
        is_one_section = len(spots) == 1 and None not in spots
        if is_one_section and entry.scope is Scope.MEMBERS:
            is_enough = False  # what was stated for this very member may lie anywhere else on it
        loss = history.account.at(0.0)
        is_hardly_worse = entry.mean <= loss.mean + 2 * loss.doubt + min(entry.sd, CLEAR_FALL)
        if is_enough or is_hardly_worse:
            return
    worst = max(replacing, key=lambda history: history.account.at(0.0).mean)
    assert worst.latest
    yield Overruled(entry, worst.latest)


def known_of(claims: Sequence[Claims], records: Records) -> list[Known]:
    """What the hierarchy learns from: believed readings, and losses that are stated for a group which has none.

    A loss that is stated for single members counts only if it is over the default, since they may have been renewed.
    """
    read = [history for history in _histories_in(claims) if history.latest]
    known = [known_by_readings(history, records) for history in read]
    groups_read = {history.subject.group for history in read}
    default = PUBLISHED_RATE * records.age.exposure()
    for entry in _stated_in(claims):
        of_unread_group = entry.scope is Scope.GROUP and entry.subject.group not in groups_read
        if of_unread_group or (entry.scope is Scope.MEMBERS and entry.mean > default):
            known.append(Known(entry.subject.group, stated_account(entry, records).at(0.0), 1, math.inf))
    return known


def known_by_readings(history: History, records: Records) -> Known:
    """Pooled readings stand for as many members as they would fill with a section each."""
    account = read_account(history, records)
    covered = len(history.subject.plates) if history.subject.placed else 1
    members = min(covered, max(account.readings / SECTION_READINGS, 1))
    loss = worst_of([read_account(each, records).at(0.0) for each in history.with_unvisited])
    return Known(history.subject.group, loss, members, account.readings)


def not_read_again(history: History) -> Iterator[NotReadAgain]:
    """The earlier surveys that are carried forward beside the latest, and are the worse."""
    for earlier in history.unvisited:
        assert earlier.latest and history.latest
        if earlier.account.at(0.0).mean > history.account.at(0.0).mean + GAUGE_SD:
            yield NotReadAgain(history.latest, earlier.latest)


def slow_rates(claims: Sequence[Claims], records: Records) -> Iterator[SlowRate]:
    """The stated rates that readings overrule, and those that stand though they are far below the lifetime rate."""
    for stated in records.rates:
        measured = [
            history.account.rate or 0.0
            for history in _histories_in(claims)
            if stated in rates_for(history.subject, records)
        ]
        if max(measured, default=0.0) > stated.rate:
            yield SlowRate(stated, max(measured), holds=False)
    for entry in _stated_in(claims):
        lifetime = records.age.lifetime_rate(entry.mean)
        if lifetime and entry.rate is not None and entry.rate < SLOWEST * lifetime:
            yield SlowRate(StatedRate(entry.subject, entry.source, entry.rate), lifetime, holds=True)


def _histories_in(claims: Sequence[Claims]) -> list[History]:
    return list(dict.fromkeys(history for on_plate in claims for history in on_plate.histories))


def _stated_in(claims: Sequence[Claims]) -> list[Stated]:
    return list(dict.fromkeys(entry for on_plate in claims for entry in on_plate.stated))
