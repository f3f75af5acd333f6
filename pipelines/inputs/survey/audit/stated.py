"""Remarks that state more loss than any reading shows."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from .....geometry.message import Message
from ..arithmetic import RESTATED_TOLERANCE_MM, THICKEST_PLATE_MM
from ..extract import Record
from ..remarks import Said
from ..results import Finding
from ..words.lengths import SHARES, in_mm
from ..words.losses import Stated, losses_in
from ..words.roles import Role


def worse_in_words(remarks: Sequence[Said], records: Sequence[Record]) -> Iterator[Finding]:
    """A remark is set against the readings of its own plates, or against all if it names none."""
    stating = [said for said in remarks if said.is_of_the_plates and losses_in(said.remark.text)]
    if not stating:
        return
    plates: dict[str | None, list[Record]] = defaultdict(list)
    for record in (record for record in records if record.max_mm is not None or record.depth_mm is not None):
        plates[record.subject.member.group].append(record)
        plates[None].append(record)
    worst = {group: _worst_of_each_size(of_group) for group, of_group in plates.items()}
    for said in stating:
        beside = worst.get(said.remark.group) or worst.get(None, [])
        stated = losses_in(said.remark.text)
        if any(all(_is_worse(figure, record) for record in beside) for figure in stated):
            reason = Message("states more loss than any reading that was counted")
            yield said.cell._replace(text=said.remark.text).finding(reason, said.remark.group)


def _worst_of_each_size(records: Sequence[Record]) -> list[Record]:
    return [*{record.run.design_mm: record for record in sorted(records, key=_depth)}.values()]


def _depth(record: Record) -> float:
    return record.max_mm or record.depth_mm or 0.0


def _is_worse(stated: Stated, record: Record) -> bool:
    design = record.run.design_mm
    unit = stated.value.unit or (record.run.unit if record.run.unit not in SHARES else None) or "mm"
    if design is None and (stated.quantity is Role.THICKNESS or unit in SHARES):
        return False
    figure = in_mm(stated.value, unit, design)
    loss = (design or 0.0) - figure if stated.quantity is Role.THICKNESS else figure
    return _depth(record) + RESTATED_TOLERANCE_MM < loss < THICKEST_PLATE_MM
