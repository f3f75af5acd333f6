"""The report as a Word document, in named styles so that an office can restyle it."""

import datetime
import io
import math
import re
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import docx
import matplotlib
import numpy as np
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Inches, Mm, Pt, RGBColor
from fontTools.ttLib import TTFont

from ..document import (
    CONCLUSIONS,
    CONTENTS,
    Block,
    Cell,
    Code,
    Entry,
    Equation,
    Figure,
    Items,
    Paragraph,
    Report,
    Table,
)
from ..figures.render import WIDTH_INCHES
from ..wording.language import Language
from .word_math import equation

_INK, _GREY, _RED, _GREEN = "1C2630", "56626E", "B3261E", "1D6B45"
_VERDICT = {"meets": _GREEN, "fails": _RED, "undetermined": "8A5300"}
# Size in points, bold, colour, and points before and after.
_STYLES = {
    "Normal": (10, False, _INK, 3, 5),
    "Title": (19, True, _INK, 0, 6),
    "Subtitle": (11, False, _GREY, 0, 2),
    "Heading 1": (13.5, True, _INK, 16, 5),
    "Heading 2": (10.5, True, _INK, 8, 2),
    "Caption": (9.5, True, _INK, 8, 3),
    "List Bullet": (10, False, _INK, 0, 2),
    "Footer": (8, False, _GREY, 0, 0),
    "Verdict": (14, True, "FFFFFF", 8, 6),
    "Fact": (13, True, _INK, 1, 1),
    "Note": (8.5, False, _GREY, 3, 8),
    "Table Text": (8.0, False, _INK, 1.5, 1.5),
}
_A4 = Mm(210), Mm(297)
_LETTER = Inches(8.5), Inches(11)
_FACTS_IN_A_ROW = 3
_WHOLE_ROWS = 13  # a table shorter than this stays on one page
_WORKING_SHARES = (0.21, 0.63, 0.16)  # of the width: meaning, formula and value
_CELL_MARGIN = 3  # points on either side of a cell's text
_FACT_GAP = 14  # points after a headline value, which would else run into the next
_WORD_EMS = 12  # anything longer is a key or a hash, and no reason to shrink a table's type
_SHORT_EMS = 6  # a number with its sign, or a Chinese term, which reads badly on two lines
_LEAST_SCALE = 0.75
# A line may end between any two Chinese characters, but not before a closing mark or after an opening one.
_WORD = re.compile(r"[（“]*(?:[\u3400-\u9fff]|[^ \n\u3400-\u9fff（“]+)[），、：；。”]*")


def to_docx(report: Report, pictures: Mapping[str, bytes], say: Language) -> bytes:
    document = docx.Document()
    _set_styles(document, say)
    _set_pages(document, report, say)
    _cover(document, report, say)
    _conclusions(document, report, say)
    for block in report.summary:
        _block(document, block, report, pictures, say)
    for section in report.sections:
        heading = document.add_heading(say(report.heading(section)), 1)
        heading.paragraph_format.page_break_before = section in report.annexes[:1]
        for block in section.blocks:
            _block(document, block, report, pictures, say)
        if section is report.chapters[-1]:
            document.add_paragraph().paragraph_format.keep_with_next = True
            roles = report.signatures
            _grid(document, [[say(role) for role in roles], ["\n"] * len(roles)], [False] * len(roles))
    buffer = io.BytesIO()
    document.save(buffer)
    return buffer.getvalue()


def _element(tag: str, *children: Any, **attributes: str) -> Any:
    element = OxmlElement(f"w:{tag}", {qn(f"w:{name}"): value for name, value in attributes.items()})
    element.extend(children)
    return element


def _set_styles(document: Any, say: Language) -> None:
    for name, (size, bold, colour, before, after) in _STYLES.items():
        if name not in document.styles:
            document.styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = document.styles["Normal"]
        style = document.styles[name]
        # The template's theme fonts would win over named ones, and they name no Chinese font.
        for old in style.element.xpath("w:rPr | w:pPr/w:pBdr"):
            old.getparent().remove(old)
        style.font.name, style.font.size, style.font.bold = "Arial", Pt(size), bold
        style.font.color.rgb = RGBColor.from_string(colour)
        style.element.rPr.rFonts.set(qn("w:eastAsia"), "SimHei" if bold else "SimSun")
        style.element.rPr.append(_element("lang", val="en-GB", eastAsia="zh-CN"))
        spacing = style.paragraph_format
        spacing.space_before, spacing.space_after = Pt(before), Pt(after)
        # An exact height keeps Chinese and Latin cells of a row on one baseline; a picture would be cut by it.
        spacing.line_spacing = Pt(1.35 * size) if name in ("Table Text", "Fact", "Verdict") else 1.1
    document.styles["Fact"].paragraph_format.right_indent = Pt(_FACT_GAP)
    for language in document.settings.element.xpath("w:themeFontLang"):
        language.set(qn("w:eastAsia"), "zh-CN")
    document.core_properties.language = "zh-CN" if say.code == "zh" else say.code


def _set_pages(document: Any, report: Report, say: Language) -> None:
    page = document.sections[0]
    page.page_width, page.page_height = _LETTER if say.units == "us" else _A4
    page.left_margin = page.right_margin = (page.page_width - Inches(WIDTH_INCHES)) // 2
    page.top_margin = page.bottom_margin = Mm(17)
    page.footer_distance = Mm(9)
    name = " ".join(say(report.name).split())
    footer = page.footer.paragraphs[0]
    footer.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    footer.add_run(f"{name[:80]}  |  ")
    footer._p.append(_element("fldSimple", _element("r", _element("t")), instr="PAGE"))
    about = document.core_properties
    about.title, about.subject, about.author, about.comments = name[:255], say(report.title), "radialgate", ""
    about.created = about.modified = datetime.datetime.now(datetime.UTC)


def _cover(document: Any, report: Report, say: Language) -> None:
    document.add_paragraph(say(report.title), "Subtitle").paragraph_format.space_before = Mm(45)
    document.add_paragraph(say(report.name), "Title").paragraph_format.space_after = Mm(30)
    document.add_heading(say(CONTENTS), 2)
    for heading in (CONCLUSIONS, *map(report.heading, report.sections)):
        document.add_paragraph(say(heading))


def _conclusions(document: Any, report: Report, say: Language) -> None:
    document.add_heading(say(CONCLUSIONS), 1).paragraph_format.page_break_before = True
    verdict = document.add_paragraph(say(report.verdict), "Verdict")
    verdict._p.get_or_add_pPr().append(_element("shd", val="clear", fill=_VERDICT[report.status]))
    verdict.paragraph_format.first_line_indent = Pt(6)
    for start in range(0, len(report.facts), _FACTS_IN_A_ROW):
        facts = report.facts[start : start + _FACTS_IN_A_ROW]
        rows = [[say(getattr(fact, line)) for fact in facts] for line in ("label", "value", "detail")]
        _grid(document, rows, [False] * len(facts), fact_row=1)
        document.add_paragraph(style="Table Text")  # without which Word joins the two tables
    for note in report.notes:
        document.add_paragraph().add_run(say(note)).bold = True


def _block(document: Any, block: Block, report: Report, pictures: Mapping[str, bytes], say: Language) -> None:
    if isinstance(block, Paragraph):
        document.add_paragraph(say.joined(block.sentences))
        return
    if isinstance(block, Items):
        document.add_heading(say(block.title), 2)
        for item in block.items:
            document.add_paragraph(say.joined([item]), "List Bullet")
        return
    if isinstance(block, Figure):
        holder = document.add_paragraph()
        holder.paragraph_format.keep_with_next = True
        picture = holder.add_run().add_picture(io.BytesIO(pictures[block.key]), width=Inches(WIDTH_INCHES))
        picture._inline.attrib.update({"distL": "0", "distR": "0"})
        picture._inline.docPr.set("descr", say(block.caption))
    caption = document.add_paragraph(say(report.caption(block)), "Caption")
    caption.paragraph_format.keep_with_next = isinstance(block, Table) or bool(block.notes)
    if isinstance(block, Table):
        if block.lead:
            document.add_paragraph(
                say.joined(block.lead), "Table Text"
            ).paragraph_format.keep_with_next = True
        _table(document, block, say)
    if block.notes:
        document.add_paragraph(say.joined(block.notes), "Note")


def _table(document: Any, block: Table, say: Language) -> None:
    def said(entry: Entry) -> str:
        return say(entry if isinstance(entry, str) else entry.text)

    is_working = bool(block.lead)  # its rows are tall, and its formulas need the room
    rows = [[said(entry) for entry in row] for row in (block.header, *block.rows)]
    table = _grid(document, rows, block.numeric, noted=bool(block.notes), is_working=is_working)
    for row, entries in zip(table.rows[1:], block.rows, strict=True):
        for index, entry in enumerate(entries):
            if isinstance(entry, Equation):
                _set_equation(row.cells[index], entry, say)
            elif isinstance(entry, Code) or (isinstance(entry, Cell) and entry.alarm):
                font = row.cells[index].paragraphs[0].runs[0].font
                font.bold = isinstance(entry, Cell)
                font.color.rgb = RGBColor.from_string(_RED if font.bold else _GREY)


def _set_equation(cell: Any, entry: Equation, say: Language) -> None:
    """The formula as a real equation, and after it the same with its numbers."""
    paragraph = cell.paragraphs[0]
    paragraph.clear()
    paragraph.paragraph_format.line_spacing = 1.0  # an exact height would cut a fraction
    paragraph._p.extend(equation(entry.symbol, entry.arithmetic))
    paragraph.add_run(f" = {say.phrase(entry.numbers)}").font.color.rgb = RGBColor.from_string(_GREY)


@cache
def _advances(bold: bool) -> dict[str, float]:
    """Character widths, in ems, of DejaVu Sans. It stands in where Arial is missing, and is the wider."""
    file = Path(matplotlib.get_data_path(), "fonts", "ttf", f"DejaVuSans{'-Bold' if bold else ''}.ttf")
    with TTFont(file) as font:
        em, metrics = font["head"].unitsPerEm, font["hmtx"]
        return {chr(code): metrics[name][0] / em for code, name in font.getBestCmap().items()}


def _needs(text: str, style: str, *, bold: bool, heading: bool) -> list[float]:
    """The widths in points that a cell would like, from the most pressing wish to the least."""
    size, always_bold, *_ = _STYLES[style]
    advances = _advances(bold or always_bold)

    def width(piece: str) -> float:
        return size * sum(advances.get(character, 1.0) for character in piece)  # Chinese is square

    word = max(map(width, _WORD.findall(text)), default=0.0)
    phrase = min(max(map(width, text.split()), default=0.0), _SHORT_EMS * size)
    whole = width(text)
    if heading:
        short, long = phrase, max(phrase, whole / 3)
    else:
        short, long = whole if whole <= _SHORT_EMS * size else phrase, whole
    return [min(word, _WORD_EMS * size), word, short, long, (whole + word) / 2, whole]


def _fit(needs: Sequence[Sequence[Sequence[float]]], indent: float) -> tuple[list[float], float]:
    """Column widths in points from each cell's `_needs`, and the factor on the type size that they assume.

    Word processors break a word that is wider than its column, so the type shrinks before that happens.
    """
    wishes = np.maximum.accumulate(np.max(needs, axis=0).T)
    columns = wishes.shape[1]
    padding = 2 * _CELL_MARGIN + indent + 1  # a point to spare for rounding and kerning
    room = 72 * WIDTH_INCHES - columns * padding
    scale = float(np.clip(room / max(wishes[0].sum(), 1), _LEAST_SCALE, 1))
    widths = np.zeros(columns)
    for wish in (*(scale * wishes), np.full(columns, np.inf)):
        # Columns that lack little are served first; the others share what is left.
        lacking = np.maximum(wish - widths, 0)
        for served, column in enumerate(np.argsort(lacking)):
            widths[column] += min(lacking[column], (room - widths.sum()) / (columns - served))
    return list(widths + padding), scale


def _grid(
    document: Any,
    rows: Sequence[Sequence[str]],
    right: Sequence[bool],
    *,
    noted: bool = False,
    is_working: bool = False,
    fact_row: int | None = None,
) -> Any:
    """A ruled table whose first row repeats on each page."""
    styles = ["Fact" if index == fact_row else "Table Text" for index in range(len(rows))]
    widths, scale = _fit(
        [
            # An alarm makes a number bold.
            [
                _needs(text, style, bold=numeric or not index, heading=not index)
                for text, numeric in zip(texts, right, strict=True)
            ]
            for index, (texts, style) in enumerate(zip(rows, styles, strict=True))
        ],
        0 if fact_row is None else _FACT_GAP,
    )
    if is_working:
        widths = [share * sum(widths) for share in _WORKING_SHARES]
    table = document.add_table(0, len(widths))
    table.autofit = False
    for column, width in zip(table.columns, widths, strict=True):
        column.width = Pt(width)
    rules = (("top", "10", _INK), ("bottom", "10", _INK), ("insideH", "4", "D5DBE1"))
    borders = (_element(side, val="single", sz=size, color=colour) for side, size, colour in rules)
    margins = (_element(side, w=str(Pt(_CELL_MARGIN).twips), type="dxa") for side in ("left", "right"))
    layout = table._tbl.tblPr.find(qn("w:tblLayout"))
    layout.addprevious(_element("tblBorders", *borders))
    layout.addnext(_element("tblCellMar", *margins))
    joined_rows = 1 if is_working else len(rows) if len(rows) <= _WHOLE_ROWS else 3
    ids = {style: document.styles[style].style_id for style in set(styles)}
    for index, (texts, style) in enumerate(zip(rows, styles, strict=True)):
        row = table.add_row()
        row._tr.get_or_add_trPr().extend(
            map(_element, ["cantSplit"] if index else ["cantSplit", "tblHeader"])
        )
        held = noted if index == len(rows) - 1 else index < joined_rows
        for cell, text, numeric in zip(row.cells, texts, right, strict=True):
            paragraph = cell.paragraphs[0]
            paragraph._p.style = ids[style]  # by name, python-docx would search all styles for each cell
            run = paragraph.add_run(text)
            if scale < 1:
                run.font.size = Pt(math.floor(2 * scale * _STYLES[style][0]) / 2)  # Word knows half points
            if held:
                paragraph.paragraph_format.keep_with_next = True
            if numeric:
                paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
            if not index:
                run.bold = True
                cell._tc.get_or_add_tcPr().append(_element("shd", val="clear", fill="EEF1F4"))
    return table
