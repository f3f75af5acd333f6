"""Draws a figure as PNG, the same way whatever fonts and Matplotlib settings a machine has."""

import io
import textwrap
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache

from matplotlib import font_manager, style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from ..wording import font
from ..wording.language import Language

WIDTH_INCHES = 6.7  # the text on an A4 page
INK, BLUE, RED, GREY, ORANGE = "#1c2630", "#1f5c99", "#b3261e", "#6b7682", "#c76a00"
_CHINESE = "radialgate Chinese"
_ONE_AT_A_TIME = threading.Lock()  # Matplotlib's settings and fonts are global
_STYLE = {
    "font.family": ["DejaVu Sans", _CHINESE],
    "font.size": 7.5,
    "text.parse_math": False,
    "text.color": INK,
    "axes.titlesize": 8,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e3e7eb",
    "legend.frameon": False,
    "lines.linewidth": 1.2,
    "lines.markersize": 3.5,
}


def render(
    draw: Callable[[Figure, Language], None],
    inches: float,
    say: Language,
    *,
    width: float = WIDTH_INCHES,
    dpi: int = 220,
) -> bytes:
    buffer = io.BytesIO()
    with our_style():
        figure = Figure(figsize=(width, inches), dpi=dpi)
        draw(figure, say)
        # `savefig` would draw a laid-out figure twice.
        FigureCanvasAgg(figure).print_png(buffer, pil_kwargs={"compress_level": 3})
    return buffer.getvalue()


@contextmanager
def our_style() -> Iterator[None]:
    """For as long as a figure is made and drawn."""
    with _ONE_AT_A_TIME, style.context(["default", _STYLE]):
        _drawable()
        yield


def fallback_font() -> str:
    """The name of the font that has Chinese, for a figure that is not drawn in our style."""
    _drawable()
    return _CHINESE


def legible(text: str) -> str:
    """A user's text on one line, with ? for any character that neither font has."""
    return "".join(c if ord(c) in _drawable() else "?" for c in " ".join(text.split()))


def lines_of(text: str, width: int) -> list[str]:
    """A user's text in lines of so many Latin letters. A Chinese character counts nearly double."""
    line = legible(text)
    letters = sum(1 if character.isascii() else 1.9 for character in line)
    return textwrap.wrap(line, max(int(width * len(line) / max(letters, 1)), 1))


def name_figure(figure: Figure, name: str, notes: str | None, say: Language) -> None:
    """Above a figure that may be passed on alone: the gate's name, and its notes, which say what is assumed."""
    shown = []
    for text in filter(None, (name, notes)):
        lines = lines_of(say(text), int(108 * figure.get_figwidth() / WIDTH_INCHES))
        shown.append("\n".join(lines[:2]) + (" …" if lines[2:] else ""))
    figure.suptitle("\n".join(filter(None, shown)), size=7.5)


@cache
def _drawable() -> frozenset[int]:
    """Registers the Chinese font, under a name that no installed font can take from it."""
    font_manager.fontManager.ttflist.append(
        font_manager.FontEntry(fname=str(font.FILE), name=_CHINESE, weight=400, size="scalable")
    )
    files = (font_manager.findfont("DejaVu Sans"), str(font.FILE))
    return frozenset(code for file in files for code in font_manager.get_font(file).get_charmap())
