"""The list of checks. Each is a function from what was read to its objections, and knows nothing of the others."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain

from .....geometry.message import Message
from ..cells.sheet import Sheet
from ..columns import having
from ..extract import Record
from ..layout import Kind, Layout
from ..ledger import Ledger, Use
from ..options import Options
from ..propose.classes import MAX_POINTS
from ..questions import Question, Unclear, say
from ..words.roles import LABELS, Role
from . import leftovers, meanings, pooling, repeats, sizes, withdrawn
from .audited import Audited, LeftOut, Objection, Warned, Weight, count_of

_USES = {
    Kind.READINGS: Use.READING,
    Kind.CLASSES: Use.COUNT,
    Kind.SUMMARIES: Use.STATISTIC,
    Kind.PITS: Use.PIT,
}


def _has_readings(audited: Audited) -> Iterator[Objection]:
    if any(record.depth_mm is not None for record in audited.records):
        return
    columns = (column for table in audited.layout.tables for column in audited.columns_of(table).values())
    unknown = (
        Question(
            Message("{place} is not known as a column of readings", place=column.place),
            (column.read_as("thickness"), column.read_as("depth")),
        )
        for column in having(columns, None)
        if column.values
    )
    skipped = (Question(record.finding().text) for record in audited.records if record.reason)
    if cause := next(skipped, None):
        yield Question(Message("no readings found: {cause}", cause=cause.doubt))
        return
    help_text = Message(
        'a table needs a header row such as "component, design_mm, measured_mm" or "检测部位, 设计厚度, 实测厚度", '
        "or fill in the workbook of radialgate survey --template"
    )
    cause = next(chain(audited.ledger.doubts, unknown), None)
    text = Message("{first}; {second}", first=cause.doubt, second=help_text) if cause else help_text
    any_header = say("columns", meaning=Message("for each header that is not known"))
    yield Question(
        Message("no readings found: {cause}", cause=text), (cause and cause.answers) or (any_header,)
    )


def _within_the_limit(audited: Audited) -> Iterator[Objection]:
    if count_of(record for record in audited.records if record.series.kind is Kind.CLASSES) > MAX_POINTS:
        yield Question(
            Message(
                "its frequency tables count more than the limit of {max_points} points", max_points=MAX_POINTS
            )
        )


CHECKS: tuple[Callable[[Audited], Iterable[Objection]], ...] = (
    withdrawn.struck_out,
    meanings.pairs_in_one_cell,
    meanings.losses_since_a_survey,
    meanings.zeros_for_no_reading,
    meanings.corrections,
    meanings.sides_seen_from_downstream,
    sizes.thicknesses_fit_the_design,
    sizes.depths_look_like_losses,
    sizes.stated_losses_agree,
    withdrawn.hidden,
    repeats.design_thicknesses,
    repeats.totals,
    repeats.restated,
    _has_readings,
    _within_the_limit,
    repeats.copied_sheets,
    repeats.pooled_sheets,
    leftovers.unread_columns,
    pooling.unknown_labels,
    pooling.unknown_upper_headers,
)


def audit(
    sheets: Sequence[Sheet], layout: Layout, records: Sequence[Record], options: Options, ledger: Ledger
) -> Audited:
    """Raises the first question. Whatever else is objected, and then the records that stand, go into the ledger."""
    audited = Audited({sheet.name: sheet for sheet in sheets}, layout, records, records, options, ledger)
    for check in CHECKS:
        objections = list(check(audited))
        for objection in objections:
            _heed(objection, audited)
        if dropped := {
            cell for objection in objections if isinstance(objection, LeftOut) for cell in objection.cells
        }:
            audited.records = [record for record in audited.records if record.cell not in dropped]
    _enter_records(audited)
    _enter_labels(audited)
    return audited


def _heed(objection: Objection, audited: Audited) -> None:
    ledger = audited.ledger
    if isinstance(objection, Question):
        raise Unclear(objection.text, objection)
    if isinstance(objection, Warned):
        ledger.warn(objection.text, *objection.answers)
    elif objection.weight is Weight.HARMLESS:
        ledger.set_aside(objection.cells, objection.place, objection.reason)
    else:
        ledger.drop(objection.cells, objection.place, objection.reason, *objection.answers)
    if isinstance(objection, LeftOut) and objection.weight is Weight.WORSE:
        audited.worse += [
            cell.finding(Message("was not counted: {reason}", reason=objection.reason))
            for cell in objection.cells
        ]


def _enter_records(audited: Audited) -> None:
    """A cell of several readings is counted if any of them is."""
    ledger = audited.ledger
    for kind, use in _USES.items():
        ledger.enter(
            (record.cell for record in audited.records if record.series.kind is kind and not record.reason),
            use,
        )
    for record in (record for record in audited.records if record.reason):
        ledger.enter([record.cell], Use.LEFT_OUT, record.reason)
    pits = (record.series.origin for record in audited.records if record.series.kind is Kind.PITS)
    for origin in dict.fromkeys(pits):
        ledger.warn(
            Message(
                "{place}: not counted in the mean and the scatter, but as its members' deepest places",
                place=origin,
            )
        )


def _enter_labels(audited: Audited) -> None:
    for table in audited.layout.tables:
        for column in having(audited.columns_of(table).values(), *LABELS, Role.DESIGN):
            cells = audited.ledger.unentered(map(column.cell, column.rows))
            audited.ledger.enter(cells, Use.DESIGN if column.role is Role.DESIGN else Use.LABEL)
