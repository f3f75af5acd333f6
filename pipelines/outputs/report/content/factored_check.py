"""The code check of a standard with factored loads: each demand against its design strength."""

from collections.abc import Iterator
from functools import partial

from .....reliability.message import Message
from ....assessment.appraisal import Appraisal
from ....assessment.code_checks import CodeCheck, worst_by_check
from ....assessment.result import Assessment
from ..cells import BLANK, amount, number, outcome, ratio
from ..document import Block, Entry, Figure, Paragraph, Table
from ..figures.charts import draw_against_friction
from ..wording.language import Name
from ..wording.units import unit_name

_SUM_OF_SHARES = ("Pu", "φPn", "Mux", "φMnx", "Muy", "φMny")  # the symbols of its terms in a working


def factored_check(result: Assessment, appraisal: Appraisal) -> list[Block]:
    return [
        Paragraph([*_basis(result, appraisal)]),
        _worst_of_each_check(result, appraisal),
        _forces_and_strengths(result),
        *_against_friction(result, appraisal),
    ]


def _basis(result: Assessment, appraisal: Appraisal) -> Iterator[str]:
    yield Message(
        "The factored loads of EM 1110-2-2107 are held against α φ Rn, with the strengths of AISC 360-16 for the "
        "corroded sections. No compliance with either is claimed. Each plate has its representative thickness: its "
        "mean loss and one standard deviation are taken off, with whatever is known of the loss at that place."
    )
    yield Message(
        "Cb is 1, and a rolled shape is checked as a welded one without its fillets. The skin, the diaphragms and "
        "the place where arms merge are checked for first yield, under their highest stress."
    )
    if (dynamic := result.inputs.criteria.dynamic_factor) != 1:
        yield Message(
            "In the closed gate, in hoisting and in a flood, the factored water is also multiplied by the gate file's "
            "dynamic factor of {dynamic:g}.",
            dynamic=dynamic,
        )
    if appraisal.checks_left_out:
        yield Message(
            "These checks are not made, since the formulas do not cover their sections: {groups}.",
            groups=", ".join(appraisal.checks_left_out),
        )


def _worst_of_each_check(result: Assessment, appraisal: Appraisal) -> Table:
    checks = (*result.code_checks, *appraisal.bearings, *appraisal.plate_welds)
    worst = worst_by_check(checks, {row.case for row in checks}).values()

    def figures(row: CodeCheck) -> tuple[Entry, ...]:
        if row.is_of_load and not row.unit:
            return BLANK.text, BLANK, BLANK
        unit = unit_name(row.unit) if row.unit else BLANK.text
        return unit, amount(row.demand, row.unit, ".1f"), amount(row.capacity, row.unit, ".1f")

    rows: list[tuple[Entry, ...]] = [
        (
            Name(row.check),
            Name(row.member),
            Name(row.case) if row.is_of_load else BLANK.text,
            *figures(row),
            ratio(row.ratio),
            outcome(row.ratio <= 1),
        )
        for row in sorted(worst, key=lambda row: not row.is_of_load)
    ]
    header = (
        Message("Check"),
        Message("Member"),
        Message("Governing case"),
        Message("Unit"),
        Message("Demand"),
        Message("Capacity"),
        Message("Ratio"),
        Message("Result"),
    )
    note = Message(
        "A row without a unit adds up several shares of the strength. Deflections and the pressure on a bush are for "
        "loads without factors. The least thickness is held against the skin as built."
    )
    return Table("allowable", Message("Each check in its worst member and load case"), header, rows, [note])


def _forces_and_strengths(result: Assessment) -> Table:
    """An arm's row is that of its stability. That of its worst section has the same terms, with no buckling."""
    by_case = (worst_by_check(result.code_checks, [case]).values() for case in result.cases or ())
    checks = [row for of_case in by_case for row in of_case if not row.check.endswith("_strength")]
    order = [*dict.fromkeys(row.check for row in checks)]
    rows: list[tuple[Entry, ...]] = []
    for row in sorted(checks, key=lambda row: order.index(row.check)):
        values = {step.symbol: step.value for step in row.steps}
        if not values.keys() >= {*_SUM_OF_SHARES}:
            continue
        forces = (amount(values[symbol] / 1e3, "kN", "z.0f") for symbol in _SUM_OF_SHARES[:2])
        moments = (amount(values[symbol] / 1e6, "kN·m", "z.1f") for symbol in _SUM_OF_SHARES[2:])
        dead_factor = float((row.combination or "1").split()[0])
        rows.append(
            (Name(row.member), Name(row.case), number(dead_factor), *forces, *moments, ratio(row.ratio))
        )
    header = (
        Message("Member"),
        Message("Load case"),
        Message("Factor on D"),
        *(
            Message("{symbol}, {unit}", symbol=symbol, unit=unit_name("kN·m" if "M" in symbol else "kN"))
            for symbol in _SUM_OF_SHARES
        ),
        Message("Ratio"),
    )
    note = Message(
        "For each level's arms and girder, for the ribs and for the braces: the worst member, at its worst place. Pu "
        "is positive in compression, and the moments hold their second-order factors. The strengths hold α. The ratio "
        "is that of AISC H1, or for an angle that of H2 about its principal axes."
    )
    return Table("factored_forces", Message("Factored forces and design strengths"), header, rows, [note])


def _against_friction(result: Assessment, appraisal: Appraisal) -> list[Block]:
    if not (appraisal.against_friction and result.hoisting):
        return []
    draw = partial(draw_against_friction, appraisal.against_friction, result.hoisting.pin_friction)
    note = Message(
        "In any load case, and before the factor on the friction. A case that states its own friction keeps that. The "
        "bearing of the arms on the girders is left out."
    )
    return [
        Figure("friction", Message("The highest ratio against the friction in the pins"), draw, 2.3, [note])
    ]
