"""What is known of the loss at a site beyond its member's mean: stated damage, readings taken there, and repairs."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....fem.sites.sites import Sites
from ....geometry.members import Zone
from ....reliability.corrosion.patches import Patch, stacked
from ....reliability.corrosion.repairs import Overlay
from ....reliability.scatter import excess_near
from .corroding import Corroding
from .scenario import Scenario


@dataclass(frozen=True, kw_only=True)
class SiteLoss:
    """The first four are (sites, today's and its yearly growth)."""

    damage: np.ndarray  # as stated
    sections: np.ndarray  # the worst of those that were read around it
    excess: np.ndarray  # of the lone readings near it; 0 where they show none
    pit: np.ndarray  # of its member, wherever that lies
    group: str
    clocks: Callable[[float], np.ndarray]  # see `Condition.clocks`
    overlays: tuple[Overlay, ...]
    under: np.ndarray  # (sites, overlay): whether all that the site stands for lies under each

    def __getitem__(self, which: np.ndarray) -> "SiteLoss":
        return replace(
            self,
            damage=self.damage[which],
            sections=self.sections[which],
            excess=self.excess[which],
            pit=self.pit[which],
            under=self.under[which],
        )

    def on(
        self, scenario: Scenario, component: np.ndarray, even: np.ndarray, scattered: np.ndarray
    ) -> np.ndarray:
        """The loss at each site, from the member's `even` loss and the `scattered` one, both (sites, ...).

        It is negative where a cover plate adds more than was lost.
        """
        if not any(known.any() for known in (self.damage, self.sections, self.excess, self.pit, self.under)):
            return scattered
        is_old = ~np.isin(component, [*scenario.restored])
        years = self.clocks(scenario.years)[component]
        shape = (-1, *[1] * (even.ndim - 1))

        def then(local: np.ndarray) -> np.ndarray:
            return (is_old * (local[:, 0] + local[:, 1] * years)).reshape(shape)

        damage = then(self.damage) - self.gain(scenario).reshape(shape)
        if self.group in scenario.depths:
            return scattered + damage
        excess = then(self.excess if scenario.pits_are_local else np.maximum(self.excess, self.pit))
        no_better_than_read = np.where(excess > 0, np.maximum(scattered, even + excess), scattered)
        return no_better_than_read + damage + then(self.sections) * scenario.profile_known

    def gain(self, scenario: Scenario) -> np.ndarray:
        """What repairs give back at each site. Of cover plates on one another the best counts, as of new lengths."""
        years = self.clocks(scenario.years)
        gains = [scenario.gain_of(overlay, self.group, years[overlay.plate]) for overlay in self.overlays]
        is_a_plate = np.array([overlay.of.gain is not None for overlay in self.overlays], dtype=bool)
        by_overlay = self.under * np.array(gains)
        return np.sum(
            [by_overlay[:, kind].max(axis=1, initial=0.0) for kind in (is_a_plate, ~is_a_plate)], axis=0
        )

    def cover(self) -> tuple[np.ndarray, np.ndarray]:
        """Of the plate on an arm's or a brace's flanges at each site: its gain as new, and its width; or 0 and 0."""
        sizes = np.array(
            [(0.0, 0.0), *((o.of.gain, o.of.width) if o.of.width else (0, 0) for o in self.overlays)]
        )
        has_it = np.column_stack([np.ones(len(self.under), dtype=bool), self.under])
        gain, width = sizes[(has_it * sizes[:, 0]).argmax(axis=1)].T
        return gain, width


def site_losses(sites: Sites, plates: np.ndarray, zone: Zone, gate: Corroding, *, of_joint: bool) -> SiteLoss:
    """`plates` are (sites, the components that a site's plate is of).

    A repair counts in full at a site that lies wholly within it. At any other it only fills the patches that do. No
    cover plate strengthens a joint, or the arms where they merge.
    """
    on_these = [
        each for each in gate.condition.overlays if each.plate in plates and zone.name in each.of.zones
    ]
    overlays = tuple(each for each in on_these if each.of.gain is None or not of_joint)
    under = np.zeros((len(plates), len(overlays)), dtype=bool)
    for number, overlay in enumerate(overlays):
        is_on_it = (plates == overlay.plate).all(axis=1)
        under[:, number] = is_on_it & overlay.holds(sites.spot - sites.reach, sites.spot + sites.reach)

    patches = [patch for patch in gate.patches if patch.plate in plates]
    damage, sections = _known(patches, sites, plates, zone.group)
    if covers := [overlay for overlay in overlays if overlay.of.gain is not None]:
        is_covered = under[:, [overlay.of.gain is not None for overlay in overlays]].any(
            axis=1, keepdims=True
        )
        filled = _known(gate.filled(patches, covers), sites, plates, zone.group)
        damage = np.where(is_covered, damage, filled[0])
        sections = np.where(is_covered, sections, filled[1])
    return SiteLoss(
        damage=damage,
        sections=sections,
        excess=_excess(sites, plates, zone.group, gate),
        pit=np.outer(gate.pits[plates].max(axis=1), [1.0, 0.0]),
        group=zone.group,
        clocks=gate.condition.clocks,
        overlays=overlays,
        under=under,
    )


def _known(
    patches: Sequence[Patch], sites: Sites, plates: np.ndarray, group: str
) -> tuple[np.ndarray, np.ndarray]:
    """The stated damage at each site, and the worst section."""
    damage = stacked([patch for patch in patches if not patch.read])
    sections = [patch for patch in patches if patch.read]
    return _under(damage, sites, plates, group), _under(sections, sites, plates, group)


def _under(patches: Sequence[Patch], sites: Sites, plates: np.ndarray, group: str) -> np.ndarray:
    """The worst patch at each site. It counts in full on any section or buckle that it touches. On the skin, it
    counts by the share that it takes of a line across the panel."""
    worst = np.zeros((len(plates), 2))
    for patch in patches:
        on_plate = np.flatnonzero((plates == patch.plate).any(axis=1))
        spots = sites.spot[on_plate]
        apart = np.maximum(np.maximum(patch.box[0] - spots, spots - patch.box[1]), 0.0)
        beyond = np.maximum(apart - sites.reach[on_plate], 0.0).max(axis=1)
        # A patch that lies between the stretches which are checked goes to the nearest.
        nearest = beyond.min() if plates.shape[1] == 1 and len(on_plate) > 1 else 0.0
        hit = on_plate[beyond <= nearest + 1.0]
        share = np.ones((len(hit), 1))
        if group == "skin":
            line = 2 * sites.reach[hit].min(axis=1, keepdims=True)
            share = np.minimum(np.ptp(patch.box, axis=0).max() / line, 1.0)
        worst[hit] = np.maximum(worst[hit], share * [patch.depth, patch.rate])
    return worst


def _excess(sites: Sites, plates: np.ndarray, group: str, gate: Corroding) -> np.ndarray:
    excess = np.zeros((len(plates), 2))
    length = gate.condition.lengths[group].length
    for plate in np.unique(plates).tolist():
        on_plate = np.flatnonzero((plates == plate).any(axis=1))
        for account in gate.condition.accounts[plate]:
            for lone in account.places.lone:
                near = excess_near(lone.spots, lone.excess, sites.spot[on_plate], sites.window, length)
                excess[on_plate] = np.maximum(excess[on_plate], np.outer(near, [1.0, lone.lead]))
    return excess
