"""Forces in arms and braces from section cuts.

The nodal forces that the elements on one side put on a ring of nodes are the section's forces, in exact
equilibrium with the solution however coarse the mesh. They are the six of `BarForces`, as the girder's side
acts on the trunnion's side. A left-hand member is read as its mirror image, so a symmetric load gives both sides the
same signs.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...geometry.braces import arm_gussets, arm_rings
from ...geometry.members import MIRROR, Bar
from ...geometry.steel import UNIT_WEIGHT
from ...geometry.structure import MemberSet
from ..forces import BarForces
from ..model import ShellModel
from ..shell.element import stiffness
from .probe import Probe, Samples, scatter

_FORCES = len(BarForces._fields)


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
    """Each element that touches a cut gives its share of the six forces, which are then summed by cut."""
    touching = [_end_nodes(model, cut) for cut in cuts]
    elements = np.concatenate([elements for elements, _ in touching])
    on_ring = np.concatenate([nodes for _, nodes in touching])  # (element, node)
    cut_of = np.repeat(np.arange(len(cuts)), [len(elements) for elements, _ in touching])
    facets = model.facets.subset(elements)
    sign = on_ring * np.array([1.0 if cut.far_end else -1.0 for cut in cuts])[cut_of, None]

    resultant = _resultants(cuts, cut_of, facets.points[facets.owner[facets.quads]]) * sign[:, None, :, None]
    of_upward_force = _resultants(cuts, cut_of, facets.points[facets.quads])[..., 1] * sign[:, None, :]
    weight = -UNIT_WEIGHT * np.einsum("efn,en->ef", of_upward_force, model.areas[elements])

    shares = np.arange(_FORCES * len(elements)).reshape(-1, _FORCES)
    totals = np.arange(_FORCES) * len(cuts) + cut_of[:, None]
    summed = scatter(np.ones(1), totals, shares, (_FORCES * len(cuts), shares.size))
    stretching, bending = (
        scatter(
            resultant.reshape(-1, _FORCES, 54) @ matrix,
            shares[..., None],
            facets.dofs[:, None],
            (shares.size, model.dofs),
        )
        for matrix in stiffness(facets)
    )
    samples = (
        Samples(summed, stretching, elements.repeat(_FORCES), 1, weight.ravel()),
        Samples(summed, bending, elements.repeat(_FORCES), 3),
    )
    return Probe(_FORCES, at, samples, model.zones)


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


def _resultants(cuts: Sequence[_Cut], cut_of: np.ndarray, positions: np.ndarray) -> np.ndarray:
    """(element, section force, node, 6): from a force and a moment at each node to the forces at its element's cut."""
    directions = np.array([force_directions(cut.bar) for cut in cuts])[cut_of, :, None]
    of_force, of_moment = np.split(directions, 2, axis=-1)
    lever = positions - np.array([cut.centre for cut in cuts])[cut_of, None]
    from_force = of_force + np.cross(of_moment, lever[:, None])
    return np.concatenate([from_force, np.broadcast_to(of_moment, from_force.shape)], axis=-1)


def force_directions(bar: Bar) -> np.ndarray:
    """(section force, 6): from a force and a moment about the section's centre, in the gate's axes, to `BarForces`."""
    axis = bar.axis
    mirror = -1.0 if bar.side == "left" else 1.0  # a mirror turns a moment around
    none = np.zeros(3)
    return np.array(
        BarForces(
            axial=np.append(axis.along, none),
            shear=np.append(axis.deep, none),
            moment_x=np.append(none, np.cross(axis.along, axis.deep)),
            moment_y=np.append(none, mirror * axis.deep),
            sideways_shear=np.append(axis.wide, none),
            torque=np.append(none, mirror * axis.along),
        )
    )
