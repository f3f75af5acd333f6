"""Sweeps of any member and over any key, comparisons with several studies, and their figures and tables."""

import csv
import math
import re
from itertools import combinations

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from radialgate.fem import cholesky
from radialgate.pipelines import (
    InputError,
    compare,
    plot_comparison,
    plot_sweep,
    read_gate,
    solve,
    sweep,
    with_value,
    write_csv,
    write_plot,
)
from radialgate.pipelines.outputs.plots.write import figure_of
from radialgate.pipelines.outputs.report.figures.render import our_style
from radialgate.pipelines.studies import analysis
from radialgate.pipelines.studies.published_method import beta_by_depth
from radialgate.reliability import Normal, Problem, jc

QUICK = {"depths_mm": [0, 1, 2, 3], "mesh_size_mm": 450}


@pytest.fixture(scope="module")
def gate(gate_like):
    return gate_like("coarse", corrosion={"thinned": ["all"]}, hoisting={"pin_diameter_mm": 100})


@pytest.fixture(scope="module")
def of_all(gate):
    return sweep(gate, responses="all", **QUICK)


@pytest.fixture(scope="module")
def by_head(gate):
    return sweep(gate, vary={"water.head_m": [2, 6, 9]}, **QUICK)


@pytest.mark.parametrize(
    ("key", "value", "changed", "expected"),
    [
        ("water.head_m", 7, lambda gate: gate.water.head_m, 7),
        ("water.head_ft", 10, lambda gate: gate.water.head_m, 3.048),
        ("girders.heights_m[2]", 2.2, lambda gate: gate.girders.heights_m, (0.55, 2.2)),
        ("girders.heights_ft[1]", 2, lambda gate: gate.girders.heights_m, (0.6096, 2.1)),
        ("ribs.count", 4.0, lambda gate: gate.ribs.count, 4),
        (
            "corrosion.arm_web.sd_mm",
            0.1,
            lambda gate: gate.corrosion.arm_web.mean_mm + gate.corrosion.arm_web.sd_mm,
            0.7,
        ),
        ("cases.flood.head_m", 8, lambda gate: gate.cases.flood.head_m, 8),
    ],
)
def test_one_value_is_changed_in_one_call(cases, key, value, changed, expected):
    gate = read_gate(cases / "coarse_gate.toml")
    before = gate.model_dump()
    assert changed(with_value(gate, key, value)) == pytest.approx(expected)
    assert gate.model_dump() == before
    assert with_value(gate, key, value).beside("s.csv") == cases / "s.csv"


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [
        ("water.haed_m", 5, "head_m"),
        ("water.head_m", -1, "from 0 to 300"),
        ("water.head_m.x", 1, "not a key"),
        ("water..head_m", 1, "not a key"),
        ("girders.heights_m[3]", 1, "lists 2"),
        ("girders.heights_m[0]", 1, "counted from 1"),
        ("ribs.count", 2.5, "whole number"),
        ("gate.steel", 3, "gate.steel"),
    ],
)
def test_a_bad_change_is_refused_by_its_key(cases, key, value, cause):
    with pytest.raises(InputError, match=cause):
        with_value(cases / "coarse_gate.toml", key, value)


def test_every_check_is_what_solve_gives(gate, of_all):
    solved = solve(gate, depth_mm=2, mesh_size_mm=450)
    at_2_mm = {name: response.values[2] for name, response in of_all.responses.items()}
    shared = {name: value for key, value in solved.leaf.items() if (name := key.rsplit("_", 1)[0]) in at_2_mm}
    assert len(shared) == 9
    assert {name: at_2_mm[name] for name in shared} == pytest.approx(shared, rel=1e-3)
    assert at_2_mm["arm_2_in_plane"] == pytest.approx(solved.arms[-1].stability_in_plane_MPa, rel=1e-3)
    pin = solved.trunnions[0]
    on_pin = 1e3 * math.hypot(pin.downstream_kN, pin.upward_kN)
    assert at_2_mm["bush_pressure"] == pytest.approx(on_pin / (100 * 120), rel=1e-3)


def test_a_limit_state_says_which_arm_it_is(gate):
    """Under shallow water the lower arm carries most; with a weak upper arm under deep water, that one."""
    weak_top = with_value(gate, "arms.flange_mm", [20, 8])
    result = sweep(weak_top, vary={"water.head_m": [1.5, 9]}, **QUICK)
    for variant, arm in zip(result.variants, ("arm_1", "arm_2"), strict=True):
        assert variant.responses["arm_strength"].member == arm
        assert variant.responses["arm_strength"].values == variant.responses[f"{arm}_flange"].values


def test_beta_by_depth_is_that_of_the_normal_margin(gate):
    """With a straight fit, Z = R − a h − b is normal. A web's shear strength is the yield stress over √3."""
    gate = with_value(gate, "corrosion.girder_web", {"mean_mm": 1, "sd_mm": 0.9})
    gate = with_value(gate, "corrosion.girder_flange", {"mean_mm": 1, "sd_mm": 0.5})
    result = sweep(gate, responses=["girder_1_shear", "girder_1_deflection"], degree=1, **QUICK)
    shear = result.responses["girder_1_shear"]
    slope, start = shear.coefficients
    mean, sd = np.array([257.9, 30.9]) / math.sqrt(3)
    margins = mean - start - slope * np.array(result.depths_mm)
    assert shear.depth_sd_mm == pytest.approx(0.9)
    assert shear.beta == pytest.approx(margins / math.hypot(sd, slope * shear.depth_sd_mm), abs=1e-3)
    assert result.responses["girder_1_deflection"].beta is None


@pytest.mark.parametrize("seed", range(12))
def test_beta_by_depth_is_where_the_jc_method_converges(seed):
    draw = np.random.default_rng(seed)
    coefficients = [*draw.uniform([0, -0.3, 2], [0.1, 2, 12])[seed % 3 :], draw.uniform(40, 280)]
    strength, depth = Normal(mean=257.9, sd=30.9), Normal(mean=draw.uniform(0, 4), sd=draw.uniform(0.1, 1.5))
    problem = Problem(
        limit_state=lambda x: x["R"] - np.polyval(coefficients, x["h"]), variables={"R": strength, "h": depth}
    )
    assert beta_by_depth(coefficients, strength, [depth.mean], depth.sd) == pytest.approx(
        [jc(problem).beta], abs=1e-4
    )
    assert beta_by_depth(coefficients, strength, [0], 0) == pytest.approx([(257.9 - coefficients[-1]) / 30.9])


def test_a_member_that_is_asked_for_is_thinned(cases):
    result = sweep(cases / "coarse_gate.toml", responses="skin_stress", **QUICK)
    skin = result.responses["skin_stress"].values
    assert "skin" in result.thinned
    assert "leaves out skin" in result.warnings[0]
    assert 14 / 11 < skin[3] / skin[0] < 1.05 * (14 / 11) ** 2  # between a membrane and a plate in bending


@pytest.mark.parametrize(
    ("key", "value", "case"),
    [
        ("water.head_m", 2, "closed"),
        ("water.tailwater_m", 2, "closed"),
        ("stability.in_plane_length_factor", 2, "closed"),
        ("arms.flange_mm", 18, "closed"),
        ("hoisting.trunnion_friction", 0.6, "hoisting"),
    ],
)
def test_a_variant_is_the_sweep_of_the_changed_gate(gate, key, value, case):
    varied = sweep(gate, vary={key: [value]}, **QUICK)
    alone = sweep(with_value(gate, key, value), case=case, exact=True, **QUICK)
    assert (varied.case, varied.varied, varied.variants[0].value) == (case, key, value)
    for name, response in alone.responses.items():
        assert varied.variants[0].responses[name].values == pytest.approx(response.values, rel=1e-3)
    assert varied.responses["arm_in_plane"].values != pytest.approx(
        alone.responses["arm_in_plane"].values, rel=0.01
    )


def test_heads_share_one_mesh_and_one_factorisation(gate, monkeypatch):
    calls = []
    for owner, name in ((analysis, "mesh_gate"), (cholesky.Cholesky, "refactor")):
        original = getattr(owner, name)
        monkeypatch.setattr(
            owner, name, lambda *a, _f=original, _n=name, **k: calls.append(_n) or _f(*a, **k)
        )
    sweep(gate, vary={"water.head_m": np.linspace(1, 9, 10)}, mesh_size_mm=450)
    assert calls == ["mesh_gate", "refactor"]


def test_a_sweep_says_what_only_an_assessment_heeds(gate):
    gate = with_value(with_value(gate, "hoisting.measured_force_kN", 60), "gate.kind", "surface")
    said = " ".join(sweep(gate, case="hoisting", **QUICK).warnings)
    assert "measured hoist force is not used here" in said
    assert "3.00 m above the gate's top" in said


def test_each_variant_has_its_own_target(gate):
    axes = plot_sweep(sweep(gate, vary={"gate.safety_class": [1, 3]}, **QUICK), show="beta")
    assert [text.get_text() for text in axes.get_legend().get_texts()][2:] == ["Target 3.7", "Target 2.7"]


def test_a_key_that_changes_nothing_is_named(gate):
    result = sweep(gate, vary={"hoisting.trunnion_friction": [0.1, 0.5]}, case="closed", **QUICK)
    assert "hoisting.trunnion_friction changes none" in result.warnings[-1]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--response", "girder_3_bending"], "girder_2_bending"),
        (["--response", "skin_stress", "--model", "solid"], "no such quantity"),
        (["--vary", "water.head_m"], "one key with its values"),
        (["--vary", "water.head_m=5,x"], "must be numbers"),
        (["--vary", "water.head_m="], "from 1 to 50"),
        (["--vary", "water.head_m=5,nan"], "from 0 to 300"),
        (["--vary", "water.head_m=5", "--vary", "skin.thickness_mm=12"], "one key"),
        (["--vary", "arms.web_mm=8,3", "--depths", "0,2,4"], "arm_web"),
        (["--plot", "figure.jpg"], ".svg"),
    ],
)
def test_bad_requests_are_refused(cli, cases, flags, cause):
    run = cli("sweep", cases / "coarse_gate.toml", *flags)
    assert run.status == 2
    assert cause in run.err


def test_the_command_writes_json_a_figure_and_a_table(cli, cases, tmp_path):
    flags = ["--mesh-size", 450, "--response", "rib_bending", "--vary", "water.head_m=4,8", "--json"]
    run = cli(
        "sweep", cases / "coarse_gate.toml", *flags, "--plot", tmp_path / "a.SVG", "--csv", tmp_path / "a.csv"
    )
    assert [variant["value"] for variant in run.json["variants"]] == [4, 8]
    rows = [*csv.DictReader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines())]
    at_8_m = [float(row["value"]) for row in rows if float(row["water.head_m"]) == 8]
    assert at_8_m == run.json["variants"][1]["responses"]["rib_bending"]["values"]
    assert "Water, head = 8 m" in (tmp_path / "a.SVG").read_text("utf-8")


@pytest.fixture(scope="module")
def compared(gate, tmp_path_factory):
    folder = tmp_path_factory.mktemp("studies")
    studies = {
        "A $\\frac$ synthetic table": "depths_mm = [0, 1, 3]\n[stresses]\ngirder_1_bending = [20, 22, 30]",
        "_合成的回归式": "depths_mm = [0, 3]\n[regressions]\ngirder_1_bending = [1, 2, 25]\narm_strength = [4, 40]",
        "No range": "[regressions]\nskin_stress = [10, 50]",
    }
    for number, (source, text) in enumerate(studies.items()):
        (folder / f"{number}.toml").write_text(f"format = 1\nsource = '{source}'\n{text}\n", "utf-8")
    return compare(gate, published=sorted(folder.iterdir()), mesh_size_mm=450)


def test_several_studies_of_any_member(compared, of_all):
    ours = of_all.responses["girder_1_bending"].values
    assert [row.computed for row in compared.rows] == pytest.approx([ours[0], ours[1], ours[3]], rel=1e-3)
    assert [row.published_growth for row in compared.rows] == [1, 1.1, 1.5]
    assert compared.rows[2].computed_growth == pytest.approx(ours[3] / ours[0], rel=1e-3)

    of_fits, without_range = compared.further
    assert of_fits.rows == ()
    assert of_fits.growth["girder_1_bending"].published == 40 / 25
    assert of_fits.growth["girder_1_bending"].computed == pytest.approx(ours[3] / ours[0], rel=1e-3)
    fit = of_fits.regressions["arm_strength"]
    assert (fit.response, fit.member, len(fit.computed), len(fit.depths_mm)) == (
        "arm_1_flange",
        "arm_1",
        2,
        9,
    )
    assert without_range.regressions["skin_stress"].depths_mm[-1] == 4
    assert re.fullmatch("No range: .* assumed to hold from 0 to 4 mm.", compared.warnings[-1])


def test_a_study_of_a_member_that_the_gate_lacks(gate, tmp_path):
    (tmp_path / "p.toml").write_text("format = 1\nsource = 'S'\n[regressions]\ngirder_3_shear = [1, 50]")
    with pytest.raises(InputError, match="girder_3_shear: this gate and model have no such"):
        compare(gate, published=tmp_path / "p.toml")


def test_a_comparison_as_a_table(compared, tmp_path):
    write_csv(compared, tmp_path / "c.csv")
    rows = [*csv.DictReader((tmp_path / "c.csv").read_text("utf-8-sig").splitlines())]
    assert [row["kind"] for row in rows] == ["stress"] * 3 + ["regression"] * 27
    assert [float(rows[-1][key]) for key in ("depth_mm", "published", "published_growth")] == [4, 90, 1.8]


def test_a_plot_takes_and_returns_axes(by_head, compared):
    axes = Figure().add_subplot()
    assert plot_sweep(by_head, axes, responses="arm_in_plane") is axes
    response = by_head.variants[2].responses["arm_in_plane"]
    assert tuple(axes.lines[4].get_ydata()) == response.values
    assert f"{response.coefficients[0]:.4g} h²" in axes.get_legend().get_texts()[2].get_text()
    growth = plot_comparison(compared, show="growth")
    assert max(max(line.get_ydata(), default=0) for line in growth.lines) == pytest.approx(1.6)
    assert len(growth.get_legend().get_texts()) == 4


@pytest.mark.filterwarnings("error")  # a missing glyph, or a layout that does not fit
@pytest.mark.parametrize("lang", ["en", "zh"])
@pytest.mark.parametrize("which", ["by_head", "compared", "of_all"])
def test_a_legend_hides_nothing_and_every_panel_has_its_letter(request, which, lang):
    with our_style():
        figure = figure_of(request.getfixturevalue(which), lang)
        FigureCanvasAgg(figure).draw()
        boxes = [
            part.get_window_extent()
            for axes in figure.axes
            for part in (axes, axes.get_legend(), axes.xaxis.label)
        ]
    assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))
    assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.corners())
    assert [axes.get_title("left")[:3] for axes in figure.axes[:2]] == ["(a)", "(b)"]
    assert all(axes.get_xlabel().isascii() == (lang == "en") for axes in figure.axes)


@pytest.mark.parametrize(("suffix", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("svg", b"<?xml")])
def test_the_suffix_chooses_the_format(compared, tmp_path, suffix, start):
    write_plot(compared, tmp_path / f"图.{suffix}", lang="zh")
    assert (tmp_path / f"图.{suffix}").read_bytes().startswith(start)
