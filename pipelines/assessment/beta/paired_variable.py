"""One variable for a site whose flange and web corrode independently, as they do in the uniform model.

The pairs of their two levels are ranked by the check's demand under one likely load. A level of the variable is then a
quantile of that demand, and stands for the likeliest pair that causes it.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from ....fem.linear_forces import Loads
from ....reliability.many_places import LEVELS
from ..margins import demand
from ..model.random_gate import RandomGate
from .site_variable import SiteVariable

_PAIRS = np.stack(np.meshgrid(LEVELS, LEVELS), axis=-1).reshape(-1, 2)
_CHANCES = special.softmax(-np.sum(_PAIRS**2, axis=1) / 2)
_CLOSE = 0.04  # in level, within which a pair may stand for it
_TAIL = 1.5  # the level beyond which the pairs show how much each plate matters


@dataclass(frozen=True, kw_only=True)
class PairedVariable(SiteVariable):
    plates: np.ndarray  # (2, plate): 1 for each plate that follows the first level, and the second
    ranks: np.ndarray  # the level of the variable at each of the pairs

    def mean_levels(self, levels: np.ndarray) -> np.ndarray:
        return np.broadcast_to(
            self.window_levels(levels), (len(self.first_sites), len(levels), self.plates.shape[1])
        )

    def window_levels(self, levels: np.ndarray) -> np.ndarray:
        return self._pairs_at(levels) @ self.plates

    @property
    def tie(self) -> np.ndarray:
        """Under 1 where either plate may cause a high demand. The rest is then taken to be the check's own."""
        tail_level = self._tail_chances @ self.ranks
        return np.full(len(self.sites), min(np.linalg.norm(self._tail_pair) / tail_level, 1.0))

    @cached_property
    def row_weights(self) -> np.ndarray:
        weights = np.zeros((len(self.first_sites), self.plates.shape[1]))
        one_plate_of_each = self.plates.argmax(axis=1)
        weights[:, one_plate_of_each] = self._tail_pair / np.linalg.norm(self._tail_pair)
        return weights

    @cached_property
    def _tail_chances(self) -> np.ndarray:
        """Of each pair, given that the demand is high."""
        chances = _CHANCES * (self.ranks > _TAIL)
        return chances / chances.sum()

    @cached_property
    def _tail_pair(self) -> np.ndarray:
        return self._tail_chances @ _PAIRS

    def _pairs_at(self, levels: np.ndarray) -> np.ndarray:
        miss = np.abs(self.ranks - levels[:, None])  # (level, pair)
        is_close = miss <= np.maximum(miss.min(axis=1, keepdims=True), _CLOSE)
        return _PAIRS[np.where(is_close, np.sum(_PAIRS**2, axis=1), np.inf).argmin(axis=1)]


def paired_if_independent(model: RandomGate, variable: SiteVariable, likely: Loads) -> SiteVariable:
    """The same variable, unless its sites' plates are independent."""
    sites = variable.sites
    own_plates = [plates[0, 0] for plates in sites.plates.values()]
    correlation = variable.losses.correlation
    if not own_plates or correlation[own_plates[0], own_plates[-1]] > 0.5:
        return variable
    plates = 1.0 * (correlation[[own_plates[0], own_plates[-1]]] > 0.5)
    corrosion = sites.corroded(variable.scenario, variable.losses.means_at(_PAIRS @ plates))
    worst = demand(model, sites, likely, corrosion).max(axis=(0, 1))

    order = np.lexsort((-_PAIRS.sum(axis=1), -worst))  # the highest demand first
    chances = _CHANCES[order]
    ranks = np.empty(len(_PAIRS))
    ranks[order] = -special.ndtri(np.minimum(np.cumsum(chances) - chances / 2, 1 - 1e-9))
    return PairedVariable(sites, variable.losses, variable.scenario, plates=plates, ranks=ranks)
