"""Inputs that once gave a false pass, too long a life or a false alarm, through how their records were read.

Each is first tested on the condition, with no mesh, and then, marked slow, through a whole assessment.
"""

from dataclasses import astuple
from datetime import date
from functools import cache

import numpy as np
import pytest

from radialgate.geometry.components import Components
from radialgate.geometry.structure import structure_of
from radialgate.pipelines import GateFile, assess, read_gate
from radialgate.pipelines.assessment.advice.overdue import overdue
from radialgate.pipelines.assessment.assessed import assessed_of
from radialgate.pipelines.assessment.beta.accuracy import verified
from radialgate.pipelines.assessment.beta.gate_beta import system_beta
from radialgate.pipelines.assessment.code_checks import code_checks
from radialgate.pipelines.assessment.findings import Kind
from radialgate.pipelines.assessment.model.assemble import corroding_of
from radialgate.pipelines.assessment.model.scenario import TODAY, Scenario
from radialgate.pipelines.assessment.request import Options
from radialgate.pipelines.assessment.screens.evidence import evidence_findings
from radialgate.pipelines.assessment.screens.formulas import by_formula
from radialgate.pipelines.assessment.screens.inputs import (
    defects,
    other_remarks,
    survey_dates,
)
from radialgate.pipelines.assessment.screens.mesh_weaknesses import Miss, with_misses
from radialgate.pipelines.assessment.screens.screen import Screen
from radialgate.pipelines.inputs.gates.cautions import file_cautions
from radialgate.pipelines.inputs.gates.records import collect_records
from radialgate.pipelines.studies.analysis import GateAnalysis
from radialgate.pipelines.studies.corrosion import corrosion_of

from ..gate_models import losses_of, model_of, search_on, write_survey

LOWER_LEFT = ("arm_1_left", "arm_flange")


@pytest.fixture(scope="module")
def gate(cases):
    return lambda name: read_gate(cases / "verdicts" / f"{name}.toml")


@pytest.fixture(scope="module")
def assessed(gate):
    return cache(lambda name: assess(gate(name), mesh_size_mm=400, degree=3))


def kinds_of(gate, *, blocking=False):
    findings = evidence_findings(gate, corrosion_of(gate))
    return {finding.kind for finding in findings if finding.blocks or not blocking} - {Kind.EVIDENCE}


def blocked_by(result):
    return sorted((finding.kind, finding.subject) for finding in result.findings if finding.blocks)


def test_the_skins_correlation_length_says_nothing_of_the_arms(gate):
    lengths = corrosion_of(gate("length/b")).condition.lengths
    assert (lengths["skin"].source, lengths["arm_flange"].source) == ("survey", "assumed")
    assert lengths["skin"].length < 100 < lengths["arm_flange"].length


def test_readings_that_have_fallen_count_as_none(gate):
    without, fallen = (losses_of(gate(f"fallen/{name}"))[LOWER_LEFT].loss for name in "ab")
    assert astuple(fallen) == pytest.approx(astuple(without))
    assert fallen.mean == pytest.approx(3.0 * 30 / 20, abs=0.01)
    assert kinds_of(gate("fallen/b")) == {Kind.NOT_BELIEVED}


def test_a_pit_beside_thicknesses_is_the_members_deepest_place(gate):
    assert losses_of(gate("pits/gate"))[LOWER_LEFT].loss.deepest == pytest.approx(10.2 + 0.5)


@pytest.mark.parametrize("old_pit", [("", ""), (3.3, 3.4)])
@pytest.mark.parametrize("places", [("x=2 m y=1 m", "x=3 m y=3 m"), ("at the sill", "top corner")])
def test_an_old_slow_pit_does_not_hide_a_fast_one(gate_like, tmp_path, old_pit, places):
    lines = ["date,member,position,loss (mm),pit depth (mm)"]
    for year, loss, slow, fast in zip((2017, 2022), (0.4, 0.5), old_pit, (0.5, 3.3), strict=True):
        pits = zip(("x=1 m y=1 m", "x=1 m y=2 m", *places), ("", "", slow, fast), strict=True)
        lines += [f"{year}-06-01,skin,{place},{loss},{pit}" for place, pit in pits]
    condition = corrosion_of(surveyed(gate_like, tmp_path, lines)).condition
    skin = [*Components(structure_of(gate_like("coarse"))).groups].index("skin")
    # From 0.9 to 3.8 mm in five years, less 0.3 mm that may be the gauge's.
    assert condition.after(5.0).losses[skin].deepest == pytest.approx(3.8 + 2.9 - 0.3, abs=0.15)


def test_a_point_that_is_read_again_keeps_its_own_pace_among_other_bad_ones(gate_like, tmp_path):
    now = (2.7, 2.3, 1.8, 1.35, 1.2, 0.95, *[0.5] * 10)
    lines = ["date,member,position,loss (mm)"]
    for year, losses in ((2016, [0.5] * 16), (2026, now)):
        lines += [
            f"{year}-06-01,skin,x={1 + at % 4} m y={0.5 + at // 4} m,{loss}" for at, loss in enumerate(losses)
        ]
    condition = corrosion_of(surveyed(gate_like, tmp_path, lines)).condition
    skin = [*Components(structure_of(gate_like("coarse"))).groups].index("skin")
    assert condition.after(10.0).losses[skin].deepest == pytest.approx(2.7 + 2.2 - 0.3, abs=0.15)


def test_a_pit_is_named_and_accepted_for_its_own_member_alone(gate_like):
    def screen_with(lower_mm, upper_mm):
        pit = {"group": "girder_web", "across_m": [2.0, 2.1], "pitted_share": 0.1}
        damage = [pit | {"level": 1, "depth_mm": lower_mm}, pit | {"level": 2, "depth_mm": upper_mm}]
        sound = {"mean_mm": 0.0, "sd_mm": 0.0}
        return Screen(model_of(gate_like("coarse", corrosion={"damage": damage, "girder_web": sound})))

    def pits(screen, years):
        return [found for found in screen.by_formula(Scenario(years=years)) if found.kind is Kind.DEEP_PIT]

    design = gate_like("coarse").girders.web_mm
    (both,) = pits(screen_with(0.6 * design, 0.55 * design), 0)
    assert "girder_1" in both.text
    assert "girder_2" in both.text
    screen = screen_with(0.55 * design, 0.42 * design)
    screen.pass_over([(Kind.DEEP_PIT, "girder_web")])
    assert not pits(screen, 1)
    assert pits(screen, 4)  # by when the upper one has grown by 4/15, to over half


@pytest.mark.parametrize("losses", [(0.8, 2.0), (2.0, 0.8), (1.8, 2.0)])
@pytest.mark.parametrize("position", ["{} m", ""])
def test_two_visits_that_disagree_on_the_same_places_block(gate_like, tmp_path, losses, position):
    rows = [
        f"2026-{month}-01,left lower arm flange,{position.format(at)},{loss + 0.05 * (at - 2)}"
        for month, loss in zip(("05", "10"), losses, strict=True)
        for at in (1, 2, 3)
    ]
    gate = surveyed(gate_like, tmp_path, ["date,member,position,loss (mm)", *rows])
    assert (Kind.VISITS_DISAGREE in kinds_of(gate, blocking=True)) == (0.8 in losses)


@pytest.mark.parametrize(
    ("title", "kinds"),
    [("UT survey", [Kind.UNDATED]), ("UT survey Mar '08", []), ("2062-10-01", [Kind.FUTURE_DATE])],
)
def test_a_date_that_is_missing_or_ahead_is_a_finding(gate_like, tmp_path, title, kinds):
    gate = surveyed(gate_like, tmp_path, [title, "member,loss (mm)", "skin,0.5"])
    assert [finding.kind for finding in survey_dates(corrosion_of(gate).surveys)] == kinds


def test_a_bound_a_crack_and_a_place_that_could_not_be_read_all_block(gate):
    remarked = gate("pits/r")
    findings = assessed_of(remarked, Options()).findings
    assert sorted((finding.kind, finding.subject) for finding in findings if finding.blocks) == [
        *[(Kind.DEFECT, "arm_1_left")] * 3,
        (Kind.DROPPED_RECORD, "r.csv"),
    ]


def test_a_remark_that_is_not_understood_is_a_caution(gate_like, tmp_path):
    lines = ["member,loss (mm),remarks", "skin,0.5,light rust", "skin,0.6,moves when pushed"]
    (caution,) = other_remarks(corrosion_of(surveyed(gate_like, tmp_path, lines)).surveys)
    assert "moves when pushed" in caution.text
    assert not caution.blocks


@pytest.mark.parametrize("surveys", [1, 2])
def test_steel_under_a_whole_coating_is_not_taken_to_stay_sound(gate_like, tmp_path, surveys):
    """The coating ends two years after the last survey, so no reading has seen bare steel."""
    rows = [
        f"{year}-06-01,left lower arm flange,{loss}"
        for year in (2016, 2011)[:surveys]
        for loss in (0.01, 0.02, 0.03)
    ]
    (tmp_path / "s.csv").write_text("\n".join(["date,member,loss (mm)", *rows]), "utf-8")
    corrosion = {"survey": str(tmp_path / "s.csv"), "years_in_service": 13, "coating_life_years": 15}
    assert losses_of(gate_like("coarse", corrosion=corrosion))[LOWER_LEFT].loss.rate >= 0.47 / 9 - 1e-9


def test_readings_of_the_cross_bracing_are_of_no_other_brace(gate_like, tmp_path):
    (tmp_path / "s.csv").write_text("member,loss (mm)\ncross bracing,2.0\ncross bracing,2.2", "utf-8")
    section = {"depth_mm": 160, "web_mm": 8, "flange_width_mm": 120, "flange_mm": 10}
    survey = {"survey": str(tmp_path / "s.csv")}
    gate = gate_like("coarse", arms={"bays": 2}, bracing=section, cross_bracing=section, corrosion=survey)
    components = Components(structure_of(gate))
    (read,) = collect_records(gate.corrosion, components, corrosion_of(gate).surveys).readings
    assert {components.all[plate].member.kind for plate in read.subject.plates} == {"cross_bracing"}


def test_unread_arms_keep_their_stated_loss(gate):
    losses = losses_of(gate("table/b"))
    means = [losses[arm, "arm_flange"].loss.mean for arm in ("arm_1_left", "arm_1_right", "arm_2_right")]
    assert means == pytest.approx([4.8] * 3)
    assert losses["arm_2_left", "arm_flange"].loss.mean < 0.6
    assert kinds_of(gate("table/b")) == set()


def test_a_few_pooled_readings_do_not_replace_a_far_worse_stated_loss_unsaid(gate_like, tmp_path):
    def kinds(count):
        survey = write_survey(tmp_path / "s.csv", {"arm flange": [0.4, 0.6] * (count // 2)})
        stated = {"arm_flange": {"mean_mm": 4.8, "sd_mm": 0.8}}
        return kinds_of(gate_like("coarse", corrosion=stated | {"survey": survey}), blocking=True)

    assert (kinds(6), kinds(12)) == ({Kind.DROPPED_RECORD}, set())


def test_worse_readings_of_a_group_that_the_gate_lacks_block(gate_like, tmp_path):
    def kinds(depth):
        survey = write_survey(tmp_path / "s.csv", {"arm flange": [1.0, 1.2] * 6, "bracing": [depth] * 3})
        return kinds_of(gate_like("coarse", corrosion={"survey": survey}), blocking=True)

    assert (kinds(0.5), kinds(4.0)) == (set(), {Kind.DROPPED_RECORD})


def test_old_readings_that_no_rate_brings_up_to_date_block(gate_like, tmp_path):
    files = [
        write_survey(tmp_path / "a.csv", {"skin": [2.0, 2.2] * 6}, "2009-06-01"),
        write_survey(tmp_path / "b.csv", {"arm flange": [0.4, 0.6] * 6}, "2026-06-01"),
    ]
    ageless, aged = (
        kinds_of(gate_like("coarse", corrosion={"survey": files, "years_in_service": age}), blocking=True)
        for age in (None, 50)
    )
    assert (ageless, aged) == ({Kind.LIFE_RUN_OUT}, set())


def test_a_measured_rate_is_used_over_a_slower_stated_one(gate):
    assert losses_of(gate("rate/b"))[LOWER_LEFT].loss.rate == pytest.approx(2.4 / 12, rel=0.01)
    assert kinds_of(gate("rate/b")) == {Kind.STATED_RATE}


def test_a_deep_reading_ages_as_a_pit_does(gate):
    then, now = (losses_of(gate(f"carry/{name}"))["skin", "skin"].loss.deepest for name in "ab")
    assert then == pytest.approx(6.7)
    assert now == pytest.approx(6.7 * 27 / 10, rel=0.05)  # bare for 10 years then, and for 27 now


def test_three_readings_leave_the_skin_in_more_doubt_than_the_arms(gate):
    losses = losses_of(gate("three/gate"))
    skin, unread_arm, read_arm = (
        losses[plate].loss for plate in (("skin", "skin"), LOWER_LEFT, ("arm_2_left", "arm_flange"))
    )
    assert skin.doubt > unread_arm.doubt > read_arm.doubt
    assert skin.mean > unread_arm.mean > 2 * read_arm.mean
    assert kinds_of(gate("three/gate")) == {Kind.UNSURVEYED}


def test_a_gauge_offset_does_not_halve_the_rate(gate):
    true, low = (losses_of(gate(f"bias/{name}"))[LOWER_LEFT].loss.rate for name in "ab")
    assert 0.85 * true < low <= true


def test_two_visits_are_one_inspection(gate):
    one, two = (losses_of(gate(f"visits/{name}")) for name in "ab")
    for plate, known in one.items():
        assert astuple(two[plate].loss) == pytest.approx(astuple(known.loss))


def test_patches_that_cross_one_band_do_not_add_to_each_other(gate):
    assert losses_of(gate("stack/gate"))["skin", "skin"].worst_patch == pytest.approx(3.0)


def test_sections_are_a_profile_and_the_skew_is_the_readings(cases):
    appraised = read_gate(cases / "appraisal" / "gate_2.toml")
    known = losses_of(appraised)[LOWER_LEFT]
    # Its three sections read 2.2, 3.0 and 3.9 mm, each with an sd of about 0.3.
    assert known.loss.scatter < 0.45 and known.loss.profile > 0.7
    assert known.loss.local_skew < 1.0
    corroding = corroding_of(GateAnalysis(appraised), corrosion_of(appraised))
    plate = [(one.name, one.group) for one in corroding.components.all].index(LOWER_LEFT)
    worst = max((p for p in corroding.patches if p.read and p.plate == plate), key=lambda p: p.depth)
    assert known.loss.mean + worst.depth == pytest.approx(3.9, abs=0.05)
    assert worst.box[:, 0].tolist() == [4000, np.inf]


@pytest.mark.parametrize(
    "positions",
    [["1.2 m"], ["1.2 m"] * 2, ["1.18 m", "1.2 m", "1.22 m"], ["1.0-1.9 m"] * 2, ["near the trunnion"] * 2],
)
def test_sound_readings_elsewhere_do_not_dilute_a_deep_place(gate_like, tmp_path, positions):
    sound = [(f"{2 + n // 10 * 0.5} m", 0.4 + 0.2 * (n % 2)) for n in range(30)]
    survey = write_survey(
        tmp_path / "s.csv", {"left lower arm flange": [*((p, 4.0) for p in positions), *sound]}
    )
    known = losses_of(gate_like("coarse", corrosion={"survey": survey}))[LOWER_LEFT]
    assert known.loss.mean + known.worst_patch == pytest.approx(4.0)
    assert known.loss.scatter < 0.2  # nor does that place count a second time


@pytest.mark.parametrize(
    ("then", "now"),
    [
        (["2.5 m"] * 3, ["2.5 m"] * 3),
        (["2.5 m"] * 3, ["2.55 m"] * 3),
        (["2.5 m"], ["2.5 m"]),
        ([""] * 3, ["2.5 m"] * 3),
        ([""], [""]),
    ],
)
def test_a_place_that_grew_fast_goes_on_so_however_it_was_located(gate_like, tmp_path, then, now):
    """From 1.0 to 4.5 mm in five years. Over the steel's 24 bare years that would be under 0.2 mm a year."""
    sound = [(f"{0.5 + 0.05 * n:.2f} m", 1.0 + 0.05 * (-1) ** n) for n in range(24)]
    files = [
        write_survey(
            tmp_path / f"{day}.csv", {"left lower arm flange": [*sound, *((p, depth) for p in at)]}, day
        )
        for day, at, depth in (("2021-06-01", then, 1.0), ("2026-06-01", now, 4.5))
    ]
    condition = corrosion_of(
        gate_like("coarse", corrosion={"survey": files, "years_in_service": 29})
    ).condition
    later = condition.after(10)
    assert max(loss.deepest for loss in later.losses) > 4.5 + 10 * 0.55
    if now[0]:
        assert max(patch.rate for patch in condition.patches) > 0.45


@pytest.mark.parametrize("sound_now", [1.4, 1.7])
def test_a_survey_that_skips_a_bad_section_does_not_slow_it(gate_like, tmp_path, sound_now):
    def sound(depth):
        return [(f"{0.5 + 0.2 * n:.1f} m", depth + 0.05 * (-1) ** n) for n in range(8)]

    files = [
        write_survey(
            tmp_path / "a.csv", {"left lower arm flange": [*sound(0.4), *[("2.75 m", 5.0)] * 3]}, "2018-06-01"
        ),
        write_survey(tmp_path / "b.csv", {"left lower arm flange": sound(sound_now)}, "2026-06-01"),
    ]
    known = losses_of(gate_like("coarse", corrosion={"survey": files, "years_in_service": 29}))[LOWER_LEFT]
    assert known.loss.mean + known.worst_patch >= 5.0 * 24 / 16 - 0.01
    assert known.loss.rate > 1.3 * sound_now / 24  # the points that were read twice have sped up


@pytest.mark.parametrize("skew", [0.0, 1.0, 1.6])
def test_many_readings_give_their_own_skew(gate_like, tmp_path, skew):
    rng = np.random.default_rng(0)
    shape = 4 / max(skew, 0.01) ** 2
    depths = 2.0 + 0.4 * (rng.gamma(shape, size=3000) - shape) / shape**0.5
    survey = write_survey(tmp_path / "s.csv", {"skin": depths.tolist()})
    loss = losses_of(gate_like("coarse", corrosion={"survey": survey}))["skin", "skin"].loss
    assert loss.local_skew == pytest.approx(skew, abs=0.2)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_the_same_loss_gives_the_same_findings_as_a_survey_a_table_or_damage(gate_like, tmp_path, seed):
    rng, seen = np.random.default_rng(seed), set()
    group, name, where = [
        ("arm_flange", "left lower arm flange", {"level": 1, "side": "left"}),
        ("arm_web", "upper arm web", {"level": 2}),
        ("girder_web", "lower girder web", {"level": 1}),
        ("skin", "skin", {}),
    ][seed]
    sound = {"arm_flange": None, "arm_web": None, "unsurveyed": {"mean_mm": 0.0, "sd_mm": 0.0}}
    base = gate_like("coarse", arms={"flange_width_mm": 260}, corrosion=sound)
    for share in (rng.uniform(0.25, 0.45), rng.uniform(0.55, 0.65)):
        depth = round(share * base.thinnest()[group], 2)
        ways = [
            {
                "survey": write_survey(tmp_path / "s.csv", {name: [depth] * 30}),
                "survey_hints": {"values": "depth"},
            },
            {"members": [{"group": group, "mean_mm": depth, "sd_mm": 0.0} | where]},
            {"damage": [{"group": group, "depth_mm": depth} | where]},
        ]
        gates = [gate_like("coarse", arms={"flange_width_mm": 260}, corrosion=sound | way) for way in ways]
        surveyed, stated, damaged = (
            {(finding.kind, finding.subject) for finding in by_formula(model_of(one), TODAY)} for one in gates
        )
        assert stated == damaged
        # A survey of some members also casts doubt on the rest of their group, which may add findings.
        assert surveyed >= stated and {subject for _, subject in surveyed - stated} <= {
            group,
            "arm_1",
            "arm_2",
        }
        seen |= stated
    assert len(seen) >= 2


@pytest.mark.slow
class TestWholeAssessments:
    def test_a_grid_on_the_skin_does_not_pass_the_arms(self, assessed):
        alone, with_skin = assessed("length/a"), assessed("length/b")
        assert with_skin.system.beta == pytest.approx(alone.system.beta, abs=0.02)
        assert not (alone.verdict.passes or with_skin.verdict.passes)
        assert alone.either_side["correlation_length"].decides

    def test_fallen_readings_give_the_same_few_years_as_none(self, assessed):
        without, fallen = assessed("fallen/a"), assessed("fallen/b")
        assert fallen.life.remaining_years == pytest.approx(without.life.remaining_years)
        assert 0 < fallen.life.remaining_years <= 4

    def test_pits_leave_the_verdict_undetermined(self, assessed):
        assert assessed("pits/gate").verdict.status == "undetermined"

    def test_one_sound_arm_does_not_give_the_others_fifty_years(self, assessed):
        assert assessed("table/b").life.remaining_years < 3

    def test_a_slow_stated_rate_does_not_lengthen_the_life(self, assessed):
        assert assessed("rate/b").life.remaining_years == pytest.approx(8.8, abs=0.5)

    def test_a_life_that_has_run_out_is_no_pass(self, assessed):
        assert blocked_by(assessed("carry/a"))[0] == (Kind.LIFE_RUN_OUT, "skin")
        assert blocked_by(assessed("carry/b")) == [(Kind.PERFORATION, "skin")]

    def test_one_loss_as_members_or_as_damage_has_the_same_findings(self, assessed):
        as_damage, as_members = assessed("damage/a"), assessed("damage/b")
        assert blocked_by(as_damage) == blocked_by(as_members) != []
        # Damage without a range may be short, and then sheds no load: it is never the milder of the two.
        assert as_damage.system.beta <= as_members.system.beta + 0.05

    def test_three_readings_give_a_provisional_verdict(self, assessed):
        result = assessed("three/gate")
        assert result.verdict.provisional and "skin" in result.unsurveyed
        assert (result.life.remaining_years or 0.0) < 20

    def test_two_visits_and_crossing_patches_raise_no_alarm(self, assessed):
        assert assessed("visits/b").life.status == "beyond_horizon"
        assert assessed("visits/b").verdict.passes and assessed("stack/gate").verdict.passes

    def test_a_verdict_that_needs_a_deep_reading_to_be_a_pit_says_so(self, gate_like, tmp_path):
        survey = write_survey(tmp_path / "s.csv", {"arm flange": [5.5, *[0.4, 0.6] * 60]})
        gate = gate_like("coarse", water={"head_m": 7.0}, corrosion={"survey": survey})
        result = assess(gate, mesh_size_mm=400)
        side = result.either_side["local_pits"]
        assert side.beta_harsher < result.system.target < side.beta_milder
        assert any("being pits" in caution for caution in result.verdict.cautions)

    def test_the_first_screen_has_the_inspectors_defects_and_what_beta_rests_on(self, cases, tmp_path):
        gate = read_gate(cases / "appraisal" / "gate_2.toml")
        tables = gate.model_dump(exclude_unset=True)
        tables["corrosion"]["survey"] = [str(gate.beside(name)) for name in tables["corrosion"]["survey"]]
        tables["corrosion"]["survey_hints"] = {"gate_id": "2"}
        result = assess(GateFile.model_validate(tables), out=tmp_path, advice=False)
        assert result.verdict.status == "undetermined"
        assert {kind for kind, _ in blocked_by(result)} == {Kind.DEFECT}
        assert result.system.beta_usual >= result.system.target
        assert set(result.either_side) >= {"correlation_length", "loss_tail", "known_profile"}
        page = (tmp_path / "report.html").read_text("utf-8")
        first_screen = page[: page.index("What the verdict rests on") + 3000]
        for words in ("焊缝裂纹长120mm", "3颗严重锈蚀", "撞击凹陷", "correlation length"):
            assert words in first_screen


@pytest.mark.parametrize(
    ("header", "cell", "along_mm"),
    [
        ("position", "3 ft", 914.4),
        ("position (ft)", "3", 914.4),
        ("Location (m)", "1.5", 1500),
        ("位置/m", "1.5", 1500),
        ("位置/m", "１．５", 1500),
        ("position (m)", '"1,5"', 1500),
        ("position (m)", "1500 mm", 1500),
        ("position / (m)", "15E-01", 1500),
        ("Distance from trunnion (m)", "1.4-1.6", 1500),
        ("距支铰距离（mm）", "1500", 1500),
    ],
)
def test_a_position_may_have_its_unit_in_the_header(gate_like, tmp_path, header, cell, along_mm):
    rows = [f"left lower arm flange,{cell},{depth}" for depth in (1.0, 1.1, 1.2)]
    (tmp_path / "s.csv").write_text("\n".join([f"member,{header},corrosion depth (mm)", *rows]), "utf-8")
    gate = gate_like("coarse", corrosion={"survey": str(tmp_path / "s.csv")})
    records = collect_records(gate.corrosion, Components(structure_of(gate)), corrosion_of(gate).surveys)
    assert [point.spot[0] for point in records.readings[0].points] == pytest.approx([along_mm] * 3)


def surveyed(gate_like, tmp_path, lines):
    (tmp_path / "s.csv").write_text("\n".join(lines), "utf-8")
    return gate_like("coarse", corrosion={"survey": str(tmp_path / "s.csv")})


@pytest.mark.parametrize(
    ("points", "header", "sound", "worse"),
    [
        ("11.2,11.3,11.4,11.2", "min thickness (mm)", "11.2", "5.0"),
        ("11.2,11.3,11.4,11.2", "最小值", "11.2", "5.0"),
        ("11.2,11.3,11.4,11.2", "max corrosion depth (mm)", "0.8", "7.0"),
        ("11.2,11.3,11.4,11.2", "mean", "11.28", "9.0"),
    ],
)
def test_a_column_that_is_left_out_blocks_if_any_row_of_it_is_worse(
    gate_like, tmp_path, points, header, sound, worse
):
    def blocking(last):
        names = [f"{side} {level} arm flange" for side in ("left", "right") for level in ("lower", "upper")]
        rows = [f"{name},12,{points},{cell}" for name, cell in zip(names, [sound] * 3 + [last], strict=True)]
        head = f"member,design thickness (mm),point 1,point 2,point 3,point 4,{header}"
        return kinds_of(surveyed(gate_like, tmp_path, [head, *rows]), blocking=True)

    assert blocking(sound) == set()
    assert blocking(worse) == {Kind.DROPPED_RECORD}


@pytest.mark.parametrize(
    "positions", [[""] * 3, ["1.0 m", "2.0 m", "3.0 m"], ["at the end", "middle", "near the arm"]]
)
@pytest.mark.parametrize(
    "names", [("upper girder top web", "upper girder bottom web"), ("上主梁上腹板", "上主梁下腹板")]
)
def test_the_worse_of_two_parts_of_a_plate_is_not_averaged_away(gate_like, tmp_path, names, positions):
    rows = [
        f"{name},{position},{depth + step}"
        for name, depth in zip(names, (4.3, 1.0), strict=True)
        for position in positions
        for step in (-0.1, 0.0, 0.1)
    ]
    gate = surveyed(gate_like, tmp_path, ["member,position,corrosion depth (mm)", *rows])
    web = losses_of(gate)["girder_2", "girder_web"]
    assert web.loss.mean + web.worst_patch == pytest.approx(4.3, abs=0.01)


@pytest.mark.parametrize("unit", ["", " m"])
@pytest.mark.parametrize("header", ["distance from girder (m)", "距主梁距离(m)", "Distance (ft)"])
def test_a_distance_from_anywhere_tells_sections_apart(gate_like, tmp_path, header, unit):
    rows = [
        f"left lower arm flange,{distance}{unit},{depth + step}"
        for distance, depth in ((0.2, 0.7), (1.0, 4.0), (2.0, 0.7))
        for step in (-0.1, 0.0, 0.1)
    ]
    gate = surveyed(gate_like, tmp_path, [f"member,{header},corrosion depth (mm)", *rows])
    flange = losses_of(gate)[LOWER_LEFT]
    assert flange.loss.mean + flange.worst_patch == pytest.approx(4.0, abs=0.01)
    # It is not taken as a distance from the trunnion, so the bad section could lie anywhere.
    assert all(np.isinf(patch.box).all() for patch in corrosion_of(gate).condition.patches)


def test_a_position_column_after_the_readings_is_not_said_to_be_left_out(gate_like, tmp_path):
    rows = [
        f"left lower arm flange,12,{left},{at}" for left in (11.5, 11.6, 11.7) for at in ("0.8", "1.6", "")
    ]
    gate = surveyed(gate_like, tmp_path, ["member,design_mm,measured_mm,position (m)", *rows])
    assert {account.use for account in corrosion_of(gate).surveys[0].ledger} == {"design", "reading", "label"}


@pytest.mark.parametrize("names", [("top flange", "bottom flange"), ("flange", "flange")])
def test_the_uniform_model_keeps_a_bad_section_that_was_read(gate_like, tmp_path, names):
    bad, sound = (f"left lower arm {name}" for name in names)
    rows = [f"{sound},,0.4", f"{sound},,0.5"] * 12 + [f"{bad},1.5 m,{depth}" for depth in (2.2, 2.3, 2.4)]
    (tmp_path / "s.csv").write_text("\n".join(["member,position,corrosion depth (mm)", *rows]), "utf-8")
    gate = gate_like("coarse", corrosion={"survey": str(tmp_path / "s.csv"), "model": "uniform"})
    checks = code_checks(model_of(gate, 1000))
    check = next(one for one in checks if (one.member, one.check) == ("arm_1_left", "arm_1_out_of_plane"))
    assert next(step.value for step in check.steps if step.symbol == "tf") <= 12 - 2.3


@pytest.mark.slow
def test_a_least_thickness_allows_for_the_members_that_then_carry_more(gate):
    """The ribs come close to governing as the skin thins, and their linearised stress is too low there."""
    today = gate("ribs_under_a_thin_skin")
    printed = np.ceil(10 * assess(today, mesh_size_mm=1000).actions.thickness_limits["skin"].limit_mm) / 10
    tables = today.model_dump(exclude_unset=True)
    tables["corrosion"]["skin"] = {"mean_mm": 10 - printed, "sd_mm": 0.0}
    assert 3.2 <= assess(GateFile.model_validate(tables), mesh_size_mm=1000, advice=False).system.beta < 3.35


@pytest.mark.parametrize("names", [("top", "bottom"), ("left", "right"), ("outer", "inner")])
def test_a_bad_section_of_one_part_is_not_averaged_with_the_part_beside_it(gate_like, tmp_path, names):
    rows = [
        f"left lower arm {name} flange,{at} m,{(5.0 if (name, at) == (names[0], 2) else 0.3) + step}"
        for name in names
        for at in (1, 2, 3)
        for step in (-0.1, 0.0, 0.1)
    ]
    flange = losses_of(surveyed(gate_like, tmp_path, ["member,position,corrosion depth (mm)", *rows]))[
        LOWER_LEFT
    ]
    assert flange.loss.mean + flange.worst_patch == pytest.approx(5.0, abs=0.01)


def test_the_meshs_known_misses_are_no_corrections(gate_like):
    """As corrections they failed the accuracy check, and left every least thickness undetermined."""
    model = model_of(gate_like("coarse"))
    misses = {state.name: [Miss("assumed", stress_factor=1.25)] for state in model.limit_states}
    checked = verified(with_misses(model, misses), TODAY)
    assert system_beta(checked.model) < system_beta(model) - 0.5
    assert (checked.corrected, checked.error) == pytest.approx((0, 0), abs=0.03)


@pytest.mark.slow
def test_a_least_thickness_allows_for_arms_that_get_longer(gate):
    """On spherical bearings the frame sways, and only the girders restrain the arms."""
    today = gate("swaying_frame")
    limit = assess(today, mesh_size_mm=1000).actions.thickness_limits["girder_web"]
    assert limit.status == "found"
    tables = today.model_dump(exclude_unset=True)
    tables["corrosion"]["girder_web"] = {"mean_mm": limit.design_mm - limit.limit_mm, "sd_mm": 0.0}
    again = assess(GateFile.model_validate(tables), mesh_size_mm=1000, advice=False)
    assert again.system.beta == pytest.approx(3.2, abs=0.03)


def test_the_lower_part_of_the_skin_is_not_averaged_with_the_upper(gate_like, tmp_path):
    rows = [
        f"面板（{part}）,{loss + step}"
        for part, loss in (("上部", 0.2), ("下部", 3.4))
        for step in (-0.1, 0, 0.1)
    ]
    skin = losses_of(surveyed(gate_like, tmp_path, ["构件,锈蚀量(mm)", *rows]))["skin", "skin"]
    assert skin.loss.mean + skin.worst_patch == pytest.approx(3.4, abs=0.01)


@pytest.mark.parametrize("placed_by", ["damage", pytest.param("section", marks=pytest.mark.slow)])
def test_a_loss_of_unknown_extent_is_no_better_than_a_short_one(gate_like, tmp_path, placed_by):
    """Thinned from end to end, the arm passed load to its neighbours, which a short loss does not let it do."""

    def beta(along_m):
        if placed_by == "damage":
            damage = {"group": "arm_flange", "level": 1, "side": "left", "depth_mm": 6.0}
            corrosion = {"damage": [damage | ({"along_m": along_m} if along_m else {})]}
        else:
            sound = [(f"{at} m", 0.5) for at in np.arange(0.2, 3.7, 0.2).round(1) for _ in range(3)]
            bad = [(f"{along_m[0] + 0.1} m" if along_m else "at the bad place", 6.5)] * 3
            corrosion = {"survey": write_survey(tmp_path / "s.csv", {"left lower arm flange": sound + bad})}
        long_enough = {"out_of_plane_length_factor": 1.1}  # so that only the forces differ
        return system_beta(model_of(gate_like("coarse", corrosion=corrosion, stability=long_enough)))

    assert beta(None) < min(beta([start, start + 0.2]) for start in (0.6, 2.0, 3.2)) + 0.03


def test_a_loss_of_unknown_extent_does_not_shorten_its_arm(gate_like):
    damage = {"group": "arm_flange", "level": 1, "side": "left", "depth_mm": 6.0}
    sound, damaged = (
        model_of(gate_like("coarse", corrosion=corrosion)).stability.out_of_plane_length_factor
        for corrosion in ({}, {"damage": [damage]})
    )
    assert damaged == pytest.approx(sound, abs=1e-3)
    assert sound > 1.005


def braced(gate_like, section="angle", **corrosion):
    sizes = {"angle": {"depth_mm": 63}, "H": {}}[section] | {
        "web_mm": 10,
        "flange_width_mm": 63,
        "flange_mm": 10,
    }
    return gate_like("coarse", arms={"bays": 2}, bracing=sizes | {"section": section}, corrosion=corrosion)


@pytest.mark.parametrize("section", ["angle", "H"])
@pytest.mark.parametrize(
    ("names", "strut", "diagonal"),
    [
        (["bracing strut"], 0.4, 3),
        (["竖杆"], 0.4, 3),
        (["diagonal"], 3, 0.4),
        (["竖杆", "斜撑"], 0.4, 0.4),
        (["bracing"], 0.4, 0.4),
        (["竖杆", "联接系"], 0.4, 0.4),
        (["bracing flange"], 3, 3),
        (["bracing flange", "bracing web"], 0.4, 0.4),
    ],
)
def test_readings_replace_a_stated_loss_only_where_they_were_taken(
    gate_like, tmp_path, section, names, strut, diagonal
):
    survey = write_survey(tmp_path / "s.csv", dict.fromkeys(names, [0.3, 0.5] * 15))
    losses = losses_of(braced(gate_like, section, survey=survey, bracing={"mean_mm": 3, "sd_mm": 0.2}))
    means = [losses[f"bracing_{number}_left", "bracing"].loss.mean for number in (1, 2)]
    assert means == pytest.approx([strut, diagonal], abs=0.1)


def test_a_level_of_the_bracing_is_explained(gate_like):
    gate = braced(gate_like, damage=[{"group": "bracing", "level": 1, "depth_mm": 3}])
    assert any("one single brace" in text for text in file_cautions(gate))
    assert file_cautions(braced(gate_like)) == []


@pytest.mark.parametrize(
    ("plates", "expected"),
    [(["top flange"], 3), (["上翼缘"], 3), (["top flange", "bottom flange"], 0.4), (["flange"], 0.4)],
)
def test_one_flange_of_an_arm_does_not_speak_for_the_other(gate_like, tmp_path, plates, expected):
    readings = {f"left lower arm {plate}": [0.3, 0.5] * 6 for plate in plates}
    corrosion = {
        "survey": write_survey(tmp_path / "s.csv", readings),
        "arm_flange": {"mean_mm": 3, "sd_mm": 0.2},
    }
    assert losses_of(gate_like("coarse", corrosion=corrosion))[LOWER_LEFT].loss.mean == pytest.approx(
        expected, abs=0.1
    )


@pytest.mark.parametrize("model", ["members", pytest.param("uniform", marks=pytest.mark.slow)])
def test_a_plate_without_a_rate_does_not_stop_the_others_from_ageing(gate_like, tmp_path, model):
    """The arms lose 0.4 mm a year, and were last read 7.6 years ago."""
    surveys = [
        write_survey(
            tmp_path / f"{year}.csv",
            dict.fromkeys(["arm flange", "arm web"], [loss - 0.1, loss + 0.1] * 12),
            f"{year}-06-01",
        )
        for year, loss in ((2016, 0.3), (2019, 1.5))
    ]
    without_age = {"years_in_service": None, "coating_life_years": None, "model": model}
    gate = gate_like(
        "coarse", corrosion=without_age | {"survey": surveys, "unsurveyed": {"mean_mm": 0.3, "sd_mm": 0.1}}
    )
    random_gate = model_of(gate)
    assert None in random_gate.rates
    assert system_beta(random_gate) > 3.2
    assert [finding.kind for finding in overdue(search_on(random_gate), None, date(2019, 6, 1))] == [
        Kind.TARGET_LOST
    ]


@pytest.mark.parametrize(
    ("of_group", "own", "expected"), [(0.2, None, 0.2), (0.2, 0.1, 0.1), (0.01, None, 1.45 / 29)]
)
def test_a_members_own_loss_keeps_its_groups_rate(gate_like, of_group, own, expected):
    member = {"group": "arm_flange", "level": 1, "mean_mm": 1.45, "sd_mm": 0.2, "rate_mm_per_year": own}
    corrosion = {
        "years_in_service": 30,
        "coating_life_years": 1,
        "arm_flange": {"mean_mm": 1.0, "sd_mm": 0.2, "rate_mm_per_year": of_group},
        "members": [member],
    }
    assert losses_of(gate_like("coarse", corrosion=corrosion))[LOWER_LEFT].loss.rate == pytest.approx(
        expected
    )


@pytest.mark.parametrize(("positions", "blocks"), [([3.0] * 3, True), ([1.0, 2.0, 3.0], False)])
def test_one_section_does_not_rule_out_a_members_stated_loss(gate_like, tmp_path, positions, blocks):
    rows = [f"left lower arm flange,{at},0.{4 + number}" for number, at in enumerate(positions)]
    (tmp_path / "s.csv").write_text("\n".join(["member,position (m),loss (mm)", *rows]))
    stated = {"group": "arm_flange", "level": 1, "side": "left", "mean_mm": 5, "sd_mm": 0.3}
    gate = gate_like("coarse", corrosion={"survey": str(tmp_path / "s.csv"), "members": [stated]})
    assert (Kind.DROPPED_RECORD in kinds_of(gate, blocking=True)) == blocks


@pytest.mark.parametrize("member", ["bracing_1", "bracing_1_left"])
@pytest.mark.parametrize(("bow", "kind"), [(5, Kind.CHECKED_DEFECT), (150, Kind.DEFECT)])
def test_a_brace_that_has_given_way_blocks(gate_like, member, bow, kind):
    bowed = {"member": member, "kind": "bow", "text": "Bent", "size_mm": bow}
    gate = GateFile.model_validate(braced(gate_like).model_dump(exclude_unset=True) | {"defects": [bowed]})
    assert [finding.kind for finding in defects(gate, Components(structure_of(gate)))] == [kind]
