"""The first screen."""

from collections.abc import Iterator, Sequence
from functools import reduce

from .....reliability.message import Message
from ....assessment.acceptance import with_reason
from ....assessment.findings import LOW_BETA, Finding, Kind, Severity
from ....assessment.result import Assessment
from ....assessment.verdict import headline, is_out_of_date, marred_by, with_the_appraisal
from ....inputs.gates.repair_table import RepairEntry
from .. import cells
from ..document import Block, Fact, Items, Paragraph
from ..wording.language import Name
from .cases import left_out, reference_period
from .grade import grade_name, unconfirmed
from .labels import is_synthetic
from .outlook import advice, life_range
from .record import warnings_of
from .strengthening import all_in_words, on_the_first_screen

# These stand under “What the verdict rests on”, whatever the verdict.
_ASSUMPTIONS = (Kind.ASSUMPTION, Kind.ASSUMED_SIZES, Kind.ARMS_ONLY)


def notes(result: Assessment) -> list[str]:
    lines = [result.notes] if result.notes and result.notes.strip() else []
    if result.verdict.surveyed:
        lines.append(
            Message(
                "For the gate as surveyed on {date}. Years count from that day.", date=result.verdict.surveyed
            )
        )
    if any(map(is_synthetic, result.surveys)):
        lines.append(Message("The survey is synthetic, not measured: these results describe no real gate."))
    return lines


def colour(result: Assessment) -> str:
    """Green only if the code check passes too, and the grade is not unsafe."""
    if not result.verdict.passes and result.appraisal and result.appraisal.grade == "unsafe":
        return "fails"
    return "undetermined" if marred_by(*_outcomes(result)) else result.verdict.status


def banner(result: Assessment) -> str:
    return with_the_appraisal(headline(result.verdict, result.findings), *_outcomes(result))


def _outcomes(result: Assessment) -> tuple[bool, float | None, str | None]:
    """Whether the gate passes, its highest ratio in the code check, and its grade."""
    if result.appraisal is None:
        return result.verdict.passes, None, None
    return result.verdict.passes, result.appraisal.governing.ratio, result.appraisal.grade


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
    beta = Fact(
        "beta",
        Message("Reliability index β"),
        cells.beta(verdict.beta, verdict.target).text,
        Message("Target {target:g}", target=verdict.target),
    )
    others = [
        Fact("pf", Message("Failure probability"), cells.probability(pf).text, scope),
        Fact("governing", Message("Governing member"), _governing(result), how),
        Fact("years", Message("Years left"), *_years(result)),
    ]
    if (appraisal := result.appraisal) is None:
        return [beta, *others]
    row = appraisal.governing
    which = Message("{name} ({member}; {case})", name=row.check, member=row.member, case=row.case)
    deciding = ", ".join(
        f"criterion_{each.name}" for each in appraisal.criteria if each.grade == appraisal.grade
    )
    code = Fact("code", Message("Code check, highest ratio"), cells.ratio(row.ratio).text, which)
    if not appraisal.criteria:
        return [code, beta, *others]
    return [
        code,
        beta,
        Fact(
            "grade",
            Message("Proposed grade"),
            grade_name(appraisal.grade),
            Message("By: {groups}", groups=deciding)
            if appraisal.grade
            else Message("Still open: {groups}", groups=deciding),
        ),
        *others,
    ]


def _governing(result: Assessment) -> str:
    """The limit state, with the side on which its member is the weaker."""
    state = result.verdict.governing
    members = result.member_corrosion or {}
    betas = {
        row.member: members[row.member].beta
        for row in result.effects
        if row.check == state and row.member in members
    }
    if len({round(beta, 2) for beta in betas.values()}) < 2:
        return Name(state)
    return Message("{name} ({member})", name=state, member=min(betas, key=betas.__getitem__))


def _stated(beta: float, target: float) -> str:
    text = cells.beta(beta, target).text
    return text if text[0] in "<>" else f"= {text}"


def _years(result: Assessment) -> tuple[str, str]:
    """The years left as they are shown, and the words under them."""
    life = result.life
    if life is None:
        return cells.BLANK.text, Message("Not assessed")
    if is_out_of_date(result.findings) and life.status != "unknown_rate":
        return Message("Run out"), Message("Since the survey")
    basis = Message("With assumed corrosion") if result.unsurveyed else Message("From the survey")
    return {
        "below_target": ("0", Message("Below its target already")),
        "limited": (cells.number(life.remaining_years, ".1f").text, basis),
        "beyond_horizon": (cells.over(life.horizon_years).text, basis),
        "not_corroding": (cells.BLANK.text, Message("Not corroding")),
        "undetermined": (cells.BLANK.text, Message("Not given while undetermined")),
        "unknown_rate": (Message("Unknown"), Message("No corrosion rate is known")),
    }[life.status]


def summary(result: Assessment) -> list[Block]:
    """The findings that block, those that were accepted, what the verdict rests on, the advice, and the cautions."""
    blocking = [
        _with_remedy(finding, result.settled_by.get(finding.id, ()))
        for finding in result.findings
        if finding.blocks
    ]
    accepted = [with_reason(finding) for finding in result.findings if finding.accepted]
    outlook = []
    if result.life and result.actions:
        outlook = [
            Paragraph([result.life.statement, *life_range(result.life), *advice(result, result.actions)])
        ]
    elif result.system:
        sentences = [Message("No years left and no advice were asked for.")]
        if result.verdict.checked_on and result.verdict.passes:
            sentences.append(
                Message(
                    "With the corrosion since its survey, the gate still passes on {date}.",
                    date=result.verdict.checked_on,
                )
            )
        outlook = [Paragraph(sentences)]
    return [
        *_listed(Message("What keeps the gate from passing, and what would settle it"), blocking),
        *_listed(Message("Accepted by the engineer"), accepted),
        *_listed(Message("What the verdict rests on"), _rests_on(result)),
        *outlook,
        *([Paragraph(repairs)] if (repairs := [*on_the_first_screen(result)]) else []),
        *_listed(Message("Read with the verdict"), _cautions(result)),
        Paragraph([*left_out(result), result.not_modelled]),
    ]


def _listed(title: str, items: list[str]) -> list[Block]:
    return [Items(title, items)] if items else []


def _with_remedy(finding: Finding, repairs: Sequence[RepairEntry]) -> str:
    """A blocking finding, what would settle it, and the id by which it can be accepted, if it can."""
    said = finding.text
    if finding.remedy:
        said = Message("{finding} {remedy}", finding=said, remedy=finding.remedy)
    if repairs:
        settled = Message("This would settle it: {listing}.", listing=all_in_words(repairs))
        said = Message("{finding} {remedy}", finding=said, remedy=settled)
    if repairs and len(finding.members) > 1:
        fewer = Message("Those are all the members that its entry stands for; fewer may be damaged.")
        said = Message("{finding} {remedy}", finding=said, remedy=fewer)
    if finding.kind in LOW_BETA:
        return said
    return Message("{finding} Its id is “{id}”.", finding=said, id=finding.id)


def _rests_on(result: Assessment) -> list[str]:
    """Each assumption that could turn the verdict, where each group's loss comes from, and the loads."""
    assumptions = [finding.text for finding in result.findings if finding.kind in _ASSUMPTIONS]
    loads = []
    if result.cases:
        loads = [
            Message("Load cases in β: {groups}.", groups=", ".join(result.cases)),
            reference_period(result),
        ]
    return [
        *assumptions,
        *_other_assumptions(result),
        *_sources_of_loss(result),
        *loads,
        *unconfirmed(result),
    ]


def _other_assumptions(result: Assessment) -> Iterator[str]:
    """β on either side of those that do not turn the verdict."""
    ranges = [
        Message(
            "{part}, {harsher} to {milder}",
            part=assumed,
            harsher=cells.beta(min(side.beta_harsher, side.beta_milder)).text,
            milder=cells.beta(max(side.beta_harsher, side.beta_milder)).text,
        )
        for assumed, side in (result.either_side or {}).items()
        if not side.decides
    ]
    if ranges:
        listing = reduce(
            lambda first, second: Message("{first}; {second}", first=first, second=second), ranges
        )
        yield Message(
            "β on either side of assumptions that do not change the verdict: {listing}.", listing=listing
        )


def _sources_of_loss(result: Assessment) -> Iterator[str]:
    def groups_from(source: str) -> str:
        return ", ".join(name for name, group in result.corrosion.items() if group.source == source)

    if measured := groups_from("survey"):
        yield Message("Loss read in a survey: {groups}.", groups=measured)
    plates = (plate for member in (result.member_corrosion or {}).values() for plate in member.plates.items())
    if unread := dict.fromkeys(group for group, plate in plates if plate.source == "like_members"):
        yield Message(
            "Some members of these were not read, and are inferred from the others: {groups}.",
            groups=", ".join(unread),
        )
    if stated := groups_from("gate_file"):
        yield Message("Loss stated in the gate file: {groups}.", groups=stated)
    if stated_for_the_rest := groups_from("assumed_given"):
        yield Message(
            "Not surveyed, and given the loss that was stated for such groups: {groups}.",
            groups=stated_for_the_rest,
        )
    if inferred := [finding.subject for finding in result.findings if finding.kind is Kind.UNSURVEYED]:
        yield Message("Not surveyed, so their corrosion is assumed: {groups}.", groups=", ".join(inferred))


def _cautions(result: Assessment) -> list[str]:
    """Those that no other list holds, and the number of the notes."""
    cautions = [
        Message("{finding} {remedy}", finding=finding.text, remedy=finding.remedy)
        if finding.kind is Kind.CHECKED_DEFECT
        else finding.text
        for finding in result.findings
        if finding.severity is Severity.CAUTION
        and not finding.accepted
        and finding.kind not in (*_ASSUMPTIONS, Kind.UNSURVEYED)
    ]
    if count := len(warnings_of(result)):
        cautions.append(
            Message("Further warnings: {count}, listed under “Warnings and accuracy”.", count=count)
        )
    return cautions
