"""A sweep's quantities, their growth and their β, against corrosion depth."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes

from ....geometry.message import Message, about
from ...errors import InputError
from ...studies.fits import Response
from ...studies.quantities import WORST_ARM, usual_names
from ...studies.sweep import SweepResult
from ..report.wording.language import Language, Name
from ..report.wording.varied import varied_label
from . import panel


class _Curve(NamedTuple):
    label: str
    response: Response


def plot_sweep(
    result: SweepResult,
    axes: Axes | None = None,
    *,
    responses: str | Sequence[str] | None = None,
    show: str = "value",
    lang: str = "en",
) -> Axes:
    """Draw a sweep against corrosion depth, on these axes or on new ones, and give the axes.

    Args:
        responses: the names to draw; by default the first, or with no key varied all main ones of its unit.
        show: "value" with each fit's equation, "growth" over the value at the least depth, or "beta".
    """
    panel.check_choice("show", show, ("value", "growth", "beta"))
    say = panel.language_of(result.gate, lang)
    names = _names(result, responses, show)
    curves = _curves(result, names, say)
    unit = curves[0].response.unit
    axes = panel.axes_or_new(axes)
    for curve, (colour, marker) in zip(curves, panel.styles(len(curves)), strict=True):
        if show == "beta":
            _draw_beta(axes, result, curve, colour, marker)
        else:
            _draw_fit(axes, result, curve, colour, marker, as_growth=show == "growth")
    targets = {each.target_beta for each in result.variants or [result] if each.target_beta}
    for target in sorted(targets, reverse=True) if show == "beta" else ():
        axes.axhline(
            target, color="0.3", ls="--", lw=1, label=say(Message("Target {target:g}", target=target))
        )

    up = {"value": panel.value_label(unit), "growth": panel.growth_label(unit)}
    title = (
        Message("{name} ({case})", name=names[0], case=result.case)
        if len(names) == 1
        else Message("Load case: {case}", case=result.case)
    )
    beta = Message("β by the published method")
    return panel.finished(axes, say, title=title, across=panel.DEPTH, up=up.get(show, beta))


def main_names(result: SweepResult) -> list[str]:
    """All that were asked for; of the usual ones, the three limit states."""
    is_usual = result.gate is not None and [*result.responses] == usual_names(result.gate)
    return [*(WORST_ARM if is_usual else result.responses)]


def _names(result: SweepResult, asked: str | Sequence[str] | None, show: str) -> list[str]:
    possible = [name for name, response in result.responses.items() if show != "beta" or response.beta]
    if not possible:
        raise InputError(Message("none of these quantities has a β by the published method"))
    if asked is None:
        main = [name for name in main_names(result) if name in possible]
        alike = [name for name in main if result.responses[name].unit == result.responses[main[0]].unit]
        return main[:1] if result.variants else alike
    names = [asked] if isinstance(asked, str) else [*asked]
    for name in names or [""]:
        panel.check_choice("responses", name, possible)
    if show == "value" and len({result.responses[name].unit for name in names}) > 1:
        raise InputError(
            about(", ".join(names), Message("are in different units; draw them on separate axes"))
        )
    return names


def _curves(result: SweepResult, names: Sequence[str], say: Language) -> list[_Curve]:
    if not result.variants:
        return [_Curve(say(_label(name, result.responses[name])), result.responses[name]) for name in names]
    return [
        _Curve(
            f"{say(Name(name))}, " * (len(names) > 1) + say(varied_label(result.varied or "", variant.value)),
            variant.responses[name],
        )
        for name in names
        for variant in result.variants
    ]


def _label(name: str, response: Response) -> str:
    """A limit state says which arm it is of."""
    return (
        Message("{name} ({groups})", name=name, groups=response.member) if name in WORST_ARM else Name(name)
    )


def _draw_fit(
    axes: Axes, result: SweepResult, curve: _Curve, colour: str, marker: str, *, as_growth: bool
) -> None:
    """The finite elements' values as points, and their fit as a line."""
    response = curve.response
    scale = (response.values[int(np.argmin(result.depths_mm))] or np.nan) if as_growth else 1.0
    depths = np.linspace(min(result.depths_mm), max(result.depths_mm))
    label = (
        curve.label if as_growth else f"{curve.label}\n{panel.equation(response.coefficients, response.unit)}"
    )
    axes.plot(result.depths_mm, np.divide(response.values, scale), marker, color=colour)
    axes.plot(
        depths,
        np.polyval(response.coefficients, depths) / scale,
        marker + "-",
        markevery=[],
        color=colour,
        label=label,
    )


def _draw_beta(axes: Axes, result: SweepResult, curve: _Curve, colour: str, marker: str) -> None:
    order = np.argsort(result.depths_mm)
    beta = np.array(curve.response.beta, dtype=float)
    axes.plot(np.take(result.depths_mm, order), beta[order], marker + "-", color=colour, label=curve.label)
