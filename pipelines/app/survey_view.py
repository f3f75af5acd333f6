"""A survey file as the gate reads it: its sheets with the use of every cell, or the questions that stop it."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from openpyxl.utils import range_boundaries

from ...geometry.message import Message, joined, message_of
from ..assessment.findings import Kind
from ..assessment.screens.inputs import survey_dates
from ..error_kinds import BAD_INPUT
from ..errors import InputError
from ..inputs.gates.schema import GateFile
from ..inputs.gates.surveys import hints_for
from ..inputs.survey import Survey
from ..inputs.survey.cells.opening import read_sheets
from ..inputs.survey.cells.sheet import Sheet, letter
from ..inputs.survey.layout import ColumnLayout, TableLayout
from ..inputs.survey.questions import Question, Unclear
from ..inputs.survey.read import read_with_layout
from ..inputs.survey.results import Reading
from ..inputs.survey.words.labels import announces_summary
from ..studies.corrosion import corrosion_of, unused_readings

USES = ("reading", "design", "other", "label", "left_out", "outlier", "hole", "defect")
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
    tables: Sequence[TableLayout] = ()
    questions: Sequence[Question] = ()  # that stop this file
    beside: str | None = None  # what stops it together with the gate's other surveys
    notes: Sequence[str] = ()  # on readings that fit none of the gate's members

    @property
    def gate_ids(self) -> list[str]:
        """The gates that share the file, while none has been chosen."""
        return _gates_asked_about(self.questions)

    @property
    def warnings(self) -> list[Question]:
        """Each with the answers that would settle it, if it has any."""
        answerable = {question.text: question for survey in self.surveys for question in survey.questions}
        texts = dict.fromkeys(text for survey in self.surveys for text in survey.warnings)
        return [answerable.get(text, Question(text)) for text in texts]

    def columns_on(self, sheet: Sheet) -> dict[str, list[ColumnLayout]]:
        """By their letters, or their row numbers if they are transposed: one for each role that the tables give."""
        by_line: dict[str, dict[object, ColumnLayout]] = defaultdict(dict)
        for table in (table for table in self.tables if table.sheet == sheet.name):
            for column in (column for column in table.columns if column.role):
                by_line[column.line.key].setdefault((column.role, column.statistic), column)
        return {line: [*columns.values()] for line, columns in by_line.items()}


def view_of(gate: GateFile, name: str) -> SurveyView:
    sheets: Sequence[Sheet] = ()
    try:
        sheets = read_sheets(gate.beside(name))
        layout, surveys = read_with_layout(gate.beside(name), **hints_for(gate, name))
    except InputError as error:
        return SurveyView(sheets, questions=[getattr(error, "question", Question(message_of(error)))])
    if layout.questions:
        return SurveyView(sheets, tables=layout.tables, questions=layout.questions)
    uses = dict(_uses(surveys))
    future = (found for found in survey_dates(surveys) if found.kind is Kind.FUTURE_DATE)
    dates = [Question(joined(found.text, " ", found.remedy or "")) for found in future]
    try:
        corroded = corrosion_of(gate)
    except BAD_INPUT as error:
        return SurveyView(sheets, surveys, uses, layout.tables, dates, beside=message_of(error))
    lacked = Use("left_out", Message("the gate has no such plates"))
    uses |= {
        at: lacked for at, use in uses.items() if use.reading and use.reading.group not in corroded.groups
    }
    return SurveyView(
        sheets, surveys, uses, layout.tables, dates, notes=[*unused_readings(surveys, corroded.condition)]
    )


def gates_in(gate: GateFile, name: str) -> list[str]:
    """The gates that share one of the gate's surveys, whichever of them it reads."""
    try:
        layout, _ = read_with_layout(gate.beside(name), **{**hints_for(gate, name), "gate_id": None})
    except Unclear as error:
        return _gates_asked_about([error.question])
    return _gates_asked_about(layout.questions)


def _gates_asked_about(questions: Sequence[Question]) -> list[str]:
    answers = (answer for question in questions for answer in question.answers)
    choices = (choice for answer in answers for choice in answer.choices if choice.hint == "gate_id")
    return [choice.value for choice in choices if choice.value and choice.value != "all"]


def unsettled_survey(gate: GateFile) -> str | None:
    """The first of the gate's surveys about which the page has a question."""
    at_odds = (name for name in gate.corrosion.survey[:1] if view_of(gate, name).beside)
    return survey_with_a_question(gate) or next(at_odds, None)


def survey_with_a_question(gate: GateFile, beside: str = "") -> str | None:
    return next(
        (name for name in gate.corrosion.survey if name != beside and view_of(gate, name).questions), None
    )


def _uses(surveys: Sequence[Survey]) -> Iterator[tuple[At, Use]]:
    """A later one replaces an earlier."""
    for account in surveys[-1].ledger:
        use = Use(account.use if account.use in USES else "other", account.reason)
        yield from (((account.sheet, cell), use) for cells in account.cells for cell in _cells(cells))
    for survey in surveys:
        readings = {(one.sheet, one.cell): one for one in survey.readings}
        yield from ((at, Use("reading", reading=one)) for at, one in readings.items())
        for defect in survey.defects:
            yield (
                (defect.sheet, defect.cell),
                Use("defect", defect.text, readings.get((defect.sheet, defect.cell))),
            )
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
