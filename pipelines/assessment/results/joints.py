"""The forces at the arms' and the braces' joints, and which joints nobody described."""

from collections.abc import Iterator
from dataclasses import dataclass

from ....fem.forces import BarForces
from ....geometry.structure import Structure
from ...inputs.gates.schema import GateFile
from ..model.nominal import checked_state
from ..model.random_gate import RandomGate

# By kind of member: the check whose sites read its ends, and which of their places each end is.
_ENDS = {
    "arm": ("in_plane", {"girder": -1}),
    "bracing": ("stability", {"first": 0, "second": 1}),
    "cross_bracing": ("stability", {"first": 0}),  # the second is at the gate's middle
}
_NEVER_CHECKED = ("joint_trunnion", "joint_leaf")


@dataclass(frozen=True, kw_only=True)
class JointForces:
    """In the member's own axes, in the state of the code checks. Compression is negative.

    A brace's `first` end is its lower one. A case that may be on either side is given on the right.
    """

    member: str
    end: str  # girder, first or second
    case: str
    axial_kN: float
    shear_kN: float  # along the web
    sideways_shear_kN: float
    moment_x_kNm: float  # about the strong axis
    moment_y_kNm: float
    torque_kNm: float


def joint_forces(model: RandomGate) -> Iterator[JointForces]:
    for _, _, gate in model.events():
        for kind, (aspect, ends) in _ENDS.items():
            for members in model.analysis.structure.sets_of(kind):
                yield from _at_ends(gate, f"{members.name}_{aspect}", ends)


def _at_ends(gate: RandomGate, check: str, ends: dict[str, int]) -> Iterator[JointForces]:
    sites = gate.sites[check]
    forces, corrosion = checked_state(gate, sites)
    by_place = sites.stressed(forces, corrosion.lost, gate.stability, plates_buckle=False).forces[..., 0, 0]
    site_of = {str(member): site for site, member in enumerate(sites.member_ids)}
    cases = [(number, case) for number, case in enumerate(sites.cases) if not gate.forces.cases[case].flipped]
    for member, site in sorted(site_of.items()):
        for end, place in ends.items():
            for number, case in cases:
                at_end = BarForces(*by_place[:, place, site, number])
                yield JointForces(
                    member=member,
                    end=end,
                    case=case,
                    axial_kN=float(at_end.axial) / 1e3,
                    shear_kN=float(at_end.shear) / 1e3,
                    sideways_shear_kN=float(at_end.sideways_shear) / 1e3,
                    moment_x_kNm=float(at_end.moment_x) / 1e6,
                    moment_y_kNm=float(at_end.moment_y) / 1e6,
                    torque_kNm=float(at_end.torque) / 1e6,
                )


def joints_not_checked(gate: GateFile, structure: Structure) -> tuple[str, ...]:
    joints = gate.joints
    is_open = {
        "joint_arm": not (joints.arm_weld or joints.arm_bolts),
        "joint_bracing": structure.of("bracing") and not (joints.bracing_weld or joints.bracing_bolts),
        "joint_cross_bracing": structure.of("cross_bracing"),
        "joint_girder": not joints.girder_weld,
    }
    return (*(name for name, is_so in is_open.items() if is_so), *_NEVER_CHECKED)
