"""Repairs over a surveyed gate: what each changes, and what it must leave alone."""

import datetime
import json
import re
import shutil
import tomllib
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from radialgate.pipelines import BAD_INPUT, assess, clock, export, read_gate, repair, solve, to_json
from radialgate.pipelines.assessment.advice.advise import Wanted
from radialgate.pipelines.assessment.assess import judge
from radialgate.pipelines.assessment.assessed import assessed_of
from radialgate.pipelines.assessment.beta.gate_beta import system_beta
from radialgate.pipelines.assessment.code_checks import highest_ratios
from radialgate.pipelines.assessment.model.scenario import TODAY
from radialgate.pipelines.assessment.repairs.candidates import Option, options_for
from radialgate.pipelines.assessment.repairs.choose import Chooser, Margins
from radialgate.pipelines.assessment.repairs.estimate import Estimator
from radialgate.pipelines.assessment.request import Options
from radialgate.pipelines.assessment.screens.formulas import by_formula, gone_under_plates
from radialgate.pipelines.inputs.gates.repair_table import RepairEntry
from radialgate.pipelines.inputs.gates.repaired import check_repairs
from radialgate.pipelines.studies.analysis import GateAnalysis, quiet
from radialgate.pipelines.studies.corrosion import corrosion_of

from ..gate_models import losses_of, model_of, write_survey

DONE = {"done": "2026-06-01"}
STATED = {"unsurveyed": {"mean_mm": 0.5, "sd_mm": 0.2}}
THIN_PLACE = {"group": "arm_flange", "level": 1, "side": "left", "along_m": [1.5, 1.9], "depth_mm": 5.0}
PLATE = {"kind": "cover_plate", "member": "arm_1_left", "thickness_mm": 8, "along_m": [1.1, 2.3]}
RENEWAL = {"kind": "renew", "member": "arm_1_left"}
CRACK = {"member": "arm_1_left", "kind": "crack", "text": "40 mm long"}
QUICK = {"mesh_size_mm": 600, "advice": False}


@pytest.fixture(scope="module")
def damaged(gate_like):
    """The coarse gate with a thin place in its left lower arm, by which it fails."""
    return lambda **changes: gate_like("coarse", corrosion={**STATED, "damage": [THIN_PLACE]}, **changes)


def judged(gate):
    return judge(assessed_of(gate, Options(mesh_size_mm=600)), Wanted.NOTHING, quiet, in_brief=True)


@pytest.fixture(scope="module")
def estimator(damaged):
    return Estimator(judged(damaged()))


# Without a mesh


@pytest.mark.parametrize(
    ("entry", "said"),
    [
        (PLATE | {"member": "arm_7"}, r'repairs\[1\].member = "arm_7".*arm_1_left'),
        (PLATE | {"member": "gate"}, r"repairs\[1\].member"),
        (PLATE | {"along_m": [2.0, 9.0]}, r"repairs\[1\].along_m.*from 0.00 to 3\.\d\d"),
        (PLATE | {"along_m": [1.5, 1.9]}, r"repairs\[1\].along_m.*needs 0.24 m beyond each end"),
        (PLATE | {"width_mm": 200}, r"repairs\[1\].width_mm = 200.*from 70 to 140"),
        (PLATE | {"leg_mm": 12}, r"repairs\[1\].leg_mm.*from 3 to 8"),
        (PLATE | {"height_m": [1, 2]}, r"repairs\[1\].height_m"),
        (PLATE | {"member": "rib_1", "part": "flange"}, r"repairs\[1\].part.*no flange"),
        ({"kind": "cover_plate", "member": "skin"}, "thickness_mm is missing"),
        ({"kind": "bearing", "friction": 0.1, "member": "trunnion_left"}, "both bearings"),
        ({"kind": "brace", "member": "girder_1"}, r"repairs\[1\].member.*arm_1, arm_2"),
        (
            {"kind": "brace", "member": "arm_1", "along_m": [0.1, 2.0]},
            r"repairs\[1\].along_m.*each end must be from",
        ),
        (
            {"kind": "brace", "member": "arm_1", "thickness_mm": 40},
            r"repairs\[1\].thickness_mm = 40.*at most 25",
        ),
        (RENEWAL | {"friction": 0.1}, "friction.*is not for kind"),
    ],
)
def test_a_repair_that_does_not_fit_is_refused_by_key(gate_like, entry, said):
    with pytest.raises((*BAD_INPUT, ValueError), match=said):
        check_repairs(gate_like("coarse", repairs=[entry]))


def test_a_repair_cannot_be_done_in_the_future(gate_like):
    with pytest.raises((*BAD_INPUT, ValueError), match="yet to come"):
        corrosion_of(gate_like("coarse", repairs=[RENEWAL | {"done": "2031-01-01"}]))


def surveyed(gate_like, folder, date, **changes):
    readings = {"left lower arm flange": [4.0, 4.2, 3.8, 4.1], "right lower arm flange": [2.0, 2.2, 1.8, 2.1]}
    survey = write_survey(folder / "survey.csv", readings, date)
    return gate_like("coarse", corrosion={**STATED, "survey": [survey]}, **changes)


def test_a_renewal_supersedes_its_own_earlier_readings_and_no_others(gate_like, tmp_path):
    before = losses_of(surveyed(gate_like, tmp_path, "2025-05-01"))
    after = losses_of(surveyed(gate_like, tmp_path, "2025-05-01", repairs=[RENEWAL | DONE]))
    assert before["arm_1_left", "arm_flange"].loss.mean > 3.5
    for plate, found in after.items():
        assert found.loss.mean == (0 if plate[0] == "arm_1_left" else before[plate].loss.mean)


def test_readings_after_a_renewal_count(gate_like, tmp_path):
    gate = surveyed(gate_like, tmp_path, "2026-09-01", repairs=[RENEWAL | {"done": "2015-01-01"}])
    assert losses_of(gate)["arm_1_left", "arm_flange"].loss.mean > 3.5


@pytest.mark.parametrize("entry", [RENEWAL, PLATE, PLATE | DONE, {"kind": "recoat"} | DONE])
def test_no_other_repair_takes_back_a_loss(gate_like, tmp_path, entry):
    before = losses_of(surveyed(gate_like, tmp_path, "2025-05-01"))
    after = losses_of(surveyed(gate_like, tmp_path, "2025-05-01", repairs=[entry]))
    assert [each.loss.mean for each in after.values()] == [each.loss.mean for each in before.values()]


@pytest.mark.parametrize(
    ("defect", "entry", "stands"),
    [
        (CRACK, RENEWAL | DONE, False),
        (CRACK | {"found": "2026-05-01"}, RENEWAL | DONE, False),
        (CRACK | {"found": "2026-07-01"}, RENEWAL | DONE, True),
        (CRACK | {"member": "arm_1"}, RENEWAL | DONE, True),
        (CRACK | {"member": "gate"}, RENEWAL | DONE, True),
        (CRACK, RENEWAL, True),
        (CRACK, RENEWAL | {"done": "2012-01-01"}, True),
        (CRACK | {"found": "2011-01-01"}, RENEWAL | {"done": "2012-01-01"}, False),
        (CRACK, RENEWAL | DONE | {"along_m": [1.0, 2.0]}, True),
        (CRACK, RENEWAL | DONE | {"member": "arm_1_right"}, True),
        (CRACK, PLATE | DONE, True),
    ],
)
def test_a_defect_goes_only_with_all_the_steel_that_it_may_be_in(gate_like, defect, entry, stands):
    standing = assessed_of(gate_like("coarse", defects=[defect], repairs=[entry]), Options()).standing
    assert bool(standing.gate.defects) == stands
    assert any("40 mm long" in finding.text for finding in standing.findings) != stands


@pytest.mark.parametrize("entry", [RENEWAL, RENEWAL | {"along_m": [1.0, 2.5]}])
def test_stated_damage_outlives_an_old_renewal_and_goes_by_name_with_a_new_one(damaged, entry):
    old, new = (
        corrosion_of(damaged(repairs=[entry | {"done": day}])) for day in ("2012-01-01", "2026-01-01")
    )
    assert ([patch.depth for patch in old.condition.patches], old.stated_but_renewed) == ([5.0], ())
    assert (new.condition.patches, new.stated_but_renewed) == ((), ("arm_1_left",))


@pytest.mark.parametrize("entry", [RENEWAL, RENEWAL | {"along_m": [1.0, 2.5]}])
def test_a_rate_that_is_stated_for_a_place_holds_for_its_new_steel(gate_like, entry):
    corrosion = {**STATED, "damage": [THIN_PLACE | {"rate_mm_per_year": 0.3}]}
    a_year_ago = {"done": str(clock.today() - datetime.timedelta(365))}
    paint = {"kind": "recoat", "coating_life_years": 20, "done": str(clock.today())}
    for repairs in ([entry | a_year_ago], [entry | a_year_ago, paint]):
        condition = corrosion_of(gate_like("coarse", corrosion=corrosion, repairs=repairs)).condition
        depths = [condition.after(years).patches[0].depth for years in (0, 10)]
        assert depths == pytest.approx([0.3, 3.3], rel=1e-3)


def test_an_old_plate_has_corroded_as_fast_as_the_damage_under_it(gate_like):
    """It has been bare for ten years, at 0.3 mm a year and its member's 0.8 mm in fifteen."""
    corrosion = {**STATED, "damage": [THIN_PLACE | {"rate_mm_per_year": 0.3}]}
    plate = PLATE | {"width_mm": 140, "done": "2011-12-31"}
    (overlay,) = corrosion_of(gate_like("coarse", corrosion=corrosion, repairs=[plate])).condition.overlays
    assert overlay.at(0.0) == pytest.approx(8 - 10 * (0.3 + 0.8 / 15), abs=0.01)


@pytest.mark.parametrize(("done", "bare_years"), [("2020-05-01", 12), ("2025-05-01", 2)])
def test_a_coating_from_before_the_survey_earns_nothing(gate_like, tmp_path, done, bare_years):
    coating = {"kind": "recoat", "coating_life_years": 10, "done": done}
    condition = corrosion_of(surveyed(gate_like, tmp_path, "2025-05-01", repairs=[coating])).condition
    assert condition.clocks(12) == pytest.approx(bare_years)


@pytest.mark.parametrize(("done", "bare_years"), [("2015-06-01", 12), ("2026-12-31", 0)])
def test_nor_does_an_old_one_beside_losses_that_are_stated(gate_like, done, bare_years):
    coating = {"kind": "recoat", "coating_life_years": 25, "done": done}
    assert corrosion_of(gate_like("coarse", repairs=[coating])).condition.clocks(12) == pytest.approx(
        bare_years
    )


def test_a_renewed_length_that_was_read_since_corrodes_as_its_own_years_show(gate_like, tmp_path):
    """1.5 mm have gone in the seven years since it was renewed, and not in the gate's twenty."""
    points = [(f"{along} m", 1.5) for along in (1.0, 1.5, 2.0, 2.5)]
    survey = write_survey(tmp_path / "survey.csv", {"left lower arm flange": points}, "2026-06-01")
    entry = RENEWAL | {"along_m": [0.5, 3.2], "done": "2019-06-01"}
    gate = gate_like("coarse", corrosion={**STATED, "survey": [survey]}, repairs=[entry])
    assert losses_of(gate)["arm_1_left", "arm_flange"].loss.rate > 1.5 / 7
    condition = corrosion_of(gate).condition
    assert [condition.groups[overlay.plate] for overlay in condition.overlays] == ["arm_web"]


@pytest.mark.parametrize("positions", [("1.6 m", "2.0 m", "2.4 m"), ("", "", "")])
def test_readings_that_may_be_of_a_renewed_length_take_back_no_loss_of_the_old_steel(
    gate_like, tmp_path, positions
):
    survey = write_survey(
        tmp_path / "s.csv", {"lower arm flange": [(at, 0.1) for at in positions] * 2}, "2026-06-01"
    )
    stated = [{"group": "arm_flange", "level": 1, "mean_mm": 6.8, "sd_mm": 0.2}]
    entry = {"kind": "renew", "member": "arm_1", "along_m": [1.4, 2.6], "done": "2023-01-01"}
    gate = gate_like("coarse", corrosion={**STATED, "members": stated, "survey": [survey]}, repairs=[entry])
    assert losses_of(gate)["arm_1_left", "arm_flange"].loss.mean == pytest.approx(6.8)


@pytest.mark.parametrize(
    ("measured", "counts"),
    [({}, True), ({"measured_date": "2009-01-01"}, False), ({"measured_date": "2010-01-01"}, True)],
)
def test_a_hoist_force_counts_unless_it_is_known_to_be_older_than_the_bearings(gate_like, measured, counts):
    bearings = {"kind": "bearing", "friction": 0.1, "done": "2010-01-01"}
    gate = gate_like("coarse", hoisting={"measured_force_kN": 60, **measured}, repairs=[bearings])
    assert bool(GateAnalysis(gate).gate.hoisting.measured_force_kN) == counts


def test_an_old_renewal_takes_back_no_loss_that_is_stated_for_its_group(gate_like):
    entry = RENEWAL | {"done": "2015-06-01", "coating_life_years": 15}
    gate = gate_like("coarse", corrosion={"arm_flange": {"mean_mm": 3.5}}, repairs=[entry])
    assert losses_of(gate)["arm_1_left", "arm_flange"].loss.mean == pytest.approx(3.5)


def test_an_unread_renewal_is_no_better_than_that_member_of_a_gate_of_its_age(gate_like, tmp_path):
    readings = {f"{side} lower arm flange": [2.5, 2.7, 2.6, 2.6] for side in ("left", "right")}
    corrosion = {"arm_flange": None, "survey": [write_survey(tmp_path / "s.csv", readings, "2026-06-01")]}
    entry = {"kind": "renew", "member": "gate", "done": "2006-06-01"}
    renewed = gate_like("coarse", corrosion=corrosion | {"years_in_service": 40}, repairs=[entry])
    young = gate_like("coarse", corrosion=corrosion | {"arm_web": None})
    ours, theirs = (losses_of(gate)["arm_2_left", "arm_flange"].loss for gate in (renewed, young))
    assert ours.mean >= 0.999 * theirs.mean > 1


@pytest.mark.parametrize(("done", "blocks"), [("2008-01-01", True), ("2024-01-01", False)])
@pytest.mark.parametrize("hoisting", [{"trunnion_friction": 0.7}, {}])
def test_old_bearings_do_not_silently_overrule_a_higher_friction(gate_like, done, blocks, hoisting):
    bearings = {"kind": "bearing", "friction": 0.12, "done": done}
    gate = gate_like("coarse", hoisting=hoisting, repairs=[bearings])
    assert any(finding.blocks for finding in assessed_of(gate, Options()).findings) == blocks


def test_a_later_renewal_cuts_a_plate_and_gives_it_new_free_ends(damaged):
    """The plate is 120 mm wide, and so counts from 0.24 m within each end."""
    cut = RENEWAL | {"along_m": [1.5, 1.7], "done": "2026-09-01"}
    overlays = corrosion_of(damaged(repairs=[PLATE | DONE | {"along_m": [0.9, 2.6]}, cut])).condition.overlays
    counted = [overlay.of.box[:, 0].tolist() for overlay in overlays if overlay.of.gain]
    assert counted == [[1140, 1260], [1940, 2360]]


def test_a_plate_under_load_is_credited_as_the_two_stages_of_stress_say(gate_like):
    """Under 4 of 6 m the old flange alone takes two thirds of the force, and both take the rest."""
    gate = gate_like("coarse", repairs=[PLATE | DONE | {"head_m": 4.0, "width_mm": 140}])
    (plate,) = corrosion_of(gate).repairs
    assert 1 / (12 + plate.gain(gate)) == pytest.approx(2 / 3 / 12 + 1 / 3 / 20)
    assert plate.steel_t == pytest.approx(2 * 0.14 * 0.008 * 1.2 * 7.85)


# With a mesh

MEMBERS = ["arm_1_left", "arm_1_right", "arm_2_left", "girder_1", "girder_2", "rib_2", "skin"]


@settings(max_examples=15)
@given(st.sampled_from(MEMBERS), st.sampled_from([6.0, 10.0, 20.0]), st.sampled_from([None, "web"]))
def test_a_plate_hides_no_other_members_loss(estimator, member, thickness, part):
    entry = RepairEntry(kind="cover_plate", member=member, thickness_mm=thickness, part=part)
    before, after = estimator.model, estimator.with_repairs([entry])
    is_other = before.components.names != member
    assert np.array_equal(after.typical_depths(), before.typical_depths())
    assert np.array_equal(after.corroding.worst_patch()[is_other], before.corroding.worst_patch()[is_other])
    ratios = highest_ratios(after)
    for name, ratio in highest_ratios(before).items():
        # The skin is a flange of every beam on it.
        if name != member and (member != "skin" or name.startswith("arm")):
            assert ratios[name] == pytest.approx(ratio)
    if member != "arm_1_left":
        assert system_beta(after) < estimator.target


def test_a_plate_mends_only_what_lies_under_its_credited_length(estimator):
    def ratio_with(along_m):
        return highest_ratios(estimator.with_repairs([RepairEntry(**PLATE | {"along_m": along_m})]))[
            "arm_1_left"
        ]

    bare = highest_ratios(estimator.model)["arm_1_left"]
    assert bare > 1 > ratio_with((1.1, 2.3))
    assert ratio_with((1.45, 2.3)) == pytest.approx(bare)
    assert ratio_with((2.0, 3.0)) == pytest.approx(bare)


def test_a_narrow_plate_makes_up_for_a_loss_by_its_weak_axis_stiffness(estimator):
    """16 × 70³ is as stiff as 2 mm across the flange's 140, though it has the area of 8."""
    plated = estimator.with_repairs([RepairEntry(**PLATE | {"thickness_mm": 16, "width_mm": 70})])
    assert plated.corroding.worst_patch().max() == pytest.approx(5.0 - 2.0)


def test_the_search_finds_what_trying_every_set_does(gate_like):
    """Both lower arms are thin, and each has a short list of options."""
    left = THIN_PLACE | {"depth_mm": 3.5, "rate_mm_per_year": 0.05}
    right = left | {"side": "right", "depth_mm": 3.0, "along_m": [0.9, 2.9]}
    estimator = Estimator(judged(gate_like("coarse", corrosion={**STATED, "damage": [left, right]})))
    arms = ("arm_1_left", "arm_1_right")
    options = {name: options_for(name, estimator, must_be_renewed=False)[:12] for name in arms}
    chooser = Chooser(estimator, lambda name: options.get(name, [Option()]), [])
    margins = Margins(estimator.target)

    def works(pair):
        model = estimator.with_repairs(pair[0].entries + pair[1].entries)
        return not any(by_formula(model, estimator.wanted)) and chooser.holds(model, margins)

    every_set = sorted(product(*options.values()), key=lambda pair: sum(option.steel_t for option in pair))
    least = sum(option.steel_t for option in next(filter(works, every_set)))
    found = sum(option.steel_t for option in chooser.lightest(margins, []).values())
    print(f"{found:.4f} t against {least:.4f} t")
    assert 0 < least <= found <= 1.1 * least


def test_a_shell_deck_has_the_plate_on_one_side_and_other_studies_say_that_they_lack_it(damaged, tmp_path):
    gate = damaged(repairs=[PLATE | DONE | {"width_mm": 140}, RENEWAL])
    warnings = export(gate, tmp_path / "gate.inp", mesh_size_mm=600).warnings
    sections = re.findall(
        r"SHELL SECTION, ELSET=ARM_FLANGE\w*.*\n([\d.]+)", (tmp_path / "gate.inp").read_text(), re.I
    )
    assert (min(map(float, sections)), max(map(float, sections))) == (12, 20)
    assert [warning[:15] for warning in warnings] == ["Planned repairs"]
    assert any("Cover plates are left out" in warning for warning in solve(gate, mesh_size_mm=600).warnings)


@pytest.mark.slow
def test_a_planned_repair_changes_nothing_until_it_is_done(damaged, tmp_path):
    bare = assess(damaged(), **QUICK)
    planned = assess(damaged(repairs=[PLATE]), out=tmp_path, **QUICK)
    done = assess(damaged(repairs=[PLATE | {"done": "2026-12-31"}]), **QUICK)
    assert bare.verdict.status == "fails"
    stored, without = (json.loads(to_json(result)) for result in (planned, bare))
    assert {key for key in stored if stored[key] != without[key]} <= {"inputs", "repaired", "run", "files"}
    assert stored["repaired"]["verdict"]["status"] == done.verdict.status == "meets"
    assert planned.repaired.verdict.beta == pytest.approx(done.verdict.beta)
    assert "The gate before and after" in (tmp_path / "report.html").read_text("utf-8")
    # The hoist lifts the plates, which are nearer the trunnions than its ropes.
    weight_kN = 9.81 * planned.repaired.added_steel_t
    assert 0 < done.hoisting.opening_force_kN - bare.hoisting.opening_force_kN < 1.2 * weight_kN


@pytest.mark.slow
def test_renewing_every_member_gives_the_new_gates_beta(damaged, gate_like):
    renewed = judged(damaged(repairs=[{"kind": "renew", "member": "gate", "done": "2026-12-31"}]))
    sound = {"arm_flange": None, "arm_web": None, "unsurveyed": {"mean_mm": 0.0, "sd_mm": 0.0}}
    new = judged(gate_like("coarse", corrosion=sound))
    print(f"{renewed.verdict.beta:.3f} against {new.verdict.beta:.3f}")
    assert renewed.verdict.beta == pytest.approx(new.verdict.beta, abs=0.02)
    assert renewed.appraisal.governing.ratio == pytest.approx(new.appraisal.governing.ratio, rel=1e-3)


@pytest.mark.slow
def test_gate_2_is_strengthened_with_its_surveys_unchanged(cases, cli, tmp_path):
    folder = shutil.copytree(cases / "appraisal", tmp_path / "dam")
    before = {path: path.read_bytes() for path in folder.iterdir()}
    written = tmp_path / "repaired.toml"
    proposal = cli("repair", folder / "gate_2.toml", "--write", written, "--mesh-size", 600, "--json").json
    assert proposal["status"] == "found"
    assert proposal["repairs"][0]["member"] == "arm_1_left"
    assert proposal["repaired"]["verdict"]["status"] == "meets"
    assert before == {path: path.read_bytes() for path in folder.iterdir()}
    assert tomllib.loads(written.read_text("utf-8"))["repairs"] == [
        {key: value for key, value in entry.items() if value is not None} for entry in proposal["repairs"]
    ]
    assert len(corrosion_of(read_gate(written)).surveys) == 2


@pytest.mark.slow
def test_a_gate_that_fails_by_friction_gets_new_bearings_first(cases):
    proposal = repair(cases / "appraisal" / "us_friction.toml", mesh_size_mm=700)
    assert proposal.repairs[0].kind == "bearing"
    assert proposal.repaired.verdict.passes
    assert not proposal.before.verdict.passes


def test_years_under_an_earlier_coating_are_no_bare_years(gate_like):
    """0.8 mm were lost in 15 years less 6 under paint, and so were the 5 mm of the thin place."""
    paint = {"kind": "recoat", "coating_life_years": 6, "done": "2015-01-01"}
    corrosion = {**STATED, "damage": [THIN_PLACE]}
    plain, painted = (
        corrosion_of(gate_like("coarse", corrosion=corrosion, repairs=repairs)).condition
        for repairs in ([], [paint])
    )
    assert painted.losses[painted.groups.index("arm_flange")].rate == pytest.approx(0.8 / 9)
    assert painted.patches[0].rate / plain.patches[0].rate == pytest.approx(15 / 9)


@pytest.mark.parametrize(("mean_mm", "is_gone"), [(8.5, False), (9.5, True)])
def test_a_plate_needs_steel_under_it(gate_like, mean_mm, is_gone):
    """Three quarters of the flange are 9 mm."""
    lost = {"group": "arm_flange", "level": 1, "side": "left", "mean_mm": mean_mm, "sd_mm": 0.1}
    plate = {key: value for key, value in PLATE.items() if key != "along_m"} | {"thickness_mm": 12}
    gate = gate_like("coarse", corrosion={**STATED, "members": [lost]}, repairs=[plate | DONE])
    found = [finding for finding in gone_under_plates(model_of(gate, 1000), TODAY) if finding.blocks]
    assert [finding.plates for finding in found] == [{"arm_1_left"}] * is_gone


def flange_rate(gate_like, folder, depths, repairs):
    """Of the left lower arm, from its mean loss by the year of each survey."""
    rows = "".join(
        f"{year}-06-01,left lower arm flange,{depth + step}\n"
        for year, depth in depths.items()
        for step in (-0.02, 0, 0.02) * 4
    )
    (survey := folder / "s.csv").write_text(f"date,member,depth_mm\n{rows}")
    corrosion = {"survey": str(survey), "years_in_service": 30, "coating_life_years": 5}
    condition = corrosion_of(gate_like("coarse", corrosion=corrosion, repairs=repairs)).condition
    return max(loss.rate for loss in condition.losses)


def test_painted_years_between_two_surveys_are_left_out_of_their_slope(gate_like, tmp_path):
    paint = {"kind": "recoat", "coating_life_years": 5, "done": "2017-06-01"}
    plain, painted = (
        flange_rate(gate_like, tmp_path, {2016: 0.5, 2026: 2.5}, each) for each in ([], [paint])
    )
    assert (plain, painted) == pytest.approx((2 / 10, 2 / 5), rel=0.25)


def test_new_steel_that_was_read_under_its_coating_keeps_the_old_rate(gate_like, tmp_path):
    renewal = RENEWAL | {"coating_life_years": 5, "done": "2025-01-01"}
    rate = flange_rate(gate_like, tmp_path, {2024: 4.6, 2026: 0.05}, [renewal])
    assert rate == pytest.approx(4.6 / 23, rel=0.05)


@pytest.mark.parametrize(("member", "bare_years"), [("gate", 6), ("arm_1_left", 15)])
def test_what_is_stated_of_renewed_steel_grew_in_its_own_years(gate_like, member, bare_years):
    """The group's loss may be of old steel while any is left, but the thin place is on the renewed arm."""
    done = str(clock.today() - datetime.timedelta(7 * 365.25))
    renewal = {"kind": "renew", "member": member, "coating_life_years": 1, "done": done}
    gate = gate_like("coarse", corrosion={**STATED, "damage": [THIN_PLACE]}, repairs=[renewal])
    condition = corrosion_of(gate).condition
    (patch,) = condition.patches
    assert patch.rate == pytest.approx(5 / 6, rel=1e-3)
    assert condition.losses[patch.plate].rate == pytest.approx(0.8 / bare_years, rel=1e-3)


@pytest.mark.parametrize("length", [{}, {"along_m": [0.5, 3.0]}])
def test_a_members_stated_loss_may_be_of_a_length_that_was_renewed_long_ago(gate_like, length):
    done = str(clock.today() - datetime.timedelta(7 * 365.25))
    lost = {"group": "arm_flange", "level": 1, "side": "left", "mean_mm": 2.4, "sd_mm": 0.1}
    renewal = RENEWAL | length | {"coating_life_years": 1, "done": done}
    condition = corrosion_of(
        gate_like("coarse", corrosion={**STATED, "members": [lost]}, repairs=[renewal])
    ).condition
    assert max(loss.rate for loss in condition.losses) == pytest.approx(2.4 / 6, rel=1e-3)
    assert all(condition.groups[overlay.plate] != "arm_flange" for overlay in condition.overlays)
