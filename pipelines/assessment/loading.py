"""What the load cases add to an assessment."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ...fem.halves import Halves
from ..studies.analysis import GateAnalysis
from ..studies.buckling import QuickBuckling, quick_buckling, usual_buckling
from ..studies.limit_states import safety_factor
from . import cases, hoisting, reference_period
from .cases import CaseResult
from .corroding import Corroding
from .findings import Finding
from .hoisting import Hoisting
from .outcomes import Outcome
from .random_gate import RandomGate, Rare
from .random_loads import RandomLoads


@dataclass(frozen=True)
class Loaded:
    hoisting: Hoisting | None
    cases: Mapping[str, CaseResult]
    findings: tuple[Finding, ...]


def loads_on(corroding: Corroding, mean_depths: np.ndarray) -> RandomLoads:
    """The loads that β, the screens and all advice are worked out for. `mean_depths` is each component's loss today."""
    thickness = corroding.thickness(mean_depths).mean(axis=0)
    return RandomLoads(corroding.analysis.gate, hoisting.implied_friction(corroding.analysis, thickness))


def buckling_today(
    analysis: GateAnalysis, thickness: np.ndarray, loads: RandomLoads, halves: Halves | None = None
) -> QuickBuckling:
    """The lowest mode and the arms' longest lengths in the usual cases, with this thickness of each element."""
    required = safety_factor(analysis.gate)
    return usual_buckling(analysis, thickness, loads.design_head(), loads.pin_friction, required, halves)


def rare_case(name: str, given: RandomGate, thickness: np.ndarray) -> Rare:
    """A rare case with its lowest mode, from the model that holds if it occurs.

    Other loads share out otherwise among the arms, which then restrain each other otherwise. So the case takes the
    lengths that its own modes imply, where those are longer than the usual ones.
    """
    gate = given.analysis.gate
    table = gate.rare_cases[name]
    buckling = quick_buckling(
        given.analysis.in_case(name),
        thickness,
        given.loads.design_head(),
        cases.buckling_factor(gate, name),
        given.stresses.halves,
        loading=given.stresses.cases[name].loading,
        friction=given.loads.pin_friction,
    )
    model = given.with_lengths(buckling.effective_lengths)
    return Rare(table.probability, table.allowable_factor, model, buckling)


def loaded(model: RandomGate, today: Outcome, target: float) -> Loaded:
    """The hoist's forces, each case's results, and what they show."""
    gate = model.analysis.gate
    by_case = cases.case_results(model, today)
    findings = (
        *hoisting.findings(model),
        *cases.findings(by_case, gate, target),
        *reference_period.findings(gate, today.beta),
    )
    return Loaded(hoisting.hoisting_of(model, target), by_case, findings)
