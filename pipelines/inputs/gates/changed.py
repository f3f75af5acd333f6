"""A gate with one value changed."""

import re
from typing import Any, get_args

from pydantic import BaseModel

from ....geometry.fields import metric_key
from ....geometry.message import Message, about
from ...errors import InputError
from ...files.toml import validate
from .read import GateSource, read_gate
from .schema import GateFile

_STEP = re.compile(r"([A-Za-z_]\w*)(?:\[(\d{1,4})\])?", re.ASCII)


def with_value(gate: GateSource, key: str, value: Any) -> GateFile:
    """The gate with `value` under one key of its file, checked as a file is. The gate itself is not changed.

    A key is written with dots, as in `water.head_m` or `water.head_ft`. One entry of a list is counted from 1, as in
    `girders.heights_m[2]`. The gate's surveys measured its old plates, so a thicker plate keeps the same loss.
    """
    original = read_gate(gate)
    tables = original.model_dump(exclude_unset=True, warnings=False)
    steps = [_STEP.fullmatch(step) for step in key.strip().split(".")]
    if not all(steps):
        raise InputError(about(key, Message("is not a key of a gate file, such as water.head_m")))
    _put(tables, GateFile, [(step[1], step[2]) for step in steps if step], value, key)

    changed = validate(GateFile, tables, f"{key} = {value}")
    changed._folder = original._folder
    changed._written_in_us = original._written_in_us
    return changed.altered_from(original.as_surveyed)


def _put(
    table: dict[str, Any],
    kind: type[BaseModel] | None,
    steps: list[tuple[str, str | None]],
    value: Any,
    key: str,
) -> None:
    """Sets the value at the end of some steps, each a name and perhaps the number of an entry."""
    (name, number), *further = steps
    fields = kind.model_fields if kind else {}
    if not further and (metric := metric_key(name, fields)):
        _in_us_units(table, name, *metric)

    holder: Any = table
    place: str | int = name
    if number is not None:
        holder = table[name] = _entries(table.get(name), int(number), key)
        place = int(number) - 1
    if not further:
        holder[place] = value
        return
    inner = (holder[place] if number else table.get(name)) or {}
    if not isinstance(inner, dict):
        raise InputError(about(key, Message("is not a key of a gate file, such as water.head_m")))
    holder[place] = inner
    _put(inner, _table_in(fields[name].annotation) if name in fields else None, further, value, key)


def _in_us_units(table: dict[str, Any], us_key: str, metric: str, factor: float) -> None:
    """A gate holds metric keys alone. This writes one of them in US units, so that the other entries of a list stay."""
    held = table.pop(metric, None)
    if isinstance(held, list | tuple):
        table[us_key] = [entry / factor for entry in held]


def _entries(held: Any, number: int, key: str) -> list[Any]:
    count = len(held) if isinstance(held, list | tuple) else 0
    if not 1 <= number <= count:
        reason = Message(
            "there is no such entry: the gate file lists {count} there, counted from 1", count=count
        )
        raise InputError(about(key, reason))
    return list(held)


def _table_in(annotation: Any) -> type[BaseModel] | None:
    """The kind of table that a key holds, if it may also be absent or a list of them."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_table_in, get_args(annotation))), None)
