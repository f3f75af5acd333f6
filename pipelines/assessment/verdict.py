"""Does the gate meet its target, fail it, or can the run not tell?"""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum, auto

from ...reliability.message import Message
from .findings import OUT_OF_DATE, PROVISIONAL, WHOLE_GATE, Finding, Kind, OfFile, Severity


@dataclass(frozen=True)
class OpenPoint:
    """A blocking finding, under the keys that results have had since the first release."""

    kind: str
    part: str | None
    finding: str
    remedy: str


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """By the system's β, or by the published method's lowest if the arms alone were assessed."""

    basis: str  # system or published_method
    status: str  # see `status_of`
    passes: bool
    provisional: bool  # the gate's sizes, or the corrosion of a whole group, are assumed
    beta: float
    target: float
    governing: str
    system_only: bool  # every member meets the target, and yet the system misses it
    remaining_years: float | None
    surveyed: datetime.date | None  # the day that the verdict is for, and from which the years count
    checked_on: datetime.date | None = (
        None  # without advice: the day up to which the gate was carried forward
    )
    open_points: tuple[OpenPoint, ...]
    cautions: tuple[str, ...]  # the text of each finding that is more than a note


def status_of(beta: float, target: float, findings: Sequence[Finding]) -> str:
    """fails, undetermined or meets. A pass takes both a β that reaches the target and no finding that blocks it."""
    if not beta >= target:
        return "fails"
    if any(finding.blocks for finding in findings):
        return "undetermined"
    return "meets"


def decide(
    findings: Sequence[Finding],
    *,
    basis: str,
    beta: float,
    target: float,
    governing: str,
    surveyed: datetime.date | None,
    system_only: bool = False,
    remaining_years: float | None = None,
    checked_on: datetime.date | None = None,
) -> Verdict:
    """The verdict, from β and the findings. The other arguments only describe it."""
    status = status_of(beta, target, findings)
    return Verdict(
        basis=basis,
        status=status,
        passes=status == "meets",
        provisional=any(finding.kind in PROVISIONAL for finding in findings),
        beta=beta,
        target=target,
        governing=governing,
        system_only=system_only,
        remaining_years=remaining_years,
        surveyed=surveyed,
        checked_on=checked_on,
        open_points=tuple(open_point(finding) for finding in findings if finding.blocks),
        cautions=tuple(finding.text for finding in findings if finding.severity is not Severity.NOTE),
    )


def open_point(finding: Finding) -> OpenPoint:
    is_a_part = finding.subject != WHOLE_GATE and not isinstance(finding.subject, OfFile)
    part = str(finding.subject) if is_a_part else None
    return OpenPoint(str(finding.kind), part, finding.text, finding.remedy or "")


def is_out_of_date(findings: Sequence[Finding]) -> bool:
    """Whether the age of the survey blocks a pass."""
    return any(finding.blocks and finding.kind in OUT_OF_DATE for finding in findings)


def headline(verdict: Verdict, findings: Sequence[Finding]) -> str:
    """The verdict in one line, with what makes it provisional."""
    said = _outcome(verdict, findings)
    if accepted := sum(finding.accepted is not None for finding in findings):
        said = Message("{verdict} (accepted findings: {count})", verdict=said, count=accepted)
    unsurveyed = ", ".join(finding.subject for finding in findings if finding.kind is Kind.UNSURVEYED)
    assumed_sizes = any(finding.kind is Kind.ASSUMED_SIZES for finding in findings)
    if assumed_sizes and unsurveyed:
        return Message(
            "Provisional, on assumed sizes and with no survey of: {groups}. {verdict}",
            groups=unsurveyed,
            verdict=said,
        )
    if assumed_sizes:
        return Message("Provisional, on assumed sizes. {verdict}", verdict=said)
    if unsurveyed:
        return Message("Provisional, with no survey of: {groups}. {verdict}", groups=unsurveyed, verdict=said)
    return said


def _outcome(verdict: Verdict, findings: Sequence[Finding]) -> str:
    if verdict.status == "undetermined" and is_out_of_date(findings):
        return Message("Undetermined: β reached its target at the survey, which is now out of date")
    if verdict.status == "undetermined":
        return Message("Undetermined: β reaches its target, but does not cover all that was found")
    if verdict.system_only:
        return Message("The gate is below its reliability target as a system, though every member meets it")
    if verdict.basis == "system":
        if verdict.passes:
            return Message("The gate meets its reliability target")
        return Message("The gate is below its reliability target")
    if verdict.passes:
        return Message("The arms meet their reliability target")
    return Message("The arms are below their reliability target")


class Marred(StrEnum):
    """Why a gate that passes by β and the findings is not shown in green."""

    OVER_ALLOWABLE = auto()
    GRADED_UNSAFE = auto()  # as when a crack was accepted


def marred_by(passes: bool | None, code_ratio: float | None, grade: str | None) -> Marred | None:
    """None for a gate that does not pass, and for one that passes in every way."""
    if passes and (code_ratio or 0.0) > 1:
        return Marred.OVER_ALLOWABLE
    return Marred.GRADED_UNSAFE if passes and grade == "unsafe" else None


def with_the_appraisal(said: str, passes: bool | None, code_ratio: float | None, grade: str | None) -> str:
    """A verdict's words, with what the code check and the grade add to them."""
    match marred_by(passes, code_ratio, grade):
        case Marred.OVER_ALLOWABLE:
            return Message("{verdict}, but does not pass the code check", verdict=said)
        case Marred.GRADED_UNSAFE:
            return Message("{verdict}, but the proposed grade is unsafe", verdict=said)
    if (code_ratio or 0.0) > 1:
        said = Message("{verdict}; the code check fails", verdict=said)
    return Message("{verdict}; the proposed grade is unsafe", verdict=said) if grade == "unsafe" else said


class EarlyVerdict(Message):
    """A step of progress that tells the verdict so far."""


def early_verdict(beta: float, target: float, findings: Sequence[Finding]) -> EarlyVerdict:
    """It promises no pass, since the years left and the code check are still to come."""
    status = status_of(beta, target, findings)
    if status == "fails":
        said = Message("It is below its target.")
    elif status == "undetermined":
        said = Message("It cannot pass as it stands.")
    else:
        said = Message("β meets its target; the years left and the code check are still to come.")
    so_far = Message("So far: β = {beta:.2f}, target {target:g}. {said}", beta=beta, target=target, said=said)
    return EarlyVerdict(so_far.template, **so_far.values)
