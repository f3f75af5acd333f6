"""The factor on all loads at which the first of the code's formulas reaches its member's standard resistance."""

from collections.abc import Mapping

import numpy as np

from ...geometry.structure import MemberSet
from .analysis import GateAnalysis
from .limit_states import limit_states_of

_RANGE, _POINTS, _PASSES = (1e-3, 1e4), 9, 6


def code_factor(
    analysis: GateAnalysis, thickness: np.ndarray, readings: Mapping[str, np.ndarray]
) -> tuple[float, str]:
    """And its limit state. `readings` are those of a linear solution, with a column for each side, and `thickness` is
    each element's. A member is checked with the thinnest of each of its plates."""
    states = [s for s in limit_states_of(analysis.gate, analysis.checks) if s.in_system and not s.of_trunnion]
    sets = {
        name: _thinnest(analysis, thickness, members) for name, members in analysis.structure.sets.items()
    }
    low, high = _RANGE
    for _ in range(_PASSES):
        factors = np.geomspace(low, high, _POINTS)
        scaled = {
            name: (one[..., None] * factors).reshape(*one.shape[:2], -1) for name, one in readings.items()
        }
        demands = [
            # A girder's web panel is the one place where the code's own formula allows for buckling.
            analysis.checked(sets[s.members.name], scaled).greatest(
                s.check, plates_buckle=s.mode.name == "girder_shear"
            )
            for s in states
        ]
        used = np.array([demand / state.standard for demand, state in zip(demands, states, strict=True)])
        used = used.reshape(len(states), -1, _POINTS).max(axis=1)
        over = int(np.clip(np.searchsorted(np.maximum.accumulate(used.max(axis=0)), 1.0), 1, _POINTS - 1))
        low, high = factors[over - 1 : over + 1]
    return float(low), states[int(used[:, over].argmax())].name


def _thinnest(analysis: GateAnalysis, thickness: np.ndarray, members: MemberSet) -> dict[str, float]:
    """Of each zone: in these members if they have any of it, or else anywhere."""
    mesh = analysis.shell.mesh
    own = np.isin(
        np.arange(len(thickness)), np.concatenate([mesh.elements(member) for member in members.members])
    )
    return {
        zone: float(
            thickness[cells[own[cells]] if own[cells].any() else cells].min(
                initial=analysis.structure.zones[zone].design
            )
        )
        for zone, cells in mesh.zones.items()
    }
