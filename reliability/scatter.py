"""Local scatter as a random field, whose correlation falls as exp(−distance / length)."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from scipy import linalg
from scipy.spatial.distance import cdist

GAUGE_SD = 0.1  # mm, assumed: readings that happen to agree are no more precise than this
# Of one member, at most this many readings enter a matrix of distances.
_MOST = 150
_LENGTHS = np.geomspace(30.0, 10_000.0, 36)
_FEWEST = 20

Placed = tuple[np.ndarray, np.ndarray]  # one member's readings: (readings, coordinates) and their depths


@cache
def variance_left(window: tuple[float, float], length: float) -> float:
    """The share of a point's variance that is left in the mean over a rectangle."""
    if not np.isfinite(window).all():
        return 0.0
    nodes, weights = np.polynomial.legendre.leggauss(24)
    # Squaring crowds the points near 0, where a long window's correlation all lies.
    apart = ((nodes + 1) / 2) ** 2
    share = weights * (nodes + 1) * (1 - apart)
    return float(share @ np.exp(-np.hypot(window[0] * apart[:, None], window[1] * apart) / length) @ share)


def skew_left(variance_share: np.ndarray) -> np.ndarray:
    """The same of its skewness. Independent cells would leave the root of the variance's share; a field leaves more."""
    return np.minimum(1.0, 2 * variance_share**0.5)


def independent_count(spots: np.ndarray, length: float) -> float:
    """How many independent readings these are worth."""
    some = _thinned(len(spots))
    correlation = np.exp(-cdist(spots[some], spots[some]) / length)
    mean = (correlation.sum() - len(some)) / max(len(some) * (len(some) - 1), 1)
    return float(len(spots) / (1 + (len(spots) - 1) * mean))


def fitted_length(members: Sequence[Placed]) -> float | None:
    """By restricted maximum likelihood, or None unless the readings fix it within a factor of three either way."""
    usable = [
        (cdist(spots[some], spots[some]), depths[some])
        for spots, depths in members
        if len(some := _thinned(len(depths))) >= 5 and depths[some].std() > GAUGE_SD
    ]
    if sum(len(depths) for _, depths in usable) < _FEWEST:
        return None
    fits = np.array([sum(_log_likelihood(*one, length) for one in usable) for length in _LENGTHS])
    best, likely = _LENGTHS[fits.argmax()], _LENGTHS[fits > fits.max() - 1.35]  # a 90 % interval
    return (
        float(best)
        if max(best / 3, _LENGTHS[0]) < likely[0] <= likely[-1] < min(3 * best, _LENGTHS[-1])
        else None
    )


def _thinned(count: int) -> np.ndarray:
    return np.unique(np.linspace(0, count - 1, min(count, _MOST)).astype(int))


def _log_likelihood(distances: np.ndarray, depths: np.ndarray, length: float) -> float:
    gauge = min(GAUGE_SD**2 / depths.var(ddof=1), 0.9)
    root = linalg.cholesky(
        (1 - gauge) * np.exp(-distances / length) + gauge * np.eye(len(depths)), lower=True
    )
    ones, values = linalg.solve_triangular(
        root, np.column_stack([np.ones(len(depths)), depths]), lower=True
    ).T
    left = values @ values - (ones @ values) ** 2 / (ones @ ones)
    return float(
        -np.log(np.diag(root)).sum() - np.log(ones @ ones) / 2 - (len(depths) - 1) / 2 * np.log(left)
    )


def excess_near(
    spots: np.ndarray, excess: np.ndarray, at: np.ndarray, window: tuple[float, float], length: float
) -> np.ndarray:
    """What readings show beyond their member's mean in the window about each of `at`.

    A coordinate that a reading lacks is NaN, and the reading then counts all along it. Too few readings to fill a
    window count for their share.
    """
    share, found = max(variance_left(window, length), 1e-9), np.zeros(len(at))
    half = min(window[0], 1e9) / 2
    for some in np.array_split(np.arange(len(at)), len(at) * len(spots) // 1_000_000 + 1):
        outside = np.fmax(np.abs(at[some, None] - spots) - half, 0.0)
        weights = np.exp(-np.linalg.norm(outside, axis=2) / length)
        found[some] = weights @ excess / np.maximum(weights.sum(axis=1), 1 / share)
    return found
