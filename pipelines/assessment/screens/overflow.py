"""Water over the top of a gate, which is not modelled."""

from collections.abc import Iterator

from ....reliability.message import Message
from ...inputs.gates.schema import GateFile
from ..findings import WHOLE_GATE, Finding, Kind, OfCase

# Assumed: nobody keeps the usual water at over this many times a gate's height unless a top seal holds it back.
SEALED_FROM = 1.5
_REMEDY = Message('If the gate has a top seal and no water passes over it, give gate.kind = "submerged".')


def top_is_sealed(gate: GateFile) -> bool:
    """Whether no water can pass over the gate: as the file says, or else as its usual head shows."""
    stated = _stated_seal(gate)
    return _usual_head_m(gate) > SEALED_FROM * gate.gate.height_m if stated is None else stated


def overflow(gate: GateFile) -> Iterator[Finding]:
    """A finding for each water level above the top, unless the gate file says that the top is sealed."""
    height = gate.gate.height_m
    over = _usual_head_m(gate) - height
    if top_is_sealed(gate):
        if _stated_seal(gate) is None:
            text = Message(
                "The water stands {over:.2f} m above the top, so the gate is taken to be submerged, with a top seal "
                "and no overflow: give gate.kind.",
                over=over,
            )
            yield Finding(Kind.TAKEN_AS_SUBMERGED, WHOLE_GATE, text)
        return
    yield from overflow_at(gate, _usual_head_m(gate))
    if gate.cases.flood and gate.cases.flood.head_m > height:
        text = Message(
            "The flood stands {over:.2f} m above the top of a gate that is not known to be sealed there, and "
            "overflow is not modelled.",
            over=gate.cases.flood.head_m - height,
        )
        remedy = Message(
            "Give the highest level at which the gate is still on its sill, or assess the overflow separately. "
            "{sealed}",
            sealed=_REMEDY,
        )
        yield Finding(Kind.OVERFLOW, OfCase("flood"), text, remedy)
    if gate.cases.reverse_head and gate.cases.reverse_head.tailwater_m > height:
        text = Message(
            "The tailwater stands {over:.2f} m above the top of a gate that is not known to be sealed there, and "
            "overflow is not modelled.",
            over=gate.cases.reverse_head.tailwater_m - height,
        )
        yield Finding(Kind.OVERFLOW, OfCase("reverse_head"), text, _REMEDY)


def overflow_at(gate: GateFile, head_m: float) -> Iterator[Finding]:
    """A finding if the usual water passes over the gate at this head."""
    over = head_m - gate.gate.height_m
    if over > 0 and not top_is_sealed(gate):
        text = Message(
            "The water stands {over:.2f} m above the top of a gate that is not known to be sealed there, and "
            "overflow is not modelled.",
            over=over,
        )
        yield Finding(Kind.OVERFLOW, WHOLE_GATE, text, _REMEDY)


def _stated_seal(gate: GateFile) -> bool | None:
    """What the gate file says of a top seal, or None if it says nothing."""
    return gate.gate.kind == "submerged" if gate.gate.kind else gate.hoisting.top_seal


def _usual_head_m(gate: GateFile) -> float:
    return max(gate.water.head_m, gate.nominal_head_m)
