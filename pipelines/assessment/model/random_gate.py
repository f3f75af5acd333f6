"""The gate with all that is random in it, in one event: the usual load cases, or one rare case."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from ....fem.standards.options import Stability
from ....geometry.components import Components
from ...studies.analysis import GateAnalysis
from ...studies.buckling import EffectiveLength, QuickBuckling, with_longer_lengths
from ...studies.limit_states import LimitState
from .checked_sites import CheckedSites
from .corroding import Corroding
from .gate_forces import GateForces, without_mirror
from .loss_field import Losses
from .random_loads import RandomLoads
from .scenario import TODAY, Scenario


@dataclass(frozen=True)
class Rare:
    """A load case that may occur, and the gate if it does."""

    probability: float
    allowable_factor: float
    model: "RandomGate"
    buckling: QuickBuckling  # today's


@dataclass(frozen=True, kw_only=True)
class RandomGate:
    analysis: GateAnalysis  # with the effective lengths that this event's buckling implies
    loads: RandomLoads
    losses: Losses
    forces: GateForces
    sites: Mapping[str, CheckedSites]  # of every check, by its name
    limit_states: tuple[LimitState, ...]  # the checks that have a β
    # By check, factors of 1 or more on its demand: for what a full solution showed, and for the mesh's known misses.
    corrections: Mapping[str, float] = field(default_factory=dict)
    mesh_misses: Mapping[str, float] = field(default_factory=dict)
    rare: Mapping[str, Rare] = field(default_factory=dict)  # the usual gate holds the rare events
    # The same event under a standard's factored loads, if that has any. It has every site, and no limit state.
    factored: "RandomGate | None" = None

    @property
    def corroding(self) -> Corroding:
        return self.forces.gate

    @property
    def components(self) -> Components:
        return self.corroding.components

    @property
    def stability(self) -> Stability:
        return self.analysis.gate.stability

    @property
    def cases(self) -> list[str]:
        """Of its own event."""
        return list(dict.fromkeys(map(without_mirror, self.forces.cases)))

    @property
    def rates(self) -> list[float | None]:
        """Of every loss and every local damage, in mm a year; None where nothing shows it."""
        return [*self.losses.rates, *(patch.rate for patch in self.corroding.patches)]

    @cached_property
    def recent(self) -> list[Any]:
        """Where `beta` keeps its last few results for this model."""
        return []

    def events(self) -> Iterator[tuple[str | None, float, "RandomGate"]]:
        """The name, the probability and the gate of each event. The usual cases come first, and have no name."""
        yield None, 1.0, self
        for name, rare in self.rare.items():
            yield name, rare.probability, rare.model

    def given(self, case: str | None) -> "RandomGate":
        """The gate of the event that a case is in."""
        return self.rare[case].model if case and case in self.rare else self

    def typical_depths(self, scenario: Scenario = TODAY, sds: float = 1.0) -> np.ndarray:
        """Each plate's mean loss plus `sds` standard deviations: with 1, the representative depth."""
        return self.losses.typical(scenario, sds)

    def worse_side(self, scenario: Scenario = TODAY) -> np.ndarray:
        """Each element's representative thickness, on whichever side it is thinner."""
        return self.corroding.thickness(self.typical_depths(scenario), scenario).min(axis=0)

    def closed_alone(self) -> Self:
        """Without hoisting and the rare cases."""
        return replace(
            self,
            forces=replace(self.forces, cases={"closed": self.forces.cases["closed"]}),
            sites={name: sites.in_first_case() for name, sites in self.sites.items()},
            rare={},
        )

    def corrected(self, check: str, case: str | None, factor: float) -> Self:
        """With one check's demands raised by a further factor, in the event that a case is in."""
        if case and case in self.rare:
            rare = self.rare[case]
            return replace(
                self, rare={**self.rare, case: replace(rare, model=rare.model.corrected(check, None, factor))}
            )
        return replace(
            self, corrections={**self.corrections, check: factor * self.corrections.get(check, 1.0)}
        )

    def in_every_event(self, change: Callable[["RandomGate"], "RandomGate"]) -> "RandomGate":
        """With the same change to the gate of each event, factored or not."""
        rare = {
            name: replace(case, model=case.model.in_every_event(change)) for name, case in self.rare.items()
        }
        return replace(change(self), rare=rare, factored=self.factored and change(self.factored))

    def with_lengths(self, lengths: Mapping[str, EffectiveLength]) -> "RandomGate":
        """Checked with these lengths of the arms, where they are longer than its own."""
        return self.in_every_event(
            lambda gate: replace(gate, analysis=with_longer_lengths(gate.analysis, lengths))
        )
