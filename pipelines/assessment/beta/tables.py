"""Every site's demand, tabulated against the random loads and its own variable, and from that the chance that any
fails.

A table has room for one variable of corrosion. Local scatter elsewhere also moves a site's forces, so it is joined with
the site's own variable.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.spatial.distance import cdist

from ....reliability.many_places import ManyPlaces
from ...studies.limit_states import LimitState
from ..margins import Resistance, demand, failure_level
from ..model.checked_sites import CheckedSites
from ..model.loss_field import LossField
from ..model.random_gate import RandomGate
from ..model.scenario import Scenario
from ..model.shedding import sd_from_elsewhere
from .load_grid import LoadGrid, load_grid
from .paired_variable import paired_if_independent
from .site_variable import SiteVariable

_TYPICAL_LEVEL = (
    2  # of a site's variable where corrosion matters. One share must serve all levels, and is taken here.
)


@dataclass(frozen=True, kw_only=True)
class SiteTable:
    """Of one limit state."""

    state: LimitState
    variable: SiteVariable
    demand: np.ndarray  # (site, solved point of the loads, solved level)
    tie: np.ndarray  # of each site's variable to its member's mean loss

    @property
    def sites(self) -> CheckedSites:
        return self.variable.sites


def site_table(
    model: RandomGate, state: LimitState, losses: LossField, scenario: Scenario, grid: LoadGrid
) -> SiteTable:
    sites = model.sites[state.name]
    likely_loads = model.loads.at(grid.solved[[grid.likely]], scenario)
    variable = paired_if_independent(model, SiteVariable(sites, losses, scenario), likely_loads)

    by_level = demand(model, sites, model.loads.at(grid.solved, scenario), variable.at(grid.levels))
    from_elsewhere = sd_from_elsewhere(sites, losses, model.corroding)
    joined, own_share = with_scatter_elsewhere(by_level, grid.levels, from_elsewhere)
    return SiteTable(state=state, variable=variable, demand=joined, tie=variable.tie * own_share)


def with_scatter_elsewhere(
    by_level: np.ndarray, levels: np.ndarray, sd: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The demands (site, load, level) once each site's variable also stands for an independent term in their logarithm
    with this `sd`; and the share that its own loss then has in that variable.

    So a level in the table is a *joined* level. `design_point._own_level` finds that of the loss alone again.
    """
    at_median = by_level[..., levels == 0]
    own_rise = np.log(by_level / at_median)
    joined_rise = np.sign(levels) * np.hypot(own_rise, sd[:, None, None] * levels)
    own_share = (own_rise[..., levels == _TYPICAL_LEVEL] + 1e-9) / (
        joined_rise[..., levels == _TYPICAL_LEVEL] + 1e-9
    )
    return at_median * np.exp(joined_rise), own_share.mean(axis=(1, 2))


@dataclass(frozen=True)
class System:
    """The sites of some limit states in one event and one scenario. They are numbered through, table by table."""

    tables: Sequence[SiteTable]
    losses: LossField
    scenario: Scenario
    grid: LoadGrid
    solved_water: np.ndarray  # the factor on the water's load at each point of the grid
    fine_water: np.ndarray

    @cached_property
    def places(self) -> ManyPlaces:
        """What gives the chance that any of some sites fails."""
        is_sided = self._each(lambda table: table.state.units - 1)
        resistance = 2 * self.table_number + is_sided * self.side
        return ManyPlaces(
            self.grid.axes, self._rough_betas(), resistance, self._failure_levels, self._correlation
        )

    @cached_property
    def table_number(self) -> np.ndarray:
        return np.arange(len(self.tables)).repeat([len(table.sites) for table in self.tables])

    @cached_property
    def state_name(self) -> np.ndarray:
        return self._each(lambda table: table.state.name)

    @cached_property
    def in_system(self) -> np.ndarray:
        return self._each(lambda table: table.state.in_system)

    @cached_property
    def side(self) -> np.ndarray:
        return self._each(lambda table: table.sites.side)

    @cached_property
    def main_plate(self) -> np.ndarray:
        return self._each(lambda table: table.sites.main_plate)

    def site(self, number: int) -> tuple[LimitState, SiteVariable]:
        """The limit state and the variable of one site."""
        table_number = self.table_number[number]
        table = self.tables[table_number]
        within_table = number - np.searchsorted(self.table_number, table_number)
        return table.state, replace(table.variable, sites=table.sites[np.array([within_table])])

    def _rough_betas(self) -> np.ndarray:
        """Each site's least distance from the origin to failure, among the points that were solved."""
        level = failure_level(self._log_median, self._log_sd, self._demand)
        squared = (
            np.sum(self.grid.solved**2, axis=1)[:, None] + self.grid.levels**2 + np.minimum(level, 0) ** 2
        )
        return np.sqrt(squared.min(axis=(1, 2)))

    def _failure_levels(self, some: np.ndarray) -> np.ndarray:
        """z of some sites on the fine grid, with the axes (site, *loads, level)."""
        fine = self.grid.refined(self._demand[some], self.solved_water, self.fine_water)
        levels = failure_level(self._log_median[some], self._log_sd[some], fine)
        return levels.reshape(len(some), *map(len, self.grid.axes), -1)

    def _correlation(self, some: np.ndarray) -> np.ndarray:
        """Of some sites' variables: through their members' mean losses, and through local scatter if they are near.

        Sites of unlike limit states are given unrelated local scatter.
        """
        member = self.losses.member[self.main_plate[some]]
        table_number = self.table_number[some]
        tie = self._tie[some]
        weights = np.concatenate([table.variable.weights for table in self.tables])[some]
        through_means = np.outer(tie, tie) * (weights @ self.losses.correlation @ weights.T)

        local_share = np.sqrt(1 - tie**2)
        alike = (member[:, None] == member) & (table_number[:, None] == table_number)
        distance = cdist(self._scaled_spot[some], self._scaled_spot[some])
        return through_means + np.outer(local_share, local_share) * alike * np.exp(-(distance**1.5))

    @cached_property
    def _scaled_spot(self) -> np.ndarray:
        """Each site's spot, in units of the length over which one window's mean forgets another's."""
        half_window = self._each(lambda table: min(table.sites.sites.window[0], 1e6) / 2)
        spots = np.concatenate([table.sites.sites.spot for table in self.tables])
        return spots / (half_window + self.losses.length[self.main_plate])[:, None]

    @cached_property
    def _demand(self) -> np.ndarray:
        return np.concatenate([table.demand for table in self.tables])

    @cached_property
    def _log_median(self) -> np.ndarray:
        return self._each(lambda table: Resistance.of(table.state).log_median)[:, None, None]

    @cached_property
    def _log_sd(self) -> np.ndarray:
        return self._each(lambda table: Resistance.of(table.state).log_sd)[:, None, None]

    @cached_property
    def _tie(self) -> np.ndarray:
        return self._each(lambda table: table.tie)

    def _each(self, of_table: Callable[[SiteTable], Any]) -> np.ndarray:
        """A value for each site, from one for each table or for each of its sites."""
        return np.concatenate([np.broadcast_to(of_table(table), len(table.sites)) for table in self.tables])


def system_of(model: RandomGate, states: Sequence[LimitState], scenario: Scenario) -> System:
    losses = model.losses.field(scenario)
    grid = load_grid(
        model.loads,
        min(state.cov for state in model.limit_states),
        every_level=not model.corroding.by_members,
    )
    return System(
        tables=[site_table(model, state, losses, scenario, grid) for state in states],
        losses=losses,
        scenario=scenario,
        grid=grid,
        solved_water=model.loads.at(grid.solved, scenario).water,
        fine_water=model.loads.at(grid.fine, scenario).water,
    )
