"""One check's sites on both sides of the gate: the plates that corrode at each, and what its forces are made of."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ....fem.linear_forces import LinearForces
from ....fem.sites.sites import Sites
from ....fem.standards.check import Check, Stressed
from ....fem.standards.options import Stability
from ....geometry.components import Components, crosses
from ....geometry.members import MemberId
from ....geometry.sections import Cover
from ....geometry.shapes import Value
from .corroding import MOST_LOST, Corroding
from .scenario import Scenario
from .site_damage import SiteLoss, site_losses

SIDES = ("right", "left")


@dataclass(frozen=True)
class SiteCorrosion:
    """Several states of the gate's corrosion, as some sites see them. Each is a loss of thickness in mm."""

    means: np.ndarray  # (row, state, plate): of every plate in the gate, which the forces follow
    lost: Mapping[str, np.ndarray]  # by zone, (site, state): at the site itself, which its section is made of
    local: Mapping[str, np.ndarray] = field(default_factory=dict)  # the part of that which is local scatter
    row: np.ndarray | slice = field(default_factory=lambda: slice(None))  # each site's, unless all share one


@dataclass(frozen=True, kw_only=True)
class CheckedSites:
    """A *plate* is one plate group of one member, numbered as in `Components`. A *force* is one of the numbers that a
    site reads: each of its probe's forces at each of its places."""

    check: Check
    sites: Sites  # each of the right-hand half twice
    side: np.ndarray  # an index of SIDES
    plates: Mapping[
        str, np.ndarray
    ]  # by zone, (site, plate): one plate, or where arms merge that of each arm
    known_loss: Mapping[str, SiteLoss]  # by zone
    other_thickness: Mapping[
        str, float
    ]  # of the zones that do not corrode with the site, such as a rib's skin

    # What `GateForces` makes its forces of.
    cases: tuple[str, ...]
    patterns: np.ndarray  # (site, case, force, pattern of load)
    slopes: np.ndarray  # (site, case, force, plate)
    offset: np.ndarray  # (site, case, force): what the difference between the sides adds beyond the slopes
    short: np.ndarray  # (site, case): whether its forces are those of the gate with short patches

    # What `shedding.py` finds; 0 without it.
    shed: np.ndarray  # (site, zone): the power of its local thickness that a site's forces follow
    variance_from_elsewhere: np.ndarray  # (site, plate of its side): of their logarithm, for a CoV of 1 there

    def __len__(self) -> int:
        return len(self.side)

    def __getitem__(self, which: np.ndarray) -> "CheckedSites":
        return replace(
            self,
            sites=self.sites[which],
            side=self.side[which],
            plates={zone: plates[which] for zone, plates in self.plates.items()},
            known_loss={zone: loss[which] for zone, loss in self.known_loss.items()},
            patterns=self.patterns[which],
            slopes=self.slopes[which],
            offset=self.offset[which],
            short=self.short[which],
            shed=self.shed[which],
            variance_from_elsewhere=self.variance_from_elsewhere[which],
        )

    def in_first_case(self) -> "CheckedSites":
        """In the closed gate alone."""
        return replace(
            self,
            cases=self.cases[:1],
            patterns=self.patterns[:, :1],
            slopes=self.slopes[:, :1],
            offset=self.offset[:, :1],
            short=self.short[:, :1],
        )

    @property
    def probe(self) -> str:
        return self.check.mode.placing.probe_name(self.check.members)

    @cached_property
    def main_plate(self) -> np.ndarray:
        """Each site's plate that matters most. A pin has none, and gets 0 only so that it can be tabulated too."""
        return self.plates[self.sites.zones[0]][:, 0] if self.plates else np.zeros(len(self), dtype=int)

    @cached_property
    def member_ids(self) -> list[MemberId]:
        """The physical member that each site is on."""
        pairs = [*zip(self.sites.member.tolist(), self.side.tolist(), strict=True)]
        ids = {(number, side): self.check.member_id(number, SIDES[side]) for number, side in set(pairs)}
        return [ids[pair] for pair in pairs]

    def corroded(
        self, scenario: Scenario, means: np.ndarray, at_site: np.ndarray | None = None
    ) -> SiteCorrosion:
        """With each plate's mean loss as (state, plate), and the damage and the readings that are known at each site.

        `at_site` is a deeper loss that the sites and the forces take in place of the mean.
        """
        at_site = means if at_site is None else at_site
        lost = {}
        for zone, plates in self.plates.items():
            even = means.T[plates].max(axis=1)
            lost[zone] = self.known_loss[zone].on(scenario, plates[:, 0], even, at_site.T[plates].max(axis=1))
        return SiteCorrosion(at_site[None], lost)

    def stressed(
        self, forces: np.ndarray, lost: Mapping[str, np.ndarray], stability: Stability, *, plates_buckle: bool
    ) -> Stressed:
        """What the check's formula takes, from forces as (site, case, force, load, state) and losses as (site,
        state)."""
        thickness: dict[str, Value] = dict(self.other_thickness)
        cover = None
        for zone, depth in lost.items():
            design = self.check.structure.zones[zone].design
            if self.known_loss[zone].overlays and (sizes := self.known_loss[zone].cover())[0].any():
                # The loss has the plate as a thickness of the flange. Here it gets its own place in the section.
                gain, width = (size[:, None] for size in sizes)
                depth = depth + gain
                own_thickness = gain * self.check.members.beams[0].section.width / np.maximum(width, 1.0)
                cover = Cover(own_thickness[:, None, None], width[:, None, None])
            thickness[zone] = np.maximum(design - depth, (1 - MOST_LOST) * design)[:, None, None, :]
        force_first = np.moveaxis(forces, 2, 0)
        return Stressed(
            forces=force_first.reshape(-1, len(self.sites.places), *force_first.shape[1:]),
            thickness=thickness,
            member=self.sites.member,
            stability=stability,
            web_height=self.sites.web_height,
            cover=cover,
            plates_buckle=plates_buckle,
        )

    def demand(
        self, forces: np.ndarray, lost: Mapping[str, np.ndarray], stability: Stability, *, plates_buckle: bool
    ) -> np.ndarray:
        """The check's formula on the same, with the axes (site, case, load, state)."""
        demand = self.check.demand(self.stressed(forces, lost, stability, plates_buckle=plates_buckle))
        return np.broadcast_to(demand, (*forces.shape[:2], *forces.shape[3:]))

    def gathered(self, readings: np.ndarray) -> np.ndarray:
        """From a probe's readings as (side, force, place, ...) to (site, force, ...)."""
        return _gathered(readings, self.sites, self.side)


def checked_sites(
    check: Check, gate: Corroding, cases: Mapping[str, LinearForces], other_thickness: Mapping[str, float]
) -> CheckedSites:
    """All of a check's sites."""
    half = check.sites(gate.probes)
    if gate.by_members or gate.has_local_losses:
        half = half.spread()
    side = np.repeat([0, 1], len(half))
    sites = half[np.tile(np.arange(len(half)), 2)]
    if any(crosses(member) for member in check.members.members):
        sites = replace(sites, spot=sites.spot * np.where(side[:, None], [1, -1], 1))

    plates = {zone: _plates_of(check, zone, gate.components)[side, sites.member] for zone in sites.zones}
    probe = check.mode.placing.probe_name(check.members)
    patterns = np.stack([_gathered(case.patterns[probe], sites, side) for case in cases.values()], axis=1)
    return CheckedSites(
        check=check,
        sites=sites,
        side=side,
        plates=plates,
        known_loss=known_losses(check, sites, plates, gate),
        other_thickness=other_thickness,
        cases=tuple(cases),
        patterns=patterns,
        slopes=np.stack([_gathered(case.slopes[probe], sites, side) for case in cases.values()], axis=1),
        offset=np.zeros(patterns.shape[:3]),
        short=np.zeros(patterns.shape[:2], dtype=bool),
        shed=np.zeros((len(side), len(plates))),
        variance_from_elsewhere=np.zeros((len(side), gate.components.sides.shape[1])),
    )


def known_losses(
    check: Check, sites: Sites, plates: Mapping[str, np.ndarray], gate: Corroding
) -> dict[str, SiteLoss]:
    zones = gate.components.structure.zones
    of_joint = check.mode.of_joint or check.members.kind == "arm_root"
    return {zone: site_losses(sites, plates[zone], zones[zone], gate, of_joint=of_joint) for zone in plates}


def _plates_of(check: Check, zone: str, components: Components) -> np.ndarray:
    """(side, member of the set, plate). Where the arms have merged, a zone is of whichever arm has lost most."""
    structure = components.structure
    group = structure.zones[zone].group
    owners = [[member] for member in check.members.members]
    if check.members.kind == "arm_root":
        owners = [[arm for arm in structure.of("arm") if zone in (each.name for each in arm.zones)]]
    return np.array(
        [[[components.index(owner, group, side) for owner in row] for row in owners] for side in (0, 1)]
    )


def _gathered(readings: np.ndarray, sites: Sites, side: np.ndarray) -> np.ndarray:
    by_site = readings[side[:, None], :, sites.places.T].swapaxes(1, 2)  # (site, force, place, ...)
    return by_site.reshape(len(side), -1, *readings.shape[3:])
