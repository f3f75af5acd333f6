"""A fragility in words and tables, which the terminal and the page both show."""

from collections.abc import Iterator, Sequence

from ...reliability.message import Message
from ..assessment.findings import Finding
from ..assessment.fragility.annual import Annual, Contribution
from ..assessment.fragility.fragility import Fragility
from .report import cells
from .report.document import Cell, Entry, Items, Paragraph, Table

_CONTRIBUTIONS = 3


def condition_of(result: Fragility) -> Message:
    """The day that it is for, the load cases that it leaves out, and whether it is provisional."""
    if result.years:
        when = Message("{years:g} years after the survey, at the present corrosion rates", years=result.years)
    elif result.surveyed:
        when = Message("as surveyed on {date}", date=result.surveyed)
    else:
        when = Message("as corroded now")
    if result.left_out:
        when = Message("{when}; load cases left out: {groups}", when=when, groups=", ".join(result.left_out))
    if result.provisional:
        when = Message("{when}; provisional, on assumed sizes or corrosion", when=when)
    return when


def blocks_of(result: Fragility) -> Iterator[Table | Items | Paragraph]:
    findings = _numbered(result)
    yield _by_level(result, findings)
    if findings:
        items = [
            Message("({number}) {text}", number=n, text=f.text) for n, f in enumerate(findings.values(), 1)
        ]
        yield Items(Message("Findings that Pf does not cover, each as it is at its lowest level"), items)
    if result.annual:
        yield _annual(result.annual)
        yield from filter(None, map(_blocked, result.annual))
    yield Items(Message("What is assumed"), result.assumptions)


def _key(finding: Finding, result: Fragility) -> tuple[str, ...]:
    """One that is the same at every level, such as a defect, stands alone. Others go by their kind and subject."""
    is_everywhere = all(finding in at_level for by_head in result.blocking for at_level in by_head)
    return (finding.id,) if is_everywhere else (finding.kind, finding.subject)


def _numbered(result: Fragility) -> dict[tuple[str, ...], Finding]:
    """The first of each, from the lowest head."""
    first: dict[tuple[str, ...], Finding] = {}
    for column in sorted(range(len(result.heads_m)), key=result.heads_m.__getitem__):
        for finding in (finding for by_head in result.blocking for finding in by_head[column]):
            first.setdefault(_key(finding, result), finding)
    return first


def _by_level(result: Fragility, findings: dict[tuple[str, ...], Finding]) -> Table:
    """A Pf beside which a finding blocks is marked with a star."""
    numbers = {key: number for number, key in enumerate(findings, 1)}
    rows = []
    for column, head in enumerate(result.heads_m):
        row: list[Entry] = [cells.number(head)]
        for pf, blocking in zip(result.pf, result.blocking, strict=True):
            cell = cells.probability(pf[column])
            row.append(Cell(f"* {cell.text}", cell.value, alarm=True) if blocking[column] else cell)
        found = {numbers[_key(finding, result)] for by_head in result.blocking for finding in by_head[column]}
        rows.append([*row, *([", ".join(map(str, sorted(found)))] if findings else [])])
    header = [
        Message("Head, m"),
        *(Message("Friction {friction:.3g}", friction=friction) for friction in result.frictions),
        *([Message("* Blocked by")] if findings else []),
    ]
    caption = Message("Pf of the whole gate at each water level, {when}", when=condition_of(result))
    return Table("fragility", caption, header, rows)


def _annual(annual: Sequence[Annual]) -> Table:
    header = (
        Message("Friction"),
        Message("Annual Pf"),
        Message("At most"),
        Message("Heads that contribute most"),
        Message("Share, %"),
    )
    rows: list[Sequence[Entry]] = []
    for of_friction in annual:
        leading: Sequence[Entry] = (
            cells.number(of_friction.friction, ".3g"),
            cells.probability(of_friction.pf),
            cells.probability(of_friction.pf_at_most),
        )
        for part in of_friction.contributions[:_CONTRIBUTIONS]:
            rows.append((*leading, _heads(part), cells.percent(part.share)))
            leading = ("", "", "")
    note = Message("“At most” counts every year beyond the table's end as a failure.")
    return Table("annual", Message("Annual probability of failure"), header, rows, [note])


def _heads(part: Contribution) -> Message:
    if part.above_m is None:
        return Message("under {head:g} m", head=part.up_to_m)
    if part.up_to_m is None:
        return Message("over {head:g} m", head=part.above_m)
    return Message("{lowest:g} m to {highest:g} m", lowest=part.above_m, highest=part.up_to_m)


def _blocked(annual: Annual) -> Paragraph | None:
    if annual.blocked_chance is None:
        return None
    if annual.clear_up_to_m is None:
        text = Message(
            "With a friction of {friction:.3g}, a finding blocks from the table's first level.",
            friction=annual.friction,
        )
    else:
        text = Message(
            "With a friction of {friction:.3g}, a finding may block above {head:.2f} m, which is exceeded with an "
            "annual probability of {chance}.",
            friction=annual.friction,
            head=annual.clear_up_to_m,
            chance=cells.probability(annual.blocked_chance).text,
        )
    return Paragraph([text])
