"""What it takes to lift the gate, and what the friction in its pins does to it."""

from dataclasses import dataclass

import numpy as np

from ....fem.load_cases import Loading
from ....fem.loads import as_built, plates_mass
from ....fem.standards.sl74 import CLOSING_WEIGHT_FACTOR, HOIST_FRICTION_FACTOR, HOIST_WEIGHT_FACTOR
from ...inputs.gates.repaired import stated_mass_t
from ...studies.analysis import GateAnalysis
from ..beta.gate_beta import governing, system_beta
from ..beta.target_search import crossing
from ..model.friction import share_of_plates
from ..model.random_gate import RandomGate
from ..model.random_loads import MOST_FRICTION
from ..model.scenario import TODAY, Scenario

FITTINGS = 0.1  # assumed: hubs, seals, lugs, welds and bolts, as a share of the mass of the modelled plates


@dataclass(frozen=True)
class Opening:
    """What the hoist overcomes to start the gate as built. Moments are about the trunnion axis."""

    hoist_force_kN: float
    weight_moment_kNm: float
    seal_moment_kNm: float
    trunnion_moment_kNm: float
    opening_force_kN: float  # with the code's factors
    closing_force_kN: float  # likewise, to push it shut; negative if its own weight does that
    lever_m: float  # of the hoist's force about the trunnion axis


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


def hoisting_of(model: RandomGate, target: float | None) -> Hoisting | None:
    """None if hoisting is not checked. Without a `target`, the friction at which it is lost is not looked for."""
    if "hoisting" not in model.cases:
        return None
    implied = model.loads.implied_friction
    implied_beta = None
    if implied is not None:
        implied_beta = system_beta(model, Scenario(friction=min(max(implied, 0.0), MOST_FRICTION)))
    limiting_friction, limiting_member = _limiting(model, target) if target else (None, None)
    return Hoisting(
        **vars(opening(model, "hoisting")),
        capacity_kN=model.analysis.gate.hoisting.capacity_kN,
        limiting_friction=limiting_friction,
        limiting_member=limiting_member,
        implied_friction=implied,
        implied_beta=implied_beta,
        pin_friction=model.loads.pin_friction,
        mass_t=lifted_mass_t(model.analysis) + model.corroding.plating_t,
    )


def opened_in(model: RandomGate) -> list[str]:
    """The cases in which the whole hoist starts the gate evenly, and so is held against its capacity."""
    return [name for name in (*model.cases, *model.rare) if name.endswith("hoisting")]


def opening(model: RandomGate, case: str, scenario: Scenario = TODAY) -> Opening:
    """The hoist's force in one case. Rust stays on a gate, so no loss of steel is taken off its weight."""
    given = model.given(case)
    loading = given.forces.cases[case].loading
    loads = given.loads.nominal(scenario)
    analysis = model.analysis
    scale = share_of_plates(analysis) if analysis.gate.gate.mass_t else 1 + FITTINGS
    lifted = scale * as_built(analysis.shell) + model.corroding.plating
    moments = resisting_moments(loading, lifted, loads.head[0], loads.friction[0])
    weight = moments["weight"] + moments.get("added_weight", 0.0)
    friction = moments["seals"] + moments["pins"]
    factored = HOIST_FRICTION_FACTOR * friction + HOIST_WEIGHT_FACTOR * weight
    return Opening(
        hoist_force_kN=sum(moments.values()) / loading.lever / 1e3,
        weight_moment_kNm=weight / 1e6,
        seal_moment_kNm=moments["seals"] / 1e6,
        trunnion_moment_kNm=moments["pins"] / 1e6,
        opening_force_kN=factored / loading.lever / 1e3,
        closing_force_kN=(HOIST_FRICTION_FACTOR * friction - CLOSING_WEIGHT_FACTOR * weight)
        / loading.lever
        / 1e3,
        lever_m=loading.lever / 1e3,
    )


def lifted_mass_t(analysis: GateAnalysis) -> float:
    """The mass on the drawings, or else that of the plates as built with an allowance for fittings."""
    return stated_mass_t(analysis.gate) or (1 + FITTINGS) * plates_mass(analysis.shell)


def resisting_moments(
    loading: Loading, thickness: np.ndarray, head: float, friction: float
) -> dict[str, float]:
    """What the hoist must overcome on the whole gate: weight, pins, and each water load by name."""
    given = np.hstack([loading.water(head) + loading.weight(thickness), loading.actions[:, 0]])
    reactions = loading.symmetric_reactions(given)
    pins = loading.amounts(reactions[:, 0], reactions[:, 1:], friction)
    return loading.unbalanced_moments(thickness, head) | {"pins": 2 * float(pins[0])}


def _limiting(model: RandomGate, target: float) -> tuple[float | None, str | None]:
    """The pin friction at which the target is lost, and the weakest limit state then."""

    def beta(friction: float) -> float:
        return system_beta(model, Scenario(friction=friction))

    friction = crossing(beta, target, 0.0, MOST_FRICTION, MOST_FRICTION)
    if friction is None:
        return None, None
    return friction, governing(model, Scenario(friction=friction)).state.name
