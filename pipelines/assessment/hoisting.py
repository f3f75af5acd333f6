"""What it takes to lift the gate, and what the friction in its pins does to it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...fem.load_cases import Loading
from ...fem.loads import as_built, plates_mass
from ...reliability.message import Message
from ..inputs.gates.load_cases import load_case
from ..inputs.gates.schema import GateFile
from ..studies.analysis import GateAnalysis
from .findings import WHOLE_GATE, Finding, Kind, OfCase
from .random_gate import RandomGate
from .random_loads import MOST_FRICTION
from .scenario import TODAY, Scenario
from .target_search import crossing

FRICTION_FACTOR, WEIGHT_FACTOR = 1.2, 1.1  # SL 74, at second hand
FITTINGS = 0.1  # assumed: hubs, seals, lugs, welds and bolts, as a share of the mass of the modelled plates
_TOO_LIGHT = 0.9  # a stated mass under this share of the plates' does not fit the gate's sizes


@dataclass(frozen=True)
class Opening:
    """What the hoist overcomes to start the gate as built. Moments are about the trunnion axis."""

    hoist_force_kN: float
    weight_moment_kNm: float
    seal_moment_kNm: float
    trunnion_moment_kNm: float
    opening_force_kN: float  # with the code's factors


@dataclass(frozen=True)
class Hoisting(Opening):
    """Under the usual head, with the `pin_friction` that β uses.

    The gate loses its target at a pin friction of `limiting_friction`, first in `limiting_member`; that is None if it
    holds to MOST_FRICTION, and 0 if it misses the target without any. `implied_friction` is what the measured force
    shows, if the weight and the seals are as modelled; a negative one says that they are not.
    """

    capacity_kN: float | None
    limiting_friction: float | None
    limiting_member: str | None
    implied_friction: float | None
    implied_beta: float | None
    pin_friction: float
    mass_t: float


def hoisting_of(model: RandomGate, target: float) -> Hoisting | None:
    """None if hoisting is not checked."""
    if "hoisting" not in model.cases:
        return None
    implied = model.loads.implied_friction
    implied_beta = None
    if implied is not None:
        implied_beta = model.system_beta(Scenario(friction=min(max(implied, 0.0), MOST_FRICTION)))
    limiting_friction, limiting_member = _limiting(model, target)
    return Hoisting(
        **vars(opening(model, "hoisting")),
        capacity_kN=model.analysis.gate.hoisting.capacity_kN,
        limiting_friction=limiting_friction,
        limiting_member=limiting_member,
        implied_friction=implied,
        implied_beta=implied_beta,
        pin_friction=model.loads.pin_friction,
        mass_t=lifted_mass_t(model.analysis),
    )


def opened_in(model: RandomGate) -> list[str]:
    """The cases in which the whole hoist starts the gate evenly, and so is held against its capacity."""
    return [name for name in (*model.cases, *model.rare) if name.endswith("hoisting")]


def opening(model: RandomGate, case: str, scenario: Scenario = TODAY) -> Opening:
    """The hoist's force in one case. Rust stays on a gate, so no loss of steel is taken off its weight."""
    given = model.given(case)
    loading = given.stresses.cases[case].loading
    loads = given.loads.nominal(scenario)
    analysis = model.analysis
    scale = _share_of_plates(analysis) if analysis.gate.gate.mass_t else 1 + FITTINGS
    moments = resisting_moments(loading, scale * as_built(analysis.shell), loads.head[0], loads.friction[0])
    weight = moments["weight"] + moments.get("added_weight", 0.0)
    friction = moments["seals"] + moments["pins"]
    factored = FRICTION_FACTOR * friction + WEIGHT_FACTOR * weight
    return Opening(
        hoist_force_kN=sum(moments.values()) / loading.lever / 1e3,
        weight_moment_kNm=weight / 1e6,
        seal_moment_kNm=moments["seals"] / 1e6,
        trunnion_moment_kNm=moments["pins"] / 1e6,
        opening_force_kN=factored / loading.lever / 1e3,
    )


def lifted_mass_t(analysis: GateAnalysis) -> float:
    """The mass on the drawings, or else that of the plates as built with an allowance for fittings."""
    return analysis.gate.gate.mass_t or (1 + FITTINGS) * plates_mass(analysis.shell)


def _share_of_plates(analysis: GateAnalysis) -> float:
    """How much of the modelled plates' weight counts: all, unless the stated mass is less. A greater one is a load of
    the hoisting cases."""
    stated = analysis.gate.gate.mass_t
    return min(stated / plates_mass(analysis.shell), 1.0) if stated else 1.0


def resisting_moments(
    loading: Loading, thickness: np.ndarray, head: float, friction: float
) -> dict[str, float]:
    """What the hoist must overcome on the whole gate: weight, pins, and each water load by name."""
    given = np.hstack([loading.water(head) + loading.weight(thickness), loading.actions[:, 0]])
    reactions = loading.symmetric_reactions(given)
    pins = loading.amounts(reactions[:, 0], reactions[:, 1:], friction)
    return loading.unbalanced_moments(thickness, head) | {"pins": 2 * float(pins[0])}


def implied_friction(analysis: GateAnalysis, thickness: np.ndarray) -> float | None:
    """The pin friction that explains the measured hoisting force, if there is one.

    `thickness` is each element's at its mean loss. A heavier gate would imply less friction, so here the lost steel is
    taken off, and fittings count only if the drawings give the mass.
    """
    gate, options = analysis.gate, analysis.gate.hoisting
    if options.measured_force_kN is None:
        return None
    thickness = _share_of_plates(analysis) * thickness
    head = 1e3 * _measured_head_m(gate)
    loading = Loading(analysis.shell, load_case(gate, "hoisting"))

    other_moments = sum(loading.unbalanced_moments(thickness, head).values())
    pin_moment = (1e3 * options.measured_force_kN * loading.lever - other_moments) / 2
    # With the hoist's force known, so is the reaction on which the friction acts.
    water_and_weight = loading.water(head) + loading.weight(thickness)
    reactions = loading.symmetric_reactions(water_and_weight[:, 0] + pin_moment * loading.actions[:, 0, 0])
    moment_at_unit_friction = loading.amounts(reactions, np.zeros((6, 1)), 1.0)[0]
    return float(pin_moment / moment_at_unit_friction)


def _measured_head_m(gate: GateFile) -> float:
    """The head at which the hoisting force was measured. A head that is only tried does not change it."""
    if gate.hoisting.measured_head_m is not None:
        return gate.hoisting.measured_head_m
    return max(gate.as_surveyed.water.head_m, gate.as_surveyed.nominal_head_m)


def _limiting(model: RandomGate, target: float) -> tuple[float | None, str | None]:
    """The pin friction at which the target is lost, and the weakest limit state then."""

    def beta(friction: float) -> float:
        return model.system_beta(Scenario(friction=friction))

    friction = crossing(beta, target, 0.0, MOST_FRICTION, MOST_FRICTION)
    if friction is None:
        return None, None
    return friction, model.governing(Scenario(friction=friction))[1].state.name


def findings(model: RandomGate) -> Iterator[Finding]:
    """What the hoist's capacity, the measured force and the stated mass show."""
    for case in opened_in(model):
        yield from weak_hoist(model, case)
    yield from _measured_friction(model)
    yield from _assumed_head(model.analysis.gate)
    yield from _light_gate(model.analysis)


def weak_hoist(model: RandomGate, case: str, scenario: Scenario = TODAY) -> Iterator[Finding]:
    """A finding if the hoist has a stated capacity, and it is under the factored opening force."""
    capacity = model.analysis.gate.hoisting.capacity_kN
    if capacity is None:
        return
    needed = opening(model, case, scenario)
    if needed.opening_force_kN > capacity:
        text = Message(
            "{case}: the factored opening force of {force:.1f} kN is over the hoist's capacity of {capacity:.1f} kN. "
            "Without factors it is {plain:.1f} kN.",
            case=case,
            force=needed.opening_force_kN,
            capacity=capacity,
            plain=needed.hoist_force_kN,
        )
        remedy = Message("Give gate.mass_t from the drawings, lessen the friction, or fit a stronger hoist.")
        yield Finding(Kind.HOIST, OfCase(case), text, remedy)


def _measured_friction(model: RandomGate) -> Iterator[Finding]:
    implied = model.loads.implied_friction
    stated = model.analysis.gate.hoisting.trunnion_friction
    if implied is None or implied <= stated:
        return
    if implied > MOST_FRICTION:
        text = Message(
            "The measured hoist force implies a pin friction of {friction:.2f}. β covers no more than {most:g}.",
            friction=implied,
            most=MOST_FRICTION,
        )
        remedy = Message(
            "Lubricate or renew the pins and measure again, or find what else resists the hoist."
        )
        yield Finding(Kind.FRICTION, OfCase("hoisting"), text, remedy)
        return
    text = Message(
        "The measured hoist force implies a pin friction of {friction:.2f}, which β, the years left and all advice "
        "use in place of {stated:g}. A small error in the gate's mass moves it much.",
        friction=implied,
        stated=stated,
    )
    yield Finding(Kind.LOAD_CASE, OfCase("hoisting"), text)


def _assumed_head(gate: GateFile) -> Iterator[Finding]:
    if gate.hoisting.measured_force_kN and gate.hoisting.measured_head_m is None:
        text = Message(
            "The hoist force is taken to have been measured under a head of {head:g} m. Under less water the same "
            "force means more friction: give hoisting.measured_head_m.",
            head=_measured_head_m(gate),
        )
        yield Finding(Kind.LOAD_CASE, OfCase("hoisting"), text)


def _light_gate(analysis: GateAnalysis) -> Iterator[Finding]:
    stated = analysis.gate.gate.mass_t
    if stated and stated < _TOO_LIGHT * plates_mass(analysis.shell):
        text = Message(
            "The hoist is checked for the stated mass of {stated:.1f} t, but the modelled plates alone weigh "
            "{plates:.1f} t: check gate.mass_t and the members' sizes.",
            stated=stated,
            plates=plates_mass(analysis.shell),
        )
        yield Finding(Kind.ASSUMPTION, WHOLE_GATE, text)
