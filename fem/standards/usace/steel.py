"""The steel's constants, and the resistance factors."""

from typing import NamedTuple

import numpy as np

from ....geometry.members import Member
from ....geometry.message import Message
from ....geometry.shapes import Value
from ....geometry.steel import Steel
from ..working import given, step
from .options import KSI

YOUNG = 29_000 * KSI
SHEAR_MODULUS = 11_200 * KSI
EM = "EM 1110-2-2107"


class Phi(NamedTuple):
    symbol: str
    value: float


# That of a corroded web in shear is a welded one's, though a stocky rolled web may have 1.
MEMBER = Phi("φ", 0.9)
WEB_YIELDING = Phi("φy", 1.0)
RUPTURE = Phi("φr", 0.75)  # of welds and bolts, and a web's crippling
SLIP = Phi("φs", 1.0)
FORGING = Phi("φf", 0.7)
PHIS = (MEMBER, WEB_YIELDING, RUPTURE, SLIP, FORGING)


def aisc(section: str) -> str:
    return f"AISC {section}"


def young() -> Value:
    return given("E", Message("Young's modulus"), YOUNG, "MPa")


def shear_modulus() -> Value:
    return given("G", Message("shear modulus"), SHEAR_MODULUS, "MPa")


def fy_of(steel: Steel, thickness: float) -> float:
    """An ASTM grade has whole ksi, which its metric value rounds."""
    is_astm = (steel.name or "").startswith("A")
    return round(steel.fy() / KSI) * KSI if is_astm else steel.fy(thickness)


def yield_of(member: Member) -> Value:
    return given("Fy", Message("yield stress"), fy_of(member.steel, member.thickest), "MPa")


def root_of(fy: Value) -> Value:
    """√(E / Fy), which every limit on a plate's slenderness is a multiple of."""
    return step("λ0", Message("unit of the limits on slenderness"), np.sqrt(young() / fy))


def reduced(nominal: Value, alpha: float, phi: Phi = MEMBER) -> Value:
    """α φ Rn."""
    performance = given("α", Message("performance factor"), alpha, clause=EM)
    return performance * given(phi.symbol, Message("resistance factor"), phi.value) * nominal
