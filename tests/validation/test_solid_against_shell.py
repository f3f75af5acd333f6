"""The solid against the shell: two models that share a layout, but no mesh, element or way of reading stress.

`pytest -m slow -s tests/validation/test_solid_against_shell.py` prints the figures in docs/validation.md.
"""

import numpy as np
import pytest

from radialgate.fem.solid.flanges import flange_stresses
from radialgate.fem.solid.solve import read_solution
from radialgate.fem.solid.state import solve_mesh
from radialgate.geometry.solid.mesh import mesh_solid
from radialgate.pipelines.inputs.gates.read import read_gate
from radialgate.pipelines.studies.analysis import GateAnalysis
from radialgate.pipelines.studies.sweep import LIMIT_STATES, sweep

pytestmark = pytest.mark.slow


def worst(solid, shell):
    """The relative difference of the largest size, with its sign."""
    differences = np.ravel(np.divide(solid, shell) - 1)
    return differences[np.abs(differences).argmax()]


@pytest.mark.parametrize(
    ("name", "depth"),
    [("reference", 0.0), ("reference", 4.0), ("small", 0.0), ("small", 4.0), ("large", 0.0)],
)
def test_arm_force_within_2_and_flange_stress_within_5_per_cent(cases, name, depth):
    analysis = GateAnalysis(read_gate(cases / f"{name}_gate.toml"))
    layout = analysis.layout
    (shell,) = analysis.solve([analysis.uniform(depth)], exact=True)
    state = solve_mesh(mesh_solid(analysis.structure, shell.thickness), analysis.head, analysis.tailwater)
    solid = read_solution(state)
    section = analysis.structure.bars("arm")[0].section.solid(shell.thickness)
    forces, flanges = [], []
    for level in range(len(layout.arms)):
        arm, own = f"arm_{level + 1}", flange_stresses(state, level)
        axial, _, strong, weak, *_ = shell.readings[arm][:, np.isin(shell.places[arm], own.at), 0]
        corner = axial / section.area - np.abs(strong) / section.modulus_x - np.abs(weak) / section.modulus_y
        forces.append(worst(solid.readings[arm][0], shell.readings[arm][0]))
        flanges.append(worst(own.worst, corner))
    ours, theirs = (analysis.checked(one.thickness, one.readings).responses() for one in (solid, shell))
    others = {
        kind: worst(*([one[key] for key in ours if key.endswith(kind)] for one in (ours, theirs)))
        for kind in ("flange_stress_MPa", "bending_MPa", "shear_MPa", "deflection_mm")
    }
    shown = {"force": max(forces, key=abs), "flange, clear of joints": max(flanges, key=abs)} | others
    shown["largest displacement"] = solid.max_displacement / shell.max_displacement - 1
    print(f"\n{name}, {depth:g} mm, {solid.dofs:,} unknowns:", *(f"{k} {v:+.1%};" for k, v in shown.items()))
    assert np.abs(forces).max() < 0.02
    assert np.abs(flanges).max() < 0.05
    assert np.abs(list(others.values())).max() < 0.05
    if "bracing" in shell.readings:
        found, expected = solid.readings["bracing"], shell.readings["bracing"]
        assert np.abs(found[0] - expected[0]).max() < 0.02 * np.abs(expected[0]).max()
        assert all(
            np.vdot(a, b) > 0.9 * np.linalg.norm(a) * np.linalg.norm(b)
            for a, b in zip(found, expected, strict=True)
        )


def test_remeshing_noise_is_small_beside_the_effect_of_corrosion(cases):
    """Depths 0.001 mm and mesh sizes 2 % apart change the mesh, and next to nothing else."""
    gate, found, dofs = read_gate(cases / "reference_gate.toml"), [], set()
    for step in range(-3, 4):
        analysis = GateAnalysis(gate, "solid", 239.2 * (1 + 0.02 * step))
        (one,) = analysis.solve([analysis.uniform(2 + 0.001 * step)])
        values = analysis.checked(one.thickness, one.readings).responses()
        found.append([values[f"arm_1_{key}"][0] for key in LIMIT_STATES.values()])
        dofs.add(one.dofs)
    print("\nstandard deviation in MPa:", np.std(found, axis=0, ddof=1).round(3))
    assert len(dofs) == 7
    assert np.std(found, axis=0, ddof=1).max() < 0.2  # 0.05 mm of corrosion, at 4 MPa/mm


def test_both_models_fit_the_same_curves(cases):
    solid, shell = (sweep(cases / "reference_gate.toml", model=model) for model in ("solid", "shell"))
    for name in LIMIT_STATES:
        ours, theirs = solid.responses[name], shell.responses[name]
        rises = [np.diff(np.polyval(one.coefficients, [0, 4]))[0] / 4 for one in (ours, theirs)]
        print(
            f"\n{name}: {rises[0]:.2f} and {rises[1]:.2f} MPa/mm; rms {ours.rms:.2f} and {theirs.rms:.2f} MPa"
        )
        assert ours.values == pytest.approx(theirs.values, rel=0.05)
        assert ours.rms < 0.2
