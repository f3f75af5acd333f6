"""The lowest arm's section, as it stands in the gate, and a table of all the arms' sizes where they differ."""

from dataclasses import replace

import numpy as np
from matplotlib.figure import Figure

from .....geometry.gate import Gate
from .....geometry.structure import Structure
from .....geometry.tables import Profile
from .....reliability.message import Message
from ..wording.language import Language, Name
from .parts import Label
from .pen import Box, pen_for
from .render import BLUE, GREY, INK

_ROW, _GAP = 9.5, 7  # points from one row of the table to the next, and between its columns


def draw_arm_section(figure: Figure, box: Box, structure: Structure, say: Language, label: Label) -> None:
    profiles, arm = structure.layout.gate.profiles("arms"), structure.bars("arm")[0]
    upright, sizes = structure.layout.vertical, _sizes(profiles[0], label)
    order = -1 if upright else 1  # of deep and wide, as the page's right and up
    x, y = (profiles[0].depth / 2, profiles[0].width / 2)[::order]
    like = len(set(profiles)) == 1
    title = Message("Arm section, as built") if like else Message("Lowest arm's section, as built")
    top = 22 if upright and "web_spacing_mm" in sizes else 16
    pen = pen_for(figure, box, (-x, x, -y, y), (50, 50, 22, top), say(title))
    for piece in arm.section.solid({zone.name: zone.design for zone in arm.zones}).pieces:
        (left, right), (low, high) = (piece.deep, piece.wide)[::order]
        pen.plate((left, low), (right, low), (right, high), (left, high), fill=GREY, name="arm")
    below, beside = -y - 15 * pen.point, -x - 9 * pen.point
    across, up = (sizes["depth_mm"], sizes["flange_width_mm"])[::order]
    pen.dimension((-x, below), (x, below), across, (-x, -y), (x, -y))
    pen.dimension((beside, -y), (beside, y), up, (-x, -y), (-x, y))
    web, flange = arm.section.webs[-1].at, arm.section.height / 2
    face = web + profiles[0].web / 2
    if upright:
        pen.leader((face, 0), sizes["web_mm"], ((x - face) / pen.point + 9, 0), ha="left")
        pen.leader((x, flange), sizes["flange_mm"], (9, 0), ha="left")
    else:
        # Over a box, or a narrow H, the two would meet if each stood above its leader.
        apart = arm.section.closed or (y - face) / pen.point < 14
        pen.leader((0, face), sizes["web_mm"], (0, 9), va="bottom", ha="right" if apart else "center")
        pen.leader((flange, y), sizes["flange_mm"], (6, 6), va="bottom", ha="left" if apart else "center")
    if "web_spacing_mm" in sizes:
        out = flange + (7 if upright else 18) * pen.point
        points = [(deep, wide)[::order] for deep in (out, flange) for wide in (-web, web)]
        pen.dimension(points[0], points[1], sizes["web_spacing_mm"], *points[2:])


def list_arm_sizes(figure: Figure, width: float, gate: Gate, say: Language, label: Label) -> float:
    """In the figure's lower left corner, with the top arm first. `width` and the height returned are shares of it."""
    headings = {
        "depth_mm": Message("Arm depth"),
        "flange_width_mm": Message("Arm width"),
        "web_mm": Message("Web"),
        "flange_mm": Message("Flange"),
        "web_spacing_mm": Message("Webs apart"),
    }
    profiles = gate.profiles("arms")
    sizes, say = [_sizes(profile, label) for profile in profiles], replace(say, girders=len(profiles))
    columns = [
        [*(say(Name(f"arm_{level}")) for level in range(1, len(profiles) + 1)), ""],
        [*(say(Message("Box")) if profile.shape == "box" else profile.shape for profile in profiles), ""],
        *(
            [*(own.get(key, "") for own in sizes), say(heading)]
            for key, heading in headings.items()
            if any(key in own for own in sizes)
        ),
    ]
    point = 1 / (72 * figure.get_size_inches())
    right = width - 4 * point[0]
    for index, column in reversed([*enumerate(columns)]):
        colours = [BLUE if index > 1 else INK] * len(profiles) + [INK]
        cells = [
            figure.text(right, (6 + _ROW * row) * point[1], cell, ha="right", size=6.5, color=colours[row])
            for row, cell in enumerate(column)
        ]
        right -= np.max([cell.get_window_extent().width for cell in cells]) / figure.bbox.width
        right -= _GAP * point[0]
    return float((4 + _ROW * (len(profiles) + 1)) * point[1])


def _sizes(profile: Profile, label: Label) -> dict[str, str]:
    """By their keys in the gate file."""
    values = {
        "depth_mm": profile.depth,
        "flange_width_mm": profile.width,
        "web_mm": profile.web,
        "flange_mm": profile.flange,
        "web_spacing_mm": profile.web_spacing if profile.shape == "box" else None,
    }
    return {key: label(f"arms.{key}", value) for key, value in values.items() if value}
