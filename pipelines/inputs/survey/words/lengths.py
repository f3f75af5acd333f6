"""Numbers and units as people type them."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

MM_PER_UNIT = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "um": 0.001, "in": 25.4, "mil": 0.0254}
# A percentage is a length too, once the design thickness is known.
UNITS = (*MM_PER_UNIT, "%")
SHARES = {"%": 0.01, "fraction": 1.0}  # of the design thickness

_SPELLINGS = {
    "mm": "mm|毫米|millimet(?:er|re)s?",
    "cm": "cm|厘米|centimet(?:er|re)s?",
    "um": "[uμ]m|微米|microns?|micromet(?:er|re)s?",
    "mil": "mils?|thou|密耳",
    "in": "inch(?:es)?|英寸|in\\.?|\"|''",
    "m": "m|米",
    "%": "%|per ?cent(?:age)?|pct",
}
UNIT = "|".join(_SPELLINGS.values())
_PLAIN = str.maketrans(
    "緣樑測設計實鏽銹蝕餘點構號編註備單橫縱撐閘門檢標準數稱層剩銲龜斷開紋變彎鬆脫縫損國−–—‐“”″【】[]〔〕⁄_",
    '缘梁测设计实锈锈蚀余点构号编注备单横纵撑闸门检标准数称层剩焊龟断开纹变弯松脱缝损国----"""()()()/ ',
    "\u200b\u200c\u200d\u200e\u200f\u2060\ufeff\u00ad",
)
_DECIMAL = r"[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[-+]?\d{1,2})?"
_PLAIN_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
_CLASS_MARK = re.compile(
    r"[-~〜<>≤≥,;+至到以于过]|\.\.|to|over|above|than|under|below|more|less|max|最[深大]"
)
_AROUND_A_CLASS = (
    r"(?:轻微|一般|[较严]重)(?:[锈腐]蚀)?|[锈腐]蚀(?:量|深度)|的?(?:测?点数|频数)"
    r"|\b(?:corrosion|loss|depth|count|points|light|minor|moderate|heavy|severe)\b"
)
_FRACTION = r"(?:(\d+)[ -])?(\d+)/(2|4|8|16|32|64)"
LENGTH = rf"(?:(?:\d+[ -])?\d+/\d+|\d*[.,]?\d+) ?(?:(?:{UNIT})(?![a-z]))?"


class Length(NamedTuple):
    value: float
    unit: str | None = None


@lru_cache(maxsize=65536)
def fold(text: str) -> str:
    """Lower case, half-width, simplified, and without the spaces that pad Chinese words."""
    if _PLAIN_NUMBER.fullmatch(text):
        return text
    text = re.sub(r"(?<=\d)(?=[¼-¾⅛-⅞])", " ", text.translate(_PLAIN))
    text = unicodedata.normalize("NFKC", text).translate(_PLAIN)
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text).lower()
    return re.sub(r"(?<=[一-鿿]) (?=[一-鿿])", "", " ".join(text.split()))


@lru_cache(maxsize=4096)
def unit_named(text: str) -> str | None:
    """The unit, if the text is nothing else."""
    word = fold(text).strip("()/ ")
    return next((unit for unit, spelling in _SPELLINGS.items() if re.fullmatch(spelling, word)), None)


@lru_cache(maxsize=4096)
def unit_in(text: str) -> str | None:
    """The unit of a heading such as "loss (mils)", "厚度/mm" or "thickness in inches"."""
    if re.search(r"(?<!\d)(?<!\d )%|\b(?:per ?cent(?:age)?|pct)\b", fold(text)):
        return "%"
    # "20 mm" in a heading is a dimension, and the "in" of "loss in web" is no unit.
    words = re.findall(rf"(?<![a-z\d])(?<!\d )(?:{UNIT})(?![a-z])(?! [a-z])", fold(text))
    words = words or re.findall(r"(?<![a-z\d])(?<!\d )(?:mm|inch(?:es)?|mils)(?![a-z])", fold(text))
    words = words or re.findall(r"[a-z ]\d+ (mm|in|mils?)$", fold(text))
    return unit_named(words[-1]) if words else None


@lru_cache(maxsize=65536)
def length(text: str) -> Length | None:
    """One number with its unit, if it has one. Fractions are inches."""
    if _PLAIN_NUMBER.fullmatch(text):
        return Length(float(text))
    plain = re.sub(r"(?<=\d)[。·](?=\d)", ".", fold(text)).lstrip("'")
    plain = re.sub(r'^="(.*)"$', r"\1", plain)
    if found := re.fullmatch(rf"({_DECIMAL}) ?({UNIT})?", plain):
        return Length(float(found[1].replace(",", ".")), unit_named(found[2] or ""))
    found = re.fullmatch(rf"{_FRACTION} ?({_SPELLINGS['in']})?", plain)
    if found and int(found[2]) < int(found[3]) and int(found[2]) % 2:
        return Length(int(found[1] or 0) + int(found[2]) / int(found[3]), "in")
    return None


@lru_cache(maxsize=65536)
def lengths(text: str) -> tuple[Length, ...]:
    """The readings in one cell: a number, or a list such as "19.7、19.6、19.8". Empty if it is neither."""
    if one := length(text):
        return (one,)
    if fold(text)[:1].isalpha():
        return ()
    plain = re.sub(rf" (?=(?:{UNIT})(?![a-z]))", "", fold(text))
    parts = re.split(r"[ ;、/,]+" if "." in plain else r", |[ ;、/]+", plain.strip(" ;、,"))
    found = [value for part in parts if (value := length(part))]
    # Without a decimal mark in each, "19 75" may be one mistyped number and "3/6/2020" is a date.
    if len(found) < len(parts) or sum(bool(re.search(r"\d[.,]\d", part)) for part in parts) < 2:
        return ()
    return tuple(Length(value, unit or found[-1].unit) for value, unit in found)


def in_mm(value: Length, unit: str, design_mm: float | None = None) -> float:
    """`unit` holds if the value has none of its own."""
    unit = value.unit or unit
    factor = SHARES[unit] * (design_mm or 0.0) if unit in SHARES else MM_PER_UNIT[unit]
    return round(value.value * factor, 9)


class Interval(NamedTuple):
    """A class of a frequency table. An open end is None."""

    low: float | None
    high: float | None
    unit: str | None = None


@lru_cache(maxsize=65536)
def interval(text: str) -> Interval | None:
    """From "0.5~1.0", "(0.5, 1.0]", "0.5<d≤1.0", ">2.0" or "0.5以下"."""
    plain = fold(text)
    if not (_CLASS_MARK.search(plain) and re.search(r"\d", plain)):
        return None
    plain = re.sub(_AROUND_A_CLASS, "", plain).strip()
    plain = re.sub(rf"(?<![\d./]){_FRACTION}(?![\d/])", _in_decimal_inches, plain)
    is_bracketed = bool(re.fullmatch(r"\(.*\)", plain))
    unit = re.search(rf"(?<![a-z])(?:{UNIT})(?![a-z])", plain)
    plain = re.sub(rf"(?<![a-z])(?:{UNIT})(?![a-z])|\(不?含\)|[ ()]", "", plain)
    number = r"(\d+(?:\.\d+)?|\d+,\d+|\.\d+)"
    for form in (
        rf"[>≥]?=?{number}(?:[-~〜至到]+|to|\.\.|[<≤]=?[a-zδ]{{1,2}}[<≤]=?)[<≤]?=?{number}",
        *([rf"{number}[,;]{number}"] if is_bracketed else []),
        rf"(?:[a-zδ]?[>≥]=?|大于(?:等于)?|超过|over|above|(?:more|greater)than){number}()",
        rf"{number}(?:及?以上|\+|~|(?:and|or)(?:over|above|more)|,\+?∞)()",
        rf"()(?:[a-zδ]?[<≤]=?|小于(?:等于)?|不[大超][于过]|最[深大]处?约?|under|below|upto|lessthan|max(?:imum|\.)?){number}",
        rf"(){number}(?:及?以[下内]|(?:and|or)(?:under|below|less))",
    ):
        if found := re.fullmatch(form, plain):
            low, high = (float(end.replace(",", ".")) if end else None for end in found.groups())
            ends = sorted(end for end in (low, high) if end is not None)
            # Classes of thickness are often written downwards, as 12.0~11.5.
            low, high = ends if len(ends) == 2 else (low, high)
            return Interval(low, high, unit_named(unit[0]) if unit else None) if low != high else None
    return None


def _in_decimal_inches(fraction: re.Match[str]) -> str:
    inches = length(fraction[0])
    return f"{inches.value:.6f} in" if inches else fraction[0]


def ends_of(text: str) -> tuple[Length, ...]:
    """Both ends of a range such as 1~2. Empty for anything else."""
    span = interval(text)
    if not span or span.low is None or span.high is None:
        return ()
    return Length(span.low, span.unit), Length(span.high, span.unit)


def mean_and_sd(text: str) -> tuple[Length, Length] | None:
    """From "0.62 ± 0.35"."""
    before, mark, after = text.replace("+/-", "±").partition("±")
    if mark and (mean := length(before.strip())) and (sd := length(after.strip())):
        return Length(mean.value, mean.unit or sd.unit), sd
    return None


def count_in(text: str) -> int | None:
    """A whole number of points, as in "12", "12处" or "12 points"."""
    found = length(re.sub(r"(?<=\d) ?(?:[处个点次]+|points?)$", "", fold(text)))
    return int(found.value) if found and not found.unit and found.value.is_integer() else None


@lru_cache(maxsize=65536)
def is_numeric(text: str) -> bool:
    return any(map(str.isnumeric, text)) and bool(lengths(text) or interval(text) or mean_and_sd(text))


@lru_cache(maxsize=65536)
def is_ditto(text: str) -> bool:
    return fold(text) in ("同上", "同前", "〃", '"', "''", "′′", "ditto", "do.", "same", "as above")


@lru_cache(maxsize=65536)
def is_placeholder(text: str) -> bool:
    return bool(re.fullmatch(r"[-/\\.?*× ]*|n/?a|n\.a\.|nan|null|none|无|未测", fold(text)))
