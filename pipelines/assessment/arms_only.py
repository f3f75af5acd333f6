"""The verdict of the published method, when the arms alone are assessed."""

from collections.abc import Iterator, Mapping

from ...reliability import ConvergenceError
from ...reliability.message import Message
from ..studies.analysis import GateAnalysis, Progress
from ..studies.corrosion import Corroded
from ..studies.papers.published import Published
from ..studies.published_method import FittedState
from .acceptance import final_list
from .advice.overdue import past_inspection_interval
from .assessed import Assessed
from .describe import describe_arms
from .findings import WHOLE_GATE, Finding, Kind
from .published import PublishedMethod, published_method
from .result import Assessment
from .screens import formulas as screens
from .screens.accuracy import failed
from .screens.remarks import new_notes
from .verdict import decide


def assess_arms(assessed: Assessed, study: Published | None, progress: Progress) -> Assessment:
    progress(Message("the published method"), 0.0)
    published = published_method(
        assessed.analysis, assessed.corroded, assessed.sweep_depths, assessed.run.options.degree
    )
    findings = [
        *assessed.findings,
        *screens.deep_places(assessed.corroding, assessed.losses.typical(sds=0.0)),
        *arm_findings(assessed.analysis, assessed.corroded, published),
    ]
    findings += new_notes(Kind.MODELLING, [*assessed.sweep_notes, *published.warnings()], findings)
    findings = final_list(findings, assessed.gate.accepted)

    betas = published_betas(published.limit_states)
    weakest = min(betas, key=betas.__getitem__)
    verdict = decide(
        findings,
        basis="published_method",
        beta=betas[weakest],
        target=published.limit_states[weakest].target,
        governing=weakest,
        surveyed=assessed.surveyed,
    )
    return describe_arms(assessed, published, study, findings, verdict)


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


def arm_findings(analysis: GateAnalysis, corroded: Corroded, published: PublishedMethod) -> Iterator[Finding]:
    """What the published method does not cover. Here its fit matters, since the verdict rests on it."""
    gate = analysis.gate
    structure = analysis.structure
    groups = corroded.groups
    yield from failed(published.accuracy, Kind.FIT)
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
    if any(state.extrapolated for state in published.limit_states.values()):
        yield Finding(
            Kind.EXTRAPOLATION,
            WHOLE_GATE,
            Message(
                "β rests on fitted stresses outside the depths that were solved, {low:g} to {high:g} mm.",
                low=min(published.swept.depths_mm),
                high=max(published.swept.depths_mm),
            ),
            Message("Give depths for the sweep that cover the design point, or assess the whole gate."),
        )
    text = Message(
        "Only the arms were assessed, closed and under a fixed load: that is optimistic for the gate."
    )
    yield Finding(Kind.ARMS_ONLY, WHOLE_GATE, text)
