"""Our values and regressions beside those of published studies."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from ....geometry.message import Message
from ...studies.compare import Comparison, Regression, Row
from ..report.wording.language import Language, Name
from . import panel


class _Compared(NamedTuple):
    """What one study has of one quantity."""

    number: int  # of the study, from 0
    source: str
    rows: list[Row]
    regression: Regression | None

    @property
    def unit(self) -> str:
        return self.regression.unit if self.regression else self.rows[0].unit

    @property
    def ours(self) -> dict[float, float]:
        """Magnitudes by depth."""
        if self.regression:
            return dict(zip(self.regression.depths_mm, self.regression.values, strict=True))
        return {row.depth_mm: abs(row.computed) for row in self.rows}


def plot_comparison(
    result: Comparison,
    axes: Axes | None = None,
    *,
    response: str | None = None,
    show: str = "value",
    lang: str = "en",
) -> Axes:
    """Draw one quantity of ours beside each study that has it, on these axes or on new ones, and give the axes.

    Args:
        response: its name in `sweep`, such as "arm_1_flange"; by default the first that has a regression.
        show: "value" with the equations, or "growth" over the value at each study's first depth.
    """
    panel.check_choice("show", show, ("value", "growth"))
    say = panel.language_of(result.gate, lang)
    response = response or main_responses(result)[0]
    studies = (result, *result.further)
    of_fits = [fit.response for study in studies for fit in study.regressions.values()]
    of_rows = [row.response for study in studies for row in study.rows]
    panel.check_choice("response", response, [*dict.fromkeys(of_fits + of_rows)])
    compared = [*_compared(result, response)]
    as_growth = show == "growth"

    axes = panel.axes_or_new(axes)
    (our_colour, our_marker), *their_styles = panel.styles(1 + len(studies))
    ranges = {
        tuple((depth, round(value, 2)) for depth, value in study.ours.items()): study for study in compared
    }
    for study, dashes in zip(ranges.values(), ("-", "-.", ":") * len(ranges), strict=False):
        _draw_ours(
            axes, study, say, our_colour, our_marker + dashes, as_growth=as_growth, name_range=len(ranges) > 1
        )
    for study in compared:
        colour, marker = their_styles[study.number]
        _draw_theirs(axes, study, say, colour, marker, as_growth=as_growth)
    if any(row.fitted for study in compared for row in study.rows):
        label = say(Message("Open point: our dimensions were fitted to it"))
        axes.plot([], [], their_styles[0][1], color="0.3", mfc="white", label=label)

    up = panel.growth_label(compared[0].unit) if as_growth else panel.value_label(compared[0].unit)
    return panel.finished(axes, say, title=Name(response), across=panel.DEPTH, up=up)


def main_responses(result: Comparison) -> list[str]:
    """Those that some study has with a regression; or, if there are none, all that have rows."""
    studies = (result, *result.further)
    with_rows = [row.response for study in studies for row in study.rows]
    fits = [fit for study in studies for fit in study.regressions.values()]
    return [
        *dict.fromkeys(
            [fit.response for fit in fits if fit.published or fit.response in with_rows] or with_rows
        )
    ]


def _compared(result: Comparison, response: str) -> Iterator[_Compared]:
    for number, study in enumerate((result, *result.further)):
        rows = [row for row in study.rows if row.response == response]
        fits = [fit for fit in study.regressions.values() if fit.response == response]
        if rows or fits:
            yield _Compared(
                number, study.source, rows, max(fits, key=lambda fit: fit.published is not None, default=None)
            )


def _draw_ours(
    axes: Axes, study: _Compared, say: Language, colour: str, style: str, *, as_growth: bool, name_range: bool
) -> None:
    depths = [*study.ours]
    values = np.array([*study.ours.values()])
    scale = (values[0] or np.nan) if as_growth else 1.0
    label = say(Message("Computed"))
    if name_range:
        label = say(
            Message("Computed, {lowest:g} mm to {highest:g} mm", lowest=depths[0], highest=depths[-1])
        )
    if study.regression is None:
        axes.plot(depths, values / scale, style[0], color=colour, label=label)
        return
    fine = np.linspace(depths[0], depths[-1])
    label += "" if as_growth else f"\n{panel.equation(study.regression.computed, study.unit)}"
    axes.plot(depths, values / scale, style[0], color=colour)
    axes.plot(
        fine,
        np.polyval(study.regression.computed, fine) / scale,
        style,
        markevery=[],
        color=colour,
        label=label,
    )


def _draw_theirs(
    axes: Axes, study: _Compared, say: Language, colour: str, marker: str, *, as_growth: bool
) -> None:
    printed = study.regression.published if study.regression else None
    if not (printed or study.rows):
        return
    depths = [*study.ours]
    first = abs(study.rows[0].published) if study.rows else abs(float(np.polyval(printed or (), depths[0])))
    scale = (first or np.nan) if as_growth else 1.0
    for row in study.rows:
        fill = "white" if row.fitted else colour
        axes.plot(row.depth_mm, abs(row.published) / scale, marker, color=colour, mfc=fill, zorder=3)

    # Matplotlib leaves a label that starts with "_" out of the legend.
    label = panel.shortened(say.phrase(study.source)).replace("_", " ").strip() or "?"
    if printed:
        fine = np.linspace(depths[0], depths[-1])
        label += "" if as_growth else f"\n{panel.equation(printed, study.unit)}"
        style = marker * bool(study.rows) + "--"
        axes.plot(
            fine, np.abs(np.polyval(printed, fine)) / scale, style, markevery=[], color=colour, label=label
        )
    else:
        axes.plot([], [], marker, color=colour, label=label)
