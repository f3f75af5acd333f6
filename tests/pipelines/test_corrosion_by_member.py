"""Readings keep their place, and nothing that is found can be hidden."""

import dataclasses

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from radialgate.pipelines import BAD_INPUT, assess, demo, new_gate, read_survey
from radialgate.pipelines.assessment.advice.life import after
from radialgate.pipelines.assessment.beta.accuracy import verified
from radialgate.pipelines.assessment.beta.design_point import demand_at
from radialgate.pipelines.assessment.beta.full_solution import demand_in_full
from radialgate.pipelines.assessment.beta.gate_beta import analyse, governing, member_betas, system_beta
from radialgate.pipelines.assessment.beta.target_search import crossing
from radialgate.pipelines.assessment.model.scenario import TODAY, Scenario
from radialgate.pipelines.assessment.screens.screen import Screen
from radialgate.pipelines.studies.corrosion import corrosion_of

from ..framings import FRAMINGS, framed
from ..gate_models import (
    losses_of,
    model_of,
    nominal,
    search_on,
    stand_in_for_full_solutions,
    with_gate,
    write_survey,
)

LIGHT = {"mean_mm": 0.4, "sd_mm": 0.1}
ARMS = [f"{side} {level} arm flange" for level in ("lower", "upper") for side in ("left", "right")]
WEAK = {"water": {"head_m": 9.0}, "hoisting": {"check": False}}


def around(mean, sd, count):
    """With exactly this mean and sd."""
    steps = np.linspace(-1, 1, count)
    return (mean + sd * steps / steps.std(ddof=1)).tolist()


@pytest.fixture(scope="module")
def surveyed(gate_like, tmp_path_factory):
    """The coarse gate under high water, with surveys given as {date: readings}."""
    folder, model = tmp_path_factory.mktemp("surveys"), model_of(gate_like("coarse", **WEAK))

    def make(surveys):
        files = [write_survey(folder / f"{date}.csv", readings, date) for date, readings in surveys.items()]
        return with_gate(model, gate_like("coarse", corrosion={"survey": files, "unsurveyed": LIGHT}, **WEAK))

    return make


def years_left(model):
    found = crossing(lambda years: system_beta(model, Scenario(years=years)), 3.2, 0.0, 200.0, 20.0, step=10)
    return 200.0 if found is None else found


def test_each_reading_goes_to_its_own_member(gate_like, tmp_path):
    readings = {
        "左下支臂翼缘": around(3, 0.2, 6),
        "right lower arm flange": around(0.5, 0.2, 6),
        "upper girder web": [1.0] * 4,
    }
    found = losses_of(gate_like("coarse", corrosion={"survey": write_survey(tmp_path / "s.csv", readings)}))
    left, right, unread = (found[name, "arm_flange"] for name in ("arm_1_left", "arm_1_right", "arm_2_left"))
    assert (left.loss.mean, right.loss.mean) == (pytest.approx(3.0), pytest.approx(0.5, abs=0.12))
    assert (left.source, unread.source, found["girder_2", "girder_web"].readings) == (
        "survey",
        "like_members",
        4,
    )
    assert unread.loss.interval[1] > 3.0


@pytest.mark.parametrize(("end", "expected"), [((), (3, 3)), ("top", (0.5, 3)), ("bottom", (3, 0.5))])
def test_numbers_are_placed_only_if_their_order_is_given(gate_like, tmp_path, end, expected):
    survey = write_survey(
        tmp_path / "s.csv", {"1#主梁腹板": around(3, 0.1, 20), "2#主梁腹板": around(0.5, 0.1, 20)}
    )
    found = losses_of(gate_like("coarse", corrosion={"survey": survey, "numbered_from": end}))
    assert [found[name, "girder_web"].loss.mean for name in ("girder_1", "girder_2")] == pytest.approx(
        expected, abs=0.05
    )


def test_a_badly_corroded_member_is_no_outlier(tmp_path):
    readings = {name: around(4.0 if name == ARMS[0] else 0.4, 0.1, 5) for name in ARMS}
    assert read_survey(write_survey(tmp_path / "s.csv", readings)).outliers == ()


def test_the_gate_file_states_the_same_by_hand(gate_like, tmp_path):
    survey = write_survey(tmp_path / "s.csv", {ARMS[0]: around(2.0, 0.4, 6)})
    entry = {"group": "arm_flange", "level": 1, "side": "left", "mean_mm": 2.0, "sd_mm": 0.4, "readings": 6}
    read, stated = (
        losses_of(gate_like("coarse", corrosion=table))["arm_1_left", "arm_flange"].loss
        for table in ({"survey": survey}, {"members": [entry]})
    )
    assert stated.interval == pytest.approx(read.interval, abs=0.005)
    gate = gate_like("coarse", corrosion={"members": [entry]})
    assert assess(gate, arms_only=True, mesh_size_mm=400).corrosion["arm_flange"].mean_mm == 2.0


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (
            {"members": [{"group": "arm_web", "level": 3} | LIGHT]},
            r"members\[1\].level = 3: must be from 1 to 2",
        ),
        ({"members": [{"group": "girder_web", "side": "left"} | LIGHT]}, "belongs to both sides"),
        ({"members": [{"group": "bracing"} | LIGHT]}, "group"),
        ({"damage": [{"group": "skin", "depth_mm": 1, "height_m": [2, 9]}]}, "must be from 0 to 3"),
        ({"damage": [{"group": "arm_web", "depth_mm": 1, "height_m": [1, 2]}]}, "along_m"),
        ({"damage": [{"group": "girder_web", "depth_mm": 1, "height_m": [1.2, 1.4]}]}, "no girder_web lies"),
    ],
)
def test_what_names_no_member_is_refused(gate_like, table, message):
    with pytest.raises(BAD_INPUT, match=message):
        assess(gate_like("coarse", corrosion=table))


@settings(max_examples=6)
@given(loss=st.floats(1.5, 5), sd=st.floats(0.1, 0.8), count=st.integers(2, 12), sound=st.integers(2, 60))
def test_sound_readings_do_not_hide_another_members_loss(surveyed, loss, sd, count, sound):
    bad = {ARMS[0]: around(loss, sd, count)}
    sound_ones = {name: around(0.2, 0.1, sound) for name in ARMS[1:]}
    alone, beside = (surveyed({"2024-05-01": readings}) for readings in (bad, bad | sound_ones))
    own = (alone.components.names == "arm_1_left") & (alone.components.groups == "arm_flange")
    for years in (0, 30):
        first, second = (one.losses.field(Scenario(years=years)) for one in (alone, beside))
        assert all(
            getattr(second, name)[own] >= getattr(first, name)[own] - 1e-9
            for name in ("mean", "doubt", "scatter")
        )
    # Arms that prove to be stiffer do take a little of its load.
    assert member_betas(beside)["arm_1_left"] <= member_betas(alone)["arm_1_left"] + 0.1


@settings(max_examples=8)
@given(
    mean=st.floats(0.3, 3),
    sd=st.floats(0.05, 0.9),
    few=st.integers(2, 10),
    times=st.integers(2, 40),
    one=st.booleans(),
)
def test_fewer_readings_do_not_raise_beta(surveyed, mean, sd, few, times, one):
    """Of the arm that was read. More readings of a bad one are also more evidence against its unread neighbours."""
    name = ARMS[0] if one else "arm flange"
    fewer, more = (
        member_betas(surveyed({"2024-05-01": {name: around(mean, sd, n)}}))["arm_1_left"]
        for n in (few, few * times)
    )
    assert fewer <= more + 0.002


@settings(max_examples=8)
@given(
    before=st.floats(0.2, 2),
    change=st.floats(-0.15, 0.8),
    more=st.floats(0.1, 1),
    which=st.integers(0, 3),
    count=st.integers(3, 30),
)
def test_deepening_a_members_latest_readings_never_lengthens_the_life(
    surveyed, before, change, more, which, count
):
    """Readings that fall further are not believed, and then count for nothing, however deep they are."""

    def beta_and_life(added):
        first = {name: around(before, 0.3, count) for name in ARMS}
        latest = {
            name: around(max(before + change, 0.1) + added * (name == ARMS[which]), 0.3, count)
            for name in ARMS
        }
        model = surveyed({"2019-05-01": first, "2024-05-01": latest})
        return system_beta(model, TODAY), years_left(model)

    (beta, life), (deeper_beta, deeper_life) = beta_and_life(0.0), beta_and_life(more)
    assert deeper_beta <= beta + 0.01  # a thinner arm sheds a little of its load
    assert deeper_life <= 1.01 * life  # the search stops within 0.004 of the target


@pytest.fixture(scope="module")
def closed_reference(gate_like, cases):
    """Rows 4, 5 and 7 of the review are for the reference gate, closed."""

    def gate(*names, **corrosion):
        files = [str(cases / "surveys" / "by_member" / name) for name in names]
        table = {"survey": files, "arm_flange": None, "arm_web": None} | corrosion
        return gate_like(hoisting={"check": False}, corrosion=table)

    model = model_of(gate("lower_arm.csv", unsurveyed=LIGHT), None)
    return lambda *names, **corrosion: with_gate(model, gate(*names, **corrosion))


def test_a_sound_upper_arm_does_not_hide_a_corroded_lower_one(closed_reference):
    alone, both = (closed_reference(name, unsurveyed=LIGHT) for name in ("lower_arm.csv", "all_arms.csv"))
    assert member_betas(both)["arm_1_left"] == pytest.approx(member_betas(alone)["arm_1_left"], abs=0.05)
    assert max(analyse(alone).beta, analyse(both).beta) < 3.2


def test_a_slope_deep_in_the_noise_hardly_changes_the_rate(closed_reference):
    one, two = (closed_reference(*names) for names in (["2024.csv"], ["2022.csv", "2024.csv"]))
    assert max(two.rates) == pytest.approx(max(one.rates), rel=0.1)
    later = Scenario(years=13)
    assert system_beta(two, later) == pytest.approx(system_beta(one, later), abs=0.2)


def test_six_readings_give_a_lower_beta_than_six_hundred(surveyed):
    few, many = (
        analyse(surveyed({"2024-05-01": {"arm flange": around(1.5, 0.8, n)}})).beta for n in (6, 600)
    )
    assert few < many - 0.05


@pytest.mark.slow
def test_scatter_between_points_is_not_scatter_of_a_whole_group():
    """With the published loss and scatter stated for every group, the uniform model gives this gate 12 years."""
    gate = new_gate(width_m=10, height_m=7, head_m=6.5)
    published = {"years_in_service": 10, "unsurveyed": {"mean_mm": 0.47, "sd_mm": 0.5}}
    life = assess(gate.model_copy(update={"corrosion": gate.corrosion.model_validate(published)})).life
    print(
        f"\nyears left: {life.remaining_years:.1f}, from {life.range_years[0]:.1f} to {life.range_years[1]:.1f}"
    )
    assert life.range_years[0] < life.remaining_years < life.range_years[1]
    assert life.remaining_years > 15


EXACT = {name: {"mean_mm": 0.0, "sd_mm": 0.0} for name in ("arm_flange", "arm_web", "unsurveyed")}


def damaged(gate_like, *damage):
    return model_of(gate_like("coarse", corrosion=EXACT | {"damage": list(damage)}, **WEAK))


def test_damage_over_a_whole_member_is_the_same_as_thinning_it(gate_like):
    where = {"group": "arm_flange", "level": 1, "side": "left"}
    stated = model_of(
        gate_like("coarse", corrosion=EXACT | {"members": [where | {"mean_mm": 4, "sd_mm": 0}]}, **WEAK)
    )
    patched, pitted = (
        damaged(gate_like, where | size | {"along_m": [0, 4]})
        for size in ({"depth_mm": 4}, {"depth_mm": 8, "pitted_share": 0.25})
    )
    betas = member_betas(stated)
    assert betas["arm_1_left"] < betas["arm_1_right"] - 1
    for model in (patched, pitted):
        assert [member_betas(model)[name] for name in ("arm_1_left", "arm_1_right")] == pytest.approx(
            [betas["arm_1_left"], betas["arm_1_right"]], abs=0.02
        )
    assert [[point.kind for point in Screen(model).by_formula(TODAY)] for model in (patched, pitted)] == [
        [],
        ["deep_pit"],
    ]


def test_damage_thins_the_model_where_it_is(gate_like):
    model = damaged(
        gate_like, {"group": "skin", "height_m": [0.9, 1.5], "across_m": [0.2, 1.3], "depth_mm": 5}
    )
    shell, sound = model.analysis.shell, damaged(gate_like)
    lost = shell.mesh.each(model.analysis.gate.design_thickness()) - model.corroding.thickness(
        model.typical_depths()
    )
    arc = 4000 * (np.arcsin(-900 / 4000) - np.arcsin(-1500 / 4000))
    assert lost @ shell.areas.sum(axis=1) == pytest.approx([0, 5 * 1100 * arc], rel=0.01)
    assert member_betas(model)["skin"] < member_betas(sound)["skin"] - 1


def test_a_bad_area_counts_at_its_place_or_everywhere(gate_like, tmp_path):
    def checked(position):
        readings = {"skin": [(position, 5.0)] * 4 + [("elsewhere", one) for one in around(0.5, 0.1, 60)]}
        model = model_of(
            gate_like("coarse", corrosion={"survey": write_survey(tmp_path / "s.csv", readings)}, **WEAK)
        )
        places = model.sites["skin_stress"]
        return places.sites.spot, places.corroded(TODAY, model.typical_depths(sds=0.0)[None]).lost["skin"][
            :, 0
        ]

    assert checked("near the sill")[1] == pytest.approx(5.0)
    spots, lost = checked("x=0.7 m, y=1.0 m")
    assert lost.max() == pytest.approx(5.0, abs=0.1)
    assert lost[np.linalg.norm(spots - [1150, -1300], axis=1).argmin()] == pytest.approx(5.0, abs=0.1)
    assert lost[spots[:, 1] > 700].max() < 1.0


@pytest.mark.parametrize(
    "position", ["2.2 m", "2.0-2.4 m", "x=2.2 m", "mid length {}", "0.5 m from the girder"]
)
def test_a_later_survey_elsewhere_does_not_erase_a_bad_area(gate_like, tmp_path, position):
    first = {ARMS[0]: [*((position.format(n), 3.5) for n in range(4)), *[("0.6 m", 0.4)] * 20]}
    files = [
        write_survey(tmp_path / "a.csv", first, "2021-05-01"),
        write_survey(tmp_path / "b.csv", {ARMS[0]: [0.5] * 12}, "2026-05-01"),
    ]
    known = losses_of(gate_like("coarse", corrosion={"survey": files}))["arm_1_left", "arm_flange"]
    assert known.loss.mean + known.worst_patch >= 3.5 - 1e-9
    assert known.loss.mean >= (4 * 3.5 + 20 * 0.4) / 24 - 1e-9


def test_a_renewed_member_says_nothing_of_the_rest(gate_like):
    table = {
        "arm_flange": None,
        "members": [{"group": "arm_flange", "level": 1, "side": "left", "mean_mm": 0, "sd_mm": 0}],
    }
    gate = gate_like("coarse", corrosion=table | {"unsurveyed": {"mean_mm": 1.8, "sd_mm": 0.5}})
    assert [losses_of(gate)[name, "arm_flange"].loss.mean for name in ("arm_1_left", "arm_1_right")] == [
        0,
        1.8,
    ]
    assert corrosion_of(gate).groups["arm_flange"].mean_mm == 1.8
    with pytest.raises(BAD_INPUT, match="only some of arm_flange"):
        losses_of(gate_like("coarse", corrosion=table))


def test_damage_within_damage_adds_up(gate_like):
    band = {"group": "arm_flange", "along_m": [1.5, 2.5], "depth_mm": 1.2}
    model = damaged(gate_like, band, band | {"along_m": [1.8, 2.0]}, band | {"along_m": [3.0, 3.2]})
    places = model.sites["arm_1_out_of_plane"]
    assert places.corroded(TODAY, model.typical_depths(sds=0.0)[None]).lost["arm_flange"] == pytest.approx(
        2.4
    )


def test_a_deep_reading_ends_the_years_when_it_reaches_half_the_plate(surveyed):
    model = surveyed({"2024-05-01": {"skin": [6.8, *around(0.6, 0.1, 40)]}})
    reach = search_on(model).by_formula(after, 0.0, 50.0)
    # All of the pit but two sds of the scatter grows as it has done over the 15 years without a coating.
    assert (reach.stop.kind, reach.furthest) == (
        "deep_pit",
        pytest.approx(0.2 / ((6.8 - 0.2) / 15), abs=0.01),
    )


def test_the_greatest_depth_of_a_summary_is_not_passed_over(gate_like, tmp_path):
    (tmp_path / "s.csv").write_text(
        "member,n,mean loss (mm),sd (mm),max loss (mm)\nleft lower arm flange,40,0.9,1.1,7.0\n"
    )
    assert (
        losses_of(gate_like("coarse", corrosion={"survey": str(tmp_path / "s.csv")}))[
            "arm_1_left", "arm_flange"
        ].loss.deepest
        == 7
    )


def test_a_clearly_faster_slope_is_believed(gate_like, tmp_path):
    """Over a rate in the gate file, and within a year."""
    files = [
        write_survey(tmp_path / f"{d}.csv", {ARMS[0]: around(m, 0.1, 30)}, d)
        for d, m in (("2023-06-01", 0.3), ("2024-05-01", 1.0))
    ]
    gate = gate_like("coarse", corrosion={"survey": files, "arm_flange": {"rate_mm_per_year": 0.02}})
    assert losses_of(gate)["arm_1_left", "arm_flange"].loss.rate == pytest.approx(0.7 * 12 / 11, rel=0.05)


def test_a_number_does_not_take_the_place_of_a_named_member(gate_like, tmp_path):
    survey = write_survey(tmp_path / "s.csv", {"顶梁": [0.2] * 5, "1#小横梁": [2.5] * 5, "底梁": [0.2] * 5})
    found = losses_of(gate_like("coarse", corrosion={"survey": survey, "numbered_from": "top"}))
    assert found["rib_2", "rib"].loss.mean == pytest.approx(2.5)


@pytest.mark.slow
@pytest.mark.parametrize("name", FRAMINGS)
def test_every_framing_is_checked_as_solve_checks_it(name):
    gate = framed(name)
    table = gate.corrosion.model_validate({"unsurveyed": {"mean_mm": 1.0, "sd_mm": 0.0}})
    model = model_of(gate.model_copy(update={"corrosion": table}), 1000)
    (solution,) = model.analysis.solve([dict.fromkeys(gate.thinnest(), 1.0)])
    expected = model.analysis.checked(solution.thickness, solution.readings).responses()
    for state in model.limit_states:
        response = f"{state.members.name}_{state.mode.quantity}"
        assert nominal(model, state.name)["closed"] == pytest.approx(expected[response][0], rel=2e-3), (
            response
        )
    point = governing(model)
    assert demand_at(model, point).max() == pytest.approx(demand_in_full(model, point, TODAY), rel=0.01)
    assert min(member_betas(model).values()) >= system_beta(model) - 0.05


@pytest.mark.slow
def test_the_surveyed_demo(tmp_path):
    result = demo(surveyed=True, out=tmp_path)
    arm, actions = result.members["arm_1_out_of_plane"], result.actions
    assert arm.beta == arm.beta_by_side["left"] < arm.beta_by_side["right"] - 0.3
    assert any("arm_1_left stands out" in caution for caution in result.verdict.cautions)
    assert all(check.passes for check in result.checks)
    low, high = result.life.range_years
    assert low < result.life.remaining_years < high
    assert (
        actions.fewest_repairs.members[0]
        == next(iter(actions.restore_members))
        == next(iter(actions.more_readings))
    )
    assert actions.fewest_repairs.beta >= 3.2
    assert (actions.next_inspection.date - result.verdict.surveyed).days == pytest.approx(
        365.25 * max(low / 2, 1), abs=1
    )
    page = (tmp_path / "report.html").read_text("utf-8")
    assert "Loss and β of each member (synthetic)" in page and "against a full solution, today" in page


def test_a_thin_place_sheds_force_as_it_does_in_a_full_solution(gate_like):
    worn = {"mean_mm": 3.0, "sd_mm": 1.2, "distribution": "gamma"}
    gate = gate_like(
        "coarse", hoisting={"check": False}, corrosion={"skin": worn, "rib": worn, "unsurveyed": worn}
    )
    model = model_of(gate)
    states = analyse(model).states
    for name in ("skin_stress", "rib_bending", "diaphragm_stress"):
        point = states[name].point
        even = point.site.corroded(TODAY, point.depths[None])
        dip = {zone: 0.15 * (gate.design_thickness()[zone] - depth) for zone, depth in even.lost.items()}
        unshed = dataclasses.replace(even, lost={zone: even.lost[zone] + dip[zone] for zone in dip})
        point = dataclasses.replace(point, corrosion=dataclasses.replace(unshed, local=dip))
        full = demand_in_full(model, point, TODAY)
        assert demand_at(model, point).max() == pytest.approx(full, rel=0.02), name
        assert demand_at(model, dataclasses.replace(point, corrosion=unshed)).max() > 1.03 * full, name
    assert verified(model, TODAY).excess > -0.01  # one that is too high is kept


@pytest.mark.slow
def test_one_deep_dip_does_not_lower_every_stress_of_the_skin(gate_like, monkeypatch):
    model = model_of(
        gate_like("coarse", hoisting={"check": False}, corrosion={"skin": {"mean_mm": 2.0, "sd_mm": 2.5}})
    )
    stand_in_for_full_solutions(monkeypatch, lambda gate, point, _: 0.6 * demand_at(gate, point).max())
    found = verified(model, TODAY)
    assert found.model is model
    assert "is kept" in found.check("today").name
