"""Numbers to no more digits than they deserve."""

import math
from collections.abc import Sequence

from ....reliability.message import Message
from .document import Cell
from .wording.units import US, Measured, us_number

# Beyond these, a figure comes from tails of distributions that no data reach.
REMOTE_BETA, REMOTE_PF = 8.0, 1e-15
BLANK = Cell("–")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def number(value: float | None, spec: str = "zg", *, alarm: bool = False) -> Cell:
    return BLANK if value is None else Cell(format(value, spec).replace("-", "−"), value, alarm)


def amount(value: float | None, unit: str, spec: str = "zg", *, before: str = "") -> Cell:
    """A number whose `unit` stands in its column's heading or in its row."""
    if value is None:
        return BLANK
    texts = (format(value, spec), us_number(value, unit, spec))
    return Cell(Measured(*(before + text.replace("-", "−") for text in texts)), value)


def beta(value: float | None, target: float | None = None) -> Cell:
    if value is None:
        return BLANK
    short = target is not None and value < target
    if abs(value) > REMOTE_BETA:
        return Cell(f"> {REMOTE_BETA:g}" if value > 0 else f"< −{REMOTE_BETA:g}", value, short)
    if target is not None and short and round(value, 2) >= target:
        # "3.20, below its target of 3.2" would read as a mistake.
        return Cell(f"< {target:.2f}", value, True)
    return number(value, "z.2f", alarm=short)


def ratio(value: float | None) -> Cell:
    """Of a demand to its allowable value. One that is just over 1 shows it."""
    if value is None:
        return BLANK
    return Cell("> 1.00", value, True) if 1 < value < 1.005 else number(value, ".2f", alarm=value > 1)


def probability(value: float | None) -> Cell:
    if value is None:
        return BLANK
    if value < REMOTE_PF:
        return Cell("< 10⁻¹⁵", value)
    if value > 0.99:
        return Cell("> 0.99", value)
    if value >= 0.1:
        return number(value, ".2f")
    digits, power = f"{value:.1e}".split("e")
    return Cell(f"{digits}×10{str(int(power)).translate(_RAISED)}", value)


def power_of_ten(value: float) -> str:
    """The nearest, for a tick on a logarithmic axis."""
    power = round(math.log10(value))
    return f"10{str(power).translate(_RAISED)}" if power else "1"


def percent(share: float | None, spec: str = "z.0f") -> Cell:
    """For a column whose heading carries the % sign."""
    return number(None if share is None else 100 * share, spec)


def small_percent(share: float, *, alarm: bool = False) -> Cell:
    if share < 1e-4:
        return Cell("< 0.01", 100 * share, alarm)
    return number(100 * share, ".2f" if share < 0.01 else ".1f", alarm=alarm)


def over(limit: float) -> Cell:
    return Cell(f"> {limit:g}")


def outcome(passes: bool | None) -> Cell:
    if passes is None:
        return BLANK
    return Cell(Message("Meets")) if passes else Cell(Message("Fails"), alarm=True)


def polynomial(coefficients: Sequence[float]) -> str:
    """A stress in MPa, highest power first, in the depth h in mm."""
    powers = range(len(coefficients) - 1, -1, -1)
    us = [c * US["mm"].size ** power / US["MPa"].size for power, c in zip(powers, coefficients, strict=True)]
    return Measured(_written_out(coefficients), _written_out(us))


def _written_out(coefficients: Sequence[float]) -> str:
    terms = []
    for power, coefficient in zip(range(len(coefficients) - 1, -1, -1), coefficients, strict=True):
        h = "" if power == 0 else " h" + (str(power).translate(_RAISED) if power > 1 else "")
        terms.append(f"{'−' if coefficient < 0 else '+'} {abs(coefficient):.4g}{h}")
    return f"σ = {' '.join(terms)}".replace("= + ", "= ").replace("= − ", "= −")
