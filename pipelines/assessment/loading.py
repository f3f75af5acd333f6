"""What the load cases add to an assessment."""

from collections.abc import Mapping
from dataclasses import dataclass

from . import cases, hoisting
from .cases import CaseResult
from .findings import Finding
from .hoisting import Hoisting
from .outcomes import Outcome
from .random_gate import RandomGate


@dataclass(frozen=True)
class Loaded:
    hoisting: Hoisting | None
    cases: Mapping[str, CaseResult]
    findings: tuple[Finding, ...]


def as_loaded(model: RandomGate) -> RandomGate:
    """The model that β and all advice are worked out on."""
    return model


def loaded(model: RandomGate, today: Outcome, target: float) -> Loaded:
    """The hoist's forces, each case's results, and what they show."""
    gate = model.analysis.gate
    lifting = hoisting.hoisting_of(model, target)
    by_case = cases.case_results(model, today)
    findings = (
        *cases.buckling_points(model),
        *hoisting.findings(lifting, gate, target),
        *cases.findings(by_case, gate, target),
    )
    return Loaded(lifting, by_case, findings)
