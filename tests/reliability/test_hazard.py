"""The annual probability of failure against closed forms."""

import math

import numpy as np
import pytest
from scipy import integrate, stats

from radialgate.reliability.hazard import Hazard, bands_of, levels_to_compute


def annual(hazard, beta_at):
    betas = levels_to_compute(hazard, beta_at)
    return sum(band.pf for band in bands_of(hazard, [*betas], [*betas.values()])), len(betas)


def exponential(heads, scale):
    return Hazard(tuple(heads), tuple(math.exp(-(head - heads[0]) / scale) for head in heads))


@pytest.mark.parametrize("rows", [2, 5, 200])
@pytest.mark.parametrize(
    ("median", "log_sd", "scale"), [(9, 0.06, 0.5), (8, 0.15, 0.3), (14, 0.1, 0.4), (6, 0.03, 1.0)]
)
def test_a_lognormal_capacity_under_an_exponential_hazard(rows, median, log_sd, scale):
    """P = E[G(capacity)]: the chance that the year's level passes the one that the gate can carry."""
    capacity = stats.lognorm(log_sd, scale=median)
    beyond = integrate.quad(
        lambda c: math.exp(-(c - 3) / scale) * capacity.pdf(c), 3, 40, points=[median], epsabs=0
    )
    hazard = exponential(np.linspace(3, 25, rows).tolist(), scale)
    ours, levels = annual(hazard, lambda head: math.log(median / head) / log_sd)
    assert ours == pytest.approx(capacity.cdf(3) + beyond[0], rel=0.02)
    assert levels <= 40


def test_a_normal_capacity_under_an_exponential_hazard():
    """E[exp(−(C − h₀)/a)] = exp(−(μ − h₀)/a + σ²/2a²)."""
    ours, _ = annual(exponential([2, 20], 0.5), lambda head: (10 - head) / 0.6)
    assert ours == pytest.approx(math.exp(-8 / 0.5 + 0.6**2 / 2 / 0.5**2), rel=1e-3)


def test_a_lognormal_capacity_under_a_power_law():
    """G = (h/h₀)^−k gives G(median) exp(k²σ²/2)."""
    heads = np.linspace(3, 30, 100)
    ours, _ = annual(Hazard(tuple(heads), tuple((heads / 3) ** -8)), lambda head: math.log(9 / head) / 0.12)
    assert ours == pytest.approx(3.0**-8 * math.exp((8 * 0.12) ** 2 / 2), rel=0.02)


@pytest.mark.parametrize("exceedance", [(0.4, 0.1, 0.01), (1.0, 0.5, 0.0), (0.3, 0.3, 0.0), (0.5, 0.0, 0.0)])
def test_every_year_is_counted_once(exceedance):
    bands = bands_of(Hazard((1, 2, 4), exceedance), [1, 4], [0.0, 0.0])
    shares = -np.diff([1, *exceedance, 0])
    assert [band.pf for band in bands] == pytest.approx(shares / 2)
    assert [(band.above, band.up_to) for band in bands] == [(None, 1), (1, 2), (2, 4), (4, None)]
