"""An arm as a column: the lines where its webs meet its flanges move with its section, not with its plates."""

from dataclasses import dataclass

import numpy as np

from ...geometry.members import Axis
from ..model import ShellModel

STATIONS_PER_BAY = 4


@dataclass(frozen=True)
class ArmAxis:
    arm: Axis
    nodes: np.ndarray  # (stations, 2 flanges, webs), from the hub to the girder


def arm_axes(model: ShellModel) -> list[ArmAxis]:
    """Of the right-hand arms, lowest first."""
    mesh, found = model.mesh, []
    for arm in mesh.structure.bars("arm"):
        own = mesh.elements(arm)
        in_web = mesh.zone[own] == arm.web.name
        nodes = np.intersect1d(mesh.cells[own[in_web]], mesh.cells[own[~in_web]])
        along, deep, wide = arm.axis.local(mesh.points[nodes])
        order = np.lexsort((along, (wide > 0) & arm.section.closed, deep > 0))
        found.append(
            ArmAxis(arm.axis, np.moveaxis(nodes[order].reshape(2, len(arm.section.webs), -1), -1, 0))
        )
    return found


def column_loads(model: ShellModel, lines: list[ArmAxis], *, in_plane: bool) -> np.ndarray:
    """(unknowns, loads): unit forces along the arms that bend them in one plane, and out of it twist them too."""
    gate = model.mesh.layout.gate
    count = STATIONS_PER_BAY * (gate.arms.bays + len(gate.added_braces) + 1)
    pushes = []
    for line in lines:
        along = model.mesh.points[line.nodes[:, 0, 0]] @ line.arm.along
        stations = np.unique(
            np.abs(along[:, None] - np.linspace(along[0], along[-1], count + 1)).argmin(axis=0)
        )
        pushes.append((line.nodes[-1], line.arm.along))
        if in_plane:
            pushes += [(pair, line.arm.deep) for pair in line.nodes[stations]]
        else:
            pushes += [(flange, line.arm.wide) for both in line.nodes[stations] for flange in both]
    loads = np.zeros((len(model.facets.points), 6, len(pushes)))
    for column, (nodes, direction) in enumerate(pushes):
        loads[nodes, :3, column] = direction
    return model.links.T @ loads.reshape(model.dofs, -1)
