"""One quantity against corrosion depth: its values, their least-squares fit, and β by the published method."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...fem.solution import Solution
from ...geometry.message import Message
from ...reliability.fit import fit_polynomial
from .analysis import GateAnalysis
from .corrosion import Corroded
from .published_method import beta_by_depth
from .quantities import Quantity, sides_of

POOR_FIT = 0.02


@dataclass(frozen=True)
class Response:
    """A quantity's magnitude at each depth, and its polynomial with the highest power first."""

    values: tuple[float, ...]
    coefficients: tuple[float, ...]
    residuals: tuple[float, ...]
    rms: float
    leave_one_out: float | None  # None when there are too few points to judge the fit
    unit: str = "MPa"
    member: str = ""  # in which it was found; several if the worst changes with the depth
    # With each depth as the mean of a normal one. None for a quantity with no strength.
    beta: tuple[float, ...] | None = None
    depth_sd_mm: float | None = None  # of that normal depth


def fitted_responses(
    analysis: GateAnalysis,
    corroded: Corroded,
    quantities: Mapping[str, Quantity],
    depths: Sequence[float],
    solutions: Sequence[Solution],
    degree: int,
) -> dict[str, Response]:
    """Each quantity from the `solutions`, of which there is one for each depth."""
    sides = sides_of(analysis, solutions)
    responses = {}
    for name, quantity in quantities.items():
        signed, member = quantity.over(sides)
        values = tuple(np.abs(signed).tolist())
        fit = fit_polynomial(depths, values, degree)
        beta = None
        sd = None
        if quantity.strength:
            thinned = [group for group in quantity.groups if group in analysis.gate.thinned_groups()]
            sd = max((corroded.groups[group].sd_mm for group in thinned), default=0.0)
            beta = beta_by_depth(fit.coefficients, quantity.strength, depths, sd)
        responses[name] = Response(
            values,
            fit.coefficients,
            fit.residuals,
            fit.rms,
            fit.leave_one_out,
            quantity.unit,
            member,
            beta,
            sd,
        )
    return responses


def fit_notes(responses: Mapping[str, Response], degree: int) -> Iterator[str]:
    """Where these fits cannot be judged, or are poor."""
    if any(response.leave_one_out is None for response in responses.values()):
        yield Message(
            "Too few points to judge the fits: {count} depths fix a polynomial of degree {degree} exactly.",
            count=degree + 1,
            degree=degree,
        )
    for name, response in responses.items():
        miss = max(map(abs, response.residuals))
        if miss > POOR_FIT * max(response.values):
            yield Message(
                "The fit of {name} misses its points by up to {miss:.1%}; try a higher degree or a shorter range.",
                name=name,
                miss=miss / max(response.values),
            )
