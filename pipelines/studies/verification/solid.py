"""The shell against the solid model."""

from collections.abc import Iterator

import numpy as np

from ....fem.solid.cuts import cut_readings
from ....fem.solid.flanges import flange_stresses
from ....fem.solid.state import solve_mesh
from ....fem.standards.responses import arm_forces
from ....geometry.message import Message
from ....geometry.solid.mesh import mesh_solid
from .check import Check, Judge, Subject


def against_solid(judge: Judge, subject: Subject) -> Iterator[Check]:
    """The solid's flange stress is read from its own stress field; the shell's comes from its section forces."""
    analysis, shell = subject.analysis, subject.solution
    state = solve_mesh(mesh_solid(analysis.structure, shell.thickness), analysis.head, analysis.tailwater)
    readings, arms = cut_readings(state), analysis.structure.bars("arm")
    names = [members.name for members in analysis.structure.sets_of("arm")]
    largest = max(np.abs(readings[name][0][0]).max() for name in names)
    for level, name in enumerate(names):
        ours, theirs = shell.readings[name][0, 0, 0], readings[name][0][0, 0]
        yield judge.compare(
            Message("arm {number} force, kN", number=level + 1), ours / 1e3, theirs / 1e3, 0.02, largest / 1e3
        )
    for level, name in enumerate(names):
        quantity, flanges = (
            Message("arm {level} flange stress away from joints, MPa", level=level + 1),
            flange_stresses(state, level),
        )
        if not len(flanges.at):
            yield judge.skip(quantity, Message("no part of this arm is clear of the joints"))
            continue
        cuts = np.abs(shell.places[name][:, None] - flanges.at).argmin(axis=0)
        stress = arm_forces(arms[level], shell.thickness, shell.readings[name][:, cuts])["flange_stress_MPa"]
        yield judge.compare(
            quantity,
            abs(stress[0]),
            np.abs(flanges.worst).max(),
            0.05,
            largest / float(arms[level].section.solid(shell.thickness).area),
        )
