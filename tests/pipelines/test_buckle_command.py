import math
import re

import meshio
import numpy as np
import pytest

from radialgate.fem.buckling import refine
from radialgate.fem.buckling.threshold import Demand, Threshold
from radialgate.geometry.groups import PLATES
from radialgate.pipelines.inputs.gates.read import read_gate
from radialgate.pipelines.studies import buckling
from radialgate.pipelines.studies.analysis import GateAnalysis
from radialgate.pipelines.studies.buckling import buckle, quick_buckling, refined_state


def quick(analysis, depths):
    thickness = analysis.shell.mesh.each(analysis.gate.thickness(depths))
    return quick_buckling(analysis, thickness, analysis.head, 1.5, analysis.halves)


def test_buckle_gives_modes_shapes_and_effective_lengths(cli, cases, tmp_path, monkeypatch):
    monkeypatch.setattr(buckling, "MAX_ELEMENTS", 0)  # no refinement, which must then be owned up to
    file = tmp_path / "gate.toml"
    file.write_text(
        (cases / "reference_gate.toml").read_text() + "\n[stability]\nout_of_plane_length_factor = 0.7\n"
    )
    run = cli("buckle", file, "--modes", 2, "--depth", 2, "--mesh-size", 2000, "--out", tmp_path, "--json")
    first, lengths = run.json["modes"][0], run.json["effective_lengths"]
    assert (first["kind"], first["arm_level"]) == ("arm_out_of_plane", 1)
    # Flanges 200 × 18 and a web 282 × 10, under some 587 kN; the arm's flexible length is 5.93 m.
    inertia = 2 * 18 * 200**3 / 12 + 282 * 10**3 / 12
    euler = math.pi * math.sqrt(206_000 * inertia / (first["factor"] * 587e3)) / 1e3
    assert lengths["out_of_plane"]["implied_m"] == pytest.approx(euler, rel=0.01)
    assert lengths["out_of_plane"]["assumed_m"] == pytest.approx(0.7 * 5.93, rel=0.01)
    assert not lengths["in_plane"]["mode"]["symmetric"]
    advised = float(re.search(r"out_of_plane_length_factor = (\d+\.\d+)", run.err)[1])
    assert advised == pytest.approx(euler / 5.93, abs=0.02)
    assert "in_plane_length_factor" not in run.err
    assert "may be overrated" in run.err
    shapes = {file.stem: meshio.read(file) for file in tmp_path.glob("*.vtu")}
    assert set(shapes) == {"mode_1", "mode_2", "arm_in_plane", "arm_out_of_plane"}
    moved = np.linalg.norm(shapes["mode_1"].point_data["displacement_mm"], axis=1)
    by_cell = moved[shapes["mode_1"].cells[0].data].max(axis=1)
    assert by_cell.max() == pytest.approx(1.0)
    assert PLATES[shapes["mode_1"].cell_data["plate"][0][by_cell.argmax()]].startswith("arm_")


@pytest.mark.parametrize(
    ("options", "message"),
    [(("--modes", 0), "modes = 0: must be"), (("--depth", -1), "corrosion depth = -1")],
)
def test_bad_requests_are_refused(cli, cases, options, message):
    run = cli("buckle", cases / "reference_gate.toml", *options)
    assert run.status == 2
    assert message in run.err


@pytest.mark.slow
def test_the_quick_search_finds_a_wasted_web(cases):
    """Between stocky flanges, a web lies between the long hinged plate (k = 4) and the clamped one (6.97)."""
    analysis = GateAnalysis(read_gate(cases / "reference_gate.toml"))
    mode = quick(analysis, {"arm_web": 9.5}).mode
    assert (mode.kind, mode.plate, mode.arm_level, mode.resolved) == ("plate", "arm_web", 1, True)
    stress = mode.factor * 587e3 / (2 * 200 * 20 + 300 * 2.5)
    assert 4 < stress / (math.pi**2 * 206_000 / (12 * 0.91) * (2.5 / 300) ** 2) < 6.97


@pytest.mark.slow
@pytest.mark.parametrize(
    "depths",
    [{}, {"arm_flange": 8, "arm_web": 8}, dict.fromkeys(["skin", "girder_web", "rib", "diaphragm"], 5)],
    ids=["as built", "arms less 8 mm", "leaf less 5 mm"],
)
def test_the_buckling_mesh_is_fine_enough(cases, monkeypatch, depths):
    """Against a mesh whose sides, wherever plates are compressed, are half as long."""
    gate = read_gate(cases / "reference_gate.toml")
    analysis = GateAnalysis(gate)

    def lowest(up_to):
        state, _ = refined_state(analysis, depths, 1, up_to)
        return state.pencil(symmetric=True).lowest(1)[0][0]

    unrefined, screened = lowest(1e-6), quick(analysis, depths).mode.factor
    result = buckle(gate, depth_mm=depths)
    thickness = analysis.shell.mesh.each(gate.thickness(depths))
    demands = [Demand(analysis.closed.case, part * result.lowest_factor, analysis.head) for part in (0.78, 1)]
    stands = [Threshold(analysis.halves, 10_000).buckled(demand, thickness) is None for demand in demands]
    assert stands == [True, False]
    monkeypatch.setattr(refine, "SIDE", refine.SIDE / 2)
    monkeypatch.setattr(buckling, "MAX_ELEMENTS", 20_000)
    finest = lowest(10.0)
    print(
        f"\n{depths}: {unrefined:.4g} unrefined, {screened:.4g} quick, {result.lowest_factor:.4g}, {finest:.4g} finer"
    )
    assert result.lowest_factor == pytest.approx(finest, rel=0.05)
    assert (result.lowest_factor < 1) == any("buckles at" in warning for warning in result.warnings)
