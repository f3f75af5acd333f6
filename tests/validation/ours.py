"""Our own figures for the checks of ribs, braces and hoisting: their one way into the shell model."""

from dataclasses import dataclass

import numpy as np
import pytest

from radialgate.fem.load_cases import Loading
from radialgate.fem.probes.probe import read_all
from radialgate.fem.solve import solve_exactly
from radialgate.fem.states import States
from radialgate.pipelines.assessment.results.hoisting import resisting_moments
from radialgate.pipelines.inputs.gates import load_cases
from radialgate.pipelines.studies.analysis import GateAnalysis
from radialgate.pipelines.studies.reduced import measure


@dataclass(frozen=True)
class Ours:
    responses: dict[str, float]
    braces: np.ndarray | None  # (braces, both ends, N and the strong and the weak moment)
    moments: dict[str, float]  # that the ropes overcome, on the whole gate
    hoist_force: float


def solve_ours(gate, thickness, *, hoisting):
    """On the default mesh, which is what a user gets."""
    analysis = GateAnalysis(gate)
    case = Loading(analysis.shell, load_cases.load_case(gate, "hoisting" if hoisting else "closed"))
    state = States.of(thickness, analysis.head, friction=gate.hoisting.trunnion_friction)
    readings = read_all(analysis.probes, solve_exactly(case, state).solutions, state)
    each = analysis.shell.mesh.each(thickness)
    moments = resisting_moments(case, each, analysis.head, state.friction[0]) if hoisting else {}
    return Ours(
        {name: float(value[0]) for name, value in measure(analysis, state, readings).items()},
        readings["bracing"][[0, 2, 3], :, 0].T.reshape(-1, 2, 3) if "bracing" in readings else None,
        moments,
        sum(moments.values()) / case.lever if hoisting else 0.0,
    )


def close(name, found, expected, tolerance):
    print(f"{name}: {found:.5g} against {expected:.5g}, {found / expected - 1:+.2%}")
    assert found == pytest.approx(expected, rel=tolerance)
