"""Girders, ribs and skin against beam and plate formulas, on a gate where those apply.

The skin is nearly flat, the pressure nearly uniform, and the arms too long and light to restrain the girders.
"""

import numpy as np
import pytest

from radialgate.fem.standards.beams import buckling_web_stress
from radialgate.fem.standards.gb50017 import shear_buckling_factor
from radialgate.geometry.structure import structure_of
from radialgate.pipelines import solve

PRESSURE = 9.81e-6 * 58_500
FLAT = {
    "gate": {
        "width_m": 12,
        "height_m": 3,
        "radius_m": 60,
        "trunnion_height_m": 1.5,
        "trunnion_spacing_m": 10,
    },
    "water": {"head_m": 60},
    "girders": {
        "heights_m": [0.75, 2.25],
        "depth_mm": 1030,
        "web_mm": 20,
        "flange_width_mm": 400,
        "flange_mm": 30,
    },
    "diaphragms": {"count": 7},
    "arms": {"spacing_m": 10, "depth_mm": 200, "hub_length_m": 9},
}


def close(name, found, expected, tolerance):
    print(f"{name}: {found:.4g} against {expected:.4g}, {found / expected - 1:+.1%}")
    assert found == pytest.approx(expected, rel=tolerance)


def test_a_girder_is_a_beam_on_two_supports(gate_like):
    leaf = solve(gate_like(**FLAT, skin={"thickness_mm": 30}, ribs={"count": 0})).leaf
    load, span, overhang = 1500 * PRESSURE, 10_000, 1000
    areas, depths = np.array([1500 * 30, 1000 * 20, 400 * 30]), np.array([0, 500, 1000])
    behind = 1000 - areas @ depths / areas.sum()
    inertia = areas @ (depths - 1000 + behind) ** 2 + 20 * 1000**3 / 12
    moment = load * (span**2 / 8 - overhang**2 / 2)
    shear = load * (span / 2 - 85) * (400 * 30 * behind + 20 * behind**2 / 2) / (inertia * 20)
    sag = load * span**2 * (5 * span**2 - 24 * overhang**2) / (384 * 206000 * inertia)
    sag += load * span**2 / (8 * 206000 / 2.6 * 20_000)

    def both(name):
        return (leaf[f"girder_1_{name}"] + leaf[f"girder_2_{name}"]) / 2

    close("girder bending", both("bending_MPa"), moment * (behind + 15) / inertia, 0.03)
    close("girder shear", both("shear_MPa"), shear, 0.1)
    close("girder deflection", both("deflection_mm"), sag, 0.05)


def test_a_long_skin_panel_is_a_clamped_strip(gate_like):
    ribs = {"count": 7, "depth_mm": 600, "web_mm": 20}
    solution = solve(gate_like(**FLAT, skin={"thickness_mm": 20}, ribs=ribs)).solution
    height, z = solution.places["skin"].T
    moment = np.abs(solution.readings["skin"][4, (abs(z - 1250) < 1) & (height > 700) & (height < 2300), 0])
    # Ribs settle against the girders, which moves moment from edge to edge but leaves these two as they are.
    low, middle, high = moment[1:-1].reshape(4, 3).T
    close("skin edge moment", np.mean([low, high]), PRESSURE * 375**2 / 12, 0.05)
    close("skin edge plus middle", np.mean((low + high) / 2 + middle), PRESSURE * 375**2 / 8, 0.02)


def test_a_slender_web_keeps_its_elastic_buckling_stress():
    """Timoshenko's k = 5.34 + 4 (b/a)² for the 985 × 2392 mm end panel, with a tenth more after buckling."""
    critical = 6.018 * 186_184 * (5 / 985) ** 2
    assert shear_buckling_factor(985, 2392, 5.0, 235) * 235 / 3**0.5 == pytest.approx(
        1.1 * critical, rel=1e-3
    )
    assert shear_buckling_factor(985, 2392, 20.0, 235) == 1


def test_a_web_panel_in_bending_and_shear(gate_like):
    """σcr is within a tenth of Timoshenko's, with k = 23.9 in pure bending and 4 in compression, times that 1.1."""
    girder, plate = structure_of(gate_like()).bars("girder")[0], 1.1 * 186_184 * (5 / 985) ** 2

    def usage(front, rear, shear):
        return buckling_web_stress(
            girder, {"girder_web": 5.0, "girder_flange": 20.0, "skin": 10.0}, front, rear, shear
        ) / (235 / 3**0.5)

    assert usage(50, -50, 0) == pytest.approx(50 / (23.9 * plate), rel=0.1)
    assert usage(-10, -10, 0) == pytest.approx(10 / (4 * plate), rel=0.1)
    assert usage(50, 50, 20) == pytest.approx(20 / (6.018 * plate), rel=1e-3)
    assert usage(50, -50, 20) == pytest.approx(np.hypot(usage(50, -50, 0), usage(0, 0, 20)))


def test_an_arms_length_reaches_its_girders_centroid(gate_like):
    """Skin 600 × 10, web 985 × 12 and flange 300 × 20 balance at mid-depth. The arm leans 2042 in 6515."""
    assert structure_of(gate_like()).bars("arm")[0].lengths[0] == pytest.approx(
        (7500 - 492.5) * np.hypot(2042, 6515) / 6515
    )
