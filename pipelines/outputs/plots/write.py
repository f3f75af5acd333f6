"""A whole figure in a file, as wide as a journal's two columns, with a letter on each panel."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from string import ascii_lowercase
from typing import TYPE_CHECKING

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text

from ....geometry.message import Message, about, either
from ...errors import InputError
from ...files.output import staged
from ...studies.compare import Comparison
from ...studies.sweep import SweepResult
from ..report.figures.render import WIDTH_INCHES, name_figure, our_style
from ..report.wording.font import FIRST_CJK
from .comparison import main_responses, plot_comparison
from .panel import language_of
from .sweep import main_names, plot_sweep

if TYPE_CHECKING:
    from ...assessment.fragility.fragility import Fragility

FORMATS = (".svg", ".pdf", ".png")
_AXES_INCHES = 2.35  # with their title and labels
_LINE_INCHES = 0.125  # of a legend
_DPI = 300

Panel = Callable[..., Axes]


def check_plot_file(path: str | Path) -> None:
    if Path(path).suffix.lower() not in FORMATS:
        raise InputError(about(path, Message("must end in {listing}", listing=either(FORMATS))))


def write_plot(result: "SweepResult | Comparison | Fragility", path: str | Path, *, lang: str = "en") -> None:
    """Write the figure of a sweep, a comparison or a fragility. The suffix chooses SVG, PDF or PNG."""
    check_plot_file(path)
    path = Path(path)
    with our_style(), staged(path.parent) as folder:
        figure = figure_of(result, lang)
        # Publishers ask for TrueType fonts in a PDF, and the Chinese font is none.
        has_chinese = any(
            ord(letter) >= FIRST_CJK for text in figure.findobj(Text) for letter in text.get_text()
        )
        with rc_context({"pdf.fonttype": 3 if has_chinese else 42}):
            figure.savefig(folder / path.name, format=path.suffix[1:].lower(), dpi=_DPI)


def figure_of(result: "SweepResult | Comparison | Fragility", lang: str) -> Figure:
    """Two panels a row. Each row is as high as its axes and its longest legend need."""
    panels = [*_panels(result)]
    columns = min(len(panels), 2)
    rows = math.ceil(len(panels) / columns)
    figure = Figure(layout="constrained")
    lines = [0] * rows
    for number, draw in enumerate(panels):
        axes = draw(figure.add_subplot(rows, columns, number + 1), lang=lang)
        if len(panels) > 1:
            axes.set_title(f"({_letter(number)}) {axes.get_title('left')}", loc="left")
        in_legend = sum(label.count("\n") + 1 for label in axes.get_legend_handles_labels()[1])
        lines[number // columns] = max(lines[number // columns], in_legend)
    figure.set_size_inches(
        WIDTH_INCHES * (0.6 if columns == 1 else 1), rows * _AXES_INCHES + (sum(lines) + 3) * _LINE_INCHES
    )
    name_figure(figure, result.name, result.notes, language_of(result.gate, lang))
    return figure


def _panels(result: "SweepResult | Comparison | Fragility") -> Iterator[Panel]:
    if isinstance(result, SweepResult):
        yield from _of_sweep(result)
    elif isinstance(result, Comparison):
        for response in main_responses(result):
            yield partial(plot_comparison, result, response=response)
            yield partial(plot_comparison, result, response=response, show="growth")
    else:
        from .fragility import plot_fragility  # which imports the whole assessment

        yield partial(plot_fragility, result)
        if result.annual:
            yield partial(plot_fragility, result, show="annual")


def _of_sweep(result: SweepResult) -> Iterator[Panel]:
    """The quantities of one unit share a panel, unless a key was varied. β stands beside the stresses."""
    by_panel: dict[str, list[str]] = {}
    for name in main_names(result):
        by_panel.setdefault(name if result.variants else result.responses[name].unit, []).append(name)
    for names in by_panel.values():
        yield partial(plot_sweep, result, responses=names)
        with_beta = [name for name in names if result.responses[name].beta]
        yield partial(
            plot_sweep, result, responses=with_beta or names, show="beta" if with_beta else "growth"
        )


def _letter(number: int) -> str:
    """After z come aa, bb and so on."""
    rounds, letter = divmod(number, len(ascii_lowercase))
    return ascii_lowercase[letter] * (rounds + 1)
