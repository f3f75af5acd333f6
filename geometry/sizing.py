"""Where a new gate's members stand and what each carries, by statics. A starting point, not a design."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from .first_sections import (
    ArmDuty,
    Sizes,
    arms_and_braces,
    down,
    girder_depth,
    girder_section,
    long_rib_section,
    rib_section,
    skin_plate,
    stock,
    up,
    weight_moment,
)
from .spacing import CLEARANCE, spread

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


@dataclass(frozen=True, kw_only=True)
class Scheme:
    """A gate before its members have sizes, in mm, with a pressure in MPa by height above the sill.

    Where ordinary members have no room, `crowding`, up to 1, spreads the levels evenly, and `squeezed` makes girders
    shallower and flanges as narrow and thick as they must be.
    """

    width: float
    height: float
    radius: float
    trunnion: float
    pressure: Callable[[np.ndarray], np.ndarray]
    levels: int
    straight_arms: bool
    vertical: bool
    vertical_ribs: bool
    arm_shape: str
    strength: float = 1.0  # of the steel over that of Q235, by which the loads on the leaf are divided
    crowding: float = 0.0
    squeezed: bool = False

    def angle_at(self, height: float) -> float:
        return math.asin((height - self.trunnion) / self.radius)

    @cached_property
    def angles(self) -> np.ndarray:
        """Of narrow strips of the skin, from the sill to the top."""
        return np.linspace(self.angle_at(0.0), self.angle_at(self.height), 600)

    @property
    def arc(self) -> float:
        return float(self.radius * np.ptp(self.angles))

    @cached_property
    def load(self) -> np.ndarray:
        """On each strip, for a unit of width."""
        pressure = self.pressure(self.radius * np.sin(self.angles) + self.trunnion)
        return pressure / self.strength * self.arc / len(self.angles)

    @property
    def peak(self) -> float:
        return float(self.pressure(np.zeros(1))[0]) / self.strength

    @cached_property
    def level_angles(self) -> np.ndarray:
        """Each level stands at the centre of an equal share of the load, unless they are crowded."""
        load, count = self.load, self.levels
        share = np.minimum((count * (np.cumsum(load) - load / 2) / load.sum()).astype(int), count - 1)
        centres = np.bincount(share, load * self.angles) / np.bincount(share, load)
        margin, edge = np.ptp(self.angles) * 0.45 / (count - 0.1), 2.2 * CLEARANCE
        lowest = max(self.angles[0] + margin, self.angle_at(edge))
        highest = min(self.angles[-1] - margin, self.angle_at(self.height - edge))
        return centres + self.crowding * (np.linspace(lowest, highest, count) - centres)

    @property
    def spread(self) -> float:
        return float(np.diff(self.level_angles).min())

    @property
    def line_load(self) -> float:
        """On the most heavily loaded level, for a unit of width."""
        uneven = self.crowding or self.vertical
        return max(
            1.15 * self.load.sum() / self.levels, self.upright_beam(self.level_angles)[2] * bool(uneven)
        )

    @property
    def pier_gap(self) -> float:
        """From the gate's edge to the trunnion of an inclined arm."""
        return min(max(0.03 * self.width, 200), 500)

    @property
    def overhang(self) -> float:
        reach = (
            math.inf if self.straight_arms else self.pier_gap + 0.85 * self.radius * math.tan(MAX_ARM_SLOPE)
        )
        return min(0.2 * self.width, reach)

    @property
    def span(self) -> float:
        return self.width - 2 * self.overhang

    @property
    def overhung_depth(self) -> float:
        """What the leaf needs to stand up above its top arms. A narrow one has webs to spare."""
        return min(self.height / 11, 1.3 * self.width)

    @property
    def trunnion_spacing(self) -> float:
        return self.span if self.straight_arms else max(self.span, self.width - 2 * self.pier_gap)

    def cross_beam(self, line_load: float) -> tuple[float, float]:
        """The greatest moment and shear in a beam across the gate that rests on the two frames."""
        hogging = self.overhang**2 / 2
        return line_load * max(hogging, self.span**2 / 8 - hogging), line_load * self.span / 2

    def upright_beam(self, supports: np.ndarray) -> tuple[float, float, float]:
        """The greatest moment, shear and reaction in a unit width of the leaf, hinged at its inner supports."""
        at, held, load = self.radius * self.angles, self.radius * supports, self.load
        bay = np.clip(np.searchsorted(held, at) - 1, 0, len(held) - 2)
        upper = load * (at - held[bay]) / np.diff(held)[bay]
        reactions = np.bincount(bay, load - upper, len(held)) + np.bincount(bay + 1, upper, len(held))
        shear = (at[:, None] >= held) @ reactions - np.cumsum(load)
        moment = np.maximum(at[:, None] - held, 0) @ reactions - np.cumsum(np.cumsum(load) - load) * (
            at[1] - at[0]
        )
        return float(np.abs(moment).max()), float(np.abs(shear).max()), float(reactions.max())

    def flange_room(self, depth: float, spread: float) -> float:
        """For the rear flanges of horizontal beams that are `spread` apart."""
        return (self.radius - depth) * spread - 1.2 * CLEARANCE if self.squeezed else 6000.0


def size_members(scheme: Scheme, most_bays: int) -> dict[str, Sizes]:
    """The tables of a gate file that describe steel. They may not fit together."""
    tables = (_vertical_framing if scheme.vertical else _horizontal_framing)(scheme, most_bays)
    heights = scheme.radius * np.sin(scheme.level_angles) + scheme.trunnion
    tables["girders"]["heights_m"] = np.round(heights / 1e3, 3).tolist()
    tables["arms"]["spacing_m"] = round(scheme.span / 1e3, 3)
    tables["gate"] = {
        "trunnion_spacing_m": round(scheme.trunnion_spacing / 1e3, 3),
        "framing": "vertical" if scheme.vertical else "horizontal",
    }
    return tables


def _horizontal_framing(scheme: Scheme, most_bays: int) -> dict[str, Sizes]:
    span, overhang = scheme.span, scheme.overhang
    inner, outer = max(2, math.ceil(span / 2000)), math.ceil(overhang / 2500)
    if scheme.vertical_ribs:
        skin, ribs = _vertical_ribs(scheme, scheme.level_angles)
    else:
        count, spacing = _rib_rows(scheme, scheme.levels)
        load, panel = scheme.peak * spacing, max(span / inner, overhang / outer)
        widest = 0.3 * spacing if scheme.squeezed else math.inf
        sizes = rib_section(load * panel**2 / 8, load * panel / 2, 80 if scheme.squeezed else 120, widest)
        skin, ribs = skin_plate(scheme.peak, spacing), {"count": count, **sizes}
    forces = scheme.cross_beam(scheme.line_load)
    around_ribs = 1.4 * ribs["depth_mm"] + 50 if scheme.vertical_ribs else 1.8 * ribs["depth_mm"]
    usual = max(span / 24, 200) if scheme.squeezed else max(scheme.width / 13, 400)
    depth = girder_depth(*forces, max(usual, scheme.overhung_depth, around_ribs))
    frames = _frames(scheme, depth, 0.0, most_bays)
    arms = frames["arms"]
    girders = girder_section(
        *forces, depth, scheme.flange_room(depth, scheme.spread), arms["flange_width_mm"]
    )
    clear = 0.55 * arms["depth_mm"] + 100  # from the diaphragm behind an arm to the next
    inner, outer = min(inner, max(1, int(span / clear))), min(outer, max(1, int(overhang / clear)))
    flange = up(min(depth / 6, 0.4 * min(span / inner, overhang / outer)), 10)
    # As deep as a girder, it buckles in shear as soon.
    web = stock(max(depth / 80, 0.7 * girders["web_mm"]))
    diaphragms = {
        "count": inner + 2 * outer + 1,
        "web_mm": web,
        "flange_width_mm": max(flange, up(3 * web, 10)),
        "flange_mm": stock(flange / 16),
    }
    return {
        "skin": {"thickness_mm": skin},
        "girders": girders,
        "ribs": ribs,
        "diaphragms": diaphragms,
        **frames,
    }


def _vertical_framing(scheme: Scheme, most_bays: int) -> dict[str, Sizes]:
    """Horizontal ribs carry the water to the two girders. Vertical ones carry it to the diaphragms, which then do."""
    bays = [*pairwise(scheme.level_angles)]
    apart = max(2500.0, scheme.width / 5)
    more = sum(math.ceil(scheme.radius * (high - low) / apart) - 1 for low, high in bays)
    crossing = np.sort([*scheme.level_angles, *spread(more, bays)])
    if scheme.vertical_ribs:
        skin, ribs = _vertical_ribs(scheme, crossing)
        carried = 1.15 * scheme.upright_beam(crossing)[2]
    else:
        count, spacing = _rib_rows(scheme, len(crossing))
        slim = scheme.span / (32 if scheme.squeezed else 18)
        skin, ribs = _long_ribs(scheme, spacing, scheme.cross_beam(scheme.peak), slim)
        ribs["count"] = count
        # Being stiffer than the ribs, a diaphragm draws load from them.
        carried = max(scheme.peak * spacing, 0.5 * scheme.upright_beam(crossing)[2])
    across = scheme.cross_beam(carried)
    moment, shear, _ = (1.15 * scheme.width / 2 * one for one in scheme.upright_beam(scheme.level_angles))
    usual = max(scheme.span / 24, 200) if scheme.squeezed else max(scheme.span / 16, 400)
    least = max(usual, scheme.overhung_depth, 1.3 * ribs["depth_mm"] + 50)
    depth = max(girder_depth(moment, shear, least), girder_depth(*across, least))
    frames = _frames(
        scheme, depth, 0.0 if scheme.vertical_ribs else ribs["count"] * weight_moment(ribs), most_bays
    )
    girders = girder_section(moment, shear, depth, 1.9 * scheme.overhang, frames["arms"]["flange_width_mm"])
    diaphragms = girder_section(*across, depth, scheme.flange_room(depth, np.diff(crossing).min()))
    del diaphragms["depth_mm"]
    diaphragms["count"] = len(crossing)
    return {
        "skin": {"thickness_mm": skin},
        "girders": girders,
        "ribs": ribs,
        "diaphragms": diaphragms,
        **frames,
    }


def _rib_rows(scheme: Scheme, webs: int) -> tuple[int, float]:
    """The number of horizontal ribs and their widest spacing, where other horizontal `webs` hold the skin too."""
    count = max(
        2 if scheme.squeezed else 3, math.ceil(scheme.arc / min(max(scheme.arc / 14, 380), 600)) + 2 - webs
    )
    count = min(count, 80)
    return count, 1.15 * scheme.arc / (count + webs - 1)


def _long_ribs(scheme: Scheme, spacing: float, forces: tuple[float, ...], least: float) -> tuple[int, Sizes]:
    """The skin's thickness, and ribs that span between frames. `forces` are those on a unit of their spacing.

    Such a rib sags beside a stiff web and bends the skin between them, most of all under an even pressure.
    """
    even = float(scheme.pressure(np.array([scheme.height]))[0]) / scheme.strength / scheme.peak
    moment, shear = (1.15 * spacing * one for one in forces[:2])
    least = max(least, 80 if scheme.squeezed else 120)
    stiffer = 1 + even * (2.0 if scheme.vertical and scheme.vertical_ribs else 0.5)
    ribs = long_rib_section(stiffer * moment, shear, least, 0.4 * spacing)
    # With no diaphragm to hang on, a horizontal rib twists the skin by its own weight.
    hanging = 0.0 if scheme.vertical_ribs else 1.5 * weight_moment(ribs)
    return skin_plate((1.15 + 0.2 * even) * scheme.peak, spacing, hanging), ribs


def _vertical_ribs(scheme: Scheme, supports: np.ndarray) -> tuple[int, Sizes]:
    """The skin's thickness and the ribs, which carry the water alone so that girders may be set behind them."""
    fewest = min(max(math.ceil(scheme.width / min(max(scheme.width / 14, 380), 600)) + 1, 6), 76)
    overhanging = max(supports[0] - scheme.angles[0], scheme.angles[-1] - supports[-1])
    least = scheme.radius * max(overhanging / 14, np.diff(supports).max() / 25)
    for count in range(fewest, fewest + 5):
        skin, ribs = _long_ribs(scheme, scheme.width / (count - 1), scheme.upright_beam(supports), least)
        spacing = (scheme.width - ribs.get("flange_width_mm", 0)) / (count - 1)
        # A rib close beside the web behind the arms would sag and kink the skin between them.
        beside = abs(math.remainder(scheme.span / 2 + spacing * (count - 1) / 2, spacing))
        if beside < 0.8 * CLEARANCE or beside > 0.35 * spacing:
            break
    return skin, {"count": count, "direction": "vertical", **ribs}


def _frames(scheme: Scheme, depth: float, of_ribs: float, most_bays: int) -> dict[str, Sizes]:
    """Arms and bracing. `of_ribs` is the moment of deep ribs' weight about the skin, for a unit of width."""
    rear = max(scheme.radius - depth, scheme.radius / 2)
    cos = math.cos(math.atan2((scheme.trunnion_spacing - scheme.span) / 2, rear))
    length, between = rear / cos, scheme.spread * cos
    # Arms buckle, so a stronger steel gains them nothing.
    force = max(scheme.strength, 1.0) * scheme.line_load * scheme.width / 2 / cos
    # The webs' own moment, which flanges and diaphragms multiply. The outer arms resist it as a couple.
    webs = scheme.levels * weight_moment({"depth_mm": depth, "web_mm": max(depth / 85, 10)})
    couple = (
        ((5.0 if scheme.squeezed else 2.4) * webs + of_ribs)
        * scheme.width
        / 2
        / (rear * np.ptp(scheme.level_angles) * cos)
    )
    duty = ArmDuty(
        shape=scheme.arm_shape,
        upright=scheme.vertical,
        force=force,
        with_weight=force / 1.15 + couple,
        length=length,
        spread=between,
        levels=scheme.levels,
        broadest=down(1.9 * scheme.overhang * cos, 10) if scheme.squeezed else 1.5 * scheme.overhang,
        # Arms must part within half their length.
        tallest=down(0.97 * length * math.tan(between / 2), 10) if scheme.squeezed else math.inf,
        cramped=scheme.squeezed or scheme.crowding > 0,
        smallest=60 if scheme.squeezed else up(150 - 90 * scheme.crowding, 10),
        # Between arms that all but touch, a strut is a stub that only bends.
        most_bays=1 if scheme.squeezed and length * between < 600 else most_bays,
    )
    return dict(zip(("arms", "bracing"), arms_and_braces(duty), strict=True))
