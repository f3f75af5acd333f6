"""Where each member lies, on its mid-surface, in mm.

The origin is on the trunnion axis at the middle of the gate: x points downstream, y up, z along the axis.
An angle is measured at the axis, upward from the upstream horizontal. The gate is symmetric about z = 0,
and everything here describes the half with z ≥ 0, the right-hand one looking downstream.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .gate import PLATES_OF, Gate
from .members import Axis
from .sections import Section, section_of
from .spacing import CLEARANCE, Span, diaphragms_across, ribs_across, spread

Z = np.array([0.0, 0.0, 1.0])


def radial(angle: float) -> np.ndarray:
    """Unit vector from the axis towards the skin."""
    return np.array([-math.cos(angle), math.sin(angle), 0.0])


def tangent(angle: float) -> np.ndarray:
    """Unit vector along the skin, the way it moves when the gate opens."""
    return np.array([math.sin(angle), math.cos(angle), 0.0])


def angle_of(points: np.ndarray) -> np.ndarray:
    return np.arctan2(points[..., 1], -points[..., 0])


@dataclass(frozen=True)
class Level:
    """A pair of arms, and the main girder on which they stand. An arm's web lies in the plane of its girder's."""

    angle: float
    girder: Section
    rear: float  # radius of the girder's rear flange
    arm: Section
    axis: Axis  # from the trunnion
    slope: float  # between the arm and the gate's vertical middle plane
    upright: bool  # whether the webs are

    @property
    def length(self) -> float:
        """From the trunnion axis to the girder's rear flange."""
        return self.rear / math.cos(self.slope)

    @property
    def half_height(self) -> float:
        """Of the arm, as seen from the side."""
        return (self.arm.height if self.upright else self.arm.width) / 2

    @property
    def half_breadth(self) -> float:
        """Of the arm, as seen from above."""
        return (self.arm.width if self.upright else self.arm.height) / 2

    @property
    def reach(self) -> float:
        """Along z, from the middle of the arm's end to its side."""
        return self.half_breadth / math.cos(self.slope)


@dataclass(frozen=True)
class Layout:
    gate: Gate
    radius: float
    half_width: float
    sill_y: float
    sill_angle: float
    top_angle: float
    course_angles: tuple[float, ...]  # at which the skin's thickness changes
    levels: tuple[Level, ...]  # lowest first
    arm_z: float  # where an arm's axis meets the girder's rear flange
    hub_length: float  # rigid: the casting, and any further length over which the arms are one piece
    rib_radius: float  # to the tip of a flat bar or the rear flange; there is a row of the leaf here even without ribs
    rib_angles: tuple[float, ...]  # of horizontal ribs
    rib_z: tuple[float, ...]  # of vertical ones
    diaphragm_radius: float | None  # if they are shallower than the girders
    diaphragm_angles: tuple[float, ...]  # diaphragms cross the main girders, so they have one or the other
    diaphragm_z: tuple[float, ...]

    @property
    def vertical(self) -> bool:
        """Whether the main girders are."""
        return self.levels[0].upright

    @property
    def behind_ribs(self) -> bool:
        return self.gate.girders.behind_ribs

    @property
    def front(self) -> float:
        """The radius at which girders and diaphragms start."""
        return self.rib_radius if self.behind_ribs else self.radius

    @property
    def girder_angles(self) -> tuple[float, ...]:
        return tuple(level.angle for level in self.levels)

    @property
    def arms(self) -> tuple[Axis, ...]:
        return tuple(level.axis for level in self.levels)

    @property
    def trunnion(self) -> np.ndarray:
        return self.levels[0].axis.origin

    @property
    def footprint(self) -> Span:
        """From and to which z the widest arm stands on its girder."""
        reach = max(level.reach for level in self.levels)
        return self.arm_z - reach, self.arm_z + reach

    @property
    def frame_angles(self) -> tuple[float, ...]:
        """Of the horizontal webs that carry vertical ones."""
        webs = (_web_angles(level, self.front) for level in self.levels)
        return self.diaphragm_angles if self.vertical else tuple(angle for own in webs for angle in own)

    @property
    def frame_z(self) -> tuple[float, ...]:
        """Of the vertical webs that carry horizontal ones."""
        return _web_z(self.levels[0].girder, self.arm_z) if self.vertical else self.diaphragm_z

    @property
    def bay_angles(self) -> tuple[float, ...]:
        """The horizontal edges of the skin's panels."""
        framed = () if self.behind_ribs else self.frame_angles
        return tuple(sorted({self.sill_angle, self.top_angle, *framed, *self.rib_angles}))

    @property
    def bay_z(self) -> tuple[float, ...]:
        """Their vertical edges."""
        return tuple(sorted({self.half_width, *(() if self.behind_ribs else self.frame_z), *self.rib_z}))

    @property
    def panel_widths(self) -> np.ndarray:
        """Of the skin, from the middle of the gate outward."""
        return widths(self.bay_z)


def widths(lines: Sequence[float]) -> np.ndarray:
    """Between lines that are mirrored about z = 0, from the middle outward."""
    found = np.diff([-lines[0], *lines])
    return found[found > 0]


def section_in(gate: Gate, table: str, level: int = 0, lever: float | None = None) -> Section:
    """The section that a table of the gate file describes, about its own middle."""
    profile = gate.profiles(table)[level]
    web, flange = (gate.zones_of(plate)[level : level + 1] for plate in PLATES_OF[table])
    width, flush = profile.width, profile.width - profile.web
    spacing = profile.web_spacing or flush
    if profile.shape == "box" and spacing >= flush:
        width = spacing = flush
    elif profile.shape in ("channel", "angle"):
        width -= profile.web / 2
    elif profile.shape == "double_angle":
        spacing = profile.web  # they are taken to touch
    if lever is None:
        lever = profile.depth - profile.flange / (
            2 if profile.shape in ("angle", "tee", "double_angle") else 1
        )
    return section_of(
        profile.shape, lever, width, spacing, flange=flange[0].name if flange else "", web=web[0].name
    )


def leaf_section(gate: Gate, table: str, height: float, level: int = 0) -> Section:
    """Girders and diaphragms behind ribs do not touch the skin. Its thinnest course stands for it."""
    free = table != "ribs" and gate.girders.behind_ribs
    skin = None if free else min(gate.zones_of("skin"), key=lambda zone: zone.design).name
    return section_in(gate, table, level, height).in_leaf(skin, footed=table == "ribs")


def merged_length(gate: Gate, levels: Sequence[Level]) -> float:
    """Arms part where the gap between their centre lines is an arm's overall height. In whole centimetres."""
    sizes = [arm.depth if levels[0].upright else arm.width for arm in gate.profiles("arms")]
    return max(
        10.0 * math.ceil(sum(pair) / 4 / math.tan(math.acos(a.axis.along @ b.axis.along) / 2) / 10)
        for pair, (a, b) in zip(pairwise(sizes), pairwise(levels), strict=True)
    )


def lay_out(gate: Gate) -> Layout:
    """The layout of a gate whose dimensions fit together (see `clearances.check_gate`)."""
    outline, ribs, diaphragms = gate.gate, gate.ribs, gate.diaphragms
    radius, half_width = 1e3 * outline.radius_m, 500 * outline.width_m
    sill_y, arm_z = -1e3 * outline.trunnion_height_m, 500 * gate.arms.spacing_m

    def angle_at(height_m: float) -> float:
        return math.asin((1e3 * height_m + sill_y) / radius)

    sill, top = angle_at(0.0), angle_at(outline.height_m)
    rib_radius = radius - min(gate.skin.courses) / 2 - ribs.depth + (ribs.flange_mm or 0.0) / 2
    behind, vertical = gate.girders.behind_ribs, outline.framing == "vertical"

    def rear_of(depth: float, flange: float) -> float:
        """A girder's front flange and the ribs' rear ones lie in one surface, as if they had no thickness."""
        return (
            rib_radius - (depth - flange)
            if behind
            else radius - (depth - max(gate.skin.courses) / 2 - flange / 2)
        )

    levels = tuple(
        _level(
            gate, number, angle_at(height), rib_radius if behind else radius, rear_of(own.depth, own.flange)
        )
        for number, (height, own) in enumerate(
            zip(gate.girders.heights_m, gate.profiles("girders"), strict=True)
        )
    )
    shallowest = max(level.rear for level in levels)
    shallower = gate.profiles("diaphragms")[0].depth < min(own.depth for own in gate.profiles("girders"))
    own_rear = rear_of(diaphragms.depth_mm or 0.0, diaphragms.flange_mm or 0.0) if shallower else shallowest
    diaphragm_z = () if vertical else diaphragms_across(diaphragms.count, arm_z, half_width)
    angles = [level.angle for level in levels]
    diaphragm_angles = (
        (*angles, *spread(diaphragms.count - len(angles), [*pairwise(angles)])) if vertical else ()
    )
    webs: list[tuple[float, ...]] = [(angle,) for angle in sorted(diaphragm_angles)]
    webs = webs or [_web_angles(level, radius) for level in levels]
    rib_angles, rib_z = _rib_angles(ribs.count, sill, webs, top), tuple[float, ...]()
    if ribs.direction == "vertical":
        rib_angles = ()
        box = _web_z(levels[0].girder, arm_z)
        frames = [(box[0], box[-1])] if vertical else [(z, z) for z in diaphragm_z]
        rib_z = ribs_across(ribs, half_width, [] if behind else frames)
    elif ribs.heights_m is not None:
        rib_angles = tuple(map(angle_at, sorted(ribs.heights_m)))
    lines = np.array([*rib_angles, *(() if behind else (angle for own in webs for angle in own))])
    return Layout(
        gate=gate,
        radius=radius,
        half_width=half_width,
        sill_y=sill_y,
        sill_angle=sill,
        top_angle=top,
        course_angles=tuple(_on_line(angle_at(h), lines, CLEARANCE / radius) for h in gate.skin.joints_m),
        levels=levels,
        arm_z=arm_z,
        hub_length=max(1e3 * gate.arms.hub_length_m, merged_length(gate, levels)),
        rib_radius=rib_radius if ribs.count else (2 * radius + own_rear) / 3,
        rib_angles=rib_angles,
        rib_z=rib_z,
        diaphragm_radius=own_rear if shallower else None,
        diaphragm_angles=tuple(sorted(diaphragm_angles)),
        diaphragm_z=diaphragm_z,
    )


def _level(gate: Gate, number: int, angle: float, front: float, rear: float) -> Level:
    upright, trunnion_z = gate.gate.framing == "vertical", 500 * gate.gate.trunnion_spacing_m
    slope = math.atan2(trunnion_z - 500 * gate.arms.spacing_m, rear)
    cos, sin = math.cos(slope), math.sin(slope)
    across = (sin * radial(angle) + cos * Z, tangent(angle))
    axis = Axis(trunnion_z * Z, cos * radial(angle) - sin * Z, *(across[::-1] if upright else across))
    girder = leaf_section(gate, "girders", front - rear, number)
    return Level(angle, girder, rear, section_in(gate, "arms", number), axis, slope, upright)


def _web_angles(level: Level, front: float) -> tuple[float, ...]:
    return tuple(level.angle + math.asin(web.at / front) for web in level.girder.webs)


def _web_z(girder: Section, z: float) -> tuple[float, ...]:
    return tuple(z + web.at for web in girder.webs)


def _rib_angles(count: int, sill: float, webs: Sequence[Sequence[float]], top: float) -> tuple[float, ...]:
    """One rib on the sill edge, one on the top edge, and the rest so that the widest panel is narrowest."""
    spans = [(below[-1], above[0]) for below, above in pairwise([(sill,), *webs, (top,)])]
    return tuple(sorted([*(sill, top)[:count], *spread(count - 2, spans)]))


def _on_line(angle: float, lines: np.ndarray, reach: float) -> float:
    """A joint in the skin that all but lies on a web is taken to."""
    near = lines[np.abs(lines - angle) < reach]
    return float(near[np.abs(near - angle).argmin()]) if len(near) else angle
