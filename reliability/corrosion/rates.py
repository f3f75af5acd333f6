"""A rate of corrosion by Bayes' rule: the lifetime rate is the prior, and the slope between surveys the evidence."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from ..scatter import GAUGE_SD
from .account import PRESENT_RATE_COV
from .age import Age
from .sample import Sample

# Both are assumed.
SLOWEST = 0.5  # of the lifetime rate: a loss that grows with the root of time has that rate
_SURPRISE = 1.5  # sds by which a slope may pass the lifetime rate before the prior is widened


@dataclass(frozen=True)
class Rate:
    """A rate, the part of its doubt that goes with the latest mean's, and the rest of that doubt."""

    value: float
    with_mean: float
    doubt: float


@dataclass(frozen=True)
class Earlier:
    """What an earlier survey shows of a subject's mean loss, with its sd."""

    year: float
    mean: float
    error: float


def lifetime_rate(latest: Sample, mean: float, age: Age) -> Rate | None:
    """From the `mean` loss at the latest survey, if the gate's age is known."""
    least_shown = 2 * GAUGE_SD / math.sqrt(latest.worth)  # readings cannot prove that there is no loss at all
    rate = age.lifetime_rate(max(mean, least_shown), latest.year)
    return (
        None
        if rate is None
        else Rate(rate, latest.error / age.exposure(latest.year), PRESENT_RATE_COV * rate)
    )


def updated_rate(earlier: Earlier, latest: Sample, mean: float, age: Age) -> Rate | None:
    """The same, given the slope since an earlier survey. Without a prior, the slope must stand clear of its noise."""
    years = latest.year - earlier.year
    slope = (latest.mean - earlier.mean) / years
    from_latest = latest.error / years
    from_earlier = earlier.error / years
    noise = math.hypot(from_latest, from_earlier)
    prior = lifetime_rate(latest, mean, age)
    if prior is None:
        return Rate(slope, from_latest, from_earlier) if slope > 2 * noise else None
    # A slope far above the prior shows that the prior was too narrow.
    prior_sd = max(prior.doubt, slope - prior.value - _SURPRISE * noise)
    trust = prior_sd**2 / (prior_sd**2 + noise**2)
    return Rate(
        value=max(
            prior.value + trust * (slope - prior.value), SLOWEST * prior.value, age.least_rate(latest.year)
        ),
        with_mean=(1 - trust) * prior.with_mean + trust * from_latest,
        doubt=math.hypot((1 - trust) * prior_sd, trust * from_earlier),
    )


def fastest(rates: Iterable[Rate | None]) -> Rate | None:
    """The worst in every respect of those that are known."""
    known = [rate for rate in rates if rate]
    if not known:
        return None
    return Rate(
        max(rate.value for rate in known),
        max(rate.with_mean for rate in known),
        max(rate.doubt for rate in known),
    )
