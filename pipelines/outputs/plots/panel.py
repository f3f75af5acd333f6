"""What all panels share: their colours, their words, and a legend that lies under the axes and so hides no data."""

from collections.abc import Sequence
from itertools import cycle

from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.transforms import ScaledTranslation

from ....geometry.message import Message, about, either
from ...errors import InputError
from ...inputs.gates.schema import GateFile
from ...inputs.languages import check_language
from ..report import cells
from ..report.figures.render import fallback_font, lines_of
from ..report.wording.language import Language, metric_language

DEPTH = Message("Corrosion depth h, mm")
# Okabe and Ito's colours, which colour-blind readers can tell apart; with markers, for print in grey.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_MARKERS = "os^Dv<>PX*"
_SYMBOLS = {"MPa": "σ", "mm": "w", "kN·m": "M", "": "λ"}
_LONGEST_LABEL = 44


def language_of(gate: GateFile | None, lang: str) -> Language:
    check_language(lang)
    return Language(lang) if gate is None else metric_language(gate, lang)


def axes_or_new(axes: Axes | None) -> Axes:
    """New ones are on a figure of their own, which pyplot does not know: save it with `axes.figure.savefig`."""
    return Figure(figsize=(5.0, 4.5), layout="constrained").add_subplot() if axes is None else axes


def check_choice(name: str, given: str, allowed: Sequence[str]) -> None:
    if given not in allowed:
        raise InputError(about(f"{name} = {given!r}", Message("must be {listing}", listing=either(allowed))))


def styles(count: int) -> list[tuple[str, str]]:
    """A colour and a marker for each curve."""
    return [(colour, marker) for colour, marker, _ in zip(cycle(_COLOURS), cycle(_MARKERS), range(count))]


def symbol_of(unit: str) -> str:
    return _SYMBOLS[unit]


def value_label(unit: str) -> Message:
    return {
        "MPa": Message("Stress σ, MPa"),
        "mm": Message("Deflection w, mm"),
        "kN·m": Message("Moment M, kN·m"),
        "": Message("Slenderness λ"),
    }[unit]


def growth_label(unit: str) -> Message:
    return Message("Growth {symbol}/{symbol}₀", symbol=symbol_of(unit))


def equation(coefficients: Sequence[float], unit: str) -> str:
    return str(cells.polynomial(coefficients)).replace("σ", symbol_of(unit))


def wrapped(text: str) -> str:
    """To the width of a legend."""
    return "\n".join(lines_of(text, _LONGEST_LABEL))


def shortened(text: str) -> str:
    """A user's text, on one line of a legend."""
    first, *rest = wrapped(text).split("\n")
    return f"{first} …" if rest else first


def finished(axes: Axes, say: Language, *, title: str, across: str, up: str) -> Axes:
    """With its words, in a font that has them and never read as mathematics."""
    axes.set_xlabel(say(across))
    axes.set_ylabel(say(up))
    axes.grid(True)
    under_the_label = ScaledTranslation(0, -3.8 * rcParams["font.size"] / 72, axes.figure.dpi_scale_trans)
    handles, labels = axes.get_legend_handles_labels()
    legend = axes.legend(
        handles,
        labels,
        loc="upper left",
        bbox_to_anchor=(0, 0),
        bbox_transform=axes.transAxes + under_the_label,
        frameon=False,
        borderpad=0,
        borderaxespad=0.3,
        fontsize="small",
    )
    left_title = axes.set_title(say(title), loc="left")
    for text in (left_title, axes.xaxis.label, axes.yaxis.label, *legend.get_texts()):
        text.set_fontfamily([*text.get_fontfamily(), "DejaVu Sans", fallback_font()])
        text.set_parse_math(False)
    return axes
