"""The cells whose words count: remarks, notes, defects, and whatever else may tell of damage and no step has read."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import islice
from typing import NamedTuple

from .cells.sheet import Cell, Sheet
from .layout import Kind, TableLayout
from .words.codes import key_in, meaning_of
from .words.defects import (
    Defect,
    asks_if_sound,
    defects_in,
    defects_of_failed,
    denied_soundness,
    denies,
    failed_in_line,
    is_failed,
    is_joint,
    is_ordinary,
    tells_of_damage,
    ticked_in,
    unsafe_grade,
)
from .words.labels import design_in, is_prose, is_quantity, is_title
from .words.lengths import fold, is_ditto, is_numeric, is_placeholder, length
from .words.losses import losses_in
from .words.members import member_in
from .words.roles import LABELS, Role, Statistic
from .words.vocabulary import COATING

_NOTE = re.compile(r"[备附]?注|说明|(?:notes?|remarks?|comments?)\b")
_OF_A_CODE = re.compile(r"级|代[号码]|类[型别]|状[况态]|\b(?:grade|code|condition|rating|state|cs)\b")
_WORST = ((Statistic.MAX, Role.DEPTH), (Statistic.MIN, Role.THICKNESS))
_READ_AS_WORDS = {*LABELS, Role.REMARK}
_LONGEST_NAME = 8  # Chinese characters
_YES_OR_NO = re.compile("[yn有无是否]|yes|no")
_TICK = re.compile("[x×√✓✔]")
_LONGEST_ANSWER = 3  # characters: such as 是 or CS3, which say nothing without their header
_MOST_ANSWERS = 12  # after one label
_LONGEST_LIST = 100  # rows of a checklist
_LONGEST_LABEL = 16  # characters: a longer text is a sentence, and no label of the cells after it


class Words(NamedTuple):
    """`text` has the cell's header before it, where that is needed to understand it."""

    cell: Cell
    text: str
    defects: tuple[Defect, ...] = ()


@dataclass
class WordedCells:
    """`read` are the cells that gave a record, and `skipped` those among them that gave no depth.

    `key` gives the meaning of the codes that the file explains.
    """

    sheet: Sheet
    tables: Sequence[TableLayout]
    read: Set[Cell]
    skipped: Set[Cell]
    key: Mapping[str, str]

    def __iter__(self) -> Iterator[Words]:
        coded = {words.cell: words for words in self._coded()}
        yield from coded.values()
        for words in self._in_words():
            is_the_key = coded and key_in(words.cell.text)
            if words.cell not in coded and not is_the_key:
                yield words

    def _coded(self) -> Iterator[Words]:
        """The cells of a table that hold a code, with its meaning. A bare number needs a header that asks for one."""
        for row in self.tables_of_row if self.key else ():
            for cell in self.sheet.cells(row):
                meaning = meaning_of(cell.text, self.key)
                if meaning and (
                    not length(cell.text) or _OF_A_CODE.search(fold(self._headers_over(row)[cell.column]))
                ):
                    yield Words(cell, f"{cell.text}: {meaning}", defects_in(meaning))

    def _in_words(self) -> Iterator[Words]:
        for row in self.rows_below_headers:
            headers = self._headers_over(row)
            for cell in self.sheet.cells(row):
                if self._heads_yes_or_no(row, cell.column):
                    continue
                header = headers[cell.column] or self._question_over(cell)
                is_worded = _asked_about(header) or not (
                    length(cell.text) or cell.look.note.startswith(cell.text)
                )
                if (
                    is_worded
                    and not self._heads_ticks(cell)
                    and (
                        words := self._of_a_defect(cell, header)
                        or self._of_a_checklist(cell)
                        or self._of_no_defect(cell, header)
                    )
                ):
                    yield words
        for (row, column), look in self.sheet.looks.items():
            if look.note:
                yield Words(Cell(self.sheet.name, row, column, look.note), look.note, defects_in(look.note))

    def unread_extremes(self) -> Iterator[Words]:
        """The pits, greatest losses and least thicknesses of the tables that gave no records."""
        for table in (table for table in self.tables if not (table.series or table.turned)):
            for column in table.columns:
                is_extreme = column.role is Role.PIT or (column.statistic, column.quantity) in _WORST
                cells = (self.sheet.cell(row, column.index) for row in table.body_rows if is_extreme)
                header = " ".join(column.header)
                yield from (Words(cell, f"{header}: {cell.text}") for cell in cells if length(cell.text))

    def _of_a_defect(self, cell: Cell, header: str) -> Words | None:
        """A header such as 裂纹 speaks through the cells that it heads: a count, a length, a "yes"."""
        text = cell.text
        if asked := _asked_about(header):
            return None if denies(text) else Words(cell, f"{header}: {text}", defects_in(text) or asked)
        if defects := denied_soundness(header, text):
            return Words(cell, f"{header}: {text}", defects)
        for label in (self.header_over(cell), self._label_before(cell)):
            if defects := unsafe_grade(label, text):
                return Words(cell, f"{label}: {text}", defects)
        answers = self._answers_after(cell) if asks_if_sound(text) and not cell.column else []
        if len(answers) == 1 and (defects := denied_soundness(text, answers[0])):
            return Words(cell, f"{text} {answers[0]}", defects)
        is_of_paint = re.fullmatch(rf"(?:{COATING}) ?(?:[状情]况|状态|外观|condition)", fold(header))
        defects = defects_in(f"涂层{text}" if is_of_paint else text) or _with_its_header(text, header)
        defects = defects or _with_its_header(text, self._label_before(cell)) or failed_in_line(text)
        if is_joint(header) and text in ("×", "✗"):
            return Words(cell, f"{header}: {text}", defects_of_failed(header))
        if not defects and re.match("缺陷|defect", fold(header)) and not is_ordinary(text):
            return Words(cell, f"{header}: {text}", (Defect.BROKEN,))  # such as a code of the form's own
        return Words(cell, text, defects) if defects and not self._is_label_of_denials(cell) else None

    def _of_a_checklist(self, cell: Cell) -> Words | None:
        """A tick under "Unsat". Without readings beside it, also any tick not for "sound", or a joint's "Unsat"."""
        ticked = self._ticked(cell.row, cell.column)
        answer = ticked or cell.text
        if not (ticked or is_failed(answer)):
            return None
        row = list(self.sheet.cells(cell.row))
        item = next((each.text for each in row if not is_numeric(each.text)), cell.text)
        if ticked and is_failed(answer):
            return Words(cell, f"{item}: {answer}", defects_of_failed(item))
        has_readings = any(each in self.read and each not in self.skipped for each in row)
        if item == cell.text or denies(answer) or has_readings or not (ticked or is_joint(item)):
            return None
        return Words(cell, f"{item}: {answer}", defects_of_failed(item) if is_failed(answer) else ())

    def _heads_ticks(self, cell: Cell) -> bool:
        """As "Fail" does beside "Pass". It then says nothing by itself."""
        if not is_failed(cell.text) or not any(map(denies, filter(None, self.sheet.rows[cell.row]))):
            return False
        below = self.sheet.rows[cell.row + 1 : cell.row + 2]
        return any(_TICK.fullmatch(fold(text)) for texts in below for text in texts)

    def _of_no_defect(self, cell: Cell, header: str) -> Words | None:
        text = cell.text
        if _asked_about(header) or is_placeholder(text) or is_ditto(text) or text.startswith("#"):
            return None
        tables = self.tables_of_row.get(cell.row, ())
        roles = {_role_at(table, cell) for table in tables}
        is_read = (
            cell in self.read or roles & _READ_AS_WORDS or any(_is_a_class(table, cell) for table in tables)
        )
        is_a_graded_remark = _OF_A_CODE.search(fold(header)) and re.search("[一-鿿]{2}|[a-z]{4}", text)
        if (tells_of_damage(header) or is_a_graded_remark) and not (
            is_read or denies(text) or is_quantity(text)
        ):
            return Words(cell, f"{header}: {text}")
        is_note = not roles and _NOTE.match(fold(text)) and not _NOTE.fullmatch(fold(text).rstrip(": "))
        is_for_a_reading = cell in self.skipped and re.search(r"[^\W\d]{2}.{2}", text)
        if (
            Role.REMARK in roles
            and header
            and not _NOTE.search(fold(header))
            and len(text) <= _LONGEST_ANSWER
        ):
            return Words(cell, f"{header}: {text}")
        if Role.REMARK in roles or is_note or is_for_a_reading or _is_a_finding(text):
            return Words(cell, text)
        return None

    def _is_label_of_denials(self, cell: Cell) -> bool:
        """As in 锈穿 | 0, or "Cracks | none"."""
        texts = self.sheet.rows[cell.row]
        after = self._answers_after(cell)
        is_an_item = not any(texts[: cell.column]) and [*map(fold, after)] in (["n"], ["no"])
        if (
            not after
            or (len(fold(cell.text)) >= _LONGEST_LABEL and not is_an_item)
            or "0" in texts[: cell.column]
        ):
            return False
        is_bare = not re.search(r"\d", cell.text) and not any(map(is_numeric, texts[1 : cell.column]))
        return is_bare and all(map(denies, after)) and any(re.search(r"\w", text) for text in after)

    def _answers_after(self, cell: Cell) -> list[str]:
        """The rest of its row, with each tick as the answer that it stands under."""
        texts = self.sheet.rows[cell.row]
        filled = (column for column in range(cell.column + 1, len(texts)) if texts[column])
        return [self._ticked(cell.row, column) or texts[column] for column in islice(filled, _MOST_ANSWERS)]

    def _ticked(self, row: int, column: int) -> str:
        """The answer at the head of a checklist's column, if this cell ticks it."""
        if not _TICK.fullmatch(fold(self.sheet.rows[row][column])):
            return ""
        above = (texts[column] for texts in reversed(self.sheet.rows[max(row - _LONGEST_LIST, 0) : row]))
        return next((text for text in above if text and not _TICK.fullmatch(fold(text))), "")

    def is_a_label(self, cell: Cell) -> bool:
        """Whether it was read as a member, a place, a date, a design thickness or the like."""
        roles = {_role_at(table, cell) for table in self.tables_of_row.get(cell.row, ()) if table.series}
        return bool(roles & {*LABELS, Role.DESIGN, Role.STATED_DESIGN})

    def header_over(self, cell: Cell) -> str:
        """That of its table. Outside any, the first row of the rows that it stands among serves as one."""
        if cell.row in self.tables_of_row:
            return self._headers_over(cell.row)[cell.column]
        top = self._top_of_block.get(cell.row, cell.row)
        return self.sheet.rows[top][cell.column] if top < cell.row else ""

    def heads_a_block(self, row: int) -> bool:
        """Whether it has three or more short labels, and serves as the header of the rows below."""
        texts = [*filter(None, self.sheet.rows[row])]
        are_labels = len(texts) > 2 and all(len(text) < _LONGEST_LABEL for text in texts)
        return are_labels and self._top_of_block.get(row + 1) == row

    def _heads_yes_or_no(self, row: int, column: int) -> bool:
        """As "Cracks" does in a table of members that the search for readings has passed over."""
        is_a_top = self._top_of_block.get(row + 1) == row
        return is_a_top and bool(_YES_OR_NO.fullmatch(fold(self.sheet.rows[row + 1][column])))

    def _question_over(self, cell: Cell) -> str:
        top = self._top_of_block.get(cell.row, cell.row)
        return self.header_over(cell) if top < cell.row and self._heads_yes_or_no(top, cell.column) else ""

    def _label_before(self, cell: Cell) -> str:
        """In a form of labels and answers. A cell beside readings has its header instead."""
        if cell.row in self.rows_read:
            return ""
        return next(filter(None, reversed(self.sheet.rows[cell.row][: cell.column])), "")

    @cached_property
    def _top_of_block(self) -> dict[int, int]:
        """For each row of several cells outside the tables, the row that heads its like, if that holds only words."""
        tops: dict[int, int] = {}
        for row in self.rows_below_headers:
            texts = [*filter(None, self.sheet.rows[row])]
            if len(texts) < 2 or row in self.tables_of_row:
                continue
            if row - 1 in tops:
                tops[row] = tops[row - 1]
            elif not any(text.endswith((":", "：")) or re.search(r"\d", text) for text in texts):
                tops[row] = row
        return tops

    @cached_property
    def rows_read(self) -> set[int]:
        """Those that gave a depth."""
        return {cell.row for cell in self.read if cell.sheet == self.sheet.name and cell not in self.skipped}

    @cached_property
    def rows_below_headers(self) -> list[int]:
        """All but those of the tables' headers."""
        headers = {row for table in self.tables for row in table.header_rows}
        return [row for row in range(len(self.sheet.rows)) if row not in headers]

    @cached_property
    def tables_of_row(self) -> dict[int, list[TableLayout]]:
        tables = defaultdict(list)
        for table in self.tables:
            for row in table.body_rows:
                tables[row].append(table)
        return dict(tables)

    def _headers_over(self, row: int) -> list[str]:
        """By column. They are empty for a row that is in no table."""
        tables = self.tables_of_row.get(row)
        return self._headers[tables[0].header_rows if tables else range(0)]

    @cached_property
    def _headers(self) -> dict[range, list[str]]:
        spread = self.sheet.spread
        columns = range(len(spread[0]))
        return {
            rows: [" ".join(dict.fromkeys(spread[row][column] for row in rows)).strip() for column in columns]
            for rows in {range(0), *(table.header_rows for table in self.tables)}
        }


@lru_cache(maxsize=65536)
def _is_a_finding(text: str) -> bool:
    """A figure of loss, or a sentence about a member or about damage, wherever it stands."""
    plain = fold(text)
    has_clauses = len(re.findall("[一-鿿]", plain)) > _LONGEST_NAME and re.search("[,;。]", plain)
    is_a_heading = design_in(text) or (is_title(text) and not text.endswith((".", "。")))
    is_a_sentence = (is_prose(text) or has_clauses) and not is_a_heading
    return bool(losses_in(text) or (is_a_sentence and (member_in(text, {}).named or tells_of_damage(text))))


@lru_cache(maxsize=4096)
def _asked_about(header: str) -> tuple[Defect, ...]:
    """The defects that a header names, also as a question: 有无裂纹."""
    return defects_in(re.sub(r"有无|是否|有没有|[?？]|(?i:\(y/n\))", " ", header))


def _with_its_header(text: str, header: str) -> tuple[Defect, ...]:
    """Under "Bolts", "2 missing" is a defect."""
    return defects_in(f"{header} {ticked_in(text)}") if is_joint(header) and not defects_in(header) else ()


def upright(table: TableLayout, cell: Cell) -> tuple[int, int]:
    """A cell's row and column in the upright table."""
    return (cell.column, table.turned.index(cell.row)) if table.turned else (cell.row, cell.column)


def _is_a_class(table: TableLayout, cell: Cell) -> bool:
    return table.kind is Kind.CLASSES and is_numeric(cell.text)


def _role_at(table: TableLayout, cell: Cell) -> Role | None:
    column = upright(table, cell)[1]
    return table.column(column).role if spans(table, column) else None


def spans(table: TableLayout, column: int) -> bool:
    return table.columns[0].index <= column <= table.columns[-1].index
