"""What each repair, taken alone, gains in β and in years."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ..beta.gate_beta import system_beta
from ..model.scenario import Scenario
from .life import Life
from .search import Reach, Search
from .stop import Stop

# Members are tried if they are among this many of the weakest, and within this much in β of the weakest of all.
_TRIED, _WITHIN = 6, 1.5


@dataclass(frozen=True)
class Repair:
    """`remaining_years` is None if all then holds to the horizon, or if no life is known or can be promised."""

    beta: float
    beta_gain: float
    remaining_years: float | None
    years_gain: float | None
    beyond_horizon: bool
    stop: Stop | None = None


@dataclass(frozen=True)
class Repairs:
    search: Search
    life: Life
    may_promise: bool  # if not, only gains in β are given

    def recoat(self) -> Repair:
        """A coating restores no steel: it stops the clock for its own life.

        It stops no damage that has a rate of its own, so with any such damage no gain is promised.
        """
        life = self.life
        years = life.remaining_years
        goes_on = any(patch.recurs for patch in self.search.model.corroding.condition.patches)
        if life.status == "limited" and years is not None and not goes_on:
            years += self.search.model.analysis.gate.corrosion.coating_life_years
        stop = None if life.limited_by == "target" else life.stop
        return self._repair(
            0.0, years, life.status == "beyond_horizon", stop if self.may_promise else Stop("undetermined")
        )

    def of_groups(self) -> dict[str, Repair]:
        model = self.search.model
        return self._ranked(
            {group: model.components.groups == group for group in model.analysis.structure.thinnest}
        )

    def of_members(self, betas: Mapping[str, float]) -> dict[str, Repair]:
        weakest = sorted(betas, key=betas.__getitem__)[:_TRIED]
        names = self.search.model.components.names
        return self._ranked(
            {name: names == name for name in weakest if betas[name] < min(betas.values()) + _WITHIN}
        )

    def _ranked(self, options: Mapping[str, np.ndarray]) -> dict[str, Repair]:
        """From which plates each option restores. By the half years that they gain, and then by the gain in β."""
        repairs = {
            name: self._restoring(frozenset(np.flatnonzero(plates).tolist()))
            for name, plates in options.items()
        }

        def worth(name: str) -> tuple[float, float]:
            years = np.inf if repairs[name].beyond_horizon else repairs[name].years_gain or 0.0
            return np.round(2 * years), repairs[name].beta_gain

        return {name: repairs[name] for name in sorted(repairs, key=worth, reverse=True)}

    def _restoring(self, plates: frozenset[int]) -> Repair:
        life = self.life
        search = replace(self.search, verify=False)

        def path(years: float) -> Scenario:
            return Scenario(years=years, restored=plates)

        # Like is compared with like: runs of the same, shorter sample.
        gain = system_beta(search.model, path(0.0)) - system_beta(search.model)
        if not self.may_promise:
            return self._repair(gain, None, stop=Stop("undetermined"))
        if life.system_beta[0] + gain < search.target:
            return self._repair(gain, 0.0)
        if life.screened_years is None:  # no rate is known, or none corrodes
            return self._repair(
                gain, None, stop=search.by_buckling(path, 0.0, search.by_formula(path, 0.0, 0.0)).stop
            )
        if life.status == "beyond_horizon":
            return self._repair(gain, None, beyond_horizon=True)

        unrepaired = life.remaining_years or 0.0
        if life.limited_by == "buckling" and life.stop and not self._renews(life.stop, plates):
            return self._repair(gain, unrepaired, stop=life.stop)
        # More steel cannot shorten a life, so the search starts where that of the gate as it is ended.
        reach = search.along(path, unrepaired, life.horizon_years, guess=unrepaired)
        if reach == Reach(life.horizon_years):
            return self._repair(gain, None, beyond_horizon=True)
        if reach.furthest is None and unrepaired:
            return self._repair(gain, unrepaired, stop=reach.stop)
        return self._repair(gain, reach.furthest, stop=reach.stop)

    def _renews(self, buckling: Stop, plates: frozenset[int]) -> bool:
        """Whether all of what buckles is restored. Where that is not known, it is taken to be the arms."""
        groups = self.search.model.components.groups
        buckles = groups == buckling.part if buckling.part in groups else np.char.startswith(groups, "arm")
        one_whole_group = np.sum(groups == groups[buckles][0])
        return bool(buckles[[*plates]].sum() >= one_whole_group)

    def _repair(
        self, gain: float, years: float | None, beyond_horizon: bool = False, stop: Stop | None = None
    ) -> Repair:
        life = self.life
        gained = None if years is None or life.remaining_years is None else years - life.remaining_years
        return Repair(life.system_beta[0] + gain, gain, years, gained, beyond_horizon, stop)
