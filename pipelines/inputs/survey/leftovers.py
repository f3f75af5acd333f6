"""The numeric columns of a table that were not read: each is explained, warned of, or refused."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product

from ....reliability.message import Message
from ...errors import InputError
from .arithmetic import MAX_TYPICAL_DEPTH_MM, Sample, is_stock_size
from .blocks import Block
from .columns import Column, having
from .depths import Point
from .entries import Entry, quantity_of
from .labels import LABELS, QUANTITY_WORDS, is_numbering, is_quantity, position_form
from .ledger import LABEL, Ledger
from .series import subject_key
from .vocabulary import DEPTH, MEASURED, PLATE
from .words import MM_PER_UNIT, fold, length

# What a column without a statistic in its header may be, of the row's readings.
_DERIVED = ("mean", "min", "max", "margin")
# "Max" beside thicknesses may be the largest loss, which is the least of them.
_STANDS_FOR = {None: _DERIVED, "share": _DERIVED, "min": ("min", "max"), "max": ("min", "max")}

PITS_LEFT_OUT = Message("pits are not a loss of the whole plate's thickness; assess them separately")
WORSE_LEFT_OUT = Message("it shows more loss than the readings beside it")


def account_for_columns(block: Block, points: Mapping[Entry, Sequence[Point]], ledger: Ledger) -> None:
    read = [entry for entry in block.entries if any(p.depth_mm is not None for p in points.get(entry, ()))]
    used = {entry.column for entry in block.entries}
    run = sorted(used, key=lambda column: column.index)
    subjects: dict[tuple[object, ...], list[Entry]] = defaultdict(list)
    keys = {column: subject_key(column) for column in used}
    for entry in read:
        subjects[keys[entry.column]].append(entry)
    checks: dict[tuple[object, ...], _Check] = {}
    for column in block.columns:
        cells = ledger.unentered(column.cell(row.index) for row in block.rows)
        if column.role is None and column.title and read and _parts_a_member(column, block):
            ledger.warnings.append(
                Message(
                    "{place} is not understood, and readings that differ in it were pooled; {option} keeps"
                    " them apart",
                    place=column.place,
                    option=column.offer("number"),
                )
            )
        if not cells:
            continue
        if column.said and column.role == "ignore":
            ledger.set_aside(cells, column.place, Message("left out as asked"))
        elif column.role in (*LABELS, "design") and not (read and _may_be_a_point(column, run, block)):
            ledger.enter(cells, "design" if column.role == "design" else LABEL)
        elif not block.entries:
            ledger.drop(cells, column.place, Message("it is not known as a column of readings"))
        elif not read:
            ledger.set_aside(cells, column.place, Message("the readings beside it were left out"))
        else:
            key = key if (key := subject_key(column)) in subjects else ()
            if key not in checks:
                checks[key] = _Check(block, subjects.get(key, read), points)
            harmless, reason = _judge(column, checks[key], run)
            (ledger.set_aside if harmless else ledger.drop)(cells, column.place, reason)


def _parts_a_member(column: Column, block: Block) -> bool:
    """Whether a column of words sorts a member's rows into a few sets, as those of two gates would be."""
    sets = {(row.whose, text) for row in block.rows if (text := column.spread(row.index))}
    is_few = len(set(column.filled)) <= max(2, len(block.rows) / 2)
    return is_few and not column.values and len(sets) > len({whose for whose, _ in sets})


def _among_points(column: Column, run: Sequence[Column]) -> bool:
    """Whether a header may be just a point's name: it is under the readings' own, or next to their points."""
    first = run[0]
    if column.texts and (
        is_numbering(column.texts[-1]) or (column.texts[1:] and column.texts[:1] == first.texts[:1])
    ):
        return True
    return (len(run) > 1 and not first.members and first.index - 1 <= column.index <= run[-1].index + 1) or (
        first.role == "reading" and not first.members and column.index > first.index
    )


def _may_be_a_point(column: Column, run: Sequence[Column], block: Block) -> bool:
    """Whether a column of labels or design thicknesses holds what look like measurements instead."""
    if position_form(column.title):
        return False
    if column.said or not _among_points(column, run) or 2 * len(column.values) <= len(column.filled):
        return False
    if column.role == "design":
        used = {entry.design.value for entry in block.entries if entry.design}
        return not used & set(column.values) and not all(map(is_stock_size, column.values))
    typical, reading = Sample(column.values).median, Sample(run[0].values).median
    is_alike = abs(typical - reading) < 0.15 * reading or column.index > run[0].index
    return is_alike and column.role != "date" and not all(value.is_integer() for value in column.values)


def _judge(column: Column, check: "_Check", run: Sequence[Column]) -> tuple[bool, str]:
    """Whether leaving a column out is harmless, and why it is left out."""
    first = check.entries[0].column
    derived = column.role in ("thickness", "depth", "plate", "reading", "summary", None)
    explained = check.explained(column) if derived else 0.0
    is_stated = column.role in ("thickness", "depth") and len(column.texts) == 1
    is_bare = column.role in (None, "reading") or (_among_points(column, run) and not is_stated)
    # "Result" or 实测 is the name of no point.
    is_result = column.role in ("reading", "plate") and not re.search(
        r"\w", QUANTITY_WORDS.sub("", fold(column.title))
    )
    if is_bare and len(column.values) < 3 and not (column.statistic or is_result):
        explained = 0.0  # So few numbers agree by chance.
    if explained == 1:
        return True, Message("it works out from the readings")
    is_worse = column.role in ("thickness", "depth", "plate", "gross") and check.shows_more_loss(column)
    coated = (
        first.is_net
        and having(check.block.columns, "coating")
        and column.role in ("reading", "thickness", "plate")
    )
    is_lone = len(run) > 1 and len(having(check.block.columns, "gross")) == 1 and not first.is_net
    if ((column.role == "gross" and not is_lone) or coated) and not check.shows_more_loss(column):
        return False, Message("it includes paint or rust, and the steel alone is given beside it")
    # Among points, a header is believed if it has a unit of its own or names what no reading can be.
    name = column.texts[-1] if column.texts else ""
    is_other = len(column.texts) == 1 and column.role in ("pit", "previous") and is_quantity(name)
    is_other = is_other and bool(re.search(f"{DEPTH}|{PLATE}|{MEASURED}", fold(name)))
    is_named = is_other or (
        re.search(r"[(/] ?[a-z°μ]|. ?%", fold(name)) and column.role not in ("thickness", "plate")
    )
    may_be_readings = column.role in (None, "reading") or (_among_points(column, run) and not is_named)
    # Some of the rows agree with one statistic or another by chance, so a point's name needs them all.
    if (explained <= 0.5 or (is_bare and not column.statistic)) and (
        is_worse or (column.said and derived) or (may_be_readings and check.is_alike(column))
    ):
        replaces = column.role in ("thickness", "depth") and quantity_of(first) not in (None, column.role)
        raise InputError(
            Message(
                "{place} holds numbers like readings, which do not work out "
                "from {origin}; say {option} to count them, or {as_ignore}",
                place=column.place,
                origin=check.entries[0].origin,
                option=first.offer("ignore") if replaces else column.offer("reading"),
                as_ignore=column.offer("ignore"),
            )
        )
    if column.role == "ignore":
        if re.search(r"年限|\bage\b", fold(column.title)) and len(set(column.values)) > 1:
            return False, Message("readings of different ages were pooled; a date column parts them")
        return True, Message("it is another quantity")
    if column.role in ("thickness", "depth", "plate", "summary") and any(check.worse_rows(column)):
        return False, WORSE_LEFT_OUT
    reasons: dict[str | None, str] = {
        "pit": PITS_LEFT_OUT,
        "previous": Message("it is of an earlier inspection; a date in its header makes it one"),
        None: Message(
            "it is not known as a column of readings; if it is one, say {option}",
            option=column.offer("reading"),
        ),
    }
    return False, reasons.get(column.role, Message("it does not work out from the readings"))


@dataclass
class _Check:
    """The readings of each row and each member, as losses and as thicknesses."""

    block: Block
    entries: list[Entry]
    points: Mapping[Entry, Sequence[Point]]
    samples: dict[object, Sample] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.own: dict[object, list[Point]] = defaultdict(list)
        self.keys: dict[int, tuple[object, ...]] = {}
        self.unread = {entry.row for entry in self.block.entries if entry.values}
        for entry in self.entries:
            self.keys[entry.row] = entry.row, (entry.subject.name, entry.subject.identity, entry.subject.when)
            for key in self.keys[entry.row]:
                self.own[key] += [p for p in self.points[entry] if p.depth_mm is not None]

    def _sample(self, key: object, form: str) -> Sample:
        if (key, form) not in self.samples:
            values = []
            for point in self.own[key]:
                depth, design = point.depth_mm or 0.0, point.design_mm
                if form == "depth" or design:
                    value = (design or 0) - depth if form.startswith("thickness") else depth
                    values += [100 * value / design if form.endswith("%") and design else value] * min(
                        point.entry.count, 1000
                    )
            self.samples[key, form] = Sample(values)
        return self.samples[key, form]

    def _scale(self, column: Column) -> float:
        unit = column.unit or self.points[self.entries[0]][0].unit
        return 1.0 if column.statistic in ("count", "total") else MM_PER_UNIT.get(unit, 1.0)

    def explained(self, column: Column) -> float:
        """The share of a column's numbers that are a statistic of their row's readings, or of their member's."""
        names = _STANDS_FOR.get(column.statistic, (column.statistic or "",))
        is_percent = column.unit == "%" or column.statistic == "share"
        forms: tuple[str, ...] = ("depth%", "thickness%") if is_percent else ("depth", "thickness")
        forms = forms[:1] if column.role == "depth" else forms
        scale = self._scale(column)
        texts = [(row.index, text) for row in self.block.rows if length(text := column.text(row.index))]
        # Beside a reading that was skipped or is of another gate there is nothing to check.
        texts = [(row, text) for row, text in texts if row in self.keys or row not in self.unread]
        best = 0
        for form, name, basis in product(forms, names, (0, 1)):
            agreeing = (
                row in self.keys
                and self._sample(self.keys[row][basis], form).gives(name, text, scale=scale, least=1)
                for row, text in texts
            )
            if (best := max(best, sum(agreeing))) == len(texts):
                break
        return best / max(len(texts), 1)

    def shows_more_loss(self, column: Column) -> bool:
        """Whether a column of depths or thicknesses mostly shows more than the worst reading of its row."""
        worse = self.worse_rows(column)
        return 2 * sum(worse) > len(worse)

    def worse_rows(self, column: Column) -> list[bool]:
        """The same of each row. A statistic that names no quantity is of the readings' own."""
        if column.statistic not in (None, "mean", "min", "max") and column.role == "summary":
            return []
        quantity = quantity_of(self.entries[0].column) if column.role == "summary" else column.role
        is_depth = quantity == "depth"
        scale = self._scale(column)
        form = ("depth" if is_depth else "thickness") + "%" * (column.unit == "%")
        worse = []
        for row in self.keys:
            if (found := length(column.text(row))) and (values := self._sample(row, form).values):
                margin = 1.0 if column.unit == "%" else 0.06
                worse.append(
                    found.value * scale > max(values) + margin
                    if is_depth
                    else found.value * scale < min(values) - margin
                )
        return worse

    def is_alike(self, column: Column) -> bool:
        readings = Sample([value.value for entry in self.entries for value in entry.values])
        typical = Sample(column.values).median
        is_whole = all(value.is_integer() for value in column.values)
        if column.role is None and is_whole and column.index < self.entries[0].column.index:
            # More likely the number of a bay or a section.
            return all(value.is_integer() for value in readings.values)
        if column.unit == "m":
            return False  # A coordinate.
        if column.role != "ignore":
            return readings.could_hold(typical)
        # Another quantity, such as a temperature, is in doubt only if it is very like the readings.
        is_thickness = readings.median > MAX_TYPICAL_DEPTH_MM
        return 0.3 * readings.median <= typical <= (1.2 if is_thickness else 5) * readings.median
