"""Every load case against the gate as a free body, and the worked example of EM 1110-2-2107, Appendix F."""

import math

import numpy as np
import pytest

from radialgate.fem.decks.shell import shell_deck
from radialgate.fem.hoists import Ropes
from radialgate.fem.load_cases import Loading
from radialgate.fem.skin_lines import inward
from radialgate.pipelines import GateFile, new_gate, solve
from radialgate.pipelines.inputs.gates.load_cases import hoisting
from radialgate.pipelines.studies.analysis import GateAnalysis

from .calculix_gate import weight_of
from .free_body import WATER, FreeBody, angle_at
from .ours import close

MESH, KIP, FOOT = 700, 4448.222, 304.8
CASES = {
    "one_hoist": {"guide_friction": 0},
    "jammed": {"force_kN": 400},
    "uneven_friction": {"friction": 0.9},
    "flood": {"head_m": 4.0, "tailwater_m": 1.0},
    "reverse_head": {"tailwater_m": 2.5, "head_m": 0.5},
    "earthquake": {"acceleration_g": 0.2, "pool_depth_m": 10},
    "ice": {"load_kN_per_m": 73, "height_m": 2.0},
    "silt": {"depth_m": 1.5, "friction_angle_deg": 30},
    "wave": {"height_m": 0.5, "length_m": 12},
}


@pytest.fixture(scope="module")
def made(gate_like):
    def make(head=2.8, **lifting):
        gate = gate_like(
            "coarse",
            water={"head_m": head},
            hoisting={"pin_diameter_mm": 150, **lifting},
            cases={} if lifting else CASES,
        )
        mesh = GateAnalysis(gate, mesh_size_mm=MESH).shell.mesh
        weight, moment, shaken = weight_of(shell_deck(mesh, gate.design_thickness(), 0.0, 0.0))
        return gate, FreeBody(gate, weight, moment), np.array([weight, 0.0, shaken])

    return make


def assert_on_pins(result, expected):
    found = 1e3 * np.sum(
        [(pin.downstream_kN, pin.upward_kN, 1e3 * pin.friction_moment_kNm) for pin in result.trunnions],
        axis=0,
    )
    print(
        f"\n{result.case}: forces off by {np.abs(found - expected)[:2].max() / np.hypot(*expected[:2]):.3%}"
    )
    assert found[:2] == pytest.approx(expected[:2], rel=0.005)
    assert found[2] == pytest.approx(expected[2], rel=0.005, abs=1.0)


@pytest.mark.parametrize("case", ["closed", "flood", "reverse_head", "earthquake", "ice", "silt", "wave"])
def test_on_the_sill(made, case):
    gate, body, shaken = made()

    def depth(angle):
        return 2800 - body.height(angle)

    added = {
        "closed": lambda: 0.0,
        "flood": lambda: body.on_skin(lambda a: body.pressure(a, (4.0, 1.0)) - body.pressure(a)),
        "reverse_head": lambda: body.on_skin(lambda a: body.pressure(a, (0.5, 2.5)) - body.pressure(a)),
        "earthquake": lambda: (
            0.2 * shaken + body.on_skin(lambda a: 7 / 8 * WATER * 0.2 * math.sqrt(10_000 * max(depth(a), 0)))
        ),
        "ice": lambda: body.at([0, 1850 - 2400], [73 * 4000, 0]),
        "silt": lambda: body.on_skin(lambda a: 8e-6 / 3 * max(1500 - body.height(a), 0)),
        "wave": lambda: body.on_skin(
            lambda a: (
                WATER * (500 * math.exp(-2 * math.pi * depth(a) / 12_000) if depth(a) > 0 else 500 + depth(a))
            )
        ),
    }[case]()
    assert_on_pins(solve(gate, case=case, mesh_size_mm=MESH), body.on_sill(body.still + added))


def towards(body, lug, anchor):
    way = np.subtract(anchor, lug)
    return body.at(lug, way / np.linalg.norm(way))


LUG = {"lug_radius_m": 3.5, "lug_height_m": 1.0}
AT_LUG = (-math.sqrt(3500**2 - 1400**2), -1400)
HOISTS = {
    "ropes over the top": ({"kind": "ropes"}, lambda body: None),
    "one central rope": ({"central": True}, lambda body: None),
    "ropes straight up": (
        {"hoist_upstream_m": 4.0, "hoist_height_m": 9.0},
        lambda body: body.along_skin(0.0),
    ),
    "ropes bent over the top edge": (
        {"hoist_upstream_m": 1.0, "hoist_height_m": 8.0},
        lambda body: towards(body, (-math.sqrt(4000**2 - 600**2), 600), (-1000, 5600)),
    ),
    "ropes downstream": ({"ropes": "downstream", **LUG}, lambda body: body.at(AT_LUG, [0, 1])),
    "cylinders": (
        {"kind": "cylinders", "hoist_upstream_m": 0.5, "hoist_height_m": 6.0, **LUG},
        lambda body: towards(body, AT_LUG, (-500, 3600)),
    ),
    "one central cylinder": (
        {"kind": "cylinders", "central": True, **LUG},
        lambda body: body.at(AT_LUG, [0, 1]),
    ),
}


@pytest.mark.parametrize(("name", "head"), [*((name, 2.8) for name in HOISTS), ("ropes over the top", 8.0)])
def test_hoisting(made, name, head):
    keys, pull = HOISTS[name]
    gate, body, _ = made(head, **keys)
    result, (force, on_pins) = solve(gate, case="hoisting", mesh_size_mm=MESH), body.lifted(pull(body))
    assert_on_pins(result, on_pins)
    close("hoist force, kN", result.hoist_force_kN, force / 1e3, 0.005)


def test_hoisting_with_silt(made):
    gate, body, _ = made()
    silt = body.on_skin(lambda a: 8e-6 / 3 * max(1500 - body.height(a), 0))
    assert_on_pins(solve(gate, case="silt_hoisting", mesh_size_mm=MESH), body.lifted(given=silt)[1])


def test_one_hoist_and_uneven_friction(made):
    """The mean of two frictions serves the free body, since the two reactions are nearly alike."""
    gate, body, _ = made()
    for case, friction in (("one_hoist", 0.3), ("uneven_friction", 0.6)):
        result, (force, on_pins) = solve(gate, case=case, mesh_size_mm=MESH), body.lifted(friction=friction)
        assert_on_pins(result, on_pins)
        close("hoist force, kN", result.hoist_force_kN, force / 1e3, 0.005)
    left, right = result.trunnions
    assert right.friction_moment_kNm == pytest.approx(3 * left.friction_moment_kNm, rel=0.02)


def test_a_jam_takes_what_the_hoist_has_to_spare(made):
    gate, body, _ = made()
    jam = np.mean(
        [
            body.along_skin(a)
            for a in np.linspace(*(angle_at(gate, h) for h in (0, gate.girders.heights_m[0])), 99)
        ],
        axis=0,
    )
    result, (force, on_pins) = (
        solve(gate, case="jammed", mesh_size_mm=MESH),
        body.lifted(jam, 400e3 * body.along_skin(body.top)),
    )
    on_pins[2] = 1e6 * sum(
        pin.friction_moment_kNm for pin in result.trunnions
    )  # the two reactions are far from parallel
    assert_on_pins(result, on_pins)
    close("the jam's force, kN", result.holding_force_kN, -force / 1e3, 0.005)


def test_the_sill_never_pulls(made):
    analysis = GateAnalysis(made()[0], mesh_size_mm=MESH, case="flood")
    (solution,), model = analysis.solve([{}], kinds=["arm"]), analysis.shell
    moved, rows = solution.case.moved[:, 0], 6 * model.sill + 1
    pushes = (model.stiffness(solution.thickness) @ moved - solution.case.loads[:, 0])[rows]
    assert pushes.min() > -1e-3 * pushes.max()
    assert moved[rows].min() > -1e-3 * moved[rows].max() and moved[rows].max() > 1e-3


def test_ice_above_the_trunnion_lifts_the_gate(gate_like):
    gate = gate_like("coarse", water={"head_m": 3.0}, cases={"ice": {"load_kN_per_m": 200}})
    result = solve(gate, case="ice", mesh_size_mm=MESH)
    weight = weight_of(
        shell_deck(GateAnalysis(gate, mesh_size_mm=MESH).shell.mesh, gate.design_thickness(), 0, 0)
    )
    close("holding force, kN", result.holding_force_kN, (200 * 4000 * 450 - weight[1]) / 4000 / 1e3, 0.005)
    assert any("lift the gate off its sill" in warning for warning in result.warnings)


@pytest.fixture(scope="module")
def usace():
    """Radius and head 40 ft, with the trunnion 24 ft up. Half of a seal's 6 in is pressed onto its plate."""
    sized = new_gate(width_m=12, height_m=12.192, radius_m=12.192, trunnion_height_m=7.3152).model_dump(
        exclude_unset=True
    )
    sized["arms"]["spacing_m"] = sized["gate"]["trunnion_spacing_m"] = sized["arms"]["spacing_m"]
    sized["hoisting"] = {"seal_width_in": 3, "seal_preload_kip_per_ft": 0.00703, "pin_diameter_in": 12}
    gate = GateFile.model_validate(sized)
    return Loading(GateAnalysis(gate, mesh_size_mm=2000).shell, hoisting(gate))


def test_the_usace_seal(usace):
    """The example takes the seal's mean depth as half the head; along the arc it is 20.42 ft."""
    found = (
        usace.unbalanced_moments(np.zeros(len(usace.model.facets)), 40 * FOOT)["seals"]
        / 2
        / (40 * FOOT)
        / KIP
    )
    preload = 0.5 * 0.00703 * 42.20
    depth = 16 + 40 * (math.cos(math.asin(0.4)) - 0.8) / (math.asin(0.6) + math.asin(0.4))
    print(f"\nseal friction {found:.3f} kip against 6.74")
    close("with the example's mean depth", preload + (found - preload) * 20 / depth, 6.74, 0.005)


def test_the_usace_rope(usace):
    """It lies on 0.878 rad of the skin, counted from the middle of its lug."""
    layout = usace.model.mesh.layout
    leaves = (layout.sill_angle + layout.girder_angles[0]) / 2 + 0.878
    drum = layout.radius * np.array(
        [-math.cos(leaves) + math.sin(leaves), math.sin(leaves) + math.cos(leaves)]
    )
    pressed = np.sum(78.44 * Ropes(layout.arm_z, tuple(drum)).forces(usace.model) * inward(usace.model))
    close("the rope's pressure, kip", pressed, 68.89, 0.005)


def test_the_usace_pin(usace):
    moment = usace.amounts(1385 * KIP * np.array([0.8, 0.6, 0.8, 0.6, 0, 0]), np.zeros((6, 1)), 0.3)
    close("the pin's friction, kip ft", moment[0] / KIP / FOOT, 207.7, 0.005)
