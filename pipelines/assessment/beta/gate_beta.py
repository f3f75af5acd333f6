"""β of the gate, of its limit states and of its physical members, in any scenario.

Within one event the gate is a series system of all its sites: `tables.py` tabulates them, and `ManyPlaces` gives the
chance that any fails. The Pf of the events then add, each times its probability.
"""

from dataclasses import replace

import numpy as np
from scipy import special

from ....reliability.many_places import Estimate
from ....reliability.series import series_independent, with_rare
from ...studies.limit_states import LimitState
from ..model.random_gate import RandomGate
from ..model.scenario import TODAY, Scenario
from .design_point import DesignPoint, design_point
from .outcomes import Outcome, StateOutcome, likeliest, of_all_events
from .tables import System, system_of

# The points that are sampled for the whole system. A limit state gets a quarter as many.
_SAMPLES, _QUICK_SAMPLES = 4096, 512
_MEMBER_SAMPLES = 192


def analyse(model: RandomGate, scenario: Scenario = TODAY, *, brief: bool = False) -> Outcome:
    """β of the gate and of every limit state. A `brief` outcome has a shorter sample and no design points."""
    events = {name: _analyse_event(gate, scenario, brief) for name, _, gate in model.events()}
    return of_all_events(events, _chances(model)) if model.rare else events[None]


def system_beta(model: RandomGate, scenario: Scenario = TODAY) -> float:
    """β of the gate alone, to about 0.02, for searches that need it many times."""
    return with_rare(_chances(model), _event_betas(model, scenario))


def governing(model: RandomGate, scenario: Scenario = TODAY) -> DesignPoint:
    """Where the gate most likely fails."""
    name, _, gate = [*model.events()][likeliest(_chances(model), _event_betas(model, scenario))]
    system, estimate = _quick(gate, scenario)
    return replace(design_point(gate, system, estimate.place), rare=name)


def close_behind(gate: RandomGate, scenario: Scenario) -> set[str]:
    """The limit states of one event whose worst site is within 1 in β of the worst of all."""
    system = _quick(gate, scenario)[0]
    rough = system.places.rough
    return set(system.state_name[rough < rough.min() + 1].tolist())


def member_betas(model: RandomGate, scenario: Scenario = TODAY) -> dict[str, float]:
    """β of each member that has plates, by all its limit states but deflection. Merged arms count with the lowest."""
    in_each = [_member_betas(gate, scenario) for _, _, gate in model.events()]
    return {name: with_rare(_chances(model), [betas[name] for betas in in_each]) for name in in_each[0]}


def _analyse_event(gate: RandomGate, scenario: Scenario, brief: bool) -> Outcome:
    states = gate.limit_states
    system = system_of(gate, states, scenario)
    samples = _QUICK_SAMPLES if brief else _SAMPLES
    by_side = [_by_side(system, state, samples // 4) for state in states]
    # Of each resistance in the system, by limit state.
    betas = [
        [estimate.beta for estimate in sides[: state.units]] if state.in_system else []
        for state, sides in zip(states, by_side, strict=True)
    ]
    log_pfs = [special.logsumexp(special.log_ndtr(-np.array(each))) if each else -np.inf for each in betas]

    outcomes = {}
    for state, (right, left), share in zip(states, by_side, special.softmax(log_pfs).tolist(), strict=True):
        worse = min(right, left, key=lambda estimate: estimate.beta)
        point = None if brief else design_point(gate, system, worse.place)
        outcomes[state.name] = StateOutcome(
            by_side=(right.beta, left.beta), cov=worse.cov, share=share, point=point
        )

    whole = system.places.estimate(np.flatnonzero(system.in_system), samples)
    all_betas = [beta for each in betas for beta in each]
    return Outcome(
        states=outcomes,
        beta=min(whole.beta, *all_betas),  # two samples must not say that the gate is safer than a part of it
        cov=whole.cov,
        independent_beta=series_independent(all_betas),
    )


def _by_side(system: System, state: LimitState, samples: int) -> tuple[Estimate, Estimate]:
    """One limit state on the right and on the left. A member that crosses the gate belongs to both."""
    is_its_site = system.state_name == state.name
    if state.units == 1:
        both = system.places.estimate(np.flatnonzero(is_its_site), samples)
        return both, both
    right, left = (np.flatnonzero(is_its_site & (system.side == side)) for side in (0, 1))
    return system.places.estimate(right, samples), system.places.estimate(left, samples)


def _member_betas(gate: RandomGate, scenario: Scenario) -> dict[str, float]:
    system = _quick(gate, scenario)[0]
    has_plates = np.array([not table.state.of_trunnion for table in system.tables])[system.table_number]
    names = gate.components.names[system.main_plate]
    return {
        name: system.places.estimate(np.flatnonzero(has_plates & (names == name)), _MEMBER_SAMPLES).beta
        for name in dict.fromkeys(names[has_plates].tolist())
    }


def _chances(model: RandomGate) -> list[float]:
    return [chance for _, chance, _ in model.events()]


def _event_betas(model: RandomGate, scenario: Scenario) -> list[float]:
    return [_quick(gate, scenario)[1].beta for _, _, gate in model.events()]


def _quick(gate: RandomGate, scenario: Scenario) -> tuple[System, Estimate]:
    """One event's system and its quick estimate.

    Today's and the last few are kept, since a search is followed by questions about where it ended.
    """
    for system, estimate in gate.recent:
        if system.scenario == scenario:
            return system, estimate
    system = system_of(gate, [state for state in gate.limit_states if state.in_system], scenario)
    estimate = system.places.estimate(np.arange(len(system.side)), _QUICK_SAMPLES)
    kept = [entry for age, entry in enumerate(gate.recent) if age < 2 or entry[0].scenario == TODAY]
    gate.recent[:] = [(system, estimate), *kept]
    return system, estimate
