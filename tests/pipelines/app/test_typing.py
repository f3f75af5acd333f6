"""What the page shows is what the file holds, and a fault stands where it was typed."""

import json
import re

import pytest

from radialgate.pipelines import read_gate
from radialgate.pipelines.app.form import form_of
from radialgate.pipelines.files.toml import read_toml

KEY_FLAG_OR_PATH = re.compile(r"[a-z]+_[a-z]+|[a-z]\.[a-z]{3}|--[a-z]|/tmp|\.toml")


def state(page):
    return json.loads(page.screen("/gate").get_element_by_id("data").text)["state"]


@pytest.mark.parametrize(
    ("key", "typed", "bound"),
    [
        ("arms.depth_mm", "1900", "at most"),
        ("arms.flange_width_mm", "1500", "at most"),
        ("gate.radius_m", "2", "at least"),
    ],
)
def test_a_fault_stands_at_the_typed_field_with_a_limit_that_holds(page, key, typed, bound):
    (fault,) = page.edit(("set", key, typed))["faults"]
    assert fault["key"] == key
    limit = float(re.search(rf"{bound} ([\d.]+) mm?:", fault["text"])[1])
    beyond = limit * (1.002 if bound == "at most" else 0.998)
    assert page.edit(("set", key, str(beyond)))["faults"]
    assert page.edit(("set", key, str(limit)))["saved"]


@pytest.mark.parametrize("lang", ["en", "zh"])
def test_no_fault_of_any_number_shows_a_key_or_stands_elsewhere(page, lang):
    fields = form_of(read_toml(page.file)).shown().values()
    tried = 0
    for field in (field for field in fields if type(field.value) in (int, float) and field.limits):
        for value in (field.limits[0] / 2 - 0.01, *field.limits):
            edits = [{"action": "set", "key": field.key, "text": f"{value:g}"}]
            answer = page.ask("/gate/edit", {"revision": page.revision(), "edits": edits}, lang=lang).json
            for fault in answer["faults"]:
                tried += 1
                assert fault["key"] == field.key
                assert not KEY_FLAG_OR_PATH.search(fault["text"]), fault["text"]
                assert "inches" not in fault["text"]
            page.post("/gate/undo" if answer["saved"] else "/gate/discard")
    assert tried > 30


@pytest.mark.parametrize("typed", ["12, 5", "12，5", "12,5", "12，5；14"])
def test_a_comma_that_may_be_a_decimal_one_is_asked_about(page, typed):
    (fault,) = page.edit(("set", "girders.web_mm", typed))["faults"]
    assert "12.5 or 12; 5" in fault["text"]
    assert page.edit(("set", "girders.web_mm", "12; 5"))["saved"]


def test_an_emptied_width_keeps_its_unit(page):
    page.file.write_text(page.file.read_text().replace("width_m = 4.0", "width_ft = 13"))
    page.edit(("set", "gate.width_m", "", "width_ft"))
    written = state(page)["written"]["gate.width_m"]
    page.edit(("set", "gate.width_m", "14", written))
    assert read_gate(page.file).gate.width_m == pytest.approx(14 * 0.3048)


@pytest.mark.parametrize(("how", "skin_mm"), [("refused", 16), ("discard", 14)])
def test_discarding_lists_what_goes_and_can_be_undone(page, how, skin_mm):
    waiting = page.edit(("set", "water.head_m", "900"), ("set", "skin.thickness_mm", "16"))["waiting"]
    assert ["900" in waiting[0], "16" in waiting[1]] == [True, True]
    page.post(f"/gate/{how}")
    assert (state(page)["saved"], read_gate(page.file).skin.thickness_mm) == (True, skin_mm)
    page.post("/gate/undo")
    assert (state(page)["waiting"], read_gate(page.file).skin.thickness_mm) == (waiting, 14)


def test_an_empty_pin_cannot_be_confirmed(page):
    page.file.write_text('assumed = ["hoisting.pin_diameter_mm"]\n' + page.file.read_text())
    for key in ("hoisting.pin_diameter_mm", "hoisting"):
        assert page.edit(("confirm", key))["assumed"] == ["hoisting.pin_diameter_mm"]
    assert page.edit(("set", "hoisting.pin_diameter_mm", "120"))["assumed"] == []


def test_a_fraction_in_a_whole_number_gets_no_limit_of_ours(page):
    (fault,) = page.edit(("set", "gate.safety_class", "2.5"))["faults"]
    assert "at most" not in fault["text"]
