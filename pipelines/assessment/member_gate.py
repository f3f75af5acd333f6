"""The model by members: every site sees its own member's loss, averaged over the steel that has to fail there.

A site's loss has one standard variable. Its stress is tabulated against that and the loads, with every other member
at the loss that it is then expected to have. What their scatter about that adds is put with the resistance's, and
what local scatter elsewhere adds is put with the site's own variable.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, partial, reduce
from itertools import product

import numpy as np
from scipy import special
from scipy.spatial.distance import cdist

from ...fem.linear_forces import Loads
from ...reliability.corrosion.loss import pearson
from ...reliability.modes.many_places import OWN_NODES, Estimate, ManyPlaces
from ...reliability.series import series_independent, with_rare
from ..studies.limit_states import LimitState
from .corroding import FORCES_FOLLOW
from .loss_field import LossField, MemberCorroding, lengths_of, variances_left
from .outcomes import DesignPoint, ModeOutcome, Outcome
from .random_gate import RandomGate
from .random_loads import LoadGrid, interpolation
from .scenario import TODAY, Scenario
from .stresses import Applied, Places

_OWN = np.array([-4, -1.5, 0, 1, 2, 2.75, 3.5, 4.25, 5, 6, 7, 8])  # at which stresses are worked out
_TO_FINE = interpolation(_OWN, OWN_NODES)
_PROBES = 6  # random states of the other members


@dataclass(frozen=True)
class _Table:
    """Of all the sites of some limit states, in turn."""

    field: LossField
    scenario: Scenario
    states: tuple[LimitState, ...]
    state: np.ndarray
    index: np.ndarray  # among its limit state's
    side: np.ndarray
    lead: np.ndarray
    places: ManyPlaces


@dataclass(frozen=True, kw_only=True)
class MemberGate(RandomGate):
    losses: MemberCorroding

    @property
    def rates(self) -> list[float | None]:
        return [loss.rate for loss in self.losses.condition.losses]

    def typical_depths(self, scenario: Scenario = TODAY, sds: float = 1.0) -> np.ndarray:
        return self.losses.typical(scenario, sds)

    def _analyse(self, scenario: Scenario, *, brief: bool) -> Outcome:
        table, samples = self._table(scenario, self.limit_states), 512 if brief else 4096
        sides = [self._sides(table, number, samples // 4) for number in range(len(table.states))]
        units = [
            [e.beta for e in own[: state.units]] * state.in_system
            for state, own in zip(table.states, sides, strict=True)
        ]
        shares = special.softmax(
            [special.logsumexp(special.log_ndtr(-np.array(own))) if own else -np.inf for own in units]
        )
        modes = []
        for own, share in zip(sides, shares.tolist(), strict=True):
            worse = min(own, key=lambda estimate: estimate.beta)
            jc_beta, point = (None, None) if brief else self._point(table, worse.place)
            by_side = (own[0].beta, own[1].beta)
            modes.append(
                ModeOutcome(
                    beta=worse.beta, by_side=by_side, cov=worse.cov, jc_beta=jc_beta, share=share, point=point
                )
            )
        counted = np.flatnonzero(np.array([state.in_system for state in table.states])[table.state])
        system, betas = table.places.estimate(counted, samples), [beta for own in units for beta in own]
        return Outcome(
            modes=tuple(modes),
            beta=min(system.beta, *betas),
            cov=system.cov,
            independent_beta=series_independent(betas),
        )

    def _system_beta(self, scenario: Scenario) -> float:
        return self._system(scenario)[1].beta

    def _governing(self, scenario: Scenario) -> tuple[float, DesignPoint]:
        table, found = self._system(scenario)
        return found.beta, self._point(table, found.place)[1]

    def member_betas(self, scenario: Scenario = TODAY) -> dict[str, float]:
        """Of each physical member, by all its limit states but deflection. Where arms merge counts with the lowest."""
        table = self._system(scenario)[0]
        names = np.where(
            np.array([s.of_trunnion for s in table.states])[table.state],
            "",
            self.components.names[table.lead],
        )
        own = {
            name: table.places.estimate(np.flatnonzero(names == name), 192).beta
            for name in dict.fromkeys(names.tolist())
            if name
        }
        rare = [
            one.model.member_betas(scenario)
            for one in self.rare.values()
            if isinstance(one.model, MemberGate)
        ]
        chances = [1.0, *(one.probability for one in self.rare.values())]
        return {name: with_rare(chances, [beta, *(one[name] for one in rare)]) for name, beta in own.items()}

    @cached_property
    def _in_system(self) -> tuple[LimitState, ...]:
        return tuple(state for state in self.limit_states if state.in_system)

    @cached_property
    def _grid(self) -> LoadGrid:
        return self.loads.grid(min(state.cov for state in self.limit_states))

    def _system(self, scenario: Scenario) -> tuple[_Table, Estimate]:
        """Today's and the last few are kept, since a search is followed by questions about where it ended."""
        for known in [*self._known]:
            if known[0].scenario == scenario:
                return known
        table = self._table(scenario, self._in_system)
        found = table, table.places.estimate(np.arange(len(table.state)), 512)
        self._known[:] = [
            found,
            *(one for age, one in enumerate(self._known) if age < 2 or one[0].scenario == TODAY),
        ]
        return found

    @cached_property
    def _known(self) -> list[tuple[_Table, Estimate]]:
        return []

    def _sides(self, table: _Table, number: int, samples: int) -> list[Estimate]:
        """Right and left. A member that crosses the gate belongs to both."""
        own = table.state == number
        if table.states[number].units == 1:
            return [table.places.estimate(np.flatnonzero(own), samples)] * 2
        return [table.places.estimate(np.flatnonzero(own & (table.side == side)), samples) for side in (0, 1)]

    def _table(self, scenario: Scenario, states: tuple[LimitState, ...]) -> _Table:
        field, grid = self.losses.field(scenario), self._grid
        loads, fine = self.loads.at(grid.solved, scenario), self.loads.at(grid.points, scenario)
        applied, others = self.stresses.apply(loads), field.draw(np.random.default_rng(0), _PROBES)
        every = [self.stresses.places[state.response] for state in states]
        found = [
            self._effects(state, own, applied, field, others, scenario)
            for state, own in zip(states, every, strict=True)
        ]
        effects, tied, noise = (np.concatenate(column) for column in zip(*found, strict=True))
        state = np.arange(len(states)).repeat([len(own) for own in every])
        side, lead, spot = (
            np.concatenate(one) for one in zip(*((p.side, p.lead, p.sites.spot) for p in every), strict=True)
        )
        variance = np.log1p(np.array([one.cov for one in states]) ** 2)
        median = (np.log([one.bias * one.standard for one in states]) - variance / 2)[state, None, None]
        # The noise is of a few draws about one state, and so is not trusted to be more than the resistance's own
        # scatter.
        spread = np.sqrt(variance[state] + np.minimum(noise, variance[state]))[:, None, None]
        z = (np.log(effects) - median) / spread
        rough = np.sqrt(
            (np.sum(grid.solved**2, axis=1)[:, None] + _OWN**2 + np.minimum(z, 0) ** 2).min(axis=(1, 2))
        )

        def margins(some: np.ndarray) -> np.ndarray:
            # The load that a unit of stress takes is nearly linear both in the load and in the loss, even near
            # buckling.
            capacity = (grid.over_friction @ _factor(loads))[:, None] / (grid.over_friction @ effects[some])
            found = np.log(_factor(fine)[:, None] / (grid.over_water @ capacity @ _TO_FINE.T))
            return ((found - median[some]) / spread[some]).reshape(len(some), *map(len, grid.axes), -1)

        half_windows = np.array([min(places.sites.window[0], 1e6) / 2 for places in every])
        reach = half_windows[state] + field.length[lead]
        correlation = partial(_correlation, field, lead, tied, spot / reach[:, None], state)
        resistance = 2 * state + side * (np.array([one.units for one in states])[state] - 1)
        index = np.concatenate([np.arange(len(own)) for own in every])
        return _Table(
            field,
            scenario,
            states,
            state,
            index,
            side,
            lead,
            ManyPlaces(grid.axes, rough, resistance, margins, correlation),
        )

    def _effects(
        self,
        state: LimitState,
        places: Places,
        loads: Applied,
        field: LossField,
        others: np.ndarray,
        scenario: Scenario,
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """(sites, loads, own nodes); how closely each site's variable is tied to its member's; and the variance that
        the `others` add to the logarithm."""
        corroded, solved = _corroded(places, field, _OWN, others, scenario), self._grid.solved
        found, probed = np.split(self._without_noise(state, places, loads, corroded), [len(_OWN)], axis=2)
        likely = np.abs(solved - 2 * np.eye(1, solved.shape[1])).sum(axis=1).argmin()
        own = np.log(found / found[..., 2:3])
        joined = np.sign(_OWN) * np.sqrt(own**2 + (self._noise(places, field)[:, None, None] * _OWN) ** 2)
        return (
            found[..., 2:3] * np.exp(joined),
            corroded.tied * ((own[..., 4] + 1e-9) / (joined[..., 4] + 1e-9)).mean(axis=1),
            np.mean(np.log(probed[:, likely] / found[:, likely, 2:3]) ** 2, axis=1),
        )

    def _without_noise(
        self, state: LimitState, places: Places, loads: Applied, corroded: "_Corroded"
    ) -> np.ndarray:
        change = self.stresses.change(corroded.means)[places.members[1], None]
        lost, dip = (
            {zone: depth[:, None] for zone, depth in one.items()} for one in (corroded.lost, corroded.dip)
        )
        return np.maximum(
            self.effects(state, places, loads, change, lost, dip).max(axis=1), 1e-6 * state.standard
        )

    def _noise(self, places: Places, field: LossField) -> np.ndarray:
        """The sd in the logarithm of each site's forces from the local scatter that its window does not show."""
        design, window = self.components.design, places.sites.window
        covs = (field.scatter / np.maximum(design - field.mean, (1 - FORCES_FOLLOW) * design))[
            self.components.sides
        ]
        # A shorter correlation length than it was worked out for averages more of it out.
        left = variances_left(window, field.length) + 1e-12
        left_as_worked_out = variances_left(window, lengths_of(self.losses.condition)) + 1e-12
        averaging = np.minimum(left / left_as_worked_out, 1.0)[places.lead]
        return np.sqrt(averaging * np.sum(places.noise * covs[places.side] ** 2, axis=1))

    def _around(self, point: DesignPoint, scenario: Scenario) -> np.ndarray | float:
        gate, site = self.stresses.gate, point.site
        lengths = scenario.length * lengths_of(gate.condition)
        found, plates = np.zeros(gate.owners.shape), gate.plates(site.sites)
        for (zone, dip), side in product(point.dip.items() if site.shed.any() else (), (0, 1)):
            mine = (gate.owners[side] == site.own[zone][0, 0]) & (plates == site.sites.zones.index(zone))
            if (own := np.flatnonzero(mine)).size:
                spot = site.sites.read[0] * [1, 1 if side == site.side[0] else -1]
                length = lengths[site.own[zone][0, 0]]
                found[side, own] = dip * gate.spots.dip(own, spot, site.sites.window, length)[0]
        # Its mirror image is too far off to matter, unless it reaches the gate's middle.
        clear = not 0 < site.sites.read[0, 1] < site.sites.window[0] + 2 * lengths[site.lead[0]]
        alike = np.array_equal(*point.depths[self.components.sides])
        return found[site.side[0]] if clear and alike else found

    def _point(self, table: _Table, place: int) -> tuple[float, DesignPoint]:
        state, found = table.states[table.state[place]], table.places.design_point(place)
        site = self.stresses.places[state.response][table.index[place : place + 1]]
        loads, none = self.loads.at(found.loads[None], table.scenario), np.zeros((0, len(self.components)))
        # The site's variable is part its own loss and part noise.
        ends, applied = np.array([found.own, 0.0]), self.stresses.apply(loads)
        there, middle = self._without_noise(
            state, site, applied, _corroded(site, table.field, ends, none, table.scenario)
        ).ravel()
        rise = np.log(there / middle) + 1e-12
        ends[0] = abs(found.own) * rise / np.hypot(rise, found.own * self._noise(site, table.field)[0])
        corroded = _corroded(site, table.field, ends, none, table.scenario)
        lost, dip = corroded.lost, corroded.dip
        point = DesignPoint(
            state=state,
            site=site,
            loads=loads,
            depths=corroded.means[0, 0],
            lost={zone: depth[:, 0] for zone, depth in lost.items()},
            dip={zone: depth[:, 0] for zone, depth in dip.items()},
            importance={},
        )
        # Corrosion's part goes to each plate by what its own loss adds to the effect.
        groups, effect = self.components.groups, self.at(point).max()
        parts = dict.fromkeys((f"corrosion_{group}" for group in groups.tolist()), 0.0)
        for zone, own in site.own.items():
            sound = replace(
                point, lost={**point.lost, zone: lost[zone][:, 1]}, dip={**point.dip, zone: dip[zone][:, 1]}
            )
            without = self.at(sound).max()
            parts[f"corrosion_{groups[own[0, 0]]}"] += abs(effect - without) + 1e-12
        squares = dict(zip(self.loads.names, found.loads**2, strict=True))
        squares |= {name: found.own**2 * part / sum(parts.values()) for name, part in parts.items()}
        squares["resistance"] = found.margin**2 + 1e-300
        return found.beta, replace(
            point, importance={name: float(one / sum(squares.values())) for name, one in squares.items()}
        )


def _factor(loads: Loads) -> np.ndarray:
    return np.maximum(loads.water, 0.02)


@dataclass(frozen=True)
class _Corroded:
    """The gate in several states, as some sites see it."""

    means: np.ndarray  # (members, states, components)
    lost: Mapping[str, np.ndarray]  # by zone, (sites, states)
    dip: Mapping[str, np.ndarray]  # local scatter's part in that
    tied: np.ndarray  # each site's variable to its member's


def _corroded(
    places: Places, field: LossField, own: np.ndarray, others: np.ndarray, scenario: Scenario
) -> _Corroded:
    """At each of a site's `own` values, and then at 0 with the `others` as drawn."""
    (first, row), (local, sd, skew) = places.members, field.in_window(places.sites.window)
    leads = places.lead[first]
    own_part, local_part = (
        sum(one[index[first, 0]] ** 2 for index in places.own.values()) for one in (field.doubt, local)
    )
    tied = np.sqrt((own_part + 1e-18) / (own_part + local_part + 1e-18))
    along = (field.correlation(leads, slice(None)) * tied[:, None])[:, None]
    left = others - along * (tied * others[:, leads]).T[..., None]
    means, lost, dip = field.means_at(np.concatenate([along * own[:, None], left], axis=1)), {}, {}
    at = np.concatenate([own, np.zeros(len(others))])
    for zone, index in places.own.items():
        mine = index[first]
        scattered = pearson(field.mean[mine, None], sd[mine, None], skew[mine, None], at).max(axis=1)
        even = means[np.arange(len(first))[:, None], :, mine].max(axis=1)
        even[:, len(own) :] = even[:, [np.abs(own).argmin()]]
        lost[zone] = places.losses[zone].on(scenario, index[:, 0], even[row], scattered[row])
        dip[zone] = lost[zone] - places.losses[zone].on(scenario, index[:, 0], even[row], even[row])
    return _Corroded(means, lost, dip, tied[row])


def _correlation(
    field: LossField,
    lead: np.ndarray,
    tied: np.ndarray,
    spot: np.ndarray,
    state: np.ndarray,
    some: np.ndarray,
) -> np.ndarray:
    """`spot` is in units over which a window's mean forgets another's. Unlike limit states are given unrelated
    scatter."""
    free = np.sqrt(1 - tied[some] ** 2)
    same = reduce(np.logical_and, (one[some, None] == one[some] for one in (lead, state)))
    local = same * np.exp(-(cdist(spot[some], spot[some]) ** 1.5))
    return (
        np.outer(tied[some], tied[some]) * field.correlation(lead[some], lead[some])
        + np.outer(free, free) * local
    )
