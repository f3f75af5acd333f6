"""Whether a gate's mass or head is far from those of real gates, as when a size was mistyped."""

import math
from collections.abc import Iterator

from ....geometry.components import Components
from ....geometry.message import Message
from ....geometry.structure import structure_of
from .repair_table import RepairEntry
from .repairs import on_members
from .schema import GateFile

# Fits to a register of 1,499 Chinese radial gates: the mass in t is a X^b, with X = width² × height × head in m.
# By kind: (a, b) before 1995 and after, and the sd of its logarithm.
_MASSES = {
    "surface": (((0.0428, 0.737), (0.108, 0.680)), 0.25),
    "submerged": (((0.0599, 0.776), (0.126, 0.720)), 0.35),
}
LEAF_OVER_OPENING = 1.27  # the median of its submerged gates
_FAR = 3.0  # standard deviations
_HIGHEST_HEAD = 160.0  # m, from memory
_WITH_FITTINGS = 1.1


def unlike_real_gates(gate: GateFile) -> Iterator[Message]:
    outline = gate.gate
    head = gate.water.head_m
    if head > _HIGHEST_HEAD or head < outline.height_m / 2:
        yield Message(
            "A head of {head:g} m on a gate {height:g} m high is far from those of real gates. Check both, and their "
            "units.",
            head=head,
            height=outline.height_m,
        )
    fits, sd = _MASSES[gate.kind]
    size = outline.width_m**2 * outline.height_m * max(head, outline.height_m)
    usual = [factor * size**power for factor, power in fits]
    mass = outline.mass_t or _WITH_FITTINGS * _plates_t(gate)
    if not min(usual) * math.exp(-_FAR * sd) <= mass <= max(usual) * math.exp(_FAR * sd):
        yield Message(
            "This gate weighs about {mass:.1f} t, where real gates of its size and head weigh about {low:.1f} to "
            "{high:.1f} t. Check its sizes, and their units.",
            mass=mass,
            low=min(usual),
            high=max(usual),
        )


def _plates_t(gate: GateFile) -> float:
    """Roughly, and without a mesh: as if every member were renewed."""
    whole = [("", RepairEntry(kind="renew", member="gate"))]
    return sum(member.steel_t for member in on_members(whole, Components(structure_of(gate))))
