"""What it takes to lift the gate, and what the friction in its pins does to it."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...fem.load_cases import Loading
from ...reliability.message import Message
from ..inputs.gates.schema import GateFile
from .findings import Finding, Kind, OfCase
from .random_gate import RandomGate
from .scenario import Scenario
from .target_search import crossing

FRICTION_FACTOR, WEIGHT_FACTOR = 1.2, 1.1  # SL 74, at second hand
MOST_FRICTION = 1.5


@dataclass(frozen=True)
class Hoisting:
    """The whole gate at the representative thickness. Moments are about the trunnion axis.

    The gate loses its target at a pin friction of `limiting_friction`, first in `limiting_member`; that is None if it
    holds to MOST_FRICTION, and 0 if it misses the target without any. `implied_friction` is what the measured force
    shows, if the weight and the seals are as modelled; a negative one says that they are not.
    """

    hoist_force_kN: float
    weight_moment_kNm: float
    seal_moment_kNm: float
    trunnion_moment_kNm: float
    opening_force_kN: float  # with the code's factors
    capacity_kN: float | None
    limiting_friction: float | None
    limiting_member: str | None
    implied_friction: float | None
    implied_beta: float | None


def hoisting_of(model: RandomGate, target: float) -> Hoisting | None:
    if "hoisting" not in model.cases:
        return None
    options, loads, loading = (
        model.analysis.gate.hoisting,
        model.loads.nominal(),
        model.stresses.cases["hoisting"].loading,
    )
    thickness = model.stresses.gate.thickness(model.typical_depths()).mean(axis=0)
    moments = resisting_moments(loading, thickness, loads.head[0], loads.friction[0])
    weight, seals, pins = (moments[name] for name in ("weight", "seals", "pins"))
    implied = None
    if options.measured_force_kN:
        head = loads.head[0] if options.measured_head_m is None else 1e3 * options.measured_head_m
        # The gate that was lifted had its mean loss, not the representative one.
        mean = model.stresses.gate.thickness(model.typical_depths(sds=0.0)).mean(axis=0)
        implied = _implied(loading, mean, head, 1e3 * options.measured_force_kN)
    return Hoisting(
        sum(moments.values()) / loading.lever / 1e3,
        weight / 1e6,
        seals / 1e6,
        pins / 1e6,
        (FRICTION_FACTOR * (seals + pins) + WEIGHT_FACTOR * weight) / loading.lever / 1e3,
        options.capacity_kN,
        *_limiting(model, target),
        implied,
        None if implied is None else model.system_beta(_with(min(max(implied, 0.0), MOST_FRICTION))),
    )


def resisting_moments(
    loading: Loading, thickness: np.ndarray, head: float, friction: float
) -> dict[str, float]:
    """What the hoist must overcome on the whole gate: weight, pins, and each water load by name."""
    given = np.hstack([loading.water(head) + loading.weight(thickness), loading.actions[:, 0]])
    reactions = loading.symmetric_reactions(given)
    pins = loading.amounts(reactions[:, 0], reactions[:, 1:], friction)
    return loading.unbalanced_moments(thickness, head) | {"pins": 2 * float(pins[0])}


def _implied(loading: Loading, thickness: np.ndarray, head: float, force: float) -> float:
    """With the hoist's force known, so is the reaction."""
    moments, given = (
        loading.unbalanced_moments(thickness, head),
        loading.water(head) + loading.weight(thickness),
    )
    pin = (force * loading.lever - sum(moments.values())) / 2
    reactions = loading.symmetric_reactions(given[:, 0] + pin * loading.actions[:, 0, 0])
    return float(pin / loading.amounts(reactions, np.zeros((6, 1)), 1.0)[0])


def _with(friction: float) -> Scenario:
    return Scenario(friction=friction)


def _limiting(model: RandomGate, target: float) -> tuple[float | None, str | None]:
    def search(own: RandomGate, guess: float | None) -> float | None:
        step = 0.1 * guess if guess else np.inf
        return crossing(
            lambda f: own.system_beta(_with(f)), target, 0.0, MOST_FRICTION, guess or MOST_FRICTION, step=step
        )

    found = search(model, None)
    return found, None if found is None else model.governing(_with(found))[1].state.name


def findings(found: Hoisting | None, gate: GateFile, target: float) -> Iterator[Finding]:
    for text in _cautions(found, gate):
        yield Finding(Kind.LOAD_CASE, OfCase("hoisting"), text)
    if not found or found.implied_friction is None or found.implied_beta is None:
        return
    if found.implied_friction > gate.hoisting.trunnion_friction and (
        found.implied_beta < target or found.implied_friction > MOST_FRICTION
    ):
        yield Finding(
            Kind.FRICTION,
            OfCase("hoisting"),
            Message(
                "The measured hoist force implies a pin friction of {friction:.2f}, with which the gate cannot "
                "be shown to meet its target.",
                friction=found.implied_friction,
            ),
            Message("Lubricate or renew the pins and measure again, or find what else resists the hoist."),
        )


def _cautions(found: Hoisting | None, gate: GateFile) -> Iterator[str]:
    if found and found.capacity_kN and found.opening_force_kN > found.capacity_kN:
        yield Message(
            "The factored opening force of {force:.0f} kN is over the hoist's capacity of {capacity:.0f} kN.",
            force=found.opening_force_kN,
            capacity=found.capacity_kN,
        )
    if found and (found.implied_friction or 0.0) > gate.hoisting.trunnion_friction:
        yield Message(
            "The measured hoist force implies a pin friction of {friction:.2f}, but β and the years left use {used:g}: "
            "give hoisting.trunnion_friction.",
            friction=found.implied_friction,
            used=gate.hoisting.trunnion_friction,
        )
