"""`collapse`, its deck, and what it does to a verdict."""

import json
from dataclasses import make_dataclass, replace
from types import SimpleNamespace

import meshio
import numpy as np
import pytest
from scipy import special

from radialgate.fem.collapse import path
from radialgate.pipelines import InputError, assess, collapse, export
from radialgate.pipelines.assessment.code_checks import code_checks
from radialgate.pipelines.assessment.findings import WHOLE_GATE, Finding, Kind, OfGroup
from radialgate.pipelines.assessment.model.scenario import TODAY
from radialgate.pipelines.assessment.results import collapse_surface, second_level
from radialgate.pipelines.assessment.screens.screen import Screen
from radialgate.pipelines.outputs import collapse as outputs
from radialgate.pipelines.studies.analysis import GateAnalysis

from ..gate_models import model_of, with_gate

THIN = ("--depth", 2, "--mesh-size", 500)


@pytest.mark.slow
def test_thin_plates_collapse_before_the_formula_says(cli, cases, tmp_path):
    """CalculiX carries the exported model to 2.23."""
    run = cli("collapse", cases / "thin_arms_gate.toml", *THIN, "--out", tmp_path, "--json")
    found = run.json
    assert (found["converged"], found["lower_bound"], found["mechanism"]) == (True, None, "local")
    assert found["factor"] == pytest.approx(2.23, rel=0.05)
    assert found["first_yield_factor"] < found["factor"] < found["code_factor"]
    assert "collapses before the code's formulas" in run.err
    solved = cli("solve", cases / "thin_arms_gate.toml", *THIN, "--json").json
    # The formula is a little more than linear in the load.
    assert (
        0.9
        < found["code_factor"] * max(arm["stability_out_of_plane_MPa"] for arm in solved["arms"]) / 235
        <= 1
    )
    assert max(found["load_factors"]) == found["factor"] > found["load_factors"][-1]
    assert np.all(np.diff(found["deflections_mm"]) > 0)
    assert found["imperfections"]["wavy_plates"] == ["arm_flange", "arm_web"]
    shape = meshio.read(tmp_path / "collapsed.vtu")
    strain, nonlinear = (shape.cell_data[key][0] for key in ("plastic_strain", "nonlinear"))
    assert strain[nonlinear == 1].max() > 0.005
    assert json.loads((tmp_path / "collapse.json").read_text("utf-8"))["factor"] == found["factor"]
    assert len((tmp_path / "curve.csv").read_text("utf-8").splitlines()) == 1 + len(found["load_factors"])


def test_an_analysis_that_stops_short_gives_a_lower_bound(cli, cases, monkeypatch, tmp_path):
    monkeypatch.setattr(path, "_MOST_STEPS", 1)
    run = cli("collapse", cases / "braced_gate.toml", "--mesh-size", 500, "--out", tmp_path)
    found = json.loads((tmp_path / "collapse.json").read_text("utf-8"))
    assert (found["converged"], found["factor"], found["mechanism"]) == (False, None, None)
    assert 0 < found["lower_bound"] < 1.5
    assert "LOWER BOUND" in run.out
    assert "not a collapse factor" in run.err
    # With no depth it is today's gate: the file's mean plus one sd.
    assert found["representative"]
    assert found["depths_mm"]["arm_flange"] == pytest.approx(1.1, abs=0.1)


def test_an_interrupted_run_leaves_earlier_files_alone(cases, tmp_path):
    (tmp_path / "collapse.json").write_text("earlier")
    shown = []

    def progress(step, done):
        shown.append(done)
        if step.startswith("raising the load: "):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        collapse(cases / "braced_gate.toml", mesh_size_mm=500, out=tmp_path, progress=progress)
    assert [(one.name, one.read_text()) for one in tmp_path.iterdir()] == [("collapse.json", "earlier")]
    assert shown == sorted(shown)


def test_a_defect_is_said_not_to_be_covered(gate_like, monkeypatch):
    Result = make_dataclass("Result", ["warnings"])
    monkeypatch.setattr(outputs, "run_collapse", lambda *_: (Result(warnings=()), None))
    cracked = gate_like("coarse", defects=[{"member": "skin", "kind": "crack", "text": "60 mm long"}])
    assert collapse(cracked, depth_mm=1, mesh_size_mm=500).warnings == (
        "The collapse factor does not cover the defects that the gate file lists.",
    )


def test_what_is_refused(cases, gate_like, tmp_path):
    gate = cases / "coarse_gate.toml"
    for call, words in (
        (lambda: collapse(gate, case="ice"), "no table"),
        (lambda: export(gate, tmp_path / "gate.mac", collapse=True), "ends in .inp"),
        (lambda: assess(gate, arms_only=True, collapse=True), "whole gate"),
    ):
        with pytest.raises(InputError, match=words):
            call()
    with pytest.raises(ValueError, match="lists 3 bows"):
        gate_like("coarse", collapse={"in_plane_bow_mm": [1, 2, 3]})
    assert gate_like("coarse", collapse={"in_plane_bow_in": "1/2"}).collapse.in_plane_bow_mm == 12.7


Today = make_dataclass("Today", ["case", "carried", "converged", "place", "description", "warnings"])


@pytest.fixture
def carrying(monkeypatch):
    """Stands in for the nonlinear analyses of an assessment: a factor that falls with the thickness and the steel."""

    def install(factor, converged=True):
        def follow(analysis, gate, *_):
            thinnest = gate.thickness[:, analysis.shell.zones["arm_flange"]].min()
            return SimpleNamespace(
                factor=factor * gate.strength * thinnest / first[0], path=SimpleNamespace(collapsed=converged)
            )

        def run(analysis, thinned, progress, gate):
            first[:] = [gate.thickness[:, analysis.shell.zones["arm_flange"]].min()]
            today = Today(
                case=analysis.case,
                carried=factor,
                converged=converged,
                place=None,
                description="it folds",
                warnings=(),
            )
            return today, SimpleNamespace(imperfection=None)

        first = []
        monkeypatch.setattr(collapse_surface, "follow", follow)
        monkeypatch.setattr(collapse_surface, "run_collapse", run)

    return install


BUCKLES = Finding(Kind.BUCKLING, OfGroup("diaphragm"), "It buckles.", "Stiffen it.")
HOLE = Finding(Kind.PERFORATION, WHOLE_GATE, "A hole.", "Weld it.")


def as_today(model, target):
    return SimpleNamespace(model=model, system=SimpleNamespace(target=target), effects=code_checks(model))


@pytest.fixture(scope="module")
def model(gate_like):
    return model_of(gate_like("coarse", hoisting={"check": False}), 500)


@pytest.mark.parametrize(
    ("factor", "converged", "code_passes", "left"),
    [
        (3.0, True, True, ["perforation"]),
        (3.0, False, True, ["perforation"]),
        (1.55, True, True, ["buckling", "perforation", "collapse"]),
        (1.55, False, True, ["buckling", "perforation"]),
        (1.55, True, False, ["buckling", "perforation"]),
    ],
)
def test_what_the_second_level_settles_and_raises(model, carrying, factor, converged, code_passes, left):
    carrying(factor, converged)
    found = second_level.second_level(as_today(model, 3.2), [BUCKLES, HOLE], lambda *_: None)
    points = second_level.still_open(found, [BUCKLES, HOLE], SimpleNamespace(passes=code_passes))
    assert [point.kind for point in points] == left
    assert (found.converged, found.passes) == (converged, factor > 2)


def test_a_factor_under_the_safety_factor_settles_nothing(model, carrying):
    carrying(1.4)
    found = second_level.second_level(as_today(model, 1.0), [BUCKLES], lambda *_: None)
    assert found.passes
    assert found.settled == ()


def test_a_lower_bound_in_one_case_does_not_hide_a_miss_in_another(model, carrying):
    carrying(1.3)
    found = second_level.second_level(as_today(model, 3.2), [], lambda *_: None)
    lost = replace(found.cases["closed"], today=replace(found.cases["closed"].today, converged=False))
    found = replace(found, converged=False, cases={**found.cases, "ice": lost})
    assert [point.subject for point in second_level.still_open(found, [], SimpleNamespace(passes=True))] == [
        "closed"
    ]


def test_a_light_rare_case_is_left_out(gate_like, carrying):
    carrying(3.0)
    gate = gate_like(
        "coarse",
        hoisting={"check": False},
        cases={"reverse_head": {"tailwater_m": 0.3}, "ice": {"load_kN_per_m": 5, "height_m": 2}},
    )
    found = second_level.second_level(as_today(model_of(gate, 500), 3.2), [], lambda *_: None)
    assert (found.left_out, [*found.cases]) == (("reverse_head",), ["closed", "ice"])


@pytest.mark.parametrize(("bow", "kinds"), [([0, 30], ["bow"]), (2, [])])
def test_a_measured_bow_beyond_the_codes_is_an_open_point(gate_like, model, bow, kinds):
    gate = gate_like("coarse", hoisting={"check": False}, collapse={"out_of_plane_bow_mm": bow})
    assert [point.kind for point in Screen(with_gate(model, gate)).by_formula(TODAY)] == kinds
    assert [
        point.kind for point in assess(gate, arms_only=True, mesh_size_mm=500).verdict.open_points
    ] == kinds


def test_a_plate_is_as_thin_as_it_was_measured(gate_like):
    """However little is left, and however short the damage is."""
    members = [{"group": "arm_flange", "level": 1, "mean_mm": 10.5, "sd_mm": 0.3}]
    damage = [{"group": "arm_web", "level": 2, "along_m": [1.9, 1.93], "depth_mm": 3.0}]
    analysis = GateAnalysis(
        gate_like("coarse", corrosion={"members": members, "damage": damage}), mesh_size_mm=500
    )
    thickness, zones = outputs._today(analysis)[0].elements, analysis.shell.zones
    assert thickness[:, zones["arm_flange"]].min() == pytest.approx(12 - 10.8, abs=0.1)
    assert np.ptp(thickness[:, zones["arm_web"]]) == pytest.approx(3.0, abs=0.3)


def test_stability_alone_suggests_the_nonlinear_analysis():
    def said(girder):
        kinds = {"arm_out_of_plane": 1.5, "girder_bending": girder}
        members = {
            kind: SimpleNamespace(kind=kind, beta=beta, in_system=True) for kind, beta in kinds.items()
        }
        system = SimpleNamespace(beta=1.4, target=3.2, governing="arm_out_of_plane")
        return "".join(second_level.cautions(None, members, system, []))

    assert "collapse analysis" in said(5.0)
    assert said(3.0) == ""


def test_the_second_level_against_monte_carlo(model, carrying):
    """The stand-in's factor is known at every thickness and yield stress, so it can be sampled directly."""
    carrying(1.7)
    found, rng, count = (
        second_level.second_level(as_today(model, 3.2), [], lambda *_: None),
        np.random.default_rng(0),
        1_000_000,
    )

    def lognormal(mean, cov, *shape):
        return (
            mean / np.hypot(1, cov) * np.exp(np.sqrt(np.log1p(cov**2)) * rng.standard_normal((*shape, count)))
        )

    own = model.components.groups == "arm_flange"
    mean, today = (model.typical_depths(sds=sds)[own].max() for sds in (0.0, 1.0))
    spread = np.max(model.typical_depths() / model.typical_depths(sds=0.0) - 1)
    shape = 4 / np.clip(2 * spread, 0.5, 2.0) ** 2
    depth = mean + (today - mean) * (rng.gamma(shape, size=count) - shape) / np.sqrt(shape)
    steel, (bias, cov) = lognormal(257.9 / 235, 30.9 / 257.9, 2).min(axis=0), model.loads.water_factor
    carried = 1.7 * steel * (12 - depth) / (12 - today) * lognormal(1.0, 0.1)
    failed = carried < bias * (1 + cov * rng.standard_normal(count))
    assert found.beta == pytest.approx(-special.ndtri(failed.mean()), abs=0.04)


@pytest.mark.slow
def test_an_assessment_settles_slender_plates_and_reports_it(gate_like, tmp_path):
    gate = gate_like(
        "thin_arms", water={"head_m": 6.0}, hoisting={"check": False}, criteria={"least_thickness_mm": 4}
    )
    plain, found = (
        assess(gate, mesh_size_mm=500, collapse=both, out=tmp_path, lang="zh") for both in (False, True)
    )
    assert (plain.verdict.status, {point.kind for point in plain.verdict.open_points}) == (
        "undetermined",
        {"slender_plate"},
    )
    assert (found.verdict.status, found.verdict.beta) == ("meets", plain.verdict.beta)
    assert found.collapse.converged
    assert [point.kind for point in found.collapse.settled] == ["slender_plate"] * len(
        plain.verdict.open_points
    )
    assert any(text.startswith("Settled by nonlinear analysis") for text in found.verdict.cautions)
    today, deep, mean, weak, furthest = (trial.factor for trial in found.collapse.cases["closed"].trials)
    assert mean > today > max(deep, weak)
    assert furthest > 2  # β is far over its target, so no analysis goes on to where the gate fails
    assert "极限承载力非线性分析" in (tmp_path / "report.html").read_text("utf-8")
