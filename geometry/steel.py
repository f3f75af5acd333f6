"""Structural steel. Inside the code, units are N, mm and MPa."""

import re
import unicodedata
from dataclasses import dataclass

from .message import Message

YOUNG = 206_000.0
POISSON = 0.3
DENSITY = 7.85e-9  # t/mm³
GRAVITY = 9810.0  # mm/s²
UNIT_WEIGHT = DENSITY * GRAVITY  # N/mm³


@dataclass(frozen=True)
class Steel:
    """`name` is the grade without its class of toughness, or None where a yield stress was given."""

    name: str | None
    yields: tuple[float, ...]  # fy up to each of the `steps` of thickness, and beyond the last
    steps: tuple[float, ...] = ()

    def fy(self, thickness: float = 0.0) -> float:
        """Of a plate rolled to `thickness`; corrosion does not change it. The default is the grade's own."""
        return float(self.yields[sum(thickness > step for step in self.steps)])

    @property
    def like(self) -> str:
        """The nearer of the two grades for which statistics and allowable stresses are known."""
        return "Q235" if self.fy() < 290 else "Q345"


_STEPS = (16, 40, 63, 80)
_TOUGHNESS_GB, _TOUGHNESS_EN = "(?:[NM]?[A-F]?[FBZ]?)", "(?:J[R02]|K2|NL?|ML?)?(?:G[1-4])?"
# Each grade under the ways in which drawings write it, in capitals and without spaces or punctuation.
_GRADES = {
    f"Q235{_TOUGHNESS_GB}|A3F?|3号钢?": Steel("Q235", (235, 225, 215, 205, 195), (16, 40, 60, 100)),
    # The table of 1994. That of 2008 is higher in thick plates, but a drawing does not say which it means.
    f"Q345{_TOUGHNESS_GB}": Steel("Q345", (345, 325, 295, 275), (16, 35, 50)),
    f"Q355{_TOUGHNESS_GB}": Steel("Q355", (355, 345, 335, 325, 315), _STEPS),
    f"Q390{_TOUGHNESS_GB}": Steel("Q390", (390, 370, 350, 330, 330), _STEPS),
    "16MNQ?": Steel("16Mn", (345, 325, 315, 295, 275), (16, 25, 36, 50)),
    f"S235{_TOUGHNESS_EN}": Steel("S235", (235, 225, 215, 215, 215), _STEPS),
    f"S275{_TOUGHNESS_EN}": Steel("S275", (275, 265, 255, 245, 235), _STEPS),
    f"S355{_TOUGHNESS_EN}": Steel("S355", (355, 345, 335, 325, 315), _STEPS),
    "SS(?:400|41)|SM(?:400|41)[ABC]?": Steel("SS400", (245, 235, 215), (16, 40)),
    "SM490[ABC]?": Steel("SM490", (325, 315, 295), (16, 40)),
    "(?:ASTM)?A7": Steel("A7", (228,)),
    "(?:ASTM)?A373": Steel("A373", (221,)),
    "(?:ASTM)?A36": Steel("A36", (248,)),
    "(?:ASTM)?(?:A(?:572|709)(?:GR|GRADE)?50W?|A992)": Steel("A572-50", (345,)),
    "(?:ASTM)?A588(?:(?:GR|GRADE)?[ABCK])?": Steel("A588", (345,)),
    "(?:IS2062)?E250(?:A|B[R0]?|C)?": Steel("E250", (250, 240, 230), (19.99, 40)),
}


def steel_named(grade: str) -> Steel:
    plain = re.sub(r"[\s.\-–_]", "", unicodedata.normalize("NFKC", grade)).upper()
    for pattern, steel in _GRADES.items():
        if re.fullmatch(pattern, plain):
            return steel
    known = ", ".join(str(steel.name) for steel in _GRADES.values())
    raise ValueError(
        Message(
            "must be one of {known}, with any class such as Q235B; for another grade give yield_MPa instead",
            known=known,
        )
    )


def steel_of(grade: str | None, fy: float | None) -> Steel | None:
    """A yield stress that is given holds at every thickness, whatever the grade."""
    return Steel(None, (fy,)) if fy else steel_named(grade) if grade else None
