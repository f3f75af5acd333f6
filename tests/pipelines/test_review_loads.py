"""Loads that must not give a false pass: a flood, a measured friction, a weak hoist, overflow and buckling."""

import re
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from radialgate.fem.buckling.modes import find_modes
from radialgate.fem.buckling.prestress import prestress
from radialgate.pipelines import InputError, assess, buckle, new_gate, read_gate, solve
from radialgate.pipelines.assessment.advice.life import after, life_of
from radialgate.pipelines.assessment.advice.search import Reach, Search
from radialgate.pipelines.assessment.advice.water_limit import highest_water
from radialgate.pipelines.assessment.beta.gate_beta import analyse, system_beta
from radialgate.pipelines.assessment.model.friction import implied_friction
from radialgate.pipelines.assessment.model.scenario import TODAY, Scenario
from radialgate.pipelines.assessment.results import hoisting
from radialgate.pipelines.assessment.results.cases import case_results, left_out
from radialgate.pipelines.assessment.results.today import gate_today
from radialgate.pipelines.assessment.screens import hoist, load_cases, reference_period
from radialgate.pipelines.assessment.screens.overflow import overflow
from radialgate.pipelines.assessment.screens.screen import Screen
from radialgate.pipelines.studies.analysis import GateAnalysis
from radialgate.pipelines.studies.compare import RECONSTRUCTION

from ..gate_models import model_and_buckling, model_of

MESH = 700
TARGET = 3.2
AS_REVIEWED = {"mesh_size_mm": 400, "degree": 3}


def even_loss(depth_mm, **more):
    """A [corrosion] table with the same loss on every plate, and no scatter."""
    return {"unsurveyed": {"mean_mm": depth_mm, "sd_mm": 0.0, **more}, "arm_flange": None, "arm_web": None}


def screened(gate):
    """The model, its screen, and what that finds today."""
    model, buckling = model_and_buckling(gate, MESH)
    screen = Screen(model)
    return model, screen, screen.today(buckling)


def blocking(findings):
    return [(finding.kind, finding.subject) for finding in findings if finding.blocks]


# A flood


@pytest.mark.slow
def test_a_certain_flood_fails_a_gate_that_the_same_water_fails_every_day(cases):
    flood = assess(cases / "verdicts/flood/gate.toml", **AS_REVIEWED)
    daily = assess(cases / "verdicts/flood/usual.toml", **AS_REVIEWED)
    assert flood.verdict.status == daily.verdict.status == "fails"
    assert flood.verdict.beta == pytest.approx(daily.verdict.beta, abs=0.05)
    assert flood.members[flood.verdict.governing].governing_case == "flood_hoisting"
    assert flood.cases["flood_hoisting"].opening_force_kN == pytest.approx(daily.hoisting.opening_force_kN)


@pytest.mark.parametrize(
    ("flood", "check", "reason"),
    [({}, True, None), ({"opened": False}, True, "cases.flood.opened"), ({}, False, "hoisting.check")],
)
def test_a_flood_is_hoisted_in_unless_the_file_says_otherwise(gate_like, flood, check, reason):
    gate = gate_like("coarse", cases={"flood": {"head_m": 8.0, **flood}}, hoisting={"check": check})
    assert ("flood_hoisting" in gate.rare_cases) == (reason is None)
    assert ("flood_hoisting" in left_out(gate, arms_only=False)) == (reason is not None)
    if reason:
        with pytest.raises(InputError, match=f"since {reason} is false"):
            solve(gate, case="flood_hoisting")


def test_a_rare_flood_has_its_own_hoist_check_and_a_caution_for_its_low_beta(gate_like):
    """The hoist's 52 kN lie between the opening forces at 6 and at 10 m of water."""
    flood = {"head_m": 10.0, "probability": 0.001}
    model = model_of(gate_like("coarse", hoisting={"capacity_kN": 52}, cases={"flood": flood}), MESH)
    as_it_is = gate_today(model)
    today, by_case = as_it_is.outcome, case_results(as_it_is)
    findings = [*hoist.findings(model), *load_cases.findings(by_case, model.analysis.gate, TARGET)]
    assert today.given["flood_hoisting"].beta < TARGET < today.beta
    assert blocking(findings) == [("hoist", "flood_hoisting")]
    cautioned = [
        finding.subject for finding in findings if "probability of 0.001 in 50 years" in finding.text
    ]
    assert cautioned == ["flood_hoisting"]


# The hoist and the pins


@pytest.mark.slow
def test_a_gate_that_its_hoist_cannot_open_does_not_pass(cases):
    result = assess(cases / "verdicts/friction/gate.toml", **AS_REVIEWED)
    assert result.verdict.status == "undetermined"
    assert blocking(result.findings) == [("hoist", "hoisting")]
    assert result.hoisting.pin_friction == pytest.approx(0.76, abs=0.03)


@pytest.mark.slow
def test_a_measured_friction_gives_the_results_of_stating_it(gate_like, tmp_path):
    gate = gate_like("coarse", hoisting={"measured_force_kN": 39.5})
    measured = assess(gate, mesh_size_mm=MESH, out=tmp_path)
    friction = measured.hoisting.implied_friction
    stated = assess(gate_like("coarse", hoisting={"trunnion_friction": friction}), mesh_size_mm=MESH)
    assert friction > 0.6
    assert measured.verdict.beta == stated.verdict.beta
    assert measured.life == stated.life
    assert measured.actions == stated.actions
    assert f"raises the trunnion friction to {friction:.2f}" in (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.parametrize(("force_kN", "used", "blocks"), [(30, 0.3, []), (70, 1.5, ["friction"])])
def test_a_measured_force_never_lowers_the_friction_and_blocks_beyond_the_model(
    gate_like, force_kN, used, blocks
):
    model = model_of(gate_like("coarse", hoisting={"measured_force_kN": force_kN}), MESH)
    assert model.loads.nominal().friction == [used]
    assert [kind for kind, _ in blocking(hoist.findings(model))] == blocks


@pytest.mark.parametrize("mass_t", [None, 6.0, 1.0])
def test_the_hoist_lifts_the_gate_as_built(gate_like, mass_t):
    """Without friction the force is in proportion to the mass, whatever the gate has lost since."""
    frictionless = {"seal_friction": 0, "trunnion_friction": 0}
    gate = gate_like("coarse", gate={"mass_t": mass_t}, hoisting=frictionless, corrosion=even_loss(3.0))
    plates = solve(gate_like("coarse", hoisting=frictionless), case="hoisting", mesh_size_mm=MESH)
    model = model_of(gate, MESH)
    lifted = hoisting.opening(model, "hoisting")
    over_the_plates = mass_t / plates.mass_t if mass_t else 1.1
    assert lifted.hoist_force_kN == pytest.approx(over_the_plates * plates.hoist_force_kN, rel=1e-3)
    assert lifted.opening_force_kN == pytest.approx(1.1 * lifted.hoist_force_kN)
    too_light = ["plates alone weigh" in finding.text for finding in hoist.findings(model)]
    assert too_light == [True] * (mass_t == 1.0)


def test_a_stated_mass_hangs_on_the_hoist_and_the_pins_in_every_hoisting_case(gate_like):
    """By statics, a cylinder that pulls straight up and the pins together take all of the added weight."""

    def lifted(mass_t):
        gate = gate_like(
            "coarse",
            gate={"mass_t": mass_t},
            hoisting={"kind": "cylinders"},
            cases={"flood": {"head_m": 7.0}},
        )
        result = solve(gate, case="flood_hoisting", mesh_size_mm=MESH)
        return result.mass_t, result.hoist_force_kN - sum(pin.upward_kN for pin in result.trunnions)

    plates_t, bare_kN = lifted(None)
    assert lifted(plates_t + 2.0)[1] - bare_kN == pytest.approx(2.0 * 9.81, rel=0.01)


def test_trying_more_water_does_not_explain_a_measured_force_away(gate_like):
    def friction(gate):
        analysis = GateAnalysis(gate, mesh_size_mm=MESH)
        return implied_friction(analysis, analysis.shell.mesh.each(gate.design_thickness()))

    keys = {"measured_force_kN": 45, "pin_diameter_mm": 120}
    gate = gate_like("coarse", hoisting=keys)
    tried = gate_like("coarse", hoisting=keys, water={"head_m": 8.0}).altered_from(gate)
    assert friction(tried) == pytest.approx(friction(gate))


def test_the_highest_water_level_is_one_that_the_hoist_can_open_under(gate_like):
    def model_at(head_m):
        keys = {"capacity_kN": 48, "pin_diameter_mm": 120}
        return model_of(gate_like("coarse", hoisting=keys, water={"head_m": head_m}), MESH)

    model = model_at(6.0)
    limit = highest_water(Search(model, Screen(model), TARGET), system_beta(model, TODAY))[0]
    assert limit.stop.kind == "hoist"
    assert hoisting.opening(model_at(limit.head_m), "hoisting").opening_force_kN == pytest.approx(
        48, abs=0.01
    )


# Buckling


@pytest.mark.slow
def test_a_gate_that_buckles_only_while_it_is_hoisted_does_not_pass(gate_like):
    """The pins' friction bends the arms, whose thin flanges then buckle sooner."""

    def gate_with(safety_factor):
        return gate_like(
            "thin_arms",
            hoisting={"trunnion_friction": 1.2},
            corrosion=even_loss(2.0),
            criteria={"safety_factor": safety_factor},
        )

    gate = gate_with(1.5)
    depths = dict.fromkeys(gate.thinnest(), 2.0)
    closed, hoisted = (
        buckle(gate, depth_mm=depths, case=case, modes=1, mesh_size_mm=MESH).lowest_factor
        for case in ("closed", "hoisting")
    )
    assert hoisted < 0.85 * closed
    findings = screened(gate_with((closed + hoisted) / 2))[2]
    assert [finding.text.split(":")[0] for finding in findings if finding.kind == "buckling"] == ["hoisting"]


@pytest.mark.slow
def test_the_arms_are_no_shorter_than_hoisting_implies(gate_like):
    """Off the sill the leaf can twist, which lengthens braced arms."""
    gate = gate_like("braced", corrosion=even_loss(0.0), stability={"out_of_plane_length_factor": 0.5})
    closed, hoisted = (
        buckle(gate, case=case, modes=1, mesh_size_mm=MESH).effective_lengths["out_of_plane"].implied_factor
        for case in ("closed", "hoisting")
    )
    used = model_of(gate, MESH).analysis.gate.stability.out_of_plane_length_factor
    assert hoisted > 1.02 * closed
    assert used == pytest.approx(hoisted, rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "tables"),
    [
        ("hoisting", {"hoisting": {"trunnion_friction": 1.2}}),
        ("flood", {"cases": {"flood": {"head_m": 16.0, "opened": False, "allowable_factor": 1.0}}}),
    ],
)
def test_the_years_ahead_end_before_any_case_buckles(gate_like, case, tables):
    corrosion = even_loss(1.0, rate_mm_per_year=0.1)
    gate = gate_like("thin_arms", corrosion=corrosion, **tables)
    model, screen, _ = screened(gate)
    reach = Search(model, screen, TARGET).by_buckling(after, 0.0, Reach(30.0))
    depths = dict.fromkeys(gate.thinnest(), float(model.typical_depths(Scenario(years=reach.furthest)).max()))
    factor = buckle(gate, depth_mm=depths, case=case, modes=1, mesh_size_mm=MESH).lowest_factor
    assert reach.stop.kind == "buckling"
    assert 1.5 <= factor < 1.5 * 1.25 * 1.2  # the test asks for a quarter more, and steps back in strides


# Overflow


@pytest.mark.parametrize("head", ["3.2", "3.4"])
def test_water_just_over_the_top_blocks_a_pass(cases, head):
    assert blocking(overflow(read_gate(cases / f"verdicts/overtop/h{head}.toml"))) == [("overflow", "gate")]


@pytest.mark.parametrize(
    ("tables", "kinds"),
    [
        ({}, [None, "overflow", "overflow", "taken_as_submerged"]),
        ({"gate": {"kind": "surface"}}, [None, "overflow", "overflow", "overflow"]),
        ({"hoisting": {"top_seal": False}}, [None, "overflow", "overflow", "overflow"]),
        ({"gate": {"kind": "submerged"}}, [None] * 4),
        ({"hoisting": {"top_seal": True}}, [None] * 4),
    ],
)
def test_only_the_gate_file_can_silence_water_above_the_top(gate_like, tables, kinds):
    gates = [gate_like("coarse", water={"head_m": head}, **tables) for head in (3.0, 3.01, 4.5, 60.0)]
    assert [next((finding.kind for finding in overflow(gate)), None) for gate in gates] == kinds


@pytest.mark.parametrize("flood_m", [3.01, 4.0, 60.0])
def test_no_flood_is_so_high_that_it_makes_a_gate_submerged(gate_like, flood_m):
    flood = {"flood": {"head_m": flood_m}}
    assert blocking(overflow(gate_like("coarse", water={"head_m": 2.8}, cases=flood))) == [
        ("overflow", "flood")
    ]


@pytest.mark.parametrize(("head_m", "kind"), [(4.0, "surface"), (12.0, "submerged")])
def test_a_new_gate_file_states_its_kind(head_m, kind):
    assert new_gate(width_m=4, height_m=4, head_m=head_m).gate.kind == kind


# More load


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_more_load_or_another_case_never_raises_beta_or_the_years_left(gate_like, seed):
    """Each step keeps those before it. β is sampled, and a search for the years stops within 0.004 of its target."""
    random = np.random.default_rng(seed)
    head = random.uniform(5.0, 7.0)
    steps = [
        ("water", {"head_m": head + random.uniform(0.05, 0.8)}),
        ("load", {"factor_mean": random.uniform(0.96, 1.05)}),
        ("hoisting", {"trunnion_friction": random.uniform(0.31, 0.45)}),
        ("hoisting", {"measured_force_kN": random.uniform(30.0, 40.0), "measured_head_m": head}),
        ("cases", {"flood": {"head_m": head + random.uniform(0.8, 3.0), "probability": 0.02}}),
        ("cases", {"earthquake": {"acceleration_g": random.uniform(0.05, 0.5)}}),
        ("cases", {"silt": {"depth_m": random.uniform(0.2, 2.0)}}),
        ("cases", {"one_hoist": {"probability": 0.001}}),
    ]
    tables = {"water": {"head_m": head}}
    betas, years = [], []
    for table, keys in [("water", {}), *(steps[index] for index in random.permutation(len(steps))[:4])]:
        tables[table] = tables.get(table, {}) | keys
        model, screen, _ = screened(gate_like("coarse", **tables))
        today = analyse(model)
        betas.append(today.beta)
        years.append(life_of(Search(model, screen, TARGET), today)[0].remaining_years)
    assert np.diff(betas).max() <= 0.02, betas
    assert np.diff(years).max() <= 0.2, years


# The reference period


def test_a_period_that_the_defaults_are_not_for_gets_a_caution(gate_like):
    def cautions(load, **tables):
        gate = gate_like("coarse", load=load, **tables)
        assert f"{gate.load.reference_years:g} years" in reference_period.period_explained(gate)
        return " ".join(finding.text for finding in reference_period.findings(gate, 3.5))

    assert not cautions({})
    assert f"β would be {stats.norm.isf(2 * stats.norm.sf(3.5)):.2f}" in cautions({"reference_years": 100})
    assert not cautions({"reference_years": 100, "factor_mean": 1.0})
    assert "criteria.target_beta" in cautions({"reference_years": 1})
    assert not cautions({"reference_years": 1}, criteria={"target_beta": 4.2})


# The gate file


def test_a_mass_may_be_given_as_a_weight_in_kips(gate_like):
    assert gate_like("coarse", gate={"mass_kip": 10}).gate.mass_t == pytest.approx(4.5359237)


@pytest.mark.parametrize(
    ("in_gate", "tables", "said"),
    [
        ("mass_t = 0", "", "gate.mass_t = 0: must be"),
        ("mass_t = 32000", "", "gate.mass_t = 32000: must be"),
        ("mass_kip = 70000", "", "gate.mass_kip = 70000"),
        ("", "[load]\nreference_years = 0", "load.reference_years = 0: must be"),
        ("", '[cases.flood]\nhead_m = 9\nopened = "no"', "cases.flood.opened"),
        (
            "",
            "[hoisting]\ncheck = false\n[cases.flood]\nhead_m = 9\nopened = true",
            "cases.flood.opened would",
        ),
    ],
)
def test_bad_values_are_refused_by_key(cases, tmp_path, in_gate, tables, said):
    text = (cases / "coarse_gate.toml").read_text("utf-8").replace("[gate]", f"[gate]\n{in_gate}")
    (tmp_path / "gate.toml").write_text(f"{text}\n{tables}\n", "utf-8")
    with pytest.raises(InputError, match=re.escape(said)):
        read_gate(tmp_path / "gate.toml")


def test_the_report_lists_the_new_keys_in_us_units(gate_like, tmp_path):
    gate = gate_like(
        "coarse",
        units="us",
        gate={"mass_kip": 7.5},
        defects=[{"member": "arm_1_left", "kind": "crack", "text": "at the hub"}],
        accepted=[{"finding": "defect-0", "reason": "welded up"}],
    )
    assess(gate, mesh_size_mm=MESH, arms_only=True, out=tmp_path)
    text = re.sub(r"(<[^>]+>|\s)+", " ", (tmp_path / "report.html").read_text("utf-8").replace("<wbr>", ""))
    for row in ("gate.mass_kip 7.5", "defects[1].kind Crack", "accepted[1].reason welded up"):
        assert row in text


@pytest.mark.slow
def test_two_ropes_keep_the_leaf_from_twisting_and_two_cylinders_do_not():
    """With ropes, the arms' mode is that of the gate on its sill, however stiff they are beyond the assumed."""
    analysis = GateAnalysis(read_gate(RECONSTRUCTION), mesh_size_mm=900, case="hoisting")
    thickness = analysis.gate.thickness({})
    on_ropes = prestress(analysis.loading(thickness), analysis.head, thickness, friction=0.3)
    states = {
        "sill": prestress(analysis.closed, analysis.head, thickness),
        "ropes": on_ropes,
        "stiff ropes": replace(on_ropes, pull=100 * on_ropes.pull),
        "free": replace(on_ropes, case=replace(on_ropes.case, rope_stretch=0.0)),
    }
    factors = {name: find_modes(state, 0)[1][-1].factor for name, state in states.items()}
    assert factors["ropes"] == pytest.approx(factors["stiff ropes"], rel=0.02)
    assert factors["ropes"] == pytest.approx(factors["sill"], rel=0.1)
    assert factors["free"] < 0.7 * factors["ropes"]


@pytest.mark.parametrize(("tailwater", "expected"), [(2.9, []), (3.4, ["reverse_head"])])
def test_a_reverse_head_over_an_open_top_is_overflow_too(gate_like, tailwater, expected):
    cases = {"reverse_head": {"tailwater_m": tailwater}}
    gate = gate_like("coarse", gate={"kind": "surface"}, water={"head_m": 2.8}, cases=cases)
    assert [finding.subject for finding in overflow(gate) if finding.blocks] == expected
