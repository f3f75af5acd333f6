"""What an appraisal adds to the verdict: the code check as a whole, and a proposed grade after SL 101.

The grade's criteria are known from memory alone. It is the worst of theirs, and stays open while any of them is,
unless another is unsafe already.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from ...fem.standards.standard import Limit
from ...reliability.message import Message
from ..inputs.gates.schema import GateFile
from ..inputs.survey import Survey
from .assessed import Assessed
from .code_checks import CodeCheck, not_covered
from .findings import Finding, Kind
from .results.against_friction import AgainstFriction, against_friction
from .results.bearings import bearing_checks
from .results.details import Details
from .results.joints import JointForces, joint_forces, joints_not_checked
from .results.measured import Measured
from .results.to_confirm import BASICALLY_SAFE_UP_TO, limits_used
from .results.today import Today
from .verdict import Verdict

SAFE, BASICALLY_SAFE, UNSAFE = GRADES = ("safe", "basically_safe", "unsafe")
_BY_CORROSION = {"A": SAFE, "B": BASICALLY_SAFE, "C": UNSAFE, "D": UNSAFE}
_BY_WELDS = {"sound": SAFE, "over_limit": BASICALLY_SAFE, "cracked": UNSAFE}
_BY_RUNNING = {"smooth": SAFE, "rough": BASICALLY_SAFE, "unsafe": UNSAFE}
CRACK_ON_RECORD = Message("A crack is on record")
_NOT_GIVEN = Message("The inspector has not given it")


@dataclass(frozen=True)
class Criterion:
    """`grade` is None while it is open."""

    name: str
    grade: str | None
    text: str


@dataclass(frozen=True, kw_only=True)
class Appraisal:
    standard: str
    grade: str | None  # safe, basically_safe or unsafe; None while it is open
    criteria: tuple[Criterion, ...]  # none if the standard has no grades
    code_check_passes: bool  # of every member and joint, in every load case
    checks_left_out: tuple[str, ...]  # since their formulas do not cover the section
    against_friction: AgainstFriction | None
    governing: CodeCheck
    bearings: tuple[CodeCheck, ...]
    plate_welds: tuple[CodeCheck, ...] = ()  # of cover plates
    joint_forces: tuple[JointForces, ...]
    joints_not_checked: tuple[str, ...]
    measured_stresses: tuple[Measured, ...]
    limits: tuple[Limit, ...]


def appraisal_of(
    today: Today, details: Details, assessed: Assessed, findings: Sequence[Finding], verdict: Verdict
) -> Appraisal:
    surveys = assessed.standing.surveys
    model = today.model
    gate = model.analysis.gate
    structure = model.analysis.structure
    bearings = tuple(bearing_checks(model))
    checks = (*today.code_checks, *bearings, *details.plate_welds)
    governing = max((row for row in checks if row.can_govern), key=lambda row: row.ratio)
    criteria = (
        of_the_code_check(governing),
        of_the_hoist(gate, details),
        of_the_corrosion(gate, findings),
        of_the_welds(gate, surveys),
        of_the_running(gate),
        of_the_verdict(verdict, findings),
    )
    standard = model.analysis.standard
    left_out = tuple(name for name, _, _ in not_covered(model))
    return Appraisal(
        standard=gate.criteria.standard,
        grade=grade_of(criteria) if standard.has_grades else None,
        criteria=criteria if standard.has_grades else (),
        code_check_passes=governing.ratio <= 1 and not left_out,
        checks_left_out=left_out,
        against_friction=against_friction(model) if model.factored else None,
        governing=governing,
        bearings=bearings,
        plate_welds=details.plate_welds,
        joint_forces=tuple(joint_forces(model)),
        joints_not_checked=joints_not_checked(gate, structure),
        measured_stresses=details.measured,
        limits=tuple(limits_used(model.analysis, checks, assessed.gate)),
    )


def grade_of(criteria: Sequence[Criterion]) -> str | None:
    grades = {criterion.grade for criterion in criteria}
    return next((grade for grade in (UNSAFE, None, BASICALLY_SAFE) if grade in grades), SAFE)


def by_ratio(ratio: float) -> str:
    return SAFE if ratio <= 1 else BASICALLY_SAFE if ratio <= BASICALLY_SAFE_UP_TO else UNSAFE


def of_the_code_check(governing: CodeCheck) -> Criterion:
    text = Message(
        "The highest ratio is {ratio:.3f}: {name} ({member}; {case})",
        ratio=governing.ratio,
        name=governing.check,
        member=governing.member,
        case=governing.case,
    )
    return Criterion("code_check", by_ratio(governing.ratio), text)


def of_the_hoist(gate: GateFile, details: Details) -> Criterion:
    """The greatest opening force, computed or measured; and the closing force, if the gate has to be pushed."""
    hoist = details.hoisting
    if hoist is None or hoist.capacity_kN is None:
        return Criterion("hoist", None, Message("The hoist's capacity is not given"))
    computed = (case.opening_force_kN for case in details.cases.values() if case.opening_force_kN is not None)
    opening = max(*computed, gate.hoisting.measured_force_kN or 0.0)
    grade = by_ratio(opening / hoist.capacity_kN)
    text = Message(
        "Opening takes {force:.1f} kN, and the hoist has {capacity:.1f} kN",
        force=opening,
        capacity=hoist.capacity_kN,
    )
    if hoist.closing_force_kN <= 0:
        return Criterion("hoist", grade, text)

    pushes_with = gate.hoisting.closing_capacity_kN
    if pushes_with is None:
        closing = Message(
            "closing takes {force:.1f} kN, and nothing is known to give it", force=hoist.closing_force_kN
        )
        return Criterion("hoist", UNSAFE if grade == UNSAFE else None, _both(text, closing))
    closing = Message(
        "closing takes {force:.1f} kN, and it has {capacity:.1f} kN",
        force=hoist.closing_force_kN,
        capacity=pushes_with,
    )
    worse = max(grade, by_ratio(hoist.closing_force_kN / pushes_with), key=GRADES.index)
    return Criterion("hoist", worse, _both(text, closing))


def of_the_corrosion(gate: GateFile, findings: Sequence[Finding]) -> Criterion:
    if any(finding.kind is Kind.PERFORATION for finding in findings):
        return Criterion("corrosion_grade", UNSAFE, Message("A plate has rusted through, which is grade D"))
    if (letter := gate.inspection.corrosion_grade) is None:
        return Criterion("corrosion_grade", None, _NOT_GIVEN)
    return Criterion(
        "corrosion_grade", _BY_CORROSION[letter], Message("The inspector gives grade {letter}", letter=letter)
    )


def of_the_welds(gate: GateFile, surveys: Sequence[Survey]) -> Criterion:
    """A crack or a bad weld on record counts whatever the inspector's summary says, and though it was accepted."""
    kinds = {defect.kind for defect in gate.defects} | {
        defect.kind for survey in surveys for defect in survey.defects
    }
    stated = gate.inspection.welds
    if "crack" in kinds:
        return Criterion("welds", UNSAFE, CRACK_ON_RECORD)
    if stated is None:
        return Criterion("welds", None, _NOT_GIVEN)
    if stated == "sound" and "weld" in kinds:
        return Criterion("welds", BASICALLY_SAFE, Message("A faulty weld is on record"))
    return Criterion("welds", _BY_WELDS[stated], Message("The inspector's finding: {name}", name=stated))


def of_the_running(gate: GateFile) -> Criterion:
    if (stated := gate.inspection.running) is None:
        return Criterion("running", None, _NOT_GIVEN)
    return Criterion("running", _BY_RUNNING[stated], Message("The inspector's finding: {name}", name=stated))


def of_the_verdict(verdict: Verdict, findings: Sequence[Finding] = ()) -> Criterion:
    """SL 101 has no such criterion. But no gate is proposed as safe while this report says that it may not be."""
    if verdict.status == "fails":
        return Criterion("reliability", None, Message("β is under its target"))
    if verdict.status == "undetermined":
        return Criterion("reliability", None, Message("A finding keeps the gate from passing"))
    if verdict.provisional:
        return Criterion("reliability", None, Message("Sizes or losses are only assumed"))
    if any(finding.kind is Kind.CHECKED_DEFECT for finding in findings):
        return Criterion(
            "reliability",
            BASICALLY_SAFE,
            Message("β allows for lost bolts or a bow, which are yet to be mended"),
        )
    return Criterion("reliability", SAFE, Message("β meets its target, and no finding blocks"))


def _both(first: str, second: str) -> str:
    return Message("{first}; {second}", first=first, second=second)
