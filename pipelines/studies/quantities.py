"""The quantities that a sweep can fit and a published study can be compared with, each under one name."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from ...fem.solution import Solution
from ...fem.standards.check import Check
from ...fem.standards.responses import Checked, arm_forces
from ...geometry.message import Message, about
from ...geometry.structure import MemberSet
from ...reliability import Normal
from ..errors import InputError
from ..inputs.gates.schema import GateFile
from .analysis import GateAnalysis
from .published_method import scaled_strength, strength_of

# The published method's limit states, each in whichever arm is worst, and what each is in one arm.
WORST_ARM = {"arm_strength": "flange", "arm_in_plane": "in_plane", "arm_out_of_plane": "out_of_plane"}
# What an arm has beside its checks: its key among the arm's forces, and its unit.
ARM_FORCES = {
    "flange": ("flange_stress_MPa", "MPa"),
    "web": ("web_stress_MPa", "MPa"),
    "moment": ("moment_in_plane_kNm", "kN·m"),
}

Formula = Callable[[Checked], np.ndarray]


@dataclass(frozen=True)
class Quantity:
    """The greatest value of its `formulas`, of which each is for one set of members and gives one value a state."""

    formulas: Mapping[MemberSet, Formula]
    unit: str
    strength: Normal | None = None  # in the published method, if this is a stress that has a limit

    @property
    def groups(self) -> tuple[str, ...]:
        """The plate groups of its members. A pin has none."""
        members = (member for members in self.formulas for member in members.members)
        return tuple(dict.fromkeys(zone.group for member in members for zone in member.zones))

    def over(self, sides: Sequence[Checked]) -> tuple[np.ndarray, str]:
        """Its value in each state, with its sign, and the names of the members in which that was found."""
        names = [members.name for members in self.formulas for _ in sides]
        values = np.array([formula(side) for formula in self.formulas.values() for side in sides])
        worst = np.abs(values).argmax(axis=0)
        return values[worst, np.arange(len(worst))], ", ".join(dict.fromkeys(names[row] for row in worst))


def quantities_of(analysis: GateAnalysis) -> dict[str, Quantity]:
    """Every one that the gate has: the worst arm's three, each arm's plain stresses, and every check."""
    arms = [members for members in analysis.structure.sets.values() if members.kind == "arm"]
    strength = strength_of(analysis.gate)
    of_members = {}
    for arm in arms:
        for part, (key, unit) in ARM_FORCES.items():
            formula = partial(_arm_force, arm, key)
            of_members[f"{arm.name}_{part}"] = Quantity(
                {arm: formula}, unit, strength if part == "flange" else None
            )
    for check in analysis.checks:
        of_members[check.name] = _of_check(check, strength)

    of_worst_arm = {
        name: Quantity({arm: of_members[f"{arm.name}_{part}"].formulas[arm] for arm in arms}, "MPa", strength)
        for name, part in WORST_ARM.items()
    }
    return of_worst_arm | of_members


def usual_names(gate: GateFile) -> list[str]:
    """What a sweep fits unless it is asked for others."""
    levels = range(1, len(gate.girders.heights_m) + 1)
    return [*WORST_ARM, *(f"arm_{level}_{part}" for level in levels for part in ("flange", "web"))]


def chosen(analysis: GateAnalysis, names: Iterable[str]) -> dict[str, Quantity]:
    """The quantities of these names. The name "all" stands for every one."""
    known = quantities_of(analysis)
    if analysis.model == "solid":  # whose thin plates are too stiff in bending
        known = {name: quantity for name, quantity in known.items() if kinds_of([quantity]) == {"arm"}}
    wanted = [each for name in names for each in (known if name == "all" else [name])]
    for name in wanted:
        if name not in known:
            reason = Message(
                "this gate and model have no such quantity; they have {listing}", listing=", ".join(known)
            )
            raise InputError(about(name, reason))
    return {name: known[name] for name in wanted}


def kinds_of(quantities: Iterable[Quantity]) -> set[str]:
    """The kinds of member whose forces these need."""
    return {members.kind for quantity in quantities for members in quantity.formulas}


def with_members_thinned(gate: GateFile, quantities: Iterable[Quantity]) -> tuple[GateFile, list[str]]:
    """A depth says nothing of a member unless it thins one of its plates. Also gives a warning if that is a change."""
    thinned = set(gate.thinned_groups())
    untouched = (quantity.groups for quantity in quantities if not thinned.intersection(quantity.groups))
    missing = list(dict.fromkeys(group for groups in untouched for group in groups))
    if not missing:
        return gate, []
    corrosion = gate.corrosion.model_copy(update={"thinned": (*gate.corrosion.thinned, *missing)})
    warning = Message(
        "corrosion.thinned leaves out {groups}. Their members were asked for, so they are thinned as well.",
        groups=", ".join(missing),
    )
    return gate.model_copy(update={"corrosion": corrosion}), [warning]


def sides_of(analysis: GateAnalysis, solutions: Sequence[Solution]) -> list[Checked]:
    """Some solutions as states of one gate: its right side, and its left too if that may differ."""
    thickness = {
        zone: np.array([solution.thickness[zone] for solution in solutions])
        for zone in analysis.structure.zones
    }

    def each_side() -> Iterator[Sequence[Solution]]:
        yield solutions
        if solutions[0].left:
            yield [solution.left or solution for solution in solutions]

    return [
        analysis.checked(
            thickness,
            {
                name: np.concatenate([state.readings[name] for state in side], axis=-1)
                for name in side[0].readings
            },
        )
        for side in each_side()
    ]


def _arm_force(arm: MemberSet, key: str, checked: Checked) -> np.ndarray:
    return arm_forces(arm.bars[0], checked.thickness, checked.readings[arm.name])[key]


def _of_check(check: Check, arm_strength: Normal) -> Quantity:
    """A check's demand, as `solve` gives it."""
    mode = check.mode
    strength = None
    if mode.strength and not mode.service:
        strength = arm_strength if check.members.kind == "arm" else scaled_strength(mode.strength(check))
    return Quantity({check.members: lambda checked: checked.greatest(check)}, mode.unit, strength)
