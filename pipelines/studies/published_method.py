"""The published method: Z = R − σ(h), with the fitted stress, a normal strength and a normal depth."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ...reliability import Distribution, Normal, Problem, analyse, target_beta
from ...reliability.message import Message
from ..inputs.gates.schema import GateFile

# Yield strength of Q235 in Hu Qiang et al.; other grades are assumed to scale with their nominal strength.
Q235_STRENGTH = (257.9, 30.9)
# The paper applies it unreduced to 20 mm flanges, so it holds for Q235 to the end of their step of thickness.
Q235_UP_TO_MM = 40.0
ARM_GROUPS = ("arm_flange", "arm_web")


@dataclass(frozen=True)
class FittedState:
    """`beta`, `pf` and `passes` are None if the JC method did not converge."""

    beta: float | None
    pf: float | None
    target: float
    passes: bool | None
    converged: bool
    status: str
    sampled_beta: float | None
    sampled_pf: float | None
    design_point: Mapping[str, float]
    sensitivities: Mapping[str, float]
    extrapolated: bool  # the design point lies outside the depths that were fitted
    warnings: tuple[str, ...]
    depth_group: str | None = None  # whose statistics the depth has


def with_arms_thinned(gate: GateFile) -> tuple[GateFile, list[str]]:
    """A β of the arms means nothing unless the depth thins them. Also gives a warning if that is a change."""
    missing = [group for group in ARM_GROUPS if group not in gate.thinned_groups()]
    if not missing:
        return gate, []
    corrosion = gate.corrosion.model_copy(update={"thinned": (*gate.corrosion.thinned, *missing)})
    warning = Message(
        "corrosion.thinned leaves out {groups}. The published method judges the arms, so it thins them as well.",
        groups=", ".join(missing),
    )
    return gate.model_copy(update={"corrosion": corrosion}), [warning]


def target_of(gate: GateFile) -> float:
    safety_class = gate.gate.safety_class
    if usace := gate.usace_options:
        return gate.criteria.target_beta or usace.target_beta(safety_class)
    return gate.criteria.target_beta or target_beta(safety_class, gate.criteria.failure_kind)


def strength_of(gate: GateFile) -> Normal:
    if given := gate.resistance.published_method:
        return Normal(mean=given.mean_MPa, sd=given.sd_MPa)
    steel = gate.steel_in("arms")
    thickest = max(max(arm.web, arm.flange) for arm in gate.profiles("arms"))
    fy = steel.fy() if steel.name == "Q235" and thickest <= Q235_UP_TO_MM else steel.fy(thickest)
    return scaled_strength(fy)


def scaled_strength(nominal_MPa: float) -> Normal:
    """The paper's strength of Q235, which is assumed to scale with a nominal strength."""
    mean, sd = (value * nominal_MPa / 235 for value in Q235_STRENGTH)
    return Normal(mean=mean, sd=sd)


def beta_by_depth(
    coefficients: Sequence[float], strength: Normal, means_mm: Sequence[float], sd_mm: float
) -> tuple[float, ...]:
    """β by the JC method with each of these mean depths.

    Both variables are normal and the stress is a polynomial, so the design point needs no iteration. With the depth u
    sds from its mean, the member fails at a strength r sds from its own, and β² is the least of u² + r².
    """
    r = np.polysub(coefficients, strength.mean) / strength.sd  # against the depth h
    r_times_slope = np.convolve(r, np.polyder(r))
    betas = []
    for mean in means_mm:
        # The sum is stationary where (h − mean) + sd² r r′ = 0.
        depths = np.roots(np.polyadd(sd_mm**2 * r_times_slope, [1.0, -mean])).real
        u = (depths - mean) / sd_mm if sd_mm else 0.0
        distance = np.hypot(u, np.polyval(r, depths)).min()
        betas.append(math.copysign(distance, -np.polyval(r, mean)))
    return tuple(betas)


def _problem(coefficients: Sequence[float], strength: Distribution, mean_mm: float, sd_mm: float) -> Problem:
    variables = {"strength_MPa": strength} | ({"depth_mm": Normal(mean=mean_mm, sd=sd_mm)} if sd_mm else {})
    return Problem(
        limit_state=lambda x: x["strength_MPa"] - np.polyval(coefficients, x.get("depth_mm", mean_mm)),
        variables=variables,
    )


def fitted_state(
    coefficients: Sequence[float],
    swept_mm: Sequence[float],
    *,
    strength: Distribution,
    mean_mm: float,
    sd_mm: float,
    target: float,
) -> FittedState:
    found = analyse(_problem(coefficients, strength, mean_mm, sd_mm), target_cov=0.03, max_samples=40_000)
    first_order = found.jc
    warnings = list(found.warnings)
    depth = first_order.design_point.get("depth_mm", mean_mm)
    if extrapolated := not min(swept_mm) <= depth <= max(swept_mm):
        warnings.append(
            Message(
                "the design point's depth of {depth:.2f} mm lies outside the swept {low:g} to {high:g} mm, "
                "so the fit is extrapolated",
                depth=depth,
                low=min(swept_mm),
                high=max(swept_mm),
            )
        )
    return FittedState(
        beta=first_order.beta,
        pf=first_order.pf,
        target=target,
        passes=None if first_order.beta is None else bool(first_order.beta >= target),
        converged=first_order.converged,
        status=first_order.status,
        sampled_beta=found.sampling.beta,
        sampled_pf=found.sampling.pf,
        design_point=first_order.design_point,
        sensitivities=first_order.sensitivities,
        extrapolated=extrapolated,
        warnings=tuple(warnings),
    )
