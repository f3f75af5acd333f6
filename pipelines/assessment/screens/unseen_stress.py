"""A guard against any stress that the checks leave out: each member's checks are held against the shell's own field."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ....fem.clear_of_joints import ClearOfJoints
from ....geometry.members import Member
from ....geometry.structure import MemberSet
from ....reliability.message import Message
from ...inputs.gates.standard import safety_factor
from ..findings import Finding, Kind, OfMember
from ..model.nominal import nominal_demands
from ..model.random_gate import RandomGate
from ..results.measured import Measured

# The field's stress over the checked one, from which the difference is more than a beam's idealisation explains.
CLEAR_EXCESS = 1.2
# Of the allowable stress. A member that stays under this share is too far from yielding to bear on the verdict.
MATTERS_FROM = 2 / 3


@dataclass(frozen=True)
class Comparison:
    """One member in one load case, at the representative thickness and the nominal loads. Stresses are in MPa."""

    member: str  # on the side where its field is highest, such as arm_1_left
    case: str
    field: float  # the highest membrane stress away from its joints
    checked: float  # its highest share of any resistance, times its yield stress
    yield_stress: float


def unseen_stresses(model: RandomGate) -> Iterator[Finding]:
    """A finding for each member that carries clearly more than it is checked for, in the case where it carries most."""
    factor = safety_factor(model.analysis.gate)
    worst: dict[str, Comparison] = {}
    for stresses in sorted(comparisons(model), key=lambda stresses: stresses.field):
        is_clear = stresses.field > CLEAR_EXCESS * stresses.checked
        matters = stresses.field > MATTERS_FROM * stresses.yield_stress / factor
        if is_clear and matters:
            worst[stresses.member] = stresses
    for stresses in worst.values():
        yield Finding(
            Kind.UNSEEN_STRESS,
            OfMember(stresses.member),
            Message(
                "{case}: away from its joints the {member} carries {field:.0f} MPa in the shell model, but is checked "
                "for only {checked:.0f} MPa. β does not cover the difference.",
                case=stresses.case,
                member=stresses.member,
                field=stresses.field,
                checked=stresses.checked,
            ),
            Message(
                "Find the place in the report's picture of that load case. Check it by hand, or stiffen the member "
                "where the load enters it."
            ),
        )


def over_ours(measured: Iterable[Measured]) -> Iterator[Finding]:
    """A finding for each strain gauge that shows clearly more than the model does."""
    for gauge in (gauge for gauge in measured if gauge.is_well_above):
        yield Finding(
            Kind.MEASURED_STRESS,
            OfMember(gauge.member),
            Message(
                "Under a head of {head:g} m the {member} was measured at {measured:.1f} MPa, where the model has at "
                "most {computed:.1f} MPa. Neither the code check nor β covers the difference.",
                head=gauge.head_m,
                member=gauge.member,
                measured=gauge.measured_MPa,
                computed=gauge.computed_MPa,
            ),
            Message(
                "Check the gauge, the member's sizes and its loss, and look for friction or a stress peak there."
            ),
        )


def comparisons(model: RandomGate) -> Iterator[Comparison]:
    """Every member's two stresses in every load case. The solutions are at hand, so nothing is solved."""
    points = ClearOfJoints.of(model.analysis.shell)
    for _, _, in_cases in model.events():
        fields = _fields(in_cases, points)
        for members in model.analysis.structure.sets.values():
            if members.kind == "arm_root":  # a joint from end to end
                continue
            checked_shares = _checked_shares(in_cases, members)
            for index, member in enumerate(members.members):
                yield_stress = member.steel.fy(member.thickest)
                for case, field in fields.items():
                    name, highest = _highest_in(in_cases, member, field)
                    checked = float(checked_shares[case][index]) * yield_stress
                    yield Comparison(name, case, highest, checked, yield_stress)


def _fields(model: RandomGate, points: ClearOfJoints) -> dict[str, np.ndarray]:
    """By case, the membrane stress with the axes (side, element).

    The solutions give both sides the thinner one's plates, so each side's force is spread over its own thickness again.
    """
    thickness = model.corroding.thickness(model.typical_depths())
    to_own_side = model.worse_side() / thickness
    return {
        case: to_own_side * np.array([points.membrane_stress(side) for side in forces.nominal.moved.T])
        for case, forces in model.forces.cases.items()
        if not forces.flipped
    }


def _checked_shares(model: RandomGate, members: MemberSet) -> dict[str, np.ndarray]:
    """By case, each member's highest stress as β has it, over the standard resistance; on either side of the gate."""
    shares = {case: np.zeros(len(members.members)) for case in model.forces.cases}
    for state in model.limit_states:
        if state.in_system and not state.mode.of_joint and state.members.name == members.name:
            member_of_site = model.sites[state.name].sites.member
            for case, stress in nominal_demands(model, state.name, plates_buckle=True).items():
                np.maximum.at(shares[case], member_of_site, stress / state.standard)
    return shares


def _highest_in(model: RandomGate, member: Member, field: np.ndarray) -> tuple[str, float]:
    """A member's name on the side where `field` (side, element) is highest in it, and that stress."""
    by_side = field[:, model.analysis.shell.mesh.elements(member)].max(axis=1)
    component = model.components.index(member, member.zones[0].group, int(by_side.argmax()))
    return str(model.components.names[component]), float(by_side.max())
