"""The units of corrosion: one plate group of one member, such as the flanges of the left lower arm."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial import KDTree

from .blocks import Block
from .labelled import LabelledMesh
from .layout import Layout, angle_of
from .members import Bar, Member, MemberId, Upright
from .structure import Structure


@dataclass(frozen=True, eq=False)
class Component:
    member: Member
    member_id: MemberId
    group: str
    design: float  # of its thinnest plate, stiffeners apart

    @property
    def name(self) -> str:
        """The member's, such as arm_1_left."""
        return str(self.member_id)


@dataclass(frozen=True)
class Components:
    """Those of the right-hand side and the middle come first, then those of the left."""

    structure: Structure

    @cached_property
    def all(self) -> tuple[Component, ...]:
        found = []
        for member in (member for member in self.structure.members if member.kind != "arm_root"):
            zones = [zone for zone in member.zones if zone.plate != "girder_stiffener"]
            for group in dict.fromkeys(zone.group for zone in zones):
                thinnest = min(zone.design for zone in zones if zone.group == group)
                found.append(Component(member, self.structure.id_of(member), group, thinnest))
        return tuple(found)

    def __len__(self) -> int:
        return len(self.all)

    def index(self, member: Member, group: str, side: int = 0) -> int:
        """Of a right-hand member's plates, or with `side` 1 of their mirror image."""
        return self._indices[
            member.kind, member.number, "left" if side and member.side else member.side, group
        ]

    @cached_property
    def _indices(self) -> dict[tuple[str, int, str | None, str], int]:
        return {(c.member.kind, c.member.number, c.member.side, c.group): i for i, c in enumerate(self.all)}

    @cached_property
    def sides(self) -> np.ndarray:
        """(right and left, components of half the gate)."""
        half = [one for one in self.all if one.member.side != "left"]
        return np.array([[self.index(one.member, one.group, side) for one in half] for side in (0, 1)])

    @cached_property
    def design(self) -> np.ndarray:
        return np.array([one.design for one in self.all])

    @cached_property
    def groups(self) -> np.ndarray:
        return np.array([one.group for one in self.all])

    @cached_property
    def names(self) -> np.ndarray:
        return np.array([one.name for one in self.all])

    def of_cells(self, mesh: LabelledMesh) -> np.ndarray:
        """(sides, cells)."""
        return self.of_blocks(mesh.blocks)[:, mesh.block]

    def of_blocks(self, blocks: Sequence[Block]) -> np.ndarray:
        """(sides, blocks). A seat, a stiffener or a rib's foot goes with the nearest member of its group."""
        groups = np.array([self.structure.zones[block.zone].group for block in blocks])
        found = np.array(
            [self.index(b.member, g) if b.member else -1 for b, g in zip(blocks, groups, strict=True)]
        )
        centres = np.array([block.corners.mean(axis=0) for block in blocks])
        for group in np.unique(groups[found < 0]):
            loose, owned = ((groups == group) & which for which in (found < 0, found >= 0))
            found[loose] = found[owned][KDTree(centres[owned]).query(centres[loose])[1]]
        return self.sides[:, found]

    def thinnest(self, depths: np.ndarray) -> dict[str, float]:
        """Each zone's thickness in the member that has lost most of it."""
        found: dict[str, float] = {}
        for one, depth in zip(self.all, depths.tolist(), strict=True):
            for zone in (zone for zone in one.member.zones if zone.group == one.group):
                found[zone.name] = min(zone.design - depth, found.get(zone.name, zone.design))
        return self.structure.thinned({}) | found


def crosses(member: Member) -> bool:
    """Whether it runs across the gate, from one edge to the other."""
    return member.side is None and not isinstance(member, Upright)


def on_member(layout: Layout, member: Member, points: np.ndarray) -> np.ndarray:
    """(..., 2): a place on a member, by a length and by z; either is 0 where the member does not extend that way.

    The length is along an arm or a brace from its origin, and otherwise up the skin from the sill.
    """
    if isinstance(member, Bar):
        length = (points - member.axis.origin) @ member.axis.along * (not crosses(member))
    else:
        length = layout.radius * (angle_of(points) - layout.sill_angle)
    return np.stack([length, points[..., 2] * crosses(member)], axis=-1)


def up_the_skin(layout: Layout, height: float) -> float:
    """The length of skin from the sill to a height above it."""
    return layout.radius * (
        float(np.arcsin(np.clip((layout.sill_y + height) / layout.radius, -1, 1))) - layout.sill_angle
    )
