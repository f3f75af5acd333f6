"""Seeded properties of gates that nobody has looked at."""

import pytest

from radialgate.fem.shell.facets import Facets
from radialgate.geometry.mesh import default_mesh_size, mesh_gate
from radialgate.geometry.structure import structure_of
from radialgate.geometry.tables import Arms, Bracing, Diaphragms, Girders, Ribs, Skin
from radialgate.pipelines import solve

from ..random_gates import FRAMINGS, faults, framing_of, random_gate


def seeds(first, each):
    """So many of every framing."""
    chosen = range(first, first + each * len(FRAMINGS))
    return pytest.mark.parametrize("seed", chosen, ids=lambda seed: f"{seed} {framing_of(seed)}")


def coarse(gate):
    return 3 * default_mesh_size(structure_of(gate).layout)


@seeds(0, 2)
def test_random_gates_have_conforming_meshes(assert_conforms, seed):
    gate, _ = random_gate(seed)
    mesh = mesh_gate(structure_of(gate), coarse(gate))
    assert_conforms(mesh)
    assert Facets.free(mesh.points, mesh.cells).mesh.nelements == len(mesh.cells)  # or one is inverted


@seeds(100, 1)
def test_random_gates_mesh_and_solve(seed):
    gate, _ = random_gate(seed, largest=(8, 7))
    assert faults(gate, solve(gate, depth_mm=1.0, mesh_size_mm=coarse(gate))) == []


@pytest.mark.slow
@seeds(200, 2)
def test_random_gates_of_any_size_mesh_and_solve(seed):
    gate, _ = random_gate(seed, largest=(16, 16))
    assert faults(gate, solve(gate, depth_mm=1.0, mesh_size_mm=coarse(gate))) == []


def test_random_gates_use_every_key():
    gates = [random_gate(seed)[0] for seed in range(28)]
    tables = {"skin": Skin, "girders": Girders, "ribs": Ribs, "diaphragms": Diaphragms, "arms": Arms}
    for name, table in (tables | {"bracing": Bracing, "cross_bracing": Bracing}).items():
        used = {key for gate in gates if getattr(gate, name) for key in getattr(gate, name).model_fields_set}
        assert set(table.model_fields) - used - {"shape"} == {"steel", "yield_MPa"}, name
