"""From a gate file to a verdict, step by step. Each step is a value that can be printed and tested without the next."""

from ...reliability.message import Message
from ..inputs.gates.schema import GateFile
from ..studies.analysis import Progress, share
from ..studies.papers.published import Published
from .acceptance import final_list
from .advice.advise import advise
from .arms_only import assess_arms
from .assessed import assessed_of
from .describe import describe_arms, describe_gate
from .model.assemble import random_gate
from .published import side_notes
from .request import Options
from .result import Assessment
from .results.details import details_of
from .results.second_level import second_level
from .results.today import gate_today
from .screens.collect import answered, explanations, screened
from .screens.remarks import only_the_system_misses
from .side_work import side_work
from .verdict import decide


def run_assessment(
    gate: GateFile, options: Options, study: Published | None, progress: Progress
) -> Assessment:
    # The gate's members, its records of corrosion, and the one condition that those come to.
    assessed = assessed_of(gate, options)
    if options.arms_only:
        return assess_arms(assessed, study, progress)

    with side_work(assessed, progress) as side:
        # The forces at every site of every check, for any loads and any corrosion.
        model = random_gate(assessed.corroding, assessed.losses, side.buckling, share(progress, 0.1, 0.4))

        # The code checks, and β from the chance that g = R − S is under 0 anywhere (see margins.py).
        progress(Message("members and system"), 0.4)
        today = gate_today(model)
        details = details_of(today)

        # Whatever β does not cover. A nonlinear analysis or the engineer may answer some of it.
        screening = screened(today, details, side.buckling(), assessed.findings)
        collapse = (
            second_level(today, screening.findings, share(progress, 0.4, 0.5)) if options.collapse else None
        )
        screening = answered(screening, today, collapse)

        # β and the same screens at other dates, water levels and thicknesses.
        advice = advise(today, screening, assessed.surveyed, share(progress, 0.5, 0.8), wanted=options.advice)
        published = side.published()

    findings = [*screening.findings, *advice.findings]
    findings += explanations(today, details, side.buckling(), collapse, findings, advice.years_left)
    findings += side_notes(published, assessed.sweep_notes, findings)
    findings = final_list(findings, gate.accepted)

    verdict = decide(
        findings,
        basis="system",
        beta=today.system.beta,
        target=today.system.target,
        governing=today.system.governing,
        surveyed=assessed.surveyed,
        system_only=only_the_system_misses(today.members, today.system),
        remaining_years=advice.years_left,
        checked_on=advice.checked_on,
    )
    common = describe_arms(assessed, published, study, findings, verdict)
    return describe_gate(common, today, side.buckling(), collapse, advice, details)
