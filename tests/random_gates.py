"""Seeded gates of every framing: written by `new`, then corrected at random as a user might."""

import copy
import re
import tempfile
import tomllib
from pathlib import Path

import numpy as np

from radialgate.pipelines import GateFile, InputError, new_gate
from radialgate.pipelines.files.toml import validate

# Each one's arguments of `new`. A seed's framing is the next in turn.
FRAMINGS = {
    "horizontal": {},
    "box arms": {"arms": "box"},
    "vertical ribs": {"ribs": "vertical"},
    "behind ribs": {"ribs": "vertical"},
    "vertical": {"framing": "vertical"},
    "vertical, box arms": {"framing": "vertical", "arms": "box"},
    "vertical, vertical ribs": {"framing": "vertical", "ribs": "vertical"},
}


def framing_of(seed):
    return list(FRAMINGS)[seed % len(FRAMINGS)]


def _with_bracing(**asked):
    """A new gate, with the [bracing] table switched on that `new` comments out for arms of one bay."""
    gate = new_gate(**asked)
    if gate.bracing:
        return gate
    with tempfile.TemporaryDirectory() as folder:
        new_gate(Path(folder, "gate.toml"), **asked)
        text = Path(folder, "gate.toml").read_text("utf-8")
    table = re.search(r"^# \[bracing\].*?^# diagonals", text, re.M | re.S)[0] + " = true"
    table = re.sub(r"^# (?!.*unless given)", "", table, flags=re.M)
    return validate(GateFile, gate.model_dump(exclude_unset=True) | tomllib.loads(table), "new gate")


def random_gate(seed, largest=(10, 9)):
    """A gate, and the refusals of the corrections that were therefore left out. `largest` is in metres."""
    rng = np.random.default_rng(seed)
    width, height = rng.uniform(2, largest).round(2).tolist()
    outline = {
        "radius_m": round(max(height * rng.uniform(1.1, 2), 0.4 * width), 2),
        "trunnion_height_m": round(height * rng.uniform(0.35, 1.05), 2),
        "girders": int(rng.choice([2, 2, 3, 3, 4, 5])),
    }
    head = round(height * float(rng.choice([0.15, 0.9, 1.0, 1.0, 2.5, 6])), 2)
    asked = {"width_m": width, "height_m": height, "head_m": head, **FRAMINGS[framing_of(seed)]}
    refusals = []
    try:
        gate = _with_bracing(**asked, **outline)
    except InputError as refusal:
        refusals.append(str(refusal))
        gate = _with_bracing(**asked)
    zeal = rng.uniform(0.2, 0.9)
    chosen = [change for change in CHANGES if rng.random() < zeal]
    for change in [_behind_ribs] * (framing_of(seed) == "behind ribs") + chosen:
        tables = copy.deepcopy(gate.model_dump(mode="json", exclude_unset=True))
        change(tables, rng)
        try:
            gate = validate(GateFile, tables, change.__name__.strip("_"))
        except InputError as refusal:
            refusals.append(str(refusal))
    return gate, refusals


def faults(gate, result):
    """What is wrong with the solution of a closed gate, by statics."""
    outline, water = gate.gate, gate.water
    y = np.linspace(0, outline.height_m, 200_001)
    net = 9.81 * outline.width_m * (np.maximum(water.head_m - y, 0) - np.maximum(water.tailwater_m - y, 0))
    below = outline.trunnion_height_m - y
    expected = np.trapezoid([net, net * below / np.sqrt(outline.radius_m**2 - below**2)], y)
    total, weight = np.hypot(*expected), 9.81 * result.mass_t
    found = (result.water_load.horizontal_kN, result.water_load.vertical_kN)
    of_arms = [value for arm in result.arms for value in vars(arm).values() if isinstance(value, float)]
    # The water pushes through the trunnion axis, so the pins carry it, give or take the gate's weight.
    on_pins = np.sum([(pin.downstream_kN, pin.upward_kN) for pin in result.trunnions], axis=0)
    carried = -sum(arm.axial_kN for arm in result.arms)
    holds = {
        "water load": np.hypot(*(found - expected)) < 0.005 * total,
        "equilibrium": result.equilibrium_error < 1e-6,
        "not finite": np.isfinite([*result.leaf.values(), *of_arms, result.max_displacement_mm]).all(),
        "load on the pins": np.hypot(*(on_pins - expected)) < 0.01 * total + 1.5 * weight,
        "load on the arms": 0.9 * total - weight < carried < 1.6 * total + 2 * weight,
    }
    return [name for name, held in holds.items() if not held]


def _scaled(table, key, rng, low, high, levels=None):
    """To whole millimetres: one value, or one for each level."""
    table[key] = np.round(np.multiply(table[key], rng.uniform(low, high, levels))).tolist()


def _behind_ribs(tables, rng):
    tables["girders"]["behind_ribs"] = True


def _supports(tables, rng):
    tables["gate"] |= {
        "bearing": str(rng.choice(["spherical", "cylindrical"])),
        "side_guides": rng.random() < 0.5,
    }
    tables["water"]["tailwater_m"] = tables["water"]["head_m"] * rng.choice([0, 0.4])


def _levels(tables, rng):
    heights = tables["girders"]["heights_m"]
    tables["girders"]["heights_m"] = np.sort(heights * rng.uniform(0.8, 1.2, len(heights))).round(3).tolist()


def _arm_spacing(tables, rng):
    """Now and then the arms stand at the very edge of the gate."""
    outline, arms = tables["gate"], tables["arms"]
    edge = (
        outline["width_m"]
        - max(arms["depth_mm"], arms["flange_width_mm"]) / 1e3
        - rng.choice([0, 0.004, 0.05])
    )
    arms["spacing_m"] = round(edge if rng.random() < 0.3 else arms["spacing_m"] * rng.uniform(0.8, 1.3), 3)
    outline["trunnion_spacing_m"] = round(arms["spacing_m"] * rng.choice([1, 1, 0.8, 1.2]), 3)


def _courses(tables, rng):
    count = int(rng.integers(2, 5))
    joints = np.sort(rng.uniform(0.1, 0.9, count - 1)) * tables["gate"]["height_m"]
    thickest = tables["skin"]["thickness_mm"]
    tables["skin"] = {
        "thickness_mm": [max(thickest - 2 * course, 6) for course in range(count)],
        "joints_m": joints.round(2).tolist(),
    }


def _girder_sizes(tables, rng):
    girders = tables["girders"]
    levels = None if tables["gate"]["framing"] == "vertical" else len(girders["heights_m"])
    for key in ("depth_mm", "web_mm", "flange_width_mm", "flange_mm"):
        _scaled(girders, key, rng, 0.7, 1.3, levels if rng.random() < 0.6 else None)


def _box_girders(tables, rng):
    girders = tables["girders"]
    mixed = tables["gate"]["framing"] == "horizontal" and rng.random() < 0.3
    girders["section"] = ["box", *["H"] * (len(girders["heights_m"]) - 1)] if mixed else "box"
    if rng.random() < 0.5:
        girders["web_spacing_mm"] = round(np.min(girders["flange_width_mm"]) * rng.uniform(0.5, 0.9))


def _stiffeners(tables, rng):
    tables["girders"] |= {
        "stiffener_spacing_m": round(rng.uniform(0.4, 1.5), 2),
        "stiffener_width_mm": int(rng.integers(40, 110)),
        "stiffener_mm": 8,
    }


def _rib_section(tables, rng):
    ribs, section = tables["ribs"], str(rng.choice(["flat", "tee", "channel", "angle", "I"]))
    width = round(min(ribs["depth_mm"] * rng.uniform(0.35, 0.7), 220))
    flange = (None, None) if section == "flat" else (width, ribs["web_mm"])
    ribs |= {"section": section, "flange_width_mm": flange[0], "flange_mm": flange[1]}


def _rib_places(tables, rng):
    ribs, outline = tables["ribs"], tables["gate"]
    count = ribs["count"] = int(rng.integers(0, ribs["count"] + 3))
    if count > 1 and rng.random() < 0.5:
        if ribs["direction"] == "vertical":
            ribs["spacing_m"] = round(outline["width_m"] / (count - rng.uniform(0, 0.99)), 3)
        else:
            ends = rng.choice([0, 0.03]), rng.choice([1, 0.97])
            ribs["heights_m"] = (outline["height_m"] * np.linspace(*ends, count)).round(3).tolist()


def _diaphragm_count(tables, rng):
    tables["diaphragms"]["count"] = int(rng.integers(2, tables["diaphragms"]["count"] + 4))


def _diaphragm_section(tables, rng):
    if rng.random() < 0.4:
        tables["diaphragms"] |= {"flange_width_mm": None, "flange_mm": None}
    if rng.random() < 0.7:
        tables["diaphragms"]["depth_mm"] = round(
            np.min(tables["girders"]["depth_mm"]) * rng.uniform(0.55, 0.9)
        )


def _arm_sizes(tables, rng):
    arms, levels = tables["arms"], len(tables["girders"]["heights_m"])
    for key in ("depth_mm", "web_mm", "flange_width_mm", "flange_mm"):
        _scaled(arms, key, rng, 0.7, 1.25, levels if rng.random() < 0.6 else None)
    if rng.random() < 0.2:
        arms["section"] = ["box", *rng.choice(["H", "box"], levels - 1).tolist()]
    if "box" in arms["section"] and rng.random() < 0.4:
        arms["web_spacing_mm"] = round(np.min(arms["flange_width_mm"]) * rng.uniform(0.5, 0.9))


def _bays(tables, rng):
    tables["arms"]["bays"] = int(rng.integers(1, 5))
    tables["arms"]["hub_length_m"] = round(tables["arms"]["hub_length_m"] * rng.uniform(0.4, 1.5), 2)
    tables["bracing"]["diagonals"] = rng.random() < 0.8


def _brace(rng):
    return {
        "section": str(rng.choice(["H", "box", "channel", "angle"])),
        "depth_mm": int(rng.integers(70, 200)),
        "web_mm": 8,
        "flange_width_mm": int(rng.integers(70, 160)),
        "flange_mm": 10,
    }


def _brace_section(tables, rng):
    tables["bracing"] |= _brace(rng)
    tables["arms"]["bays"] = max(tables["arms"]["bays"], 2)


def _cross_bracing(tables, rng):
    tables["cross_bracing"] = _brace(rng) | {"diagonals": rng.random() < 0.5}
    tables["arms"]["bays"] = max(tables["arms"]["bays"], int(rng.integers(2, 4)))
    if rng.random() < 0.2:
        del tables["bracing"]


CHANGES = (
    _supports,
    _levels,
    _arm_spacing,
    _courses,
    _girder_sizes,
    _box_girders,
    _stiffeners,
    _rib_section,
    _rib_places,
    _diaphragm_count,
    _diaphragm_section,
    _arm_sizes,
    _bays,
    _brace_section,
    _cross_bracing,
)
