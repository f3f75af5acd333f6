"""Where new steel lies, on the members' centre lines."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from .....geometry.components import crosses
from .....geometry.layout import angle_of
from .....geometry.members import Bar, Course, Upright
from .....reliability.message import Message
from ....inputs.gates.repairs import OnMember
from ..wording.language import Language
from .numbering import draw_frame, draw_leaf

_NEW = "#cc0077"


def draw_repairs(repairs: Sequence[OnMember], figure: Figure, say: Language) -> None:
    structure = repairs[0].components.structure
    boxes = {"left": (0.0, 0.06, 0.28, 0.8), "right": (0.3, 0.06, 0.28, 0.8), "leaf": (0.61, 0.06, 0.38, 0.8)}
    axes = {name: figure.add_axes(box) for name, box in boxes.items()}
    draw_frame(axes["left"], structure, plain=True)
    draw_frame(axes["right"], structure, plain=True)
    draw_leaf(axes["leaf"], structure, say, plain=True)
    for repair in repairs:
        member = repair.member
        if isinstance(member, Bar) and not crosses(member):
            start, stop = (member.axis.point(at)[:2] for at in repair.box[:, 0])
            _marked(axes[member.side or "right"], repair, start, stop)
        else:
            _in_leaf(axes["leaf"], repair)
    titles = (Message("Left frame"), Message("Right frame"), Message("The leaf, looking downstream"))
    for (left, _, width, _), view, title in zip(boxes.values(), axes.values(), titles, strict=True):
        view.set_aspect("equal")
        view.set_axis_off()
        figure.text(left + width / 2, 0.93, say(title), ha="center", size=8)


def _in_leaf(axes: Axes, repair: OnMember) -> None:
    layout = repair.components.structure.layout
    member = repair.member

    def height(angle: np.ndarray) -> np.ndarray:
        return layout.radius * np.sin(angle) - layout.sill_y

    if isinstance(member, Bar):
        across, up = repair.box[:, 1], np.full(2, height(angle_of(member.axis.origin)))
    else:
        up = height(layout.sill_angle + repair.box[:, 0] / layout.radius)
        z = member.z * (-1 if member.side == "left" else 1) if isinstance(member, Upright) else None
        across = repair.box[:, 1] if z is None else np.full(2, z)
    start, stop = np.column_stack([across, up])
    if isinstance(member, Course):
        axes.add_patch(Rectangle(tuple(start), *(stop - start), color=_NEW, alpha=0.25, lw=0))
        start = stop = (start + stop) / 2
    _marked(axes, repair, start, stop)


def _marked(axes: Axes, repair: OnMember, start: np.ndarray, stop: np.ndarray) -> None:
    axes.plot(*np.column_stack([start, stop]), color=_NEW, lw=3.2, solid_capstyle="butt")
    number = repair.key.removeprefix("repairs[").removesuffix("]")
    box = {"boxstyle": "round,pad=0.15", "fc": "white", "ec": _NEW, "lw": 0.6}
    x, y = start + (0.35 + 0.1 * (int(number) % 4)) * (stop - start)
    axes.text(x, y, number, color=_NEW, ha="center", va="center", size=7, bbox=box)
