"""Pf against the water level, and where the annual probability comes from."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator

from ....geometry.message import Message
from ...assessment.fragility.fragility import Fragility
from ...assessment.screens.overflow import top_is_sealed
from ...errors import InputError
from ..fragility import condition_of
from ..report import cells
from ..report.wording.language import Language
from . import panel

_HEAD = Message("Head above the sill, m")


def plot_fragility(
    result: Fragility, axes: Axes | None = None, *, show: str = "pf", lang: str = "en"
) -> Axes:
    """Draw a curve for each pin friction, on these axes or on new ones, and give the axes.

    `show` is "pf" at each level; or, with a hazard, "annual": how the annual Pf builds up as higher years are counted.
    """
    panel.check_choice("show", show, ("pf", "annual"))
    if show == "annual" and not result.annual:
        raise InputError(Message("the annual probability needs a hazard table"))
    say = panel.language_of(result.gate, lang)
    axes = panel.axes_or_new(axes)
    if show == "pf":
        _draw_pf(axes, result, say)
        up = Message("Pf at that level")
    else:
        _draw_annual(axes, result, say)
        up = Message("Share up to that head, %")

    height = result.gate.gate.height_m
    if not top_is_sealed(result.gate) and axes.get_xlim()[0] < height < axes.get_xlim()[1]:
        axes.axvline(
            height, color="0.3", ls=":", lw=1, label=say(Message("Top of the gate; overflow is not modelled"))
        )
    axes.plot([], [], " ", label=panel.wrapped(say(condition_of(result))))
    title = Message("Fragility") if show == "pf" else Message("Annual probability of failure")
    return panel.finished(axes, say, title=title, across=_HEAD, up=up)


def _draw_pf(axes: Axes, result: Fragility, say: Language) -> None:
    order = np.argsort(result.heads_m)
    heads = np.take(result.heads_m, order)
    styles = panel.styles(len(result.frictions))
    for friction, pf, blocking, (colour, marker) in zip(
        result.frictions, result.pf, result.blocking, styles, strict=True
    ):
        shown = np.maximum(np.take(pf, order), cells.REMOTE_PF)
        is_blocked = np.array([bool(blocking[column]) for column in order])
        label = say(Message("Friction {friction:.3g}", friction=friction))
        axes.semilogy(heads, shown, marker + "-", color=colour, label=label)
        axes.semilogy(heads[is_blocked], shown[is_blocked], marker, color=colour, mfc="white")
    axes.yaxis.set_major_formatter(lambda pf, _: cells.power_of_ten(pf))
    axes.yaxis.set_minor_locator(NullLocator())
    lowest, highest = np.log10(axes.get_ylim())
    axes.set_ylim(10 ** np.floor(lowest), min(10 ** np.ceil(highest), 2.0))
    if np.min(result.pf) < cells.REMOTE_PF:
        label = Message("Any lower Pf is drawn at {pf}", pf=cells.power_of_ten(cells.REMOTE_PF))
        axes.axhline(cells.REMOTE_PF, color="0.3", ls="--", lw=1, label=say(label))
    if any(findings for by_head in result.blocking for findings in by_head):
        label = say(Message("Open point: a finding that Pf does not cover"))
        axes.plot([], [], "o", color="0.3", mfc="white", label=label)


def _draw_annual(axes: Axes, result: Fragility, say: Language) -> None:
    """A curve that ends under 100 % leaves the rest to the years beyond the table."""
    for annual, (colour, marker) in zip(
        result.annual or (), panel.styles(len(result.frictions)), strict=True
    ):
        shares = {part.up_to_m: 100 * part.share for part in annual.contributions if part.up_to_m is not None}
        heads = sorted(shares)
        label = Message(
            "Friction {friction:.3g}: {pf} a year",
            friction=annual.friction,
            pf=cells.probability(annual.pf).text,
        )
        cumulative = np.cumsum([shares[head] for head in heads])
        every = max(len(heads) // 20, 1)
        axes.plot(heads, cumulative, marker + "-", markevery=every, color=colour, label=say(label))
    axes.set_ylim(-3, 103)
