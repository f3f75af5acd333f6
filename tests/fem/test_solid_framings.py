"""The solid of three gates that between them have every kind of joint, support and girder reading."""

from functools import cache

import numpy as np
import pytest

from radialgate.fem.decks.solid import solid_deck
from radialgate.fem.solid.flanges import flange_stresses
from radialgate.fem.solid.solve import read_solution
from radialgate.fem.solid.state import solve_mesh
from radialgate.geometry.solid.mesh import mesh_solid
from radialgate.pipelines.studies.analysis import GateAnalysis

from ..framings import framed

pytestmark = pytest.mark.slow

GATES = {
    "box_arms": ({"girders": {"section": "box"}, "skin": {"thickness_mm": [12, 8], "joints_m": [2.0]}},),
    "vertical": (),
    "vertical_boxes": (),  # whose inclined arms overlap at the rigid hub's face
}


@cache
def solved(name):
    analysis = GateAnalysis(framed(name, *GATES[name]))
    (shell,) = analysis.solve([analysis.uniform(1.0)], exact=True)
    state = solve_mesh(mesh_solid(analysis.structure, shell.thickness), analysis.head, analysis.tailwater)
    return state, read_solution(state), shell


def apart(found, expected):
    return np.linalg.norm(found - expected) / np.linalg.norm(expected)


@pytest.mark.parametrize("name", GATES)
def test_arm_force_within_2_and_flange_stress_within_5_per_cent(name):
    state, solid, shell = solved(name)
    assert apart(solid.on_pin, shell.on_pin) < 0.002
    for arm in state.mesh.structure.bars("arm"):
        key, own = f"arm_{arm.number + 1}", flange_stresses(state, arm.number)
        section = arm.section.solid(shell.thickness)
        axial, _, strong, weak, *_ = shell.readings[key][:, np.isin(shell.places[key], own.at), 0]
        corner = axial / section.area - np.abs(strong) / section.modulus_x - np.abs(weak) / section.modulus_y
        assert solid.readings[key][0] == pytest.approx(shell.readings[key][0], rel=0.02)
        assert len(own.at)
        assert own.worst == pytest.approx(corner, rel=0.05)


@pytest.mark.parametrize("name", GATES)
def test_readings_have_the_shells_places_components_and_signs(name):
    _, solid, shell = solved(name)
    assert {key.partition("_")[0] for key in set(shell.readings) - set(solid.readings)} == {
        "skin",
        "rib",
        "diaphragm",
    }
    for key, found in solid.readings.items():
        expected = shell.readings[key]
        assert solid.places[key] == pytest.approx(shell.places[key])
        assert found.shape == expected.shape
        if key.endswith("deflection"):
            assert apart(found, expected) < 0.25
        elif key.startswith("girder"):
            assert max(apart(found[1], expected[1]), apart(found[2], expected[2])) < 0.06
            # What twists a box is small beside its bending and shear, so only the signs are held.
            assert all(np.vdot(*pair) > 0 for pair in zip(found[3:], expected[3:], strict=True))
        else:
            # Steel gussets are softer than rigid ones. A loose brace would be 100 % apart, and a wrong sign 200 %.
            assert apart(found[0], expected[0]) < 0.35, key


def test_a_spherical_bearing_takes_no_moment_and_a_cylindrical_one_does():
    moments = {}
    for name in ("box_arms", "vertical_boxes"):
        state = solved(name)[0]
        (hub,) = state.mesh.hubs
        levers = state.mesh.points[hub.nodes] - hub.trunnion
        moments[name] = np.abs(np.cross(levers, state.reactions[hub.nodes]).sum(axis=0)) / 1e6
    assert moments["box_arms"].max() < 1e-3
    assert moments["vertical_boxes"][2] < 1e-3 < 0.1 < moments["vertical_boxes"][:2].max()


def test_side_guides_hold_the_skins_middle_at_the_outer_arms():
    guided, free = (solid_deck(solved(name)[0].mesh, 5000.0, 0.0) for name in ("box_arms", "vertical"))
    heights = np.array([700, 2900]) - 3600
    expected = np.column_stack([-np.sqrt(6500**2 - heights**2), heights, [0, 0]])
    assert guided.points[guided.guides] == pytest.approx(expected, abs=15)
    assert not len(free.guides)
