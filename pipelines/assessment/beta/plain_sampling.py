"""A second opinion on β: draw whole corroded gates, and average their chances to fail.

It shares the mechanics with the engine: the linearised forces, the shedding and the formulas. It shares none of the
probability. Every site is checked in every gate, and there are no tables, no joined variables and no importance
sampling. It is too slow for searches, and rough where a rare deep loss governs.
"""

import math
from dataclasses import dataclass
from functools import reduce
from itertools import product

import numpy as np
from scipy import special

from ....reliability.message import Message
from ...studies.analysis import Progress
from ..margins import Resistance, chance_to_fail, demand
from ..model.random_gate import RandomGate
from ..model.shedding import sd_from_elsewhere
from .drawn_fields import FieldSampler

WANTED_ERROR = 0.02  # in β
_BATCH = 32  # gates that are drawn at a time
_FEWEST_BATCHES, _MOST_BATCHES = 32, 2048
# The most work in one event, in demands and points of grids: a few minutes'.
_MOST_WORK = 2e9
# The loads' grid is shifted at random for each batch, so that a coarse one has no bias.
_LOAD_STEPS = {"water_load": 1.25, "water_level": 1.0, "trunnion_friction": 1.5}
_LOWEST_LOAD, _HIGHEST_LOAD = -3.75, 7.5


@dataclass(frozen=True)
class PlainBeta:
    beta: float
    error: float  # its standard error
    gates: int  # that were drawn, in the event with the fewest


def plain_beta(model: RandomGate, progress: Progress, wanted_error: float = WANTED_ERROR) -> PlainBeta:
    """Of a model that was not pruned. The events' Pf add, each times its probability."""
    pf = 0.0
    variance = 0.0
    counts = []
    events = [*model.events()]
    for number, (_, probability, gate) in enumerate(events):
        progress(Message("drawing corroded gates"), number / len(events))
        batches = _batch_pfs(gate, np.random.default_rng(number), wanted_error)
        pf += probability * batches.mean()
        variance += probability**2 * batches.var(ddof=1) / len(batches)
        counts.append(_BATCH * len(batches))
    return PlainBeta(*_beta_and_error(pf, variance), min(counts))


def _batch_pfs(gate: RandomGate, rng: np.random.Generator, wanted_error: float) -> np.ndarray:
    """The mean Pf of each batch of gates. Their number doubles until the error is small, or the work is spent."""
    states = [state for state in gate.limit_states if state.in_system]
    losses = gate.losses.field()
    sampler = FieldSampler([gate.sites[state.name] for state in states], losses)
    sds = {state.name: sd_from_elsewhere(gate.sites[state.name], losses, gate.corroding) for state in states}
    demands = len(_load_points(gate, rng)[0]) * sum(
        gate.sites[state.name].offset[..., 0].size for state in states
    )
    affordable = int(_MOST_WORK / _BATCH / (demands + sampler.points))
    most_batches = min(max(affordable, _FEWEST_BATCHES), _MOST_BATCHES)

    def batch_pf() -> float:
        levels, weights = _load_points(gate, rng)
        loads = gate.loads.at(levels)
        drawn = sampler.draw(rng, _BATCH)
        log_survival = np.zeros((len(levels), _BATCH))
        for state in states:
            sites = gate.sites[state.name]
            from_elsewhere = np.exp(sds[state.name][:, None] * drawn[state.name].elsewhere)
            at_sites = demand(gate, sites, loads, drawn[state.name].corrosion) * from_elsewhere[:, None]
            for side in range(state.units):
                worst = at_sites[(sites.side == side) | (state.units == 1)].max(axis=0)  # (load, gate)
                log_survival += np.log1p(-np.minimum(chance_to_fail(Resistance.of(state), worst), 1 - 1e-12))
        return float(weights @ -np.expm1(log_survival).mean(axis=1))

    pfs = [batch_pf() for _ in range(_FEWEST_BATCHES)]
    while len(pfs) < most_batches:
        if _beta_and_error(float(np.mean(pfs)), float(np.var(pfs, ddof=1)) / len(pfs))[1] <= wanted_error:
            break
        pfs += [batch_pf() for _ in range(min(len(pfs), most_batches - len(pfs)))]
    return np.array(pfs)


def _load_points(gate: RandomGate, rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """Standard normal values of the loads as (point, variable), and the probability that each point stands for."""
    axes = []
    weights = []
    for name in gate.loads.names:
        step = _LOAD_STEPS[name]
        axes.append(np.arange(_LOWEST_LOAD, _HIGHEST_LOAD, step) + step * rng.random())
        weights.append(step * _normal_density(axes[-1]))
    return np.array([*product(*axes)]), reduce(np.multiply.outer, weights).ravel()


def _beta_and_error(pf: float, variance: float) -> tuple[float, float]:
    beta = -float(special.ndtri(min(max(pf, 1e-300), 1 - 1e-9)))
    return beta, math.sqrt(variance) / float(_normal_density(np.array(beta)))


def _normal_density(levels: np.ndarray) -> np.ndarray:
    return np.exp(-(levels**2) / 2) / math.sqrt(2 * math.pi)
