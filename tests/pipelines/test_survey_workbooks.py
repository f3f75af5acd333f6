"""What only a workbook has: the template, hidden rows, cells shown as percentages, and size."""

import datetime
import random

import openpyxl
import pytest
import xlwt

from radialgate.pipelines import InputError
from radialgate.pipelines.survey import read_survey, write_template

ODD_TEXT = (
    "平均",
    "Max",
    "N",
    "设计厚度",
    "主梁腹板",
    "Note:",
    "合计",
    "2#闸门",
    "0~0.5",
    "含涂层",
    "不含涂层",
    "Date",
    3,
)


@pytest.fixture
def book():
    return openpyxl.Workbook()


def filled(book, path, rows):
    for row in rows:
        book.worksheets[0].append(row)
    book.save(path)
    return path


def test_template_is_written_once_and_is_no_survey_while_blank(cli, tmp_path):
    path = tmp_path / "检测表.xlsx"
    assert cli("survey", "--template", path).status == 0
    assert "no readings found" in cli("survey", path).err
    path.write_bytes(b"filled in")
    assert "exists already" in cli("survey", "--template", path).err
    assert path.read_bytes() == b"filled in"
    assert cli("survey", "--template", path, "--force", "--json").json["template"] == str(path)
    assert ".xlsx" in cli("survey", "--template", tmp_path / "t.csv").err
    assert [file.name for file in tmp_path.iterdir()] == [path.name]


@pytest.mark.parametrize("seed", range(8))
def test_filled_template_is_always_read_right(tmp_path, seed):
    draw, path = random.Random(seed), tmp_path / "t.xlsx"
    write_template(path)
    book = openpyxl.load_workbook(path)
    choices = book.worksheets[0].data_validations.dataValidation[0].formula1.strip('"').split(",")
    groups = [
        "skin",
        "girder_web",
        "girder_flange",
        "rib",
        "rib",
        "diaphragm",
        "diaphragm",
        "arm_flange",
        "arm_web",
        "bracing",
        "bracing",
    ]
    rows, expected = [], []
    for name, group in zip(choices, groups, strict=True):
        level, side = (
            draw.choice((None, "下 lower", "上 upper", 2)),
            draw.choice((None, "左 left", "右 right")),
        )
        design = draw.choice((10, 12, 20))
        for index in range(draw.randint(1, 4)):
            depth, paint = draw.randint(0, 20) / 10, draw.choice((None, 0, 0.3))
            about = [name, level, side, None] if index == 0 or draw.random() < 0.6 else [None] * 4
            position, remark = draw.choices(ODD_TEXT, k=2)
            rows.append([*about, position, design, design - depth + (paint or 0), paint, None, remark])
            words = [text.split()[1] if isinstance(text, str) else text for text in (level, side)]
            expected.append((group, *words, str(position), pytest.approx(depth)))
    rows[0][8] = datetime.date(2020, 6, 3)
    survey = read_survey(filled(book, path, rows))
    assert [(r.group, r.level, r.side, r.position, r.depth_mm) for r in survey.readings] == expected
    assert (survey.date, survey.skipped, survey.perforations) == (datetime.date(2020, 6, 3), (), ())


@pytest.mark.parametrize(
    ("hidden", "hint", "mean", "said"),
    [
        (0.0, None, 1.0, "from 1.00 to 0.50 mm"),
        (3.0, None, 2.0, "hidden readings were counted"),
        (0.0, "read", 0.5, None),
        (3.0, "skip", 1.0, None),
    ],
)
@pytest.mark.parametrize("across", [False, True], ids=["rows", "columns"])
def test_hidden_readings_never_lessen_the_loss(book, tmp_path, across, hidden, hint, mean, said):
    values = [0.8, 1.2, hidden, hidden]
    if across:
        book.active.column_dimensions.group("D", "E", hidden=True)
        rows = [["member", "loss 1", "loss 2", "loss 3", "loss 4"], ["skin", *values]]
    else:
        rows = [["member", "loss"], *(["skin", value] for value in values)]
        book.active.row_dimensions.group(4, 5, hidden=True)
    survey = read_survey(filled(book, tmp_path / "s.xlsx", rows), hidden=hint)
    assert survey.groups["skin"].mean_mm == pytest.approx(mean)
    assert [said in warning for warning in survey.warnings if "hidden" in warning] == [True] * bool(said)


@pytest.mark.parametrize(("hide", "mean"), [(None, 0.5), ("row", 1.0)])
def test_an_xls_file_hides_rows_as_an_xlsx_file_does(tmp_path, hide, mean):
    book = xlwt.Workbook()
    sheet = book.add_sheet("a")
    for row, cells in enumerate([("member", "loss"), ("skin", 1.0), ("skin", 0.0)]):
        for column, value in enumerate(cells):
            sheet.write(row, column, value)
    sheet.col(1).width = 4000
    sheet.row(2).hidden = bool(hide)
    book.save(tmp_path / "s.xls")
    survey = read_survey(tmp_path / "s.xls")
    assert survey.groups["skin"].mean_mm == mean
    assert any("hidden" in warning for warning in survey.warnings) == bool(hide)


@pytest.mark.parametrize(("shown", "value"), [("0%", 0.1), ("0.0%", 0.1), ('0"%"', 10)])
def test_a_cell_that_shows_ten_percent(book, tmp_path, shown, value):
    book.active.append(["member", "design", "loss (%)"])
    book.active.append(["skin", 12, value])
    book.active["C2"].number_format = shown
    assert read_survey(filled(book, tmp_path / "s.xlsx", [])).groups["skin"].mean_mm == pytest.approx(1.2)


def test_a_workbook_of_members_paint_and_classes(book, tmp_path):
    """Only the readings count: the classes restate them, and the paint is another survey."""
    sheets = {
        "左下支臂翼缘": [["测点", "设计厚度", "实测厚度"], [1, 20, 19.2], [2, 20, 18.8]],
        "右下支臂翼缘": [["测点", "设计厚度", "实测厚度"], [1, 20, 19.8], [2, 20, 19.6]],
        "涂层厚度": [["构件", "测点1", "测点2"], ["支臂翼缘", 0.21, 0.25]],
        "频数": [
            ["构件", "锈蚀量", "频数"],
            ["支臂翼缘", "0~0.5", 2],
            [None, "0.5~1", 1],
            [None, "1~1.5", 1],
        ],
    }
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    survey = read_survey(filled(book, tmp_path / "s.xlsx", []))
    found = [(m.level, m.side, m.count, round(m.mean_mm, 6)) for m in survey.groups["arm_flange"].by_member]
    assert found == [("lower", "left", 2, 1.0), ("lower", "right", 2, 0.3)]
    assert all(
        any(f'sheet "{name}"' in w and "not counted" in w for w in survey.warnings)
        for name in ("涂层厚度", "频数")
    )


def test_too_many_cells_are_refused_before_they_are_parsed(tmp_path, monkeypatch, book):
    monkeypatch.setattr("radialgate.pipelines.inputs.survey.cells.limits.MAX_FILLED", 99)
    monkeypatch.setattr("radialgate.pipelines.inputs.survey.cells.xlsx._scan", None)
    (tmp_path / "s.csv").write_text("1,2,3,4\n" * 25)
    for path in (tmp_path / "s.csv", filled(book, tmp_path / "s.xlsx", [[1, 2, "a", 4]] * 25)):
        with pytest.raises(InputError, match="limit of 99 filled cells"):
            read_survey(path)


def test_paint_that_is_typed_once_in_the_template_is_not_guessed_at(tmp_path):
    write_template(path := tmp_path / "t.xlsx")
    book = openpyxl.load_workbook(path)
    for row, cells in enumerate(({1: "面板", 6: 14, 7: 13.7, 8: 0.3}, {1: "面板", 6: 14, 7: 12.9}), 2):
        for column, value in cells.items():
            book.active.cell(row, column, value)
    book.save(path)
    with pytest.raises(InputError, match="give it in every row"):
        read_survey(path)
    book.active.cell(3, 8, 0)
    book.save(path)
    assert read_survey(path).groups["skin"].depths_mm == pytest.approx((0.6, 1.1))


@pytest.mark.parametrize("code", [".000", '.00" mm"', "#.000"])
def test_a_format_without_a_leading_zero(tmp_path, code):
    book = openpyxl.Workbook()
    book.active.append(["member", "loss (mm)"])
    book.active.append(["SKIN PLATE - 12 mm PLATE", 0.35])
    book.active["B2"].number_format = code
    book.save(tmp_path / "s.xlsx")
    assert list(read_survey(tmp_path / "s.xlsx").groups["skin"].depths_mm) == [0.35]
