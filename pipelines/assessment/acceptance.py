"""Findings that an engineer has accepted, with a reason, in the gate file."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ...reliability.message import Message
from ..inputs.gates.finding_tables import Accepted
from ..inputs.gates.schema import GateFile
from .findings import LOW_BETA, WHOLE_GATE, Finding, Kind
from .verdict import is_out_of_date
from .water_limit import WaterLimit


def with_acceptances(findings: Iterable[Finding], accepted: Sequence[Accepted]) -> list[Finding]:
    """The same findings. Those that are accepted by their id carry the reason, and no longer block."""
    reasons = {entry.finding: entry.reason for entry in accepted}
    return [
        replace(finding, accepted=reasons[finding.id])
        if finding.id in reasons and finding.kind not in LOW_BETA
        else finding
        for finding in findings
    ]


def allowed_water(water: WaterLimit, findings: Sequence[Finding], gate: GateFile) -> WaterLimit:
    """The highest water level that the findings allow.

    An out-of-date survey allows none. A finding was accepted under the gate file's level, so it allows no higher one.
    """
    if is_out_of_date(findings):
        return WaterLimit("undetermined", None, False)
    head = gate.nominal_head_m
    is_higher = water.head_m is not None and water.head_m > head
    if is_higher and any(finding.would_block for finding in findings):
        return WaterLimit("screened", head, head > gate.gate.height_m)
    return water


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
