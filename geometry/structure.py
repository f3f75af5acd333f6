"""The whole gate as members and zones. Meshes, probes and checks take their members from here."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar, cast

from . import frames, leaf
from .gate import Gate
from .grid import Grid, grid_of
from .groups import PLATES
from .layout import Layout, lay_out
from .members import Bar, Beam, Joint, Member, MemberId, Zone, is_named
from .shapes import Value
from .steel import Steel

Depth = TypeVar("Depth", bound=Value)
Thickness = Mapping[str, float]  # by zone
OfOneKind = TypeVar("OfOneKind", bound=Member)
_BY_LEVEL = ("arm", "girder", "skin")


@dataclass(frozen=True, eq=False)
class MemberSet:
    """Members of the right-hand half that are read and reported under one name, such as arm_1 or rib."""

    name: str
    kind: str
    level: int | None  # from 1
    members: tuple[Member, ...]

    @property
    def beams(self) -> list[Beam]:
        return [member for member in self.members if isinstance(member, Beam)]

    @property
    def bars(self) -> list[Bar]:
        return [member for member in self.members if isinstance(member, Bar)]


@dataclass(frozen=True)
class Structure:
    """Both sides of the gate. Using its symmetry is a solver's business."""

    layout: Layout
    members: tuple[Member, ...]
    joints: tuple[Joint, ...]  # of the right-hand side and the middle; the first is the hub

    @cached_property
    def grid(self) -> Grid:
        return grid_of(self.layout, [member for member in self.members if member.side != "left"])

    @cached_property
    def zones(self) -> dict[str, Zone]:
        return {
            zone.name: zone
            for zone in sorted(
                (z for m in self.members for z in m.zones), key=lambda z: PLATES.index(z.plate)
            )
        }

    @cached_property
    def sets(self) -> dict[str, MemberSet]:
        """Arms, girders and courses of the skin go level by level if there are several; other kinds go together."""
        found: dict[tuple[str, int | None], list[Member]] = {}
        by_level = [kind for kind in _BY_LEVEL if len(self.of(kind)) > 1]
        for member in self.members:
            if member.side != "left":
                level = member.number + 1 if member.kind in by_level else None
                found.setdefault((member.kind, level), []).append(member)
        named = (MemberSet(f"{k}_{n}" if n else k, k, n, tuple(members)) for (k, n), members in found.items())
        return {one.name: one for one in named}

    def sets_of(self, kind: str) -> list[MemberSet]:
        return [one for one in self.sets.values() if one.kind == kind]

    def of(self, kind: str, side: str = "right") -> list[Member]:
        """In order of their numbers: those on one side, and those that belong to both."""
        return [member for member in self.members if member.kind == kind and member.side in (side, None)]

    def id_of(self, member: Member) -> MemberId:
        is_one_of_several = len(self.of(member.kind)) > 1
        return MemberId(member.kind, member.number + 1 if is_one_of_several else None, member.side)

    def bars(self, kind: str, side: str = "right") -> list[Bar]:
        return [member for member in self.of(kind, side) if isinstance(member, Bar)]

    @cached_property
    def thinnest(self) -> dict[str, float]:
        return self.layout.gate.thinnest()

    def thinned(self, depths: Mapping[str, Depth]) -> dict[str, Depth]:
        """Each zone's thickness once its group has lost `depths[group]`."""
        return {
            name: cast(Depth, zone.design - depths.get(zone.group, 0.0)) for name, zone in self.zones.items()
        }


def structure_of(gate: Gate) -> Structure:
    layout = lay_out(gate)
    arms = _regraded(gate, [*frames.arms(layout)])
    bracing = _regraded(gate, [*frames.bracing(layout)])
    in_leaf = [*leaf.girders(layout), *leaf.ribs(layout), *leaf.courses(layout)]
    right = [
        *arms,
        *frames.roots(layout, arms),
        *_regraded(gate, in_leaf),
        *bracing,
        *_regraded(gate, [*leaf.diaphragms(layout)]),
    ]
    members = (*right, *(member.mirrored() for member in right if member.side))
    return Structure(layout, members, tuple(frames.joints(layout, arms, bracing)))


def _regraded(gate: Gate, members: list[OfOneKind]) -> list[OfOneKind]:
    """The members of a set share their checks, so all take the weakest steel that repairs have left in any of them."""
    if not any(new.steel for new in gate.new_steels):
        return members

    def steels_in(member: Member) -> Iterator[Steel]:
        is_one_of_several = sum(other.kind == member.kind for other in members) > 1
        for side in ("left", "right") if member.side else (None,):
            name = str(MemberId(member.kind, member.number + 1 if is_one_of_several else None, side))
            steels = [member.steel]
            for new in (new for new in gate.new_steels if is_named(name, new.members)):
                steels = [*steels * (not new.is_whole), new.steel or member.steel]
            yield from steels

    def weakest(member: Member) -> Steel:
        alike = [other for other in members if other.kind == member.kind]
        in_its_set = [member] if member.kind in _BY_LEVEL else alike
        steels = (steel for other in in_its_set for steel in steels_in(other))
        return min(steels, key=lambda steel: steel.fy(member.thickest))

    return [replace(member, steel=weakest(member)) for member in members]
