"""A table's draft as plain data."""

from dataclasses import replace

from ..cells.sheet import letter
from ..layout import ColumnLayout, Kind, Standing, TableLayout
from ..words.roles import Role
from .block import Block, SeriesDraft


def table_layout(block: Block) -> TableLayout:
    table = block.table
    in_file = table.in_file or table
    columns = {column.index: column.without_cells() for column in block.columns}
    for series in block.series:
        columns |= {index: _as_read(columns[index], series) for index in series.layout.values}
    body_rows = table.sheet.turned[len(in_file.header_rows) :] or tuple(in_file.rows)
    return TableLayout(
        sheet=table.sheet.name,
        cells=_range(block, [*in_file.header_rows, *body_rows]),
        kind=block.series[0].kind if block.series else None,
        is_transposed=bool(table.sheet.turned),
        columns=tuple(columns.values()),
        series=tuple(
            replace(series.layout, runs=tuple(run.run() for run in series.runs)) for series in block.series
        ),
        rows=tuple(row.index for row in block.rows),
        turned=table.sheet.turned,
        header_rows=in_file.header_rows,
        body_rows=body_rows,
    )


def _as_read(column: ColumnLayout, series: SeriesDraft) -> ColumnLayout:
    """With what its values were settled to be."""
    units = {run.unit for run in series.runs if run.standing is Standing.COUNTED and run.has_values}
    takes_quantity = series.kind in (Kind.READINGS, Kind.CLASSES) and series.quantity is not None
    is_new = takes_quantity and column.role is not series.quantity
    return replace(
        column,
        role=series.quantity if takes_quantity else column.role,
        is_bare=column.role is Role.READING,
        quantity=series.quantity or column.quantity,
        unit=units.pop() if len(units) == 1 else column.unit,
        reason=series.reason if is_new else column.reason,
    )


def _range(block: Block, rows: list[int]) -> str:
    """From the file's rows that it takes."""
    if block.table.sheet.turned:
        across = [0, max(block.table.rows)]
    else:
        across = [column.index for column in block.columns if column.header or column.filled] or [0]
    return f"{letter(across[0])}{min(rows) + 1}:{letter(across[-1])}{max(rows) + 1}"
