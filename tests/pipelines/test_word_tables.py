"""Tables in the Word report keep their words whole."""

import io
import re
import shutil
import subprocess

import docx
import pytest
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import TextToPath

from radialgate.pipelines.outputs.report.document import Cell, Chapter, Code, Fact, Report, Table
from radialgate.pipelines.outputs.report.formats.word import to_docx
from radialgate.pipelines.outputs.report.wording.language import Language

NAME = "Lower arm, out-of-plane stability"
TABLES = {
    "eight columns": (
        [
            "Member",
            "Governing case",
            "Distribution",
            "Remaining thickness, mm",
            "Rate, mm/year",
            "Allowable, MPa",
            "Result",
            "Source of resistance",
        ],
        [
            NAME,
            "Hoisting",
            "Lognormal",
            Cell("19.03"),
            Cell("3.6×10⁻¹⁰", alarm=True),
            Cell("160"),
            "Undetermined",
            "Assumed: worst of the others, on the safe side " * 3,
        ],
    ),
    "too wide for the usual type": (["Recommendation"] * 7, ["Undetermined"] * 7),
    "keys": (
        ["Item", "Key", "Value", "Source"],
        [NAME, Code("stability.out_of_plane_length_factor"), Cell("1"), "Published calibration " * 4],
    ),
    "Chinese": (
        [
            "极限状态",
            "设计厚度 (mm)",
            "锈蚀速率 (mm/a)",
            "β（JC 法）",
            "Pf",
            "容许应力 (MPa)",
            "结论",
            "来源",
        ],
        [
            "下支臂平面外稳定",
            *[Cell("12.25")] * 3,
            Cell("3.6×10⁻¹⁰"),
            Cell("160"),
            "满足",
            "假定：取最不利值" * 9,
        ],
    ),
}


def word_file(header, row):
    report = Report(
        title="Title",
        name="Gate",
        notes=(),
        status="meets",
        verdict="Verdict",
        facts=[Fact(key, "Label", "Undetermined", "Detail") for key in ("a", "b", "governing", "c")],
        summary=(),
        annexes=[],
        chapters=[Chapter("section", "Chapter", [Table("table", "Caption", header, [row])])],
        signatures=["Signed"],
    )
    return to_docx(report, {}, Language("en", 2))


@pytest.mark.parametrize("table", TABLES)
def test_every_word_fits_its_column_and_the_table_fits_the_page(table):
    document = docx.Document(io.BytesIO(word_file(*TABLES[table])))
    page = document.sections[0]
    for grid in document.tables:
        text_width = page.page_width - page.left_margin - page.right_margin
        assert sum(column.width for column in grid.columns) == pytest.approx(text_width, rel=0.002)
        margins = sum(map(int, grid._tbl.xpath("w:tblPr/w:tblCellMar/*/@w:w"))) / 20
        for cell in (cell for row in grid.rows for cell in row.cells):
            run, style = cell.paragraphs[0].runs[0].font, cell.paragraphs[0].style.font
            weight = "bold" if run.bold or style.bold else "normal"
            font = FontProperties(family="DejaVu Sans", weight=weight, size=(run.size or style.size).pt)
            for word in re.findall(r"[!-\u2fff]+", cell.text):
                width, *_ = TextToPath().get_text_width_height_descent(word, font, ismath=False)
                assert width <= cell.width.pt - margins, word


def test_a_hash_does_not_shrink_the_type():
    document = docx.Document(io.BytesIO(word_file(["Item", "Value"], [NAME, Code("0123abcd" * 20)])))
    assert not document.tables[1]._tbl.xpath(".//w:r//w:sz")


@pytest.mark.slow
@pytest.mark.skipif(not (shutil.which("soffice") and shutil.which("pdftotext")), reason="needs LibreOffice")
@pytest.mark.parametrize("table", ["eight columns", "too wide for the usual type"])
def test_libreoffice_breaks_no_heading_inside_a_word(table, tmp_path):
    header, row = TABLES[table]
    (tmp_path / "report.docx").write_bytes(word_file(header, row))
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    subprocess.run(["soffice", profile, "--convert-to", "pdf", "report.docx"], cwd=tmp_path, check=True)
    printed = subprocess.check_output(["pdftotext", "-raw", tmp_path / "report.pdf", "-"]).decode()
    assert {*" ".join(header).split(), "Undetermined"} <= set(printed.split())
