"""Columns of thicknesses that are no readings: the design thickness under a bare header, and the least allowed."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from .....geometry.message import Message
from ..arithmetic import is_stock_size
from ..columns import Column, giving, having
from ..questions import ask
from ..words.labels import design_cell
from ..words.lengths import fold, length
from ..words.members import member_in
from ..words.roles import READINGS, Role, Statistic
from ..words.vocabulary import LEAST_ALLOWED
from .block import Block
from .roles import BY_COMPANY
from .rows import Row

_LEAST_REPEATS = 3  # of one figure, before it is taken for a limit


def settle_bare_thicknesses(block: Block) -> None:
    """Beside measurements, a bare "thickness" is the design thickness if it is in stock sizes or never varies."""
    columns = list(block.columns)
    for plate in [] if having(columns, Role.DESIGN) else having(columns, Role.PLATE):
        others = [
            other
            for other in columns
            if other is not plate and other.subject == plate.subject and other.filled
        ]
        if giving(others, Statistic.MEAN) or any(
            other.role is not Role.PLATE for other in having(others, *READINGS)
        ):
            role = _role_beside(plate, others, block.rows)
            statistic = Statistic.MEAN if role is Role.SUMMARY else None
            block.change(replace(plate, role=role, statistic=statistic, reason=BY_COMPANY))


def _role_beside(plate: Column, others: Sequence[Column], rows: Sequence[Row]) -> Role:
    by_member = _sizes_by_member(plate, rows)
    is_constant = all(len(set(sizes)) < 2 for sizes in by_member)
    shares = [column for column in having(others, Role.THICKNESS) if column.unit == "%"]
    if not is_constant and any(_add_up(plate, loss, rows) for loss in (*having(others, Role.DEPTH), *shares)):
        return Role.THICKNESS
    is_in_stock = all(is_stock_size(size) for sizes in by_member for size in sizes)
    is_beside_a_thickness = len(having(others, Role.THICKNESS, Role.GROSS)) > len(shares)
    if is_in_stock or is_beside_a_thickness or (is_constant and any(len(sizes) > 1 for sizes in by_member)):
        return Role.DESIGN
    if any(column.unit == "%" for column in others):
        doubt = Message("{place} may be the design thickness or what remains", place=plate.place)
        raise ask(doubt, plate.read_as("design"), plate.read_as("thickness"))
    return Role.THICKNESS if having(others, Role.DEPTH) else Role.SUMMARY


def _sizes_by_member(column: Column, rows: Sequence[Row]) -> list[list[float]]:
    sizes: dict[object, list[float]] = defaultdict(list)
    for row in rows:
        if size := design_cell(column.text(row.index)):
            sizes[row.whose].append(size.value)
    return [*sizes.values()]


def _add_up(plate: Column, loss: Column, rows: Sequence[Row]) -> bool:
    """Whether thickness and loss give each member one original thickness, as they do for what remains."""
    originals: dict[object, list[float]] = defaultdict(list)
    for row in rows:
        if (left := length(plate.text(row.index))) and (lost := length(loss.text(row.index))):
            kept = lost.value / 100 if loss.role is Role.THICKNESS else 1 - lost.value / 100
            original = left.value / max(kept, 0.01) if loss.unit == "%" else left.value + lost.value
            originals[row.whose].append(original)
    return bool(originals) and all(
        max(sizes) - min(sizes) <= 0.012 * max(sizes) for sizes in originals.values()
    )


def settle_least_allowed(block: Block) -> None:
    """A column of the thickness at which a plate is to be renewed says nothing of its loss."""
    for column in [column for column in block.columns if not column.said]:
        cells = (column.cell(row.index) for row in block.rows)
        if column.role is Role.IGNORE and re.search(LEAST_ALLOWED, fold(column.title)):
            block.ledger.set_aside(cells, column.place, Message("it is a limit, and no reading"))
        elif column.statistic is Statistic.MIN and _is_a_limit(column, block):
            reason = Message(
                "it is one round figure under all the readings, and so the least allowed thickness"
            )
            block.ledger.drop(
                cells, column.place, reason, column.read_as("reading", Message("if it was measured"))
            )
            block.change(replace(column, role=Role.IGNORE, statistic=None, reason=reason))


def _is_a_limit(column: Column, block: Block) -> bool:
    """A least reading would differ from row to row, or be among the readings."""
    readings = [
        each for each in having(block.columns, *READINGS) if each.values and each.role is not Role.DEPTH
    ]
    by_member = _sizes_by_member(column, block.rows)
    if not (readings and by_member) or column.quantity is Role.DEPTH or len(column.values) < _LEAST_REPEATS:
        return False
    design = design_for(readings[0], having(block.columns, Role.DESIGN))
    if design and _is_one_share_of(column, design):
        return True
    if len(set(column.values)) > len(column.values) / 2 or any(len(set(sizes)) > 1 for sizes in by_member):
        return False
    for row in (row.index for row in block.rows):
        if least := length(column.text(row)):
            size = design and design_cell(design.spread(row))
            is_round = is_stock_size(least.value) or (
                size and round(20 * least.value / size.value, 6).is_integer()
            )
            if not is_round or any(length(each.text(row)) == least for each in readings):
                return False
    return True


def _is_one_share_of(column: Column, design: Column) -> bool:
    """Whether it is the same whole percentage of several design thicknesses, as no measurement would be."""
    pairs = ((length(column.text(row)), design_cell(design.spread(row))) for row in column.rows)
    percent = [
        (size.value, 100 * least.value / size.value) for least, size in pairs if least and size and size.value
    ]
    sizes = {size for size, _ in percent}
    return len(sizes) >= _LEAST_REPEATS and all(abs(each - round(percent[0][1])) < 0.2 for _, each in percent)


def design_for(reading: Column, designs: Sequence[Column]) -> Column | None:
    """The nearest design column to the left among those of this member, or among those of none."""
    fitting = _of_its_member(reading, designs) or [design for design in designs if not design.members]
    fitting = [design for design in fitting if any(map(design_cell, design.filled))] or fitting
    if reading.unit and all(design.unit for design in fitting):
        fitting = [design for design in fitting if design.unit == reading.unit] or fitting
    before = [design for design in fitting if design.index < reading.index]
    if len(before) > 1:
        first, second = before[-2:]
        if second.index == first.index + 1 and second.values != first.values:
            doubt = Message(
                "{place} and {label} both look like the design thickness",
                place=first.place,
                label=second.label,
            )
            raise ask(doubt, first.read_as("ignore"), second.read_as("ignore"))
    return before[-1] if before else next(iter(fitting), None)


def _of_its_member(reading: Column, designs: Sequence[Column]) -> list[Column]:
    """Or else of its kind of member."""
    named = [design for design in designs if design.members]
    kinds = {member_in(text, {}) for text in reading.members}
    same_member = [design for design in named if set(design.subject) <= set(reading.subject)]
    if same_member or not all(kind.named for kind in kinds):
        return same_member
    return [design for design in named if {member_in(text, {}) for text in design.members} <= kinds]
