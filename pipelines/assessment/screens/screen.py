"""The checks that β leaves out, made in any state of the gate: today's, and each one that advice names."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from itertools import chain

import numpy as np

from ....fem.buckling.refine import OVERRATED
from ....fem.buckling.threshold import Buckled, Demand, Threshold
from ....fem.standards.tipping import STOCKY
from ....reliability.message import Message
from ...studies.buckling import MAX_ELEMENTS, QuickBuckling
from ...studies.limit_states import buckling_factor
from ..findings import WHOLE_GATE, Finding, Kind, OfCase
from ..model.random_gate import RandomGate
from ..model.scenario import TODAY, Scenario
from ..results.hoisting import opened_in
from . import formulas as screens
from .hoist import weak_hoist
from .tipping import Tipping, scaled_to, tipping, tipping_checks


class Screen:
    """Buckling is tested in every load case. Each test factors the gate anew, so a state with more steel than one that
    stood is taken to stand."""

    def __init__(self, model: RandomGate) -> None:
        self._model = model
        self._threshold = Threshold(model.forces.halves, MAX_ELEMENTS)
        # By case: the lowest buckling factor that is known to be true of today's gate, and the states that stood.
        self._today = dict.fromkeys([*model.cases, *model.rare], 0.0)
        self._stood: dict[str, list[tuple[Demand, np.ndarray]]] = {case: [] for case in self._today}
        self._answered: dict[
            tuple[str, str | None], set[str]
        ] = {}  # with the plates that are concerned today

    def today(self, usual: QuickBuckling) -> list[Finding]:
        """All that is found in today's gate. `usual` is its buckling in the usual cases."""
        findings = self._usual_buckling(usual)
        for case, rare in self._model.rare.items():
            findings += self._rare_buckling(case, rare.buckling)
        return [*findings, *self.by_formula(TODAY)]

    def _usual_buckling(self, buckling: QuickBuckling) -> list[Finding]:
        cases, worst = self._model.cases, buckling.mode.case

        def stands() -> bool:
            return all(self._buckled_in(case, TODAY) is None for case in cases)

        findings = [*screens.buckling(self._model.analysis.gate, buckling, stands)]
        if not findings:
            for case in cases:
                self._note_that_it_stands(case, buckling)
        return [
            replace(finding, text=Message("{case}: {text}", case=worst, text=finding.text))
            if finding.kind is Kind.BUCKLING and worst != "closed"
            else finding
            for finding in findings
        ]

    def _rare_buckling(self, case: str, buckling: QuickBuckling) -> list[Finding]:
        required = buckling_factor(self._model.analysis.gate, case)
        if buckling.mode.factor >= required and (buckling.trusted or self._buckled_in(case, TODAY) is None):
            self._note_that_it_stands(case, buckling)
            return []
        text = Message(
            "{case}: linear buckling under {required:.2f} times the load cannot be ruled out. β does not cover it.",
            case=case,
            required=required,
        )
        remedy = Message("Look at the mode in a buckling analysis of that case.")
        return [Finding(Kind.BUCKLING, OfCase(case), text, remedy, basis=f"{buckling.mode.factor:.2f}")]

    def _note_that_it_stands(self, case: str, buckling: QuickBuckling) -> None:
        self._today[case] = buckling.mode.factor / OVERRATED
        self._stood[case].append((self._demand(case, TODAY), self._model.worse_side()))

    def pass_over(self, answered: Iterable[tuple[str, str | None]]) -> None:
        """Kinds and subjects of today's findings that were accepted or settled, at which advice need not stop."""
        self._answered = {key: set() for key in answered}
        for finding in screens.by_formula(self._model, TODAY) if self._answered else ():
            self._answered.get((finding.kind, finding.subject), set()).update(finding.plates)

    def by_formula(self, scenario: Scenario) -> Iterator[Finding]:
        """Everything but buckling. An answer holds for no higher water, no other thickness and no other plate."""
        higher_water = (scenario.head or 0.0) > self._model.loads.nominal_head
        for finding in chain(screens.by_formula(self._model, scenario), self._tipping(scenario)):
            holds = not higher_water and finding.subject not in scenario.depths
            plates = self._answered.get((finding.kind, finding.subject))
            if not (holds and plates is not None and finding.plates <= plates):
                yield finding
        if scenario.head is not None:
            yield from self._weak_hoist(scenario, higher_water=higher_water)

    def _tipping(self, scenario: Scenario) -> Iterator[Finding]:
        yield from tipping(
            scaled_to(scenario, self._tipping_today, self._model) if self._tipping_today else ()
        )

    @cached_property
    def _tipping_today(self) -> list[Tipping]:
        """The checks that could fail within the model's range, in which a plate keeps half its thickness or more."""
        return [check for check in tipping_checks(self._model) if check.slenderness > STOCKY / 2]

    def _weak_hoist(self, scenario: Scenario, *, higher_water: bool) -> Iterator[Finding]:
        """At another water level, in the cases that follow it. Corrosion does not change what the hoist lifts."""
        for case in opened_in(self._model):
            answered = not higher_water and (Kind.HOIST, case) in self._answered
            if not (answered or self._model.given(case).loads.own_level):
                yield from weak_hoist(self._model, case, scenario)

    def ahead(self, scenario: Scenario) -> Iterator[Finding]:
        """Whatever is found in a later state and has not been answered today, buckling too."""
        yield from self.by_formula(scenario)
        if self.buckles(scenario):
            yield Finding(Kind.BUCKLING, WHOLE_GATE, Message("linear buckling"))

    def buckles(self, scenario: Scenario) -> bool:
        """Whether it does in a case whose buckling has not been answered. An answer holds for no higher water."""
        usual_answered = (scenario.head or 0.0) <= self._model.loads.nominal_head and any(
            kind == Kind.BUCKLING and subject not in self._model.rare for kind, subject in self._answered
        )
        cases = [case for case in self._followed(scenario) if case in self._model.rare or not usual_answered]
        return any(self._buckled_in(case, scenario) for case in cases)

    def part_of(self, buckled: Buckled, scenario: Scenario) -> str | None:
        """The plate group that holds most of a mode's strain energy."""
        if buckled.energy is None:
            return None
        names, owner = np.unique(self._model.components.groups, return_inverse=True)
        energy = buckled.parts(self._model.worse_side(scenario)).sum(axis=0)
        return str(names[np.bincount(owner[self._model.corroding.owners[0]], energy).argmax()])

    def buckled(self, scenario: Scenario) -> Buckled | None:
        """A mode under the threshold in some load case, or None if the gate stands in all."""
        modes = (self._buckled_in(case, scenario) for case in self._followed(scenario))
        return next((mode for mode in modes if mode is not None), None)

    def _followed(self, scenario: Scenario) -> list[str]:
        """The cases to test, the nearest to buckling first; without a rare one whose buckling has been answered."""
        gate = self._model.analysis.gate
        higher_water = (scenario.head or 0.0) > self._model.loads.nominal_head

        def is_answered(case: str) -> bool:
            more_load = higher_water and not self._model.given(case).loads.own_level
            return (Kind.BUCKLING, case) in self._answered and not more_load

        cases = [case for case in self._today if not is_answered(case)]
        return sorted(cases, key=lambda case: self._today[case] / buckling_factor(gate, case))

    def _buckled_in(self, case: str, scenario: Scenario) -> Buckled | None:
        demand = self._demand(case, scenario)
        thickness = self._model.worse_side(scenario)
        if any(demand == met and np.all(thickness >= left - 1e-3) for met, left in self._stood[case]):
            return None
        if self._far_from_buckling(case, demand, thickness):
            return None
        mode = self._threshold.buckled(demand, thickness)
        if mode is None:
            self._stood[case].append((demand, thickness))
        return mode

    def stands(self, scenario: Scenario) -> bool:
        return self.buckled(scenario) is None

    def start_afresh(self) -> None:
        """After a search that found modes, so that they do not mislead the next."""
        self._threshold.start_afresh()

    def _demand(self, case: str, scenario: Scenario) -> Demand:
        given = self._model.given(case)
        loads = given.loads.nominal(scenario)
        load_case = given.forces.cases[case].loading.case
        factor = buckling_factor(given.analysis.gate, case)
        return Demand(load_case, factor, load_case.head_for(float(loads.head[0])), float(loads.friction[0]))

    def _far_from_buckling(self, case: str, demand: Demand, thickness: np.ndarray) -> bool:
        """Plates that keep a share r of their thickness keep r³ of their stiffness, and no force grows by over 1/r."""
        kept = min(1.0, (thickness / self._model.worse_side()).min())
        return demand == self._demand(case, TODAY) and self._today[case] * kept**4 >= demand.factor
