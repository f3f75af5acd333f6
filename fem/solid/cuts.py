"""Forces in arms and braces, at the shell's cuts and with its signs (see `probes.cuts`).

The tetrahedra do not follow those cuts. But the nodal forces across any jagged cut through a member are in
exact equilibrium with the solution, and statics carries them from there to any section, the weight between
included. So each brace is cut once, at its middle, and each arm once, where it leaves the hub.
"""

from collections.abc import Iterator

import numpy as np

from ...geometry.braces import arm_gussets, arm_rings, braces
from ...geometry.layout import Layout
from ...geometry.members import Bar
from ...geometry.solid.bodies import hub_face
from ...geometry.solid.gussets import on_arms
from ...geometry.solid.mesh import SolidMesh
from ...geometry.steel import UNIT_WEIGHT
from ...geometry.structure import Structure
from ..probes.cuts import force_directions
from .elasticity import cell_forces
from .loads import VOLUME_SHARES
from .state import SolidState

Reading = tuple[np.ndarray, np.ndarray]  # (components, places), and the places

DOWN = np.array([0.0, -UNIT_WEIGHT, 0.0])
BRACES = ("bracing", "cross_bracing")


def cut_readings(state: SolidState) -> dict[str, Reading]:
    structure, found = state.mesh.structure, {}
    cuts = {bar: _BraceCut(state, bar) for kind in BRACES for bar in structure.bars(kind)}
    for one in structure.sets_of("arm"):
        found[one.name] = _arm(state, one.bars[0], cuts)
    for one in structure.sets_of("arm_root"):
        face, arms = 1e3 * structure.layout.gate.arms.hub_length_m, structure.bars("arm")
        rows = [_components(-_from_hub(state, arm), arm, face) for arm in arms]
        found[one.name] = np.transpose(rows), np.arange(len(arms), dtype=float)
    for one in (one for kind in BRACES for one in structure.sets_of(kind)):
        rows = [_components(cuts[bar].at(end), bar, end) for bar in one.bars for end in bar.ends]
        found[one.name] = np.transpose(rows), np.ravel([bar.ends for bar in one.bars])
    return found


class _BraceCut:
    def __init__(self, state: SolidState, bar: Bar) -> None:
        mesh = state.mesh
        own = mesh.elements(bar)
        cells = mesh.cells[own]
        along = (mesh.points[cells] - bar.axis.origin) @ bar.axis.along
        beyond = along > sum(bar.ends) / 2
        weights = np.outer(mesh.volumes[own], VOLUME_SHARES)[..., None] * DOWN
        near = ~beyond.all(axis=1)
        # What the cells of the near part take from the nodes beyond the middle is all that crosses the cut.
        taken = (cell_forces(mesh.points, cells, state.displacement) - weights) * beyond[..., None]
        self._mesh, self._own, self._along = mesh, own, along.mean(axis=1)
        self._start = _wrench(mesh.points[cells[near]], taken[near]) + _weight(mesh, own[near])

    def at(self, along: float) -> np.ndarray:
        """Force and moment about the origin with which the far side of a section acts on the near side."""
        return self._start - _weight(self._mesh, self._own[self._along < along])


def _arm(state: SolidState, arm: Bar, cuts: dict[Bar, _BraceCut]) -> Reading:
    mesh, hub = state.mesh, hub_face(state.mesh.structure)
    loads = [
        (where, -cuts[brace].at(np.inf) if far_end else cuts[brace].at(-np.inf))
        for where, brace, far_end in _landings(mesh.structure, arm)
    ]
    loads += [*_stiffener_weights(mesh, arm), (0.0, _from_hub(state, arm))]
    area, stations, rows = arm.section.solid(mesh.thickness).area, _stations(mesh.layout, arm.number), []
    for along, side in stations:
        weight = _wrench(arm.axis.point((hub + along) / 2), DOWN * area * (along - hub))
        behind = weight + sum(load for where, load in loads if where < along + 1e-6 * side)
        rows.append(_components(-behind, arm, along))
    return np.transpose(rows), np.array([along for along, _ in stations])


def _from_hub(state: SolidState, arm: Bar) -> np.ndarray:
    nodes = state.mesh.arm_end(arm)
    return _wrench(state.mesh.points[nodes], state.reactions[nodes])


def _landings(structure: Structure, arm: Bar) -> Iterator[tuple[float, Bar, bool]]:
    """Where on this arm each brace lands, and whether with its far end."""
    for bar, brace in zip(structure.bars("bracing"), braces(structure.layout), strict=False):
        for far_end, landing in ((False, brace.lower), (True, brace.upper)):
            if brace.level + far_end == arm.number:
                yield sum(landing) / 2, bar, far_end
    for own, where, held in on_arms(structure):
        yield from ((where, bar, far_end) for bar, far_end in held if own is arm)


def _stiffener_weights(mesh: SolidMesh, arm: Bar) -> Iterator[tuple[float, np.ndarray]]:
    """Of the plates in an arm that back its braces, each at its distance from the trunnion."""
    layout = mesh.layout
    axes = np.array([axis.along for axis in layout.arms])
    for index, block in enumerate(mesh.blocks):
        centre = block.corners.mean(axis=0) - layout.trunnion
        backs = block.member is None and mesh.structure.zones[block.zone].group == "bracing"
        if backs and np.argmax(axes @ centre) == arm.number:
            yield float(centre @ arm.axis.along), _weight(mesh, np.flatnonzero(mesh.block == index))


def _stations(layout: Layout, level: int) -> list[tuple[float, int]]:
    """Both ends of every piece of the arm that is free of braces, each with the side on which its piece lies."""
    (rings, free), gussets, found = arm_rings(layout, level), arm_gussets(layout, level), []
    for piece in np.flatnonzero(free).tolist():
        if not (piece and free[piece - 1]) or rings[piece] in gussets:
            found.append((rings[piece], 1))
        found.append((rings[piece + 1], -1))
    return found


def _weight(mesh: SolidMesh, cells: np.ndarray) -> np.ndarray:
    return _wrench(mesh.points[mesh.cells[cells, :4]].mean(axis=1), np.outer(mesh.volumes[cells], DOWN))


def _wrench(points: np.ndarray, forces: np.ndarray) -> np.ndarray:
    """The resultant force, and moment about the origin."""
    return np.concatenate([forces, np.cross(points, forces)], axis=-1).reshape(-1, 6).sum(axis=0)


def _components(wrench: np.ndarray, bar: Bar, at: float) -> np.ndarray:
    force = wrench[:3]
    moment = wrench[3:] - np.cross(bar.axis.point(at), force)
    return force_directions(bar) @ np.append(force, moment)
