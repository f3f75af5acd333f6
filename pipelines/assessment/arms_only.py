"""The verdict of the published method, when the arms alone are assessed."""

from collections.abc import Iterator, Mapping

from ...reliability import ConvergenceError
from ...reliability.message import Message
from ..studies.analysis import GateAnalysis
from ..studies.corrosion import Corroded
from ..studies.published_method import FittedState
from ..studies.sweep import SweepResult
from . import screens
from .accuracy import failed, sweep_checks
from .findings import WHOLE_GATE, Finding, Kind
from .overdue import past_inspection_interval


def published_betas(states: Mapping[str, FittedState]) -> dict[str, float]:
    """By the JC method, or by sampling where that did not converge."""
    betas = {}
    for name, state in states.items():
        beta = state.sampled_beta if state.beta is None else state.beta
        if beta is None:
            raise ConvergenceError(
                Message(
                    "{label}: neither the JC method nor sampling gives a β ({status})",
                    label=name,
                    status=state.status,
                )
            )
        betas[name] = beta
    return betas


def arm_findings(
    analysis: GateAnalysis, corroded: Corroded, swept: SweepResult, states: Mapping[str, FittedState]
) -> Iterator[Finding]:
    """What the published method does not cover. Here its fit matters, since the verdict rests on it."""
    gate, structure, groups = analysis.gate, analysis.structure, corroded.groups
    yield from failed(sweep_checks(swept), Kind.FIT)
    if corroded.surveys:
        yield from past_inspection_interval(gate, corroded.surveys[-1].date)
    if gate.corrosion.damage:
        yield Finding(
            Kind.LOCAL_DAMAGE,
            WHOLE_GATE,
            Message("The gate file gives local damage, which the published method leaves out."),
            Message("Assess the whole gate."),
            basis=repr(gate.corrosion.damage),
        )
    yield from screens.bows(gate, structure)
    yield from screens.thin_plates(
        gate, structure, structure.thinned({n: g.mean_mm for n, g in groups.items()})
    )
    yield from screens.slender_arms(
        structure, structure.thinned({name: group.representative_mm for name, group in groups.items()})
    )
    if any(state.extrapolated for state in states.values()):
        yield Finding(
            Kind.EXTRAPOLATION,
            WHOLE_GATE,
            Message(
                "β rests on fitted stresses outside the depths that were solved, {low:g} to {high:g} mm.",
                low=min(swept.depths_mm),
                high=max(swept.depths_mm),
            ),
            Message("Give --depths, in millimetres, that cover the design point, or assess the whole gate."),
        )
    text = Message(
        "Only the arms were assessed, closed and under a fixed load: that is optimistic for the gate."
    )
    yield Finding(Kind.ARMS_ONLY, WHOLE_GATE, text)
