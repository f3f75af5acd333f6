"""The checks beside β: allowable stresses, and screening."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from .....fem.standards.sl74 import MODES
from .....reliability.message import Message
from ....assessment.code_checks import CodeCheck, worst_by_check
from ....assessment.findings import Kind
from ....assessment.result import Assessment
from ....assessment.results.allowable import Allowed, allowable_table
from ....inputs.gates.standard import safety_factor
from ....studies.buckling import BucklingMode
from ..cells import BLANK, amount, number, outcome, ratio
from ..document import Block, Cell, Entry, Paragraph, Table
from ..wording.language import Name
from ..wording.units import unit_name
from .factored_check import factored_check


def allowable(result: Assessment) -> list[Block]:
    if not (result.allowable and result.appraisal and result.cases):
        return []
    if result.inputs.usace_options:
        return [*factored_check(result, result.appraisal), _every_ratio(result, [*result.cases])]
    return [
        Paragraph([*_factors(result)]),
        _worst_of_each_check(
            result, result.allowable, (*result.appraisal.bearings, *result.appraisal.plate_welds)
        ),
        _every_member(result, [*result.cases]),
    ]


def _factors(result: Assessment) -> Iterator[str]:
    criteria = result.inputs.criteria
    yield Message(
        "Each plate has its representative thickness: its mean loss and one standard deviation are taken off, with "
        "whatever is known of the loss at that place. Allowable stresses are multiplied by a duty factor of {duty:g} "
        "and a factor for age of {age:g}. Those of the trunnion take neither.",
        duty=criteria.allowable_factor,
        age=criteria.age_factor,
    )
    yield Message(
        "The water is multiplied by a dynamic factor of {dynamic:g} in the stresses of the closed gate, of hoisting "
        "and of a flood. β takes none of these three factors.",
        dynamic=criteria.dynamic_factor,
    )


def _worst_of_each_check(
    result: Assessment, usual: Mapping[str, Allowed], bearings: Sequence[CodeCheck]
) -> Table:
    header: tuple[str, ...] = (
        Message("Check"),
        Message("Member"),
        Message("Governing usual case"),
        Message("Unit"),
        Message("Value"),
        Message("Allowable"),
        Message("Ratio"),
        Message("Result"),
        Message("Source of the limit"),
    )
    rare_cases = [name for name, case in (result.cases or {}).items() if case.beta is not None]
    in_rare_cases = worst_by_check(result.code_checks, rare_cases)
    if rare_cases:
        header += (Message("Highest ratio in a rare case"),)

    def rare_ratio(name: str) -> tuple[Entry, ...]:
        row = in_rare_cases.get(name)
        return (ratio(row.ratio if row else None),) if rare_cases else ()

    defects = [finding for finding in result.findings if finding.kind is Kind.DEFECT]
    damaged = {member for finding in defects for member in finding.members}

    of_damaged = {row.check for row in (*result.code_checks, *bearings) if row.member in damaged}

    def result_of(name: str, row: Allowed) -> Entry:
        is_in_doubt = row.passes and name in of_damaged
        return Cell(Message("In doubt"), alarm=True) if is_in_doubt else outcome(row.passes)

    rows: list[tuple[Entry, ...]] = [
        (
            Name(name),
            Name(row.member),
            Name(row.case) if row.case else BLANK.text,
            unit_name(row.unit) if row.unit else BLANK.text,
            amount(row.value, row.unit, ".1f"),
            amount(row.allowable, row.unit, ".1f"),
            ratio(row.ratio),
            result_of(name, row),
            Name("assumed_limit" if row.source == "assumed" else row.source),
            *rare_ratio(name),
        )
        for name, row in {**usual, **allowable_table(bearings, ["any_case"])}.items()
    ]
    of_bearings = Message(
        "The force under an arm takes no dynamic factor, and that of a rare case is divided by the case's factor on "
        "allowable values."
    )
    notes = [of_bearings] * bool(bearings)
    notes += [
        Message(
            "No ratio allows for the defects that keep the gate from passing, so their members are in doubt."
        )
    ] * bool(defects)
    caption = Message("Each check in its worst member, against its allowable value")
    return Table("allowable", caption, header, rows, notes)


def _every_member(result: Assessment, cases: Sequence[str]) -> Table:
    rows = _by_member(result, cases, lambda row: [unit_name(row.unit)], _demand)
    header = (
        Message("Member"),
        Message("Check"),
        Message("Unit"),
        *map(Name, cases),
        Message("Highest ratio"),
    )
    note = Message(
        "A row that names no side holds for both. A rare case raises the allowable value by its own factor, which the "
        "table of load cases gives."
    )
    return Table("case_stresses", Message("Each member in each load case"), header, rows, [note])


def _every_ratio(result: Assessment, cases: Sequence[str]) -> Table:
    rows = _by_member(result, cases, lambda row: [], lambda row: ratio(row.ratio if row else None))
    header = (Message("Member"), Message("Check"), *map(Name, cases), Message("Highest ratio"))
    note = Message("A row that names no side holds for both.")
    return Table("case_stresses", Message("Each member's ratios in each load case"), header, rows, [note])


def _by_member(
    result: Assessment,
    cases: Sequence[str],
    before: Callable[[CodeCheck], list[Entry]],
    shown: Callable[[CodeCheck | None], Cell],
) -> list[tuple[Entry, ...]]:
    """A left and a right member share a row if they show the same figures."""
    by_member: dict[tuple[str, str], dict[str, CodeCheck]] = {}
    for row in (row for row in result.code_checks if row.is_of_load):
        by_member.setdefault((row.check, row.member), {})[row.case] = row

    alike: dict[tuple[str, ...], list[tuple[str, list[Entry]]]] = {}
    for (check, member), by_case in by_member.items():
        values = [shown(by_case.get(case)) for case in cases]
        worst = max(by_case.values(), key=lambda row: row.ratio)
        twins = member.removesuffix("_left").removesuffix("_right")
        key = (check, twins, *(cell.text for cell in (*values, ratio(worst.ratio))))
        alike.setdefault(key, []).append((member, [*before(worst), *values, ratio(worst.ratio)]))
    return [
        (Name(twins if others else member), Name(f"aspect_{_aspect(check)}"), *figures)
        for (check, twins, *_), ((member, figures), *others) in alike.items()
    ]


def _demand(row: CodeCheck | None) -> Cell:
    if row is None:
        return BLANK
    return replace(amount(row.demand, row.unit, ".0f" if row.unit == "MPa" else ".1f"), alarm=row.ratio > 1)


def _aspect(check: str) -> str:
    """Such as in_plane, of arm_1_in_plane."""
    return max((mode.aspect for mode in MODES if check.endswith(mode.aspect)), key=len)


def screening(result: Assessment) -> list[Block]:
    if (found := result.screening) is None:
        return []
    mode, factor = found.buckling, safety_factor(result.inputs)
    least = result.inputs.criteria.least_thickness_mm
    kinds = {finding.kind for finding in result.findings}
    rows: list[tuple[Entry, ...]] = [
        (
            Message("Lowest linear buckling factor"),
            number(mode.factor, ".2f" if mode.factor < 10 else ".0f"),
            Cell(f"≥ {factor:g}", factor),
            outcome(mode.factor >= factor),
        ),
        (
            Message("Least mean thickness of a member's plate, mm"),
            amount(found.least_mean_thickness_mm, "mm", ".2f"),
            amount(least, "mm", before="≥ "),
            outcome("least_thickness" not in kinds),
        ),
    ]
    rows = rows if least else rows[:1]
    notes = [
        Message(
            "Buckling and widths are at the representative thickness. "
            "The buckling factor is the lowest in the usual load cases ({case}); "
            "each rare case is screened too. None of these enters β, so a gate that misses one cannot pass.",
            case=mode.case,
        ),
        Message(
            "In the lowest mode {how}, {height:z.1f} m above the sill.",
            how=_buckling(mode),
            height=mode.height_m,
        ),
    ]
    notes += [
        Message(
            "The limit on thickness is for a member's mean. At its representative thickness, the thinnest place has "
            "{thickness:.2f} mm.",
            thickness=found.least_thickness_mm,
        )
        if least
        else Message("The thinnest place has {thickness:.2f} mm.", thickness=found.least_thickness_mm),
        Message("Some flange or web is too slender for the code's formulas.")
        if "slender_plate" in kinds
        else Message(
            "No flange or web is too slender for the code's formulas. β allows for any local buckling."
        ),
    ]
    if not mode.resolved:
        notes.append(Message("The mesh may overrate this factor; the buckling analysis refines it."))
    header = (Message("Check"), Message("Value"), Message("Limit"), Message("Result"))
    return [Table("screening", Message("Screening checks"), header, rows, notes)]


def _buckling(mode: BucklingMode) -> Message:
    arm = Name(f"arm_{mode.arm_level}")
    if mode.plate is None:
        return {
            "arm_in_plane": Message("the {what} bends in the main frame's plane", what=arm),
            "arm_out_of_plane": Message("the {what} bends out of the main frame's plane", what=arm),
            "arm_twist": Message("the {what} twists out of the main frame's plane", what=arm),
        }[mode.kind]
    plate = Message("{part} ({arm})", part=mode.plate, arm=arm) if mode.arm_level else Name(mode.plate)
    if mode.kind == "member":
        return Message("the {what} moves sideways as a member", what=plate)
    return Message("the {what} buckles locally", what=plate)
