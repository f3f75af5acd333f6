"""A finding for each check of accuracy that fails."""

from collections.abc import Iterable, Iterator

from ....reliability.message import Message
from ..beta.accuracy import AccuracyCheck
from ..findings import WHOLE_GATE, Finding, Kind

_REMEDIES = {
    Kind.FIT: Message("Run again with a fit of higher degree, or with depths nearer to the measured loss."),
    Kind.ACCURACY: Message(
        "Look for a depth or a load whose scatter is unusually wide, and measure it better; or try a finer mesh."
    ),
}


def failed(checks: Iterable[AccuracyCheck], kind: Kind = Kind.ACCURACY) -> Iterator[Finding]:
    for check in checks:
        if not check.passes:
            finding = Message(
                "An accuracy check failed: {name}, {error:.1%} against {limit:.1%}.",
                name=check.name,
                error=check.error,
                limit=check.limit,
            )
            yield Finding(kind, WHOLE_GATE, finding, _REMEDIES[kind])
