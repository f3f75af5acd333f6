"""How slender a member's plates may be before the formulas for its stress stop holding, after GB 50017."""

import math

from ...geometry.members import Beam
from ...geometry.sections import Flat
from .properties import Thicknesses

# Width over thickness, in units of εk, up to which a compressed plate is fully effective.
OUTSTAND_LIMIT, INNER_LIMIT = 15.0, 45.0
HALF_EFFECTIVE = 100.0


def slender_ratio(flat: Flat, stress: float, *, plates_buckle: bool = False) -> float:
    """The width over thickness past which a plate may buckle locally before it reaches `stress`.

    If `plates_buckle`, stresses are taken on effective widths, which the code allows for a plate that is held along
    both edges.
    """
    inner = HALF_EFFECTIVE if plates_buckle else INNER_LIMIT
    return (OUTSTAND_LIMIT if flat.outstand else inner) * math.sqrt(235 / max(stress, 1e-9))


def slender_below(
    beam: Beam, thickness: Thicknesses, stress: float | None = None, *, plates_buckle: bool = False
) -> dict[str, float]:
    """By zone, the thickness under which a plate may buckle locally before it reaches `stress`, or yields."""
    reached = beam.steel.fy() if stress is None else stress
    least: dict[str, float] = {}
    for flat in beam.section.flats(thickness):
        needed = float(flat.width) / slender_ratio(flat, reached, plates_buckle=plates_buckle)
        least[flat.strip.zone] = max(needed, least.get(flat.strip.zone, 0.0))
    return least
