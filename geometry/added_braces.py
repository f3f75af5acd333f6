"""Braces that a repair adds between two arms, and the points at which they hold those.

A point of an arm is *held* if it cannot move in the plane of the arms. A brace holds one of its ends if the other is
held already. A strut between two free points holds neither, since both arms can bend together.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from .errors import GateError
from .gate import AddedBrace
from .message import Message, about, span

_SNAP = 150.0  # mm: an end as near as this to a joint is at that joint
_CLEAR = 100.0  # mm between a new gusset and any other


@dataclass(frozen=True)
class ArmRoom:
    """Distances along one arm from the trunnion."""

    limits: tuple[float, float]  # between which a gusset fits
    joints: tuple[float, ...]  # that a further brace may share
    taken: tuple[tuple[float, float], ...]  # by other braces
    held: tuple[float, ...]  # with both ends of its free length
    anchors: tuple[float, ...]  # the joints that are held, or as good as that beside the girder

    @property
    def longest_bay(self) -> tuple[float, float]:
        return max(pairwise(sorted(self.held)), key=lambda bay: round(bay[1] - bay[0], 3))

    def has_room_at(self, at: float) -> bool:
        is_clear = all(not low - _CLEAR < at < high + _CLEAR for low, high in self.taken)
        return is_clear and self.limits[0] <= at <= self.limits[1]

    def with_end(self, at: float, *, holds: bool) -> "ArmRoom":
        room = replace(self, joints=(*self.joints, at), taken=(*self.taken, (at, at)))
        if not holds or at in self.anchors:
            return room
        return replace(room, held=(*self.held, at), anchors=(*self.anchors, at))


@dataclass(frozen=True)
class Placed:
    """Between the arm `level` and the next one up."""

    level: int
    ends: tuple[float, float]  # on the lower arm, and on the upper
    key: str


def placed(braces: Sequence[AddedBrace], rooms: Sequence[ArmRoom]) -> tuple[list[Placed], list[ArmRoom]]:
    """Each brace in turn, and the arms with all of them."""
    rooms = [*rooms]
    places = []
    for brace in braces:
        own = brace.level
        other = own + 1 if own + 1 < len(rooms) else own - 1
        if brace.along:
            here, there = (
                _end(at, rooms[arm], brace) for at, arm in zip(brace.along, (own, other), strict=True)
            )
        else:
            here = _middle_of_longest_bay(rooms[own], brace)
            there = min(rooms[other].anchors, key=lambda anchor: (round(abs(anchor - here)), -anchor))
        holds_here = there in rooms[other].anchors
        holds_there = here in rooms[own].anchors
        rooms[own] = rooms[own].with_end(here, holds=holds_here)
        rooms[other] = rooms[other].with_end(there, holds=holds_there)
        places.append(Placed(min(own, other), (here, there) if own < other else (there, here), brace.key))
    return places, rooms


def _end(at: float, room: ArmRoom, brace: AddedBrace) -> float:
    joint = min(room.joints, key=lambda joint: abs(joint - at))
    if abs(joint - at) <= _SNAP:
        return joint
    if room.has_room_at(at):
        return at
    assert brace.along
    allowed = Message(
        "each end must be from {between}, and at a joint ({listing}) or 0.1 m clear of the other braces",
        between=span(f"{np.ceil(room.limits[0] / 10) / 100:g}", f"{np.floor(room.limits[1] / 10) / 100:g}"),
        listing=", ".join(f"{joint / 1e3:.2f}" for joint in sorted(set(room.joints))),
    )
    raise GateError(about(f"{brace.key}.along_m = {[end / 1e3 for end in brace.along]}", allowed))


def _middle_of_longest_bay(room: ArmRoom, brace: AddedBrace) -> float:
    """Or as near to it as there is room. A strut's joint there is shared."""
    low, high = room.longest_bay
    middle = (low + high) / 2
    free = [at for at in np.linspace(low, high, 41)[4:-4].tolist() if room.has_room_at(at)]
    places = [*free, *(joint for joint in room.joints if low < joint < high and joint not in room.anchors)]
    if not places:
        raise GateError(about(brace.key, Message("the arm has no room for another brace")))
    return min(places, key=lambda at: abs(at - middle))
