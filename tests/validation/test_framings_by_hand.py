"""The new framings and checks against statics, beam formulas and worked values."""

import math

import numpy as np
import pytest

from radialgate.fem.forces import BeamForces
from radialgate.fem.standards.beams import normal_stresses
from radialgate.fem.standards.local_buckling import effective_share
from radialgate.fem.standards.open_columns import OpenColumn
from radialgate.fem.standards.options import Limits, Stability
from radialgate.fem.standards.responses import Checked
from radialgate.fem.standards.sl74 import Sl74
from radialgate.geometry.sections import section_of
from radialgate.geometry.structure import structure_of
from radialgate.pipelines import solve
from radialgate.pipelines.studies.analysis import GateAnalysis
from radialgate.pipelines.studies.buckling import effective_lengths

from ..framings import framed

WATER, YOUNG = 9.81e-6, 206_000


def demand_of(structure, name, forces, options=None, *, plates_buckle=False):
    """One check's, as built, under given forces."""
    (check,) = (
        check for check in Sl74(limits=Limits(), safety_factor=1.5).checks(structure) if check.name == name
    )
    checked = Checked([check], options or Stability(), structure.thinned({}), {check.members.name: forces})
    return checked.greatest(check, plates_buckle=plates_buckle)


def test_a_list_of_like_sizes_is_the_one_size():
    listed = {"arms": {"depth_mm": [280, 280], "section": ["H", "I"]}, "girders": {"web_mm": [10, 10]}}
    assert (
        solve(framed("plain", listed), mesh_size_mm=600).arms == solve(framed("plain"), mesh_size_mm=600).arms
    )


def test_a_millimetre_between_two_levels_changes_little_although_the_mesh_changes():
    braced = {
        "arms": {"bays": 3},
        "bracing": {"depth_mm": 140, "web_mm": 8, "flange_width_mm": 100, "flange_mm": 10},
    }
    alike, unlike = (solve(framed("plain", braced, {"arms": {"depth_mm": d}})) for d in (280, [280, 281]))
    for key, share in (("axial_kN", 0.01), ("flange_stress_MPa", 0.02)):
        assert [getattr(arm, key) for arm in unlike.arms] == pytest.approx(
            [getattr(arm, key) for arm in alike.arms], rel=share
        )
    for key in ("girder_1_bending_MPa", "rib_bending_MPa", "skin_stress_MPa"):
        assert unlike.leaf[key] == pytest.approx(alike.leaf[key], rel=0.05)


def test_the_pins_carry_the_water_and_spherical_ones_no_moment():
    result = solve(framed("box_arms"), mesh_size_mm=500)
    left, right = result.trunnions
    assert (left.side, right.side) == ("left", "right")
    assert left.downstream_kN + right.downstream_kN == pytest.approx(9.81 * 7 * 5**2 / 2)
    # Inclined arms push the pins apart by about their force times the sine of their slope.
    pushed = -sum(arm.cuts[0].axial_kN for arm in result.arms[::2]) * math.sin(math.atan(900 / 5863))
    assert right.thrust_kN == pytest.approx(pushed, rel=0.05)

    def at_pin(arms):
        """Of the arms' moments in their own planes, carried along their first pieces to the pin."""
        pairs = [arm.cuts[:2] for arm in arms[::2]]
        slopes = [
            (b.moment_in_plane_kNm - a.moment_in_plane_kNm) / (b.distance_m - a.distance_m) for a, b in pairs
        ]
        return sum(
            a.moment_in_plane_kNm - slope * a.distance_m for (a, _), slope in zip(pairs, slopes, strict=True)
        )

    straight = {"gate": {"trunnion_spacing_m": 6.0}, "arms": {"spacing_m": 6.0}}
    free, held = (
        solve(framed("plain", straight, {"gate": {"bearing": b}}), mesh_size_mm=500)
        for b in ("spherical", "cylindrical")
    )
    assert abs(at_pin(free.arms)) < 0.02 * abs(at_pin(held.arms))


@pytest.mark.parametrize(
    ("bearing", "guides", "factor"),
    [
        ("cylindrical", False, 1.0),
        ("spherical", False, 2.0),
        ("cylindrical", True, 0.5),
        ("spherical", True, 0.7),
    ],
)
def test_bearings_and_guides_give_eulers_four_cases(bearing, guides, factor):
    """Slight, straight arms of equal force under stiff girders. Their length between hub and girder is 5.16 m."""
    changes = {
        "gate": {
            "trunnion_spacing_m": 4.4,
            "trunnion_height_m": 2.5,
            "bearing": bearing,
            "side_guides": guides,
        },
        "water": {"head_m": 60.0},
        "girders": {"heights_m": [1.0, 4.0], "flange_mm": 60, "web_mm": 30},
        "arms": {"depth_mm": 90, "flange_width_mm": 260, "flange_mm": 10, "hub_length_m": 0.6},
    }
    analysis = GateAnalysis(framed("plain", changes), mesh_size_mm=500)
    length = 6.5 - 0.615 - (0.6 if bearing == "cylindrical" else 0.0)
    found = effective_lengths(analysis, analysis.gate.design_thickness(), analysis.head)["in_plane"].implied_m
    assert found == pytest.approx(factor * length, rel=0.07)


def test_vertical_ribs_are_beams_over_the_girders_and_the_skin_spans_between_them():
    """Above the upper girder, a rib and its strip of skin are a cantilever. Stiff girders let all ribs act alike."""
    gate = framed(
        "behind_ribs",
        {
            "water": {"head_m": 12.0},
            "girders": {"depth_mm": 1200, "web_mm": 30, "flange_mm": 50},
            "arms": {"hub_length_m": 0.8},
        },
    )
    analysis = GateAnalysis(gate)
    (solution,) = analysis.solve([{}])
    spacing, support, top = (7000 - 110) / 11, math.asin(-0.7 / 6.5), math.asin(1.4 / 6.5)
    number, angle = solution.places["rib"].T
    place = np.flatnonzero((number == 1) & (angle > support + 0.04))[0]
    beyond = np.linspace(angle[place], top, 2000)
    pressure = WATER * (12000 - 3600 - 6500 * np.sin(beyond))
    moment = np.trapezoid(pressure * spacing * 6500**2 * np.sin(beyond - angle[place]), beyond)
    # The strip of skin, the web and the flange, at 0, 109.5 and 219 mm.
    areas, depths = np.array([spacing * 10, 219 * 8, 110 * 12]), np.array([0, 109.5, 219])
    centroid = areas @ depths / areas.sum()
    inertia = areas @ (depths - centroid) ** 2 + 8 * 219**3 / 12
    stresses = normal_stresses(
        analysis.structure.of("rib")[0], solution.thickness, BeamForces(*solution.readings["rib"])
    )
    assert -stresses.rear[place, 0] == pytest.approx(moment * (219 - centroid) / inertia, rel=0.06)
    height, z = solution.places["skin"].T
    edge = np.flatnonzero((np.abs(height - 1800) < 250) & (np.abs(z - spacing / 2) < 1))[0]
    clamped = WATER * (12000 - height[edge]) * spacing**2 / 12
    assert abs(solution.readings["skin"][3, edge, 0]) == pytest.approx(clamped, rel=0.06)


def test_merged_arms_are_one_section_at_the_castings_face():
    structure = structure_of(framed("plain", {"arms": {"hub_length_m": 0.3}}))
    arms = structure.bars("arm")
    gap = 2 * 300 * math.tan(math.acos(arms[0].axis.along @ arms[1].axis.along) / 2)
    # Two flanges, each 220 mm and the gap wide, and two webs the gap apart.
    width = 220 + gap
    area, inertia = (
        2 * width * 16 + 2 * 248 * 10,
        2 * 16 * width**3 / 12 + 2 * (2480 * gap**2 / 4 + 248 * 10**3 / 12),
    )
    forces = np.zeros((6, 2, 1))
    forces[0, :, 0] = -300e3, -100e3
    expected = 400e3 / area + 100e3 * gap / inertia * width / 2
    assert demand_of(structure, "arm_root_strength", forces) == pytest.approx(expected)


def test_the_merged_arms_moment_about_the_pin_vanishes_on_the_sill():
    """So the stress there is little over the mean only if each arm's moment is taken with its right sign."""
    for name in ("by_level", "vertical"):
        analysis = GateAnalysis(framed(name), mesh_size_mm=500)
        (solution,), structure = analysis.solve([{}]), analysis.structure
        (root,), arms = structure.of("arm_root"), structure.bars("arm")
        ((_, places),) = root.groups
        axial, _, strong, weak, *_ = solution.readings["arm_root"][..., 0]
        # The pin's force passes through the trunnion, so it crosses the section where its own direction does.
        direction = math.atan2(-solution.on_pin[1], solution.on_pin[0]) - structure.layout.girder_angles[0]
        axis = 0 if structure.layout.vertical else 1
        own = -strong if axis == 0 else np.array([arm.axis.handed for arm in arms]) * weak
        crossing = (axial @ [at[axis] for at in places.values()] + own.sum()) / axial.sum()
        face = 1e3 * analysis.gate.arms.hub_length_m
        assert crossing == pytest.approx(face * direction, abs=0.02 * face)


@pytest.mark.parametrize(
    ("ratio", "outstand", "fy", "share"),
    [
        (38, False, 235, 1.0),
        (56.8, False, 235, 0.78),
        (113.6, False, 235, 0.445),
        (13.9, True, 235, 1.0),
        (20, True, 355, 0.650),
    ],
)
def test_effective_widths_are_those_of_en_1993_1_5(ratio, outstand, fy, share):
    assert effective_share(ratio * 10, 10, fy, outstand=outstand) == pytest.approx(share, abs=0.001)


def test_a_slender_box_arm_by_hand():
    """A 400 × 400 × 6 box, 5 m long, under 600 kN alone. φ is the code's table value for λ = 31 on curve b."""
    sizes = {
        "section": "box",
        "depth_mm": 400,
        "flange_width_mm": 400,
        "web_mm": 6,
        "flange_mm": 6,
        "hub_length_m": 1.2,
    }
    structure = structure_of(framed("plain", {"arms": sizes}))
    arm, forces = structure.bars("arm")[0], np.array([-600e3, 0, 0, 0, 0, 0]).reshape(6, 1, 1)
    area, gyration = 400**2 - 388**2, math.sqrt((400**2 + 388**2) / 12)
    options = Stability(out_of_plane_length_factor=31 * gyration / arm.lengths[1])
    whole, local = (
        {
            name: demand_of(structure, f"arm_1_{name}", forces, options, plates_buckle=flag)
            for name in ("strength", "out_of_plane")
        }
        for flag in (False, True)
    )
    assert whole["out_of_plane"] == pytest.approx(600e3 / area / 0.932, rel=0.002)
    slenderness = 388 / 6 / 56.8
    share = (slenderness - 0.22) / slenderness**2
    for key in whole:
        assert whole[key] / local[key] == pytest.approx(share, rel=0.002)


def test_an_equal_angle_buckles_as_timoshenko_says():
    """It bends about its weak axis, or twists and bends about the other. Properties are by thin-walled theory."""
    leg, t = 100, 8
    section = section_of("angle", leg, leg, flange="f", web="w")
    for length in (600, 1500, 4000):
        euler = math.pi**2 * YOUNG / length**2
        weak, strong, twist = euler * leg**2 / 24, euler * leg**2 / 6, YOUNG / 2.6 * t**2 / leg**2
        share = 1 - (leg**2 / 8) / (leg**2 / 3)
        coupled = min(np.roots([share, -(strong + twist), strong * twist]))
        exact = math.pi * math.sqrt(YOUNG / min(weak, coupled))
        found = OpenColumn(section=section, thickness={"f": t, "w": t}, fy=235, length=length).slenderness
        assert found == pytest.approx(exact, rel=0.01)
