"""What an inspector writes beside the numbers. The sentences are model-written and model-labelled."""

# ruff: noqa: E501

import pytest

from radialgate.pipelines import InputError
from radialgate.pipelines.inputs.survey.words.defects import defects_in
from radialgate.pipelines.survey import read_layout, read_survey, read_surveys

NAMING = {
    "crack": "焊缝裂纹长120mm|焊缝开裂|无损检测发现裂纹|未修复的裂纹|涂层无脱落，腹板有裂缝|无裂纹；翼缘撕裂|涂层脱落焊缝开裂"
    "|crack|hairline crack at weld toe|no paint, cracked|No dents. Crack 30 mm|crack not repaired|flange torn",
    "weld": "焊缝咬边|未焊透|角焊缝严重锈蚀|焊缝不合格|脱焊|weld undercut|bad weld|lack of fusion|welds badly corroded",
    "bolts": "连接螺栓8颗M24中3颗严重锈蚀|螺栓松动|螺栓缺失2颗|2 bolts missing|loose nut|bolts, 3 of 8 sheared",
    "dent": "左侧斜撑撞击凹陷，弯曲25mm|dented|no cracks, dent 20 mm deep|impact damage",
    "bow": "弯曲25mm|局部变形|无裂纹，变形明显|bent|bowed 15 mm|web buckled",
    "hole": "锈穿|局部穿孔|hole 20 mm|pinholes|no cracks but holed",
    "not_measured": "无法测量|锈蚀严重，测不出|水下未测|no echo|could not be measured|inaccessible|too rough to measure",
}
SOUND = (
    "未见裂纹|无裂纹|未见明显变形|未发现裂纹、变形及锈穿|焊缝无裂纹|裂纹：无|螺栓无松动|螺栓轻微锈蚀|焊缝完好|焊缝附近锈蚀|涂层开裂"
    "|涂层老化龟裂|止水橡皮老化开裂|排水孔堵塞|焊缝裂纹检测记录|积水，蚀坑密布|未测|较重锈蚀|弯曲应力最大处"
    "|no cracks|No visible cracking|no cracks or dents|no cracks, dents or bows|cracks: none|free of cracks|crack-free"
    "|not bent|paint cracked|cracked paint|near drain hole|corrosion near weld|bolts tight|heavy rust|not measured"
)


@pytest.mark.parametrize(
    ("kind", "text"), [(kind, text) for kind, texts in NAMING.items() for text in texts.split("|")]
)
def test_a_remark_names_its_defect(kind, text):
    assert defects_in(text)[:1] == (kind,)


@pytest.mark.parametrize("text", SOUND.split("|"))
def test_a_remark_names_none(text):
    assert defects_in(text) == ()


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "s.csv").write_text(text.replace(" / ", "\n"), encoding="utf-8")
        return tmp_path / "s.csv"

    return save


@pytest.mark.parametrize(
    ("text", "defects"),
    [
        (
            "构件,锈蚀量,备注 / 面板,0.5,未见裂纹 / 左下支臂腹板,0.4,焊缝裂纹长120mm",
            [("左下支臂腹板", "crack", "C3")],
        ),
        ("构件,锈蚀量,有无裂纹 / 面板,0.5,无 / 次梁,0.4,有", [("次梁", "crack", "C3")]),
        ("member,loss,Crack length (mm) / skin,0.5,0 / rib,0.4,35", [("rib", "crack", "C3")]),
        ("member,loss,Bolts / skin,0.5,ok / rib,0.4,2 missing", [("rib", "bolts", "C3")]),
        ("member,loss / skin,0.5 / rib,no echo", [("rib", "other", "B3")]),
        ("member,location,loss / skin,beside the crack,0.5", [("skin", "crack", "B2")]),
        (
            "member,loss / skin,0.5 / Note: the upper girder is bowed",
            [("Note: the upper girder is bowed", "bow", "A3")],
        ),
        ("Member,skin,rib / Loss,0.5,0.4 / Remarks,,dented", [("rib", "dent", "C3")]),
        ("构件,锈蚀量,备注 / 面板,0.5, / 吊耳,0.2,裂纹 / 栏杆,0.2,弯曲", [("吊耳", "crack", "C3")]),
        ("member,loss / skin,0.5 /  / Cracks,none", []),
    ],
)
def test_a_defect_is_found_wherever_it_is_written(saved, text, defects):
    assert [(one.member, one.kind, one.cell) for one in read_survey(saved(text)).defects] == defects


def test_every_remark_is_kept_beside_its_member(cli, saved):
    path = saved("构件,锈蚀量,备注 / 面板,0.5,涂层完好 / 左下支臂腹板,0.4,螺栓松动")
    assert [(one.member, one.text, one.kind) for one in read_survey(path).remarks] == [
        ("面板", "涂层完好", None),
        ("左下支臂腹板", "螺栓松动", "bolts"),
    ]
    (defect,) = cli("survey", path, "--json").json["defects"]
    assert {
        "member": "左下支臂腹板",
        "kind": "bolts",
        "text": "螺栓松动",
        "cell": "C3",
    }.items() <= defect.items()


def test_a_defect_stays_with_its_gate_and_does_not_heal(saved):
    text = (
        "date,gate,member,loss,remarks / 2015-06-01,1,skin,0.2,crack / 2015-06-01,1,rib,,inaccessible / "
        "2015-06-01,2,skin,0.2,dent / 2020-06-01,1,skin,0.4, / 2020-06-01,1,rib,0.3,"
    )
    earlier, later = read_surveys(saved(text), gate_id="1")
    assert [one.text for one in earlier.defects] == ["crack", "inaccessible"]
    assert [one.text for one in later.defects] == ["crack"]


@pytest.mark.parametrize(
    ("text", "depths", "deepest", "is_open"),
    [
        ("member,design,thickness,pit depth / skin,12,11.5,6 / skin,12,11.3,", (0.5, 0.7), 6.5, False),
        ("构件,设计厚度,实测厚度,蚀坑深度 / 面板,12,11.5,1~3 / 面板,12,11.3,无", (0.5, 0.7), 3.5, False),
        ("member,design,thickness,remaining at pit / skin,12,11.5,4 / skin,12,11.3,-", (0.5, 0.7), 8, False),
        ("member,design,thickness / skin,12,11.5 / skin,12,<3", (0.5,), 9, True),
        ("member,design,loss / skin,12,0.5 / skin,12,>4", (0.5,), 4, True),
        ("member,design,loss / skin,12,0.5 / skin,12,<0.1", (0.5, 0.1), 0.5, False),
        ("构件,设计厚度,实测厚度,蚀坑数量 / 面板,12,11.5,7 / 面板,12,11.3,9", (0.5, 0.7), 0.7, False),
    ],
)
def test_pits_and_bounds_count_for_the_deepest_place(saved, text, depths, deepest, is_open):
    survey = read_survey(saved(text))
    (member,) = survey.groups["skin"].by_member
    assert (survey.groups["skin"].depths_mm, member.max_mm) == (pytest.approx(depths), pytest.approx(deepest))
    assert bool(survey.uncounted) == is_open


@pytest.mark.parametrize("mode", ["Gauge mode: single echo / {}", "{} / 测量模式：单次回波"])
def test_a_single_echo_includes_the_paint(saved, mode):
    path = saved(mode.format("member,design,thickness / skin,12,11.7"))
    with pytest.raises(InputError, match="--coating"):
        read_survey(path)
    assert read_survey(path, coating_mm=0.3).groups["skin"].depths_mm == (0.6,)


@pytest.mark.parametrize("meant", ["lower left arm flange", "arm_1_left"])
def test_two_names_for_one_member_are_one_member(saved, meant):
    path = saved("member,loss / A臂翼缘,1 / north strut flange,2 / upper arm flange,0.2")
    mapped, upper = (
        read_survey(path, names={"A臂翼缘": meant, "north strut flange": meant})
        .groups["arm_flange"]
        .by_member
    )
    assert (mapped.side, mapped.label, mapped.count, upper.count) == ("left", "", 2, 1)


def test_a_layout_holds_each_role_with_its_reason_and_every_tables_question(cli, saved):
    path = saved(
        "member,design,P1,P2 / skin,12,11.5,11.3 /  / member,design,value / rib,10,5.1 /  / "
        "component,nominal,loss (%) / brace,10,0.2"
    )
    layout = read_layout(path)
    assert [table.cells for table in layout.tables] == ["A1:D2", "A4:C5", "A7:C8"]
    assert [column.role for column in layout.tables[0].columns] == [
        "member",
        "design",
        "thickness",
        "thickness",
    ]
    assert layout.tables[0].columns[2].reason == "its numbers are near the design thickness"
    assert [[answer.text for answer in question.answers] for question in layout.questions] == [
        ["--values thickness", "--values depth"],
        ["--column C=percent", "--column C=fraction"],
    ]
    assert cli("survey", path, "--layout").out.count("question:") == 2
    choice = cli("survey", path, "--layout", "--json").json["questions"][0]["answers"][0]["choices"][0]
    assert choice == {"hint": "values", "value": "thickness", "key": None}
