"""β against collapse, from nonlinear analyses. It stands beside the code check's, and never takes its place."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from ....reliability.message import Message
from ....reliability.series import series_independent, with_probability, with_rare
from ...inputs.gates.standard import safety_factor
from ...studies.analysis import Progress, share
from ...studies.collapse import CollapseResult
from ..code_checks import worst_by_check
from ..findings import WHOLE_GATE, Finding, Kind, OfCase
from ..verdict import OpenPoint, open_point
from .collapse_surface import CollapseSurface, Trial
from .members import MemberResult, SystemResult
from .today import Today

SETTLED = (
    Kind.BOW,
    Kind.BUCKLING,
    Kind.SLENDER_PLATE,
)  # the kinds of finding that a nonlinear analysis answers
_STABILITY = ("arm_in_plane", "arm_out_of_plane", "bracing_stability", "cross_bracing_stability")
_LIGHT = 0.33  # of the greatest share of any resistance that some case uses
_SAFE = 30.0
_MATTERS = 0.6  # a case whose β is within this of the lowest gets further analyses


@dataclass(frozen=True, kw_only=True)
class CaseCollapse:
    probability: float
    beta_given: float  # if the case occurs
    required_factor: float  # the safety factor, less what the case raises the allowable stress by
    today: CollapseResult
    trials: tuple[Trial, ...]


@dataclass(frozen=True, kw_only=True)
class SecondLevel:
    """`beta` is only a lower bound unless every analysis `converged`. `settled` are the findings that it answers."""

    beta: float
    target: float
    passes: bool
    converged: bool
    governing_case: str
    model_bias: float
    model_cov: float
    yield_bias: float
    yield_cov: float
    cases: Mapping[str, CaseCollapse]
    left_out: tuple[str, ...]  # rare cases that load the gate too lightly to matter
    settled: tuple[OpenPoint, ...]


def second_level(today: Today, findings: Sequence[Finding], progress: Progress) -> SecondLevel:
    model = today.model
    target = today.system.target
    gate = model.analysis.gate
    steel = next(state for state in model.limit_states if state.mode.name == "arm_strength")
    chances = dict.fromkeys(model.cases, 1.0) | {name: one.probability for name, one in model.rare.items()}
    used = {name: _used(today, name) for name in chances}
    named = {finding.subject for finding in findings if finding.blocks}
    light = tuple(
        name for name in model.rare if used[name] < _LIGHT * max(used.values()) and name not in named
    )
    chances = {name: chance for name, chance in chances.items() if name not in light}
    model.forces.halves.forget()
    surfaces = {
        name: CollapseSurface(
            model.given(name), name, steel, _named(progress, name, 0.7 * n / len(chances), 0.7 / len(chances))
        )
        for n, name in enumerate(chances)
    }

    def weighted(name: str) -> float:
        return with_probability(chances[name], surfaces[name].beta())

    lowest = float("inf")
    for name in sorted(surfaces, key=weighted):
        if weighted(name) < lowest + _MATTERS:
            surfaces[name].refine(target)
            lowest = min(lowest, weighted(name))
    cases = {
        name: CaseCollapse(
            probability=chances[name],
            beta_given=surface.beta(),
            required_factor=max(
                safety_factor(gate) / (model.rare[name].allowable_factor if name in model.rare else 1.0), 1.0
            ),
            today=surface.today,
            trials=tuple(surface.trials),
        )
        for name, surface in surfaces.items()
    }
    beta = with_rare([*chances.values()], [one.beta_given for one in cases.values()])
    holds = beta >= target and all(one.today.carried >= one.required_factor for one in cases.values())
    return SecondLevel(
        beta=beta,
        target=target,
        passes=beta >= target,
        converged=all(trial.converged for one in cases.values() for trial in one.trials),
        governing_case=min(cases, key=weighted),
        model_bias=gate.collapse_options.model_bias,
        model_cov=gate.collapse_options.model_cov,
        yield_bias=steel.bias,
        yield_cov=steel.cov,
        cases=cases,
        left_out=light,
        settled=tuple(open_point(finding) for finding in findings if holds and finding.kind in SETTLED),
    )


def _used(today: Today, case: str) -> float:
    """The greatest share of its standard resistance that any member uses in a case."""
    worst = worst_by_check(today.effects, [case])
    states = (state for state in today.model.limit_states if state.in_system and not state.of_trunnion)
    return max(worst[state.name].demand / state.standard for state in states)


def _named(progress: Progress, case: str, start: float, length: float) -> Progress:
    return share(
        lambda step, done: progress(Message("collapse, {case}: {step}", case=case, step=step), done),
        start,
        start + length,
    )


def still_open(second: SecondLevel, findings: Sequence[Finding], system: SystemResult) -> list[Finding]:
    """The findings that are not settled, and one more if the code's formulas pass the gate and this does not."""
    unsettled = [finding for finding in findings if open_point(finding) not in second.settled]
    # A case with only a lower bound shows nothing, but must not hide what the others show.
    known = [one for one in second.cases.values() if one.today.converged]
    shown = with_rare([1.0, *(one.probability for one in known)], [_SAFE, *(one.beta_given for one in known)])
    if system.passes and shown < second.target:
        worst = min(known, key=lambda one: with_probability(one.probability, one.beta_given)).today
        text = Message(
            "Nonlinear analysis gives β = {beta:.2f} against collapse, under the target, though the code's "
            "formulas pass the gate: {what}.",
            beta=shown,
            what=worst.description,
        )
        remedy = Message("Strengthen that part, or measure its corrosion and its bow more closely.")
        unsettled.append(Finding(Kind.COLLAPSE, OfCase(worst.case), text, remedy))
    return unsettled


def remarks(
    second: SecondLevel | None,
    members: Mapping[str, MemberResult],
    system: SystemResult,
    findings: Sequence[Finding],
) -> Iterator[Finding]:
    for text in cautions(second, members, system, [finding for finding in findings if finding.blocks]):
        yield Finding(Kind.EXPLANATION, WHOLE_GATE, text)
    for name, case in second.cases.items() if second else ():
        for text in case.today.warnings:
            yield Finding(Kind.MODELLING, OfCase(name), text)


def cautions(
    second: SecondLevel | None,
    members: Mapping[str, MemberResult],
    system: SystemResult,
    findings: Sequence[Finding],
) -> Iterator[str]:
    if second is None:
        others = [one.beta for one in members.values() if one.in_system and one.kind not in _STABILITY]
        by_stability = members[system.governing].kind in _STABILITY
        if by_stability and system.beta < system.target <= series_independent(others):
            yield Message(
                "Stability alone fails the gate. The code's formulas for it can be cautious: a collapse "
                "analysis shows what the gate carries."
            )
        return
    for point in second.settled:
        yield Message("Settled by nonlinear analysis: {finding}", finding=point.finding)
    if not second.converged:
        yield Message(
            "Some nonlinear analyses did not find a collapse, so β against collapse is only known to be at "
            "least {beta:.2f}.",
            beta=second.beta,
        )
    elif not system.passes:
        yield Message(
            "Nonlinear analysis gives β = {beta:.2f} against collapse. It stands beside the code check, and "
            "does not change the verdict.",
            beta=second.beta,
        )
    if second.passes and any(finding.kind in SETTLED for finding in findings):
        yield Message(
            "Nonlinear analysis does not settle what was found: the collapse factor is under the safety factor."
        )
