import numpy as np
import pytest

from radialgate.fem.solid.flanges import flange_stresses
from radialgate.fem.solid.loads import water_forces, weight_forces
from radialgate.fem.solid.solve import read_solution
from radialgate.fem.solid.state import checked_balance, solve_mesh
from radialgate.fem.water import closed_form_load
from radialgate.geometry.errors import AnalysisError
from radialgate.geometry.sections import section_of
from radialgate.geometry.solid.mesh import mesh_solid
from radialgate.pipelines.inputs.gates.read import read_gate
from radialgate.pipelines.studies.analysis import GateAnalysis

HEAD, TAILWATER, COARSE = 3500.0, 0.0, 200.0


@pytest.fixture(scope="module")
def analysis(cases):
    return GateAnalysis(read_gate(cases / "small_gate.toml"))


@pytest.fixture(scope="module")
def state(analysis):
    thickness = analysis.gate.thickness({"arm_flange": 2.0, "arm_web": 2.0})
    return solve_mesh(mesh_solid(analysis.structure, thickness, COARSE), HEAD, TAILWATER)


@pytest.fixture(scope="module")
def solution(state):
    return read_solution(state)


@pytest.mark.parametrize(("head", "tailwater"), [(3500, 0), (1234, 0), (20_000, 5000), (3000, 1111)])
def test_water_has_the_closed_form_total_and_passes_through_the_axis(state, head, tailwater):
    whole = state.mesh.mirrored()
    forces, expected = water_forces(whole, head, tailwater), closed_form_load(whole.layout, head, tailwater)
    assert forces.sum(axis=0) == pytest.approx([*expected, 0], rel=1e-4)
    assert np.abs(np.cross(whole.points, forces).sum(axis=0)).max() < 1e-6 * expected[0] * 4375


def test_the_sill_carries_the_weights_moment_and_the_pin_none(state):
    mesh, (hub,) = state.mesh, state.mesh.hubs
    weight = -7.85e-9 * 9810 * mesh.volumes
    assert weight_forces(mesh).sum() == pytest.approx(weight.sum())
    moments = np.cross(mesh.points, state.reactions)[:, 2]
    expected = -weight @ mesh.points[mesh.cells[:, :4], 0].mean(axis=1)
    assert moments[mesh.sill_nodes].sum() == pytest.approx(expected, rel=1e-5)
    assert abs(moments[hub.nodes].sum()) < 1e-6 * abs(expected)


def test_reactions_out_of_balance_are_an_error(state):
    loads = water_forces(state.mesh, HEAD, TAILWATER) + weight_forces(state.mesh)
    assert checked_balance(state.mesh, loads, state.reactions) < 1e-8
    with pytest.raises(AnalysisError, match="out of balance"):
        checked_balance(state.mesh, loads, 0.999 * state.reactions)


def test_readings_have_the_shells_places_and_signs(analysis, solution):
    (shell,) = analysis.solve([analysis.uniform(2.0)])
    assert set(shell.readings) - set(solution.readings) == {"skin", "rib", "diaphragm"}
    for name, found in solution.readings.items():
        assert solution.places[name] == pytest.approx(shell.places[name])
        assert found.shape == shell.readings[name].shape
    # Loose, on this coarse mesh: a wrong sign would be a difference of 200 %. Girders' deflections count together.
    deflections = [name for name in solution.readings if name.endswith("deflection")]
    for names in (deflections, *([name] for name in solution.readings if name not in deflections)):
        found, expected = (np.hstack([one.readings[name] for name in names]) for one in (solution, shell))
        if names in (["girder_1"], ["girder_2"]):
            # The flange's sideways moment is too slight here for this mesh, which misses it by a third.
            assert np.sum(found[3] * expected[3]) > 0, names
            found, expected = found[:3], expected[:3]
        for ours, theirs in zip(found, expected, strict=True):
            assert np.linalg.norm(ours - theirs) < 0.3 * np.linalg.norm(theirs), names


@pytest.mark.parametrize("level", [0, 1])
def test_the_flanges_own_stress_follows_beam_theory_away_from_the_joints(state, solution, level):
    found, name = flange_stresses(state, level), f"arm_{level + 1}"
    axial, _, strong, weak, *_ = solution.readings[name][:, np.isin(solution.places[name], found.at), 0]
    section = section_of("H", 198, 150, flange="f", web="w").solid({"f": 10, "w": 8})
    expected = axial / section.area - np.abs(strong) / section.modulus_x - np.abs(weak) / section.modulus_y
    assert len(found.at) == 5
    assert found.worst == pytest.approx(expected, rel=0.01)


def test_the_field_is_the_whole_gate_and_symmetric(solution):
    field = solution.field()
    assert (field.cell_type, field.cells.shape[1]) == ("tetra10", 10)
    assert {len(values) for values in field.cell_data.values()} == {len(field.cells)}
    right, left = (np.lexsort((field.points * [1, 1, side]).round(5).T) for side in (1, -1))
    assert field.displacement[left] * [1, 1, -1] == pytest.approx(field.displacement[right])
    assert np.linalg.norm(field.displacement, axis=1).max() == solution.max_displacement


def test_the_command_line_solves_the_solid_with_thinned_arms(cli, cases, solution):
    options = ("--model", "solid", "--depth", 2, "--mesh-size", COARSE, "--json")
    found = cli("solve", cases / "small_gate.toml", *options).json
    assert (found["model"], found["dofs"]) == ("solid", solution.dofs)
    assert found["arms"][0]["axial_kN"] == pytest.approx(solution.readings["arm_1"][0].min() / 1e3)
