"""What the page lets a user say about a survey."""

from ...geometry.components import Components
from ...geometry.groups import GROUPS
from ...geometry.message import Message
from ...geometry.structure import structure_of
from ..inputs.gates.schema import GateFile
from ..inputs.survey.options import ROLES
from ..inputs.survey.words.lengths import UNITS

KEYED = ("names", "columns", "rows")


def hints_of(gate: GateFile) -> dict[str, tuple[str, ...] | None]:
    """Each hint of the gate file, and what it may be. None leaves that to the file or the user."""
    return {
        "values": ("thickness", "depth"),
        "unit": UNITS,
        "member": GROUPS,
        "date_order": ("dmy", "mdy"),
        "hidden": ("read", "skip"),
        "coating_mm": None,
        "gate_id": None,
        "sheets": None,
        "names": (*GROUPS, "ignore", *members_of(gate)),
        "columns": ROLES,
        "rows": ("reading", "design", "ignore"),
    }


def members_of(gate: GateFile) -> dict[str, str]:
    """The single members that a name can be said to mean, each with its words."""
    members = {}
    for plate in Components(structure_of(gate)).all:
        if plate.member.kind == "rib":
            members[plate.name] = Message("{member}", member=plate.name)
        elif plate.member.kind in ("arm", "girder"):
            meant = f"{plate.name} {plate.group.rpartition('_')[2]}"
            members[meant] = Message("{member}: {group}", member=plate.name, group=plate.group)
    return dict(sorted(members.items()))
