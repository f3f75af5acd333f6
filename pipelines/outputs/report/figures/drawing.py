"""The gate to scale, with its dimensions: a side view, a plan and an arm's section."""

from collections.abc import Callable

import numpy as np
from matplotlib.figure import Figure

from .....geometry.diaphragm import diaphragm
from .....geometry.layout import Layout, radial
from .....geometry.structure import Structure, structure_of
from .....reliability.message import Message
from ....inputs.gates.schema import GateFile
from ..wording.language import Language
from ..wording.units import quantity
from .pen import Pen, pen_for
from .render import BLUE, GREY, INK

PARTS = ("skin", "girders", "ribs", "diaphragms", "arms", "trunnion", "bracing")  # as numbered, from 1
Label = Callable[[str, float], str]  # of a dimension, from its key in the gate file and its value
_STEP = 15  # points between dimension lines
_PALE, _STEEL = "#eef1f4", "#c9d3dc"


def as_number(key: str, value: float) -> str:
    return quantity(value, key.rsplit("_", 1)[1], before="R " if key == "gate.radius_m" else "")


def draw_gate(gate: GateFile, figure: Figure, say: Language, label: Label = as_number) -> None:
    def said(key: str, value: float) -> str:
        return say.phrase(label(key, value))

    structure = structure_of(gate)
    _side(figure, gate, structure, say, said)
    _plan(figure, structure.layout, say, said)
    _section(figure, structure, say, said)


def _side(figure: Figure, gate: GateFile, structure: Structure, say: Language, label: Label) -> None:
    layout = structure.layout
    sill, height = layout.sill_y, 1e3 * gate.gate.height_m
    # A submerged gate's water may stand many heights above it.
    head = min(1e3 * gate.water.head_m, 1.2 * height)
    extent = (-layout.radius, 0, sill, max(sill + max(height, head), 0))
    margins = (_STEP * (len(layout.arms) + 2) + 26, 36, 24, 16)
    pen = pen_for(figure, (0, 0, 0.63, 1), extent, margins, say(Message("Side view")))
    _leaf(pen, structure)
    _frame(pen, structure)
    front, back = -layout.radius - 12 * pen.point, 26 * pen.point
    tops = [
        ("girders.heights_m", h, radial(a))
        for h, a in zip(gate.girders.heights_m, layout.girder_angles, strict=True)
    ]
    for step, (key, value, ray) in enumerate(
        [*tops, ("gate.height_m", height / 1e3, radial(layout.top_angle))]
    ):
        x, on_skin = front - step * _STEP * pen.point, layout.radius * ray[:2]
        text, end = label(key, value), (x, on_skin[1])
        fits = on_skin[1] - sill > 4.5 * len(text) * pen.point
        pen.dimension((x, sill), end, text if fits else "", (x, sill), on_skin)
        if not fits:
            pen.text(end, text, (0, 4), rotation=90, va="bottom")
    x = front - (len(tops) + 1) * _STEP * pen.point
    to_scale = head == 1e3 * gate.water.head_m
    text = label("water.head_m", gate.water.head_m)
    if head:
        pen.dimension(
            (x, sill),
            (x, sill + head),
            text if to_scale else say(Message("{length}, not to scale", length=text)),
        )
        wet = -np.sqrt(layout.radius**2 - (sill + min(head, height)) ** 2)
        pen.line((x - 6 * pen.point, sill + head), (wet, sill + head), colour=BLUE, width=0.9)
        pen.axes.plot(x + 7 * pen.point, sill + head + 2.5 * pen.point, "v", color=BLUE, mfc="white", ms=5)
    pen.line((x - 8 * pen.point, sill), (back + 6 * pen.point, sill), colour=GREY, width=1.2)
    pen.dimension(
        (back, sill),
        (back, 0),
        label("gate.trunnion_height_m", gate.gate.trunnion_height_m),
        (back, sill),
        (0, 0),
    )
    pen.dimension(
        layout.radius * radial(layout.top_angle)[:2], (0, 0), label("gate.radius_m", gate.gate.radius_m)
    )


def _leaf(pen: Pen, structure: Structure) -> None:
    layout = structure.layout

    def at(radius: float, angle: float) -> np.ndarray:
        return radius * radial(angle)[:2]

    plate = diaphragm(layout)
    arc = [at(layout.radius, angle) for angle in np.linspace(layout.sill_angle, layout.top_angle, 60)]
    pen.plate(*arc, *plate.rear[::-1, :2], fill=_PALE)
    pen.line(*arc, width=1.6)
    for kind, width in (("rib", 0.9), ("girder", 1.5)):
        for beam in structure.bars(kind):
            for strip in beam.section.strips:
                pen.line(*(beam.axis.point(0.0, *end)[:2] for end in strip.points()), width=width)
    low, high = layout.girder_angles[0], layout.girder_angles[-1]
    middle = (layout.radius + layout.girder_radius) / 2
    skin = at(layout.radius, (low + 2 * layout.sill_angle) / 3)
    pen.balloon(skin, 1, (-10, (layout.sill_y - skin[1]) / pen.point - 13))
    pen.balloon(at(middle, high), 2, (20, 17))
    if layout.rib_angles:
        pen.balloon(at(layout.rib_radius, layout.rib_angles[0]), 3, (12, -15))
    pen.balloon(at(middle, (low + layout.girder_angles[1]) / 2), 4, (19, 5))


def _frame(pen: Pen, structure: Structure) -> None:
    layout, gate, found = structure.layout, structure.layout.gate, structure.bars("bracing")
    for kind, fill in (("bracing", _PALE), ("arm", _STEEL)):
        for bar in structure.bars(kind):
            start, stop = (bar.axis.point(end)[:2] for end in bar.ends)
            pen.bar(start, stop, bar.section.width, fill)
    half, low, high = gate.arms.flange_width_mm / 2, layout.arms[0], layout.arms[-1]
    ends = [arm.point(layout.hub_length, 0, side)[:2] for arm in layout.arms for side in (-half, half)]
    pen.plate(low.point(0, 0, -half)[:2], *ends, high.point(0, 0, half)[:2], fill=GREY)
    pen.axes.plot(0, 0, "o", color=INK, mfc="white", ms=6, zorder=4)
    pen.balloon(low.point(0.55 * layout.arm_length)[:2], 5, (12, -15))
    pen.balloon((0, 0), 6, (8, 16))
    if found:
        pen.balloon(found[0].axis.point(found[0].ends[1] / 2)[:2], 7, (-15, -3))


def _plan(figure: Figure, layout: Layout, say: Language, label: Label) -> None:
    """In the plane of a girder's web and its two arms."""
    gate, half, skin, rear = layout.gate, layout.half_width, layout.radius, layout.girder_radius
    pin = float(layout.trunnion[2])
    reach = max(half, pin)
    title = say(Message("Plan, in the plane of a main frame"))
    pen = pen_for(figure, (0.63, 0.38, 0.37, 0.62), (-reach, reach, 0, skin), (22, 10, 34, 22), title)
    pen.plate((-half, skin), (half, skin), (half, rear), (-half, rear), fill=_PALE)
    pen.line((-half, skin), (half, skin), width=1.6)
    for side in (-1, 1):
        for z in layout.diaphragm_z:
            pen.line((side * z, skin), (side * z, rear))
        pen.bar((side * layout.arm_z, rear), (side * pin, 0), gate.arms.depth_mm)
        pen.axes.plot(side * pin, 0, "s", color=GREY, mec=INK, ms=5, zorder=4)
    for z, source, y, key, value in (
        (half, skin, skin + 9 * pen.point, "gate.width_m", gate.gate.width_m),
        (layout.arm_z, rear, rear - 16 * pen.point, "arms.spacing_m", gate.arms.spacing_m),
        (pin, 0, -20 * pen.point, "gate.trunnion_spacing_m", gate.gate.trunnion_spacing_m),
    ):
        pen.dimension((-z, y), (z, y), label(key, value), (-z, source), (z, source))
    x = -reach - 8 * pen.point
    pen.dimension((x, rear), (x, skin), "", (-half, rear), (-half, skin))
    pen.text((x, skin), label("girders.depth_mm", gate.girders.depth_mm), (-9, 0), rotation=90, va="top")


def _section(figure: Figure, structure: Structure, say: Language, label: Label) -> None:
    arms, arm = structure.layout.gate.arms, structure.bars("arm")[0]
    x, y = arms.depth_mm / 2, arms.flange_width_mm / 2
    pen = pen_for(
        figure, (0.63, 0, 0.37, 0.38), (-x, x, -y, y), (50, 50, 22, 16), say(Message("Arm section, as built"))
    )
    for strip in arm.section.strips:
        start, stop = strip.points()
        pen.bar(start, stop, arm.zone(strip.zone).design, GREY)
    middle = arm.section.height / 2
    below, beside = -y - 15 * pen.point, -x - 9 * pen.point
    pen.dimension((-x, below), (x, below), label("arms.depth_mm", arms.depth_mm), (-x, -y), (x, -y))
    pen.dimension(
        (beside, -y), (beside, y), label("arms.flange_width_mm", arms.flange_width_mm), (-x, -y), (-x, y)
    )
    for at, offset, key, value in (
        ((0, arms.web_mm / 2), np.array([0, 9]), "arms.web_mm", arms.web_mm),
        ((middle, y), np.array([6, 6]), "arms.flange_mm", arms.flange_mm),
    ):
        pen.line(at, at + offset * pen.point, colour=BLUE, width=0.5)
        pen.text(at, label(key, value), offset, va="bottom")
