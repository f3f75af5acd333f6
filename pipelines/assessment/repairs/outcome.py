"""A gate with its planned repairs, assessed in full."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from ...inputs.gates.repair_table import RepairEntry
from ...inputs.gates.repaired import as_planned
from ...inputs.gates.repairs import OnMember
from ...inputs.gates.schema import GateFile
from ...studies.analysis import Progress, share
from ...studies.corrosion import day_of_repair
from ..advice.advise import Wanted
from ..advice.life import Life
from ..assess import judge
from ..assessed import Assessed, assessed_of
from ..code_checks import CodeCheck
from ..findings import Finding, Severity
from ..judged import Judged
from ..request import Options
from ..results.corroded_members import CorrodedMember
from ..results.members import SystemResult
from ..verdict import Verdict


@dataclass(frozen=True)
class MemberState:
    ratio: float  # the highest of its code checks
    beta: float | None  # None in the uniform model


@dataclass(frozen=True, kw_only=True)
class Repaired:
    """As if the `repairs` had been done on the day of the run. Years still count from the survey."""

    repairs: tuple[RepairEntry, ...]
    added_steel_t: float  # all new steel: plates, braces and renewed members
    verdict: Verdict
    system: SystemResult
    life: Life | None
    governing_check: CodeCheck
    grade: str | None
    is_graded: bool  # whether its standard has grades
    findings: tuple[Finding, ...]  # that block, or stand beside the verdict
    members: Mapping[str, MemberState]
    plate_welds: tuple[CodeCheck, ...]
    opening_force_kN: float | None
    placed: tuple[OnMember, ...] = field(repr=False, compare=False)
    before: "Repaired | None" = field(default=None, repr=False, compare=False)  # the gate as it stands


def try_planned(gate: GateFile, options: Options, progress: Progress) -> Repaired:
    """The gate with its planned repairs and without them, with nothing else that an assessment has."""
    assessed = assessed_of(gate, options)
    before = judge(assessed, Wanted.LIFE, share(progress, 0.0, 0.6), in_brief=True)
    return repaired_of(judge_with(assessed, (), Wanted.LIFE, share(progress, 0.5, 1.0)), before)


def judge_with(
    assessed: Assessed, further: Sequence[RepairEntry], wanted: Wanted, progress: Progress
) -> Judged:
    """The same gate, had its planned repairs and some further ones been done. Nothing of its own model is reused."""
    gate = as_planned(assessed.gate, day_of_repair(assessed.surveyed), further)
    return judge(assessed_of(gate, assessed.run.options), wanted, progress, in_brief=True)


def repaired_of(judged: Judged, as_it_stands: Judged) -> Repaired:
    done_already = {key for key, _ in as_it_stands.assessed.gate.done_repairs}
    new = [entry for key, entry in judged.assessed.gate.done_repairs if key not in done_already]
    placed = tuple(repair for repair in judged.assessed.corroded.repairs if repair.key not in done_already)
    return Repaired(
        repairs=tuple(entry.model_copy(update={"done": None}) for entry in new),
        added_steel_t=sum(repair.steel_t for repair in placed if repair.entry.kind != "recoat"),
        verdict=judged.verdict,
        system=replace(judged.today.system, passes=judged.verdict.passes),
        life=judged.advice.life,
        governing_check=judged.appraisal.governing,
        grade=judged.appraisal.grade,
        is_graded=bool(judged.appraisal.criteria),
        findings=tuple(finding for finding in judged.findings if finding.severity is not Severity.NOTE),
        members=member_states(judged.today.code_checks, judged.details.member_corrosion),
        plate_welds=judged.details.plate_welds,
        opening_force_kN=judged.details.hoisting.opening_force_kN if judged.details.hoisting else None,
        placed=placed,
        before=None if judged is as_it_stands else repaired_of(as_it_stands, as_it_stands),
    )


def member_states(
    checks: Sequence[CodeCheck], members: Mapping[str, CorrodedMember] | None
) -> dict[str, MemberState]:
    """A slenderness is the same under any load, and is left out."""
    ratios: dict[str, float] = {}
    for row in (row for row in checks if row.is_of_load):
        ratios[row.member] = max(row.ratio, ratios.get(row.member, 0.0))
    betas = {name: member.beta for name, member in (members or {}).items()}
    return {name: MemberState(ratio, betas.get(name)) for name, ratio in ratios.items()}
