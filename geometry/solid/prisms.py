"""The one kind of body that the solid is made of, and the lines and outlines that it is drawn from."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from ..layout import Z

Place = tuple[float, ...]  # a point that can be looked up
Side = tuple[Place, Place]


@dataclass(frozen=True)
class Prism:
    """What lies between two flat polygons whose corners correspond."""

    start: np.ndarray
    stop: np.ndarray
    arcs: tuple[int, ...] = ()  # the corners from which a side runs as an arc about the trunnion axis


def drawn_out(outline: np.ndarray, start: float, stop: float, arcs: tuple[int, ...] = ()) -> Prism:
    """Along z, as far as it lies in the right-hand half."""
    flat = outline * [1, 1, 0]
    return Prism(flat + max(start, 0.0) * Z, flat + stop * Z, arcs)


def slab(outline: np.ndarray, thickness: float, arcs: tuple[int, ...] = ()) -> Prism:
    """A plate, from its mid-surface. One that is a little warped is made flat."""
    centre = outline.mean(axis=0)
    if np.ptp(outline[:, 2]) < 1e-6:
        return drawn_out(outline, centre[2] - thickness / 2, centre[2] + thickness / 2, arcs)
    normal = np.linalg.svd(outline - centre)[2][-1]
    flat = outline - np.outer((outline - centre) @ normal, normal)
    return Prism(flat - thickness / 2 * normal, flat + thickness / 2 * normal)


def chains(sides: Iterable[Side]) -> Iterator[np.ndarray]:
    """Sides joined end to end. A chain that closes ends with its first point."""
    joined: dict[Place, list[Place]] = defaultdict(list)
    for a, b in sides:
        joined[a].append(b)
        joined[b].append(a)
    for first in sorted(joined, key=lambda place: len(joined[place])):
        chain = [first]
        while joined[chain[-1]]:
            chain.append(joined[chain[-1]].pop())
            joined[chain[-1]].remove(chain[-2])
        if len(chain) > 1:
            yield np.array(chain)


def directions(line: np.ndarray) -> np.ndarray:
    steps = np.diff(line, axis=0)
    return steps / np.linalg.norm(steps, axis=1, keepdims=True)


def folds(line: np.ndarray) -> np.ndarray:
    """A line without the points at which it runs straight on."""
    turns = np.linalg.norm(np.diff(directions(line), axis=0), axis=1) > 1e-6
    return line[[True, *turns, True]]


def thickened(line: np.ndarray, thickness: float) -> np.ndarray:
    """The outline of a bent strip, mitred at its folds."""
    normals = np.cross(directions(line), Z)
    before, after = np.vstack([normals[:1], normals]), np.vstack([normals, normals[-1:]])
    offset = thickness / 2 * (before + after) / (1 + np.sum(before * after, axis=1, keepdims=True))
    return np.vstack([line + offset, (line - offset)[::-1]])
