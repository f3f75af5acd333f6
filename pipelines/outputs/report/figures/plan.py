"""The gate in the plane of its lowest arms: members that cross it in outline, and upright ones in section."""

import numpy as np
from matplotlib.figure import Figure

from .....geometry.grid import flange_z, rows_of
from .....geometry.layout import Layout, Z, angle_of, radial
from .....geometry.leaf import stiffener_places
from .....geometry.members import Upright
from .....geometry.structure import Structure
from .....reliability.message import Message
from ..wording.language import Language
from .parts import Label, draw_bar, draw_gussets, point_out
from .pen import PALE, Box, Pen, pen_for
from .render import GREY, INK


def draw_plan(figure: Figure, box: Box, structure: Structure, say: Language, label: Label) -> None:
    layout, gate, level = structure.layout, structure.layout.gate, structure.layout.levels[0]
    half, skin, pin = layout.half_width, layout.radius, float(layout.trunnion[2])
    reach = max(half, pin)
    pen = pen_for(figure, box, (-reach, reach, 0, skin), (22, 10, 34, 22), say(_title(layout)))
    arm = structure.bars("arm")[0]
    braces = [b for b in structure.bars("cross_bracing") if np.isclose(angle_of(b.axis.origin), level.angle)]
    _leaf(pen, structure)
    for side in (-1, 1):
        view = np.array([side * Z, radial(level.angle)])
        for brace in braces:
            draw_bar(pen, brace, view)
        draw_bar(pen, arm, view, (0.0, level.length))
        draw_gussets(pen, structure, braces, view)
        pen.axes.plot(side * pin, 0, "s", color=GREY, mec=INK, ms=5, zorder=4)
    for z, source, y, key, value in (
        (half, skin, skin + 9 * pen.point, "gate.width_m", gate.gate.width_m),
        (layout.arm_z, level.rear, level.rear - 16 * pen.point, "arms.spacing_m", gate.arms.spacing_m),
        (pin, 0, -20 * pen.point, "gate.trunnion_spacing_m", gate.gate.trunnion_spacing_m),
    ):
        # Between narrow arms, a number would lie on them or on their bracing.
        aside = 0 if key == "arms.spacing_m" else None
        pen.dimension((-z, y), (z, y), label(key, value), (-z, source), (z, source), aside=aside)
    x, edge = -reach - 8 * pen.point, -layout.arm_z if layout.vertical else -half
    pen.dimension((x, level.rear), (x, layout.front), "", (edge, level.rear), (edge, layout.front))
    depth = label("girders.depth_mm", gate.profiles("girders")[0].depth)
    pen.text((x, layout.front), depth, (-9, 0), rotation=90, va="top")
    for brace in braces[:1]:
        middle = np.array([Z, radial(level.angle)]) @ brace.axis.point(sum(brace.ends) / 2)
        to_arm = (pin - middle[0]) / pen.point  # the balloon goes outside arms that are close together
        point_out(pen, "cross_bracing", middle, (to_arm + 14, -6) if to_arm < 20 else (-8, -11))


def _title(layout: Layout) -> Message:
    if layout.vertical:
        return Message("Plan, in the plane of the lowest arms")
    if any(len(set(layout.gate.profiles(table))) > 1 for table in ("girders", "arms")):
        return Message("Plan, in the plane of the lowest frame")
    return Message("Plan, in the plane of a main frame")


def _leaf(pen: Pen, structure: Structure) -> None:
    layout, level, half = structure.layout, structure.layout.levels[0], structure.layout.half_width
    # The radius of each row of the grid, at this level.
    radii = [layout.radius, layout.rib_radius, *filter(None, [layout.diaphragm_radius]), level.rear]
    across = structure.bars("diaphragm" if layout.vertical else "girder")[0]
    front, rear = (radii[row] for row in rows_of(layout, across))
    pen.plate((-half, front), (half, front), (half, rear), (-half, rear), fill=PALE, name=across.kind)
    pen.line((-half, layout.radius), (half, layout.radius), width=1.6, name="skin")
    for z in () if layout.vertical else stiffener_places(layout):
        for at in {-z, z}:
            pen.line((at, front), (at, rear), colour=GREY, width=0.4, name="stiffener")
    for member in structure.members:
        if isinstance(member, Upright):
            front, rear = (radii[row] for row in rows_of(layout, member))
            side = -1 if member.side == "left" else 1
            width = {"girder": 1.2, "rib": 0.5}.get(member.kind, 0.7)
            for web in member.section.webs:
                z = side * (member.z - web.at)
                pen.line((z, front), (z, rear), width=width, name=member.kind)
            for flange in member.section.flanges:
                (low, high), y = flange_z(layout, member, flange), rear if flange.at else front
                pen.line((side * low if member.side else -high, y), (side * high, y), width=width)
