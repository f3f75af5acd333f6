import numpy as np
import pytest
from scipy import special

from radialgate.geometry.components import Components
from radialgate.geometry.structure import structure_of
from radialgate.pipelines import InputError
from radialgate.pipelines.assessment.model.even_losses import EvenLosses
from radialgate.pipelines.assessment.model.scenario import Scenario
from radialgate.pipelines.studies.corrosion import corrosion_of


def survey(folder, name, title, depths, member="arm_flange"):
    (folder / name).write_text(
        f"{title}\ncomponent,corrosion depth (mm)\n" + "".join(f"{member},{d}\n" for d in depths)
    )
    return str(folder / name)


def test_the_papers_rates_and_an_inferred_loss_for_the_rest(gate_like):
    groups = corrosion_of(gate_like(corrosion={"arm_web": {"mean_mm": 1.6}})).groups
    assert groups["arm_flange"].rate_mm_per_year == pytest.approx(0.052, abs=5e-4)
    assert groups["skin"].source == "assumed_worst"
    assert 0.47 < groups["skin"].mean_mm < 1.6
    assert groups["skin"].sd_mm > max(groups[arm].sd_mm for arm in ("arm_flange", "arm_web"))


def test_other_assumptions(gate_like):
    nothing = corrosion_of(
        gate_like(corrosion={"arm_flange": None, "arm_web": None, "years_in_service": 19})
    ).groups
    assert (nothing["rib"].source, nothing["rib"].mean_mm) == ("assumed_published", pytest.approx(0.94))
    given = corrosion_of(gate_like(corrosion={"unsurveyed": {"mean_mm": 0.1, "sd_mm": 0.05}})).groups
    assert (given["rib"].source, given["rib"].mean_mm, given["arm_web"].mean_mm) == (
        "assumed_given",
        0.1,
        0.45,
    )


def test_a_survey_replaces_the_files_figures(gate_like, cases):
    flange = corrosion_of(gate_like(corrosion={"survey": str(cases / "surveys" / "chinese_gbk.csv")})).groups[
        "arm_flange"
    ]
    assert (flange.source, flange.mean_mm, flange.sd_mm) == (
        "survey",
        pytest.approx(0.4542, abs=1e-4),
        pytest.approx(0.358, abs=1e-3),
    )


def test_a_survey_of_another_gate_is_refused(gate_like, cases):
    with pytest.raises(InputError, match="20"):
        corrosion_of(
            gate_like(arms={"flange_mm": 25}, corrosion={"survey": str(cases / "surveys" / "plain.csv")})
        )


def test_dated_surveys_give_the_rate_and_carry_older_groups_forward(gate_like, tmp_path):
    files = [
        survey(tmp_path, "new.csv", "Date: 2020-06-01", [0.9, 1.0, 1.1]),
        survey(tmp_path, "old.csv", "Date: 2016-06-01", [0.1, 0.2, 0.3]),
        survey(tmp_path, "skin.csv", "Date: 2016-06-01", [0.4, 0.5, 0.6], "skin"),
    ]
    found = corrosion_of(gate_like(corrosion={"survey": files}))
    assert found.groups["arm_flange"].mean_mm == pytest.approx(1.0)
    # Three readings each time move it part of the way from the lifetime rate to their slope.
    assert 1.0 / 9 + 0.02 < found.groups["arm_flange"].rate_mm_per_year < 0.2
    assert found.groups["skin"].mean_mm == pytest.approx(0.5 * 9 / 5)
    assert any("carried forward" in text for text in found.warnings)


def test_two_undated_surveys_of_one_group_are_refused(gate_like, tmp_path):
    files = [survey(tmp_path, name, "Readings", [0.1, 0.2]) for name in ("a.csv", "b.csv")]
    with pytest.raises(InputError, match="different date"):
        corrosion_of(gate_like(corrosion={"survey": files}))


def flange(gate_like, *files, **corrosion):
    return corrosion_of(gate_like(corrosion={"survey": list(map(str, files)), **corrosion})).groups[
        "arm_flange"
    ]


def test_sound_members_do_not_hide_a_corroded_one(gate_like, cases):
    alone, both = (
        flange(gate_like, cases / "surveys" / "by_member" / n) for n in ("lower_arm.csv", "all_arms.csv")
    )
    assert (both.mean_mm, both.member) == (pytest.approx(1.85), "lower arm flange")
    assert (both.sd_mm, both.rate_mm_per_year) == pytest.approx((alone.sd_mm, alone.rate_mm_per_year))


def test_the_worst_member_covers_one_that_scatters_more(gate_like, tmp_path):
    rows = "left arm flange,1.9\nleft arm flange,2.1\nright arm flange,0.0\nright arm flange,2.0\n"
    (tmp_path / "s.csv").write_text("component,corrosion depth (mm)\n" + rows)
    found = flange(gate_like, tmp_path / "s.csv")
    assert (found.mean_mm, found.mean_mm + 3 * found.sd_mm) == pytest.approx((2.0, 1.0 + 3 * 2**0.5))


def test_a_member_left_out_of_the_latest_survey_still_counts(gate_like, tmp_path):
    old = survey(tmp_path, "old.csv", "Date: 2016-06-01", [1.4, 1.5, 1.6], "lower arm flange")
    new = survey(tmp_path, "new.csv", "Date: 2020-06-01", [0.1, 0.2, 0.3], "upper arm flange")
    assert flange(gate_like, old, new).mean_mm == pytest.approx(1.5 * 9 / 5)


def test_a_slope_within_the_noise_does_not_slow_the_rate(gate_like, cases):
    earlier, latest = (cases / "surveys" / "by_member" / name for name in ("2022.csv", "2024.csv"))
    both, alone = flange(gate_like, earlier, latest), flange(gate_like, latest)
    assert alone.rate_mm_per_year <= both.rate_mm_per_year < 1.1 * alone.rate_mm_per_year
    assert flange(gate_like, earlier, latest, years_in_service=None).rate_mm_per_year is None


def test_a_slower_slope_that_is_well_measured_counts_down_to_half_the_lifetime_rate(gate_like, tmp_path):
    old = survey(tmp_path, "old.csv", "Date: 2016-06-01", [1.7, 1.9] * 100)
    new = survey(tmp_path, "new.csv", "Date: 2020-06-01", [1.9, 2.1] * 100)
    found = flange(gate_like, old, new)
    assert found.mean_mm == pytest.approx(2.0, abs=0.05)
    assert found.rate_mm_per_year == pytest.approx(found.mean_mm / 9 / 2)


def test_the_rate_has_no_pole_where_the_coating_ends(gate_like):
    def rate(age):
        corrosion = {"years_in_service": age, "coating_life_years": 15, "arm_flange": {"mean_mm": 0.8}}
        return corrosion_of(gate_like(corrosion=corrosion)).groups["arm_flange"].rate_mm_per_year

    assert [rate(age) for age in (14.9, 15, 15.1, 20, 25, 0.01)] == pytest.approx([0.16] * 4 + [0.08, 0.8])


@pytest.mark.parametrize("law", ["normal", "gamma", "lognormal", "weibull"])
@pytest.mark.parametrize("mean", [0.0, 0.01, 0.3, 1.0])
def test_a_stated_rate_acts_as_stated(gate_like, law, mean):
    depth = {"mean_mm": mean, "sd_mm": 0.3, "distribution": law, "rate_mm_per_year": 0.05}
    gate = gate_like(corrosion={"arm_flange": depth})
    corroded = corrosion_of(gate)
    losses = EvenLosses(Components(structure_of(gate)), corroded.groups, 1.0, corroded.condition.clocks)
    u = np.repeat(special.ndtri((np.arange(4000)[:, None] + 0.5) / 4000), len(losses.components), axis=1)
    now, then = (
        losses.field(Scenario(years=years)).means_at(u)[:, losses.components.groups == "arm_flange"]
        for years in (0, 10)
    )
    # A normal rate counts as 0 where it is negative, which adds a tenth at the widest scatter.
    assert 0.049 < np.mean(then - now) / 10 < 0.056
    assert np.std(then - now) / 10 < 0.055


def test_a_shallow_group_is_carried_forward_by_its_stated_rate(gate_like, tmp_path):
    old = survey(tmp_path, "old.csv", "Date: 2016-06-01", [-0.3, 0.0, 0.33])
    new = survey(tmp_path, "new.csv", "Date: 2020-06-01", [0.1, 0.2], "skin")
    found = flange(gate_like, old, new, arm_flange={"rate_mm_per_year": 0.05})
    assert (found.mean_mm, found.sd_mm) == pytest.approx((0.21, 0.315 + 0.2 * 0.50 / 0.47), abs=1e-3)


@pytest.mark.parametrize(
    "names",
    [("一号支臂翼缘", "二号支臂翼缘"), ("arm flange A", "arm flange B"), ("1号支臂翼缘", "2号支臂翼缘")],
)
@pytest.mark.parametrize("depths", [(4.0, 0.4), (0.4, 4.0)])
def test_members_are_told_apart_however_they_are_numbered(gate_like, tmp_path, names, depths):
    rows = "".join(
        f"{name},{depth + step}\n" for name, depth in zip(names, depths, strict=True) for step in (-0.1, 0.1)
    )
    (tmp_path / "s.csv").write_text("component,corrosion depth (mm)\n" + rows, "utf-8")
    assert flange(gate_like, tmp_path / "s.csv").mean_mm == pytest.approx(4.0)


@pytest.mark.parametrize(
    ("before", "after"),
    [("arm flange", "upper left arm flange"), ("arm flange",) * 2, ("lower arm flange",) * 2],
)
def test_a_later_survey_does_not_put_steel_back(gate_like, tmp_path, before, after):
    old = survey(tmp_path, "old.csv", "Date: 2016-06-01", [3.9, 4.0, 4.1], before)
    new = survey(tmp_path, "new.csv", "Date: 2020-06-01", [0.3, 0.4, 0.5], after)
    assert flange(gate_like, old, new).mean_mm == pytest.approx(4.0 * 9 / 5)


def test_an_old_survey_does_not_hide_that_corrosion_has_sped_up(gate_like, tmp_path):
    files = [
        survey(tmp_path, f"{year}.csv", f"Date: {year}-06-01", [depth - 0.05, depth, depth + 0.05])
        for year, depth in ((2009, 0.1), (2020, 0.3), (2024, 1.5))
    ]
    # The last two surveys have a slope of 0.3; a line through all three would have 0.07.
    assert 0.25 < flange(gate_like, *files, years_in_service=20).rate_mm_per_year <= 0.3


def test_clean_readings_do_not_prove_that_nothing_corrodes(gate_like, tmp_path):
    clean = survey(tmp_path, "s.csv", "Readings", [0.0] * 4)
    assert flange(gate_like, clean).rate_mm_per_year == pytest.approx(2 * 0.1 / 4**0.5 / 9)
