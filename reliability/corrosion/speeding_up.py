"""Evidence beyond a subject's own history that it corrodes faster than that shows. It never makes a rate slower."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import pstdev

from .account import PRESENT_RATE_COV, Account, Source, between_members
from .age import Age
from .history import History, comparable_mean
from .inspections import joined
from .rates import Earlier, Rate, fastest, updated_rate
from .records import Readings, Subject
from .sample import Sample, sample_of


def under_other_names(subject: Subject, readings: Sequence[Readings]) -> list[list[Readings]]:
    """For each inspection that lacks the subject, all its records that may be of the same members.

    One crew writes "left girder" and "right girder", and the next "1#" and "2#", or just "girder".
    """
    own_years = {record.year for record in readings if record.subject == subject}
    by_year = defaultdict(list)
    for record in readings:
        overlaps = record.subject.plates & subject.plates
        if overlaps and record.year not in own_years and not subject.lies_within(record.subject):
            by_year[record.year].append(record)
    return list(by_year.values())


def with_other_names(
    history: History, inspections: Sequence[Sequence[Readings]], age: Age, length: float
) -> History:
    """With the slope from the earlier of the `inspections` that read it under other names, if that is faster."""
    if not history.latest:
        return history
    account, latest = history.account, history.believed[-1]
    slopes = (
        updated_rate(_as_earlier(records, latest, length), latest, account.mean, age)
        for records in inspections
        if records[0].year < latest.year
    )
    faster = [rate for rate in slopes if rate and rate.value > (account.rate or 0.0)]
    rate = fastest([Rate(account.rate or 0.0, account.rate_with_mean, account.rate_doubt), *faster])
    if not (faster and rate):
        return history
    account = replace(account, rate=rate.value, rate_with_mean=rate.with_mean, rate_doubt=rate.doubt)
    return replace(history, account=account)


def _as_earlier(records: Sequence[Readings], latest: Sample, length: float) -> Earlier:
    """What one inspection's records show of the mean loss that the `latest` sample's subject had then."""
    subject = latest.readings.subject
    sample = sample_of(joined(records), length)
    # The two means may be of different members: one of several then, or only some of those that are read now.
    among_those = 0.0 if subject.is_pooled else pstdev(float(record.mean) for record in records)
    covers_all = subject.plates <= frozenset().union(*(record.subject.plates for record in records))
    among_these = 0.0 if covers_all else between_members(max(latest.mean, 0.0), latest.readings.sd)
    error = math.hypot(sample.error, among_those, among_these)
    return Earlier(sample.year, comparable_mean(sample, latest), error)


def as_its_group_sped_up(history: History, histories: Sequence[History], age: Age) -> Iterator[Account]:
    """A faster account of a subject that was not read twice of late, if others of its group were and have sped up."""
    if not history.latest:
        return
    account = history.account
    has_slope = len(history.believed) > 1
    gains = [
        _gain(other.account, age)
        for other in histories
        if other is not history
        and other.latest
        and other.subject.group == history.subject.group
        and (other.account.year > account.year or (other.account.year == account.year and not has_slope))
    ]
    gain = max(gains, default=0.0)
    lifetime = age.lifetime_rate(account.mean, account.year) or 0.0
    if gain > 0 and account.rate is not None and lifetime + gain > account.rate:
        yield replace(account, source=Source.LIKE_MEMBERS, rate=lifetime + gain)


def _gain(account: Account, age: Age) -> float:
    """By how much its rate passes its lifetime rate, beyond the usual difference between the two."""
    lifetime = age.lifetime_rate(account.mean, account.year)
    if account.rate is None or not lifetime:
        return 0.0
    return account.rate - (1 + PRESENT_RATE_COV) * max(lifetime, 2 * account.doubt / account.exposure)
