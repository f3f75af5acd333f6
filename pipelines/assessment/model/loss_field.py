"""The random losses of all plates in one scenario: each plate's mean, how those go together, and the local scatter."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from ....geometry.components import Components
from ....reliability.corrosion.condition import Condition
from ....reliability.corrosion.loss import pearson
from ....reliability.scatter import skew_left, variance_left
from .scenario import TODAY, Scenario

Window = tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class LossField:
    """Arrays by plate. A plate's mean loss follows one standard normal variable, which it shares with the other plates
    of its member. That variable has three independent parts: the gate's, its kind of member's, and its member's."""

    mean: np.ndarray
    doubt_parts: np.ndarray  # (part, plate): the sd of the mean loss that each of those gives
    skew: np.ndarray  # of the mean loss
    scatter: np.ndarray  # the sd from point to point about the mean
    local_skew: np.ndarray
    length: np.ndarray  # the correlation length of that scatter
    kind: np.ndarray  # plates with the same number share that part of their variable
    member: np.ndarray

    @cached_property
    def doubt(self) -> np.ndarray:
        """The sd of the mean loss."""
        return np.linalg.norm(self.doubt_parts, axis=0)

    @cached_property
    def loadings(self) -> np.ndarray:
        """(part, plate): the weight of each part in a plate's standard variable."""
        parts = self.doubt_parts + np.array([[0.0], [0.0], [1e-9]])  # so that a sure loss has a variable too
        of_members = np.array([np.bincount(self.member, part) for part in parts])
        return (of_members / np.linalg.norm(of_members, axis=0))[:, self.member]

    @cached_property
    def correlation(self) -> np.ndarray:
        """(plate, plate): of their standard variables."""
        of_gate, of_kind, of_member = (np.outer(weights, weights) for weights in self.loadings)
        same_kind = self.kind[:, None] == self.kind
        same_member = self.member[:, None] == self.member
        return of_gate + same_kind * of_kind + same_member * of_member

    def draw(self, rng: np.random.Generator, count: int) -> np.ndarray:
        """(count, plate): random values of the standard variables."""
        drawn = np.zeros((count, len(self.mean)))
        for weights, owner in zip(self.loadings, (0 * self.kind, self.kind, self.member), strict=True):
            drawn += weights * rng.standard_normal((count, owner.max() + 1))[:, owner]
        return drawn

    def means_at(self, levels: np.ndarray) -> np.ndarray:
        """The mean losses, from values of their standard variables as (..., plate)."""
        return pearson(self.mean, self.doubt, self.skew, levels)

    def scatter_in(self, window: Window) -> np.ndarray:
        """The sd that is left of the local scatter in its average over a window."""
        return self.scatter * np.sqrt(variances_left(window, self.length))

    def in_window(self, window: Window, levels: np.ndarray) -> np.ndarray:
        """The loss averaged over a window, from standard normal values of that average as (..., plate).

        The doubt in the mean and the averaged scatter are joined in one Pearson III law, by their first three moments.
        """
        local = self.scatter_in(window)
        local_skew = self.local_skew * skew_left(variances_left(window, self.length))
        sd = np.hypot(self.doubt, local)
        third_moment = self.skew * self.doubt**3 + local_skew * local**3
        return pearson(self.mean, sd, third_moment / np.maximum(sd, 1e-9) ** 3, levels)


class Losses(Protocol):
    """A model of corrosion: by members, or even over each plate group."""

    def field(self, scenario: Scenario = TODAY) -> LossField: ...

    def typical(self, scenario: Scenario = TODAY, sds: float = 1.0) -> np.ndarray:
        """Each plate's mean loss plus so many standard deviations."""

    @property
    def rates(self) -> list[float | None]:
        """Of every loss, in mm a year."""


def variances_left(window: Window, lengths: np.ndarray) -> np.ndarray:
    """The share of a point's variance that is left in the mean over a window, for each correlation length."""
    left = {length: variance_left(window, length) for length in set(lengths.tolist())}
    return np.array([left[length] for length in lengths.tolist()])


def lengths_of(condition: Condition) -> np.ndarray:
    """Each plate's correlation length."""
    return np.array([condition.lengths[group].length for group in condition.groups])


def within_the_plate(depths: np.ndarray, components: Components) -> np.ndarray:
    """Only an assumed or a future depth can be more than the plate has to lose."""
    return np.where(depths < components.design, depths, 0.9 * components.design)


def numbered(labels: Sequence[str] | np.ndarray) -> np.ndarray:
    """A number for each label, the same for the same."""
    return np.unique(labels, return_inverse=True)[1]
