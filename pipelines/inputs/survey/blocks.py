"""One block of columns, read as a frequency table, as member summaries, or as single readings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from ....reliability.message import Message
from .coating import coating_in
from .columns import Column, having
from .depths import Listing
from .entries import Entries, Entry, Series
from .faces import both_faces, with_faces_settled
from .frequencies import frequency_entries
from .identity import heading_label, identity_in
from .labels import design_cell, is_numbering, is_position
from .ledger import Ledger
from .member_summaries import check_spread, summary_entries
from .members import member_of
from .odd_rows import reading_rows, without_earlier
from .options import Options
from .rows import IDENTIFYING, Row
from .series import by_subject, series_in, with_plates_settled
from .subjects import Subjects
from .words import Length


@dataclass(frozen=True)
class Block:
    columns: list[Column]
    rows: list[Row]
    entries: list[Entry]


def read_block(columns: list[Column], notes: Sequence[str], options: Options, ledger: Ledger) -> Block:
    """`notes` is the text around the table, which may say that its readings include paint."""
    rows = without_earlier(reading_rows(columns, options, ledger), columns, ledger)
    columns = with_faces_settled(with_plates_settled(columns, rows), rows, notes, ledger)
    make = Entries(Subjects(columns, options))
    designs = having(columns, "design")
    if (classes := frequency_entries(columns, rows, make, ledger)) is not None:
        for value in dict.fromkeys(entry.column for entry in classes):
            paint = coating_in(Series((value,)), columns, rows, notes, options, ledger)
            classes = [
                replace(e, coating=paint.get((e.row, 0))) if paint and e.column is value else e
                for e in classes
            ]
        return Block(columns, rows, [_doubled(entry) for entry in classes])
    entries: list[Entry] = []
    for own in by_subject(columns):
        coating = partial(coating_in, columns=own, rows=rows, notes=notes, options=options, ledger=ledger)
        series = series_in(own, designs)
        if (summaries := summary_entries(own, series, designs, rows, make, coating, ledger)) is not None:
            check_spread(own, notes)
            entries += summaries
        elif series:
            found = list(make.of_series(series, rows, coating(series)))
            entries += found
            _warn_of_names(series.columns, ledger)
            for twin, column in zip(series.twins, series.columns, strict=False):
                cells = (twin.cell(entry.row) for entry in found if entry.column is column and entry.values)
                ledger.set_aside(
                    cells, twin.place, Message("it gives the same points again, and was checked against them")
                )
    return Block(columns, rows, sorted(both_faces(entries, ledger), key=lambda entry: entry.row))


def _warn_of_names(run: Sequence[Column], ledger: Ledger) -> None:
    """Columns under one header are points of one member, unless their own names mean gates or members."""
    names = [column.texts[-1] for column in run if len(column.texts) > 1 and not column.said]
    if len({heading_label(name) for name in names if not (is_numbering(name) or is_position(name))}) > 1:
        said = Message(
            "{place} and the columns beside it were pooled as points of one member", place=run[0].place
        )
        ledger.warnings.append(said)


def _doubled(entry: Entry) -> Entry:
    factor = 2 if entry.column.is_face else 1
    return replace(entry, values=tuple(Length(factor * value, unit) for value, unit in entry.values))


def listed_designs(
    columns: Sequence[Column], rows: Sequence[Row], options: Options
) -> Iterator[tuple[Listing, Length]]:
    """From a table of members and their design thicknesses alone."""
    for column in having(columns, "design"):
        for row in rows:
            texts = [*column.members, *row.texts("member", "place")]
            if (group := member_of(texts, options.names).group) and (
                size := design_cell(column.spread(row.index))
            ):
                naming = (label for label in row.labels if label.role in ("member", "place", *IDENTIFYING))
                said = [
                    *map(identity_in, column.members),
                    *(identity_in(one.text, one.header) for one in naming),
                ]
                level = next((one.level for one in said if one.level), None)
                yield (group, level), Length(size.value, size.unit or column.unit)
