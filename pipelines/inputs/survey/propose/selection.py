"""Which of a file's sheets and runs count: those of one gate, of the model's plates, and no summaries of others."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import reduce

from .....geometry.groups import GROUPS
from .....geometry.message import Message, about
from ..cells.sheet import Cell, Sheet
from ..columns import read_row_as
from ..layout import Kind, Standing
from ..ledger import Ledger, rows_of
from ..options import Options
from ..questions import ask, say, together
from ..template import GUIDE_SHEET
from ..words.labels import announces_summary
from ..words.lengths import fold
from ..words.members import OTHER, Member
from ..words.roles import Role, Topic
from .block import RunDraft
from .table import Page

_NAMES_SHOWN = 8


def wanted_sheets(sheets: Sequence[Sheet], options: Options, ledger: Ledger) -> list[Sheet]:
    names = [sheet.name for sheet in sheets if sheet.name]
    for name in (name for name in options.sheets if name not in names):
        known = Message("no such sheet; the file has: {listing}", listing=", ".join(names) or Message("none"))
        raise ask(about(f'--sheet "{name}"', known))
    wanted = []
    for sheet in sheets:
        cells = (cell for row in range(len(sheet.rows)) for cell in sheet.cells(row))
        place = Message('sheet "{sheet}"', sheet=sheet.name)
        if sheet.name in options.sheets or not (options.sheets or sheet.hidden):
            wanted.append(sheet)
        elif options.sheets:
            # Whoever chooses between two sheets may not think of a third.
            ledger.drop(cells, place, Message("left out as asked"))
        else:
            ledger.drop(cells, place, Message("it is hidden"), say("sheets"))
    return [sheet for sheet in wanted if sheet.name != GUIDE_SHEET]


def counted(runs: Iterable[RunDraft]) -> list[RunDraft]:
    return [run for run in runs if run.standing is Standing.COUNTED and run.figures]


def leave_out(runs: Iterable[RunDraft], standing: Standing) -> list[Cell]:
    """Gives their cells."""
    cells = []
    for run in runs:
        run.standing = standing
        cells += [figure.cell for figure in run.figures]
    return cells


def date_from_cover(pages: Sequence[Page], runs: Sequence[RunDraft]) -> None:
    """A file's only date is that of its readings, on whichever sheet it stands."""
    dates = {when for page in pages for when in page.dates.values()}
    if len(dates) == 1 and not any(run.subject.when for run in runs if run.subject.member.group != "ignore"):
        (when,) = dates
        for run in runs:
            run.subject = run.subject._replace(when=when)


def pits_as_deep_places(runs: Sequence[RunDraft]) -> None:
    """A table of pits stands for the loss only where nothing else was read."""

    def is_of_pits(run: RunDraft) -> bool:
        series = run.series
        is_titled = run.context.topic is Topic.PIT and series.quantity in (None, Role.DEPTH)
        return series.kind is Kind.READINGS and (series.quantity is Role.PIT or is_titled)

    read = {run.subject.member.group for run in counted(runs) if run.has_values and not is_of_pits(run)}
    for series in {run.series for run in runs if run.subject.member.group in read}:
        if all(map(is_of_pits, series.runs)):
            series.layout = replace(series.layout, kind=Kind.PITS)
            series.quantity = Role.DEPTH
            for run in series.runs:
                run.forget_figures()


def leave_out_summaries(runs: Sequence[RunDraft], options: Options, ledger: Ledger) -> None:
    """Bare values under 汇总, or on a sheet of that name, are means of readings that the file gives elsewhere."""
    by_sheet: dict[str | None, list[RunDraft]] = defaultdict(list)
    has_others = False
    for run in counted(runs):
        sheet = run.series.block.table.sheet.name
        is_on_summary_sheet = not options.sheets and announces_summary(sheet or "")
        if run.series.kind is Kind.READINGS and (run.context.is_summary or is_on_summary_sheet):
            by_sheet[sheet].append(run)
        elif run.series.kind is not Kind.PITS:
            has_others = has_others or run.has_values
    for summaries in by_sheet.values() if has_others else ():
        cells = leave_out(summaries, Standing.RESTATED)
        reason = Message("they stand under a summary heading, or on a summary sheet")
        ledger.drop(cells, rows_of(cells), reason, *[say("sheets")] * bool(cells[0].sheet))


def choose_gate(runs: Sequence[RunDraft], options: Options, ledger: Ledger) -> str | None:
    """Gives the gate that is read, if others are not."""
    gates = list(dict.fromkeys(run.subject.gate for run in counted(runs) if run.subject.gate))
    if options.gate_id == "all" or (options.gate_id is None and len(gates) < 2):
        return None
    held = Message("the file holds readings of gates {listing}", listing=", ".join(gates))
    if options.gate_id is None:
        pooled = say("gate_id", "all", meaning=Message("to pool them"))
        raise ask(held, *(say("gate_id", gate) for gate in gates), pooled)
    wanted = fold(options.gate_id).strip("#号 ")
    if wanted not in gates:
        raise ask(about(f"--gate-id {options.gate_id}", held if gates else Message("the file names no gate")))
    for nameless in (run for run in counted(runs) if len(gates) > 1 and not run.subject.gate):
        raise ask(
            Message(
                "{place}: {choices}, and does not say which this one is of",
                place=nameless.place,
                choices=held,
            )
        )
    if cells := leave_out(
        (run for run in runs if run.subject.gate not in (wanted, None)), Standing.OTHER_GATE
    ):
        ledger.set_aside(cells, rows_of(cells), Message("they are of another gate"))
    return wanted


def leave_out_as_asked(runs: Sequence[RunDraft], options: Options, ledger: Ledger) -> None:
    for run in runs:
        if run.standing is Standing.IGNORED or (
            run.standing is Standing.COUNTED and run.subject.member.group == "ignore"
        ):
            ledger.set_aside(
                leave_out([run], Standing.IGNORED), f'"{run.subject.name}"', Message("left out as asked")
            )
    is_used = any(options.member in run.subject.name for run in runs) if options.member else True
    if not is_used and any(run.subject.member.group for run in runs):
        ledger.warn(
            Message(
                '--member "{given}" was not used, since the file names its own members', given=options.member
            )
        )


def check_names(runs: Sequence[RunDraft], options: Options) -> None:
    """Every reading needs a member that is understood. Those of no plate of the model are then set outside."""
    runs = counted(runs)
    unknown = {
        run.subject.name: run
        for run in reversed(runs)
        if run.subject.name and not run.subject.member.group and run.has_values
    }
    if unknown:
        is_any_known = any(run.subject.member.group for run in runs)
        _ask_about_names([run for run in runs if run in unknown.values()], options, is_any_known=is_any_known)
    if runs and not any(run.subject.name for run in runs):
        raise ask(
            Message("{origin}: nothing names the member", origin=runs[0].series.layout.origin),
            say("member"),
            say("columns", "member", meaning=Message("for the column that names it")),
        )
    designs = {None, *(run.design for run in runs if run.subject.name)}
    # With a design thickness of its own, a row is no stray statistic.
    for run in (run for run in runs if run.design not in designs and run.has_values):
        row = next(figure.row.index for figure in run.figures if figure.values or figure.stands_in)
        doubt = Message("{place} has no member name; write it in", place=run.place)
        raise ask(doubt, *read_row_as(run.series.block.table.sheet, row, "ignore"))
    leave_out((run for run in runs if run.subject.member.group in (None, OTHER)), Standing.OUTSIDE)


def _ask_about_names(runs: Sequence[RunDraft], options: Options, *, is_any_known: bool) -> None:
    shown = runs[:_NAMES_SHOWN]
    names = (
        Message(
            '"{label}" ({place}){hint}',
            label=run.subject.name,
            place=run.place,
            hint=_hint(run.subject.member),
        )
        for run in shown
    )
    doubt = Message(
        "cannot tell the plate group of {listing}{more}{framed}. The groups are {plates}, and ignore leaves a name out",
        listing=reduce(lambda first, second: Message("{first}; {second}", first=first, second=second), names),
        more=Message(" and more") if len(runs) > len(shown) else "",
        framed=Message(", on a gate with {framing}", framing=options.gate.framing.text)
        if options.gate
        else "",
        plates=", ".join(GROUPS),
    )
    all_of_one = [] if is_any_known else [say("member", meaning=Message("if all are of one plate"))]
    raise ask(doubt, together(say("names", key=run.subject.name) for run in shown), *all_of_one)


def _hint(member: Member) -> str:
    if member.structure in ("arm", "girder"):
        return Message(", which could be the web or the flange")
    return Message(", which could be of an arm or a girder") if member.part and not member.structure else ""
