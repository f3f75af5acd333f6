"""The gate's form: built from the schema, and saved into an ordinary gate file."""

import re
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from radialgate.pipelines import GateFile, new_gate, read_gate, solve
from radialgate.pipelines.app import saving, words
from radialgate.pipelines.app.form import NOT_IN_FORM, every_table
from radialgate.pipelines.app.preview import shape_of
from radialgate.pipelines.app.starting import FRAMINGS, examples
from radialgate.pipelines.assessment.verdict import Marred
from radialgate.pipelines.files.document import Document
from radialgate.pipelines.inputs.gates.new import has_assumed_sizes

APP = Path(words.__file__).parent
FIELDS = [field for table in every_table() for field in table.fields]


def schema_keys(schema, node, path=""):
    """By pydantic's own account of the model."""
    for option in node.get("anyOf", [node]):
        if "$ref" in option:
            for name, inner in schema["$defs"][option["$ref"].split("/")[-1]]["properties"].items():
                if f"{path}.{name}".lstrip(".") not in NOT_IN_FORM:
                    yield from schema_keys(schema, inner, f"{path}.{name}")
        elif "$ref" in option.get("items", {}):
            yield from schema_keys(schema, option["items"], f"{path}[1]")
        elif option.get("type") != "null":
            yield path.lstrip(".")


def test_every_key_of_the_schema_is_a_field():
    schema = GateFile.model_json_schema()
    schema["$defs"]["top"] = schema
    assert {field.key for field in FIELDS} == set(schema_keys(schema, {"$ref": "#/top"}))


def test_every_field_has_its_words_its_unit_and_a_mark_in_a_sketch(page):
    screen, zh = page.screen("/gate"), words.Words("zh")
    marks = {
        f"{svg.get('data-sketch')}.{mark.get('data-mark')}"
        for svg in screen.xpath("//svg[@data-sketch]")
        for mark in svg.xpath(".//*[@data-mark]")
    }
    assert {zh.sketch(field) for field in FIELDS} == marks
    for field in FIELDS:
        for said in (zh.help(field), *zh.full_label(field.key).split(" › ")):
            assert re.search("[\u4e00-\u9fff]", said), field.key
        assert bool(zh.unit(field.name)) >= bool(re.search("_(mm?|MPa|kN|Hz|deg)(_|$)", field.name)), (
            field.key
        )


def test_the_pages_words_are_all_used_and_all_translated():
    source = " ".join(path.read_text("utf-8") for path in APP.rglob("*") if path.suffix in (".py", ".html"))
    made = tuple(re.findall(r'"(\w+_)(?:" ~|\{)', source))
    for name, (english, chinese) in tomllib.loads((APP / "words.toml").read_text("utf-8")).items():
        assert name in [*Marred] or name.startswith(made) or re.search(rf'w\.{name}\b|"{name}"', source), name
        assert sorted(re.findall(r"\{\w+\}", english)) == sorted(re.findall(r"\{\w+\}", chinese)), name


def changed_lines(before, after):
    return [line for line in after.splitlines() if line not in before.splitlines()]


def test_a_change_touches_its_own_line_alone(page):
    new_gate(page.file, width_m=6, height_m=4, overwrite=True)
    page.file.write_text(
        page.file.read_text("utf-8").replace("format = 1", "format = 1\nprovisional = false"), "utf-8"
    )
    before = page.file.read_text("utf-8")
    assert page.edit(("set", "water.head_m", "３。５"))["saved"]
    assert changed_lines(before, page.file.read_text("utf-8")) == [
        "head_m = 3.5  # above the sill; more than the height for a submerged gate"
    ]
    page.post("/gate/undo")
    assert page.file.read_text("utf-8") == before


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("9", 9),
        (" 8.5 ", 8.5),
        ("10; 8", (10, 8)),
        ("10；8", (10, 8)),
        ("10.5, 8", (10.5, 8)),
        ("[10、8]", (10, 8)),
    ],
)
def test_ways_to_type_a_size(page, typed, value):
    page.edit(("set", "arms.web_mm", typed))
    assert read_gate(page.file).arms.web_mm == value


@pytest.mark.parametrize(
    "typed", ["8,5", "1 2", "1²", "8 mm", "nan", "1e999", "1_0", "3/8", "300", "", "9; 9; 9"]
)
def test_a_refused_value_stands_at_its_field_and_is_not_saved_or_run(page, typed):
    before = page.file.read_bytes()
    state = page.edit(("set", "arms.web_mm", typed))
    assert ([fault["key"] for fault in state["faults"]], state["saved"]) == (["arms.web_mm"], False)
    assert page.file.read_bytes() == before
    assert "not saved" in page.post("/run/start", cases=["hoisting"])["error"]


def test_a_draft_outlives_the_server_and_is_saved_once_it_is_whole(page, page_on):
    page.edit(("set", "arms.bays", "2"), ("add", "bracing"), ("set", "bracing.web_mm", "8"))
    again = page_on(page.folder)
    assert again.screen("/gate").get_element_by_id("bracing.web_mm").get("value") == "8"
    assert read_gate(page.file).bracing is None
    assert again.edit(("set", "bracing.flange_width_mm", "100"), ("set", "bracing.flange_mm", "8"))["saved"]
    assert (read_gate(page.file).arms.bays, read_gate(page.file).bracing.web_mm) == (2, 8)
    assert [path.name for path in page.folder.iterdir()] == ["a.toml"]


def test_a_change_made_outside_is_never_written_over_and_neither_is_lost(page):
    seen = page.revision()
    page.file.write_text(outside := page.file.read_text().replace("head_m = 6.0", "head_m = 7.0  # by hand"))
    assert page.edit(("set", "skin.thickness_mm", "16"), revision=seen)["changed"]
    assert page.file.read_text() == outside
    assert "“16”" in page.screen("/gate").get_element_by_id("overtaken").text_content()
    page.post("/gate/apply")
    assert page.file.read_text() == outside.replace("thickness_mm = 14", "thickness_mm = 16")


def test_a_change_made_during_the_save_is_kept_too(page, monkeypatch):
    staged = saving.staged

    def meanwhile(folder):
        page.file.write_text("# saved by an editor\n" + page.file.read_text())
        return staged(folder)

    monkeypatch.setattr(saving, "staged", meanwhile)
    assert page.edit(("set", "skin.thickness_mm", "16"))["changed"]
    assert page.file.read_text().startswith("# saved by an editor")
    assert read_gate(page.file).skin.thickness_mm == 14


def test_a_file_from_windows_in_inches_keeps_its_units_comments_and_line_ends(page):
    text = page.file.read_text().replace("web_mm = 8", 'web_in\u3000= "5/16"  # 按图纸，腹板厚度')
    page.file.write_bytes(text.replace("\n", "\r\n").encode("gbk"))
    page.edit(("set", "arms.web_mm", "3/8"))
    assert read_gate(page.file).arms.web_mm == pytest.approx(9.525)
    assert 'web_in = "3/8"  # 按图纸，腹板厚度\r\n'.encode("gbk") in page.file.read_bytes()
    assert page.screen("/gate").xpath("//*[@data-key='arms.web_mm']/*[@class='unit']")[0].text == "in"


def test_a_value_is_saved_in_the_unit_that_stood_beside_it(page):
    page.file.write_text(page.file.read_text().replace("width_m = 4.0", "width_ft = 13.12"))
    page.edit(("set", "water.head_m", "", "head_m"), ("set", "gate.width_m", "", "width_ft"))
    page.edit(("set", "water.head_m", "15", "head_m"), ("set", "gate.width_m", "13", "width_ft"))
    assert (read_gate(page.file).water.head_m, read_gate(page.file).gate.width_m) == (
        15,
        pytest.approx(3.9624),
    )
    seen = page.revision()
    page.file.write_text(page.file.read_text().replace("head_m = 15", "head_ft = 21"))
    page.edit(("set", "water.head_m", "7", "head_m"), revision=seen)
    assert (
        "“7 m”, and the file has “21 ft”"
        in page.screen("/gate").get_element_by_id("overtaken").text_content()
    )
    page.post("/gate/apply")
    assert read_gate(page.file).water.head_m == 7


DAMAGE = "".join(f'\n[[corrosion.damage]]\ngroup = "skin"\ndepth_mm = {n}  # note {n}\n' for n in (1, 2, 3))


def test_a_mark_and_a_comment_stay_with_their_entry(page):
    page.file.write_text('assumed = ["corrosion.damage[2].depth_mm"]\n' + page.file.read_text() + DAMAGE)
    page.edit(("remove", "corrosion.damage[1]"))
    page.edit(("remove", "corrosion.damage[2]"))
    gate = read_gate(page.file)
    assert ([one.depth_mm for one in gate.corrosion.damage], gate.assumed) == (
        [2],
        ("corrosion.damage[1].depth_mm",),
    )
    assert "\n# depth_mm = 1  # note 1\n" in page.file.read_text()


def test_an_entry_is_not_removed_by_a_number_that_is_now_anothers(page):
    page.file.write_text(page.file.read_text() + DAMAGE)
    seen = page.revision()
    page.file.write_text(outside := page.file.read_text().replace(DAMAGE[: len(DAMAGE) // 3], ""))
    page.edit(("remove", "corrosion.damage[1]"), revision=seen)
    assert page.post("/gate/apply")["error"]
    assert page.file.read_text() == outside


def test_only_another_value_confirms(page):
    page.file.write_text('assumed = ["corrosion.years_in_service"]\n' + page.file.read_text())
    for text, marks in (("20", 1), ("", 1), ("25", 0)):
        assert len(page.edit(("set", "corrosion.years_in_service", text))["assumed"]) == marks


def test_one_level_does_not_confirm_the_other(page):
    page.file.write_text('assumed = ["arms.flange_mm"]\n' + page.file.read_text())
    for text, marks in (("14; 12", 1), ("16; 12", 1), ("15; 13", 0)):
        assert len(page.edit(("set", "arms.flange_mm", text))["assumed"]) == marks


def test_a_misspelt_key_can_be_removed(page):
    page.file.write_text(page.file.read_text().replace("count = 3", "count = 3\nspaceing_m = 1"))
    assert page.screen("/gate").xpath("//button[@data-for='ribs.spaceing_m']")
    assert page.edit(("remove", "ribs.spaceing_m"))["saved"]
    assert read_gate(page.file).ribs.count == 3


ODD = """# top
a = 1  # after a
dotted.x = 1 # after dotted
inline = { x = 1, y = [1, 2] }  # after inline
text = '''
# no comment
'''
[t]  # after t
x = [  # in a list
  1,  # first
]
# before u
[u]
x = 1
[t.inner]
x = 2  # out of order
[[t.many]]
x = 1  # first entry
[[t.many]]
x = 2  # second entry
"""
TABLES = [
    (),
    ("dotted",),
    ("inline",),
    ("t",),
    ("u",),
    ("t", "inner"),
    ("t", "many", 0),
    ("t", "new", "er"),
    ("v",),
]


@settings(max_examples=150)
@given(
    st.lists(
        st.tuples(
            st.sampled_from(TABLES), st.sampled_from(["x", "z", None]), st.sampled_from([None, 5, ["a#b"]])
        ),
        max_size=4,
    )
)
def test_any_layout_keeps_its_meaning_and_its_comments(changes):
    document = Document(ODD, "odd")
    for table, key, value in changes:
        if key or table:
            document.set((*table, key) if key else table, value if key else None)
    text = document.text()
    assert tomllib.loads(text) == document.tables
    assert all(text.count(comment) == 1 for comment in re.findall("# .*\n", ODD))


@pytest.mark.parametrize("start", [*FRAMINGS, *examples()])
def test_a_new_gate_is_provisional_until_its_last_value_is_confirmed(page, start):
    typed = {"gate.width_m": "20", "gate.height_m": "15"}
    assert "go" in page.ask("/new", {"name": "b", "start": start, "typed": typed, "units": "us"}).json
    gate = read_gate(page.folder / "b.toml")
    assert {"skin.thickness_mm", "gate.safety_class", "water.head_m"} <= set(gate.assumed)
    assert (gate.gate.width_m == pytest.approx(6.096), "gate.width_m" in gate.assumed) == (
        start in FRAMINGS,
        start not in FRAMINGS,
    )
    sections = {key.split(".")[0] for key in gate.assumed} - {"water"}
    page.edit(*(("confirm", section) for section in sections), file="b.toml")
    assert has_assumed_sizes(read_gate(page.folder / "b.toml"))
    page.edit(("confirm", "water"), ("set", "hoisting.pin_diameter_mm", "30"), file="b.toml")
    confirmed = read_gate(page.folder / "b.toml")
    assert not has_assumed_sizes(confirmed)
    assert confirmed.arms == gate.arms


def test_a_gate_from_the_command_line_is_marked_too_and_its_note_goes_with_the_last_mark(page):
    new_gate(page.file, width_m=6, height_m=4, overwrite=True)
    state = page.edit(("set", "skin.thickness_mm", "12"))
    assert "arms.web_mm" in state["assumed"] and "skin.thickness_mm" not in state["assumed"]
    page.edit(*(("confirm", section) for section in state["counts"]))
    assert (read_gate(page.file).notes, has_assumed_sizes(read_gate(page.file))) == (None, False)


def test_sizes_that_new_chose_stay_assumed_when_one_level_is_changed(page):
    made = new_gate(page.file, width_m=6, height_m=4, overwrite=True)
    page.file.write_text(re.sub("notes = .*", "", page.file.read_text("utf-8")), "utf-8")
    assert page.edit(("set", "arms.flange_mm", f"{made.arms.flange_mm + 2}; {made.arms.flange_mm}"))["saved"]
    assert has_assumed_sizes(read_gate(page.file))


@pytest.mark.parametrize("name", ["A", "", "../b", "con", "b?", "x" * 300])
def test_a_name_that_is_taken_or_unfit_is_refused(page, name):
    before = page.file.read_bytes()
    assert page.ask("/new", {"name": name, "start": "us_gate"}).json["error"]
    assert [(path.name, path.read_bytes()) for path in page.folder.iterdir()] == [("a.toml", before)]


def test_the_previews_mass_and_load_are_the_solvers(page):
    gate = read_gate(page.file)
    shape, solved = shape_of(gate), solve(gate, mesh_size_mm=600)
    assert shape.mass_t == pytest.approx(solved.mass_t, rel=1e-3)
    assert shape.water_kN[1] == pytest.approx(solved.water_load.vertical_kN, rel=1e-3)
    # 9.81 kN/m³ on 4 m × 3 m whose middle is 5.5 m deep, with the head typed and not yet saved.
    typed = {"edits": [{"action": "set", "key": "water.head_m", "text": "7"}]}
    assert page.ask("/gate/preview", typed).json["facts"]["downstream"] == "647 kN"
    assert read_gate(page.file).water.head_m == 6
