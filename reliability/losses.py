"""What is known of a member's loss of thickness, from its readings, from its kind, and as the years pass.

A reading is the member's mean loss, plus local scatter, plus gauge error. Members of a kind scatter about its level.
The inference is that of this hierarchy, but it borrows one way only: its kind can make a measured member worse, never
better. Every constant here is assumed.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from statistics import fmean

import numpy as np

from .growth import CLEAR_FALL, LEAST_SD, Measured, exposure, least_shown, lifetime_rate

BETWEEN_MEMBERS = 0.35  # the CoV of members' mean losses about the level of their kind
PRIOR_SCATTER, LONE_SCATTER = (
    0.2,
    0.5,
)  # CoV within a member, counted as two readings; and where nothing shows it
PRESENT_RATE_COV = 0.3  # about the lifetime rate, before any slope is seen
SLOWEST = 0.5  # of the lifetime rate: a loss that grows with the root of time has that rate
MEMBER_SKEW = 0.7
_MOST_ROUGHENING = 1.0  # mm² of local variance for each mm of mean loss; Hu Qiang et al.'s arms had 0.53
_UNKNOWN_AGE = 10.0
LEAST_INTERVAL = 0.25  # years between surveys that give a slope


@dataclass(frozen=True, kw_only=True)
class Loss:
    """In mm and years. Doubts and scatters are standard deviations."""

    mean: float
    sd: float  # between points, as read or stated
    scatter: float  # the same without gauge error, and allowing for how few the readings were
    doubt: float = 0.0  # in the mean
    between: float = 0.0  # of this member about the mean, where the readings are of several
    skew: float = MEMBER_SKEW
    local_skew: float = 0.0
    rate: float | None = None
    rate_error: float = 0.0  # the part of the rate's doubt that goes with the mean's
    rate_doubt: float = 0.0
    shared: float = 0.0  # the share of the doubts' variance that is common to the kind
    exposure: float = _UNKNOWN_AGE

    @property
    def between_rate(self) -> float:
        return min(self.between / self.exposure, BETWEEN_MEMBERS * (self.rate or 0.0))

    @property
    def roughening(self) -> float:
        """The local variance grows in proportion to time, as a gamma process's does."""
        return min(self.scatter**2 / self.exposure, _MOST_ROUGHENING * (self.rate or 0.0))

    def after(self, years: float) -> "Loss":
        added = self.roughening * years
        return replace(
            self,
            mean=self.mean + (self.rate or 0.0) * years,
            sd=math.sqrt(self.sd**2 + added + (self.between_rate * years) ** 2),
            scatter=math.sqrt(self.scatter**2 + added),
            doubt=math.hypot(self.doubt + self.rate_error * years, self.rate_doubt * years),
            between=self.between + self.between_rate * years,
            exposure=self.exposure + years,
        )

    def of_several(self) -> "Loss":
        """Up to half the sd is put down to the difference between the members."""
        return replace(self, between=min(self.sd / 2, BETWEEN_MEMBERS * self.mean), shared=1.0)

    @property
    def interval(self) -> tuple[float, float]:
        """That holds the member's mean loss nine times in ten."""
        return _interval(self.mean, math.hypot(self.doubt, self.between), self.skew)

    @property
    def rate_interval(self) -> tuple[float, float] | None:
        sd = math.hypot(self.rate_error, self.rate_doubt, self.between_rate)
        return None if self.rate is None else _interval(self.rate, sd, MEMBER_SKEW)


@dataclass(frozen=True)
class Age:
    """Of the gate at the readings, if it is known; and the life of its coating."""

    years: float | None
    coating: float

    @property
    def exposure(self) -> float:
        return exposure(self.years, self.coating) if self.years and self.years > 0 else _UNKNOWN_AGE

    def rate(self, loss: float) -> float | None:
        return lifetime_rate(loss, self.years, self.coating)


def gamma_skew(sd: float) -> float:
    """Of local scatter: that of a gamma law about a mean of 1 mm. With the member's own mean, a deeper loss would get a
    lighter tail, and so could lengthen a life."""
    return min(max(2 * sd, 0.5), 2.0)


def pearson(mean: np.ndarray, sd: np.ndarray, skew: np.ndarray, u: np.ndarray) -> np.ndarray:
    """A Pearson III loss at the standard normal `u`, by Wilson and Hilferty's cube; never under 0."""
    k = np.maximum(skew, 1e-3) / 6
    cube = np.maximum(1 + k * (u - k), 0.0)
    return np.maximum(mean + sd * (cube * cube * cube - 1) / (3 * k), 0.0)


def _interval(mean: float, sd: float, skew: float) -> tuple[float, float]:
    low, high = pearson(np.array(mean), np.array(sd), np.array(skew), np.array([-1.645, 1.645])).tolist()
    return low, high


def stated(mean: float, sd: float, age: Age, rate: float | None) -> Loss:
    """Taken at its word. A rate that only comes from the gate's age has the doubt of any such rate."""
    lifetime = age.rate(mean)
    doubt = PRESENT_RATE_COV * lifetime if rate is None and lifetime else 0.0
    return Loss(
        mean=mean,
        sd=sd,
        scatter=sd,
        rate=lifetime if rate is None else rate,
        rate_doubt=doubt,
        exposure=age.exposure,
    )


def measured(history: Sequence[Measured], age: Age, *, kind_mean: float = 0.0, kind_sd: float = 0.0) -> Loss:
    """From one member's surveys, oldest first, as it was at the last.

    `kind_mean` is the mean loss of other members of its kind, and `kind_sd` the usual sd within one.
    """
    errors = [_error(one, kind_sd) for one in history]
    latest, error = history[-1], errors[-1]
    # Steel does not grow back: readings that show less than earlier ones were taken somewhere else.
    mean = max(0.0, *(one.mean for one in history))
    variances = [e**2 * one.count for one, e in zip(history, errors, strict=True)]
    variance = max(variances[-1], fmean(variances))  # nor does it grow smoother
    pull = min(max(kind_mean - mean, 0.0) / (latest.count + 1), error)
    # A slope may fall by as much as its noise explains, or it would come out too steep on the whole.
    shown = [
        *history[:-1],
        replace(latest, mean=max(latest.mean, mean - min(2 * math.sqrt(2) * error, CLEAR_FALL))),
    ]
    loss = Loss(
        mean=mean + pull,
        sd=latest.sd if latest.count > 1 else error,
        scatter=math.sqrt(max(variance - LEAST_SD**2, 0.0)),
        doubt=error,
        skew=max(MEMBER_SKEW, 2 / math.sqrt(latest.count + 1)),
        exposure=age.exposure,
    )
    lifetime = age.rate(least_shown(replace(latest, mean=mean)))
    # Corrosion speeds up as a coating fails, and a line through all the surveys would hide that.
    recent = max(
        (i for i, one in enumerate(shown) if one.years_ago - latest.years_ago >= LEAST_INTERVAL), default=None
    )
    starts = () if recent is None else {0, recent}
    options = [_updated(loss, lifetime, shown[start:], errors[start:]) for start in starts]
    if options or lifetime is None:
        return max(options or [loss], key=lambda one: one.rate or 0.0)
    return replace(
        loss, rate=lifetime, rate_error=error / age.exposure, rate_doubt=PRESENT_RATE_COV * lifetime
    )


def _error(one: Measured, kind_sd: float) -> float:
    """The sd of a mean by Student's t, with the scatter never under that which was read."""
    prior = max(kind_sd, LEAST_SD, (PRIOR_SCATTER if one.count > 1 or kind_sd else LONE_SCATTER) * one.mean)
    variance = max(one.sd**2, ((one.count - 1) * one.sd**2 + 2 * prior**2) / (one.count + 1))
    return math.sqrt(variance * (one.count + 3) / (one.count + 1) / one.count)


def _updated(
    loss: Loss, lifetime: float | None, surveys: Sequence[Measured], errors: Sequence[float]
) -> Loss:
    """Bayes' rule on the least-squares slope, with the lifetime rate as a normal prior."""
    years = -np.array([one.years_ago for one in surveys])
    weights = (years - years.mean()) / np.sum((years - years.mean()) ** 2)
    slope, noise = float(weights @ [one.mean for one in surveys]), float(np.linalg.norm(weights * errors))
    if lifetime is None:
        return replace(loss, rate=slope, rate_doubt=noise) if slope > 2 * noise else loss
    # A slope that is clearly above the prior shows that the prior was too narrow.
    prior = max(PRESENT_RATE_COV * lifetime, slope - lifetime - 1.5 * noise)
    trust = prior**2 / (prior**2 + noise**2)
    error = ((1 - trust) / loss.exposure + trust * float(weights[-1])) * errors[-1]
    earlier = float(np.linalg.norm((weights * errors)[:-1]))
    return replace(
        loss,
        rate=max(lifetime + trust * (slope - lifetime), SLOWEST * lifetime),
        rate_error=error,
        rate_doubt=math.hypot((1 - trust) * prior, trust * earlier),
    )


def worst_of(losses: Sequence[Loss]) -> Loss:
    """For a member of which several things may be true: the worst in every respect."""
    found = {
        field.name: (min if field.name in ("shared", "exposure") else max)(
            (value for one in losses if (value := getattr(one, field.name)) is not None), default=None
        )
        for field in fields(Loss)
    }
    return Loss(**found)  # type: ignore[arg-type]


def like(others: Sequence[Loss]) -> Loss:
    """For a member without readings: the mean of its kind, with a doubt that follows the worst of them."""
    worst, count = worst_of(others), len(others)
    spread, rates = (
        BETWEEN_MEMBERS * math.sqrt(1 + 1 / count),
        [one.rate for one in others if one.rate is not None],
    )
    doubt = math.hypot(spread * worst.mean, worst.doubt / math.sqrt(count))
    return replace(
        worst,
        mean=fmean(one.mean for one in others),
        sd=math.hypot(worst.sd, spread * worst.mean),
        scatter=math.sqrt(fmean(one.scatter**2 for one in others)),
        doubt=doubt,
        between=0.0,
        rate=fmean(rates) if rates else None,
        rate_error=math.hypot(spread * (worst.rate or 0.0), worst.rate_error / math.sqrt(count)),
        shared=1 / (count + 1),
    )
