"""What a standard is. Whatever an assessment asks of one is here, so another standard needs only a subclass."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

from ...geometry.message import Message
from ...geometry.shapes import Value
from ...geometry.structure import MemberSet, Structure
from ..load_cases import LoadCase
from .check import Allowable, Check, Mode, Stressed
from .joint_tables import Joints
from .options import Limits, Pin
from .properties import Thicknesses
from .working import given, step


class Rated(NamedTuple):
    """In N, mm and MPa. `source` says how the capacity is known, as in `Allowable`."""

    demand: Value
    capacity: Value
    source: str


@dataclass(frozen=True, kw_only=True)
class Rule:
    """One line of a code check. It is made at the sites of one limit state, and is named after that unless it has an
    `aspect` of its own."""

    rate: Callable[[Check, Stressed], Rated]
    unit: str
    aspect: str | None = None
    is_factored: bool = False  # whether it is made under the standard's factored loads
    is_of_service: bool = False  # and so only of the closed gate
    is_of_load: bool = True  # a slenderness or a least thickness is the same under any
    # Why the formulas do not hold for plates that are so thin, if they do not.
    beyond: Callable[[Check, Thicknesses], str | None] | None = None

    def name_in(self, check: Check) -> str:
        """Such as arm_1_in_plane."""
        return f"{check.members.name}_{self.aspect}" if self.aspect else check.mode.listed_as or check.name


def allowable_rule(check: Check, raised_by: float = 1.0) -> Rule:
    """A limit state's own demand against its allowable value, which a rare load case raises."""

    def rate(check: Check, stressed: Stressed) -> Rated:
        demand = check.demand(stressed)
        capacity, source = check.allowable()
        if raised_by != 1:
            raised = given("kc", Message("factor of the rare load case"), raised_by) * capacity
            capacity = step("fc", Message("allowable value in this load case"), raised, check.mode.unit)
        return Rated(demand, capacity, source)

    return Rule(rate=rate, unit=check.mode.unit, is_of_load=bool(check.mode.unit))


@dataclass(frozen=True)
class Limit:
    """`name` is the word by which a gate file confirms it. `status` is gate_file, confirmed or unconfirmed."""

    name: str
    values: tuple[float, ...]
    unit: str
    status: str


@dataclass(frozen=True, kw_only=True)
class Standard(ABC):
    """A standard as one gate file applies it. The trunnion is checked only if its `pin` is known."""

    name: ClassVar[str]  # as a report cites it
    has_grades: ClassVar[bool] = False

    limits: Limits
    safety_factor: float
    pin: Pin | None = None
    joints: Joints = field(default_factory=Joints)
    bows: Mapping[str, float] = field(default_factory=dict)  # in mm, by a brace's name without its side

    @property
    @abstractmethod
    def modes(self) -> Sequence[Mode]:
        """The ways in which members can fail. β is made of those that have a strength."""

    @abstractmethod
    def rules(self, check: Check, raised_by: float) -> Sequence[Rule]:
        """The code checks at the sites of one limit state. `raised_by` is a rare case's factor on allowable values."""

    @property
    def dead_factors(self) -> tuple[float, ...]:
        """On the self-weight, of which each check takes the worse. A standard without factored loads has none."""
        return ()

    def factored(self, name: str, case: LoadCase) -> LoadCase:
        """A load case with its factors on all but the self-weight."""
        return case

    def combination(self, name: str, dead_factor: float) -> str | None:
        """The same as a sum of symbols, such as 1.2 D + 1.5 Hs."""
        return None

    @abstractmethod
    def bearing_capacity(self, structure: Structure, level: int, thickness: Thicknesses) -> Allowable:
        """The force that an arm may put on its girder. Levels count from 0."""

    @abstractmethod
    def cover_plate_stress(self, check: Check, nominal_stress: float) -> Value:
        """That for which a cover plate's welds are checked, on a member that has this stress."""

    @abstractmethod
    def fillet_capacity(self, check: Check) -> Allowable:
        """The stress that a fillet may carry along its length."""

    @abstractmethod
    def limits_used(self, inputs: Mapping[str, Collection[float]], cases: Collection[str]) -> Iterator[Limit]:
        """Its own values that the engineer has to confirm. `inputs` are those of all workings, by their symbols."""

    def checks(self, structure: Structure) -> tuple[Check, ...]:
        sets = [*structure.sets.values()]
        if self.pin:
            sets += [MemberSet(part, part, None, members=()) for part in ("pin", "bush")]
        modes = [mode for mode in self.modes if not mode.of_joint or getattr(self.joints, mode.name)]
        return tuple(
            Check(
                mode,
                members,
                structure,
                self.limits,
                self.pin,
                self.joints,
                self._bows_of(members, structure),
            )
            for members in sets
            for mode in modes
            if mode.member == members.kind
        )

    def _bows_of(self, members: MemberSet, structure: Structure) -> dict[int, float]:
        names = (str(structure.id_of(member)).removesuffix("_right") for member in members.members)
        return {number: self.bows[name] for number, name in enumerate(names) if name in self.bows}


def in_order(values: Collection[float]) -> tuple[float, ...]:
    """A limit's distinct values, the greatest first."""
    return tuple(sorted({round(value, 2) for value in values}, reverse=True))
