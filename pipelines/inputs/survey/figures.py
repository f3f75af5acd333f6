"""The numbers in a run's cells, as they are written. Each kind of table has one function here."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from ....geometry.message import Message
from .cells.sheet import Cell, Sheet
from .layout import ColumnLayout, Kind, RowLayout, Run, Series
from .questions import ask
from .words.defects import denies
from .words.labels import annotated
from .words.lengths import Length, count_in, ends_of, is_placeholder, length, lengths, mean_and_sd
from .words.roles import Role

MAX_COUNT = 1_000_000  # of the points in one member summary
Columns = Callable[[int], ColumnLayout]  # by their index


@dataclass(slots=True)
class Figure:
    """A cell of readings, the count of a class, or the mean of a summary. Each value stands for `count` points."""

    cell: Cell
    row: RowLayout
    column: int
    values: tuple[Length, ...]
    point: str = ""  # its column's name, where a row has several
    doubt: str = ""  # a remark or a mark that casts one on it
    paint_mm: float = 0.0
    stated_loss: Length | None = None  # of the same point
    stands_in: Cell | None = None  # the cell of that loss, where the thickness is missing
    count: int = 1
    sd: Length | None = None
    extremes: tuple[
        tuple[Role | None, Length], ...
    ] = ()  # a summary's largest and smallest, with their quantities


def figures_of(sheet: Sheet, columns: Columns, series: Series, run: Run) -> Iterator[Figure]:
    of_row = _BY_KIND[series.kind]
    for row in run.rows:
        yield from of_row(sheet, columns, series, run, row)


def _readings(sheet: Sheet, columns: Columns, series: Series, run: Run, row: RowLayout) -> Iterator[Figure]:
    texts = sheet.rows[row.index]
    last_filled = max((place for place, column in enumerate(series.values) if texts[column]), default=-1)
    for place, column in enumerate(series.values):
        if column not in run.columns:
            continue
        figure = _reading(sheet, columns, series, row, place)
        # A blank inside a run of readings is a missed one. After the last it is a form's spare room.
        is_missed = place < last_filled or (last_filled < 0 and place == 0 and row.is_expected)
        if texts[column] or figure.stands_in or (is_missed and not sheet.spread[row.index][column]):
            yield figure


def _reading(sheet: Sheet, columns: Columns, series: Series, row: RowLayout, place: int) -> Figure:
    column = series.values[place]
    cell = sheet.cell(row.index, column)
    marked = annotated(cell.text)
    values = (marked,) if marked else lengths(cell.text)
    if series.faces and column == series.faces[0]:
        values = _both_faces(sheet, columns, series.faces, row)
    header = columns(column).header
    stated = sheet.cell(row.index, series.stated_losses[place]) if series.stated_losses else None
    loss = _with_unit(stated.text, columns(series.stated_losses[place])) if stated else None
    return Figure(
        cell,
        row,
        column,
        values,
        point=header[-1] if header and len(series.values) > 1 else "",
        doubt=cell.text if marked else cell.look.superscript or row.doubt,
        paint_mm=row.paint_mm[place] if row.paint_mm else 0.0,
        stated_loss=loss,
        stands_in=stated if loss and is_placeholder(cell.text) else None,
    )


def _both_faces(sheet: Sheet, columns: Columns, faces: tuple[int, int], row: RowLayout) -> tuple[Length, ...]:
    front, back = (lengths(sheet.rows[row.index][face]) for face in faces)
    front_units = [value.unit or columns(faces[0]).unit for value in front]
    back_units = [value.unit or columns(faces[1]).unit for value in back]
    if front_units != back_units:
        place = sheet.cell(row.index, faces[0]).place
        raise ask(Message("{place}: give both faces in one unit, and 0 for a sound one", place=place))
    return tuple(Length(one.value + other.value, one.unit) for one, other in zip(front, back, strict=True))


def _pits(sheet: Sheet, columns: Columns, series: Series, run: Run, row: RowLayout) -> Iterator[Figure]:
    """Most rows have none. A range such as 1~2 gives both its ends."""
    for figure in _readings(sheet, columns, series, run, row):
        if not denies(figure.cell.text):
            yield figure if figure.values else replace(figure, values=ends_of(figure.cell.text))


def _classes(sheet: Sheet, columns: Columns, series: Series, run: Run, row: RowLayout) -> Iterator[Figure]:
    """Each point is taken at the middle of its class."""
    assert series.count is not None and row.span is not None
    cell = sheet.cell(row.index, series.count)
    middle = ((row.span.low or 0.0) + (row.span.high or 0.0)) / 2
    yield Figure(
        cell,
        row,
        series.count,
        (Length(2 * middle if series.faces else middle, row.span.unit),),
        doubt=row.doubt,
        paint_mm=row.paint_mm[0] if row.paint_mm else 0.0,
        count=count_in(cell.text) or 0,
    )


def _summaries(sheet: Sheet, columns: Columns, series: Series, run: Run, row: RowLayout) -> Iterator[Figure]:
    assert series.count is not None
    cell = sheet.cell(row.index, series.values[0])
    mean, sd = mean_and_sd(cell.text) or (length(cell.text), None)
    if not mean:
        _check_no_points(cell, sheet.rows[row.index][series.count])
        yield from [Figure(cell, row, series.values[0], ())] if cell.text else []
        return
    if not sd and series.sd is not None:
        sd = _with_unit(sheet.spread[row.index][series.sd], columns(series.sd))
    count = _count(sheet, row, series.count)
    if count > 1 and not (sd and sd.value >= 0):
        place = sheet.cell(row.index, series.values[0] if series.sd is None else series.sd).place
        raise ask(
            Message(
                "{place}: a mean of {count} points needs its standard deviation", place=place, count=count
            )
        )
    extremes = [(columns(at), _with_unit(sheet.rows[row.index][at], columns(at))) for at in series.extremes]
    yield Figure(
        cell,
        row,
        series.values[0],
        (mean,),
        doubt=row.doubt,
        paint_mm=row.paint_mm[0] if row.paint_mm else 0.0,
        count=count,
        sd=sd and Length(sd.value, sd.unit or mean.unit),
        extremes=tuple((_measured(column.quantity), value) for column, value in extremes if value),
    )


def _measured(quantity: Role | None) -> Role | None:
    return Role.THICKNESS if quantity is Role.GROSS else quantity


def _count(sheet: Sheet, row: RowLayout, column: int) -> int:
    count = count_in(sheet.spread[row.index][column])
    if not count or not 1 <= count <= MAX_COUNT:
        cell = sheet.cell(row.index, column)
        raise ask(
            Message(
                '{place}: "{text}" is not a number of points, a whole number from 1 to {max_count}',
                place=cell.place,
                text=cell.text,
                max_count=MAX_COUNT,
            )
        )
    return count


def _check_no_points(mean: Cell, count: str) -> None:
    if (points := length(count)) and points.value:
        raise ask(
            Message(
                '{place}: "{text}" is not a mean, but {count:g} points are counted for it',
                place=mean.place,
                text=mean.text,
                count=points.value,
            )
        )


def _with_unit(text: str, column: ColumnLayout) -> Length | None:
    value = length(text)
    return value and Length(value.value, value.unit or column.unit)


_BY_KIND = {Kind.READINGS: _readings, Kind.PITS: _pits, Kind.CLASSES: _classes, Kind.SUMMARIES: _summaries}
