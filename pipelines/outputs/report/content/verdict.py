"""The first screen."""

from .....reliability.message import Message
from ....assessment.findings import LOW_BETA, PROVISIONAL, Finding, Kind, Severity
from ....assessment.life import Life
from ....assessment.result import Assessment
from .. import cells
from ..document import Block, Fact, Items, Paragraph
from ..wording.language import Name
from .cases import left_out
from .labels import is_synthetic
from .outlook import advice, life_range
from .record import warnings_of

_RESTED_ON = (Kind.ASSUMPTION, *PROVISIONAL)  # these have a list of their own


def notes(result: Assessment) -> list[str]:
    found = [result.notes] if result.notes and result.notes.strip() else []
    if result.verdict.surveyed:
        found.append(
            Message(
                "For the gate as surveyed on {date}. Years count from that day.", date=result.verdict.surveyed
            )
        )
    if any(map(is_synthetic, result.surveys)):
        found.append(Message("The survey is synthetic, not measured: these results describe no real gate."))
    return found


def facts(result: Assessment) -> list[Fact]:
    verdict = result.verdict
    if result.members and result.system:
        pf: float | None = result.system.pf
        member = result.members[verdict.governing]
        how = Message(
            "{case}, β {beta}", case=member.governing_case, beta=_stated(member.beta, member.target)
        )
        scope = Message("Whole gate")
    else:
        state = result.limit_states[verdict.governing]
        pf = state.sampled_pf if state.pf is None else state.pf
        how, scope = Message("{case}, by the published method", case="closed"), Message("Arms only")
    return [
        Fact(
            "beta",
            Message("Reliability index β"),
            cells.beta(verdict.beta, verdict.target).text,
            Message("Target {target:g}", target=verdict.target),
        ),
        Fact("pf", Message("Failure probability"), cells.probability(pf).text, scope),
        Fact("governing", Message("Governing member"), Name(verdict.governing), how),
        Fact("years", Message("Years left"), *_years(result.life, bool(result.unsurveyed))),
    ]


def _stated(beta: float, target: float) -> str:
    text = cells.beta(beta, target).text
    return text if text[0] in "<>" else f"= {text}"


def _years(life: Life | None, assumed: bool) -> tuple[str, str]:
    if life is None:
        return cells.BLANK.text, Message("Not assessed")
    basis = Message("With assumed corrosion") if assumed else Message("From the survey")
    return {
        "below_target": ("0", Message("Below its target already")),
        "limited": (cells.number(life.remaining_years, ".1f").text, basis),
        "beyond_horizon": (cells.over(life.horizon_years).text, basis),
        "not_corroding": (cells.BLANK.text, Message("Not corroding")),
        "undetermined": (cells.BLANK.text, Message("Not given while undetermined")),
        "unknown_rate": (Message("Unknown"), Message("No corrosion rate is known")),
    }[life.status]


def summary(result: Assessment) -> list[Block]:
    """The findings that block, those that were accepted, the advice, what the verdict rests on, and the cautions."""
    blocking = [finding for finding in result.findings if finding.blocks]
    accepted = [finding for finding in result.findings if finding.accepted]
    others = [f for f in result.findings if f.severity is Severity.CAUTION and not f.accepted]
    cautions = [finding.text for finding in others if finding.kind not in _RESTED_ON]
    if count := len(warnings_of(result)):
        cautions.append(
            Message("Further warnings: {count}, listed under “Warnings and accuracy”.", count=count)
        )
    outlook = []
    if result.life and result.actions:
        outlook = [
            Paragraph([result.life.statement, *life_range(result.life), *advice(result, result.actions)])
        ]
    return [
        *_listed(
            Message("What keeps the gate from passing, and what would settle it"),
            [*map(_to_settle, blocking)],
        ),
        *_listed(Message("Accepted by the engineer"), [*map(_with_reason, accepted)]),
        *_listed(Message("What the verdict rests on"), _rests_on(result, others)),
        *outlook,
        *_listed(Message("Read with the verdict"), cautions),
        Paragraph([*left_out(result), result.not_modelled]),
    ]


def _listed(title: str, items: list[str]) -> list[Block]:
    return [Items(title, items)] if items else []


def _to_settle(finding: Finding) -> str:
    said = Message("{finding} {remedy}", finding=finding.text, remedy=finding.remedy or "")
    return said if finding.kind in LOW_BETA else Message("{finding} [{id}]", finding=said, id=finding.id)


def _with_reason(finding: Finding) -> str:
    return Message(
        "{finding} [{id}] Reason: {reason}", finding=finding.text, id=finding.id, reason=finding.accepted
    )


def _rests_on(result: Assessment, cautions: list[Finding]) -> list[str]:
    """Where each group's loss comes from, and each assumption that could turn the verdict."""
    measured = [name for name, group in result.corrosion.items() if group.source == "survey"]
    stated = [
        name for name, group in result.corrosion.items() if group.source in ("gate_file", "assumed_given")
    ]
    inferred = [finding.subject for finding in cautions if finding.kind is Kind.UNSURVEYED]
    sources: list[str] = []
    if measured:
        sources.append(Message("Loss read in a survey: {groups}.", groups=", ".join(measured)))
    if stated:
        sources.append(Message("Loss stated in the gate file: {groups}.", groups=", ".join(stated)))
    if inferred:
        sources.append(
            Message("Not surveyed, so their corrosion is assumed: {groups}.", groups=", ".join(inferred))
        )
    assumed = (Kind.ASSUMED_SIZES, Kind.ASSUMPTION)
    return [*sources, *(finding.text for finding in cautions if finding.kind in assumed)]
