"""A girder's tipping: the elastic factor, the curve for imperfections, and the finding."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from radialgate.fem.buckling.modes import find_modes
from radialgate.fem.buckling.prestress import prestress
from radialgate.fem.standards.tipping import tipping_reduction
from radialgate.pipelines.assessment.findings import Kind
from radialgate.pipelines.assessment.model.scenario import Scenario
from radialgate.pipelines.assessment.screens.tipping import scaled_to, tipping, tipping_checks

from ..framings import framed
from ..gate_models import model_of


def narrow_flanged(gate_like, head_m):
    """Long overhangs compress the girders' narrow rear flanges, which only two diaphragms hold."""
    return gate_like(
        "coarse",
        gate={"width_m": 8.0},
        water={"head_m": head_m},
        skin={"thickness_mm": 20},
        girders={"depth_mm": 600, "flange_width_mm": 80, "flange_mm": 20},
        ribs={"count": 5, "depth_mm": 220, "web_mm": 20},
        diaphragms={"count": 2, "web_mm": 16},
        arms={"depth_mm": 300, "flange_width_mm": 260, "flange_mm": 20, "web_mm": 14},
        hoisting={"check": False},
    )


@pytest.fixture(scope="module")
def slender(gate_like):
    return model_of(narrow_flanged(gate_like, 7.5))


@pytest.mark.parametrize("slenderness", [0.3, 0.6, 1.0, 1.5, 3.0])
def test_the_curve_is_first_yield_of_a_bowed_flange(slenderness):
    """Ayrton and Perry: the bow adds η times the mean stress, and grows as 1 / (1 − σ/σcr)."""
    bow = 0.76 * (slenderness - 0.2)

    def over_yield(share):
        return share * (1 + bow / (1 - share * slenderness**2)) - 1

    expected = brentq(over_yield, 0.0, min(1.0, slenderness**-2) - 1e-9)
    assert tipping_reduction(slenderness) == pytest.approx(expected)


def test_the_elastic_factor_is_that_of_the_whole_gate_when_tipping_is_its_lowest_mode(slender):
    state = prestress(slender.analysis.closed, slender.analysis.head, slender.worse_side())
    (mode,), _ = find_modes(state, 1, arms=False)
    ours = min(check.elastic_factor for check in tipping_checks(slender))
    print(f"{ours:.3f} against {mode.factor:.3f}")
    assert mode.plate == "girder_flange"
    assert ours == pytest.approx(mode.factor, rel=0.05)


def test_a_girder_that_clears_the_safety_factor_only_if_perfect_blocks(slender):
    lower, upper = tipping_checks(slender)
    assert lower.elastic_factor > 2 * lower.required_factor
    assert lower.yield_factor > lower.required_factor > lower.factor
    assert upper.holds
    (finding,) = tipping([lower, upper])
    assert (finding.kind, finding.subject, finding.blocks) == (Kind.TIPPING, "girder_1", True)


@pytest.mark.slow
@pytest.mark.parametrize("group", ["girder_web", "girder_flange"])
def test_scaling_to_a_thinner_girder_overrates_it_no_more_than_the_solution_does(gate_like, slender, group):
    gate = narrow_flanged(gate_like, 7.5)
    depth = 0.35 * gate.thinnest()[group]
    rest = slender.typical_depths()[slender.components.groups == "skin"].item()
    thinned = {group: {"mean_mm": depth, "sd_mm": 0}, "unsurveyed": {"mean_mm": rest, "sd_mm": 0}}
    table = gate.corrosion.model_validate(gate.corrosion.model_dump(exclude_unset=True) | thinned)
    solved = tipping_checks(model_of(gate.model_copy(update={"corrosion": table})))
    scaled = scaled_to(Scenario(depths={group: depth}), [*tipping_checks(slender)], slender)
    for ours, reference in zip(scaled, solved, strict=True):
        assert 0.7 * reference.factor < ours.factor < 1.02 * reference.factor


@pytest.mark.slow
def test_well_held_girders_are_stocky_in_every_case(gate_like):
    model = model_of(gate_like("coarse"))
    checks = [*tipping_checks(model)]
    assert {check.case for check in checks} >= {"closed", "hoisting"}
    assert np.max([check.slenderness for check in checks]) < 0.4
    assert [*tipping(checks)] == []


@pytest.mark.slow
def test_the_sway_of_a_gate_is_not_taken_for_the_tipping_of_its_vertical_girders():
    model = model_of(
        framed("vertical", {"hoisting": {"check": False}, "cross_bracing": {"diagonals": False}})
    )
    (check,) = tipping_checks(model)
    assert 20 < check.elastic_factor < math.inf
