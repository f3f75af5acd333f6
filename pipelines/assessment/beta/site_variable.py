"""Each site's corrosion as one standard normal variable: the level of its loss, averaged over the steel that fails.

That loss is its plate's mean plus local scatter, so the level is

    u = ρ u(mean) + √(1 − ρ²) u(scatter),   ρ² = the mean's share of the variance

ρ is the *tie*. Given u, the mean of the site's own member is expected at the level ρ u. That of another member, whose
mean has the correlation c with it, is expected at c ρ u. The forces are worked out with those means.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..model.checked_sites import CheckedSites, SiteCorrosion
from ..model.loss_field import LossField
from ..model.scenario import Scenario


@dataclass(frozen=True)
class SiteVariable:
    """Of all of one check's sites. Those on one member share all but their known local loss, and so share a *row*."""

    sites: CheckedSites
    losses: LossField
    scenario: Scenario

    @property
    def tie(self) -> np.ndarray:
        """The correlation of each site's variable with that of its member's mean loss."""
        return self._row_tie[self._row]

    @property
    def weights(self) -> np.ndarray:
        """(site, plate): the plates' variables that make up that of its member."""
        return self.row_weights[self._row]

    def at(self, levels: np.ndarray) -> SiteCorrosion:
        """The state of the gate at each level of the variable."""
        means = self.losses.means_at(self.mean_levels(levels))  # (row, level, plate)
        in_window = self.losses.in_window(
            self.sites.sites.window, self.window_levels(levels)
        )  # (level, plate)
        lost = {}
        local = {}
        for zone, plates in self.sites.plates.items():
            even = means[self._row[:, None], :, plates].max(axis=1)
            scattered = in_window.T[plates].max(axis=1)
            known = self.sites.known_loss[zone]
            lost[zone] = known.on(self.scenario, plates[:, 0], even, scattered)
            local[zone] = lost[zone] - known.on(self.scenario, plates[:, 0], even, even)
        return SiteCorrosion(means, lost, local, self._row)

    def mean_levels(self, levels: np.ndarray) -> np.ndarray:
        """(row, level, plate): the level that is then to be expected of every plate's mean loss."""
        return self._expected[:, None] * levels[:, None]

    def window_levels(self, levels: np.ndarray) -> np.ndarray:
        """(level, plate): that of the loss in the site's window. All its plates go together."""
        return levels[:, None]

    @cached_property
    def first_sites(self) -> np.ndarray:
        """One of each row."""
        return np.unique(self.sites.main_plate, return_index=True)[1]

    @cached_property
    def row_weights(self) -> np.ndarray:
        return np.eye(len(self.losses.mean))[self.sites.main_plate[self.first_sites]]

    @cached_property
    def _row(self) -> np.ndarray:
        return np.unique(self.sites.main_plate, return_inverse=True)[1]

    @cached_property
    def _row_tie(self) -> np.ndarray:
        local_sd = self.losses.scatter_in(self.sites.sites.window)
        of_mean = np.zeros(len(self.first_sites))
        of_scatter = np.zeros(len(self.first_sites))
        for plates in self.sites.plates.values():
            of_mean += self.losses.doubt[plates[self.first_sites, 0]] ** 2
            of_scatter += local_sd[plates[self.first_sites, 0]] ** 2
        return np.sqrt(of_mean / (of_mean + of_scatter + 1e-18))

    @cached_property
    def _expected(self) -> np.ndarray:
        """(row, plate): the level to be expected of each plate's mean, for each unit of the site's variable."""
        return self._row_tie[:, None] * (self.row_weights @ self.losses.correlation)
