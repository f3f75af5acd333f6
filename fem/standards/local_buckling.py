"""What is left of a compressed plate's strength once it can buckle: the effective widths of EN 1993-1-5 §4.4."""

import math

import numpy as np

from ...geometry.message import Message
from ...geometry.sections import Section
from ...geometry.shapes import Value
from ...geometry.steel import POISSON
from .properties import Properties, Thicknesses, sizes_of, solid_properties, young
from .working import step

# Buckling coefficients in uniform compression, of a plate that is held along both edges and along one.
INNER, OUTSTAND = 4.0, 0.43
# Of an outstand whose free edge is compressed while the other has no stress, or as much tension (table 4.2).
FLAT_BAR, FREE_EDGE = 0.57, 0.85
BENT = 23.9  # of a web in pure bending
_WIDTHS = "EN 1993-1-5 §4.4"


def shear_slenderness(height: Value, length: Value, thickness: Value, fy: Value) -> Value:
    """The root of the shear strength over the elastic critical stress, for a simply supported panel."""
    short = step("bp", Message("panel's shorter side"), np.minimum(length, height), "mm")
    long = step("ap", Message("panel's longer side"), np.maximum(length, height), "mm")
    coefficient = step("kτ", Message("coefficient of shear buckling"), 5.34 + 4 * (short / long) ** 2)
    critical = coefficient * math.pi**2 * young() / (12 * (1 - POISSON**2)) * (thickness / short) ** 2
    critical = step("τcr", Message("elastic critical shear stress"), critical, "MPa")
    return step("λτ", Message("slenderness in shear"), np.sqrt(fy / math.sqrt(3) / critical))


def effective_share(
    width: Value, thickness: Value, fy: Value, *, outstand: bool = False, k: float | None = None
) -> Value:
    """ρ of a plate that is compressed to its yield stress."""
    coefficient = k or (OUTSTAND if outstand else INNER)
    # Under a slenderness of 0.5 the formula for ρ would turn down again.
    slenderness = np.maximum(width / thickness / (28.4 * np.sqrt(235 / fy * coefficient)), 0.5)
    slenderness = step("λp", Message("plate's slenderness"), slenderness, clause=_WIDTHS)
    share = np.minimum((slenderness - (0.188 if outstand else 0.22)) / slenderness**2, 1.0)
    return step("ρ", Message("effective share of the plate"), share, clause=_WIDTHS)


def shear_share(height: Value, length: Value, thickness: Value, fy: Value) -> Value:
    """χw of a web panel without rigid end posts: its shear strength once it has buckled, over that of yielding."""
    share = np.minimum(0.83 / shear_slenderness(height, length, thickness, fy), 1.0)
    return step(
        "χw", Message("share of its shear strength that the web keeps"), share, clause="EN 1993-1-5 §5.3"
    )


def zone_share(section: Section, zone: str, plates: Thicknesses, fy: Value) -> Value:
    """The least ρ of the flats that one zone has in a section."""
    least: Value | None = None
    for flat in (flat for flat in section.flats(plates, sizes_of(section)) if flat.strip.zone == zone):
        is_flat_bar = section.skin and flat.outstand and flat.strip.is_web
        share = effective_share(
            flat.width, plates[zone], fy, outstand=flat.outstand, k=FLAT_BAR if is_flat_bar else None
        )
        least = share if least is None else np.minimum(least, share)
    return 1.0 if least is None else least


def effective_section(section: Section, plates: Thicknesses, fy: Value) -> Properties:
    """Each plate thinned to its effective area, which leaves a symmetric section's axes where they are."""
    effective = {}
    for zone in dict.fromkeys(strip.zone for strip in section.strips):
        thickness = zone_share(section, zone, plates, fy) * plates[zone]
        effective[zone] = step("te", Message("effective thickness"), thickness, "mm")
    return solid_properties(section, effective, "e")


def on_effective(stress: Value, share: Value) -> Value:
    """A stress as the effective part of its plate has it: raised if it is compressive."""
    return np.minimum(stress, stress / share)
