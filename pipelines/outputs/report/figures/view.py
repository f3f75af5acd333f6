"""The gate in 3D as a still picture. scene.js draws the same view on a screen."""

from collections.abc import Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import ListedColormap, Normalize
from matplotlib.figure import Figure

from .....reliability.message import Message
from ..wording.language import Language
from .surface import LEVELS, Surface

YAW, PITCH = -0.95, 0.32  # radians: from downstream, to one side and above
PALETTE = np.vstack([colormaps["turbo"](np.linspace(0.09, 0.95, LEVELS))[:, :3], [1.0, 0.25, 0.9]])
LEGEND = Message("von Mises stress, MPa")
_PIXELS = 1000
_BATCH = 500_000  # pixels at a time


def draw_view(surface: Surface, cases: Sequence[str], figure: Figure, say: Language) -> None:
    """The first two load cases side by side; or, if there are none, the least and the greatest depth."""
    face, light = _raster(surface)
    panels: list[tuple[str, np.ndarray]] = [
        (name, both_sides.ravel()) for name, both_sides in zip(cases[:2], surface.cases, strict=False)
    ] or [
        (Message("Corrosion depth {depth:g} mm", depth=surface.depths_mm[frame]), surface.frames[frame])
        for frame in (0, -1)
    ]
    for left, (title, levels) in zip((0.005, 0.505) if panels[1:] else (0.255,), panels, strict=True):
        axes = figure.add_axes((left, 0.17, 0.49, 0.75))
        axes.imshow(painted(PALETTE[levels], face, light))
        axes.set_axis_off()
        figure.text(left + 0.245, 0.95, say(title), ha="center", size=8)
    top = float(say.scaled(surface.top_MPa, "MPa"))
    colours = ListedColormap(PALETTE[:-1]).with_extremes(over=PALETTE[-1])
    figure.colorbar(
        ScalarMappable(Normalize(0, top), colours),
        cax=figure.add_axes((0.25, 0.12, 0.5, 0.03)),
        orientation="horizontal",
        extend="max",
        ticks=np.linspace(0, top, 6),
        label=say.phrase(LEGEND),
    )


def picture(half: np.ndarray, colours: np.ndarray) -> np.ndarray:
    """The whole gate as an image, from the corners of its right half's triangles and the colour of each."""
    return painted(colours, *seen(half))


def painted(colours: np.ndarray, face: np.ndarray, light: np.ndarray) -> np.ndarray:
    image = colours[face % len(colours)] * light[..., None]
    image[face < 0] = 1.0
    return (255 * image).astype(np.uint8)


def _raster(surface: Surface) -> tuple[np.ndarray, np.ndarray]:
    return seen(surface.points[surface.triangles])


def seen(half: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For each pixel, the nearest triangle of the whole gate (-1 for none) and how brightly it is lit."""
    cy, sy, cp, sp = np.cos(YAW), np.sin(YAW), np.cos(PITCH), np.sin(PITCH)
    turn = np.array([[cy, 0, sy], [-sp * sy, -cp, sp * cy], [-cp * sy, sp, cp * cy]])  # right, down, near
    corners = np.vstack([half, half * [1, 1, -1]]) @ turn.T
    corners -= corners.min(axis=(0, 1))
    corners = corners * (_PIXELS / corners[..., :2].max()) + 2
    normals = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    normals *= np.where(normals[:, 2:] < 0, -1, 1) / (np.linalg.norm(normals, axis=1, keepdims=True) + 1e-30)
    face, near = _nearest(corners, normals)
    light = (0.66 + 0.34 * np.abs(normals @ [-0.3, -0.6, 0.74]))[face]
    for axis in (0, 1):
        other = np.roll(face, 1, axis)
        at = (other != face) & (face >= 0)
        creased = np.abs(np.sum(normals[face[at]] * normals[other[at]], axis=1)) < 0.9
        apart = np.abs(near - np.roll(near, 1, axis))[at] > 8
        light[at] *= np.where(creased | apart, 0.55, 1.0)
    return face, light


def _nearest(corners: np.ndarray, normals: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """A depth buffer, filled a row of a triangle at a time. Sorting faces by depth tears where plates meet."""
    width, height = np.ceil(corners[..., :2].max(axis=(0, 1))).astype(int) + 3
    x, y, z = np.take_along_axis(corners, corners[..., 1].argsort(axis=1)[..., None], axis=1).T
    owner, row = _spans(np.ceil(y[0]), np.where(normals[:, 2] > 1e-4, np.ceil(y[2]), 0))

    def edge(a: np.ndarray | int, b: np.ndarray | int) -> np.ndarray:
        return x[a, owner] + (row - y[a, owner]) * (x[b, owner] - x[a, owner]) / (y[b, owner] - y[a, owner])

    late = (row >= y[1, owner]).astype(int)
    left, right = np.ceil(np.sort([edge(0, 2), edge(late, late + 1)], axis=0))
    buffer = np.full(width * height, -1, dtype=np.int64)
    for rows in np.array_split(np.arange(len(row)), int((right - left).sum()) // _BATCH + 1):
        span, column = _spans(left[rows], right[rows])
        t, line = owner[rows][span], row[rows][span]
        slope = normals[t, 0] * (column - x[0, t]) + normals[t, 1] * (line - y[0, t])
        depth = np.maximum(z[0, t] - slope / normals[t, 2], 0)
        np.maximum.at(buffer, line * width + column, (depth * 1024).astype(np.int64) << 32 | t)
    buffer = buffer.reshape(height, width)
    return np.where(buffer < 0, -1, buffer & 0xFFFFFFFF), np.where(buffer < 0, -99, (buffer >> 32) / 1024)


def _spans(starts: np.ndarray, stops: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Every whole number from each start up to its stop, and which span it is of."""
    counts = np.maximum(stops - starts, 0).astype(int)
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (starts.astype(int) - np.cumsum(counts) + counts)[owner]
