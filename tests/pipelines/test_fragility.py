"""Pf at fixed water levels, against `assess` and against its own integral."""

import csv
import json

import numpy as np
import pytest
from scipy import special

from radialgate.pipelines import assess, fragility, plot_fragility, to_json, with_value, write_csv, write_plot

MESH = {"mesh_size_mm": 450}
HEADS = [6.0, 8.0, 8.5, 9.0, 9.5, 10.0, 10.5, 11.0, 12.0]


def without_scatter(gate, head, friction):
    changes = {"water.head_m": head, "hoisting.trunnion_friction": friction}
    for key, value in (changes | {"load.factor_mean": 1.0, "load.factor_cov": 0.0}).items():
        gate = with_value(gate, key, value)
    return gate


@pytest.fixture(scope="module")
def gate(gate_like):
    return gate_like("coarse", gate={"kind": "submerged"})


@pytest.fixture(scope="module")
def result(gate, tmp_path_factory):
    hazard = tmp_path_factory.mktemp("hazard") / "h.csv"
    hazard.write_text(f"head_m,annual_exceedance\n6,1\n9,{np.exp(-3 / 0.6)}\n12,{np.exp(-6 / 0.6)}\n")
    return fragility(gate, heads_m=HEADS, frictions=[0.3, 0.5], hazard=hazard, **MESH)


def test_a_point_is_the_assessment_at_that_level_without_scatter(gate, result):
    assessed = assess(without_scatter(gate, 9.0, 0.3), advice=False, **MESH)
    assert 2 < assessed.system.beta < 5
    assert result.beta[0][3] == pytest.approx(assessed.system.beta, abs=0.05)
    assert result.pf[0][3] == pytest.approx(special.ndtr(-result.beta[0][3]))


def test_pf_rises_with_the_head_and_the_friction(result):
    assert np.diff(result.pf, axis=1).min() >= 0
    assert np.all(np.diff(result.beta, axis=0)[0, 1:6] < -1)


def test_the_annual_probability_is_the_integral_of_the_table(result):
    heads = np.linspace(6, 12, 6001)
    pf = special.ndtr(-np.interp(heads, HEADS, result.beta[0]))
    by_hand = np.trapezoid(pf * np.exp(-(heads - 6) / 0.6) / 0.6, heads) + pf[-1] * np.exp(-10)
    assert result.annual_pf[0] == pytest.approx(by_hand, rel=0.05)
    greatest = result.annual[0].contributions[0]
    assert (greatest.above_m, greatest.up_to_m) == (9, 12)
    assert sum(part.share for part in result.annual[0].contributions) == pytest.approx(1)


def test_the_keys_for_scripts_and_the_table(result, tmp_path):
    document = json.loads(to_json(result))
    assert (document["heads_m"], document["frictions"]) == (HEADS, [0.3, 0.5])
    assert (np.shape(document["pf"]), np.shape(document["annual_pf"])) == ((2, 9), (2,))
    write_csv(result, tmp_path / "f.csv")
    rows = [*csv.DictReader((tmp_path / "f.csv").read_text("utf-8-sig").splitlines())]
    assert [float(row["pf"]) for row in rows] == np.ravel(result.pf).tolist()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("lang", ["en", "zh"])
def test_its_figure(result, tmp_path, lang):
    axes = plot_fragility(result, lang=lang)
    assert (axes.get_yscale(), tuple(axes.lines[0].get_ydata())) == ("log", result.pf[0])
    write_plot(result, tmp_path / "f.svg", lang=lang)
    drawn = (tmp_path / "f.svg").read_text("utf-8")
    assert "10⁻⁴" in drawn
    assert ("provisional" if lang == "en" else "暂定") in drawn


def test_findings_are_shown_level_by_level(cli, cases, tmp_path):
    """A surface gate with a weak hoist, a crack, a flood and an old survey, under a table that ends too low."""
    text = (cases / "coarse_gate.toml").read_text("utf-8").replace("head_m = 6.0", "head_m = 2.8")
    text += '[[defects]]\nmember = "skin"\nkind = "crack"\ntext = "120 mm long"\n'
    (tmp_path / "g.toml").write_text(
        text + "[hoisting]\ncapacity_kN = 32\n[cases.flood]\nhead_m = 2.9\n", "utf-8"
    )
    (tmp_path / "s.csv").write_text("2015-06-01\nmember,corrosion depth (mm)\nskin,0.5\nskin,0.7\nskin,0.6\n")
    (tmp_path / "h.csv").write_text("head_m,annual_exceedance\n1,0.9\n2,0.5\n")
    flags = ["--heads", "3.5,1,2.9", "--survey", tmp_path / "s.csv", "--hazard", tmp_path / "h.csv"]
    found = cli("fragility", tmp_path / "g.toml", *flags, "--mesh-size", 450, "--json").json
    kinds = [{finding["kind"] for finding in at_level} for at_level in found["blocking"][0]]
    assert kinds == [{"defect", "overflow", "hoist"}, {"defect"}, {"defect", "hoist"}]
    assert (found["frictions"], found["annual"][0]["blocked_chance"]) == ([0.3], 1)
    assert found["annual"][0]["pf_at_most"] == pytest.approx(0.5)
    said = " ".join(found["assumptions"] + found["warnings"])
    for words in (
        "left out: flood",
        "Above the gate's top at 3 m",
        "ask for 11.6 years",
        "may be far too low",
    ):
        assert words in said


def test_what_pf_leaves_out_shows_in_every_output(gate_like, tmp_path):
    gate = gate_like(
        "coarse", hoisting={"measured_force_kN": 45}, cases={"ice": {"load_kN_per_m": 100, "height_m": 2.5}}
    )
    result = fragility(gate, heads_m=[103], frictions=[0.1], **MESH)
    said = " ".join(result.warnings)
    assert "the frictions that were asked for instead" in said
    assert "in place of" not in said
    assert "no elevations" in said
    write_csv(result, tmp_path / "f.csv")
    assert next(csv.DictReader((tmp_path / "f.csv").read_text("utf-8-sig").splitlines()))["left_out"] == "ice"
    assert "left out" in plot_fragility(result).get_legend().get_texts()[-1].get_text()


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--heads", "5,x"], "must be numbers"),
        (["--heads", "5,-1"], "heads: -1: must be from 0 to 300"),
        (["--heads", "nan"], "must be from 0 to 300"),
        (["--heads", ""], "from 1 to 101"),
        (["--frictions", "0.3,3"], "frictions: 3: must be from 0 to 1.5"),
        (["--years", "2040"], "from 0 to 200"),
        (["--hazard", "none.csv"], "no such file"),
    ],
)
def test_bad_requests_are_refused(cli, cases, flags, cause):
    run = cli("fragility", cases / "coarse_gate.toml", *flags)
    assert run.status == 2
    assert cause in run.err


@pytest.mark.slow
@pytest.mark.parametrize(
    ("changes", "head", "friction"),
    [
        ({}, 6.0, 0.1),  # where a full solution corrects the stress
        ({"water": {"head_m": 12.0}}, 8.5, 0.5),  # under the gate's own head, with a thinner pin
        (
            {"cases": {"wave": {"height_m": 1.0}}, "corrosion": {"arm_web": {"mean_mm": 2.5, "sd_mm": 0.8}}},
            7.0,
            0.3,
        ),
    ],
)
def test_other_points_against_assessments(gate_like, changes, head, friction):
    gate = gate_like("coarse", gate={"kind": "submerged"}, **changes)
    ours = fragility(gate, heads_m=[head, 13], frictions=[friction, 0.6], **MESH)
    assessed = assess(without_scatter(gate, head, friction), advice=False, **MESH)
    assert ours.beta[0][0] == pytest.approx(assessed.system.beta, abs=0.05)


@pytest.mark.slow
def test_a_later_year_is_on_the_curve_of_the_years_left(gate):
    life = assess(without_scatter(gate, 8.0, 0.3), **MESH).life
    assert life.limited_by == "target"
    later = fragility(gate, heads_m=[8.0], years=life.remaining_years, **MESH)
    assert later.beta[0][0] == pytest.approx(3.2, abs=0.05)
