"""Stress against depth, survey histograms, and β against time."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from .....reliability.message import Message
from ....assessment.advice.life import Life
from ....assessment.result import Assessment
from ....assessment.results.against_friction import AgainstFriction
from ....inputs.survey import GroupStatistics
from ....studies.compare import Comparison
from ....studies.papers.published import ROW_OF
from ....studies.sweep import LIMIT_STATES, SweepResult
from ..cells import REMOTE_BETA
from ..wording.language import Key, Language, Name
from .render import BLUE, GREY, INK, ORANGE, RED, name_figure

DEPTH = Message("Corrosion depth h, mm")
_MARKERS = {"flange": "o", "web": "^"}


def draw_fits(result: Assessment, figure: Figure, say: Language) -> None:
    """Also written as fits.png, so it carries the gate's name and notes."""
    swept, comparison, levels = result.sweep, result.comparison, len(result.inputs.girders.heights_m)
    panels = _panels(figure, 3 + levels, 3)
    for axes, name in zip(panels, LIMIT_STATES, strict=False):
        axes.set_title(say(Name(name)))
        _fit(axes, swept, name, say)
        if comparison:
            _published(axes, comparison, ROW_OF[name], say)
            _published_curve(axes, comparison, name, say)
    for level, axes in enumerate(panels[3:], 1):
        axes.set_title(say(Name(f"arm_{level}")))
        for part, marker in _MARKERS.items():
            _fit(axes, swept, f"arm_{level}_{part}", say, marker)
            if comparison and level in (1, levels):
                _published(axes, comparison, f"{'lower' if level == 1 else 'upper'}_arm_{part}", say, marker)
        shapes = [Line2D([], [], color=GREY, ls="", marker=marker) for marker in _MARKERS.values()]
        axes.legend(
            shapes,
            [say(Message("flange")), say(Message("web"))],
            loc="upper left",
            handletextpad=0,
            borderpad=0,
        )
    for axes in panels:
        axes.set_xlabel(say(DEPTH))
    for axes in panels[::3]:
        axes.set_ylabel(say(Message("Stress magnitude, MPa")))
    _legend(figure, panels, 3)
    name_figure(figure, result.name, result.notes, say)


def _stress_by_depth(
    depths_mm: ArrayLike, stresses_MPa: ArrayLike, say: Language
) -> tuple[np.ndarray, np.ndarray]:
    return say.scaled(depths_mm, "mm"), say.scaled(stresses_MPa, "MPa")


def _fit(axes: Axes, swept: SweepResult, name: str, say: Language, marker: str = "o") -> None:
    response, h = swept.responses[name], np.linspace(min(swept.depths_mm), max(swept.depths_mm))
    points = _stress_by_depth(swept.depths_mm, response.values, say)
    axes.plot(*points, marker, color=BLUE, label=say(Message("Finite elements")))
    curve = _stress_by_depth(h, np.polyval(response.coefficients, h), say)
    axes.plot(*curve, color=BLUE, label=say(Message("Least-squares fit")))


def _published(axes: Axes, comparison: Comparison, quantity: str, say: Language, marker: str = "o") -> None:
    for fitted, fill, label in (
        (False, ORANGE, Message("Published")),
        (True, "none", Message("Published; dimensions fitted to it")),
    ):
        if rows := [row for row in comparison.rows if row.quantity == quantity and row.fitted == fitted]:
            points = _stress_by_depth(
                [row.depth_mm for row in rows], [abs(row.published) for row in rows], say
            )
            axes.plot(*points, marker, color=ORANGE, mfc=fill, ms=5, label=say(label))


def _published_curve(axes: Axes, comparison: Comparison, name: str, say: Language) -> None:
    regression = comparison.regressions.get(name)
    if regression and regression.published:
        depths = [row.depth_mm for row in comparison.rows]
        h = np.linspace(min(depths), max(depths))
        curve = _stress_by_depth(h, np.polyval(regression.published, h), say)
        axes.plot(*curve, "--", color=ORANGE, label=say(Message("Published curve")))


def draw_histograms(groups: Mapping[str, GroupStatistics], figure: Figure, say: Language) -> None:
    panels = _panels(figure, len(groups), 4)
    for axes, (name, group) in zip(panels, groups.items(), strict=True):
        bins = int(np.clip(math.sqrt(len(group.depths_mm)) + 1, 3, 20))
        low, high = say.scaled([min([0.0, *group.depths_mm]), max([0.1, *group.depths_mm])], "mm")
        depths = say.scaled(group.depths_mm, "mm")
        axes.hist(depths, bins=bins, range=(low, high), color="#9dbcd9", edgecolor="white", lw=0.5)
        axes.axvline(float(say.scaled(group.mean_mm, "mm")), color=INK, label=say(Message("Mean")))
        if group.sd_mm is not None:
            typical = float(say.scaled(group.mean_mm + group.sd_mm, "mm"))
            axes.axvline(typical, color=RED, ls="--", label=say(Message("Mean + one sd")))
        axes.set_title(f"{say(Name(name))} (n = {len(group.depths_mm)})", size=7.5)
        axes.set_xlabel(say(DEPTH))
        axes.yaxis.set_major_locator(MaxNLocator(4, integer=True))
    for axes in panels[::4]:
        axes.set_ylabel(say(Message("Readings")))
    _legend(figure, panels, 2)


def draw_life(life: Life, target: float, members: Sequence[str], figure: Figure, say: Language) -> None:
    (axes,) = _panels(figure, 1, 1)
    axes.plot(life.years, life.system_beta, "o-", color=INK, lw=2, zorder=3, label=say(Message("Whole gate")))
    styles = zip((BLUE, ORANGE, "#2e7d5b", GREY), ("-", "--", "-.", ":"), strict=True)
    for name, (colour, dashes) in zip(members, styles, strict=False):
        axes.plot(life.years, life.member_beta[name], dashes, color=colour, label=say(Name(name)))
    axes.axhline(target, color=RED, lw=1, label=say(Message("Target {target:g}", target=target)))
    if life.remaining_years and life.limited_by == "target":
        label = say(Message("Target lost after {years:.1f} years", years=life.remaining_years))
        axes.plot(life.remaining_years, target, "D", color=RED, ms=6, zorder=4, label=label)
    low, high = axes.get_ylim()
    axes.set_ylim(max(low, -REMOTE_BETA), min(high, REMOTE_BETA + 0.2))
    axes.set_xlim(0, 1.02 * life.years[-1])
    axes.set_xlabel(say(Message("Years after the survey")))
    axes.set_ylabel(say(Message("Reliability index β")))
    axes.xaxis.set_major_locator(MaxNLocator(10, steps=[1, 2, 5, 10]))
    figure.legend(loc="outside right center")


def draw_against_friction(curves: AgainstFriction, friction: float, figure: Figure, say: Language) -> None:
    (axes,) = _panels(figure, 1, 1)
    axes.plot(curves.frictions, curves.gate, "o-", color=INK, lw=2, label=say(Message("Whole gate")))
    axes.plot(curves.frictions, curves.arms, "s--", color=BLUE, ms=3, label=say(Key("arms")))
    axes.axhline(1.0, color=RED, lw=1, label=say(Message("Limit")))
    axes.axvline(
        friction, color=GREY, ls=":", label=say(Message("As assessed: {friction:.2f}", friction=friction))
    )
    axes.set_xlim(0, max(curves.frictions))
    axes.set_ylim(0, 1.1 * max(*curves.gate, 1.0))
    axes.set_xlabel(say(Message("Friction coefficient of the pins")))
    axes.set_ylabel(say(Message("Highest ratio")))
    axes.xaxis.set_major_locator(MaxNLocator(8, steps=[1, 2, 5, 10]))
    figure.legend(loc="outside right center")


def _panels(figure: Figure, count: int, columns: int) -> list[Axes]:
    figure.set_layout_engine("constrained")
    grid = figure.add_gridspec(math.ceil(count / columns), min(columns, count))
    panels = [figure.add_subplot(grid[index]) for index in range(count)]
    for axes in panels:
        axes.grid(True)
        axes.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 2.5, 5, 10]))
    return panels


def _legend(figure: Figure, panels: Sequence[Axes], columns: int) -> None:
    lines: dict[str, Artist] = {}
    for axes in panels:
        for line, label in zip(*axes.get_legend_handles_labels(), strict=True):
            lines.setdefault(label, line)
    figure.legend(lines.values(), lines.keys(), loc="outside lower center", ncols=columns)
