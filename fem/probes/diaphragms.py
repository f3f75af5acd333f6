"""Membrane stresses in vertical diaphragms, as a beam's.

The stress at a corner where a flange or a rib ends grows without limit as the mesh is refined. So each strip across a
diaphragm, between two columns of the grid, is read as a whole: by the straight line that has the force and moment of
its stress along the skin, and by the means of the other two stresses.
"""

import numpy as np
from scipy import sparse

from ...geometry.grid import rows_of
from ...geometry.groups import PLATES
from ...geometry.structure import MemberSet
from ..model import ShellModel
from .beams import beam_probe
from .gauss_points import gauss_points, weight_rows
from .probe import Probe, Samples


def diaphragm_probe(model: ShellModel, members: MemberSet) -> Probe:
    """Forces per width: along the skin at the front and rear edge, across, and shear. `at` is z and the angle."""
    if members.bars:
        return beam_probe(model, members)
    mesh, layout, grid = model.mesh, model.mesh.layout, model.mesh.structure.grid
    webs = [own[mesh.plate[own] == PLATES.index("diaphragm")] for own in map(mesh.elements, members.members)]
    samples = gauss_points(model, np.concatenate(webs))
    number = np.repeat([member.number for member in members.members], [4 * len(web) for web in webs])
    strip = np.array([block.piece for block in mesh.blocks])[mesh.block[samples.element]]
    radius = np.linalg.norm(samples.position[:, :2], axis=1)
    rear = np.linalg.norm(grid.points[rows_of(layout, members.members[0])[1]], axis=1)
    edges: tuple[list, list, list] = ([], [], [])
    at = []
    for one, piece in np.unique([number, strip], axis=1).T:
        inside = np.flatnonzero((number == one) & (strip == piece))
        mean = samples.area[inside] / samples.area[inside].sum()
        centre = mean @ radius[inside]
        offset = radius[inside] - centre
        slope = mean * offset / (mean @ offset**2)
        for rows, lever in zip(edges, (layout.front, rear[piece : piece + 2].mean(), centre), strict=True):
            rows.append((inside, mean + slope * (lever - centre)))
        at.append((layout.diaphragm_z[one], grid.angles[piece : piece + 2].mean()))
    front, back, middle = (weight_rows(rows, len(radius)) for rows in edges)
    outward = samples.position * [1, 1, 0] / radius[:, None]
    up = np.cross(outward, [0.0, 0.0, 1.0])
    along = samples.stress(up, up)
    stresses = [along, along, samples.stress(outward, outward), samples.stress(up, outward)]
    weights = sparse.block_diag([front, back, middle, middle], format="csr")
    read = Samples.used(weights, sparse.vstack(stresses, format="csr"), np.tile(samples.element, 4), 1)
    return Probe(4, np.array(at), (read,), model.zones)
