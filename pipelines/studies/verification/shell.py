"""The shell against statics, and against itself on a finer mesh."""

import math
from collections.abc import Iterator
from dataclasses import replace

from ....fem.solve import EQUILIBRIUM_TOLERANCE
from ....geometry.message import Message
from ..solve import describe
from ..sweep import LIMIT_STATES
from .check import Check, Judge, Subject


def against_statics(judge: Judge, subject: Subject) -> Iterator[Check]:
    analysis, solution = subject.analysis, subject.solution
    yield judge.vanishes(
        Message("reactions less loads, over the load"), solution.imbalance, EQUILIBRIUM_TOLERANCE
    )
    exact = analysis.water_load / 1e3
    for way, ours, reference in zip(
        (Message("downstream"), Message("upward")), solution.water_load / 1e3, exact, strict=True
    ):
        yield judge.compare(
            Message("water load {way}, kN", way=way), ours, reference, 0.005, math.hypot(*exact)
        )


def against_finer_mesh(judge: Judge, subject: Subject) -> Iterator[Check]:
    analysis, depths = subject.analysis, subject.depths
    finer = replace(analysis, mesh_size_mm=subject.solution.mesh_size / 2)
    arms = (
        describe(analysis, depths, subject.solution).arms,
        describe(finer, depths, finer.solve([depths], kinds=["arm"])[0]).arms,
    )
    for name, key in LIMIT_STATES.items():
        ours, reference = (max(abs(getattr(arm, key)) for arm in one) for one in arms)
        yield judge.compare(Message("{name} stress, MPa", name=name.replace("_", " ")), ours, reference, 0.01)
