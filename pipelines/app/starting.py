"""A new gate file, from a framing or an example. Every value that its user did not give is listed as assumed."""

import re
from collections.abc import Mapping
from functools import partial
from importlib.resources import files
from typing import Any

from ...geometry.fields import US_UNITS
from ...geometry.message import message_of
from ..errors import InputError
from ..files.document import Document
from ..files.toml import parse_toml, refusals
from ..inputs.gates.new import sized_gate_text
from ..inputs.gates.schema import GateFile
from .edits import FieldsError, given_values, mark_assumed
from .form import Field, form_of
from .typed import value_of

FRAMINGS: dict[str, dict[str, Any]] = {
    "h_arms": {},
    "box_arms": {"arms": "box"},
    "vertical_ribs": {"ribs": "vertical"},
    "vertical_girders": {"framing": "vertical"},
}
OUTLINE = ("gate.width_m", "gate.height_m", "water.head_m", "gate.radius_m", "gate.trunnion_height_m")
_EXAMPLES = "radialgate.example_gates"


def examples() -> dict[str, str]:
    """Each one's text, by its file's name."""
    found = sorted((file for file in files(_EXAMPLES).iterdir() if file.name.endswith(".toml")), key=str)
    return {file.name.removesuffix(".toml"): file.read_text("utf-8") for file in found}


def from_example(name: str, example: str) -> str:
    document = Document(examples()[example], example)
    document.set(("name",), name)
    document.set(("notes",), None)
    mark_assumed(document, given_values(document.tables))
    return document.text()


def from_framing(name: str, framing: str, typed: Mapping[str, str], levels: int | None, *, us: bool) -> str:
    given = _outline(typed, us=us)
    sizes = {key.partition(".")[2].removesuffix("_m"): given.get(key) for key in OUTLINE}
    usual = {"girders": levels, "framing": "horizontal", "arms": "H", "ribs": "horizontal"}
    text = sized_gate_text(name, "Q235", sizes | usual | FRAMINGS[framing])
    document = Document(_in_us_units(text) if us else text, name)
    document.set(("notes",), None)
    chosen = (*given, "gate.framing", "arms.section", "ribs.direction")
    # The pin has a default, but governs so often that it is asked for.
    mark_assumed(
        document,
        [*(key for key in given_values(document.tables) if key not in chosen), "hoisting.pin_diameter_mm"],
    )
    return document.text()


def outline_fields(*, us: bool) -> dict[str, Field]:
    fields = form_of({"gate": {"width_ft": None}} if us else {}).shown()
    return {key: fields[key] for key in OUTLINE}


def _outline(typed: Mapping[str, str], *, us: bool) -> dict[str, float]:
    """In metres. The width and the height are required."""
    given, faults = {}, {}
    for key, field in outline_fields(us=us).items():
        try:
            value = value_of(field, typed.get(key, ""))
        except InputError as error:
            faults[key] = message_of(error)
            continue
        alone = {str(field.table[0]): {} if value is None else {field.written: value}}
        refused = [text for text in refusals(GateFile, alone) if text.startswith((key, field.written_key))]
        if refused and (value is not None or key in OUTLINE[:2]):
            faults[key] = refused[0]
        elif value is not None:
            given[key] = round(value * field.factor, 9)
    if faults:
        raise FieldsError(faults)
    return given


def _in_us_units(text: str) -> str:
    """To as few digits as leave the gate valid: members that just fit may not after rounding."""

    def converted(line: re.Match[str], digits: int) -> str:
        unit = "ft" if line[2] == "m" else "in"
        size = US_UNITS[unit][line[2]]
        values = re.sub(r"[\d.]+", lambda number: f"{float(number[0]) / size:.{digits}g}", line[3])
        return f"{line[1]}_{unit} = {values}"

    for digits in (6, 10):
        tried = re.sub(r"(?m)^(\w+)_(m|mm) = ([\d.]+|\[[\d., ]+\])", partial(converted, digits=digits), text)
        if not refusals(GateFile, parse_toml(tried, "")):
            break
    return tried
