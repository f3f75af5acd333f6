"""The loss of a member that nobody read or stated, by Bayes' rule in a hierarchy of gate, group and member.

The logarithm of a member's loss is that of the age-based default, plus a normal term for the gate, one for the group
and one for the member. Its rate has the same hierarchy.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .account import BETWEEN_MEMBERS, PRESENT_RATE_COV, Account, Source
from .age import PUBLISHED_COV, PUBLISHED_RATE, Age
from .loss import Loss
from .sample import PRIOR_SKEW

# The variances of the three terms, and of one reading about its member. All are assumed.
GATE_VARIANCE = 0.4**2
GROUP_VARIANCE = 0.25**2
MEMBER_VARIANCE = 0.3**2
_READING_VARIANCE = 0.5**2
_PRIOR_VARIANCE = GATE_VARIANCE + GROUP_VARIANCE + MEMBER_VARIANCE
# Added to every rate, in mm a year, so that a loss of 0 has a logarithm.
_SLIGHT_RATE = 0.01
# With nothing known, doubt and scatter together have the published CoV. This is the scatter's part.
_PRIOR_DOUBT_COV = (1 + _SLIGHT_RATE / PUBLISHED_RATE) * math.sqrt(math.expm1(_PRIOR_VARIANCE))
_PRIOR_SCATTER_COV = math.sqrt(PUBLISHED_COV**2 - _PRIOR_DOUBT_COV**2)


@dataclass(frozen=True)
class Known:
    """A loss at the latest inspection, the number of members behind it, and of readings; a stated one has no end of
    those."""

    group: str
    loss: Loss
    members: float
    readings: float


def inferred(group: str, known: Sequence[Known], age: Age) -> Account:
    """The account of a member of that group, given what is known of others."""
    exposure = age.exposure()
    weights, variance = _weights(group, known)
    cov = math.sqrt(math.expm1(variance))

    # Each loss enters as its lifetime rate, so that one formula serves both.
    lifetime = _expected([other.loss.mean / exposure for other in known], weights, variance)
    rates = [other.loss.mean / exposure if other.loss.rate is None else other.loss.rate for other in known]
    rate = _expected(rates, weights, variance)
    rate_is_known = not known or any(other.loss.rate is not None for other in known)
    mean = lifetime * exposure

    # It is never surer than the nearest that are known, and may be as unlike them as members are.
    nearest = [other.loss for other in known if other.group == group] or [other.loss for other in known]
    doubts = [math.hypot(loss.doubt, BETWEEN_MEMBERS * loss.mean) for loss in nearest]
    rate_doubts = [math.hypot(loss.rate_doubt, BETWEEN_MEMBERS * (loss.rate or 0.0)) for loss in nearest]
    doubt = max([cov * (lifetime + _SLIGHT_RATE) * exposure, *doubts])
    rate_with_mean = max([cov * (rate + _SLIGHT_RATE), *rate_doubts])
    prior_scatter = (1 - float(weights.sum())) * _PRIOR_SCATTER_COV * mean
    scatter = max([prior_scatter, *(math.hypot(loss.scatter, loss.profile) for loss in nearest)])
    return Account(
        source=_source(group, known),
        exposure=exposure,
        mean=mean,
        doubt=doubt,
        shared=1 - MEMBER_VARIANCE / variance,
        skew=2 * cov,  # a gamma law's
        scatter=scatter,
        local_skew=max((loss.local_skew for loss in nearest), default=PRIOR_SKEW),
        sd=math.hypot(doubt, scatter),
        whole_sd=math.hypot(doubt, scatter),
        rate=rate if rate_is_known else None,
        rate_with_mean=rate_with_mean * rate_is_known,
        rate_doubt=PRESENT_RATE_COV * rate * rate_is_known,
    )


def _weights(group: str, known: Sequence[Known]) -> tuple[np.ndarray, float]:
    """The weight of each known logarithm in that of an unread member, and the variance that they leave."""
    groups = np.array([other.group for other in known], dtype=str)
    noise = [MEMBER_VARIANCE / other.members + _READING_VARIANCE / other.readings for other in known]
    among_known = GATE_VARIANCE + GROUP_VARIANCE * (groups[:, None] == groups) + np.diag(noise)
    with_unread = GATE_VARIANCE + GROUP_VARIANCE * (groups == group)
    weights = np.linalg.solve(among_known, with_unread) if known else np.zeros(0)
    return weights, _PRIOR_VARIANCE - float(weights @ with_unread)


def _expected(rates: Sequence[float], weights: np.ndarray, variance: float) -> float:
    """The mean of the unread member's rate, given the others'."""
    prior = math.log(PUBLISHED_RATE + _SLIGHT_RATE) - _PRIOR_VARIANCE / 2
    posterior = prior + float(weights @ (np.log(np.array(rates) + _SLIGHT_RATE) - prior))
    return math.exp(posterior + variance / 2) - _SLIGHT_RATE


def _source(group: str, known: Sequence[Known]) -> Source:
    if any(other.group == group for other in known):
        return Source.LIKE_MEMBERS
    return Source.ASSUMED_WORST if known else Source.ASSUMED_PUBLISHED
