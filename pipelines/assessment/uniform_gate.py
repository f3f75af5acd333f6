"""The uniform model: each plate group has one random depth, with the scatter that its points have."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from ...geometry.components import Components
from ...reliability import Distribution
from ...reliability.corrosion.age import PUBLISHED_COV, rate_cov
from ...reliability.modes import ModeResult, analyse_modes, system_beta
from ..studies.group_rows import GroupCorrosion
from ..studies.limit_states import LimitState
from .outcomes import DesignPoint, ModeOutcome, Outcome
from .random_gate import RandomGate, representative
from .random_loads import draw, law_of
from .scenario import TODAY, Scenario

_CHUNK = 256  # states evaluated at once: their forces then stay in the processor's cache


@dataclass(frozen=True)
class UniformLosses:
    """Independent from group to group. One without scatter keeps its variable, so samples stay comparable."""

    components: Components
    groups: Mapping[str, GroupCorrosion]
    coating_life: float

    @cached_property
    def _laws(self) -> dict[str, tuple[Distribution | float, Distribution | float]]:
        """Of the depth today, and of the pace at which it grows."""
        return {
            name: (
                law_of(g.distribution, g.mean_mm, g.sd_mm),
                law_of(g.distribution, 1.0, rate_cov(g.mean_mm, g.sd_mm)),
            )
            for name, g in self.groups.items()
        }

    def at(self, u: np.ndarray, scenario: Scenario) -> np.ndarray:
        """(components, points), from (points, groups). A plate that has lost more than the mean goes on losing
        faster."""
        found = {}
        for (name, group), column in zip(self.groups.items(), u.T, strict=True):
            today, pace = draw(self._laws[name][0], column), np.ones(len(u))
            if scenario.years:
                alike = group.mean_mm and group.sd_mm <= PUBLISHED_COV * group.mean_mm
                pace = today / group.mean_mm if alike else draw(self._laws[name][1], column)
            found[name] = self._aged(name, today, pace, scenario)
        return np.array([found[group] for group in self.components.groups])

    def typical(self, scenario: Scenario = TODAY, sds: float = 1.0) -> np.ndarray:
        found = {}
        for name, group in self.groups.items():
            today = min(group.mean_mm + sds * group.sd_mm, group.representative_mm)
            pace = 1 + sds * rate_cov(group.mean_mm, group.sd_mm)
            found[name] = self._aged(name, np.array(today), np.array(pace), scenario)
        return representative(np.array([found[group] for group in self.components.groups]), self.components)

    def _aged(self, name: str, today: np.ndarray, pace: np.ndarray, scenario: Scenario) -> np.ndarray:
        if name in scenario.depths:
            return np.full(today.shape, scenario.depths[name])
        rate = (self.groups[name].rate_mm_per_year or 0.0) * pace
        if name in self.components.groups[[*scenario.restored]]:
            return rate * max(scenario.years - self.coating_life, 0.0)
        return today + rate * scenario.years


@dataclass(frozen=True, kw_only=True)
class UniformGate(RandomGate):
    losses: UniformLosses

    @property
    def names(self) -> tuple[str, ...]:
        """Of the variables, in their order."""
        return (*self.loads.names, *(f"corrosion_{group}" for group in self.losses.groups))

    @property
    def rates(self) -> list[float | None]:
        return [group.rate_mm_per_year for group in self.losses.groups.values()]

    def typical_depths(self, scenario: Scenario = TODAY, sds: float = 1.0) -> np.ndarray:
        return self.losses.typical(scenario, sds)

    def _analyse(self, scenario: Scenario, *, brief: bool) -> Outcome:
        found = analyse_modes(**self._problem(scenario), samples=1024 if brief else 4096)
        modes = (
            ModeOutcome(
                beta=mode.beta,
                by_side=(mode.beta, mode.beta),
                cov=mode.cov,
                jc_beta=mode.jc_beta,
                share=mode.share,
                point=self._point(state, mode, scenario),
            )
            for state, mode in zip(self.limit_states, found.modes, strict=True)
        )
        return Outcome(
            modes=tuple(modes), beta=found.beta, cov=found.cov, independent_beta=found.independent_beta
        )

    def _system_beta(self, scenario: Scenario) -> float:
        return system_beta(**self._problem(scenario))

    def _governing(self, scenario: Scenario) -> tuple[float, DesignPoint]:
        found = self._analyse(scenario, brief=True)
        point = max(found.modes, key=lambda mode: mode.share).point
        assert point
        return found.beta, point

    def worst_effects(self, u: np.ndarray, scenario: Scenario = TODAY) -> np.ndarray:
        """(limit states, points): the worse of the load cases, since a member has one resistance for both."""
        found = np.empty((len(self.limit_states), len(u)))
        for some in (slice(start, start + _CHUNK) for start in range(0, len(u), _CHUNK)):
            found[:, some] = [
                each.max(axis=0) for each in self._by_site(self.limit_states, u[some], scenario)
            ]
        return found

    def _by_site(self, states: tuple[LimitState, ...], u: np.ndarray, scenario: Scenario) -> list[np.ndarray]:
        count, found = len(self.loads.names), []
        loads, depths = (
            self.stresses.apply(self.loads.at(u[:, :count], scenario)),
            self.losses.at(u[:, count:], scenario),
        )
        change = self.stresses.change(depths.T)[None, :, None]
        for state in states:
            places = self.stresses.places[state.response]
            # Without local damage every site has the same section.
            alike = places if self.stresses.gate.patches else places[np.zeros(1, dtype=int)]
            found.append(
                self.effects(state, places, loads, change, alike.lost(scenario, depths[..., None])).max(
                    axis=(1, 3)
                )
            )
        return found

    def _point(self, state: LimitState, mode: ModeResult, scenario: Scenario) -> DesignPoint:
        u, count = mode.design_point[None], len(self.loads.names)
        site = self.stresses.places[state.response][self._by_site((state,), u, scenario)[0].argmax(axis=0)]
        depths = self.losses.at(u[:, count:], scenario)[:, 0]
        return DesignPoint(
            state=state,
            site=site,
            loads=self.loads.at(u[:, :count], scenario),
            depths=depths,
            lost=site.lost(scenario, depths),
            importance=dict(zip((*self.names, "resistance"), mode.importance.tolist(), strict=True)),
        )

    def _problem(self, scenario: Scenario) -> dict[str, Any]:
        return {
            "effects": partial(self.worst_effects, scenario=scenario),
            "modes": [state.mode for state in self.limit_states],
            "size": len(self.names),
            "in_system": [state.in_system for state in self.limit_states],
        }
