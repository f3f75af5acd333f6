"""The losses and thicknesses that a remark states in figures, as in 最薄处仅5.2mm or "pitting 1/4 in deep"."""

# ruff: noqa: E501

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from .defects import is_legend
from .lengths import UNIT, Length, fold, length
from .roles import Role
from .vocabulary import DESIGN, LAYER, LEAST_ALLOWED, PER_YEAR

_NUMBER = r"(?:\d+[ -])?\d+/\d+|\d*\.?\d+"
# Of a range, the second figure. One that counts something, or is part of a name, is none.
_FIGURE = re.compile(
    rf"(?<![a-z\d.#/])({_NUMBER}) ?({UNIT})?(?![\d.]*[\d/a-z#号个处颗点条根层年月]| ?[-~×] ?\d| ?(?:ft|x ?\d))"
)
_FILLER = r"(?:[ :=>≥~≈]|[\d.]+%[-~]|[近为达约仅有剩到至于处值度的可已只均在]|不足|范围|range|最[大深小]|[\d./]+ ?[-~]|\b(?:is|was|of|only|about|approx\.?|up|down|to|as|max\.?|min\.?)\b)*"
_THICKNESS = r"厚|最薄|实测|蚀余|[剩残]余|[仅只]剩|减薄[至到]|\b(?:thick\w*|remain\w*|residual|thinn\w+ to|thinnest|measur\w+|read\w*|reduced to|worn to|wasted to|corroded to|down to|min(?:imum)?\b)"
_DEPTH = r"深|[锈腐]蚀[量率]|减薄率?|损失率?|锈损|削弱|坑|\b(?:deep\w*|depth|loss|lost|wast\w+|pit(?:s|ting|ted)?)\b"
_AFTER = {
    Role.THICKNESS: r" ?(?:厚|thick\b|remain|left\b(?! \w))",
    Role.DEPTH: r" ?(?:深|的?(?:截面)?损失|(?:(?:section|metal|thickness|wall) )?loss|deep|(?:in )?depth|wast|pits?\b|(?:is |has been )?(?:gone|lost)\b)",
}
_BEFORE = {Role.THICKNESS: rf"(?:{_THICKNESS}){_FILLER}$", Role.DEPTH: rf"(?:{_DEPTH}){_FILLER}$"}
_OF_SOMETHING_ELSE = rf"{DESIGN}|{LAYER}|{LEAST_ALLOWED}|{PER_YEAR}|水深|[淤泥垢]|积水|附着|锈[层皮]|[判评]定标准|criteria|试块|[精量]程?度|\b(?:water|silt|mud|debris|scale|block|accuracy|be reported)\b"


_SHARES = {
    "一半": 1 / 2,
    "过半": 1 / 2,
    "half": 1 / 2,
    "a third": 1 / 3,
    "two thirds": 2 / 3,
    "三分之一": 1 / 3,
    "三分之二": 2 / 3,
}
_OF_THE_PLATE = r" (?:of )?(?:the |its )?(?:original |design |plate )?thickness"
_SHARE_IN_WORDS = re.compile(
    rf"(一半|过半|三分之[一二])|\b(half|a third|two thirds){_OF_THE_PLATE}|(?:(?<=厚的)|(?<=厚度的))(\d)/([1-9])(?!\d)"
)
_UNIT_IN_HEADER = re.compile(rf"^([^:]*?) ?\(({UNIT})\): ([\d.~ -]*\d)$")
_END_OF_CLAUSE = re.compile(r"[;。()]|,(?!\d)|\.(?!\d)(?<!max\.)(?<!min\.)(?<!approx\.)")


class Stated(NamedTuple):
    quantity: Role  # a thickness or a depth
    value: Length


@lru_cache(maxsize=65536)
def losses_in(text: str) -> tuple[Stated, ...]:
    return () if is_legend(text) else tuple(_in_clauses(text))


def _in_clauses(text: str) -> Iterator[Stated]:
    plain = _SHARE_IN_WORDS.sub(_as_percentage, fold(text))
    plain = re.sub("(?:原|设计)板?厚度?的|板厚的", "", plain)
    plain = _UNIT_IN_HEADER.sub(r"\1: \3 \2", plain)
    for clause in _END_OF_CLAUSE.split(plain):
        for figure in () if re.search(_OF_SOMETHING_ELSE, clause) else _FIGURE.finditer(clause):
            before = clause[: figure.start()]
            value = length(figure[0].strip())
            quantity = _quantity(before, clause[figure.end() :])
            is_a_length = figure[2] or "." in figure[1] or re.search(r"(?:深|: [\d.~ -]*)$", before)
            if not (quantity and value and value.unit != "m" and is_a_length):
                continue
            thinner = re.search(r"(\d*\.?\d+) ?[-~] ?$", before) if quantity is Role.THICKNESS else None
            yield Stated(quantity, Length(float(thinner[1]), value.unit) if thinner else value)


def _as_percentage(share: re.Match[str]) -> str:
    part = _SHARES.get(share[1] or share[2]) or int(share[3]) / int(share[4])
    return f"{100 * part:.1f}%"


def _quantity(before: str, after: str) -> Role | None:
    by_what_follows = (quantity for quantity, words in _AFTER.items() if re.match(words, after))
    by_what_leads = (quantity for quantity, words in _BEFORE.items() if re.search(words, before))
    is_a_size = re.match(
        r" ?(?:[长宽见]|处|范围|wide|long|dia|across|from|above|below|apart|of (?:the )?(?:area|surface))",
        after,
    )
    return None if is_a_size else next(by_what_follows, None) or next(by_what_leads, None)
