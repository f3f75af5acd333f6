"""What is known of one plate's loss of thickness on one day."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

MEMBER_SKEW = 0.7  # assumed, of the doubt in a mean or a rate
MOST_SKEW = 2.0  # an exponential law's; `pearson` is no longer true to its moments beyond it
_NINE_IN_TEN = np.array([-1.645, 1.645])


@dataclass(frozen=True, kw_only=True)
class Loss:
    """Doubts and scatters are standard deviations."""

    mean: float
    doubt: float  # in the mean
    shared: float  # the share of the doubt's variance that is common to the members of its kind
    skew: float  # of the doubt
    growth: float  # the part of the mean that has come since the last record, and that nobody has seen
    scatter: float  # from point to point about the known profile, without gauge error
    profile: float  # between the sections that were read
    local_skew: float  # of the scatter
    sd: float  # what the representative depth adds to the mean
    deepest: float  # the deepest reading, as it has grown since; 0 without any
    rate: float | None  # in mm a year; None if nothing shows it
    rate_doubt: float

    @property
    def interval(self) -> tuple[float, float]:
        """The range that holds the plate's mean loss nine times in ten."""
        return _interval(self.mean, self.doubt, self.skew)

    @property
    def rate_interval(self) -> tuple[float, float] | None:
        return None if self.rate is None else _interval(self.rate, self.rate_doubt, MEMBER_SKEW)


def worst_of(losses: Sequence[Loss]) -> Loss:
    """The worst in every respect, for a plate of which several things may be true."""
    if len(losses) == 1:
        return losses[0]
    rates = [loss.rate for loss in losses if loss.rate is not None]
    return Loss(
        mean=max(loss.mean for loss in losses),
        doubt=max(loss.doubt for loss in losses),
        shared=min(loss.shared for loss in losses),  # members that vary apart give more chances to fail
        skew=max(loss.skew for loss in losses),
        growth=max(loss.growth for loss in losses),
        scatter=max(loss.scatter for loss in losses),
        profile=max(loss.profile for loss in losses),
        local_skew=max(loss.local_skew for loss in losses),
        sd=max(loss.sd for loss in losses),
        deepest=max(loss.deepest for loss in losses),
        rate=max(rates) if len(rates) == len(losses) else None,
        rate_doubt=max(loss.rate_doubt for loss in losses),
    )


def pearson(mean: np.ndarray, sd: np.ndarray, skew: np.ndarray, u: np.ndarray) -> np.ndarray:
    """A Pearson III loss at the standard normal `u`, by Wilson and Hilferty's cube; never under 0."""
    k = np.maximum(skew, 1e-3) / 6
    cube = np.maximum(1 + k * (u - k), 0.0)
    return np.maximum(mean + sd * (cube * cube * cube - 1) / (3 * k), 0.0)


def _interval(mean: float, sd: float, skew: float) -> tuple[float, float]:
    low, high = pearson(np.array(mean), np.array(sd), np.array(skew), _NINE_IN_TEN).tolist()
    return low, high
