"""An assessment's result. Its fields are the keys of results.json."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from ..inputs.gates.repair_table import RepairEntry
from ..inputs.gates.repairs import OnMember
from ..inputs.gates.schema import GateFile
from ..inputs.survey import Survey
from ..studies.buckling import BucklingMode, EffectiveLength
from ..studies.compare import Comparison
from ..studies.group_rows import GroupCorrosion
from ..studies.published_method import FittedState
from ..studies.rating.rate import Rating
from ..studies.sweep import SweepResult
from ..studies.vibration import Frequencies
from .advice.actions import Actions
from .advice.life import Life
from .appraisal import Appraisal
from .assumptions import Assumption
from .beta.accuracy import AccuracyCheck
from .code_checks import CodeCheck
from .findings import Finding
from .repairs.best import BestRepair
from .repairs.outcome import Repaired
from .request import Run
from .results.allowable import Allowed
from .results.arms import ArmForces
from .results.cases import CaseResult
from .results.corroded_members import Correlation, CorrodedMember, MemberMap
from .results.either_side import EitherSide
from .results.hoisting import Hoisting
from .results.members import MemberResult, SystemResult
from .results.second_level import SecondLevel
from .verdict import Verdict


@dataclass(frozen=True)
class Screening:
    """Today's gate at the representative thickness. Buckling is that of the worse usual case."""

    buckling: BucklingMode
    diaphragm_stress_MPa: float  # this and the next repeat the allowable table's row
    diaphragm_allowable_MPa: float
    effective_lengths: Mapping[str, EffectiveLength]  # the members' β use the longer of assumed and implied
    least_mean_thickness_mm: float | None = None  # of any plate of any member
    least_thickness_mm: float | None = None  # the same, representative and at its thinnest place


@dataclass(frozen=True, kw_only=True)
class Assessment:
    """`limit_states` follow the published method. The fields with defaults stay empty for the arms alone."""

    name: str
    notes: str | None
    verdict: Verdict
    findings: tuple[Finding, ...]  # the most serious first
    appraisal: Appraisal | None = None
    limit_states: Mapping[str, FittedState]
    members: Mapping[str, MemberResult] | None = None
    system: SystemResult | None = None
    allowable: Mapping[str, Allowed] | None = None
    arms: tuple[ArmForces, ...] = ()
    not_assessed: tuple[str, ...] = ()  # the plate groups that have no limit state
    life: Life | None = None  # this and the next are None without advice
    actions: Actions | None = None
    done_repairs: tuple[OnMember, ...] = field(default=(), repr=False, compare=False)
    best_repair: BestRepair | None = None
    settled_by: Mapping[str, tuple[RepairEntry, ...]] = field(
        default_factory=dict
    )  # by a blocking finding's id
    repaired: Repaired | None = None  # with the planned repairs, if there are any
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
    code_checks: tuple[CodeCheck, ...] = ()
    effects: tuple[CodeCheck, ...] = field(default=(), repr=False, compare=False)  # as in `Today`
    inputs: GateFile
    run: Run
