"""All components' losses in one scenario: each member's mean, how those go together, and the scatter about them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ...geometry.components import Components
from ...reliability.corrosion.account import Account
from ...reliability.corrosion.condition import Condition
from ...reliability.corrosion.loss import Loss, pearson, worst_of
from ...reliability.scatter import skew_left, variance_left
from .random_gate import representative
from .scenario import TODAY, Scenario


@dataclass(frozen=True, kw_only=True)
class LossField:
    """Arrays by component. The plates of one member share their random variables, and so corrode together."""

    mean: np.ndarray
    parts: np.ndarray  # sds of the mean that are common to the gate, common to the kind, and the member's own
    skew: np.ndarray
    scatter: np.ndarray
    local_skew: np.ndarray
    sd: np.ndarray  # of the representative depth: today's between points, and what the rate's doubt adds
    length: np.ndarray  # the correlation length of the scatter
    kind: np.ndarray  # numbers
    member: np.ndarray

    @cached_property
    def doubt(self) -> np.ndarray:
        return np.linalg.norm(self.parts, axis=0)

    @cached_property
    def loadings(self) -> np.ndarray:
        """Of each component's standard variable on the gate's, its kind's and its member's: those of the member's
        plates together."""
        parts = np.array([np.bincount(self.member, part) for part in self.parts + np.c_[[0, 0, 1e-9]]])[
            :, self.member
        ]
        return parts / np.linalg.norm(parts, axis=0)

    def correlation(self, rows: np.ndarray, columns: np.ndarray | slice) -> np.ndarray:
        gate, kind, own = (np.outer(one[rows], one[columns]) for one in self.loadings)
        same_kind, same = (one[rows, None] == one[columns] for one in (self.kind, self.member))
        return gate + same_kind * kind + same * own

    def draw(self, rng: np.random.Generator, count: int) -> np.ndarray:
        """(count, components): the members' standard variables."""
        indices = (0 * self.kind, self.kind, self.member)
        return np.sum(
            [
                w * rng.standard_normal((count, i.max() + 1))[:, i]
                for w, i in zip(self.loadings, indices, strict=True)
            ],
            axis=0,
        )

    def means_at(self, u: np.ndarray) -> np.ndarray:
        """From standard variables as (..., components)."""
        return pearson(self.mean, self.doubt, self.skew, u)

    def in_window(self, window: tuple[float, float]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Of the loss averaged over a window: the local part of its sd, its whole sd, and its skewness."""
        left = variances_left(window, self.length)
        local = self.scatter * np.sqrt(left)
        sd = np.hypot(self.doubt, local)
        third = self.skew * self.doubt**3 + self.local_skew * skew_left(left) * local**3
        return local, sd, third / np.maximum(sd, 1e-9) ** 3


def variances_left(window: tuple[float, float], lengths: np.ndarray) -> np.ndarray:
    """The share of a point's variance that is left in the mean over a window, for each correlation length."""
    distinct, which = np.unique(lengths, return_inverse=True)
    return np.array([variance_left(window, length) for length in distinct.tolist()])[which]


def lengths_of(condition: Condition) -> np.ndarray:
    """Each component's correlation length."""
    return np.array([condition.lengths[group].length for group in condition.groups])


@dataclass(frozen=True)
class MemberCorroding:
    components: Components
    condition: Condition
    coating_life: float
    future_cov: float

    def field(self, scenario: Scenario = TODAY) -> LossField:
        losses = self._losses(scenario.years, scenario.restored, scenario.settled, scenario.in_proportion)
        given = np.array([scenario.depths.get(group, np.nan) for group in self.condition.groups])
        is_random = np.isnan(given)

        def each(name: str) -> np.ndarray:
            return np.array([getattr(loss, name) for loss in losses])

        future = scenario.future * self.future_cov * each("growth")
        of_kind = each("doubt") * np.sqrt(each("shared"))
        of_member = each("doubt") * np.sqrt(1 - each("shared"))
        scatter = np.hypot(each("scatter"), each("profile") * (not scenario.profile_known))
        return LossField(
            mean=np.where(is_random, each("mean"), given),
            parts=is_random * np.array([future, of_kind, of_member]),
            skew=scenario.skewed(each("skew")),
            scatter=is_random * scatter,
            local_skew=scenario.skewed(each("local_skew")),
            sd=is_random * np.hypot(each("sd"), future),
            length=scenario.length * lengths_of(self.condition),
            kind=self._numbers[0],
            member=self._numbers[1],
        )

    def typical(self, scenario: Scenario = TODAY, sds: float = 1.0) -> np.ndarray:
        field = self.field(scenario)
        return representative(field.mean + sds * field.sd, self.components)

    @cached_property
    def _losses(self) -> Callable[[float, frozenset[int], bool, bool], tuple[Loss, ...]]:
        """Each component's loss. The last few are kept, since every check asks about the same state."""

        @lru_cache(maxsize=4)
        def losses(
            years: float, restored: frozenset[int], settled: bool, in_proportion: bool
        ) -> tuple[Loss, ...]:
            year = self.condition.year + years

            def loss_by(account: Account, plate: int) -> Loss:
                account = account.settled() if settled else account
                if plate in restored:
                    bare_from = self.condition.year + self.coating_life
                    return account.renewed(bare_from, year, in_proportion=in_proportion)
                return account.at(year, in_proportion=in_proportion)

            return tuple(
                worst_of([loss_by(account, plate) for account in possible])
                for plate, possible in enumerate(self.condition.accounts)
            )

        return losses

    @cached_property
    def _numbers(self) -> tuple[np.ndarray, np.ndarray]:
        """Of each component's kind, and of its member."""
        kinds = [component.member.kind for component in self.components.all]
        kind_numbers = np.unique(kinds, return_inverse=True)[1]
        member_numbers = np.unique(self.components.names, return_inverse=True)[1]
        return kind_numbers, member_numbers
