"""The whole gate: members, system, life and actions, with all that is found on the way."""

import datetime
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ...reliability.message import Message
from ..studies.analysis import Progress, share
from ..studies.corrosion import Corroded
from ..studies.limit_states import not_assessed
from ..studies.published_method import target_of
from ..studies.rating.rate import Rating, rate
from ..studies.vibration import Frequencies, frequencies_of
from . import remarks, second_level
from .acceptance import allowed_water, with_acceptances
from .accuracy import AccuracyCheck, correction_limit, failed, sample_checks, verified, verified_cases
from .actions import Actions, actions_for, no_actions
from .allowable import Allowed, allowable_table
from .assemble import Buckling, random_gate
from .cases import CaseResult
from .corroded_members import (
    Correlation,
    CorrodedMember,
    MemberMap,
    correlation_of,
    corroded_members,
    member_map,
)
from .corroding import Corroding
from .findings import Finding, Kind
from .hinges import EitherSide, either_side, hinges
from .hoisting import Hoisting
from .life import Life, life_of, no_life
from .loading import loaded
from .member_gate import MemberGate
from .member_reliability import MemberResult, SystemResult, member_results, system_result
from .mesh_weaknesses import mesh_weaknesses
from .outcomes import Outcome
from .overdue import overdue
from .random_gate import RandomGate
from .scenario import TODAY
from .screening import Screen, Screening
from .second_level import SecondLevel
from .unseen_stress import unseen_stresses

# Advice looks for findings of these kinds again in every state that it tries, and stops at them. So a gate that fails
# with one of them can still be told what would help. It cannot with any other that blocks.
_FOLLOWED_BY_ADVICE = (
    Kind.BEARING,
    Kind.BOW,
    Kind.BUCKLING,
    Kind.DEEP_PIT,
    Kind.DEFLECTION,
    Kind.HOIST,
    Kind.LEAST_THICKNESS,
    Kind.MODEL_RANGE,
    Kind.OVERFLOW,
    Kind.SLENDER_PLATE,
    Kind.TIPPING,
)
# A rating is a weighted mean, which one remote limit state with a β of 25 would swamp.
RATED_BETA_CAP = 5.0


@dataclass(frozen=True, kw_only=True)
class WholeGate:
    members: Mapping[str, MemberResult]
    system: SystemResult
    allowable: Mapping[str, Allowed]
    not_assessed: tuple[str, ...]
    life: Life
    actions: Actions
    member_corrosion: Mapping[str, CorrodedMember] | None
    member_map: MemberMap | None
    correlation: Correlation | None
    either_side: Mapping[str, EitherSide]
    hoisting: Hoisting | None
    cases: Mapping[str, CaseResult]
    screening: Screening
    collapse: SecondLevel | None
    vibration: Frequencies | None
    rating: Rating | None
    checks: tuple[AccuracyCheck, ...]
    findings: tuple[Finding, ...]


@dataclass(frozen=True)
class _Advice:
    life: Life
    actions: Actions
    checks: tuple[AccuracyCheck, ...]  # of the stresses where it ends
    findings: tuple[Finding, ...]


def assess_whole(
    corroding: Corroding,
    corroded: Corroded,
    from_inputs: Sequence[Finding],
    progress: Progress,
    buckling: Buckling | None,
    *,
    collapse: bool,
) -> WholeGate:
    """Everything about the whole gate. `from_inputs` are the findings that needed no analysis."""
    gate = corroding.analysis.gate
    target = target_of(gate)
    model, buckled = random_gate(corroding, corroded, share(progress, 0.0, 0.4), buckling)

    progress(Message("members and system"), 0.4)
    model, case_checks = verified_cases(model, target)
    now = verified(model, TODAY)
    model = now.model
    today = model.analyse()
    closed = _closed_alone(model, today)
    members = member_results(model, today, closed)
    system = system_result(model, today, closed, target)
    stress_check = now.check(Message("today"), correction_limit(system.beta, target))
    checks = (stress_check, *case_checks, *sample_checks(today, closed))
    loads = loaded(model, today, target)
    allowable = allowable_table(model)

    screen = Screen(model)
    findings = [
        *from_inputs,
        *screen.today(buckled),
        *loads.findings,
        *unseen_stresses(model),
        *mesh_weaknesses(model, members, system),
        *failed(checks),
    ]
    second = (
        second_level.second_level(model, target, findings, share(progress, 0.4, 0.5)) if collapse else None
    )
    if second:
        findings = second_level.still_open(second, findings, system)
    findings = with_acceptances(findings, gate.accepted)
    screen.pass_over(
        [
            *((finding.kind, finding.subject) for finding in findings if finding.accepted),
            *((point.kind, point.part) for point in (second.settled if second else ())),
        ]
    )

    surveyed = corroded.surveys[-1].date if corroded.surveys else None
    advice = _advice(model, screen, today, system, findings, surveyed, share(progress, 0.5, 0.95))
    findings += advice.findings
    blocked = any(finding.blocks for finding in findings)

    by_member = corroded_members(model) if isinstance(model, MemberGate) else None
    correlation = correlation_of(model, system.beta) if isinstance(model, MemberGate) else None
    sides = either_side(model, system, correlation)
    vibration = frequencies_of(model.analysis, model.worse_side()) if gate.vibration else None
    rating = _rating(model, members)
    findings += [
        *hinges(model, sides, correlation),
        *remarks.on_beta(gate, members, system, blocked=blocked),
        *second_level.remarks(second, members, system, findings),
        *remarks.on_members(by_member or {}),
        *remarks.on_allowable_values(allowable),
        *remarks.on_lengths(buckled.effective_lengths),
        *remarks.on_sampling(members, system, many_places=isinstance(model, MemberGate)),
        *remarks.on_far_tails(model, advice.life),
        *remarks.notes(Kind.SIDE_METHOD, vibration.warnings if vibration else ()),
        *remarks.notes(Kind.SIDE_METHOD, rating.warnings if rating else ()),
    ]
    diaphragm = allowable["diaphragm_stress"]
    return WholeGate(
        members=members,
        system=replace(system, passes=system.passes and not blocked),
        allowable=allowable,
        not_assessed=not_assessed(model.analysis.structure),
        life=advice.life,
        actions=advice.actions,
        member_corrosion=by_member,
        member_map=member_map(model, by_member) if by_member and isinstance(model, MemberGate) else None,
        correlation=correlation,
        either_side=sides,
        hoisting=loads.hoisting,
        cases=loads.cases,
        screening=Screening(buckled.mode, diaphragm.value, diaphragm.allowable, buckled.effective_lengths),
        collapse=second,
        vibration=vibration,
        rating=replace(rating, life=None) if rating and blocked else rating,
        checks=(*checks, *advice.checks),
        findings=tuple(findings),
    )


def _closed_alone(model: RandomGate, today: Outcome) -> Outcome:
    """The outcome without hoisting and the rare cases."""
    if not (model.analysis.gate.hoisting.check or model.rare):
        return today
    return replace(model, closed_only=True, rare={}).analyse(brief=isinstance(model, MemberGate))


def _advice(
    model: RandomGate,
    screen: Screen,
    today: Outcome,
    system: SystemResult,
    findings: Sequence[Finding],
    surveyed: datetime.date | None,
    progress: Progress,
) -> _Advice:
    """The years left and the actions, unless a finding forbids any promise."""
    target, accepted = system.target, model.analysis.gate.accepted
    checks: list[AccuracyCheck] = []
    if not _forbid_promises(findings, system):
        life, at_its_end = life_of(model, screen, today, target, share(progress, 0.0, 0.33))
        actions, at_highest_water = actions_for(
            model, screen, life, target, surveyed, share(progress, 0.33, 1)
        )
        # Both end far from today's state, where a correction of any size is to be expected and only cuts them shorter.
        if at_its_end:
            checks.append(at_its_end.check(Message("where the years left end"), math.inf))
        if at_highest_water:
            checks.append(at_highest_water.check(Message("at the highest water level"), math.inf))
        inaccurate = with_acceptances(failed(checks), accepted)
        if not _forbid_promises(inaccurate, system):
            run_out = with_acceptances(overdue(model, screen, life, target, surveyed), accepted)
            water = allowed_water(actions.highest_water, [*findings, *run_out], model.analysis.gate)
            actions = replace(actions, highest_water=water)
            return _Advice(life, actions, tuple(checks), (*inaccurate, *run_out))
    life = no_life(model, today, target)
    inaccurate = with_acceptances(failed(checks), accepted)
    return _Advice(life, no_actions(model, life, target, surveyed), tuple(checks), tuple(inaccurate))


def _forbid_promises(findings: Sequence[Finding], system: SystemResult) -> bool:
    blocking = [finding for finding in findings if finding.blocks]
    if system.passes:
        return bool(blocking)
    # A flood keeps its own level, so no advice changes what is found about its water.
    in_flood = [finding for finding in blocking if finding.subject in ("flood", "flood_hoisting")]
    return any(finding.kind not in _FOLLOWED_BY_ADVICE for finding in blocking) or any(
        finding.kind is not Kind.BUCKLING for finding in in_flood
    )


def _rating(model: RandomGate, members: Mapping[str, MemberResult]) -> Rating | None:
    gate = model.analysis.gate
    if gate.criteria.rating is None:
        return None
    computed: dict[str, float] = {}
    for state in model.limit_states:
        computed |= {
            leaf: min(members[state.name].beta, computed.get(leaf, RATED_BETA_CAP))
            for leaf in state.kind.rated
        }
    return rate(gate.beside(gate.criteria.rating), computed=computed)
