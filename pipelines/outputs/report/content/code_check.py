"""The checks beside β: allowable stresses, hoisting and screening."""

from .....reliability.message import Message
from ....assessment.code_checks import worst_by_check
from ....assessment.result import Assessment
from ....assessment.results.hoisting import Hoisting
from ....studies.buckling import BucklingMode
from ....studies.limit_states import safety_factor
from ..cells import BLANK, amount, number, outcome
from ..document import Block, Cell, Entry, Paragraph, Table
from ..wording.language import Name
from ..wording.units import unit_name
from .working import workings


def allowable(result: Assessment) -> list[Block]:
    if result.allowable is None:
        return []
    header: tuple[str, ...] = (
        Message("Member"),
        Message("Governing case"),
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
        return (number(row.ratio, ".2f", alarm=row.ratio > 1) if row else BLANK,) if rare_cases else ()

    rows: list[tuple[Entry, ...]] = [
        (
            Name(name),
            Name(row.case) if row.case else BLANK.text,
            unit_name(row.unit) if row.unit else BLANK.text,
            amount(row.value, row.unit, ".1f"),
            amount(row.allowable, row.unit, ".1f"),
            number(row.ratio, ".2f", alarm=not row.passes),
            outcome(row.passes),
            Name(row.source),
            *rare_ratio(name),
        )
        for name, row in result.allowable.items()
    ]
    notes = [
        Message(
            "At the representative thickness and the nominal loads. Allowable stresses include an adjustment factor "
            "of {factor:g}. This table stands beside β and does not set the verdict.",
            factor=result.inputs.criteria.allowable_factor,
        ),
        Message(
            "The standard could not be read whole, and no compliance is claimed. Check each limit against your copy; "
            "the gate file's [criteria] table changes them."
        ),
    ]
    return [
        Table("allowable", Message("Each member against its allowable value"), header, rows, notes),
        *workings(result),
    ]


def screening(result: Assessment) -> list[Block]:
    if (found := result.screening) is None:
        return []
    mode, factor = found.buckling, safety_factor(result.inputs)
    thinnest = min(group.design_mm - group.mean_mm for group in result.corrosion.values())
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
            Message("Least mean thickness of a plate group, mm"),
            amount(thinnest, "mm", ".2f"),
            amount(least, "mm", before="≥ "),
            outcome("least_thickness" not in kinds),
        ),
        (
            Message("Width over thickness of flanges and webs"),
            BLANK,
            BLANK,
            outcome("slender_plate" not in kinds),
        ),
    ]
    notes = [
        Message(
            "At the representative thickness. The buckling factor is the lowest in the usual load cases ({case}); "
            "each rare case is screened too. None of these enters β, so a gate that misses one cannot pass.",
            case=mode.case,
        ),
        Message(
            "In the lowest mode {how}, {height:z.1f} m above the sill.",
            how=_buckling(mode),
            height=mode.height_m,
        ),
    ]
    if not mode.resolved:
        notes.append(Message("The mesh may overrate this factor; radialgate buckle refines it."))
    header = (Message("Check"), Message("Value"), Message("Limit"), Message("Result"))
    return [hoisting(result.hoisting), Table("screening", Message("Screening checks"), header, rows, notes)]


def hoisting(found: Hoisting | None) -> Paragraph:
    if found is None:
        return Paragraph([Message("Hoisting was not checked.")])
    sentence = Message(
        "To start lifting takes a hoist force of {force:z.0f} kN. It overcomes moments about the trunnions of "
        "{weight:z.0f} kN·m from self-weight, {seal:z.0f} kN·m from seal friction and {trunnion:z.0f} kN·m from "
        "trunnion friction. The friction values, and which of them are assumed, are in the table of assumptions.",
        force=found.hoist_force_kN,
        weight=found.weight_moment_kNm,
        seal=found.seal_moment_kNm,
        trunnion=found.trunnion_moment_kNm,
    )
    mass = Message("The gate is taken as built, and weighs {mass:.1f} t.", mass=found.mass_t)
    friction = Message("The pin friction is {friction:.2f}.", friction=found.pin_friction)
    return Paragraph([sentence, mass, friction])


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
