"""A survey and its layout in the terminal."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from ...geometry.message import Message, about, joined, listed, span
from ..outputs.report.wording.language import Name
from .console import number, say, table
from .language import spoken

if TYPE_CHECKING:
    from ..inputs.survey import Survey
    from ..inputs.survey.layout import Layout, TableLayout

_MEMBERS_SHOWN = 8
_USES = {
    "reading": Message("reading"),
    "design": Message("design"),
    "coating": Message("coating"),
    "count": Message("count"),
    "class": Message("class"),
    "statistic": Message("statistic"),
    "pit": Message("pit"),
    "label": Message("label"),
    "left_out": Message("left out"),
}
_KINDS = {
    "readings": Message("single readings"),
    "classes": Message("a frequency table"),
    "summaries": Message("member summaries"),
    None: Message("no readings"),
}


def print_survey(survey: "Survey") -> None:
    _print_groups(survey)
    _print_members(survey)
    if survey.remarks:
        rows = [
            (
                remark.member or "-",
                remark.text,
                spoken()(Name(f"defect_{remark.kind}")) if remark.kind else "-",
                remark.place,
            )
            for remark in survey.remarks
        ]
        header = (Message("member"), Message("remark"), Message("defect"), Message("place"))
        table(Message("The inspector's remarks"), header, rows, left=4)
    uses = Counter[str]()
    for account in survey.ledger:
        uses[account.use] += account.count
    counts = listed(joined(_USES.get(use, use), f" {count}") for use, count in uses.items())
    say(Message("Numeric cells: {total} ({counts}).", total=uses.total(), counts=counts))
    say(Message("Read as:"))
    names = (about(Name(name), ", ".join(group.members)) for name, group in survey.groups.items())
    for line in (*_merged(survey.layout), *names):
        say(joined("  ", line))


def _print_groups(survey: "Survey") -> None:
    header = (
        Message("group"),
        Message("count"),
        Message("max"),
        Message("mean"),
        Message("sd"),
        Message("design"),
        Message("remaining"),
        Message("fitted law"),
        "KS",
        "p",
    )
    rows = [
        (
            Name(name),
            group.count,
            *(number(mm, ".2f") for mm in (group.max_mm, group.mean_mm, group.sd_mm)),
            *(number(mm, ".2f") for mm in (group.design_mm, group.remaining_mm)),
            Name(group.fit.distribution),
            number(group.fit.ks_distance, ".3f"),
            number(group.fit.p_value, ".2f"),
        )
        for name, group in survey.groups.items()
    ]
    title = Message("Corrosion depth, mm: {source}", source=survey.source)
    table(joined(title, f", {survey.date}" if survey.date else ""), header, rows)
    say(
        Message(
            "remaining = design - mean - sd. KS is the distance of the fitted law; a small p means a poor fit."
        )
    )


def _print_members(survey: "Survey") -> None:
    rows = [
        (
            Name(name),
            member.name,
            Name(member.level) if isinstance(member.level, str) else member.level or "-",
            Name(member.side or "-"),
            member.count,
            number(member.mean_mm, ".2f"),
            number(member.sd_mm, ".2f"),
        )
        for name, group in survey.groups.items()
        if len(group.by_member) > 1
        for member in sorted(group.by_member, key=lambda member: -member.mean_mm)[:_MEMBERS_SHOWN]
    ]
    header = (
        Message("group"),
        Message("member"),
        Message("level"),
        Message("side"),
        Message("count"),
        Message("mean"),
        Message("sd"),
    )
    if rows:
        table(
            Message("By member, the worst first (up to {most} of a group)", most=_MEMBERS_SHOWN),
            header,
            rows,
            left=4,
        )


def print_layout(layout: "Layout") -> None:
    for each in layout.tables:
        _print_table(each)
    for question in layout.questions:
        say(about(Message("question"), question.text))


def _print_table(layout: "TableLayout") -> None:
    """Roles are shown as `--column` takes them."""
    from ..inputs.survey.results import on_sheet

    rows = [
        (
            column.line.key,
            " / ".join(column.header),
            column.statistic or column.role or "-",
            column.unit or "-",
            column.reason,
        )
        for column in layout.columns
        if column.header or column.role
    ]
    line = Message("row") if layout.is_transposed else Message("column")
    header = (line, Message("header"), Message("role"), Message("unit"), Message("known by"))
    table(about(on_sheet(layout.sheet, layout.cells), _KINDS[layout.kind]), header, rows, left=5)


def _merged(layout: Sequence[Any]) -> Iterator[str]:
    """What is said alike of several rows, in one line. Each line is a Message that opens with its place."""
    from ..inputs.survey.results import on_sheet

    alike: dict[tuple[str | None, str], list[tuple[Any, str | None]]] = defaultdict(list)
    for line in layout:
        place = line.values["place"]
        parts = getattr(place, "values", {})
        sheet = parts.get("sheet")
        where = parts.get("where") if sheet else place
        row = str(where.values["row"]) if where and getattr(where, "template", "") == "row {row}" else None
        alike[sheet, line.removeprefix(place) if row else line].append((line, row))
    for (sheet, _), lines in alike.items():
        first, rows = lines[0][0], [row for _, row in lines if row]
        if len(rows) < 2:
            yield first
            continue
        is_run = len(rows) > 2 and list(map(int, rows)) == list(range(int(rows[0]), int(rows[-1]) + 1))
        listing = span(rows[0], rows[-1]) if is_run else ", ".join(rows)
        place = on_sheet(sheet, Message("rows {listing}", listing=listing))
        yield type(first)(first.template, **first.values | {"place": place})
