"""Known local loss: a part of one plate that is thinner than the rest of it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

EVERYWHERE = np.array([[-np.inf, -np.inf], [np.inf, np.inf]])


@dataclass(frozen=True, eq=False)
class Patch:
    """Stated damage adds to whatever else lies there. Of the sections that were `read` there, the worst counts."""

    plate: int
    box: np.ndarray  # (low and high, the two coordinates of a spot); it may be endless
    depth: float  # evenly over the box, beyond the plate's mean loss
    rate: float  # in mm a year
    pitting: float = 1.0  # the depth of its pits, over `depth`
    read: bool = False
    recurs: bool = False  # whether its rate is stated for the place, and so holds for new steel there too

    @property
    def may_be_short(self) -> bool:
        """Whether its box is only where it could be: a reading shows no extent, nor does damage without a range."""
        return self.read or bool(np.isinf(self.box).all())

    def after(self, years: float) -> "Patch":
        return replace(self, depth=self.depth + self.rate * years)


def stacked(patches: Sequence[Patch]) -> list[Patch]:
    """Every area in which patches lie, as deep as they are there together. Where areas overlap, the worst holds."""
    areas = []
    for plate in dict.fromkeys(patch.plate for patch in patches):
        sections = [patch for patch in patches if patch.plate == plate and patch.read]
        damage = [patch for patch in patches if patch.plate == plate and not patch.read]
        areas += sections
        for box, layers in _overlaps(damage):
            areas.append(_added(layers, box))
            for section in sections:
                common = _common(box, section.box)
                if common is not None:
                    areas.append(_added([*layers, section], common))
    return areas


def _overlaps(damage: Sequence[Patch]) -> Iterator[tuple[np.ndarray, list[Patch]]]:
    """Each set of patches that lie on one another somewhere, with the box that they share."""
    if not damage:
        return
    low = np.array([patch.box[0] for patch in damage])  # (patches, coordinates)
    high = np.array([patch.box[1] for patch in damage])

    def strips(axis: int) -> np.ndarray:
        """(strips, patches): the patches' edges cut an axis into strips, and these are the patches in each."""
        edges = np.unique([low[:, axis], high[:, axis]])[:, None]
        return (low[:, axis] <= edges) & (edges < high[:, axis])

    across = strips(1)
    sets = {
        tuple(np.flatnonzero(cell).tolist())
        for along in strips(0)
        for cell in np.unique(along & across, axis=0)
    }
    for numbers in sorted(sets - {()}):
        box = np.array([low[[*numbers]].max(axis=0), high[[*numbers]].min(axis=0)])
        yield box, [damage[number] for number in numbers]


def _common(first: np.ndarray, second: np.ndarray) -> np.ndarray | None:
    box = np.array([np.maximum(first[0], second[0]), np.minimum(first[1], second[1])])
    return box if np.all(box[0] < box[1]) else None


def _added(layers: Sequence[Patch], box: np.ndarray) -> Patch:
    depth = sum(layer.depth for layer in layers)
    pit_depth = sum(layer.pitting * layer.depth for layer in layers)
    rate = sum(layer.rate for layer in layers)
    is_read = any(layer.read for layer in layers)
    return Patch(layers[0].plate, box, depth, rate, pit_depth / depth, is_read)
