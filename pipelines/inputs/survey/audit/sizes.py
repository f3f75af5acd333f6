"""Whether the readings have a size that their role allows."""

import statistics
from collections import defaultdict
from collections.abc import Iterator, Sequence

from .....geometry.message import Message
from ..arithmetic import MAX_TYPICAL_DEPTH_MM, MAX_TYPICAL_GAIN, MAX_TYPICAL_LOSS, RESTATED_TOLERANCE_MM
from ..extract import Record, loss_of, quantity_of
from ..layout import Kind, Standing
from ..questions import Question, say, together
from ..words.roles import Role
from .audited import Audited, LeftOut, Objection, Warned, Weight

_IF_REAL = Message("if the loss is real")


def thicknesses_fit_the_design(audited: Audited) -> Iterator[Objection]:
    for records in _of_each_plate(audited, Role.THICKNESS):
        first = records[0]
        if not (design := first.run.design_mm):
            continue
        # A thickness of 0 is a hole, which says nothing of the other readings.
        losses = _losses(records)
        typical = design - statistics.median([loss for loss in losses if loss != design] or losses)
        is_too_thin = typical < (1 - MAX_TYPICAL_LOSS) * design and audited.options.values != "thickness"
        if is_too_thin or typical > (1 + MAX_TYPICAL_GAIN) * design:
            doubt = Message(
                '{origin}: the thickness of "{label}" (from row {row}) is typically {typical:g} mm, against a '
                "design thickness of {design:g} mm; check the member, the design thickness, and the unit",
                origin=first.series.origin,
                label=first.subject.name,
                row=first.cell.row + 1,
                typical=typical,
                design=design,
            )
            is_real = [say("values", "thickness", meaning=_IF_REAL)] * (is_too_thin and typical > 0)
            column = audited.columns_of(first.table)[first.series.values[0]]
            are_losses = [column.read_as("depth", Message("if these are losses"))] * (
                is_too_thin and len(first.series.values) == 1
            )
            other_sheets = [say("sheets")] * (len(audited.layout.sheets) > 1)
            yield Question(doubt, (*is_real, *are_losses, say("unit"), *other_sheets))


def depths_look_like_losses(audited: Audited) -> Iterator[Objection]:
    for records in _of_each_plate(audited, Role.DEPTH) if audited.options.values != "depth" else ():
        first = records[0]
        design = first.run.design_mm
        losses = _losses(records)
        about = {"origin": first.series.origin, "label": first.subject.name}
        if statistics.median(losses) > (MAX_TYPICAL_LOSS * design if design else MAX_TYPICAL_DEPTH_MM):
            doubt = Message(
                '{origin}: the corrosion depth of "{label}" (from row {row}) is typically {typical:g} mm, which '
                "looks like a thickness or another unit; correct the header",
                row=first.cell.row + 1,
                typical=statistics.median(losses),
                **about,
            )
            yield Question(doubt, (say("values", "depth", meaning=_IF_REAL),))
        if len(losses) > 2 and sum(loss < 0 for loss in losses) >= 0.7 * len(losses):
            doubt = Message(
                '{origin}: most depths of "{label}" are negative, so a loss may have been written with a minus sign; '
                "write losses as positive",
                **about,
            )
            are_thicker = say("values", "depth", meaning=Message("if the plates are thicker than designed"))
            yield Question(doubt, (are_thicker,) * (max(losses) >= 0))


def stated_losses_agree(audited: Audited) -> Iterator[Objection]:
    """A slip in one stated loss is warned of; losses that are mostly larger mean that a column is misread."""
    for records in _of_each_plate(audited, Role.THICKNESS):
        stated = [
            record for record in records if record.figure.stated_loss and len(record.figure.values) == 1
        ]
        slips = [(record, slip) for record in stated if record.run.design_mm and (slip := _slip(record))]
        for record, (depth, loss) in slips:
            yield Warned(
                Message(
                    "{place}: the thickness gives a loss of {depth:.2f} mm but the row states"
                    " {stated:g} mm; the thickness was used",
                    place=record.cell.place,
                    depth=depth,
                    stated=loss,
                )
            )
        if sum(loss > depth for _, (depth, loss) in slips) > max(len(stated) / 2, 1):
            yield _which_to_use(records[0], audited)
    yield from _stated_losses_left_out(audited)


def _slip(record: Record) -> tuple[float, float] | None:
    """The loss by the thickness and as it is stated, if they differ. Under a % sign, 0.1 may be meant as 10 %."""
    assert record.figure.stated_loss and record.run.design_mm
    depth = loss_of(record, record.figure.values[0])
    stated = loss_of(record, record.figure.stated_loss, Role.DEPTH)
    is_percent = record.figure.stated_loss.unit == "%"
    tolerance = RESTATED_TOLERANCE_MM + 0.005 * record.run.design_mm * is_percent
    meant = (stated, 100 * stated) if is_percent else (stated,)
    return None if any(abs(abs(loss) - abs(depth)) <= tolerance for loss in meant) else (depth, stated)


def _which_to_use(record: Record, audited: Audited) -> Question:
    columns = audited.columns_of(record.table)
    doubt = Message(
        "{origin}: the losses stated beside these thicknesses are mostly larger than they give; check the design "
        "thickness and the paint",
        origin=record.series.origin,
    )
    without_thicknesses = (columns[index].read_as("ignore") for index in record.series.values)
    without_losses = (columns[index].read_as("ignore") for index in record.series.stated_losses)
    return Question(
        doubt,
        (
            together(without_thicknesses, Message("to use the stated losses")),
            together(without_losses, Message("to use the thicknesses")),
        ),
    )


def _stated_losses_left_out(audited: Audited) -> Iterator[LeftOut]:
    reason = Message("it gives the same points again, and was checked against them")
    for table in audited.layout.tables:
        for index in (index for series in table.series for index in series.stated_losses):
            column = audited.columns_of(table)[index]
            yield LeftOut(
                audited.unused(map(column.cell, column.rows)), column.place, reason, Weight.HARMLESS
            )


def _of_each_plate(audited: Audited, quantity: Role) -> list[list[Record]]:
    """One record for each cell with numbers, by its series, plate, date and design thickness."""
    plates: dict[object, dict[object, Record]] = defaultdict(dict)
    for record in audited.records:
        run = record.run
        is_judged = run.standing is Standing.COUNTED and record.series.kind is not Kind.PITS
        if is_judged and record.figure.values and quantity_of(record) is quantity:
            plates[id(record.series), run.subject.member, run.subject.when, run.design_mm][
                id(record.figure)
            ] = record
    return [[*cells.values()] for cells in plates.values()]


def _losses(records: Sequence[Record]) -> list[float]:
    """Those that were skipped too."""
    return [loss_of(record, value) for record in records for value in record.figure.values]
