"""Gates at the edge of what is accepted."""

import re

import pytest

from radialgate.geometry.mesh import mesh_gate
from radialgate.geometry.structure import structure_of
from radialgate.pipelines import solve

from ..framings import framed

BRACE = {"depth_mm": 140, "web_mm": 8, "flange_width_mm": 100, "flange_mm": 10}
STIFFENED = {"stiffener_spacing_m": 0.3, "stiffener_width_mm": 80, "stiffener_mm": 8}


def test_a_gusseted_brace_shares_no_line_with_its_arm(assert_conforms):
    gate = framed("plain", {"gate": {"trunnion_spacing_m": 4.4}, "arms": {"bays": 2}, "cross_bracing": BRACE})
    assert_conforms(mesh_gate(structure_of(gate), 900))


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        pytest.param("vertical_ribs", {"ribs": {"spacing_m": 0.526}}, id="the edge of a rib's flange"),
        pytest.param(
            "vertical",
            {"girders": STIFFENED, "arms": {"section": "box", "depth_mm": 560}},
            id="the plate behind a box arm, on a vertical girder",
        ),
        pytest.param(
            "box_arms",
            {"girders": STIFFENED | {"stiffener_spacing_m": 0.26}, "arms": {"depth_mm": 520}},
            id="the plate behind a box arm, on a horizontal girder",
        ),
        pytest.param(
            "vertical",
            {"girders": STIFFENED, "ribs": {"direction": "vertical", "count": 8, "spacing_m": 0.512}},
            id="a rib's web",
        ),
    ],
)
def test_a_stiffener_is_joined_to_a_plate_that_it_lies_against(assert_conforms, name, changes):
    assert_conforms(mesh_gate(structure_of(framed(name, changes)), 900))


def refusal(name, *changes):
    with pytest.raises(ValueError, match=r"must|allowed") as caught:
        framed(name, *changes)
    return str(caught.value.errors()[0]["ctx"]["error"])


@pytest.mark.parametrize(
    ("name", "changes", "blamed"),
    [
        ("plain", {"arms": {"spacing_m": 6.9}, "gate": {"trunnion_spacing_m": 3.0}}, "arms.spacing_m"),
        ("plain", {"gate": {"trunnion_spacing_m": 30.0}}, "gate.trunnion_spacing_m"),
        ("plain", {"girders": {"depth_mm": 90}}, "girders.depth_mm"),
        (
            "boxes",
            {"girders": {"stiffener_width_mm": 200, "web_spacing_mm": 315}},
            "girders.stiffener_width_mm",
        ),
        ("vertical_ribs", {"ribs": {"count": 70}}, "ribs.count"),
        ("vertical_ribs", {"ribs": {"count": 70, "spacing_m": 0.3}}, "ribs.count"),
        ("vertical", {"gate": {"width_m": 0.7, "trunnion_spacing_m": 0.5}}, "gate.width_m"),
    ],
)
def test_a_refusal_states_bounds_that_its_key_then_takes(name, changes, blamed):
    words, (table, key) = refusal(name, changes), blamed.split(".")
    assert words.startswith(blamed)
    bounds = re.search(r"must be (?:from ([\d.]+) to|at most|at least) ([\d.]*\d)", words).groups()
    for bound in filter(None, bounds):
        try:
            framed(name, changes, {table: {key: float(bound)}})
        except ValueError as error:
            fault = error.errors()[0]
            assert not fault["loc"] and not str(fault["ctx"]["error"]).startswith(blamed)


def test_a_refusal_offers_no_empty_range():
    words = refusal("plain", {"ribs": {"depth_mm": 540}, "diaphragms": {"depth_mm": 400}})
    assert "must be left out" in words


def test_a_refusal_names_the_level():
    assert "at least 72 at level 1" in refusal("by_level", {"arms": {"depth_mm": [60, 260, 200]}})


def test_diagonals_that_are_absent_are_not_blamed():
    bracing = {"web_mm": 8, "flange_width_mm": 600, "flange_mm": 10, "diagonals": False}
    words = refusal("plain", {"arms": {"bays": 10}, "bracing": bracing})
    assert words.startswith("arms.bays") and "diagonals" not in words


@pytest.mark.parametrize(("table", "depth"), [("bracing", 2500), ("cross_bracing", 1600)])
def test_braces_that_pass_through_their_neighbours_are_refused(table, depth):
    assert refusal("vertical", {table: {"depth_mm": depth}}).startswith(f"{table}.depth_mm")


def test_a_girder_much_deeper_than_it_is_long_is_still_read():
    changes = {"gate": {"width_m": 1.0, "trunnion_spacing_m": 0.6}, "girders": {"depth_mm": 2500}}
    result = solve(framed("plain", changes, {"arms": {"spacing_m": 0.6, "depth_mm": 200}}), mesh_size_mm=1500)
    assert 0 < result.leaf["girder_1_shear_MPa"] < 20
