"""A form's own key to its codes, as in "GC = general corrosion, CR = crack" or "X—锈蚀；L—裂纹"."""

import re
from collections.abc import Mapping
from functools import lru_cache

from .lengths import fold

_CODE = r"(?<![a-z\d.])([a-z]{1,3}\d?|\d|[ⅰ-ⅴ①-⑨△▲○●×√*])级?"
_MEANS = r" ?(?:=|:|-+|表示|代表|为) ?"
_ENTRY = re.compile(
    rf"{_CODE}{_MEANS}([^\W\d].*?)(?=[;。]|[,、 ] ?(?:[a-z]{{1,3}}\d?|\S)级?{_MEANS}[^\W\d]|$)"
)
_TITLE = re.compile(r"^(?:key|nb)\b ?:")


@lru_cache(maxsize=65536)
def key_in(text: str) -> Mapping[str, str]:
    """The meaning of each code, if the text explains two or more."""
    entries = dict(_ENTRY.findall(_TITLE.sub("", fold(text)))) if re.search(_MEANS, fold(text)) else {}
    return entries if len(entries) > 1 else {}


def meaning_of(text: str, key: Mapping[str, str]) -> str:
    """Of a cell that holds nothing but codes, such as "P, CR". It is empty for any other."""
    codes = re.split(r"[ ,;、/+]+", fold(text).removesuffix("级"))
    return "; ".join(key[code] for code in codes) if all(code in key for code in codes) else ""
