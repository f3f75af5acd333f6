"""Propose repairs for a gate: in words, and as a gate file."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import tomlkit
from threadpoolctl import threadpool_limits

from ...geometry.fields import metric_key
from ...geometry.message import Message
from ..assessment.repairs.propose import Alternative, Proposal, propose
from ..assessment.request import Options, Surveys, with_survey
from ..files.document import Document
from ..files.output import check_writable, write_text
from ..files.text import decode, read_bytes
from ..inputs.gates.read import GateSource
from ..inputs.gates.repair_table import RepairEntry
from ..inputs.gates.schema import GateFile
from ..studies.analysis import Progress, quiet
from .report.cells import amount, beta, ratio
from .report.content.strengthening import all_in_words, before_and_after, in_words, years_left
from .report.document import Block, Entry, Items, Paragraph, Table
from .report.wording.units import us_key

_MOST_BYTES = 10_000_000


def repair(
    gate: GateSource,
    *,
    survey: Surveys = None,
    write: str | Path | None = None,
    mesh_size_mm: float | None = None,
    progress: Progress = quiet,
) -> Proposal:
    """The lightest repairs with which the gate meets its target and the code check for `criteria.wanted_years`.

    `write` saves the gate file with them as planned repairs, if there is a proposal.
    """
    if write is not None:
        check_writable(Path(write).parent)
    chosen = with_survey(gate, survey, None)
    with threadpool_limits(1):  # the dense matrices are so small that a second thread only waits
        proposal = propose(chosen, Options(mesh_size_mm=mesh_size_mm), progress)
    if write is not None and proposal.repaired:
        write_text(write, _gate_text(gate, proposal, Path(write)))
    return proposal


def _gate_text(source: GateSource, proposal: Proposal, path: Path) -> str:
    """The gate file as it was written, with the further repairs, and with its files named from its new folder."""
    gate = proposal.gate
    if isinstance(source, GateFile):
        text = tomlkit.dumps(source.model_dump(mode="json", exclude_unset=True, exclude_none=True))
    else:
        text = decode(read_bytes(Path(source), _MOST_BYTES), source)
    document = Document(text, str(path))
    add_repairs(document, further_repairs(gate, proposal.repairs), us=gate.uses_us_units)

    def moved(name: str) -> str:
        file = gate.beside(name).absolute()
        same_drive = file.drive == path.absolute().drive
        return Path(os.path.relpath(file, path.absolute().parent) if same_drive else file).as_posix()

    names = [*map(moved, gate.corrosion.survey)]
    if names not in ([], [document.get(("corrosion", "survey"))]):
        document.set(("corrosion", "survey"), names)
    if hints := document.get(("corrosion", "survey_hints", "files")):
        document.set(
            ("corrosion", "survey_hints", "files"), {moved(name): own for name, own in hints.items()}
        )
    if gate.criteria.rating:
        document.set(("criteria", "rating"), moved(gate.criteria.rating))
    return document.text()


def further_repairs(gate: GateFile, repairs: Sequence[RepairEntry]) -> Sequence[RepairEntry]:
    """Those of a proposal that the gate file does not plan already."""
    return repairs[len(gate.repairs) - len(gate.done_repairs) :]


def add_repairs(document: Document, repairs: Sequence[RepairEntry], *, us: bool) -> None:
    for entry in repairs:
        held = document.get(("repairs",)) or []
        document.set(("repairs", 1 if isinstance(held, dict) else len(held)), dict(_as_written(entry, us=us)))


def _as_written(entry: RepairEntry, *, us: bool) -> Iterator[tuple[str, Any]]:
    table = entry.model_dump(mode="json", exclude_none=True)
    for key in sorted(table, key=lambda key: key != "kind"):
        written = us_key(key) if us else key
        if in_metric := metric_key(written, [key]):
            values = table[key] if isinstance(table[key], list) else [table[key]]
            scaled = [round(value / in_metric[1], 4) for value in values]
            yield written, scaled if isinstance(table[key], list) else scaled[0]
        else:
            yield key, table[key]


def blocks_of(proposal: Proposal) -> list[Block]:
    """For the terminal and the page."""
    blocks: list[Block] = [Paragraph([*_summary(proposal)])]
    if proposal.repairs:
        blocks.append(Items(Message("Proposed repairs, the cause first"), [*map(in_words, proposal.repairs)]))
    if proposal.status == "none":
        blocks.append(Items(Message("What limits the gate"), proposal.limited_by))
    if proposal.repaired and proposal.repairs:
        blocks += before_and_after(proposal.repaired)
    elif proposal.limited_by and proposal.status != "none":
        blocks.append(Items(Message("What would still keep the gate from passing"), proposal.limited_by))
    if len(proposal.alternatives) > bool(proposal.repaired):
        blocks.append(_alternatives(proposal.alternatives))
    return blocks


def _summary(proposal: Proposal) -> Iterator[str]:
    if proposal.wanted_years is None:
        yield Message(
            "The aim is the target β and the code check today, since no rate of corrosion is known."
        )
    else:
        yield Message(
            "The aim is the code check, and the target β for {years:g} years from today.",
            years=proposal.wanted_years,
        )
    yield {
        "found": Message("The lightest repairs that were found reach it."),
        "not_needed": Message("The gate reaches it without any further repair."),
        "still_blocked": Message("That can be reached, but findings stay that no repair here settles."),
        "none": Message("No repairs were found that reach it."),
    }[proposal.status]
    if {entry.kind for entry in further_repairs(proposal.gate, proposal.repairs)} & {"bearing", "recoat"}:
        yield Message(
            "The friction of new bearings and the life of a new coating are assumed: ask their makers."
        )


def _alternatives(alternatives: Sequence[Alternative]) -> Table:
    rows: list[tuple[Entry, ...]] = [
        (
            str(number),
            Message("no repair, with the water kept to {head:.2f} m above the sill", head=each.head_m)
            if each.head_m
            else all_in_words(each.repairs),
            amount(each.added_steel_t, "t", ".3f"),
            beta(each.repaired.verdict.beta, each.repaired.verdict.target),
            ratio(each.repaired.governing_check.ratio),
            years_left(each.repaired),
        )
        for number, each in enumerate(alternatives, 1)
    ]
    header = (
        Message("No."),
        Message("Repair"),
        Message("New steel, t"),
        "β",
        Message("Ratio"),
        Message("Years left"),
    )
    return Table("alternatives", Message("Alternatives, each confirmed by a full assessment"), header, rows)
