"""Welds and bolts against hand calculations, and the joints' forces against statics."""

import math
from dataclasses import replace

import numpy as np
import pytest
from pydantic import ValidationError

from radialgate.fem.forces import BarForces, BeamForces
from radialgate.fem.probes.cuts import force_directions
from radialgate.fem.standards.bearing import bearing_resistance
from radialgate.fem.standards.check import Stressed
from radialgate.geometry.structure import structure_of
from radialgate.pipelines.assessment.beta.gate_beta import system_beta
from radialgate.pipelines.assessment.results.joints import joint_forces, joints_not_checked
from radialgate.pipelines.studies.analysis import GateAnalysis

from ..gate_models import model_of
from .test_code_checks import assert_all_work_out

# The coarse gate's arm is an H of 180 × 140 × 8 × 12, so its flanges' middles are 168 mm apart.
BOLTS = {"bolt_diameter_mm": 20, "bolt_grade": 4.6}
END_PLATE = BOLTS | {"bolt_rows": 3, "bolts_per_row": 2, "row_spacing_mm": 100, "bolt_spacing_mm": 80}
ANGLE = {"section": "angle", "depth_mm": 63, "web_mm": 8, "flange_width_mm": 63, "flange_mm": 8}
BRACED = {"arms": {"bays": 2}, "bracing": ANGLE}
M20 = 245.0  # mm² in the thread


def demand(gate, name, forces, lost=None, places=1):
    analysis = GateAnalysis(gate)
    check = next(check for check in analysis.checks if check.name == name)
    stressed = Stressed(
        forces=np.array(forces, dtype=float).reshape(-1, 1, 1).repeat(places, axis=1),
        thickness=analysis.structure.thinned(lost or {}),
        member=np.zeros(1, dtype=int),
        stability=gate.stability,
    )
    return check.demand(stressed).item()


def on_bar(**forces):
    return BarForces(**dict.fromkeys(BarForces._fields, 0.0) | forces)


@pytest.mark.parametrize("section", ["H", "box"])
def test_an_all_round_weld_is_its_lines_summed_piece_by_piece(gate_like, section):
    gate = gate_like("coarse", arms={"section": section}, joints={"arm_weld": {"leg_mm": 8}})
    along = np.linspace(-0.5, 0.5, 2001)[1::2]
    width = 140 if section == "H" else 132
    flanges = [(84 * side + 0 * along, width * along, width) for side in (-1, 1)] * (
        2 if section == "H" else 1
    )
    webs = [(168 * along, side * (section == "box") * 66 + 0 * along, 168) for side in (-1, 1)]
    throat = 0.7 * 8 - 2.0 / 2
    area, about_x, about_y = (
        throat * sum(length * np.mean(of(y, x)) for y, x, length in (*flanges, *webs))
        for of in (lambda y, x: 1 + 0 * y, lambda y, x: y**2, lambda y, x: x**2)
    )
    across = 2e5 / area + 6e6 * 84 / about_x + 1e6 * width / 2 / about_y
    in_shear = 3e4 / (2 * 168 * throat)
    forces = on_bar(axial=-2e5, moment_x=-6e6, moment_y=1e6, shear=3e4)
    ours = demand(gate, "arm_1_weld", forces, {"arm_flange": 2.0, "arm_web": 1.0})
    assert ours == pytest.approx(math.hypot(across / 1.22, in_shear), rel=1e-4)


def test_a_lapped_brace(gate_like):
    gate = gate_like("coarse", **BRACED, joints={"bracing_weld": {"leg_mm": 6, "weld_length_mm": 200}})
    at_the_heel = 0.7 * 84e3 / ((100 - 2 * 6) * 4.2)
    assert demand(gate, "bracing_weld", on_bar(axial=84e3), places=2) == pytest.approx(at_the_heel)
    # A force at the centroid, 0.25 of the height from the heel, is one at the web's middle with that moment.
    height = structure_of(gate).bars("bracing")[0].section.height
    off_centre = on_bar(axial=84e3, moment_x=84e3 * 0.25 * height)
    assert demand(gate, "bracing_weld", off_centre, places=2) == pytest.approx(0.75 / 0.7 * at_the_heel)


def test_a_girders_welds_take_no_less_than_the_flanges_shear_flow(gate_like):
    """V S / I at the skin, of a section with 60 thicknesses of skin."""
    gate = gate_like("coarse", joints={"girder_weld": {"leg_mm": 6}})
    (profile, *_), skin = gate.profiles("girders"), gate.skin.courses[0]
    height = GateAnalysis(gate).structure.of("girder")[0].section.height
    areas = np.array([60 * skin**2, height * profile.web, profile.width * profile.flange])
    places = np.array([0, height / 2, height])
    centroid = areas @ places / areas.sum()
    inertia = areas @ (places - centroid) ** 2 + profile.web * height**3 / 12
    by_hand = 1e5 * areas[0] * centroid / inertia / (2 * 4.2)
    assert by_hand < demand(gate, "girder_1_weld", BeamForces(0, 0, 1e5), places=3) < 1.1 * by_hand


@pytest.mark.parametrize(
    ("changes", "forces", "expected"),
    [
        # Σ y² = 4 × 100², and Σ x² = 6 × 40².
        ({}, on_bar(moment_x=8e6), 8e6 * 100 / 4e4),
        ({}, on_bar(moment_y=2e6), 2e6 * 40 / 9600),
        ({}, on_bar(moment_x=8e6, axial=-6e4), 2e4 - 1e4),
        ({}, on_bar(moment_x=8e6, axial=-6e5), 0),
        ({}, on_bar(torque=1e6), 1e6 * math.hypot(100, 40) / 49600 * 170 / 140),
        ({}, on_bar(axial=6e4, shear=3e4), math.hypot(1e4, 5e3 * 170 / 140)),
        # With one row gone, two pairs are left 100 apart.
        ({"bolts_lost": 2}, on_bar(moment_x=8e6, axial=-6e4), 8e6 / 100 / 2 - 1e4),
    ],
)
def test_an_end_plates_worst_bolt(gate_like, changes, forces, expected):
    gate = gate_like("coarse", joints={"arm_bolts": END_PLATE | changes})
    assert demand(gate, "arm_1_bolts", forces) == pytest.approx(expected / M20, rel=1e-3)


def test_the_bolts_that_are_left_take_no_less_than_statics_gives(gate_like):
    """With an outer row gone their centre is 50 off the arm's axis, which runs through the middle row."""
    gate = gate_like("coarse", joints={"arm_bolts": END_PLATE | {"bolts_lost": 2}})
    assert 1 <= demand(gate, "arm_1_bolts", on_bar(axial=6e4)) / (6e4 / 2 / M20) < 1.6
    in_shear = (2e4 / 4 + 2e4 * 50 / (4 * math.hypot(50, 40))) * 170 / 140
    assert 1 <= demand(gate, "arm_1_bolts", on_bar(sideways_shear=2e4)) / (in_shear / M20) < 1.01


def test_a_friction_bolt_is_at_its_design_strength_when_it_slips(gate_like):
    """An M20 of grade 8.8 has P = 125 kN, and carries 0.9 μ P in shear or 0.8 P in tension."""
    bolts = BOLTS | {"bolt_grade": 8.8, "slip_factor": 0.4, "bolt_count": 3, "bolts_lost": 1}
    gate = gate_like("coarse", **BRACED, joints={"bracing_bolts": bolts})
    at_slip = on_bar(axial=2 * 0.9 * 0.4 * 125e3)
    assert demand(gate, "bracing_bolts", at_slip, places=2) == pytest.approx(0.8 * 125e3 / M20, rel=1e-3)


def test_no_lost_bolt_helps(gate_like):
    forces = on_bar(axial=-5e4, moment_x=9e6, moment_y=2e6, shear=2e4, torque=3e5)
    for rows, columns in ((2, 2), (4, 2), (3, 3), (5, 4)):
        plate = END_PLATE | {"bolt_rows": rows, "bolts_per_row": columns}
        stresses = [
            demand(
                gate_like("coarse", joints={"arm_bolts": plate | {"bolts_lost": lost}}), "arm_1_bolts", forces
            )
            for lost in range(rows * columns - max(rows, columns))
        ]
        assert np.diff(stresses).min() >= 0


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ({"joints": {"arm_bolts": END_PLATE | {"bolts_lost": 3}}}, "at most 2 may be lost"),
        ({"joints": {"arm_bolts": END_PLATE | {"bolt_grade": 5.6}}}, '"4.6" or "8.8" or "10.9"'),
        ({"joints": {"arm_bolts": END_PLATE | {"slip_factor": 0.3}}}, "preloaded"),
        ({"joints": {"bracing_weld": {"leg_mm": 6}}}, "no bracing"),
        (BRACED | {"joints": {"bracing_weld": {"leg_mm": 6}}}, "weld_length_mm: is missing"),
        ({"defects": [{"member": "arm_1", "kind": "bow", "text": "x", "size_mm": 9}]}, "of a brace"),
        ({"hoisting": {"closing_capacity_kN": 50}}, "ropes cannot push"),
    ],
)
def test_what_cannot_be_checked_is_refused(gate_like, tables, cause):
    with pytest.raises(ValidationError, match=cause):
        gate_like("coarse", **tables)


def test_a_bow_adds_its_moment_to_its_own_brace(gate_like):
    box = {"arms": {"bays": 2}, "bracing": ANGLE | {"section": "box"}}
    for braces in (BRACED, box):
        straight = gate_like("coarse", **braces)
        first, second = (
            gate_like(
                "coarse", **braces, defects=[{"member": name, "kind": "bow", "text": "x", "size_mm": 10}]
            )
            for name in ("bracing_1_left", "bracing_2")
        )
        pushed = on_bar(axial=-5e4)
        with_moments = (
            demand(straight, "bracing_stability", pushed._replace(**{axis: sign * 5e5}), places=2)
            for axis in ("moment_x", "moment_y")
            for sign in (-1, 1)
        )
        assert demand(first, "bracing_stability", pushed, places=2) == pytest.approx(max(with_moments))
        assert demand(second, "bracing_stability", pushed, places=2) == demand(
            straight, "bracing_stability", pushed, places=2
        )


def test_a_thin_web_cripples_before_it_yields(gate_like):
    gate = gate_like(
        "coarse", girders={"web_mm": 8, "flange_mm": 12, "flange_width_mm": 156}, diaphragms={"web_mm": 10}
    )
    structure = GateAnalysis(gate).structure
    height = structure.of("girder")[0].section.height
    crippling = 0.8 * 4**2 * (1 + 3 * 180 / height * (4 / 12) ** 1.5) * math.sqrt(206e3 * 235 * 12 / 4)
    assert crippling < (180 + 60) * 4 * 235
    ours = bearing_resistance(structure, 0, structure.thinned({"girder_web": 4.0}))
    assert ours == pytest.approx(crippling + 156 * 10 * 235)


@pytest.fixture(scope="module")
def model(gate_like):
    joints = {
        "arm_weld": {"leg_mm": 3},
        "arm_bolts": END_PLATE,
        "bracing_weld": {"leg_mm": 6, "weld_length_mm": 200},
        "bracing_bolts": BOLTS | {"bolt_count": 2},
        "girder_weld": {"leg_mm": 6},
    }
    bowed = [{"member": "bracing_2", "kind": "bow", "text": "x", "size_mm": 5}]
    return model_of(gate_like("coarse", **BRACED, joints=joints, defects=bowed), 1000)


def test_every_joint_shows_its_working_with_the_forces_that_are_listed(model):
    checks = {(check.check, check.member, check.case): check for check in assert_all_work_out(model)}
    assert {"arm_2_bolts", "bracing_weld", "bracing_bolts", "girder_1_weld"} < {name for name, *_ in checks}
    listed = next(row for row in joint_forces(model) if (row.member, row.case) == ("arm_1_left", "hoisting"))
    given = {step.symbol: step.value for step in checks["arm_1_weld", "arm_1_left", "hoisting"].steps}
    assert (given["N"], given["My"]) == pytest.approx(
        (-1e3 * listed.axial_kN, 1e6 * abs(listed.moment_y_kNm))
    )
    assert joints_not_checked(model.analysis.gate, model.analysis.structure) == (
        "joint_trunnion",
        "joint_leaf",
    )


def test_a_weak_weld_governs_beta(model):
    without = [state for state in model.limit_states if not state.mode.of_joint]
    assert system_beta(model) < system_beta(replace(model, limit_states=tuple(without))) - 0.5


def test_the_arms_joints_balance_the_pins(model):
    """The frame between them carries only its own weight, which is vertical."""
    on_frame = np.zeros(3)
    for arm in model.analysis.structure.bars("arm"):
        row = next(
            r for r in joint_forces(model) if (r.member, r.case) == (f"arm_{arm.number + 1}_right", "closed")
        )
        forces = [row.axial_kN, row.shear_kN, 0, 0, row.sideways_shear_kN, 0]
        on_frame += (np.array(forces) @ force_directions(arm))[:3]
    moved = model.forces.cases["closed"].nominal.moved
    on_pin = (
        model.corroding.probes["trunnion"].read_each(moved, model.worse_side()[:, None], 1.0)[:3, 0, 0] / 1e3
    )
    assert on_frame[[0, 2]] == pytest.approx(on_pin[[0, 2]], abs=0.3)
    assert 1 < on_frame[1] - on_pin[1] < 5
