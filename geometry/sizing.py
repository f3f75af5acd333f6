"""First sizes for a gate's members from hand formulas and rules of thumb. A starting point, not a design."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from .errors import GateError
from .sections import section_of
from .steel import YOUNG

Sizes = dict[str, Any]

STOCK = (8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 30, 32, 36, 40, 45, 50, 55, 60, 70, 80, 90, 100)
# Working stresses in MPa, well under Q235's allowable: hand formulas miss frame action, hoisting and corrosion.
BENDING, SHEAR, COLUMN = 105.0, 60.0, 70.0
MAX_ARM_SLOPE = math.radians(20)


def proportions(
    width: float, height: float, *, submerged: bool, radius: float | None, trunnion: float | None
) -> tuple[float, float]:
    """Radius and trunnion height, in the units of the arguments, where the user has not given them."""
    if trunnion is None:
        trunnion = (1.1 if submerged else 0.75) * height
        if radius is not None:
            trunnion = max(min(trunnion, 0.8 * radius), height / 2)
    if radius is None:
        radius = max(
            (1.6 if submerged else 1.25) * height, 0.45 * width, 1.25 * max(trunnion, height - trunnion)
        )
    return radius, trunnion


def size_members(
    width: float,
    height: float,
    radius: float,
    trunnion: float,
    *,
    girders: int,
    straight_arms: bool,
    pressure: Callable[[np.ndarray], np.ndarray],
    crowding: float = 0.0,
) -> dict[str, Sizes]:
    """The tables of a gate file, for dimensions in mm and a pressure in MPa by height above the sill.

    Where ordinary members have no room, `crowding`, up to 1, spreads the girders evenly and allows narrower flanges.
    """
    angles = np.linspace(math.asin(-trunnion / radius), math.asin((height - trunnion) / radius), 600)
    arc = radius * (angles[-1] - angles[0])
    load = pressure(radius * np.sin(angles) + trunnion) * arc / len(angles)
    peak = float(pressure(np.zeros(1))[0])
    # Each girder stands at the centre of an equal share of the load.
    share = np.minimum((girders * (np.cumsum(load) - load / 2) / load.sum()).astype(int), girders - 1)
    girder_angles = np.bincount(share, load * angles) / np.bincount(share, load)
    evenly = angles[0] + (angles[-1] - angles[0]) * (np.arange(girders) + 0.45) / (girders - 0.1)
    girder_angles += crowding * (evenly - girder_angles)
    nearest = np.abs(angles[:, None] - girder_angles).argmin(axis=1)
    line_load = max(1.15 * load.sum() / girders, np.bincount(nearest, load).max() if crowding else 0.0)

    clearance = min(max(0.03 * width, 200), 500)
    overhang = (
        0.2 * width
        if straight_arms
        else min(0.2 * width, clearance + 0.85 * radius * math.tan(MAX_ARM_SLOPE))
    )
    span = width - 2 * overhang
    inner_panels, outer_panels = max(2, math.ceil(span / 2000)), math.ceil(overhang / 2500)
    panel = max(span / inner_panels, overhang / outer_panels)
    rib_count = max(3, math.ceil(arc / min(max(arc / 14, 380), 600)) + 2 - girders)
    rib_spacing = 1.15 * arc / (rib_count + girders - 1)
    skin = _stock(rib_spacing * math.sqrt(peak / (2 * BENDING)) + 1)
    ribs = _ribs(peak * rib_spacing, panel)
    girder = _girder(
        line_load, span, overhang, least_depth=max(width / 13, height / 11, 1.8 * ribs["depth_mm"])
    )
    length = radius - girder["depth_mm"]
    trunnion_spacing = span if straight_arms else max(span, width - 2 * clearance)
    slope = math.atan2((trunnion_spacing - span) / 2, length)
    force = line_load * width / 2 / math.cos(slope)
    arms, bracing = _arms(
        force,
        length / math.cos(slope),
        float(np.diff(girder_angles).min()) * math.cos(slope),
        1.5 * overhang,
        _up(150 - 90 * crowding, 10),
    )
    girder["flange_width_mm"] = max(girder["flange_width_mm"], arms["flange_width_mm"])
    girder["flange_mm"] = max(girder["flange_mm"], _stock(girder["flange_width_mm"] / 24))
    clear = 0.55 * arms["depth_mm"] + 100  # from the diaphragm behind an arm to the next
    inner_panels, outer_panels = (
        min(inner_panels, int(span / clear)),
        min(outer_panels, max(1, int(overhang / clear))),
    )
    diaphragm_flange = _up(
        min(girder["depth_mm"] / 6, 0.4 * min(span / inner_panels, overhang / outer_panels)), 10
    )
    return {
        "gate": {"trunnion_spacing_m": round(trunnion_spacing / 1e3, 3)},
        "skin": {"thickness_mm": skin},
        "girders": {
            "heights_m": np.round((radius * np.sin(girder_angles) + trunnion) / 1e3, 3).tolist(),
            **girder,
        },
        "ribs": {"count": rib_count, **ribs},
        "diaphragms": {
            "count": inner_panels + 2 * outer_panels + 1,
            "web_mm": _stock(max(girder["depth_mm"] / 110, 0.7 * girder["web_mm"])),
            "flange_width_mm": diaphragm_flange,
            "flange_mm": _stock(diaphragm_flange / 16),
        },
        "arms": {"spacing_m": round(span / 1e3, 3), **arms},
        "bracing": bracing,
    }


def _up(value: float, step: int) -> int:
    return step * math.ceil(value / step)


def _stock(thickness: float) -> int:
    if thickness > STOCK[-1]:
        raise GateError(
            f"the water load needs plates over {STOCK[-1]} mm thick; allowed is a lower head or a smaller gate"
        )
    return next(size for size in STOCK if size >= thickness)


def _ribs(line_load: float, span: float) -> Sizes:
    """A flat bar while one of moderate depth will do, else a tee. The skin is the other flange."""
    modulus = line_load * span**2 / 8 / (0.8 * BENDING)
    if (depth := math.sqrt(3.5 * modulus / 12)) <= 170:
        return {"depth_mm": _up(max(depth, 120), 10), "web_mm": 12}
    depth = _up(max((60 * modulus) ** (1 / 3) * 0.8, 180), 10)
    web = _stock(max(depth / 30, 0.65 * line_load * span / (depth * SHEAR), 10))
    width = _up(min(depth / 2, 200), 10)
    flange = _stock(max((modulus / depth - web * depth / 4) / width, web))
    return {"depth_mm": depth, "web_mm": web, "flange_width_mm": width, "flange_mm": flange}


def _girder(line_load: float, span: float, overhang: float, least_depth: float) -> Sizes:
    moment = line_load * max(overhang**2 / 2, span**2 / 8 - overhang**2 / 2)
    shear = line_load * span / 2
    depth = _up(
        max(
            least_depth,
            (120 * moment / BENDING) ** (1 / 3),
            math.sqrt(35 * shear / SHEAR),
            shear / (95 * SHEAR),
            400,
        ),
        50,
    )
    web = _stock(max(depth / 85, shear / (depth * SHEAR), 10))
    area = max(moment / (BENDING * depth) - web * depth / 6, 0.0)
    width = _up(max(depth / 4, math.sqrt(16 * area)), 10)
    return {
        "depth_mm": depth,
        "web_mm": web,
        "flange_width_mm": width,
        "flange_mm": _stock(max(area / width, web)),
    }


def _arms(force: float, length: float, spread: float, room: float, narrowest: int) -> tuple[Sizes, Sizes]:
    """The lightest of a family of H sections that will do, braced if it is long."""
    for width in range(narrowest, 3000, 10):
        depth, flange = (
            _up(min(max(1.4 * width, length / 35), room), 10),
            _stock(min(width / 15 + 2, STOCK[-1])),
        )
        web = _stock(min(max(depth / 32, 10), STOCK[-1]))
        hub = _up(max(1.15 * width / 2 / math.tan(spread / 2), 0.08 * length), 50)
        bays = min(max(round((length - hub) / (13 * width)), 1), 6)
        section = section_of("H", depth - flange, width, flange="flange", web="web").solid(
            {"flange": flange, "web": web}
        )
        slenderness = (length - hub) / bays * math.sqrt(section.area / section.inertia_y)
        rankine = 1 / (1 + 0.7 * 235 * slenderness**2 / (math.pi**2 * YOUNG))
        if force <= COLUMN * rankine * section.area:
            break
    arms = {"depth_mm": depth, "web_mm": web, "flange_width_mm": width, "flange_mm": flange}
    longest = math.hypot(length * spread, length / bays)
    brace = _up(max(width / 2, longest / 28), 10)
    bracing = {
        "web_mm": _stock(max(depth / 55, 10)),
        "flange_width_mm": brace,
        "flange_mm": _stock(max(brace / 16, 10)),
    }
    return {**arms, "hub_length_m": hub / 1e3, "bays": bays}, bracing
