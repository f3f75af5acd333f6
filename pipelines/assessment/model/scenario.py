"""A state of the gate other than today's, or today's under other assumptions."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

import numpy as np

from ....reliability.corrosion.repairs import Overlay


class Tail(Enum):
    """How far losses reach beyond the deepest reading."""

    NORMAL = auto()
    AS_READ = auto()
    HEAVY = auto()


@dataclass(frozen=True, kw_only=True)
class Scenario:
    years: float = 0.0  # from the survey
    restored: frozenset[int] = (
        frozenset()
    )  # plates that are given their design thickness and a new coating then
    depths: Mapping[str, float] = field(default_factory=dict)  # groups at a known, even depth
    head: float | None = None  # in mm: the nominal head, or the mean of a random level
    friction: float | None = None  # of the pins, or its mean
    # These bear on the model by members alone.
    length: float = 1.0  # times the correlation length
    future: float = 1.0  # times the uncertainty of the future rate
    in_proportion: bool = False  # whether local scatter grows as time does, and not as its root
    settled: bool = False  # whether every member's mean loss is known exactly
    profile_known: bool = True  # if not, the differences between the sections that were read are scatter
    pits_are_local: bool = True  # if not, a member's pit is a whole section's loss, at its worst place
    tail: Tail = Tail.AS_READ

    def keeps(self, plate: int, group: str, *, read: bool) -> bool:
        """Whether a plate's local loss still counts. One that was `read` is part of the loss that a given depth
        replaces, and stated damage is not."""
        return plate not in self.restored and not (read and (group in self.depths or not self.profile_known))

    def gain_of(self, overlay: Overlay, group: str, year: float) -> float:
        """What a repair gives back by then. A new length gives nothing where the old steel's loss is replaced."""
        is_replaced = overlay.plate in self.restored or group in self.depths
        return 0.0 if is_replaced and overlay.of.gain is None else overlay.at(year)

    def skewed(self, skew: np.ndarray) -> np.ndarray:
        """A loss's skew with this tail."""
        return {Tail.NORMAL: 0 * skew, Tail.AS_READ: skew, Tail.HEAVY: skew + 1}[self.tail]


TODAY = Scenario()
# The two ends of the range of the years left.
HARSH = Scenario(length=3.0, future=2.0, in_proportion=True)
MILD = Scenario(length=1 / 3, future=0.0)


def thinned(group: str, depth: float, others: Mapping[str, float] | None = None) -> Scenario:
    """One group at a known depth, beside any `others` that are."""
    return Scenario(depths={**(others or {}), group: depth})
