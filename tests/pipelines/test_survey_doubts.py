"""Tables that would show less corrosion than there is if a word were passed over. All are synthetic."""

# ruff: noqa: E501

import csv
import shlex

import openpyxl
import pytest

from radialgate.pipelines import InputError
from radialgate.pipelines.survey import read_survey, write_template

PAINTED = "构件,设计厚度(mm),实测厚度(mm) / 面板,14,13.7 / 面板,14,12.9"
BESIDE_PAINT = "构件,设计厚度(mm),实测厚度(mm),涂层厚度(μm) / 面板,14,13.7,200 / 面板,14,12.9,200"
ZONES = "Member,Zone,n,Mean loss (mm),SD (mm) / skin,dry,10,0.5,0.2 / skin,wet,30,0.9,0.3"


@pytest.fixture
def saved(tmp_path):
    """A text file, or a workbook from a dictionary of sheets. A slash between spaces ends a line."""

    def save(text):
        if isinstance(text, str):
            (tmp_path / "s.csv").write_text(text.replace(" / ", "\n"), encoding="utf-8")
            return tmp_path / "s.csv"
        book = openpyxl.Workbook()
        book.remove(book.active)
        for name, own in text.items():
            sheet = book.create_sheet(name)
            for row in csv.reader(own.split(" / ")):
                sheet.append(row)
        book.save(tmp_path / "s.xlsx")
        return tmp_path / "s.xlsx"

    return save


def depths(path, **hints):
    (group,) = read_survey(path, **hints).groups.values()
    return pytest.approx(list(group.depths_mm))


@pytest.mark.parametrize(
    "note",
    [
        "注：读数含约200μm面漆",
        "注：测值中涂层尚待扣除",
        "注：去除涂层前测量",
        "注：测值扣除涂层后即蚀余厚度",
        "注：部分测点已去除涂层",
        "注：未打磨",
        "注：测值包括镀锌层",
        "注：漆膜厚度200μm",
        "Note: gauged through the epoxy",
        "Note: paint removed at some points",
        "Note: no paint removed",
        "Note: values include about 8 mils of primer",
    ],
)
def test_a_note_on_paint_that_is_not_plain_is_refused(saved, note):
    for table in (f"{PAINTED} / {note}", f"{BESIDE_PAINT} / {note}", {"测厚": PAINTED, "封面": note}):
        with pytest.raises(InputError, match="--coating 0"):
            read_survey(saved(table))
        assert depths(saved(table), coating_mm=0.2) == [0.5, 1.3]
        assert depths(saved(table), coating_mm=0) == [0.3, 1.1]


@pytest.mark.parametrize(
    ("note", "expected"),
    [
        ("注：测值应扣除涂层", [0.5, 1.3]),
        ("注：测值含0.2mm涂层", [0.5, 1.3]),
        ("Note: paint has not been subtracted", [0.5, 1.3]),
        ("注：测值已扣除涂层", [0.3, 1.1]),
        ("注：测厚前已用砂轮打磨去除涂层", [0.3, 1.1]),
        ("Note: readings exclude paint", [0.3, 1.1]),
    ],
)
def test_a_plain_note_on_paint_is_followed(saved, note, expected):
    assert depths(saved(f"{BESIDE_PAINT} / {note}")) == expected


@pytest.mark.parametrize(
    ("cells", "outcome"),
    [((300, 300), [0.5, 1.3]), ((0.2, "同上"), [0.5, 1.3]), ((0.1, 0.1), [0.4, 1.2])],
)
def test_the_coating_option_replaces_only_an_unreadable_template_column(tmp_path, cells, outcome):
    write_template(path := tmp_path / "t.xlsx")
    book = openpyxl.load_workbook(path)
    for row, (thickness, coating) in enumerate(zip((13.7, 12.9), cells, strict=True), 2):
        for column, value in {1: "面板", 6: 14, 7: thickness, 8: coating}.items():
            book.active.cell(row, column, value)
    book.save(path)
    assert depths(path, coating_mm=0.2) == outcome


SHEETS = (PAINTED, PAINTED.replace("13.7", "12.1"))
# Each table is refused, and each option that the refusal offers gives this count and mean.
OFFERED = {
    "paint by a question": ("member,design,thickness,Coating removed? / skin,14,13.7,no / skin,14,12.9,no", {"--coating 0": (2, 0.7)}),
    "paint in a title": (f"带漆测厚记录表 / {PAINTED}", {"--coating 0": (2, 0.7)}),
    "paint in a footer of two cells": (f"{PAINTED} / 漆膜厚度,0.2", {"--coating 0": (2, 0.7)}),
    "paint in a remark below": (f"{PAINTED} / 备注,读数包含涂层", {"--coating 0": (2, 0.7)}),
    "paint in a sheet's name": ({"含涂层": PAINTED}, {"--coating 0": (2, 0.7)}),
    "paint in words": ("member,design,thickness,coating / skin,14,13.7,not removed", {"--coating 0": (1, 0.3)}),
    "one face in a note": ("member,loss / skin,0.2 / skin,0.5 / Note: loss per face", {"--column B=face": (2, 0.7)}),
    "faces in rows": ("构件,部位,锈蚀量 / 面板,迎水面,0.6 / 面板,背水面,0.2", {"--column B=location": (2, 0.4)}),
    "a standard error in a note": ("member,n,loss / skin,16,0.7 ± 0.1 / Note: mean ± standard error", {"--column C=mean": (16, 0.7)}),
    "paint to subtract": ("构件,设计厚度,实测厚度,需扣除涂层(mm) / 面板,14,13.7,0.2", {"--column D=coating": (1, 0.5), "--column D=ignore": (1, 0.3)}),
    "two faces": ("构件,迎水面锈蚀量(mm),背水面锈蚀量(mm) / 面板,0.6,0.2 / 面板,0.9,0.3", {"--column B=face --column C=face": (2, 1.0), "--column B=depth --column C=depth": (4, 0.5)}),
    "one face": ("member,loss each face (mm) / skin,0.2 / skin,0.5", {"--column B=face": (2, 0.7), "--column B=depth": (2, 0.35)}),
    "classes of one face": ("构件,单侧锈蚀量(mm),频数 / 面板,0~1,3 / 面板,1~2,1", {"--column B=face": (4, 1.5)}),
    "two inspections": (dict(zip(("大修前", "大修后"), SHEETS, strict=True)), {'--sheet "大修前"': (2, 0.7), '--sheet "大修后"': (2, 1.5)}),
    "two gates by name": (dict(zip(("Spillway", "Outlet"), SHEETS, strict=True)), {'--sheet "Outlet"': (2, 1.5)}),
    "two gates by place": (f"东孔 / {SHEETS[0]} / 西孔 / {SHEETS[1]}", {"--gate-id 东孔": (2, 0.7), "--gate-id all": (4, 1.1)}),
    "gates in an unknown column": ("Opening,member,loss / Gate 3,skin,0.2 / Gate 4,skin,1.4", {"--gate-id 3": (1, 0.2)}),
    "a standard error": ("member,n,loss (mean ± SEM) / skin,16,0.7 ± 0.1", {"--column C=mean": (16, 0.7)}),
    "the sd of a mean": ("构件,测点数,平均锈蚀量,均值标准差 / 面板,16,0.7,0.1", {"--column D=sd": (16, 0.7)}),
    "counts under two sides": ("member,loss (mm),left,right / arm web,0~1,3,1 / arm web,1~2,1,5", {"--column C=count --column D=count": (10, 1.1)}),
    "a quantity of members": ("构件,数量,锈蚀量(mm) / 次梁,6,0.2 / 次梁,6,0.4 / 底梁,1,1.5", {"--column B=ignore": (3, 0.7)}),
    "a percentage of no known kind": ("member,design,RT % / skin,10,95 / skin,10,85", {"--column C=thickness": (2, 1.0)}),
}  # fmt: skip


@pytest.mark.parametrize("case", OFFERED)
def test_each_offered_option_gives_its_value(cli, saved, case):
    table, outcomes = OFFERED[case]
    refused = cli("survey", saved(table))
    assert refused.status == 2
    for option, outcome in outcomes.items():
        assert option in refused.err
        (group,) = cli("survey", saved(table), *shlex.split(option), "--json").json["groups"].values()
        assert (group["count"], group["mean_mm"]) == pytest.approx(outcome)


READ = {
    "faces and their total": ("member,inside loss (mm),outside loss (mm),Total (mm) / skin,0.6,0.2,0.8 / skin,0.9,0.3,1.2", [0.8, 1.2]),
    "a point called T0": ("member,Nominal (mm),T0,T1,T2 / skin,14,12.5,12.6,12.4", [1.5, 1.4, 1.6]),
    "T0 for the design": ("member,t0,t1,t2 / skin,14,12.6,12.4", [1.4, 1.6]),
    "pages of one survey": (dict(zip(("第1页", "第2页"), SHEETS, strict=True)), [0.3, 1.1, 1.9, 1.1]),
    "classes and their total": ("锈蚀量(mm) / 构件,部位,0~1,1~2 / 面板,水上,2,0 / 面板,水下,1,1 / 面板,全板,3,1", [0.5, 0.5, 0.5, 1.5]),
    "a sound class": ("构件,锈蚀量(mm),点数 / 面板,无锈蚀,2 / 面板,0~1,1 / 面板,1~2,1", [0, 0, 0.5, 1.5]),
    "folded classes": ("面板 / 锈蚀量(mm),频数,锈蚀量(mm),频数 / 0.2,1,0.6,2 / 0.4,2,0.8,1", [0.2, 0.4, 0.4, 0.6, 0.6, 0.8]),
    "clock positions": ("member,design,12 o'clock,4 o'clock,8 o'clock / brace,10,9.5,9.1,9.8", [0.5, 0.9, 0.2]),
    "a grid by coordinates": ("Skin plate thickness (mm); nominal 10 mm / y\\x,0.5,1.0,1.5 / 2.0,9.5,9.1,9.8", [0.5, 0.9, 0.2]),
    "a unit in a footer": ("member,loss / skin,0.05 / skin,0.1 / All values in inches", [1.27, 2.54]),
    "marked readings": ("member,design,thickness / skin,10,9.5 / skin,10,8.1 (pit) / skin,10,9.2*", [0.5, 1.9, 0.8]),
}  # fmt: skip


@pytest.mark.parametrize("case", READ)
def test_read_without_options(saved, case):
    table, expected = READ[case]
    assert depths(saved(table)) == expected


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("member,loss (×0.1 mm) / skin,3 / skin,4", "parts of a unit"),
        ("构件,分布(%),, / ,0~1mm,1~2mm,2~3mm / 面板,60,30,10", "shares"),
        ("member,design,thickness / skin,12,11.6 / skin,12,11.5 / ,16,13.9", "no member name"),
        ("member,loss / skin,-0.4 / skin,-0.9 / skin,-0.5", "write losses as positive$"),
    ],
)
def test_refused_with_its_cause(saved, table, cause):
    with pytest.raises(InputError, match=cause):
        read_survey(saved(table))


@pytest.mark.parametrize(
    ("names", "labels"),
    [
        (("北支臂腹板", "South arm web"), ["north", "south"]),
        (("支臂三腹板", "Arm IV web"), ["3", "4"]),
        (("丙支臂腹板", "丁支臂腹板"), ["丙", "丁"]),
        (("Landward arm web", "Riverward arm web"), ["landward", "riverward"]),
        (("纵梁腹板", "边梁腹板"), ["", "end"]),
        (("Left arm web plate", "右侧支臂腹板"), ["", ""]),
    ],
)
def test_names_that_differ_are_different_members(saved, names, labels):
    in_rows = "member,loss / {},0.2 / {},1.6"
    in_headers = "锈蚀量(mm) / 测点,{},{} / 1,0.2,1.6"
    in_headings = "point,loss / {} / 1,0.2 / {} / 1,1.6"
    for table in (in_rows, in_headers, in_headings):
        (group,) = read_survey(saved(table.format(*names))).groups.values()
        assert [(one.label, one.mean_mm) for one in group.by_member] == [(labels[0], 0.2), (labels[1], 1.6)]


def test_columns_for_each_side_are_different_arms(saved):
    survey = read_survey(saved("构件,设计厚度,左侧实测,右侧实测 / 支臂腹板,12,11.8,10.4"))
    members = survey.groups["arm_web"].by_member
    assert [(one.side, one.mean_mm) for one in members] == [("left", 0.2), ("right", 1.6)]


@pytest.mark.parametrize("name", ["面板贴板", "面板止水压条", "Skin plate wear strip"])
def test_a_piece_on_a_plate_is_not_that_plate(saved, name):
    path = saved(f"member,loss / skin,1.4 / {name},0.1")
    with pytest.raises(InputError, match="--name"):
        read_survey(path)
    assert depths(path, names={name: "ignore"}) == [1.4]


@pytest.mark.parametrize(
    ("table", "warning"),
    [
        ("member,loss / skin,1.4 / skin liner,0.1", '"skin liner" was counted in skin'),
        ("member,loss,工况 / skin,1.4,甲 / skin,0.1,乙", "were pooled"),
        (f"工作闸门测厚记录 / {SHEETS[0]} / 事故闸门测厚记录 / {SHEETS[1]}", "different headings"),
        ("构件,锈蚀量(mm), / ,工作门,事故门 / 面板,0.2,1.4", "points of one member"),
        (f"{PAINTED} / 注：涂层大面积脱落", "speaks of paint"),
    ],
)
def test_words_not_understood_are_warned_of(saved, table, warning):
    assert any(warning in said for said in read_survey(saved(table)).warnings)


@pytest.mark.parametrize(
    ("mean", "rows", "count"), [(0.8, {}, 40), (0.8, {"4": "reading"}, 80), (1.2, {}, 80)]
)
def test_a_row_is_a_total_by_its_numbers(saved, mean, rows, count):
    survey = read_survey(saved(f"{ZONES} / skin,everywhere,40,{mean},0.33"), rows=rows)
    assert survey.groups["skin"].count == count


def test_the_count_of_a_summary_is_that_of_its_points(saved):
    survey = read_survey(saved("member,qty,no. of readings,mean loss,sd / rib,6,48,0.7,0.3"))
    assert survey.groups["rib"].count == 48


def test_a_class_table_is_described_once_and_not_tested(cli, saved):
    path = saved(
        "Corrosion depth (mm) / Member,0~0.5,0.5~1.0,1.5~2.0 / skin,22,14,1 / rib,12,7,1 / brace,9,8,2"
    )
    result = cli("survey", path)
    assert "rows 3 to 5: number of points in each class of row 2\n" in result.out
    assert ["midpoint" in warning for warning in read_survey(path).warnings] == [True]


@pytest.mark.parametrize(
    ("text", "doubt", "pooled"),
    [
        (
            "构件,锈蚀深度(首次/复检)(mm) / 面板,0.8/0.9 / 面板,1.0/0.7",
            "two numbers in a cell",
            [0.8, 0.9, 1.0, 0.7],
        ),
        (
            "注：斜线前为2015年，后为2025年 / 构件,锈蚀深度(mm) / 面板,0.8/0.9 / 面板,1.0/1.1",
            "two numbers",
            [0.8, 0.9, 1.0, 1.1],
        ),
        (
            "member,loss (mm) / skin,0.3/2.1 / skin,0.4/2.0 / skin,0.2/2.2",
            "two numbers",
            [0.3, 2.1, 0.4, 2.0, 0.2, 2.2],
        ),
        ("构件,新增锈蚀深度(mm) / 面板,0.2 / 面板,0.3", "since an earlier", [0.2, 0.3]),
        ("member,loss since 2015 (mm) / skin,0.2 / skin,0.3", "since an earlier", [0.2, 0.3]),
        (
            "构件,锈蚀深度(mm) / 面板,0.2 / 面板,0.3 / 注：表中数值为本周期新增锈蚀量",
            "since an earlier",
            [0.2, 0.3],
        ),
    ],
)
def test_numbers_that_may_mean_something_else_are_asked_about(saved, text, doubt, pooled):
    with pytest.raises(InputError, match=doubt) as raised:
        read_survey(saved(text))
    column, role = shlex.split(str(raised.value).split("You can say --column ")[1])[0].split("=")
    assert depths(saved(text), columns={column: role}) == pooled


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("构件,锈蚀深度/mm / 面板,0.8/0.9 / 面板,1.0/0.7", [0.8, 0.9, 1.0, 0.7]),
        ("构件,锈蚀深度(mm),备注 / 面板,0.2,较上次新增锈蚀深度不大 / 面板,0.3,", [0.2, 0.3]),
        ("构件,锈蚀深度(mm),备注 / 面板,0,完好 / 面板,0,未测 / 面板,1.2,", [0, 1.2]),
        ("构件,测点1锈蚀深度,测点2锈蚀深度,测点3锈蚀深度 / 面板,0,未测,0.4", [0, 0.4]),
        ("member,loss (mm) / skin,0 / skin,0.9 / skin,1.2 / Note: 0 = not measured", [0.9, 1.2]),
        ("构件,锈蚀深度(mm),测量次数 / 面板,0.2,5 / 面板,1.3,1", [0.2, 1.3]),
    ],
)
def test_only_readings_count_and_each_once(saved, text, expected):
    assert depths(saved(text)) == expected


def test_the_upper_and_lower_surface_are_two_faces(saved):
    with pytest.raises(InputError, match="one face only"):
        read_survey(saved("构件,上表面锈蚀深度(mm),下表面锈蚀深度(mm) / 主梁腹板,0.8,0.9 / 主梁腹板,1.0,0.7"))


@pytest.mark.parametrize("note", ["更正：测点2应为3.3mm", "Correction: point 2 should read 3.3"])
def test_a_correction_that_is_not_applied_blocks(saved, note):
    survey = read_survey(saved(f"构件,锈蚀深度(mm) / 面板,0.2 / 面板,0.3 / {note}"))
    assert ["corrects a reading" in finding.text for finding in survey.uncounted] == [True]


def test_sides_that_are_seen_from_downstream_are_warned_of(saved):
    survey = read_survey(
        saved("注：左右以面向上游为准 / 构件,锈蚀深度(mm) / 左支臂腹板,0.2 / 左支臂腹板,0.3")
    )
    assert any("as you look downstream" in warning for warning in survey.warnings)


def test_a_title_may_give_another_date_first(saved):
    survey = read_survey(
        saved("Gate built 1985-05-01; inspected 2010-06-01 / member,loss (mm) / skin,0.2 / skin,0.3")
    )
    assert str(survey.date) == "2010-06-01"
