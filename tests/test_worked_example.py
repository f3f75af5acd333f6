"""The numbers of docs/worked-example.md, against a calculator, arithmetic of our own and the product."""

import math
import re
from pathlib import Path
from statistics import NormalDist

import pytest

from radialgate.pipelines import read_gate, solve
from radialgate.pipelines.assessment.beta.gate_beta import analyse
from radialgate.pipelines.assessment.code_checks import code_checks
from radialgate.pipelines.assessment.results.members import member_results

from .gate_models import model_of

ROOT = Path(__file__).parents[1]
GATE = ROOT / "examples" / "worked_example.toml"
PAGE = (ROOT / "docs" / "worked-example.md").read_text("utf-8")
ROWS = {
    cells[0]: cells[1:]
    for line in PAGE.splitlines()
    if line.startswith("|") and (cells := [cell.strip() for cell in line.split("|")[1:-1]])
}
KEYS = str.maketrans({"×": "*", "−": "-", "²": "**2", "³": "**3", "√": "sqrt", "π": "pi", ",": ""})


def number(text):
    return float(text.replace(",", ""))


def shown(text, digits=0.5):
    """To within so many units of its last digit. Whole thousands are taken as rounded."""
    last = 1000 if text.endswith(",000") else 10 ** -len(text.partition(".")[2])
    return pytest.approx(number(text), abs=digits * last)


def by_hand():
    """Without rounding, from the page's forces and the arm as it was built."""
    axial, strong, weak = (number(ROWS[name][-1]) for name in ("N", "Mx", "My"))
    width, flange, web, depth, young, fy = 140, 12 - 2, 8 - 2, 180 - 2, 206e3, 235
    clear, length = depth - 2 * flange, 1.024 * (3564 - 400)
    area = 2 * width * flange + clear * web
    ix = web * clear**3 / 12 + 2 * width * flange * (flange**2 / 12 + ((depth - flange) / 2) ** 2)
    iy = (2 * flange * width**3 + clear * web**3) / 12
    wx, wy, slender = 2 * ix / depth, 2 * iy / width, length / math.sqrt(iy / area)
    normal = slender / math.pi * math.sqrt(fy / young)
    s = 0.965 + 0.3 * normal + normal**2
    phi, phi_b = (s - math.sqrt(s**2 - 4 * normal**2)) / (2 * normal**2), 1.07 - slender**2 / 44000
    euler = math.pi**2 * young * iy / (1.1 * length**2)
    terms = axial / (phi * area), strong / (phi_b * wx), weak / (1.2 * wy * (1 - 0.8 * axial / euler))
    zeta = math.sqrt(math.log(1 + 0.147**2))
    return {
        **{"A": area, "Ix": ix, "Iy": iy, "Wx": wx, "Wy": wy, "iy": length / slender},
        **{"l0y": length, "λy": slender, "λny": normal, "sy": s, "φy": phi, "φb": phi_b},
        **dict(zip(("σN", "σMx", "σMy"), terms, strict=True)),
        **{"NEy": euler, "σ": sum(terms), "μS": 0.95 * sum(terms), "σS": 0.15 * 0.95 * sum(terms)},
        **{"μR": 1.213 * fy, "ζ": zeta, "m": math.log(1.213 * fy) - zeta**2 / 2},
    }


@pytest.mark.parametrize(("name", "exact"), by_hand().items())
def test_each_line_works_out(name, exact):
    working, value = ROWS[name]
    keys = {"__builtins__": {}, "sqrt": math.sqrt, "ln": math.log, "pi": math.pi}
    assert eval(working.translate(KEYS), keys) == shown(value, 0.51)
    assert exact == shown(value, 0.51)


def test_the_rounds_of_the_jc_method():
    mean, sd, r, zeta, m = (number(ROWS[name][-1]) for name in ("μS", "σS", "μR", "ζ", "m"))
    for row in "1234":
        own_sd, own_mean = zeta * r, r * (1 - math.log(r) + m)
        beta = (own_mean - mean) / math.hypot(own_sd, sd)
        better = own_mean - beta * own_sd**2 / math.hypot(own_sd, sd)
        assert [r, own_sd, own_mean, beta, better] == [shown(cell) for cell in ROWS[row]]
        r = number(ROWS[row][-1])
    assert ROWS["4"][3] == ROWS["β by the JC method"][0] == re.search(r"\*\*β = (.*?)\*\*", PAGE)[1]
    assert ROWS["σ"][-1] == ROWS["Stability stress"][0]


def test_integrating_adds_what_the_page_says():
    found = by_hand()
    load, log_resistance = NormalDist(found["μS"], found["σS"]), NormalDist(found["m"], found["ζ"])
    pf = sum(load.pdf(stress) * log_resistance.cdf(math.log(stress)) for stress in range(1, 400))
    gain = -NormalDist().inv_cdf(pf) - number(ROWS["β by the JC method"][0])
    assert gain == shown(re.search(r"also adds (\d\.\d+)", PAGE)[1])


def test_the_forces_are_the_products():
    solved = solve(GATE, depth_mm=2.0)
    arm = solved.arms[-1]
    assert -1e3 * arm.axial_kN == pytest.approx(number(ROWS["N"][-1]), abs=50)
    assert 1e6 * arm.moment_in_plane_kNm == shown(ROWS["Mx"][-1])
    assert 1e6 * arm.moment_out_of_plane_kNm == shown(ROWS["My"][-1])
    assert f"a stress of {arm.stability_out_of_plane_MPa:.1f}," in PAGE
    water = solved.water_load
    assert f"{water.horizontal_kN:,.0f} kN downstream and {water.vertical_kN:.0f} kN upward" in PAGE


@pytest.fixture(scope="module")
def model():
    return model_of(read_gate(GATE), mesh_size_mm=None)


def test_the_programs_steps_are_the_pages(model):
    """The page rounds its forces, and rounds as it goes, which moves a last digit by up to 1."""
    check = next(
        c for c in code_checks(model) if (c.member, c.check) == ("arm_2_right", "arm_2_out_of_plane")
    )
    steps = {step.symbol: step.value for step in check.steps}
    on_the_page = [symbol for symbol in ROWS if symbol in steps]
    assert len(on_the_page) == 20
    for symbol in on_the_page:
        assert steps[symbol] in (shown(ROWS[symbol][-1], 1), pytest.approx(number(ROWS[symbol][-1]), 1e-3)), (
            symbol
        )
    assert (check.capacity, check.ratio) == (144, shown(re.search(r"the ratio is (\d\.\d+)", PAGE)[1]))


def test_the_programs_figures_are_the_products(model):
    today = analyse(model)
    arm = member_results(model, today, today, code_checks(model))["arm_2_out_of_plane"]
    assert f"implies {model.analysis.gate.stability.out_of_plane_length_factor:.3f}," in PAGE
    assert arm.effects["closed"] == shown(ROWS["Stability stress"][1])
    assert arm.jc_beta == shown(ROWS["β by the JC method"][1])
    assert arm.beta == shown(ROWS["β of the arm, as reported"][1])
    assert today.beta == shown(ROWS["β of the whole gate"][1])
