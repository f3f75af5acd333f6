"""A check's working can be followed on a calculator, and is the only source of its figures."""

import math
import re

import numpy as np
import pytest

from radialgate.fem.forces import BarForces
from radialgate.fem.standards.check import Stressed
from radialgate.fem.standards.sl74 import MODES
from radialgate.fem.standards.working import given, shown_working, step, steps_to
from radialgate.pipelines.assessment.code_checks import code_checks
from radialgate.pipelines.assessment.model.gate_forces import exact_today
from radialgate.pipelines.assessment.model.scenario import TODAY
from radialgate.pipelines.outputs.report.wording.language import catalogue
from radialgate.pipelines.studies.analysis import GateAnalysis

from ..framings import FRAMINGS, framed
from ..gate_models import model_of

NAMES = {"__builtins__": {}, "min": min, "max": max, "abs": abs, **vars(math)}
# Worn so far that many plates buckle locally, which takes the formulas through their other branches.
WORN = {"corrosion": {"years_in_service": 30, "unsurveyed": {"mean_mm": 3.0, "sd_mm": 0.6}}}
TRUNNION = {"hoisting": {"pin_diameter_mm": 160}, "trunnion": {"bush_length_mm": 260, "pin_span_mm": 340}}


def assert_works_out(steps):
    """Each line twice: with its numbers put in, and in its symbols from the lines before it."""
    known = {}

    def evaluated(text):
        words = re.sub(
            r"(?<![\w.])[^\W\d]\w*",
            lambda word: f"({known[word[0]]!r})" if word[0] in known else word[0],
            text,
        )
        return eval(words, NAMES)

    for line in steps:
        expected = pytest.approx(line.value, rel=1e-6, abs=1e-7)
        assert eval(line.expression, NAMES) == expected, line
        if line.formula is not None:
            assert evaluated(line.formula) == expected, line
        if line.condition:
            assert evaluated(line.condition), line
        assert line.symbol not in known
        assert line.meaning
        known[line.symbol] = line.value


def assert_all_work_out(model):
    checks = code_checks(model)
    for check in checks:
        assert_works_out(check.steps)
        assert check.steps[-1].value == check.ratio == pytest.approx(check.demand / check.capacity)
        if check.with_buckling:
            assert_works_out(check.with_buckling.steps)
            assert check.with_buckling.steps[-1].value == check.with_buckling.demand > check.demand
    return checks


@pytest.mark.parametrize(
    "framing",
    [pytest.param(name, marks=[pytest.mark.slow] * (name != "plain")) for name in ("plain", *FRAMINGS)],
)
def test_every_step_works_out_on_every_framing(framing):
    even = {"corrosion": {"model": "uniform"}}  # the same checks, in a fraction of the time
    model = model_of(framed(framing, WORN, TRUNNION, *[even] * (framing != "plain")), 1000)
    checks = assert_all_work_out(model)
    assert {state.name for state in model.limit_states} <= {check.check for check in checks}
    assert {"pin_bending", "pin_shear", "bush_pressure"} <= {check.check for check in checks}
    assert set(model.components.names) <= {check.member for check in checks}
    assert any(check.with_buckling for check in checks)


def test_a_rare_case_raises_the_capacity_in_a_step_of_its_own(gate_like):
    gate = gate_like(
        "coarse", cases={"ice": {"load_kN_per_m": 10, "height_m": 2.5, "allowable_factor": 1.15}}
    )
    by_case = {
        check.case: check
        for check in assert_all_work_out(model_of(gate, 1000))
        if (check.member, check.check) == ("arm_1_left", "arm_1_strength")
    }
    assert set(by_case) == {"closed", "hoisting", "ice"}
    assert by_case["closed"].capacity == pytest.approx(0.9 * 160)
    assert by_case["ice"].capacity == pytest.approx(1.15 * 0.9 * 160)


def test_each_side_has_its_own_checks(gate_like):
    worn = {"group": "arm_flange", "level": 1, "side": "left", "mean_mm": 3.0, "sd_mm": 0.3}
    checks = code_checks(model_of(gate_like("coarse", corrosion={"members": [worn]}), 1000))
    stress = {c.member: c.demand for c in checks if (c.check, c.case) == ("arm_1_out_of_plane", "closed")}
    assert set(stress) == {"arm_1_left", "arm_1_right"}
    assert stress["arm_1_left"] > 1.1 * stress["arm_1_right"]


@pytest.mark.parametrize(
    ("arms", "stress"),
    [
        # Each flange of 140 × 12 takes T / 168.
        ({}, 1e6 / 168 / (140 * 12)),
        # Bredt's flow T / 2A in a cell of 168 × 132, over a web's height; on its clear area, as a shear force is.
        ({"section": "box"}, 1e6 / (2 * 168 * 132) * 168 / (156 * 8)),
    ],
)
def test_a_torque_alone_gives_the_shear_stress_of_thin_walled_theory(gate_like, arms, stress):
    analysis = GateAnalysis(gate_like("coarse", arms=arms))
    check = next(check for check in analysis.checks if check.name == "arm_1_strength")
    forces = np.array(BarForces(0, 0, 0, 0, 0, torque=1e6)).reshape(-1, 1, 1)
    stressed = Stressed(
        forces=forces,
        thickness=analysis.structure.thinned({}),
        member=np.zeros(1, dtype=int),
        stability=analysis.gate.stability,
    )
    assert check.demand(stressed).item() == pytest.approx(math.sqrt(3) * stress)


def test_a_left_arm_may_be_thicker_than_it_was_drawn(gate_like):
    """As a cover plate makes it. It is then checked on its own plates, and draws force from the other arms."""
    model = model_of(gate_like("coarse", corrosion={"model": "uniform"}), 1000)
    components, loads = model.components, model.loads.nominal()
    sites = model.sites["arm_1_out_of_plane"]
    drawn = np.zeros(len(components))
    plated = np.where((components.names == "arm_1_left") & (components.groups == "arm_flange"), -4.0, 0.0)

    def right_and_left(depths):
        (exact,) = exact_today(model.forces, [sites], depths, loads)
        corrosion = exact.corroded(TODAY, depths[None])
        forces = model.forces.at(exact, loads, corrosion)
        return exact.demand(forces, corrosion.lost, model.stability, plates_buckle=False)[:, 0].ravel()

    right, left = right_and_left(plated) / right_and_left(drawn)
    areas = [2 * 140 * flange + (168 - flange) * 8 for flange in (12, 16)]
    assert right == pytest.approx(1, abs=0.03)
    assert left == pytest.approx(areas[0] / areas[1], abs=0.03)


OPERATORS = [
    "{} + {}",
    "{} - {}",
    "{}*{}",
    "{}/(7 + np.abs({}))",
    "{}/(a*c) - {}",
    "-({} - {})",
    "np.maximum({}, {})",
    "np.abs({})**2 - {}",
]


@pytest.mark.parametrize("seed", range(100))
def test_any_arithmetic_is_printed_with_the_brackets_that_it_needs(seed):
    rng = np.random.default_rng(seed)

    def random_formula(depth):
        if depth == 0:
            return rng.choice(["a", "b", "c", "1.5", "-2.5"])
        return "(" + rng.choice(OPERATORS).format(random_formula(depth - 1), random_formula(depth - 1)) + ")"

    values = {"a": 1.3, "b": -0.7, "c": 2.9}
    formula = random_formula(3)
    plain = eval(formula, {"np": np}, values)
    with shown_working():
        inputs = {name: given(name, "an input", value) for name, value in values.items()}
        steps = steps_to(step("x", "the result", eval(formula, {"np": np}, inputs)))
    assert steps[-1].value == pytest.approx(plain)
    assert_works_out(steps)


@pytest.mark.parametrize("mode", MODES, ids=lambda mode: mode.name)
def test_every_check_has_its_names(mode):
    names = catalogue("zh")["names"]
    has_levels = mode.member in ("arm", "girder") and not mode.listed_as
    assert (mode.listed_as or (f"{mode.member}_N_{mode.aspect}" if has_levels else mode.name)) in names
