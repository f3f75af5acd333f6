"""The US units that a gate file may use, and lengths as US drawings write them."""

import re

# Each US unit in the metric ones that it may stand for.
US_UNITS = {
    "ft": {"m": 0.3048, "mm": 304.8},
    "in": {"m": 0.0254, "mm": 25.4},
    "ksi": {"MPa": 6.894757},
    "kip": {"kN": 4.448222, "t": 0.45359237},  # a force, or the mass that weighs 1000 lb
    "kip_per_ft": {"kN_per_m": 14.593903},
}
_DECIMAL = r"\d{1,4}(?:\.\d+)?"
_MARKS = str.maketrans("′’″”–", "''\"\"-")


def fraction_in(value: object) -> float | None:
    """Inches as drawings write them: "3/8", "1-1/4" or "1 1/4". "11/4" may have lost its space, so is none."""
    found = re.fullmatch(r"(?:(\d{1,4})[- ])?(\d{1,2})/(\d{1,2})", str(value).strip())
    if not found or int(found[2]) >= int(found[3]):
        return None
    return int(found[1] or 0) + int(found[2]) / int(found[3])


def length_in(value: object, key: str) -> float | None:
    """A length as US drawings write it, in the unit that a key ends in: 18'-5", 6 1/2", or for inches just 3/8."""
    unit = {"ft": 12.0, "in": 1.0}.get(key.rpartition("_")[2])
    if unit is None or not isinstance(value, str):
        return None
    text = value.translate(_MARKS).replace("''", '"').strip()
    if unit == 1 and (fraction := fraction_in(text)):
        return fraction
    found = re.fullmatch(rf"(?:({_DECIMAL}) ?')? ?-? ?(?:([\d. /-]+?) ?\")?", text)
    if not found or not any(found.groups()) or text.startswith("-") or text.endswith("-"):
        return None
    feet, written = found[1] or "0", found[2] or "0"
    inches = float(written) if re.fullmatch(_DECIMAL, written) else fraction_in(written)
    if inches is None or (found[1] and inches >= 12):
        return None
    return (12 * float(feet) + inches) / unit
