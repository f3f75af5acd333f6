"""The finite-element model inside the reliability loop, whichever model its corrosion has."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from ...geometry.components import Components
from ...reliability.series import with_rare
from ..studies.analysis import GateAnalysis
from ..studies.buckling import EffectiveLength, QuickBuckling, with_longer_lengths
from ..studies.limit_states import LimitState
from .corroding import FORCES_FOLLOW
from .outcomes import DesignPoint, Outcome, joined, likeliest
from .random_loads import RandomLoads
from .scenario import TODAY, Scenario
from .stresses import Applied, GateStresses, Places

_SAME = 1e-3


@dataclass(frozen=True)
class Rare:
    """A load case that may occur, and the gate if it does."""

    probability: float
    allowable_factor: float
    model: "RandomGate"
    buckling: QuickBuckling  # today's


@dataclass(frozen=True, kw_only=True)
class RandomGate(ABC):
    analysis: GateAnalysis
    loads: RandomLoads
    limit_states: tuple[LimitState, ...]
    stresses: GateStresses
    closed_only: bool = False
    corrections: Mapping[str, float] = field(default_factory=dict)  # by response: a factor of 1 or more
    rare: Mapping[str, Rare] = field(default_factory=dict)

    def analyse(self, scenario: Scenario = TODAY, *, brief: bool = False) -> Outcome:
        """A `brief` one has a shorter sample and no design points."""
        usual = self._analyse(scenario, brief=brief)
        rare = {
            name: (one.probability, one.model.analyse(scenario, brief=brief))
            for name, one in self.rare.items()
        }
        return joined(usual, [state.in_system for state in self.limit_states], rare) if rare else usual

    def system_beta(self, scenario: Scenario) -> float:
        """To about 0.02, for searches that need it many times."""
        return with_rare(*self._each(scenario)) if self.rare else self._system_beta(scenario)

    def governing(self, scenario: Scenario) -> tuple[float, DesignPoint]:
        """The system's β as above, and where it most likely fails."""
        if not self.rare:
            return self._governing(scenario)
        each = self._each(scenario)
        name = [None, *self.rare][likeliest(*each)]
        return with_rare(*each), replace(self.given(name)._governing(scenario)[1], rare=name)

    def _each(self, scenario: Scenario) -> tuple[list[float], list[float]]:
        """The probability of the usual cases and of each rare one, and the system's β in them."""
        chances = [1.0, *(one.probability for one in self.rare.values())]
        return chances, [self.given(name)._system_beta(scenario) for name in (None, *self.rare)]

    def given(self, rare: str | None) -> "RandomGate":
        """The one whose own cases a design point is in."""
        return self.rare[rare].model if rare and rare in self.rare else self

    def corrected(self, point: DesignPoint, factor: float) -> Self:
        """With the stresses of a design point's limit state, in its case, raised by a further factor."""
        if (name := point.rare) and name in self.rare:
            own = replace(self.rare[name], model=self.rare[name].model.corrected(point, factor))
            return replace(self, rare={**self.rare, name: own})
        response = point.state.response
        in_all = factor * self.corrections.get(response, 1.0)
        return replace(self, corrections={**self.corrections, response: in_all})

    @abstractmethod
    def _analyse(self, scenario: Scenario, *, brief: bool) -> Outcome: ...

    @abstractmethod
    def _system_beta(self, scenario: Scenario) -> float: ...

    @abstractmethod
    def _governing(self, scenario: Scenario) -> tuple[float, DesignPoint]: ...

    @abstractmethod
    def typical_depths(self, scenario: Scenario = TODAY, sds: float = 1.0) -> np.ndarray:
        """Each component's mean depth plus `sds` standard deviations: with 1, the representative depth."""

    @property
    @abstractmethod
    def rates(self) -> list[float | None]:
        """Of every loss, in mm a year."""

    @property
    def components(self) -> Components:
        return self.stresses.gate.components

    @property
    def cases(self) -> list[str]:
        return list(self.stresses.cases)[: 1 if self.closed_only else None]

    def with_lengths(self, lengths: Mapping[str, EffectiveLength]) -> Self:
        rare = {name: replace(one, model=one.model.with_lengths(lengths)) for name, one in self.rare.items()}
        return replace(self, analysis=with_longer_lengths(self.analysis, lengths), rare=rare)

    def effects(
        self,
        state: LimitState,
        places: Places,
        loads: Applied,
        change: np.ndarray,
        lost: Mapping[str, np.ndarray],
        dip: Mapping[str, np.ndarray] | None = None,
    ) -> np.ndarray:
        """(sites, cases, loads, states); deflection is judged on the closed gate only.

        A stress is that on what local buckling leaves of the plates, which comes to the same as a lower strength.
        """
        forces = self.stresses.forces(places, loads, change)[:, : len(self.cases) if state.in_system else 1]
        found = self.stresses.checked(places, self.analysis.gate.stability, forces, lost)
        correction = self.corrections.get(state.response, 1.0)
        if not dip:
            return found * correction
        shed = np.einsum("sz,zs...->s...", places.shed, np.log(self.kept(lost, dip)))
        return found * (correction * np.exp(shed))[:, None]

    def kept(self, lost: Mapping[str, np.ndarray], dip: Mapping[str, np.ndarray]) -> np.ndarray:
        """(zones, ...): the share of its thickness that a site keeps under its local scatter, as far as forces
        follow."""
        found = []
        for zone, local in dip.items():
            design = self.analysis.structure.zones[zone].design
            left, around = (
                np.maximum(design - lost[zone] + d, (1 - FORCES_FOLLOW) * design) for d in (0.0, local)
            )
            found.append(left / around)
        return np.array(found)

    def at(self, point: DesignPoint) -> np.ndarray:
        """The effect in each case."""
        change, lost = self.stresses.change(point.depths)[None, None, None], _one_state(point.lost)
        loads = self.stresses.apply(point.loads)
        return self.effects(point.state, point.site, loads, change, lost, _one_state(point.dip)).ravel()

    def mirrored(self, point: DesignPoint) -> DesignPoint:
        """With the site's side of the gate on both, which halves a full solution; unless that changes its stress."""
        sides, depths = self.components.sides, point.depths.copy()
        depths[sides] = point.depths[sides[point.site.side[0]]]
        other = replace(point, depths=depths)
        return other if abs(self.at(other).max() / self.at(point).max() - 1) < _SAME else point

    def in_full(self, point: DesignPoint, scenario: Scenario) -> float:
        """The same in the worse case, from a full solution."""
        thickness = self.stresses.gate.thickness(point.depths, scenario, self._around(point, scenario))
        readings = self.stresses.solved(self.cases[self.at(point).argmax()], thickness, point.loads)
        forces = point.site.gathered(readings[point.site.sites.probe])[:, None, :, None, None]
        return self.stresses.checked(
            point.site, self.analysis.gate.stability, forces, _one_state(point.lost)
        ).item()

    def _around(self, point: DesignPoint, scenario: Scenario) -> np.ndarray | float:
        """(sides, elements): the local scatter that goes with a design point."""
        return 0.0

    def nominal(self, response: str, scenario: Scenario = TODAY, *, local: bool = False) -> dict[str, float]:
        """In each case, at a scenario's representative thickness and its nominal loads."""
        return {
            case: float(each.max()) for case, each in self.at_sites(response, scenario, local=local).items()
        }

    def at_sites(
        self, response: str, scenario: Scenario = TODAY, *, local: bool = False
    ) -> dict[str, np.ndarray]:
        """The same at each of the response's places."""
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
        worst: dict[str, np.ndarray] = {}
        for case, each in zip(stresses.cases, found.max(axis=(2, 3)).T, strict=True):
            # A case and its mirror image are one, and the worse counts.
            name = case.removesuffix("_mirrored")
            worst[name] = np.maximum(each, worst.get(name, each))
        return worst

    def every_nominal(self, response: str, scenario: Scenario = TODAY) -> dict[str, float]:
        """With the rare cases, each less what it raises the allowable stress by."""
        return self.nominal(response, scenario) | {
            name: one.model.nominal(response, scenario)[name] / one.allowable_factor
            for name, one in self.rare.items()
        }

    def member_at(self, point: DesignPoint) -> str:
        if point.state.of_trunnion:
            return "trunnion_left" if point.site.side[0] else "trunnion_right"
        return str(self.components.names[point.site.lead[0]])

    def worse_side(self, scenario: Scenario = TODAY) -> np.ndarray:
        """Each element's representative thickness, on whichever side it is thinner."""
        return self.stresses.gate.thickness(self.typical_depths(scenario), scenario).min(axis=0)


def _one_state(lost: Mapping[str, np.ndarray]) -> dict[str, np.ndarray]:
    return {zone: depth.reshape(-1, 1, 1) for zone, depth in lost.items()}


def representative(depths: np.ndarray, components: Components) -> np.ndarray:
    """Only an assumed or a future depth can be more than the plate has to lose."""
    return np.where(depths < components.design, depths, 0.9 * components.design)
