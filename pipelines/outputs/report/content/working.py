"""The calculation book: the governing check of each kind, line by line, for an engineer with a calculator."""

import re
from collections.abc import Iterator, Sequence
from functools import reduce

from .....fem.standards.working import Step
from .....reliability.message import Message
from ....assessment.code_checks import CodeCheck
from ....assessment.result import Assessment
from ..document import Block, Cell, Entry, Equation, Paragraph, Table

_NUMBER = re.compile(r"(?<![\w.])\d+(?:\.\d+)?(?:e[+-]\d+)?")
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
# Several checks of which only the worst is written out.
_AS_ONE = {
    "arm_strength": "arm",
    "arm_in_plane": "arm",
    "arm_out_of_plane": "arm",
    "girder_bending": "girder",
    "girder_shear": "girder",
    "pin_bending": "trunnion",
    "pin_shear": "trunnion",
    "bush_pressure": "trunnion",
}


def calculation_book(result: Assessment) -> list[Block]:
    if not (result.appraisal and result.members):
        return []
    if result.inputs.report_units != "metric":
        return [
            Paragraph([Message("The working of every check is in the file of results, in metric units.")])
        ]
    introduction = Message(
        "Each table is for the member, the place and the load case with the highest ratio of its kind. Forces are "
        "those of the finite-element model, with the dynamic factor. A thickness is the representative one for that "
        "check, so one plate's may differ between tables. A plain length in a formula is a size as built, between "
        "mid-surfaces. The file of results holds every other check."
    )
    of_beta = _of_beta(result)
    rows = [*governing_of_each_kind(result).items()]
    if all(row.check != of_beta.check for _, row in rows):
        rows.append(("beta", of_beta))
    tables = []
    for kind, row in rows:
        key = "working" if row.check == of_beta.check else f"working_{kind}"
        tables.append(_table(key, _named(row), row.steps, [*_place(row, result)]))
    notation = Message("In a formula, hypot(a, b) is √(a² + b²), and abs(a) is the size of a.")
    return [Paragraph([introduction, notation]), *tables]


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
    for row in (*result.code_checks, *result.appraisal.bearings):
        mode = re.sub(r"_\d+", "", row.check)
        kind = _AS_ONE.get(mode, mode)
        is_wanted = row.unit in ("MPa", "kN") or row.ratio > 1
        if is_wanted and (kind not in governing or row.ratio > governing[kind].ratio):
            governing[kind] = row
    return governing


def _of_beta(result: Assessment) -> CodeCheck:
    """That of the limit state which governs β."""
    assert result.members
    check = result.verdict.governing
    case = result.members[check].governing_case
    return max(
        (row for row in result.code_checks if (row.check, row.case) == (check, case)),
        key=lambda row: row.ratio,
    )


def _named(row: CodeCheck) -> Message:
    return Message("Working: {name} ({member}; {case})", name=row.check, member=row.member, case=row.case)


def _place(row: CodeCheck, result: Assessment) -> Iterator[str]:
    if row.member.startswith("arm_") and row.along_m:
        yield Message("The place is {along:.2f} m from the trunnion.", along=row.along_m)
    elif row.along_m and "bracing" not in row.member:
        yield Message("The place is {along:.2f} m up the skin from the sill.", along=row.along_m)
    if row.across_m:
        from_the_left = row.across_m + result.inputs.gate.width_m / 2
        yield Message("It is {across:.2f} m from the gate's left edge.", across=from_the_left)


def _table(key: str, caption: Message, steps: Sequence[Step], place: Sequence[str]) -> Table:
    """The inputs stand in a sentence above it."""
    worked = [step for step in steps if step.formula not in (None, step.expression)]
    inputs = [
        Message("{what} {symbol} = {value}", what=_meaning(step), symbol=step.symbol, value=_value(step))
        for step in steps
        if step not in worked
    ]
    listing = reduce(lambda first, second: Message("{first}; {second}", first=first, second=second), inputs)
    header = (Message("Quantity"), Message("Formula"), Message("Value"))
    lead = [*place, Message("Given: {listing}", listing=listing)]
    return Table(key, caption, header, [_row(step) for step in worked], lead=lead)


def _row(step: Step) -> tuple[Entry, ...]:
    assert step.formula
    numbers = _as_printed(step.expression)
    if step.condition:
        numbers = f"{numbers}  [{_as_printed(step.condition)}]"
    equation = Equation(step.symbol, _with_rounded_numbers(step.formula), _as_printed(step.formula), numbers)
    return _meaning(step), equation, Cell(_value(step), step.value)


def _meaning(step: Step) -> str:
    return Message("{what} ({which})", what=step.meaning, which=step.clause) if step.clause else step.meaning


def _value(step: Step) -> str:
    return f"{_rounded(step.value)} {step.unit}".replace("-", "−").strip()


def _with_rounded_numbers(arithmetic: str) -> str:
    return _NUMBER.sub(lambda number: _rounded(float(number[0])), arithmetic)


def _as_printed(arithmetic: str) -> str:
    """From Python's, with rounded numbers and an engineer's signs."""
    text = _with_rounded_numbers(arithmetic)
    for sign, printed in _SIGNS.items():
        text = text.replace(sign, printed)
    return text


def _rounded(value: float) -> str:
    """To five digits, or to a whole number if it has more."""
    return f"{value:.0f}" if abs(value) >= 1e5 else f"{value:.5g}"
