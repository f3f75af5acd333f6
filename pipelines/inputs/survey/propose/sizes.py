"""Each run's unit and design thickness."""

import statistics
from collections.abc import Sequence

from .....geometry.message import Message, both
from ..arithmetic import (
    MAX_TYPICAL_GAIN,
    MAX_TYPICAL_LOSS,
    RESTATED_TOLERANCE_MM,
    THICKEST_PLATE_MM,
    THINNEST_PLATE_MM,
)
from ..layout import Kind, Standing
from ..ledger import Ledger, rows_of
from ..questions import Unclear, ask, say
from ..words.lengths import MM_PER_UNIT, SHARES, Length, in_mm
from ..words.roles import Role, Topic
from .batches import Batch
from .block import RunDraft
from .notes import Listed
from .selection import leave_out
from .series import is_net

DESIGN_TOLERANCE_MM = 0.1
WEB_AND_FLANGE = ("rib", "diaphragm", "bracing")  # the groups that hold both
_US_UNITS = ("in", "mil", "mm")


def check_heading_designs(runs: Sequence[RunDraft]) -> None:
    """One design thickness in a title cannot be that of every member below it."""
    first_under: dict[object, RunDraft] = {}
    for run in (run for run in runs if run.design_line is not None):
        first = first_under.setdefault((run.series.block.table.sheet.name, run.design_line), run)
        if first.subject.member.group != run.subject.member.group:
            raise ask(
                Message(
                    '{place}: one design thickness above the table would apply to both "{label}" '
                    'and "{other}"; give each its own in a design thickness column',
                    place=run.place,
                    label=first.subject.name,
                    other=run.subject.name,
                )
            )


def without_other_topics(batches: Sequence[Batch], ledger: Ledger) -> list[Batch]:
    """Under a heading such as 涂层厚度 or 除锈前, only a column that names the steel or its loss is of the steel."""
    of_other_topics = [batch for batch in batches if batch.values and _is_of_another_topic(batch)]
    for batch in of_other_topics:
        cells = leave_out(batch.runs, Standing.NOT_STEEL)
        reason = Message("the heading above is of paint, a rate or uncleaned steel")
        ledger.drop(
            cells, rows_of(cells), reason, batch.series.first.read_as("thickness", Message("to count them"))
        )
    return [batch for batch in batches if batch.first.standing is Standing.COUNTED]


def _is_of_another_topic(batch: Batch) -> bool:
    column = batch.series.first
    if (
        column.measures in (Role.DEPTH, Role.PIT)
        or is_net(column)
        or column.said
        or batch.figures[0].row.paint_mm
    ):
        return False
    topic = batch.first.context.topic
    if topic is not Topic.OTHER:
        return topic is Topic.UNCLEANED
    typical = statistics.median(value.value for value in batch.values)
    is_plate = batch.first.unit == "in" or (
        batch.first.unit in (None, "mm") and THINNEST_PLATE_MM < typical < 50
    )
    return not is_plate


def settle_sizes(batch: Batch, listed: Listed, ledger: Ledger) -> None:
    of_group = listed.get((batch.group, batch.level)) or listed.get((batch.group, None), set())
    design = batch.stated_design or (min(of_group) if len(of_group) == 1 else None)
    has_values = any(run.has_values for run in batch.runs)
    unit = _stated_unit(batch) or (_unstated_unit(batch, design, ledger) if has_values else "mm")
    design_mm = _design_mm(batch, design, unit) if has_values or batch.stated_design is None else None
    for run in batch.runs:
        run.unit = unit
        run.design_mm = design_mm
    if batch.values and (unit in SHARES or any(value.unit == "%" for value in batch.values)):
        _check_percentages(batch)


def _stated_unit(batch: Batch) -> str | None:
    """By the column, the user, the cells, or else the design thickness."""
    in_cells = {value.unit for value in batch.values} - {None}
    unit = batch.first.unit or batch.options.unit or (in_cells.pop() if len(in_cells) == 1 else None)
    may_be_ratios = batch.first.context.topic is Topic.RATIO and batch.series.quantity is not Role.THICKNESS
    if not unit and may_be_ratios and batch.values and not batch.options.values:
        doubt = Message(
            "{origin}: the title speaks of a loss ratio, but the readings have no unit", origin=batch.origin
        )
        raise ask(doubt, say("unit", "%"), say("unit", "mm"))
    return unit or (batch.stated_design.unit if batch.stated_design else None)


def _unstated_unit(batch: Batch, design: Length | None, ledger: Ledger) -> str:
    if batch.values and all(value.unit for value in batch.values):
        return "mm"
    if not (batch.options.gate and batch.options.gate.us_units):
        ledger.warn(
            Message("no unit is stated, so millimetres were assumed"),
            say("unit", meaning=Message("for another")),
        )
        return "mm"
    fitting = _units_that_fit(batch, design)
    # Paint without a unit has been taken as millimetres.
    if len(fitting) == 1 and (fitting == ["mm"] or not any(figure.paint_mm for figure in batch.figures)):
        return fitting[0]
    doubt = Message(
        '{origin}: no unit is stated for "{label}", and the gate file is in US units; put the unit in the header',
        origin=batch.origin,
        label=batch.name,
    )
    raise ask(doubt, *(say("unit", unit) for unit in _US_UNITS))


def _units_that_fit(batch: Batch, design: Length | None) -> list[str]:
    """Those in which the thicknesses are the gate's. A loss alone is believable in several."""
    plates = batch.options.design_mm.get(batch.group, ())
    bare = [value.value for value in batch.values if value.value and not value.unit]
    if bare and (batch.series.quantity or batch.options.values) == Role.THICKNESS:
        typical = statistics.median(bare)
        shares = {unit: [typical * MM_PER_UNIT[unit] / plate for plate in plates] for unit in _US_UNITS}
        return [
            unit
            for unit in _US_UNITS
            if any(-MAX_TYPICAL_LOSS <= share - 1 <= MAX_TYPICAL_GAIN for share in shares[unit])
        ]
    if design and not design.unit:
        return [unit for unit in _US_UNITS if _is_one_of(in_mm(design, unit), plates)]
    return []


def _is_one_of(design_mm: float, plates: Sequence[float]) -> bool:
    return any(abs(design_mm - plate) <= DESIGN_TOLERANCE_MM for plate in plates)


def _design_mm(batch: Batch, stated: Length | None, unit: str) -> float | None:
    """As the file states it; or as its thicknesses and losses add up to; or as the gate has it."""
    if stated:
        return _checked(batch, in_mm(stated, _unit_of_design(batch, stated, unit)))
    originals = [
        in_mm(figure.values[0], unit) - figure.paint_mm + in_mm(figure.stated_loss, unit)
        for figure in batch.figures
        if figure.values
        and figure.stated_loss
        and figure.stated_loss.unit not in SHARES
        and unit not in SHARES
    ]
    if originals:
        agree = max(originals) - min(originals) <= 2 * RESTATED_TOLERANCE_MM
        return _checked(batch, round(statistics.median(originals), 3)) if agree else None
    plates = batch.plates
    part = batch.first.subject.member.part
    # In any other group, two thicknesses are those of two levels or courses.
    if len(plates) == 2 and batch.group in WEB_AND_FLANGE and part in ("web", "flange"):
        return plates[part == "flange"]
    return plates[0] if len(set(plates)) == 1 else None


def _unit_of_design(batch: Batch, design: Length, unit: str) -> str:
    """Of one that has none. Losses in microns, mils or percent go with plates in millimetres or inches."""
    if unit in SHARES:
        given = (batch.first.context.unit, batch.options.unit)
        return next((known for known in given if known and known not in SHARES), "mm")
    return {"um": "mm", "mil": "mil" if design.value > 50 else "in"}.get(unit, unit)


def _checked(batch: Batch, design_mm: float) -> float:
    said = Message(
        '{place}: the design thickness of "{label}" is {design:g} mm',
        place=batch.first.place,
        label=batch.name,
        design=design_mm,
    )
    if not THINNEST_PLATE_MM <= design_mm <= THICKEST_PLATE_MM:
        doubt = Message(
            "{said}, outside {least:g} to {most:g} mm; if the file is in another unit, put it in the header",
            said=said,
            least=THINNEST_PLATE_MM,
            most=THICKEST_PLATE_MM,
        )
        raise ask(
            doubt,
            *(say("unit", unit) for unit in (("in", "cm") if design_mm < THINNEST_PLATE_MM else ("mil",))),
        )
    if batch.plates and not _is_one_of(design_mm, batch.plates):
        doubt = Message(
            "{said} in the survey, but {plate} is {listing} mm{where} in the gate; correct one of them",
            said=said,
            plate=batch.group,
            listing=_listing(batch.plates),
            where=_at_level(batch.level),
        )
        raise ask(doubt, say("names", "ignore", batch.name, meaning=Message("to leave it out")))
    return design_mm


def _at_level(level: str | int | None) -> str:
    if isinstance(level, int):
        return Message(" at level {level}", level=level)
    return Message(" at the {name} level", name=level) if level else ""


def _listing(thicknesses: Sequence[float]) -> str:
    return both(f"{mm:g}" for mm in dict.fromkeys(thicknesses))


def _check_percentages(batch: Batch) -> None:
    if batch.first.design_mm is None:
        raise no_design(batch, Message("percentages"))
    column = batch.series.first
    greatest = max((value.value for value in batch.values if not value.unit), default=0.0)
    if (
        batch.first.unit == "%"
        and 0 < greatest <= 1
        and not column.said
        and batch.series.kind is not Kind.PITS
    ):
        doubt = Message(
            "{origin}: {value:g} may be {value:g} % or {hundredfold:g} %",
            origin=batch.origin,
            value=greatest,
            hundredfold=100 * greatest,
        )
        raise ask(doubt, column.read_as("percent"), column.read_as("fraction"))


def no_design(batch: Batch, held: str) -> Unclear:
    """For a batch that holds thicknesses or percentages, and has nothing to take them from."""
    known = batch.options.design_mm.get(batch.group, ())
    gate = batch.options.gate
    lacks = Message(
        '{place}: "{label}" has {held} but no design thickness',
        place=batch.first.place,
        label=batch.name,
        held=held,
    )
    if not gate:
        why = (
            Message(" (the gate has {listing} mm: name the web or the flange)", listing=_listing(known))
            if known
            else ""
        )
        doubt = Message("{lacks}{reason}; add a design thickness column", lacks=lacks, reason=why)
        return ask(doubt, say("design_mm", key=batch.group))
    if not known:
        doubt = Message("{lacks}, and the gate has no {plate}", lacks=lacks, plate=batch.group)
        return ask(doubt, say("names", "ignore", batch.name, meaning=Message("to leave it out")))
    way: str = ""
    if batch.group in gate.levels_mm:
        way = Message('name its level (lower, upper, or a number under the header "Level (1 = lowest)"), or ')
    elif batch.group in WEB_AND_FLANGE and len(known) == 2:
        way = Message("name the web or the flange, or ")
    return ask(
        Message(
            "{lacks}, and the gate has {listing} mm; {way}add a design thickness column",
            lacks=lacks,
            listing=_listing(known),
            way=way,
        )
    )
