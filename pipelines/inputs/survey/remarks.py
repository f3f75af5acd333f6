"""The inspector's words, each with the member, the gate and the date that it is about."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ....geometry.groups import GROUPS
from ....geometry.message import Message
from .cells.sheet import Cell, Sheet
from .extract import Record
from .layout import Layout, Run, Standing, Subject, TableLayout
from .options import Options
from .other_words import other_words
from .results import Finding, Remark
from .template import GUIDE_SHEET
from .worded_cells import WordedCells, spans, upright
from .words.codes import key_in
from .words.dates import When
from .words.defects import Defect, defects_in, is_failed
from .words.identity import Identity, title_identity
from .words.labels import gate_in
from .words.lengths import fold
from .words.members import OTHER, member_in

_LEGENDS = ("legend", "图例")  # names of sheets
# Parts that carry none of the water's load.
_NOT_STRUCTURAL = re.compile("栏杆|爬梯|走道|止水|水封|handrail|ladder|walkway|seal")


@dataclass(frozen=True)
class Said:
    """A remark with the `defects` that it names, and the date of the readings beside it."""

    remark: Remark
    defects: tuple[Defect, ...]
    when: When | None
    cell: Cell
    is_of_the_plates: bool = True  # and not of a seal, a ladder or a name that is left out
    is_listed: bool = True  # among the remarks, as a bare figure is not

    @property
    def hole(self) -> Finding | None:
        if Defect.HOLE not in self.defects:
            return None
        return self.cell._replace(text=self.remark.text).finding(
            Message("says that the plate is holed"), self.remark.group
        )


def remarks_in(
    sheets: Sequence[Sheet], layout: Layout, records: Sequence[Record], options: Options
) -> list[Said]:
    """Of the gate that is read."""
    skipped = {record.cell for record in records if record.reason}
    read = {record.cell for record in records}
    texts = (text for sheet in sheets for row in sheet.rows for text in row if not text[-1:].isdigit())
    key = {code: meaning for text in texts for code, meaning in key_in(text).items()}
    said = []
    for sheet in (sheet for sheet in sheets if fold(sheet.name or "") not in _LEGENDS):
        if sheet.name not in layout.sheets:
            said += _on_an_unread_sheet(sheet, layout.gate)
            continue
        tables = [table for table in layout.tables if table.sheet == sheet.name]
        worded = WordedCells(sheet, tables, read, skipped, key)
        page = _Page(sheet, tables, worded.tables_of_row, layout.gate, options)
        known = [*worded]
        said += [remark for words in known if (remark := page.placed(*words))]
        others = (page.placed(*words) for words in other_words(worded, {words.cell for words in known}))
        said += _once_a_member(filter(None, others))
        figures = (page.placed(*words) for words in worded.unread_extremes())
        said += [replace(figure, is_listed=False) for figure in figures if figure]
    return said


def _on_an_unread_sheet(sheet: Sheet, gate: str | None) -> list[Said]:
    """Its rows that tell of defects, as plain remarks: whoever leaves out a sheet's readings may not think of those."""
    is_of_another_gate = gate_in(sheet.name or "") not in (gate, None)
    if is_of_another_gate or sheet.name == GUIDE_SHEET:
        return []
    rows = ([*sheet.cells(row)] for row in range(1, len(sheet.rows)))
    return [
        Said(
            Remark(None, None, "; ".join(cell.text for cell in cells), cells[0].name, sheet.name),
            (),
            None,
            cells[0],
            is_of_the_plates=False,
        )
        for cells in rows
        if any(defects_in(cell.text) or is_failed(cell.text) for cell in cells)
    ]


def _once_a_member(remarks: Iterable[Said]) -> list[Said]:
    """A column may say the same at each of a member's points."""
    first: dict[object, Said] = {}
    for said in remarks:
        first.setdefault((said.remark.member, said.remark.text, said.when), said)
    return [*first.values()]


@dataclass
class _Page:
    sheet: Sheet
    tables: Sequence[TableLayout]
    tables_of_row: Mapping[int, Sequence[TableLayout]]
    gate: str | None
    options: Options

    def placed(self, cell: Cell, text: str, defects: tuple[Defect, ...]) -> Said | None:
        """With its member. None if it is about another gate, or about a row or a part that is left out."""
        if self.options.said(self.sheet.name, self.sheet.row_line(cell.row)) == "ignore":
            return None
        runs = self._runs_at(cell)
        if self._is_of_another_gate(cell, runs):
            return None
        runs = [run for run in runs if run.standing is not Standing.OTHER_GATE]
        subjects = {run.subject for run in runs} or self._named_in_row(cell)
        subject = next(iter(subjects)) if len({subject[:4] for subject in subjects}) == 1 else None
        is_of_the_plates = not (subject and subject.member.group in (OTHER, "ignore"))
        if subject and not is_of_the_plates:
            # A hole there is in no plate of the model, but a crack in a lug or a trunnion matters.
            matters = not _NOT_STRUCTURAL.search(fold(subject.name))
            defects = tuple(
                defect for defect in defects if matters and defect not in (Defect.HOLE, Defect.NOT_MEASURED)
            )
        groups = {each.member.group for each in subjects}
        group = groups.pop() if len(groups) == 1 else None
        level, side, label = subject.identity if subject else Identity()
        remark = Remark(
            member=subject.full_name if subject else None,
            kind=defects[0].in_gate_file if defects else None,
            text=text,
            cell=cell.name,
            sheet=cell.sheet,
            group=group if group in GROUPS else None,
            level=level,
            side=side,
            label=label,
        )
        dates = {run.subject.when for run in runs or self._runs}
        return Said(remark, defects, dates.pop() if len(dates) == 1 else None, cell, is_of_the_plates)

    @cached_property
    def _runs(self) -> list[Run]:
        return [run for table in self.tables for series in table.series for run in series.runs]

    def _runs_at(self, cell: Cell) -> list[Run]:
        """Those that the cell is in; or else those of its row, in the table that it stands in."""
        tables = self.tables_of_row.get(cell.row, [])
        tables = [table for table in tables if spans(table, upright(table, cell)[1])] or tables
        runs = [
            (table, run)
            for table in tables
            for run in self._runs_by_row(table).get(upright(table, cell)[0], ())
        ]
        inside = [run for table, run in runs if upright(table, cell)[1] in run.columns]
        of_turned = [
            run for table in tables if table.turned for series in table.series for run in series.runs
        ]
        return inside or [run for _, run in runs] or of_turned

    def _runs_by_row(self, table: TableLayout) -> dict[int, list[Run]]:
        if id(table) not in self._indexed:
            by_row = self._indexed[id(table)] = defaultdict(list)
            for run in (run for series in table.series for run in series.runs):
                for row in run.rows:
                    by_row[row.index].append(run)
        return self._indexed[id(table)]

    @cached_property
    def _indexed(self) -> dict[int, dict[int, list[Run]]]:
        return {}

    def _is_of_another_gate(self, cell: Cell, runs: Sequence[Run]) -> bool:
        """By its readings; or else by a gate that its row names, or the only one on its sheet."""
        if runs or self.gate is None:
            return bool(runs) and all(run.standing is Standing.OTHER_GATE for run in runs)
        named = {gate_in(text) for text in self._texts_beside(cell)} - {None}
        gates = named or {run.subject.gate for run in self._runs} or {gate_in(self.sheet.name or "")}
        return not gates & {self.gate, None}

    def _texts_beside(self, cell: Cell) -> list[str]:
        return (
            [text for text in self.sheet.spread[cell.row] if text]
            if cell.row < len(self.sheet.rows)
            else [cell.text]
        )

    def _named_in_row(self, cell: Cell) -> set[Subject]:
        """The members that a row without readings names: in a cell of their own, or else in the remark."""
        names = self.options.names
        naming = [text for text in self._texts_beside(cell) if member_in(text, names).structure]
        is_beside_readings = any(self._runs_by_row(table).get(cell.row) for table in self.tables)
        in_other_cells = [] if is_beside_readings else [text for text in naming if text != cell.text]
        texts = in_other_cells or [text for text in naming if text == cell.text]
        return {
            Subject(text, text, member_in(text, names), title_identity(text), None, None, ())
            for text in texts
        }
