"""The standards' limits that an assessment uses. No standard could be read whole, so the engineer confirms each."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ....fem.standards.sl74 import CLOSING_WEIGHT_FACTOR, HOIST_FRICTION_FACTOR, HOIST_WEIGHT_FACTOR
from ....geometry.structure import Structure
from ...inputs.gates.schema import GateFile
from ..code_checks import CodeCheck

BASICALLY_SAFE_UP_TO = 1.05  # of an allowable value, and of the hoist's capacity

# The symbol that each limit has in the workings, and its key in [criteria].
_KEYS = {
    "f0": "allowable_stress_MPa",
    "fv0": "allowable_shear_MPa",
    "fw0": "allowable_weld_MPa",
    "fb0": "allowable_bolt_MPa",
    "k": "allowable_factor",
    "ka": "age_factor",
    "ks": "skin_allowable_factor",
    "nδ": "span_over_deflection",
}


@dataclass(frozen=True)
class Limit:
    """`name` is the word for it in `criteria.confirmed`. `status` is gate_file, confirmed or unconfirmed."""

    name: str
    values: tuple[float, ...]
    unit: str
    status: str


def limits_used(gate: GateFile, structure: Structure, checks: Iterable[CodeCheck]) -> Iterator[Limit]:
    criteria = gate.criteria
    used: dict[str, set[float]] = {key: set() for key in _KEYS.values()}
    for row in checks:
        if not row.unit:
            used.setdefault(row.check, set()).add(row.capacity)
        for step in (step for step in row.steps if step.symbol in _KEYS and step.formula is None):
            used[_KEYS[step.symbol]].add(step.value)
    used["dynamic_factor"] = {criteria.dynamic_factor}
    for key, values in used.items():
        if values:
            unit = "MPa" if key.endswith("_MPa") else ""
            yield Limit(
                key.removesuffix("_MPa"), _in_order(values), unit, criteria.source_of(key, "unconfirmed")
            )

    if cases := gate.rare_cases.values():
        are_stated = all("allowable_factor" in case.model_fields_set for case in cases)
        status = "gate_file" if are_stated else criteria.source_of("rare_case_factor", "unconfirmed")
        yield Limit("rare_case_factor", _in_order(case.allowable_factor for case in cases), "", status)
    status = criteria.source_of("least_thickness_mm", "unconfirmed")
    yield Limit("least_thickness", (criteria.least_thickness_mm,), "mm", status)
    of_grades = [member.steel.fy(member.thickest) for member in structure.members if member.steel.name]
    if of_grades:
        yield Limit(
            "yield_stress", _in_order(of_grades), "MPa", criteria.source_of("yield_stress", "unconfirmed")
        )
    if gate.hoisting.check:
        factors = (HOIST_FRICTION_FACTOR, HOIST_WEIGHT_FACTOR, CLOSING_WEIGHT_FACTOR)
        yield Limit("hoist_factors", factors, "", criteria.source_of("hoist_factors", "unconfirmed"))
    is_stated = "reference_years" in gate.load.model_fields_set
    status = "gate_file" if is_stated else criteria.source_of("reference_years", "unconfirmed")
    yield Limit("reference_years", (gate.load.reference_years,), "", status)
    yield Limit(
        "grade_criteria", (BASICALLY_SAFE_UP_TO,), "", criteria.source_of("grade_criteria", "unconfirmed")
    )


def _in_order(values: Iterable[float]) -> tuple[float, ...]:
    return tuple(sorted({round(value, 2) for value in values}, reverse=True))
