"""The uniform model's system β between 3 and 4 against plain Monte Carlo. `pytest -s -m slow` prints the figures.

Both take the members' stresses from the same model, so this checks the probability and not the stresses.
"""

import numpy as np
import pytest
from scipy import optimize, special

from radialgate.pipelines.assessment.beta.gate_beta import analyse, system_beta
from radialgate.pipelines.assessment.model.scenario import TODAY, Scenario

from ..gate_models import model_of

BATCH, RESISTANCES = 2_000, 16  # states of the gate at a time, and sets of resistances drawn for each
# The reference must be good to 0.015, so that 0.04 is over twice the two methods' joint standard error.
ALLOWED, ALLOWED_QUICK, REFERENCE_ERROR = 0.04, 0.06, 0.015

WORN = {"mean_mm": 2.0, "sd_mm": 0.8, "distribution": "gamma"}
GATES = {
    "load factor and pin friction": (
        3.5,
        300,
        {"hoisting": {"trunnion_friction_cov": 0.3}, "corrosion": {"model": "uniform"}},
    ),
    "flood level and worn plates": (
        3.2,
        280,
        {
            "load": {"level_mean_m": 6.0, "level_sd_m": 0.6, "distribution": "gumbel"},
            "corrosion": {"model": "uniform", "arm_flange": WORN, "unsurveyed": WORN | {"sd_mm": 1.0}},
        },
    ),
}


def worst_demands(model, rng, count, scenario):
    """(limit state, gate): in gates whose loads and whose groups' depths are all drawn independently."""
    groups = np.unique(model.components.groups, return_inverse=True)[1]
    depths = model.losses.field(scenario).means_at(rng.standard_normal((count, groups.max() + 1))[:, groups])
    loads = model.loads.at(rng.standard_normal((count, len(model.loads.names))), scenario)
    factors, water = zip(*(case.coefficients(loads) for case in model.forces.cases.values()), strict=True)
    thinning = np.log(
        np.maximum(1 - depths / model.components.design, 0.3)
        * model.components.design
        / model.forces.linearised_at
    )
    found = []
    for state in model.limit_states:
        sites = model.sites[state.name]
        sites = sites[np.flatnonzero(sites.side == 0)]  # the other side is the same
        forces = sites.patterns @ np.array(factors[: len(sites.cases)]) + sites.slopes @ thinning.T * water[0]
        forces += sites.patterns[..., :1] * (thinning @ model.forces.cases["closed"].mass)
        lost = sites[np.zeros(1, dtype=int)].corroded(scenario, depths).lost
        found.append(
            sites.demand(forces[..., None, :], lost, model.stability, plates_buckle=True).max(axis=(0, 1, 2))
        )
    return found


def monte_carlo(model, scenario, batches):
    """β and its standard error, from counting the gates in which any member's drawn resistance is passed."""
    rng, shares = np.random.default_rng(1), []
    for _ in range(batches):
        effects = worst_demands(model, rng, BATCH, scenario)
        failed = np.zeros((RESISTANCES, BATCH), dtype=bool)
        for member, effect in zip(model.limit_states, effects, strict=True):
            log_sd = np.sqrt(np.log1p(member.cov**2))
            for _ in range(member.units if member.in_system else 0):
                scatter = rng.lognormal(-(log_sd**2) / 2, log_sd, failed.shape)
                failed |= member.bias * member.standard * scatter < effect
        shares.append(failed.mean(axis=0))
    shares = np.concatenate(shares)
    beta = -special.ndtri(shares.mean())
    return beta, shares.std() / np.sqrt(len(shares)) * np.sqrt(2 * np.pi) * np.exp(beta**2 / 2)


@pytest.mark.slow
@pytest.mark.parametrize("name", GATES)
def test_the_system_agrees_with_plain_monte_carlo(gate_like, name):
    aim, batches, changes = GATES[name]
    gate = gate_like("coarse", **changes)
    model = model_of(gate)
    # Our estimate only picks the water level, so that β stays in range when a member's formula changes.
    head = optimize.brentq(lambda h: system_beta(model, Scenario(head=h)) - aim, 2000, 15_000, xtol=20)
    scenario = Scenario(head=head)
    found, quick = analyse(model, scenario).beta, system_beta(model, scenario)
    reference, error = monte_carlo(model, scenario, batches)
    print(
        f"\n{name}, {head / 1e3:.2f} m: {found:.3f}, quick {quick:.3f}, against {reference:.3f} ± {error:.3f}"
    )
    assert 3 < reference < 4
    assert error < REFERENCE_ERROR
    assert found == pytest.approx(reference, abs=ALLOWED)
    assert quick == pytest.approx(reference, abs=ALLOWED_QUICK)


@pytest.mark.parametrize(
    "changes",
    [
        {"load": {"factor_mean": 1.8}, "hoisting": {"trunnion_friction_cov": 0.3}},
        {"load": {"level_mean_m": 9.5, "level_sd_m": 0.8, "distribution": "gumbel"}},
    ],
    ids=["load factor", "water level"],
)
def test_a_weakened_uniform_gate_against_plain_monte_carlo(gate_like, changes):
    changes = changes | {"hoisting": {"pin_diameter_mm": 100} | changes.get("hoisting", {})}
    model = model_of(gate_like("coarse", corrosion={"model": "uniform", "arm_flange": WORN}, **changes), 700)
    reference, error = monte_carlo(model, TODAY, 15)
    assert error < 0.015
    assert analyse(model).beta == pytest.approx(reference, abs=0.03)
