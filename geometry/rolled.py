"""Rolled shapes by name, such as W10x39, L4x4x3/8, I25a or HN400x200x8x13. Their fillets are left out."""

import csv
import difflib
import re
import unicodedata
from functools import cache
from pathlib import Path
from typing import NamedTuple

from .message import Message, either
from .us_units import US_UNITS

_MM = r"(\d+(?:\.\d+)?)"


class Rolled(NamedTuple):
    """Under the keys of a gate file's table."""

    section: str
    depth_mm: float
    web_mm: float
    flange_width_mm: float
    flange_mm: float


def rolled_named(name: str) -> Rolled:
    """A 2 before an angle's name gives two of them, with their first legs back to back."""
    plain = _plain(name)
    if plain.startswith("2L") and (angle := _single(plain[1:])):
        return angle._replace(section="double_angle", flange_width_mm=2 * angle.flange_width_mm)
    if shape := _single(plain):
        return shape
    rule = Message(
        "must be a rolled shape such as W10x39, WT7x15, 2L4x4x3/8, I25a, C18a, L90x8 or HN400x200x8x13"
    )
    as_deep = [each for each in _table() if each.partition("X")[0] == plain.partition("X")[0]]
    if near := difflib.get_close_matches(plain, as_deep or _table()):
        listing = either(_table()[each][0] for each in near)
        raise ValueError(Message("{rule}; did you mean {listing}?", rule=rule, listing=listing))
    raise ValueError(rule)


def _single(plain: str) -> Rolled | None:
    """A metric angle or H has its sizes in its name."""
    if plain in _table():
        return _table()[plain][1]
    if sizes := re.fullmatch(rf"L{_MM}(?:X{_MM})?X{_MM}", plain):
        leg, other_leg, thickness = float(sizes[1]), float(sizes[2] or sizes[1]), float(sizes[3])
        return Rolled("angle", leg, thickness, other_leg, thickness) if leg >= 30 else None
    if sizes := re.fullmatch(rf"H[WMN]?{_MM}X{_MM}X{_MM}X{_MM}", plain):
        depth, width, web, flange = map(float, sizes.groups())
        return Rolled("H", depth, web, width, flange)
    return None


def _plain(name: str) -> str:
    """In capitals, and with the signs that drawings use for a shape turned into its letter."""
    text = unicodedata.normalize("NFKC", name).upper().translate(str.maketrans("×*[工∠⁄", "XXCIL/"))
    return re.sub(r"\s", "", re.sub(r"(?<=\d) +(?=\d+/)", "-", text))


@cache
def _table() -> dict[str, tuple[str, Rolled]]:
    """By its plain name: each shape's name as it is written, and its sizes."""
    lines = Path(__file__).with_suffix(".csv").read_text("utf-8").splitlines()
    table = {}
    for row in csv.DictReader(line for line in lines if not line.startswith("#")):
        unit = US_UNITS["in"]["mm"] if row["unit"] == "in" else 1.0
        sizes = (round(unit * float(row[key]), 6) for key in ("depth", "web", "width", "flange"))
        table[_plain(row["name"])] = row["name"], Rolled(row["section"], *sizes)
    return table
