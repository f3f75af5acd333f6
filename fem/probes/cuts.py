"""Forces in arms and braces from section cuts.

The nodal forces that the elements on one side put on a ring of nodes are the section's forces, in exact
equilibrium with the solution however coarse the mesh. Components: axial force (tension positive), shear in
the web, strong-axis moment, weak-axis moment; all as the girder's side acts on the trunnion's side. A
left-hand member is read as its mirror image, so a symmetric load gives both sides the same signs.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...geometry.braces import arm_gussets, arm_rings
from ...geometry.members import MIRROR, Bar
from ...geometry.steel import UNIT_WEIGHT
from ...geometry.structure import MemberSet
from ..model import ShellModel
from ..shell.element import stiffness
from .probe import Probe, Samples, scatter


@dataclass(frozen=True)
class _Cut:
    elements: np.ndarray  # the length of member that ends here
    far_end: bool
    centre: np.ndarray
    bar: Bar


def arm_probe(model: ShellModel, members: MemberSet) -> Probe:
    """Cuts from the hub's face to the girder's flange; `at` is the distance from the trunnion."""
    (arm,) = members.bars
    rings, free = arm_rings(model.mesh.layout, arm.number)
    cuts, at, gussets = [], [], arm_gussets(model.mesh.layout, arm.number)
    for piece in np.flatnonzero(free).tolist():
        elements = model.mesh.elements(arm, piece)
        # Where a brace lands the forces jump, so the cuts stand on either side of it.
        for far_end in (
            (True,) if piece and free[piece - 1] and rings[piece] not in gussets else (False, True)
        ):
            at.append(rings[piece + far_end])
            cuts.append(_Cut(elements, far_end, arm.axis.point(at[-1]), arm))
    return _probe(model, cuts, np.array(at))


def root_probe(model: ShellModel, members: MemberSet) -> Probe:
    """Each arm's forces where it parts from the others, carried back to the casting's face; `at` is the level."""
    mesh, arms = model.mesh, model.mesh.structure.bars("arm")
    face = 1e3 * mesh.layout.gate.arms.hub_length_m
    cuts = [_Cut(mesh.elements(arm, 0), False, arm.axis.point(face), arm) for arm in arms]
    return _probe(model, cuts, np.arange(len(arms), dtype=float))


def brace_probe(model: ShellModel, members: MemberSet) -> Probe:
    """Both ends of every brace, in turn; `at` is the distance along the brace."""
    ends = [(brace, far_end, brace.ends[far_end]) for brace in members.bars for far_end in (False, True)]
    cuts = [
        _Cut(model.mesh.elements(brace), far_end, brace.axis.point(at), brace) for brace, far_end, at in ends
    ]
    return _probe(model, cuts, np.array([at for _, _, at in ends]))


def _probe(model: ShellModel, cuts: Sequence[_Cut], at: np.ndarray) -> Probe:
    found = [_end_nodes(model, cut) for cut in cuts]
    index = np.repeat(np.arange(len(cuts)), [len(elements) for elements, _ in found])
    elements, on_ring = (np.concatenate(column) for column in zip(*found, strict=True))
    facets = model.facets.subset(elements)
    sign = on_ring * np.array([1.0 if cut.far_end else -1.0 for cut in cuts])[index, None]
    resultant = _resultants(cuts, index, facets.points[facets.owner[facets.quads]]) * sign[:, None, :, None]
    weight = _resultants(cuts, index, facets.points[facets.quads])[..., 1] * sign[:, None, :]
    weight = -UNIT_WEIGHT * np.einsum("ecn,en->ec", weight, model.areas[elements])
    own = np.arange(4 * len(elements)).reshape(-1, 4)
    summed = scatter(np.ones(1), np.arange(4) * len(cuts) + index[:, None], own, (4 * len(cuts), own.size))
    first, third = (
        scatter(
            resultant.reshape(-1, 4, 54) @ matrix,
            own[..., None],
            facets.dofs[:, None],
            (own.size, model.dofs),
        )
        for matrix in stiffness(facets)
    )
    read = (
        Samples(summed, first, elements.repeat(4), 1, weight.ravel()),
        Samples(summed, third, elements.repeat(4), 3),
    )
    return Probe(4, at, read, model.zones)


def _end_nodes(model: ShellModel, cut: _Cut) -> tuple[np.ndarray, np.ndarray]:
    """The elements that touch the cut, and which of their nodes lie on it."""
    mesh = model.mesh
    corners = np.array([mesh.blocks[block].corners for block in mesh.block[cut.elements]])
    corners = corners * (MIRROR if cut.bar.side == "left" else 1.0)
    start, stop = (corners[:, 1], corners[:, 2]) if cut.far_end else (corners[:, 0], corners[:, 3])
    side = (stop - start) / np.linalg.norm(stop - start, axis=1, keepdims=True)
    offset = np.cross(mesh.points[mesh.cells[cut.elements]] - start[:, None], side[:, None])
    on_ring = np.linalg.norm(offset, axis=-1) < 0.01
    touching = on_ring.any(axis=1)
    return cut.elements[touching], on_ring[touching]


def _resultants(cuts: Sequence[_Cut], index: np.ndarray, positions: np.ndarray) -> np.ndarray:
    """(elements, 4, 9, 6): from forces and moments at `positions` to the four components at each one's cut."""
    centre, along, deep = np.array([(c.centre, c.bar.axis.along, c.bar.axis.deep) for c in cuts]).swapaxes(
        0, 1
    )[:, index, None]
    handed = np.array([-1.0 if c.bar.side == "left" else 1.0 for c in cuts])[index, None, None]
    result = np.zeros((len(index), 4, 9, 6))
    result[:, 0, :, :3], result[:, 1, :, :3] = along, deep
    for row, axis in ((2, np.cross(along, deep)), (3, handed * deep)):
        result[:, row, :, :3], result[:, row, :, 3:] = np.cross(axis, positions - centre), axis
    return result
