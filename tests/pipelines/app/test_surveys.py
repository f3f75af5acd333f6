"""A survey on the page: shown as it was read, and settled by choices that the command line reads too."""

import hashlib
import io

import openpyxl
import pytest

from radialgate.pipelines import InputError, read_gate
from radialgate.pipelines.assessment.request import with_survey
from radialgate.pipelines.studies.corrosion import corrosion_of


def workbook(**sheets):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


def uses(screen):
    return {
        td.get("data-cell"): td.get("class")[4:] for td in screen.xpath("//td[starts-with(@class, 'use-')]")
    }


def offers(screen):
    return [
        (one.get("data-hint"), one.get("data-key"), one.get("value"))
        for one in screen.xpath("//button[@class='offer']")
    ]


def mean(page, group):
    return corrosion_of(read_gate(page.file)).groups[group].mean_mm


def test_each_cell_is_coloured_by_its_use(page):
    rows = [
        "序号,构件,设计厚度,实测厚度",
        "1,面板,14,13.5",
        "2,面板,14,13.3",
        "3,面板,14,未测",
        "4,面板,14,锈穿",
    ]
    page.upload("检测.csv", "\n".join(rows).encode("gbk"))
    found = uses(page.screen("/survey"))
    assert [found[cell] for cell in ("A2", "C2", "D2", "D3", "D4", "D5")] == [
        *("label", "design", "reading", "reading", "left_out", "hole")
    ]


@pytest.mark.parametrize("lang", ["en", "zh"])
def test_an_offer_settles_a_column_in_its_own_sheet_alone(page, lang):
    clear = [["member", "location", "depth_mm"], ["arm web", "a", 0.2], ["arm web", "b", 0.4]]
    unclear = [["member", "depth_mm", None], ["skin", 0.5, 7.3], ["skin", 0.7, 2.9]]
    page.upload("s.xlsx", workbook(arms=clear, leaf=unclear))
    found = offers(page.screen("/survey", lang=lang))
    assert ("columns", "leaf:C", "ignore") in found
    page.post("/survey/choose", survey="s.xlsx", hint="columns", key="leaf:C", value="ignore")
    assert (mean(page, "skin"), mean(page, "arm_web")) == pytest.approx((0.6, 0.3))


def test_choosing_between_two_sheets_keeps_a_third_and_names_the_one_left_out(page):
    def sheet(member, *depths):
        return [["member", "depth_mm"], *([member, depth] for depth in depths)]

    page.upload(
        "s.xlsx",
        workbook(a=sheet("skin", 0.2, 0.4), b=sheet("skin", 0.2, 0.4), webs=sheet("arm web", 2, 2.2)),
    )
    screen = page.screen("/survey")
    assert screen.xpath("//*[@id='doubt']//*[@data-pick='sheets']") and not screen.xpath(
        "//*[@id='doubt']//*[@data-hint]"
    )
    assert screen.xpath("//*[@id='pick-sheets']//input[@checked]/@value") == ["a", "b", "webs"]
    page.post("/survey/choose", survey="s.xlsx", hint="sheets", sheets=["a", "webs"])
    assert mean(page, "arm_web") == pytest.approx(2.1)
    assert 's.xlsx: sheet "b": not counted: left out as asked' in corrosion_of(read_gate(page.file)).warnings


def test_a_choice_is_for_its_own_survey_and_goes_with_it(page):
    before = page.file.read_text()
    page.upload("s.csv", b"member,depth_mm\npart 7,0.5\npart 7,0.7\n")
    page.post("/survey/choose", survey="s.csv", hint="names", key="part 7", value="skin")
    assert mean(page, "skin") == pytest.approx(0.6)
    overruled = with_survey(page.file, None, {"names": {"part 7": "rib"}})
    assert corrosion_of(overruled).groups["rib"].source == "survey"
    page.upload("s.csv", b"member,depth_mm\npart 7,1.5\npart 7,1.7\n")
    assert read_gate(page.file).corrosion.survey == ("s.csv", "s (2).csv")
    assert b"0.5" in (page.folder / "s.csv").read_bytes()
    assert page.screen("/survey", survey="s (2).csv").xpath("//*[@id='doubt']//select[@data-key='part 7']")
    for name in ("s.csv", "s (2).csv"):
        page.post("/survey/remove", survey=name)
    assert page.file.read_text().split() == before.split()


def test_choices_are_refused_everywhere_once_their_file_has_changed(page):
    rows = "member,depth_mm\nskin,0.5\nskin,0.7\nskin,{}\n"
    page.upload("s.csv", rows.format(9.9).encode())
    page.post("/survey/choose", survey="s.csv", hint="rows", key="4", value="ignore")
    assert mean(page, "skin") == pytest.approx(0.6)
    (page.folder / "s.csv").write_text(rows.format(3))
    seen = hashlib.sha256(rows.format(9.9).encode()).hexdigest()
    assert page.post("/survey/keep", survey="s.csv", digest=seen)["changed"]
    page.post("/survey/choose", survey="s.csv", hint="unit", value="mm")
    with pytest.raises(InputError, match="has changed since"):
        mean(page, "skin")
    assert page.screen("/survey").xpath("//th[@class='asked']/button/text()") == ["4"]
    page.post("/survey/choose", survey="s.csv", hint="rows", key="4", value="")
    page.post("/survey/keep", survey="s.csv")
    assert mean(page, "skin") == pytest.approx(1.4)


def test_a_question_is_shown_with_each_columns_role_and_answered_in_one_step(page):
    page.upload("s.csv", "构件,迎水面锈蚀量(mm),背水面锈蚀量(mm)\n面板,0.6,0.2\n面板,0.9,0.3".encode())
    screen = page.screen("/survey")
    assert screen.xpath("//thead//small[@class='role']/text()") == [
        "member's name",
        *["loss of thickness (mm)"] * 2,
    ]
    assert "--" not in screen.get_element_by_id("doubt").text_content()
    (add,) = screen.xpath("//*[@id='doubt']//button[@value='face']")
    assert (add.get("data-key"), add.get("data-more")) == ("B", '["C"]')
    page.post("/survey/choose", survey="s.csv", hint="columns", key="B", more_keys=["C"], value="face")
    assert mean(page, "skin") == pytest.approx(1.0)


def test_a_name_can_be_said_to_mean_one_member(page):
    page.upload("s.csv", b"member,depth_mm\npart 7,0.5\npart 7,0.7\n")
    (option,) = page.screen("/survey").xpath("//*[@id='doubt']//option[@value='arm_1_left web']")
    assert option.text == "left lower arm: arm web"
    page.post("/survey/choose", survey="s.csv", hint="names", key="part 7", value="arm_1_left web")
    (reading, _) = corrosion_of(read_gate(page.file)).surveys[0].readings
    assert (reading.group, reading.level, reading.side) == ("arm_web", 1, "left")


def test_every_sample_survey_is_shown_in_both_languages(page, cases):
    samples = [path for path in (cases / "surveys").rglob("*") if path.suffix in (".csv", ".xlsx", ".xls")]
    samples.remove(cases / "surveys" / "as_saved" / "web_page.xls")  # which is refused as it is uploaded
    assert len(samples) > 5
    for path in samples:
        assert "go" in page.upload(path.name, path.read_bytes())
        for lang in ("en", "zh"):
            screen = page.screen("/survey", lang=lang)
            assert screen.xpath("//*[@id='doubt']") or {"reading", "other"} & {*uses(screen).values()}, path
            assert str(page.folder) not in screen.text_content()
        page.post("/survey/remove", survey=path.name)


def test_readings_of_plates_that_the_gate_lacks_are_not_shown_as_counted(page):
    page.upload("s.csv", b"member,depth_mm\nskin,1\nbracing,2\n")
    screen = page.screen("/survey")
    assert [screen.xpath(f"//*[@data-cell='{cell}']/@class") for cell in ("B2", "B3")] == [
        ["use-reading"],
        ["use-left_out"],
    ]
    assert "not used" in screen.get_element_by_id("unused").text_content()


@pytest.mark.parametrize("more", ["", "04/07/2021,skin,1.2\n"])
def test_an_unclear_date_offers_both_answers(page, more):
    page.upload("s.csv", f"date,member,depth_mm\n03/06/2020,skin,1\n{more}".encode())
    offered = page.screen("/survey").xpath("//button[@data-hint='date_order']/@value")
    assert set(offered) == {"dmy", "mdy"}


def test_a_question_about_another_survey_is_linked_and_not_repeated(page):
    page.upload("clear.csv", b"member,depth_mm\nskin,1\n")
    page.upload("unclear.csv", b"member,depth_mm\nthing,1\n")
    screen = page.screen("/survey", survey="clear.csv")
    assert "unclear.csv" in screen.get_element_by_id("elsewhere").text_content()
    assert "--" not in screen.xpath("//body")[0].text_content()
    assert "unclear.csv" in page.screen("/run").get_element_by_id("unsettled").text_content()
