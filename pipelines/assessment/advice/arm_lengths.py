"""The arms' effective lengths away from today's gate. They depend on the loads, and on what restrains the arms."""

from dataclasses import replace

import numpy as np

from ...studies.buckling import effective_lengths
from ..beta.gate_beta import system_beta
from ..model.random_gate import RandomGate
from ..model.scenario import Scenario

# Both are assumed. On a frame that sways, longer arms took 0.2 from β when the girders' webs had lost half.
_NEAR = 0.5  # in β
_LESS_RESTRAINT = 0.9


def with_lengths_at(model: RandomGate, scenario: Scenario) -> RandomGate:
    """The model with the longer lengths that any usual case implies in a scenario."""
    loads = model.loads.nominal(scenario)
    for case in model.cases:
        lengths = effective_lengths(
            model.analysis.in_case(case),
            model.worse_side(scenario),
            float(loads.head[0]),
            model.forces.halves,
            float(loads.friction[0]),
        )
        model = model.with_lengths(lengths)
    return model


def lengths_could_decide(model: RandomGate, scenario: Scenario, target: float) -> bool:
    """Whether the arms are worth a new buckling analysis: they are less restrained than today, and near the target."""
    stability = model.in_every_event(_with_arm_stability_alone)
    if not stability.limit_states or _restraint_kept(model, scenario) > _LESS_RESTRAINT:
        return False
    return system_beta(stability, scenario) < target + _NEAR


def _restraint_kept(model: RandomGate, scenario: Scenario) -> float:
    """The least share of today's thickness that a plate of the frame keeps, over the greatest that an arm's does."""
    design = model.components.design
    kept = (design - model.typical_depths(scenario)) / (design - model.typical_depths())
    kinds = np.array([component.member.kind for component in model.components.all])
    in_frame = ~np.isin(kinds, ("arm", "skin", "rib"))
    return float(kept[in_frame].min() / kept[kinds == "arm"].max())


def _with_arm_stability_alone(gate: RandomGate) -> RandomGate:
    states = [state for state in gate.limit_states if state.mode.name in ("arm_in_plane", "arm_out_of_plane")]
    return replace(gate, limit_states=tuple(states))
