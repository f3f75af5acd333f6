"""The gate's mesh with its condition: each element's thickness, and what is known of local losses."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from ....fem.probes.probe import Probe
from ....fem.probes.trunnion import trunnion_probe
from ....fem.sites.sites import Sites
from ....geometry.components import Components
from ....geometry.patches import covered
from ....reliability.corrosion.condition import Condition
from ....reliability.corrosion.patches import Patch, stacked
from ....reliability.corrosion.repairs import Overlay, under_plates
from ....reliability.corrosion.sample import LEAST_PIT
from ...inputs.gates.repairs import OnMember, plate_under
from ...studies.analysis import GateAnalysis
from .element_spots import ElementSpots
from .scenario import TODAY, Scenario

# Shares of a plate's thickness. The model is trusted up to the first. Forces stay as they are past the second, while
# stresses are still taken on the section that remains, down to the third.
COVERED, FORCES_FOLLOW, MOST_LOST = 0.5, 0.7, 0.98


@dataclass(frozen=True)
class Corroding:
    analysis: GateAnalysis
    components: Components
    condition: Condition
    repairs: tuple[OnMember, ...] = ()  # that the condition has in it

    @property
    def by_members(self) -> bool:
        """Whether each member has its own loss. In the uniform model a group has one."""
        return self.analysis.gate.corrosion.model == "members"

    @property
    def patches(self) -> tuple[Patch, ...]:
        return self.condition.patches

    @property
    def has_local_losses(self) -> bool:
        """Whether anything is known of the loss at a particular place."""
        accounts = (account for possible in self.condition.accounts for account in possible)
        return bool(self.patches or self.condition.overlays) or any(
            account.places.lone for account in accounts
        )

    @cached_property
    def owners(self) -> np.ndarray:
        """(side, element): the plate that each belongs to."""
        return self.components.of_cells(self.analysis.shell.mesh)

    @cached_property
    def stacked_patches(self) -> list[Patch]:
        return stacked(self.patches)

    @cached_property
    def probes(self) -> dict[str, Probe]:
        return self.analysis.probes | {"trunnion": trunnion_probe(self.analysis.shell)}

    @cached_property
    def spots(self) -> ElementSpots:
        return ElementSpots.of(self.components, self.analysis.shell.mesh, self.owners[0])

    def zone_numbers(self, sites: Sites) -> np.ndarray:
        """Which of the sites' zones each element would corrode with: its own, or the first of its group."""
        zones = self.analysis.structure.zones
        groups = self.components.groups[self.owners[0]]
        numbers = np.zeros(len(groups), dtype=int)
        for number, zone in reversed([*enumerate(sites.zones)]):
            numbers[groups == zones[zone].group] = number
        for number, zone in enumerate(sites.zones):
            numbers[self.analysis.shell.zones[zone]] = number
        return numbers

    def thickness(
        self,
        depths: np.ndarray,
        scenario: Scenario = TODAY,
        local: np.ndarray | float = 0.0,
        *,
        short: bool = False,
    ) -> np.ndarray:
        """(sides, elements), from each plate's depth and each element's `local` loss beyond that.

        With `short`, each patch that may be short is taken as too short to soften its member.
        """
        patch_depths = self._depths(self.patches, scenario)
        if short:
            patch_depths = patch_depths * [not patch.may_be_short for patch in self.patches]
        is_read = np.array([patch.read for patch in self.patches], dtype=bool)
        damage = ((patch_depths * ~is_read) @ self._covered).reshape(self.owners.shape)
        sections = self._deepest(patch_depths * is_read, self._covered)
        left = self._design - depths[self.owners] - damage - sections - local
        return np.maximum(left + self._gains(scenario, self._overlaid), (1 - FORCES_FOLLOW) * self._design)

    def thinnest(self, depths: np.ndarray) -> np.ndarray:
        """The same for today, with a patch in full on every element that it touches. A section is as strong as its
        weakest cut, however short that is; the skin can carry its load around."""
        touched = self._covering(self.stacked_patches)
        is_skin = np.zeros(self.owners.shape, dtype=bool)
        is_skin[:, self.analysis.shell.skin] = True
        touched.data = np.where(is_skin.ravel()[touched.indices], touched.data, touched.data > 1e-4)
        deepest = self._deepest(self._depths(self.stacked_patches, TODAY), touched)
        wholly_overlaid = self._overlaid.copy()
        wholly_overlaid.data = 1.0 * (wholly_overlaid.data > 0.999)
        left = self._design - depths[self.owners] - deepest
        left = np.maximum(left, (1 - MOST_LOST) * self._design) + self._gains(TODAY, wholly_overlaid)
        return np.minimum(self.thickness(depths), left)

    def worst_patch(self, scenario: Scenario = TODAY, *, pits: bool = False) -> np.ndarray:
        """What each plate has lost beyond its mean where it is thinnest: evenly, or at the bottom of its `pits`.

        It is negative for a plate that is covered from end to end.
        """

        def worst_among(patches: Sequence[Patch]) -> np.ndarray:
            worst = np.zeros(len(self.components))
            for patch, depth in zip(patches, self._depths(patches, scenario), strict=True):
                worst[patch.plate] = max(worst[patch.plate], depth * (patch.pitting if pits else 1.0))
            return worst

        if not self.condition.overlays:
            return worst_among(self.stacked_patches)
        return np.minimum(
            worst_among(self._filled), worst_among(self.stacked_patches) - self.cover_all_over(scenario)
        )

    def filled(self, patches: Sequence[Patch], covers: Sequence[Overlay]) -> list[Patch]:
        """Less what cover plates give back."""
        return under_plates(patches, covers, self.analysis.gate.criteria.horizon_years)

    def cover_all_over(self, scenario: Scenario = TODAY) -> np.ndarray:
        """What a cover plate adds to each plate, if it lies on all of it."""
        gains = np.zeros(len(self.components))
        years = self.condition.clocks(scenario.years)
        for cover in (cover for cover in self._whole_covers if np.isinf(cover.of.box).all()):
            gains[cover.plate] = max(gains[cover.plate], cover.at(years[cover.plate]))
        return gains

    @cached_property
    def plating(self) -> np.ndarray:
        """The cover plates' steel as a thickness of each element, in the mean of the two sides."""
        added = np.zeros(self.owners.shape)
        mesh = self.analysis.shell.mesh
        for repair in (repair for repair in self.repairs if repair.entry.kind == "cover_plate"):
            share = covered([(plate_under(repair), repair.box)], self.components, mesh).toarray()
            thickness = (repair.entry.thickness_mm or 0.0) * repair.width / repair.covered_width
            added += thickness * share.reshape(added.shape) * (mesh.zone == repair.covered.name)
        return added.mean(axis=0)

    @property
    def plating_t(self) -> float:
        return sum(repair.steel_t for repair in self.repairs if repair.entry.kind == "cover_plate")

    @property
    def _whole_covers(self) -> list[Overlay]:
        return [
            overlay
            for overlay in self.condition.overlays
            if overlay.of.gain is not None and overlay.of.is_whole
        ]

    @cached_property
    def _filled(self) -> list[Patch]:
        return stacked(self.filled(self.patches, self._whole_covers))

    def _gains(self, scenario: Scenario, shares: sparse.csr_array) -> np.ndarray | float:
        """(sides, elements): what repairs give back, as `SiteLoss.gain` has it."""
        overlays = self.condition.overlays
        if not overlays:
            return 0.0
        years = self.condition.clocks(scenario.years)
        groups = self.condition.groups
        gains = np.array([scenario.gain_of(each, groups[each.plate], years[each.plate]) for each in overlays])
        is_a_plate = np.array([overlay.of.gain is not None for overlay in overlays])
        return self._deepest(gains * is_a_plate, shares) + self._deepest(gains * ~is_a_plate, shares)

    @cached_property
    def _overlaid(self) -> sparse.csr_array:
        """(overlays, elements of both sides): the share of each element that each lies on."""
        mesh = self.analysis.shell.mesh
        overlays = self.condition.overlays
        shares = covered([(overlay.plate, overlay.of.box) for overlay in overlays], self.components, mesh)
        on_its_zones = [np.tile(np.isin(mesh.zone, [*overlay.of.zones]), 2) for overlay in overlays]
        return sparse.csr_array(shares.multiply(np.reshape(on_its_zones, shares.shape)))

    def mean_damage(self, scenario: Scenario = TODAY) -> np.ndarray:
        """What stated damage adds to each plate's mean loss. The sections that were read are in that already."""
        areas = np.tile(self.analysis.shell.areas.sum(axis=1), 2)
        is_stated = np.array([not patch.read for patch in self.patches], dtype=bool)
        damage = (self._depths(self.patches, scenario) * is_stated) @ self._covered
        lost = np.bincount(self.owners.ravel(), areas * damage, len(self.components))
        return lost / np.maximum(np.bincount(self.owners.ravel(), areas, len(self.components)), 1e-9)

    def deepest_readings(self, scenario: Scenario = TODAY) -> np.ndarray:
        """Each plate's, as it has grown by then; 0 where there is none, or where it no longer counts."""
        deepest = np.array([loss.deepest for loss in self.condition.after(scenario.years).losses])
        deepest[[*scenario.restored]] = 0.0
        deepest[np.isin(self.components.groups, [*scenario.depths])] = 0.0
        return deepest

    @cached_property
    def pits(self) -> np.ndarray:
        """What each plate's deepest reading shows beyond its mean and its worst section, if it stands out."""
        worst_section = np.zeros(len(self.components))
        for patch in (patch for patch in self.patches if patch.read):
            worst_section[patch.plate] = max(worst_section[patch.plate], patch.depth)
        beyond = np.array([loss.deepest - loss.mean for loss in self.condition.losses]) - worst_section
        is_pitted = [any(account.is_pitted for account in possible) for possible in self.condition.accounts]
        return beyond * (np.array(is_pitted) & (beyond > LEAST_PIT))

    def _depths(self, patches: Sequence[Patch], scenario: Scenario) -> np.ndarray:
        """Of each patch in a scenario."""
        groups = self.condition.groups
        years = self.condition.clocks(scenario.years)
        return np.array(
            [
                patch.after(years[patch.plate]).depth
                * scenario.keeps(patch.plate, groups[patch.plate], read=patch.read)
                for patch in patches
            ]
        )

    def _deepest(self, depths: np.ndarray, shares: sparse.csr_array) -> np.ndarray:
        """(sides, elements): the greatest of the patches' depths, each times its share of the element."""
        deepest = np.zeros(self.owners.size)
        np.maximum.at(deepest, shares.indices, shares.data * depths.repeat(np.diff(shares.indptr)))
        return deepest.reshape(self.owners.shape)

    @cached_property
    def _design(self) -> np.ndarray:
        return self.analysis.shell.mesh.each(self.analysis.structure.thinned({}))

    @cached_property
    def _covered(self) -> sparse.csr_array:
        return self._covering(self.patches)

    def _covering(self, patches: Sequence[Patch]) -> sparse.csr_array:
        boxes = [(patch.plate, patch.box) for patch in patches]
        return covered(boxes, self.components, self.analysis.shell.mesh)
