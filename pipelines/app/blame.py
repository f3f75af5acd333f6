"""Which typed value a fault is due to, and how far that value may go."""

import copy
import math
from collections.abc import Mapping, Sequence
from typing import Any

from ...geometry.message import Message
from ..files.toml import refusals
from ..inputs.gates.schema import GateFile
from .form import Field
from .typed import shown, unit_of

_HALVINGS = 16


def blamed(
    faults: Mapping[str, str], tables: dict[str, Any], typed: Sequence[Field], saved: Mapping[str, Field]
) -> dict[str, str]:
    """The `faults`, each at the last of the `typed` fields without whose change it would not be there.

    A rule between several values is worded from one of them, which need not be the one that was just typed.
    """
    left, placed = dict(faults), {}
    typed_keys = {field.key for field in typed}
    for field in reversed(typed):
        before = saved.get(field.key)
        if not left or not before or before.written != field.written or before.value == field.value:
            continue
        without = _refusals_with(tables, field, before.value)
        # With another value, a fault that remains may be worded anew.
        is_mended = len(without) < len(faults)
        own = [key for key in left if key == field.key or (is_mended and key not in typed_keys)]
        if key := next((key for key in own if left[key] not in without), None):
            placed[field.key] = _with_limit(left.pop(key), tables, field, None if without else before.value)
    return left | placed


def _refusals_with(tables: dict[str, Any], field: Field, value: Any) -> list[str]:
    changed = table = copy.deepcopy(tables)
    for part in field.table:
        table = table[part] if isinstance(part, int) else table.setdefault(part, {})  # type: ignore[index]
    table.pop(field.written, None)
    table.update({} if value is None else {field.written: value})
    return refusals(GateFile, changed)


def _with_limit(fault: str, tables: dict[str, Any], field: Field, sound: Any) -> str:
    """The limit is sought between the `sound` value and the typed one. A field's own range is in the fault already."""
    good, bad = _numbers(sound), _numbers(field.value)
    good *= len(bad) if len(good) == 1 else 1
    bad *= len(good) if len(bad) == 1 else 1
    low, high = field.limits or (-math.inf, math.inf)
    is_in_its_range = all(
        low <= one * field.factor <= high and (field.kind is not int or one % 1 == 0) for one in bad
    )
    if not good or len(good) != len(bad) or not is_in_its_range:
        return fault

    def value_at(share: float) -> Any:
        values = [_rounded(a + share * (b - a), field) for a, b in zip(good, bad, strict=True)]
        return values[0] if field.single and len(set(values)) == 1 else values

    fits, too_far = 0.0, 1.0
    for _ in range(_HALVINGS):
        middle = (fits + too_far) / 2
        if _refusals_with(tables, field, value_at(middle)):
            too_far = middle
        else:
            fits = middle
    limit = f"{shown(value_at(fits) if fits else sound)} {unit_of(field.written)}".strip()
    if sum(bad) > sum(good):
        return Message(
            "With the other values as they are, at most {limit}: {fault}", limit=limit, fault=fault
        )
    return Message("With the other values as they are, at least {limit}: {fault}", limit=limit, fault=fault)


def _numbers(value: Any) -> list[float]:
    values = list(value) if isinstance(value, list) else [value]
    return values if all(type(one) in (int, float) for one in values) else []


def _rounded(value: float, field: Field) -> float:
    return round(value) if field.kind is int else float(f"{value:.4g}")
