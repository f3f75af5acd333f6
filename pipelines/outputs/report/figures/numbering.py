"""The members' centre lines with the numbers that the report gives them."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .....geometry.components import crosses
from .....geometry.layout import angle_of
from .....geometry.members import Bar, Member, Upright
from .....geometry.structure import Structure
from .....reliability.message import Message
from ..wording.language import Key, Language
from .render import GREY

# By kind of member: its table in the gate file, its colour and the width of its line.
_PENS = {
    "girder": ("girders", "#0072b2", 2.2),
    "rib": ("ribs", "#009e73", 0.7),
    "diaphragm": ("diaphragms", "#b07c00", 1.1),
    "arm": ("arms", "#d55e00", 2.2),
    "bracing": ("bracing", "#8e5bb5", 1.1),
}


def draw_numbering(structure: Structure, figure: Figure, say: Language) -> None:
    frame = figure.add_axes((0.01, 0.14, 0.42, 0.78))
    leaf = figure.add_axes((0.47, 0.14, 0.52, 0.78))
    draw_frame(frame, structure)
    draw_leaf(leaf, structure, say)
    for axes, title in (
        (frame, Message("One side's frame")),
        (leaf, Message("The leaf, looking downstream")),
    ):
        axes.set_aspect("equal")
        axes.set_axis_off()
        figure.text(np.mean(axes.get_position().intervalx), 0.95, say(title), ha="center", size=8)
    handles = [
        frame.plot([], [], color=colour, lw=width, label=say(Key(table)))[0]
        for kind, (table, colour, width) in _PENS.items()
        if structure.of(kind)
    ]
    figure.legend(handles=handles, loc="lower center", ncols=len(handles))


def draw_frame(axes: Axes, structure: Structure, *, plain: bool = False) -> None:
    """From the side, with the water on the left. A `plain` one has no colours and no numbers."""
    layout = structure.layout
    heights = np.linspace(layout.sill_y, layout.sill_y + 1e3 * layout.gate.gate.height_m)
    axes.plot(-np.sqrt(layout.radius**2 - heights**2), heights, color=GREY)
    axes.plot(0, 0, "o", color=GREY)
    for kind, share in (("arm", 0.88), ("bracing", 0.5)):
        for bar in structure.bars(kind):
            start, stop = (
                bar.axis.point(at)[:2] for at in (0.0 if kind == "arm" else bar.ends[0], bar.ends[1])
            )
            _numbered(axes, bar, start, stop, None if plain else share)


def draw_leaf(axes: Axes, structure: Structure, say: Language, *, plain: bool = False) -> None:
    layout = structure.layout
    half = layout.half_width
    top = 1e3 * layout.gate.gate.height_m
    axes.plot([-half, half, half, -half, -half], [0, 0, top, top, 0], color=GREY, lw=0.5)
    for member in (member for member in structure.members if member.kind in ("rib", "diaphragm", "girder")):
        share = {"rib": 0.12, "diaphragm": 0.84, "girder": 0.6}[member.kind]
        if isinstance(member, Upright):
            z = -member.z if member.side == "left" else member.z
            _numbered(axes, member, np.array([z, 0.0]), np.array([z, top]), None if plain else share)
        elif isinstance(member, Bar) and crosses(member):
            height = layout.radius * np.sin(angle_of(member.axis.origin)) - layout.sill_y
            _numbered(
                axes, member, np.array([-half, height]), np.array([half, height]), None if plain else share
            )
    for x, side in ((-half, Message("Left")), (half, Message("Right"))):
        axes.annotate(say(side), (x, 0), (0, -11), textcoords="offset points", ha="center")


def _numbered(axes: Axes, member: Member, start: np.ndarray, stop: np.ndarray, share: float | None) -> None:
    """A member's line, with its number at a `share` of its length."""
    _, colour, width = _PENS[member.kind]
    if share is None:
        axes.plot(*np.column_stack([start, stop]), color=GREY, lw=width / 2)
        return
    axes.plot(*np.column_stack([start, stop]), color=colour, lw=width, solid_capstyle="butt")
    box = {"boxstyle": "round,pad=0.12", "fc": "white", "ec": colour, "lw": 0.5}
    x, y = start + share * (stop - start)
    axes.text(x, y, str(member.number + 1), color=colour, ha="center", va="center", size=6.5, bbox=box)
