"""A number that remembers the arithmetic that made it. `working.py` is what formulas use; this lies under it.

handcalcs and efficalc print calculations too, but a formula that is written for either takes one state at a time.
"""

import math
from dataclasses import dataclass, replace
from enum import IntEnum, auto
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin


class Binding(IntEnum):
    """How tightly an expression holds together, which decides where it needs brackets."""

    COMPARISON = auto()
    SUM = auto()
    PRODUCT = auto()
    POWER = auto()
    WHOLE = auto()


_OPERATORS: dict[np.ufunc, tuple[str, Binding]] = {
    np.add: (" + ", Binding.SUM),
    np.subtract: (" - ", Binding.SUM),
    np.multiply: ("*", Binding.PRODUCT),
    np.divide: ("/", Binding.PRODUCT),
    np.power: ("**", Binding.POWER),
    np.less: (" < ", Binding.COMPARISON),
    np.less_equal: (" <= ", Binding.COMPARISON),
    np.greater: (" > ", Binding.COMPARISON),
    np.greater_equal: (" >= ", Binding.COMPARISON),
}
_FUNCTIONS = {
    np.sqrt: "sqrt",
    np.absolute: "abs",
    np.maximum: "max",
    np.minimum: "min",
    np.hypot: "hypot",
    np.cos: "cos",
    np.sin: "sin",
    np.arccos: "acos",
    np.arctan2: "atan2",
}
_OPPOSITES = {" < ": " >= ", " <= ": " > ", " > ": " <= ", " >= ": " < "}
_CONSTANTS = {
    math.pi: ("pi", Binding.WHOLE),
    math.pi**2: ("pi**2", Binding.POWER),
    math.sqrt(3): ("sqrt(3)", Binding.WHOLE),
}


@dataclass(frozen=True, eq=False)
class Term(NDArrayOperatorsMixin):
    """NumPy hands every operator and function on a term to `__array_ufunc__`, and `where` to `__array_function__`."""

    value: float
    formula: str  # in symbols
    expression: str  # in numbers
    binding: Binding
    rests_on: frozenset[str] = frozenset()  # the symbols of all the steps behind it
    conditions: tuple[str, ...] = ()  # that chose its branches
    operation: str = ""  # the last one, if a later one may be merged with it: +, -, max or min
    operands: tuple["Term", ...] = ()

    def __float__(self) -> float:
        return float(self.value)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *operands: Any) -> Any:
        if (simpler := _without_idle_operand(ufunc, operands)) is not None:
            return simpler
        terms = [as_term(operand) for operand in operands]
        with np.errstate(divide="ignore", invalid="ignore"):  # in a branch that `where` does not take
            value = float(ufunc(*(term.value for term in terms)))
        if ufunc is np.negative:
            inner = _bracketed(terms[0], Binding.PRODUCT)
            return replace(
                inner,
                value=value,
                formula=f"-{inner.formula}",
                expression=f"-{inner.expression}",
                binding=Binding.SUM,
                operation="-",
                operands=(terms[0],),
            )
        drops_a_sign = ufunc is np.absolute or (ufunc is np.power and terms[1].value == 2)
        if drops_a_sign and terms[0].operation == "-":
            return ufunc(terms[0].operands[0], *operands[1:])
        if ufunc in _FUNCTIONS:
            return _called(_FUNCTIONS[ufunc], value, terms)
        if ufunc is np.add and (shorter := _with_like_terms_joined(*terms)):
            return shorter
        return _joined(*_OPERATORS[ufunc], value, *terms)

    def __array_function__(self, function: Any, types: Any, arguments: Any, keywords: Any) -> Any:
        if function is not np.where:
            return NotImplemented
        test, if_true, if_false = map(as_term, arguments)
        chosen = if_true if test.value else if_false
        condition = test.formula if test.value else _opposite(test.formula)
        return replace(
            chosen, rests_on=chosen.rests_on | test.rests_on, conditions=(condition, *chosen.conditions)
        )


def number_text(number: float) -> str:
    """With so many digits that a difference of two nearly equal terms still comes out right."""
    return f"{number + 0.0:.10g}"


def as_term(value: Any) -> Term:
    if isinstance(value, Term):
        return value
    number = float(np.asarray(value).item())
    text, binding = _CONSTANTS.get(
        number, (number_text(number), Binding.SUM if number < 0 else Binding.WHOLE)
    )
    return Term(number, text, text, binding)


def symbol_term(symbol: str, value: float, rests_on: frozenset[str]) -> Term:
    """A value that has been given a name, and so stands in later formulas by that."""
    text = number_text(value)
    return Term(value, symbol, f"({text})" if value < 0 else text, Binding.WHOLE, rests_on | {symbol})


def _without_idle_operand(ufunc: np.ufunc, operands: tuple[Any, ...]) -> Any:
    """The result, if a plain 0 or 1 makes the operation idle. General formulas for sections are full of those."""
    if len(operands) != 2:
        return None
    left, right = operands
    plain_left = None if isinstance(left, Term) else left
    plain_right = None if isinstance(right, Term) else right
    if ufunc in (np.add, np.subtract) and plain_right == 0:
        return left
    if ufunc in (np.add, np.subtract) and plain_left == 0:
        return right if ufunc is np.add else -right
    if ufunc in (np.multiply, np.divide) and plain_right == 1:
        return left
    if ufunc is np.multiply and plain_left == 1:
        return right
    if (ufunc in (np.multiply, np.divide) and plain_left == 0) or (ufunc is np.multiply and plain_right == 0):
        return 0.0
    return None


def _joined(sign: str, binding: Binding, value: float, left: Term, right: Term) -> Term:
    tighter = Binding(binding + 1)
    left = _bracketed(left, tighter if binding is Binding.POWER else binding)
    is_plain_sum = sign == " + " and not right.formula.startswith("-")
    right = _bracketed(right, binding if is_plain_sum else tighter)
    return Term(
        value,
        left.formula + sign + right.formula,
        left.expression + sign + right.expression,
        binding,
        left.rests_on | right.rests_on,
        tuple(dict.fromkeys(left.conditions + right.conditions)),
        operation="+" if sign == " + " else "",
        operands=(left, right),
    )


def _with_like_terms_joined(left: Term, right: Term) -> Term | None:
    """The sum, if `right` repeats the last term of `left`, as a section's second flange does its first."""
    if right.binding < Binding.PRODUCT or left.conditions:
        return None
    twice = replace(
        right,
        value=2 * right.value,
        formula=f"2*{right.formula}",
        expression=f"2*{right.expression}",
        binding=Binding.PRODUCT,
        operation="",
    )
    if left.formula == right.formula:
        return twice
    if left.operation == "+" and left.operands[1].formula == right.formula:
        return left.operands[0] + twice
    return None


def _called(name: str, value: float, terms: list[Term]) -> Term:
    """The greatest of several values is one call, with each value once."""
    arguments = terms
    if name in ("max", "min"):
        inner = (each for term in terms for each in (term.operands if term.operation == name else [term]))
        arguments = [*{each.formula: each for each in inner}.values()]
        if len(arguments) == 1:
            return terms[0]
    return Term(
        value,
        f"{name}({', '.join(term.formula for term in arguments)})",
        f"{name}({', '.join(term.expression for term in arguments)})",
        Binding.WHOLE,
        frozenset().union(*(term.rests_on for term in terms)),
        tuple(dict.fromkeys(condition for term in terms for condition in term.conditions)),
        operation=name,
        operands=tuple(arguments),
    )


def _bracketed(term: Term, needed: Binding) -> Term:
    if term.binding >= needed:
        return term
    return replace(
        term, formula=f"({term.formula})", expression=f"({term.expression})", binding=Binding.WHOLE
    )


def _opposite(comparison: str) -> str:
    sign = next(sign for sign in _OPPOSITES if sign in comparison)
    return comparison.replace(sign, _OPPOSITES[sign])
