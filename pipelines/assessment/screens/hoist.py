"""What the hoist's capacity, its measured force and the gate's stated mass show."""

from collections.abc import Iterator

from ....fem.loads import plates_mass
from ....reliability.message import Message
from ...inputs.gates.schema import GateFile
from ...studies.analysis import GateAnalysis
from ..findings import WHOLE_GATE, Finding, Kind, OfCase
from ..model.friction import measured_head_m
from ..model.random_gate import RandomGate
from ..model.random_loads import MOST_FRICTION
from ..model.scenario import TODAY, Scenario
from ..results.hoisting import opened_in, opening

_TOO_LIGHT = 0.9  # a stated mass under this share of the plates' does not fit the gate's sizes


def findings(model: RandomGate) -> Iterator[Finding]:
    """What the hoist's capacity, the measured force and the stated mass show."""
    for case in opened_in(model):
        yield from weak_hoist(model, case)
    yield from _does_not_close(model)
    yield from measured_friction(model)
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


def _does_not_close(model: RandomGate) -> Iterator[Finding]:
    if "hoisting" not in model.cases:
        return
    needed = opening(model, "hoisting").closing_force_kN
    if needed > (model.analysis.gate.hoisting.closing_capacity_kN or 0.0):
        text = Message(
            "The gate may not close under its head: that takes a push of {force:.1f} kN, which the hoist is not known "
            "to give. Check its mass with any ballast, and the hoist.",
            force=needed,
        )
        yield Finding(Kind.CLOSING, WHOLE_GATE, text)


def measured_friction(model: RandomGate) -> Iterator[Finding]:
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
            head=measured_head_m(gate),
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
