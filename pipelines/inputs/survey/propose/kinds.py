"""The kinds of table. Each is a function that gives a table's series, or None if the table is not of its kind.

To add one, write that function and list it here. If its numbers lie in a new way, `figures.py` needs a function too.
"""

import re
from collections.abc import Sequence
from itertools import dropwhile

from .....geometry.message import Message
from ..columns import Column, having
from ..layout import Kind, Series
from ..ledger import Use
from ..words.identity import heading_label
from ..words.labels import is_numbering, is_position
from ..words.lengths import fold, unit_in
from ..words.roles import Role
from ..words.vocabulary import DEPTH, NET, PIT, PIT_SIZE, PLATE
from .block import Block, SeriesDraft
from .coating import paint_in
from .faces import faces_answered, settle_faces
from .frequencies import frequency_table
from .member_summaries import member_summaries
from .plates import design_for, settle_bare_thicknesses, settle_least_allowed
from .runs import origin_of, series_of
from .series import by_subject, readings_in


def series_in(block: Block) -> list[SeriesDraft]:
    settle_bare_thicknesses(block)
    settle_least_allowed(block)
    settle_faces(block)
    if (counted := frequency_table(block)) is not None:
        return counted
    faces = faces_answered(block)
    added_face = block.column(faces[1]) if faces and faces[1] != faces[0] else None
    series = []
    for columns in by_subject([column for column in block.columns if column is not added_face]):
        kinds = (kind(block, columns) for kind in (member_summaries, single_readings))
        if main := next(filter(None, kinds), None):
            series += [main, *pits_beside(main, columns)]
    return series


def single_readings(block: Block, columns: Sequence[Column]) -> SeriesDraft | None:
    """One or more points in each row."""
    if not (readings := readings_in(columns)):
        return None
    design = design_for(readings.columns[0], having(block.columns, Role.DESIGN))
    has_a_face = any(column.is_face for column in readings.columns)
    layout = Series(
        kind=Kind.READINGS,
        values=tuple(column.index for column in readings.columns),
        origin=origin_of(readings.columns),
        stated_losses=tuple(column.index for column in readings.stated_losses),
        faces=faces_answered(block) if has_a_face else None,
        is_negative=all(map(_is_a_deviation, readings.columns)),
    )
    if layout.faces:
        first, added = map(block.column, layout.faces)
        block.ledger.notes.append(
            Message("{place}: the loss of one face; both were counted", place=first.place)
        )
        block.ledger.enter((added.cell(row.index) for row in block.rows if added is not first), Use.READING)
    _warn_of_names(readings.columns, block)
    return series_of(block, layout, design=design, paint=paint_in(readings, columns, design, block))


def _is_a_deviation(column: Column) -> bool:
    """Only the user can say that it is from the design thickness, and not from an earlier reading."""
    is_named = re.search(r"偏差|差值|变化|\b(?:deviation|change|diff)", fold(column.title))
    return bool(is_named and column.said and column.role is Role.DEPTH and sum(column.values) < 0)


def pits_beside(main: SeriesDraft, columns: Sequence[Column]) -> list[SeriesDraft]:
    """Each column that says that it holds the depths of pits, or the thickness that is left under them."""
    block = main.block
    series = []
    for column in having(columns, Role.PIT):
        quantity = _of_pits(column)
        if column.index in main.layout.values or not quantity:
            continue
        layout = Series(kind=Kind.PITS, values=(column.index,), origin=column.place)
        pits = series_of(block, layout, design=design_for(main.first, having(block.columns, Role.DESIGN)))
        pits.quantity = quantity
        series.append(pits)
    return series


def _of_pits(column: Column) -> Role | None:
    """By the words that speak of pits, and those below. A bare "Pit" under "Thickness" may be one more point."""
    words = " ".join(dropwhile(lambda text: not re.search(PIT, text), map(fold, column.header)))
    words = words or fold(column.title)
    if re.search(f"{DEPTH}|坑深|{PIT_SIZE}", words):
        return Role.DEPTH
    if re.search(f"{PLATE}|{NET}", words):
        return Role.THICKNESS
    return Role.DEPTH if unit_in(words) or column.said else None


def _warn_of_names(points: Sequence[Column], block: Block) -> None:
    """Columns under one header are points of one member, unless their own names mean gates or members."""
    names = [column.header[-1] for column in points if len(column.header) > 1 and not column.said]
    if len({heading_label(name) for name in names if not (is_numbering(name) or is_position(name))}) > 1:
        block.ledger.warn(
            Message(
                "{place} and the columns beside it were pooled as points of one member", place=points[0].place
            )
        )
