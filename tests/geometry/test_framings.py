"""Each framing is meshed as its gate file describes it, in one piece; and what cannot be built is refused."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest
from pydantic import ValidationError

from radialgate.geometry import mesh as meshing
from radialgate.geometry.errors import AnalysisError
from radialgate.geometry.layout import lay_out
from radialgate.geometry.mesh import gate_blocks, mesh_gate
from radialgate.geometry.structure import structure_of

from ..framings import FRAMINGS, framed

ARC = math.asin(3.6 / 6.5) + math.asin(1.4 / 6.5)


def areas(gate):
    """Of the whole gate's members, by zone."""
    found = {}
    for block in gate_blocks(structure_of(gate)):
        a, b, c, d = block.corners
        halves = 1 if np.abs(block.corners[:, 2]).max() < 1e-6 else 2
        key = block.zone if block.member else f"loose {block.zone}"
        found[key] = found.get(key, 0.0) + halves * np.linalg.norm(np.cross(c - a, d - b)) / 2
    return found


@pytest.mark.parametrize("name", FRAMINGS)
def test_the_mesh_conforms_and_has_every_zone(assert_conforms, name):
    gate = framed(name)
    mesh = mesh_gate(structure_of(gate), 600).mirrored()
    assert set(mesh.zone) == set(gate.design_thickness())
    assert_conforms(mesh)


def test_sizes_go_by_level_from_the_lowest():
    found = areas(framed("by_level"))
    heights = np.array([700 - 6 - 9, 620 - 6 - 8, 480 - 6 - 6])
    assert found["girder_web"] == pytest.approx(7000 * heights.sum())
    assert [found[f"girder_flange_{n}"] for n in (1, 2, 3)] == pytest.approx([7000 * 240] * 3)
    lengths = np.hypot(6500 - heights, 900) - lay_out(framed("by_level")).hub_length
    assert [found[f"arm_flange_{n}"] for n in (1, 2, 3)] == pytest.approx(
        2 * 2 * lengths * [240, 200, 160], rel=1e-3
    )
    edges = np.arcsin((np.array([0, 1.6, 3.5, 5]) - 3.6) / 6.5)
    assert [found[f"skin_{n}"] for n in (1, 2, 3)] == pytest.approx(7000 * 6500 * np.diff(edges), rel=0.03)
    assert found["rib_flange"] == pytest.approx(7 * 7000 * (80 - 4))
    assert found["loose rib_flange"] == pytest.approx(7 * 7000 * (80 - 4), rel=0.03)


def test_boxes_have_two_webs_and_stiffeners_inside():
    found, height = areas(framed("boxes")), 650 - 5 - 8
    assert found["girder_web"] == pytest.approx(2 * 2 * 7000 * height, rel=0.005)
    assert found["girder_flange"] == pytest.approx(2 * 7000 * 380)
    # Diaphragms at 0, 2.2 and 3.5 m leave room for two stiffeners and one at no more than 0.8 m.
    assert found["loose girder_stiffener"] == pytest.approx(2 * 2 * 6 * 80 * (height - 80), rel=0.01)


def test_vertical_ribs_carry_the_skin_alone_in_front_of_the_girders():
    gate = framed("behind_ribs")
    found, height = areas(gate), 5 + 220 - 6
    assert lay_out(gate).rib_z == pytest.approx((np.arange(6) + 0.5) * (7000 - 110) / 11)
    assert found["rib_web"] == pytest.approx(12 * height * (6500 - height / 2) * ARC, rel=0.01)
    assert found["rib_flange"] == pytest.approx(12 * 110 * (6500 - height) * ARC, rel=0.002)
    assert (found["girder_web"], found["girder_flange"]) == pytest.approx((2 * 7000 * 584, 4 * 7000 * 240))
    mesh = mesh_gate(structure_of(gate), 600)
    ribs, plates = (np.unique(mesh.cells[mesh.zones[zone]]) for zone in ("skin", "diaphragm"))
    assert not np.intersect1d(ribs, plates).size


def test_a_vertical_girder_keeps_its_depth_between_the_arms_whose_webs_lie_in_its_plane():
    structure = structure_of(framed("vertical"))
    grid, (low, high) = structure.grid, structure.layout.girder_angles
    between = grid.points[-1, (grid.angles > low) & (grid.angles < high)]
    assert 6500 - np.linalg.norm(between, axis=1) == pytest.approx(800 - 8 - 12, abs=4)
    assert [arm.axis.deep[2] for arm in structure.bars("arm")] == [0, 0]


def test_the_length_over_which_arms_merge_is_rigid_and_has_a_member_of_its_own():
    short, long = (structure_of(framed("plain", {"arms": {"hub_length_m": hub}})) for hub in (0.3, 0.7))
    spread = np.arccos(np.dot(*(arm.axis.along for arm in short.bars("arm"))))
    assert short.layout.hub_length == pytest.approx(110 / np.tan(spread / 2), abs=10)
    assert ("arm_root" in short.sets, "arm_root" in long.sets, long.layout.hub_length) == (True, False, 700)


@pytest.mark.parametrize(
    ("zone", "fault", "said"),
    [
        ("arm_web", lambda corners: corners + np.array([0, 0, 7.0]), "arm_web .* stands on nothing"),
        (
            "rib_web",
            lambda corners: corners * np.array([1, 1, 0.99]),
            "touches a plate to which it is not joined",
        ),
    ],
)
def test_a_crack_is_found(monkeypatch, zone, fault, said):
    def spoiled(structure):
        return [replace(b, corners=fault(b.corners)) if b.zone == zone else b for b in gate_blocks(structure)]

    monkeypatch.setattr(meshing, "gate_blocks", spoiled)
    with pytest.raises(AnalysisError, match=f"the mesh has a crack: .*{said}"):
        mesh_gate(structure_of(framed("plain")))


@pytest.mark.parametrize(
    ("name", "changes", "said"),
    [
        (
            "plain",
            {"arms": {"depth_mm": [300, 280, 260]}},
            "arms.depth_mm = [300.0, 280.0, 260.0]: must be one value, or one for each of the 2",
        ),
        ("plain", {"arms": {"web_mm": [10, 0.4]}}, "must be numbers from 2 to 100"),
        (
            "plain",
            {"arms": {"web_mm": [12, 10]}, "girders": {"heights_m": [2.9, 0.7]}},
            "must rise from the lowest",
        ),
        ("plain", {"skin": {"thickness_mm": [12, 10]}}, "skin.joints_m = []: must list"),
        (
            "plain",
            {"skin": {"thickness_mm": [12, 10], "joints_m": [5.5]}},
            "skin.joints_m = [5.5]: must lie from 0.1 to 4.9",
        ),
        ("plain", {"girders": {"behind_ribs": True}}, 'ribs.direction = "vertical"'),
        ("plain", {"girders": {"web_spacing_mm": 200}}, 'must go with girders.section = "box"'),
        ("plain", {"girders": {"stiffener_mm": 8}}, "give all of stiffener_spacing_m"),
        ("plain", {"ribs": {"section": "channel"}}, "must have both flange_width_mm and flange_mm"),
        ("plain", {"ribs": {"spacing_m": 0.5}}, "for horizontal ones give ribs.heights_m"),
        ("plain", {"arms": {"section": "tube"}}, 'must be "H" or "box"'),
        ("plain", {"diaphragms": {"depth_mm": 630}}, "diaphragms.depth_mm = 630: must be from 230 to 585"),
        (
            "boxes",
            {"girders": {"web_spacing_mm": 380}},
            "girders.web_spacing_mm = 380: must be from 50 to 370",
        ),
        (
            "behind_ribs",
            {"ribs": {"spacing_m": 2.0}},
            "ribs.spacing_m = 2: must space 12 ribs from 0.16 to 0.636 m apart",
        ),
        ("arms_at_edge", {"arms": {"spacing_m": 6.8}}, "arms.spacing_m = 6.8: must be from 0.500 to 6.719"),
        ("vertical", {"girders": {"web_mm": [20, 16]}}, "a vertical girder passes all levels"),
        ("vertical", {"arms": {"bays": 1}}, "must be 2 or more for [cross_bracing]"),
    ],
)
def test_refusals_name_the_key_and_what_fits(name, changes, said):
    with pytest.raises(ValidationError, match=re.escape(said)):
        framed(name, changes)


def test_an_arm_may_stand_at_the_gates_edge_beside_flanged_diaphragms():
    gate = framed("plain", {"gate": {"width_m": 7.62, "trunnion_spacing_m": 7.3}, "arms": {"spacing_m": 7.3}})
    assert areas(gate)["arm_web"] == pytest.approx(4 * 264 * (6500 - 637 - 700))
