"""Where members stand when the gate file gives only their number or their spacing."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from .tables import Ribs

CLEARANCE = 50.0  # mm between members that must not touch

Span = tuple[float, float]


def spread(count: int, spans: Sequence[Span]) -> list[float]:
    """Places inside the spans, so that the widest gap is narrowest."""
    lengths, panels = np.diff(spans).ravel(), np.ones(len(spans), dtype=int)
    for _ in range(count):
        panels[np.argmax(lengths / panels)] += 1
    return [
        float(at) for ends, n in zip(spans, panels, strict=True) for at in np.linspace(*ends, n + 1)[1:-1]
    ]


def diaphragms_across(count: int, arm_z: float, edge_z: float) -> tuple[float, ...]:
    """One behind the arms, from four on one at the edge, and the rest so that the widest panel is narrowest."""
    if count < 4:
        return (0.0, arm_z)[3 - count :]
    rest = count - 4

    def widest(outer: int) -> float:
        return max((edge_z - arm_z) / (outer + 1), 2 * arm_z / (rest - 2 * outer + 1))

    outer = min(range(rest // 2 + 1), key=widest)
    panels = rest - 2 * outer + 1
    between = [arm_z * n / panels for n in range(panels % 2, panels - 1, 2)]
    beyond = np.linspace(arm_z, edge_z, outer + 2)[1:-1].tolist()
    return (*between, arm_z, *beyond, edge_z)


def rib_spacing(ribs: Ribs, edge_z: float) -> float:
    """Of vertical ribs. Unless it is given, the outer ones are flush with the gate's edges."""
    outer = edge_z - (ribs.flange_width_mm or 0.0) / 2
    return 1e3 * ribs.spacing_m if ribs.spacing_m else 2 * outer / max(ribs.count - 1, 1)


def ribs_across(ribs: Ribs, edge_z: float, frames: Sequence[Span]) -> tuple[float, ...]:
    """Vertical ribs. One that falls on a web that is framed into the skin, or between a box's two, gives way to it."""
    places = rib_spacing(ribs, edge_z) * (np.arange(ribs.count) - (ribs.count - 1) / 2)
    clear = (
        z for z in places.tolist() if not any(low - CLEARANCE < z < high + CLEARANCE for low, high in frames)
    )
    return tuple(edge_z if z > edge_z - CLEARANCE / 5 else z for z in clear if z >= 0)


def stiffeners(supports: Sequence[float], spacing: float, plates: Sequence[float]) -> list[float]:
    """Evenly between a web's supports, no further apart than `spacing`, and clear of other plates that cross it."""
    found = []
    for low, high in pairwise(supports):
        for at in (
            np.linspace(low, high, math.ceil((high - low) / spacing - 1e-6) + 1)[1:-1].round(6).tolist()
        ):
            met = next((plate for plate in plates if abs(at - plate) < CLEARANCE / 2), None)
            found.append(at if met is None else met + math.copysign(CLEARANCE / 2, at - met))
    return found
