"""Half a gate as four-sided blocks of plate that meet corner to corner."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .members import Member


@dataclass(frozen=True)
class Block:
    corners: (
        np.ndarray
    )  # (4, 3); the first side runs along a straight member, and across an upright one's web
    zone: str
    member: Member | None  # None for a seat, a stiffener or a rib's foot, which no member's section includes
    piece: int  # which length of that member: between the grid's stations or columns, or an arm's rings
    least: int = 1  # elements along the first side at the default mesh size
    graded: bool = False  # whether those shorten towards both ends, where a joint's stresses are steep


def quads(first: Sequence[np.ndarray], second: Sequence[np.ndarray]) -> Iterator[np.ndarray]:
    """Between two rows of points; each one's first side runs from row to row."""
    for (a, d), (b, c) in zip(pairwise(first), pairwise(second), strict=True):
        yield np.array([a, b, c, d])
