"""Building blocks for the tables of a gate file."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any
from unicodedata import normalize

from pydantic import BaseModel, BeforeValidator, ConfigDict, model_validator

from .message import Message, either, span
from .us_units import US_UNITS, length_in


class FileTable(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _in_metric(cls, given: Any) -> Any:
        return in_metric(given, cls.model_fields) if isinstance(given, dict) else given


def in_metric(given: dict[str, Any], keys: Collection[str]) -> dict[str, Any]:
    """A table with each key in US units replaced by the one of `keys` that it stands for."""
    table = dict(given)
    for key in given:
        if found := metric_key(key, keys):
            if found[0] in table:
                raise ValueError(
                    Message(
                        "{key} and {metric} are the same value; give one of them", key=key, metric=found[0]
                    )
                )
            table[found[0]] = _scaled(table.pop(key), found[1], key)
    return table


def metric_key(key: object, keys: Collection[str]) -> tuple[str, float] | None:
    """The one of `keys` that a key in US units stands for, and the factor to its unit."""
    found = re.fullmatch(rf"(.+?)_({'|'.join(US_UNITS)})(_per_year)?", str(key))
    if not found or key in keys:
        return None
    options = ((f"{found[1]}_{unit}{found[3] or ''}", factor) for unit, factor in US_UNITS[found[2]].items())
    return next((option for option in options if option[0] in keys), None)


def _scaled(value: Any, factor: float, key: str) -> Any:
    """Anything but a number is left for the key's own check to refuse."""
    if isinstance(value, list | tuple):
        return [_scaled(item, factor, key) for item in value]
    value = value if (length := length_in(value, key)) is None else length
    is_number = isinstance(value, int | float) and not isinstance(value, bool)
    return float(f"{value * factor:.10g}") if is_number else value


@dataclass(frozen=True, kw_only=True)
class Allowed(BeforeValidator):
    """A check that also tells a form what it allows."""

    limits: tuple[float, float] | None = None
    words: tuple[str, ...] = ()


def between(lowest: float, highest: float, *, whole: bool = False, listed: bool = False) -> BeforeValidator:
    """A number in a closed range, or if `listed` also a list of such. Its message gives both ends."""

    def check(given: Any) -> Any:
        many = listed and isinstance(given, list | tuple) and len(given) > 0
        for value in given if many else [given]:
            is_number = isinstance(value, int | float) and not isinstance(value, bool)
            if not (is_number and lowest <= value <= highest and (not whole or value == int(value))):
                limits = span(f"{lowest:g}", f"{highest:g}")
                raise ValueError(_range_rule(limits, _slip_in(value), many=many, whole=whole))
        return given

    return Allowed(check, limits=(lowest, highest))


def _range_rule(limits: str, slip: str, *, many: bool, whole: bool) -> Message:
    if many:
        return Message("must be numbers from {between}{slip}", between=limits, slip=slip)
    if whole:
        return Message("must be a whole number from {between}{slip}", between=limits, slip=slip)
    return Message("must be a number from {between}{slip}", between=limits, slip=slip)


def _slip_in(value: object) -> str:
    if isinstance(value, list | tuple) and value:
        return Message(", not a list")
    if isinstance(value, str) and {*"'\"′″"} & {*value}:
        return Message("; feet and inches are written as 18'-5\", and only for a key that ends in _ft or _in")
    if isinstance(value, str) and "/" in value:
        return Message('; a fraction is written as "3/8" or "1-1/4", and only for a key that ends in _in')
    return Message(", without quotes") if isinstance(value, str) else ""


def one_of(*words: str, listed: bool = False) -> BeforeValidator:
    """One of some words, in any case, or if `listed` also a list of them. Drawings call an H an I too."""
    known = {word.lower(): word for word in words} | ({"i": "H"} if "H" in words else {})

    def check(given: Any) -> Any:
        many = listed and isinstance(given, list | tuple) and len(given) > 0
        found = [
            known.get(normalize("NFKC", str(value)).strip().lower()) for value in (given if many else [given])
        ]
        if None in found:
            choices = (*words, "I") if "H" in words else words
            raise ValueError(Message("must be {listing}", listing=either(f'"{word}"' for word in choices)))
        return tuple(found) if many else found[0]

    return Allowed(check, words=words)
