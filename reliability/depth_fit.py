"""A non-negative distribution for measured corrosion depths, and how well it fits them."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from .errors import ProblemError
from .message import Message

FAMILIES = ("gamma", "weibull", "lognormal")
MIN_TESTED = 5
# Beyond this scatter a positive law can only match the moments with an absurd tail.
MAX_COV = 3.0
_RESAMPLES = 499
_MAX_RESAMPLED = 2_000_000
# ln(1 + cov²) of a Weibull law against one over its shape, to be read backwards.
_INVERSE_SHAPES = np.geomspace(1e-5, 20, 4000)
_WEIBULL_SPREAD = special.gammaln(1 + 2 * _INVERSE_SHAPES) - 2 * special.gammaln(1 + _INVERSE_SHAPES)


@dataclass(frozen=True)
class DepthFit:
    """`distribution` is one of FAMILIES, or "constant" when the readings show no scatter or no loss.

    `p_value` is the chance of a Kolmogorov-Smirnov distance this large if the law were true. Both are None
    for a constant and for fewer than five readings.
    """

    distribution: str
    mean_mm: float
    sd_mm: float
    keeps_moments: bool
    ks_distance: float | None = None
    p_value: float | None = None


def fit_depths(depths_mm: Sequence[float], *, seed: int = 0, tested: bool = True) -> DepthFit:
    """The gamma, Weibull or lognormal law with the readings' mean and sd that lies closest to them.

    Matching moments, unlike maximum likelihood, takes zero and negative readings as they are. Only when these
    leave no usable mean are they raised to zero, and `keeps_moments` is then false. Without `tested` there is
    no bootstrap and no p-value, which makes a fit quick enough for hundreds of members.
    """
    depths = np.sort(np.asarray(depths_mm, dtype=float))
    if depths.size == 0 or not np.isfinite(depths).all():
        raise ProblemError(Message("a depth distribution needs at least one reading, and every one finite"))
    losses = np.maximum(depths, 0.0)
    if np.ptp(losses) < 1e-9:
        return DepthFit("constant", float(losses[0]), 0.0, bool(depths[0] >= 0))
    kept = bool(depths[0] >= 0 or depths.std(ddof=1) <= MAX_COV * depths.mean())
    basis = depths if kept else losses
    mean, sd = float(basis.mean()), float(basis.std(ddof=1))
    if depths.size < MIN_TESTED:
        return DepthFit(FAMILIES[0], mean, sd, kept)
    step = _resolution(depths)
    distances = {name: float(_distance(losses, name, mean, sd, step)) for name in FAMILIES}
    best = min(distances, key=distances.__getitem__)
    if not tested:
        return DepthFit(best, mean, sd, kept, distances[best])
    resampled = _resampled_distances(best, mean, sd, depths.size, step, seed)
    p_value = (1 + int(np.sum(resampled >= distances[best]))) / (1 + resampled.size)
    return DepthFit(best, mean, sd, kept, distances[best], p_value)


def fit_moments(mean_mm: float, sd_mm: float) -> DepthFit:
    """The gamma law with a reported mean and sd, where there are no single readings to choose a law by."""
    if not (np.isfinite(mean_mm) and np.isfinite(sd_mm) and sd_mm >= 0):
        raise ProblemError(
            Message("a depth distribution needs a finite mean, and an sd that is not negative")
        )
    if mean_mm <= 0 or sd_mm == 0:
        return DepthFit("constant", max(mean_mm, 0.0), 0.0, mean_mm >= 0 and sd_mm == 0)
    return DepthFit(FAMILIES[0], mean_mm, sd_mm, sd_mm <= MAX_COV * mean_mm)


def _law(name: str, mean: Any, sd: Any) -> tuple[Any, Any, Any]:
    """A scipy family with its shape and scale, since freezing one is slow. The moments may be arrays."""
    from scipy import stats  # half a second, which a gate without a survey need not wait for

    cov2 = (sd / mean) ** 2
    if name == "gamma":
        return stats.gamma, 1 / cov2, mean * cov2
    if name == "lognormal":
        return stats.lognorm, np.sqrt(np.log1p(cov2)), mean / np.sqrt(1 + cov2)
    inverse = np.interp(np.log1p(cov2), _WEIBULL_SPREAD, _INVERSE_SHAPES)
    return stats.weibull_min, 1 / inverse, mean / special.gamma(1 + inverse)


def _resolution(depths: np.ndarray) -> float:
    """The step the readings were rounded to. Ties would otherwise count against every law."""
    for step in (0.5, 0.254, 0.1, 0.05, 0.0254, 0.01):
        if np.allclose(depths / step, np.round(depths / step), rtol=0, atol=1e-4):
            return step
    return 1e-6


def _distance(ordered: np.ndarray, name: str, mean: Any, sd: Any, step: float) -> np.ndarray:
    """The largest gap between the law and the readings along the last axis, each standing for its step."""
    law, shape, scale = _law(name, mean, sd)
    count = ordered.shape[-1]

    def gap(where: np.ndarray, offset: float, passed: int) -> np.ndarray:
        """The law less the readings' share, at some of them. It is 0 at the others."""
        shapes, scales = (np.broadcast_to(value, where.shape)[where] for value in (shape, scale))
        gaps = np.zeros(where.shape)
        gaps[where] = law.cdf(ordered[where] + offset, shapes, scale=scales)
        gaps[where] -= (np.nonzero(where)[-1] + passed) / count
        return gaps

    # Among equal readings, the gap is widest before the first and after the last.
    below = gap(np.diff(ordered, prepend=-np.inf) > 0, -step / 2, passed=0)
    above = -gap(np.diff(ordered, append=np.inf) > 0, step / 2, passed=1)
    return np.maximum(above, below).max(axis=-1)


def _resampled_distances(name: str, mean: float, sd: float, count: int, step: float, seed: int) -> np.ndarray:
    """A parametric bootstrap: the tabulated test is far too lenient to a law fitted to the same readings."""
    repeats = int(np.clip(_MAX_RESAMPLED // count, 39, _RESAMPLES))
    law, shape, scale = _law(name, mean, sd)
    drawn = law.rvs(shape, scale=scale, size=(repeats, count), random_state=np.random.default_rng(seed))
    drawn = np.sort(np.round(drawn / step) * step, axis=1)
    drawn = drawn[np.ptp(drawn, axis=1) > 0]
    return _distance(
        drawn, name, drawn.mean(axis=1, keepdims=True), drawn.std(axis=1, ddof=1, keepdims=True), step
    )
