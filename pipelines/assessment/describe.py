"""Puts the steps of an assessment together, under the keys that results.json has."""

from collections.abc import Sequence
from dataclasses import replace

from ..studies.compare import run_comparison
from ..studies.limit_states import not_assessed
from ..studies.papers.published import Published
from .assessed import Assessed
from .assumptions import NOT_MODELLED, assumptions_of
from .findings import Finding, Severity
from .judged import Judged
from .published import PublishedMethod
from .result import Assessment, Screening
from .results.cases import left_out
from .screens.formulas import least_thicknesses
from .verdict import Verdict


def describe_arms(
    assessed: Assessed,
    published: PublishedMethod,
    study: Published | None,
    findings: Sequence[Finding],
    verdict: Verdict,
) -> Assessment:
    """The part that every assessment has."""
    gate = assessed.gate
    options = assessed.run.options
    groups = assessed.corroded.groups
    return Assessment(
        name=gate.name,
        notes=gate.notes,
        verdict=verdict,
        findings=tuple(findings),
        limit_states=published.limit_states,
        comparison=run_comparison(assessed.analysis, study) if study else None,
        corrosion=groups,
        unsurveyed=tuple(name for name, group in groups.items() if group.assumed),
        surveys=assessed.corroded.surveys,
        sweep=published.swept,
        checks=tuple(published.accuracy),
        assumptions=assumptions_of(gate, whole_gate=not options.arms_only, collapse=options.collapse),
        cases_left_out=left_out(gate, arms_only=options.arms_only),
        not_modelled=NOT_MODELLED,
        warnings=tuple(finding.text for finding in findings if finding.severity is Severity.NOTE),
        inputs=gate,
        run=assessed.run,
    )


def describe_gate(judged: Judged, study: Published | None) -> Assessment:
    """The same with all that is of the whole gate."""
    assert judged.published
    common = describe_arms(judged.assessed, judged.published, study, judged.findings, judged.verdict)
    today = judged.today
    details = judged.details
    advice = judged.advice
    buckling = judged.buckling
    is_blocked = any(finding.blocks for finding in common.findings)
    diaphragm = details.allowable["diaphragm_stress"]
    return replace(
        common,
        appraisal=judged.appraisal,
        members=today.members,
        system=replace(today.system, passes=common.verdict.passes),
        code_checks=today.code_checks,
        effects=today.effects,
        arms=details.arms,
        allowable=details.allowable,
        not_assessed=not_assessed(today.model.analysis.structure),
        life=advice.life,
        actions=advice.actions,
        member_corrosion=details.member_corrosion,
        member_map=details.member_map,
        correlation=details.correlation,
        either_side=details.either_side,
        hoisting=details.hoisting,
        cases=details.cases,
        screening=Screening(
            buckling.mode,
            diaphragm.value,
            diaphragm.allowable,
            buckling.effective_lengths,
            *least_thicknesses(today.model),
        ),
        collapse=judged.collapse,
        vibration=details.vibration,
        rating=replace(details.rating, life=None) if details.rating and is_blocked else details.rating,
        checks=(*common.checks, *today.accuracy, *advice.accuracy),
    )
