"""The standards' limits that an assessment uses. No standard could be read whole, so the engineer confirms each."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from ....fem.standards.sl74 import CLOSING_WEIGHT_FACTOR, HOIST_FRICTION_FACTOR, HOIST_WEIGHT_FACTOR
from ....fem.standards.standard import Limit, in_order
from ...inputs.gates.load_cases import load_cases
from ...inputs.gates.schema import GateFile
from ...studies.analysis import GateAnalysis
from ...studies.published_method import target_of
from ..code_checks import CodeCheck

BASICALLY_SAFE_UP_TO = 1.05  # of an allowable value, and of the hoist's capacity


def limits_used(analysis: GateAnalysis, checks: Iterable[CodeCheck], as_filed: GateFile) -> Iterator[Limit]:
    """The `analysis` has the length factors that buckling found, so only the gate `as_filed` tells what was stated."""
    gate, structure, standard = analysis.gate, analysis.structure, analysis.standard
    criteria = gate.criteria
    inputs: dict[str, set[float]] = defaultdict(set)
    slendernesses: dict[str, set[float]] = defaultdict(set)
    for row in checks:
        if row.check.endswith("_slenderness"):
            slendernesses[row.check].add(row.capacity)
        for step in (step for step in row.steps if step.formula is None):
            inputs[step.symbol].add(step.value)
    yield from standard.limits_used(inputs, [*load_cases(gate), *gate.rare_cases])
    for key, values in {"span_over_deflection": {criteria.span_over_deflection}, **slendernesses}.items():
        yield Limit(key, in_order(values), "", criteria.source_of(key, "unconfirmed"))
    is_stated = "in_plane_length_factor" in as_filed.stability.model_fields_set
    status = "gate_file" if is_stated else criteria.source_of("length_factor", "unconfirmed")
    yield Limit("length_factor", (gate.stability.in_plane_length_factor,), "", status)
    if across := inputs.get("βf"):
        yield Limit("weld_factor", in_order(across), "", criteria.source_of("weld_factor", "unconfirmed"))
    if usace := gate.usace_options:
        status = "gate_file" if criteria.target_beta else usace.status_of("target_beta")
        yield Limit("target_beta", (target_of(gate),), "", status)

    if (cases := gate.rare_cases.values()) and not standard.dead_factors:
        are_stated = all("allowable_factor" in case.model_fields_set for case in cases)
        status = "gate_file" if are_stated else criteria.source_of("rare_case_factor", "unconfirmed")
        yield Limit("rare_case_factor", in_order([case.allowable_factor for case in cases]), "", status)
    if criteria.least_thickness_mm:
        status = criteria.source_of("least_thickness_mm", "unconfirmed")
        yield Limit("least_thickness", (criteria.least_thickness_mm,), "mm", status)
    of_grades = [member.steel.fy(member.thickest) for member in structure.members if member.steel.name]
    if of_grades:
        yield Limit(
            "yield_stress", in_order(of_grades), "MPa", criteria.source_of("yield_stress", "unconfirmed")
        )
    if gate.hoisting.check:
        factors = (HOIST_FRICTION_FACTOR, HOIST_WEIGHT_FACTOR, CLOSING_WEIGHT_FACTOR)
        yield Limit("hoist_factors", factors, "", criteria.source_of("hoist_factors", "unconfirmed"))
    is_stated = "reference_years" in gate.load.model_fields_set
    status = "gate_file" if is_stated else criteria.source_of("reference_years", "unconfirmed")
    yield Limit("reference_years", (gate.load.reference_years,), "", status)
    if standard.has_grades:
        yield Limit(
            "grade_criteria", (BASICALLY_SAFE_UP_TO,), "", criteria.source_of("grade_criteria", "unconfirmed")
        )
