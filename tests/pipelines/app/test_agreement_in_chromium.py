"""In a real browser and both languages: the page and the file agree, and a dam's gates are kept from the table."""

import random
import re

import pytest
from playwright.sync_api import expect

from radialgate.pipelines.files.toml import read_toml

pytestmark = pytest.mark.slow
# Each field's section, its key in the file, and values that are accepted.
FIELDS = {"skin.thickness_mm": (12, 13, 15, 16), "water.head_m": (4, 5, 7), "arms.web_mm": (9, 10, 11)}


@pytest.fixture(params=["en", "zh"])
def form(request, browser, served, cases):
    address, folder, _ = served
    (file := folder / "a.toml").write_bytes((cases / "coarse_gate.toml").read_bytes())
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(address.replace("/?", f"/gate?file=a.toml&lang={request.param}&") + "#skin")
    yield page, file
    page.close()


def field(page, key):
    page.click(f"a[data-section={key.partition('.')[0]}]")
    return page.locator(f"[id='{key}']")


def held(file, key):
    table, name = key.split(".")
    return f"{read_toml(file)[table][name]:g}"


def write_outside(file, key, value):
    table, name = key.split(".")
    file.write_text(
        re.sub(rf"(\[{table}\][^\[]*?{name} = )[\d.]+", rf"\g<1>{value}", file.read_text(), count=1)
    )


def test_any_sequence_of_edits_reloads_and_outside_changes_ends_in_agreement(form):
    page, file = form
    chance = random.Random(page.get_attribute("html", "lang"))
    for _ in range(14):
        key = chance.choice([*FIELDS])
        value = str(chance.choice([*{*FIELDS[key]} - {int(held(file, key))}]))
        step = chance.choice(["leave", "reload", "outside", "refused"])
        if step == "outside":
            write_outside(file, key, value)
            expect(page.locator("#outside li")).to_contain_text([value])
        else:
            if step == "refused":
                field(page, key).fill("9000")
                page.keyboard.press("Tab")
                expect(page.locator("#unsaved")).to_be_visible()
                page.reload()
            field(page, key).fill(value)
            page.reload() if step == "reload" else page.keyboard.press("Tab")
        expect(page.locator(f"[id='{key}']")).to_have_value(value)
        expect(page.locator("#saved")).to_be_visible()
        assert held(file, key) == value
    assert {key: field(page, key).input_value() for key in FIELDS} == {key: held(file, key) for key in FIELDS}


def test_a_failed_save_and_a_discarded_change_are_told(form):
    page, file = form
    page.route("**/gate/edit*", lambda route: route.abort())
    field(page, "skin.thickness_mm").fill("16")
    page.keyboard.press("Tab")
    expect(page.locator("#notice")).to_be_visible()
    expect(page.locator("#saved")).to_be_hidden()
    page.unroute("**/gate/edit*")

    field(page, "arms.depth_mm").fill("1900")
    page.keyboard.press("Tab")
    expect(page.locator("[data-key='arms.depth_mm'] .fault")).to_contain_text(" mm")
    field(page, "water.head_m").fill("5")
    page.click("#discard")
    expect(page.locator("#discarding li")).to_contain_text(["1900", "5"])
    page.click("[data-settle=refused]")
    expect(page.locator("#saved")).to_be_visible()
    assert [held(file, key) for key in ("skin.thickness_mm", "arms.depth_mm", "water.head_m")] == [
        "16",
        "180",
        "5",
    ]


def test_gates_are_copied_renamed_removed_and_brought_back(form):
    page, _ = form
    page.click("#tab-gates")
    names = page.locator("#gates td:first-child a")
    for action, name in (("copy", "10号"), ("rename", "2号")):
        page.click(f"[data-file='a.toml'] [data-naming={action}]")
        page.fill("#name", "a/b")
        page.click("#do")
        expect(page.locator("#naming .fault")).not_to_be_empty()
        page.fill("#name", name)
        page.click("#do")
        expect(page.locator(f"[data-file='{name}.toml']")).to_be_visible()
    page.click("[data-file='2号.toml'] .remove")
    expect(names).to_have_text(["10号.toml"])
    page.click("#removed button")
    expect(names).to_have_text(["2号.toml", "10号.toml"])
