"""The demo's report as its readers meet it: in Chromium, in Word and in a spreadsheet."""

import base64
import csv
import io
import json
import re
import warnings
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import docx
import numpy as np
import pytest
from fontTools.ttLib import TTFont
from lxml import html
from matplotlib import font_manager
from matplotlib.image import imread
from playwright.sync_api import expect

from radialgate.pipelines import assess, new_gate, rate, read_results, read_survey, write_rating_template
from radialgate.pipelines.assessment.advice.stop import Stop
from radialgate.pipelines.assessment.advice.water_limit import WaterLimit
from radialgate.pipelines.outputs.report import write_reports
from radialgate.pipelines.outputs.report.content import report_of
from radialgate.pipelines.outputs.report.formats.page import to_html
from radialgate.pipelines.outputs.report.wording.language import Language, Name
from radialgate.reliability.message import Message

SURVEY = Path(__file__).parents[2] / "examples" / "synthetic_survey.xlsx"
NAME = '=1+1 青山水库 </script><img src=x onerror=alert(1)> $\\frac{ {{ 7*7 }} {x} & "q"'
NOTES = "@SUM(A1) <b>not bold</b>\nbell\x07 nul\x00 $a_$"


@pytest.fixture(scope="module")
def results(demo_run):
    return json.loads((demo_run.folder / "results.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def chinese(demo_run, tmp_path_factory):
    """The demo with a survey and a rating added, drawn as on a machine with no Chinese font."""
    folder = tmp_path_factory.mktemp("中文 报告")
    write_rating_template(folder / "rating.toml")
    result = replace(demo_run.result, surveys=(read_survey(SURVEY),), rating=rate(folder / "rating.toml"))
    ours = [f for f in font_manager.fontManager.ttflist if re.search("DejaVu|radialgate", f.name)]
    installed = [f for f in font_manager.fontManager.ttflist if f not in ours]
    font_manager.fontManager.ttflist[:] = ours
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("error", "Glyph")
            write_reports(result, folder, "zh")
    finally:
        font_manager.fontManager.ttflist.extend(installed)
    return folder


@pytest.fixture(scope="module")
def odd(gate_like, tmp_path_factory):
    """Arms only, in English, under a name full of markup."""
    folder = tmp_path_factory.mktemp("odd")
    with warnings.catch_warnings():
        warnings.filterwarnings("error", "Glyph")
        assess(gate_like("small", name=NAME, notes=NOTES), arms_only=True, depths_mm=[2, 0, 1], out=folder)
    return folder


@pytest.fixture(scope="module")
def opened(browser):
    @contextmanager
    def open_report(folder, **options):
        page = browser.new_page(viewport={"width": 1280, "height": 720}, **options)
        address, faults = (folder / "report.html").as_uri(), []
        page.on("console", lambda line: faults.append(line.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("request", lambda r: r.url == address or r.url.startswith("data:") or faults.append(r.url))
        page.goto(address)
        yield page
        page.close()
        assert faults == []

    return open_report


def picture(page):
    address = page.evaluate(
        "new Promise(done => requestAnimationFrame(() => done(document.querySelector('canvas').toDataURL())))"
    )
    return imread(io.BytesIO(base64.b64decode(address.partition(",")[2])))[..., :3]


def covered(image):
    return (image < 1).any(axis=2)


def tree(folder):
    return html.fromstring((folder / "report.html").read_text(encoding="utf-8"))


def sheet(folder, name):
    data = (folder / f"{name}.csv").read_bytes()
    assert data.startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def test_the_view_is_drawn_without_webgl_and_follows_the_depth(opened, demo_run, results):
    with opened(demo_run.folder) as page:
        assert page.evaluate("document.createElement('canvas').getContext('webgl')") is None
        expect(page.locator("#case")).to_have_value("0")  # the gate as surveyed comes first
        page.select_option("#case", "")
        sound = picture(page)
        assert 0.1 < covered(sound).mean() < 0.8
        page.locator("#depth").press("End")
        corroded = picture(page)
        stress = results["sweep"]["responses"]["arm_strength"]["values"][-1]
        expect(page.locator("#readout")).to_have_text(f"4 mm; arm flange stress {stress:.1f} MPa")
        assert np.array_equal(covered(sound), covered(corroded))
        # The thinned arms turn from green towards red.
        changed = np.abs(corroded - sound).max(axis=2) > 0.1
        assert changed.sum() > 0.02 * covered(sound).sum()
        assert ((corroded - sound)[changed] @ [1, -1, 0]).mean() > 0
        page.locator("#depth").press("Home")
        assert np.array_equal(picture(page), sound)


def test_the_view_turns_zooms_and_resets(opened, demo_run):
    with opened(demo_run.folder) as page:
        first = covered(picture(page))
        page.click("#further")
        assert covered(picture(page)).sum() / first.sum() == pytest.approx(1 / 1.3**2, rel=0.02)
        page.click("#reset")
        assert np.array_equal(covered(picture(page)), first)
        canvas = page.locator("canvas")
        canvas.drag_to(canvas, source_position={"x": 400, "y": 250}, target_position={"x": 520, "y": 250})
        turned = covered(picture(page))
        assert (turned != first).mean() > 0.05
        page.mouse.wheel(0, 100)
        page.wait_for_timeout(200)
        assert covered(picture(page)).sum() < 0.9 * turned.sum()


def test_the_page_shows_the_numbers_of_results_json(opened, demo_run, results):
    verdict = results["verdict"]
    with opened(demo_run.folder) as page:
        for selector, text in {
            "#verdict": "meets" if verdict["passes"] else "is below",
            "#fact-beta": f"{verdict['beta']:.2f}Target {verdict['target']:g}",
            "#fact-years": f"{verdict['remaining_years']:.1f}",
            "#fact-governing": Language("en")(Name(verdict["governing"])),
            ".own": results["notes"],
            "#summary .items >> nth=0": "corrosion is assumed",
        }.items():
            expect(page.locator(selector)).to_contain_text(text)
            expect(page.locator(selector)).to_be_in_viewport(ratio=1)

        def rows(table):
            lines = page.locator(f"#table-{table} tbody tr").all_inner_texts()
            return {line.split("\t")[0]: line.split("\t")[1:] for line in lines}

        members, arms = rows("members"), rows("published_method")
    assert len(members) == len(results["members"]) + 1
    for name, member in results["members"].items():
        shown = members[Language("en")(Name(name))][1]
        assert shown == ("> 8" if member["beta"] > 8 else f"{member['beta']:.2f}")
    assert [row[1] for row in arms.values()] == [f"{s['beta']:.2f}" for s in results["limit_states"].values()]


def test_a_still_picture_stands_in_on_paper_and_without_scripts(opened, demo_run):
    with opened(demo_run.folder) as page:
        expect(page.locator("#figure-view img")).to_be_hidden()
        page.emulate_media(media="print")
        page.set_viewport_size({"width": 643, "height": 900})  # the text of an A4 page
        expect(page.locator("#figure-view img")).to_be_visible()
        expect(page.locator("canvas")).to_be_hidden()
        assert page.evaluate("document.documentElement.scrollWidth") <= 643
    with opened(demo_run.folder, java_script_enabled=False) as page:
        expect(page.locator("#figure-view img")).to_be_visible()


@pytest.mark.parametrize("font", ['"DejaVu Sans", Verdana', "serif", "monospace"])
def test_every_table_fits_on_paper_in_a_wide_font(opened, demo_run, chinese, font):
    for folder in (demo_run.folder, chinese):
        with opened(folder) as page:
            page.emulate_media(media="print")
            page.set_viewport_size({"width": 643, "height": 900})  # the text of an A4 page
            page.add_style_tag(content=f'body {{ font-family: {font}, "Report SC"; }}')
            assert page.evaluate("document.documentElement.scrollWidth") <= 643


@pytest.mark.parametrize("count", [4, 7, 12])
def test_a_column_for_every_load_case_fits_on_paper(opened, demo_run, count):
    names = ["earthquake", "uneven_friction", "silt_hoisting", "reverse_head", "jammed", "one_hoist"] * 2
    add_columns = """headings => {
        for (const row of document.getElementById("table-case_stresses").rows)
            for (const heading of headings) {
                const cell = row.appendChild(row.lastElementChild.cloneNode(true));
                if (cell.tagName == "TH") cell.textContent = heading;
            }
    }"""
    with opened(demo_run.folder) as page:
        page.emulate_media(media="print")
        page.set_viewport_size({"width": 643, "height": 900})
        page.add_style_tag(content='body { font-family: "DejaVu Sans", Verdana; }')
        page.evaluate(add_columns, [Language("en")(Name(name)) for name in names[:count]])
        assert page.evaluate("document.documentElement.scrollWidth") <= 643


def test_users_text_stays_text_in_the_browser(opened, odd):
    with opened(odd) as page:
        assert page.locator("h1").text_content() == page.title() == NAME
        assert page.locator("header img, header b").count() == 0
        assert covered(picture(page)).any()
        assert "Report SC loaded" in page.evaluate(
            "document.fonts.ready.then(all => [...all].map(f => `${f.family} ${f.status}`))"
        )


def test_users_text_stays_text_in_word_and_csv(odd):
    paragraphs = [paragraph.text for paragraph in docx.Document(odd / "report.docx").paragraphs]
    assert {NAME, "@SUM(A1) <b>not bold</b>\nbell\ufffd nul\ufffd $a_$"} <= set(paragraphs)
    row = sheet(odd, "published_method")[0]
    assert (row["Gate"], row["Notes"][:9]) == (f"'{NAME}", "'@SUM(A1)")


def test_arms_only_claims_nothing_of_the_gate(odd):
    page = tree(odd)
    assert page.get_element_by_id("verdict").text.endswith("The arms meet their reliability target")
    assert "Not assessed" in page.get_element_by_id("fact-years").text_content()
    assert not page.xpath("//*[@id='members' or @id='life' or @id='repairs']")
    assert not (odd / "members.csv").exists()


def keys(value, prefix=""):
    if isinstance(value, dict):
        return {prefix + key for key in value}.union(
            *(keys(item, f"{prefix}{key}.") for key, item in value.items())
        )
    return set().union(*(keys(item, prefix) for item in value)) if isinstance(value, list) else set()


def test_the_keys_of_a_stored_result_are_still_written(results, cases):
    assert keys(read_results(cases / "format-1" / "results.json")) <= keys(results)


def test_sheets_hold_whole_numbers(demo_run, results):
    whole, *members = sheet(demo_run.folder, "members")
    assert (float(whole["β"]), float(whole["Pf"])) == (results["system"]["beta"], results["system"]["pf"])
    assert sorted(float(row["β"]) for row in members) == sorted(
        m["beta"] for m in results["members"].values()
    )
    compared = [
        (float(row["Computed"]), row["Role"] == "Fitted") for row in sheet(demo_run.folder, "comparison")
    ]
    assert compared == [(row["computed"], row["fitted"]) for row in results["comparison"]["rows"]]


def test_word_holds_what_the_page_does(chinese):
    page, document = tree(chinese), docx.Document(chinese / "report.docx")
    equations = page.xpath("//td[@class='equation']")
    assert len(document.element.xpath("//m:oMath")) >= len(equations) > 20
    for cell in equations:
        cell.text = " "  # Word has the formula as an equation, and only the numbers as text
    in_page = [[[c.text_content() for c in row] for row in table.iter("tr")] for table in page.iter("table")]
    below_the_facts = document.tables[2:]
    in_word = [[[c.text for c in row.cells] for row in table.rows] for table in below_the_facts]
    assert [table for table in in_word if table[-1] != ["\n"] * 4] == in_page  # all but the signatures
    assert len(document.inline_shapes) == len(page.xpath("//img")) == 7
    said = {paragraph.text for paragraph in document.paragraphs}
    assert {element.text for element in page.xpath("//p[not(@class='kind')] | //li | //caption")} <= said


def test_word_names_a_chinese_font_in_every_style_it_uses(odd):
    document = docx.Document(odd / "report.docx")
    inside = [p for table in document.tables for cell in table.rows[-1].cells for p in cell.paragraphs]
    for paragraph in (*document.paragraphs, *inside, *document.sections[0].footer.paragraphs):
        assert paragraph.style.element.xpath("w:rPr/w:rFonts/@w:eastAsia")[0] in ("SimSun", "SimHei")


def test_the_chinese_report_has_no_english_and_carries_its_font(chinese, results):
    symbols = {step["symbol"] for check in results["code_checks"] for step in check["steps"]} - {"ratio"}
    page = tree(chinese)
    font = re.search("font/woff;base64,([^)]+)", "".join(page.xpath("//style/text()")))[1]
    glyphs = TTFont(io.BytesIO(base64.b64decode(font))).getBestCmap()
    data = json.loads(page.get_element_by_id("view-data").text)
    # Left out: keys, equations, software versions, and the rating file's own bilingual names.
    for element in page.xpath(
        "//script | //code | //td[@class='equation'] | //*[@id='table-run']//td[2] | //*[@id='table-rating']//td[1]"
    ):
        element.drop_tree()
    text = " ".join([*page.body.itertext(), *data["readouts"]])
    assert {ord(c) for c in text if ord(c) >= 0x2E80} <= set(glyphs)
    words = set(re.findall("[A-Za-z]{3,}", re.sub(r"[a-z_]+[._][a-z_]+", "", text)))
    words -= set(re.findall("[A-Za-z]+", " ".join(symbols)))
    assert words <= {"MPa", "von", "Mises", "Shift", "SHA", "radialgate", "AISC", "hypot", "abs"}
    assert "合成数据，并非实测" in page.get_element_by_id("summary").text_content()


def page_of(result):
    report = report_of(result)
    return html.fromstring(to_html(report, {figure.key: b"" for figure in report.figures}, Language("en")))


@pytest.mark.parametrize(
    ("status", "years", "water", "shown", "sentence"),
    [
        ("below_target", 0.0, ("none", None, False), "0", "No lower water level"),
        (
            "beyond_horizon",
            None,
            ("above_search", 18.0, True),
            "> 50",
            "18.00 m above the sill, the highest tried",
        ),
        ("not_corroding", None, ("found", 5.6, False), "–", "up to a water level of 5.60 m"),
        ("unknown_rate", None, ("above_search", 6.0, False, Stop("overflow")), "Unknown", "overflow is not"),
        ("undetermined", None, ("undetermined", None, False), "–", "No water level is given"),
    ],
)
def test_every_status_has_its_words(demo_run, status, years, water, shown, sentence):
    result = demo_run.result
    life = replace(result.life, status=status, remaining_years=years, years=(0.0,))
    actions = replace(result.actions, highest_water=WaterLimit(*water))
    page = page_of(replace(result, life=life, actions=actions, hoisting=None, comparison=None))
    assert page.xpath("//*[@id='fact-years']/dd/text()")[0] == shown
    assert sentence in page.get_element_by_id("summary").text_content()
    assert not page.xpath("//*[@id='figure-life' or @id='comparison']")


def test_an_unconverged_jc_falls_back_on_the_sample(demo_run):
    states = dict(demo_run.result.limit_states)
    states["arm_strength"] = replace(
        states["arm_strength"], beta=None, pf=None, passes=None, sampled_beta=3.0, sampled_pf=1.35e-3
    )
    page = page_of(replace(demo_run.result, limit_states=states))
    row = page.xpath("//*[@id='table-published_method']/tbody/tr[1]/td/text()")
    assert row[2:] == ["Not converged", "3.00", "1.4×10⁻³", "3.2", "Fails"]


@pytest.mark.slow
@pytest.mark.parametrize("model", ["shell", "solid"])
def test_large_meshes_stay_small_and_are_drawn(opened, cases, tmp_path, model):
    gate = new_gate(width_m=16, height_m=20) if model == "shell" else cases / "small_gate.toml"
    assess(gate, model=model, arms_only=True, depths_mm=[0, 1, 2], out=tmp_path)
    assert (tmp_path / "report.html").stat().st_size < 15e6
    with opened(tmp_path) as page:
        assert covered(picture(page)).mean() > 0.05


@pytest.mark.parametrize(
    ("code", "said"),
    [("en", "Give “gate: mass”, not results.json"), ("zh", "Give “闸门：闸门质量”, not results.json")],
)
def test_a_report_says_our_keys_in_words_and_leaves_the_users(code, said):
    sentence = Message("Give gate.mass_t, not results.json{text}", text="; see gate.mass_t")
    assert Language(code, keys_in_words=True)(sentence) == f"{said}; see gate.mass_t"
    assert Language(code)(sentence) == sentence
