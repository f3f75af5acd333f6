"""A refusal speaks of metric keys. This turns it back to the key, the value and the unit that the file has."""

import math
import re
from collections.abc import Mapping
from typing import Any

from ...geometry.fields import metric_key
from ...geometry.message import Message, about, span
from .values import toml_value

# The placeholders by which a rule gives its limits in the key's own unit, and the way inwards from each.
_LIMITS = {"at_least": (math.ceil,), "at_most": (math.floor,), "between": (math.ceil, math.floor)}
_KEY = re.compile(r"([\w.\[\]]+)\.(\w+)")


def as_written(refusal: str, tables: Mapping[str, Any]) -> str | None:
    """None if it names no key, or one that the file writes as the refusal does."""
    parts = refusal.values if isinstance(refusal, Message) else {}
    has_a_rule = parts.get("reason", "").startswith("must")
    said, rule = (parts["place"], parts["reason"]) if has_a_rule else (refusal, "")
    if not (named := _KEY.match(str(said))):
        return None
    path, metric = named.groups()
    for key, value in _table_at(tables, path).items():
        written: str = f"{path}.{key} = {toml_value(value)}"
        if key == metric == "section" and rule:
            return about(written, rule)
        if found := metric_key(key, [metric]):
            if said != f"{path}.{metric} = {toml_value(value)}":
                written = Message("{written}, that is {said}", written=written, said=said)
            return in_us_units(about(written, _limits_in(rule, key, *found)) if rule else written)
    return None


def in_us_units(refusal: str) -> Message:
    """The same text, with a mark by which the terminal and the page leave its metric figures out."""
    return Message("{in_us_units}", in_us_units=refusal)


def _table_at(tables: Mapping[str, Any], path: str) -> Mapping[str, Any]:
    """Such as corrosion.damage[2]. A list of one entry may be written without its brackets."""
    table: Any = tables
    for name, number in re.findall(r"(\w+)(?:\[(\d+)\])?", path):
        table = table.get(name) if isinstance(table, Mapping) else None
        if number and isinstance(table, list):
            table = table[int(number) - 1] if 0 < int(number) <= len(table) else None
    return table if isinstance(table, Mapping) else {}


def _limits_in(rule: str, key: str, metric: str, factor: float) -> str:
    """A rule's limits in the unit of `key` too. They are rounded inwards, so each is allowed."""
    own, unit = (
        re.sub(r"_per_(?!year)", "/", name).removesuffix("_per_year").rpartition("_")[2]
        for name in (key, metric)
    )
    if not isinstance(rule, Message) or not (kind := next((k for k in _LIMITS if k in rule.values), None)):
        return rule
    limits = rule.values[kind]
    ends = list(limits.values.values()) if kind == "between" else [limits]
    inward = [
        f"{rounded(round(1e3 * float(end) / factor, 6)) / 1e3:g}"
        for end, rounded in zip(ends, _LIMITS[kind], strict=True)
    ]
    converted = span(*inward) if kind == "between" else inward[0]
    in_both = Message(
        "{converted} {own} ({limits} {unit})", converted=converted, own=own, limits=limits, unit=unit
    )
    return type(rule)(rule.template, **rule.values | {kind: in_both})
