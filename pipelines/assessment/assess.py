"""From a gate file to a verdict, step by step. Each step is a value that can be printed and tested without the next."""

from ...reliability.message import Message
from ..studies.analysis import Progress, share
from .acceptance import final_list
from .advice.advise import Wanted, advise
from .appraisal import appraisal_of
from .assessed import Assessed
from .judged import Judged
from .model.assemble import random_gate
from .published import side_notes
from .results.details import details_of
from .results.second_level import second_level
from .results.today import gate_today
from .screens.collect import answered, explanations, screened
from .screens.remarks import only_the_system_misses
from .side_work import side_work
from .verdict import decide, early_verdict


def judge(assessed: Assessed, wanted: Wanted, progress: Progress, *, in_brief: bool = False) -> Judged:
    """`assessed` holds the gate's members, its records of corrosion, and the one condition that those come to.

    `in_brief` leaves out the published method and whatever else cannot change the verdict or the years left.
    """
    with side_work(assessed, progress, with_published=not in_brief) as side:
        # The forces at every site of every check, for any loads and any corrosion.
        model = random_gate(assessed.corroding, assessed.losses, side.buckling, share(progress, 0.1, 0.4))

        # The code checks, and β from the chance that g = R − S is under 0 anywhere (see margins.py).
        progress(Message("members and system"), 0.4)
        today = gate_today(model)
        details = details_of(today, in_brief=in_brief)

        # Whatever β does not cover. A nonlinear analysis or the engineer may answer some of it.
        screening = screened(today, details, side.buckling(), assessed.findings)
        with_collapse = assessed.run.options.collapse
        collapse = (
            second_level(today, screening.findings, share(progress, 0.4, 0.5)) if with_collapse else None
        )
        screening = answered(screening, today, collapse)
        if not in_brief:
            so_far = final_list(screening.findings, assessed.gate.accepted)
            progress(early_verdict(today.system.beta, today.system.target, so_far), 0.5)

        # β and the same screens at other dates, water levels and thicknesses.
        advice = advise(today, screening, assessed.surveyed, share(progress, 0.5, 0.8), wanted)
        published = None if in_brief else side.published()

    findings = [*screening.findings, *advice.findings]
    findings += explanations(today, details, side.buckling(), collapse, findings, advice.years_left)
    findings += side_notes(published, assessed.sweep_notes, findings) if published else []
    findings = final_list(findings, assessed.gate.accepted)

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
    return Judged(
        assessed=assessed,
        today=today,
        details=details,
        buckling=side.buckling(),
        screen=screening.screen,
        collapse=collapse,
        advice=advice,
        published=published,
        findings=tuple(findings),
        verdict=verdict,
        appraisal=appraisal_of(today, details, assessed, findings, verdict),
    )
