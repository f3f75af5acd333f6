"""Seeded synthetic gates whose true corrosion is known. `pytest -s -m slow` prints how often the intervals hold it."""

import numpy as np
import pytest

from radialgate.reliability.scatter import fitted_length, variance_left

from ..gate_models import losses_of, write_survey

MEMBERS = {
    **{
        f"{side} {level} arm {part}": (f"arm_{number}_{side}", f"arm_{part}")
        for number, level in ((1, "lower"), (2, "upper"))
        for side in ("left", "right")
        for part in ("flange", "web")
    },
    **{f"rib {number}": (f"rib_{number}", "rib") for number in range(1, 13)},
}


UNREAD = ("right upper arm flange", "right upper arm web", "rib 3", "rib 6", "rib 9", "rib 12")


@pytest.mark.slow
@pytest.mark.parametrize("count", [5, 50])
def test_intervals_hold_the_truth_nine_times_in_ten(gate_like, tmp_path, count):
    """Each gate has its own level, scatter and spread, and each survey its gauge's offset. Rates have changed since
    the coating failed, 20 years ago. Six members of each gate are never read."""
    rng, held = np.random.default_rng(count), []
    for _ in range(50):
        level, cov, spread = rng.uniform(0.6, 2.0), rng.uniform(0.2, 0.7), rng.uniform(0.15, 0.45)
        loss = level * rng.lognormal(0, spread, len(MEMBERS))
        rate = loss / 20 * rng.gamma(11, 1 / 11, len(MEMBERS))
        files = []
        for year, ago in ((2018, 6), (2024, 0)):
            means = np.maximum(loss - rate * ago, 0.01)[:, None]
            depths = rng.gamma(cov**-2, means * cov**2, (len(MEMBERS), count)).clip(max=7.0)
            depths += rng.normal(0, 0.1, depths.shape) + rng.normal(0, 0.07)
            readings = {name: row for name, row in zip(MEMBERS, depths, strict=True) if name not in UNREAD}
            files.append(write_survey(tmp_path / f"{year}.csv", readings, f"{year}-06-01"))
        corrosion = {
            "survey": files,
            "years_in_service": 21,
            "numbered_from": "bottom",
            "survey_hints": {"values": "depth"},
            "arm_flange": None,
            "arm_web": None,
        }
        found = losses_of(gate_like(corrosion=corrosion))
        for key, *truths in zip(MEMBERS.values(), loss, rate, strict=True):
            intervals = (found[key].loss.interval, found[key].loss.rate_interval)
            held.append([low <= truth <= high for truth, (low, high) in zip(truths, intervals, strict=True)])
    is_unread = np.tile([name in UNREAD for name in MEMBERS], 50)
    read, unread = (np.mean(np.array(held)[which], axis=0) for which in (~is_unread, is_unread))
    print(
        f"\n{count} readings: loss {read[0]:.1%}, rate {read[1]:.1%}; unread: {unread[0]:.1%}, {unread[1]:.1%}"
    )
    assert read == pytest.approx(0.9, abs=0.05)
    assert np.mean(held, axis=0) == pytest.approx(0.9, abs=0.05)
    # An unread member's doubt follows the worst that was read, so its intervals are wider than nine in ten.
    assert min(unread) >= 0.85


@pytest.mark.parametrize("ratio", [0.3, 3.0, 30.0])
def test_the_variance_of_a_mean_along_a_line_is_vanmarckes(ratio):
    assert variance_left((300 * ratio, 1e-6), 300.0) == pytest.approx(
        2 * (ratio - 1 + np.exp(-ratio)) / ratio**2, rel=1e-3
    )


@pytest.mark.parametrize("length", [200.0, 800.0])
def test_the_correlation_length_is_found_where_positions_allow(length):
    rng, spots = np.random.default_rng(0), np.column_stack([np.arange(0, 9000, 100.0), np.zeros(90)])
    root = np.linalg.cholesky(np.exp(-np.abs(spots[:, :1] - spots[:, 0]) / length))
    members = [(spots, 1 + 0.5 * root @ rng.standard_normal(90) + rng.normal(0, 0.1, 90)) for _ in range(6)]
    assert fitted_length(members) == pytest.approx(length, rel=0.3)
    assert fitted_length([(40 * spots, rng.normal(1, 0.5, 90))]) is None
