import numpy as np
import pytest

from radialgate.fem.hoists import Ropes
from radialgate.fem.load_cases import LoadCase, Loading
from radialgate.fem.model import shell_model
from radialgate.fem.probes.gate import gate_probes
from radialgate.fem.probes.probe import read_all
from radialgate.fem.solve import solve_exactly
from radialgate.fem.states import States
from radialgate.geometry.layout import radial, tangent
from radialgate.geometry.mesh import mesh_gate
from radialgate.geometry.structure import structure_of
from radialgate.pipelines.studies.analysis import GateAnalysis


@pytest.fixture(scope="module")
def model(gate_like):
    return shell_model(mesh_gate(structure_of(gate_like("coarse")), 400))


@pytest.mark.parametrize("whole", [False, True])
@pytest.mark.parametrize("lug", [50.0, 777.0, 1300.0, 2000.0])
def test_the_ropes_pull_where_the_lugs_are(model, lug, whole):
    model = shell_model(model.mesh.mirrored()) if whole else model
    forces = Ropes(lug).forces(model)[:, 1]
    assert forces @ np.abs(model.facets.points[:, 2]) / forces.sum() == pytest.approx(lug)


def test_a_diaphragm_in_uniform_stress(model):
    """A stretch of 0.001 along x with free sides is 206 MPa. Mohr's circle gives it in each strip's axes."""
    moved = np.zeros((len(model.facets.points), 6))
    moved[:, :2] = 1e-3 * model.facets.points[:, :2] * [1, -0.3]
    probe = gate_probes(model, ["diaphragm"])["diaphragm"]
    front, rear, across, shear = probe.read(
        moved.reshape(-1, 1), States.of(dict.fromkeys(model.zones, 1.0), 0.0)
    )[..., 0]
    assert np.mean([front, rear], axis=0) + across == pytest.approx(206, rel=0.02)
    middle = np.argmin(np.abs(probe.at[:, 1] + 0.25))
    along, outward = tangent(probe.at[middle, 1])[0], radial(probe.at[middle, 1])[0]
    expected = 206 * np.array([along**2, outward**2, abs(along * outward)])
    assert [front[middle], across[middle], abs(shear[middle])] == pytest.approx(expected, abs=4)


def test_a_diaphragm_in_pure_bending(model):
    """σy = −0.1 (x + 3800) MPa is ±20 MPa at 200 mm either side, on the strip that is level with the trunnion."""
    x, y = (model.facets.points[:, :2] + [3800, 0]).T
    moved = np.zeros((len(x), 6))
    moved[:, 0], moved[:, 1] = (y**2 + 0.3 * x**2) / 2, -x * y
    probe = gate_probes(model, ["diaphragm"])["diaphragm"]
    level = np.argmin(np.abs(probe.at[:, 1]))
    front, _, across, _ = probe.read(
        0.1 / 206_000 * moved.reshape(-1, 1), States.of(dict.fromkeys(model.zones, 1.0), 0.0)
    )[:, level, 0]
    assert (front, across) == pytest.approx((20, 0), abs=0.5)


def test_a_diaphragms_stress_does_not_follow_the_mesh(gate_like):
    gate, found = gate_like("coarse"), []
    states = States.of(gate.design_thickness(), 6000.0)
    for size in (200, 100):
        model = shell_model(mesh_gate(structure_of(gate), size))
        solution = solve_exactly(Loading(model, LoadCase(tailwater=0.0)), states).solutions
        readings = read_all(gate_probes(model, ["diaphragm"]), solution, states)
        found.append(
            GateAnalysis(gate).checked(states.thickness, readings).responses()["diaphragm_stress_MPa"][0]
        )
    assert found[0] == pytest.approx(found[1], rel=0.03)
