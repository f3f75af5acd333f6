"""The pin friction that a measured hoisting force implies."""

import numpy as np

from ....fem.load_cases import Loading
from ....fem.loads import plates_mass
from ...inputs.gates.load_cases import load_case
from ...inputs.gates.repaired import stated_mass_t
from ...inputs.gates.schema import GateFile
from ...studies.analysis import GateAnalysis


def implied_friction(analysis: GateAnalysis, thickness: np.ndarray) -> float | None:
    """The pin friction that explains the measured hoisting force, if there is one.

    `thickness` is each element's at its mean loss. A heavier gate would imply less friction, so here the lost steel is
    taken off, and fittings count only if the drawings give the mass.
    """
    gate, options = analysis.gate, analysis.gate.hoisting
    if options.measured_force_kN is None:
        return None
    thickness = share_of_plates(analysis) * thickness
    head = 1e3 * measured_head_m(gate)
    loading = Loading(analysis.shell, load_case(gate, "hoisting"))

    other_moments = sum(loading.unbalanced_moments(thickness, head).values())
    pin_moment = (1e3 * options.measured_force_kN * loading.lever - other_moments) / 2
    # With the hoist's force known, so is the reaction on which the friction acts.
    water_and_weight = loading.water(head) + loading.weight(thickness)
    reactions = loading.symmetric_reactions(water_and_weight[:, 0] + pin_moment * loading.actions[:, 0, 0])
    moment_at_unit_friction = loading.amounts(reactions, np.zeros((6, 1)), 1.0)[0]
    return float(pin_moment / moment_at_unit_friction)


def measured_head_m(gate: GateFile) -> float:
    """The head at which the hoisting force was measured. A head that is only tried does not change it."""
    if gate.hoisting.measured_head_m is not None:
        return gate.hoisting.measured_head_m
    return max(gate.as_surveyed.water.head_m, gate.as_surveyed.nominal_head_m)


def share_of_plates(analysis: GateAnalysis) -> float:
    """How much of the modelled plates' weight counts: all, unless the stated mass is less. A greater one is a load of
    the hoisting cases."""
    stated = stated_mass_t(analysis.gate)
    return min(stated / plates_mass(analysis.shell), 1.0) if stated else 1.0
