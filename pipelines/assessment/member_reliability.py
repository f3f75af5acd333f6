"""The members and the system as they are today."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from scipy import special

from ...reliability.index import pf_from_beta
from ...reliability.message import Message
from .outcomes import DesignPoint, Outcome
from .random_gate import RandomGate

# Above this β a member is far from failing, and nothing rests on the digits of its Pf.
REMOTE = 8.0


@dataclass(frozen=True, kw_only=True)
class MemberResult:
    """One member (the worse arm of the two at its level) in the worse load case.

    `effects` are at the representative thickness and the nominal loads; `ratio` is the largest over `allowable`.
    `local_buckling_factor` is the share of its strength that the plates' buckling leaves it there; β takes it anew at
    every thickness. `member` is the physical one in which it is likeliest to be reached, and `jc_beta` that of its
    worst place.
    """

    kind: str
    level: int | None
    beta: float
    beta_by_side: Mapping[str, float]
    pf: float
    target: float
    passes: bool
    jc_beta: float | None
    sampling_cov: float
    beta_closed: float
    governing_case: str
    unit: str
    effects: Mapping[str, float]
    allowable: float
    ratio: float
    local_buckling_factor: float
    resistance_mean: float
    resistance_cov: float
    resistance_source: str
    in_system: bool
    design_point: Mapping[str, float]
    member: str


@dataclass(frozen=True, kw_only=True)
class SystemResult:
    """The gate fails when any strength or stability mode does. Shares and importances are sorted, largest first."""

    beta: float
    pf: float
    target: float
    passes: bool
    sampling_cov: float
    beta_closed: float
    beta_usual: float  # without the rare cases
    independent_beta: float
    governing: str
    mode_shares: Mapping[str, float]
    importance: Mapping[str, float]


def member_results(model: RandomGate, today: Outcome, closed: Outcome) -> dict[str, MemberResult]:
    results = {}
    for state, mode, shut in zip(model.limit_states, today.modes, closed.modes, strict=True):
        assert mode.point
        cases, reached = (
            model.cases if state.in_system else ["closed"],
            model.given(mode.point.rare).at(mode.point),
        )
        effects, weakened = (
            {case: model.nominal(state.response, local=local)[case] for case in cases}
            for local in (False, True)
        )
        results[state.name] = MemberResult(
            kind=state.kind.name,
            level=state.members.level,
            beta=mode.beta,
            beta_by_side={"left": mode.by_side[1], "right": mode.by_side[0]},
            pf=pf_from_beta(mode.beta),
            target=state.target,
            passes=mode.beta >= state.target,
            jc_beta=mode.jc_beta,
            sampling_cov=mode.cov,
            beta_closed=shut.beta,
            governing_case=mode.point.rare or cases[int(reached.argmax())],
            unit=state.unit,
            effects=effects,
            allowable=state.allowable,
            ratio=max(effects.values()) / state.allowable,
            local_buckling_factor=min(max(effects.values()) / max(*weakened.values(), 1e-12), 1.0) or 1.0,
            resistance_mean=state.bias * state.standard,
            resistance_cov=state.cov,
            resistance_source=state.source,
            in_system=state.in_system,
            design_point=_design_point(model, mode.point)
            | {f"resistance_{state.unit}": float(reached.max())},
            member=model.member_at(mode.point),
        )
    return results


def _design_point(model: RandomGate, point: DesignPoint) -> dict[str, float]:
    """A member's own plates at the place where it fails; any other group by its worst member."""
    loads, groups, zones = point.loads, model.components.groups, model.analysis.structure.zones
    found = {"head_m": loads.head / 1e3, "water_factor": loads.water, "trunnion_friction": loads.friction}
    found |= {
        f"{group}_depth_mm": point.depths[groups == group] for group in model.analysis.structure.thinnest
    }
    found |= {f"{zones[zone].group}_depth_mm": depth for zone, depth in point.lost.items()}
    return {name: float(value.max()) for name, value in found.items()}


def system_result(model: RandomGate, today: Outcome, closed: Outcome, target: float) -> SystemResult:
    modes = {m.name: mode for m, mode in zip(model.limit_states, today.modes, strict=True) if m.in_system}
    importance: dict[str, float] = {}
    for mode in modes.values():
        for name, own in mode.point.importance.items() if mode.point else ():
            importance[name] = importance.get(name, 0.0) + mode.share * own
    return SystemResult(
        beta=today.beta,
        pf=pf_from_beta(today.beta),
        target=target,
        passes=today.beta >= target,
        sampling_cov=today.cov,
        beta_closed=closed.beta,
        beta_usual=today.beta if today.usual_beta is None else today.usual_beta,
        independent_beta=today.independent_beta,
        governing=min(modes, key=lambda name: modes[name].beta),
        mode_shares=_ranked({name: mode.share for name, mode in modes.items()}),
        importance=_ranked(importance),
    )


def _ranked(values: Mapping[str, float]) -> dict[str, float]:
    return dict(sorted(values.items(), key=lambda item: -item[1]))


def doubts(members: Mapping[str, MemberResult], system: SystemResult, *, many_places: bool) -> list[Message]:
    """Where the JC method and sampling disagree, or the sample is thin, and it could matter.

    A member with `many_places` is weaker than the worst of them, so there the two are not expected to agree.
    """
    found = []
    for name, member in members.items():
        if member.beta > REMOTE or many_places or member.governing_case not in member.effects:
            continue
        if member.jc_beta is None:
            found.append(
                Message("{member}: the JC method did not converge; β is the sampled value.", member=name)
            )
        elif abs(special.log_ndtr(-abs(member.jc_beta)) - special.log_ndtr(-abs(member.beta))) > math.log(
            1.5
        ):
            found.append(
                Message(
                    "{member}: the JC method gives β = {jc:.2f} and sampling {sampled:.2f}; the sampled value is used.",
                    member=name,
                    jc=member.jc_beta,
                    sampled=member.beta,
                )
            )
    if system.sampling_cov > 0.15:
        found.append(Message("The system's Pf is sampled only to {cov:.0%}.", cov=system.sampling_cov))
    return found
