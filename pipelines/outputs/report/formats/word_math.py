"""Python's arithmetic as one of Word's own equations, which can be edited there."""

import ast
import re
from typing import Any

from docx.oxml import OxmlElement
from docx.oxml.ns import qn

_SIGNS: dict[type, str] = {ast.Add: "+", ast.Sub: "−", ast.Mult: "⋅"}
_NAMES = {"pi": "π"}
_LONG = 40  # characters


def equation(symbol: str, arithmetic: str) -> list[Any]:
    """symbol = arithmetic. A long sum comes term by term, since LibreOffice breaks no line within an equation."""
    rest = ast.parse(arithmetic, mode="eval").body
    terms: list[list[Any]] = []
    while len(arithmetic) > _LONG and isinstance(rest, ast.BinOp) and isinstance(rest.op, ast.Add | ast.Sub):
        terms.insert(0, [_run(_SIGNS[type(rest.op)]), *_as_a_factor(rest.right)])
        rest = rest.left
    return [_element("oMath", *parts) for parts in ([_symbol(symbol), _run("="), *_of(rest)], *terms)]


def _of(node: ast.expr) -> list[Any]:
    match node:
        case ast.Name(name):
            return [_symbol(_NAMES.get(name, name))]
        case ast.Constant(number):
            return [_run(str(number).replace("-", "−"))]
        case ast.UnaryOp(ast.USub(), operand):
            return [_run("−"), *_as_a_factor(operand)]
        case ast.BinOp(ast.BinOp(above, ast.Div(), first), ast.Div(), second):
            return _of(ast.BinOp(above, ast.Div(), ast.BinOp(first, ast.Mult(), second)))
        case ast.BinOp(above, ast.Div(), below):
            return [_element("f", _element("num", *_of(above)), _element("den", *_of(below)))]
        case ast.BinOp(base, ast.Pow(), power):
            raised = _of(base) if isinstance(base, ast.Name | ast.Constant) else [_brackets(_of(base))]
            return [_element("sSup", _element("e", *raised), _element("sup", *_of(power)))]
        case ast.BinOp(left, sign, right):
            before = _as_a_factor(left) if isinstance(sign, ast.Mult) else _of(left)
            is_plain_sum = isinstance(sign, ast.Add) and not isinstance(right, ast.UnaryOp)
            return [*before, _run(_SIGNS[type(sign)]), *(_of(right) if is_plain_sum else _as_a_factor(right))]
        case ast.Call(ast.Name(function), arguments):
            return _function(function, arguments)
    raise TypeError(type(node))


def _function(name: str, arguments: list[ast.expr]) -> list[Any]:
    if name == "abs":
        return [_brackets(_of(arguments[0]), "||")]
    if name == "hypot":
        first, second = (ast.BinOp(each, ast.Pow(), ast.Constant(2)) for each in arguments)
        return _function("sqrt", [ast.BinOp(first, ast.Add(), second)])
    if name == "sqrt":
        no_degree = _element("radPr", _element("degHide", val="1"))
        return [_element("rad", no_degree, _element("deg"), _element("e", *_of(arguments[0])))]
    listed = [part for each in arguments for part in (_run(","), *_of(each))][1:]
    return [_run(name, upright=True), _brackets(listed)]


def _as_a_factor(node: ast.expr) -> list[Any]:
    is_a_sum = isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)
    return [_brackets(_of(node))] if is_a_sum or isinstance(node, ast.UnaryOp) else _of(node)


def _brackets(parts: list[Any], pair: str = "()") -> Any:
    marks = _element("dPr", _element("begChr", val=pair[0]), _element("endChr", val=pair[1]))
    return _element("d", marks, _element("e", *parts))


def _symbol(name: str) -> Any:
    if len(name) == 1 or name.startswith("Δ"):
        return _run(name)
    subscript = re.sub("_", ",", name[1:].lstrip("_"))
    return _element("sSub", _element("e", _run(name[0])), _element("sub", _run(subscript, upright=True)))


def _run(text: str, *, upright: bool = False) -> Any:
    letters = _element("t")
    letters.text = text
    return _element("r", *[_element("rPr", _element("nor"))] * upright, letters)


def _element(tag: str, *children: Any, **attributes: str) -> Any:
    element = OxmlElement(f"m:{tag}", {qn(f"m:{name}"): value for name, value in attributes.items()})
    element.extend(children)
    return element
