"""Points that the file gives twice: in a total, in a summary, or on another sheet."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from .....geometry.message import Message
from ..arithmetic import decimals
from ..columns import read_row_as
from ..extract import Record
from ..layout import Kind
from ..ledger import rows_of
from ..questions import Question, say
from ..words.identity import Identity, heading_label
from ..words.labels import role_of
from ..words.roles import Role
from .audited import Audited, LeftOut, Objection, count_of, mean_of

Line = list[Record]  # one member summary, or one member's classes
_FULLEST_FIRST = (Kind.READINGS, Kind.CLASSES, Kind.SUMMARIES)
# A mean restated in a report is rounded, and that of a frequency table is off by part of a class.
_RESTATED_MM = {Kind.SUMMARIES: 0.06, Kind.CLASSES: 0.25}
_MAX_PARTS = 200  # of a total


def totals(audited: Audited) -> Iterator[Objection]:
    """A line of a summary or frequency table with the count and mean of the lines beside it is their total."""
    for records in audited.by_group():
        lines = _lines(records)
        dropped: set[int] = set()
        for at in sorted(range(len(lines)), key=lambda at: count_of(lines[at])):
            above = range(at - 1, max(at - _MAX_PARTS, 0) - 1, -1)
            below = range(at + 1, min(at + 1 + _MAX_PARTS, len(lines)))
            sides = ((lines[other] for other in side if other not in dropped) for side in (above, below))
            if any(_adds_up(lines[at], side) for side in sides) and not _is_said_to_be_read(
                lines[at][0], audited
            ):
                dropped.add(at)
                yield _left_out(lines[at], Message("it adds up other counts"))


def _lines(records: Sequence[Record]) -> list[Line]:
    lines: dict[object, Line] = defaultdict(list)
    for record in records:
        if record.series.kind is Kind.SUMMARIES:
            lines[record.cell].append(record)
        elif record.series.kind is Kind.CLASSES:
            lines[record.series.origin, record.subject.full_name, record.position].append(record)
    return [*lines.values()]


def _is_said_to_be_read(record: Record, audited: Audited) -> bool:
    sheet = audited.sheet_of(record.table)
    return audited.options.said(sheet.name, sheet.row_line(record.figure.row.index)) == "reading"


def _adds_up(whole: Line, neighbours: Iterable[Line]) -> bool:
    identity = whole[0].subject.identity
    missing = count_of(whole)
    parts: list[Line] = []
    for line in (
        line for line in neighbours if identity._replace(number="").overlaps(line[0].subject.identity)
    ):
        parts.append(line)
        missing -= count_of(line)
        if missing <= 0:
            break
    if missing or len(parts) < 2:
        return False
    if not any(identity) and all(any(line[0].subject.identity) for line in parts):
        return True  # "Arm webs" beside each arm's own.
    weighted = mean_of([record for line in parts for record in line])
    unweighted = sum(map(mean_of, parts)) / len(parts)
    rounding = 0.051 if decimals(whole[0].cell.text) < 2 else 0.011
    tolerance = 1e-6 if whole[0].series.kind is Kind.CLASSES else rounding
    return any(abs(mean - mean_of(whole)) <= tolerance for mean in (weighted, unweighted))


def design_thicknesses(audited: Audited) -> Iterator[Objection]:
    """A bare "thickness" in another table, such as one of welds, may only name the plate."""
    by_series: dict[int, list[Record]] = defaultdict(list)
    for record in (record for record in audited.records if record.depth_mm is not None):
        by_series[id(record.series)].append(record)
    for records in by_series.values() if len(by_series) > 1 else ():
        column = audited.columns_of(records[0].table)[records[0].series.values[0]]
        is_bare = role_of(column.title) is Role.PLATE and not column.said
        if is_bare and not any(record.depth_mm for record in records):
            cells = [record.cell for record in records]
            counted = column.read_as("thickness", Message("to count them"))
            yield LeftOut(
                cells, column.place, Message("they are all the design thickness"), answers=(counted,)
            )


def restated(audited: Audited) -> Iterator[Objection]:
    """A summary or a frequency table of points that the file also gives more fully would count them twice."""
    for records in audited.by_group():
        if len({record.series.kind for record in records}) > 1:
            yield from _restated_in_group(records, audited)


def _restated_in_group(records: Sequence[Record], audited: Audited) -> Iterator[Objection]:
    accounts: dict[tuple[int, Identity, str | None], list[Record]] = defaultdict(list)
    for record in records:
        subject = record.subject
        accounts[_FULLEST_FIRST.index(record.series.kind), subject.identity, subject.member.part].append(
            record
        )
    for key in sorted(accounts, key=lambda key: key[0]):
        rank, identity, part = key
        fuller = [
            record
            for (other_rank, other, other_part), of_other in accounts.items()
            if other_rank < rank and other.overlaps(identity) and (not part or other_part in (part, None))
            for record in of_other
        ]
        if not fuller:
            continue
        stated = accounts.pop(key)
        more_points = count_of(stated) - count_of(fuller)
        is_deeper = mean_of(stated) > mean_of(fuller) + _RESTATED_MM[stated[0].series.kind]
        if more_points > 0 or (is_deeper and not more_points):
            yield _same_points(stated, fuller, audited)
        yield _left_out(stated, Message("the file gives these points more fully elsewhere"))


def _same_points(stated: Sequence[Record], fuller: Sequence[Record], audited: Audited) -> Question:
    first = stated[0]
    doubt = Message(
        '{place} gives {count} points of "{label}" with a mean loss of {mean:.2f} mm, and {origin} gives '
        "{other_count} with {other_mean:.2f} mm; they may be the same points, so keep one of them",
        place=first.cell.place,
        count=count_of(stated),
        label=first.subject.name,
        mean=mean_of(stated),
        origin=fuller[0].series.origin,
        other_count=count_of(fuller),
        other_mean=mean_of(fuller),
    )
    if first.cell.sheet != fuller[0].cell.sheet:
        return Question(doubt, (say("sheets", first.cell.sheet), say("sheets", fuller[0].cell.sheet)))
    return Question(doubt, (*read_row_as(audited.sheet_of(first.table), first.figure.row.index, "ignore"),))


def _left_out(records: Sequence[Record], reason: str) -> LeftOut:
    cells = [record.cell for record in records]
    return LeftOut(cells, rows_of(cells), reason)


def copied_sheets(audited: Audited) -> Iterator[Objection]:
    """A copied sheet, or one of depths worked out from another, would count every reading twice."""
    for records in audited.by_group() if len(audited.layout.sheets) > 1 else ():
        by_sheet: dict[str | None, list[Record]] = defaultdict(list)
        for record in records:
            by_sheet[record.cell.sheet].append(record)
        first_with: dict[object, str | None] = {}
        for sheet, on_sheet in by_sheet.items():
            if (fingerprint := _fingerprint(on_sheet)) and (
                other := first_with.setdefault(fingerprint, sheet)
            ) != sheet:
                doubt = Message(
                    'sheets "{other}" and "{sheet}" hold the same readings of {plate}',
                    other=other,
                    sheet=sheet,
                    plate=records[0].subject.member.group,
                )
                yield Question(doubt, (say("sheets", other), say("sheets", sheet)))


def _fingerprint(records: Sequence[Record]) -> tuple[object, ...]:
    """Empty for a few single readings, which can agree by chance. A few summaries have to be of the same members."""
    depths = [(round(record.depth_mm or 0.0, 2), record.figure.count) for record in records]
    if len(set(depths)) > 3:
        return (*depths,)
    return (frozenset(record.subject.identity for record in records), *depths) if depths[0][1] > 1 else ()


def pooled_sheets(audited: Audited) -> Iterator[Objection]:
    """One member on sheets whose names differ by words not understood may be two gates, or two inspections."""
    for records in (
        audited.by_group() if len(audited.layout.sheets) > 1 and not audited.options.sheets else ()
    ):
        first_with: dict[object, str] = {}
        for subject, sheet in dict.fromkeys((record.subject, record.cell.sheet or "") for record in records):
            other = first_with.setdefault((subject.identity, subject.member.part, subject.gate), sheet)
            if heading_label(other) != heading_label(sheet):
                doubt = Message(
                    'sheets "{other}" and "{sheet}" both hold readings of {plate}, and may be of different gates or '
                    "inspections",
                    other=other,
                    sheet=sheet,
                    plate=subject.member.group,
                )
                every = say("sheets", meaning=Message("for every sheet, to read them together"))
                yield Question(doubt, (say("sheets", other), say("sheets", sheet), every))
