"""Read a table of water levels and the chance that each is exceeded in a year."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from ...geometry.message import Message, about
from ...geometry.us_units import US_UNITS
from ...reliability.hazard import Hazard
from ..errors import InputError
from .survey.cells.opening import read_sheets
from .survey.cells.sheet import Cell, Sheet
from .survey.words.lengths import fold

MAX_ROWS = 2000
MAX_HEAD_M = 300.0
_FOOT = US_UNITS["ft"]["m"]
_ROUNDING = 0.1  # between an annual exceedance and its return period
# Headings, without their spaces, brackets and underscores, and the factor to metres.
_HEADS = {"headm": 1.0, "水头m": 1.0, "水头米": 1.0, "headft": _FOOT, "水头ft": _FOOT}
_CHANCES = ("annualexceedance", "annualexceedanceprobability", "aep", "年超越概率")
_PERIODS = ("returnperiodyears", "重现期年")
_NUMBER = re.compile(r"(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d{1,3})? ?(%?)", re.ASCII)


class _Level(NamedTuple):
    head_m: float
    exceedance: float
    place: str  # its row


class _Header(NamedTuple):
    sheet: Sheet
    head: Cell
    chance: Cell
    periods: Sequence[Cell]  # beside a column of exceedances


def read_hazard(path: str | Path) -> Hazard:
    """From CSV or Excel, with the columns `head_m` (above the sill) and `annual_exceedance`. Others are ignored.

    The heads may rise or fall down the table. `head_ft` and `return_period_years` may stand in for the two.
    """
    headers = [header for sheet in read_sheets(Path(path)) for header in _headers(sheet)]
    if len(headers) != 1:
        reason = Message(
            "needs one table with one column headed head_m and one headed annual_exceedance; {count} were found. "
            "The head is measured from the sill, and is no elevation",
            count=len(headers),
        )
        raise InputError(about(path, reason))
    try:
        return _monotone([*_levels(headers[0])])
    except InputError as error:
        raise InputError(about(path, error.args[0])) from None


def _heading(cell: Cell) -> str:
    return re.sub(r"[\W_]", "", fold(cell.text))


def _headers(sheet: Sheet) -> Iterator[_Header]:
    for row in range(len(sheet.rows)):
        cells = sheet.cells(row)
        chances = [cell for cell in cells if _heading(cell) in _CHANCES]
        periods = [cell for cell in cells if _heading(cell) in _PERIODS]
        for head in (cell for cell in cells if _heading(cell) in _HEADS):
            yield from (
                _Header(sheet, head, chance, periods if chances else ()) for chance in chances or periods
            )


def _levels(header: _Header) -> Iterator[_Level]:
    """Every row under the header that has either figure must have both."""
    sheet = header.sheet
    for row in range(header.head.row + 1, len(sheet.rows)):
        head = sheet.cell(row, header.head.column)
        chance = sheet.cell(row, header.chance.column)
        if not any(map(str.isdigit, head.text)) and not chance.text:
            continue
        if sheet.comma_separated and sheet.cells(row)[-1].column > sheet.cells(header.head.row)[-1].column:
            raise InputError(about(sheet.row_place(row), Message("has more cells than the header")))
        level = _Level(
            _number(head) * _HEADS[_heading(header.head)],
            _chance(chance, header.chance),
            sheet.row_place(row),
        )
        if level.head_m > MAX_HEAD_M or "%" in head.text:
            raise InputError(
                about(head.place, Message("must be a head from 0 to {most:g} m", most=MAX_HEAD_M))
            )
        for period in header.periods:
            _check_period(sheet.cell(row, period.column), level.exceedance)
        yield level


def _check_period(cell: Cell, exceedance: float) -> None:
    """A return period may count years, or events, of which a year can have several."""
    if _NUMBER.fullmatch(fold(cell.text)) and (years := _number(cell, is_period=True)):
        by_either = (1 / years, -math.expm1(-1 / years))
        if not any(math.isclose(exceedance, chance, rel_tol=_ROUNDING) for chance in by_either):
            reason = Message("“{text}” does not agree with the annual exceedance beside it", text=cell.text)
            raise InputError(about(cell.place, reason))


def _number(cell: Cell, *, is_period: bool = False) -> float:
    written = _NUMBER.fullmatch(fold(cell.text).lstrip("'+"))
    may_mark_thousands = re.fullmatch(r"[1-9]\d{0,2}[.,]000" if is_period else r"[1-9]\d{0,2},000", cell.text)
    if not written or may_mark_thousands or cell.look.is_struck:
        reason = Message(
            "“{text}” is not a plain number of 0 or more, such as 6.5 or 1e-3", text=cell.text[:40]
        )
        raise InputError(about(cell.place, reason))
    return float(written[1].replace(",", ".") + (written[2] or "")) / (100 if written[3] else 1)


def _chance(cell: Cell, heading: Cell) -> float:
    is_period = _heading(heading) in _PERIODS
    chance = _number(cell, is_period=is_period)
    if is_period:
        chance = 1 / max(chance, 1e-9)
    elif "%" in fold(heading.text) and "%" not in fold(cell.text):
        chance /= 100
    if chance > 1:
        reason = Message("“{text}” gives a chance of over 1 in a year", text=cell.text[:40])
        raise InputError(about(cell.place, reason))
    return chance


def _monotone(levels: Sequence[_Level]) -> Hazard:
    if not 2 <= len(levels) <= MAX_ROWS:
        raise InputError(
            Message("has {count} levels; give from 2 to {most}", count=len(levels), most=MAX_ROWS)
        )
    steps = [later.head_m - earlier.head_m for earlier, later in pairwise(levels)]
    way = 1 if 2 * sum(step > 0 for step in steps) >= len(steps) else -1
    for earlier, later in pairwise(levels):
        if way * (later.head_m - earlier.head_m) <= 0:
            reason = Message("the heads must rise, or fall, from each row to the next")
            raise InputError(about(later.place, reason))
        if way * (later.exceedance - earlier.exceedance) > 0:
            reason = Message(
                "beside {other}, the higher level is exceeded more often than the lower; the chance must fall as the "
                "head rises",
                other=earlier.place,
            )
            raise InputError(about(later.place, reason))
    rising = levels[::way]
    return Hazard(tuple(level.head_m for level in rising), tuple(level.exceedance for level in rising))
