"""From a file's sheets to its layout: tables, then each table's kind and columns, then whose the readings are."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from .....geometry.message import Message
from ..cells.sheet import Sheet
from ..layout import Layout
from ..ledger import Ledger, rows_of
from ..options import Options
from ..questions import Question, Unclear
from ..words.lengths import is_numeric
from . import selection
from .batches import Batch, batches_of
from .block import Block, RunDraft, SeriesDraft
from .frozen import table_layout
from .kinds import series_in
from .member_summaries import StatisticsOnly
from .notes import enter_notes, listed_designs, notes_on
from .odd_rows import reading_rows
from .quantity import settle_quantity
from .rows import Row
from .side_by_side import side_by_side, under_own_headings
from .sizes import check_heading_designs, settle_sizes, without_other_topics
from .table import Page, Table
from .tables import find_tables
from .turning import upright


def propose(sheets: Sequence[Sheet], options: Options) -> Layout:
    """With a question for each table that can be read in two ways. What rests on its answer is left open."""
    proposal = _Proposal(options, Ledger(sheets))
    with proposal.noting_questions():
        pages = [
            find_tables(sheet, options) for sheet in selection.wanted_sheets(sheets, options, proposal.ledger)
        ]
        proposal.read_tables(pages)
        if not proposal.questions:
            proposal.select(pages)
            proposal.settle_sizes(pages)
    return proposal.layout()


class _Proposal:
    def __init__(self, options: Options, ledger: Ledger) -> None:
        self.options = options
        self.ledger = ledger
        self.questions: list[Question] = []
        self._pages: Sequence[Page] = ()
        self._blocks: list[Block] = []
        self._gate: str | None = None
        self._if_no_readings: list[Question] = []  # that matter only if the file holds nothing else

    @contextmanager
    def noting_questions(self) -> Iterator[None]:
        try:
            yield
        except Unclear as unclear:
            self.questions.append(unclear.question)

    @property
    def _runs(self) -> list[RunDraft]:
        return [run for block in self._blocks for series in block.series for run in series.runs]

    def read_tables(self, pages: Sequence[Page]) -> None:
        self._pages = pages
        notes = [notes_on(page, self.options) for page in pages]
        # A sheet without readings, such as a cover, speaks for all the others.
        general = [
            note
            for page, on_page in zip(pages, notes, strict=True)
            if not _has_numbers(page)
            for note in on_page
        ]
        for page, on_page in zip(pages, notes, strict=True):
            enter_notes(page, self.options, self.ledger)
            if page.unread:
                self._if_no_readings.append(Question(page.unread))
                self.ledger.warn(page.unread)
            for table in (table for table in page.tables if table.rows):
                with self.noting_questions():
                    self._read_table(page, table, [*on_page, *general])

    def _read_table(self, page: Page, in_file: Table, notes: list[str]) -> None:
        for whole, all_columns in upright(in_file, self.options, self.ledger):
            parts = side_by_side(all_columns)
            for table, columns in zip(
                under_own_headings(whole, parts, page, self.options), parts, strict=True
            ):
                # It is in the layout from the start, so that a question about it can be shown beside its columns.
                self._blocks.append(Block(table, columns, [], notes, self.options, self.ledger))
                by_topic = _by_topic(reading_rows(table, columns, self.options, self.ledger))
                self._blocks.pop()
                for rows in by_topic:
                    self._read_block(Block(table, list(columns), rows, notes, self.options, self.ledger))

    def _read_block(self, block: Block) -> None:
        self._blocks.append(block)
        try:
            block.series = series_in(block)
        except StatisticsOnly as unclear:
            self._if_no_readings.append(unclear.question)
            rows = (row.index for row in block.rows)
            if cells := self.ledger.unentered(column.cell(row) for row in rows for column in block.columns):
                reason = Message("a table of statistics that lacks a count, a mean or a standard deviation")
                self.ledger.drop(cells, rows_of(cells), reason)
            block.rows = []

    def select(self, pages: Sequence[Page]) -> None:
        runs = self._runs
        selection.date_from_cover(pages, runs)
        selection.pits_as_deep_places(runs)
        selection.leave_out_summaries(runs, self.options, self.ledger)
        self._gate = selection.choose_gate(runs, self.options, self.ledger)
        selection.leave_out_as_asked(runs, self.options, self.ledger)
        if self._if_no_readings and not any(run.has_values for run in selection.counted(runs)):
            raise Unclear(self._if_no_readings[0].text, self._if_no_readings[0])
        selection.check_names(runs, self.options)

    def settle_sizes(self, pages: Sequence[Page]) -> None:
        runs = selection.counted(self._runs)
        check_heading_designs(runs)
        listed = listed_designs(pages, self._blocks)
        by_series: dict[SeriesDraft, list[Batch]] = defaultdict(list)
        for batch in without_other_topics(batches_of(runs, self.options), self.ledger):
            by_series[batch.series].append(batch)
        for series, batches in by_series.items():
            with self.noting_questions():
                for batch in batches:
                    settle_sizes(batch, listed, self.ledger)
                settle_quantity(series, batches, self.ledger)

    def layout(self) -> Layout:
        return Layout(
            tables=tuple(map(table_layout, self._blocks)),
            questions=tuple(dict.fromkeys(self.questions)),
            sheets=tuple(page.sheet.name for page in self._pages),
            gate=self._gate,
            notes=tuple(self.ledger.notes),
            doubts=tuple(self.ledger.doubts),
            uses=self.ledger.uses,
        )


def _has_numbers(page: Page) -> bool:
    rows = (page.sheet.rows[row] for table in page.tables for row in table.rows)
    return any(is_numeric(text) for texts in rows for text in texts[1:])


def _by_topic(rows: list[Row]) -> list[list[Row]]:
    """A heading that names another quantity starts another table, though the header is not repeated."""
    by_topic: dict[object, list[Row]] = defaultdict(list)
    for row in rows:
        by_topic[row.context.topic].append(row)
    return [*by_topic.values()] or [[]]
