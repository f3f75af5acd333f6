"""The gates of a batch, ranked by urgency."""

import datetime
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...reliability.message import Message
from ..clock import years_since
from ..inputs.survey.results import names_synthetic
from .appraisal import CRACK_ON_RECORD
from .verdict import marred_by, with_the_appraisal

_URGENCY = ("fails", "undetermined", "meets", None)


@dataclass(frozen=True, kw_only=True)
class GateDetails:
    """For the dam's report and the terminal. Cases and criteria are named as in results."""

    levels: int  # of girders, on which the members' names depend
    vertical: bool
    cases: tuple[str, ...]
    unsafe_by: tuple[str, ...]  # criteria of the grade
    is_graded: bool  # whether its standard has grades
    is_cracked: bool
    is_urgent: bool  # it fails, or a finding blocks it
    blocking: int
    next_survey: str | None
    is_synthetic: bool
    to_restore: tuple[str, ...]  # members, for the years that are wanted
    code_check_years: float | None  # if it fails before the years left end
    has_checked_defects: bool  # lost bolts or a bow


@dataclass(frozen=True, kw_only=True)
class GateSummary:
    """`status` is assessed, unchanged (skipped, as its results are up to date), bad_input or failed."""

    file: str
    name: str | None = None
    status: str
    passes: bool | None = None
    beta: float | None = None
    target: float | None = None
    governing: str | None = None
    remaining_years: float | None = None
    life_status: str | None = None
    cautions: int | None = None
    folder: str
    error: str | None = None
    verdict: str | None = None  # meets, fails or undetermined
    provisional: bool | None = None
    basis: str | None = None  # system, or published_method for the arms alone
    surveyed: str | None = None  # the date from which `remaining_years` count
    blocked_by: str | None = None  # the kinds of the findings that block a pass
    accepted: int | None = None  # how many findings an engineer has accepted
    code_ratio: float | None = None  # the highest of the code checks
    grade: str | None = None
    details: "GateDetails | None" = field(default=None, repr=False)

    @property
    def passes_in_every_way(self) -> bool:
        return bool(self.passes) and not marred_by(self.passes, self.code_ratio, self.grade)

    def described(self, status: str) -> str:
        """The words for its verdict, with all that qualifies it."""
        if self.basis == "published_method":
            status = Message("{what} ({which})", what=status, which=Message("Arms only"))
        if self.provisional:
            status = Message("{what} (provisional)", what=status)
        if self.accepted:
            status = Message("{verdict} (accepted findings: {count})", verdict=status, count=self.accepted)
        return with_the_appraisal(status, self.passes, self.code_ratio, self.grade)


@dataclass(frozen=True)
class Batch:
    gates: tuple[GateSummary, ...]  # the most urgent first
    warnings: tuple[str, ...]


def summarise(file: str, folder: str, status: str, results: Mapping[str, Any]) -> GateSummary:
    verdict = results["verdict"]
    blocking_kinds = dict.fromkeys(point["kind"] for point in verdict["open_points"])
    appraisal = results.get("appraisal")
    return GateSummary(
        file=file,
        folder=folder,
        status=status,
        name=results["name"],
        life_status=(results["life"] or {}).get("status"),
        verdict=verdict["status"],
        cautions=len(verdict["cautions"]),
        blocked_by=", ".join(blocking_kinds) or None,
        accepted=sum(finding["accepted"] is not None for finding in results.get("findings", ())),
        code_ratio=appraisal and appraisal["governing"]["ratio"],
        grade=appraisal and appraisal["grade"],
        details=_details(results),
        **{
            key: verdict[key]
            for key in (
                "provisional",
                "basis",
                "surveyed",
                "passes",
                "beta",
                "target",
                "governing",
                "remaining_years",
            )
        },
    )


def _details(results: Mapping[str, Any]) -> GateDetails:
    gate = results["inputs"]
    criteria = (results.get("appraisal") or {}).get("criteria", ())
    actions = results.get("actions") or {}
    inspection = actions.get("next_inspection") or {}
    return GateDetails(
        levels=len(gate["girders"]["heights_m"]),
        vertical=gate["gate"].get("framing") == "vertical",
        cases=tuple(results.get("cases") or ()),
        unsafe_by=tuple(f"criterion_{each['name']}" for each in criteria if each["grade"] == "unsafe"),
        is_urgent=inspection.get("limited_by") == "verdict",
        is_graded=bool(criteria),
        is_cracked=any(each["text"] == CRACK_ON_RECORD for each in criteria),
        blocking=len(results["verdict"]["open_points"]),
        next_survey=inspection.get("date") if inspection.get("limited_by") != "verdict" else None,
        to_restore=tuple((actions.get("fewest_repairs") or {}).get("members") or ()),
        code_check_years=(actions.get("code_check") or {}).get("years"),
        has_checked_defects=any(each["kind"] == "checked_defect" for each in results.get("findings", ())),
        is_synthetic=any(names_synthetic(each["source"], each["layout"]) for each in results["surveys"]),
    )


def ranked(gates: Sequence[GateSummary]) -> Batch:
    """Below target first, by how far; then the undetermined; then by years left from today; last, no result.

    A gate whose rate of corrosion is unknown has been promised no years.
    """

    def urgency(gate: GateSummary) -> tuple[int, float, float]:
        years = math.inf if gate.remaining_years is None else gate.remaining_years
        if gate.life_status == "unknown_rate":
            years = 0.0
        elif gate.surveyed:
            years -= years_since(datetime.date.fromisoformat(gate.surveyed))
        return (
            _URGENCY.index(gate.verdict),
            years if gate.passes else 0.0,
            (gate.beta or 0.0) - (gate.target or 0.0),
        )

    faults = tuple(
        Message("{file} was not assessed: {error}", file=gate.file, error=gate.error)
        for gate in gates
        if gate.error
    )
    return Batch(tuple(sorted(gates, key=urgency)), faults)
