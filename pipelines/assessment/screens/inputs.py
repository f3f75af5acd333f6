"""What the gate file and the surveys show before anything is solved."""

from collections.abc import Iterator

from ....geometry.components import Components
from ....geometry.message import Message, about
from ...errors import InputError
from ...inputs.gates.cautions import file_cautions
from ...inputs.gates.new import has_assumed_sizes
from ...inputs.gates.schema import GateFile
from ...studies.corrosion import Corroded
from ..findings import WHOLE_GATE, Finding, Kind, OfMember
from .evidence import evidence_findings
from .formulas import perforations
from .overflow import overflow
from .remarks import notes

# What a defect may be found in, beside the members of the model.
_OTHER_PARTS = ("trunnion_left", "trunnion_right", "gate")


def input_findings(gate: GateFile, components: Components, corroded: Corroded) -> Iterator[Finding]:
    yield from defects(gate, components)
    yield from perforations(corroded.surveys)
    yield from overflow(gate)
    if has_assumed_sizes(gate):
        text = Message("Some of the gate's sizes are assumed: correct them against the drawings.")
        yield Finding(Kind.ASSUMED_SIZES, WHOLE_GATE, text)
    yield from evidence_findings(gate, corroded)
    yield from notes(Kind.MODELLING, file_cautions(gate))


def defects(gate: GateFile, components: Components) -> Iterator[Finding]:
    """A finding for each entry of [[defects]]. No β covers any of them."""
    members = [*dict.fromkeys(components.names.tolist()), *_OTHER_PARTS]
    both_sides = [name.removesuffix("_left") for name in members if name.endswith("_left")]
    for number, defect in enumerate(gate.defects, 1):
        if defect.member not in (*members, *both_sides):
            raise InputError(
                about(
                    f'defects[{number}].member = "{defect.member}"',
                    Message("must be from {listing}", listing=", ".join(members)),
                )
            )
        yield Finding(
            Kind.DEFECT,
            OfMember(defect.member),
            Message(
                "The {member} has a defect ({part}) that β does not cover: “{text}”.",
                member=defect.member,
                part=f"defect_{defect.kind}",
                text=defect.text,
            ),
            Message("Repair it, or assess it separately."),
        )
