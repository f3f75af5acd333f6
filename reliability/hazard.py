"""The annual probability of failure, from Pf at fixed water levels and the chance that a year's highest exceeds each.

    P = ∫ Pf(h) |dG(h)|,   where G(h) is the annual exceedance of the level h

Between the rows of a table, ln G is linear in h. Between the levels at which it was computed, so is β.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

_FIRST_LEVELS = 5
_MOST_LEVELS = 40
_BETA_STEP = 0.5  # between computed levels, wherever they matter
_MATTERS_FROM = 0.003  # of the annual probability
_SLICES = 2000


@dataclass(frozen=True)
class Hazard:
    """Levels that rise, and the chance that the highest level of a year exceeds each, which never does."""

    heads: tuple[float, ...]
    exceedance: tuple[float, ...]

    def exceedance_at(self, heads: np.ndarray) -> np.ndarray:
        """Within the table. Towards a row of 0, which has no logarithm, it falls linearly."""
        linear = np.interp(heads, self.heads, self.exceedance)
        logarithmic = np.exp(np.interp(heads, self.heads, np.log(np.maximum(self.exceedance, 1e-300))))
        next_row = np.minimum(np.searchsorted(self.heads, heads), len(self.heads) - 1)
        return np.where(np.take(self.exceedance, next_row) > 0, logarithmic, linear)


@dataclass(frozen=True)
class Band:
    """The part of the annual probability that comes from years whose highest level is in one range."""

    above: float | None  # None for the years that stay under the table
    up_to: float | None  # None for those that pass its end
    pf: float


def levels_to_compute(hazard: Hazard, beta_at: Callable[[float], float]) -> dict[float, float]:
    """β by level, over the whole table, and closer together where the annual probability comes from."""
    betas = {
        head: beta_at(head) for head in np.linspace(hazard.heads[0], hazard.heads[-1], _FIRST_LEVELS).tolist()
    }
    while len(betas) < _MOST_LEVELS:
        heads = np.array(sorted(betas))
        beta = np.array([betas[head] for head in heads])
        at_most = -np.diff(hazard.exceedance_at(heads)) * special.ndtr(-np.minimum(beta[1:], beta[:-1]))
        whole = sum(band.pf for band in bands_of(hazard, heads, beta))
        to_halve = np.where(np.abs(np.diff(beta)) > _BETA_STEP, at_most, 0.0)
        if to_halve.max() <= _MATTERS_FROM * whole:
            break
        middle = float(heads[to_halve.argmax() :][:2].mean())
        betas[middle] = beta_at(middle)
    return dict(sorted(betas.items()))


def bands_of(
    hazard: Hazard, heads: Sequence[float] | np.ndarray, betas: Sequence[float] | np.ndarray
) -> list[Band]:
    """From the lowest: the years under the table, those between each two rows, and those beyond its end.

    The first count with the Pf of the table's first level, and the last with that of its last.
    """

    def pf_at(levels: np.ndarray | float) -> np.ndarray:
        return special.ndtr(-np.interp(levels, heads, betas))

    rows = np.array(hazard.heads)
    edges = np.union1d(rows, np.linspace(rows[0], rows[-1], _SLICES))
    middles = (edges[1:] + edges[:-1]) / 2
    by_slice = -np.diff(hazard.exceedance_at(edges)) * pf_at(middles)
    by_band = np.add.reduceat(by_slice, np.searchsorted(edges, rows[:-1]))
    return [
        Band(None, hazard.heads[0], float((1 - hazard.exceedance[0]) * pf_at(rows[0]))),
        *map(Band, hazard.heads, hazard.heads[1:], by_band.tolist()),
        Band(hazard.heads[-1], None, float(hazard.exceedance[-1] * pf_at(rows[-1]))),
    ]
