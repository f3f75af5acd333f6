"""The gate from the side: members that follow the skin in outline, and those that cross the gate in section."""

import numpy as np
from matplotlib.figure import Figure

from .....geometry.grid import RIBS, SKIN, rows_of
from .....geometry.layout import Layout, radial
from .....geometry.leaf import stiffener_places
from .....geometry.leaf_blocks import under_arm
from .....geometry.members import Member, Upright
from .....geometry.structure import Structure
from .....reliability.message import Message
from ..wording.language import Language
from .parts import Label, draw_bar, draw_gussets, edges, point_out
from .pen import PALE, RIGID, STEEL, Box, Pen, pen_for
from .render import BLUE, GREY, INK, ORANGE

_VIEW = np.eye(3)[:2]
_STEP, _LINE = 15, 10  # points between dimension lines, and between lines of text
_JOINTS_TO_A_LINE = 5


def draw_side_view(
    figure: Figure, box: Box, structure: Structure, head_m: float, say: Language, label: Label
) -> None:
    layout, outline = structure.layout, structure.layout.gate.gate
    sill, height, joints = layout.sill_y, 1e3 * outline.height_m, _joints(layout, say, label)
    levels = zip(layout.girder_angles, layout.gate.girders.heights_m, strict=True)
    heights = [(angle, label("girders.heights_m", value)) for angle, value in levels]
    heights.append((layout.top_angle, label("gate.height_m", outline.height_m)))
    # A submerged gate's water may stand many heights above it.
    head = min(1e3 * head_m, 1.2 * height)
    extent = (-layout.radius, 0, sill, max(sill + max(height, head), 0))
    margins = (_STEP * (len(heights) + 1) + 26, 36, 24, 16 + _LINE * len(joints))
    pen = pen_for(figure, box, extent, margins, say(Message("Side view")))
    for row, text in enumerate(joints):
        top = (np.mean(pen.axes.get_xlim()), pen.axes.get_ylim()[1])
        pen.text(top, text, (0, -19 - _LINE * row), color=ORANGE)
    _leaf(pen, structure)
    _frame(pen, structure)
    x, back = -layout.radius - 12 * pen.point, 26 * pen.point
    for angle, text in heights:
        on_skin = _at(layout.radius, angle)
        pen.dimension((x, sill), (x, on_skin[1]), text, (x, sill), on_skin, aside=0)
        x -= _STEP * pen.point
    if head:
        text = label("water.head_m", head_m)
        text = text if head == 1e3 * head_m else say(Message("{length}, not to scale", length=text))
        pen.dimension((x, sill), (x, sill + head), text, aside=6.5)
        wet = -np.sqrt(layout.radius**2 - (sill + min(head, height)) ** 2)
        pen.line((x - 6 * pen.point, sill + head), (wet, sill + head), colour=BLUE, width=0.9)
        pen.axes.plot(x + 7 * pen.point, sill + head + 2.5 * pen.point, "v", color=BLUE, mfc="white", ms=5)
    pen.line((x - 8 * pen.point, sill), (back + 6 * pen.point, sill), colour=GREY, width=1.2)
    text = label("gate.trunnion_height_m", outline.trunnion_height_m)
    pen.dimension((back, sill), (back, 0), text, (back, sill), (0, 0), aside=0)
    pen.dimension(_at(layout.radius, layout.top_angle), (0, 0), label("gate.radius_m", outline.radius_m))
    _balloons(pen, structure)


def _at(radius: float, angle: float) -> np.ndarray:
    return radius * radial(angle)[:2]


def _joints(layout: Layout, say: Language, label: Label) -> list[str]:
    """Their heights in words, since a dimension line for each would leave a tall gate no room."""
    heights = [label("skin.joints_m", value) for value in layout.gate.skin.joints_m]
    lines = [", ".join(heights[n : n + _JOINTS_TO_A_LINE]) for n in range(0, len(heights), _JOINTS_TO_A_LINE)]
    return [say(Message("Skin joints at {heights} above the sill", heights=line)) for line in lines]


def _leaf(pen: Pen, structure: Structure) -> None:
    layout, grid = structure.layout, structure.grid
    points = grid.points[..., :2]
    if layout.diaphragm_radius and not layout.vertical:
        # Behind an arm, a shallow diaphragm goes on to the girder's flange.
        for number in range(len(layout.levels)):
            columns = under_arm(structure, number)[0]
            pen.plate(*points[RIBS, columns], *points[-1, columns][::-1], fill=PALE)
    for kind, fill in (("girder", PALE), ("diaphragm", PALE), ("rib", STEEL)):
        for member in structure.of(kind)[:1]:  # the others stand behind it
            if isinstance(member, Upright):
                pen.plate(*_outline(structure, member), fill=fill, name=kind)
    for place in stiffener_places(layout) if layout.vertical else ():
        column = np.abs(grid.angles - place / layout.radius).argmin()
        pen.line(*points[:, column], colour=GREY, width=0.4, name="stiffener")
    pen.line(*_skin(layout), width=1.6, name="skin")
    for kind, width in (("rib", 0.9), ("diaphragm", 1.1), ("girder", 1.5)):
        for bar in structure.bars(kind):
            for strip in bar.section.strips:
                ends = (bar.axis.point(0.0, *end)[:2] for end in strip.points())
                pen.line(*ends, width=width, name=kind)
    for angle in layout.course_angles:
        ends = (_at(layout.radius + reach * pen.point, angle) for reach in (-2, 4))
        pen.line(*ends, colour=ORANGE, width=1.3, name="joint")


def _skin(layout: Layout) -> list[np.ndarray]:
    return [_at(layout.radius, angle) for angle in np.linspace(layout.sill_angle, layout.top_angle, 60)]


def _outline(structure: Structure, member: Upright) -> list[np.ndarray]:
    layout, grid = structure.layout, structure.grid
    first, last = rows_of(layout, member)
    if first == SKIN:
        return [*_skin(layout), *grid.points[last, ::-1, :2]]
    # Behind ribs, a diaphragm reaches from girder to girder.
    low, high = (grid.column(first, _at(layout.front, layout.frame_angles[end])) for end in (0, -1))
    front, rear = grid.points[[first, last], low : high + 1, :2]
    return [*front, *rear[::-1]]


def _frame(pen: Pen, structure: Structure) -> None:
    layout, casting = structure.layout, 1e3 * structure.layout.gate.arms.hub_length_m
    for bar in (*structure.bars("bracing"), *structure.bars("arm")):
        draw_bar(pen, bar, _VIEW)
    draw_gussets(pen, structure, structure.bars("bracing"), _VIEW)
    if layout.hub_length > casting:
        pen.plate(*_hub(structure, layout.hub_length), fill=RIGID, name="merged")
    pen.plate(*_hub(structure, casting), fill=GREY, name="casting")
    pen.axes.plot(0, 0, "o", color=INK, mfc="white", ms=6, zorder=4)


def _hub(structure: Structure, length: float) -> list[np.ndarray]:
    """From the lowest arm's underside to the top of the highest, as far as `length` from the trunnion."""
    arms = structure.bars("arm")
    # An arm runs upstream from the trunnion, so its left is its underside.
    under = [edges(arms[0], along, _VIEW)[0] for along in (0.0, length)]
    over = [edges(arms[-1], along, _VIEW)[1] for along in (length, 0.0)]
    return [*under, *(arm.axis.point(length)[:2] for arm in arms), *over]


def _balloons(pen: Pen, structure: Structure) -> None:
    layout, lowest = structure.layout, structure.layout.levels[0]
    low, second = layout.girder_angles[:2]
    skin = _at(layout.radius, (low + 2 * layout.sill_angle) / 3)
    point_out(pen, "skin", skin, (-10, (layout.sill_y - skin[1]) / pen.point - 13))
    # A web that follows the skin is pointed out between two of those that cross it.
    between = (low + min(a for a in (second, *layout.diaphragm_angles) if a > low)) / 2
    point_out(pen, "girders", _on_web(structure, structure.of("girder")[-1], between), (20, 17))
    if layout.rib_angles:
        point_out(pen, "ribs", _at(layout.rib_radius, layout.rib_angles[0]), (12, -15))
    elif layout.rib_z:
        rib = _at((layout.radius + layout.rib_radius) / 2, (low + 3 * layout.sill_angle) / 4)
        point_out(pen, "ribs", rib, (18, (layout.sill_y - rib[1]) / pen.point - 13))
    diaphragm = _on_web(structure, structure.of("diaphragm")[-1], between)
    point_out(pen, "diaphragms", diaphragm, (19, 14 if layout.vertical else 5))
    along = max(0.55 * lowest.length, (2 * layout.hub_length + lowest.length) / 3)
    point_out(pen, "arms", lowest.axis.point(along)[:2], (12, -15))
    point_out(pen, "trunnion", (0, 0), (8, 16))
    for brace in structure.bars("bracing")[:1]:
        point_out(pen, "bracing", brace.axis.point(sum(brace.ends) / 2)[:2], (-15, -3))


def _on_web(structure: Structure, member: Member, angle: float) -> np.ndarray:
    """Clear of the ribs; at `angle` if the member follows the skin."""
    if isinstance(member, Upright):
        grid = structure.grid
        rows = grid.points[[RIBS, rows_of(structure.layout, member)[1]]]
        return _at(float(np.interp(angle, grid.angles, np.linalg.norm(rows, axis=2).mean(axis=0))), angle)
    bar = structure.bars(member.kind)[member.number]
    web = bar.section.webs[-1]
    return bar.axis.point(0.0, web.high / 2, web.at)[:2]
