"""Each member's section and steel, as built."""

from collections.abc import Iterator

from .....geometry.members import TABLE_OF
from .....geometry.steel import Steel
from .....reliability.message import Message
from ....inputs.gates.schema import GateFile
from ..cells import BLANK, amount
from ..document import Entry, Table
from ..wording.language import Key, Name


def sections(gate: GateFile, notes: list[str]) -> Table:
    header = (
        Message("Member"),
        Message("Section"),
        Message("Overall depth, mm"),
        Message("Web, mm"),
        Message("Flange width, mm"),
        Message("Flange, mm"),
        Message("Steel"),
        Message("Yield stress, MPa"),
    )
    explained = Message(
        "The skin's thickness stands under “Web”. The yield stress is that of the thickest plate. The depth of a "
        "girder or a diaphragm on the skin includes the skin, and a rib's does not. The calculation book's height h "
        "lies between the middles of the flanges, or of the skin and the flange. A channel's or an angle's width b "
        "starts at the web's middle."
    )
    if any(_rolled(gate, table, 1) for table in TABLE_OF.values()):
        as_plates = Message(
            "A rolled shape is taken without its fillets. A sloping flange has its mean thickness, and the width that "
            "gives the shape its stiffness about the weak axis."
        )
        notes = [as_plates, *notes]
    return Table("sections", Message("Sections as built"), header, [*_rows(gate)], [explained, *notes])


def _rows(gate: GateFile) -> Iterator[tuple[Entry, ...]]:
    courses = gate.skin.courses
    for number, thickness in enumerate(courses, 1):
        name = Name(f"skin_{number}" if len(courses) > 1 else "skin")
        yield (
            name,
            BLANK.text,
            BLANK,
            amount(thickness, "mm"),
            BLANK,
            BLANK,
            *_steel(gate.steel_in("skin"), thickness),
        )
    for kind, table in TABLE_OF.items():
        profiles = gate.profiles(table) if table != "skin" else []
        are_alike = len(set(profiles)) == 1
        for number, profile in enumerate(profiles[:1] if are_alike else profiles, 1):
            sizes = (profile.depth, profile.web, profile.width or None, profile.flange or None)
            yield (
                Key(table) if are_alike else Name(f"{kind}_{number}"),
                _rolled(gate, table, number) or Name(profile.shape),
                *(amount(size, "mm") for size in sizes),
                *_steel(gate.steel_in(table), max(profile.web, profile.flange)),
            )


def _rolled(gate: GateFile, table: str, level: int) -> str | None:
    """The name of a member's rolled shape. Levels count from 1."""
    names = getattr(getattr(gate, table), "shape", None)
    return names[level - 1] if isinstance(names, tuple) else names


def _steel(steel: Steel, thickest: float) -> tuple[Entry, Entry]:
    return steel.name or BLANK.text, amount(steel.fy(thickest), "MPa", ".0f")
