"""The load cases side by side, and the trunnions."""

from collections.abc import Mapping
from dataclasses import astuple

from .....reliability.message import Message
from ....assessment.model.nominal import WITH_DYNAMIC_FACTOR
from ....assessment.result import Assessment
from ....assessment.results.cases import CaseResult
from ....inputs.gates.load_cases import load_case
from ....inputs.gates.standard import standard_of
from ..cells import BLANK, amount, beta, number, percent
from ..document import Block, Cell, Entry, Paragraph, Table
from ..wording.language import Name


def load_cases(result: Assessment) -> list[Block]:
    if not result.cases:
        return []
    return [_cases(result, result.cases), _trunnions(result, result.cases)]


def reliability(result: Assessment) -> list[Block]:
    if not result.cases:
        return []
    has_rare = any(case.beta_given is not None for case in result.cases.values())
    return [
        Paragraph([reference_period(result)]),
        *([_reliability(result, result.cases)] if has_rare else []),
    ]


def _cases(result: Assessment, cases: Mapping[str, CaseResult]) -> Table:
    gate = result.inputs
    standard = standard_of(gate)
    usual_head = 1e3 * max(gate.water.head_m, gate.nominal_head_m)
    rows = []
    for name, case in cases.items():
        loads = load_case(gate, name)
        is_assumed = name in gate.rare_cases and "probability" not in gate.rare_cases[name].model_fields_set
        rows.append(
            (
                Name(name),
                amount(loads.head_for(usual_head) / 1e3, "m"),
                amount(loads.tailwater / 1e3, "m"),
                number(gate.criteria.dynamic_factor if name in WITH_DYNAMIC_FACTOR else 1),
                standard.combination(name, standard.dead_factors[0]) or ""
                if standard.dead_factors
                else number(case.allowable_factor),
                _assumed(case.probability) if is_assumed else number(case.probability),
            )
        )
    header = (
        Message("Load case"),
        Message("Head, m"),
        Message("Tailwater, m"),
        Message("Dynamic factor"),
        Message("Combination") if standard.dead_factors else Message("Factor on allowable values"),
        Message("Probability"),
    )
    note = Message(
        "Self-weight acts in every case. A rare case's own load is given among the inputs, in the annex."
    )
    notes = [note, *left_out(result)]
    if standard.dead_factors:
        symbols = Message(
            "D is the dead load, which is also tried with a factor of {least:g}. Hs is the water, Fs the seals' "
            "friction, Ft the pins' and Fb the guides'. Q is the stalled hoist, IX ice or debris, Hw a wave, G silt, "
            "and EQ an earthquake. The factor of Ft is on the coefficient, under the factored reaction. The "
            "probabilities are for β.",
            least=standard.dead_factors[-1],
        )
        notes.insert(0, symbols)
    return Table("load_cases", Message("Load cases"), header, rows, notes)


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
    of_the_sill = Message(
        "In a rare case the gate may lift off its sill, and the last column is the share of the sill that still bears. "
        "The closed gate is held all along it, so a stress near the sill can be lower under more water."
    )
    return Table("cases", Message("Reliability in each load case"), header, rows, [note, of_the_sill])


def _assumed(value: float) -> Cell:
    return Cell(Message("{what} (assumed)", what=f"{value:g}"), value)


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
