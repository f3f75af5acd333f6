"""The checks that a gate file asks for, and the statistics and the target of each that has a β."""

from collections.abc import Iterable
from dataclasses import dataclass

from ...fem.standards.check import Check, Mode, Scatter
from ...fem.standards.sl74 import MODES
from ...geometry.structure import MemberSet, Structure
from ...reliability.statistics import RESISTANCE
from ..inputs.gates.schema import GateFile
from ..inputs.gates.standard import safety_factor
from .published_method import target_of


@dataclass(frozen=True, kw_only=True)
class LimitState:
    """A check with a random resistance, which is lognormal with the mean `bias` × `standard`."""

    check: Check
    standard: float
    bias: float
    cov: float
    source: str  # gate_file, space_frame_paper, arm_paper, borrowed or assumed
    target: float

    @property
    def name(self) -> str:
        return self.check.name

    @property
    def mode(self) -> Mode:
        return self.check.mode

    @property
    def members(self) -> MemberSet:
        return self.check.members

    @property
    def in_system(self) -> bool:
        """Whether the gate fails when it is reached."""
        return not self.mode.service

    @property
    def of_trunnion(self) -> bool:
        return self.check.is_of_trunnion

    @property
    def units(self) -> int:
        """How many resistances it has: left and right have one each."""
        return 2 if self.check.is_sided else 1


def buckling_factor(gate: GateFile, case: str) -> float:
    """The multiple of a case's load under which nothing may buckle: the safety factor, less what a rare case raises
    the allowable stress by."""
    table = gate.rare_cases.get(case)
    return max(safety_factor(gate) / table.allowable_factor, 1.0) if table else safety_factor(gate)


def limit_states_of(gate: GateFile, checks: Iterable[Check]) -> tuple[LimitState, ...]:
    states = []
    for check in checks:
        if check.mode.strength:
            bias, cov, source = _statistics(gate, check)
            target = gate.criteria.deflection_target_beta if check.mode.service else target_of(gate)
            standard = check.mode.strength(check)
            states.append(
                LimitState(check=check, standard=standard, bias=bias, cov=cov, source=source, target=target)
            )
    return tuple(states)


def not_assessed(structure: Structure) -> tuple[str, ...]:
    """The plate groups of members that no limit state checks."""
    checked = {mode.member for mode in MODES if mode.strength}
    left = (zone.group for member in structure.members if member.kind not in checked for zone in member.zones)
    return tuple(dict.fromkeys(left))


def _statistics(gate: GateFile, check: Check) -> Scatter:
    """The gate file's, or else the mode's own. Those of another mode or another steel are marked as borrowed."""
    mode = check.mode
    if stated := getattr(gate.resistance, mode.name, None):
        return Scatter(stated.bias, stated.cov, "gate_file")
    if isinstance(mode.statistics, Scatter):
        return mode.statistics
    steel = check.members.members[0].steel
    printed = RESISTANCE[steel.like][mode.statistics]
    is_its_own = steel.name in ("Q235", "Q345", "Q355", "16Mn") and mode.statistics == mode.name
    return Scatter(printed.bias, printed.cov, "space_frame_paper" if is_its_own else "borrowed")
