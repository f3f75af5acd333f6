"""Refuse a gate whose dimensions do not fit together."""

import math
from itertools import pairwise

import numpy as np

from .braces import arm_rings, gusseted
from .errors import GateError
from .gate import Gate
from .grid import flanges_of
from .layout import Layout, angle_of, lay_out, merged_length, tangent
from .leaf import diaphragms, girders, ribs
from .members import Bar
from .message import Message, about, span
from .spacing import CLEARANCE, rib_spacing
from .tables import Profile

_MEMBER_TABLES = ("girders", "ribs", "diaphragms", "arms", "bracing", "cross_bracing")
_LEAST_SIZE, _LEAST_LENGTH = 30.0, 0.5  # that a key takes at all, in mm and in m


def check_gate(gate: Gate) -> Layout:
    """The gate's layout, or a GateError that names the key, its value and what is allowed."""
    _check_outline(gate)
    _check_framing(gate)
    for table in _MEMBER_TABLES:
        if table == "bracing" and not gate.has_own_bracing:
            continue  # an added brace's sizes are its repair's, and are checked with that
        profiles = gate.profiles(table)
        for level, profile in enumerate(profiles, 1):
            _check_section(
                gate,
                table,
                profile,
                Message(" at level {level}", level=level) if len(set(profiles)) > 1 else "",
            )
    _check_depths(gate)
    layout = lay_out(gate)
    _check_girders(layout)
    _check_spacing(layout)
    _check_ribs(layout)
    _check_skin(layout)
    _check_arms(layout)
    return layout


def _require(holds: bool | np.bool_, key: str, value: object, allowed: str) -> None:
    if not holds:
        shown = (
            f"{value:g}" if isinstance(value, float) else list(value) if isinstance(value, tuple) else value
        )
        raise GateError(about(f"{key} = {shown}", allowed))


def _check_outline(gate: Gate) -> None:
    outline = gate.gate
    least = 1.01 * max(outline.trunnion_height_m, outline.height_m - outline.trunnion_height_m)
    _require(
        outline.radius_m >= least,
        "gate.radius_m",
        outline.radius_m,
        Message(
            "must be at least {at_least} to reach the sill and the top of a gate with "
            "height_m = {height_m:g} and trunnion_height_m = {trunnion_height_m:g}",
            at_least=f"{math.ceil(least * 100) / 100:g}",
            height_m=outline.height_m,
            trunnion_height_m=outline.trunnion_height_m,
        ),
    )
    lowest, highest = 2e-3 * CLEARANCE, outline.height_m - 2e-3 * CLEARANCE
    _require(
        all(lowest <= height <= highest for height in gate.girders.heights_m),
        "girders.heights_m",
        gate.girders.heights_m,
        Message(
            "must lie from {between}, inside the gate's height",
            between=span(f"{lowest:g}", f"{highest:g}"),
        ),
    )
    _require(
        all(height <= outline.height_m for height in gate.ribs.heights_m or ()),
        "ribs.heights_m",
        gate.ribs.heights_m,
        Message(
            "must lie from {between}, inside the gate's height", between=span("0", f"{outline.height_m:g}")
        ),
    )
    _require(
        all(lowest <= height <= highest for height in gate.skin.joints_m),
        "skin.joints_m",
        gate.skin.joints_m,
        Message(
            "must lie from {between}, inside the gate's height",
            between=span(f"{lowest:g}", f"{highest:g}"),
        ),
    )
    apart = min(np.diff(gate.girders.heights_m)) >= 2e-3 * CLEARANCE
    _require(
        apart,
        "girders.heights_m",
        gate.girders.heights_m,
        Message("must be at least {least:g} m apart", least=2e-3 * CLEARANCE),
    )


def _check_framing(gate: Gate) -> None:
    vertical, levels = gate.gate.framing == "vertical", len(gate.girders.heights_m)
    _require(
        not gate.girders.behind_ribs
        or (gate.ribs.direction == "vertical" and gate.ribs.count > 1 and not vertical),
        "girders.behind_ribs",
        "true",
        Message(
            'must be false unless gate.framing is "horizontal" and there '
            'are two or more ribs with ribs.direction = "vertical"'
        ),
    )
    _require(
        not vertical or gate.diaphragms.count >= levels,
        "diaphragms.count",
        gate.diaphragms.count,
        Message(
            "must be at least {at_least}: between vertical girders, one stands behind each pair of arms",
            at_least=levels,
        ),
    )
    _require(
        gate.arms.bays == 1 or bool(gate.bracing or gate.cross_bracing),
        "arms.bays",
        gate.arms.bays,
        Message("must be 1 unless there is a [bracing] table with web_mm, flange_width_mm and flange_mm"),
    )
    _require(
        gate.arms.bays > 1 or not gate.cross_bracing,
        "arms.bays",
        gate.arms.bays,
        Message("must be 2 or more for [cross_bracing], which stands at the joints between bays"),
    )
    for table in ("girders", "arms"):
        spacing = getattr(gate, table).web_spacing_mm
        boxed = any(profile.shape == "box" for profile in gate.profiles(table))
        _require(
            not spacing or boxed,
            f"{table}.web_spacing_mm",
            spacing,
            Message('must go with {table}.section = "box"', table=table),
        )


def _check_section(gate: Gate, table: str, profile: Profile, where: str) -> None:
    """Every member is made of plates: much wider than they are thick."""
    thickest, own_depth = max(profile.web, profile.flange), getattr(gate, table).depth_mm
    if own_depth is None and table == "bracing":
        allowed = Message(
            "must be at most {at_most}, a quarter of arms.depth_mm", at_most=f"{profile.depth / 4:g}"
        )
        _require(profile.flange <= profile.depth / 4, "bracing.flange_mm", profile.flange, allowed)
    sizes = (("depth_mm", profile.depth if own_depth else 0.0, 4), ("flange_width_mm", profile.width, 3))
    for key, size, factor in sizes:
        allowed = Message(
            "must be at least {at_least}{where}, {factor} times the thicker of web_mm and flange_mm",
            at_least=f"{factor * thickest:g}",
            where=where,
            factor=factor,
        )
        _require(not size or size >= factor * thickest, f"{table}.{key}", size, allowed)
    if profile.shape == "box":
        most, least = profile.width - profile.web, max(CLEARANCE, 2 * profile.web)
        allowed = Message(
            "must be at least {at_least}{where}, for the two webs of a box",
            at_least=f"{least + profile.web:g}",
            where=where,
        )
        _require(least <= most, f"{table}.flange_width_mm", profile.width, allowed)
        allowed = Message(
            "must be from {between}{where}, between the middles of webs that stand on the flange",
            between=span(f"{least:g}", f"{most:g}"),
            where=where,
        )
        spacing = profile.web_spacing or most
        _require(least <= spacing <= most + 1e-6, f"{table}.web_spacing_mm", spacing, allowed)


def _check_depths(gate: Gate) -> None:
    """Ribs lie inside diaphragms and those inside girders, unless the last two stand behind the ribs."""
    own, behind = gate.profiles("girders"), gate.girders.behind_ribs
    most = 500 * gate.gate.radius_m - behind * gate.ribs.depth
    allowed = Message("must be at most {at_most}, to stay within half the radius", at_most=f"{most:g}")
    _require(max(one.depth for one in own) <= most, "girders.depth_mm", gate.girders.depth_mm, allowed)
    skin, ribs = max(gate.skin.courses), gate.ribs.depth * (gate.ribs.count > 0 and not behind)
    most = min(one.depth - one.flange for one in own) - skin - CLEARANCE
    allowed = Message(
        "must be at least {at_least}, for the ribs to lie inside the girders",
        at_least=f"{min(one.depth for one in own) - most + ribs:g}",
    )
    _require(ribs <= most or most >= _LEAST_SIZE, "girders.depth_mm", gate.girders.depth_mm, allowed)
    _require(
        ribs <= most,
        "ribs.depth_mm",
        ribs,
        Message("must be at most {at_most}, inside the girders", at_most=f"{most:g}"),
    )
    depth = gate.diaphragms.depth_mm
    least, most = (
        ribs + skin + (gate.diaphragms.flange_mm or 0.0) + CLEARANCE,
        0.9 * min(one.depth for one in own),
    )
    _require(
        depth is None or least <= depth <= most or all(one.depth == depth for one in own),
        "diaphragms.depth_mm",
        depth,
        Message(
            "must be from {between}, or be left out for diaphragms as deep as the girders",
            between=span(f"{least:g}", f"{most:g}"),
        )
        if least <= most
        else Message("must be left out for diaphragms as deep as the girders"),
    )
    width = gate.girders.stiffener_width_mm or 0.0
    inside = (0.45 * (one.web_spacing or one.width - one.web) for one in own if one.shape == "box")
    most = min([*(one.depth / 3 for one in own), *inside])
    _require(
        width <= most,
        "girders.stiffener_width_mm",
        width,
        Message("must be at most {at_most} on these girders", at_most=math.floor(most)),
    )


def _check_girders(layout: Layout) -> None:
    """As seen from the side, each horizontal girder or diaphragm is as high as its flange or its arm."""
    gate, rear = layout.gate, min(level.rear for level in layout.levels)
    halves = dict.fromkeys(layout.diaphragm_angles, (gate.diaphragms.flange_width_mm or 0.0) / 2)
    for level, girder, arm in zip(
        layout.levels, gate.profiles("girders"), gate.profiles("arms"), strict=True
    ):
        own = (halves[level.angle], arm.depth / 2) if layout.vertical else (girder.width / 2, arm.width / 2)
        halves[level.angle] = max(own)
    for angles, key, value in (
        (layout.girder_angles, "girders.heights_m", gate.girders.heights_m),
        (layout.diaphragm_angles, "diaphragms.count", gate.diaphragms.count),
    ):
        for low, high in pairwise(angles):
            width = halves[low] + halves[high]
            _require(
                math.atan(halves[low] / rear) + math.atan(halves[high] / rear) + CLEARANCE / rear
                <= high - low
                or (
                    halves[low] == halves[high] and 2 * rear * math.tan((high - low) / 2) >= width + CLEARANCE
                ),
                key,
                value,
                Message(
                    "must leave members at least {least:.2f} m apart along "
                    "the skin, or flanges {width:g} mm wide overlap",
                    least=(width + CLEARANCE) * layout.radius / rear / 1e3,
                    width=width,
                ),
            )
    lowest, half = layout.levels[0], halves[layout.levels[0].angle]
    _require(
        lowest.rear * math.sin(lowest.angle) - half * math.cos(lowest.angle) >= layout.sill_y,
        "girders.heights_m",
        gate.girders.heights_m,
        Message("must start high enough for flanges {width:g} mm wide to clear the sill", width=2 * half),
    )
    for bar in (bar for bar in girders(layout) if isinstance(bar, Bar)):
        # A box's webs stand on the skin, and a front flange on the ribs.
        half = bar.section.width / 2 if layout.behind_ribs else bar.section.webs[-1].at
        angle, room = float(angle_of(bar.axis.origin)), (half + CLEARANCE) / layout.front
        _require(
            not half or layout.sill_angle + room <= angle <= layout.top_angle - room,
            "girders.heights_m",
            gate.girders.heights_m,
            Message(
                "must keep a girder {least:.2f} m along the skin from the sill and the top",
                least=(half + CLEARANCE) / 1e3,
            ),
        )


def _reach(layout: Layout, spacing: float) -> float:
    """In m, across the widest arm's end or a vertical girder, were the arms `spacing` apart. It grows as they lean."""
    gate, shift = layout.gate, 500 * (layout.gate.gate.trunnion_spacing_m - spacing)
    sizes = [arm.width if layout.vertical else arm.depth for arm in gate.profiles("arms")]
    ends = (
        size * math.hypot(1, shift / level.rear) for size, level in zip(sizes, layout.levels, strict=True)
    )
    return max(*ends, gate.profiles("girders")[0].width * layout.vertical) / 1e3


def _check_spacing(layout: Layout) -> None:
    gate, spacing = layout.gate, layout.gate.arms.spacing_m
    reach, width = _reach(layout, spacing), gate.gate.width_m
    if not 1.2 * reach <= spacing <= width - reach + 1e-9:
        least = most = spacing
        for _ in range(20):
            least, most = max(1.2 * _reach(layout, least), _LEAST_LENGTH), width - _reach(layout, most)
        least, most = math.ceil(1e3 * least) / 1e3, math.floor(1e3 * most + 1e-6) / 1e3
        members = (
            Message("girders and arms {reach:.0f} mm across", reach=1e3 * reach)
            if layout.vertical
            else Message("arms {reach:.0f} mm across", reach=1e3 * reach)
        )
        needed = math.ceil(100 * (least + _reach(layout, least))) / 100
        _require(
            least <= most,
            "gate.width_m",
            width,
            Message(
                "must be at least {at_least} to hold two {members}", at_least=f"{needed:g}", members=members
            ),
        )
        allowed = Message(
            "must be from {between}, so that {members} stand apart and inside the gate's width",
            between=span(f"{least:.3f}", f"{most:.3f}"),
            members=members,
        )
        _require(False, "arms.spacing_m", spacing, allowed)
    shift = 2e-3 * min(level.rear for level in layout.levels)
    _require(
        max(abs(level.slope) for level in layout.levels) <= math.pi / 4
        and gate.gate.trunnion_spacing_m >= 1.2 * reach,
        "gate.trunnion_spacing_m",
        gate.gate.trunnion_spacing_m,
        Message(
            "must be from {between}, so that the arms lean 45° at most",
            between=span(
                f"{math.ceil(100 * max(spacing - shift, 1.2 * reach, _LEAST_LENGTH)) / 100:.2f}",
                f"{math.floor(100 * (spacing + shift)) / 100:.2f}",
            ),
        ),
    )
    inner, outer = layout.footprint
    others = [z for z in layout.diaphragm_z if z != layout.arm_z and z != layout.half_width]
    _require(
        not any(inner - CLEARANCE < z < outer + CLEARANCE for z in others),
        "diaphragms.count",
        gate.diaphragms.count,
        Message("must be small enough that only one diaphragm stands behind each arm"),
    )
    # Beside an arm at the gate's edge, two diaphragms share a flange.
    inside = [z for z in layout.diaphragm_z if z <= layout.arm_z or z < layout.half_width]
    most = min(np.diff([-z for z in inside[:1] if z] + inside), default=math.inf)
    width = gate.diaphragms.flange_width_mm or 0.0
    allowed = Message("must be less than {at_most}, the spacing of the diaphragms", at_most=f"{most:.0f}")
    _require(width < most, "diaphragms.flange_width_mm", width, allowed)


def _check_ribs(layout: Layout) -> None:
    table = layout.gate.ribs
    width = table.flange_width_mm or 0.0
    value: object
    if table.count and table.direction == "vertical":
        key, value = ("ribs.spacing_m", table.spacing_m) if table.spacing_m else ("ribs.count", table.count)
        spacing, most = rib_spacing(table, layout.half_width), 2 * layout.half_width / max(table.count - 1, 1)
        least = max(width + CLEARANCE, 100.0 * bool(table.spacing_m))
        fitting = math.floor((2 * layout.half_width - width * (not table.spacing_m)) / least) + 1
        allowed = Message(
            "must be at most {at_most}, for ribs {least:g} m or more apart across the gate",
            at_most=fitting,
            least=least / 1e3,
        )
        _require(table.count <= fitting, "ribs.count", table.count, allowed)
        allowed = Message(
            "must space {count} ribs from {least:g} to {most:.3f} m apart",
            count=table.count,
            least=least / 1e3,
            most=math.floor(most) / 1e3,
        )
        _require(width + CLEARANCE <= spacing <= most + 1e-6 or table.count == 1, key, value, allowed)
        _require(
            bool(layout.rib_z),
            key,
            value,
            Message("must leave a rib between the diaphragms, or ribs.count must be 0"),
        )
        return
    key, value = (
        ("ribs.count", table.count) if table.heights_m is None else ("ribs.heights_m", table.heights_m)
    )
    # From and to which length of arc each member takes up the ribs' row.
    taken = []
    for bar in (one for kind in (ribs, girders, diaphragms) for one in kind(layout) if isinstance(one, Bar)):
        angle = float(angle_of(bar.axis.origin))
        own = (
            [edge for flange in flanges_of(bar) for edge in (flange.low, flange.high)]
            if bar.kind == "rib"
            else []
        )
        offsets = np.array([*own, *(web.at for web in bar.section.webs)]) * (bar.axis.wide @ tangent(angle))
        taken.append(
            (layout.rib_radius * angle + offsets.min(), layout.rib_radius * angle + offsets.max(), bar.kind)
        )
    gaps = [b[0] - a[1] for a, b in pairwise(sorted(taken)) if "rib" in (a[2], b[2])]
    allowed = Message(
        "must leave {clearance:g} mm or more between a rib and the next rib or web, not {gap:.0f}",
        clearance=CLEARANCE,
        gap=min(gaps, default=0),
    )
    _require(min(gaps, default=CLEARANCE) >= CLEARANCE - 1e-6, key, value, allowed)
    least = width / 2 + CLEARANCE / 2
    edges = [
        gap for angle in layout.rib_angles for gap in (angle - layout.sill_angle, layout.top_angle - angle)
    ]
    below = (
        min((low for low, _, kind in taken if kind == "rib"), default=0.0)
        - layout.rib_radius * layout.sill_angle
    )
    _require(
        all(gap == 0 or layout.rib_radius * gap >= least for gap in edges)
        and (0 in edges[:1] or not edges or below >= 25),
        key,
        value,
        Message(
            "must put the outer ribs on the skin's edges, or with "
            "their flanges {clearance:g} mm or more from them",
            clearance=CLEARANCE / 2,
        ),
    )


def _check_skin(layout: Layout) -> None:
    edges = [layout.sill_angle, *layout.course_angles, layout.top_angle]
    _require(
        layout.radius * min(np.diff(edges)) >= CLEARANCE,
        "skin.joints_m",
        layout.gate.skin.joints_m,
        Message("must be {least:g} m or more apart", least=3e-3 * CLEARANCE),
    )


def _check_arms(layout: Layout) -> None:
    gate, arms = layout.gate, layout.gate.arms
    most = min(
        min(level.length / 2, level.length - 3 * arm.depth)
        for level, arm in zip(layout.levels, gate.profiles("arms"), strict=True)
    )
    key = "depth_mm" if layout.vertical else "flange_width_mm"
    _require(
        merged_length(gate, layout.levels) <= most,
        f"arms.{key}",
        getattr(arms, key),
        Message(
            "must be small enough for the arms to part within half their length, and three "
            "depths short of the girders; or girders.heights_m must be further apart"
        ),
    )
    allowed = Message("must be from {between}", between=span("0.05", f"{math.floor(most / 10) / 100:.2f}"))
    _require(1e3 * arms.hub_length_m <= most + 1e-6, "arms.hub_length_m", arms.hub_length_m, allowed)
    _check_brace_depths(layout)
    gusseted(layout)
    for level in range(len(layout.levels)):
        arm_rings(layout, level)


def _check_brace_depths(layout: Layout) -> None:
    """Gusseted braces are meshed on their own, so nothing else would notice one that passes through the next."""
    gate = layout.gate
    if gate.arms.bays == 1:
        return
    joints = [
        level.axis.point(layout.hub_length + (level.length - layout.hub_length) / gate.arms.bays)
        for level in layout.levels
    ]
    rooms = (
        ("bracing", 2 * min(layout.arm_z, *(joint[2] for joint in joints)), Message("the other side's")),
        ("cross_bracing", min(math.dist(a, b) for a, b in pairwise(joints)), Message("the next level's")),
    )
    for table, most, other in rooms:
        for profile in gate.profiles(table):
            allowed = Message(
                "must be at most {at_most}, to stay clear of {other} braces",
                at_most=math.floor(most),
                other=other,
            )
            _require(profile.depth <= most, f"{table}.depth_mm", profile.depth, allowed)
