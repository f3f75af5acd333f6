"""A rib against a continuous beam, and the hoist force against a free body. `pytest -s` prints the figures."""

import numpy as np
import pytest

from .free_body import STEEL, FreeBody, angle_at, girder_flange_radius
from .ours import close, solve_ours

# A nearly flat leaf with seven ribs 275 mm apart between two girders, which are too stiff to let them settle.
STIFF = {
    "gate": {"width_m": 10, "height_m": 3, "radius_m": 60, "trunnion_height_m": 1.5, "trunnion_spacing_m": 5},
    "water": {"head_m": 60},
    "skin": {"thickness_mm": 10},
    "girders": {
        "heights_m": [0.4, 2.6],
        "depth_mm": 4000,
        "web_mm": 100,
        "flange_width_mm": 400,
        "flange_mm": 100,
    },
    "arms": {"spacing_m": 5, "depth_mm": 400, "hub_length_m": 9},
}
RIB_HEIGHTS = [0, *np.linspace(0.675, 2.325, 7).tolist(), 3]
TEE = {"flange_width_mm": 60, "flange_mm": 10}


@pytest.mark.parametrize(
    ("flange", "diaphragm", "factor"),
    [
        pytest.param({}, 10, 3 / 28, id="flat, continuous"),
        pytest.param(TEE, 10, 3 / 28, id="tee, continuous"),
        pytest.param({}, 100, 1 / 12, id="flat, clamped"),
        pytest.param(TEE, 100, 1 / 12, id="tee, clamped"),
    ],
)
def test_a_rib_is_a_beam_over_the_diaphragms(gate_like, flange, diaphragm, factor):
    """Four equal spans. Thin diaphragms let a rib turn, and very thick ones clamp it."""
    ribs = {"count": 9, "heights_m": RIB_HEIGHTS, "depth_mm": 120, "web_mm": 10, **flange}
    gate = gate_like(**STIFF, ribs=ribs, diaphragms={"count": 5, "web_mm": diaphragm})
    # Skin, web and flange, from the skin's middle back.
    areas = np.array([275 * 10, 120 * 10, (flange.get("flange_width_mm", 10) - 10) * 10])
    depths, heights = np.array([0, 65, 120]), np.array([10, 120, 10])
    centroid = areas @ depths / areas.sum()
    modulus = areas @ ((depths - centroid) ** 2 + heights**2 / 12) / (125 - centroid)
    moment = factor * 9.81e-6 * 58_500 * 275 * 2500**2
    ours = solve_ours(gate, gate.design_thickness(), hoisting=False)
    close("rib stress, MPa", ours.responses["rib_bending_MPa"], moment / modulus, 0.05)


def weight_from_the_drawings(gate):
    """The weight and its moment about the axis, of an unbraced gate with flat ribs spread evenly over its skin."""
    radius, width, rear = 1e3 * gate.gate.radius_m, 1e3 * gate.gate.width_m, girder_flange_radius(gate)
    girders = [angle_at(gate, height) for height in gate.girders.heights_m]
    sill, top = angle_at(gate, 0), angle_at(gate, gate.gate.height_m)
    strips = sill + (top - sill) * (np.arange(200) + 0.5) / 200
    strip, rib, arms = (top - sill) / 200, gate.ribs.depth_mm, gate.arms
    end = 0.8 * rib + 0.2 * (radius - rear)  # a diaphragm tapers to this from the outer girders
    deep = np.interp(strips, [sill, girders[0], girders[-1], top], [end, radius - rear, radius - rear, end])
    length = np.hypot(rear, 500 * (gate.gate.trunnion_spacing_m - arms.spacing_m))
    hub = 1e3 * arms.hub_length_m
    arm = 2 * arms.flange_width_mm * arms.flange_mm + (arms.depth_mm - arms.flange_mm) * arms.web_mm
    parts = [  # volume at each angle, and its distance from the axis
        (strips, width * radius * strip * gate.skin.thickness_mm, radius),
        (
            strips,
            gate.diaphragms.count * gate.diaphragms.web_mm * deep * (radius - deep / 2) * strip,
            radius - deep / 2,
        ),
        (np.linspace(sill, top, gate.ribs.count), width * rib * gate.ribs.web_mm, radius - rib / 2),
        (girders, width * (radius - rear) * gate.girders.web_mm, (radius + rear) / 2),
        (girders, width * gate.girders.flange_width_mm * gate.girders.flange_mm, rear),
        (girders, 2 * arm * (length - hub), rear * (1 + hub / length) / 2),
    ]
    weight = sum(np.sum(volume * np.ones(len(angles))) for angles, volume, _ in parts)
    return STEEL * weight, STEEL * sum(np.sum(volume * arm * np.cos(angles)) for angles, volume, arm in parts)


@pytest.mark.parametrize(
    ("base", "changes"),
    [
        ("reference", {"hoisting": {"pin_diameter_mm": 200}}),
        (
            "coarse",
            {
                "water": {"tailwater_m": 2.0},
                "hoisting": {"pin_diameter_mm": 150, "trunnion_friction": 0.6, "seal_friction": 0.7},
            },
        ),
    ],
    ids=["reference", "coarse, with tailwater and more friction"],
)
def test_the_hoist_force_balances_the_free_body(gate_like, base, changes):
    gate = gate_like(base, **changes)
    ours, body = (
        solve_ours(gate, gate.design_thickness(), hoisting=True),
        FreeBody(gate, *weight_from_the_drawings(gate)),
    )
    for name, reference, allowed in (
        ("weight", body.weight_moment, 0.02),
        ("seals", body.seal_moment, 0.005),
        ("pins", body.lifted()[1][2], 0.005),
    ):
        close(f"moment of the {name}, kNm", ours.moments[name] / 1e6, reference / 1e6, allowed)
    close("hoist force, kN", ours.hoist_force / 1e3, body.lifted()[0] / 1e3, 0.02)
