"""The finite-element model inside the reliability loop."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from ...fem.load_cases import Loading
from ...fem.probes.probe import read_all
from ...fem.reduced.build import Accuracy, Reduced
from ...fem.reduced.levels import Levels, tabulate_levels
from ...fem.reduced.ranges import Ranges
from ...fem.solve import solve_exactly
from ...fem.states import States
from ...reliability.modes import ModesResult, analyse_modes, system_beta
from ..inputs.gates.corrosion import Corroded
from ..inputs.gates.load_cases import load_cases
from ..studies.analysis import GateAnalysis, Progress, quiet
from ..studies.buckling import EffectiveLength, with_longer_lengths
from ..studies.reduced import build, evaluate, measure, states_of
from .limit_states import LimitState, limit_states_of
from .threads import side_by_side
from .variables import TODAY, Scenario, Values, Variables

# Shares of a group's thickness. Up to the first, forces come from the reduced model. Past it they stay as they
# are there, while stresses are still taken on the section that remains, down to the second.
COVERED, MOST_LOST = 0.5, 0.98
ACCURACY = Accuracy(tolerance=0.01, margin=0.8, checks=4)


@dataclass(frozen=True)
class ReducedCase:
    reduced: Reduced
    levels: Levels  # reads only what could govern a limit state
    every_place: Levels
    typical: Mapping[str, float]  # every response at the representative thickness and the nominal loads
    weakened: Mapping[str, float]  # the same, on what local buckling leaves of each plate

    @property
    def loads(self) -> Loading:
        return self.reduced.surface.table.loading


@dataclass(frozen=True)
class RandomGate:
    analysis: GateAnalysis
    variables: Variables
    limit_states: tuple[LimitState, ...]
    cases: Mapping[str, ReducedCase]  # closed, and hoisting if it is checked

    def analyse(self, scenario: Scenario = TODAY, samples: int = 4096) -> ModesResult:
        return analyse_modes(**self._problem(scenario), samples=samples)

    def system_beta(self, scenario: Scenario) -> float:
        return system_beta(**self._problem(scenario))

    def closed_only(self) -> "RandomGate":
        return replace(self, cases={"closed": self.cases["closed"]})

    def with_lengths(self, lengths: Mapping[str, EffectiveLength]) -> "RandomGate":
        return replace(self, analysis=with_longer_lengths(self.analysis, lengths))

    def effects(self, u: np.ndarray, scenario: Scenario = TODAY) -> np.ndarray:
        """(limit_states, points): the worse of the load cases, since a member has one resistance for both.

        A stress is that on what local buckling leaves of the plates, which comes to the same as a lower strength.
        """
        return self.case_effects(u, scenario).max(axis=0)

    def case_effects(self, u: np.ndarray, scenario: Scenario = TODAY) -> np.ndarray:
        """(cases, limit_states, points)."""
        values = self.variables.at(u, scenario)
        forces, sections = self.states(values, COVERED), self.states(values, MOST_LOST)
        found = (
            evaluate(self.analysis, case.levels.readings, forces, sections, local=True)
            for case in self.cases.values()
        )
        return np.array(
            [effects_of(self.limit_states, one, name) for name, one in zip(self.cases, found, strict=True)]
        )

    def exact_effects(self, u: np.ndarray, scenario: Scenario = TODAY) -> np.ndarray:
        """As `effects`, from a full solution at each point."""
        states = self.states(self.variables.at(u, scenario), MOST_LOST)
        found = []
        for name, case in self.cases.items():
            readings = read_all(self.analysis.probes, solve_exactly(case.loads, states).solutions, states)
            found.append(
                effects_of(self.limit_states, measure(self.analysis, states, readings, local=True), name)
            )
        return np.max(found, axis=0)

    def nominal(self, scenario: Scenario) -> dict[str, Mapping[str, float]]:
        """Every response in each case, at a scenario's representative thickness and its nominal loads."""
        state = nominal_state(self.analysis, self.variables, scenario)
        return {
            name: _plain(measure(self.analysis, state, case.every_place.readings(state)))
            for name, case in self.cases.items()
        }

    def states(self, values: Values, most_lost: float) -> States:
        thinnest = self.analysis.structure.thinnest
        depths = {
            group: np.minimum(depth, most_lost * thinnest[group]) for group, depth in values.depths.items()
        }
        return states_of(self.analysis, depths, values.head, values.water, 1.0, values.friction)

    def beyond_model(self, result: ModesResult, scenario: Scenario = TODAY) -> float:
        """The share of the system's Pf that comes from depths past what the reduced model covers."""
        thinnest, depths = self.analysis.structure.thinnest, self.variables.at(result.points, scenario).depths
        return float(
            result.contributions @ np.any([depths[g] > COVERED * t for g, t in thinnest.items()], axis=0)
        )

    def _problem(self, scenario: Scenario) -> dict[str, Any]:
        return {
            "effects": partial(self.effects, scenario=scenario),
            "modes": [state.mode for state in self.limit_states],
            "size": len(self.variables.names),
            "in_system": [state.in_system for state in self.limit_states],
        }


def effects_of(
    limit_states: tuple[LimitState, ...], responses: Mapping[str, np.ndarray], case: str
) -> np.ndarray:
    """Deflection is judged on the closed gate only."""
    return np.array([responses[m.response] * (m.in_system or case == "closed") for m in limit_states])


def random_gate(analysis: GateAnalysis, corroded: Corroded, progress: Progress) -> RandomGate:
    gate = analysis.gate
    variables, limit_states = Variables(gate, corroded.groups), limit_states_of(gate, analysis.structure)
    friction = gate.hoisting.trunnion_friction
    ranges = Ranges(
        structure=analysis.structure,
        deepest={group: COVERED * thickness for group, thickness in gate.thinnest().items()},
        head=variables.nominal_head,
        water=(0.8, 1.8),
        friction=(friction / 2, friction * (1 + 4 * gate.hoisting.trunnion_friction_cov)),
    )
    typical = nominal_state(analysis, variables, TODAY)
    probes, standards = analysis.probes, {m.response: m.standard for m in limit_states}

    def judged(responses: Mapping[str, np.ndarray]) -> dict[str, np.ndarray]:
        # Beyond twice its resistance a member has failed, whatever the error; far below, it cannot fail.
        return {name: np.minimum(responses[name], 2 * limit) + limit / 4 for name, limit in standards.items()}

    def solved(name: str) -> ReducedCase:
        reduced = build(
            analysis,
            cases[name],
            ranges,
            ACCURACY,
            judged=judged,
            progress=progress if name == "closed" else quiet,
        )
        levels, readings = tabulate_levels(reduced.surface, probes, typical)
        whole, weakened = (
            _plain(measure(analysis, typical, readings, local=local)) for local in (False, True)
        )
        return ReducedCase(reduced, levels.only(_could_govern(analysis, levels)), levels, whole, weakened)

    cases = load_cases(gate)
    _ = analysis.shell.terms  # made once, before the threads share them
    return RandomGate(
        analysis, variables, limit_states, dict(zip(cases, side_by_side(solved, cases), strict=True))
    )


def _could_govern(analysis: GateAnalysis, levels: Levels) -> dict[str, np.ndarray]:
    """The places on skin, ribs and diaphragms that come near the worst in any of many states. The rest go unread."""
    rng, gate = np.random.default_rng(0), analysis.gate
    states = levels.surface.ranges.sample(rng, 512, 256)
    level = max(1e3 * gate.gate.height_m, levels.surface.ranges.head) * rng.uniform(0.2, 3, len(states))
    states = replace(states, head=np.where(np.arange(len(states)) % 2, level, states.head))
    readings, found = levels.readings(states), {}
    # Past the model's range a section goes on thinning, and bending then counts for more than membrane force.
    for name in (
        one.name for kind in ("skin", "rib", "diaphragm") for one in analysis.structure.sets_of(kind)
    ):
        near = []
        for left in (1.0, 0.3):
            # With a dummy axis in front, a check's greatest value over the places is each place's own.
            thickness = {zone: left * t for zone, t in states.thickness.items()}
            (each,) = (
                analysis.checked(thickness, {name: readings[name][:, None]}, local=True).responses().values()
            )
            near.append((each >= 0.9 * each.max(axis=0)).any(axis=1))
        found[name] = np.flatnonzero(np.any(near, axis=0))
    return found


def nominal_state(analysis: GateAnalysis, variables: Variables, scenario: Scenario) -> States:
    """Every group at design − mean − one sd, with no factor on any load."""
    depths, friction = variables.typical_depths(scenario), analysis.gate.hoisting.trunnion_friction
    return states_of(
        analysis, depths, variables.design_head(scenario), 1.0, 1.0, friction * variables.pin_scale(scenario)
    )


def _plain(responses: Mapping[str, np.ndarray]) -> dict[str, float]:
    return {name: float(values[0]) for name, values in responses.items()}
