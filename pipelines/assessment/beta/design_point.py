"""The likeliest state in which one site fails, in the variables' own units."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from ....fem.linear_forces import Loads
from ....reliability.many_places import PlacePoint
from ...studies.limit_states import LimitState
from ..margins import demand, demand_by_case
from ..model.checked_sites import CheckedSites, SiteCorrosion
from ..model.random_gate import RandomGate
from ..model.shedding import sd_from_elsewhere
from .site_variable import SiteVariable
from .tables import System


@dataclass(frozen=True, kw_only=True)
class DesignPoint:
    """One site, one load and one state of corrosion."""

    state: LimitState
    site: CheckedSites
    loads: Loads
    corrosion: SiteCorrosion
    member: str = ""  # the physical one. Where arms merge it is the lowest arm, since that has the plates.
    jc_beta: float = np.nan  # its distance from the origin
    importance: Mapping[str, float] = field(default_factory=dict)  # of each variable, and of the resistance
    rare: str | None = None  # the rare case that it is in

    @property
    def depths(self) -> np.ndarray:
        """Each plate's mean loss."""
        return self.corrosion.means[0, 0]


def demand_at(model: RandomGate, point: DesignPoint) -> np.ndarray:
    """In each of the site's cases."""
    return demand_by_case(model, point.site, point.loads, point.corrosion).ravel()


def design_point(model: RandomGate, system: System, number: int) -> DesignPoint:
    """Of one of a system's sites."""
    state, variable = system.site(number)
    site = variable.sites
    standard = system.places.design_point(number)
    loads = model.loads.at(standard.loads[None], system.scenario)
    corrosion = variable.at(np.array([_own_level(model, variable, loads, standard.level)]))
    member = site.member_ids[0] if state.of_trunnion else model.components.names[site.main_plate[0]]
    point = DesignPoint(
        state=state, site=site, loads=loads, corrosion=corrosion, member=str(member), jc_beta=standard.beta
    )
    return replace(point, importance=_importance(model, point, standard, variable.at(np.zeros(1))))


def _own_level(model: RandomGate, variable: SiteVariable, loads: Loads, level: float) -> float:
    """The level of the site's own loss, where its variable stands for scatter elsewhere too."""
    there, at_median = demand(model, variable.sites, loads, variable.at(np.array([level, 0.0]))).ravel()
    own_rise = np.log(there / at_median) + 1e-12
    from_elsewhere = level * sd_from_elsewhere(variable.sites, variable.losses, model.corroding)[0]
    return float(abs(level) * own_rise / np.hypot(own_rise, from_elsewhere))


def _importance(
    model: RandomGate, point: DesignPoint, standard: PlacePoint, median: SiteCorrosion
) -> dict[str, float]:
    """Each variable's share of β². Corrosion's goes to each plate group by what its own loss adds to the demand."""
    groups = model.components.groups
    corrosion = point.corrosion
    whole = demand_at(model, point).max()
    added = dict.fromkeys(groups.tolist(), 0.0)
    for zone, plates in point.site.plates.items():
        at_median = replace(
            corrosion,
            lost={**corrosion.lost, zone: median.lost[zone]},
            local={**corrosion.local, zone: median.local[zone]},
        )
        without = demand_at(model, replace(point, corrosion=at_median)).max()
        added[groups[plates[0, 0]]] += abs(whole - without) + 1e-12

    squares = dict(zip(model.loads.names, standard.loads**2, strict=True))
    for group, part in added.items():
        squares[f"corrosion_{group}"] = part and standard.level**2 * part / sum(added.values())
    squares["resistance"] = standard.resistance**2 + 1e-300
    return {name: float(square / sum(squares.values())) for name, square in squares.items()}
