"""The runs of one series whose sizes are judged together: those of one plate, at one date."""

import statistics
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from ..figures import Figure
from ..options import Options
from ..words.lengths import Length, in_mm
from ..words.roles import Role
from .block import RunDraft, SeriesDraft


@dataclass(eq=False)
class Batch:
    runs: list[RunDraft]
    stated_design: Length | None
    level: str | int | None  # if the gate's plate differs by level
    options: Options

    @property
    def first(self) -> RunDraft:
        return self.runs[0]

    @property
    def series(self) -> SeriesDraft:
        return self.first.series

    @property
    def origin(self) -> str:
        return self.series.layout.origin

    @property
    def name(self) -> str:
        return self.first.subject.name

    @property
    def group(self) -> str:
        return self.first.subject.member.group or ""

    @cached_property
    def figures(self) -> list[Figure]:
        return [figure for run in self.runs for figure in run.figures]

    @cached_property
    def values(self) -> list[Length]:
        return [value for figure in self.figures for value in figure.values]

    @property
    def plates(self) -> list[float]:
        """The thicknesses that the gate may have where the readings were taken."""
        gate = self.options.gate
        at_level = gate.at_level(self.group, self.level) if gate else ()
        return list(at_level or self.options.design_mm.get(self.group, ()))

    @cached_property
    def typical_mm(self) -> float:
        """Once its unit and design thickness are settled. A thickness of 0 is a hole, and says nothing of the rest."""
        is_thickness = self.series.quantity is Role.THICKNESS
        values = [value for value in self.values if value.value or not is_thickness] or self.values
        return statistics.median(
            in_mm(value, self.first.unit or "mm", self.first.design_mm) for value in values
        )


def batches_of(runs: Sequence[RunDraft], options: Options) -> list[Batch]:
    """A member's design thickness holds for its other rows too, if the file gives it only one."""
    stated: dict[str, set[Length]] = defaultdict(set)
    for run in runs:
        stated[run.subject.name].update(filter(None, [run.design]))
    batches: dict[object, Batch] = {}
    for run in runs:
        subject = run.subject
        of_member = stated[subject.name]
        design = run.design or (min(of_member) if len(of_member) == 1 else None)
        differs_by_level = options.gate and options.gate.at_level(
            subject.member.group, subject.identity.level
        )
        level = subject.identity.level if differs_by_level else None
        key = (run.series, subject.member, subject.when, run.unit, design, level)
        batches.setdefault(key, Batch([], design, level, options)).runs.append(run)
    return [*batches.values()]
