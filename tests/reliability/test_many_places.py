"""The estimator behind every β, on problems with exact answers at β from 3 to 4. `pytest -s` prints them.

Every place fails with the chance Φ(z), for a z that is given against one load and the place's own variable.
"""

import numpy as np
import pytest
from scipy import optimize, special, stats

from radialgate.reliability.many_places import LEVELS, MOST_PLACES, ManyPlaces

LOADS = np.linspace(-4, 8, 25)
# In β: 0.02 is about 7 % of Pf. The quick estimate has an eighth of the points.
ALLOWED = {4096: 0.02, 512: 0.05}


def places_of(z, count, resistance, correlation):
    """`z` takes (place, load, level), and `correlation` is that of any two places' variables."""

    def failure_levels(some):
        return np.broadcast_to(
            z(some[:, None, None], LOADS[:, None], LEVELS), (len(some), len(LOADS), len(LEVELS))
        )

    squares = LOADS[:, None] ** 2 + LEVELS**2 + np.minimum(failure_levels(np.arange(count)), 0) ** 2
    return ManyPlaces(
        (LOADS,),
        np.sqrt(squares.min(axis=(1, 2))),
        resistance,
        failure_levels,
        lambda some: correlation + (1 - correlation) * np.eye(len(some)),
    )


def assert_both_estimates(name, places, exact, lower_by=0.0):
    found = {samples: places.estimate(np.arange(len(places.rough)), samples).beta for samples in ALLOWED}
    print(f"{name}: exact {exact:.3f}, verdict {found[4096] - exact:+.3f}, quick {found[512] - exact:+.3f}")
    for samples, allowed in ALLOWED.items():
        assert -allowed - lower_by < found[samples] - exact < allowed


def exact_for_planes(offsets, on_load, on_own, correlation, resistances):
    """Of places with z = on_load × load + on_own × level − offset, shared out evenly among some resistances.

    Given the load, the part that all levels share and its own resistance, each place is independent of the others.
    """
    nodes = np.linspace(-7, 9, 321)
    weights = stats.norm.pdf(nodes) * 0.05
    shared = np.hypot(on_load, on_own * np.sqrt(correlation)) * nodes[:, None]
    apart = on_own * np.sqrt(1 - correlation)
    values, counts = np.unique(offsets, return_counts=True)
    log_holds = sum(
        count / resistances * special.log_ndtr((nodes + offset - shared) / apart)
        for offset, count in zip(values, counts, strict=True)
    )
    group_fails = -np.expm1(log_holds) @ weights
    return -special.ndtri((1 - (1 - np.minimum(group_fails, 1)) ** resistances) @ weights)


@pytest.mark.parametrize("count", [12, MOST_PLACES - 20, 1200, 6000])
@pytest.mark.parametrize("resistances", [1, 6])
@pytest.mark.parametrize(("on_own", "correlation"), [(0.3, 0.0), (1.0, 0.0), (2.0, 0.0), (1.0, 0.6)])
@pytest.mark.parametrize("unlike", [0.0, 1.0])
def test_many_planes_against_their_integral(count, resistances, on_own, correlation, unlike):
    """Past the cap only some places get a table. β may then be low, as docs/theory.md says, but not high."""
    numbers = np.arange(count)
    steps = unlike * (numbers // resistances % 2)

    def beta(offset):
        return exact_for_planes(offset + steps, 0.8, on_own, correlation, resistances)

    offset = optimize.brentq(lambda offset: beta(offset) - 3.7, 2, 16, xtol=0.01)
    places = places_of(
        lambda place, load, level: 0.8 * load + on_own * level - offset - steps[place],
        count,
        numbers % resistances,
        correlation,
    )
    assert_both_estimates(f"{count} places", places, beta(offset), lower_by=0.1 * (count > MOST_PLACES))


@pytest.mark.parametrize(
    "demand",
    [
        lambda load, level: (1 + 0.15 * load) / np.maximum(1 - 0.1 * np.exp(0.45 * level), 0.02),
        lambda load, level: (1 + 0.15 * load) * np.maximum(1, 0.55 + 0.28 * np.exp(0.38 * level)),
        lambda load, level: (1 + 0.15 * load) * (1 + 3 * np.maximum(level - 3.6, 0)),
        lambda load, level: (1 + 0.15 * load) * np.maximum(1 + 0.2 * level, -0.4 * level),
    ],
    ids=["a thinning plate", "a kink between two cases", "two design points", "two on opposite sides"],
)
@pytest.mark.parametrize("count", [1, 8])
def test_curved_limit_states_against_their_integral(demand, count):
    """Each place has its own variable and its own lognormal resistance."""
    nodes = np.linspace(-6, 8, 1401)
    weights = stats.norm.pdf(nodes) * 0.01

    def z(scale, load, level):
        return np.log(scale * demand(load, level)) / 0.13

    def beta(scale):
        one_fails = special.ndtr(z(scale, nodes[:, None], nodes)) @ weights
        return -special.ndtri((1 - (1 - one_fails) ** count) @ weights)

    scale = optimize.brentq(lambda scale: beta(scale) - 3.2, 0.05, 0.8, rtol=5e-3)
    places = places_of(lambda _, load, level: z(scale, load, level), count, np.arange(count), 0.0)
    assert_both_estimates("curved", places, beta(scale))


@pytest.mark.parametrize("beta", [-2.5, 0.3, 3.2, 9.5, 14.0])
def test_one_plane_has_its_own_beta_and_design_point(beta):
    slopes = np.array([0.5, 0.3])
    length = np.sqrt(1 + slopes @ slopes)
    places = places_of(lambda _, load, level: 0.5 * load + 0.3 * level - beta * length, 1, np.zeros(1), 0.0)
    assert places.estimate(np.arange(1), 512).beta == pytest.approx(beta, abs=0.01)
    point = places.design_point(0)
    assert [point.beta, *point.loads, point.level] == pytest.approx([beta, *(beta * slopes / length)])
