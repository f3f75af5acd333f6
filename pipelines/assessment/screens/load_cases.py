"""Cautions about single load cases."""

from collections.abc import Iterator, Mapping

import numpy as np

from ....reliability.message import Message
from ...inputs.gates.schema import GateFile
from ...studies.solve import case_cautions
from ..findings import Finding, Kind, OfCase
from ..results.cases import CaseResult


def findings(cases: Mapping[str, CaseResult], gate: GateFile, target: float) -> Iterator[Finding]:
    for name, case in cases.items():
        for text in _cautions(name, case, gate, target):
            yield Finding(Kind.LOAD_CASE, OfCase(name), text)


def _cautions(name: str, case: CaseResult, gate: GateFile, target: float) -> Iterator[str]:
    yield from case_cautions(name, case.hoist_force_kN, case.holding_force_kN)
    if case.beta_given is None:
        return
    if name == "one_hoist" and 2 * (case.hoist_force_kN or 0.0) > (gate.hoisting.capacity_kN or np.inf):
        yield Message(
            "One hoist alone would need {force:.0f} kN, which is more than its half of the capacity.",
            force=case.hoist_force_kN,
        )
    if name == "earthquake" and gate.cases.earthquake:
        yield Message(
            "The earthquake's {acceleration:g} g is taken to act at the gate's support. Near the top of a dam that "
            "can be four or five times the ground's acceleration.",
            acceleration=gate.cases.earthquake.acceleration_g,
        )
    if case.beta_given < target:
        yield _low_if_it_occurs(name, case, gate)
    if over := [state for state, ratio in case.ratios.items() if ratio > 1]:
        groups = ", ".join(over)
        if gate.usace_options:
            yield Message("{case}: over their design strengths: {groups}.", case=name, groups=groups)
        else:
            yield Message("{case}: over its allowable values: {groups}.", case=name, groups=groups)


def _low_if_it_occurs(name: str, case: CaseResult, gate: GateFile) -> Message:
    if "probability" in gate.rare_cases[name].model_fields_set:
        return Message(
            "{case}: should it occur, β is {beta:.2f}, under the target. The gate's β counts it with the stated "
            "probability of {chance:g} in {years:g} years.",
            case=name,
            beta=case.beta_given,
            chance=case.probability,
            years=gate.load.reference_years,
        )
    return Message(
        "{case}: should it occur, β is {beta:.2f}. Its probability of {chance:g} is assumed: give its own.",
        case=name,
        beta=case.beta_given,
        chance=case.probability,
    )
