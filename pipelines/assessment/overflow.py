"""Water over the top of a gate, which is not modelled."""

from collections.abc import Iterator

from ...reliability.message import Message
from ..inputs.gates.schema import GateFile
from .findings import WHOLE_GATE, Finding, Kind


def overflow(gate: GateFile) -> Iterator[Finding]:
    head = max(gate.water.head_m, gate.nominal_head_m)
    if gate.kind == "surface" and head > gate.gate.height_m:
        yield Finding(
            Kind.OVERFLOW,
            WHOLE_GATE,
            Message(
                "The water stands {over:.2f} m above the top of a surface gate, and overflow is not modelled.",
                over=head - gate.gate.height_m,
            ),
            Message('If the gate has a top seal and no water passes over it, give gate.kind = "submerged".'),
        )
