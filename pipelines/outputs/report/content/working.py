"""The calculation book: the governing check of each kind, line by line, for an engineer with a calculator."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from itertools import pairwise

from .....fem.standards.working import Step
from .....geometry.layout import lay_out
from .....reliability.message import Message
from ....assessment.code_checks import CodeCheck
from ....assessment.result import Assessment
from ..document import Block, Cell, Entry, Equation, Paragraph, Table
from ..wording.units import Measured
from .us_working import in_us_units

_NUMBER = re.compile(r"(?<![\w.])\d+(?:\.\d+)?(?:e[+-]\d+)?")
_WHOLE = re.compile(r"[\w.]+|\([^()]*\)")  # and so squared without further brackets
_ROUND_OFF = 1e-14
_SIGNS = {
    "**2": "²",
    "**3": "³",
    "**": "^",
    "*": " × ",
    "sqrt": "√",
    "pi": "π",
    "-": "−",
    "<=": "≤",
    ">=": "≥",
}
# Of these, only the worst is written out.
_AS_ONE = {"pin_bending": "trunnion", "pin_shear": "trunnion", "bush_pressure": "trunnion"}
# The chapter has the worst check of each of these kinds of member, and of each joint. An annex has the others.
_MAIN_KINDS = ("arm", "girder", "rib", "skin")
_OF_JOINTS = ("weld", "bolts")


def calculation_book(result: Assessment) -> list[Block]:
    if not (result.appraisal and result.members):
        return []
    if not _has_a_book(result):
        return [
            Paragraph([Message("The working of every check is in the file of results, in metric units.")])
        ]
    introduction = Message(
        "Each table is for the member, the place and the load case with the highest ratio of its kind. Forces are "
        "those of the finite-element model, with their factors. The annex has the other kinds. Deflections, "
        "slendernesses and the trunnion's lesser checks are worked in the file of results."
    )
    thicknesses = Message(
        "The mean loss and its standard deviation are those of the table of corrosion by member. The local loss is the "
        "stated damage and the worst section that was read, beyond that mean, anywhere in the steel that has to fail: "
        "for an arm's stability, anywhere along it. Where a loss's extent is not known, each check takes the worse of "
        "the forces with a long and a short one, so two tables may differ a little in the same force."
    )
    return [Paragraph([introduction, thicknesses]), *_tables(result, in_chapter=True)]


def further_workings(result: Assessment) -> list[Block]:
    if not (result.appraisal and result.members and _has_a_book(result)):
        return []
    return [*_tables(result, in_chapter=False)]


def _has_a_book(result: Assessment) -> bool:
    """The Chinese formulas hold numbers with units, and so cannot be shown in others."""
    return result.inputs.report_units == "metric" or result.inputs.usace_options is not None


def _tables(result: Assessment, *, in_chapter: bool) -> Iterator[Table]:
    rows = governing_of_each_kind(result)
    # The table that is also written as a sheet. Under factored loads β's limit states are no code checks.
    assert result.appraisal
    main = result.appraisal.governing if result.inputs.usace_options else _of_beta(result)
    if all(row.check != main.check for row in rows.values()):
        rows["beta"] = main
    for kind, row in rows.items():
        if _is_main(kind, rows) == in_chapter:
            key = "working" if row.check == main.check else f"working_{kind}"
            yield _table(key, _named(row), row.steps, [*_place(row, result), *_thicknesses(row)])


def _is_main(kind: str, rows: Mapping[str, CodeCheck]) -> bool:
    """A check that fails is in the chapter too, and so is the highest of all."""
    if kind.endswith(_OF_JOINTS) or rows[kind].ratio >= min(max(row.ratio for row in rows.values()), 1.0):
        return True
    member = kind.split("_")[0]
    alike = [each for each in rows if each.startswith(f"{member}_") and not each.endswith(_OF_JOINTS)]
    return member in _MAIN_KINDS and kind == max(alike, key=lambda each: rows[each].ratio)


def with_local_buckling(result: Assessment) -> list[Block]:
    """The demand that β takes for its governing limit state, where that is more than the code check's."""
    if not result.members or result.inputs.report_units != "metric":
        return []
    row = _of_beta(result)
    caption = Message(
        "{which}, on what local buckling leaves of the plates, as β takes it", which=_named(row)
    )
    return (
        [_table("working_with_buckling", caption, row.with_buckling.steps, [])] if row.with_buckling else []
    )


def governing_of_each_kind(result: Assessment) -> dict[str, CodeCheck]:
    """A deflection or a slenderness needs no working, unless it fails."""
    assert result.appraisal
    governing: dict[str, CodeCheck] = {}
    for row in (*result.code_checks, *result.appraisal.bearings, *result.appraisal.plate_welds):
        mode = re.sub(r"_\d+", "", row.check)
        kind = _AS_ONE.get(mode, mode)
        is_wanted = (row.is_of_load and row.unit != "mm") or row.ratio > 1
        if is_wanted and (kind not in governing or row.ratio > governing[kind].ratio):
            governing[kind] = row
    return governing


def _of_beta(result: Assessment) -> CodeCheck:
    """That of the limit state which governs β."""
    assert result.members
    check = result.verdict.governing
    case = result.members[check].governing_case
    return max(
        (row for row in result.effects if (row.check, row.case) == (check, case)),
        key=lambda row: row.ratio,
    )


def _named(row: CodeCheck) -> Message:
    return Message("Working: {name} ({member}; {case})", name=row.check, member=row.member, case=row.case)


def _place(row: CodeCheck, result: Assessment) -> Iterator[str]:
    if row.combination:
        yield Message("The combination is {combination}.", combination=row.combination)
    if row.check.endswith("_bearing"):
        yield Message(
            "The force is the greatest anywhere in that level's arms. "
            "Each plate is the thinnest of its kind in the gate."
        )
        return
    if re.fullmatch(r"girder_\d+_(?:shear|weld)", row.check):
        yield Message(
            "The shear is the greatest anywhere in this panel of the web, between two diaphragms or stiffeners. "
            "The place is where the panel is thinnest."
        )
    if "bracing" in row.member and any(
        step.symbol == "N" and "tension" in step.meaning for step in row.steps
    ):
        yield Message(
            "Here a moment is positive if it stretches the side of positive y or x. The table of forces follows the "
            "right-hand rule in the member's axes, so its signs may differ."
        )
    if row.check == "bracing_weld" and (weld := result.inputs.joints.bracing_weld) and weld.weld_length_mm:
        yield Message("The moments are about the middle of the web, as in the table of forces.")
    if re.fullmatch(r"arm_\d_(?:\w+_plane|stability)", row.check):
        yield Message(
            "The length lx runs from the trunnion's axis to the centroid of the girder with its skin. The length ly is "
            "the longest between two points that are held sideways: the casting, a brace or the girder."
        )
    if row.member.startswith("rib") and result.inputs.ribs.direction == "horizontal" and not row.across_m:
        yield Message("The place is in the middle of the gate.")
    if row.member.startswith("arm_") and row.along_m:
        # The steel that fails there is taken from both sides of the first section, which is at the casting.
        along = max(row.along_m, lay_out(result.inputs).hub_length / 1e3 * (row.member != "arm_root"))
        yield Message("The place is {along:.2f} m from the trunnion.", along=along)
    elif row.along_m and "bracing" not in row.member:
        yield Message("The place is {along:.2f} m up the skin from the sill.", along=row.along_m)
    if row.member.startswith("skin"):
        yield _panel(row, result)
    if row.across_m:
        from_the_left = row.across_m + result.inputs.gate.width_m / 2
        yield Message("It is {across:.2f} m from the gate's left edge.", across=from_the_left)


def _panel(row: CodeCheck, result: Assessment) -> Message:
    """The skin's panel at that place. On an edge, that is the greater of two."""
    layout = lay_out(result.inputs)
    angle = layout.sill_angle + 1e3 * row.along_m / layout.radius
    z = abs(1e3 * row.across_m)
    heights = [
        layout.radius * (high - low)
        for low, high in pairwise(layout.bay_angles)
        if low - 1e-6 <= angle <= high + 1e-6
    ]
    lines = sorted({*layout.bay_z, *(-line for line in layout.bay_z)})
    widths = [high - low for low, high in pairwise(lines) if low - 1e-3 <= z <= high + 1e-3]
    return Message(
        "It is {above:.2f} m above the sill, in a panel {width:.0f} mm wide and {height:.0f} mm high.",
        above=(layout.radius * math.sin(angle) - layout.sill_y) / 1e3,
        width=max(widths, default=0.0),
        height=max(heights, default=0.0),
    )


def _thicknesses(row: CodeCheck) -> Iterator[str]:
    sums = [
        Message(
            "{group}, {design:g} − {mean:.3f} − {sd:.3f} − {local:.3f} mm = {left:.3f} mm",
            group=plate.group,
            design=plate.design_mm,
            mean=plate.mean_mm,
            sd=plate.sd_mm,
            local=plate.local_mm,
            left=plate.left_mm,
        )
        for plate in row.plates
    ]
    if sums:
        yield Message(
            "Thickness as built, less the mean loss, one standard deviation and the local loss: {listing}.",
            listing=_listed(sums),
        )


def _listed(items: Sequence[Message]) -> Message:
    return reduce(lambda first, second: Message("{first}; {second}", first=first, second=second), items)


def _table(key: str, caption: Message, steps: Sequence[Step], place: Sequence[str]) -> Table:
    """The inputs stand in a sentence above it."""
    worked = [step for step in steps if step.formula not in (None, step.expression)]
    in_us = in_us_units(steps)
    inputs = [
        Message(
            "{what} {symbol} = {value}",
            what=_meaning(step),
            symbol=step.symbol,
            value=_both_values(step, in_us[step.symbol]),
        )
        for step in steps
        if step not in worked
    ]
    header = (Message("Quantity"), Message("Formula"), Message("Value"))
    lead = [*place, Message("Given: {listing}", listing=_listed(inputs))]
    return Table(key, caption, header, [_row(step, in_us[step.symbol]) for step in worked], lead=lead)


def _row(step: Step, in_us: Step) -> tuple[Entry, ...]:
    assert step.formula
    condition = f"  [{_as_printed(step.condition)}]" if step.condition else ""
    numbers = Measured(*(_as_printed(each.expression) + condition for each in (step, in_us)))
    symbol = "u" if step.symbol == "ratio" else step.symbol
    equation = Equation(symbol, _with_rounded_numbers(step.formula), _as_printed(step.formula), numbers)
    return _meaning(step), equation, Cell(_both_values(step, in_us), step.value)


def _both_values(step: Step, in_us: Step) -> Measured:
    return Measured(_value(step), _value(in_us))


def _meaning(step: Step) -> str:
    return Message("{what} ({which})", what=step.meaning, which=step.clause) if step.clause else step.meaning


def _value(step: Step) -> str:
    return f"{_rounded(step.value)} {step.unit}".replace("-", "−").strip()


def _with_rounded_numbers(arithmetic: str) -> str:
    return _NUMBER.sub(lambda number: _rounded(float(number[0])), arithmetic)


def _as_printed(arithmetic: str) -> str:
    """From Python's, with rounded numbers and an engineer's signs."""
    text = _without_function_names(_with_rounded_numbers(arithmetic)).replace("(-0)", "0")
    for sign, printed in _SIGNS.items():
        text = text.replace(sign, printed)
    return text


def _without_function_names(arithmetic: str) -> str:
    """abs(a) as |a|, and hypot(a, b) as a root. The last call holds no other of these, so it is rewritten first."""
    while calls := [*re.finditer(r"\b(abs|hypot)\(", arithmetic)]:
        call = calls[-1]
        arguments, rest = _arguments(arithmetic[call.end() :])
        squares = (f"{each}**2" if _WHOLE.fullmatch(each) else f"({each})**2" for each in arguments)
        written = f"|{arguments[0]}|" if call[1] == "abs" else f"sqrt({' + '.join(squares)})"
        arithmetic = arithmetic[: call.start()] + written + rest
    return re.sub(r"\|\((-[\d.]+)\)\|", r"|\1|", arithmetic)


def _arguments(text: str) -> tuple[list[str], str]:
    """Those of the call whose opening bracket stands before this text, and what follows the call."""
    arguments = [""]
    depth = 0
    for position, character in enumerate(text):
        depth += (character == "(") - (character == ")")
        if depth < 0:
            return [each.strip() for each in arguments], text[position + 1 :]
        if character == "," and depth == 0:
            arguments.append("")
        else:
            arguments[-1] += character
    raise ValueError(text)


def _rounded(value: float) -> str:
    """To five digits, or to a whole number if it has more."""
    if abs(value) < _ROUND_OFF:
        return "0"
    return f"{value:.0f}" if abs(value) >= 1e5 else f"{value:.5g}"
