"""From what is typed into a field to a value of the gate file, and back. What could be read two ways is refused."""

import math
import re
from typing import Any
from unicodedata import normalize

from ...geometry.message import Message
from ...geometry.us_units import length_in
from ..errors import InputError
from .form import Field

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?", re.ASCII)
_BETWEEN = re.compile(r"[;；，、]|,\s")
_DECIMAL_OR_TWO = re.compile(r"(\d+) *, *(\d+)")
_UNITS = {
    **{f"_{unit}": unit for unit in ("mm", "m", "MPa", "kN", "t", "ft", "in", "ksi", "kip")},
    **{"_mm_per_year": "mm/a", "_in_per_year": "in/yr", "_ft_per_year": "ft/yr", "_Hz": "Hz"},
    **{"_kN_per_m": "kN/m", "_kip_per_ft": "kip/ft", "_kN_per_m3": "kN/m³", "_N_per_mm3": "N/mm³"},
    **{"_g": "g", "_deg": "°"},
}


def unit_of(key: str) -> str:
    return _UNITS.get(max((end for end in _UNITS if key.endswith(end)), key=len, default=""), "")


def shown(value: Any) -> str:
    if isinstance(value, list | tuple):
        return "; ".join(map(shown, value))
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def value_of(field: Field, text: str) -> Any:
    """None for an empty field."""
    if not (text := text.strip()):
        return None
    if field.kind is bool:
        return {"true": True, "false": False}.get(text, text)
    items = _items(text) if field.listed else [text]
    values = [item if field.kind is str else _number(field, item) for item in items if item]
    return (values[0] if field.single and len(values) == 1 else values) if values else None


def _items(text: str) -> list[str]:
    """Within square brackets a comma can only part two values."""
    for part in [] if text.startswith("[") else _narrow(text).split(";"):
        if found := _DECIMAL_OR_TWO.fullmatch(part.strip()):
            raise InputError(
                Message(
                    "“{text}” may be one number or two; write {first}.{second} or {first}; {second}",
                    text=part.strip(),
                    first=found[1],
                    second=found[2],
                )
            )
    return [item.strip() for item in _BETWEEN.split(text.strip("[]"))]


def _number(field: Field, typed: str) -> float | str:
    """Feet and inches, or a fraction of an inch, stay as the drawing writes them."""
    if length_in(_narrow(typed), field.written):
        return _narrow(typed)
    if field.listed and not _NUMBER.fullmatch(_narrow(typed)):
        raise InputError(
            Message("“{text}” is not a number; write it like 12.5, or several like 12; 14", text=typed)
        )
    return number_in(typed)


def numbers_in(typed: str) -> list[float]:
    return [number_in(item) for item in _items(typed.strip()) if item]


def number_in(typed: str) -> float:
    text = _narrow(typed)
    if _NUMBER.fullmatch(text) and math.isfinite(float(text)):
        return int(text) if text.lstrip("+-").isdigit() and len(text) < 16 else float(text)
    raise InputError(Message("“{text}” is not a number; write it like 12.5, without its unit", text=typed))


def _narrow(typed: str) -> str:
    """As a Chinese keyboard types it. NFKC on all of it would also make 12 of 1², and 11/2 of 1½."""
    text = re.sub("[\uff01-\uff5e]", lambda wide: normalize("NFKC", wide[0]), typed.strip())
    return text.replace("。", ".").replace("−", "-")
