"""A survey file as the gate reads it: its sheets with the use of every cell, or the doubt that stops it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from openpyxl.utils import range_boundaries

from ...geometry.message import message_of
from ..error_kinds import BAD_INPUT
from ..errors import InputError
from ..inputs.gates.schema import GateFile
from ..inputs.gates.surveys import read_for
from ..inputs.survey import Survey
from ..inputs.survey.labels import announces_summary
from ..inputs.survey.results import Reading
from ..inputs.survey.sheets import Sheet, letter, read_sheets
from ..studies.corrosion import corrosion_of

USES = ("reading", "design", "other", "label", "left_out", "outlier", "hole")
At = tuple[str | None, str]  # a sheet's name and a cell's


@dataclass(frozen=True)
class Use:
    kind: str  # one of USES
    reason: str = ""
    reading: Reading | None = None


@dataclass(frozen=True)
class SurveyView:
    sheets: Sequence[Sheet] = ()
    surveys: Sequence[Survey] = ()
    uses: dict[At, Use] = field(default_factory=dict)
    doubt: str | None = None  # that stops this file
    beside: str | None = None  # what stops it together with the gate's other surveys


def view_of(gate: GateFile, name: str) -> SurveyView:
    sheets: Sequence[Sheet] = ()
    try:
        sheets = read_sheets(gate.beside(name))
        surveys = read_for(gate, name)
    except InputError as error:
        return SurveyView(sheets, doubt=message_of(error))
    beside = None
    try:
        corrosion_of(gate)
    except BAD_INPUT as error:
        beside = message_of(error)
    return SurveyView(sheets, surveys, dict(_uses(surveys)), beside=beside)


def _uses(surveys: Sequence[Survey]) -> Iterator[tuple[At, Use]]:
    """A later one replaces an earlier."""
    for account in surveys[-1].ledger:
        use = Use(account.use if account.use in USES else "other", account.reason)
        yield from (((account.sheet, cell), use) for cells in account.cells for cell in _cells(cells))
    for survey in surveys:
        readings = {(one.sheet, one.cell): one for one in survey.readings}
        yield from ((at, Use("reading", reading=one)) for at, one in readings.items())
        for kind, found in (
            ("left_out", survey.skipped),
            ("outlier", survey.outliers),
            ("hole", survey.perforations),
        ):
            for one in found:
                yield (one.sheet, one.cell), Use(kind, one.text, readings.get((one.sheet, one.cell)))


def _cells(cells: str) -> Iterator[str]:
    left, top, right, bottom = range_boundaries(cells)
    return (f"{letter(x - 1)}{y}" for y in range(top, bottom + 1) for x in range(left, right + 1))


def sheets_read(sheets: Sequence[Sheet], chosen: Sequence[str] | None) -> list[str]:
    usual = [one.name for one in sheets if one.name and not (one.hidden or announces_summary(one.name))]
    return list(chosen or usual)


def line_key(sheet: Sheet, line: str) -> str:
    """A column's letter or a row's number as a hint names it, in this sheet alone and never as a header."""
    return f"{sheet.name}:{line}" if sheet.name else line if re.fullmatch(r"\d+", line) else f"{line}:{line}"
