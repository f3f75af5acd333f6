"""What is left of a compressed plate's strength once it can buckle: the effective widths of EN 1993-1-5 §4.4."""

import math
from collections.abc import Mapping

import numpy as np

from ...geometry.sections import Section, Shape, Value
from ...geometry.steel import POISSON, YOUNG

# Buckling coefficients in uniform compression, of a plate that is held along both edges and along one.
INNER, OUTSTAND = 4.0, 0.43
# Of an outstand whose free edge is compressed while the other has no stress, or as much tension (table 4.2).
FLAT_BAR, FREE_EDGE = 0.57, 0.85
BENT = 23.9  # of a web in pure bending


def shear_slenderness(height: Value, length: float, thickness: Value, fy: float) -> np.ndarray:
    """The root of the shear strength over the elastic critical stress, for a simply supported panel."""
    short, long = np.minimum(length, height), np.maximum(length, height)
    elastic = (
        (5.34 + 4 * (short / long) ** 2)
        * np.pi**2
        * YOUNG
        / (12 * (1 - POISSON**2))
        * (thickness / short) ** 2
    )
    return np.sqrt(fy / np.sqrt(3) / elastic)


def effective_share(
    width: Value, thickness: Value, fy: float, *, outstand: bool = False, k: float | None = None
) -> np.ndarray:
    """ρ of a plate that is compressed to its yield stress."""
    slenderness = width / thickness / (28.4 * math.sqrt(235 / fy * (k or (OUTSTAND if outstand else INNER))))
    slenderness = np.maximum(slenderness, 0.5)
    return np.minimum((slenderness - (0.188 if outstand else 0.22)) / slenderness**2, 1.0)


def shear_share(height: Value, length: float, thickness: Value, fy: float) -> np.ndarray:
    """χw of a web panel without rigid end posts (§5.3): its shear strength once it has buckled, over that of
    yielding."""
    return np.minimum(0.83 / shear_slenderness(height, length, thickness, fy), 1.0)


def effective_shares(section: Section, thickness: Mapping[str, Value], fy: float) -> dict[str, Value]:
    """By zone, the least ρ of its flats."""
    found: dict[str, Value] = {}
    for flat in section.flats(thickness):
        k = FLAT_BAR if section.skin and flat.outstand and flat.strip.is_web else None
        own = effective_share(flat.width, thickness[flat.strip.zone], fy, outstand=flat.outstand, k=k)
        found[flat.strip.zone] = np.minimum(own, found.get(flat.strip.zone, 1.0))
    return found


def resisting_shape(section: Section, thickness: Mapping[str, Value], fy: float) -> Shape:
    """Each plate thinned to its effective area, which leaves a symmetric section's axes where they are."""
    shares = effective_shares(section, thickness, fy)
    return section.solid({zone: share * thickness[zone] for zone, share in shares.items()})


def on_effective(stress: np.ndarray, share: Value) -> np.ndarray:
    """A compressive stress as the effective part of its plate has it."""
    return np.where(stress < 0, stress / share, stress)
