from itertools import combinations
from types import SimpleNamespace

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from radialgate.fem.solution import Field
from radialgate.pipelines import new_gate
from radialgate.pipelines.outputs.report.figures import surface, view
from radialgate.pipelines.outputs.report.figures.drawing import draw_gate
from radialgate.pipelines.outputs.report.figures.render import legible, render
from radialgate.pipelines.outputs.report.wording.language import Language


def solved(points, kind, cells, stress):
    data = {"von_mises_MPa": np.array(stress, float), "plate": np.zeros(len(cells), int)}
    field = Field(np.array(points, float), kind, np.array(cells), None, data)
    return SimpleNamespace(solution=SimpleNamespace(field=lambda: field))


def plates(front, back):
    """Two plates across the flow, the one downstream smaller."""
    points = [
        (x, y * size, z * size)
        for x, size in ((0.3, 1), (0, 3))
        for y, z in ((-1, 0), (1, 0), (1, 1), (-1, 1))
    ]
    return solved(points, "quad9", [[0, 1, 2, 3], [4, 5, 6, 7]], [front, back])


def test_frames_are_sorted_by_depth_and_share_one_scale():
    found = surface.surface_of([plates(100, 50), plates(20, 10), plates(20, 10)], [4.0, 0.0, 0.0])
    assert (found.depths_mm, found.shown, found.top_MPa) == ((0.0, 4.0), (1, 0), 100)
    assert found.frames.tolist() == [[20, 20, 10, 10], [100, 100, 50, 50]]


def test_the_scale_reaches_the_checked_stress():
    assert surface.surface_of([plates(20, 10)], [0.0], 88.0).top_MPa == 100


def test_many_depths_are_thinned_out_between_their_ends():
    found = surface.surface_of([plates(20, 10)] * 101, np.linspace(0, 4, 101).tolist())
    assert (len(found.frames), found.depths_mm[0], found.depths_mm[-1]) == (surface.MAX_FRAMES, 0, 4)


def test_a_remeshed_solid_shows_its_outer_faces_with_their_own_stress():
    points = [(0, 0, 1), (1, 0, 1), (0, 1, 1), (0, 0, 2), (1, 1, 2)]
    first = solved(points, "tetra10", [[0, 1, 2, 3], [1, 2, 3, 4]], [10, 20])
    renumbered = solved(points, "tetra10", [[1, 2, 3, 4], [0, 1, 2, 3]], [100, 50])
    found = surface.surface_of([first, renumbered], [0.0, 1.0])
    assert sorted(map(tuple, found.frames.T.tolist())) == [(10, 50)] * 3 + [(20, 100)] * 3


def test_the_nearer_plate_hides_the_other_by_its_own_area():
    face, _ = view._raster(surface.surface_of([plates(20, 10)], [0.0]))
    assert np.mean(face[face >= 0] % 4 < 2) == pytest.approx(1 / 9, rel=0.01)


def test_only_characters_that_no_font_has_are_replaced():
    assert legible("弧形闸门 β\n$x$ \U0001f6a7") == "弧形闸门 β $x$ ?"


@pytest.mark.parametrize(("lang", "units"), [("en", "metric"), ("zh", "metric"), ("en", "us")])
@pytest.mark.parametrize(
    "size",
    [
        {"width_m": 4, "height_m": 3.5},
        {"width_m": 18, "height_m": 5},
        {"width_m": 16, "height_m": 20, "girders": 3},
        {"width_m": 6, "height_m": 6, "head_m": 60},
    ],
    ids=str,
)
def test_no_label_of_the_drawing_touches_another_or_leaves_the_page(size, lang, units):
    boxes = []

    def draw(figure, say):
        draw_gate(new_gate(**size), figure, say)
        canvas = FigureCanvasAgg(figure).get_renderer()
        texts = [text for axes in figure.axes for text in axes.texts if text.get_text()]
        boxes.extend((text.get_text(), text.get_window_extent(canvas)) for text in texts)
        assert all(figure.bbox.count_contains(box.corners()) == 4 for _, box in boxes)

    render(draw, 3.6, Language(lang, units=units), dpi=100)
    width = size["width_m"]
    assert (f"{width / 0.3048:.2f} ft" if units == "us" else f"{width} m") in dict(boxes)
    assert not [(a, b) for (a, one), (b, other) in combinations(boxes, 2) if one.overlaps(other)]
