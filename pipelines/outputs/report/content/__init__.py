"""What the report says of an assessment, in the order of an appraisal."""

from .....reliability.message import Message
from ....assessment.result import Assessment
from ..document import Chapter, Report
from . import (
    arms,
    by_member,
    cases,
    code_check,
    collapse,
    gate,
    grade,
    hoist,
    inspection,
    joints,
    members,
    outlook,
    record,
    strengthening,
    verdict,
    vibration,
    working,
)


def report_of(result: Assessment) -> Report:
    found = [*inspection.defects(result), *by_member.members(result), *inspection.corrosion(result)]
    checks = [gate.stresses(result), *code_check.allowable(result), *code_check.screening(result)]
    reliability = [*members.reliability(result), *cases.reliability(result), *outlook.life(result)]
    chapters = (
        Chapter("grade", Message("Proposed grade"), grade.proposed_grade(result)),
        Chapter("gate", Message("The gate"), [*gate.structure(result), *strengthening.done_repairs(result)]),
        Chapter("corrosion", Message("Inspection findings"), [*found, *inspection.strain_gauges(result)]),
        Chapter("cases", Message("Loads"), cases.load_cases(result)),
        Chapter("allowable", Message("Code checks"), [*checks, *grade.limits_to_confirm(result)]),
        Chapter("book", Message("Calculation book"), working.calculation_book(result)),
        Chapter("joints", Message("Joints"), joints.joints(result)),
        Chapter("hoisting", Message("Hoisting"), hoist.hoisting(result)),
        Chapter("members", Message("Reliability and years left"), reliability),
        Chapter("repairs", Message("Repair options"), outlook.repairs(result)),
        Chapter("planned", Message("Planned repairs"), strengthening.planned_repairs(result)),
        Chapter("collapse", Message("Collapse by nonlinear analysis"), collapse.second_level(result)),
    )
    published = [*inspection.by_group(result), *arms.published_method(result)]
    behind_beta = [*members.resistances(result), *working.with_local_buckling(result)]
    annexes = (
        Chapter("more_workings", Message("Further workings"), working.further_workings(result)),
        Chapter("surveys", Message("Survey statistics"), inspection.surveys(result)),
        Chapter("resistances", Message("Load effects and resistances"), behind_beta),
        Chapter("arms", Message("Arms by the published method"), published),
        Chapter("comparison", Message("Comparison with a published study"), arms.comparison(result)),
        Chapter("vibration", Message("Natural frequencies"), vibration.frequencies(result)),
        Chapter("rating", Message("Weighted rating"), members.rating(result)),
        Chapter("warnings", Message("Warnings and accuracy"), record.accuracy(result)),
        Chapter("inputs", Message("Inputs, assumptions and versions"), record.inputs(result)),
    )
    return Report(
        title=Message("Safety appraisal of a corroded radial steel gate"),
        name=result.name,
        notes=verdict.notes(result),
        status=verdict.colour(result),
        verdict=verdict.banner(result),
        facts=verdict.facts(result),
        summary=verdict.summary(result),
        chapters=[chapter for chapter in chapters if chapter.blocks],
        annexes=[annex for annex in annexes if annex.blocks],
        signatures=(Message("Prepared by"), Message("Checked by"), Message("Approved by"), Message("Date")),
    )
