"""GB 50017-2017: tabulated stability factors, and beam-columns worked by hand."""

import math

import pytest

from radialgate.fem.standards.gb50017 import BeamColumn, lateral_factor, stability_factor
from radialgate.geometry.sections import section_of


def column_of(width, flange, web, lengths=(15000, 5000)):
    section, thickness = section_of("H", 485, width, flange="f", web="w"), {"f": flange, "w": web}
    return BeamColumn(section=section, thickness=thickness, fy=235, length_x=lengths[0], length_y=lengths[1])


def stresses(column, *forces):
    return column.in_plane(*forces), column.out_of_plane(*forces)


COLUMN = column_of(400, 15, 10)
SECTION = COLUMN.shape


@pytest.mark.parametrize(
    ("curve", "tabulated"),
    [("a", [0.981, 0.941, 0.883, 0.783, 0.638]), ("b", [0.970, 0.899, 0.807, 0.688, 0.555])],
)
@pytest.mark.parametrize("fy", [235, 355])
def test_tabulated_stability_factors(curve, tabulated, fy):
    found = [stability_factor(ratio * math.sqrt(235 / fy), fy, curve) for ratio in (20, 40, 60, 80, 100)]
    assert found == pytest.approx(tabulated, abs=1e-3)


def test_worked_beam_column():
    assert stresses(COLUMN, 900e3, 375e6) == pytest.approx((197.8, 181.6), abs=0.05)


def test_a_weak_axis_moment_adds_its_stress():
    stress = 20e6 / SECTION.modulus_y
    euler = math.pi**2 * 206000 * SECTION.inertia_y / 5000**2 / 1.1
    expected = (197.8 + stress, 181.6 + stress / (1.2 * (1 - 0.8 * 900e3 / euler)))
    assert stresses(COLUMN, 900e3, 375e6, 20e6) == pytest.approx(expected, abs=0.05)


def test_a_corroded_flange_loses_its_plastic_factor():
    thinned = column_of(400, 14.9, 10)
    assert stresses(COLUMN, 0.0, 1e6)[0] * SECTION.modulus_x == pytest.approx(1e6 / 1.05)
    assert stresses(thinned, 0.0, 1e6)[0] * thinned.shape.modulus_x == pytest.approx(1e6)


def test_a_very_slender_beam_takes_the_elastic_buckling_moment():
    """Timoshenko: Mcr = π/L √(E Iy G J + (π E/L)² Iy Iw)."""
    length = 300 * math.sqrt(SECTION.inertia_y / SECTION.area)
    torsion, warping = (2 * 400 * 15**3 + 470 * 10**3) / 3, SECTION.inertia_y * 485**2 / 4
    stiffness = (
        206000 * SECTION.inertia_y * (206000 / 2.6 * torsion + (math.pi / length) ** 2 * 206000 * warping)
    )
    critical = math.pi / length * math.sqrt(stiffness) / SECTION.modulus_x / 235
    assert lateral_factor(SECTION, 15, 300.0, 235) == pytest.approx(critical, rel=0.08)


def test_past_the_euler_load_the_stress_stays_positive_and_huge():
    assert min(stresses(COLUMN, 5e7, 1e6, 1e6)) > 1000


@pytest.mark.parametrize(("ratio", "gamma"), [(56, 1.05), (58.1, 1.0)])
def test_a_slender_web_loses_the_plastic_factor(ratio, gamma):
    """With as much bending as axial stress at the web's edge, α0 is 1 and class S3 ends at 40 + 18."""
    column = column_of(300, 15, 470 / ratio, (1.0, 1.0))
    section = column.shape
    axial, moment = 50 * section.area, 50 * section.inertia_x / 235
    assert stresses(column, axial, moment)[0] == pytest.approx(50 + 50 * 250 / 235 / gamma, rel=1e-4)
