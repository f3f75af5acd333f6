"""A full solution may raise the model's stresses, never lower them, and no correction hides its own size."""

import pytest

from radialgate.pipelines.assessment.advice.thickness_limits import _without_buckling
from radialgate.pipelines.assessment.beta.accuracy import correction_limit, verified
from radialgate.pipelines.assessment.beta.design_point import demand_at
from radialgate.pipelines.assessment.beta.gate_beta import governing, system_beta
from radialgate.pipelines.assessment.model.scenario import TODAY
from radialgate.pipelines.assessment.screens.accuracy import failed

from ..gate_models import model_of, search_on, stand_in_for_full_solutions


@pytest.fixture(scope="module")
def model(gate_like):
    return model_of(gate_like("coarse", hoisting={"check": False}, corrosion={"model": "uniform"}))


@pytest.fixture
def full_solution_gives(model, monkeypatch):
    """Stands in for the full solution with a multiple of the uncorrected linear stress."""

    def stand_in(multiple):
        stand_in_for_full_solutions(
            monkeypatch, lambda _, point, __: multiple * demand_at(model, point).max()
        )

    return stand_in


def test_a_lower_full_solution_lowers_no_stress_and_its_difference_is_reported(model, full_solution_gives):
    full_solution_gives(0.8)
    result = verified(model, TODAY)
    point = governing(model, TODAY)
    assert demand_at(result.model, point) == pytest.approx(demand_at(model, point))
    check = result.check("today")
    assert check.error == pytest.approx(0.25)
    assert check.passes and "is kept" in check.name


def test_a_higher_full_solution_raises_the_stress_and_says_by_how_much(model, full_solution_gives):
    full_solution_gives(1.05)
    result = verified(model, TODAY)
    point = governing(model, TODAY)
    assert demand_at(result.model, point) == pytest.approx(1.05 * demand_at(model, point))
    assert result.check("today").passes and "+5.0%" in result.check("today").name


def test_a_large_correction_fails_though_it_leaves_no_error_at_its_own_point(model, full_solution_gives):
    full_solution_gives(1.25)
    result = verified(model, TODAY)
    assert result.error < 1e-9
    assert result.check("today").error == pytest.approx(0.25)
    (finding,) = failed([result.check("today")])
    assert finding.blocks


@pytest.mark.parametrize(("beta", "passes"), [(2.0, False), (3.3, False), (4.2, False), (6.4, True)])
def test_a_large_correction_stands_only_where_beta_has_room_for_an_error_of_that_size(
    model, full_solution_gives, beta, passes
):
    full_solution_gives(1.15)
    assert verified(model, TODAY).check("today", correction_limit(beta, 3.2)).passes == passes


def test_no_thickness_limit_is_given_where_its_stress_is_inaccurate(model, full_solution_gives):
    target = system_beta(model, TODAY) - 1.5
    full_solution_gives(1.0)
    assert 0 < _without_buckling(search_on(model, target), "arm_flange").furthest < 6
    full_solution_gives(1.12)
    assert _without_buckling(search_on(model, target), "arm_flange").furthest is None
