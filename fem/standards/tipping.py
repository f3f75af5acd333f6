"""What imperfections leave of a girder's strength against tipping, after EN 1993-1-1 §6.3.2.2 and §6.3.4.

The standard is known at second hand only.
"""

import math

IMPERFECTION = 0.76  # of curve d, the lowest, which is that of a deep welded I
# Up to this slenderness tipping may be ignored, and the check of the section is all that is needed (§6.3.2.2(4)).
STOCKY = 0.4


def tipping_slenderness(yield_factor: float, elastic_factor: float) -> float:
    """λ, from the load factors at which the compressed flange yields and at which the perfect girder tips."""
    return math.sqrt(yield_factor / elastic_factor)


def tipping_reduction(slenderness: float) -> float:
    """χ: the share of its yield stress that the flange of a real girder reaches before it tips."""
    phi = (1 + IMPERFECTION * (slenderness - 0.2) + slenderness**2) / 2
    return min(1 / (phi + math.sqrt(phi**2 - slenderness**2)), 1.0)
