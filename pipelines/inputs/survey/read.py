"""A survey file as corrosion statistics, in four steps: its cells, its layout, its records, and their audit."""

import gc
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TypedDict, Unpack

from ....geometry.message import Message, about
from .audit.checks import audit
from .campaigns import campaigns
from .cells.opening import read_sheets
from .cells.sheet import Sheet
from .extract import extract
from .layout import Layout
from .ledger import Ledger
from .options import Options, SurveyedGate
from .propose.proposal import propose
from .questions import Unclear
from .remarks import remarks_in
from .results import Survey
from .summary import summarise
from .unused_dates import unused_dates


class Hints(TypedDict, total=False):
    names: Mapping[str, str] | None
    design_mm: Mapping[str, float | Sequence[float]] | None
    columns: Mapping[str, str] | None
    values: str | None
    unit: str | None
    sheets: Sequence[str] | None
    gate_id: str | None
    date_order: str | None
    member: str | None
    rows: Mapping[str, str] | None
    coating_mm: float | None
    hidden: str | None
    gate: SurveyedGate | None


def read_surveys(path: str | Path, **hints: Unpack[Hints]) -> tuple[Survey, ...]:
    """Every inspection in a CSV, TSV, XLSX or XLS file, oldest first. Most files need no hints.

    Args:
        names: a member's name in the file, and its plate group, the one member that it means, or "ignore".
        design_mm: each group's design thickness, or two as (web, flange). The file must agree with it.
        columns: a header or column letter, and what it holds: member, design, thickness, depth, ignore and
            the others of `options.ROLES`.
        values: "thickness" or "depth", for readings that do not say which they are.
        unit: mm, cm, m, um, in or mil, for readings that state none.
        sheets: the sheets to read; by default all visible ones.
        gate_id: the gate to read in a file of several, or "all".
        date_order: "dmy" or "mdy", for dates like 03/06/2020.
        member: the member of readings for which the file names none, such as "skin" or "lower arm flange".
        rows: a row's number, or "SHEET:NUMBER", and reading, design or ignore.
        coating_mm: the paint that every thickness reading includes; 0 for bare steel.
        hidden: "read" or "skip", for hidden rows and columns. By default they count if they show more loss.
        gate: the framing, units and levels of the gate, where a gate file is at hand.
    """
    layout, surveys = read_with_layout(path, **hints)
    if layout.questions:
        raise Unclear(about(path, layout.questions[0].text), layout.questions[0])
    return surveys


def read_layout(path: str | Path, **hints: Unpack[Hints]) -> Layout:
    """How a file is read with these hints: its tables, each column's role, and the questions that are still open."""
    return read_with_layout(path, **hints)[0]


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """A large file makes a million small objects, none of them garbage. Searching them takes a fifth of the time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_without_garbage_collection()
def read_with_layout(path: str | Path, **hints: Unpack[Hints]) -> tuple[Layout, tuple[Survey, ...]]:
    """There are no surveys while the layout has a question."""
    designs = hints.get("design_mm") or {}
    hints["design_mm"] = {group: [mm] if isinstance(mm, int | float) else mm for group, mm in designs.items()}
    options = Options(**{key: value for key, value in hints.items() if value is not None})  # type: ignore[arg-type]
    sheets = read_sheets(Path(path))
    layout = propose(sheets, options)
    try:
        return layout, () if layout.questions else _follow(layout, sheets, options, str(path))
    except Unclear as unclear:
        return replace(layout, questions=(unclear.question,)), ()


def _follow(layout: Layout, sheets: Sequence[Sheet], options: Options, source: str) -> tuple[Survey, ...]:
    extracted = extract(sheets, layout)
    ledger = Ledger(sheets, layout.uses)
    ledger.notes += layout.notes
    ledger.doubts += layout.doubts
    audited = audit(sheets, layout, extracted, options, ledger)
    inspections = campaigns(audited.records, options.date_order)
    if said := unused_dates([sheet for sheet in sheets if sheet.name in layout.sheets], inspections):
        ledger.warn(said)
    remarks = remarks_in(sheets, layout, extracted, options)
    return summarise(source, inspections, remarks, audited, ledger)


def read_survey(path: str | Path, **hints: Unpack[Hints]) -> Survey:
    """The latest inspection in a file, with a warning if there are others. See `read_surveys`."""
    *earlier, latest = read_surveys(path, **hints)
    if not earlier:
        return latest
    dates = ", ".join(str(survey.date) for survey in earlier)
    notice: str = Message(
        "the file also holds readings of {dates}; only the latest inspection, {date}, is given here",
        dates=dates,
        date=latest.date,
    )
    if lost := [g for g in dict.fromkeys(g for s in earlier for g in s.groups) if g not in latest.groups]:
        notice = Message("{notice}, and it did not cover {listing}", notice=notice, listing=", ".join(lost))
    return replace(latest, warnings=(notice, *latest.warnings))
