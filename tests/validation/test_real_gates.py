"""The gates in examples/gates, beside the few figures that their sources give."""

import re
from pathlib import Path

import numpy as np
import pytest

from radialgate.geometry.mesh import gate_blocks
from radialgate.geometry.structure import structure_of
from radialgate.pipelines import read_gate, solve

GATES = Path(__file__).parents[2] / "examples" / "gates"
NAMES = ("us_gate", "spillway_14x11", "folsom", "box_arm_spillway", "vertical_outlet")


@pytest.mark.parametrize("name", NAMES)
def test_every_value_is_marked_and_the_verdict_provisional(name):
    path = GATES / f"{name}.toml"
    tables = path.read_text("utf-8").partition("\n[gate]")[2]
    values = [line for line in tables.splitlines() if "=" in line]
    assert len(values) > 30
    assert [line for line in values if not re.search("  # (stated|assumed)", line)] == []
    assert read_gate(path).provisional


def test_the_us_gates_water_load_is_its_sheets():
    water = solve(GATES / "us_gate.toml", mesh_size_mm=900).water_load
    assert (water.horizontal_kN, water.vertical_kN) == pytest.approx((1175.2, 312.2), rel=0.001)


def test_the_ribs_of_the_14_by_11_m_gate_weigh_what_their_section_and_length_give():
    """Its sheet says 16,753 kg, which 24 such ribs over the whole arc cannot weigh."""
    gate = read_gate(GATES / "spillway_14x11.toml")
    thickness, kg = gate.design_thickness(), 0.0
    for block in gate_blocks(structure_of(gate)):
        a, b, c, d = block.corners
        kg += (
            block.zone.startswith("rib")
            * thickness[block.zone]
            * np.linalg.norm(np.cross(c - a, d - b))
            * 7.85e-6
        )
    print(f"ribs: {kg:.0f} kg")
    assert kg == pytest.approx(
        24 * (2 * 200 * 14 + 422 * 9) * 2 * np.arcsin(0.4) * 13_518 * 7.85e-6, rel=0.03
    )
