"""A new gate in feet and inches, with the plates that US mills roll."""

import math
import re
from typing import Any

from ....geometry.us_units import US_UNITS

_INCH = US_UNITS["in"]["mm"]
_FOOT = US_UNITS["ft"]["m"]
_LEAST_SKIN = 0.375  # in, by EM 1110-2-2107
_PLATES = ("thickness_mm", "web_mm", "flange_mm")


def in_stock_sizes(tables: dict[str, dict[str, Any]]) -> dict[str, dict[str, Any]]:
    """Still in mm and m: plates from stock, other sizes up to half an inch, and lengths to 0.01 ft."""
    rounded = {
        name: {key: _rounded(key, value) for key, value in table.items()} for name, table in tables.items()
    }
    rounded["skin"]["thickness_mm"] = max(rounded["skin"]["thickness_mm"], round(_LEAST_SKIN * _INCH, 6))
    return rounded


def _rounded(key: str, value: Any) -> Any:
    if isinstance(value, list):
        return [_rounded(key, each) for each in value]
    if key.endswith("_m"):
        return round(round(value / _FOOT, 2) * _FOOT, 9)
    if not key.endswith("_mm"):
        return value
    inches = value / _INCH
    step = 0.5 if key not in _PLATES else 1 / 16 if inches <= 1 else 1 / 8
    # 3/8 in stands for 10 mm, though it is a twentieth less.
    return round(step * math.ceil((0.95 if key in _PLATES else 1.0) * inches / step) * _INCH, 6)


def written_in_us_units(text: str) -> str:
    """A gate file's text with every length converted, in its comments too."""

    def converted(entry: re.Match[str]) -> str:
        is_a_comment, stem, unit, values = entry.groups()
        us_unit = "ft" if unit == "m" else "in"
        size = US_UNITS[us_unit][unit]
        digits = 3 if is_a_comment else 9
        numbers = re.sub(r"\d[\d.]*", lambda number: f"{float(number[0]) / size:.{digits}g}", values)
        return f"{is_a_comment or ''}{stem}_{us_unit} = {numbers}"

    text = re.sub(r"(?m)^(# )?(\w+)_(m|mm) = (\d[\d.]*|\[\d[\d., ]*\])", converted, text)
    text = re.sub(r", as \[[\d., ]+\]", "", text)
    keys = {"m": "ft", "mm": "in", "MPa": "ksi", "t": "kip"}
    return re.sub(r"(?<=[a-z])_(m|mm|MPa|t)\b", lambda unit: f"_{keys[unit[1]]}", text)
