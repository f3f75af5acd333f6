"""The drawn field has the moments and the correlation that were asked for, and its means have the engine's law."""

import numpy as np
import pytest
from scipy import stats

from radialgate.reliability.gamma_field import GammaField, Noise
from radialgate.reliability.scatter import skew_left, variance_left

SHAPE, LENGTH = (64, 64), 4.0


def drawn(skew):
    """(row, column, draw)."""
    rng, field = np.random.default_rng(0), GammaField(SHAPE, LENGTH, skew)
    return np.hstack([field.from_noise(Noise.drawn(rng, 32, SHAPE))[0] for _ in range(24)]).reshape(
        *SHAPE, -1
    )


@pytest.mark.parametrize("skew", [0.0, 0.4, 0.9, 2.0])
def test_its_moments_and_correlation(skew):
    field = drawn(skew)
    assert (field.mean(), field.std()) == pytest.approx((0.0, 1.0), abs=0.03)
    assert stats.skew(field, axis=None) == pytest.approx(skew, abs=0.08)
    for steps in (1, 4, 8):
        assert np.mean(field * np.roll(field, steps, 0)) == pytest.approx(np.exp(-steps / LENGTH), abs=0.04)


@pytest.mark.parametrize("width", [4, 8, 16])
def test_the_mean_over_a_window_keeps_the_variance_and_at_most_the_skew_that_the_engine_takes(width):
    means = drawn(1.0).reshape(64 // width, width, 64 // width, width, -1).mean(axis=(1, 3))
    share = variance_left((width, width), LENGTH)
    assert means.var() == pytest.approx(share, rel=0.08)
    assert 0.7 < stats.skew(means, axis=None) / skew_left(np.array(share)) < 1.05
