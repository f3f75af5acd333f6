"""The uniform model's system β between 3 and 4 against plain Monte Carlo. `pytest -s -m slow` prints the figures.

Both take the members' stresses from the same model, so this checks the probability and not the stresses.
"""

import numpy as np
import pytest
from scipy import optimize, special

from radialgate.pipelines.assessment.scenario import Scenario

from ..gate_models import model_of

BATCH, RESISTANCES = 20_000, 16  # states of the gate at a time, and sets of resistances drawn for each
# The reference must be good to 0.015, so that 0.04 is over twice the two methods' joint standard error.
ALLOWED, ALLOWED_QUICK, REFERENCE_ERROR = 0.04, 0.06, 0.015

WORN = {"mean_mm": 2.0, "sd_mm": 0.8, "distribution": "gamma"}
GATES = {
    "load factor and pin friction": (
        3.5,
        30,
        {"hoisting": {"trunnion_friction_cov": 0.3}, "corrosion": {"model": "uniform"}},
    ),
    "flood level and worn plates": (
        3.2,
        28,
        {
            "load": {"level_mean_m": 6.0, "level_sd_m": 0.6, "distribution": "gumbel"},
            "corrosion": {"model": "uniform", "arm_flange": WORN, "unsurveyed": WORN | {"sd_mm": 1.0}},
        },
    ),
}


def monte_carlo(model, scenario, batches):
    """β and its standard error, from counting the gates in which any member's drawn resistance is passed."""
    rng, shares = np.random.default_rng(1), []
    for _ in range(batches):
        effects = model.worst_effects(rng.standard_normal((BATCH, len(model.names))), scenario)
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
    head = optimize.brentq(lambda h: model.system_beta(Scenario(head=h)) - aim, 2000, 15_000, xtol=20)
    scenario = Scenario(head=head)
    found, quick = model.analyse(scenario).beta, model.system_beta(scenario)
    reference, error = monte_carlo(model, scenario, batches)
    print(
        f"\n{name}, {head / 1e3:.2f} m: {found:.3f}, quick {quick:.3f}, against {reference:.3f} ± {error:.3f}"
    )
    assert 3 < reference < 4
    assert error < REFERENCE_ERROR
    assert found == pytest.approx(reference, abs=ALLOWED)
    assert quick == pytest.approx(reference, abs=ALLOWED_QUICK)
