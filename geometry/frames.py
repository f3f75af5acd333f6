"""The members between the leaf and the trunnions: arms and braces, and the rigid joints that hold them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from .braces import arm_gussets, braces, gusseted, longest_bay
from .layout import Layout, section_in
from .leaf import made_of
from .members import Bar, Joint, Root
from .sections import Section, with_skin
from .shapes import Point
from .steel import Steel


def arms(layout: Layout) -> Iterator[Bar]:
    gate = layout.gate
    for number, level in enumerate(layout.levels):
        # In its own plane an arm reaches to the centroid of its girder as built (SL 74).
        centroid = float(with_skin(level.girder, gate.design_thickness()).centroid)
        strong = (layout.front - centroid) / math.cos(level.slope)
        # Bracing and the merged length hold an upright arm in its web's plane, and so do nothing for its weak axis.
        weak = level.length - 1e3 * gate.arms.hub_length_m if level.upright else longest_bay(layout, number)
        plates, ends = made_of(gate, "arm", level.arm), (layout.hub_length, level.length)
        yield Bar("arm", number, "right", *plates, level.arm, (strong, weak), level.axis, ends)


def bracing(layout: Layout) -> Iterator[Bar]:
    """Flush braces, or else gusseted ones, in the order in which `braces` and `gusseted` give them."""
    gate = layout.gate
    for number, brace in enumerate(braces(layout)):
        section = section_in(gate, "bracing", lever=layout.levels[0].arm.height)
        ends = (0.0, float(np.linalg.norm(np.subtract(*brace.ends(layout)))))
        lengths = (brace.length(layout),) * 2
        yield Bar(
            "bracing",
            number,
            "right",
            *made_of(gate, "bracing", section),
            section,
            lengths,
            brace.axis(layout),
            ends,
            is_diagonal=brace.kind != "strut",
        )
    for kind in ("bracing", "cross_bracing"):
        flush = len(braces(layout)) if kind == "bracing" else 0
        for number, one in enumerate((brace for brace in gusseted(layout) if brace.table == kind), flush):
            section = section_in(gate, kind, lever=layout.levels[0].arm.height if flush else None)
            yield Bar(
                kind,
                number,
                "right",
                *made_of(gate, kind, section),
                section,
                (one.length,) * 2,
                one.axis,
                one.ends,
                one.is_diagonal,
            )


def joints(layout: Layout, arms: Sequence[Bar], bracing: Sequence[Bar]) -> Iterator[Joint]:
    """Of the right-hand side: the hub, then the gussets."""
    yield Joint(layout.trunnion, tuple((arm, arm.ends[0]) for arm in arms))
    held = [(arm.axis.point(at), arm, at) for arm in arms for at in arm_gussets(layout, arm.number)]
    for bar, brace in zip(bracing[len(braces(layout)) :], gusseted(layout), strict=True):
        held += [(centre, bar, at) for centre, at in zip(brace.centres, bar.ends, strict=False)]
    for centre in {tuple(centre.round(3)): centre for centre, _, _ in held}.values():
        yield Joint(centre, tuple((bar, at) for where, bar, at in held if np.allclose(where, centre)))


def roots(layout: Layout, arms: Sequence[Bar]) -> Iterator[Root]:
    """If the arms are still one piece where they leave the casting. Each then has only its own wedge of the steel."""
    face = 1e3 * layout.gate.arms.hub_length_m
    if face >= layout.hub_length:
        return
    halves = [level.half_height for level in layout.levels]
    gaps = [2 * face * math.tan(math.acos(a.along @ b.along) / 2) for a, b in pairwise(layout.arms)]
    shares = [
        gap / sum(pair) for gap, pair in zip(gaps, pairwise(halves), strict=True)
    ]  # under 1 if they overlap
    groups: list[tuple[Section, dict[int, Point]]] = []
    for arm, half, offset, below, above in zip(
        arms, halves, np.cumsum([0.0, *gaps]).tolist(), [1.0, *shares], [*shares, 1.0], strict=True
    ):
        at = (offset, 0.0) if layout.vertical else (0.0, offset)
        own = _within(arm.section, -half * below, half * above, deep=layout.vertical).shifted(*at)
        section, places = groups.pop() if below < 1 else (Section(()), {})
        groups.append((Section((*section.strips, *own.strips)), places | {arm.number: at}))
    zones = tuple(dict.fromkeys(zone for arm in arms for zone in arm.zones))
    yield Root("arm_root", 0, "right", zones, min((arm.steel for arm in arms), key=Steel.fy), tuple(groups))


def _within(section: Section, low: float, high: float, *, deep: bool) -> Section:
    kept = []
    for strip in section.strips:
        if strip.is_web == deep:
            kept.append(replace(strip, low=max(strip.low, low), high=min(strip.high, high)))
        elif low <= strip.at <= high:
            kept.append(strip)
    return Section(tuple(kept))
