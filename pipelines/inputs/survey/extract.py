"""Step 3: a layout's cells as depths in millimetres. Nothing is guessed here."""

import re
import statistics
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ....geometry.message import Message
from .arithmetic import THICKEST_PLATE_MM
from .cells.sheet import UNCALCULATED, Cell, Sheet
from .figures import Figure, figures_of
from .layout import Kind, Layout, Run, Series, Standing, Subject, TableLayout
from .questions import ask
from .results import Finding
from .words.lengths import SHARES, Length, in_mm, interval
from .words.members import OTHER
from .words.roles import Role

_LEAST_GAUGED_MM = 0.005  # a stated loss under this is a formula's 0


@dataclass(eq=False, slots=True)
class Record:
    """One value of a cell as a depth; or, with no `depth_mm`, a cell that was skipped for a `reason`.

    It stands for `figure.count` points, which in a member summary scatter by `sd_mm`. `max_mm` is the deepest that it
    is known to reach: a pit and a bound have that alone.
    """

    figure: Figure
    table: TableLayout
    series: Series
    run: Run
    depth_mm: float | None = None
    max_mm: float | None = None
    sd_mm: float = 0.0
    reason: str = ""
    is_hole: bool = False

    @property
    def cell(self) -> Cell:
        return self.figure.cell

    @property
    def subject(self) -> Subject:
        return self.run.subject

    @property
    def position(self) -> str:
        return " / ".join(filter(None, (self.figure.row.position, self.figure.point)))

    def finding(self, reason: str = "") -> Finding:
        group = self.subject.member.group
        return self.cell.finding(reason or self.reason, None if group == OTHER else group)


def extract(sheets: Sequence[Sheet], layout: Layout) -> list[Record]:
    """Table by table and row by row. The cells of parts that the model lacks come last."""
    by_name = {sheet.name: sheet for sheet in sheets}
    records: list[Record] = []
    for table in layout.tables:
        sheet = by_name[table.sheet].with_rows_as_columns(table.turned)
        in_table = [
            record
            for series in table.series
            for run in series.runs
            if run.standing in (Standing.COUNTED, Standing.OUTSIDE)
            for figure in figures_of(sheet, table.column, series, run)
            for record in _records_of(Record(figure, table, series, run))
        ]
        if table.kind is not Kind.CLASSES:
            in_table.sort(key=lambda record: (record.figure.row.index, record.figure.column))
        records += in_table
    return sorted(_with_pits_deepened(records), key=lambda record: record.run.standing is Standing.OUTSIDE)


def _records_of(blank: Record) -> Iterator[Record]:
    """`blank` says which cell it is, and has no depth yet."""
    figure = blank.figure
    if blank.run.standing is Standing.OUTSIDE:
        if figure.cell.text:
            yield replace(blank, reason=_why_outside(blank))
    elif not figure.values:
        yield _without_a_number(blank)
    elif blank.series.kind is Kind.SUMMARIES:
        yield _summary(blank)
    else:
        _check_comma(figure, blank.run)
        yield from (_at_depth(blank, loss_of(blank, value)) for value in figure.values)


def quantity_of(record: Record) -> Role | None:
    return record.table.column(record.series.values[0]).quantity


def loss_of(record: Record, value: Length, quantity: Role | None = None) -> float:
    """In mm, from a value of the record's own quantity or of another."""
    run = record.run
    figure = record.figure
    unit = run.unit or "mm"
    if (quantity or quantity_of(record)) is not Role.THICKNESS:
        return in_mm(value, unit, run.design_mm) * (-1 if record.series.is_negative else 1)
    if run.design_mm is not None:
        return round(run.design_mm - in_mm(value, unit, run.design_mm) + figure.paint_mm, 9)
    if figure.stated_loss:
        return in_mm(figure.stated_loss, unit)
    raise ask(
        Message("{place}: has neither a design thickness nor a depth; add one", place=figure.cell.place)
    )


def _at_depth(blank: Record, depth: float) -> Record:
    """Gauges log 0 or 999 for no echo, and twice the thickness for a second echo."""
    design = blank.run.design_mm
    if depth >= (design or THICKEST_PLATE_MM / 2):
        reason = Message("would leave no steel (if the plate is holed there, assess the hole separately)")
        return replace(blank, reason=reason, is_hole=True)
    if depth < -(design or THICKEST_PLATE_MM / 10) / 2:
        return replace(blank, reason=Message("would make the plate far thicker than designed"))
    counted = None if blank.series.kind is Kind.PITS else depth
    return Record(blank.figure, blank.table, blank.series, blank.run, counted, depth)


def _without_a_number(blank: Record) -> Record:
    figure = blank.figure
    if figure.stands_in and (stood_in := _from_stated_loss(blank, figure.stands_in)):
        return stood_in
    if bounded := _from_bound(blank):
        return bounded
    if figure.cell.text == UNCALCULATED:
        reason = Message("is a formula that was never calculated; open the workbook in Excel and save it")
        return replace(blank, reason=reason)
    return replace(blank, reason=Message("is not a number") if figure.cell.text else Message("is empty"))


def _from_stated_loss(blank: Record, cell: Cell) -> Record | None:
    """The loss beside a missing thickness. A formula makes 0 of that blank, or the whole plate, and is no reading."""
    loss = blank.figure.stated_loss
    design = blank.run.design_mm
    if loss is None or cell.look.is_formula or (loss.unit in SHARES and design is None):
        return None
    depth = loss_of(blank, loss, Role.DEPTH)
    if abs(depth) < _LEAST_GAUGED_MM:
        return None
    return _at_depth(replace(blank, figure=replace(blank.figure, cell=cell, stated_loss=None)), depth)


def _from_bound(blank: Record) -> Record | None:
    """A loss of at most so much counts as that much. One of at least so much has no depth, but reaches that deep."""
    span = interval(blank.cell.text)
    can_convert = blank.run.design_mm is not None or quantity_of(blank) is not Role.THICKNESS
    if not span or (span.low is None) == (span.high is None) or not can_convert or not blank.run.unit:
        return None
    end = span.high if span.low is None else span.low
    at_end = _at_depth(blank, loss_of(blank, Length(end or 0.0, span.unit)))
    may_be_deeper = (span.low is None) == (quantity_of(blank) is Role.THICKNESS)
    if not may_be_deeper or at_end.max_mm is None:
        return at_end
    reason = Message("is only a bound: the loss there is over {depth:.2f} mm", depth=at_end.max_mm)
    return replace(at_end, depth_mm=None, reason=reason)


def _summary(blank: Record) -> Record:
    figure = blank.figure
    design = blank.run.design_mm
    mean = _at_depth(blank, loss_of(blank, figure.values[0]))
    if mean.depth_mm is None:
        raise ask(
            Message(
                "{finding}, yet it is the mean of {count} points; correct it",
                finding=mean.finding().text,
                count=figure.count,
            )
        )
    sd = in_mm(figure.sd, blank.run.unit or "mm", design) if figure.sd else 0.0
    if sd > (design or THICKEST_PLATE_MM / 10) / 2:
        raise ask(
            Message(
                "{place}: a standard deviation of {sd:g} mm is more than a plate can have; check its unit",
                place=figure.cell.place,
                sd=sd,
            )
        )
    deepest = mean.depth_mm if figure.count == 1 else _deepest_stated(blank, mean.depth_mm)
    return replace(mean, sd_mm=sd, max_mm=deepest, is_hole=bool(design and deepest and deepest >= design))


def _deepest_stated(summary: Record, mean: float) -> float | None:
    depths = [
        loss_of(summary, value, quantity)
        for quantity, value in summary.figure.extremes
        if summary.run.design_mm or (quantity or quantity_of(summary)) is not Role.THICKNESS
    ]
    return max((depth for depth in depths if depth >= mean), default=None)


def _with_pits_deepened(records: list[Record]) -> list[Record]:
    """A pit gauge stands on the corroded surface, so the loss around is added: its row's, or else its member's."""
    if not any(record.series.kind is Kind.PITS for record in records):
        return records

    def surroundings(record: Record) -> tuple[object, ...]:
        subject = record.subject
        in_row = id(record.table), record.figure.row.index, subject
        return in_row, (subject.member.group, subject.identity), subject.member.group

    losses: dict[object, list[float]] = defaultdict(list)
    for record in (record for record in records if record.depth_mm is not None):
        for around in surroundings(record):
            losses[around].append(record.depth_mm or 0.0)
    means = {around: max(statistics.fmean(depths), 0.0) for around, depths in losses.items()}

    def deepened(pit: Record) -> Record:
        if pit.series.kind is not Kind.PITS or pit.max_mm is None or quantity_of(pit) is Role.THICKNESS:
            return pit
        around = next((means[each] for each in surroundings(pit) if each in means), 0.0)
        return replace(pit, max_mm=min(round(pit.max_mm + around, 9), pit.run.design_mm or THICKEST_PLATE_MM))

    return [*map(deepened, records)]


def _why_outside(record: Record) -> str:
    if not record.figure.values:
        return Message("is not a number")
    if not record.subject.name:
        return Message("has no member name")
    return Message('is of "{label}", which is not a plate of the model', label=record.subject.name)


def _check_comma(figure: Figure, run: Run) -> None:
    if run.unit in ("um", "mil") and re.fullmatch(r"[1-9]\d{0,2},\d{3}\D*", figure.cell.text):
        raise ask(
            Message(
                '{place}: in "{text}" the comma may mark thousands or decimals; write the number without it',
                place=figure.cell.place,
                text=figure.cell.text,
            )
        )
