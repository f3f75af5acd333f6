"""What a check is: one way in which some members can fail, with its demand, its strength and its allowable value."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ...geometry.members import MemberId
from ...geometry.sections import Cover
from ...geometry.shapes import Value
from ...geometry.structure import MemberSet, Structure
from ..probes.probe import Probe
from ..sites.sites import Placing, Sites
from .joint_tables import Joints
from .options import Limits, Pin, Stability
from .properties import Thicknesses


@dataclass(frozen=True, kw_only=True)
class Stressed:
    """The state of some sites, which a formula turns into a demand with the axes (site, ...)."""

    forces: np.ndarray  # (force, place within the site, site, ...); `fem.forces` names the first axis
    thickness: Thicknesses  # each (site, ...), or fewer axes
    member: np.ndarray  # each site's, among its set
    stability: Stability
    web_height: np.ndarray | None = None  # at each site, where a web tapers
    cover: Cover | None = None  # on an arm's or a brace's flanges, at each site
    # β takes each stress on what local buckling leaves of the plates. The allowable values are for whole plates.
    plates_buckle: bool = False
    levels: tuple[float, float] = (
        0.0,
        0.0,
    )  # of the head and the tailwater, for a formula that reads no force

    def by_site(self, values: Sequence[float] | np.ndarray) -> np.ndarray:
        """One value for each site, with the axes that a demand has."""
        return np.reshape(values, (-1, *[1] * (self.forces.ndim - 3)))


class Allowable(NamedTuple):
    """`source` says how the value is known: second_hand, from_memory, assumed, confirmed or gate_file."""

    value: Value
    source: str


class Scatter(NamedTuple):
    """The mean of a resistance over its standard value, its CoV, and where those come from."""

    bias: float
    cov: float
    source: str


@dataclass(frozen=True, kw_only=True)
class Mode:
    """One way in which one kind of member can fail. A standard is a list of these."""

    member: str  # the kind
    aspect: str
    placing: Placing  # where it is checked
    demand: Callable[["Check", Stressed], Any]
    allowable: Callable[["Check"], Allowable]
    unit: str = "MPa"
    # The demand's field in the results of `solve`. Leave it out of a new mode, unless you add that field there too.
    quantity: str | None = None
    # The standard resistance. A mode without one is held against its allowable value alone, and has no β.
    strength: Callable[["Check"], float] | None = None
    statistics: Scatter | str = ""  # or the row of `reliability.statistics.RESISTANCE` that gives them
    service: bool = (
        False  # a limit of stiffness, not of strength: judged when closed, and apart from the system
    )
    of_joint: bool = False  # and so checked only if the gate file describes that, under the mode's name
    listed_as: str | None = None  # the one row that all its checks share in the results, if they do
    rated: tuple[str, ...] = ()  # the leaves of a rating that its β feeds

    @property
    def name(self) -> str:
        """Such as arm_in_plane."""
        return f"{self.member}_{self.aspect}"


@dataclass(frozen=True, eq=False)
class Check:
    """One mode of one set of members, left and right."""

    mode: Mode
    members: MemberSet
    structure: Structure
    limits: Limits
    pin: Pin | None
    joints: Joints
    bows: Mapping[int, float]  # of the set's members that were found bowed or dented, by their number in it

    @property
    def name(self) -> str:
        """Such as arm_1_in_plane."""
        return f"{self.members.name}_{self.mode.aspect}"

    @property
    def is_of_trunnion(self) -> bool:
        """A pin and its bush are no members of the mesh, and have no plates."""
        return not self.members.members

    @property
    def is_sided(self) -> bool:
        """Whether left and right are separate pieces of steel."""
        return self.is_of_trunnion or any(member.side for member in self.members.members)

    def member_id(self, number: int, side: str) -> MemberId:
        """The physical member that a site is on, from its number in the set and its side of the gate."""
        if self.is_of_trunnion:
            return MemberId("trunnion", None, side)
        member = self.members.members[number]
        return self.structure.id_of(member.mirrored() if member.side and side == "left" else member)

    def sites(self, probes: Mapping[str, Probe]) -> Sites:
        placing = self.mode.placing
        return placing.sites(self.structure, self.members, probes[placing.probe_name(self.members)])

    def demand(self, stressed: Stressed) -> np.ndarray:
        return self.mode.demand(self, stressed)

    def allowable(self) -> Allowable:
        return self.mode.allowable(self)
