"""The proposed grade, criterion by criterion, and the standards' limits that the engineer has to confirm."""

from .....fem.standards.standard import Limit
from .....reliability.message import Message
from ....assessment.appraisal import UNSAFE
from ....assessment.result import Assessment
from ....assessment.results.to_confirm import BASICALLY_SAFE_UP_TO
from ..cells import BLANK
from ..document import Block, Cell, Entry, Table
from ..wording.language import Name
from ..wording.units import Measured, unit_name, us_number

_WHAT_IT_TAKES = {
    "code_check": Message(
        "Up to the allowable value; up to {percent:.0f} % of it", percent=100 * BASICALLY_SAFE_UP_TO
    ),
    "hoist": Message("Up to the capacity; up to {percent:.0f} % of it", percent=100 * BASICALLY_SAFE_UP_TO),
    "corrosion_grade": Message("Grade A; grade B"),
    "welds": Message("No defect over the limit; no crack"),
    "running": Message("Smooth; not unsafe"),
    "reliability": Message(
        "No criterion of SL 101. It can keep the grade open, and lost bolts or a bow lower it"
    ),
}


def grade_name(grade: str | None) -> Name:
    return Name(f"grade_{grade or 'open'}")


def proposed_grade(result: Assessment) -> list[Block]:
    if (appraisal := result.appraisal) is None or not appraisal.criteria:
        return []

    def shown(grade: str | None) -> Cell:
        return Cell(grade_name(grade), alarm=grade == UNSAFE)

    rows: list[tuple[Entry, ...]] = [
        (Name(f"criterion_{each.name}"), _WHAT_IT_TAKES[each.name], each.text, shown(each.grade))
        for each in appraisal.criteria
    ]
    rows.append((Message("Proposed grade"), BLANK.text, BLANK.text, shown(appraisal.grade)))
    header = (
        Message("Criterion"),
        Message("For safe; for basically safe"),
        Message("Finding"),
        Message("Grade"),
    )
    note = Message(
        "The grade is the worst of these. It stays open while any of them is, unless another is unsafe. It is a "
        "proposal, and the appraising engineer decides."
    )
    return [Table("grade", Message("The grade after SL 101"), header, rows, [note])]


def limits_to_confirm(result: Assessment) -> list[Block]:
    if result.appraisal is None:
        return []
    rows = [
        (
            Name(f"limit_{limit.name}"),
            unit_name(limit.unit) if limit.unit else BLANK.text,
            _values(limit),
            Cell(Name(limit.status), alarm=limit.status == "unconfirmed"),
        )
        for limit in result.appraisal.limits
    ]
    header = (Message("Limit"), Message("Unit"), Message("Values used"), Message("Source"))
    note = Message(
        "No standard could be read whole, and no compliance is claimed. Check each unconfirmed value against your own "
        "copy, then confirm it or enter yours among the gate's criteria. A confirmed one rests on that entry."
    )
    return [Table("limits", Message("The standards' limits, and which are confirmed"), header, rows, [note])]


def unconfirmed(result: Assessment) -> list[str]:
    count = sum(limit.status == "unconfirmed" for limit in result.appraisal.limits) if result.appraisal else 0
    text = Message(
        "Limits of the standards that are not yet confirmed: {count}, listed under “Code checks”.",
        count=count,
    )
    return [text] if count else []


def _values(limit: Limit) -> Measured:
    return Measured(
        "; ".join(f"{value:g}" for value in limit.values),
        "; ".join(us_number(value, limit.unit) for value in limit.values),
    )
