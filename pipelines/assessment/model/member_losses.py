"""The default model of corrosion: every member has its own loss, with local scatter, as the gate's condition gives
it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ....geometry.components import Components
from ....reliability.corrosion.account import Account
from ....reliability.corrosion.condition import Condition
from ....reliability.corrosion.loss import Loss, worst_of
from .loss_field import LossField, lengths_of, numbered, within_the_plate
from .scenario import TODAY, Scenario


@dataclass(frozen=True)
class MemberLosses:
    components: Components
    condition: Condition
    coating_life: float
    future_cov: float  # of the loss that is still to come, which is common to the whole gate

    @property
    def rates(self) -> list[float | None]:
        return [loss.rate for loss in self.condition.losses]

    def field(self, scenario: Scenario = TODAY) -> LossField:
        losses = self._columns(scenario)
        is_random, means = self._means(scenario)
        of_gate = self._future_doubt(scenario)
        of_kind = losses["doubt"] * np.sqrt(losses["shared"])
        of_member = losses["doubt"] * np.sqrt(1 - losses["shared"])
        scatter = (
            losses["scatter"] if scenario.profile_known else np.hypot(losses["scatter"], losses["profile"])
        )
        return LossField(
            mean=means,
            doubt_parts=is_random * np.array([of_gate, of_kind, of_member]),
            skew=scenario.skewed(losses["skew"]),
            scatter=is_random * scatter,
            local_skew=scenario.skewed(losses["local_skew"]),
            length=scenario.length * lengths_of(self.condition),
            kind=numbered([component.member.kind for component in self.components.all]),
            member=numbered(self.components.names),
        )

    def typical(self, scenario: Scenario = TODAY, sds: float = 1.0) -> np.ndarray:
        is_random, means = self._means(scenario)
        sd = is_random * np.hypot(self._columns(scenario)["sd"], self._future_doubt(scenario))
        return within_the_plate(means + sds * sd, self.components)

    def _means(self, scenario: Scenario) -> tuple[np.ndarray, np.ndarray]:
        """Whether each plate's loss is random, as it is unless the scenario gives it; and its mean."""
        given = np.array([scenario.depths.get(group, np.nan) for group in self.condition.groups])
        is_random = np.isnan(given)
        return is_random, np.where(is_random, self._columns(scenario)["mean"], given)

    def _future_doubt(self, scenario: Scenario) -> np.ndarray:
        return scenario.future * self.future_cov * self._columns(scenario)["growth"]

    def _columns(self, scenario: Scenario) -> dict[str, np.ndarray]:
        """Each field of `Loss`, by plate."""
        return self._kept_columns(scenario.years, scenario.restored, scenario.settled, scenario.in_proportion)

    @cached_property
    def _kept_columns(self) -> Callable[[float, frozenset[int], bool, bool], dict[str, np.ndarray]]:
        """The last few are kept, since every check asks about the same state."""
        return lru_cache(maxsize=4)(self._new_columns)

    def _new_columns(
        self, years: float, restored: frozenset[int], settled: bool, in_proportion: bool
    ) -> dict[str, np.ndarray]:
        year = self.condition.year + years
        clocks = self.condition.clocks(years).tolist()

        def loss_by(account: Account, plate: int) -> Loss:
            account = account.settled() if settled else account
            if plate in restored:
                bare_from = self.condition.year + self.coating_life
                return account.renewed(bare_from, year, in_proportion=in_proportion)
            return account.at(clocks[plate], in_proportion=in_proportion)

        losses = [
            worst_of([loss_by(account, plate) for account in possible])
            for plate, possible in enumerate(self.condition.accounts)
        ]
        return {name: np.array([getattr(loss, name) for loss in losses]) for name in vars(losses[0])}
