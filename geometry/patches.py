"""Local damage: a further loss of thickness on a part of one component."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .components import Components, crosses, on_member
from .labelled import LabelledMesh


@dataclass(frozen=True, eq=False)
class Patch:
    component: int
    box: np.ndarray  # (low and high, 2), as `on_member` measures; it may be endless
    depth: float  # evenly over the box, below the steel around it
    rate: float  # in mm a year
    deepest: float = 1.0  # the depth of its pits, over `depth`


def covered(patches: Sequence[Patch], components: Components, mesh: LabelledMesh) -> np.ndarray:
    """(patches, sides, cells): the share of each cell's area that lies in each patch."""
    found, owners = np.zeros((len(patches), 2, len(mesh.cells))), components.of_cells(mesh)
    for index, patch in enumerate(patches):
        member = components.all[patch.component].member
        right = components.all[
            int(components.sides[0, (components.sides == patch.component).any(axis=0)][0])
        ].member
        for side, cells in enumerate(np.flatnonzero(own == patch.component) for own in owners):
            corners = on_member(mesh.layout, right, mesh.points[mesh.cells[cells, :4]])
            corners[..., 1] *= -1 if side and crosses(member) else 1
            low, high = corners.min(axis=1) - 1e-3, corners.max(axis=1) + 1e-3
            inside = np.minimum(high, patch.box[1]) - np.maximum(low, patch.box[0])
            found[index, side, cells] = np.prod(np.maximum(inside, 0.0) / (high - low), axis=1)
    return found


def stacked(patches: Sequence[Patch]) -> list[Patch]:
    """Each as deep as it is together with all that overlap it, as pits do a band."""
    found = []
    for patch in patches:
        met = [
            p
            for p in patches
            if p.component == patch.component
            and np.all((p.box[0] < patch.box[1]) & (p.box[1] > patch.box[0]))
        ]
        # An area that is only touched keeps its own depth, if the other lies wholly within it and so stands for the
        # overlap.
        met = [p for p in met if p is patch or np.array_equal(p.box, patch.box) or not _within(p, patch)]
        depth = sum(p.depth for p in met)
        found.append(
            Patch(
                patch.component,
                patch.box,
                depth,
                sum(p.rate for p in met),
                sum(p.deepest * p.depth for p in met) / depth,
            )
        )
    return found


def _within(inner: Patch, outer: Patch) -> bool:
    return bool(np.all((inner.box[0] >= outer.box[0]) & (inner.box[1] <= outer.box[1])))
