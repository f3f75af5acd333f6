"""The gate as it is today: its β and its code checks, and how accurate those are."""

from collections.abc import Mapping
from dataclasses import dataclass

from ....reliability.message import Message
from ...studies.published_method import target_of
from ..beta.accuracy import AccuracyCheck, correction_limit, sample_checks, verified, verified_cases
from ..beta.gate_beta import analyse
from ..beta.outcomes import Outcome
from ..code_checks import CodeCheck, code_checks, load_effects
from ..model.random_gate import RandomGate
from ..model.scenario import TODAY
from .members import MemberResult, SystemResult, member_results, system_result


@dataclass(frozen=True, kw_only=True)
class Today:
    model: RandomGate  # with whatever corrections its full solutions called for
    outcome: Outcome
    effects: tuple[CodeCheck, ...]  # of the nominal loads, as β's limit states take them
    code_checks: tuple[CodeCheck, ...]
    members: Mapping[str, MemberResult]
    system: SystemResult
    accuracy: tuple[AccuracyCheck, ...]


def gate_today(model: RandomGate) -> Today:
    target = target_of(model.analysis.gate)
    model, rare_accuracy = verified_cases(model, target)
    checked = verified(model, TODAY)
    model = checked.model

    outcome = analyse(model)
    is_only_closed = model.cases == ["closed"] and not model.rare
    closed = outcome if is_only_closed else analyse(model.closed_alone(), brief=True)
    checks = code_checks(model)
    effects = load_effects(model) if model.factored else checks
    stress_accuracy = checked.check(Message("today"), correction_limit(outcome.beta, target))
    return Today(
        model=model,
        outcome=outcome,
        effects=effects,
        code_checks=checks,
        members=member_results(model, outcome, closed, effects),
        system=system_result(model, outcome, closed, target),
        accuracy=(stress_accuracy, *rare_accuracy, *sample_checks(outcome, closed)),
    )
