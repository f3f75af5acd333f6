"""No pass, and no promise, that the run itself has reason to doubt."""

import math
import tomllib
from types import SimpleNamespace

import pytest
from lxml import html

from radialgate.fem.standards.columns import arm_column
from radialgate.geometry.structure import structure_of
from radialgate.pipelines import (
    GateFile,
    InputError,
    assess,
    buckle,
    new_gate,
    read_gate,
    read_results,
    solve,
)
from radialgate.pipelines.assessment.beta.design_point import demand_at
from radialgate.pipelines.assessment.screens import formulas as screens
from radialgate.pipelines.assessment.verdict import headline
from radialgate.pipelines.inputs.gates.new import has_assumed_sizes
from radialgate.pipelines.outputs.report.content import report_of
from radialgate.pipelines.studies.analysis import GateAnalysis
from radialgate.pipelines.studies.buckling import effective_lengths, with_longer_lengths
from radialgate.pipelines.studies.limit_states import limit_states_of

from ..gate_models import stand_in_for_full_solutions

MESH = 400
QUICK = {"arms_only": True, "mesh_size_mm": MESH}
CLOSED = {"check": False}


def depth(mean, sd):
    return {"mean_mm": mean, "sd_mm": sd}


def kinds(result):
    return {(point.kind, point.part) for point in result.verdict.open_points}


def assert_nothing_promised(result):
    actions = result.actions
    assert not result.verdict.passes and not result.system.passes
    assert (
        result.verdict.remaining_years is result.life.remaining_years is actions.highest_water.head_m is None
    )
    assert set(result.life.member_years.values()) == {None}
    assert {limit.limit_mm for limit in actions.thickness_limits.values()} == {None}
    repairs = (actions.recoat, *actions.restore.values())
    assert {(repair.remaining_years, repair.beyond_horizon) for repair in repairs} == {(None, False)}


def test_a_gate_that_buckles_is_undetermined_everywhere(cli, cases, tmp_path):
    text = (cases / "coarse_gate.toml").read_text("utf-8")
    text += "[corrosion.diaphragm]\nmean_mm = 4.6\nsd_mm = 0.1\n[corrosion.unsurveyed]\nmean_mm = 0.5\nsd_mm = 0.2\n"
    (tmp_path / "gate.toml").write_text(
        text + "[hoisting]\ncheck = false\n[criteria]\nsafety_factor = 4\n", "utf-8"
    )
    run = cli("assess", tmp_path / "gate.toml", "--out", tmp_path, "--mesh-size", MESH, "--lang", "zh")
    found = read_results(tmp_path / "results.json")
    verdict = found["verdict"]
    assert found["screening"]["buckling"]["factor"] < 4
    assert (verdict["status"], verdict["passes"], verdict["beta"] > 3.2) == ("undetermined", False, True)
    assert verdict["remaining_years"] is found["actions"]["highest_water"]["head_m"] is None
    assert {point["kind"] for point in verdict["open_points"]} == {
        "buckling",
        "least_thickness",
    }
    assert "buckling analysis" in verdict["open_points"][0]["remedy"]
    page = html.fromstring((tmp_path / "report.html").read_text("utf-8"))
    assert page.get_element_by_id("verdict").get("class") == "undetermined"
    assert "结论：待定" in run.out and "线性屈曲" in run.out
    assert not any(word in run.out + run.err for word in ("Verdict", "warning", " the "))


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (
            {"corrosion": {"diaphragm": depth(4.1, 0.0), "unsurveyed": depth(0.1, 0.0)}},
            ("least_thickness", "diaphragm"),
        ),
        (
            {"corrosion": {"skin": depth(7.5, 0.0), "unsurveyed": depth(0.1, 0.0)}},
            ("deep_pit", "skin"),
        ),
        ({"arms": {"flange_width_mm": 400, "hub_length_m": 1.2}}, ("slender_plate", "arm_flange")),
        ({"arms": {"depth_mm": 400}}, ("slender_plate", "arm_web")),
        ({"water": {"head_m": 3.2}}, ("overflow", None)),
        ({"gate": {"kind": "surface"}}, ("overflow", None)),
    ],
)
def test_the_arms_alone_are_screened_too(gate_like, changes, expected):
    result = assess(gate_like("coarse", **changes), depths_mm=[0, 1, 2], **QUICK)
    assert (result.verdict.status, result.verdict.passes, kinds(result)) == (
        "undetermined",
        False,
        {expected},
    )


def test_a_hole_is_not_passed_over(gate_like, tmp_path):
    (tmp_path / "s.csv").write_text(
        "构件,设计厚度,实测厚度\n面板,14,13.8\n面板,14,锈穿\n面板,14,13.7\n", "utf-8"
    )
    result = assess(gate_like("coarse"), survey=tmp_path / "s.csv", **QUICK)
    assert (result.verdict.status, kinds(result)) == ("undetermined", {("perforation", None)})
    assert "C3" in result.verdict.cautions[0]


@pytest.mark.parametrize("thinned", [["skin"], ["arm_web"], ["arm_flange", "arm_web"]])
def test_the_published_method_judges_corroded_arms(gate_like, thinned):
    corrosion = {"thinned": thinned, "arm_flange": depth(8, 0.3), "arm_web": depth(5, 0.2)}
    verdict = assess(gate_like("coarse", corrosion=corrosion), **QUICK).verdict
    assert (verdict.status, verdict.beta) == ("fails", pytest.approx(2.6, abs=0.3))


def test_a_sound_flange_does_not_speak_for_a_wasted_web(gate_like):
    gate = gate_like("coarse", corrosion={"arm_flange": depth(0.1, 0), "arm_web": depth(1.9, 0)})
    true = solve(gate, depth_mm={"arm_flange": 0.1, "arm_web": 1.9}, mesh_size_mm=MESH).arms[0]
    assert assess(gate, **QUICK).verdict.beta <= (257.9 - true.stability_out_of_plane_MPa) / 30.9


def test_a_worse_web_does_not_hide_the_flanges_scatter(gate_like):
    gates = (
        gate_like("coarse", water={"head_m": 12}, corrosion={"arm_flange": depth(0.6, 1.3), "arm_web": web})
        for web in (depth(0.3, 0.05), depth(1.85, 0.1))
    )
    sound, worse = (assess(gate, **QUICK).verdict.beta for gate in gates)
    assert worse <= sound


def test_a_fit_is_not_trusted_beyond_its_depths(gate_like):
    result = assess(gate_like("coarse"), depths_mm=[0, 0.1, 0.2], **QUICK)
    assert (result.verdict.status, kinds(result)) == ("undetermined", {("extrapolation", None)})


def test_assumed_sizes_make_the_verdict_provisional(tmp_path):
    new_gate(tmp_path / "gate.toml", width_m=3, height_m=2, head_m=2)
    result = assess(tmp_path / "gate.toml", **QUICK)
    assert (result.verdict.status, result.verdict.provisional) == ("meets", True)
    assert headline(result.verdict, result.findings).startswith("Provisional, on assumed sizes")
    assert not headline(result.verdict, []).startswith("Provisional")

    written = tomllib.loads((tmp_path / "gate.toml").read_text("utf-8"))
    corrected = written | {"skin": {"thickness_mm": 11}}
    states = [
        corrected,
        written | {"notes": None},
        corrected | {"notes": None},
        written | {"provisional": False},
    ]
    assert [has_assumed_sizes(GateFile.model_validate(one)) for one in states] == [True, True, False, False]


def test_the_kind_of_gate_sets_the_deflection_limit(gate_like):
    surface, submerged = gate_like(), gate_like("coarse")
    assert [gate.criteria.span_over_deflection for gate in (surface, submerged)] == [600, 750]
    raised = read_gate(
        surface.model_copy(update={"water": submerged.water.model_copy(update={"head_m": 20})})
    )
    assert raised.criteria.span_over_deflection == 750
    assert gate_like(gate={"kind": "submerged"}).criteria.span_over_deflection == 750
    assert gate_like("coarse", criteria={"span_over_deflection": 600}).criteria.span_over_deflection == 600


def test_lugs_must_be_on_the_gate(cases, tmp_path):
    text = (cases / "coarse_gate.toml").read_text("utf-8") + "[hoisting]\nlug_spacing_m = 60\n"
    (tmp_path / "gate.toml").write_text(text, "utf-8")
    with pytest.raises(InputError, match=r"lug_spacing_m = 60: must be from 0\.1 to 4"):
        read_gate(tmp_path / "gate.toml")


@pytest.fixture(scope="module")
def surface(gate_like):
    """A strong surface gate whose file understates the arms' length."""
    gate = gate_like(
        "coarse",
        water={"head_m": 2.5},
        hoisting=CLOSED,
        stability={"out_of_plane_length_factor": 0.6},
        corrosion={"years_in_service": None},
    )
    return assess(gate, mesh_size_mm=MESH)


def test_a_surface_gates_water_stops_at_its_top(surface):
    water = surface.actions.highest_water
    assert (water.head_m, water.above_gate, water.stop.kind) == (3.0, False, "overflow")


def test_every_member_has_a_limit_state_for_each_side(surface):
    diaphragm = surface.members["diaphragm_stress"]
    assert (surface.not_assessed, diaphragm.in_system) == ((), True)
    assert diaphragm.beta_by_side == pytest.approx(
        {"left": diaphragm.beta, "right": diaphragm.beta}, abs=0.02
    )
    assert surface.actions.thickness_limits["diaphragm"].limit_mm == pytest.approx(6.0, abs=1e-3)
    assert surface.actions.thickness_limits["arm_web"].limit_mm == pytest.approx(6.0, abs=1e-3)


def test_members_use_the_longer_effective_length(surface):
    """Euler's length at the buckling load: flanges 140 × 10.9 and a web 157.1 × 7.2, over 3.18 m from the hub."""
    length = surface.screening.effective_lengths["out_of_plane"]
    inertia = (2 * 10.9 * 140**3 + 157.1 * 7.2**3) / 12
    factor = math.pi * math.sqrt(206_000 * inertia / (1e3 * length.critical_kN)) / 3185
    assert 0.8 < factor < 1.1
    stability = surface.inputs.stability.model_copy(update={"out_of_plane_length_factor": factor})
    depths = {name: group.representative_mm for name, group in surface.corrosion.items()}
    longer = solve(
        surface.inputs.model_copy(update={"stability": stability}), depth_mm=depths, mesh_size_mm=MESH
    )
    used = surface.members["arm_1_out_of_plane"].effects["closed"]
    assert used == pytest.approx(longer.arms[0].stability_out_of_plane_MPa, rel=0.015)
    assert used > 1.1 * surface.sweep.representative.arms[0].stability_out_of_plane_MPa


def test_the_allowable_table(surface):
    rows = surface.allowable
    limits = [
        rows[name].allowable
        for name in ("arm_1_strength", "girder_1_shear", "skin_stress", "girder_1_deflection")
    ]
    assert limits == pytest.approx([0.9 * 160, 0.9 * 95, 1.65 * 144, 2600 / 600])
    assert {row.source for name, row in rows.items() if name != "arm_slenderness"} == {"second_hand"}
    assert rows["girder_1_bending"].value == surface.members["girder_1_bending"].effects["closed"]


@pytest.mark.slow
def test_a_failed_accuracy_check_withholds_the_pass(gate_like, monkeypatch):
    # At any other water level, a full solution that no correction catches up with.
    stand_in_for_full_solutions(
        monkeypatch, lambda model, point, then: demand_at(model, point).max() * (1 + 0.02 * bool(then.head))
    )
    result = assess(gate_like("coarse", hoisting=CLOSED), mesh_size_mm=MESH)
    assert (result.verdict.status, kinds(result)) == ("undetermined", {("accuracy", None)})
    assert_nothing_promised(result)


@pytest.mark.slow
def test_a_low_buckling_factor_withholds_it_too(gate_like):
    result = assess(
        gate_like(hoisting=CLOSED, criteria={"safety_factor": 4, "target_beta": 2, "arm_bearing": False})
    )
    assert (result.verdict.status, kinds(result)) == ("undetermined", {("buckling", "diaphragm")})
    assert_nothing_promised(result)


@pytest.mark.parametrize(("moved", "expected"), [(3.4, []), (3.5, ["girder_2_deflection"])])
def test_a_deflection_over_its_limit_is_an_open_point(gate_like, moved, expected):
    """The span of 2600 mm over 750 is 3.47 mm."""
    gate = gate_like("coarse")
    closed = {"girder_1_deflection": 1.0, "girder_2_deflection": moved}
    found = screens.deflections(
        limit_states_of(gate, GateAnalysis(gate).checks), lambda name: {"closed": closed[name]}
    )
    assert [finding.subject for finding in found] == expected


@pytest.mark.parametrize(("stress", "expected"), [(48, []), (51, ["bracing"])])
def test_a_brace_may_be_as_slender_as_its_stress_allows(gate_like, stress, expected):
    """An outstand of 80 × 3 mm is 15 √(235/σ) for σ = 74.4 MPa, which is 1.5 times 49.6."""
    gate = gate_like(
        "coarse", arms={"bays": 2}, bracing={"web_mm": 8, "flange_width_mm": 168, "flange_mm": 3}
    )
    worst = {"girder_1_bending": 100, "girder_2_bending": 100, "bracing_stability": stress}
    assert [
        finding.subject
        for finding in screens.slender_others(
            gate, structure_of(gate), gate.design_thickness(), lambda name: {"closed": worst[name]}
        )
    ] == expected


@pytest.mark.parametrize(
    ("web", "published", "whole"), [(4, [], []), (3, ["arm_web"], []), (2, ["arm_web"], ["arm_web"])]
)
def test_a_slender_web_is_open_only_where_beta_does_not_cover_it(gate_like, web, published, whole):
    """The web is 156 mm clear, and then loses 0.5 mm: 45 thicknesses at 3.47 mm, and 100 at 1.56."""
    structure = structure_of(gate_like("coarse", arms={"web_mm": web}))
    found = [
        [
            finding.subject
            for finding in screens.slender_arms(
                structure, structure.thinned({"arm_web": 0.5}), plates_buckle=flag
            )
        ]
        for flag in (False, True)
    ]
    assert found == [published, whole]


@pytest.mark.slow
def test_local_buckling_lowers_beta_as_a_lower_strength_would(gate_like):
    """Flat ribs of 22 thicknesses keep ρ = 0.79 of their strength, by EN 1993-1-5 with k = 0.57."""
    exact = {name: depth(0.0, 0.0) for name in ("arm_flange", "arm_web", "unsurveyed")}
    changes = {"ribs": {"depth_mm": 213, "web_mm": 10}, "load": {"factor_mean": 1.0, "factor_cov": 0.0001}}
    gate = gate_like(
        "coarse",
        hoisting=CLOSED,
        corrosion=exact | {"years_in_service": None},
        water={"head_m": 8},
        **changes,
    )
    rib = assess(gate, mesh_size_mm=MESH).members["rib_bending"]
    slenderness = 22 / (28.4 * math.sqrt(0.57))
    share, spread = (slenderness - 0.188) / slenderness**2, math.sqrt(math.log(1 + rib.resistance_cov**2))
    assert rib.local_buckling_factor == pytest.approx(share, abs=0.002)
    assert rib.beta == pytest.approx(
        math.log(share * rib.resistance_mean / rib.effects["closed"]) / spread - spread / 2, abs=0.05
    )


def test_readings_are_not_taken_from_another_levels_thickness(gate_like, tmp_path):
    (tmp_path / "s.csv").write_text(
        "member,thickness (mm)\n" + "lower arm flange,11.6\nlower arm flange,11.2\n" * 2
    )
    gate = gate_like("coarse", arms={"flange_mm": [16, 12]})
    found = assess(gate, survey=tmp_path / "s.csv", **QUICK).corrosion["arm_flange"]
    assert found.mean_mm == pytest.approx(16 - 11.4)


def test_member_summaries_are_assessed_and_reported(gate_like, cases, tmp_path):
    survey = cases / "surveys" / "misread" / "member_means.csv"
    result = assess(gate_like(), survey=survey, out=tmp_path, arms_only=True, mesh_size_mm=1000)
    flange = result.corrosion["arm_flange"]
    assert (flange.mean_mm, flange.sd_mm, flange.member) == (
        pytest.approx(0.68),
        pytest.approx(0.35),
        "左下支臂翼缘",
    )
    assert "左下支臂翼缘" in (tmp_path / "report.html").read_text("utf-8")


@pytest.mark.slow
def test_the_gate_holds_when_it_is_assessed_at_its_highest_water(gate_like):
    """With an assumed pin, which grows with the head, and arms whose effective length does too."""
    ageless = {"years_in_service": None}
    head = assess(gate_like("coarse", corrosion=ageless), mesh_size_mm=MESH).actions.highest_water.head_m
    there = assess(gate_like("coarse", corrosion=ageless, water={"head_m": head}), mesh_size_mm=MESH)
    assert 3.2 - 0.03 < there.verdict.beta < 3.5


@pytest.mark.slow
def test_a_repair_that_leaves_an_open_point_says_so(gate_like):
    corrosion = {"years_in_service": None, "arm_flange": depth(5.5, 0.3), "diaphragm": depth(4.5, 0.1)}
    gate = gate_like("coarse", water={"head_m": 7}, corrosion=corrosion | {"unsurveyed": depth(0.5, 0.1)})
    result = assess(gate, mesh_size_mm=MESH)
    repair = result.actions.restore["arm_flange"]
    assert (result.verdict.status, repair.beta > 3.2, repair.stop.part) == ("fails", True, "diaphragm")
    assert result.actions.highest_water.head_m is None


@pytest.mark.slow
def test_years_that_have_run_out_are_no_pass(gate_like, tmp_path):
    (tmp_path / "s.csv").write_text(
        "Date: 1975-05-01\nmember,corrosion depth (mm)\narm web,1.0\narm web,1.2\n"
    )
    result = assess(gate_like("coarse", hoisting=CLOSED), survey=tmp_path / "s.csv", mesh_size_mm=MESH)
    verdict = result.verdict
    assert (verdict.status, verdict.surveyed.year, result.system.passes) == ("undetermined", 1975, False)
    assert "run out" in verdict.open_points[0].finding
    assert result.actions.highest_water.head_m is None
    assert "now out of date" in headline(verdict, result.findings)
    shown = {fact.key: fact.value for fact in report_of(result).facts}
    assert shown["years"] == "Run out"


@pytest.mark.slow
def test_a_system_that_alone_misses_the_target_says_so(gate_like):
    first = assess(gate_like("coarse", corrosion={"years_in_service": None}), mesh_size_mm=MESH)
    between = (first.system.beta + first.members[first.system.governing].beta) / 2
    gate = gate_like("coarse", corrosion={"years_in_service": None}, criteria={"target_beta": between})
    result = assess(gate, mesh_size_mm=MESH)
    verdict = result.verdict
    assert (first.verdict.system_only, verdict.system_only, verdict.status) == (False, True, "fails")
    assert "though every member meets it" in headline(verdict, result.findings)


@pytest.mark.slow
def test_advice_holds_where_buckle_looks(gate_like):
    """Strong arms on a leaf of thin plates, so that buckling and not β ends the advice."""
    corrosion = {"arm_flange": depth(0.2, 0.05), "arm_web": depth(0.2, 0.05), "unsurveyed": depth(0.9, 0.05)}
    corrosion["model"] = "uniform"  # whose representative depths grow in plain proportion
    gate = gate_like(
        gate={"kind": "submerged"},
        hoisting=CLOSED,
        corrosion=corrosion,
        criteria={"target_beta": 0.5, "least_thickness_mm": 0, "arm_bearing": False},
        resistance={"rib_bending": {"bias": 2.5, "cov": 0.1}},
    )
    result = assess(gate)
    groups, life, water = result.corrosion, result.life, result.actions.highest_water
    today = {name: group.mean_mm + group.sd_mm for name, group in groups.items()}

    def factor(depths, head=5.5):
        raised = gate.model_copy(update={"water": gate.water.model_copy(update={"head_m": head})})
        return buckle(raised, depth_mm=depths, modes=1).lowest_factor

    assert (life.limited_by, life.stop.part, water.status) == ("buckling", "diaphragm", "screened")
    found = {
        "years": factor({name: d * (1 + life.remaining_years / 9) for name, d in today.items()}),
        "water": factor(today, water.head_m),
    }
    # Advice is cut short by the margin and the search, but not by much.
    assert all(value < 1.5 * 1.5 for value in found.values())
    web = result.actions.thickness_limits["girder_web"]
    found["web"] = factor(today | {"girder_web": web.design_mm - web.limit_mm})
    print(f"\nbuckling factors where the advice ends: {found}")
    assert min(found.values()) >= 1.5
    assert life.years[-1] == life.remaining_years
    of_diaphragms = [years for name, years in life.member_years.items() if name.startswith("diaphragm")]
    assert set(of_diaphragms) == {life.remaining_years}
    assert result.actions.restore["diaphragm"].years_gain > 1


@pytest.mark.parametrize(("force", "expected"), [(690, []), (700, ["arm_1"])])
def test_an_arm_may_not_crush_the_plates_that_it_bears_on(gate_like, monkeypatch, force, expected):
    """(180 − 12 + 12 + 5 × 12) × 12 of web and 156 × 10 of diaphragm yield at 1043 kN, or 1.5 times 696."""
    girders = {"web_mm": 12, "flange_mm": 12, "flange_width_mm": 156}
    gate = gate_like("coarse", girders=girders, diaphragms={"web_mm": 10})
    forces = {"arm_1": 1e3 * force, "arm_2": 1e5}
    monkeypatch.setattr(screens, "greatest_axial_force", lambda model, arms, scenario: forces[arms.name])
    found = screens.bearings(
        SimpleNamespace(analysis=GateAnalysis(gate), factored=None), gate.design_thickness(), None
    )
    assert [finding.subject for finding in found] == expected


def test_a_stocky_arm_that_sways_with_a_slender_one_has_its_own_length(gate_like):
    """By Euler's formula, from its own force at the sway's factor."""
    gate = gate_like(
        "coarse",
        gate={"framing": "vertical", "bearing": "spherical"},
        water={"head_m": 48},
        girders={
            "heights_m": [1.2, 2.75],
            "depth_mm": 900,
            "web_mm": 26,
            "flange_width_mm": 560,
            "flange_mm": 28,
        },
        diaphragms={"count": 2},
        arms={
            "depth_mm": [280, 250],
            "web_mm": [16, 36],
            "flange_width_mm": [530, 165],
            "flange_mm": [21, 26],
            "hub_length_m": 0.75,
        },
    )
    analysis = GateAnalysis(gate, mesh_size_mm=MESH)
    lengths = effective_lengths(analysis, gate.design_thickness(), analysis.head)
    force = -1e3 * solve(gate, mesh_size_mm=MESH).arms[0].axial_kN * lengths["out_of_plane"].mode.factor
    longer, (lower, upper) = with_longer_lengths(analysis, lengths), analysis.structure.bars("arm")
    used = [
        arm_column(arm, longer.gate.stability, gate.design_thickness()).length_y for arm in (lower, upper)
    ]
    assert used[0] == pytest.approx(math.pi * math.sqrt(206_000 * 2 * 21 * 530**3 / 12 / force), rel=0.01)
    assert used[1] < used[0] / 2
