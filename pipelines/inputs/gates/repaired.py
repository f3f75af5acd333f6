"""A gate file as its repairs leave it."""

import datetime
from collections.abc import Sequence

from ....geometry.components import Components
from ....geometry.structure import structure_of
from ... import clock
from .read import read_gate
from .repair_table import RepairEntry
from .repairs import on_members, repair_records
from .schema import GateFile


def with_new_bearings(gate: GateFile) -> GateFile:
    """With the friction and the kind of the latest bearings. A hoist force that was measured before them is dropped."""
    bearings = [entry for _, entry in gate.done_repairs if entry.kind == "bearing"]
    if not bearings:
        return gate
    latest = max(reversed(bearings), key=lambda entry: entry.done or "")
    changes: dict[str, float | None] = {"trunnion_friction": latest.friction}
    if latest.friction_cov is not None:
        changes["trunnion_friction_cov"] = latest.friction_cov
    done, measured = latest.done or "", gate.hoisting.measured_date
    is_only_tried = done >= clock.today().isoformat()
    if measured < done if measured else is_only_tried:
        changes |= dict.fromkeys(("measured_force_kN", "measured_head_m", "measured_date"))
    outline = gate.gate.model_copy(update={"bearing": latest.bearing}) if latest.bearing else gate.gate
    return gate.model_copy(update={"hoisting": gate.hoisting.model_copy(update=changes), "gate": outline})


def as_planned(gate: GateFile, day: datetime.date, further: Sequence[RepairEntry] = ()) -> GateFile:
    """The gate, had its planned repairs and some `further` ones been done on that day."""
    done = tuple(
        entry if entry.done else entry.model_copy(update={"done": day.isoformat()})
        for entry in (*gate.repairs, *further)
    )
    return read_gate(gate.model_copy(update={"repairs": done})).reading_from(gate._copies)


def check_repairs(gate: GateFile) -> None:
    """Refuses a repair that does not fit, whether it is done or only planned."""
    day = clock.today()
    planned = as_planned(gate, day)
    repair_records(planned, [*on_members(planned.done_repairs, Components(structure_of(planned)))], day, day)


def stated_mass_t(gate: GateFile) -> float | None:
    """The mass on the drawings, with that of any braces that were added since."""
    if not (gate.gate.mass_t and gate.added_braces):
        return gate.gate.mass_t
    repairs = on_members(gate.done_repairs, Components(structure_of(gate)))
    return gate.gate.mass_t + sum(repair.steel_t for repair in repairs if repair.entry.kind == "brace")
