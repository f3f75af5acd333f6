"""Lets a formula show its working, so that the steps that are printed are those that were computed.

A formula is ordinary NumPy arithmetic, in which `given` names each input and `step` each intermediate value. Both just
hand their value back, so the same formula serves a million states at once. Within `shown_working()` they return a
`Term` instead: one number that remembers how it was made. `steps_to` then lists the steps behind any result.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

import numpy as np

from ...geometry.shapes import Value
from .terms import Term, as_term, number_text, symbol_term


@dataclass(frozen=True)
class Step:
    """One line of a calculation. `expression` is Python's arithmetic, with the names of `math`, min, max and abs."""

    symbol: str
    meaning: str
    formula: str | None  # in the symbols of earlier steps; None for an input
    expression: str  # the same with the numbers put in
    value: float
    unit: str
    clause: str | None = None  # None for plain mechanics
    condition: str | None = None  # under which this formula applies, and no other


# Every step so far, by its symbol, while the working is being shown.
_SHEET: ContextVar[dict[str, Step] | None] = ContextVar("sheet", default=None)


@contextmanager
def shown_working() -> Iterator[None]:
    """Within this, formulas take one state alone and record their steps."""
    token = _SHEET.set({})
    try:
        yield
    finally:
        _SHEET.reset(token)


def given(symbol: str, meaning: str, value: Value, unit: str = "", clause: str | None = None) -> Any:
    """An input of a formula."""
    sheet = _SHEET.get()
    if sheet is None:
        return value
    number = float(np.asarray(value).item())
    return _recorded(
        sheet, Step(symbol, meaning, None, number_text(number), number, unit, clause), frozenset()
    )


def step(symbol: str, meaning: str, value: Value, unit: str = "", clause: str | None = None) -> Any:
    """An intermediate value of a formula, or its result."""
    sheet = _SHEET.get()
    if sheet is None:
        return value
    term = as_term(value)
    condition = " and ".join(term.conditions) or None
    line = Step(symbol, meaning, term.formula, term.expression, float(term), unit, clause, condition)
    return _recorded(sheet, line, term.rests_on)


def steps_to(result: Value) -> tuple[Step, ...]:
    """The steps that a result rests on, the inputs first. It must be asked within `shown_working()`."""
    sheet = _SHEET.get()
    assert sheet is not None
    needed = [line for symbol, line in sheet.items() if symbol in as_term(result).rests_on]
    return tuple(sorted(_renumbered(needed), key=lambda line: line.formula is not None))


def is_shown() -> bool:
    """Whether the working is being recorded."""
    return _SHEET.get() is not None


def largest(*values: Value) -> Any:
    """The greatest of some values, all of which the working shows."""
    return reduce(np.maximum, values)


def smallest(*values: Value) -> Any:
    """The least of some values, likewise."""
    return reduce(np.minimum, values)


def worst_of(values: Iterable[Value]) -> Any:
    """The greatest of many like values, such as the stresses at a section's corners. The working shows that alone."""
    if _SHEET.get() is None:
        return reduce(np.maximum, values)
    return max(values, key=float)


def _renumbered(lines: list[Step]) -> list[Step]:
    """A symbol keeps a number only if these steps hold its namesake too."""
    counts: Counter[str] = Counter()
    names = {}
    for line in lines:
        plain = re.sub(r"_\d+$", "", line.symbol)
        counts[plain] += 1
        names[line.symbol] = plain if counts[plain] == 1 else f"{plain}_{counts[plain]}"

    def renamed(text: str | None) -> str | None:
        return text and re.sub(r"\w+", lambda word: names.get(word[0], word[0]), text)

    return [
        replace(
            line, symbol=names[line.symbol], formula=renamed(line.formula), condition=renamed(line.condition)
        )
        for line in lines
    ]


def _recorded(sheet: dict[str, Step], line: Step, rests_on: frozenset[str]) -> Term:
    """A symbol that is taken by another value gets a number, as N_2."""
    symbol = line.symbol
    count = 1
    while symbol in sheet and (sheet[symbol].formula, sheet[symbol].value) != (line.formula, line.value):
        count += 1
        symbol = f"{line.symbol}_{count}"
    sheet.setdefault(symbol, replace(line, symbol=symbol))
    return symbol_term(symbol, line.value, rests_on)
