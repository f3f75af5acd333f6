"""One quantity has one value wherever it is shown, and the years and thicknesses say what they seem to."""

import csv

import pytest

from radialgate.pipelines import assess, read_results
from radialgate.pipelines.assessment.advice.overdue import pass_has_expired
from radialgate.pipelines.assessment.findings import Kind

from ..gate_models import write_survey

pytestmark = pytest.mark.slow
MESH = 600
WORN = {"mean_mm": 1.0, "sd_mm": 0.3}


@pytest.fixture(scope="module")
def gate(gate_like):
    """Its arms' webs reach the least thickness within a few years, long before any β falls to its target."""
    return gate_like("coarse", corrosion={"unsurveyed": WORN, "arm_web": {"mean_mm": 1.4, "sd_mm": 0.2}})


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("one result")


@pytest.fixture(scope="module")
def result(gate, folder):
    return assess(gate, mesh_size_mm=MESH, out=folder)


def test_every_table_takes_its_stress_and_its_allowable_from_the_code_checks(result):
    for name, member in result.members.items():
        rows = [row for row in result.code_checks if row.check == name]
        worst = max(rows, key=lambda row: row.ratio)
        allowed = result.allowable[name]
        assert (allowed.value, allowed.allowable, allowed.ratio) == (
            worst.demand,
            worst.capacity,
            worst.ratio,
        )
        assert (max(member.effects.values()), member.allowable, member.ratio) == (
            worst.demand,
            worst.capacity,
            worst.ratio,
        )
    for arm in result.arms:
        assert arm.stability_in_plane_MPa == result.members[f"arm_{arm.level}_in_plane"].effects["closed"]
    demands = {(row.member, row.check, row.case): row.demand for row in result.code_checks}
    for name, member in result.member_corrosion.items():
        for check, by_case in member.effects.items():
            assert by_case == {case: demands[name, check, case] for case in by_case}


def test_the_json_names_a_check_as_scripts_expect(result, folder):
    check = read_results(folder / "results.json")["code_checks"][0]
    assert {"member", "check", "case", "demand", "capacity", "ratio", "unit", "steps"} <= set(check)
    assert {"symbol", "expression", "value"} <= set(check["steps"][0])


def test_one_thin_plate_does_not_end_the_years_of_sound_members(result):
    life = result.life
    assert (life.limited_by, life.stop.part) == ("least_thickness", "arm_web")
    assert life.member_years["arm_1_strength"] == pytest.approx(life.remaining_years, abs=0.01)
    assert (
        life.member_years["skin_stress"] is None
        or life.member_years["skin_stress"] > 4 * life.remaining_years
    )


def test_a_lower_bound_keeps_its_sign_in_the_csv(result, folder):
    rows = list(csv.reader((folder / "members.csv").read_text("utf-8-sig").splitlines()))
    assert "arm_1_strength" in result.life.members_screened
    assert sum(cell.startswith("≥") for row in rows for cell in row) >= len(result.life.members_screened)


def test_beta_falls_smoothly_and_no_member_has_fewer_years_than_its_gate(gate_like):
    changes = {
        "criteria": {"least_thickness_mm": 0},
        "water": {"head_m": 7.5},
        "corrosion": {"unsurveyed": WORN},
    }
    result = assess(gate_like("coarse", **changes), mesh_size_mm=MESH)
    life = result.life
    assert life.limited_by == "target"
    in_system = [life.member_years[name] for name, member in result.members.items() if member.in_system]
    assert life.remaining_years <= min(years for years in in_system if years is not None)
    assert all(
        later < earlier for earlier, later in zip(life.system_beta, life.system_beta[1:], strict=False)
    )


def test_one_failing_arm_leaves_the_other_groups_their_least_thickness(gate_like):
    wasted = {"group": "arm_flange", "level": 1, "side": "left", "mean_mm": 5.0, "sd_mm": 0.5}
    corrosion = {"unsurveyed": WORN, "members": [wasted]}
    result = assess(gate_like("coarse", corrosion=corrosion, water={"head_m": 7.5}), mesh_size_mm=MESH)
    limits = result.actions.thickness_limits
    assert result.verdict.status == "fails"
    assert limits["skin"].own_checks
    assert not limits["arm_flange"].own_checks
    # The arms' webs share the checks that fail, so no thickness of theirs is enough.
    assert [group for group, limit in limits.items() if limit.status == "none"] == ["arm_web"]


def test_without_advice_the_verdict_and_the_checks_are_the_same(gate, result, tmp_path):
    alone = assess(gate, mesh_size_mm=MESH, advice=False, out=tmp_path)
    assert (alone.life, alone.actions) == (None, None)
    assert (alone.verdict.status, alone.system, alone.members) == ("meets", result.system, result.members)
    assert alone.code_checks == result.code_checks
    assert (tmp_path / "report.docx").exists()


@pytest.mark.parametrize(("date", "blocking"), [("2026-06-01", set()), ("2006-06-01", {Kind.LIFE_RUN_OUT})])
def test_without_advice_a_pass_is_still_carried_to_the_day_of_the_run(
    gate, tmp_path, set_day, date, blocking
):
    survey = write_survey(tmp_path / "s.csv", {"arm web": [1.3, 1.4, 1.5] * 6}, date)
    alone = assess(gate, survey=survey, mesh_size_mm=MESH, advice=False, out=tmp_path / "out")
    assert {finding.kind for finding in alone.findings if finding.blocks} == blocking
    stored = read_results(tmp_path / "out" / "results.json")
    assert not pass_has_expired(stored)
    set_day("2027-01-01")
    assert pass_has_expired(stored) == (not blocking)
