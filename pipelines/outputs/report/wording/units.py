"""US customary units for what is said. Results, templates and the report's content are all metric."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from .....geometry.message import Message
from .....geometry.us_units import US_UNITS


@dataclass(frozen=True)
class Unit:
    name: str
    size: float  # in the metric unit that it replaces
    decimals: tuple[int, ...] = (0, 1, 2, 3)  # shown in place of 0, 1, 2 and 3 or more


# The gate file's own factors, so that a value comes back as it was written.
_FOOT, _INCH, _KIP = US_UNITS["ft"]["m"], US_UNITS["in"]["mm"], US_UNITS["kip"]["kN"]
US = {
    "m": Unit("ft", _FOOT),
    "mm": Unit("in", _INCH, (1, 3, 3, 4)),  # thickness gauges read to 0.001 in
    "mm/year": Unit("in/year", _INCH, (2, 3, 4, 4)),
    "mm/a": Unit("in/yr", _INCH, (2, 3, 4, 4)),
    "MPa": Unit("ksi", US_UNITS["ksi"]["MPa"], (1, 2, 3, 4)),
    "kN": Unit("kips", _KIP, (1, 2, 3, 4)),
    "kN/m": Unit("kip/ft", US_UNITS["kip_per_ft"]["kN_per_m"]),
    "kN·m": Unit("kip·ft", _KIP * _FOOT),
    "t": Unit("kips", US_UNITS["kip"]["t"]),
}

_PLACEHOLDER = r"\{(\w+)(?::([^}]*))?\}"
_NUMBER = rf"(?:{_PLACEHOLDER}|(?<![\d.,])\d+(?:\.\d+)?)"
# Not \b, for which Chinese is a word too. A unit that goes on, as kN/m or mm² do, is not one of ours.
_UNIT = rf"(?:{'|'.join(US)})(?![A-Za-z0-9_²³⁴·/^])"
_QUANTITY = re.compile(rf"(?P<numbers>(?:{_NUMBER}(?: to | of its | − |～))*{_NUMBER}) (?P<unit>{_UNIT})")
_HEADING_UNIT = re.compile(rf"(?:(?<=[(（，])|(?<=, )|(?<=以 )|(?<= in )){_UNIT}")
_KEY = re.compile(r"[a-z_]+\.[a-z_]+_(?:mm|m|MPa|t)(?:_per_year)?(?![A-Za-z_])")


class Measured(str):
    """Metric text that knows how it reads in US units, for a number that no template gives a unit."""

    us: str

    def __new__(cls, metric: str, us: str) -> Self:
        text = super().__new__(cls, metric)
        text.us = us
        return text


def _us(unit: str) -> Unit:
    """One that has no US counterpart stays as it is, and so do its numbers."""
    return US.get(unit, Unit(unit, 1.0))


def size_of(unit: str, units: str) -> float:
    """What a value in the metric `unit` is divided by, to be shown in `units`."""
    return _us(unit).size if units == "us" else 1.0


def unit_name(unit: str) -> Measured:
    return Measured(unit, _us(unit).name)


def us_number(value: float, unit: str, spec: str = "g") -> str:
    """A value in the metric `unit` as a US number, about as precise as `spec` makes the metric one."""
    converted = value / _us(unit).size
    if fixed := re.fullmatch(r"(.*)\.(\d+)f", spec):
        return format(converted, f"{fixed[1]}.{_us(unit).decimals[min(int(fixed[2]), 3)]}f")
    # A value that was written in US units keeps its digits. Any other has endless ones, which mean nothing.
    written = abs(float(f"{converted:.6g}") - converted) <= 1e-9 * abs(converted)
    digits = 6 if written else 4 if abs(converted) >= 0.1 else 3
    return format(float(f"{converted:.{digits}g}"), "zg")


def quantity(value: float, unit: str, spec: str = "g", *, before: str = "") -> Measured:
    """An input with its unit, outside any sentence. `spec` is for the metric number alone."""
    return Measured(f"{before}{value:{spec}} {unit}", f"{before}{us_number(value, unit)} {_us(unit).name}")


def us_key(key: str) -> str:
    """A key of the gate file, as it is written for a value in US units."""
    key = re.sub(r"_kN_per_m$", "_kip_per_ft", key)
    return re.sub(
        r"(?<=_)(mm|m|MPa|kN|t)(?=(_per_year)?$)", lambda found: US[found[1]].name.removesuffix("s"), key
    )


def us_template(template: str, values: Mapping[str, Any]) -> str:
    """The template with each number that stands before a unit converted and filled in.

    Only the template is searched, so users' text is safe. A unit changes together with its numbers, or in a
    heading, which has no placeholders: whoever puts numbers under a heading converts them.
    """

    def converted(found: re.Match[str]) -> str:
        unit = found["unit"]
        try:
            numbers = re.sub(_NUMBER, lambda number: _filled(number, values, unit), found["numbers"])
        except ValueError:  # not a number, so it keeps the unit that is true of it
            return found[0]
        return f"{numbers} {US[unit].name}"

    said = _KEY.sub(lambda key: us_key(key[0]), _QUANTITY.sub(converted, template))
    if "{" in template:
        return said
    return _HEADING_UNIT.sub(lambda unit: US[unit[0]].name, said).replace(" in in)", " in inches)")


def without_metric(template: str, values: Mapping[str, Any]) -> str | None:
    """The part to say of a refusal that gives a value or a limit in both systems of units."""
    if template == "{converted} {own} ({limits} {unit})":
        return Message("{converted} {own}", converted=values["converted"], own=values["own"])
    if template == "{written}, that is {said}":
        said: str = values["said"] if isinstance(values["said"], Message) else values["written"]
        return said
    return None


def with_us_keys(template: str, values: Mapping[str, Any]) -> str:
    """The template with the keys that it names in US units, and their numbers, as in “height_m = {height_m:g}”."""

    def renamed(found: re.Match[str]) -> str:
        name = found[1]
        if name is None:
            return us_key(found[0])
        unit = name.rpartition("_")[2]
        has_its_unit = template[found.end() :].startswith(f" {unit}")
        is_a_length = unit in ("m", "mm") and isinstance(values[name], float | int)
        return us_number(values[name], unit) if is_a_length and not has_its_unit else found[0]

    return re.sub(rf"{_PLACEHOLDER}|[a-z_]+_(?:mm|m|MPa|kN)(?:_per_year)?(?![A-Za-z_])", renamed, template)


def _filled(number: re.Match[str], values: Mapping[str, Any], unit: str) -> str:
    value = values[number[1]] if number[1] else number[0]
    if isinstance(value, Measured):
        return value.us
    if isinstance(value, str):
        return ", ".join(us_number(float(item), unit) for item in value.split(", "))
    return us_number(value, unit, number[2] or "g")
