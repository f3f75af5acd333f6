"""What it takes to open the gate and to close it, with the working."""

import math

from .....fem.standards.sl74 import CLOSING_WEIGHT_FACTOR, HOIST_FRICTION_FACTOR, HOIST_WEIGHT_FACTOR
from .....geometry.steel import GRAVITY
from .....reliability.message import Message
from ....assessment.model.random_loads import MOST_FRICTION
from ....assessment.result import Assessment
from ....assessment.results.hoisting import Hoisting
from ....inputs.gates.load_cases import pin_diameter_mm
from ..cells import BLANK, amount
from ..document import Block, Code, Entry, Paragraph, Table
from ..wording.language import Name
from ..wording.units import unit_name


def hoisting(result: Assessment) -> list[Block]:
    if result.cases is None:
        return []
    if (found := result.hoisting) is None:
        return [Paragraph([Message("Hoisting was not checked.")])]
    return [_forces(result, found), Paragraph(_of_the_friction(found))]


def _forces(result: Assessment, found: Hoisting) -> Table:
    def row(
        meaning: str, formula: str, value: float | None, unit: str, spec: str = "z.1f"
    ) -> tuple[Entry, ...]:
        return meaning, Code(formula or BLANK.text), unit_name(unit), amount(value, unit, spec)

    friction = f"{HOIST_FRICTION_FACTOR:g} (Ms + Mp)"
    weight = found.mass_t * GRAVITY / 1e3
    diameter = pin_diameter_mm(result.inputs)
    friction_lever = found.pin_friction * diameter / 2e3
    on_the_pins = found.trunnion_moment_kNm / friction_lever if friction_lever else None
    radius = result.inputs.gate.radius_m
    rows = [
        row(
            Message("Mass of the gate as built")
            if result.inputs.gate.mass_t
            else Message("Mass of the plates as built, with an assumed tenth for fittings"),
            "",
            found.mass_t,
            "t",
        ),
        row(Message("Its weight"), "G", weight, "kN"),
        row(Message("Lever of its weight"), "a", found.weight_moment_kNm / weight, "m", ".3f"),
        row(Message("Moment of its weight"), "Mg = G a", found.weight_moment_kNm, "kN·m"),
        row(Message("Friction of both side seals"), "Fs", found.seal_moment_kNm / radius, "kN", ".2f"),
        row(Message("Radius of the skin"), "R", radius, "m", ".3f"),
        row(Message("Moment of the seals' friction"), "Ms = Fs R", found.seal_moment_kNm, "kN·m"),
        row(Message("Radial force and side thrust on both pins"), "P", on_the_pins, "kN"),
        row(Message("Diameter of a pin"), "d", diameter, "mm", ".0f"),
        row(Message("Moment of the pins' friction"), "Mp = μ P d / 2", found.trunnion_moment_kNm, "kN·m"),
        row(Message("Lever of the hoist"), "r", found.lever_m, "m", ".3f"),
        row(Message("Opening force without factors"), "(Ms + Mp + Mg) / r", found.hoist_force_kN, "kN"),
        row(
            Message("Opening force"),
            f"({friction} + {HOIST_WEIGHT_FACTOR:g} Mg) / r",
            found.opening_force_kN,
            "kN",
        ),
        *(
            row(Message("Opening force: {case}", case=name), "", case.opening_force_kN, "kN")
            for name, case in (result.cases or {}).items()
            if case.opening_force_kN is not None and name != "hoisting"
        ),
        row(Message("Measured opening force"), "", result.inputs.hoisting.measured_force_kN, "kN"),
        row(Message("Hoist's capacity"), "", found.capacity_kN, "kN"),
        row(
            Message("Closing force"),
            f"({friction} − {CLOSING_WEIGHT_FACTOR:g} Mg) / r",
            found.closing_force_kN,
            "kN",
        ),
        row(Message("Hoist's capacity in closing"), "", result.inputs.hoisting.closing_capacity_kN, "kN"),
    ]
    notes = [
        Message(
            "Under the usual head, with a pin friction μ of {friction:.2f}. Moments are about the trunnion axis. A "
            "gate whose closing force is negative closes by its own weight. Water under the gate's lip is not "
            "modelled.",
            friction=found.pin_friction,
        )
    ]
    if result.inputs.hoisting.kind != "ropes":
        notes.append(Message("The buckling of the rod or the screw is not checked."))
    header = (Message("Quantity"), Message("Formula"), Message("Unit"), Message("Value"))
    caption = Message("Opening and closing ({name})", name=Name(result.inputs.hoisting.kind))
    return Table("hoisting", caption, header, [each for each in rows if each[-1] is not BLANK], notes)


def _of_the_friction(found: Hoisting) -> list[str]:
    said: list[str] = []
    if found.limiting_friction is None:
        said.append(
            Message("The target holds up to a pin friction of {friction:g} at least.", friction=MOST_FRICTION)
        )
    elif found.limiting_friction:
        said.append(
            Message(
                "The target is lost at a pin friction of {friction:.2f}; the weakest then: {member}.",
                friction=math.floor(100 * found.limiting_friction) / 100,
                member=found.limiting_member,
            )
        )
    else:
        said.append(Message("The target is missed whatever the pins' friction in ordinary hoisting."))
    if found.implied_friction is not None and found.implied_friction >= 0:
        said.append(
            Message(
                "The measured hoist force implies a pin friction of {friction:.2f}, if the weight and the seals are as "
                "modelled.",
                friction=found.implied_friction,
            )
        )
    elif found.implied_friction is not None:
        said.append(
            Message(
                "The measured hoist force is less than the modelled weight and seals alone need, so it shows no "
                "pin friction."
            )
        )
    return said
