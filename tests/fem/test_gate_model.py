from dataclasses import replace

import numpy as np
import pytest

from radialgate.fem.forces import BarForces
from radialgate.fem.load_cases import LoadCase, Loading
from radialgate.fem.model import shell_model
from radialgate.fem.probes.cuts import arm_probe, brace_probe
from radialgate.fem.probes.gate import gate_probes
from radialgate.fem.probes.probe import read_all
from radialgate.fem.probes.trunnion import trunnion_probe
from radialgate.fem.reduced import subspace
from radialgate.fem.solve import checked, load_vectors, solve_exactly
from radialgate.fem.states import States
from radialgate.geometry.errors import AnalysisError
from radialgate.geometry.mesh import mesh_gate
from radialgate.geometry.structure import structure_of
from radialgate.pipelines.assessment.results.hoisting import resisting_moments
from radialgate.pipelines.inputs.gates import load_cases

HEAD = 6000.0


@pytest.fixture(scope="module")
def gate(gate_like):
    bracing = {"web_mm": 8, "flange_width_mm": 60, "flange_mm": 8}
    return gate_like("coarse", arms={"bays": 2}, bracing=bracing, hoisting={"pin_diameter_mm": 120})


@pytest.fixture(scope="module")
def model(gate):
    return shell_model(mesh_gate(structure_of(gate), 500))


@pytest.mark.parametrize("hoisting", [False, True])
def test_half_the_gate_gives_what_the_whole_gives(gate, model, hoisting):
    states = States.of(gate.design_thickness(), HEAD, friction=0.3)
    found = []
    for one in (model, shell_model(model.mesh.mirrored())):
        case = Loading(
            one, replace((load_cases.hoisting if hoisting else load_cases.closed)(gate), tailwater=1000.0)
        )
        found.append(read_all(gate_probes(one), solve_exactly(case, states).solutions, states))
    for name, half in found[0].items():
        assert np.abs(half - found[1][name]).max() < 1e-4 * np.abs(half).max(), name


def test_the_left_arms_are_read_as_the_right_ones(gate, model):
    whole, states = shell_model(model.mesh.mirrored()), States.of(gate.design_thickness(), HEAD, friction=0.3)
    solution = solve_exactly(Loading(whole, load_cases.hoisting(gate)), states).solutions
    # Turning one trunnion about the vertical bends that side's members and, at their ends, no others.
    turned = np.zeros(solution.shape)
    turned[6 * whole.trunnions[1] + 4] = 1e-3
    structure = whole.mesh.structure
    for name, kind, probe in (("arm_1", "arm", arm_probe), ("bracing", "bracing", brace_probe)):
        right = structure.sets[name]
        left = replace(right, members=tuple(structure.of(kind, "left")[: len(right.members)]))
        found = [probe(whole, side).read(solution, states) for side in (right, left)]
        assert np.abs(found[0] - found[1]).max(axis=(1, 2)) == pytest.approx(
            0, abs=1e-4 * np.abs(found[0]).max()
        )
    arms = [
        replace(structure.sets["arm_1"], members=(structure.of("arm", side)[0],))
        for side in ("right", "left")
    ]
    weightless = replace(states, gravity=np.zeros(1))
    assert [bool(np.abs(arm_probe(whole, arm).read(turned, weightless)).max()) for arm in arms] == [
        False,
        True,
    ]


def test_cuts_show_an_arms_own_weight(gate_like):
    """Between two cuts the axial force changes by the weight's part along the arm."""
    gate = gate_like("coarse")
    model = shell_model(mesh_gate(structure_of(gate), 500))
    states = States.of(gate.design_thickness(), HEAD)
    probe = gate_probes(model)["arm_1"]
    axial = probe.read(solve_exactly(Loading(model, LoadCase(tailwater=0.0)), states).solutions, states)[
        0, :, 0
    ]
    per_length = 7850 * 9.81e-9 * (2 * 140 * 12 + 168 * 8) * model.mesh.layout.arms[0].along[1]
    assert np.diff(axial) == pytest.approx(per_length * np.diff(probe.at), rel=1e-3)


def test_an_arms_six_forces_keep_its_statics(gate_like):
    """With no weight and no braces, only the two moments change along an arm, each by its shear force."""
    gate = gate_like("coarse")
    model = shell_model(mesh_gate(structure_of(gate), 500))
    states = States.of(gate.design_thickness(), HEAD, gravity=0.0, friction=0.3)
    probe = gate_probes(model)["arm_1"]
    solution = solve_exactly(Loading(model, load_cases.hoisting(gate)), states).solutions
    forces = BarForces(*probe.read(solution, states)[..., 0])
    for constant in (forces.axial, forces.shear, forces.sideways_shear, forces.torque):
        assert abs(constant[0]) > 1
        assert constant == pytest.approx(constant[0], rel=1e-3)
    handed = model.mesh.structure.bars("arm")[0].axis.handed
    assert np.diff(forces.moment_x) == pytest.approx(-forces.shear[0] * np.diff(probe.at), rel=1e-3)
    assert np.diff(forces.moment_y) == pytest.approx(
        handed * forces.sideways_shear[0] * np.diff(probe.at), rel=1e-3
    )


def test_a_wrong_solution_fails_the_equilibrium_check(gate, model):
    case, states = Loading(model, LoadCase(tailwater=0.0)), States.of(gate.design_thickness(), HEAD)
    solved = solve_exactly(case, states)
    assert solved.imbalance[0] < 1e-9
    with pytest.raises(AnalysisError, match="out of balance"):
        off = 1.001 * solved.solutions
        checked(case, load_vectors(case, states), off, case.model.stiffness(states.one(0)) @ off)


def test_hoisting_matches_the_moment_balance_by_hand(gate, model):
    case = Loading(model, load_cases.hoisting(gate))
    states = States.of(gate.design_thickness(), HEAD, gravity=0.0, friction=0.3)
    seals, pins = (
        resisting_moments(case, np.zeros(len(model.facets)), HEAD, 0.3)[name] for name in ("seals", "pins")
    )
    angles = np.linspace(np.arcsin(-0.6), np.arcsin(0.15), 2001)
    pressure = 9.81e-6 * (HEAD - 2400 - 4000 * np.sin(angles))
    squeeze = 0.1 + 50 * pressure  # and the gate is submerged, so it has a top seal 4 m long
    assert seals == pytest.approx(
        0.5 * (2 * np.trapezoid(squeeze, 4000 * angles) + 4000 * squeeze[-1]) * 4000, rel=2e-3
    )
    water = 4000 * np.hypot(*(np.trapezoid(pressure * f(angles), 4000 * angles) for f in (np.cos, np.sin)))
    assert pins == pytest.approx(0.3 * 60 * (1 + 400 / 3563) * water, rel=0.02)
    # The ropes balance everything else, so each pin takes its friction, and the prop nothing.
    solution = solve_exactly(case, states).solutions
    reactions = model.stiffness(states.one(0)) @ solution - load_vectors(case, states)
    assert abs(reactions[6 * model.props[0] + 1, 0]) < 1e-6 * water
    assert trunnion_probe(model).read(solution, states)[5].item() == pytest.approx(-pins / 2, rel=1e-6)


def test_without_friction_the_ropes_carry_the_weights_moment(gate, model):
    case, states = Loading(model, load_cases.hoisting(gate)), States.of(gate.design_thickness(), 0.0)
    weight = resisting_moments(case, model.mesh.each(gate.design_thickness()), 0.0, 0.0)["weight"]
    assert 0.7 < weight / (7850 * 9.81e-9 * model.volume(gate.design_thickness()) * 4000) < 1
    reactions = model.stiffness(states.one(0)) @ solve_exactly(case, states).solutions
    assert abs((reactions - load_vectors(case, states))[6 * model.props[0] + 1, 0]) < 1e-6 * weight / 4000


@pytest.mark.parametrize("steps", [subspace.MAX_STEPS, 1], ids=["converged", "falls back"])
def test_one_factor_serves_many_thicknesses(gate, model, monkeypatch, steps):
    monkeypatch.setattr(subspace, "MAX_STEPS", steps)
    case = Loading(model, LoadCase(tailwater=0.0))
    states = States.of({p: t - np.array([0, 1, 2.5, 5.0]) for p, t in gate.design_thickness().items()}, HEAD)
    together, apart = subspace.solve_together(case, states).solutions, solve_exactly(case, states).solutions
    assert np.abs(together - apart).max() < 1e-4 * np.abs(apart).max()
