"""The strength of a plate in shear: AISC 360, chapter G, with no tension field."""

import numpy as np

from ....geometry.message import Message
from ....geometry.shapes import Value
from ..working import step
from .steel import aisc, root_of

UNSTIFFENED = 5.34  # kv of a web
OF_A_BOX = 5.0
OF_AN_OUTSTAND = 1.2
_SHARE = Message("share of the yield strength that buckling leaves")


def web_strength(area: Value, slenderness: Value, fy: Value, aspect: Value | None = None) -> Value:
    """Vn of an I's or a channel's web. `aspect` is a panel's length over its height."""
    coefficient: Value = UNSTIFFENED
    if aspect is not None:
        coefficient = np.where(aspect > 3, UNSTIFFENED, 5 + 5 / aspect**2)
        coefficient = step("kv", Message("panel's buckling coefficient"), coefficient, clause=aisc("G2"))
    share = np.minimum(1.1 * np.sqrt(coefficient) * root_of(fy) / slenderness, 1.0)
    return _strength(area, fy, step("Cv", _SHARE, share, clause=aisc("G2")))


def plate_strength(area: Value, slenderness: Value, fy: Value, coefficient: float) -> Value:
    """Vn of a box's wall, a stem or a flange, which has no reserve once it buckles."""
    relative = slenderness / (coefficient**0.5 * root_of(fy))
    relative = step("λv", Message("plate's relative slenderness in shear"), relative)
    share = np.where(relative <= 1.37, np.minimum(1.1 / relative, 1.0), 1.51 / relative**2)
    return _strength(area, fy, step("Cv", _SHARE, share, clause=aisc("G2.2")))


def _strength(area: Value, fy: Value, share: Value) -> Value:
    return step("Vn", Message("nominal strength in shear"), 0.6 * fy * area * share, "N", aisc("G"))
