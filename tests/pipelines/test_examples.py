import runpy
from pathlib import Path

import pytest

from radialgate.pipelines import solve, with_value

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda name: runpy.run_path(str(EXAMPLES / name))


def test_new_gate(run):
    assert run("new_gate.py")["result"].water_load.horizontal_kN == pytest.approx(
        9.81 * 4.8**2 / 2 * 6, rel=1e-4
    )
    assert 'steel = "Q355"' in Path("my_gate.toml").read_text("utf-8")


def test_sweep_depths(run):
    found = run("sweep_depths.py")
    stresses = found["strength"].values
    assert list(stresses) == sorted(stresses)
    # The depth's scatter hardly counts beside the strength's.
    assert found["reliability"].beta == pytest.approx(
        (257.9 - (stresses[0] + stresses[1]) / 2) / 30.9, abs=0.05
    )


def test_compare_with_paper(run, capsys):
    run("compare_with_paper.py")
    printed = capsys.readouterr().out
    assert (printed.count("(fitted)"), printed.count("(predicted)")) == (7, 14)


def test_figure_for_a_paper(run):
    result = run("figure_for_a_paper.py")["result"]
    under_4_m = solve(with_value(result.gate, "water.head_m", 4), depth_mm=result.depths_mm[-1])
    assert result.variants[0].responses["arm_1_in_plane"].values[-1] == pytest.approx(
        under_4_m.arms[0].stability_in_plane_MPa, rel=1e-3
    )
    assert Path("sweep.png").read_bytes().startswith(b"\x89PNG")
    assert len(Path("sweep.csv").read_text("utf-8").splitlines()) == 1 + 3 * 9
