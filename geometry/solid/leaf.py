"""The leaf's bodies: the shell's blocks, joined into whole plates and thickened.

Whatever has a block in the shell so has steel in the solid, be it a member, a seat, a bearing plate or a stiffener.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from ..blocks import Block
from ..labelled import TOLERANCE
from ..layout import Z, angle_of
from ..leaf_blocks import leaf_blocks
from ..members import Member, Upright, Zone
from ..spacing import Span
from ..structure import Structure
from .prisms import Place, Prism, Side, chains, directions, drawn_out, folds, slab, thickened
from .skin import Skin


@dataclass(frozen=True)
class _Sheet:
    """A plate that is a line of the grid drawn out along z."""

    line: np.ndarray
    across: Span
    zone: Zone
    member: Member | None

    @property
    def is_flange(self) -> bool:
        return self.zone.plate.endswith("flange")


def leaf_bodies(structure: Structure, skin: Skin) -> Iterator[Prism]:
    blocks = [block for block in leaf_blocks(structure) if structure.zones[block.zone].plate != "skin"]
    yield from skin.plates()
    sheets = [*_sheets(structure, [block for block in blocks if _runs_along_z(block)])]
    for index, sheet in enumerate(sheets):
        thickness = skin.thickness[sheet.zone.name]
        if _on_skin(skin, sheet.line):
            angles = angle_of(sheet.line)
            yield from skin.lining((angles.min(), angles.max()), sheet.across, thickness)
        else:
            line = folds(_joined(skin, sheet, sheets[:index]))
            yield drawn_out(thickened(line, thickness), *_across(skin, sheet))
    for zone in structure.zones:
        yield from _slabs(skin, zone, [b for b in blocks if b.zone == zone and not _runs_along_z(b)])


def _runs_along_z(block: Block) -> bool:
    return np.abs(block.corners[[0, 3], :2] - block.corners[[1, 2], :2]).max() < TOLERANCE


def _on_skin(skin: Skin, points: np.ndarray) -> bool:
    return np.abs(np.hypot(*points[:, :2].T) - skin.layout.radius).max() < TOLERANCE


def _place(point: np.ndarray) -> Place:
    return tuple(point.round(9).tolist())


def _sheets(structure: Structure, blocks: Sequence[Block]) -> Iterator[_Sheet]:
    """In the blocks' order, in which a side's pieces follow each other outward."""
    runs: dict[tuple[str, Member | None, Side], list[Span]] = defaultdict(list)
    for block in blocks:
        a, b = map(_place, block.corners[[0, 3]] * [1, 1, 0])
        own, (start, stop) = runs[block.zone, block.member, (a, b)], block.corners[:2, 2].tolist()
        own.append((own.pop()[0] if own and own[-1][1] == start else start, stop))
    sides: dict[tuple[str, Member | None, Span], list[Side]] = defaultdict(list)
    for (zone, member, side), spans in runs.items():
        for span in spans:
            sides[zone, member, span].append(side)
    for (zone, member, span), found in sides.items():
        for line in chains(found):
            yield _Sheet(line, span, structure.zones[zone], member)


def _joined(skin: Skin, sheet: _Sheet, earlier: Sequence[_Sheet]) -> np.ndarray:
    """A flange's line, carried on round the corner of its own web, or a little way into a flange that it runs into."""
    line = sheet.line
    for _ in range(2 * sheet.is_flange):
        line = line[::-1]
        met = [
            (other, ends)
            for other in earlier
            for ends in (other.line[:2], other.line[:-3:-1])
            if np.array_equal(ends[0], line[-1])
            and max(other.across[0], sheet.across[0]) < min(other.across[1], sheet.across[1])
        ]
        for other, ends in met:
            if other.is_flange:
                step = directions(ends)[0] * min(other.zone.design, np.linalg.norm(ends[1] - ends[0]) / 2)
            elif other.member is sheet.member:
                step = directions(line)[-1] * skin.thickness[other.zone.name] / 2
            else:
                continue
            if step @ directions(line)[-1] > -0.5 * np.linalg.norm(step):  # or else it would double back
                line = np.vstack([line, line[-1] + step])
                break
    return line


def _across(skin: Skin, sheet: _Sheet) -> Span:
    """An upright flange takes the corner where it ends on its web, and a seat reaches beyond the arm's plates."""
    (start, stop), member = sheet.across, sheet.member
    if isinstance(member, Upright) and member.z < skin.layout.half_width:
        webs = np.array([member.z - web.at for web in member.section.webs])
        half = skin.thickness[member.web.name] / 2
        return start - half * (np.abs(webs - start).min() < half), stop + half * (
            np.abs(webs - stop).min() < half
        )
    if member is None and sheet.is_flange:
        margin = max(zone.design for zone in skin.layout.gate.zones_of("arm_flange"))
        return start - margin, stop + margin
    return start, stop


def _slabs(skin: Skin, zone: str, blocks: Sequence[Block]) -> Iterator[Prism]:
    """Flat plates, outlined by the sides that only one block has. On the skin, an outline takes the skin's shape."""
    rings = ([*map(_place, block.corners)] for block in blocks)
    users = Counter(
        (min(pair), max(pair)) for ring in rings for pair in zip(ring, [*ring[1:], ring[0]], strict=True)
    )
    for line in chains(
        side for side, count in users.items() if count == 1 and not _on_skin(skin, np.array(side))
    ):
        if np.array_equal(line[0], line[-1]):
            outline = folds(np.vstack([line[-2], line]))[1:-1]
            yield slab(outline, skin.thickness[zone])
        else:
            back = folds(line if line[0, 1] > line[-1, 1] else line[::-1])
            front = skin.line(*angle_of(back[[-1, 0]])) + line[0, 2] * Z
            yield slab(np.vstack([front, back[1:-1]]), skin.thickness[zone], () if skin.faceted else (0,))
