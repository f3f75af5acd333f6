"""A working in kips and inches. That is true of any whose formulas hold no number with a unit."""

import re
from collections.abc import Sequence
from dataclasses import replace

from .....fem.standards.terms import number_text
from .....fem.standards.working import Step
from .....geometry.us_units import US_UNITS

_INCH = US_UNITS["in"]["mm"]
_KIP = 1e3 * US_UNITS["kip"]["kN"]
_KSI = _KIP / _INCH**2
# Each metric unit's US one, and the size of that.
_US = {
    "": ("", 1.0),
    "mm": ("in", _INCH),
    "mm²": ("in²", _INCH**2),
    "mm³": ("in³", _INCH**3),
    "mm⁴": ("in⁴", _INCH**4),
    "mm⁶": ("in⁶", _INCH**6),
    "N": ("kips", _KIP),
    "N·mm": ("kip·in", _KIP * _INCH),
    "N/mm": ("kips/in", _KIP / _INCH),
    "N·mm/mm": ("kip·in/in", _KIP),
    "MPa": ("ksi", _KSI),
    "MPa/mm": ("ksi/in", _KSI / _INCH),
    "1/MPa": ("1/ksi", _KSI**-1),
    "1/MPa²": ("1/ksi²", _KSI**-2),
    "1/MPa³": ("1/ksi³", _KSI**-3),
}


def in_us_units(steps: Sequence[Step]) -> dict[str, Step]:
    """By their symbols."""
    values = {step.symbol: step.value / _US[step.unit][1] for step in steps}

    def with_number(word: re.Match[str]) -> str:
        if (value := values.get(word[0])) is None:
            return word[0]
        return f"({number_text(value)})" if value < 0 else number_text(value)

    def converted(step: Step) -> Step:
        value = values[step.symbol]
        expression = re.sub(r"(?<![\w.])[^\W\d]\w*", with_number, step.formula or step.symbol)
        return replace(step, value=value, unit=_US[step.unit][0], expression=expression)

    return {step.symbol: converted(step) for step in steps}
