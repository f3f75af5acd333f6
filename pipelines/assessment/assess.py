"""From a gate file to a verdict: gate, corrosion, stresses by depth, fit, β; then the whole gate."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial

from ...reliability.corrosion.account import Source
from ...reliability.message import Message
from ..inputs.gates.schema import GateFile
from ..studies.analysis import GateAnalysis, Progress, share
from ..studies.aside import second_process
from ..studies.compare import run_comparison
from ..studies.corrosion import Corroded, corrosion_of
from ..studies.papers.published import Published
from ..studies.published_method import (
    ARM_GROUPS,
    FittedState,
    fitted_state,
    strength_of,
    target_of,
    with_arms_thinned,
)
from ..studies.rating.rate import rate
from ..studies.sweep import LIMIT_STATES, SweepResult, checked_depths, run_sweep
from . import remarks
from .acceptance import lapsed, with_acceptances
from .accuracy import failed, sweep_checks
from .arms_only import arm_findings, published_betas
from .assemble import corroding_of, losses_of, start_buckling
from .assumptions import NOT_MODELLED, assumptions_of
from .cases import left_out
from .findings import Finding, Kind, Severity, in_order
from .input_findings import input_findings
from .request import Options, run_of
from .result import Assessment
from .screens import deep_places
from .verdict import Verdict, decide
from .whole_gate import WholeGate, assess_whole

_WORTH_A_PROCESS = 50_000  # unknowns: a smaller gate is done before another process has started


def run_assessment(
    gate: GateFile, options: Options, study: Published | None, progress: Progress
) -> Assessment:
    # Whatever can be refused is refused before the minute of analysis.
    thinned, notes = with_arms_thinned(gate)
    analysis = GateAnalysis(thinned, options.model, options.mesh_size_mm)
    run, corroded = run_of(gate, options), corrosion_of(gate)
    corroding = corroding_of(analysis, corroded)
    from_inputs = [*input_findings(gate, corroding.components, corroded)]
    if gate.criteria.rating:
        rate(gate.beside(gate.criteria.rating))

    depths = checked_depths(analysis, corroded, options.depths_mm, options.degree)

    large = not options.arms_only and options.model == "shell" and analysis.shell.dofs > _WORTH_A_PROCESS
    with second_process(wanted=large) as aside:
        if aside:
            buckling = start_buckling(corroding, corroded, aside)
            published = aside.start(
                partial(_published, analysis.unsolved(), corroded, depths, options.degree)
            )
        else:
            buckling, published = None, cache(partial(_published, analysis, corroded, depths, options.degree))
            progress(Message("the published method"), 0.0)
            published()
        whole = (
            None
            if options.arms_only
            else assess_whole(
                corroding,
                corroded,
                from_inputs,
                share(progress, 0.1, 0.85),
                buckling,
                collapse=options.collapse,
            )
        )
        swept, limit_states = published()

    if whole:
        findings = [*whole.findings]
    else:
        deep = deep_places(corroding, losses_of(corroding, corroded).typical(sds=0.0))
        findings = [*from_inputs, *deep, *arm_findings(analysis, corroded, swept, limit_states)]
    said = {finding.text for finding in findings}
    of_the_method = [*notes, *_method_warnings(swept, limit_states, whole_gate=whole is not None)]
    findings += remarks.notes(
        Kind.SIDE_METHOD if whole else Kind.MODELLING, (text for text in of_the_method if text not in said)
    )
    findings = with_acceptances(findings, gate.accepted)
    listed = in_order([*findings, *lapsed(findings, gate.accepted)])
    result = Assessment(
        name=gate.name,
        notes=gate.notes,
        verdict=_verdict(listed, whole, limit_states, corroded),
        findings=listed,
        limit_states=limit_states,
        comparison=run_comparison(analysis, study) if study else None,
        corrosion=corroded.groups,
        unsurveyed=tuple(name for name, group in corroded.groups.items() if group.assumed),
        surveys=corroded.surveys,
        sweep=swept,
        checks=tuple(sweep_checks(swept)),
        assumptions=assumptions_of(gate, whole_gate=not options.arms_only, collapse=options.collapse),
        cases_left_out=left_out(gate, arms_only=options.arms_only),
        not_modelled=NOT_MODELLED,
        warnings=tuple(finding.text for finding in listed if finding.severity is Severity.NOTE),
        inputs=gate,
        run=run,
    )
    return _joined(result, whole) if whole else result


def _verdict(
    findings: Sequence[Finding],
    whole: WholeGate | None,
    states: Mapping[str, FittedState],
    corroded: Corroded,
) -> Verdict:
    surveyed = corroded.surveys[-1].date if corroded.surveys else None
    if whole:
        return decide(
            findings,
            basis="system",
            beta=whole.system.beta,
            target=whole.system.target,
            governing=whole.system.governing,
            surveyed=surveyed,
            system_only=remarks.only_the_system_misses(whole.members, whole.system),
            remaining_years=whole.life.remaining_years,
        )
    betas = published_betas(states)
    governing = min(betas, key=betas.__getitem__)
    return decide(
        findings,
        basis="published_method",
        beta=betas[governing],
        target=states[governing].target,
        governing=governing,
        surveyed=surveyed,
    )


def _method_warnings(
    swept: SweepResult, states: Mapping[str, FittedState], *, whole_gate: bool
) -> Iterator[str]:
    """The published method's own."""
    yield from swept.warnings
    for name, state in states.items():
        yield from (Message("{name}: {text}", name=name, text=text) for text in state.warnings)
    for finding in failed(sweep_checks(swept), Kind.FIT) if whole_gate else ():
        yield Message("The published method only, which the verdict does not use: {text}", text=finding.text)


def _published(
    analysis: GateAnalysis, corroded: Corroded, depths: Sequence[float], degree: int
) -> tuple[SweepResult, dict[str, FittedState]]:
    """One depth thins both of an arm's plates, so it takes the statistics of whichever gives the lower β."""
    swept = run_sweep(analysis, corroded, depths, degree)
    gate = analysis.gate
    arms = {group: corroded.groups[group] for group in ARM_GROUPS}
    # The method is for depths that are known: it infers none for one plate from the other's.
    plates = {group: row for group, row in arms.items() if row.source != Source.ASSUMED_WORST} or arms

    def state(name: str, group: str) -> FittedState:
        found = fitted_state(
            swept.responses[name].coefficients,
            swept.depths_mm,
            strength=strength_of(gate),
            mean_mm=plates[group].mean_mm,
            sd_mm=plates[group].sd_mm,
            target=target_of(gate),
        )
        return replace(found, depth_group=group)

    def index(found: FittedState) -> float:
        return next((beta for beta in (found.beta, found.sampled_beta) if beta is not None), -math.inf)

    return swept, {name: min((state(name, group) for group in plates), key=index) for name in LIMIT_STATES}


def _joined(result: Assessment, whole: WholeGate) -> Assessment:
    return replace(
        result,
        members=whole.members,
        system=whole.system,
        allowable=whole.allowable,
        not_assessed=whole.not_assessed,
        life=whole.life,
        actions=whole.actions,
        member_corrosion=whole.member_corrosion,
        member_map=whole.member_map,
        correlation=whole.correlation,
        either_side=whole.either_side,
        hoisting=whole.hoisting,
        cases=whole.cases,
        screening=whole.screening,
        collapse=whole.collapse,
        vibration=whole.vibration,
        rating=whole.rating,
        checks=(*result.checks, *whole.checks),
    )
