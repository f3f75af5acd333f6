"""What the shell's mesh and the solid's have in common: each cell knows its zone and its member."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .blocks import Block
from .groups import PLATES
from .layout import Layout
from .members import Member
from .structure import Structure, Thickness

TOLERANCE = 1e-3  # mm; points closer than this are one point


@dataclass(frozen=True, kw_only=True)
class LabelledMesh:
    """Half a gate (z ≥ 0), or all of it if `whole`; the first half keeps its numbering in the whole."""

    structure: Structure
    size: float
    points: np.ndarray  # (nodes, 3), in mm
    cells: np.ndarray  # (cells, nodes of one), corners first
    blocks: tuple[Block, ...]
    block: np.ndarray  # of each cell
    whole: bool = False

    @property
    def layout(self) -> Layout:
        return self.structure.layout

    @cached_property
    def zone(self) -> np.ndarray:
        """The name of each cell's zone."""
        return np.array([block.zone for block in self.blocks])[self.block]

    @cached_property
    def zones(self) -> dict[str, np.ndarray]:
        """The cells of each zone."""
        return {name: np.flatnonzero(self.zone == name) for name in self.structure.zones}

    @cached_property
    def plate(self) -> np.ndarray:
        """Each cell's index into PLATES."""
        return np.array([PLATES.index(self.structure.zones[block.zone].plate) for block in self.blocks])[
            self.block
        ]

    def each(self, thickness: Thickness | np.ndarray) -> np.ndarray:
        """Each cell's thickness, from each zone's unless it is that already."""
        if isinstance(thickness, np.ndarray):
            return thickness
        return np.array([thickness[block.zone] for block in self.blocks], dtype=float)[self.block]

    def elements(self, member: Member, piece: int | None = None) -> np.ndarray:
        """A member's cells; of one that crosses the gate's middle, those of the right-hand half."""
        if member.side == "left" and not self.whole:
            raise ValueError("half a gate has no left-hand members")
        own = (member.kind, member.number)
        chosen = [
            bool(b.member and (b.member.kind, b.member.number) == own and piece in (None, b.piece))
            for b in self.blocks
        ]
        on_left = self.points[self.cells[:, :4], 2].mean(axis=1) <= -TOLERANCE
        return np.flatnonzero(np.array(chosen)[self.block] & (on_left == (member.side == "left")))

    def _mirror_nodes(self) -> tuple[np.ndarray, np.ndarray]:
        """The whole gate's nodes, and the image of each of this half's."""
        off_centre, count = self.points[:, 2] > TOLERANCE, len(self.points)
        image = np.where(off_centre, count + np.cumsum(off_centre) - 1, np.arange(count))
        return np.vstack([self.points, self.points[off_centre] * [1, 1, -1]]), image
