"""Most of a check's sites are too lightly stressed ever to govern. Leaving them out saves most of the time."""

import numpy as np

from ....fem.linear_forces import Loads
from ...inputs.gates.schema import GateFile
from .checked_sites import CheckedSites, SiteCorrosion
from .corroding import COVERED
from .gate_forces import GateForces
from .scenario import TODAY, Scenario

# Of its member's highest demand, under which a site is left out. Without local scatter fewer sites can govern.
KEPT_FROM, KEPT_FROM_IF_EVEN = 0.7, 0.85


def could_govern(forces: GateForces, sites: CheckedSites, depths: np.ndarray, nominal: Loads) -> CheckedSites:
    """The sites that come near to their member's worst, at any of several water levels and thicknesses."""
    corrosion = _trial_corrosion(forces, sites, depths)
    trial_forces = forces.at(sites, _trial_loads(forces.gate.analysis.gate, nominal), corrosion)
    stability = forces.gate.analysis.gate.stability
    demand = np.hstack(
        [
            sites.demand(trial_forces, corrosion.lost, stability, plates_buckle=buckle).reshape(
                len(sites), -1
            )
            for buckle in (False, True)
        ]
    )  # (site, trial)

    worst = np.zeros((2, sites.sites.member.max() + 1, demand.shape[1]))
    np.maximum.at(worst, (sites.side, sites.sites.member), demand)
    share = KEPT_FROM if forces.gate.by_members or forces.gate.has_local_losses else KEPT_FROM_IF_EVEN
    comes_near = demand >= share * worst[sites.side, sites.sites.member]
    return sites[np.flatnonzero(comes_near.any(axis=1))]


def _trial_loads(gate: GateFile, nominal: Loads) -> Loads:
    """The nominal ones, the same with a high pin friction, and water from none to three times as high."""
    head = float(nominal.head[0])
    height = 1e3 * gate.gate.height_m
    heads = np.array([head, head, 0.0, 0.3 * height, 0.6 * height, height, 3 * max(height, head)])
    friction = np.full(len(heads), nominal.friction[0])
    friction[1] *= 1 + 4 * gate.hoisting.trunnion_friction_cov
    return Loads(heads, np.ones(len(heads)), friction)


def _trial_corrosion(forces: GateForces, sites: CheckedSites, depths: np.ndarray) -> SiteCorrosion:
    """Today's even loss; half of every plate; and today's with the known local loss, now and much later."""
    half_gone = COVERED * forces.gate.components.design
    later = Scenario(years=forces.gate.analysis.gate.criteria.horizon_years / 2)
    damaged_later = sites.corroded(later, depths[None]).lost
    damaged_today = sites.corroded(TODAY, depths[None]).lost
    lost = {
        zone: np.column_stack(
            [
                depths[plates].max(axis=1),
                half_gone[plates].max(axis=1),
                damaged_later[zone],
                damaged_today[zone],
            ]
        )
        for zone, plates in sites.plates.items()
    }
    return SiteCorrosion(np.array([[depths, half_gone, depths, depths]]), lost)
