"""Findings that an engineer has accepted, with a reason, in the gate file."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ...reliability.message import Message
from ..inputs.gates.finding_tables import Accepted
from .findings import LOW_BETA, WHOLE_GATE, Finding, Kind, in_order


def with_acceptances(findings: Iterable[Finding], accepted: Sequence[Accepted]) -> list[Finding]:
    """The same findings. Those that are accepted by their id carry the reason, and no longer block."""
    reasons = {entry.finding: entry.reason for entry in accepted}
    return [
        replace(finding, accepted=reasons[finding.id])
        if finding.id in reasons and finding.kind not in LOW_BETA
        else finding
        for finding in findings
    ]


def with_reason(finding: Finding) -> str:
    """An accepted finding in words."""
    return Message(
        "{finding} Accepted as “{id}”, for this reason: {reason}",
        finding=finding.text,
        id=finding.id,
        reason=finding.accepted,
    )


def final_list(findings: Iterable[Finding], accepted: Sequence[Accepted]) -> list[Finding]:
    """With their acceptances and a caution for each that has lapsed, the most serious first."""
    findings = with_acceptances(findings, accepted)
    return [*in_order([*findings, *lapsed(findings, accepted)])]


def lapsed(findings: Sequence[Finding], accepted: Sequence[Accepted]) -> Iterator[Finding]:
    """A caution for each acceptance that has no effect."""
    by_id = {finding.id: finding for finding in findings}
    for entry in accepted:
        if entry.finding not in by_id:
            text = Message(
                "The acceptance of {id} has lapsed: no finding has that id, so what was found has changed or "
                "is gone. Its reason was: {reason}",
                id=entry.finding,
                reason=entry.reason,
            )
        elif by_id[entry.finding].kind in LOW_BETA:
            text = Message(
                "The finding {id} cannot be accepted: it is a β under the target.", id=entry.finding
            )
        else:
            continue
        yield Finding(Kind.LAPSED_ACCEPTANCE, WHOLE_GATE, text)
