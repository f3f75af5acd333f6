"""Files as people save them: what a cell shows counts, and not what is stored behind it. All are synthetic."""

import json
import zipfile
from pathlib import Path

import openpyxl
import pytest
import xlwt
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from radialgate.pipelines import InputError
from radialgate.pipelines.inputs.survey.cells.number_format import shown
from radialgate.pipelines.survey import read_survey

FOLDER = Path(__file__).parents[1] / "cases" / "surveys" / "as_saved"
EXPECTED = json.loads((FOLDER / "expected.json").read_text("utf-8"))
# The cause that each refusal names, and the answer that it offers if an option can settle it.
REFUSED = {
    "thin_group.csv": ("thicknesses or corrosion depths", {"values": "thickness"}),
    "unit_as_loss.csv": ("thicknesses or corrosion depths", {"unit": "in"}),
    "formula_zero.xlsx": ("never calculated", None),
    "web_page.xls": ("web page", None),
    "long_preamble.csv": ("limit of 3000 cells", None),
}


@pytest.mark.parametrize("name", [name for name in EXPECTED if "groups" in EXPECTED[name]])
def test_each_file_gives_its_statistics_or_names_its_cause(name):
    hints = EXPECTED[name].get("hints", {})
    if name in REFUSED:
        cause, hints = REFUSED[name]
        with pytest.raises(InputError, match=cause) as refusal:
            read_survey(FOLDER / name)
        if hints is None:
            return
        offered = [
            {choice.hint: choice.value for choice in answer.choices}
            for answer in refusal.value.question.answers
        ]
        assert hints in offered
    survey = read_survey(FOLDER / name, **hints)
    assert survey.groups.keys() == EXPECTED[name]["groups"].keys()
    for group, figures in EXPECTED[name]["groups"].items():
        assert {key: getattr(survey.groups[group], key) for key in figures} == pytest.approx(
            figures, abs=1e-4
        )
    assert len(survey.perforations) == len(survey.defects) == (name == "hole_in_note.xlsx")
    assert survey.uncounted == ()


def test_hidden_rows_are_judged_member_by_member():
    _, lower = read_survey(FOLDER / "hidden_rows.xlsx").groups["arm_flange"].by_member
    assert (lower.level, lower.count, lower.mean_mm) == ("lower", 20, pytest.approx(1.82, abs=0.006))


@pytest.fixture
def skin(tmp_path):
    """A workbook of the skin's thicknesses, which `change` may alter before it is read."""

    def read(thicknesses, change=lambda sheet: None):
        book = openpyxl.Workbook()
        book.active.append(["member", "design (mm)", "thickness (mm)"])
        for thickness in thicknesses:
            book.active.append(["skin", 12, thickness])
        change(book.active)
        book.save(tmp_path / "s.xlsx")
        return read_survey(tmp_path / "s.xlsx")

    return read


def test_a_deep_reading_among_hidden_shallow_ones_counts(skin):
    survey = skin([11, 11, 12, 12, 12, 10], lambda sheet: sheet.row_dimensions.group(4, 7, hidden=True))
    assert survey.groups["skin"].depths_mm == (1, 1, 2)


@pytest.mark.parametrize(("struck", "is_worse"), [(11.9, False), (6.0, True)])
def test_a_reading_that_is_struck_out_is_left_out_and_listed_if_it_is_worse(skin, struck, is_worse):
    survey = skin([11.2, 11.4, struck], lambda sheet: setattr(sheet["C4"], "font", Font(strike=True)))
    assert survey.groups["skin"].count == 2
    assert [cell.cell for cell in survey.uncounted] == ["C4"] * is_worse


def test_a_correction_and_a_footnote_inside_a_cell(skin):
    corrected = CellRichText(TextBlock(InlineFont(strike=True), "11.9"), " 9.5")
    footnoted = CellRichText("10.1", TextBlock(InlineFont(vertAlign="superscript"), "9"))
    assert skin([corrected, footnoted]).groups["skin"].depths_mm == pytest.approx((2.5, 1.9))


def test_an_xls_file_shows_its_units_and_its_strokes(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("a")
    styles = [xlwt.easyxf(num_format_str='0.000" in"'), xlwt.easyxf("font: struck_out on")]
    for column, text in enumerate(["member", "loss"]):
        sheet.write(0, column, text)
    for row, style in enumerate(styles, 1):
        sheet.write(row, 0, "skin")
        sheet.write(row, 1, 0.1, style)
    sheet.write(3, 0, "skin")
    sheet.write_rich_text(3, 1, ["1.5mm", ("2", xlwt.easyfont("escapement superscript"))])
    book.save(tmp_path / "s.xls")
    assert read_survey(tmp_path / "s.xls").groups["skin"].depths_mm == (2.54, 1.5)


def test_words_in_a_text_box_count(skin, tmp_path):
    skin([11.2, 11.4])
    drawing = (
        '<wsDr xmlns="d" xmlns:a="a"><oneCellAnchor><from><col>4</col><row>2</row></from>'
        "<sp><txBody><a:p><a:r><a:t>weld cra</a:t></a:r><a:r><a:t>cked</a:t></a:r></a:p></txBody></sp>"
        "</oneCellAnchor></wsDr>"
    )
    link = '<Relationships><Relationship Id="d" Type="x/drawing" Target="../drawings/drawing1.xml"/></Relationships>'
    with zipfile.ZipFile(tmp_path / "s.xlsx", "a") as archive:
        archive.writestr("xl/drawings/drawing1.xml", drawing)
        archive.writestr("xl/worksheets/_rels/sheet1.xml.rels", link)
    (defect,) = read_survey(tmp_path / "s.xlsx").defects
    assert (defect.member, defect.kind, defect.text, defect.cell) == ("skin", "crack", "weld cracked", "E3")


@pytest.mark.parametrize(
    ("value", "code", "text"),
    [
        (0.125, "0.0%", "12.5%"),
        (12.5, '0.0"%"', "12.5%"),
        (0.44, '0.000\\"', '0.44"'),
        (30, '0" mils"', "30 mils"),
        (3, '"<"0', "<3"),
        (3, '"测点"General', "测点3"),
        (0, '0.0;-0.0;"-"', "-"),
        (11.2, "0.00_);[Red](0.00)", None),
        (11.2, "#,##0.00", None),
        (45000, 'yyyy"年"m"月"d"日"', None),
    ],
)
def test_what_a_format_shows(value, code, text):
    assert shown(value, code) == text


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("a\n" * 50_002, "50000 rows"),
        ("," * 1001 + "1", "1000 columns"),
        ("," * 900 + "1" + "\n1,a" * 1200, "1000000 cells"),
    ],
    ids=["rows", "columns", "cells"],
)
def test_each_limit_is_named(tmp_path, text, limit):
    (tmp_path / "s.csv").write_text(text)
    with pytest.raises(InputError, match=f"the limit of {limit}$"):
        read_survey(tmp_path / "s.csv")
