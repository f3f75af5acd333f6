"""Assessments and batches on the terminal: the report's own words and main tables, in its language."""

from dataclasses import replace

from ...reliability.message import Message
from ..assessment.ranking import Batch, GateSummary
from ..assessment.result import Assessment
from ..outputs.report import cells
from ..outputs.report.content import (
    arms,
    by_member,
    cases,
    code_check,
    collapse,
    grade,
    hoist,
    inspection,
    members,
    outlook,
    verdict,
)
from ..outputs.report.document import Cell, Entry, Paragraph, Table
from ..outputs.report.wording.language import Language, Name
from . import console
from .blocks import print_blocks, print_table

# The columns of the report's tables that a terminal has room for.
_SHOWN = {
    "corrosion": (0, 1, 3, 4, 5, 7),
    "member_corrosion": (0, 1, 2, 4, 5, 8, 10),
    "comparison": range(7),
    "growth": range(3),
    "regressions": range(4),
    "published_method": (0, 1, 2, 5, 6),
    "members": (0, 1, 2, 3, 5, 6, 8),
    "allowable": (0, 2, 3, 4, 6, 7),
    "cases": range(5),
    "factored_forces": (0, 1, 3, 4, 5, 6, 9),
    "hoisting": range(4),
    "screening": range(4),
    "grade": (0, 2, 3),
    "collapse": (0, 1, 3, 4, 5, 6),
    "repairs": (0, 2, 3, 4, 5),
    "thickness_limits": (0, 2, 4, 5, 6),
}
_STATUS = {"meets": Message("MEETS"), "fails": Message("FAILS"), "undetermined": Message("UNDETERMINED")}


def print_one_screen(result: Assessment, say: Language) -> None:
    """The verdict and what it rests on, after any regressions beside the published ones."""
    with console.one_screen():
        _print_heading(result, say)
        for block in arms.comparison(result):
            if isinstance(block, Table) and block.key == "regressions":
                print_blocks([block], say)
        _print_verdict(result, say)
        *of_this_gate, _of_every_gate = verdict.summary(result)
        print_blocks(of_this_gate, say)
        console.say(
            say(Message("Add --details for the tables, the load cases left out and what is not modelled."))
        )


def print_details(result: Assessment, say: Language) -> None:
    _print_heading(result, say)
    sections = (
        by_member.members if result.member_corrosion else inspection.corrosion,
        arms.comparison,
        arms.published_method,
        members.reliability,
        code_check.allowable,
        cases.load_cases,
        cases.reliability,
        hoist.hoisting,
        code_check.screening,
        grade.proposed_grade,
        collapse.second_level,
        outlook.repairs,
    )
    for block in (block for section in sections for block in section(result)):
        if isinstance(block, Table) and block.key in _SHOWN:
            print_table(block, _SHOWN[block.key], say)
            print_blocks([Paragraph(block.notes)] if block.key == "thickness_limits" else [], say)
    if result.comparison and any(row.fitted for row in result.comparison.rows):
        console.say(
            say(Message("Fitted values were used to choose the gate's dimensions, so they prove nothing."))
        )
    print_blocks([*hoist.hoisting(result)[-1:], *members.rating(result)], say)
    console.say()
    _print_verdict(result, say)
    print_blocks(verdict.summary(result), say)


def _print_heading(result: Assessment, say: Language) -> None:
    for line in (result.name, *verdict.notes(result)):
        console.say(say(line))


def _print_verdict(result: Assessment, say: Language) -> None:
    console.say(
        say(
            Message(
                "Verdict: {status}. {headline}.",
                status=_status(result.verdict.status, result.verdict.provisional),
                headline=verdict.banner(result),
            )
        )
    )
    for fact in verdict.facts(result):
        shown = Message("{what} ({which})", what=say(fact.value), which=say(fact.detail))
        console.say("  " + say(Message("{place}: {reason}", place=fact.label, reason=shown)))


def print_batch(batch: Batch, say: Language) -> None:
    header = (
        Message("File"),
        Message("Result"),
        Message("Governing member"),
        Message("Ratio"),
        "β",
        Message("Target β"),
        Message("Years left"),
        Message("Date"),
    )
    rows: list[tuple[Entry, ...]] = []
    for summary in batch.gates:
        status = summary.described(_STATUS[summary.verdict] if summary.verdict else Name(summary.status))
        years = Cell(Name(summary.life_status)) if summary.life_status else cells.BLANK
        rows.append(
            (
                summary.file,
                status,
                _governing(summary, say),
                cells.ratio(summary.code_ratio),
                cells.beta(summary.beta, summary.target),
                cells.number(summary.target),
                years if summary.remaining_years is None else cells.number(summary.remaining_years, ".1f"),
                summary.surveyed or cells.BLANK.text,
            )
        )
    print_table(
        Table("gates", Message("Gates, the most urgent first"), header, rows), range(len(header)), say
    )
    if any(summary.basis == "published_method" for summary in batch.gates):
        console.say(
            say(
                Message(
                    "Only the arms were assessed, closed and under a fixed load: that is optimistic for the gate."
                )
            )
        )
    if skipped := [summary.file for summary in batch.gates if summary.status == "unchanged"]:
        console.say(
            say(Message("Results were up to date, and are unchanged: {files}", files=", ".join(skipped)))
        )


def _governing(summary: GateSummary, say: Language) -> str:
    if not (summary.governing and summary.details):
        return cells.BLANK.text
    return replace(say, girders=summary.details.levels, vertical=summary.details.vertical)(
        Name(summary.governing)
    )


def _status(status: str, provisional: bool | None) -> str:
    return Message("{what} (provisional)", what=_STATUS[status]) if provisional else _STATUS[status]
