"""An assessment's result. Its fields are the keys of results.json."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..inputs.gates.schema import GateFile
from ..inputs.survey import Survey
from ..studies.compare import Comparison
from ..studies.group_rows import GroupCorrosion
from ..studies.published_method import FittedState
from ..studies.rating.rate import Rating
from ..studies.sweep import SweepResult
from ..studies.vibration import Frequencies
from .accuracy import AccuracyCheck
from .actions import Actions
from .allowable import Allowed
from .assumptions import Assumption
from .cases import CaseResult
from .corroded_members import Correlation, CorrodedMember, MemberMap
from .findings import Finding
from .hinges import EitherSide
from .hoisting import Hoisting
from .life import Life
from .member_reliability import MemberResult, SystemResult
from .request import Run
from .screening import Screening
from .second_level import SecondLevel
from .verdict import Verdict


@dataclass(frozen=True, kw_only=True)
class Assessment:
    """`limit_states` follow the published method. The fields with defaults stay empty for the arms alone."""

    name: str
    notes: str | None
    verdict: Verdict
    findings: tuple[Finding, ...]  # the most serious first
    limit_states: Mapping[str, FittedState]
    members: Mapping[str, MemberResult] | None = None
    system: SystemResult | None = None
    allowable: Mapping[str, Allowed] | None = None
    not_assessed: tuple[str, ...] = ()  # the plate groups that have no limit state
    life: Life | None = None
    actions: Actions | None = None
    member_corrosion: Mapping[str, CorrodedMember] | None = None  # None in the uniform model
    member_map: MemberMap | None = field(default=None, repr=False, compare=False)
    correlation: Correlation | None = None
    either_side: Mapping[str, EitherSide] | None = None  # by assumption
    hoisting: Hoisting | None = None
    cases: Mapping[str, CaseResult] | None = None
    cases_left_out: tuple[str, ...] = ()
    screening: Screening | None = None
    collapse: SecondLevel | None = None  # only if it was asked for
    vibration: Frequencies | None = None  # only if the gate file has that table
    rating: Rating | None = None
    comparison: Comparison | None
    corrosion: Mapping[str, GroupCorrosion]
    unsurveyed: tuple[str, ...]  # the groups whose corrosion is assumed
    surveys: tuple[Survey, ...]
    sweep: SweepResult
    checks: tuple[AccuracyCheck, ...]
    assumptions: tuple[Assumption, ...]
    not_modelled: str
    warnings: tuple[str, ...]  # the text of each finding that is a note
    inputs: GateFile
    run: Run
