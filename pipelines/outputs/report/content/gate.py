"""The gate as built, and its stresses in 3D."""

from functools import partial

from .....geometry.structure import structure_of
from .....reliability.message import Message
from ....assessment.result import Assessment
from ....inputs.gates.schema import GateFile
from ..document import Block, Figure, Paragraph, View
from ..figures.drawing import PARTS, draw_gate
from ..figures.numbering import draw_numbering
from ..figures.surface import surface_of
from ..figures.view import draw_view
from ..wording.language import Key, Name
from ..wording.units import Measured, quantity, size_of
from .sections import sections


def structure(result: Assessment) -> list[Block]:
    gate, solved = result.inputs, result.sweep.representative
    parts = [
        Message("{number}: {what}", number=n, what=Key(p))
        for n, p in enumerate(PARTS, 1)
        if p in ("skin", "trunnion") or gate.profiles(p)
    ]
    key: str = parts[0]
    for part in parts[1:]:
        key = Message("{first}; {second}", first=key, second=part)
    description = Message(
        "The gate is {width:g} m wide and {height:g} m high, of {steel} steel, in safety class {grade}, under a head "
        "of {head:g} m. The water pushes it with {horizontal:.0f} kN downstream and {vertical:z.0f} kN upward.",
        width=gate.gate.width_m,
        height=gate.gate.height_m,
        steel=_steels(gate),
        grade=gate.gate.safety_class,
        head=gate.water.head_m,
        horizontal=solved.water_load.horizontal_kN,
        vertical=solved.water_load.vertical_kN,
    )
    shading = Message(
        "Dark grey is the trunnion's casting; mid grey is where the arms merge, and any gussets."
    )
    drawing = Figure(
        "drawing",
        Message("Main dimensions"),
        partial(draw_gate, gate),
        3.6,
        [key, shading, *own_notes(result)],
    )
    counted = Message("Members count upward from the lowest, or outward from the gate's middle.")
    tailwater = Message("The tailwater stands {depth:g} m above the sill.", depth=gate.water.tailwater_m)
    return [
        Paragraph([description, tailwater] if gate.water.tailwater_m else [description]),
        drawing,
        Figure(
            "numbering",
            Message("The members' numbers"),
            partial(draw_numbering, structure_of(gate)),
            2.9,
            [counted],
        ),
        sections(gate, own_notes(result)),
    ]


def _steels(gate: GateFile) -> Measured:
    steels = (member.steel for member in structure_of(gate).members)
    names = dict.fromkeys(
        Measured(steel.name, steel.name) if steel.name else quantity(steel.fy(), "MPa", ".0f", before="fy ")
        for steel in steels
    )
    return Measured(" / ".join(names), " / ".join(name.us for name in names))


def own_notes(result: Assessment) -> list[str]:
    """They say which dimensions are assumed or fitted, so they go wherever dimensions show."""
    return [Message("Note on this gate: {notes}", notes=result.notes)] if result.notes else []


def thinning(result: Assessment) -> Message:
    return Message(
        "The depth h thins only these plates: {groups}. Any others keep their design thickness.",
        groups=", ".join(result.sweep.thinned),
    )


def stresses(result: Assessment) -> Figure:
    """Of the gate as surveyed. Where only its arms were assessed, of the depths that were swept."""
    swept = result.sweep
    checked = max(swept.responses["arm_strength"].values)
    cases = {name: case.stresses for name, case in (result.cases or {}).items() if swept.model == "shell"}
    surface = surface_of(
        swept.solutions,
        swept.depths_mm,
        checked,
        size_of("MPa", result.inputs.report_units),
        [*cases.values()],
    )
    readouts = [
        Message(
            "{depth:g} mm; arm flange stress {stress:.1f} MPa",
            depth=swept.depths_mm[index],
            stress=swept.responses["arm_strength"].values[index],
        )
        for index in surface.shown
    ]
    notes = [
        Message("Each plate has its representative thickness, on whichever side that is less.")
        if cases
        else thinning(result),
        Message(
            "Peaks at joints depend on the mesh and grow as it is refined; no check uses them. Magenta is above "
            "the scale."
        ),
        Message("The trunnion hubs and any gussets are rigid, and not drawn."),
    ]
    if swept.model == "solid":
        notes.append(
            Message("The solid is meshed anew at each depth; all depths are drawn on the first mesh.")
        )
    names = [*map(Name, cases)]
    caption = (
        Message("Stress in the gate as surveyed")
        if cases
        else Message("Stress in the closed gate under water and self-weight")
    )
    return Figure(
        "view", caption, partial(draw_view, surface, names), 3.5, notes, View(surface, readouts, names)
    )
