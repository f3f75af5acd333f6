"""What is known of the loss at a site beyond its member's mean: stated damage, and readings taken there."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...fem.checks.sites import Sites
from ...geometry.patches import Patch
from ...reliability.scatter import excess_near
from ..inputs.gates.member_losses import MemberLosses
from .scenario import Scenario


@dataclass(frozen=True)
class SiteLoss:
    """Each is (sites, today's and its yearly growth). `excess` is 0 where no reading shows any."""

    damage: np.ndarray
    excess: np.ndarray
    group: str

    def __getitem__(self, which: np.ndarray) -> "SiteLoss":
        return SiteLoss(self.damage[which], self.excess[which], self.group)

    def on(
        self, scenario: Scenario, component: np.ndarray, even: np.ndarray, scattered: np.ndarray
    ) -> np.ndarray:
        """From the member's `even` loss and the `scattered` one at each site, both (sites, ...)."""
        if not (self.damage.any() or self.excess.any()):
            return scattered
        kept, shape = ~np.isin(component, [*scenario.restored]), (-1, *[1] * (even.ndim - 1))
        damage, excess = (
            (kept * (one @ [1, scenario.years])).reshape(shape) for one in (self.damage, self.excess)
        )
        if self.group not in scenario.depths:
            scattered = np.where(excess > 0, np.maximum(scattered, even + excess), scattered)
        return scattered + damage


def site_losses(
    sites: Sites, own: np.ndarray, group: str, patches: Sequence[Patch], measured: MemberLosses | None
) -> SiteLoss:
    """`own` is each site's components. Damage counts in full on any section or buckle that it touches; on the skin,
    by the share that it takes of a line across the panel."""
    damage, excess = np.zeros((2, len(own), 2))
    for patch in patches:
        if (mine := np.flatnonzero((own == patch.component).any(axis=1))).size:
            apart = np.maximum(
                np.maximum(patch.box[0] - sites.spot[mine], sites.spot[mine] - patch.box[1]), 0.0
            )
            beyond = np.maximum(apart - sites.reach[mine], 0.0).max(axis=1)
            # Damage that lies between the stretches which are read goes to the nearest.
            hit = mine[beyond <= (beyond.min() if own.shape[1] == 1 and len(mine) > 1 else 0.0) + 1.0]
            line = 2 * sites.reach[hit].min(axis=1, keepdims=True)
            share = np.minimum(np.ptp(patch.box, axis=0).max() / line, 1.0) if group == "skin" else 1.0
            damage[hit] = np.maximum(damage[hit], share * np.array([patch.depth, patch.rate]))
    for component in np.unique(own).tolist() if measured else ():
        assert measured
        known, mine = measured.known[component], np.flatnonzero((own == component).any(axis=1))
        for spots, values in known.excess:
            found = np.maximum(
                excess_near(spots, values, sites.spot[mine], sites.window, measured.length), 0.0
            )
            growth = bool(known.loss.rate) / known.loss.exposure
            excess[mine] = np.maximum(excess[mine], np.outer(found, [1.0, growth]))
    return SiteLoss(damage, excess, group)
