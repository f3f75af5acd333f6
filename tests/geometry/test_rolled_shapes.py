"""Rolled shapes by name, against their tables."""

import pytest
from pydantic import ValidationError

from radialgate.geometry.layout import section_in
from radialgate.geometry.rolled import rolled_named
from radialgate.pipelines import read_gate

SIZES = dict.fromkeys(("depth_mm", "web_mm", "flange_width_mm", "flange_mm"))


@pytest.mark.parametrize(
    ("name", "unit", "area", "strong", "weak"),
    [
        ("W10x39", 25.4, 11.5, 209, 45.0),
        ("WT7x15", 25.4, 4.42, 19.0, 9.79),
        ("C10x20", 25.4, 5.87, 78.9, 2.80),
        ("L4x4x3/8", 25.4, 2.86, 4.32, 4.32),
        ("2L4x4x3/8", 25.4, 5.72, 8.64, 16.0),
        ("I25a", 10, 48.5, 5020, 280),
        ("[18a", 10, 25.7, 1270, 98.6),
        ("L90x8", 10, 13.9, 106, 106),
    ],
)
def test_its_plates_have_nearly_the_tables_properties_and_no_more(gate_like, name, unit, area, strong, weak):
    gate = gate_like("reference", arms={"bays": 2}, bracing=SIZES | {"shape": name})
    shape = section_in(gate, "bracing").solid(gate.design_thickness())
    for own, listed in (
        (shape.area, area * unit**2),
        (shape.inertia_x, strong * unit**4),
        (shape.inertia_y, weak * unit**4),
    ):
        assert 0.93 < own / listed < 1.02


@pytest.mark.parametrize(
    ("written", "meant"),
    [("w10 × 39", "W10x39"), ("工25a", "I25a"), ("∠100×63×8", "L100x63x8"), ("L3 1/2x3x1/4", "L3-1/2x3x1/4")],
)
def test_it_is_named_as_drawings_name_it(written, meant):
    assert rolled_named(written) == rolled_named(meant)


def test_levels_may_differ_and_the_gate_reads_back(gate_like):
    gate = gate_like("reference", arms=SIZES | {"shape": ["W14x61", "HN400x200x8x13"]})
    assert [profile.depth for profile in read_gate(gate).profiles("arms")] == pytest.approx(
        [13.9 * 25.4, 400]
    )


@pytest.mark.parametrize(
    ("arms", "said"),
    [
        (SIZES | {"shape": "W10x38"}, "did you mean .*W10x39"),
        (SIZES | {"shape": "L4x4x5/9"}, "must be a rolled shape"),
        ({"shape": "W10x39"}, "either shape or the sizes"),
        (SIZES | {"shape": "C10x20"}, '"H" or "box"'),
    ],
)
def test_a_name_that_is_unknown_or_does_not_fit_is_refused(gate_like, arms, said):
    with pytest.raises(ValidationError, match=said):
        gate_like("reference", arms=arms)
