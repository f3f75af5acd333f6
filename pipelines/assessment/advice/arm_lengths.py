"""The arms' effective lengths away from today's gate. They depend on the loads, and on what restrains the arms."""

from dataclasses import replace

from ...studies.buckling import effective_lengths
from ..beta.gate_beta import system_beta
from ..beta.target_search import crossing
from ..model.random_gate import RandomGate
from ..model.scenario import Scenario
from .search import Path, Reach, Search

_NEAR = 0.5  # in β, assumed: longer arms have been seen to take 0.2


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


def by_arm_lengths(search: Search, path: Path, reach: Reach) -> Reach:
    """A reach from 0, shortened if the arms get longer along it. Each trial is a buckling analysis, so none is made
    unless the arms' stability is near the target."""
    model = reach.verified.model if reach.verified else search.model
    stability = model.in_every_event(_with_arm_stability_alone)
    if not (reach.furthest and stability.limit_states):
        return reach
    if system_beta(stability, path(reach.furthest)) > search.target + _NEAR:
        return reach

    def beta(x: float) -> float:
        return system_beta(with_lengths_at(model, path(x)), path(x))

    lost = crossing(beta, search.target, 0.0, reach.furthest, reach.furthest)
    if lost is None or lost == reach.furthest:
        return reach
    return Reach(lost, by_target=True, verified=reach.verified)


def _with_arm_stability_alone(gate: RandomGate) -> RandomGate:
    states = [state for state in gate.limit_states if state.mode.name in ("arm_in_plane", "arm_out_of_plane")]
    return replace(gate, limit_states=tuple(states))
