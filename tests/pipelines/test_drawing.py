"""The drawing is measured as a reader would measure it, and compared with the gate file."""

import runpy
from functools import cache
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

from radialgate.pipelines import GateFile, new_gate
from radialgate.pipelines.outputs.report.figures.drawing import PARTS, as_number, draw_gate
from radialgate.pipelines.outputs.report.figures.render import render
from radialgate.pipelines.outputs.report.wording.language import Language

_FRAMINGS = runpy.run_path(str(Path(__file__).parents[1] / "framings.py"))
framed = _FRAMINGS["framed"]
SIDE, PLAN, SECTION = range(3)


def five_levels():
    tables = new_gate(width_m=16, height_m=20, girders=5).model_dump(mode="json")
    arms, skin = tables["arms"], tables["skin"]["thickness_mm"]
    tables["skin"] |= {"thickness_mm": [skin + 6, skin + 4, skin + 2, skin], "joints_m": [4.1, 8.3, 14.7]}
    arms |= {
        "section": ["box", "box", "H", "H", "H"],
        "depth_mm": [arms["depth_mm"] - 10 * level for level in range(5)],
        "web_spacing_mm": 0.7 * arms["flange_width_mm"],
    }
    return GateFile.model_validate(tables)


GATES = {name: lambda name=name: framed(name) for name in ("plain", *_FRAMINGS["FRAMINGS"])} | {
    "tiny": lambda: new_gate(width_m=1, height_m=1),
    "huge": lambda: new_gate(width_m=35, height_m=22, girders=3),
    "five_levels": five_levels,
    "upright_webs_apart": lambda: framed("vertical_boxes", {"arms": {"web_spacing_mm": 300}}),
}


@cache
def drawn(name, lang="en", units="metric"):
    """The gate, its figure, each text with its box, and the key and value behind each dimension's text."""
    gate, figures, boxes, asked = GATES[name](), [], [], []

    def label(key, value):
        asked.append((key, value))
        return as_number(key, value)

    def draw(figure, say):
        draw_gate(gate, figure, say, label)
        texts = [text for holder in (figure, *figure.axes) for text in holder.texts if text.get_text()]
        boxes.extend((text.get_text(), text.get_window_extent()) for text in texts)
        figures.append(figure)

    render(draw, 3.6, Language(lang, units=units), dpi=100)
    return gate, figures[0], boxes, asked


def marks(name, view, what):
    axes = drawn(name)[1].axes[view]
    lines = [line.get_xydata() for line in axes.lines if line.get_gid() == what]
    return lines + [patch.get_xy() for patch in axes.patches if patch.get_gid() == what]


@pytest.mark.parametrize("name", GATES)
def test_each_dimension_is_the_files_value_and_as_long_as_it_says(name):
    gate, figure, boxes, asked = drawn(name)
    for key, value in asked:
        table, field = key.split(".")
        assert value in np.ravel(getattr(getattr(gate, table), field))
        assert any(as_number(key, value) in text for text, _ in boxes)
    lines = [
        line for axes in figure.axes for line in axes.lines if str(line.get_gid()).startswith("dimension")
    ]
    measured = [(line.get_gid().removeprefix("dimension ").removeprefix("R "), line) for line in lines]
    assert len(measured) >= 12
    for text, line in measured:
        if text and "not to scale" not in text:
            number, unit = text.split()
            length = np.linalg.norm(np.diff(line.get_xydata(), axis=0))
            assert length == pytest.approx(float(number) * {"m": 1e3, "mm": 1}[unit], abs=0.01), text


@pytest.mark.parametrize("name", GATES)
def test_the_steel_reaches_as_far_as_the_gate(name):
    gate = drawn(name)[0]
    outline, arm = gate.gate, gate.profiles("arms")[0]
    (skin,), (across,) = marks(name, SIDE, "skin"), marks(name, PLAN, "skin")
    assert np.linalg.norm(skin, axis=1) == pytest.approx(1e3 * outline.radius_m)
    assert skin[[0, -1], 1] / 1e3 + outline.trunnion_height_m == pytest.approx([0, outline.height_m])
    assert np.ptp(across[:, 0]) == pytest.approx(1e3 * outline.width_m)
    sizes = [arm.width, arm.depth] if outline.framing == "vertical" else [arm.depth, arm.width]
    assert np.ptp(np.vstack(marks(name, SECTION, "arm")), axis=0) == pytest.approx(sizes)
    assert len(marks(name, SECTION, "arm")) == {"H": 3, "box": 4}[arm.shape]
    for view, size in ((PLAN, sizes[0]), (SIDE, sizes[1])):
        lowest = marks(name, view, "arm")[0]
        assert np.linalg.norm(lowest[2] - lowest[1]) == pytest.approx(size)


@pytest.mark.parametrize("name", GATES)
def test_there_is_a_balloon_for_each_part_that_the_gate_has(name):
    gate, _, boxes, _ = drawn(name)
    has = [n for n, part in enumerate(PARTS, 1) if part in ("skin", "trunnion") or gate.profiles(part)]
    assert sorted(int(text) for text, _ in boxes if text.isdigit()) == has


@pytest.mark.parametrize(
    ("name", "lang", "units"),
    [(name, "en", "metric") for name in GATES]
    + [(name, lang, "us") for name in list(GATES)[-4:] for lang in ("en", "zh")],
)
def test_no_text_touches_another_or_leaves_the_page(name, lang, units):
    _, figure, boxes, _ = drawn(name, lang, units)
    assert not [text for text, box in boxes if figure.bbox.count_contains(box.corners()) < 4]
    assert not [(a, b) for (a, one), (b, other) in combinations(boxes, 2) if one.overlaps(other)]


@pytest.mark.parametrize(
    ("name", "view", "what", "count"),
    [
        ("plain", SIDE, "rib", 8),
        ("plain", PLAN, "diaphragm", 5),
        ("plain", SIDE, "merged", 0),
        ("by_level", SIDE, "merged", 1),
        ("by_level", SIDE, "joint", 2),
        ("by_level", SIDE, "bracing", 8),
        ("by_level", SIDE, "gusset", 8),
        ("behind_ribs", SIDE, "gusset", 0),
        ("behind_ribs", PLAN, "rib", 12),
        ("boxes", SIDE, "girder", 6),
        ("boxes", PLAN, "stiffener", 6),
        ("vertical", PLAN, "cross_bracing", 8),
        ("vertical_boxes", PLAN, "girder", 4),
        ("vertical_boxes", SIDE, "diaphragm", 8),
    ],
)
def test_members_are_drawn_as_often_as_they_occur(name, view, what, count):
    assert len(marks(name, view, what)) == count


def test_the_casting_and_the_skins_joints_are_where_the_file_puts_them():
    (casting,), (merged,) = (marks("by_level", SIDE, what) for what in ("casting", "merged"))
    reach = [np.linalg.norm(outline, axis=1).max() for outline in (casting, merged)]
    assert reach[0] == pytest.approx(np.hypot(400, 240 / 2), rel=0.02)
    assert reach[1] > 2 * reach[0]
    rays = [line[0] / np.linalg.norm(line[0]) for line in marks("by_level", SIDE, "joint")]
    # A joint may be moved on to a web that is within 50 mm of it.
    assert [3.6 + 6.5 * ray[1] for ray in rays] == pytest.approx([1.6, 3.5], abs=0.05)
    assert "Skin joints at 1.6 m, 3.5 m above the sill" in dict(drawn("by_level")[2])


def test_unlike_arms_are_listed_with_the_top_one_first():
    cells = sorted(drawn("by_level", "en", "us")[1].texts, key=lambda text: text.get_position()[::-1])
    rows = np.reshape([cell.get_text() for cell in cells], (4, -1)).tolist()
    assert rows[0] == ["Lower arm", "H", "11.81 in", "9.449 in", "0.3937 in", "0.7087 in"]
    assert rows[2] == ["Upper arm", "H", "7.874 in", "6.299 in", "0.3937 in", "0.4724 in"]


def test_only_a_horizontal_frame_is_called_a_main_frame():
    titles = [drawn(name)[1].axes[PLAN].texts[0].get_text() for name in ("plain", "vertical")]
    assert ["frame" in title for title in titles] == [True, False]
