"""The finite-element model inside the reliability loop, whichever model its corrosion has."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from ...fem.linear_forces import Loads
from ...geometry.components import Components
from ..studies.analysis import GateAnalysis
from ..studies.buckling import EffectiveLength, with_longer_lengths
from .limit_states import LimitState
from .random_loads import RandomLoads
from .scenario import TODAY, Scenario
from .stresses import Applied, GateStresses, Places


@dataclass(frozen=True, kw_only=True)
class DesignPoint:
    """The likeliest state in which one limit state is reached."""

    state: LimitState
    site: Places  # one of them
    loads: Loads
    depths: np.ndarray  # each component's mean
    lost: Mapping[str, np.ndarray]  # by zone, at the site
    importance: Mapping[str, float]  # of each variable, and of the resistance


@dataclass(frozen=True, kw_only=True)
class ModeOutcome:
    beta: float  # of the worse side
    by_side: tuple[float, float]  # right, left
    cov: float
    jc_beta: float | None
    share: float  # of the sum of all Pf in the system
    point: DesignPoint | None  # None in a brief outcome


@dataclass(frozen=True, kw_only=True)
class Outcome:
    modes: tuple[ModeOutcome, ...]
    beta: float
    cov: float
    independent_beta: float


@dataclass(frozen=True, kw_only=True)
class RandomGate(ABC):
    analysis: GateAnalysis
    loads: RandomLoads
    limit_states: tuple[LimitState, ...]
    stresses: GateStresses
    closed_only: bool = False
    corrections: Mapping[str, float] = field(default_factory=dict)  # by response, from full solutions

    @abstractmethod
    def analyse(self, scenario: Scenario = TODAY, *, brief: bool = False) -> Outcome:
        """A `brief` one has a shorter sample and no design points."""

    @abstractmethod
    def system_beta(self, scenario: Scenario) -> float:
        """To about 0.02, for searches that need it many times."""

    @abstractmethod
    def governing(self, scenario: Scenario) -> tuple[float, DesignPoint]:
        """The system's β as above, and where it most likely fails."""

    @abstractmethod
    def typical_depths(self, scenario: Scenario = TODAY, sds: float = 1.0) -> np.ndarray:
        """Each component's mean depth plus `sds` standard deviations: with 1, the representative depth."""

    @property
    @abstractmethod
    def rates(self) -> list[float | None]:
        """Of every loss, in mm a year."""

    def deepest_readings(self, scenario: Scenario) -> dict[int, float]:
        """By component, each gone on at its member's rate. The uniform model knows of none."""
        return {}

    @property
    def components(self) -> Components:
        return self.stresses.gate.components

    @property
    def cases(self) -> list[str]:
        return list(self.stresses.cases)[: 1 if self.closed_only else None]

    def with_lengths(self, lengths: Mapping[str, EffectiveLength]) -> Self:
        return replace(self, analysis=with_longer_lengths(self.analysis, lengths))

    def effects(
        self,
        state: LimitState,
        places: Places,
        loads: Applied,
        change: np.ndarray,
        lost: Mapping[str, np.ndarray],
    ) -> np.ndarray:
        """(sites, cases, loads, states); deflection is judged on the closed gate only.

        A stress is that on what local buckling leaves of the plates, which comes to the same as a lower strength.
        """
        forces = self.stresses.forces(places, loads, change)[:, : len(self.cases) if state.in_system else 1]
        found = self.stresses.checked(places, self.analysis.gate.stability, forces, lost)
        return found * self.corrections.get(state.response, 1.0)

    def at(self, point: DesignPoint) -> np.ndarray:
        """The effect in each case."""
        change, lost = self.stresses.change(point.depths)[None, None, None], _one_state(point.lost)
        return self.effects(point.state, point.site, self.stresses.apply(point.loads), change, lost).ravel()

    def in_full(self, point: DesignPoint, scenario: Scenario) -> float:
        """The same in the worse case, from a full solution."""
        readings = self.stresses.solved(
            self.cases[self.at(point).argmax()], point.depths, point.loads, scenario
        )
        forces = point.site.gathered(readings[point.site.sites.probe])[:, None, :, None, None]
        return self.stresses.checked(
            point.site, self.analysis.gate.stability, forces, _one_state(point.lost)
        ).item()

    def nominal(self, response: str, scenario: Scenario = TODAY, *, local: bool = False) -> dict[str, float]:
        """In each case, at a scenario's representative thickness and its nominal loads."""
        stresses, places, depths = (
            self.stresses,
            self.stresses.places[response],
            self.typical_depths(scenario),
        )
        forces = stresses.forces(
            places, stresses.apply(self.loads.nominal(scenario)), stresses.change(depths)[None, None, None]
        )
        lost = places.lost(scenario, self.typical_depths(scenario, 0.0), depths.__getitem__)
        found = stresses.checked(places, self.analysis.gate.stability, forces, _one_state(lost), local=local)
        return dict(zip(stresses.cases, found.max(axis=(0, 2, 3)).tolist(), strict=True))

    def worse_side(self, scenario: Scenario = TODAY) -> np.ndarray:
        """Each element's representative thickness, on whichever side it is thinner."""
        return self.stresses.gate.thickness(self.typical_depths(scenario), scenario).min(axis=0)


def _one_state(lost: Mapping[str, np.ndarray]) -> dict[str, np.ndarray]:
    return {zone: depth.reshape(-1, 1, 1) for zone, depth in lost.items()}


def representative(depths: np.ndarray, components: Components) -> np.ndarray:
    """Only an assumed or a future depth can be more than the plate has to lose."""
    return np.where(depths < components.design, depths, 0.9 * components.design)
