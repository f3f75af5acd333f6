"""The working of the checks that matter most, line by line, for an engineer with a calculator."""

import re
from collections.abc import Sequence

from .....fem.standards.working import Step
from .....reliability.message import Message
from ....assessment.code_checks import CodeCheck
from ....assessment.result import Assessment
from ..cells import BLANK
from ..document import Block, Cell, Code, Entry, Paragraph, Table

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


def workings(result: Assessment) -> list[Block]:
    """Of the limit state that governs β, and of the check with the highest ratio if that is another."""
    if not (result.code_checks and result.members):
        return []
    everywhere = Message(
        "The working of every check, for every member and load case, is under code_checks in results.json."
    )
    if result.inputs.report_units != "metric":
        return [Paragraph([everywhere, Message("It is in metric units, as the formulas are.")])]
    stresses = [row for row in result.code_checks if row.unit]
    case = result.members[result.verdict.governing].governing_case
    of_beta = (row for row in stresses if (row.check, row.case) == (result.verdict.governing, case))
    governing = max(of_beta, key=lambda row: row.ratio)
    highest = max(stresses, key=lambda row: row.ratio)

    caption = Message("Working of the limit state that governs β: {which}", which=_named(governing))
    tables = [_table("working", caption, governing.steps)]
    if governing.with_buckling:
        caption = Message("The same on what local buckling leaves of the plates, as β takes it")
        tables.append(_table("working_with_buckling", caption, governing.with_buckling.steps))
    if highest.check != governing.check:
        caption = Message("Working of the check with the highest ratio: {which}", which=_named(highest))
        tables.append(_table("working_of_highest_ratio", caption, highest.steps))
    return [Paragraph([everywhere]), *tables]


def _named(row: CodeCheck) -> Message:
    return Message("{name} ({member}; {case})", name=row.check, member=row.member, case=row.case)


def _table(key: str, caption: Message, steps: Sequence[Step]) -> Table:
    header = (
        Message("Symbol"),
        Message("Meaning"),
        Message("Formula"),
        Message("With the numbers"),
        Message("Value"),
        Message("Clause"),
    )
    return Table(key, caption, header, [_row(step) for step in steps])


def _row(step: Step) -> tuple[Entry, ...]:
    is_worked_out = step.formula is not None and step.formula != step.expression
    formula = _as_printed(step.formula or "") if is_worked_out else BLANK.text
    if step.condition:
        formula = f"{formula}  [{_as_printed(step.condition)}]"
    return (
        Code(step.symbol),
        step.meaning,
        Code(formula),
        Code(_as_printed(step.expression) if is_worked_out else BLANK.text),
        Cell(f"{_rounded(step.value)} {step.unit}".replace("-", "−").strip(), step.value),
        step.clause or BLANK.text,
    )


def _as_printed(arithmetic: str) -> str:
    """From Python's, with rounded numbers and an engineer's signs."""
    text = _NUMBER.sub(lambda number: _rounded(float(number[0])), arithmetic)
    for sign, printed in _SIGNS.items():
        text = text.replace(sign, printed)
    return text


def _rounded(value: float) -> str:
    """To five digits, or to a whole number if it has more."""
    return f"{value:.0f}" if abs(value) >= 1e5 else f"{value:.5g}"
