"""The inspector's words: remarks, notes on cells, and any other text that names a defect."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from ....geometry.groups import GROUPS
from ....geometry.message import Message
from .cells.sheet import Cell, Sheet
from .extract import Record
from .layout import Layout, Run, Standing, Subject, TableLayout
from .options import Options
from .results import Finding, Remark
from .words.dates import When
from .words.defects import Defect, defects_in, denied_soundness, denies, is_joint
from .words.identity import Identity, title_identity
from .words.labels import gate_in
from .words.lengths import fold, is_ditto, is_numeric, is_placeholder
from .words.losses import losses_in
from .words.members import OTHER, member_in
from .words.roles import Role

# Parts that carry none of the water's load.
_NOT_STRUCTURAL = re.compile("栏杆|爬梯|走道|止水|水封|handrail|ladder|walkway|seal")
_NOTE = re.compile(r"[备附]?注|说明|(?:notes?|remarks?|comments?)\b")
_OF_DAMAGE = re.compile(
    r"锈|蚀|坑|缺陷|损|外观|病害|问题|\b(?:corro|rust|pit|defect|damage|flaw|find|observ|visual)"
)
_TICK = re.compile("[x×√✓✔]")
_LONGEST_LIST = 100  # rows of a checklist
_LONGEST_LABEL = 16  # characters: a longer text is a sentence, and no label of the cells after it


@dataclass(frozen=True)
class Said:
    """A remark with the `defects` that it names, and the date of the readings beside it."""

    remark: Remark
    defects: tuple[Defect, ...]
    when: When | None
    cell: Cell
    is_of_the_plates: bool = True  # and not of a seal, a ladder or a name that is left out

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
    """Of the gate that is read, on the sheets that are."""
    skipped = {record.cell for record in records if record.reason}
    said = []
    for sheet in (sheet for sheet in sheets if sheet.name in layout.sheets):
        page = _Page(
            sheet, [table for table in layout.tables if table.sheet == sheet.name], layout.gate, options
        )
        said += [remark for words in page.words(skipped) if (remark := page.placed(*words))]
    return said


@dataclass
class _Page:
    sheet: Sheet
    tables: Sequence[TableLayout]
    gate: str | None
    options: Options

    def words(self, skipped: set[Cell]) -> Iterator[tuple[Cell, str, tuple[Defect, ...]]]:
        """Each cell whose words count, with those words and the defects that they name."""
        for row in range(len(self.sheet.rows)):
            headers = self._headers_over(row)
            for cell in self.sheet.cells(row):
                header = headers[cell.column]
                if not is_numeric(cell.text) or _asked_about(header):
                    yield from self._in_cell(cell, header, skipped)
        for (row, column), look in self.sheet.looks.items():
            if look.note:
                yield Cell(self.sheet.name, row, column, look.note), look.note, defects_in(look.note)

    def _in_cell(
        self, cell: Cell, header: str, skipped: set[Cell]
    ) -> Iterator[tuple[Cell, str, tuple[Defect, ...]]]:
        """A header such as 裂纹 speaks through the cells that it heads: a count, a length, a "yes"."""
        text = cell.text
        if cell.row in self._header_rows or cell.look.note.startswith(text):
            return
        if _asked_about(header):
            if not denies(text):
                yield cell, f"{header}: {text}", defects_in(text) or _asked_about(header)
        elif defects := denied_soundness(header, text):
            yield cell, f"{header}: {text}", defects
        elif defects := defects_in(text) or _with_its_header(text, header):
            if not self._is_label_of_denials(cell):
                yield cell, text, defects
        elif self._is_unread(cell, header) and not denies(text):
            yield cell, f"{header}: {text}", ()
        elif (
            self._is_remark(cell)
            or losses_in(text)
            or (cell in skipped and re.search(r"[^\W\d]{2}.{2}", text))
        ):
            says_nothing = is_placeholder(text) or is_ditto(text) or text.startswith("#")
            yield from [] if says_nothing else [(cell, text, ())]

    def _is_unread(self, cell: Cell, header: str) -> bool:
        """Whether it stands in a column that no step reads, and that may tell of the steel's state."""
        roles = [_role_at(table, cell) for table in self._tables_of_row.get(cell.row, ()) if table.series]
        return bool(roles and {*roles} <= {None, Role.IGNORE, Role.PIT} and _OF_DAMAGE.search(fold(header)))

    def _is_remark(self, cell: Cell) -> bool:
        """In a column of remarks, or a note outside the tables."""
        if cell.row not in self._tables_of_row:
            return bool(_NOTE.match(fold(cell.text))) and not _NOTE.fullmatch(fold(cell.text).rstrip(": "))
        return any(_role_at(table, cell) is Role.REMARK for table in self._tables_of_row[cell.row])

    def _is_label_of_denials(self, cell: Cell) -> bool:
        """As in 锈穿 | 0, or "Cracks | none"."""
        texts = self.sheet.rows[cell.row]
        after = [
            self._ticked(cell.row, at) or text for at, text in enumerate(texts) if text and at > cell.column
        ]
        if not after or len(fold(cell.text)) >= _LONGEST_LABEL or "0" in texts[: cell.column]:
            return False
        is_bare = not re.search(r"\d", cell.text) and not any(map(is_numeric, texts[1 : cell.column]))
        return is_bare and all(map(denies, after)) and any(re.search(r"\w", text) for text in after)

    def _ticked(self, row: int, column: int) -> str:
        """The answer at the head of a checklist's column, if this cell ticks it."""
        if not _TICK.fullmatch(fold(self.sheet.rows[row][column])):
            return ""
        above = (texts[column] for texts in reversed(self.sheet.rows[max(row - _LONGEST_LIST, 0) : row]))
        return next((text for text in above if text and not _TICK.fullmatch(fold(text))), "")

    @cached_property
    def _header_rows(self) -> set[int]:
        return {row for table in self.tables for row in table.header_rows}

    @cached_property
    def _tables_of_row(self) -> dict[int, list[TableLayout]]:
        tables = defaultdict(list)
        for table in self.tables:
            for row in table.body_rows:
                tables[row].append(table)
        return dict(tables)

    def _headers_over(self, row: int) -> list[str]:
        """By column. They are empty for a row that is in no table."""
        tables = self._tables_of_row.get(row)
        return self._headers[tables[0].header_rows if tables else range(0)]

    @cached_property
    def _headers(self) -> dict[range, list[str]]:
        spread = self.sheet.spread
        columns = range(len(spread[0]))
        return {
            rows: [" ".join(dict.fromkeys(spread[row][column] for row in rows)).strip() for column in columns]
            for rows in {range(0), *(table.header_rows for table in self.tables)}
        }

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
        tables = self._tables_of_row.get(cell.row, [])
        tables = [table for table in tables if _spans(table, _upright(table, cell)[1])] or tables
        runs = [
            (table, run)
            for table in tables
            for run in self._runs_by_row(table).get(_upright(table, cell)[0], ())
        ]
        inside = [run for table, run in runs if _upright(table, cell)[1] in run.columns]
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
        texts = [text for text in naming if text != cell.text] or naming
        return {
            Subject(text, text, member_in(text, names), title_identity(text), None, None, ())
            for text in texts
        }


@lru_cache(maxsize=4096)
def _asked_about(header: str) -> tuple[Defect, ...]:
    """The defects that a header names, also as a question: 有无裂纹."""
    return defects_in(re.sub(r"有无|是否|有没有|[?？]|(?i:\(y/n\))", " ", header))


def _with_its_header(text: str, header: str) -> tuple[Defect, ...]:
    """Under "Bolts", "2 missing" is a defect."""
    return defects_in(f"{header} {text}") if is_joint(header) else ()


def _upright(table: TableLayout, cell: Cell) -> tuple[int, int]:
    """A cell's row and column in the upright table."""
    return (cell.column, table.turned.index(cell.row)) if table.turned else (cell.row, cell.column)


def _role_at(table: TableLayout, cell: Cell) -> Role | None:
    column = _upright(table, cell)[1]
    return table.column(column).role if _spans(table, column) else None


def _spans(table: TableLayout, column: int) -> bool:
    return table.columns[0].index <= column <= table.columns[-1].index
