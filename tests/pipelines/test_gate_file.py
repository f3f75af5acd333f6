import codecs
from pathlib import Path

import pytest

from radialgate.pipelines import GateFile, InputError, new_gate, read_gate


@pytest.fixture
def text(cases):
    return (cases / "reference_gate.toml").read_text("utf-8")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("width_m = 11.96", "widht_m = 11.96", ["gate.widht_m = 11.96", "did you mean width_m", "height_m"]),
        ("[skin]", "[skins]", ["skins", "did you mean skin"]),
        ("thickness_mm = 10", "thickness_mm = -10", ["skin.thickness_mm = -10", "from 2 to 100"]),
        ("thickness_mm = 10", "thickness_mm = nan", ["skin.thickness_mm", "from 2 to 100"]),
        ("thickness_mm = 10", "thickness_mm = true", ["skin.thickness_mm = true"]),
        ("thickness_mm = 10", 'thickness_mm = "10"', ["skin.thickness_mm", "without quotes"]),
        ("thickness_mm = 10", "", ["skin.thickness_mm is missing"]),
        ("width_m = 11.96", "width_m = 11960", ["gate.width_m = 11960", "to 60"]),
        ("width_m = 11.96", "width_m = 11,96", ["line 6", "decimal point"]),
        ("width_m = 11.96", "width_m ＝ 11.96", ["line 6", "plain ASCII"]),
        ("radius_m = 7.5", "radius_m = 4", ["gate.radius_m = 4", "at least 4.55"]),
        ('"Q235"', '"S460"', ['gate.steel = "S460"', "Q345", "yield_MPa"]),
        ("format = 1", "format = 2", ["format = 2", "newer radialgate"]),
        ("[0.75, 2.941]", "[0.75]", ["girders.heights_m = [0.75]", "two to five"]),
        ("[0.75, 2.941]", "[0.75, 0.9]", ["girders.heights_m = [0.75, 0.9]", "overlap"]),
        ("[0.75, 2.941]", "[0.75, 6.5]", ["girders.heights_m = [0.75, 6.5]", "to 5.9"]),
        ("count = 12", "count = 12.5", ["ribs.count = 12.5", "whole number"]),
        ("count = 12", "count = 12\nflange_mm = 10", ["ribs", "flange_width_mm"]),
        (
            "count = 12",
            "count = 40\nflange_mm = 10\nflange_width_mm = 200",
            ["ribs.count = 40", "50 mm or more"],
        ),
        ("depth_mm = 200", "depth_mm = 990", ["ribs.depth_mm = 990", "at most 920"]),
        ("spacing_m = 7.176", "spacing_m = 11.9", ["arms.spacing_m = 11.9", "to 11.639"]),
        ("hub_length_m = 0.9", "hub_length_m = 4", ["arms.hub_length_m = 4", "from 0.05 to 3.41"]),
        ("bays = 1", "bays = 3", ["arms.bays = 3", "[bracing]"]),
        (
            "bays = 1",
            "bays = 10\n[bracing]\nweb_mm=8\nflange_mm=8\nflange_width_mm=300",
            ["arms.bays = 10", "overlap"],
        ),
        ("tailwater_m = 0.0", "tailwater_m = 6", ["water.tailwater_m = 6", "5.5"]),
        ('"arm_web"]', '"arm_webs"]', ["corrosion.thinned", "arm_webs", "girder_web"]),
        ('["arm_flange", "arm_web"]', '["bracing"]', ["corrosion.thinned", "skin"]),
        ("mean_mm = 0.45", "mean_mm = 12", ["corrosion.arm_web.mean_mm = 12", "eats through"]),
        ("[corrosion.arm_web]", "[corrosion.armweb]", ["corrosion.armweb", "did you mean arm_web"]),
    ],
)
def test_bad_input_gets_one_message(cli, tmp_path, text, old, new, words):
    assert old in text
    path = tmp_path / "gate.toml"
    path.write_text(text.replace(old, new, 1), "utf-8")
    run = cli("solve", path, "--json")
    assert (run.status, run.out, run.err.count("\n")) == (2, "", 1)
    assert [word for word in words if word not in run.err] == [], run.err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["solve", "--depth", "12"], "12 mm on arm_web: must be from 0 to less than its thickness of 12"),
        (["solve", "--depth", "-1"], "corrosion depth = -1"),
        (["solve", "--depth", "nan"], "corrosion depth = nan"),
        (["solve", "--mesh-size", "0"], "mesh size = 0"),
        (["solve", "--model", "beam"], "shell or solid"),
        (["sweep", "--depths", "0,x"], "--depths 0,x"),
        (["sweep", "--depths", "1,1,2"], "at least 3 different depths"),
        (["sweep", "--degree", "0"], "degree = 0"),
        (["assess", "--lang", "fr"], "en or zh"),
        (["assess", "--survey", "none.xlsx"], "none.xlsx: no such file"),
    ],
)
def test_bad_arguments(cli, cases, arguments, words):
    run = cli(arguments[0], cases / "reference_gate.toml", *arguments[1:])
    assert run.status == 2
    assert words in run.err


def test_missing_file_and_folder(cli, tmp_path):
    assert "no such file" in cli("solve", tmp_path / "none.toml").err
    assert "folder" in cli("solve", tmp_path).err


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (b"", "gbk"),
    ],
)
def test_notepad_saves_read_the_same(tmp_path, text, mark, encoding):
    text = "# 弧形闸门，溢洪道\n" + text.replace("Reference gate", "三号　闸门").replace(
        "bays = 1", "bays　= 1"
    )
    (tmp_path / "clean.toml").write_text(text, "utf-8")
    (tmp_path / "saved.toml").write_bytes(mark + text.replace("\n", "\r\n").encode(encoding))
    assert read_gate(tmp_path / "saved.toml") == read_gate(tmp_path / "clean.toml")
    assert read_gate(tmp_path / "saved.toml").name == "三号　闸门"


def test_a_stray_byte_is_named_rather_than_read_as_another_encoding(tmp_path, text):
    (tmp_path / "gate.toml").write_bytes(
        b"# \xe9\n" + text.replace("Reference gate", "溢洪道三号闸门").encode()
    )
    with pytest.raises(InputError, match="at byte 2"):
        read_gate(tmp_path / "gate.toml")


def test_a_western_code_page(tmp_path, text):
    (tmp_path / "gate.toml").write_bytes(
        text.replace("Reference gate", "Écluse Müller 6×12").encode("cp1252")
    )
    assert read_gate(tmp_path / "gate.toml").name == "Écluse Müller 6×12"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("a = " + "[" * 5000, "nested"),
        ("a." * 5000 + "a = 1", "nested"),
        ("#" * 1_000_001, "limit of 1 MB"),
        ("\0\1\2", "text"),
    ],
    ids=["brackets", "dots", "size", "binary"],
)
def test_absurd_files_are_refused(tmp_path, content, words):
    (tmp_path / "gate.toml").write_text(content)
    with pytest.raises(InputError, match=words):
        read_gate(tmp_path / "gate.toml")


def test_a_gate_changed_in_python_is_checked_again(gate_like):
    gate = gate_like()
    with pytest.raises(InputError, match=r"skin\.thickness_mm = -1"):
        read_gate(gate.model_copy(update={"skin": gate.skin.model_copy(update={"thickness_mm": -1})}))


def test_new_writes_what_was_asked_and_keeps_an_existing_file(cli, tmp_path):
    path = tmp_path / "闸门 1.toml"
    sizes = ("--width", 8, "--height", 5, "--head", 20, "--radius", 9, "--trunnion-height", 6, "--girders", 3)
    assert cli("new", path, *sizes).status == 0
    gate = read_gate(path)
    assert (gate.name, gate.gate.radius_m, gate.gate.trunnion_height_m, gate.water.head_m) == (
        "闸门 1",
        9,
        6,
        20,
    )
    assert len(gate.girders.heights_m) == 3
    assert "assumed" in gate.notes
    before = path.read_bytes()
    assert cli("new", path, "--width", 4, "--height", 4).status == 2
    assert path.read_bytes() == before
    assert cli("new", path, "--width", 4, "--height", 4, "--force").status == 0
    assert read_gate(path).gate.width_m == 4


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"width_m": -1}, "width = -1"),
        ({"radius_m": 2}, "radius = 2"),
        ({"girders": 6}, "girders = 6"),
        ({"head_m": 0}, "head = 0"),
    ],
)
def test_new_refuses_impossible_dimensions(given, words):
    with pytest.raises(InputError, match=words):
        new_gate(**{"width_m": 8, "height_m": 6} | given)


@pytest.mark.parametrize("width", [3, 5, 9, 16])
@pytest.mark.parametrize("height", [3, 6, 11, 20])
@pytest.mark.parametrize("over", [0.3, 1, 1.5, 3])
@pytest.mark.parametrize("girders", [2, 3])
def test_new_fits_every_ordinary_size(width, height, over, girders):
    gate = new_gate(width_m=width, height_m=height, head_m=over * height, girders=girders)
    assert len(gate.girders.heights_m) == girders


@pytest.mark.parametrize("manual", ["docs", "docs/zh"])
def test_the_manual_lists_every_key(manual):
    folder = Path(__file__).parents[2] / manual
    page = "".join(
        (folder / name).read_text("utf-8") for name in ("gate-file.md", "appraisal.md", "us-practice.md")
    )
    schema = GateFile.model_json_schema()
    keys = {key for table in (schema, *schema["$defs"].values()) for key in table["properties"]}
    assert (
        sorted(
            key
            for key in keys
            if f"`{key}`" not in page and f"[{key}]" not in page and f".{key}]" not in page
        )
        == []
    )
