"""The demand at a design point from a full solution of the gate, which the linearised forces are held against."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import product

import numpy as np

from ....fem.probes.probe import Readings
from ..margins import demand_by_case
from ..model.loss_field import lengths_of
from ..model.random_gate import RandomGate
from ..model.scenario import Scenario
from .design_point import DesignPoint, demand_at

_SAME = 1e-3  # of a demand


def demand_in_full(model: RandomGate, point: DesignPoint, scenario: Scenario) -> float:
    """In the site's worse case, with the thin place that goes with the point on the mesh."""
    site = point.site
    readings = _solved_at(model, point, scenario)[1]
    forces = site.gathered(readings[site.probe])[:, None, :, None, None]
    return site.demand(forces, point.corrosion.lost, model.stability, plates_buckle=True).item()


def others_over_linear(
    model: RandomGate, point: DesignPoint, scenario: Scenario, checks: Iterable[str]
) -> dict[str, float]:
    """Of some other checks: the greatest demand in that same full solution, over the greatest by linearised forces."""
    case, readings = _solved_at(model, point, scenario)
    ratios = {}
    for check in checks:
        sites = model.sites[check]
        corrosion = sites.corroded(scenario, point.depths[None])
        forces = sites.gathered(readings[sites.probe])[:, None, :, None, None]
        in_full = sites.demand(forces, corrosion.lost, model.stability, plates_buckle=True)
        linear = demand_by_case(model, sites, point.loads, corrosion)  # (site, case, load, state)
        # Against the worst case, since one in which the check carries little says nothing of it.
        ratios[check] = 1 + float((in_full.max() - linear[:, sites.cases.index(case)].max()) / linear.max())
    return ratios


def _solved_at(model: RandomGate, point: DesignPoint, scenario: Scenario) -> tuple[str, Readings]:
    """The point's worse case, and all the forces in it. A second call finds the gate's factor at hand."""
    case = demand_at(model, point).argmax()
    thin_place = _thin_place(model, point, scenario)
    thickness = model.corroding.thickness(point.depths, scenario, thin_place, short=point.site.short[0, case])
    name = point.site.cases[case]
    return name, model.forces.solved(name, thickness, point.loads)


def made_symmetric(model: RandomGate, point: DesignPoint) -> DesignPoint:
    """With the site's side of the gate on both, which halves a full solution; unless that changes its demand."""
    sides = model.components.sides
    depths = point.depths.copy()
    depths[sides] = point.depths[sides[point.site.side[0]]]
    symmetric = replace(point, corrosion=replace(point.corrosion, means=depths[None, None]))
    change = demand_at(model, symmetric).max() / demand_at(model, point).max() - 1
    return symmetric if abs(change) < _SAME else point


def _thin_place(model: RandomGate, point: DesignPoint, scenario: Scenario) -> np.ndarray:
    """(side, element): the local scatter that is to be expected around a site, given that in its window."""
    gate = model.corroding
    site = point.site
    loss = np.zeros(gate.owners.shape)
    if not site.shed.any():
        return loss
    lengths = scenario.length * lengths_of(gate.condition)
    zone_of_element = gate.zone_numbers(site.sites)
    read_at = site.sites.read_at[0]
    for (number, (zone, local)), side in product(enumerate(point.corrosion.local.items()), (0, 1)):
        plate = site.plates[zone][0, 0]
        elements = np.flatnonzero((gate.owners[side] == plate) & (zone_of_element == number))
        if elements.size:
            spot = read_at * [1, 1 if side == site.side[0] else -1]
            loss[side, elements] = (
                local.item() * gate.spots.dip(elements, spot, site.sites.window, lengths[plate])[0]
            )

    # A mirror image of it keeps the gate symmetric. That is too far off to matter, unless it reaches the gate's middle.
    reaches_middle = 0 < read_at[1] < site.sites.window[0] + 2 * lengths[site.main_plate[0]]
    is_symmetric = np.array_equal(*point.depths[model.components.sides])
    return loss[site.side[0]] if is_symmetric and not reaches_middle else loss
