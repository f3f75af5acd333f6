"""What is known of the loss at a site beyond its member's mean: stated damage, and readings taken there."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....fem.sites.sites import Sites
from ....reliability.corrosion.patches import Patch
from ....reliability.scatter import excess_near
from .corroding import Corroding
from .scenario import Scenario


@dataclass(frozen=True)
class SiteLoss:
    """Each is (sites, today's and its yearly growth)."""

    damage: np.ndarray  # as stated
    sections: np.ndarray  # the worst of those that were read around it
    excess: np.ndarray  # of the lone readings near it; 0 where they show none
    pit: np.ndarray  # of its member, wherever that lies
    group: str

    def __getitem__(self, which: np.ndarray) -> "SiteLoss":
        return SiteLoss(
            self.damage[which], self.sections[which], self.excess[which], self.pit[which], self.group
        )

    def on(
        self, scenario: Scenario, component: np.ndarray, even: np.ndarray, scattered: np.ndarray
    ) -> np.ndarray:
        """The loss at each site, from the member's `even` loss and the `scattered` one, both (sites, ...)."""
        if not (self.damage.any() or self.sections.any() or self.excess.any() or self.pit.any()):
            return scattered
        is_old = ~np.isin(component, [*scenario.restored])

        def then(local: np.ndarray) -> np.ndarray:
            return (is_old * (local @ [1, scenario.years])).reshape(-1, *[1] * (even.ndim - 1))

        if self.group in scenario.depths:
            return scattered + then(self.damage)
        excess = then(self.excess if scenario.pits_are_local else np.maximum(self.excess, self.pit))
        no_better_than_read = np.where(excess > 0, np.maximum(scattered, even + excess), scattered)
        return no_better_than_read + then(self.damage) + then(self.sections) * scenario.profile_known


def site_losses(sites: Sites, plates: np.ndarray, group: str, gate: Corroding) -> SiteLoss:
    """`plates` are (sites, the components that a site's plate is of)."""
    damage = [patch for patch in gate.stacked_patches if not patch.read and patch.plate in plates]
    sections = [patch for patch in gate.patches if patch.read and patch.plate in plates]
    return SiteLoss(
        _under(damage, sites, plates, group),
        _under(sections, sites, plates, group),
        _excess(sites, plates, group, gate),
        np.outer(gate.pits[plates].max(axis=1), [1.0, 0.0]),
        group,
    )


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
