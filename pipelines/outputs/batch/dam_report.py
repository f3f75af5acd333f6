"""One report for all the gates of a dam: a summary table, and then each gate's own report as it was stored."""

import io
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import docx
from docx.oxml.ns import qn

from ....reliability.message import Message
from ...assessment.appraisal import CRACK_ON_RECORD
from ...assessment.ranking import Batch, GateDetails, GateSummary
from ..report import cells
from ..report.content.by_member import ACT_NOW
from ..report.content.grade import grade_name
from ..report.document import Cell, Chapter, Entry, Items, Report, Table
from ..report.formats.page import to_html
from ..report.formats.word import to_docx
from ..report.wording.language import Language, Name

_VERDICTS = {"meets": Message("Meets"), "fails": Message("Fails"), "undetermined": Message("Undetermined")}
# Of a gate's page: the 3D view's data, and the links, whose targets every gate has.
_LEFT_OUT = re.compile(r"<(nav|script)\b.*?</\1>", re.DOTALL)
_GATE_NUMBER = re.compile(r"[,:(（-]? ?(?:\b(?:gate|bay) ?(?:no\.? ?)?#?\d|第?\d+ ?[#号孔])", re.IGNORECASE)


def dam_reports(batch: Batch, out: Path, lang: str) -> dict[str, bytes]:
    """By file name. A gate that could not be assessed has its row alone, whatever its folder still holds."""
    say = Language(lang)
    report = _summary(batch, _dam_name(batch) or out.resolve().name, lang)
    folders = [out / gate.folder for gate in batch.gates if gate.verdict]
    pages = "".join(_body_of(folder / "report.html") for folder in folders)
    return {
        "dam_report.html": to_html(report, {}, say, appended=pages).encode("utf-8"),
        "dam_report.docx": _joined(to_docx(report, {}, say), [folder / "report.docx" for folder in folders]),
    }


def _dam_name(batch: Batch) -> str:
    """What stands before the number in each gate's name, if that is the same in all."""
    names = {_GATE_NUMBER.split(gate.name)[0].strip() for gate in batch.gates if gate.name}
    return names.pop() if len(names) == 1 else ""


def _summary(batch: Batch, name: str, lang: str) -> Report:
    passing = sum(gate.passes_in_every_way for gate in batch.gates)
    status = "meets" if passing == len(batch.gates) else "undetermined"
    has_synthetic = any(gate.details and gate.details.is_synthetic for gate in batch.gates)
    header = (
        Message("Gate"),
        Message("Code check, highest ratio"),
        "β",
        Message("Target β"),
        Message("Result"),
        Message("Proposed grade"),
        Message("Years left"),
        Message("Date"),
    )
    note = Message(
        "The result is that of β and the findings. Each gate's own report follows in this order, "
        "with its own numbers for tables and figures."
    )
    table = Table("gates", Message("Gates, the most urgent first"), header, [*map(_row, batch.gates)], [note])
    return Report(
        title=Message("Safety appraisal of a dam's radial gates"),
        name=name,
        notes=[Message("Some surveys are synthetic, not measured: those results describe no real gate.")]
        * has_synthetic,
        status="fails"
        if any(gate.verdict == "fails" or gate.grade == "unsafe" for gate in batch.gates)
        else status,
        verdict=Message(
            "Gates that pass every check that was made: {passing} of {count}",
            passing=passing,
            count=len(batch.gates),
        ),
        facts=[],
        summary=[Items(Message("Gate by gate"), [_conclusion(gate, lang) for gate in batch.gates])],
        chapters=[Chapter("summary_table", Message("All gates"), [table])],
        signatures=(Message("Prepared by"), Message("Checked by"), Message("Approved by"), Message("Date")),
        annexes=[],
    )


def _conclusion(gate: GateSummary, lang: str) -> str:
    """In words already, since each gate has its own names for its levels."""
    name = gate.name or Path(gate.file).name
    if not (gate.details and gate.verdict):
        return Message("{place}: {reason}", place=name, reason=Name(gate.status))
    details = gate.details
    said = [Message("{place}: {reason}", place=name, reason=gate.described(_VERDICTS[gate.verdict]))]
    if details.unsafe_by:
        said.append(Message("It is graded unsafe by: {groups}.", groups=", ".join(details.unsafe_by)))
    if details.is_cracked:
        said.append(CRACK_ON_RECORD)
    if details.blocking:
        said.append(Message("Findings to settle before it can pass: {count}.", count=details.blocking))
    said.append(Message("The weakest by β: {name}.", name=gate.governing))
    if details.cases:
        said.append(Message("Load cases in β: {groups}.", groups=", ".join(details.cases)))
    said += _to_do(details, passes=gate.passes_in_every_way)
    return Language(lang, details.levels, vertical=details.vertical).joined(said)


def _to_do(details: GateDetails, *, passes: bool) -> Iterator[Message]:
    if details.has_checked_defects:
        yield Message("Lost bolts or a bow are yet to be mended.")
    if details.code_check_years is not None:
        years = math.floor(10 * details.code_check_years) / 10
        yield Message("The code check holds only until {years:.1f} years after the survey.", years=years)
    if not passes:
        yield Message("Its own report says what stands in the way.")
        yield from [ACT_NOW] * details.is_urgent
        return
    if details.to_restore:
        yield Message(
            "For the years that are wanted, restore: {groups}.", groups=", ".join(details.to_restore)
        )
    if details.next_survey:
        yield Message("Survey the gate again by {date}.", date=details.next_survey)


def _row(gate: GateSummary) -> tuple[Entry, ...]:
    result = gate.described(_VERDICTS[gate.verdict] if gate.verdict else Name(gate.status))
    years = Cell(Name(gate.life_status)) if gate.life_status else cells.BLANK
    return (
        gate.name or Path(gate.file).name,
        replace(cells.number(gate.code_ratio, ".3f"), alarm=(gate.code_ratio or 0.0) > 1),
        cells.beta(gate.beta, gate.target),
        cells.number(gate.target),
        Cell(result, alarm=not gate.passes_in_every_way),
        cells.BLANK
        if not (gate.details and gate.details.is_graded)
        else Cell(grade_name(gate.grade), alarm=gate.grade == "unsafe"),
        years if gate.remaining_years is None else cells.number(gate.remaining_years, ".1f"),
        gate.surveyed or cells.BLANK.text,
    )


def _body_of(page: Path) -> str:
    """A user's text is escaped there, so these tags are all ours."""
    text = page.read_text("utf-8")
    return _LEFT_OUT.sub("", text[text.find("<main>") : text.rfind("</main>") + len("</main>")])


def _joined(first: bytes, others: Sequence[Path]) -> bytes:
    """All have the same styles, so only their pictures have to be carried over."""
    document = docx.Document(io.BytesIO(first))
    end = document.element.body.sectPr
    for path in others:
        other = docx.Document(str(path))
        other.paragraphs[0].paragraph_format.page_break_before = True
        for picture in other.element.body.xpath(".//a:blip"):
            image = other.part.related_parts[picture.get(qn("r:embed"))].blob
            picture.set(qn("r:embed"), document.part.get_or_add_image(io.BytesIO(image))[0])
        for block in [*other.element.body][:-1]:  # the last holds its page's size
            end.addprevious(block)
    for number, picture in enumerate(document.element.body.xpath(".//wp:docPr"), 1):
        picture.set("id", str(number))
    buffer = io.BytesIO()
    document.save(buffer)
    return buffer.getvalue()
