"""The uniform model of corrosion: each plate group has one random depth, with the scatter that its points have."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from ....geometry.components import Components
from ....geometry.shapes import Value
from ....reliability.corrosion.age import PUBLISHED_COV, rate_cov
from ...studies.group_rows import GroupCorrosion
from .loss_field import LossField, Window, numbered, within_the_plate
from .random_loads import Law, law_of, value_at
from .scenario import TODAY, Scenario


@dataclass(frozen=True, kw_only=True)
class EvenField(LossField):
    """Without local scatter, and with each group's own law in place of Pearson's."""

    depths_at: Callable[[np.ndarray], np.ndarray]

    def means_at(self, levels: np.ndarray) -> np.ndarray:
        return self.depths_at(levels)

    def in_window(self, window: Window, levels: np.ndarray) -> np.ndarray:
        return self.depths_at(np.broadcast_to(levels, (len(levels), len(self.mean))))


@dataclass(frozen=True)
class EvenLosses:
    """The groups are independent of each other, even the flange and the web of one arm."""

    components: Components
    groups: Mapping[str, GroupCorrosion]
    coating_life: float
    clocks: Callable[[float], np.ndarray]  # see `Condition.clocks`

    @property
    def rates(self) -> list[float | None]:
        return [group.rate_mm_per_year for group in self.groups.values()]

    def field(self, scenario: Scenario = TODAY) -> LossField:
        none = np.zeros(len(self.components))
        mean = self.typical(scenario, sds=0.0)
        return EvenField(
            mean=mean,
            doubt_parts=np.array([none, np.ones(len(none)), none]),  # only its shares count
            skew=none,
            scatter=none,
            local_skew=none,
            length=np.full(len(none), 1e9),  # a loss is the same all over its group
            kind=numbered(self.components.groups),
            member=numbered(self.components.groups),
            depths_at=partial(self._depths_at, scenario),
        )

    def typical(self, scenario: Scenario = TODAY, sds: float = 1.0) -> np.ndarray:
        depths = np.empty(len(self.components))
        for name, group in self.groups.items():
            today = min(group.mean_mm + sds * group.sd_mm, group.representative_mm)
            pace = 1 + sds * rate_cov(group.mean_mm, group.sd_mm)
            depths[self.components.groups == name] = self._aged(name, today, pace, scenario)
        return within_the_plate(depths, self.components)

    def _depths_at(self, scenario: Scenario, levels: np.ndarray) -> np.ndarray:
        """From standard normal values as (..., plate). A plate that has lost more than the mean goes on losing
        faster."""
        depths = np.empty(levels.shape)
        for name, group in self.groups.items():
            plates = np.flatnonzero(self.components.groups == name)
            level = levels[..., plates[:1]]  # all of a group's are the same
            depth_law, pace_law = self._laws[name]
            today = value_at(depth_law, level)
            follows_depth = group.mean_mm and group.sd_mm <= PUBLISHED_COV * group.mean_mm
            pace = today / group.mean_mm if follows_depth else value_at(pace_law, level)
            depths[..., plates] = self._aged(name, today, pace, scenario)
        return depths

    def _aged(self, name: str, today: Value, pace: Value, scenario: Scenario) -> Value:
        if name in scenario.depths:
            return scenario.depths[name]
        rate = (self.groups[name].rate_mm_per_year or 0.0) * pace
        if name in self.components.groups[[*scenario.restored]]:
            return rate * max(scenario.years - self.coating_life, 0.0)
        return today + rate * self.clocks(scenario.years)[self.components.groups == name].max()

    @cached_property
    def _laws(self) -> dict[str, tuple[Law, Law]]:
        """By group: that of the depth today, and that of the pace at which it grows."""
        return {
            name: (
                law_of(group.distribution, group.mean_mm, group.sd_mm),
                law_of(group.distribution, 1.0, rate_cov(group.mean_mm, group.sd_mm)),
            )
            for name, group in self.groups.items()
        }
