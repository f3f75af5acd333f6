"""Draw the manual's pictures into docs/images.

Run `python scripts/make_images.py`. It needs the test extra and `chromium` on PATH, and runs the demo.
"""

import os
import runpy
import shutil
import subprocess
import sys
import tempfile
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path

import numpy as np
from matplotlib.colors import to_rgb
from matplotlib.patches import Patch
from playwright.sync_api import sync_playwright
from scipy.spatial import ConvexHull

from radialgate.geometry.mesh import gate_blocks
from radialgate.geometry.structure import structure_of
from radialgate.pipelines import collapse, demo, new_gate, read_gate
from radialgate.pipelines.outputs.report.figures.by_member import draw_members
from radialgate.pipelines.outputs.report.figures.drawing import draw_gate
from radialgate.pipelines.outputs.report.figures.parts import corners
from radialgate.pipelines.outputs.report.figures.render import render
from radialgate.pipelines.outputs.report.figures.view import picture
from radialgate.pipelines.outputs.report.wording.language import Language
from radialgate.pipelines.studies.compare import RECONSTRUCTION

ROOT = Path(__file__).parents[1]
IMAGES = ROOT / "docs" / "images"
LEGEND = (  # in the order of the drawing's numbers
    "[skin]  thickness_mm",
    "[girders]  heights_m, depth_mm, web_mm, flange_width_mm, flange_mm",
    "[ribs]  count, depth_mm, web_mm",
    "[diaphragms]  count, web_mm, flange_width_mm, flange_mm",
    "[arms]  bays: the panels between struts",
    "[arms]  hub_length_m: the rigid casting, from the trunnion axis",
    "[bracing]  web_mm, flange_width_mm, flange_mm, diagonals",
)
FRAMINGS = {  # gates of tests/framings.py
    "plain": "Horizontal ribs",
    "behind_ribs": "Vertical ribs, girders behind them",
    "boxes": "Box girders and arms",
    "vertical": "Vertical main girders",
}
COLOURS = {
    "skin": "#dde3e9",
    "ribs": "#63b98a",
    "girders": "#4b8fd5",
    "diaphragms": "#f0c75e",
    "arms": "#e07b54",
    "bracing": "#b08fd0",
    "rigid hubs and gussets": "#7d8894",
}
FLAGS = (
    "--disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update"
)


def gate_keys() -> bytes:
    gate = read_gate(RECONSTRUCTION)

    def label(key, value):
        # One key serves all the girders' heights.
        return "" if (key, value) == ("girders.heights_m", gate.girders.heights_m[0]) else key

    def draw(figure, say):
        draw_gate(gate, figure, say, label)
        figure.axes[0].set_position((0, 0.14, 0.63, 1))
        figure.axes[0].texts[0].set_y(0.85)
        lines = (f"{number}   {keys}" for number, keys in enumerate(LEGEND, 1))
        figure.text(0.06, 0.02, "\n".join(lines), linespacing=1.5)

    return render(draw, 4.9, Language("en"), width=8.4, dpi=170)


def coloured(structure):
    """Half a gate's triangles, and the colour of each."""
    for block in gate_blocks(structure):
        kind = structure.zones[block.zone].group.split("_")[0]
        colour = next(colour for name, colour in COLOURS.items() if name.startswith(kind))
        yield from ((block.corners[three], to_rgb(colour)) for three in ([0, 1, 2], [0, 2, 3]))
    for joint in structure.joints:
        points = np.vstack([joint.centre, *(corners(bar, at) for bar, at in joint.holds)])
        for three in ConvexHull(points).simplices:
            yield points[three], to_rgb(COLOURS["rigid hubs and gussets"])


def framings() -> bytes:
    framed = runpy.run_path(str(ROOT / "tests" / "framings.py"))["framed"]

    def draw(figure, say):
        for index, (name, title) in enumerate(FRAMINGS.items()):
            triangles, colours = zip(*coloured(structure_of(framed(name))), strict=True)
            axes = figure.add_axes((index / 4 + 0.005, 0.12, 0.24, 0.77))
            axes.imshow(picture(np.array(triangles), np.array(colours)))
            axes.set_axis_off()
            figure.text(index / 4 + 0.125, 0.93, title, ha="center", size=8)
        handles = [Patch(color=colour, label=name) for name, colour in COLOURS.items()]
        figure.legend(handles=handles, loc="lower center", ncols=len(handles), handlelength=1)

    return render(draw, 2.4, Language("en"), width=8.4, dpi=150)


@contextmanager
def chromium():
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0
    with sync_playwright() as driver:
        yield driver.chromium.launch(
            executable_path=shutil.which("chromium"), args=FLAGS.split(), chromium_sandbox=not is_root
        )


def forms(folder: Path) -> None:
    """Of the README's gate, in both languages."""
    new_gate(folder / "gate.toml", width_m=10, height_m=7, head_m=6.5)
    command = [sys.executable, "-m", "radialgate.pipelines", "app", folder, "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, ExitStack() as stack:
        stack.callback(server.terminate)
        address, browser = server.stdout.readline().strip(), stack.enter_context(chromium())
        for lang, name in (("en", "page.png"), ("zh", "page-zh.png")):
            page = browser.new_page(viewport={"width": 1366, "height": 700})
            page.goto(address.replace("/?", f"/gate?file=gate.toml&lang={lang}&") + "#arms")
            page.focus("[id='arms.depth_mm']")
            page.wait_for_selector("#fact-mass:has-text('t')")
            page.screenshot(path=IMAGES / name)


def first_screens(folder: Path) -> bytes:
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 980, "height": 1400})
        page.goto((folder / "report.html").as_uri())
        box = page.locator("nav").bounding_box()
        return page.screenshot(clip={"x": 0, "y": 0, "width": 980, "height": box["y"] + box["height"] + 10})


if __name__ == "__main__":
    IMAGES.mkdir(exist_ok=True)
    (IMAGES / "gate-keys.png").write_bytes(gate_keys())
    (IMAGES / "framings.png").write_bytes(framings())
    with tempfile.TemporaryDirectory() as scratch:
        forms(Path(scratch))
        subprocess.run([sys.executable, ROOT / "examples" / "figure_for_a_paper.py"], cwd=scratch, check=True)
        shutil.copy(Path(scratch, "sweep.png"), IMAGES)
        demo(out=scratch)
        (IMAGES / "report.png").write_bytes(first_screens(Path(scratch)))
        collapse(ROOT / "tests" / "cases" / "reference_gate.toml", case="hoisting", depth_mm=1, out=scratch)
        shutil.copy(Path(scratch, "collapse.png"), IMAGES)
    surveyed = demo(surveyed=True)
    drawn = partial(draw_members, surveyed.member_map, surveyed.verdict.target)
    (IMAGES / "members.png").write_bytes(render(drawn, 3.5, Language("en"), dpi=150))
