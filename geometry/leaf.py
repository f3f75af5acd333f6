"""The members of the leaf: skin, girders, ribs and diaphragms."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from .gate import Gate
from .layout import Layout, Z, leaf_section, radial, tangent, widths
from .members import TABLE_OF, Axis, Bar, Course, Member, Upright, Zone
from .sections import Section
from .spacing import stiffeners
from .steel import Steel


def made_of(gate: Gate, kind: str, section: Section, *more: str) -> tuple[tuple[Zone, ...], Steel]:
    """A member's zones and its steel."""
    names = [strip.zone for strip in section.strips] + list(more)
    zones = gate.zones()
    return tuple(zones[name] for name in dict.fromkeys(names)), gate.steel_in(TABLE_OF[kind])


def girders(layout: Layout) -> Iterator[Member]:
    supports, places = _web_supports(layout), stiffener_places(layout)
    # A stiffener that is too slight to hold the web straight does not shorten its panels (GB 50017 §6.3.6).
    table, first = layout.gate.girders, layout.levels[0]
    width, more = table.stiffener_width_mm or 0.0, ["girder_stiffener"] if places else []
    for number, level in enumerate(layout.levels[:1] if layout.vertical else layout.levels):
        section = level.girder
        least = (section.height / 30 + 40) * (1.2 if section.closed else 1.0)
        counts = min(width, 15 * (table.stiffener_mm or 0.0)) >= least
        lines = sorted([*supports, *(places if counts else ())])
        plates = made_of(layout.gate, "girder", section, *more)
        if layout.vertical:
            span = first.rear * float(np.diff(layout.girder_angles).max())
            yield Upright("girder", 0, "right", *plates, section, (span, max(np.diff(lines))), layout.arm_z)
        else:
            lengths = (2 * layout.arm_z, float(widths([z for z in lines if z >= 0]).max()))
            yield Bar(
                "girder", number, None, *plates, section, lengths, *_across(layout, level.angle, layout.front)
            )


def stiffener_places(layout: Layout) -> list[float]:
    """Along a horizontal girder by z, or along a vertical one by the length of skin from the horizontal."""
    spacing = layout.gate.girders.stiffener_spacing_m
    if spacing is None:
        return []
    if layout.vertical:
        plates = [layout.radius * angle for angle in (*layout.rib_angles, *layout.diaphragm_angles)]
        return stiffeners(_web_supports(layout), 1e3 * spacing, plates)
    found = stiffeners(_web_supports(layout), 1e3 * spacing, (*layout.rib_z, *layout.diaphragm_z))
    return [abs(z) for z in found if z >= 0]


def ribs(layout: Layout) -> Iterator[Member]:
    if not layout.gate.ribs.count:
        return
    section = leaf_section(layout.gate, "ribs", layout.radius - layout.rib_radius)
    plates = made_of(layout.gate, "rib", section)
    span = float(widths(sorted({*layout.frame_z, layout.half_width})).max())
    for number, angle in enumerate(layout.rib_angles):
        # A channel's or an angle's toes point down, so that it drains, except on the sill.
        toes = -1.0 if section.one_sided and angle > layout.sill_angle else 1.0
        yield Bar(
            "rib", number, None, *plates, section, (span, span), *_across(layout, angle, layout.radius, toes)
        )
    span = layout.radius * float(np.diff([layout.sill_angle, *layout.frame_angles, layout.top_angle]).max())
    for number, z in enumerate(layout.rib_z):
        yield Upright("rib", number, "right" if z else None, *plates, section, (span, span), z)


def courses(layout: Layout) -> Iterator[Member]:
    edges, gate = [layout.sill_angle, *layout.course_angles, layout.top_angle], layout.gate
    for number, (zone, (low, high)) in enumerate(zip(gate.zones_of("skin"), pairwise(edges), strict=True)):
        tallest = max(b - a for a, b in pairwise(layout.bay_angles) if a < high and b > low)
        panel = min(layout.radius * tallest, float(layout.panel_widths.max()))
        yield Course("skin", number, None, (zone,), gate.steel_in("skin"), (low, high), panel)


def diaphragms(layout: Layout) -> Iterator[Member]:
    rear = layout.diaphragm_radius or min(level.rear for level in layout.levels)
    section = leaf_section(layout.gate, "diaphragms", layout.front - rear)
    plates, span = made_of(layout.gate, "diaphragm", section), 2 * layout.arm_z
    for number, angle in enumerate(layout.diaphragm_angles):
        lengths = (span, float(widths([*layout.frame_z, layout.half_width]).max()))
        yield Bar(
            "diaphragm", number, None, *plates, section, lengths, *_across(layout, angle, layout.radius)
        )
    span = layout.front * float(np.diff(layout.girder_angles).max())
    for number, z in enumerate(layout.diaphragm_z):
        yield Upright("diaphragm", number, "right" if z else None, *plates, section, (span, span), z)


def _across(
    layout: Layout, angle: float, front: float, toes: float = 1.0
) -> tuple[Axis, tuple[float, float]]:
    axis = Axis(front * radial(angle), Z, -radial(angle), toes * tangent(angle))
    return axis, (-layout.half_width, layout.half_width)


def _web_supports(layout: Layout) -> list[float]:
    """Where a girder's web ends or is held over its whole depth, measured as in `stiffener_places`."""
    full = layout.diaphragm_radius is None
    if layout.vertical:
        held = layout.diaphragm_angles if full else layout.girder_angles
        return [layout.radius * angle for angle in (layout.sill_angle, *held, layout.top_angle)]
    found = sorted({*(layout.diaphragm_z if full else ()), layout.arm_z, layout.half_width})
    return [-found[0], *found] if found[0] else found
