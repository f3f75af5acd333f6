"""The second standard on whole gates: its loads against statics, its workings in both units, and what it leaves out."""

import math
import re
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from pyaisc360 import chapter_j
from pydantic import ValidationError

from radialgate.fem.forces import BarForces
from radialgate.fem.standards.check import Stressed
from radialgate.fem.standards.usace.combinations import factor_keys, return_period
from radialgate.fem.water import closed_form_load
from radialgate.pipelines import GateFile, assess, solve
from radialgate.pipelines.assessment.code_checks import code_checks, highest_ratios, not_covered
from radialgate.pipelines.assessment.model.nominal import checked_state
from radialgate.pipelines.assessment.model.scenario import TODAY, Scenario
from radialgate.pipelines.assessment.repairs.plate_welds import weak_welds
from radialgate.pipelines.assessment.results.bearings import bearing_checks
from radialgate.pipelines.assessment.screens.formulas import beyond_the_standard, over_design_strength
from radialgate.pipelines.outputs.report.content.us_working import in_us_units
from radialgate.pipelines.studies.analysis import GateAnalysis
from radialgate.pipelines.studies.published_method import target_of

from ..framings import FRAMINGS, framed
from ..gate_models import model_of
from .test_code_checks import TRUNNION, WORN, assert_works_out
from .test_joints import END_PLATE

KSI = 6.894757
US = {"criteria": {"standard": "usace"}}
AS_BUILT = {name: {"mean_mm": 0.0, "sd_mm": 0.0} for name in ("arm_flange", "arm_web", "unsurveyed")}
AS_BUILT |= {"model": "uniform"}
JOINTS = {
    "arm_weld": {"leg_mm": 8},
    "girder_weld": {"leg_mm": 6},
    "arm_bolts": END_PLATE | {"bolt_grade": "A325"},
}
LAPPED = {"bracing_weld": {"leg_mm": 6, "weld_length_mm": 300}}
LAPPED |= {
    "bracing_bolts": {"bolt_diameter_mm": 20, "bolt_grade": "A325", "bolt_count": 3, "slip_factor": 0.3}
}
RARE = {
    "ice": {"load_kN_per_m": 10, "height_m": 0.6},
    "earthquake": {"acceleration_g": 0.3},
    "jammed": {"force_kN": 150},
}


@pytest.fixture(scope="module")
def model(gate_like):
    return model_of(gate_like("coarse", **US, corrosion=AS_BUILT, cases=RARE, **TRUNNION), 1000)


def on_both_pins(model, case, dead):
    """Downstream and upward, from the factored gate."""
    gate = model.given(case).factored
    sites = gate.sites["pin_shear"]
    return checked_state(gate, sites, TODAY, dead)[0][:, sites.cases.index(case), :2, 0, 0].sum(axis=0)


def test_the_factored_loads_reach_the_pins_as_statics_says(model):
    gate = model.analysis.gate
    water = closed_form_load(model.analysis.layout, 1e3 * gate.water.head_m, 0.0)[0]
    assert on_both_pins(model, "closed", 1.2)[0] == pytest.approx(1.5 * water, rel=1e-3)
    ice = 10 * 1e3 * gate.gate.width_m
    assert on_both_pins(model, "ice", 0.9)[0] == pytest.approx(water + 1.3 * ice, rel=1e-3)

    # Westergaard's pressure on the gate's height, and the steel's own inertia.
    head, height = 1e3 * gate.water.head_m, 1e3 * gate.gate.height_m
    shaken = (
        7
        / 8
        * 9.81e-6
        * 0.3
        * math.sqrt(head)
        * 2
        / 3
        * (head**1.5 - (head - height) ** 1.5)
        * 1e3
        * gate.gate.width_m
    )
    shaken += 0.3 * 9810 * solve(gate, mesh_size_mm=1000).mass_t
    assert on_both_pins(model, "earthquake", 1.2)[0] == pytest.approx(water + 1.5 * shaken, rel=2e-3)


def test_hoisting_is_the_nominal_case_of_a_gate_with_more_friction(model, gate_like):
    """With 1.5 on the weight too, it is 1.5 times a gate whose seals have 1.4 / 1.5 of their friction."""
    hoisting = TRUNNION["hoisting"] | {"trunnion_friction": 1.4 * 0.3, "seal_friction": 0.5 * 1.4 / 1.5}
    other = solve(gate_like("coarse", hoisting=hoisting), case="hoisting", mesh_size_mm=1000)
    pin = other.trunnions[0]
    assert on_both_pins(model, "hoisting", 1.5) == pytest.approx(
        [3e3 * pin.downstream_kN, 3e3 * pin.upward_kN], rel=1e-4
    )
    sites = model.factored.sites["arm_1_in_plane"]
    forces, corrosion = checked_state(model.factored, sites, TODAY, 1.5)
    in_arm = BarForces(*sites.stressed(forces, corrosion.lost, model.stability, plates_buckle=False).forces)
    assert np.abs(in_arm.moment_y[:, :, 1]).max() == pytest.approx(
        1.5e6 * other.arms[0].moment_out_of_plane_kNm, rel=1e-3
    )


def test_a_jam_takes_its_factor_on_the_hoists_force(model):
    nominal, factored = (
        each.forces.cases["jammed"].loading.case
        for each in (model.given("jammed"), model.given("jammed").factored)
    )
    assert factored.stalled[1] == pytest.approx(1.4 * nominal.stalled[1])


def test_the_searches_see_the_ratios_that_are_printed(model):
    checks = [row for row in code_checks(model) if row.can_govern]
    searched = highest_ratios(model)
    assert max(searched.values()) == pytest.approx(max(row.ratio for row in checks))
    assert {row.combination for row in checks if row.case == "ice" and row.combination} <= {
        "1.2 D + 1 Hs + 1.3 IX",
        "0.9 D + 1 Hs + 1.3 IX",
    }


def test_the_skin_deflects_as_a_clamped_strip(model):
    (row,) = (row for row in code_checks(model) if row.check == "skin_deflection")
    given = {step.symbol: step.value for step in row.steps}
    rigidity = 29_000 * KSI * given["ts"] ** 3 / (12 * (1 - 0.3**2))
    assert row.demand == pytest.approx(
        0.0026 * given["pw"] * given["bp"] ** 4 / rigidity, rel=0.002
    )  # Timoshenko
    assert row.capacity == pytest.approx(0.4 * given["ts"])


def test_the_web_under_an_arm(model):
    row = next(bearing_checks(model))
    given = {step.symbol: step.value for step in row.steps}
    tw, tf, fy, length = (given[symbol] for symbol in ("tw", "tf", "fy", "lb"))
    crippling = chapter_j.web_local_crippling(tw, tf, given["h"], length, 29_000 * KSI, fy).nominal
    yielding = chapter_j.web_local_yielding(fy, tw, tf, length).nominal
    assert 1e3 * row.capacity == pytest.approx(min(0.75 * crippling, yielding) + 0.9 * given["Rd"])


def ratio_of(gate, name, **forces):
    analysis = GateAnalysis(gate)
    check = next(check for check in analysis.checks if check.name == name)
    stressed = Stressed(
        forces=np.array(BarForces(**dict.fromkeys(BarForces._fields, 0.0) | forces)).reshape(-1, 1, 1),
        thickness=analysis.structure.thinned({}),
        member=np.zeros(1, dtype=int),
        stability=gate.stability,
    )
    demand, capacity, _ = analysis.standard.rules(check, 1.0)[0].rate(check, stressed)
    return (demand / capacity).item()


def test_welds_and_bolts(gate_like):
    """The arm's weld is 4 × 140 + 2 × 168 mm long, and it has six bolts of 20 mm."""
    gate = gate_like("coarse", **US, joints=JOINTS)
    across = chapter_j.fillet_weld_strength(60 * KSI, 896 * 5.6, theta_degrees=90, directional_increase=True)
    assert ratio_of(gate, "arm_1_weld", axial=-3e5) == pytest.approx(3e5 / (0.75 * across.nominal))

    area = 6 * math.pi * 10**2
    left = chapter_j.combined_tension_shear(90 * KSI, 54 * KSI, 3e5 / area)[0]
    assert ratio_of(gate, "arm_1_bolts", axial=0.75 * left * area, shear=3e5) == pytest.approx(1.0)


@pytest.mark.parametrize(
    ("probability", "is_critical", "key"),
    [(1, False, "usual"), (0.63, False, "unusual"), (0.2, False, "extreme"), (0.2, True, "unusual")],
)
def test_a_floods_factor_follows_its_return_period(probability, is_critical, key):
    """In 100 years, 0.63 is the chance of a 100-year flood and 0.2 that of a 450-year one."""
    keys = factor_keys("flood_hoisting", return_period(probability, 100), is_critical=is_critical)
    assert keys["Hs"] == f"{key}_water_factor"
    assert factor_keys("flood", None, is_critical=False)["Hs"] == "unusual_water_factor"


def test_the_target_and_the_period_follow_the_standard(gate_like):
    targets = [
        target_of(gate_like("coarse", **US, usace={"critical": critical, "redundant": redundant}))
        for critical in (False, True)
        for redundant in (True, False)
    ]
    assert targets == [3.0, 3.5, 3.5, 4.0]
    assert gate_like("coarse", **US).load.reference_years == 100
    assert gate_like("coarse", **US, load={"reference_years": 30}).load.reference_years == 30
    with pytest.raises(ValidationError, match="needs criteria"):
        gate_like("coarse", usace={"critical": True})


def braced(section, width):
    sizes = {"depth_mm": 100, "web_mm": 10, "flange_width_mm": width, "flange_mm": 10}
    return {"arms": {"bays": 2}, "bracing": {"section": section, **sizes}, "joints": LAPPED}


BOWED = {"member": "bracing_1", "kind": "bow", "text": "by a string", "size_mm": 5}
GATES = {
    "tee": ("plain", braced("tee", 120), {"joints": JOINTS}, TRUNNION),
    "double_angle": (
        "plain",
        braced("double_angle", 160),
        {"defects": BOWED},
    ),
    **{name: (name, {"joints": JOINTS}) for name in FRAMINGS},
}


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] * (name != "tee")) for name in GATES]
)
def test_every_working_is_true_in_both_systems_of_units(name):
    framing, *changes = GATES[name]
    model = model_of(
        framed(
            framing, WORN, US, {"corrosion": {"model": "uniform"}, "hoisting": {"check": False}}, *changes
        ),
        1200,
    )
    checks = (*code_checks(model), *bearing_checks(model))
    for row in checks:
        assert_works_out(row.steps)
        assert_works_out(in_us_units(row.steps).values())
        assert row.ratio == pytest.approx(row.demand / row.capacity)
        assert not any(re.match("GB|SL", step.clause or "") for step in row.steps)
    left_out = {member for _, check, _ in not_covered(model) for member in check.members.members}
    assert left_out or set(model.components.names) <= {row.member for row in checks}


def test_a_section_that_the_formulas_do_not_cover_is_a_finding(gate_like):
    channel = {"section": "channel", "depth_mm": 100, "web_mm": 6, "flange_width_mm": 80, "flange_mm": 6}
    model = model_of(
        gate_like("coarse", **US, arms={"bays": 2}, bracing=channel, hoisting={"check": False}), 1200
    )
    (finding,) = beyond_the_standard(model, TODAY)
    assert finding.blocks
    assert "bracing_stability" in finding.text
    assert "bracing_stability" not in {row.check for row in code_checks(model)}
    others = (Scenario(depths={"bracing": 2.0}), Scenario(head=9000.0))
    assert finding.id not in {other.id for then in others for other in beyond_the_standard(model, then)}


@pytest.mark.slow
def test_the_report_has_us_units_us_paper_and_no_chinese_standard(gate_like, tmp_path):
    gate = GateFile.model_validate(
        gate_like("coarse", **US, joints=JOINTS).model_dump(exclude_unset=True) | {"units": "us"}
    )
    result = assess(gate, mesh_size_mm=900, out=tmp_path)
    assert (result.appraisal.grade, result.appraisal.criteria) == (None, ())
    assert result.members["arm_1_strength"].ratio is None
    curves = result.appraisal.against_friction
    assert curves.gate[curves.frictions.index(0.3)] == pytest.approx(
        max(row.ratio for row in result.code_checks if row.can_govern)
    )
    assert curves.arms[-1] > curves.arms[0]

    page = re.sub(
        r"(?s)<(script|svg)\b.*?</\1>|base64,[^\")]*", "", (tmp_path / "report.html").read_text("utf-8")
    )
    assert "size: letter" in page
    chapters = page[: page.rindex("Reliability and years left")]
    assert not re.search(
        r"SL \d|GB \d|[Pp]roposed grade|\d (MPa|mm|kN)\b", chapters[chapters.index("<main>") :]
    )
    assert "φMnx, kip·ft" in chapters
    assert 'w:w="12240"' in zipfile.ZipFile(tmp_path / "report.docx").read("word/document.xml").decode()
    assert "φMnx, kN·m" in (tmp_path / "factored_forces.csv").read_text("utf-8-sig")


def test_each_ratio_over_one_blocks_the_pass_with_an_id_that_lapses_as_it_grows(model):
    first, *_, last = code_checks(model)

    def found(*ratios):
        rows = [replace(row, ratio=ratio) for row, ratio in zip((first, last), ratios, strict=True)]
        return {finding.id for finding in over_design_strength(model, rows) if finding.blocks}

    assert [len(found(*ratios)) for ratios in ((0.999, 1.0), (1.001, 0.5), (1.001, 1.2))] == [0, 1, 2]
    assert len(found(1.001, 1.2) & found(1.1, 1.2)) == 1
    in_ice, closed = (
        replace(first, case=case, ratio=ratio) for case, ratio in (("ice", 1.2), ("closed", 1.05))
    )
    assert (
        len(
            {
                finding.id
                for rows in ([in_ice], [in_ice, closed])
                for finding in over_design_strength(model, rows)
            }
        )
        == 2
    )
    assert len({finding.id for finding in weak_welds([in_ice, in_ice])}) == 2


def test_a_lap_weld_is_no_stronger_than_the_plate_beside_it(gate_like):
    """Once the plate governs, a greater leg only shortens the weld, by its craters."""

    def ratio(leg, length=300):
        angles = {"section": "angle", "depth_mm": 75, "flange_width_mm": 75, "web_mm": 6, "flange_mm": 6}
        joints = {"bracing_weld": {"leg_mm": leg, "weld_length_mm": length}}
        gate = gate_like("coarse", **US, corrosion=AS_BUILT, arms={"bays": 2}, bracing=angles, joints=joints)
        return max(row.ratio for row in code_checks(model_of(gate, 1000)) if "bracing_weld" in row.check)

    assert ratio(20) / ratio(10) == pytest.approx((300 - 40) / (300 - 80))
    # And of a fillet that is 200 legs long, J2.2b counts 0.8.
    assert ratio(3, 1200) / ratio(3, 600) == pytest.approx(588 / 1188 / 0.8)


def test_bolts_far_beside_the_arm_are_refused(gate_like):
    with pytest.raises(ValueError, match="at most 210 mm"):  # (180 + 12 × 20) / 2
        gate_like("coarse", joints={"arm_bolts": END_PLATE | {"row_spacing_mm": 1270}})


@pytest.mark.parametrize(
    ("more", "said"), [(("--width", 300), "196.85 ft"), (("--width", 20, "--radius", 5), "5 ft")]
)
def test_a_new_us_gate_is_refused_in_feet(cli, tmp_path, more, said):
    run = cli("new", tmp_path / "a.toml", "--height", 12, "--units", "us", *more)
    assert (run.status, said in run.err, " m " in run.err) == (2, True, False)
