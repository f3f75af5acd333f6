"""What an inspector writes beside the numbers. The sentences are model-written and model-labelled."""

# ruff: noqa: E501

import pytest
from openpyxl import Workbook

from radialgate.pipelines import InputError
from radialgate.pipelines.inputs.survey.words.defects import defects_in, is_ordinary
from radialgate.pipelines.inputs.survey.words.losses import losses_in
from radialgate.pipelines.survey import read_layout, read_survey, read_surveys

NAMING = {
    "crack": "焊缝裂纹长120mm|焊缝开裂|无损检测发现裂纹|未修复的裂纹|涂层无脱落，腹板有裂缝|无裂纹；翼缘撕裂|涂层脱落焊缝开裂"
    "|crack|hairline crack at weld toe|no paint, cracked|No dents. Crack 30 mm|crack not repaired|flange torn"
    "|MT found 2 in linear indication|母材有夹层|no cracks except at the hub weld|未发现裂纹扩展|not free of cracks",
    "weld": "焊缝咬边|未焊透|角焊缝严重锈蚀|焊缝不合格|脱焊|需补焊|Re-weld end connection|weld undercut|bad weld|lack of fusion|welds badly corroded",
    "bolts": "连接螺栓8颗M24中3颗严重锈蚀|螺栓松动|螺栓缺失2颗|2 bolts missing|loose nut|bolts, 3 of 8 sheared|nut backed off|少两颗螺栓",
    "dent": "左侧斜撑撞击凹陷，弯曲25mm|dented|no cracks, dent 20 mm deep|impact damage",
    "bow": "弯曲25mm|局部变形|局部鼓包|需校直|无裂纹，变形明显|bent|bowed 15 mm|web buckled|web crippling at bearing|主梁下挠明显",
    "hole": "锈穿|局部穿孔|hole 20 mm|pinholes|no cracks but holed|100% section loss|water spraying through skin plate",
    "broken": "轴端挡板脱落|keeper plate sheared|gusset pulled away",
    "not_measured": "无法测量|锈蚀严重，测不出|水下未测|no echo|could not be measured|inaccessible|too rough to measure",
}
SOUND = (
    "未见裂纹|无裂纹|未见明显变形|未发现裂纹、变形及锈穿|焊缝无裂纹|裂纹：无|螺栓无松动|螺栓轻微锈蚀|焊缝完好|焊缝附近锈蚀|涂层开裂"
    "|涂层老化龟裂|止水橡皮老化开裂|排水孔堵塞|焊缝裂纹检测记录|积水，蚀坑密布|未测|较重锈蚀|弯曲应力最大处"
    "|no cracks|No visible cracking|no cracks or dents|no cracks, dents or bows|cracks: none|free of cracks|crack-free"
    "|not bent|paint cracked|cracked paint|near drain hole|corrosion near weld|bolts tight|heavy rust|not measured"
    "|fracture critical member|free of cracks, dents and holes|members were inspected for cracks and distortion"
    "|检测内容包括锈蚀、变形、裂纹等|pinholes in coating|water leaking through side seal"
    "|建议防腐处理，防止锈穿|测点避开焊缝50mm|States: 1 = good; 2 = rust; 3 = holes or cracks|Legend: H = hole, CR = crack|判定标准：出现裂纹时应更换|说明：锈穿处填“穿”，无法测量处填“/”|回波-回波（穿透涂层）"
)


@pytest.mark.parametrize(
    ("kind", "text"), [(kind, text) for kind, texts in NAMING.items() for text in texts.split("|")]
)
def test_a_remark_names_its_defect(kind, text):
    assert defects_in(text)[:1] == (kind,)


@pytest.mark.parametrize("text", SOUND.split("|"))
def test_a_remark_names_none(text):
    assert defects_in(text) == ()


@pytest.mark.parametrize(
    ("text", "stated"),
    [
        ("wasted to half thickness", [("thickness", 50, "%")]),
        ("half the thickness gone", [("depth", 50, "%")]),
        ("锈蚀深度达板厚的2/3", [("depth", 66.7, "%")]),
        ("其余测点锈蚀深度均在3mm左右", [("depth", 3, "mm")]),
        ("锈蚀面积三分之一", []),
    ],
)
def test_a_remark_states_a_loss(text, stated):
    assert [(quantity, *value) for quantity, value in losses_in(text)] == stated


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
        ("member,loss / skin,0.5 /  / Item,Y/N / Cracks in welds or members,N", []),
        (
            "member,loss / skin,0.5 /  / Item,Yes,No / Welds free of cracks?,,X",
            [("Welds free of cracks?", "weld", "A5")],
        ),
        ("构件,锈蚀量,缺陷代号 / 面板,0.5,轻微锈蚀 / 次梁,0.4,L", [("次梁", "other", "C3")]),
        ("构件,锈蚀量,焊缝是否完好 / 面板,0.5,是 / 次梁,0.4,否", [("次梁", "weld", "C3")]),
        ("member,loss / skin,0.5 /  / Item,Yes,No / Cracks,,X / Dents,X,", [("Dents", "dent", "A6")]),
        ("member,loss,Sat,Unsat / skin,0.5,X, / rib,0.4,,X", [("rib", "other", "D3")]),
        ("构件,锈蚀量,焊缝检查 / 面板,0.5,√ / 次梁,0.4,×", [("次梁", "weld", "C3")]),
        ("member,loss / skin,0.5 /  / Welds: ☐ Good ☒ Poor", [(None, "weld", "A4")]),
        ("member,loss / skin,0.5 /  / Welds: ☒ Good ☐ Poor", []),
        ("构件,锈蚀量 / 面板,0.5 /  / 锈蚀等级：D级", [(None, "other", "A4")]),
        ("构件,锈蚀量,锈蚀等级 / 面板,0.5,B / 次梁,0.4,D级", [("次梁", "other", "C3")]),
        (
            "member,loss / skin,0.5 /  / Item,Sat,Unsat / Skin plate,X, / Arm welds,,X",
            [("Arm welds", "weld", "C6")],
        ),
        ("member,loss / skin,0.5 /  / Item,Pass,Fail / Skin plate,X, / Seals,,X", []),
        (
            "构件,锈蚀量 / 面板,0.5 /  / 检查项目,正常,异常 / 面板,√, / 支臂螺栓,,√",
            [("支臂螺栓", "bolts", "C6")],
        ),
        ("构件,锈蚀量 / 面板,0.5 /  / 检查项目,合格,不合格 / 面板,√, / 支臂螺栓,√,", []),
        (
            "构件,锈蚀量,备注 / 面板,0.5,除焊缝处外未见裂纹 / 次梁,0.4,除锈后外观未见裂纹",
            [("面板", "crack", "C2")],
        ),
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


@pytest.mark.parametrize(
    ("remark", "is_worse"),
    [
        ("底缘局部最薄处仅5.2mm", True),
        ("密集蚀坑，最深6mm", True),
        ("蚀坑深2~3mm", True),
        ("旁边50mm处实测仅4.8", True),
        ("Pitting up to 1/4 in deep", True),
        ("60% section loss at drain hole", True),
        ("thinned to 6 mm at the sill", True),
        ("最大锈蚀深度0.7mm", False),
        ("最薄处11.3mm", False),
        ("蚀坑直径8mm", False),
        ("积水深50mm", False),
        ("pits 10 mm wide", False),
        ("measured 300 mm from the edge", False),
        ("锈蚀面积60%", False),
    ],
)
def test_a_loss_in_a_remark_is_open_if_no_reading_is_as_deep(saved, remark, is_worse):
    survey = read_survey(saved(f"构件,设计厚度,实测厚度,备注 / 面板,12,11.5,{remark} / 面板,12,11.3,"))
    assert [cell.cell for cell in survey.uncounted] == ["D2"] * is_worse


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("截面损失", "约45%"),
        ("锈蚀率", ">40%"),
        ("Section loss", "40%~50%"),
        ("Local loss", "up to 6 mm"),
        ("Section loss (%)", "40-50"),
        ("锈蚀深度", "5~7"),
        ("厚度范围", "6~12"),
    ],
)
def test_words_in_a_column_of_losses_beside_the_readings_count(saved, header, cell):
    survey = read_survey(
        saved(f"member,design,UT 1,UT 2,{header} / skin,12,11.5,11.4,{cell} / skin,12,11.3,11.4,")
    )
    assert [one.cell for one in survey.uncounted] == ["E2"]


@pytest.mark.parametrize(
    "sentence", ["结论：面板底部锈蚀严重，其余一般。", "Girder web is badly wasted at the drains."]
)
def test_a_sentence_under_the_table_is_a_remark(saved, sentence):
    (remark,) = read_survey(saved(f"member,loss / skin,0.5 / {sentence}")).remarks
    assert remark.text == sentence


@pytest.mark.parametrize(
    ("table", "sound", "worse"),
    [("构件,蚀坑深度(mm),个数 / 面板,{},3", 0.6, 7), ("member,Min thickness (mm) / skin,{}", 11.3, 5)],
)
def test_a_table_that_gives_no_readings_blocks_only_if_it_shows_more_loss(saved, table, sound, worse):
    for figure, count in ((sound, 0), (worse, 1)):
        survey = read_survey(
            saved(f"member,design,thickness / skin,12,11.5 / skin,12,11.3 /  / {table.format(figure)}")
        )
        assert (len(survey.uncounted), survey.remarks) == (count, ())


def test_a_remark_is_ordinary_only_if_all_its_words_are_known():
    assert all(map(is_ordinary, ("涂层局部脱落，轻微锈蚀", "未见裂纹", "Light surface rust", "OK")))
    assert not any(map(is_ordinary, ("锈蚀，开启时有异响", "rust; flange moves by hand")))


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
        ("构件,设计厚度,实测厚度,蚀坑深度 / 面板,12,11.5,最深6.0 / 面板,12,11.3,", (0.5, 0.7), 6.5, False),
        (
            "member,design (mm),thickness (mm),pit depth / skin,12,11.5,1/8 - 1/4 / skin,12,11.3,",
            (0.5, 0.7),
            6.85,
            False,
        ),
        (
            "构件,设计厚度,实测厚度 / 面板,12,11.5 / 面板,12,11.3 /  / 构件,坑深 / 面板,6.5",
            (0.5, 0.7),
            7.1,
            False,
        ),
        ("member,design,thickness / skin,12,11.5 / skin,12,<3", (0.5,), 9, True),
        ("member,design,thickness,pitting / skin,12,11.5,7 mm deep / skin,12,11.3,", (0.5, 0.7), 0.7, True),
        (
            "member,design,thickness,pit depth / skin,12,11.5,full depth / skin,12,11.3,",
            (0.5, 0.7),
            0.7,
            True,
        ),
        ("构件,设计厚度,实测厚度,蚀坑(直径×深度) / 面板,12,11.5,15×5 / 面板,12,11.3,", (0.5, 0.7), 0.7, True),
        (
            "member,design,thickness,Pit dia.,Max depth / skin,12,11.5,2,6 / skin,12,11.3,,",
            (0.5, 0.7),
            6.5,
            False,
        ),
        ("member,design,thickness / skin,12,11.5 / skin,12,5.2 min", (0.5,), 0.5, True),
        ("member,design,thickness,pit depth / skin,12,11.5,0 / skin,12,11.3,0", (0.5, 0.7), 0.7, False),
        (
            "member,loss,design width,remaining width / skin,0.5,150,105 / skin,0.7,150,150",
            (0.5, 0.7),
            0.7,
            True,
        ),
        (
            "member,loss,design width,remaining width / skin,0.5,150,149 / skin,0.7,150,150",
            (0.5, 0.7),
            0.7,
            False,
        ),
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


SIDE_BY_SIDE = "member,loss,,member,loss / skin,0.2,,skin,2.2 / skin,0.4,,skin,2.4"


@pytest.mark.parametrize(
    ("text", "hints"),
    [
        (f"Gate 1,,,Gate 2 / {SIDE_BY_SIDE}", {"gate_id": "2"}),
        (f"1#闸门,,,2#闸门 / 单位：mm / {SIDE_BY_SIDE}", {"gate_id": "2"}),
        (f"North gate,,,South gate / {SIDE_BY_SIDE}", {"gate_id": "south"}),
        (f"Inspection 2015-05-20,,,Inspection 2024-05-21 / {SIDE_BY_SIDE}", {}),
        (f"检测日期：2024-05-21,,,检测日期：2025-05-21 / {SIDE_BY_SIDE}", {}),
        ("Loss (mm) / member,Gate 1,Gate 2 / skin,0.2,2.2 / skin,0.4,2.4", {"gate_id": "2"}),
        (
            "Gate 1,,,,Gate 2 / member,loss,member,loss,member,loss / skin,2.2,skin,2.4,skin,0.2",
            {"gate_id": "1"},
        ),
        ("Gate,1,2 / member,loss,loss / skin,0.2,2.2 / skin,0.4,2.4", {"gate_id": "2"}),
        ("member,FY18,,FY24, / ,loss 1,loss 2,loss 1,loss 2 / skin,0.2,0.4,2.2,2.4", {}),
        ("member,loss / 第一孔 / skin,0.2 / 第二孔 / skin,2.2 / skin,2.4", {"gate_id": "2"}),
        ("Date,Member,Nominal,Measured / 05/21/2024,skin,12,9.8 / 05/21/2024,skin,12,9.6", {}),
    ],
)
def test_gates_and_dates_stay_apart(saved, text, hints):
    assert read_survey(saved(text), **hints).groups["skin"].depths_mm == pytest.approx((2.2, 2.4))


@pytest.mark.parametrize(
    ("header", "labels"), [("Bay", "12"), ("设备编号", ("HM-1", "HM-2")), ("Unit", "AB")]
)
def test_labels_that_hide_a_worse_set_are_asked_about(saved, header, labels):
    def table(worse_by):
        rows = [
            f"{name},skin,{loss + worse_by * at}"
            for at, name in enumerate(labels)
            for loss in (0.2, 0.3, 0.4)
        ]
        return saved(" / ".join([f"{header},member,loss", *rows]))

    assert not read_layout(table(0)).questions
    assert read_layout(table(2)).questions
    survey = read_survey(table(2), columns={header: "gate"}, gate_id=labels[1])
    assert survey.groups["skin"].mean_mm == pytest.approx(2.3)


def test_points_under_unknown_words_are_asked_about_if_they_differ(saved):
    header = "member,Alpha,,,Bravo,, / ,loss 1,loss 2,loss 3,loss 1,loss 2,loss 3"
    assert not read_layout(saved(f"{header} / skin,0.2,0.3,0.4,0.3,0.2,0.4")).questions
    path = saved(f"{header} / skin,0.2,0.3,0.4,2.3,2.2,2.4")
    assert read_layout(path).questions
    assert read_survey(path, columns=dict.fromkeys("BCD", "ignore")).groups["skin"].mean_mm == pytest.approx(
        2.3
    )


@pytest.mark.parametrize(
    "heading",
    [
        "Date,2024-06-13 / Cal due,2025-01-20",
        "检测日期：二〇二四年六月十三日",
        "Inspection date,2024-06-13 / Year built,1962 / Pool elevation,812.4 / ",
        "有效期至,2025-01-20 / 检测日期,2024-06-13",
        "Date: 6/13/2024 / Level II until 3/21/2026",
    ],
)
def test_another_date_in_the_heading_is_not_the_surveys(saved, heading):
    assert str(read_survey(saved(f"{heading} / member,loss / skin,0.5")).date) == "2024-06-13"


@pytest.mark.parametrize(
    "more",
    [
        "允许值,10.5",
        "Low,9.6 / High,9.8",
        "Uncorroded reference,12",
        " / Notes: / 1.,Taken on bare metal",
    ],
)
def test_a_row_that_is_no_point_is_not_counted(saved, more):
    survey = read_survey(saved(f"point,skin / P1,9.8 / P2,9.6 / P3,9.7 / {more}"), design_mm={"skin": [12]})
    assert survey.groups["skin"].depths_mm == pytest.approx((2.2, 2.4, 2.3))


def test_a_table_of_welds_adds_no_readings_of_the_design_thickness(saved):
    text = "构件,实测厚度 / 面板,11 / 面板,11.2 /  / 焊缝编号,部位,板厚,评定 / H1,面板,12,不合格"
    survey = read_survey(saved(text), design_mm={"skin": [12]})
    assert (survey.groups["skin"].depths_mm, len(survey.defects)) == (pytest.approx((1, 0.8)), 1)


def test_a_deviation_is_a_loss_once_the_user_says_so(saved):
    path = saved("构件,设计厚度,厚度偏差 / 面板,12,-0.8 / 面板,12,-1.1 / 面板,12,0.1")
    assert "--column C=depth" in read_layout(path).questions[0].text
    assert read_survey(path, columns={"C": "depth"}).groups["skin"].depths_mm == (0.8, 1.1, -0.1)


def test_members_side_by_side_keep_their_own_stations(saved):
    header = "左支臂翼缘(δ=20),,,右支臂翼缘(δ=22) / 距支铰(m),锈蚀量,,距支铰(m),锈蚀量"
    left, right = read_survey(saved(f"{header} / 1,0.5,,2,3.1 / 3,0.6,,4,3.3")).groups["arm_flange"].by_member
    assert (left.side, left.points) == ("left", (("距支铰1 m", 0.5), ("距支铰3 m", 0.6)))
    assert (right.side, right.points) == ("right", (("距支铰2 m", 3.1), ("距支铰4 m", 3.3)))


def test_one_share_of_every_design_thickness_is_a_limit(saved):
    rows = "skin,12,11.5,11.2,9 / rib,8,7.5,7.4,6 / arm web,10,9.5,9.3,7.5"
    assert not read_survey(saved(f"member,design,UT 1,UT 2,T-min / {rows}")).uncounted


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


TWO_ROWS = "Member,Nominal (mm),Measured (mm),{0} / Skin plate,12,11.2,{1} / Left arm web,16,14.9,{2} / {3}"


@pytest.mark.parametrize(
    ("cells", "kind"),
    [
        (("Code", "GC", "CR", '"Key: GC = general corrosion, P = pitting, CR = crack"'), "crack"),
        (("Code", "GC", "P/CR", "GC - general corrosion; P - pitting; CR - crack"), "crack"),
        (
            (
                "Grade",
                "B",
                "D",
                '"Grades: A = as new, B = surface rust, C = section loss, D = cracked or holed"',
            ),
            "crack",
        ),
        (("Condition", "1", "3", "1 = good; 2 = fair; 3 = bent"), "bow"),
        (("缺陷代号", "X", "L", "注：X—锈蚀；L—裂纹；B—变形"), "crack"),
        (("外观", "□完好 ☑锈蚀 □裂纹", "□完好 □锈蚀 ☑裂纹", ""), "crack"),
        (("外观", "锈蚀☑ 变形□", "锈蚀□ 变形☑", ""), "bow"),
        (("缺陷情况", "☑锈蚀 □裂纹", "□锈蚀 ☑裂纹", ""), "crack"),
        (("涂层状况", "龟裂、起泡", "脱落，母材开裂", ""), "crack"),
        (("等级", "B", "D（杆件已断）", ""), "other"),
        (("Loose bolts (no.)", "0", "2", ""), "bolts"),
        (("备注", "", "高强螺栓欠拧", ""), "bolts"),
        (("Notes", "", "Stitch welds popped by pack rust", ""), "weld"),
    ],
)
def test_a_forms_own_way_to_name_a_defect(saved, cells, kind):
    survey = read_survey(saved(TWO_ROWS.format(*cells)))
    assert [(defect.cell, defect.kind, defect.group) for defect in survey.defects] == [
        ("D3", kind, "arm_web")
    ]


@pytest.mark.parametrize(
    ("below", "kind"),
    [
        ("结论,右支臂翼缘有1处裂纹", "crack"),
        (
            " / 焊缝位置,检测长度(mm),缺陷性质,评定 / 面板对接焊缝,2000,无,合格 / 主梁翼缘对接焊缝,400,未焊透,",
            "weld",
        ),
        (" / Checklist,Yes,No / Cracks observed,X, / Loose or missing bolts,,X", "crack"),
    ],
)
def test_what_stands_below_the_readings_is_no_row_of_them(saved, below, kind):
    survey = read_survey(saved(TWO_ROWS.format("Notes", "", "", below)))
    assert {group: list(of.depths_mm) for group, of in survey.groups.items()} == {
        "skin": [0.8],
        "arm_web": [1.1],
    }
    assert [defect.kind for defect in survey.defects] == [kind]


def test_words_beside_a_grade_are_kept(saved):
    survey = read_survey(saved(TWO_ROWS.format("等级", "B", "D（异响）", "")))
    assert [remark.text for remark in survey.remarks] == ["等级: D（异响）"]


@pytest.mark.parametrize("header", ["No. of blisters", "锈斑数量"])
def test_a_count_of_other_things_is_no_frequency(saved, header):
    path = saved(
        f"member,loss,{header} / skin,0.5,1 / skin,0.6,2 / skin,0.4,3 / rib,3.0,0 / rib,3.1,0 / rib,2.9,0"
    )
    with pytest.raises(InputError, match="may count the points"):
        read_survey(path)
    assert read_survey(path, columns={"C": "ignore"}).groups["rib"].mean_mm == pytest.approx(3.0)


@pytest.mark.parametrize(
    ("header", "good", "bad"),
    [
        ("MT result", "NRI", "RI"),
        ("评定", "一类", "三类"),
        ("处理意见", "", "立即更换"),
        ("评定等级", "B", "D"),
    ],
)
def test_a_bad_grade_is_a_defect(saved, header, good, bad):
    survey = read_survey(saved(TWO_ROWS.format(header, good, bad, "")))
    assert [(defect.cell, defect.group) for defect in survey.defects] == [("D3", "arm_web")]


@pytest.mark.parametrize(("header", "cell"), [("Q7", "ZX"), ("现场", "嗡嗡作响"), ("Tag", "amber")])
def test_words_that_no_list_knows_are_kept_with_their_header(saved, header, cell):
    survey = read_survey(saved(TWO_ROWS.format(header, "", cell, "")))
    assert [(remark.text, remark.group) for remark in survey.remarks] == [(f"{header}: {cell}", "arm_web")]


@pytest.mark.parametrize(("header", "cell"), [("检测员", "张工"), ("Material", "A36"), ("Probe", "D790")])
def test_the_paperwork_is_no_remark(saved, header, cell):
    assert read_survey(saved(TWO_ROWS.format(header, cell, cell, ""))).remarks == ()


def test_a_sheet_without_readings_is_kept_word_for_word(tmp_path):
    book = Workbook()
    book.active.title = "测厚"
    for row in (["构件", "设计厚度", "实测厚度"], ["面板", 12, 11.2], ["面板", 12, 11.4]):
        book.active.append(row)
    grades = book.create_sheet("外观")
    for row in (
        ["构件", "锈蚀等级", "其他"],
        ["面板", "B", "无"],
        ["主梁腹板", "D", ""],
        ["支臂翼缘", "A", "发颤"],
    ):
        grades.append(row)
    book.save(tmp_path / "survey.xlsx")
    survey = read_survey(tmp_path / "survey.xlsx")
    assert [(defect.cell, defect.group) for defect in survey.defects] == [("B3", "girder_web")]
    assert any("其他: 发颤" in remark.text and remark.group == "arm_flange" for remark in survey.remarks)


def test_a_defect_on_a_sheet_that_is_left_out_is_still_printed(tmp_path):
    book = Workbook()
    book.active.title = "UT"
    for row in (["member", "design_mm", "measured_mm"], ["skin", 12, 11.2], ["skin", 12, 11.4]):
        book.active.append(row)
    welds = book.create_sheet("Welds")
    for row in (["Place", "Finding"], ["Left arm hub", "crack 40 mm"]):
        welds.append(row)
    book.save(tmp_path / "survey.xlsx")
    survey = read_survey(tmp_path / "survey.xlsx", sheets=["UT"])
    assert [(remark.sheet, remark.text) for remark in survey.remarks] == [
        ("Welds", "Left arm hub; crack 40 mm")
    ]


def test_a_list_below_the_table_is_no_row_of_design_thicknesses(saved):
    rows = "构件,设计厚度,实测厚度 / 面板,10,9.2 / 面板,10,9.4 / 存在问题,, / 1,支臂腹板有一处φ20孔洞,"
    assert [defect.group for defect in read_survey(saved(rows)).defects] == ["arm_web"]


@pytest.mark.parametrize(
    ("below", "words"),
    [
        (",^ left end weld to end plate is open full length", "is open full length"),
        ("* 该点附近腹板起皱", "起皱"),
        (" / Day,Work done / Wed,Second vertical on RH side is not there", "is not there"),
        (" / 检查内容,结果 / 吊耳是否对中,否", "吊耳是否对中"),
    ],
)
def test_any_words_below_the_readings_are_kept(saved, below, words):
    survey = read_survey(saved(TWO_ROWS.format("Notes", "", "", below)))
    assert [words in remark.text for remark in survey.remarks].count(True) == 1


@pytest.mark.parametrize("row", ["Bolts,☐ Tight ☒ Loose ☐ Missing", "螺栓,□齐全 ■缺失 □松动"])
def test_a_ticked_box_after_a_joints_name_is_a_defect(saved, row):
    survey = read_survey(saved(TWO_ROWS.format("Notes", "", "", f" / {row}")))
    assert [defect.kind for defect in survey.defects] == ["bolts"]


def test_paint_is_not_taken_off_a_net_thickness(saved):
    rows = "读数含涂层 / 构件,设计厚度(mm),仪器读数(mm),涂层厚度(μm),净厚度(mm) / 面板,10,9.89,250,9.64 / 面板,10,9.81,200,9.61"
    assert read_survey(saved(rows)).groups["skin"].depths_mm == pytest.approx((0.36, 0.39))


def test_dates_that_are_not_used_are_named(saved):
    rows = (
        "构件,设计厚度,实测厚度 / 面板,10,9.2 / 面板,10,9.4 /  / 检测：王强,2021.8.17,校核：李敏,2021.10.20"
    )
    survey = read_survey(saved(rows))
    assert survey.date is None
    assert any("2021.8.17" in warning for warning in survey.warnings)


READINGS = (
    "Member,Nominal (mm),Reading 1 (mm),Reading 2 (mm) / Skin plate,12,11.2,11.4 / Left arm web,16,14.9,15.1"
)


@pytest.mark.parametrize(
    "heading",
    [
        "On site,13 June 2023,Issued,2 August 2023",
        "上次检测,2018-05-20,本次检测,2023-06-13",
        "Order date,2 May 2023,Site visit,13 June 2023",
    ],
)
def test_the_date_is_that_of_the_field_work(saved, heading):
    survey = read_survey(saved(f"{heading} / {READINGS}"))
    assert (str(survey.date), survey.groups["skin"].count) == ("2023-06-13", 2)


def test_a_rival_of_the_date_is_named(saved):
    survey = read_survey(saved(f"Date: 2022-11-08 / {READINGS} /  / Crew arrived,2022-09-20"))
    assert any("2022-11-08" in warning and "2022-09-20" in warning for warning in survey.warnings)


def test_the_heading_of_a_gauges_log_holds_no_readings(saved):
    heading = "仪器型号,UT-300 / 文件名,弧门 / 声速,5920m/s / 构件,面板 / 标称厚度,12.00mm / 报警下限,9.60mm"
    survey = read_survey(saved(f"{heading} /  / 序号,厚度 / 1,11.25 / 2,11.5 / 3,11.0"))
    assert survey.groups["skin"].depths_mm == pytest.approx((0.75, 0.5, 1.0))


def test_words_under_a_summary_beside_the_readings_are_kept_with_their_own_member(saved):
    rows = (
        "Member,Nominal (mm),Measured (mm),,Member,Average (mm),Minimum (mm) / Skin plate,12,11.2,,Skin plate,11.2,11.1"
        " / Skin plate,12,11.1,,Hairline at the lug,, / Skin plate,12,11.3,,Lower girder web is cracked,,"
    )
    survey = read_survey(saved(rows))
    assert any("Hairline" in remark.text for remark in survey.remarks)
    assert [defect.group for defect in survey.defects] == ["girder_web"]


def test_of_boxes_in_brackets_only_the_ticked_count():
    assert defects_in("[x] Rust [ ] Dents [ ] Cracks") == ()
    assert defects_in("[x] Rust [x] Bent [ ] Cracks") == ("bow",)


def test_the_date_of_the_next_survey_is_not_this_ones(saved):
    rows = "Member,Nominal,Current 2024-03-19,Next due / Skin plate,12,10.95,2029-03-19 / Skin plate,12,11.8,2029-03-19"
    assert str(read_survey(saved(rows)).date) == "2024-03-19"


def test_a_survey_of_several_days_has_a_date(saved):
    assert str(read_survey(saved(f'"Inspected May 14-16, 2024" / {READINGS}')).date) == "2024-05-14"


def test_levels_and_sides_that_were_taken_as_places_are_named(saved):
    rows = "构件,位置,设计厚度,实测厚度 / 支臂腹板,左上,12,11.2 / ,右下,12,10.1 / 面板,跨中,10,9.5"
    survey = read_survey(saved(rows))
    assert any("左上" in warning and "右下" in warning for warning in survey.warnings)


def test_a_row_of_original_thicknesses_is_no_loss(saved):
    rows = "锈蚀量检测结果（单位：mm） / 测点,面板,小横梁 / 原设计板厚,12,8 / 1,1.45,0.93 / 2,0.85,0.4"
    assert read_survey(saved(rows)).groups["skin"].depths_mm == (1.45, 0.85)


@pytest.mark.parametrize("header", ["Corroded area (mm)", "Thickness at pitted area", "Worst area (mm)"])
def test_an_area_in_millimetres_is_a_place_whose_thickness_is_not_dropped(saved, header):
    rows = f"Member,Nominal (mm),Measured (mm),{header} / Skin plate,10,10,9.2 / Girder web,12,12,10.5 / Arm web,14,14,13.6"
    try:
        survey = read_survey(saved(rows))
    except InputError as question:
        assert "column D" in str(question)
    else:
        assert max(survey.groups["girder_web"].depths_mm) == 1.5 or any(
            "column D" in w for w in survey.warnings
        )


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("LH", "RH"),
        ("L.H.", "R.H."),
        ("Left hand", "Right hand"),
        ("Left side", "Right side"),
        ("A. LHS", "B. RHS"),
    ],
)
def test_two_arms_under_their_own_headings_stay_apart(saved, left, right):
    header = "Point,Nominal (mm),Measured (mm)"
    rows = f"{left} upper arm web / {header} / 1,16,15.8 / 2,16,15.7 / , / {right} upper arm web / {header} / 1,16,13 / 2,16,13.2"
    members = read_survey(saved(rows)).groups["arm_web"].by_member
    assert sorted((round(member.mean_mm, 2), member.side) for member in members) == [
        (0.25, "left"),
        (2.9, "right"),
    ]


@pytest.mark.parametrize(
    "title",
    [
        "2024年汛前弧门锈蚀检测（1998年建成，2015年防腐）",
        "2024年弧门锈蚀检测",
        "红旗水库（1987年建成）弧门2024年度锈蚀检测 依据SL 101-2014",
        "Mill Dam (built 1987) Tainter gate 2024 survey to EM 1110-2-6054",
        "2024年5月弧门锈蚀检测",
    ],
)
def test_a_heading_with_the_year_of_its_survey_gives_that(saved, title):
    assert read_survey(saved(f"{title} / {READINGS}")).date.year == 2024


@pytest.mark.parametrize(
    "rows",
    [
        "ID,Component,Nominal (mm),Measured (mm) / UT-1,Skin plate,12,11.5 / UT-2,Skin plate,12,11 / UT-3,Girder web,14,13",
        "Component,Nominal (mm),Measured (mm),Cracks / Skin plate,12,11.5,N / Skin plate,12,11,N / Girder web,14,13,N",
    ],
)
def test_a_table_that_is_whole_as_it_stands_is_not_turned(saved, rows):
    assert read_survey(saved(rows)).groups["skin"].depths_mm == (0.5, 1.0)


@pytest.mark.parametrize("other", ["工作桥大梁", "检修门主梁", "Service bridge girder", "Stoplog girder"])
def test_another_structures_girder_is_not_the_gates(saved, other):
    rows = f"构件,设计厚度(mm),实测厚度(mm) / 支臂,, / 腹板,12,11.5 / 翼缘,20,19.5 / {other},, / 腹板,10,9.9"
    assert set(read_survey(saved(rows)).groups) == {"arm_web", "arm_flange"}


def test_unlike_losses_that_are_pooled_as_one_member_are_named(saved):
    rows = "Member,Nominal,Measured / Left arm top flange,16,15.7 / Left arm top flange,16,15.5 / Left arm bottom flange,16,13 / Left arm bottom flange,16,13.2"
    assert any(
        "bottom flange" in warning and "2.90 mm" in warning for warning in read_survey(saved(rows)).warnings
    )


def test_a_form_from_taiwan(saved):
    assert str(read_survey(saved(f"檢測日期：民國113年5月16日 / {READINGS}")).date) == "2024-05-16"
    assert defects_in("銲道龜裂") == ("crack",)


def test_a_design_thickness_may_be_one_number(saved):
    path = saved("Member,Measured thickness (mm) / Skin plate,11.5 / Skin plate,11")
    assert read_survey(path, design_mm={"skin": 12}).groups["skin"].depths_mm == (0.5, 1.0)


def test_the_members_of_a_frequency_table_are_no_remarks(saved):
    rows = "Number of points by corrosion depth (mm) / Member,0~0.5,0.5~1.0,1.0~1.5 / Skin plate,22,14,3 / Lower arm flange,5,8,5"
    assert read_survey(saved(rows)).remarks == ()
