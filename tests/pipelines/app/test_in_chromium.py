"""From an empty folder to a downloaded report, through the real command and a real browser."""

import re
import socket
import urllib.error
import urllib.request
import zipfile
from urllib.parse import urlsplit

import docx
import openpyxl
import psutil
import pytest
from playwright.sync_api import expect

from radialgate.pipelines import read_gate, read_results

NAME = "1号闸 & co"
SURVEY = "构件,锈蚀深度(mm),\n支臂翼缘,0.4,7.3\n支臂翼缘,0.6,2.9\n臂杆甲,0.3,5.1\n臂杆甲,0.5,8.8\n"


def refused_value(page, folder):
    page.fill("#name", NAME)
    page.fill("[id='gate.width_m']", "3")
    page.fill("[id='gate.height_m']", "2.5")
    page.click("#create")
    expect(page.locator("#fact-downstream")).to_have_text("92 kN")  # 9.81 × 3 × 2.5² / 2
    page.click("a[data-section=water]")
    field, head = page.locator("[data-key='water.head_m']"), page.locator("[id='water.head_m']")
    expect(field).to_have_class(re.compile("assumed"))
    head.fill("900")
    head.press("Tab")
    expect(field.locator(".fault")).to_contain_text("300")
    assert read_gate(folder / f"{NAME}.toml").water.head_m == 2.5
    drawing = page.get_attribute("#drawing", "src")
    head.fill("2")
    expect(page.locator("#fact-downstream")).to_have_text("59 kN")
    assert page.get_attribute("#drawing", "src") != drawing
    page.click("#next")  # straight from the field


def unclear_survey(page, tmp_path):
    (tmp_path / "检测.csv").write_text(SURVEY, "gbk")
    page.set_input_files("#upload", tmp_path / "检测.csv")
    page.click("#doubt button[value=ignore]")
    page.select_option("#doubt select", "arm_web")
    expect(page.locator("[data-cell=B5]")).to_have_class("use-reading")
    expect(page.locator("[data-cell=C5]")).to_have_class("use-left_out")
    page.click("#next")


def cancelled_run(page, folder, server):
    page.fill("#mesh-size", "450")
    page.select_option("#degree", "3")
    page.click("#run")
    expect(page.locator("#job")).to_have_attribute("data-state", "running")
    page.click("#cancel")
    expect(page.locator("#job")).to_have_attribute("data-state", "cancelled")
    assert psutil.wait_procs(psutil.Process(server.pid).children(recursive=True), 20)[1] == []
    assert not list(folder.rglob("results.json"))


def downloaded(page, button, tmp_path):
    with page.expect_download() as started:
        page.click(button)
    started.value.save_as(path := tmp_path / started.value.suggested_filename)
    return path


def english_on(page):
    text = re.sub(
        r"--[\w-]+|\w*[._/]\w+|radialgate|English|Word|Folsom", "", page.inner_text("body"), flags=re.ASCII
    )
    return re.findall("[A-Za-z]{3,} [a-z]{2,}", text)


@pytest.mark.slow
@pytest.mark.parametrize("locale", ["zh-CN", "en-US"])
def test_from_an_empty_folder_to_a_report(browser, served, cli, tmp_path, locale):
    address, folder, server = served
    page, faults, lang = (
        browser.new_page(viewport={"width": 1366, "height": 768}, locale=locale),
        [],
        locale[:2],
    )
    own = ("data:", address.partition("?")[0])
    page.on("console", lambda line: faults.append(line.text))
    page.on("pageerror", lambda error: faults.append(error))
    page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
    page.set_default_timeout(120_000)
    expect.set_options(timeout=60_000)
    page.goto(address)
    refused_value(page, folder)
    unclear_survey(page, tmp_path)
    cancelled_run(page, folder, server)
    page.click("#run")
    verdict = page.frame_locator("#report").locator("#verdict")
    expect(verdict).to_contain_text({"en": "Provisional", "zh": "暂定"}[lang], timeout=300_000)

    assert docx.Document(downloaded(page, "#word", tmp_path)).tables
    assert "members.csv" in zipfile.ZipFile(downloaded(page, "#csv", tmp_path)).namelist()
    assert verdict.inner_text() in downloaded(page, "#html", tmp_path).read_text("utf-8")
    ours = read_results(downloaded(page, "#json", tmp_path))
    options = (
        "--mesh-size",
        450,
        "--degree",
        3,
        "--lang",
        lang,
        "--out",
        folder / f"{NAME}-results",
        "--json",
    )
    theirs = cli("assess", folder / f"{NAME}.toml", *options).json
    assert (ours["inputs"]["water"]["head_m"], ours["corrosion"]["arm_web"]["mean_mm"]) == (
        2,
        pytest.approx(0.4),
    )
    assert ours["run"]["fingerprint"] == theirs["run"]["fingerprint"]
    assert ours["verdict"] == theirs["verdict"] | {
        "beta": pytest.approx(theirs["verdict"]["beta"]),
        "remaining_years": pytest.approx(theirs["verdict"]["remaining_years"]),
    }
    for name, member in theirs["members"].items():
        assert ours["members"][name]["beta"] == pytest.approx(member["beta"])
        assert ours["members"][name]["effects"] == pytest.approx(member["effects"])

    page.click("#to-members")
    page.select_option("#member", "arm_1_left")
    page.locator("#scene").click(position={"x": 330, "y": 250})
    clicked = page.locator("[data-member]:visible").get_attribute("data-member")
    assert clicked.startswith(("skin", "rib", "girder", "diaphragm"))
    for tab in ("compare", "run", "survey", "gate", "gates"):
        page.click(f"#tab-{tab}")
        page.wait_for_load_state()
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
        assert lang == "en" or english_on(page) == []
    expect(page.locator("#gates .verdict")).to_have_class(f"verdict {theirs['verdict']['status']}")
    assert faults == []


def test_what_is_typed_survives_a_closed_tab(browser, served, cases):
    address, folder, server = served
    port = urlsplit(address).port
    assert [one.laddr for one in psutil.Process(server.pid).net_connections() if one.status == "LISTEN"] == [
        ("127.0.0.1", port)
    ]
    with pytest.raises(urllib.error.HTTPError, match="403"):
        urllib.request.build_opener(urllib.request.ProxyHandler({})).open(address.partition("?")[0])
    (folder / "a.toml").write_bytes((cases / "coarse_gate.toml").read_bytes())
    page = browser.new_page()
    page.goto(address.replace("/?", "/gate?file=a.toml&") + "#skin")
    page.fill("[id='skin.thickness_mm']", "17")
    page.goto("about:blank")
    page.goto(address.replace("/?", "/gate?file=a.toml&") + "#skin")
    for _ in range(100):
        if read_gate(folder / "a.toml").skin.thickness_mm == 17:
            break
        page.wait_for_timeout(100)
    assert read_gate(folder / "a.toml").skin.thickness_mm == 17
    page.close()


def test_quick_hands_lose_nothing(browser, served, cases):
    address, folder, _ = served
    text = (cases / "coarse_gate.toml").read_text().replace("width_m = 4.0", "width_ft = 13.12")
    entries = "".join(f'[[corrosion.damage]]\ngroup = "skin"\ndepth_mm = {n}\n' for n in (1, 2, 3))
    (file := folder / "a.toml").write_text(text + entries)
    page = browser.new_page()
    page.goto(address.replace("/?", "/gate?file=a.toml&") + "#corrosion")
    page.dblclick("[data-for='corrosion.damage[1]']")
    expect(page.locator("[id^='table-corrosion.damage']")).to_have_count(2)
    page.click("a[data-section=water]")
    for typed in ("", "15"):
        page.fill("[id='water.head_m']", typed)
        page.keyboard.press("Tab")
    page.click("#next")
    page.wait_for_selector("#drop")
    surveys = [
        {"name": f"{name}.csv", "mimeType": "text/csv", "buffer": f"member,depth_mm\n{name},1\n".encode()}
        for name in ("skin", "rib")
    ]
    page.set_input_files("#upload", surveys)
    expect(page.locator("a.chip")).to_have_text(["skin.csv", "rib.csv"])
    gate = read_gate(file)
    assert (gate.water.head_m, [one.depth_mm for one in gate.corrosion.damage]) == (15, [2, 3])

    page.click("#tab-gate")
    page.select_option("[id='gate.bearing']", "spherical")
    page.click("#next")
    page.wait_for_selector("#grid")
    file.write_text(file.read_text().replace('bearing = "spherical"', ""))
    page.go_back()
    expect(page.locator("#fact-mass")).to_contain_text("kips")
    expect(page.locator("[id='gate.bearing']")).to_have_value("")
    page.close()


def test_sheets_are_chosen_from_a_list(browser, served, cases, tmp_path):
    address, folder, _ = served
    (folder / "a.toml").write_bytes((cases / "coarse_gate.toml").read_bytes())
    book = openpyxl.Workbook()
    for name, member in (("a", "skin"), ("b", "skin"), ("c", "rib")):
        sheet = book.create_sheet(name)
        for row in (["member", "depth_mm"], [member, 0.2], [member, 0.4]):
            sheet.append(row)
    book.save(tmp_path / "s.xlsx")
    page = browser.new_page()
    page.goto(address.replace("/?", "/survey?file=a.toml&"))
    page.set_input_files("#upload", tmp_path / "s.xlsx")
    page.click("#doubt [data-pick=sheets]")
    page.uncheck("#pick-sheets [value=b]")
    page.click("#read-sheets")
    expect(page.locator(".statistics tbody tr")).to_have_count(2)
    assert read_gate(folder / "a.toml").corrosion.survey_hints.files["s.xlsx"].sheets == ("Sheet", "a", "c")
    page.close()


def test_a_port_that_is_taken_is_refused(cli, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        run = cli("app", tmp_path, "--port", taken.getsockname()[1], "--no-browser", "--lang", "zh")
    assert (run.status, run.out, "端口" in run.err) == (2, "", True)


@pytest.mark.slow
def test_a_click_on_the_gate_chooses_the_member_to_repair(browser, served, cases):
    address, folder, _ = served
    (folder / "a.toml").write_bytes((cases / "coarse_gate.toml").read_bytes())
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.goto(address.replace("/?", "/repair?file=a.toml&lang=en&"))
    first = page.input_value("#member")
    page.click("#scene")
    clicked = page.input_value("#member")
    page.click("#add")
    expect(page.locator("#repairs")).to_contain_text("planned", timeout=60_000)
    assert [entry.member for entry in read_gate(folder / "a.toml").repairs] == [clicked] != [first]
