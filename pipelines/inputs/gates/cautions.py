"""What a gate file may say, and yet is not used, does not agree or is not fully modelled."""

from collections.abc import Iterator

from ....geometry.gate import PLATES_OF
from ....geometry.groups import GROUPS
from ....geometry.layout import lay_out
from ....geometry.members import TABLE_OF
from ....geometry.steel import steel_named
from ....reliability.message import Message
from .load_cases import backed_lines, load_case, lug_spacing_m
from .schema import GateFile

# A certificate's yield stress is seldom further than this from its grade's.
YIELD_TOLERANCE = 0.2
_ON_A_RIB = 50.0


def file_cautions(gate: GateFile) -> list[str]:
    return [*_far_from_grade(gate), *_unused(gate), *_of_loads(gate), *_of_numbered_braces(gate)]


def planned_repairs_left_out(gate: GateFile) -> list[str]:
    if len(gate.done_repairs) == len(gate.repairs):
        return []
    return [Message("Planned repairs are left out here. A repair counts once it has its date.")]


def cover_plates_left_out(gate: GateFile) -> list[str]:
    if not gate.has_cover_plates:
        return []
    return [
        Message(
            "Cover plates are left out of studies at an even depth of corrosion, such as the published method."
        )
    ]


def repair_cautions(gate: GateFile, *, with_plates: bool = False) -> list[str]:
    """The repairs that a study leaves out. `with_plates` says that it has the cover plates."""
    return [*planned_repairs_left_out(gate), *([] if with_plates else cover_plates_left_out(gate))]


def study_cautions(gate: GateFile, case: str) -> list[str]:
    """For a study of one load case: those of the file, and what only an assessment heeds."""
    cautions = file_cautions(gate)
    if gate.hoisting.measured_force_kN and load_case(gate, case).pin_radius:
        cautions.append(
            Message(
                "The measured hoist force is not used here: the pin friction is the gate file's {friction:.3g}. "
                "An assessment gives the friction that the force implies.",
                friction=gate.hoisting.trunnion_friction,
            )
        )
    if gate.gate.kind == "surface" and (over := gate.water.head_m - gate.gate.height_m) > 0:
        cautions.append(
            Message(
                "The water stands {over:.2f} m above the gate's top, and overflow is not modelled.", over=over
            )
        )
    return cautions


def _of_loads(gate: GateFile) -> Iterator[str]:
    layout = lay_out(gate)
    off = [abs(z - 500 * lug_spacing_m(gate)) for z in backed_lines(layout)]
    if gate.hoisting.check and gate.hoisting.on_skin and layout.rib_z and min(off) > _ON_A_RIB:
        yield Message(
            "A rope lies on the skin {off:.0f} mm from the nearest vertical rib, and bends it. No wear plate is "
            "modelled.",
            off=min(off),
        )
    if (flood := gate.cases.flood) and gate.kind == "surface" and flood.head_m > gate.gate.height_m:
        yield Message(
            "The flood stands {over:.2f} m over the gate. Its pressure on the skin counts, but not the water "
            "that falls on the girders and arms, nor suction under the nappe.",
            over=flood.head_m - gate.gate.height_m,
        )


def _of_numbered_braces(gate: GateFile) -> Iterator[str]:
    entries = (*gate.corrosion.members, *gate.corrosion.damage)
    has_several_in_a_space = gate.bracing and (gate.arms.bays > 2 or gate.bracing.diagonals)
    if has_several_in_a_space and any(entry.group == "bracing" and entry.level for entry in entries):
        yield Message(
            "A level of the bracing is one single brace, and not all those between two arms. They count from the "
            "lowest: first the struts between two arms, then the diagonals."
        )


def _far_from_grade(gate: GateFile) -> Iterator[str]:
    for name in ("gate", *TABLE_OF.values()):
        table = getattr(gate, name)
        if not (table and table.steel and table.yield_MPa):
            continue
        try:
            grade = steel_named(table.steel)
        except ValueError:  # any other steel may be named beside its yield stress
            continue
        nominal = [grade.fy(thickness) for thickness in _plates_of(gate, name)]
        if nominal and all(abs(table.yield_MPa / fy - 1) > YIELD_TOLERANCE for fy in nominal):
            yield Message(
                "[{table}] gives a yield stress of {given:.0f} MPa, which is used, but {grade} has "
                "{nominal:.0f} MPa. Check both against the certificates.",
                table=name,
                given=table.yield_MPa,
                grade=table.steel,
                nominal=max(nominal) if table.yield_MPa > max(nominal) else min(nominal),
            )


def _plates_of(gate: GateFile, name: str) -> Iterator[float]:
    """The thicknesses of the plates that take their steel from a table."""
    for members in TABLE_OF.values():
        table = getattr(gate, members)
        if name == (members if table and (table.steel or table.yield_MPa) else "gate"):
            plates = PLATES_OF.get(members, (members,))
            yield from (zone.design for plate in plates for zone in gate.zones_of(plate))


def _unused(gate: GateFile) -> Iterator[str]:
    if gate.bracing and gate.arms.bays == 1:
        yield Message("[bracing] is not used: braces stand between bays, and arms.bays is 1.")
    present = gate.thinnest()
    for group in GROUPS:
        if group not in present and getattr(gate.corrosion, group):
            yield Message("[corrosion.{table}] is not used: the gate has no such members.", table=group)
