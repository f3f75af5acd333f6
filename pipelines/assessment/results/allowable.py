"""Each check against its allowable value, in its worst member and usual case: an appraisal's main table."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from ..code_checks import CodeCheck, worst_by_check


@dataclass(frozen=True, kw_only=True)
class Allowed:
    """One of the `CodeCheck`s. A slenderness has no unit, and no case."""

    value: float
    allowable: float
    unit: str
    case: str | None
    ratio: float
    passes: bool
    source: str
    member: str


def allowable_table(checks: Iterable[CodeCheck], usual_cases: Collection[str]) -> dict[str, Allowed]:
    worst = worst_by_check(checks, usual_cases).values()
    return {
        row.check: Allowed(
            value=row.demand,
            allowable=row.capacity,
            unit=row.unit,
            case=row.case if row.is_of_load else None,
            ratio=row.ratio,
            passes=row.ratio <= 1,
            source=row.source,
            member=row.member,
        )
        for row in sorted(worst, key=lambda row: not row.is_of_load)
    }
