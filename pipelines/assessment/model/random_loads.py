"""The random loads that all members share."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from ....fem.linear_forces import Loads
from ....fem.load_cases import LoadCase
from ....reliability import Distribution, distribution
from ....reliability.statistics import WATER_LOAD
from ...inputs.gates.case_tables import OneSided
from ...inputs.gates.load_cases import pin_diameter_mm
from ...inputs.gates.schema import GateFile
from .scenario import TODAY, Scenario

Law = Distribution | float  # a number has no scatter

MOST_FRICTION = 1.5  # the highest that a gate file may state


@dataclass(frozen=True)
class RandomLoads:
    """Independent, in the order of `names`. One without scatter keeps its place, so samples stay comparable."""

    gate: GateFile
    implied_friction: float | None = None  # of the pins, by a measured hoisting force
    # A rare case takes a factor on its loads, at the design head, even beside a random level.
    rare: bool = False
    own_level: bool = False  # whether the case has its own water level, and so follows no scenario's

    def in_rare(self, case: LoadCase) -> Self:
        """The same loads as a rare case takes them."""
        return replace(self, rare=True, own_level=case.head is not None)

    @property
    def pin_friction(self) -> float:
        """The stated friction of the pins, or the one that the measured hoisting force implies if that is higher."""
        measured = min(self.implied_friction or 0.0, MOST_FRICTION)
        return max(self.gate.hoisting.trunnion_friction, measured)

    @property
    def by_level(self) -> bool:
        return self.gate.load.level_sd_m is not None and not self.rare

    @property
    def nominal_head(self) -> float:
        return 1e3 * self.gate.nominal_head_m

    def design_head(self, scenario: Scenario = TODAY) -> float:
        """For the checks that are not random. Beside a random level, the gate file's head counts if it is higher."""
        margin = max(1e3 * self.gate.water.head_m - self.nominal_head, 0.0)
        return margin + (self.nominal_head if scenario.head is None else scenario.head)

    def pin_scale(self, scenario: Scenario) -> float:
        """A pin that is only assumed is sized for the head, so a gate that stands higher water has a thicker one."""
        if scenario.head is None or self.own_level or self.gate.load.level_sd_m:
            return 1.0
        return max(self.pin_at(scenario.head), 1.0)

    def pin_at(self, head: float) -> float:
        """The diameter of a pin that is sized for this head, over the gate's own. Every check asks, so it is kept."""
        if head not in self._pins:
            self._pins[head] = pin_diameter_mm(self.gate, head) / pin_diameter_mm(self.gate)
        return self._pins[head]

    @cached_property
    def _pins(self) -> dict[float, float]:
        return {}

    @property
    def water_factor(self) -> tuple[float, float]:
        """Mean and CoV."""
        load = self.gate.load
        return (
            load.factor_mean or WATER_LOAD.bias,
            WATER_LOAD.cov if load.factor_cov is None else load.factor_cov,
        )

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.laws)

    @cached_property
    def laws(self) -> dict[str, Law]:
        """Of the water, as a level or as a factor on its load; and of the pins' friction over its mean, if that
        varies."""
        load = self.gate.load
        hoisting = self.gate.hoisting
        if load.level_sd_m and self.by_level:
            laws = {"water_level": law_of(load.distribution, self.nominal_head, 1e3 * load.level_sd_m)}
        else:
            mean, cov = self.water_factor
            laws = {"water_load": law_of(load.distribution, mean, mean * cov)}
        is_lifted = hoisting.check or any(
            isinstance(case, OneSided) for case in self.gate.cases.named.values()
        )
        if is_lifted and hoisting.trunnion_friction_cov:
            laws["trunnion_friction"] = law_of("lognormal", 1.0, hoisting.trunnion_friction_cov)
        return laws

    def at(self, levels: np.ndarray, scenario: Scenario = TODAY) -> Loads:
        """The loads at standard normal values, given as (point, variable)."""
        values = {
            name: value_at(law, column)
            for (name, law), column in zip(self.laws.items(), levels.T, strict=True)
        }
        ones = np.ones(len(levels))
        head = self.nominal_head if scenario.head is None else scenario.head
        heads = ones * (self.design_head(scenario) if self.rare else head)
        if self.by_level:
            heads = np.maximum(heads + values["water_level"] - self.nominal_head, 0.0)
        friction = values.get("trunnion_friction", ones) * self.nominal(scenario).friction
        return Loads(heads, values.get("water_load", ones), friction)

    def nominal(self, scenario: Scenario = TODAY) -> Loads:
        """With no factor on any load."""
        friction = self.pin_friction if scenario.friction is None else scenario.friction
        friction *= self.pin_scale(scenario)
        return Loads(np.array([self.design_head(scenario)]), np.ones(1), np.array([friction]))


def value_at(law: Law, levels: np.ndarray) -> np.ndarray:
    """At standard normal values, and never under 0."""
    if isinstance(law, Distribution):
        return np.maximum(law.from_standard(levels), 0.0)
    return np.full(levels.shape, law)


def law_of(name: str, mean: float, sd: float) -> Law:
    return distribution(name, mean=mean, sd=sd) if sd > 1e-5 * mean else mean
