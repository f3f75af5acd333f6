"""What a survey comes to."""

import datetime
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import TYPE_CHECKING

from ....geometry.message import Message
from ....reliability.depth_fit import DepthFit
from .questions import Question

if TYPE_CHECKING:
    from .layout import TableLayout


def names_synthetic(source: str, layout: Sequence[str]) -> bool:
    """Whether a survey's file or one of its sheets is named as made up."""
    names = " ".join([PurePath(source).name, *layout])
    return bool(re.search("synthetic|合成数据|模拟数据", names, re.IGNORECASE))


def on_sheet(sheet: str | None, where: str) -> str:
    return Message('sheet "{sheet}", {where}', sheet=sheet, where=where) if sheet else where


@dataclass(frozen=True)
class Finding:
    """A cell that was skipped, a reading that looks wrong, or a hole. `sheet` is None in a text file."""

    sheet: str | None
    row: int
    cell: str
    value: str
    reason: str
    group: str | None = None

    @property
    def place(self) -> str:
        return on_sheet(self.sheet, Message("row {row}, cell {cell}", row=self.row, cell=self.cell))

    @property
    def text(self) -> Message:
        if self.value:
            return Message(
                '{place}: "{value}" {reason}', place=self.place, value=self.value, reason=self.reason
            )
        return Message("{place}: {reason}", place=self.place, reason=self.reason)

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True)
class Reading:
    """One measured point. `member` and `position` are the file's own words.

    `level` is lower, middle or upper, or a number where the file says that it counts from the lowest.
    """

    group: str
    level: str | int | None
    side: str | None
    position: str | None
    depth_mm: float
    cell: str
    member: str
    sheet: str | None


@dataclass(frozen=True)
class Remark:
    """The inspector's own words in one cell. `member` is the file's name for what they are about, if it has one.

    `kind` is that of the defect that they name, as under [[defects]] in a gate file; None if they name none.
    """

    member: str | None
    kind: str | None
    text: str
    cell: str
    sheet: str | None
    group: str | None = None
    level: str | int | None = None
    side: str | None = None
    label: str = ""

    @property
    def place(self) -> str:
        return on_sheet(self.sheet, Message("cell {cell}", cell=self.cell))


@dataclass(frozen=True)
class MemberStatistics:
    """Corrosion depth in one physical member of a group, such as the left lower arm's flanges.

    `label` is whatever beyond its level and side tells it apart, such as "2" or "north"; empty if nothing does.
    """

    name: str
    level: str | int | None
    side: str | None
    count: int
    mean_mm: float
    sd_mm: float | None
    fit: DepthFit
    label: str = ""
    points: tuple[tuple[str | None, float], ...] = field(
        default=(), repr=False, compare=False
    )  # position, depth
    max_mm: float | None = None  # the greatest depth that the file gives, with its pits and bounds
    point_names: tuple[str, ...] = field(default=(), repr=False, compare=False)  # the file's, for each point
    pits: tuple[tuple[str | None, float], ...] = field(default=(), repr=False, compare=False)  # as `points`


@dataclass(frozen=True)
class GroupStatistics:
    """Corrosion depth (total loss of thickness) in one plate group.

    `sd_mm` is the sample standard deviation, None for a single reading. `design_mm` is the thinnest design
    thickness, None if unknown. `remaining_mm` is design − mean − sd. `members` are the file's own names.
    Member summaries add to the count, mean and sd but not to `depths_mm`, and may leave `max_mm` unknown.
    """

    count: int
    mean_mm: float
    sd_mm: float | None
    max_mm: float | None
    design_mm: float | None
    remaining_mm: float | None
    fit: DepthFit
    members: tuple[str, ...]
    depths_mm: tuple[float, ...]
    by_member: tuple[MemberStatistics, ...] = ()


@dataclass(frozen=True)
class Account:
    """Numeric cells of one sheet that came to the same end, as ranges such as C2:F10.

    `use` is reading, design, coating, count, class, statistic (of a member summary), pit, label or left_out.
    """

    sheet: str | None
    use: str
    reason: str
    count: int
    cells: tuple[str, ...]


@dataclass(frozen=True)
class Survey:
    """One inspection. Outliers stay in the statistics. `tables` hold how the file was read, and `layout` says it.

    `ledger` holds every numeric cell of the file once, those of its other inspections too. `pits` are pit depths and
    bounds such as "<3", which count for a member's greatest depth alone. `defects` are the `remarks` that name one,
    with those of earlier inspections. `uncounted` are figures that were left out and may show more loss than counts.
    `questions` are the warnings that an option would settle.
    """

    source: str
    date: datetime.date | None
    groups: Mapping[str, GroupStatistics]
    skipped: tuple[Finding, ...]
    outliers: tuple[Finding, ...]
    layout: tuple[str, ...]
    warnings: tuple[str, ...]
    readings: tuple[Reading, ...] = ()
    perforations: tuple[Finding, ...] = ()
    ledger: tuple[Account, ...] = ()
    pits: tuple[Reading, ...] = ()
    remarks: tuple[Remark, ...] = ()
    defects: tuple[Remark, ...] = ()
    uncounted: tuple[Finding, ...] = ()
    questions: tuple[Question, ...] = ()
    tables: "tuple[TableLayout, ...]" = field(default=(), compare=False)
