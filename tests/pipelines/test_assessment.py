import csv
import shutil

import meshio
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special

from radialgate.pipelines import GateFile, assess, read_results, solve, write_rating_template
from radialgate.pipelines.assessment.advice.life import life_of
from radialgate.pipelines.assessment.beta.accuracy import verified
from radialgate.pipelines.assessment.beta.design_point import DesignPoint
from radialgate.pipelines.assessment.beta.full_solution import demand_in_full
from radialgate.pipelines.assessment.beta.gate_beta import analyse
from radialgate.pipelines.assessment.beta.target_search import crossing
from radialgate.pipelines.assessment.margins import demand
from radialgate.pipelines.assessment.model.scenario import Scenario
from radialgate.pipelines.studies.buckling import effective_lengths

from ..gate_models import model_of, search_on, with_gate

MESH = 400


@pytest.fixture(scope="module")
def run(cli, cases, tmp_path_factory):
    folder = tmp_path_factory.mktemp("闸门 assessment")
    write_rating_template(folder / "rating.toml")
    text = (cases / "coarse_gate.toml").read_text("utf-8")
    text += '[criteria]\nrating = "rating.toml"\nleast_thickness_mm = 0\n[hoisting]\npin_diameter_mm = 100\n'
    (folder / "gate.toml").write_text(text, "utf-8")
    found = cli("assess", folder / "gate.toml", "--out", folder / "out", "--mesh-size", MESH, "--json").json
    return found, folder / "out"


@pytest.fixture(scope="module")
def model(gate_like):
    return model_of(gate_like("coarse", hoisting={"pin_diameter_mm": 100}))


@pytest.fixture(scope="module")
def uniform(gate_like):
    return model_of(gate_like("coarse", hoisting={"pin_diameter_mm": 100}, corrosion={"model": "uniform"}))


def group(model, name):
    return frozenset(np.flatnonzero(model.components.groups == name).tolist())


def test_the_files_hold_what_was_printed(run):
    found, folder = run
    assert read_results(folder / "results.json") == found
    rows = list(csv.DictReader((folder / "sweep.csv").read_text("utf-8-sig").splitlines()))
    assert [float(row["arm_strength_MPa"]) for row in rows] == found["sweep"]["responses"]["arm_strength"][
        "values"
    ]
    field = meshio.read(folder / "stress_representative.vtu")
    assert np.ptp(field.points[:, 2]) == pytest.approx(4000)
    largest = np.linalg.norm(field.point_data["displacement_mm"], axis=1).max()
    assert largest == pytest.approx(found["sweep"]["representative"]["max_displacement_mm"])
    assert GateFile.model_validate(found["inputs"]).arms.depth_mm == 180


def test_the_published_method_is_nearly_linear(run):
    found, _ = run
    for name, state in found["limit_states"].items():
        fit = np.poly1d(found["sweep"]["responses"][name]["coefficients"])
        assert state["beta"] == pytest.approx(
            (257.9 - fit(0.8)) / np.hypot(30.9, 0.3 * fit.deriv()(0.8)), abs=0.02
        )
        assert (state["pf"], state["target"], state["passes"]) == (
            pytest.approx(special.ndtr(-state["beta"])),
            3.2,
            True,
        )


def test_members_and_system(run, cases):
    found, _ = run
    members, system = found["members"], found["system"]
    assert len(members) == 18
    assert system["independent_beta"] - 0.01 <= system["beta"] <= members[system["governing"]]["beta"]
    assert (sum(system["mode_shares"].values()), sum(system["importance"].values())) == pytest.approx((1, 1))
    assert found["unsurveyed"] == ["skin", "girder_web", "girder_flange", "rib", "diaphragm"]
    assert all(check["passes"] for check in found["checks"])
    depths = {name: row["mean_mm"] + row["sd_mm"] for name, row in found["corrosion"].items()}
    assert (depths["arm_flange"], depths["arm_web"]) == pytest.approx((1.1, 0.8))
    full = solve(cases / "coarse_gate.toml", depth_mm=depths, mesh_size_mm=MESH)
    bending = members["girder_1_bending"]
    assert bending["effects"]["closed"] == pytest.approx(full.leaf["girder_1_bending_MPa"])
    assert bending["ratio"] == pytest.approx(max(bending["effects"].values()) / (0.9 * 160))
    assert len(found["rating"]["computed"]) == 5


def test_each_limit_is_where_the_target_is_lost(run, model):
    found, _ = run
    life, actions = found["life"], found["actions"]
    assert life["status"] == "limited"
    head = 1e3 * actions["highest_water"]["head_m"]
    raised = model.with_lengths(effective_lengths(model.analysis, model.worse_side(), head))
    assert analyse(raised, Scenario(head=head)).beta == pytest.approx(3.2, abs=0.04)
    scenarios = [Scenario(years=life["remaining_years"])]
    limits = {
        name: limit for name, limit in actions["thickness_limits"].items() if limit["status"] == "found"
    }
    assert "arm_flange" in limits
    scenarios += [
        Scenario(depths={name: limit["design_mm"] - limit["limit_mm"]}) for name, limit in limits.items()
    ]
    best = max(actions["restore"], key=lambda name: actions["restore"][name]["years_gain"])
    scenarios.append(Scenario(years=actions["restore"][best]["remaining_years"], restored=group(model, best)))
    assert [
        analyse(verified(model, scenario).model, scenario).beta for scenario in scenarios
    ] == pytest.approx([3.2] * len(scenarios), abs=0.04)
    assert actions["restore"][best]["years_gain"] > 0
    assert (actions["recoat"]["beta_gain"], actions["recoat"]["years_gain"]) == pytest.approx((0, 5))


def test_corrosion_grows_in_proportion_to_the_years_without_coating(uniform):
    u, flanges = np.ones(len(uniform.components)), group(uniform, "arm_flange")
    assert uniform.losses.field(Scenario(years=15)).means_at(u)[[*flanges]] == pytest.approx(2 * 1.1)
    assert uniform.losses.field(Scenario(years=20, restored=flanges)).means_at(u)[
        [*flanges]
    ] == pytest.approx(1.1)


@pytest.mark.parametrize(
    ("corrosion", "target", "status", "years"),
    [
        ({}, 7.9, "below_target", 0),
        ({"years_in_service": None}, 1, "unknown_rate", None),
        (
            {group: {"mean_mm": 0, "sd_mm": 0} for group in ("arm_flange", "arm_web", "unsurveyed")},
            1,
            "not_corroding",
            None,
        ),
        ({"years_in_service": 200, "unsurveyed": {"mean_mm": 0.8, "sd_mm": 0.3}}, 1, "beyond_horizon", None),
    ],
)
def test_plain_statements(model, gate_like, corrosion, target, status, years):
    other = with_gate(model, gate_like("coarse", corrosion=corrosion))
    life = life_of(search_on(other, target), analyse(other, brief=True))[0]
    assert (life.status, life.remaining_years) == (status, years)


@pytest.mark.parametrize("head", [2000.0, 4500.0, 9000.0])
def test_other_water_levels_against_full_solutions(model, head):
    """The left-hand members have lost a quarter of their thickness, and the rest a twentieth. Nothing is corrected."""
    scenario, left = Scenario(head=head), np.char.endswith(model.components.names, "left")
    depths, loads = model.components.design * np.where(left, 0.25, 0.05), model.loads.nominal(scenario)
    for state in (state for state in model.limit_states if state.in_system):
        sites = model.sites[state.name]
        every = demand(model, sites, loads, sites.corroded(scenario, depths[None]))
        site = sites[every.max(axis=(1, 2)).argmax(keepdims=True)]
        point = DesignPoint(
            state=state, site=site, loads=loads, corrosion=site.corroded(scenario, depths[None])
        )
        in_full = demand_in_full(model, point, scenario)
        assert every.max() == pytest.approx(in_full, rel=0.03, abs=0.01 * state.standard), state.name


@pytest.mark.parametrize(
    "changes",
    [
        {"hoisting": {"pin_diameter_mm": 100, "trunnion_friction_cov": 0.4}, "load": {"factor_mean": 1.5}},
        {
            "hoisting": {"pin_diameter_mm": 100},
            "load": {"level_mean_m": 8.5, "level_sd_m": 0.8, "distribution": "gumbel"},
        },
    ],
    ids=["pin friction", "water level"],
)
def test_without_scatter_the_two_models_agree(model, uniform, gate_like, changes):
    even = {name: {"mean_mm": 1.0, "sd_mm": 0.0} for name in ("arm_flange", "arm_web", "unsurveyed")}
    by_member, whole = (
        analyse(with_gate(one, gate_like("coarse", corrosion=even | {"model": name}, **changes)))
        for one, name in ((model, "members"), (uniform, "uniform"))
    )
    assert 2 < whole.beta < 5
    near = [name for name, state in whole.states.items() if state.beta < 6]
    assert [by_member.beta, *(by_member.states[name].beta for name in near)] == pytest.approx(
        [whole.beta, *(whole.states[name].beta for name in near)], abs=0.03
    )


@settings(max_examples=8)
@given(
    mean=st.floats(0.1, 2.5),
    sd=st.floats(0.05, 0.8),
    law=st.sampled_from(["normal", "gamma", "lognormal"]),
    head=st.floats(2000, 10000),
    more=st.floats(1.1, 1.6),
)
def test_more_corrosion_or_head_never_helps(model, gate_like, mean, sd, law, head, more):
    def analysed(scale, level):
        depth = {"mean_mm": scale * mean, "sd_mm": scale * sd, "distribution": law}
        gate = gate_like("coarse", corrosion=dict.fromkeys(("arm_flange", "arm_web", "unsurveyed"), depth))
        return analyse(with_gate(model, gate), Scenario(head=level), brief=True)

    base = analysed(1, head)
    assert analysed(more, head).beta <= base.beta
    assert analysed(1, more * head).beta <= base.beta
    assert base.beta <= min(base.states[state.name].beta for state in model.limit_states if state.in_system)


def test_crossing():
    assert crossing(lambda x: 5 - x**3, 3.2, 0, 10) == pytest.approx(1.8 ** (1 / 3), abs=0.01)
    assert (crossing(lambda x: 3, 3.2, 1, 10), crossing(lambda x: 4, 3.2, 1, 10)) == (1, None)


def test_a_design_point_outside_the_sweep_is_named(cases):
    result = assess(cases / "coarse_gate.toml", depths_mm=[2, 3, 4, 5], arms_only=True, mesh_size_mm=MESH)
    assert sum("outside the swept 2 to 5 mm" in text for text in result.warnings) == 3
    assert (result.system, result.verdict.basis) == (None, "published_method")


def test_a_failed_run_leaves_earlier_results_whole(cli, run, cases, tmp_path, monkeypatch):
    folder = shutil.copytree(run[1], tmp_path / "out")
    before = {path.name: path.read_bytes() for path in folder.iterdir()}

    def full_disk(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("radialgate.pipelines.outputs.assessment.write_reports", full_disk)
    failed = cli("assess", cases / "coarse_gate.toml", "--out", folder, "--arms-only", "--mesh-size", MESH)
    assert (failed.status, "No space left" in failed.err) == (2, True)
    assert {path.name: path.read_bytes() for path in folder.iterdir()} == before
