"""What a sentence says of the paint under a gauge."""

import re
from enum import IntEnum
from functools import lru_cache

from .lengths import fold
from .vocabulary import BARE, COATING, HEDGE, LAYER, OF_GAUGING, UNCLEANED, WITH_COATING


class Paint(IntEnum):
    """From the least to the most pressing. Of several statements, the most pressing holds."""

    SILENT = 0
    MENTIONED = 1  # only its condition
    EXCLUDED = 2  # from the readings
    INCLUDED = 3
    UNCLEAR = 4


@lru_cache(maxsize=65536)
def said_of_paint(text: str) -> Paint:
    sentences = re.split(r"[;。]|(?<!incl|excl)\. (?!\d)", fold(text))
    return max(map(_in_sentence, sentences))


def _in_sentence(sentence: str) -> Paint:
    if not re.search(LAYER, sentence):
        return Paint.SILENT
    said = _plainly_said(sentence)
    if said is None:
        said = Paint.UNCLEAR if re.search(OF_GAUGING, sentence) else Paint.MENTIONED
    # Rust may be brushed off and the paint left on.
    is_of_rust_alone = not re.search(f"{COATING}|漆|磨|gr[io]u?nd|blast|echo|bare", sentence)
    return Paint.SILENT if said <= Paint.EXCLUDED and is_of_rust_alone else said


def _plainly_said(sentence: str) -> Paint | None:
    """A plain phrase settles the matter, unless another word could turn it round."""
    for said, phrase, doubts in (
        (Paint.INCLUDED, f"{WITH_COATING}|{UNCLEANED}", HEDGE),
        (Paint.EXCLUDED, BARE, f"{HEDGE}|{LAYER}"),
    ):
        if re.search(phrase, sentence):
            return Paint.UNCLEAR if re.search(doubts, re.sub(phrase, " ", sentence)) else said
    return None


def answered_of_paint(header: str, text: str) -> Paint:
    """What a cell says together with its header. A yes or a no answers a header such as 是否含涂层."""
    answer = re.fullmatch(r"(是|含|有|yes|y)|否|不含|no?", fold(text))
    if not (answer and re.search(LAYER, fold(header))):
        return said_of_paint(f"{header} {text}")
    question = re.sub(r"是否|\?|\(y/n\)", "", fold(header))
    if said_of_paint(question) is not Paint.INCLUDED:
        return Paint.UNCLEAR
    return Paint.INCLUDED if answer[1] else Paint.EXCLUDED
