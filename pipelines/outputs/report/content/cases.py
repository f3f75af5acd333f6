"""The load cases side by side, and the trunnions."""

import math
from collections.abc import Mapping
from dataclasses import astuple

from .....fem.standards.sl74 import HOIST_FRICTION_FACTOR, HOIST_WEIGHT_FACTOR
from .....reliability.message import Message
from ....assessment.model.random_loads import MOST_FRICTION
from ....assessment.result import Assessment
from ....assessment.results.cases import CaseResult
from ....assessment.results.hoisting import Hoisting
from ..cells import BLANK, amount, beta, number, percent
from ..document import Block, Cell, Entry, Paragraph, Table
from ..wording.language import Name
from ..wording.units import unit_name


def load_cases(result: Assessment) -> list[Block]:
    if not result.cases:
        return []
    rare = any(case.beta_given is not None for case in result.cases.values())
    return [
        Paragraph([reference_period(result)]),
        *([_reliability(result, result.cases)] if rare else []),
        _stresses(result, result.cases),
        _trunnions(result, result.cases),
        *([Paragraph([*lifting(result.hoisting), *_rare_openings(result.cases)])] if result.hoisting else []),
    ]


def reference_period(result: Assessment) -> Message:
    """The period that the whole gate's β is for."""
    return Message(
        "β and the failure probability are for a reference period of {years:g} years, with no further corrosion.",
        years=result.inputs.load.reference_years,
    )


def left_out(result: Assessment) -> list[str]:
    if not result.cases_left_out:
        return []
    return [Message("Load cases left out: {groups}.", groups=", ".join(result.cases_left_out))]


def _reliability(result: Assessment, cases: Mapping[str, CaseResult]) -> Table:
    assert result.system
    header = (
        Message("Load case"),
        Message("Probability"),
        Message("β if it occurs"),
        Message("β with its probability"),
        Message("Weakest limit state"),
        Message("Sill bearing, %"),
    )
    usual, target = result.system.beta_usual, result.system.target
    names = ", ".join(name for name, case in cases.items() if case.beta_given is None)
    rows: list[tuple[Entry, ...]] = [
        (Message("{groups}", groups=names), number(1), beta(usual), beta(usual, target), BLANK.text, BLANK)
    ]
    for name, table in result.inputs.rare_cases.items():
        case, stated = cases[name], "probability" in table.model_fields_set
        rows.append(
            (
                Name(name),
                number(case.probability) if stated else _assumed(case.probability),
                beta(case.beta_given),
                beta(case.beta, target),
                Name(case.governing or ""),
                percent(case.sill_contact),
            )
        )
    note = Message(
        "A probability is that of the case occurring within {years:g} years. The gate's β, its years left and all "
        "advice count every case with its probability. The water's random factor acts on a case's own load too.",
        years=result.inputs.load.reference_years,
    )
    return Table("cases", Message("Reliability in each load case"), header, rows, [note])


def _assumed(value: float) -> Cell:
    return Cell(Message("{what} (assumed)", what=f"{value:g}"), value)


def _stresses(result: Assessment, cases: Mapping[str, CaseResult]) -> Table:
    rows: list[tuple[Entry, ...]] = []
    for name, member in (result.members or {}).items():
        values, ratios = (
            [getattr(case, key).get(name) for case in cases.values()] for key in ("values", "ratios")
        )
        spec = ".0f" if member.unit == "MPa" else ".1f"
        rows.append((Name(name), unit_name(member.unit), *(amount(one, member.unit, spec) for one in values)))
        rows.append(
            (Name(name), Message("Ratio"), *(number(one, ".2f", alarm=(one or 0) > 1) for one in ratios))
        )
    header = (Message("Limit state"), Message("Unit"), *map(Name, cases))
    note = Message(
        "At the representative thickness and the nominal loads, on the worse side. The ratio is to the allowable value "
        "of SL 74, which a rare case raises by its own factor."
    )
    return Table("case_stresses", Message("Each member in each load case"), header, rows, [note])


def _trunnions(result: Assessment, cases: Mapping[str, CaseResult]) -> Table:
    header = (
        Message("Load case"),
        Message("Pin"),
        Message("Downstream, kN"),
        Message("Upward, kN"),
        Message("Outward, kN"),
        Message("Tilting moment, kN·m"),
        Message("Friction moment, kN·m"),
    )
    rows: list[tuple[Entry, ...]] = []
    for name, case in cases.items():
        alike = len({astuple(pin)[1:] for pin in case.trunnions}) == 1
        for pin in case.trunnions[: 1 if alike else None]:
            forces = (amount(one, "kN", "z.0f") for one in (pin.downstream_kN, pin.upward_kN, pin.thrust_kN))
            moments = (
                amount(one, "kN·m", "z.1f") for one in (pin.tilting_moment_kNm, pin.friction_moment_kNm)
            )
            rows.append((Name(name), Message("Each") if alike else Name(pin.side), *forces, *moments))
    notes = [
        Message(
            "As the gate acts on the pin, with no load factor. Where a case may be on either side, it is shown on the "
            "right, and each pier must take the worse of the two rows."
        )
    ]
    if result.inputs.hoisting.pin_diameter_mm is None:
        notes.append(Message("The pin and its bush are not checked: give hoisting.pin_diameter_mm."))
    return Table("trunnions", Message("Forces on the trunnions"), header, rows, notes)


def _rare_openings(cases: Mapping[str, CaseResult]) -> list[str]:
    return [
        Message(
            "{case}: the factored opening force is {force:z.0f} kN.", case=name, force=case.opening_force_kN
        )
        for name, case in cases.items()
        if case.opening_force_kN is not None and name != "hoisting"
    ]


def lifting(found: Hoisting) -> list[str]:
    said: list[str] = [
        Message(
            "With factors of {friction:.1f} on friction and {weight:.1f} on weight, the opening force is "
            "{force:z.0f} kN.",
            friction=HOIST_FRICTION_FACTOR,
            weight=HOIST_WEIGHT_FACTOR,
            force=found.opening_force_kN,
        )
    ]
    if found.capacity_kN:
        said.append(Message("The hoist's capacity is {force:.0f} kN.", force=found.capacity_kN))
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
