"""Everything that is reported of a gate's members, from the readings of its probes."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...geometry.members import Course, Root
from ...geometry.structure import MemberSet, Structure
from ..probes.probe import Readings
from .beams import beam_stresses, girder_deflection, secondary_stress, web_panel_stress
from .columns import Thicknesses, arm_responses, brace_stress, root_stress
from .options import Stability
from .plates import diaphragm_stress, skin_stress

Quantities = dict[str, np.ndarray]  # one value a state, under a name that ends in its unit


@dataclass(frozen=True)
class Checked:
    structure: Structure
    options: Stability
    thickness: Thicknesses
    readings: Readings

    def of(self, members: MemberSet) -> Quantities:
        return _CHECKS[members.kind](self, members, self.readings[members.name])

    def responses(self) -> Quantities:
        """Of all the members that were read, each under a name such as `arm_1_flange_stress_MPa`."""
        read = (members for members in self.structure.sets.values() if members.name in self.readings)
        return {f"{members.name}_{key}": value for members in read for key, value in self.of(members).items()}


def _arm(gate: Checked, members: MemberSet, forces: np.ndarray) -> Quantities:
    return arm_responses(members.bars[0], gate.options, gate.thickness, forces)


def _root(gate: Checked, members: MemberSet, forces: np.ndarray) -> Quantities:
    (root,) = members.members
    assert isinstance(root, Root)
    return {"stress_MPa": root_stress(root, gate.structure.bars("arm"), gate.thickness, forces)}


def _girder(gate: Checked, members: MemberSet, forces: np.ndarray) -> Quantities:
    (girder,) = members.beams
    stresses = beam_stresses(girder, gate.thickness, forces)
    shear = stresses.shear.max(axis=0)
    buckles = gate.options.girder_web_buckling
    return {
        "bending_MPa": stresses.bending.max(axis=0),
        "shear_MPa": shear,
        "shear_stability_MPa": web_panel_stress(girder, gate.thickness, stresses) if buckles else shear,
        "deflection_mm": girder_deflection(gate.readings[f"{members.name}_deflection"]),
    }


def _rib(gate: Checked, members: MemberSet, forces: np.ndarray) -> Quantities:
    return {"bending_MPa": secondary_stress(members.beams[0], gate.thickness, forces)}


def _skin(gate: Checked, members: MemberSet, forces: np.ndarray) -> Quantities:
    (course,) = members.members
    assert isinstance(course, Course)
    return {"stress_MPa": skin_stress(course, gate.thickness, forces)}


def _bracing(gate: Checked, members: MemberSet, forces: np.ndarray) -> Quantities:
    lengths = np.array([brace.lengths[:1] for brace in members.bars])
    ends = forces.reshape(4, len(lengths), 2, -1).swapaxes(1, 2)
    each = brace_stress(members.bars[0], lengths, gate.options, gate.thickness, ends)
    return {"stability_MPa": each.max(axis=0)}


def _diaphragm(gate: Checked, members: MemberSet, readings: np.ndarray) -> Quantities:
    check = secondary_stress if members.bars else diaphragm_stress
    return {"stress_MPa": check(members.beams[0], gate.thickness, readings)}


_CHECKS: dict[str, Callable[[Checked, MemberSet, np.ndarray], Quantities]] = {
    "arm": _arm,
    "arm_root": _root,
    "girder": _girder,
    "rib": _rib,
    "skin": _skin,
    "bracing": _bracing,
    "cross_bracing": _bracing,
    "diaphragm": _diaphragm,
}
