import re

import numpy as np
import pytest
from scipy import stats

from radialgate.pipelines import InputError, assess, buckle, export, read_gate, solve
from radialgate.pipelines.assessment.advice.water_limit import highest_water
from radialgate.pipelines.assessment.beta.accuracy import verified
from radialgate.pipelines.assessment.beta.gate_beta import analyse, governing, system_beta
from radialgate.pipelines.assessment.margins import demand
from radialgate.pipelines.assessment.model.scenario import TODAY
from radialgate.pipelines.assessment.results.hoisting import hoisting_of

from ..gate_models import model_of, nominal, search_on

MESH = 700
EVEN = {"unsurveyed": {"mean_mm": 1.0, "sd_mm": 0.0}, "arm_flange": None, "arm_web": None}
CASES = {
    "one_hoist": {},
    "jammed": {"force_kN": 300, "side": "left", "probability": 0.01},
    "flood": {"head_m": 13.0, "probability": 0.02, "opened": False},
    "earthquake": {"acceleration_g": 0.3},
}


@pytest.fixture(scope="module")
def gate(gate_like):
    return gate_like("coarse", hoisting={"pin_diameter_mm": 120}, corrosion=EVEN, cases=CASES)


@pytest.fixture(scope="module")
def model(gate):
    return model_of(gate, MESH)


@pytest.mark.parametrize("case", CASES)
def test_an_assessment_has_the_stresses_that_solve_has(gate, model, case):
    solved = solve(gate, depth_mm=dict.fromkeys(gate.thinnest(), 1.0), case=case, mesh_size_mm=MESH)
    given = model.given(case)
    of_the_leaf = {
        name: value for name, value in solved.leaf.items() if name.removesuffix("_MPa") in given.sites
    }
    assert len(of_the_leaf) == 7
    for response, value in of_the_leaf.items():
        assert nominal(given, response.removesuffix("_MPa"))[case] == pytest.approx(value, rel=5e-3), response
    worst = max(arm.stability_out_of_plane_MPa for arm in solved.arms if arm.level == 1)
    assert nominal(given, "arm_1_out_of_plane")[case] == pytest.approx(worst, rel=5e-3)
    radial = max(1e3 * np.hypot(pin.downstream_kN, pin.upward_kN) for pin in solved.trunnions)
    by_hand = {
        "bush_pressure": radial / (120 * 144),
        "pin_shear": radial * 2 / 3 / (np.pi * 60**2),
        "pin_bending": radial * (192 / 4 - 144 / 8) / (np.pi * 120**3 / 32),
    }
    assert {name: nominal(given, name)[case] for name in by_hand} == pytest.approx(by_hand, rel=5e-3)


@pytest.mark.parametrize("case", ["one_hoist", "jammed"])
@pytest.mark.parametrize("side", ["left", "right"])
def test_one_sided_cases_follow_one_sided_corrosion(model, case, side):
    """In the case and in any mirror image of it, against a full solution."""
    given = model.given(case)
    depths = np.where(np.char.endswith(model.components.names, side), 2.0, 1.0)
    loads, sites = given.loads.nominal(), given.sites["arm_1_strength"]
    linear = given.forces.at(sites, loads, sites.corroded(TODAY, depths[None]))[..., 0, 0]
    for number, name in enumerate(sites.cases):
        full = sites.gathered(given.forces.solved(name, given.corroding.thickness(depths), loads)["arm_1"])
        off = (np.abs(linear[:, number] - full) / np.abs(full).max(axis=0)).max(axis=0)
        assert off[:4].max() <= 0.02, name
        assert off[4:].max() <= 0.04, (
            name
        )  # the sideways shear and the torque, which are small, are up to 3.3 % off


def test_a_case_on_either_side_is_the_same_on_both_and_one_on_the_left_is_not(model):
    found = analyse(model, brief=True).given
    (right, left), (free, caught) = (
        found[case].states["arm_2_out_of_plane"].by_side for case in ("one_hoist", "jammed")
    )
    assert right == pytest.approx(left, abs=0.03)
    assert abs(free - caught) > 0.1


def test_a_flood_is_a_closed_gate_under_that_water_times_its_probability(gate, gate_like, model):
    """Without scatter in the corrosion, β is a double integral over the water's factor and the resistances."""
    given, factors = model.given("flood"), 0.95 * (1 + 0.15 * np.linspace(-6, 6, 121))
    survives = np.ones(len(factors))
    loads = given.loads.at(np.linspace(-6, 6, 121)[:, None])
    depths = given.typical_depths()
    for state in given.limit_states:
        sites = given.sites[state.name]
        effects = demand(given, sites, loads, sites.corroded(TODAY, depths[None])).max(axis=(0, 2))
        spread = np.sqrt(np.log1p(state.cov**2))
        survives *= (
            stats.lognorm(spread, scale=state.bias * state.standard * np.exp(-(spread**2) / 2)).sf(effects)
            ** state.units
        )
    weights = stats.norm.pdf(np.linspace(-6, 6, 121)) / 10
    found = analyse(model)
    assert found.given["flood"].beta == pytest.approx(stats.norm.isf(weights @ (1 - survives)), abs=0.05)
    each = [
        (1.0, found.usual_beta),
        *((CASES[n].get("probability", 0.1), one.beta) for n, one in found.given.items()),
    ]
    assert found.beta == pytest.approx(
        stats.norm.isf(sum(p * stats.norm.sf(beta) for p, beta in each)), abs=1e-6
    )
    assert found.given["flood"].beta < found.beta < found.usual_beta - 0.2
    assert system_beta(model, TODAY) == pytest.approx(found.beta, abs=0.05)
    assert governing(model, TODAY).rare == "flood"


def test_a_certain_flood_is_as_bad_as_that_water_every_day(gate_like):
    """On these arms the effective length depends much on how the water shares out between them."""
    slender = {
        "gate": {"bearing": "spherical"},
        "arms": {"depth_mm": 130, "flange_width_mm": 180},
        "hoisting": {"check": False},
    }
    daily = model_of(gate_like("coarse", water={"head_m": 10.6}, **slender), MESH)
    rare = model_of(
        gate_like("coarse", water={"head_m": 3.0}, cases={"flood": {"head_m": 10.6}}, **slender), MESH
    )
    assert system_beta(rare.given("flood")) < system_beta(daily, TODAY) + 0.1


def test_scatter_in_the_friction_counts_for_one_hoist_though_hoisting_is_not_checked(gate_like):
    def beta(cov):
        keys = {"check": False, "pin_diameter_mm": 250, "trunnion_friction_cov": cov}
        found = verified(
            model_of(gate_like("coarse", hoisting=keys, cases={"one_hoist": {}}), MESH).given("one_hoist"),
            TODAY,
        )
        assert found.error < 0.01
        return system_beta(found.model, TODAY)

    assert beta(0.6) < beta(0.0) - 1


@pytest.mark.parametrize("height", [{}, {"height_m": 2.5}])
def test_ice_gives_no_highest_level(gate_like, height):
    ice = {"load_kN_per_m": 5} | height
    model = model_of(gate_like("coarse", water={"head_m": 2.5}, cases={"ice": ice}), MESH)
    found = highest_water(search_on(model), 6.0)[0]
    assert (found.head_m, found.stop.kind) == (None, "ice")


def test_a_measured_force_gives_back_the_friction_that_caused_it(gate_like):
    stiff = gate_like(
        "coarse", hoisting={"pin_diameter_mm": 120, "trunnion_friction": 0.8}, water={"head_m": 5.0}
    )
    force = solve(
        stiff, depth_mm=dict.fromkeys(stiff.thinnest(), 1.0), case="hoisting", mesh_size_mm=MESH
    ).hoist_force_kN
    keys = {"pin_diameter_mm": 120, "measured_force_kN": force, "measured_head_m": 5.0}
    model = model_of(gate_like("coarse", hoisting=keys, corrosion=EVEN, water={"head_m": 9.0}), MESH)
    found = hoisting_of(model, 3.2)
    assert found.implied_friction == pytest.approx(0.8, rel=2e-3)
    again = gate_like(
        "coarse",
        hoisting={"pin_diameter_mm": 120, "trunnion_friction": found.limiting_friction},
        corrosion=EVEN,
        water={"head_m": 9.0},
    )
    assert system_beta(model_of(again, MESH)) == pytest.approx(3.2, abs=0.03)


@pytest.mark.slow
def test_an_assessment_counts_its_rare_cases(gate_like, tmp_path):
    cases = {"flood": {"head_m": 11.0, "probability": 0.05, "opened": False}, "one_hoist": {}}
    plain, result = (
        assess(gate_like("coarse", hoisting={"capacity_kN": 50}, cases=own), mesh_size_mm=500, out=tmp_path)
        for own in ({}, cases)
    )
    assert result.system.beta_usual == pytest.approx(plain.system.beta, abs=0.02)
    assert result.cases["flood"].beta_given < result.verdict.beta < plain.verdict.beta - 0.3
    assert result.life.remaining_years < plain.life.remaining_years
    assert "ice" in result.cases_left_out and "flood" not in result.cases_left_out
    assert any("One hoist alone would need" in caution for caution in result.verdict.cautions)
    assert all(check.passes for check in result.checks)
    assert "One hoist" in (tmp_path / "case_stresses.csv").read_text("utf-8-sig")
    assert len(re.findall("<option", (tmp_path / "report.html").read_text("utf-8"))) == 5


@pytest.mark.slow
def test_a_measured_force_that_shows_seized_pins_withholds_the_pass(gate_like):
    gate = gate_like(
        "coarse", hoisting={"pin_diameter_mm": 200, "measured_force_kN": 70}, water={"head_m": 7.0}
    )
    verdict = assess(gate, mesh_size_mm=500).verdict
    assert (verdict.status, [point.kind for point in verdict.open_points]) == ("fails", ["friction"])


def test_guides_add_their_friction_until_the_gate_binds(gate_like):
    """The guides' force is a share of the rope's, and their friction adds to that in turn."""

    def force(friction):
        gate = gate_like(
            "coarse", hoisting={"trunnion_friction": 0}, cases={"one_hoist": {"guide_friction": friction}}
        )
        return solve(gate, case="one_hoist", mesh_size_mm=MESH).hoist_force_kN

    free, some, more = map(force, (0.0, 0.2, 0.4))
    assert some > 1.2 * free
    assert more - some > 1.5 * (some - free)
    with pytest.raises(ValueError, match="the gate binds"):
        force(1.0)


def test_buckle_and_export_take_a_case(gate, tmp_path):
    closed, flood = (
        buckle(gate, case=case, modes=1, mesh_size_mm=MESH).lowest_factor for case in ("closed", "flood")
    )
    assert flood / closed == pytest.approx((gate.water.head_m - 1.5) / (13.0 - 1.5), rel=0.1)
    export(gate, tmp_path / "gate.inp", case="hoisting", mesh_size_mm=MESH)
    text = (tmp_path / "gate.inp").read_text()
    upward = sum(
        float(line.split(",")[2])
        for line in text.partition("*CLOAD\n")[2].partition("*")[0].split()
        if line.split(",")[1] == "2"
    )
    assert 0.5 < upward / 1e3 / solve(gate, case="hoisting", mesh_size_mm=MESH).hoist_force_kN < 1
    assert "SILL" not in text


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        ("[cases.flood]", "cases.flood.head_m"),
        ("[cases.flood]\nhead_m = 1", "cases.flood.head_m = 1: must be at least"),
        ("[cases.flood]\nhead_m = 9\ntailwater_m = 10", "cases.flood.tailwater_m = 10"),
        ("[cases.flood]\nhead_m = 9\nprobability = 10", "cases.flood.probability"),
        ("[cases.flood]\nhead_m = 9\nprobability = 0", "cases.flood.probability"),
        ("[cases.earthquake]\nacceleration_g = 9.81", "cases.earthquake.acceleration_g"),
        ("[cases.earthquake]\nacceleration_g = 0.1\npool_depth_m = 1", "cases.earthquake.pool_depth_m"),
        ("[cases.ice]\nload_kN_per_m = 73", "cases.ice.height_m is missing"),
        ("[cases.ice]\nload_kip_per_ft = 500", "cases.ice.load_kip_per_ft = 500"),
        ("[cases.silt]\ndepth_m = 20", "cases.silt.depth_m = 20"),
        ("[cases.wave]\nheight_m = -1", "cases.wave.height_m"),
        ("[hoisting]\ncapacity_kN = 600\n[cases.jammed]\nforce_kN = 60", "cases.jammed.force_kN = 60"),
        ("[cases.jammed]\nforce_kN = 600\nguide_friction = 0.3", "guide_friction"),
        ("[cases.jammed]", "cases.jammed.force_kN is missing"),
        ("[cases.reverse_head]\ntailwater_m = 1\nhead_m = 2", "cases.reverse_head.tailwater_m = 1"),
        ("[cases.uneven_friction]\nfriction = 0.1", "cases.uneven_friction.friction = 0.1"),
        ("[cases.quake]\nacceleration_g = 0.1", "earthquake"),
        ("[hoisting]\ncentral = true\n[cases.one_hoist]", "a central hoist has no second one"),
        ("[hoisting]\nlug_radius_m = 3", "hoisting.lug_radius_m is for a lug behind the skin"),
        ("[hoisting]\nhoist_height_m = 8", "give both"),
        ("[trunnion]\nbush_length_mm = 200", "needs hoisting.pin_diameter_mm"),
    ],
)
def test_missing_and_absurd_values_are_refused_by_key(cases, tmp_path, tables, said):
    (tmp_path / "gate.toml").write_text(
        (cases / "coarse_gate.toml").read_text("utf-8") + f"\n{tables}\n", "utf-8"
    )
    with pytest.raises(InputError, match=re.escape(said)):
        read_gate(tmp_path / "gate.toml")


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ({"hoist_upstream_m": 1, "hoist_height_m": 3}, "would not lie on the skin"),
        ({"kind": "cylinders", "lug_radius_m": 1, "lug_height_m": 0.1}, "no point at that height"),
        ({"kind": "cylinders", "lug_radius_m": 7, "lug_height_m": 2}, "must be at most 4"),
        (
            {"kind": "cylinders", "central": True, "lug_radius_m": 1.5, "lug_height_m": 2},
            "from the nearest member",
        ),
        ({"kind": "cylinders", "hoist_upstream_m": 3, "hoist_height_m": 0}, "would not open the gate"),
    ],
)
def test_an_impossible_hoist_is_refused(gate_like, keys, said):
    with pytest.raises(ValueError, match=said):
        solve(gate_like("coarse", hoisting=keys), case="hoisting", mesh_size_mm=MESH)


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--case", "ice"], "no table [cases.ice]"),
        (["--case", "x"], "must be one of"),
        (["--case", "hoisting", "--model", "solid"], "closed gate only"),
    ],
)
def test_a_case_that_cannot_be_solved(cli, cases, options, said):
    run = cli("solve", cases / "coarse_gate.toml", *options)
    assert run.status == 2 and said in run.err
