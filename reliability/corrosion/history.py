"""One subject's readings through the years, to its loss and its rate. No other member's readings make it better."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import fmean

from ..scatter import GAUGE_SD
from .account import PRESENT_RATE_COV, Account, Source, between_members
from .age import Age
from .loss import MEMBER_SKEW
from .places import CLEARLY_WORSE, Seen, Trend, places_of
from .rates import Earlier, Rate, fastest, lifetime_rate, updated_rate
from .records import Readings, Subject
from .remarks import NotBelieved
from .sample import Sample

CLEAR_FALL = 0.5  # mm: no error explains a mean that falls by more (assumed)


@dataclass(frozen=True, eq=False)
class History:
    """Without any `latest` readings of its own that are believed, its account is that of a wider subject."""

    subject: Subject
    account: Account
    seen: tuple[Seen, ...]  # its own samples, oldest first
    latest: Readings | None
    not_believed: tuple[NotBelieved, ...]
    # Itself as it stood at each earlier survey that read where no later one did. Those parts go on as they had.
    unvisited: tuple["History", ...] = ()

    @property
    def with_unvisited(self) -> tuple["History", ...]:
        return (self, *self.unvisited)

    @property
    def believed(self) -> list[Sample]:
        return [seen.sample for seen in self.seen if seen.believed]


def history_of(
    samples: Sequence[Sample],
    wider: Sequence[History],
    other_names: Sequence[Sample],
    age: Age,
    length: float,
    *,
    skewed: bool,
) -> History:
    """`samples` are of one subject, oldest first. `wider` are the histories of several members that include it.

    `other_names` are samples that may be of the same members. They can only make a bad place grow faster.
    """
    subject = samples[0].readings.subject
    inherited = [seen for history in wider for seen in history.seen]
    believed, not_believed = _sorted_out(
        subject, samples, [seen.sample for seen in inherited if seen.believed]
    )
    if believed:
        inherited = [seen for seen in inherited if seen.sample.year < believed[-1].year or not seen.believed]
        earlier = [seen.sample for seen in inherited if seen.believed]
        account = _account(subject, [*earlier, *believed], age, skewed=skewed)
    else:
        account = max((history.account for history in wider), key=lambda account: account.at(0.0).mean)
    seen = tuple(
        Seen(sample, sample.mean, believed=True)
        if sample in believed
        else Seen(sample, account.at(sample.year).mean, believed=False)
        for sample in samples
    )
    in_order = sorted([*inherited, *seen], key=lambda seen: seen.sample.year)
    trend = Trend(account.year, account.mean, account.rate or 0.0)
    account = replace(account, places=places_of(in_order, other_names, trend, age, length))
    return History(subject, account, seen, believed[-1].readings if believed else None, not_believed)


def _sorted_out(
    subject: Subject, samples: Sequence[Sample], inherited: Sequence[Sample]
) -> tuple[list[Sample], tuple[NotBelieved, ...]]:
    """The samples that are believed, and a remark on each of the others."""
    believed: list[Sample] = []
    remarks = []
    for sample in samples:
        earlier = [other for other in (*inherited, *believed) if other.year < sample.year]
        if contradicted := [other for other in earlier if _has_fallen(subject, other, sample)]:
            remarks.append(NotBelieved(sample.readings, contradicted[-1].readings))
        else:
            believed.append(sample)
    return believed, tuple(remarks)


def _has_fallen(subject: Subject, earlier: Sample, later: Sample) -> bool:
    """Whether the later mean is lower by more than error explains. Then it was read somewhere else."""
    noise = min(2 * math.hypot(earlier.error, later.error), CLEAR_FALL)
    return earlier.mean - later.mean > noise + 2 * _unlike(subject, earlier)


def _unlike(subject: Subject, sample: Sample) -> float:
    """The sd of the subject about a sample's mean, if the sample is of other members too."""
    readings = sample.readings
    return 0.0 if readings.subject == subject else between_members(max(readings.mean, 0.0), readings.sd)


def _error(subject: Subject, sample: Sample) -> float:
    return math.hypot(sample.error, _unlike(subject, sample))


def _account(subject: Subject, believed: Sequence[Sample], age: Age, *, skewed: bool) -> Account:
    *earlier, latest = believed
    readings = latest.readings
    alike = [sample for sample in believed if sample.readings.subject == subject]
    updated = [_updated_mean(subject, sample, latest, age) for sample in earlier]
    # A member is never better than it was read to be, at any date.
    mean = max(0.0, *(sample.mean for sample in alike), *updated)
    rate = _rate(subject, believed, mean, age)
    # A surface does not grow smoother.
    variance = max(latest.variance, fmean(sample.variance for sample in alike))
    pooled = subject.is_pooled
    return Account(
        source=_source(readings),
        origin=readings.source,
        name=readings.name,
        readings=readings.count,
        year=latest.year,
        exposure=age.exposure(latest.year),
        mean=mean,
        doubt=latest.error,
        shared=float(pooled),
        skew=max(MEMBER_SKEW, 2 / math.sqrt(latest.worth + 1)),
        between=between_members(mean, readings.sd) if pooled else 0.0,
        scatter=math.sqrt(max(variance - GAUGE_SD**2, 0.0)),
        profile=math.sqrt(max(readings.sd**2 - latest.sd**2, 0.0)),
        local_skew=max(sample.skew for sample in alike) if skewed else 0.0,
        sd=latest.sd,
        whole_sd=readings.sd,
        family=readings.family,
        rate=rate.value if rate else None,
        rate_with_mean=rate.with_mean if rate else 0.0,
        rate_doubt=rate.doubt if rate else 0.0,
    )


def _source(readings: Readings) -> Source:
    if readings.in_gate_file:
        return Source.GATE_FILE
    if len(readings.subject.plates) == 1:
        return Source.SURVEY
    return Source.SURVEY_POOLED if readings.subject.placed else Source.SURVEY_UNPLACED


def comparable_mean(earlier: Sample, latest: Sample) -> float:
    """The earlier mean without the bad sections that the latest survey skipped: a slope compares like with like."""
    read_again = {point.spot or point.area for point in latest.readings.points}
    skipped = [
        section
        for section in earlier.sections
        if section.place and section.place not in read_again and section.mean > earlier.mean + CLEARLY_WORSE
    ]
    count = earlier.readings.count
    sum_left = count * earlier.mean - sum(section.count * section.mean for section in skipped)
    return sum_left / (count - sum(section.count for section in skipped))


def _updated_mean(subject: Subject, earlier: Sample, latest: Sample, age: Age) -> float:
    """Bayes' rule on the latest mean, with the earlier one carried forward at its lifetime rate as the prior."""
    rate = age.lifetime_rate(max(earlier.mean, 0.0), earlier.year) or 0.0
    years = latest.year - earlier.year
    prior = earlier.mean + rate * years
    prior_error = _error(subject, earlier) * (1 + years / age.exposure(earlier.year))
    prior_variance = prior_error**2 + (PRESENT_RATE_COV * rate * years) ** 2
    trust = prior_variance / (prior_variance + latest.error**2)
    return prior + trust * (latest.mean - prior)


def _rate(subject: Subject, believed: Sequence[Sample], mean: float, age: Age) -> Rate | None:
    """The lifetime rate, updated by the slope from an earlier survey. Of several, the worst counts, since corrosion
    speeds up as a coating fails and a line through them all would hide that."""
    *earlier, latest = believed
    updated = [
        updated_rate(
            Earlier(sample.year, comparable_mean(sample, latest), _error(subject, sample)), latest, mean, age
        )
        for sample in earlier
    ]
    return fastest(updated) or lifetime_rate(latest, mean, age)
