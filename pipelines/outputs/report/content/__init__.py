"""What the report says of an assessment, section by section."""

from .....reliability.message import Message
from ....assessment.result import Assessment
from ....assessment.verdict import headline
from ..document import Chapter, Report
from . import arms, by_member, cases, code_check, collapse, gate, members, outlook, record, verdict, vibration


def report_of(result: Assessment) -> Report:
    sections = (
        Chapter("gate", Message("The gate and its stresses"), gate.structure(result)),
        Chapter("corrosion", Message("Corrosion"), [*by_member.members(result), *gate.corrosion(result)]),
        Chapter("members", Message("Members and system"), members.reliability(result)),
        Chapter("allowable", Message("Allowable stresses of SL 74"), code_check.allowable(result)),
        Chapter("cases", Message("Load cases and trunnions"), cases.load_cases(result)),
        Chapter("life", Message("Reliability against time"), outlook.life(result)),
        Chapter("repairs", Message("Repair options"), outlook.repairs(result)),
        Chapter("screening", Message("Hoisting and screening"), code_check.screening(result)),
        Chapter("collapse", Message("Collapse by nonlinear analysis"), collapse.second_level(result)),
        Chapter("vibration", Message("Natural frequencies"), vibration.frequencies(result)),
        Chapter("arms", Message("Arms by the published method"), arms.published_method(result)),
        Chapter("comparison", Message("Comparison with a published study"), arms.comparison(result)),
        Chapter("rating", Message("Weighted rating"), members.rating(result)),
        Chapter("warnings", Message("Warnings and accuracy"), record.accuracy(result)),
        Chapter("inputs", Message("Inputs, assumptions and versions"), record.inputs(result)),
    )
    return Report(
        title=Message("Reliability assessment of a corroded radial steel gate"),
        name=result.name,
        notes=verdict.notes(result),
        status=result.verdict.status,
        verdict=headline(result.verdict, result.findings),
        facts=verdict.facts(result),
        summary=verdict.summary(result),
        sections=[section for section in sections if section.blocks],
        signatures=(Message("Prepared by"), Message("Checked by"), Message("Approved by"), Message("Date")),
    )
