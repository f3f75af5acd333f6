"""The members and the system as they are today."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import special

from ...reliability.message import Message
from ...reliability.modes import ModeResult, ModesResult
from ..studies.solve import SIDES
from .random_gate import RandomGate

# Above this β a member is far from failing, and nothing rests on the digits of its Pf.
REMOTE = 8.0


@dataclass(frozen=True, kw_only=True)
class MemberResult:
    """One member (one arm of the two at its level) in the worse load case.

    `effects` are at the representative thickness and the nominal loads; `ratio` is the largest over `allowable`.
    `local_buckling_factor` is the share of its strength that the plates' buckling leaves it there; β takes it anew at
    every thickness. Loads and corrosion are the same on both sides, and so is β.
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


@dataclass(frozen=True, kw_only=True)
class SystemResult:
    """The gate fails when any strength or stability mode does. Shares and importances are sorted, largest first."""

    beta: float
    pf: float
    target: float
    passes: bool
    sampling_cov: float
    beta_closed: float
    independent_beta: float
    governing: str
    mode_shares: Mapping[str, float]
    importance: Mapping[str, float]


def member_results(model: RandomGate, today: ModesResult, closed: ModesResult) -> dict[str, MemberResult]:
    at_design_points = model.case_effects(np.array([mode.design_point for mode in today.modes]))
    results = {}
    for index, (state, mode) in enumerate(zip(model.limit_states, today.modes, strict=True)):
        cases = list(model.cases) if state.in_system else ["closed"]
        effects = {name: model.cases[name].typical[state.response] for name in cases}
        weakened = max(model.cases[name].weakened[state.response] for name in cases)
        results[state.name] = MemberResult(
            kind=state.kind.name,
            level=state.members.level,
            beta=mode.beta,
            beta_by_side=dict.fromkeys(SIDES, mode.beta),
            pf=mode.pf,
            target=state.target,
            passes=mode.beta >= state.target,
            jc_beta=mode.jc_beta,
            sampling_cov=mode.cov,
            beta_closed=closed.modes[index].beta,
            governing_case=list(model.cases)[int(at_design_points[:, index, index].argmax())],
            unit=state.unit,
            effects=effects,
            allowable=state.allowable,
            ratio=max(effects.values()) / state.allowable,
            local_buckling_factor=min(max(effects.values()) / weakened, 1.0) if weakened else 1.0,
            resistance_mean=state.bias * state.standard,
            resistance_cov=state.cov,
            resistance_source=state.source,
            in_system=state.in_system,
            design_point=_design_point(model, mode)
            | {f"resistance_{state.unit}": float(at_design_points[:, index, index].max())},
        )
    return results


def _design_point(model: RandomGate, mode: ModeResult) -> dict[str, float]:
    values = model.variables.at(mode.design_point[None])
    found = {"head_m": values.head / 1e3, "water_factor": values.water, "trunnion_friction": values.friction}
    found |= {f"{group}_depth_mm": depth for group, depth in values.depths.items()}
    return {name: float(value[0]) for name, value in found.items()}


def system_result(model: RandomGate, today: ModesResult, closed: ModesResult, target: float) -> SystemResult:
    shares = {
        m.name: mode.share for m, mode in zip(model.limit_states, today.modes, strict=True) if m.in_system
    }
    importance = np.sum([mode.share * mode.importance for mode in today.modes], axis=0)
    return SystemResult(
        beta=today.beta,
        pf=today.pf,
        target=target,
        passes=today.beta >= target,
        sampling_cov=today.cov,
        beta_closed=closed.beta,
        independent_beta=today.independent_beta,
        governing=min(
            shares, key=lambda name: today.modes[[m.name for m in model.limit_states].index(name)].beta
        ),
        mode_shares=_ranked(shares),
        importance=_ranked(
            dict(zip((*model.variables.names, "resistance"), importance.tolist(), strict=True))
        ),
    )


def _ranked(values: Mapping[str, float]) -> dict[str, float]:
    return dict(sorted(values.items(), key=lambda item: -item[1]))


def doubts(members: Mapping[str, MemberResult], system: SystemResult) -> list[Message]:
    """Where the JC method and sampling disagree, or the sample is thin, and it could matter."""
    found = []
    for name, member in members.items():
        if member.beta > REMOTE:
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
    if abs(system.beta - system.target) < 0.05:
        found.append(
            Message("The system's β is within 0.05 of its target: closer than the method can tell apart.")
        )
    return found
