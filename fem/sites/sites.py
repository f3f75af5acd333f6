"""The sites of one check. Each can have its own thickness, so that local corrosion counts where it lies."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np

from ...geometry.structure import MemberSet, Structure
from ..probes.probe import Probe

# A stretch that has the same forces all along is checked anew every so many mm, or every window if that is longer.
_STEP = 400.0
_MOST_COPIES = 7


class Grouping(Enum):
    """How many of a probe's places, in their order, make one site."""

    EACH = 1
    PAIRS = 2
    THREES = 3
    ALL = None

    def places(self, count: int) -> np.ndarray:
        """(place within the site, site): the numbers of a probe's places, if it has so many."""
        return np.arange(count).reshape(-1, self.value or count).T


@dataclass(frozen=True, kw_only=True)
class Sites:
    """On the right-hand half of a set of members. Arrays with two columns hold what `on_member` gives: a length along
    the member, and a distance across the gate."""

    zones: tuple[str, ...]  # the plates that corrode there, the one that matters most first
    window: tuple[float, float]  # the length and width of the steel that has to fail
    places: np.ndarray  # (place within the site, site)
    member: np.ndarray  # among the set's
    spot: np.ndarray  # (site, 2)
    read_at: np.ndarray  # (site, 2): the spot whose forces it takes
    reach: np.ndarray  # (site, 2): how far each way it stands for the member
    stretch: np.ndarray  # (site, 2): over which the same forces act
    web_height: np.ndarray | None = None  # where a web tapers

    def __len__(self) -> int:
        return len(self.member)

    def __getitem__(self, which: np.ndarray) -> "Sites":
        return replace(
            self,
            places=self.places[:, which],
            member=self.member[which],
            spot=self.spot[which],
            read_at=self.read_at[which],
            reach=self.reach[which],
            stretch=self.stretch[which],
            web_height=None if self.web_height is None else self.web_height[which],
        )

    def spread(self) -> "Sites":
        """With a site of its own for each part of a stretch that could corrode on its own."""
        steps = self.stretch.max(axis=1) // max(self.window[0], _STEP)
        counts = np.minimum(steps.astype(int) + 1, _MOST_COPIES)
        copies = self[np.arange(len(self)).repeat(counts)]
        along = np.concatenate([np.linspace(-0.5, 0.5, count) if count > 1 else [0.0] for count in counts])
        gaps = np.maximum(counts - 1, 1).repeat(counts)
        return replace(
            copies,
            spot=copies.spot + along[:, None] * copies.stretch,
            reach=copies.reach + copies.stretch / 2 / gaps[:, None],
            stretch=np.zeros_like(copies.stretch),
        )


@dataclass(frozen=True)
class Placing:
    """Where one kind of check is made. `locate` also takes the places of each site."""

    grouping: Grouping
    locate: Callable[[Structure, MemberSet, Probe, np.ndarray], Sites]
    probe: str = "{members}"

    def probe_name(self, members: MemberSet) -> str:
        return self.probe.format(members=members.name)

    def sites(self, structure: Structure, members: MemberSet, probe: Probe) -> Sites:
        return self.locate(structure, members, probe, self.grouping.places(len(probe.at)))


def flange_first(members: MemberSet) -> tuple[str, ...]:
    """The members' own zones."""
    zones = [zone for zone in members.members[0].zones if zone.plate != "girder_stiffener"]
    return tuple(zone.name for zone in sorted(zones, key=lambda zone: "flange" not in zone.plate))


def one_site(zones: tuple[str, ...], window: tuple[float, float], places: np.ndarray) -> Sites:
    """A site that stands for a whole member."""
    return Sites(
        zones=zones,
        window=window,
        places=places,
        member=np.zeros(1, dtype=int),
        spot=np.zeros((1, 2)),
        read_at=np.zeros((1, 2)),
        reach=np.full((1, 2), np.inf),
        stretch=np.zeros((1, 2)),
    )


def sites_along(
    zones: tuple[str, ...],
    window: tuple[float, float],
    places: np.ndarray,
    *,
    member: np.ndarray,
    at: np.ndarray,
    reach: np.ndarray,
    stretch: np.ndarray,
    across: bool = False,
) -> Sites:
    """Sites in a row: along their members, or `across` the gate."""
    way = np.eye(2)[int(across)]
    return Sites(
        zones=zones,
        window=window,
        places=places,
        member=member,
        spot=np.outer(at, way),
        read_at=np.outer(at, way),
        reach=np.outer(reach, way),
        stretch=np.outer(stretch, way),
    )
