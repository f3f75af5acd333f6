"""Which cells of the mesh lie in a box on a member."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from .components import Components, crosses, on_member
from .labelled import LabelledMesh


def covered(
    boxes: Sequence[tuple[int, np.ndarray]], components: Components, mesh: LabelledMesh
) -> sparse.csr_array:
    """(boxes, cells of the right-hand side and then of the left): the share of each cell's area that lies in each box.

    A box is a component with (low and high, 2), as `on_member` measures. It may be endless.
    """
    owners = components.of_cells(mesh)
    right_of = np.empty(len(components), dtype=int)
    right_of[components.sides] = components.sides[0]
    rows = [sparse.csr_array((0, owners.size))]
    for component, box in boxes:
        member = components.all[right_of[component]].member
        shares = np.zeros(owners.shape)
        for side in (0, 1):
            cells = np.flatnonzero(owners[side] == component)
            corners = on_member(mesh.layout, member, mesh.points[mesh.cells[cells, :4]])
            if side and crosses(member):
                corners[..., 1] *= -1
            low = corners.min(axis=1) - 1e-3
            high = corners.max(axis=1) + 1e-3
            inside = np.minimum(high, box[1]) - np.maximum(low, box[0])
            shares[side, cells] = np.prod(np.maximum(inside, 0.0) / (high - low), axis=1)
        rows.append(sparse.csr_array(shares.reshape(1, -1)))
    return sparse.vstack(rows, format="csr")
