"""One table's columns and rows of readings, and the drafts that its kind makes of them."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..columns import Column
from ..figures import Figure, figures_of
from ..layout import Kind, RowLayout, Run, Series, Standing, Subject
from ..ledger import Ledger
from ..options import Options
from ..words.lengths import Length
from ..words.roles import Role
from .headings import Context
from .rows import Row
from .table import Table


@dataclass(eq=False)
class Block:
    """`notes` is the text around the table, which may say that its readings include paint."""

    table: Table
    columns: list[Column]
    rows: list[Row]
    notes: Sequence[str]
    options: Options
    ledger: Ledger
    series: list["SeriesDraft"] = field(default_factory=list)

    def column(self, index: int) -> Column:
        return self.columns[index - self.columns[0].index]

    def change(self, column: Column) -> None:
        """Puts it in the place of the one with its index."""
        self.columns[column.index - self.columns[0].index] = column


@dataclass(eq=False)
class SeriesDraft:
    """Its `quantity` is None until something shows whether its values are thicknesses or depths."""

    block: Block
    layout: Series
    runs: list["RunDraft"] = field(default_factory=list)
    quantity: Role | None = None
    reason: str = ""

    @property
    def kind(self) -> Kind:
        return self.layout.kind

    @property
    def first(self) -> Column:
        return self.block.column(self.layout.values[0])


@dataclass(eq=False, kw_only=True)
class RunDraft:
    """`unit` and `design` are as the file gives them, until `sizes.py` settles them."""

    series: SeriesDraft
    subject: Subject
    context: Context
    columns: tuple[int, ...]
    unit: str | None
    design: Length | None
    design_line: int | None  # the heading that gives the design thickness, if no column or name does
    standing: Standing
    rows: list[RowLayout] = field(default_factory=list)
    design_mm: float | None = None
    _figures: list[Figure] | None = None

    def run(self) -> Run:
        return Run(
            subject=self.subject,
            unit=self.unit,
            design_mm=self.design_mm,
            standing=self.standing,
            columns=self.columns,
            rows=tuple(self.rows),
        )

    @property
    def figures(self) -> list[Figure]:
        if self._figures is None:
            block = self.series.block
            self._figures = [*figures_of(block.table.sheet, block.column, self.series.layout, self.run())]
        return self._figures

    def forget_figures(self) -> None:
        """After its series has become another kind."""
        self._figures = None

    @property
    def has_values(self) -> bool:
        return any(figure.values or figure.stands_in for figure in self.figures)

    @property
    def place(self) -> str:
        """Of its first cell, or its first with a number."""
        first = next((figure.cell for figure in self.figures if figure.values), None)
        return (first or self.series.block.table.sheet.cell(self.rows[0].index, self.columns[0])).place
