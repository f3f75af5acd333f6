"""The lightest choice of one option for each member with which the gate is estimated to hold.

Members fail nearly independently, so each option's effect on its own member is tabulated, many members at a time. The
choice is then a knapsack: the least steel for which the members' Pf add up to no more than the gate's may.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ....geometry.members import is_named
from ....reliability.index import pf_from_beta
from ...inputs.gates.repair_table import RepairEntry
from ..beta.gate_beta import member_betas, system_beta
from ..code_checks import highest_ratios
from ..findings import Finding, Kind
from ..model.random_gate import RandomGate
from ..model.scenario import Scenario
from ..screens.formulas import by_formula
from .candidates import Option
from .estimate import Estimator

_NEGLIGIBLE = 0.01  # of the Pf that the gate may have
_MOST_TRIALS = 12
_AS_THIN = 0.999  # of the share that the thinnest of a group has lost

Choice = dict[str, Option]


@dataclass
class Margins:
    """What the estimate has to reach, which grows with each full assessment that shows it to be too hopeful."""

    beta: float
    ratios: dict[str, float] = field(default_factory=dict)  # by member, if under 1
    groups: dict[str, set[str]] = field(
        default_factory=dict
    )  # by member: the plates that have to be mended whole
    ignored: set[tuple[str, str]] = field(default_factory=set)  # kinds and subjects of findings


@dataclass(frozen=True)
class Effect:
    """Of one option on its own member: its Pf at the end of the wanted years, and its highest ratio today."""

    pf: float
    ratio: float


class Chooser:
    """`fixed` are the repairs that every choice has, such as new bearings."""

    def __init__(
        self,
        estimator: Estimator,
        options_of: Callable[[str], Sequence[Option]],
        fixed: Sequence[RepairEntry],
    ) -> None:
        self._estimator = estimator
        self._options_of = options_of
        self._fixed = tuple(fixed)
        self._members = [*dict.fromkeys(estimator.model.components.names.tolist())]
        self._effects: dict[tuple[str, Option], Effect] = {}
        self._rejected: set[tuple[str, Option]] = set()  # since a finding stays with them

    def entries(self, choice: Choice) -> tuple[RepairEntry, ...]:
        return (*self._fixed, *(entry for option in choice.values() for entry in option.entries))

    def lightest(self, margins: Margins, must_be_renewed: Sequence[str]) -> Choice | None:
        """None if no choice holds. A member that is left as it is has no place in it."""
        choice = {name: self._open(name, margins)[0] for name in (*must_be_renewed, *margins.groups)}
        choice = self._without_findings(choice, margins)
        model = self._model(choice)
        if self.holds(model, margins):
            return choice
        budget = float(pf_from_beta(margins.beta))
        self._tabulate(choice, model, margins, budget)

        best = None
        allowed = budget * self._summed_over_whole(choice, model)
        tried: list[Choice] = []
        for _ in range(_MOST_TRIALS):
            choice = self._without_findings(self._knapsack(margins, allowed), margins)
            if choice in tried:
                if best is not None:
                    break
                allowed *= 0.7
                continue
            tried.append(choice)
            model = self._model(choice)
            if self.holds(model, margins) and (best is None or _steel(choice) < _steel(best)):
                best = choice
            self._note(choice, model)
            allowed = 0.98 * budget * self._summed_over_whole(choice, model)
        best = self._from_the_heaviest(margins) if best is None else best
        return best and {name: option for name, option in best.items() if option.entries}

    def _from_the_heaviest(self, margins: Margins) -> Choice | None:
        """Slower than the table, which fails where one member's ratio hangs on another's steel, as where arms merge."""
        choice = {name: self._open(name, margins)[-1] for name in self._members}
        if not self.holds(self._model(choice), margins):
            return None
        for name in sorted(choice, key=lambda name: -choice[name].steel_t):
            lighter = (choice | {name: option} for option in self._open(name, margins))
            choice = next(each for each in lighter if self.holds(self._model(each), margins))
        return self._without_findings(choice, margins)

    def holds(self, model: RandomGate, margins: Margins) -> bool:
        ratios = highest_ratios(model)
        within = all(ratio <= margins.ratios.get(name, 1.0) for name, ratio in ratios.items())
        return within and system_beta(model, self._estimator.wanted) >= margins.beta

    def _model(self, choice: Choice) -> RandomGate:
        return self._estimator.with_repairs(self.entries(choice))

    def _open(self, name: str, margins: Margins) -> list[Option]:
        """A member's options that nothing rules out, or else its heaviest."""
        options = self._options_of(name)
        needed = margins.groups.get(name, set())
        left = [each for each in options if needed <= each.groups and (name, each) not in self._rejected]
        return left or [options[-1]]

    # Findings

    def _without_findings(self, choice: Choice, margins: Margins) -> Choice:
        """Each suspect goes on to its next option, until the finding is gone or none is left."""
        choice = dict(choice)
        then = self._estimator.wanted
        while True:
            model = self._model(choice)
            moved = False
            for finding in by_formula(model, then):
                if (finding.kind, finding.subject) in margins.ignored:
                    continue
                for name in suspects(finding, model, then):
                    before = choice.get(name) or self._open(name, margins)[0]
                    self._rejected.add((name, before))
                    heavier = [each for each in self._open(name, margins) if each.steel_t >= before.steel_t]
                    choice[name] = heavier[0] if heavier else before
                    moved |= choice[name] != before
            if not moved:
                return choice

    # The table

    def _note(self, choice: Choice, model: RandomGate) -> None:
        betas = member_betas(model, self._estimator.wanted)
        ratios = highest_ratios(model)
        for name in self._members:
            pf = float(pf_from_beta(betas.get(name, np.inf)))
            self._effects[name, choice.get(name, Option())] = Effect(pf, ratios.get(name, 0.0))

    def _tabulate(self, start: Choice, model: RandomGate, margins: Margins, budget: float) -> None:
        """Each member goes up its options until it no longer matters."""
        choice = dict(start)
        while True:
            self._note(choice, model)
            moved = False
            for name in self._members:
                effect = self._effects[name, choice.get(name, Option())]
                if effect.pf > _NEGLIGIBLE * budget or effect.ratio > margins.ratios.get(name, 1.0):
                    untried = [
                        each for each in self._open(name, margins) if (name, each) not in self._effects
                    ]
                    is_covered = any(
                        known.pf <= _NEGLIGIBLE * budget and known.ratio <= margins.ratios.get(name, 1.0)
                        for _, known in self._known(name, margins)
                    )
                    if untried and not is_covered:
                        choice[name] = untried[0]
                        moved = True
            if not moved:
                return
            model = self._model(choice)

    def _known(self, name: str, margins: Margins) -> list[tuple[Option, Effect]]:
        tabulated = [option for member, option in self._effects if member == name]
        is_untouched = tabulated == [Option()] and name not in margins.groups
        options = tabulated if is_untouched else self._open(name, margins)
        return [
            (option, self._effects[name, option]) for option in options if (name, option) in self._effects
        ]

    def _summed_over_whole(self, choice: Choice, model: RandomGate) -> float:
        """The members' Pf together over the gate's. It is over 1, since they share their loads."""
        summed = sum(self._effects[name, choice.get(name, Option())].pf for name in self._members)
        return summed / max(float(pf_from_beta(system_beta(model, self._estimator.wanted))), 1e-300)

    def _knapsack(self, margins: Margins, allowed: float) -> Choice:
        """Exact: of all sums of steel and of Pf, only those are kept that no other beats in both."""
        front: list[tuple[float, float, Choice]] = [(0.0, 0.0, {})]
        for name in self._members:
            known = self._known(name, margins)
            within = [
                (option, effect) for option, effect in known if effect.ratio <= margins.ratios.get(name, 1.0)
            ]
            sums = [
                (steel + option.steel_t, pf + effect.pf, choice | ({name: option} if option.entries else {}))
                for steel, pf, choice in front
                for option, effect in within or known[-1:]
            ]
            front = [*_unbeaten(sums, _NEGLIGIBLE * allowed / 10)] or front
        return next((choice for _, pf, choice in front if pf <= allowed), front[-1][2])


def _unbeaten(sums: list[tuple[float, float, Choice]], step: float) -> Iterator[tuple[float, float, Choice]]:
    """The lightest first. A heavier one has to lower the Pf by more than a `step`, or a hundredth."""
    least = np.inf
    for steel, pf, choice in sorted(sums, key=lambda each: each[:2]):
        if pf < min(least - step, 0.99 * least):
            least = pf
            yield steel, pf, choice


def _steel(choice: Mapping[str, Option]) -> float:
    return sum(option.steel_t for option in choice.values())


def suspects(finding: Finding, model: RandomGate, scenario: Scenario, as_thin: float = _AS_THIN) -> list[str]:
    """The members whose steel a finding is about. Of a plate group, those that have lost the greatest share."""
    components = model.components
    names = [*dict.fromkeys(components.names.tolist())]
    if finding.kind is Kind.BEARING:
        girders = [name for name in names if is_named(name, "girder")]
        return [name for name in girders if name == finding.subject.replace("arm", "girder")] or girders
    if finding.subject not in components.groups:
        subject = finding.subject.removesuffix("_deflection")
        return [name for name in names if subject != "gate" and is_named(name, subject)]
    if finding.plates & {*names} and finding.kind in (Kind.DEEP_PIT, Kind.PERFORATION):
        return sorted(finding.plates)
    corroding = model.corroding
    lost = model.typical_depths(scenario) + corroding.worst_patch(scenario)
    if finding.kind is Kind.LEAST_THICKNESS:
        mean = model.typical_depths(scenario, 0.0) + corroding.mean_damage(scenario)
        left = components.design - mean + corroding.cover_all_over(scenario)
        is_thin = left < model.analysis.gate.criteria.least_thickness_mm
        return components.names[is_thin & (components.groups == finding.subject)].tolist()
    in_group = components.groups == finding.subject
    of_its_zones = [any(zone.name in finding.plates for zone in each.member.zones) for each in components.all]
    is_meant = in_group & np.array(of_its_zones) if any(of_its_zones) else in_group
    share = np.where(is_meant, lost / components.design, -np.inf)
    return components.names[share >= min(as_thin * share.max(), share.max())].tolist()
