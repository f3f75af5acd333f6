"""A series' rows sorted into runs: by their member, date, gate, unit and design thickness."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from .....geometry.message import Message
from ..columns import Column
from ..layout import RowLayout, Series, Standing, Subject
from ..questions import ask
from ..words.identity import identity_in
from ..words.labels import design_cell
from ..words.lengths import SHARES, Interval, Length, is_ditto, is_placeholder, unit_in
from ..words.roles import Role
from .block import Block, RunDraft, SeriesDraft
from .rows import Row
from .subjects import About, Subjects, doubt_in, position_in

Paint = Mapping[int, tuple[float, ...]]  # by row: the millimetres in each of a series' columns


def series_of(
    block: Block,
    layout: Series,
    *,
    design: Column | None,
    naming: Column | None = None,
    paint: Paint | None = None,
    spans: Mapping[int, Interval] | None = None,
) -> SeriesDraft:
    """`naming` is the column whose header tells whose numbers they are: by default the first of the values.

    With `spans`, the classes of a frequency table, only their rows are taken.
    """
    series = SeriesDraft(block, replace(layout, design=design.index if design else None))
    series.quantity = series.first.measures
    series.reason = series.first.reason
    counted = [block.column(index) for index in layout.values] if naming is None else [naming]
    sorter = _Sorter(series, counted, design, Subjects(block.columns, block.options))
    last_filled = max(
        (row.index for row in block.rows if any(each.text(row.index) for each in counted)), default=-1
    )
    for row in block.rows:
        about, stated = sorter.about(row)
        if spans is not None and row.index not in spans:
            continue
        row_layout = RowLayout(
            row.index,
            position_in((*counted[0].labels, *row.labels)),
            doubt_in((*counted[0].labels, *row.labels)),
            is_expected=row.index <= last_filled or _is_named(row, counted[0]),
            paint_mm=(paint or {}).get(row.index, ()),
            span=spans[row.index] if spans else None,
        )
        for run in sorter.runs_of(row, about, stated):
            run.rows.append(row_layout)
    return series


def origin_of(columns: Sequence[Column]) -> str:
    if len(columns) == 1:
        return columns[0].place
    sheet = columns[0].sheet
    ends = {"first": columns[0].line.key, "last": columns[-1].line.key}
    if sheet.turned:
        return sheet.at(Message("rows {first} to {last}", **ends))
    return sheet.at(Message("columns {first} to {last}", **ends))


def _is_named(row: Row, first: Column) -> bool:
    """Whether a row has a name or a place of its own, beside which a blank is a missed reading."""
    written = first.sheet.rows[row.index]
    return not first.members and any(
        text in written for text in row.texts(Role.MEMBER, Role.PLACE, Role.LOCATION)
    )


@dataclass
class _Sorter:
    series: SeriesDraft
    columns: Sequence[Column]
    design: Column | None
    subjects: Subjects
    _design_above: tuple[str, Length] | None = None  # with the name of its member
    _runs: dict[object, list[RunDraft]] = field(default_factory=dict)

    def about(self, row: Row) -> tuple[About, Length | None]:
        """What a row is of, and the design thickness that its column hands down to it."""
        about = self.subjects.of(row, self.columns[0])
        if self.design is None:
            return about, None
        name = about.subject.name
        text = self.design.spread(row.index)
        if (size := design_cell(text)) and size.unit != "%":
            self._design_above = name, Length(size.value, size.unit or about.unit or self.design.unit)
        elif name and not (is_placeholder(text) or is_ditto(text)) and self._has_a_figure(row):
            place = self.design.cell(row.index).place
            raise ask(
                Message(
                    '{place}: "{text}" is not a design thickness; give one number', place=place, text=text
                )
            )
        return about, self._design_above[1] if self._design_above and self._design_above[0] == name else None

    def _has_a_figure(self, row: Row) -> bool:
        """A row without one may be a line of a list below the table."""
        return any(character.isdigit() for column in self.columns for character in column.text(row.index))

    def runs_of(self, row: Row, about: About, stated: Length | None) -> list[RunDraft]:
        """Most rows are in one. Their columns are in several if they differ in side or design thickness."""
        sheet = self.columns[0].sheet
        key = (about, stated, row.context, row.design_row, sheet.hides_row(row.index))
        if key not in self._runs:
            self._runs[key] = [*self._new_runs(row, about, stated or about.design)]
            self.series.runs += self._runs[key]
        return self._runs[key]

    def _new_runs(self, row: Row, about: About, stated: Length | None) -> Iterator[RunDraft]:
        alike: dict[tuple[Subject, Length | None, Standing], list[int]] = defaultdict(list)
        for place, column in enumerate(self.columns):
            design = _in_design_row(row, self.columns[: place + 1]) or stated
            alike[self._subject_of(column, about.subject), design, self._standing(row, column)].append(
                column.index
            )
        value_unit = self.series.first.unit
        for (subject, design, standing), columns in alike.items():
            yield RunDraft(
                series=self.series,
                subject=subject,
                context=row.context,
                columns=tuple(columns),
                unit=value_unit if value_unit in SHARES else about.unit or value_unit or row.context.unit,
                design=design or row.context.design,
                design_line=row.context.design_line if row.context.design and not design else None,
                standing=standing,
            )

    def _subject_of(self, column: Column, subject: Subject) -> Subject:
        """Columns for the left and the right are those of two arms."""
        if subject.member.structure != "arm" or subject.identity.side or self.series.layout.count is not None:
            return subject
        if not all(identity_in(each.title).side for each in self.columns):
            return subject
        return subject._replace(identity=subject.identity._replace(side=identity_in(column.title).side))

    def _standing(self, row: Row, column: Column) -> Standing:
        is_skipped = self.series.block.options.hidden == "skip" and column.cell(row.index).is_hidden
        return Standing.IGNORED if is_skipped else Standing.COUNTED


def _in_design_row(row: Row, columns: Sequence[Column]) -> Length | None:
    """From a row of design thicknesses: that over the last of these columns, or the nearest to its left."""
    if row.design_row is None:
        return None
    size = next(
        filter(None, (design_cell(column.spread(row.design_row)) for column in reversed(columns))), None
    )
    labels = (text for text in columns[0].sheet.spread[row.design_row] if not design_cell(text))
    return size and Length(size.value, size.unit or next(filter(None, map(unit_in, labels)), None))
