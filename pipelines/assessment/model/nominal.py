"""Demands that are not random: at the representative thickness, and under the nominal loads."""

from dataclasses import replace

import numpy as np

from ....fem.forces import BarForces
from ....geometry.structure import MemberSet
from .checked_sites import CheckedSites, SiteCorrosion
from .gate_forces import without_mirror
from .random_gate import RandomGate
from .scenario import TODAY, Scenario

WITH_DYNAMIC_FACTOR = ("closed", "hoisting", "flood", "flood_hoisting")


def nominal_state(
    model: RandomGate, sites: CheckedSites, scenario: Scenario = TODAY
) -> tuple[np.ndarray, SiteCorrosion]:
    """The forces as (site, case, force, 1, 1), and the corrosion: each plate's mean loss plus one sd, and whatever is
    known at each site."""
    corrosion = _representative(model, sites, scenario)
    return model.forces.at(sites, model.loads.nominal(scenario), corrosion), corrosion


def _representative(model: RandomGate, sites: CheckedSites, scenario: Scenario) -> SiteCorrosion:
    means = model.typical_depths(scenario, sds=0.0)
    return sites.corroded(scenario, means[None], model.typical_depths(scenario)[None])


def checked_state(
    model: RandomGate, sites: CheckedSites, scenario: Scenario = TODAY, dead_factor: float = 1.0
) -> tuple[np.ndarray, SiteCorrosion]:
    """The same for the code checks. Their stresses take the dynamic factor on the water that the gate is run under."""
    corrosion = _representative(model, sites, scenario)
    loads = replace(model.loads.nominal(scenario), dead=dead_factor)
    if not sites.check.mode.service and set(model.cases) <= {*WITH_DYNAMIC_FACTOR}:
        loads = replace(loads, water=loads.water * model.analysis.gate.criteria.dynamic_factor)
    return model.forces.at(sites, loads, corrosion), corrosion


def nominal_demands(
    model: RandomGate, check: str, scenario: Scenario = TODAY, *, plates_buckle: bool = False
) -> dict[str, np.ndarray]:
    """By case, the demand at each of a check's sites."""
    sites = model.sites[check]
    forces, corrosion = nominal_state(model, sites, scenario)
    demands = sites.demand(forces, corrosion.lost, model.stability, plates_buckle=plates_buckle)
    by_case: dict[str, np.ndarray] = {}
    for case, at_sites in zip(map(without_mirror, sites.cases), demands[..., 0, 0].T, strict=True):
        by_case[case] = np.maximum(at_sites, by_case.get(case, at_sites))
    return by_case


def worst_demands(model: RandomGate, check: str, scenario: Scenario = TODAY) -> dict[str, float]:
    """By case, the demand at a check's worst site. A rare case's is divided by what it raises the allowable stress
    by."""
    worst: dict[str, float] = {}
    for name, _, gate in model.events():
        factor = model.rare[name].allowable_factor if name else 1.0
        if check in gate.sites:
            by_case = nominal_demands(gate, check, scenario)
            worst |= {case: float(demands.max()) / factor for case, demands in by_case.items()}
    return worst


def greatest_axial_force(model: RandomGate, arms: MemberSet, scenario: Scenario = TODAY) -> float:
    """In an arm of one level, in any case: under the factored loads, or else in a rare case divided likewise."""
    greatest = 0.0
    for name, _, event in model.events():
        gate = event.factored or event
        sites = gate.sites[f"{arms.name}_in_plane"]  # these read every cut
        if event.factored:
            states = [
                checked_state(gate, sites, scenario, dead) for dead in model.analysis.standard.dead_factors
            ]
        else:
            states = [nominal_state(gate, sites, scenario)]
        factor = model.rare[name].allowable_factor if name and not event.factored else 1.0
        for forces, corrosion in states:
            stressed = sites.stressed(forces, corrosion.lost, gate.stability, plates_buckle=False)
            greatest = max(greatest, float(np.abs(BarForces(*stressed.forces).axial).max()) / factor)
    return greatest
