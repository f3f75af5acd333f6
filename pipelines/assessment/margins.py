"""The safety margin g = R − S of one check at one site. The gate fails wherever g is under 0.

R, the resistance, is lognormal. S, the demand, is the check's formula on the forces that the loads cause in the
corroded gate, and on the thickness that is left at the site.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from ...fem.linear_forces import Loads
from ...geometry.shapes import Value
from ..studies.limit_states import LimitState
from .model.checked_sites import CheckedSites, SiteCorrosion
from .model.random_gate import RandomGate
from .model.shedding import shed_factor


@dataclass(frozen=True)
class Resistance:
    """ln R is normal. One R serves all the sites of a limit state on one side of the gate."""

    log_median: float
    log_sd: float

    @classmethod
    def of(cls, state: LimitState) -> "Resistance":
        log_sd = math.sqrt(math.log1p(state.cov**2))
        return cls(math.log(state.bias * state.standard) - log_sd**2 / 2, log_sd)

    @property
    def mean(self) -> float:
        return math.exp(self.log_median + self.log_sd**2 / 2)


def margin(resistance: float, demand: float) -> float:
    """g = R − S."""
    return resistance - demand


def failure_level(log_median: Value, log_sd: Value, demand: np.ndarray) -> np.ndarray:
    """The standard normal value z of a resistance at which g = R − S is 0. Under it the site fails."""
    return (np.log(demand) - log_median) / log_sd


def chance_to_fail(resistance: Resistance, demand: np.ndarray) -> np.ndarray:
    """P(g < 0) = Φ(z), for a demand that is known."""
    return special.ndtr(failure_level(resistance.log_median, resistance.log_sd, demand))


def demand(model: RandomGate, sites: CheckedSites, loads: Loads, corrosion: SiteCorrosion) -> np.ndarray:
    """S in the worst of the sites' load cases, with the axes (site, load, state). It is never quite 0.

    A member has one resistance whatever the case, so closed and hoisting are one event.
    """
    return np.maximum(demand_by_case(model, sites, loads, corrosion).max(axis=1), 1e-4)


def demand_by_case(
    model: RandomGate, sites: CheckedSites, loads: Loads, corrosion: SiteCorrosion
) -> np.ndarray:
    """S with the axes (site, case, load, state).

    It is the stress on what local buckling leaves of the plates, which comes to the same as a lower strength.
    """
    forces = model.forces.at(sites, loads, corrosion)
    by_formula = sites.demand(forces, corrosion.lost, model.stability, plates_buckle=True)
    shed = shed_factor(sites, corrosion)  # a thin place sheds some of its force
    correction = model.corrections.get(sites.check.name, 1.0)  # where a full solution showed more
    miss = model.mesh_misses.get(sites.check.name, 1.0)  # 1, except in advice and in the screen of the mesh
    return by_formula * (shed * correction * miss)[:, None, None, :]
