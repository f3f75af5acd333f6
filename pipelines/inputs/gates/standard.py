"""The standard that a gate file asks for."""

from typing import Any

from ....fem.standards.options import Pin
from ....fem.standards.sl74 import Sl74
from ....fem.standards.standard import Standard
from ....fem.standards.usace.combinations import return_period
from ....fem.standards.usace.standard import Usace
from ....reliability.statistics import SAFETY_FACTORS
from .load_cases import pin_lengths_mm
from .schema import GateFile


def standard_of(gate: GateFile) -> Standard:
    common: dict[str, Any] = {
        "limits": gate.criteria,
        "safety_factor": safety_factor(gate),
        "pin": _pin(gate),
        "joints": gate.joints,
        "bows": _bows(gate),
    }
    if (options := gate.usace_options) is None:
        return Sl74(**common)
    return_years = {
        name: return_period(case.probability, gate.load.reference_years)
        for name, case in gate.rare_cases.items()
        if "probability" in case.model_fields_set
    }
    return Usace(**common, options=options, safety_class=gate.gate.safety_class, return_years=return_years)


def safety_factor(gate: GateFile) -> float:
    return gate.criteria.safety_factor or SAFETY_FACTORS[gate.gate.safety_class]


def _bows(gate: GateFile) -> dict[str, float]:
    """A brace's bow and its dents add up. Its twin on the other side is checked for the worse of the two."""

    def size_in(name: str) -> float:
        return sum(defect.size_mm or 0.0 for defect in gate.defects if defect.member == name)

    measured = (defect.member for defect in gate.defects if defect.size_mm)
    names = {member.removesuffix("_left").removesuffix("_right") for member in measured}
    return {name: size_in(name) + max(size_in(f"{name}_left"), size_in(f"{name}_right")) for name in names}


def _pin(gate: GateFile) -> Pin | None:
    """None if its diameter is only assumed."""
    if not gate.hoisting.pin_diameter_mm:
        return None
    table = gate.trunnion
    bush_length, span = pin_lengths_mm(gate)
    return Pin(
        diameter=gate.hoisting.pin_diameter_mm,
        bush_length=bush_length,
        span=span,
        pin_yield=table.pin_yield_MPa,
        bush_yield=table.bush_yield_MPa,
        bush_allowable=table.bush_allowable_MPa,
        bush_allowable_source="gate_file" if "bush_allowable_MPa" in table.model_fields_set else "assumed",
    )
