"""The rules of evidence in docs/theory.md, each over 150 seeded random sets of records. None needs a mesh."""

from dataclasses import astuple, replace

import numpy as np
import pytest

from radialgate.reliability.corrosion.account import Source
from radialgate.reliability.corrosion.age import PUBLISHED_COV, PUBLISHED_RATE, Age
from radialgate.reliability.corrosion.condition import condition_at
from radialgate.reliability.corrosion.loss import pearson
from radialgate.reliability.corrosion.patches import Patch, stacked
from radialgate.reliability.corrosion.records import Records, Scope, Stated
from radialgate.reliability.corrosion.remarks import NotBelieved, Overruled

from ..random_records import (
    GROUPS,
    PLATES,
    of,
    plus,
    random_readings,
    random_records,
    random_subject,
    read,
    with_depths,
)

SEEDS = range(150)
AHEAD = (0.0, 7.0, 40.0)


def is_inferred(condition, plate):
    return all(account.source.is_inferred for account in condition.accounts[plate])


def figures(condition, plate):
    """Everything about one plate that is worse for being greater."""
    loss = condition.losses[plate]
    worst_patch = max((patch.depth for patch in condition.patches if patch.plate == plate), default=0.0)
    return np.array(
        [loss.mean, loss.doubt, loss.scatter, loss.rate or 0.0, loss.deepest, loss.mean + worst_patch]
    )


def on_record(condition, plate):
    """The same condition, with only what was measured or stated for that plate."""
    accounts = list(condition.accounts)
    accounts[plate] = tuple(account for account in accounts[plate] if not account.source.is_inferred)
    return replace(condition, accounts=tuple(accounts))


def disbelieved(condition):
    return [(r.later.subject, r.later.year) for r in condition.remarks if isinstance(r, NotBelieved)]


def test_1_carrying_a_survey_forward_equals_looking_ahead():
    """The same readings, once as the latest and once with a later survey of another group beside them."""
    for seed in SEEDS:
        rng = np.random.default_rng(seed)
        records = random_records(seed)
        readings = [record for record in records.readings if record.subject.group != "skin"]
        records = replace(records, readings=tuple(readings), stated=(), rates=())
        years = rng.uniform(1, 25)
        later = replace(
            records,
            age=Age(records.age.years + years, records.age.coating_life),
            readings=(
                *(replace(record, year=record.year - years) for record in readings),
                random_readings(rng, of(7), 0.0),
            ),
        )
        looking_ahead, carried = condition_at(records, years), condition_at(later)
        for plate in (plate for plate in range(7) if not is_inferred(carried, plate)):
            ahead, forward = on_record(looking_ahead, plate), on_record(carried, plate)
            assert astuple(forward.losses[plate]) == pytest.approx(astuple(ahead.losses[plate])), seed
            assert figures(forward, plate) == pytest.approx(figures(ahead, plate)), seed


def test_2_a_record_never_improves_what_was_measured_or_stated_for_another_member():
    compared = 0
    for seed in SEEDS:
        rng = np.random.default_rng(seed + 1000)
        records, subject = random_records(seed), random_subject(rng)
        added = with_depths(random_readings(rng, subject, 0.0), lambda depths: 0.1 * depths)
        for years in AHEAD:
            before, after = condition_at(records, years), condition_at(plus(records, added), years)
            for plate in set(range(len(GROUPS))) - subject.plates:
                if not is_inferred(before, plate):
                    compared += 1
                    assert np.all(figures(after, plate) >= figures(on_record(before, plate), plate) - 1e-9), (
                        seed
                    )
    assert compared > 500


def test_3_with_nothing_known_the_loss_is_the_age_based_default():
    loss = condition_at(Records(groups=GROUPS, age=Age(31.0, 1.0))).losses[0]
    assert loss.mean == pytest.approx(30 * PUBLISHED_RATE)
    assert np.hypot(loss.doubt, loss.scatter) == pytest.approx(PUBLISHED_COV * loss.mean)


def test_3_the_inference_is_bayes_rule_as_plain_sampling_gives_it():
    """Draw whole gates from the prior, and weigh each by the likelihood of two arms' readings."""
    rng, count, exposure = np.random.default_rng(0), 400_000, 30.0
    gate, arms, skin = rng.normal(0, [[0.4], [0.25], [0.25]], (3, count))
    first, second, unread_arm, unread_skin = rng.normal(0, 0.3, (4, count))
    centre = np.log((PUBLISHED_RATE + 0.01) * exposure) - (0.4**2 + 0.25**2 + 0.3**2) / 2
    weights = np.ones(count)
    for member, mean in ((first, 0.5), (second, 0.8)):
        miss = np.log(mean + 0.01 * exposure) - (centre + gate + arms + member)
        weights *= np.exp(-(miss**2) / (2 * 0.5**2 / 6))
    readings = (read(of(0), 0.0, [0.45, 0.55] * 3), read(of(1), 0.0, [0.75, 0.85] * 3))
    condition = condition_at(Records(groups=GROUPS, age=Age(31.0, 1.0), readings=readings))
    for plate, terms in ((2, gate + arms + unread_arm), (7, gate + skin + unread_skin)):
        losses = np.exp(centre + terms) - 0.01 * exposure
        mean = np.average(losses, weights=weights)
        sd = np.sqrt(np.average((losses - mean) ** 2, weights=weights))
        assert (condition.losses[plate].mean, condition.losses[plate].doubt) == pytest.approx(
            (mean, sd), rel=0.02
        )


def test_3_it_moves_further_the_more_members_were_read():
    for seed in SEEDS:
        rng = np.random.default_rng(seed)
        records = Records(groups=GROUPS, age=Age(rng.uniform(15, 50), 1.0))
        default = condition_at(records).losses[0].mean
        depths = (
            default * rng.choice([rng.uniform(0.05, 0.5), rng.uniform(1.5, 3)]) * rng.uniform(0.9, 1.1, 6)
        )
        moved = []
        for plate in (0, 1, 2):
            records = plus(records, read(of(plate), 0.0, depths))
            losses = condition_at(records).losses
            moved.append([(losses[unread].mean - default) / (depths.mean() - default) for unread in (3, 7)])
        in_group, in_gate = np.transpose(moved)
        assert np.all(np.diff(moved, axis=0) > 0) and np.all(in_gate < in_group) and in_gate[0] > 0, seed


def test_3_an_unread_member_is_never_surer_than_one_that_was_read():
    compared = 0
    for seed in SEEDS:
        for years in AHEAD:
            condition = condition_at(random_records(seed), years)
            read_plates = [p for p in range(len(GROUPS)) if condition.governing(p).source is Source.SURVEY]
            for plate in (p for p in range(len(GROUPS)) if is_inferred(condition, p)):
                alike = condition.governing(plate).source is Source.LIKE_MEMBERS
                for other in (p for p in read_plates if GROUPS[p] == GROUPS[plate] or not alike):
                    compared += 1
                    assert condition.losses[plate].doubt >= condition.governing(other).at(years).doubt, seed
    assert compared > 200


def test_4_a_record_that_is_not_believed_changes_nothing_for_the_better():
    tried = 0
    for seed in SEEDS:
        records = random_records(seed)
        for earlier in (record for record in records.readings if record.year < 0):
            plates = sorted(earlier.subject.plates)
            for subject in {earlier.subject, of(plates[-1])}:
                added = read(subject, 0.0, [0.0, 0.05, 0.1] * 4)
                if any(record.subject == subject and record.year == 0 for record in records.readings):
                    continue
                if (subject, 0.0) not in disbelieved(condition_at(plus(records, added))):
                    continue
                tried += 1
                for years in AHEAD:
                    before, after = condition_at(records, years), condition_at(plus(records, added), years)
                    for plate in range(len(GROUPS)):
                        assert np.all(figures(after, plate) >= figures(before, plate) - 1e-9), seed
    assert tried > 80


def test_5_splitting_an_inspection_into_files_or_visits_changes_nothing():
    for seed in SEEDS:
        rng, records, parts = np.random.default_rng(seed), random_records(seed), []
        last_days = set()
        for record in records.readings:
            cut = int(rng.integers(0, record.count + 1)) if record.year in last_days else record.count // 2
            last_days.add(record.year)
            for points, year in (
                (record.points[:cut], record.year - 0.35),
                (record.points[cut:], record.year),
            ):
                if points:
                    depths, spots = [p.depth for p in points], [p.spot for p in points]
                    parts.append(read(record.subject, year, depths, spots))
        whole, split = condition_at(records), condition_at(replace(records, readings=tuple(parts)))
        for plate in range(len(GROUPS)):
            assert figures(split, plate) == pytest.approx(figures(whole, plate), abs=1e-6), seed


def test_5_a_rate_comes_from_the_same_member():
    for seed in SEEDS:
        rng = np.random.default_rng(seed)
        alone = Records(groups=GROUPS, age=Age(30.0, 5.0), readings=(random_readings(rng, of(0), 0.0),))
        others = [random_readings(rng, of(plate), year) for plate in (1, 2) for year in (-6.0, 0.0)]
        measured = on_record(condition_at(plus(alone, *others)), 0)
        assert measured.losses[0].rate == on_record(condition_at(alone), 0).losses[0].rate


NAMES = {
    "named": [of(4), of(5), of(6)],
    "numbered": [of(4, 5, 6, placed=False, words=number) for number in "123"],
    "pooled": [of(4, 5, 6)],
}


@pytest.mark.parametrize("first", NAMES)
@pytest.mark.parametrize("second", NAMES)
def test_5_a_rate_does_not_depend_on_how_each_survey_names_the_members(first, second):
    scatter = np.tile([-0.05, 0.05], 18)
    readings = [
        read(subject, year, mean + scatter[: 36 // len(NAMES[names])])
        for names, year, mean in ((first, -5.0, 0.3), (second, 0.0, 1.2))
        for subject in NAMES[names]
    ]
    condition = condition_at(Records(groups=GROUPS, age=Age(31.0, 1.0), readings=tuple(readings)))
    assert [condition.losses[plate].rate for plate in (4, 5, 6)] == pytest.approx([0.9 / 5] * 3, rel=0.1)


def test_5_a_member_that_was_read_once_speeds_up_with_its_group():
    scatter = np.tile([-0.05, 0.05], 6)
    readings = (
        read(of(0), -5.0, 0.3 + scatter),
        read(of(0), 0.0, 1.2 + scatter),
        read(of(1), 0.0, 1.2 + scatter),
    )
    twice, once = condition_at(Records(groups=GROUPS, age=Age(31.0, 1.0), readings=readings)).losses[:2]
    assert 0.85 * twice.rate < once.rate <= twice.rate


def test_5_a_surveys_gauge_offset_does_not_average_out():
    for seed in SEEDS:
        rng = np.random.default_rng(seed)
        rate, years = rng.uniform(0.03, 0.08), rng.uniform(1, 2.5)
        scatter = np.tile([-0.1, 0.1], 200)

        def loss(offset, rate=rate, years=years, scatter=scatter):
            first = read(of(0), -years, rate * (25 - years) + scatter)
            second = read(of(0), 0.0, rate * 25 + scatter + offset)
            return condition_at(Records(groups=GROUPS, age=Age(30.0, 5.0), readings=(first, second))).losses[
                0
            ]

        assert loss(0.0).doubt > 0.05
        assert loss(-0.1).rate > 0.75 * loss(0.0).rate, seed


def test_7_no_worse_record_is_dropped_unsaid():
    """Each record is still in the condition, or was replaced by the member's own believed readings, or has a remark
    that blocks."""
    blocked = 0
    for seed in SEEDS:
        records = random_records(seed)
        condition = condition_at(records)
        for record in records.readings:
            for plate in record.subject.plates:
                loss = condition.losses[plate]
                read_later = any(
                    other.year > record.year and plate in other.subject.plates < record.subject.plates
                    for other in records.readings
                )
                assert loss.deepest >= record.deepest - 1e-9, seed
                assert read_later or loss.mean >= record.mean - 1e-9, seed
        overruled = [remark.stated for remark in condition.remarks if isinstance(remark, Overruled)]
        blocked += len(overruled)
        for entry in (entry for entry in records.stated if entry.scope is not Scope.UNSURVEYED):
            for plate in entry.subject.plates:
                loss = condition.losses[plate]
                has_own_entry = any(
                    other.scope is Scope.MEMBERS and other is not entry and plate in other.subject.plates
                    for other in records.stated
                )
                was_read = any(
                    plate in record.subject.plates
                    and record.year == 0
                    and record.count >= 3 * len(record.subject.plates)
                    for record in records.readings
                )
                is_covered = entry.mean <= loss.mean + 2 * loss.doubt + min(entry.sd, 0.5)
                assert is_covered or has_own_entry or was_read or entry in overruled, seed
    assert blocked > 5


def test_7_a_members_own_readings_replace_its_stated_loss_and_no_others():
    stated = Stated(subject=of(*PLATES["arm_flange"]), scope=Scope.GROUP, source="table", mean=4.8, sd=0.8)
    readings = (read(of(2), 0.0, [0.4, 0.5, 0.6] * 2),)
    condition = condition_at(Records(groups=GROUPS, age=Age(40.0, 5.0), readings=readings, stated=(stated,)))
    assert [loss.mean for loss in condition.losses[:4]] == pytest.approx([4.8, 4.8, 0.5, 4.8])
    assert condition.remarks == ()


def far_loss(loss, u):
    """The member's mean loss with half its local scatter, `u` standard deviations out."""
    sd = np.hypot(loss.doubt, loss.scatter / 2)
    return float(pearson(np.array(loss.mean), sd, np.array(loss.skew), np.array(u)))


@pytest.mark.parametrize("deeper", [lambda depths: depths + 0.25, lambda depths: depths + 1.5])
def test_deeper_latest_readings_make_no_plate_better(deeper):
    """Unless they are then believed, where before they were not: docs/theory.md says why that cannot be helped."""
    tried = 0
    for seed in SEEDS:
        records = random_records(seed)
        for record in (record for record in records.readings if record.year == 0):
            changed = tuple(with_depths(r, deeper) if r is record else r for r in records.readings)
            deepened = replace(records, readings=changed)
            if disbelieved(condition_at(records)) != disbelieved(condition_at(deepened)):
                continue
            tried += 1
            for years in AHEAD:
                before, after = condition_at(records, years), condition_at(deepened, years)
                for first, second in zip(before.losses, after.losses, strict=True):
                    assert second.mean >= first.mean - 1e-9, seed
                    assert second.deepest >= first.deepest - 1e-9, seed
                    assert far_loss(second, 3.0) >= far_loss(first, 3.0) - 1e-9, seed
    assert tried > 100


@pytest.mark.parametrize(
    ("then", "now"),
    [
        (of(0), of(0)),
        (of(0), of(0, 1)),
        (of(0), of(0, 1, placed=False, words="1#")),
        (of(0, 1, placed=False, words="north"), of(0)),
        (of(0, 1, placed=False, words="north"), of(0, 1, placed=False, words="1#")),
        (of(0, 1, 2, 3), of(0)),
    ],
)
@pytest.mark.parametrize("spot", [(2500.0, None), None])
def test_a_place_that_grew_fast_goes_on_so_whatever_its_member_was_called(then, now, spot):
    """From 1.0 to 4.5 mm in five years, which is 0.7 mm a year. Its lifetime rate is under 0.2."""
    sound, spots = [0.95, 1.05] * 12, [None] * 24 + [spot] * 3
    readings = (read(then, -5.0, [*sound, 1, 1, 1], spots), read(now, 0.0, [*sound, 4.5, 4.5, 4.5], spots))
    later = condition_at(Records(groups=GROUPS, age=Age(29.0, 5.0), readings=readings), 10)
    assert later.losses[0].deepest > 4.5 + 10 * 0.5
    if spot:
        assert max(patch.rate for patch in later.patches if patch.plate == 0) > 0.45


def along(*metres):
    return [(1e3 * position, None) for position in metres for _ in range(3)]


def surveyed(subject, year, depth, where):
    """Nine readings on a member 4 m long: at spots, in an area, or anywhere."""
    record = read(
        subject, year, depth + np.tile([-0.05, 0.0, 0.05], 3), where if isinstance(where, list) else None
    )
    points = (
        tuple(replace(point, area=where) for point in record.points)
        if isinstance(where, str)
        else record.points
    )
    return replace(record, points=points, extent=(4000.0, 0.0))


@pytest.mark.parametrize("earlier_subject", [of(0), of(0, 1)])
@pytest.mark.parametrize(
    ("then", "now", "is_read_again"),
    [
        (along(0.4, 0.9, 1.4), along(3.2, 3.5, 3.8), False),
        (along(0.4, 2.0, 3.6), along(3.2, 3.5, 3.8), False),
        (along(0.4, 0.9, 1.4), "upper part", False),
        ("lower part", "upper part", False),
        (None, along(3.2, 3.5, 3.8), False),
        (None, "upper part", False),
        (along(0.4, 0.9, 1.4), along(0.6, 1.1, 1.6), True),
        (along(1.9, 2.0, 2.1), along(0.4, 2.5, 3.6), True),
        (along(0.4, 0.9, 1.4), None, True),
        ("lower part", "lower part", True),
        (None, along(0.4, 2.0, 3.6), True),
        (None, None, True),
    ],
)
def test_a_later_survey_slows_corrosion_only_where_it_read(earlier_subject, then, now, is_read_again):
    """2.3 mm after 19 bare years is 2.3 × 29/19 = 3.51 mm after 29, unless the same steel shows less."""
    readings = (surveyed(earlier_subject, -10.0, 2.3, then), surveyed(of(0), 0.0, 2.3, now))
    records = Records(groups=GROUPS, age=Age(34.0, 5.0), readings=readings)
    condition = condition_at(records)
    if is_read_again:
        assert condition.losses[0].mean < 2.5
        return
    assert condition.losses[0].mean == pytest.approx(3.51, abs=0.01)
    assert condition.losses[0].rate == pytest.approx(2.3 / 19, rel=0.01)
    assert condition.losses[3].mean > 2.0  # nor are its unread neighbours taken to be better


def test_a_bad_member_is_not_lost_among_pooled_readings():
    """One rib goes from 0.5 to 2.0 mm in eight years, and the later crew does not say which reading is of which."""
    noise = np.tile([-0.05, 0.0, 0.05], 2)
    named = [read(of(rib), -8.0, 0.5 + noise) for rib in PLATES["rib"]]
    pooled = read(of(*PLATES["rib"]), 0.0, [*(0.7 + noise), *(0.7 + noise), *(2.0 + noise)])
    later = condition_at(Records(groups=GROUPS, age=Age(30.0, 5.0), readings=(*named, pooled)), 10)
    for rib in PLATES["rib"]:
        worst = later.losses[rib].mean + max(patch.depth for patch in later.patches if patch.plate == rib)
        assert worst == pytest.approx(2.0 + 10 * 1.5 / 8, rel=0.15)


def test_widely_scattered_pooled_readings_are_no_bad_member():
    for seed in range(40):
        depths = np.random.default_rng(seed).gamma(1.0, 0.5, 120)
        records = Records(groups=GROUPS, age=Age(30.0, 5.0), readings=(read(of(0, 1, 2, 3), 0.0, depths),))
        assert condition_at(records).patches == (), seed


def test_patches_add_only_where_they_lie_on_one_another():
    """Against the sum at every point of a fine grid."""
    grid = np.stack(np.meshgrid(*[np.arange(0.5, 12)] * 2), axis=-1).reshape(-1, 2)

    def inside(patch):
        return np.all((patch.box[0] < grid) & (grid < patch.box[1]), axis=1)

    for seed in range(100):
        rng = np.random.default_rng(seed)
        lows = rng.integers(0, 9, (rng.integers(1, 8), 2))
        boxes = [np.array([low, low + rng.integers(1, 7, 2)], dtype=float) for low in lows]
        patches = [Patch(0, box, rng.uniform(0.5, 3), 0.1, read=rng.random() < 0.3) for box in boxes]
        damage = sum(patch.depth * inside(patch) * (not patch.read) for patch in patches)
        sections = np.max([patch.depth * inside(patch) * patch.read for patch in patches], axis=0)
        worst = np.max([area.depth * inside(area) for area in stacked(patches)], axis=0)
        assert worst == pytest.approx(damage + sections), seed
