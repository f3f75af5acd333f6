"""Whatever its locations, points and remarks are called, a table gives its own statistics or is refused."""

import csv
import random
import re
from collections import Counter

import openpyxl
import pytest
from openpyxl.utils import range_boundaries

from radialgate.pipelines import InputError
from radialgate.pipelines.inputs.survey.cells.sheet import Sheet
from radialgate.pipelines.inputs.survey.ledger import Ledger
from radialgate.pipelines.survey import read_layout, read_survey

from ..random_surveys import random_survey

TRIALS = 60
VOCABULARY = (
    "N|n|S|E|W|NE|t|A|Max|Min|Mean|Average|Total|Sum|Count|Range|SD|Summary|Design|Nominal|Design level"
    "|Depth|Loss|Thickness|Remaining|Coating|Paint|Previous|Rate|Date|Unit|mm|in|Point|Location"
    "|Member|Note|Remarks|Page|Source|Inspector|Project|Report|Table 2|Gate 2|Skin|Web|Flange|Rib 3"
    "|Girder web|Seal|Sill|near girder|top|left|lower|at maximum moment|original weld|below design water level"
    "|same|2020|2019-05-01|12|3|0.5|1-2|0~0.5|>2|10%|#4|?|-|t=10|Note:|Design: 14|平均|平均值|最大"
    "|最小值|合计|小计|标准差|测点数|汇总|统计|设计|设计厚度|设计水位以下|原始焊缝|锈蚀深度|实测厚度"
    "|蚀余厚度|涂层|涂层破损处|上次|锈蚀率|日期|单位|构件|测点|备注|注|说明|检测人|温度|记录|第1页"
    "|2#闸门|面板|主梁|支臂腹板|主梁附近|底止水|水位变动区|最大弯矩处|上部|左|同上|无|含涂层"
    "|除锈前|可疑|δ=10|高程102.5"
)
WORDS = VOCABULARY.split("|")
MEMBERS = {"skin": ("Skin plate", "面板", 12), "arm_flange": ("Arm flange", "支臂翼缘", 20)}
HEADERS = {
    "member": ("Component", "构件"),
    "location": ("Location", "测点位置"),
    "point": ("Point", "测点"),
    "design": ("Design (mm)", "设计厚度(mm)"),
    "thickness": ("Thickness (mm)", "实测厚度(mm)"),
    "depth": ("Loss (mm)", "锈蚀量(mm)"),
    "remark": ("Remarks", "备注"),
}
FORMS = {
    "long": ("member", "location", "design", "thickness", "remark"),
    "location first": ("location", "member", "design", "thickness"),
    "points": ("point", "member", "location", "depth", "remark"),
    "no design column": ("member", "point", "thickness"),
    "remarks first": ("remark", "member", "design", "thickness"),
    "titled": ("location", "design", "thickness", "remark"),
    "titled depths": ("point", "depth"),
    "titled thicknesses": ("location", "thickness"),
}


def label(draw):
    if draw.random() < 0.1:
        return "".join(draw.choices("abcxyz019 #:.-/()（）点位锈厚", k=draw.randint(1, 8))).strip() or "x"
    return draw.choice(("", " ", "-")).join(draw.choices(WORDS, k=draw.choice((1, 1, 1, 2))))


def known_table(draw, form):
    """Rows, and the depths of each group. Some tables have one odd label among plain ones, others nothing else."""
    fields, language, share = FORMS[form], draw.randrange(2), draw.choice((0.15, 0.15, 1))
    groups = list(MEMBERS)[: draw.randint(1, 2)] if "member" in fields else ["skin"]
    depths = {g: [round(draw.gammavariate(2, 0.3), 1) for _ in range(draw.randint(4, 8))] for g in groups}
    rows = [[HEADERS[name][language] for name in fields]]
    for group, own in depths.items():
        design = MEMBERS[group][2]
        for number, depth in enumerate(own, 1):
            plain = {
                "location": draw.choice(("upstream face", "水线", "weld")),
                "point": f"P{number}",
                "remark": "",
            }
            cells = {name: label(draw) if draw.random() < share else text for name, text in plain.items()}
            cells |= {"member": MEMBERS[group][language], "design": design, "depth": depth}
            rows.append([(cells | {"thickness": round(design - depth, 1)})[name] for name in fields])
    return rows, depths, [] if "member" in fields else [[MEMBERS["skin"][language]]]


def saved(path, rows):
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


def read_or_none(path):
    try:
        return read_survey(path, design_mm={group: [member[2]] for group, member in MEMBERS.items()})
    except InputError:
        return None


def ledger_cells(survey):
    """Each cell of the ledger with its use, as often as it is listed."""
    for account in survey.ledger:
        listed = []
        for cells in account.cells:
            left, top, right, bottom = range_boundaries(cells)
            listed += [(row, column) for row in range(top, bottom + 1) for column in range(left, right + 1)]
        assert len(listed) == account.count
        assert account.reason or account.use != "left_out"
        yield from ((cell, account.use) for cell in listed)


def assert_accounted_for(survey, rows):
    listed = list(ledger_cells(survey))
    numbers = {
        (row, column)
        for row, cells in enumerate(rows, 1)
        for column, cell in enumerate(cells, 1)
        if re.fullmatch(r"-?\d+(\.\d+)?", str(cell))
    }
    assert set(Counter(cell for cell, _ in listed).values()) == {1}
    assert numbers <= {cell for cell, _ in listed}
    counted = {range_boundaries(reading.cell)[1::-1] for reading in survey.readings}
    assert {cell for cell, use in listed if use == "reading"} <= counted
    assert counted <= {cell for cell, use in listed if use in ("reading", "count")}


@pytest.mark.parametrize("turned", [False, True], ids=["upright", "transposed"])
@pytest.mark.parametrize("form", FORMS)
def test_labels_never_change_the_statistics(tmp_path, form, turned):
    read = 0
    for seed in range(TRIALS):
        rows, depths, title = known_table(random.Random(f"{form} {seed}"), form)
        rows = [*title, *(map(list, zip(*rows, strict=True)) if turned else rows)]
        if survey := read_or_none(saved(tmp_path / "s.csv", rows)):
            assert {name: list(group.depths_mm) for name, group in survey.groups.items()} == depths, rows
            assert survey.date is None, rows
            assert_accounted_for(survey, rows)
            read += 1
    assert read > TRIALS / 2  # Refusing everything would be safe, and useless.


def wide_table(draw, form):
    """Points as columns, or members as columns, with some of the points named at will."""
    count = draw.randint(4, 7)
    depths = {group: [round(draw.gammavariate(2, 0.3), 1) for _ in range(count)] for group in MEMBERS}
    points = [label(draw) if draw.random() < 0.2 else f"P{number}" for number in range(1, count + 1)]
    rows = [
        [MEMBERS[g][0], MEMBERS[g][2], *(round(MEMBERS[g][2] - d, 1) for d in own)]
        for g, own in depths.items()
    ]
    if form == "under a header":
        return [["Member", "Design", "Thickness (mm)", *[""] * (count - 1)], ["", "", *points], *rows], depths
    if form == "bare":
        return [["Member", "Design", *points], *rows], depths
    return [list(row) for row in zip(["Point", "Design", *points], *rows, strict=True)], depths


@pytest.mark.parametrize("form", ["bare", "under a header", "members across"])
def test_point_names_never_change_the_statistics(tmp_path, form):
    read = 0
    for seed in range(TRIALS):
        rows, depths = wide_table(random.Random(f"{form} {seed}"), form)
        if survey := read_or_none(saved(tmp_path / "s.csv", rows)):
            assert {name: sorted(g.depths_mm) for name, g in survey.groups.items()} == {
                name: sorted(own) for name, own in depths.items()
            }, rows
            assert_accounted_for(survey, rows)
            read += 1
    assert read > TRIALS / 3


def test_a_stray_number_is_counted_or_warned_of(tmp_path):
    """Put anywhere below or beside the table, a thickness that shows heavy loss never vanishes."""
    seen = 0
    for seed in range(TRIALS):
        draw = random.Random(seed)
        rows = [["member", "design", "P1", "P2"], *(["skin", 12, 11.5, 11.4] for _ in range(3))]
        rows = [[*row, *[""] * (8 - len(row))] for row in (*rows, *[[]] * 4)]
        row, column = draw.choice([(r, c) for r in range(1, 8) for c in range(2, 8) if not rows[r][c]])
        rows[row][column], rows[row][0] = 8.7, rows[row][0] or draw.choice(("", label(draw)))
        if survey := read_or_none(saved(tmp_path / "s.csv", rows)):
            assert_accounted_for(survey, rows)
            named = rf"row {row + 1}\b|column {'ABCDEFGH'[column]}\b"
            assert 3.3 in survey.groups["skin"].depths_mm or re.search(named, " ".join(survey.warnings)), rows
            seen += 1
    assert seen > TRIALS / 3


def test_the_ledger_warns_of_what_nothing_claimed_and_counts_nothing_left_out():
    rows = [["0.5", "text", "0.7"], ["0.6", "", "9"]]
    sheet = Sheet("a", rows, rows)
    ledger = Ledger([sheet])
    ledger.enter([sheet.cell(0, 0), sheet.cell(1, 0), sheet.cell(0, 1)], "reading")
    ledger.set_aside([sheet.cell(0, 2)], "C1", "a mean")
    with pytest.raises(RuntimeError, match="left out"):
        ledger.enter([sheet.cell(0, 2)], "reading")
    accounts = [(account.use, account.cells) for account in ledger.close()]
    assert accounts == [("reading", ("A1:A2",)), ("left_out", ("C1",)), ("left_out", ("C2",))]
    assert ledger.warnings == ['sheet "a", row 2: not counted: numbers that belong to no table of readings']


def test_every_number_of_the_cases_is_accounted_for(cases):
    paths = [*(cases / "surveys/misread").glob("*.csv"), cases / "surveys/wide_merged.xlsx"]
    for path in paths:
        survey = read_survey(path, design_mm={"skin": [12]}, member="skin")
        if path.suffix == ".csv":
            rows = list(csv.reader(path.read_text("utf-8-sig").splitlines()))
        else:
            rows = list(openpyxl.load_workbook(path).active.values)
        assert_accounted_for(survey, rows)
    assert len(paths) == 15


@pytest.mark.parametrize("is_headed", [False, True], ids=["bare", "under a header"])
def test_no_name_loses_the_first_or_the_last_point(tmp_path, is_headed):
    read = 0
    for name in (*WORDS, "Pit", "Last", "T0"):
        draw = random.Random(name)
        # Over a few rows, a column called "Remaining" can be their mean or their least by chance.
        depths = [[tenths / 10 for tenths in draw.sample(range(1, 20), 4)] for _ in range(5)]
        rows = [["Skin plate", 12, *(round(12 - depth, 1) for depth in own)] for own in depths]
        for points in ([name, "P2", "P3", "P4"], ["P1", "P2", "P3", name]):
            header = [["Member", "Design", *points]]
            if is_headed:
                header = [["Member", "Design", "Thickness (mm)", "", "", ""], ["", "", *points]]
            if survey := read_or_none(saved(tmp_path / "s.csv", header + rows)):
                assert list(survey.groups["skin"].depths_mm) == [d for own in depths for d in own], points
                read += 1
    assert read > len(WORDS) / 2


def test_any_layout_unit_and_format_gives_the_statistics_or_a_question(tmp_path):
    """A question, or a warning that asks one, has to offer the answer that gives them."""
    for seed in range(5 * TRIALS):
        path, depths = random_survey(random.Random(seed), tmp_path / "s")

        def is_right(survey, depths=depths):
            found = {name: list(group.depths_mm) for name, group in survey.groups.items()}
            return found == {name: pytest.approx(own, abs=0.002) for name, own in depths.items()}

        questions = read_layout(path).questions
        if not questions and is_right(read_survey(path)):
            continue
        questions = questions or read_survey(path).questions
        # Only a plate that has lost most of its thickness gives cause to ask.
        assert max(map(max, depths.values())) > 5, (seed, questions[0].text)
        assert any(
            not read_layout(path, **hints).questions and is_right(read_survey(path, **hints))
            for hints in map(as_hints, questions[0].answers)
        ), (seed, questions[0].text)


def as_hints(answer):
    hints = {}
    for choice in answer.choices:
        hints[choice.hint] = (
            {**hints.get(choice.hint, {}), choice.key: choice.value} if choice.key else choice.value
        )
    return hints
