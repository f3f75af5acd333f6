"""Everything that a run finds beside β, as one kind of value. The verdict is made from β and these alone."""

import hashlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum, auto


class Severity(StrEnum):
    """The most serious first."""

    BLOCKS = auto()  # the gate cannot pass
    CAUTION = auto()  # printed beside the verdict
    NOTE = auto()  # printed in the chapter on warnings


class Kind(StrEnum):
    """What was found. A kind blocks a pass unless `WHY_NOT_BLOCKING` has it."""

    # The steel
    LEAST_THICKNESS = auto()
    MODEL_RANGE = auto()
    DEEP_PIT = auto()
    PERFORATION = auto()
    DEFECT = auto()
    CHECKED_DEFECT = auto()
    INSPECTION = auto()
    BOW = auto()
    STANDS_OUT = auto()
    PLATE_WELD = auto()
    SUPERSEDED = auto()
    # The evidence
    DROPPED_RECORD = auto()
    LOCAL_DAMAGE = auto()
    NOT_BELIEVED = auto()
    STATED_RATE = auto()
    REMARK = auto()
    UNDATED = auto()
    FUTURE_DATE = auto()
    VISITS_DISAGREE = auto()
    UNSURVEYED = auto()
    ASSUMED_SIZES = auto()
    EVIDENCE = auto()
    # What β does not cover
    BUCKLING = auto()
    TIPPING = auto()
    SLENDER_PLATE = auto()
    BEARING = auto()
    DEFLECTION = auto()
    COLLAPSE = auto()
    UNSEEN_STRESS = auto()
    MEASURED_STRESS = auto()
    DESIGN_STRENGTH = auto()
    ALLOWABLE = auto()
    SERVICEABILITY = auto()
    # The loads
    OVERFLOW = auto()
    TAKEN_AS_SUBMERGED = auto()
    HOIST = auto()
    CLOSING = auto()
    FRICTION = auto()
    LOAD_CASE = auto()
    # Time
    LIFE_RUN_OUT = auto()
    TARGET_LOST = auto()
    # The run itself
    ACCURACY = auto()
    FIT = auto()
    EXTRAPOLATION = auto()
    MESH_WEAKNESS = auto()
    MESH_NOTED = auto()
    ASSUMPTION = auto()
    ARMS_ONLY = auto()
    EXPLANATION = auto()
    LAPSED_ACCEPTANCE = auto()
    SIDE_METHOD = auto()
    MODELLING = auto()


WHY_NOT_BLOCKING: dict[Kind, tuple[Severity, str]] = {
    Kind.STANDS_OUT: (Severity.CAUTION, "the member's own loss is in β and in every screen"),
    Kind.CHECKED_DEFECT: (Severity.CAUTION, "its measured size is in the member's check and in β"),
    Kind.SUPERSEDED: (Severity.CAUTION, "what was found is gone, by the engineer's own entry of a repair"),
    Kind.CLOSING: (Severity.CAUTION, "no steel fails by it; it keeps the grade open"),
    Kind.NOT_BELIEVED: (Severity.CAUTION, "the record that was set aside is the better one"),
    Kind.REMARK: (
        Severity.CAUTION,
        "a remark that is known to name a defect or a worse loss blocks by itself",
    ),
    Kind.UNDATED: (
        Severity.CAUTION,
        "a new survey often has no date, and the engineer knows whether this is one",
    ),
    Kind.STATED_RATE: (Severity.CAUTION, "no measured rate is overruled"),
    Kind.UNSURVEYED: (Severity.CAUTION, "it makes the verdict provisional, and its doubt is in β"),
    Kind.ASSUMED_SIZES: (Severity.CAUTION, "it makes the verdict provisional"),
    Kind.EVIDENCE: (Severity.NOTE, "it says how a record was read, and drops none that is worse"),
    Kind.ALLOWABLE: (
        Severity.CAUTION,
        "β covers the same stress, and the code's limits are not known for sure",
    ),
    Kind.SERVICEABILITY: (
        Severity.CAUTION,
        "it is no failure of the gate; a deflection over its limit blocks",
    ),
    Kind.TAKEN_AS_SUBMERGED: (Severity.CAUTION, "no gate without a top seal is kept under so much water"),
    Kind.LOAD_CASE: (Severity.CAUTION, "the case is in β with its probability"),
    Kind.MESH_NOTED: (Severity.CAUTION, "the known miss is too small to change the verdict"),
    Kind.ASSUMPTION: (Severity.CAUTION, "every β rests on assumptions; this gives it on either side of one"),
    Kind.ARMS_ONLY: (Severity.CAUTION, "the verdict itself speaks of the arms alone"),
    Kind.EXPLANATION: (Severity.CAUTION, "it explains β or another finding"),
    Kind.LAPSED_ACCEPTANCE: (Severity.CAUTION, "whatever is found now blocks by itself"),
    Kind.SIDE_METHOD: (Severity.NOTE, "the verdict does not use that method"),
    Kind.MODELLING: (Severity.NOTE, "it says what β already allows for"),
}
# While there is one of these, the verdict is provisional.
PROVISIONAL = (Kind.ASSUMED_SIZES, Kind.UNSURVEYED)
# Each of these is a β under its target, which no reason makes good.
LOW_BETA = (Kind.TARGET_LOST, Kind.COLLAPSE, Kind.FRICTION)
# Each of these says that the gate can no longer be taken to be as it was surveyed.
OUT_OF_DATE = (Kind.LIFE_RUN_OUT, Kind.TARGET_LOST)


class Subject(str):
    """What a finding is about, by its name in the results."""


class OfGroup(Subject):
    """A plate group or one of its plates, such as arm_flange."""


class OfMember(Subject):
    """One member, such as arm_1_left, or both of a level, such as arm_1."""


class OfLimitState(Subject):
    """Such as girder_1_deflection."""


class OfCase(Subject):
    """A load case, such as flood."""


class OfFile(Subject):
    """A survey, by its name in the gate file."""


WHOLE_GATE = Subject("gate")


@dataclass(frozen=True)
class Finding:
    """`remedy` says what would settle it. `accepted` is the reason for which an engineer has taken it on.

    The `id` changes whenever what was found does. That is the `text`, and the `basis`, which holds whatever else has
    to stay the same for an acceptance to stand: the other members concerned, or the size of what the text only names.
    """

    id: str = field(init=False)
    severity: Severity = field(init=False)
    kind: Kind
    subject: Subject
    text: str
    remedy: str | None = None
    accepted: str | None = None
    basis: str = field(default="", repr=False)
    plates: frozenset[str] = field(
        default=frozenset(), repr=False
    )  # of a group: its acceptance is of these alone
    members: tuple[str, ...] = field(default=(), repr=False)  # of a defect: all that it may be in

    def __post_init__(self) -> None:
        digest = hashlib.sha256(ascii([self.subject, self.text, self.basis]).encode()).hexdigest()
        severity = WHY_NOT_BLOCKING[self.kind][0] if self.kind in WHY_NOT_BLOCKING else Severity.BLOCKS
        object.__setattr__(self, "id", f"{self.kind}-{digest[:8]}")
        object.__setattr__(self, "severity", severity if self.accepted is None else Severity.CAUTION)

    @property
    def blocks(self) -> bool:
        return self.severity is Severity.BLOCKS

    @property
    def would_block(self) -> bool:
        """Whether it blocks, or would but for its acceptance."""
        return self.kind not in WHY_NOT_BLOCKING


def in_order(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Each finding once, the most serious first."""
    distinct = {finding.id: finding for finding in findings}
    return tuple(sorted(distinct.values(), key=lambda finding: list(Severity).index(finding.severity)))
