"""TOML files checked against a pydantic model, with one plain message for the first fault."""

import difflib
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError

from ...geometry.message import Message, about, joined
from ...geometry.us_units import US_UNITS
from ..errors import InputError
from .as_written import as_written, in_us_units
from .broken_rules import broken_rule
from .slips import STRING_OR_COMMENT, decimal_commas, garbled_path, syntax_slip
from .text import decode, read_bytes
from .values import toml_value

MAX_BYTES = 1_000_000
MAX_NESTING = 32

Model = TypeVar("Model", bound=BaseModel)


class _Tables(dict[str, Any]):
    """A file's contents, with the text that a later refusal may point into."""

    text: str


def read_toml(path: str | Path) -> dict[str, Any]:
    path = Path(path)
    text = decode(read_bytes(path, MAX_BYTES), path)
    if not text.strip():
        raise InputError(Message("{path}: the file is empty", path=path))
    return parse_toml(text, path)


def with_plain_spaces(text: str) -> str:
    """Chinese input methods and pasting from Word leave others, which look the same."""
    return re.sub(f"({STRING_OR_COMMENT.pattern})|[\u00a0\u3000]", lambda found: found.group(1) or " ", text)


def parse_toml(text: str, source: object) -> dict[str, Any]:
    text = with_plain_spaces(text)
    _check_nesting(text, source)
    try:
        tables = _Tables(tomllib.loads(text))
    except ValueError as error:
        raise InputError(
            Message("{source}: not valid TOML: {slip}", source=source, slip=syntax_slip(text, error))
        ) from None
    if slip := garbled_path(text):
        raise InputError(about(source, slip))
    tables.text = text
    return tables


def validate(model: type[Model], data: dict[str, Any], source: object) -> Model:
    """`data` as a `model`, or an InputError that names the key, its value and what is allowed."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        raise InputError(about(source, next(_refusals(model, data, error)))) from None


def refusals(model: type[BaseModel], data: dict[str, Any]) -> list[str]:
    """The Message of every fault in `data`, first the one that `validate` raises. Valid data has none."""
    try:
        model.model_validate(data)
    except ValidationError as error:
        return list(_refusals(model, data, error))
    return []


def _refusals(model: type[BaseModel], data: dict[str, Any], error: ValidationError) -> Iterator[str]:
    outline = data["gate"] if isinstance(data.get("gate"), dict) else {}
    # A misspelt key also shows as a missing one; the misspelling is the cause.
    for fault in sorted(
        error.errors(), key=lambda e: (e["loc"] != ("format",), e["type"] != "extra_forbidden")
    ):
        refusal, hint = _describe(model, dict(fault))
        if written := as_written(refusal, data):
            refusal = written
        elif "width_ft" in outline and not re.match(r"[\w.\[\]]+_(?:mm?|MPa|kN|t)\b", refusal):
            refusal = in_us_units(joined(refusal, hint))
        else:
            refusal = joined(refusal, hint or _fits_in_feet(model, data, refusal))
        if isinstance(data, _Tables) and (slip := decimal_commas(data.text, refusal)):
            refusal = Message("{refusal}; see {slip}", refusal=refusal, slip=slip)
        yield refusal


def _fits_in_feet(model: type[BaseModel], data: dict[str, Any], refusal: str) -> str:
    """A length that is in its own range, and yet too long for the other dimensions."""
    found = re.match(r"(\w+)\.(\w+)_m = ", refusal)
    table = data.get(found[1]) if found else None
    if not (found and isinstance(table, dict) and f"{found[2]}_m" in table):
        return ""
    in_feet = {f"{found[2]}_ft" if key == f"{found[2]}_m" else key: value for key, value in table.items()}
    try:
        model.model_validate(data | {found[1]: in_feet})
    except ValidationError:
        return ""
    return _other_unit(Message("feet"), f"{found[1]}.{found[2]}_ft")


def _suspected_unit(key: str, value: object, message: str) -> str:
    """Feet are too many for metres, and inches too few for millimetres."""
    limits = re.search(r"from ([\d.]+) to ([\d.]+)$", message)
    stem, _, unit = key.partition("[")[0].rpartition("_")
    units = {"m": ("ft", Message("feet")), "mm": ("in", Message("inches")), "MPa": ("ksi", "ksi")}
    us, words = units.get(unit, ("", ""))
    values: list[Any] = value if isinstance(value, list) else [value]
    if not (limits and us and values and all(isinstance(one, int | float) for one in values)):
        return ""
    fits = all(float(limits[1]) <= one * US_UNITS[us][unit] <= float(limits[2]) for one in values)
    return _other_unit(words, f"{stem}_{us}") if fits else ""


def _other_unit(unit: str, key: str) -> Message:
    return Message("; if it is in {unit}, write {key}", unit=unit, key=key)


def is_unit_hint(text: Message) -> bool:
    return text.template == _other_unit("", "").template


def _check_nesting(text: str, source: object) -> None:
    bare = STRING_OR_COMMENT.sub("s", text)
    depth = deepest = 0
    for bracket in re.findall(r"[\[\]{}]", bare):
        depth += 1 if bracket in "[{" else -1
        deepest = max(deepest, depth)
    dots = max(key.count(".") for key in re.split(r"[=,\n]", bare))
    if max(deepest, dots) > MAX_NESTING:
        raise InputError(
            Message(
                "{source}: nested more than {max_nesting} levels deep", source=source, max_nesting=MAX_NESTING
            )
        )


def _describe(model: type[BaseModel], fault: dict[str, Any]) -> tuple[str, str]:
    """The refusal, and a hint at the unit that may have been meant."""
    location = fault["loc"]
    key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in location).lstrip(".")
    value = toml_value(fault["input"])
    value = value if len(value) <= 80 else value[:77] + "..."
    if fault["type"] == "missing":
        return Message("{key} is missing; it is required", key=key), ""
    if fault["type"] == "extra_forbidden":
        allowed = _keys_at(model, location[:-1])
        close = difflib.get_close_matches(str(location[-1]).lower(), allowed, n=1)
        guess = Message(" (did you mean {close}?)", close=close[0]) if close else ""
        return about(
            f"{key} = {value}",
            Message("unknown key{guess}; allowed: {listing}", guess=guess, listing=", ".join(allowed)),
        ), ""
    message = broken_rule(fault)
    if fault["type"] in ("model_type", "dict_type"):
        message = Message("must be a table")
    elif fault["type"] == "float_type" and isinstance(fault["input"], str):
        message = Message("must be a number, without quotes")
    elif fault["type"] == "tuple_type":
        message = Message("must be a list in square brackets")
    elif fault["type"] == "value_error" and isinstance(fault["input"], dict):
        # A check across a table's keys names them itself.
        return message if not key or key in message else about(key, message), ""
    return about(f"{key} = {value}", message), _suspected_unit(key, fault["input"], message)


def _keys_at(model: type[BaseModel], location: tuple[Any, ...]) -> list[str]:
    for part in location:
        if part in model.model_fields:
            model = _model_in(model.model_fields[part].annotation) or model
    return [field.alias or name for name, field in model.model_fields.items()]


def _model_in(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_in, get_args(annotation))), None)
