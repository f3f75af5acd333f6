"""Dates of inspection, as exact as the file gives them."""

import datetime
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from .lengths import fold

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_NAME = r"(?<![a-z])(?P<name>jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?\.?"  # noqa: E501
_YEAR = r"(?P<year>(?:19[5-9]|20\d)\d)"
_DIGITS = str.maketrans("〇○零一二三四五六七八九", "000123456789")
_CHINESE_DATE = re.compile(
    "[一二][〇○零九][〇○零一二三四五六七八九]{2}年(?:[一二三四五六七八九十]{1,3}[月日]){0,2}"
)
_FORMS = tuple(
    re.compile(rf"(?<![\d.]){form}(?!\d)")
    for form in (
        rf"{_YEAR} ?[-/.年 ] ?(?P<month>\d\d?) ?[-/.月 ] ?(?P<day>\d\d?)",
        rf"{_YEAR}(?P<month>[01]\d)(?P<day>[0-3]\d)",
        r"(?P<a>\d\d?)(?P<mark>[-/.]) ?(?P<b>\d\d?)(?P=mark) ?(?P<year>(?:19|20)?\d\d)",
        rf"(?P<day>\d\d?)(?:st|nd|rd|th)?[-. ]*{_NAME}[-, ]*(?P<year>(?:19|20)?\d\d)",
        rf"{_NAME} ?(?P<day>\d\d?)(?:st|nd|rd|th)?(?: ?(?:-|to|&|and) ?\d\d?)?,? {_YEAR}",
        rf"{_NAME}[-, ]*{_YEAR}",
        rf"{_NAME} ?['’](?P<year>\d\d)",
        rf"{_YEAR} ?[-/.年] ?(?P<month>\d\d?)",
        rf"(?P<month>\d\d?)/{_YEAR}",
        r"\bfy ?(?P<year>(?:19|20)?\d\d)",
        # A year alone, but not that of a standard (SL 101-2014), a model number or a dimension.
        rf"(?<![-a-z]){_YEAR}(?![.,]\d| ?(?:mm|m\b|kn))",
    )
)


@dataclass(frozen=True)
class When:
    """`other` is the second meaning of a date like 03/06/2020. A year or month alone stands at its middle."""

    text: str
    date: datetime.date
    other: datetime.date | None = None
    exact: bool = True
    order: str | None = None

    def settled(self, order: str | None) -> "When":
        if not (self.other and order):
            return self
        return When(self.text, self.date if order == "dmy" else self.other)


@lru_cache(maxsize=65536)
def date_in(text: str) -> When | None:
    text = _CHINESE_DATE.sub(_in_digits, text)
    text = re.sub(r"民[国國] ?(\d{2,3}) ?年", lambda year: f"{1911 + int(year[1])}年", text)
    if not re.search(r"\d{4}|\d[-/.] ?\d\d?[-/.] ?\d\d|[a-z]{3}.*\d|fy", fold(text)):
        return None
    for form in _FORMS:
        if (found := form.search(fold(text))) and (when := _when(found)):
            return when
    return None


def _in_digits(date: re.Match[str]) -> str:
    """二〇二三年十一月八日 as 2023年11月8日."""
    tens = re.sub("(?<![二三])十", "一十", date[0])
    return re.sub("十(?=[月日])", "〇", tens).replace("十", "").translate(_DIGITS)


def date_cell(text: str) -> When | None:
    """As `date_in`, for a cell known to hold a date, which Excel may have left as its day number."""
    if re.fullmatch(r"[2-6]\d{4}(\.\d+)?", text):
        return When(text, datetime.date(1899, 12, 30) + datetime.timedelta(int(float(text))))
    return date_in(text)


def order_shown(dates: Iterable[When]) -> str | None:
    """Whether days or months come first, where a day above 12 gives it away."""
    orders = {when.order for when in dates} - {None}
    return orders.pop() if len(orders) == 1 else None


def _when(found: re.Match[str]) -> When | None:
    parts = found.groupdict()
    year = int(parts["year"])
    year += 0 if year > 99 else 2000 if year < 70 else 1900
    month = _MONTHS.index(parts["name"]) + 1 if "name" in parts else int(parts.get("month", 7))
    if "a" not in parts:
        date = _valid(year, month, int(parts.get("day", 15 if len(parts) > 1 else 1)))
        return When(found[0], date, exact="day" in parts) if date else None
    a, b = int(parts["a"]), int(parts["b"])
    day_first, month_first = _valid(year, b, a), _valid(year, a, b)
    if day_first and month_first:
        return When(found[0], day_first, month_first if a != b else None)
    date = day_first or month_first
    return When(found[0], date, order="dmy" if day_first else "mdy") if date else None


def _valid(year: int, month: int, day: int) -> datetime.date | None:
    try:
        return datetime.date(year, month, day)
    except ValueError:
        return None
