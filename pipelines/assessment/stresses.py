"""The stress at every site that could govern, for any loads and corrosion: quickly, or from a full solution."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...fem.case_solution import solve_case
from ...fem.checks.options import Stability
from ...fem.checks.sites import Asked, Sites
from ...fem.halves import Halves
from ...fem.linear_forces import Expansion, LinearForces, Loads, expand
from ...fem.load_cases import Loading
from ...fem.probes.probe import Readings
from ...geometry.components import crosses
from ...geometry.members import Member
from .corroding import COVERED, FORCES_FOLLOW, MOST_LOST, Corroding
from .scenario import TODAY, Scenario
from .site_damage import SiteLoss, site_losses


@dataclass(frozen=True, kw_only=True)
class Places:
    """One response's sites on both sides of the gate. A site's forces are `count` numbers."""

    sites: Sites
    side: np.ndarray
    own: Mapping[str, np.ndarray]  # by zone: (sites, the components that the plate is of)
    losses: Mapping[str, SiteLoss]  # by zone
    patterns: np.ndarray  # (sites, cases, count, patterns)
    slopes: np.ndarray  # (sites, cases, count, components)
    offset: np.ndarray  # (sites, cases, count): what the difference between the sides adds, beyond the slopes
    shed: np.ndarray  # (sites, zones): the power of its local thickness that a site's forces follow
    noise: (
        np.ndarray
    )  # (sites, components of its side): their variance from other local scatter, for a unit CoV

    def __len__(self) -> int:
        return len(self.side)

    def __getitem__(self, which: np.ndarray) -> "Places":
        return replace(
            self,
            own={zone: own[which] for zone, own in self.own.items()},
            losses={zone: loss[which] for zone, loss in self.losses.items()},
            **{
                name: getattr(self, name)[which]
                for name in ("sites", "side", "patterns", "slopes", "offset", "shed", "noise")
            },
        )

    @cached_property
    def lead(self) -> np.ndarray:
        """Each site's component of the plate that matters most."""
        return self.own[self.sites.zones[0]][:, 0]

    @cached_property
    def members(self) -> tuple[np.ndarray, np.ndarray]:
        """A site of each member, and each site's member among those."""
        return np.unique(self.lead, return_index=True, return_inverse=True)[1:]

    def gathered(self, readings: np.ndarray) -> np.ndarray:
        """From (sides, components, places, ...) to (sites, count, ...)."""
        found = readings[self.side[:, None], :, self.sites.places.T].swapaxes(1, 2)
        return found.reshape(len(self), -1, *readings.shape[3:])

    def lost(
        self, scenario: Scenario, mean: np.ndarray, local: Callable[[np.ndarray], np.ndarray] | None = None
    ) -> dict[str, np.ndarray]:
        """By zone, (sites, ...): the loss that each sees. `mean` is each component's, as (components, ...).

        `local` gives the loss with its scatter, from some components. A site is never better than it was measured to
        be.
        """
        found = {}
        for zone, own in self.own.items():
            even = mean[own].max(axis=1)
            found[zone] = self.losses[zone].on(
                scenario, own[:, 0], even, even if local is None else local(own).max(axis=1)
            )
        return found


@dataclass(frozen=True)
class Applied:
    """Loads as the linear forces take them: (cases, patterns, loads), and the factor on the slopes."""

    coefficients: np.ndarray
    scale: np.ndarray


@dataclass(frozen=True, kw_only=True)
class GateStresses:
    gate: Corroding
    halves: Halves
    cases: Mapping[str, LinearForces]
    unit: np.ndarray  # each component's thickness where the forces were expanded
    others: Mapping[str, float]  # each zone's thickness there
    places: Mapping[str, Places]  # by response

    def apply(self, loads: Loads) -> Applied:
        found = [case.coefficients(loads) for case in self.cases.values()]
        return Applied(np.array([coefficients for coefficients, _ in found]), found[0][1])

    def change(self, depths: np.ndarray) -> np.ndarray:
        """The logarithms in which forces are linear, from depths as (..., components)."""
        design = self.gate.components.design
        return np.log(np.maximum(design - depths, (1 - FORCES_FOLLOW) * design) / self.unit)

    def forces(self, places: Places, loads: Applied, change: np.ndarray) -> np.ndarray:
        """(sites, cases, count, loads, states). `change` is (sites or 1, loads or 1, states, components)."""
        flat, shape = (
            change.reshape(len(change), 1, -1, change.shape[-1]),
            (*places.offset.shape, *change.shape[1:3]),
        )
        shift = (places.slopes @ flat.mT + places.offset[..., None]).reshape(shape)
        mass = (change @ next(iter(self.cases.values())).mass)[:, None, None]
        found = shift * loads.scale[:, None]
        found += (places.patterns @ loads.coefficients)[..., None]
        found += places.patterns[..., 0, None, None] * mass
        return found

    def checked(
        self,
        places: Places,
        options: Stability,
        forces: np.ndarray,
        lost: Mapping[str, np.ndarray],
        *,
        local: bool = True,
    ) -> np.ndarray:
        """(sites, cases, loads, states), from `forces` and each zone's loss as (sites, loads or 1, states)."""
        zones, sites = self.gate.components.structure.zones, places.sites
        left = {
            z: np.maximum(zones[z].design - d, (1 - MOST_LOST) * zones[z].design)[:, None]
            for z, d in lost.items()
        }
        by_place = np.moveaxis(forces, 2, 0).reshape(
            -1, len(sites.places), len(places), forces.shape[1], *forces.shape[3:]
        )
        return sites.check(
            Asked(options, {**self.others, **left}, by_place, sites.member, sites.places[0], local)
        )

    def solved(self, case: str, thickness: np.ndarray, loads: Loads) -> Readings:
        """In full, for one state; each reading as (sides, components, places)."""
        forces, way = self.cases[case], -1 if self.cases[case].flipped else 1
        given = (float(one[0]) for one in (loads.head, loads.water, loads.friction))
        moved = solve_case(forces.loading, self.halves, thickness[::way], *given).moved[:, ::way]
        return {
            name: np.moveaxis(probe.read_each(moved, thickness.T, 1.0), -1, 0)
            for name, probe in self.gate.probes.items()
        }


def gate_stresses(
    gate: Corroding,
    halves: Halves,
    typical: np.ndarray,
    nominal: Loads,
    heads: Sequence[float],
    loadings: Mapping[str, Loading],
    *,
    either_side: bool = False,
) -> GateStresses:
    """Expanded about the worse side's `typical` depths. In the uniform model corrosion is even, so that fewer sites do.

    A case that may be on `either_side` is followed by its mirror image.
    """
    components, thickness = gate.components, gate.thickness(typical)
    design, unit = components.design, np.empty(len(components))
    unit[components.sides] = np.maximum(design - typical, (1 - FORCES_FOLLOW) * design)[components.sides].min(
        axis=0
    )
    about = Expansion(thickness.min(axis=0), gate.owners[0], unit[components.sides[0]], components.sides)
    alike = np.array_equal(*thickness)
    found = GateStresses(
        gate=gate, halves=halves, cases={}, unit=unit, others=components.thinnest(typical), places={}
    )
    exact = []
    for name, loading in loadings.items():
        forces = expand(loading, gate.probes, halves, about, [*heads], float(nominal.friction[0]))
        added = {name: forces} | (
            {f"{name}_mirrored": forces.mirrored(components.sides)} if either_side else {}
        )
        found = replace(found, cases={**found.cases, **added})
        exact += [found.solved(one, thickness, nominal) for one in added if not alike]
    places, local = {}, gate.by_members or bool(gate.patches)
    both = local or not all(loading.case.symmetric for loading in loadings.values())
    for members, each in gate.sites:
        for response, sites in each.items():
            own = _places(found, members, sites.spread() if local else sites, both=both)
            if exact and (scale := found.apply(nominal).scale[0]):
                linear = found.forces(own, found.apply(nominal), found.change(typical)[None, None, None])[
                    ..., 0, 0
                ]
                full = np.stack([own.gathered(readings[sites.probe]) for readings in exact], axis=1)
                own = replace(own, offset=(full - linear) / scale)
            places[response] = own[
                _could_govern(found, own, typical, nominal, 0.7 if gate.by_members else 0.85)
            ]
    return replace(found, places=places)


def _places(
    stresses: GateStresses,
    members: Sequence[Member],
    sites: Sites,
    *,
    both: bool,
) -> Places:
    components, count = stresses.gate.components, len(sites.member)
    side, sites = np.arange(1 + both).repeat(count), sites[np.tile(np.arange(count), 1 + both)]
    if crosses(members[0]):
        sites = replace(sites, spot=sites.spot * np.where(side[:, None], [1, -1], 1))
    own = {}
    for zone in sites.zones:
        group = components.structure.zones[zone].group
        # Where the arms have merged, a plate is that of whichever arm has lost most.
        owners = [
            [arm for arm in components.structure.of("arm") if any(z.name == zone for z in arm.zones)]
            if m.kind == "arm_root"
            else [m]
            for m in members
        ]
        table = np.array(
            [[[components.index(one, group, s) for one in each] for each in owners] for s in (0, 1)]
        )
        own[zone] = table[side, sites.member]
    losses = {
        zone: site_losses(sites, index, components.structure.zones[zone].group, stresses.gate)
        for zone, index in own.items()
    }
    blank = Places(
        sites=sites,
        side=side,
        own=own,
        losses=losses,
        patterns=side,
        slopes=side,
        offset=side,
        shed=np.zeros((len(side), len(own))),
        noise=np.zeros((len(side), components.sides.shape[1])),
    )
    cases = stresses.cases.values()
    patterns = np.stack([blank.gathered(case.patterns[sites.probe]) for case in cases], axis=1)
    slopes = np.stack([blank.gathered(case.slopes[sites.probe]) for case in cases], axis=1)
    return replace(blank, patterns=patterns, slopes=slopes, offset=np.zeros(patterns.shape[:3]))


def _could_govern(
    stresses: GateStresses, places: Places, typical: np.ndarray, nominal: Loads, share: float
) -> np.ndarray:
    """The sites that come within a share of their member's worst, at any of several water levels and thicknesses."""
    gate, design = stresses.gate.analysis.gate, stresses.gate.components.design
    height = 1e3 * gate.gate.height_m
    heads = np.array(
        [
            *nominal.head,
            *nominal.head,
            0.0,
            0.3 * height,
            0.6 * height,
            height,
            3 * max(height, *nominal.head),
        ]
    )
    friction = nominal.friction * np.where(
        np.arange(len(heads)) == 1, 1 + 4 * gate.hoisting.trunnion_friction_cov, 1.0
    )
    depths = np.array([typical, COVERED * design, typical])
    forces = stresses.forces(
        places,
        stresses.apply(Loads(heads, np.ones(len(heads)), friction)),
        stresses.change(depths)[None, None],
    )
    even = {zone: depths.T[own].max(axis=1) for zone, own in places.own.items()}
    damaged = places.lost(Scenario(years=gate.criteria.horizon_years / 2), depths.T)
    lost = {
        zone: np.column_stack([even[zone][:, :2], damaged[zone][:, 2], places.lost(TODAY, typical)[zone]])[
            :, None
        ]
        for zone in even
    }
    each = stresses.checked(places, gate.stability, forces[..., [0, 1, 2, 2]], lost).reshape(len(places), -1)
    worst = np.zeros((2, places.lead.max() + 1, each.shape[1]))
    np.maximum.at(worst, (places.side, places.lead), each)
    return np.flatnonzero((each >= share * worst[places.side, places.lead]).any(axis=1))
