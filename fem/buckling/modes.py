"""Buckling modes of a gate, and what buckles in each."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ...geometry.labelled import TOLERANCE
from ...geometry.mesh import ShellMesh
from ...geometry.structure import Thickness
from ..solution import Field
from .arm_axes import ArmAxis, arm_axes, column_loads
from .eigen import Pairs
from .prestress import Prestress

IN_PLANE, OUT_OF_PLANE, TWIST, MEMBER, PLATE = (
    "arm_in_plane",
    "arm_out_of_plane",
    "arm_twist",
    "member",
    "plate",
)
# An arm takes part in a mode if its axis moves by this share of the mode's largest displacement.
ARM_SHARE = 0.3
_PER_ARM = 4  # antisymmetric shapes, among which the symmetric ones are sought


@dataclass(frozen=True)
class Mode:
    """`kind` is one of the three arm kinds, MEMBER (a brace, rib or flange moves as a whole) or PLATE."""

    factor: float
    symmetric: bool
    kind: str
    plate: str | None  # the one that moves most, unless an arm buckles
    level: int | None  # of the arm, from 1, if an arm or one of its plates buckles
    peak: np.ndarray  # where it moves most
    shape: np.ndarray  # (mesh nodes, 3), at most 1 long
    arm_factors: Mapping[
        int, float
    ]  # by the number of each arm that takes part: the factor at which it first does


def find_modes(
    state: Prestress, count: int, *, arms: bool = True, tolerance: float = 1e-4
) -> tuple[list[Mode], list[Mode]]:
    """The `count` lowest modes; and, if `arms`, the lowest in and out of the main frame's plane.

    Hundreds of plate modes can lie below an arm's, so those two are sought among the shapes that the gate takes
    when its arms are pushed sideways. The symmetric gate cannot sway, so its modes are the lower only where they are
    much like the others, and the pushes that made those serve.
    """
    lines = arm_axes(state.model)
    lowest: list[Mode] = []
    columns: list[Mode] = []
    pushes = {
        kind: column_loads(state.model, lines, in_plane=kind == IN_PLANE)
        for kind in (IN_PLANE, OUT_OF_PLANE)
        if arms
    }
    ends = 6 * np.concatenate([line.nodes[-1].ravel() for line in lines])[:, None] + np.arange(3)
    for symmetric in (False, True):
        pencil = state.pencil(symmetric=symmetric)
        if count:
            factors, shapes = pencil.lowest(count, tolerance)
            lowest += [_mode(state, lines, symmetric, *pair) for pair in zip(factors, shapes.T, strict=True)]
        for kind, loads in pushes.items():
            factors, shapes, mix = pencil.among(loads, None if symmetric else state.ropes)
            columns += _column_mode(state, lines, (factors, shapes), symmetric, kind)
            pushes[kind] = np.hstack(
                [loads[:, loads[ends.ravel()].any(axis=0)], loads @ mix[:, : _PER_ARM * len(lines)]]
            )
    # The lowest modes let the leaf twist freely, so on ropes only the symmetric ones say how long an arm is.
    of_arms = [mode for mode in lowest if mode.symmetric or state.ropes is None]
    by_factor = sorted(of_arms + columns, key=lambda mode: mode.factor)
    first = (_lowest_of([m for m in by_factor if m.kind == kind]) for kind in (IN_PLANE, OUT_OF_PLANE))
    return sorted(lowest, key=lambda mode: mode.factor)[:count], [m for one in first for m in one if arms]


def _lowest_of(modes: list[Mode]) -> list[Mode]:
    """The first, if there is one, with the lowest factor of each arm in any of them."""
    each = sorted((item for mode in modes for item in mode.arm_factors.items()), reverse=True)
    return [replace(mode, arm_factors=dict(each)) for mode in modes[:1]]


def _column_mode(
    state: Prestress, lines: list[ArmAxis], pairs: Pairs, symmetric: bool, kind: str
) -> list[Mode]:
    found: list[Mode] = []
    for factor, shape in zip(pairs[0], pairs[1].T, strict=True):
        if (mode := _mode(state, lines, symmetric, factor, shape)).kind == kind:
            found.append(mode)
        if len({arm for one in found for arm in one.arm_factors}) == len(lines):
            break
    return _lowest_of(found)


def _mode(state: Prestress, lines: list[ArmAxis], symmetric: bool, factor: float, vector: np.ndarray) -> Mode:
    mesh, moved = state.model.mesh, state.model.displacements(vector)
    size = np.linalg.norm(moved, axis=1)
    peak = int(size.argmax())
    moved = moved / np.copysign(size[peak], moved[peak, np.abs(moved[peak]).argmax()])
    motions = np.array([_motions(line, moved) for line in lines])
    level, which = np.unravel_index(motions.argmax(), motions.shape)
    if motions.max() > ARM_SHARE:
        kind = (IN_PLANE, OUT_OF_PLANE, TWIST)[which]
        arms = dict.fromkeys(np.flatnonzero(motions[:, which] > ARM_SHARE).tolist(), float(factor))
        return Mode(float(factor), symmetric, kind, None, int(level) + 1, mesh.points[peak], moved, arms)
    around = np.flatnonzero((mesh.cells == peak).any(axis=1))
    across = np.abs(moved[mesh.cells[around]] @ state.model.facets.axes[around, 2, :, None]).sum(axis=(1, 2))
    block = mesh.blocks[mesh.block[around[across.argmax()]]]
    kind = PLATE if _bending_share(state, vector) > 0.5 else MEMBER
    own = block.member.number + 1 if block.member and block.member.kind == "arm" else None
    return Mode(
        float(factor),
        symmetric,
        kind,
        mesh.structure.zones[block.zone].plate,
        own,
        mesh.points[peak],
        moved,
        {},
    )


def _motions(line: ArmAxis, moved: np.ndarray) -> list[float]:
    """How far an arm's section moves in the web's plane, across it, and by twisting."""
    deep, wide = ((moved[line.nodes] @ axis).mean(axis=2) for axis in (line.arm.deep, line.arm.wide))
    return [np.abs(part).max() for part in (deep.mean(axis=1), wide.mean(axis=1), np.diff(wide) / 2)]


def _bending_share(state: Prestress, vector: np.ndarray) -> float:
    """Of the strain energy, the part that bends plates rather than stretching them."""
    model = state.model
    bending = vector @ (model.stiffnesses.sum(0 * model.share, model.share * state.thickness**3) @ vector)
    return float(bending / (vector @ (state.stiffness @ vector)))


def mode_field(mesh: ShellMesh, thickness: Thickness, mode: Mode) -> Field:
    """The whole gate."""
    whole = mesh.mirrored()
    images = mode.shape[mesh.points[:, 2] > TOLERANCE] * ([1, 1, -1] if mode.symmetric else [-1, -1, 1])
    data = {"plate": whole.plate, "thickness_mm": whole.each(thickness)}
    return Field(whole.points, "quad9", whole.cells, np.vstack([mode.shape, images]), data)
