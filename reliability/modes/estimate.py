"""Failure probabilities of the modes and of their series system, from one importance sample.

Given the shared variables, resistances are independent and their part is known in closed form, so only the
shared variables are sampled. One weighted sample serves every mode and the system, which therefore can never
come out safer than its weakest mode.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

from ..distributions import Array
from ..series import series_independent
from .design_points import DesignPoints, Effects, FailureMode, Margins, find_design_points

_SPREAD = 1.1  # of each sampling density: a little wide, for limit states that curve towards the origin


@dataclass(frozen=True, kw_only=True)
class ModeResult:
    """Of one unit. `beta` is sampled; `jc_beta` is None if the iteration did not settle."""

    beta: float
    pf: float
    cov: float
    jc_beta: float | None
    design_point: Array
    importance: Array  # of each shared variable, then of the resistance
    share: float  # of the sum of all units' Pf; 0 outside the system


@dataclass(frozen=True, kw_only=True)
class ModesResult:
    modes: tuple[ModeResult, ...]
    beta: float
    pf: float
    cov: float
    independent_beta: float


def analyse_modes(
    effects: Effects,
    modes: Sequence[FailureMode],
    size: int,
    *,
    in_system: Sequence[bool],
    samples: int = 4096,
) -> ModesResult:
    """`samples` go to the system, and a sixteenth as many more to each design point."""
    margins, counted = Margins(effects, modes, size), np.array(in_system)
    found = find_design_points(margins)
    u, log_weights = _sample(found, counted, samples, samples // 16)
    z = margins(u)
    estimates = [_estimate(special.log_ndtr(-row), special.log_ndtr(row), log_weights) for row in z]
    betas = np.array([beta for beta, _ in estimates])
    units = np.array([mode.units for mode in modes]) * counted
    shares = special.softmax(
        np.where(counted, special.log_ndtr(-betas) + np.log(np.maximum(units, 1)), -np.inf)
    )
    results = []
    for index, (beta, cov) in enumerate(estimates):
        nearest = int(np.flatnonzero(found.mode == index)[0])
        distance = float(found.distance[nearest])
        results.append(
            ModeResult(
                beta=beta,
                pf=float(special.ndtr(-beta)),
                cov=cov,
                jc_beta=-np.sign(found.at_origin[index]) * distance if found.converged[nearest] else None,
                design_point=found.u[nearest],
                importance=np.append(found.u[nearest], found.z[nearest]) ** 2 / max(distance**2, 1e-300),
                share=float(shares[index]),
            )
        )
    beta, cov = _estimate(*_series(z, units), log_weights)
    return ModesResult(
        modes=tuple(results),
        beta=beta,
        pf=float(special.ndtr(-beta)),
        cov=cov,
        independent_beta=series_independent(np.repeat(betas, units)),
    )


def system_beta(
    effects: Effects, modes: Sequence[FailureMode], size: int, *, in_system: Sequence[bool]
) -> float:
    """The system's β alone, to about 0.02, for searches that need it many times."""
    margins, counted = Margins(effects, modes, size), np.array(in_system)
    u, log_weights = _sample(find_design_points(margins, among=counted, rough=True), counted, 768, 0)
    return _estimate(*_series(margins(u), np.array([mode.units for mode in modes]) * counted), log_weights)[0]


@cache
def _normals(size: int) -> Array:
    """Evenly spread standard normal points. Every sample reuses them, so β changes smoothly with the inputs."""
    from scipy.stats import qmc

    return special.ndtri(qmc.Sobol(size, rng=0).random(2**15).clip(1e-9, 1 - 1e-9))


def _sample(found: DesignPoints, counted: np.ndarray, shared: int, each: int) -> tuple[Array, Array]:
    """Points around the design points and the origin, and the logarithms of their weights, which sum to 1."""
    fails = found.at_origin[found.mode] > 0
    # A flattened ranking: the first-order Pf of a minor design point can be far too low.
    rank = special.softmax(
        np.where(counted[found.mode], -(np.where(fails, 0, found.distance) ** 2) / 4, -np.inf)
    )
    counts = np.append(each + np.round(0.75 * shared * rank), shared // 4).astype(int)
    centres = np.vstack([np.where(fails[:, None], 0.0, found.u), np.zeros(found.u.shape[1])])[counts > 0]
    counts = counts[counts > 0]
    u = np.repeat(centres, counts, axis=0)
    u += _SPREAD * np.resize(_normals(u.shape[1]), u.shape)
    squares = np.sum(u**2, axis=1)
    apart = squares[:, None] - 2 * u @ centres.T + np.sum(centres**2, axis=1)
    return u, special.log_softmax(
        -squares / 2 - special.logsumexp(-apart / (2 * _SPREAD**2), b=counts, axis=1)
    )


def _series(z: Array, units: np.ndarray) -> tuple[Array, Array]:
    """The logarithms of the system's chances to survive and to fail at each point."""
    survives = units @ special.log_ndtr(-z)
    rare = special.logsumexp(special.log_ndtr(z), b=units[:, None], axis=0)
    return survives, np.where(survives > -1e-12, rare, np.log(-np.expm1(np.minimum(survives, -1e-12))))


def _estimate(log_survives: Array, log_fails: Array, log_weights: Array) -> tuple[float, float]:
    """β, and the CoV of Pf as if the points were independent."""
    failing, surviving = (special.logsumexp(chance + log_weights) for chance in (log_fails, log_survives))
    beta = -special.ndtri_exp(failing) if failing < surviving else special.ndtri_exp(surviving)
    contributions = np.exp(log_fails + log_weights - failing)
    return float(beta), float(np.linalg.norm(contributions - np.exp(log_weights)))
