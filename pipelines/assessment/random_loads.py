"""The random loads that all members share."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Self

import numpy as np

from ...fem.linear_forces import Loads
from ...fem.load_cases import LoadCase
from ...reliability import Distribution, distribution
from ...reliability.statistics import WATER_LOAD
from ..inputs.gates.case_tables import OneSided
from ..inputs.gates.load_cases import pin_diameter_mm
from ..inputs.gates.schema import GateFile
from .scenario import TODAY, Scenario

MOST_FRICTION = 1.5  # the highest that a gate file may state


@dataclass(frozen=True)
class LoadGrid:
    """Standard normal values of the loads: a fine grid to integrate over, and a few from which it is interpolated."""

    axes: tuple[np.ndarray, ...]
    points: np.ndarray  # (of the fine grid, loads)
    solved: np.ndarray
    over_friction: (
        np.ndarray
    )  # interpolates from those solved to every friction, at the water's values that were solved
    over_water: np.ndarray  # and from there to all points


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
        return max(pin_diameter_mm(self.gate, scenario.head) / pin_diameter_mm(self.gate), 1.0)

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
        return tuple(self._laws)

    @cached_property
    def _laws(self) -> dict[str, Distribution | float]:
        load, hoisting = self.gate.load, self.gate.hoisting
        if load.level_sd_m and self.by_level:
            laws = {"water_level": law_of(load.distribution, self.nominal_head, 1e3 * load.level_sd_m)}
        else:
            mean, cov = self.water_factor
            laws = {"water_load": law_of(load.distribution, mean, mean * cov)}
        lifted = hoisting.check or any(isinstance(one, OneSided) for one in self.gate.cases.named.values())
        if lifted and hoisting.trunnion_friction_cov:
            laws["trunnion_friction"] = law_of(
                "lognormal", 1.0, hoisting.trunnion_friction_cov
            )  # times its mean
        return laws

    def at(self, u: np.ndarray, scenario: Scenario = TODAY) -> Loads:
        """The values at standard normal points, given as (points, variables)."""
        x = {name: draw(law, column) for (name, law), column in zip(self._laws.items(), u.T, strict=True)}
        head = np.full(len(u), self.nominal_head if scenario.head is None else scenario.head)
        if self.rare:
            head[:] = self.design_head(scenario)
        if self.by_level:
            head = np.maximum(head + x["water_level"] - self.nominal_head, 0.0)
        friction = x.get("trunnion_friction", np.ones(len(u))) * self.nominal(scenario).friction
        return Loads(head, x.get("water_load", np.ones(len(u))), friction)

    def nominal(self, scenario: Scenario = TODAY) -> Loads:
        """With no factor on any load."""
        friction = self.pin_friction if scenario.friction is None else scenario.friction
        friction *= self.pin_scale(scenario)
        return Loads(np.array([self.design_head(scenario)]), np.ones(1), np.array([friction]))

    def grid(self, least_cov: float) -> LoadGrid:
        """Fine enough that a step of it moves a load by no more than twice the narrowest resistance's scatter.

        Stresses are nearly linear in a factor and in the friction, and are interpolated in those. Against a level
        they are not.
        """
        axes, solved, weights = [], [], []
        for name, law in self._laws.items():
            low, high = np.maximum(draw(law, np.array([0.0, 2.0])), 1e-9)
            slope = (
                np.log(high / low) / 2 * (2 if name == "water_level" else 1 if name == "water_load" else 0.6)
            )
            step = np.clip(2 * least_cov / max(slope, 1e-9), 0.1, 1.0 if name == "trunnion_friction" else 0.5)
            axes.append(np.linspace(-4, 8, 4 * round(3 / step + 0.49) + 1))
            nodes = (
                np.array([-4.0, -1.5, 0.0, 2.0, 4.0, 6.0, 8.0])
                if name == "water_load"
                else np.array([-4.0, 0.0, 2.0, 3.5, 5.0, 8.0])
            )
            solved.append(axes[-1] if name == "water_level" else nodes)
            values = (draw(law, one) + 1e-9 * one for one in (solved[-1], axes[-1]))
            weights.append(interpolation(*values))
        points, nodes = (np.array([*product(*each)]) for each in (axes, solved))
        water, friction = (*weights, np.ones((1, 1)))[:2]
        over = np.kron(np.eye(water.shape[1]), friction), np.kron(water, np.eye(len(friction)))
        return LoadGrid(tuple(axes), points, nodes, *over)


def interpolation(known: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """(wanted, known): the weights of linear interpolation."""
    return np.column_stack([np.interp(wanted, known, one) for one in np.eye(len(known))])


def draw(law: Distribution | float, u: np.ndarray) -> np.ndarray:
    return np.maximum(law.from_standard(u), 0.0) if isinstance(law, Distribution) else np.full(len(u), law)


def law_of(name: str, mean: float, sd: float) -> Distribution | float:
    return distribution(name, mean=mean, sd=sd) if sd > 1e-5 * mean else mean
