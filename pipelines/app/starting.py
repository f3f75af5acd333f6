"""A new gate file, from a framing or an example. Every value that its user did not give is listed as assumed."""

from collections.abc import Mapping
from importlib.resources import files
from typing import Any

from ...geometry.message import message_of
from ...geometry.us_units import length_in
from ..errors import InputError
from ..files.document import Document
from ..files.toml import refusals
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
_CHOSEN = {"steel": "gate.steel", "bearing": "gate.bearing", "hoist": "hoisting.kind"}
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


def from_framing(name: str, framing: str, typed: Mapping[str, str], chosen: Mapping[str, Any]) -> str:
    """`chosen` holds the units, and whatever else the user has said of the gate."""
    given = _outline(typed, us=chosen["units"] == "us")
    sizes = {key.partition(".")[2].removesuffix("_m"): given.get(key) for key in OUTLINE}
    usual = {"girders": None, "framing": "horizontal", "arms": "H", "ribs": "horizontal"}
    asked = {key: value for key, value in chosen.items() if value and key != "steel"}
    document = Document(
        sized_gate_text(name, chosen.get("steel"), sizes | usual | FRAMINGS[framing] | asked), name
    )
    document.set(("notes",), None)
    known = {*given, "gate.framing", "arms.section", "ribs.direction", "criteria.standard"}
    known |= {key for choice, key in _CHOSEN.items() if chosen.get(choice)}
    known -= {"gate.height_m"} if chosen.get("height_of") == "opening" else set()
    # These have defaults, but govern so often that they are asked for.
    wanted = (*given_values(document.tables), "gate.bearing", "hoisting.kind", "hoisting.pin_diameter_mm")
    mark_assumed(document, [key for key in dict.fromkeys(wanted) if key not in known])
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
            given[key] = round((length_in(value, field.written) or value) * field.factor, 9)
    if faults:
        raise FieldsError(faults)
    return given
