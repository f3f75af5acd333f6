"""Every probe of a gate, under the name of the members that it reads."""

from collections.abc import Callable, Collection

from ...geometry.structure import MemberSet
from ..model import ShellModel
from .beams import beam_probe, deflection_probe
from .cuts import arm_probe, brace_probe, root_probe
from .diaphragms import diaphragm_probe
from .probe import Probe
from .skin import skin_probe

# By kind of member: what each probe adds to the members' name, and how it is made.
PROBES: dict[str, dict[str, Callable[[ShellModel, MemberSet], Probe]]] = {
    "arm": {"": arm_probe},
    "arm_root": {"": root_probe},
    "girder": {"": beam_probe, "_deflection": deflection_probe},
    "rib": {"": beam_probe},
    "skin": {"": skin_probe},
    "bracing": {"": brace_probe},
    "cross_bracing": {"": brace_probe},
    "diaphragm": {"": diaphragm_probe},
}


def gate_probes(model: ShellModel, kinds: Collection[str] = tuple(PROBES)) -> dict[str, Probe]:
    return {
        members.name + suffix: make(model, members)
        for members in model.mesh.structure.sets.values()
        if members.kind in kinds
        for suffix, make in PROBES[members.kind].items()
    }
