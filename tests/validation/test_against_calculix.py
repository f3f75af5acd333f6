"""CalculiX as the outside judge. `pytest -s` prints the figures."""

import numpy as np
import pytest

from radialgate.fem.buckling.modes import find_modes
from radialgate.fem.buckling.prestress import prestress
from radialgate.fem.decks.calculix import buckling_factors, read_table, run_ccx, solve_statics
from radialgate.fem.decks.inp import model_lines, step_lines
from radialgate.fem.decks.solid import solid_deck
from radialgate.fem.solid.state import solve_mesh
from radialgate.fem.water import closed_form_load
from radialgate.geometry.errors import AnalysisError
from radialgate.geometry.layout import lay_out
from radialgate.geometry.solid.mesh import mesh_solid
from radialgate.geometry.structure import structure_of
from radialgate.pipelines.inputs.gates.read import read_gate
from radialgate.pipelines.outputs.exchange import export
from radialgate.pipelines.outputs.exchange.export import gate_deck
from radialgate.pipelines.studies.analysis import GateAnalysis
from radialgate.pipelines.studies.verification import PARTS, verify

pytestmark = pytest.mark.usefixtures("ccx")


def changed(gate, table, **values):
    return gate.model_copy(update={table: getattr(gate, table).model_copy(update=values)})


def assert_the_pins_take_the_water(printed, gate):
    """The sill holds only vertically, so all of the downstream load reaches the trunnions."""
    downstream = closed_form_load(lay_out(gate), 1e3 * gate.water.head_m, 1e3 * gate.water.tailwater_m)[0]
    reactions = read_table(printed, "forces", 4)[:, 1:]
    assert reactions[:2, 0].sum() == pytest.approx(-downstream / 2, rel=0.005)
    assert reactions[2:] == pytest.approx(reactions[:2] * [1, 1, -1], rel=1e-3)


def test_an_exported_deck_runs_unedited(cases, tmp_path):
    gate = changed(read_gate(cases / "reference_gate.toml"), "water", tailwater_m=2.0)
    gate = gate.model_copy(update={"name": "闸门 *STEP", "notes": "one\n*END STEP"})
    export(gate, tmp_path / "gate.inp", depth_mm=2.0, mesh_size_mm=2000)
    assert_the_pins_take_the_water(run_ccx((tmp_path / "gate.inp").read_text()), gate)


def test_a_failure_of_calculix_is_reported():
    with pytest.raises(AnalysisError, match=r"CalculiX failed.*ERROR"):
        run_ccx("*NODE\n1,0,0,0\n*SOLID SECTION, ELSET=NONE, MATERIAL=NONE\n")


def judged(gate, parts, **options):
    result = verify(gate, skip=set(PARTS) - set(parts), **options)
    checks = [check for check in result.checks if check.part in parts]
    print(f"\n{result.name}")
    for c in checks:
        assert c.reason is None
        print(f"  {c.quantity}: {c.ours:.5g} against {c.reference:.5g}, {c.difference:+.2%}")
    return checks


@pytest.mark.slow
@pytest.mark.parametrize(("name", "arms"), [("small", 2), ("reference", 2), ("large", 3)])
def test_the_shell_agrees_with_calculix(cases, name, arms):
    checks = judged(cases / f"{name}_gate.toml", ["calculix"])
    for check, allowed in zip(checks, [0.02, *[0.01] * arms, *[0.03] * (arms + 1)], strict=True):
        assert check.ours == pytest.approx(check.reference, rel=allowed), check.quantity


@pytest.mark.slow
@pytest.mark.parametrize("name", ["small", "reference"])
def test_the_displacement_agrees_on_the_exported_mesh_too(cases, name):
    analysis = GateAnalysis(read_gate(cases / f"{name}_gate.toml"))
    ours = analysis.solve([{}], kinds=["arm"])[0].max_displacement
    theirs = np.linalg.norm(solve_statics(gate_deck(analysis, {}), np.arange(1)).displacement, axis=1).max()
    print(f"{name}, same mesh: {ours / theirs - 1:+.2%}")
    assert ours == pytest.approx(theirs, rel=0.02)


@pytest.mark.slow
def test_self_weight_alone_agrees_with_calculix(cases):
    """Water is nine tenths of the load, and would hide an error in the weight."""
    gate = changed(read_gate(cases / "reference_gate.toml"), "water", head_m=0.01)
    assert {check.status for check in judged(gate, ["calculix"], depth_mm=4.0)} == {"passed"}


@pytest.mark.slow
@pytest.mark.parametrize("name", ["small", "reference"])
def test_the_lowest_buckling_factor_agrees_with_calculix(cases, name):
    """The large gate takes CalculiX minutes: `radialgate verify tests/cases/large_gate.toml`."""
    (check,) = judged(cases / f"{name}_gate.toml", ["buckling"])
    assert check.ours == pytest.approx(check.reference, rel=0.05)


@pytest.mark.slow
def test_the_sway_of_inclined_arms_agrees_with_calculix(cases):
    """Wide, shallow arms sway first, which turns the leaf, and the water's load with it.

    CalculiX's buckling step keeps the load's direction, but its large-deflection step turns it. There, at λ times
    the load, a nudge sideways is magnified by 1 / (1 − λ/λcr).
    """
    gate = read_gate(cases / "reference_gate.toml")
    gate = changed(gate, "arms", depth_mm=120.0, flange_width_mm=340.0, web_mm=20.0, hub_length_m=1.2)
    gate = changed(changed(gate, "diaphragms", web_mm=24.0), "girders", flange_mm=40.0)
    analysis, thickness = GateAnalysis(gate), gate.design_thickness()
    turning, fixed = (
        find_modes(prestress(analysis.closed, analysis.head, thickness, following=on), 1, arms=False)[0][0]
        for on in (True, False)
    )
    assert (turning.kind, turning.symmetric) == ("arm_in_plane", False)
    deck, level = gate_deck(analysis, {}), 1.5

    def sway(step):
        nudge = ["*CLOAD", "SILL,3,10.", "*NODE PRINT, NSET=SILL", "U"]
        _, *rest = step_lines(deck, ["*STATIC"], nudge, level)
        return read_table(run_ccx("\n".join([*model_lines(deck), step, *rest, ""])), "displacements", 4)[
            :, 3
        ].mean()

    for name, ours, theirs in (
        ("loads fixed", fixed.factor, buckling_factors(deck, 2)[0]),
        ("water turning", turning.factor, level / (1 - sway("*STEP") / sway("*STEP, NLGEOM"))),
    ):
        print(f"\nsway, {name}: {ours:.5g} against {theirs:.5g}, {ours / theirs - 1:+.2%}")
        assert ours == pytest.approx(theirs, rel=0.05)


@pytest.mark.slow
def test_the_solids_deck_runs_unedited_and_agrees(cases, tmp_path):
    gate = read_gate(cases / "small_gate.toml")
    export(gate, tmp_path / "gate.inp", model="solid", mesh_size_mm=400)
    assert_the_pins_take_the_water(run_ccx((tmp_path / "gate.inp").read_text()), gate)
    mesh = mesh_solid(structure_of(gate), gate.design_thickness(), 400)
    ours = solve_mesh(mesh, 3500.0, 0.0).displacement
    theirs = solve_statics(solid_deck(mesh, 3500.0, 0.0), np.arange(1)).displacement[: len(ours)]
    peaks = [np.linalg.norm(moved, axis=1).max() for moved in (ours, theirs, ours - theirs)]
    print(f"\nsolid: peak {peaks[0]:.5g} against {peaks[1]:.5g} mm; nodes differ by up to {peaks[2]:.2g} mm")
    assert peaks[2] < 0.02 * peaks[1]
