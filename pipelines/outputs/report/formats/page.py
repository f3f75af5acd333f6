"""The report as one HTML file that asks for nothing else."""

import base64
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import jinja2
import numpy as np

from .....reliability.message import Message
from ..document import CONCLUSIONS, CONTENTS, Report, View
from ..figures import view
from ..wording.font import web_font
from ..wording.language import Language

_HERE = Path(__file__).parent
_FONT_PLACE = '<style id="font"></style>'
_WORDS = {
    "contents": CONTENTS,
    "conclusions": CONCLUSIONS,
    "depth": Message("Corrosion depth"),
    "case": Message("Load case"),
    "swept": Message("Closed, by corrosion depth"),
    "legend": view.LEGEND,
    "hint": Message("Drag to turn, Shift-drag to move; click, then scroll to zoom"),
    "closer": Message("Zoom in"),
    "further": Message("Zoom out"),
    "reset": Message("Reset view"),
}


def to_html(report: Report, pictures: Mapping[str, bytes], say: Language, *, appended: str = "") -> str:
    """`appended` is HTML that follows the report on the same page."""
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_HERE),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"base64": _base64, "kind": lambda block: type(block).__name__}
    page = environment.get_template("page.j2").render(
        report=report, pictures=pictures, say=say, words=_WORDS, view_data=_view_data, appended=appended
    )
    if (font := web_font(page)) is None:
        return page
    face = f'@font-face {{ font-family: "Report SC"; src: url(data:font/woff;base64,{_base64(font)}); }}'
    return page.replace(_FONT_PLACE, f"<style>{face}</style>", 1)


def _base64(data: bytes) -> str:
    return base64.b64encode(data).decode("ascii")


def scene_data(points: np.ndarray, triangles: np.ndarray) -> dict[str, Any]:
    """For scene.js: half a gate, within a sphere of radius 1."""
    wide = len(points) > 2**16
    return {
        "points": _base64(np.round(32767 * points).astype("<i2").tobytes()),
        "triangles": _base64(triangles.astype("<u4" if wide else "<u2").tobytes()),
        "wide": wide,
        "yaw": view.YAW,
        "pitch": view.PITCH,
    }


def _view_data(shown: View, say: Language) -> dict[str, Any]:
    surface = shown.surface
    return {
        **scene_data(surface.points, surface.triangles),
        "frames": [_base64(frame.tobytes()) for frame in surface.frames],
        "cases": [_base64(both.tobytes()) for both in surface.cases],
        "today": say(Message("Every plate at its representative thickness")),
        "readouts": [say(readout) for readout in shown.readouts],
        "palette": np.round(255 * view.PALETTE).astype(int).tolist(),
    }
