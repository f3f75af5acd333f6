"""What the user says about a survey file that does not explain itself."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field

from ....geometry.groups import GROUPS
from ....geometry.message import Message, about
from ...errors import InputError
from .cells.sheet import Line
from .words.lengths import UNITS, fold
from .words.members import OTHER, Framing, Names, member_in

# "reading" is one more column of the readings beside it, or a row of them; "face" is one face's loss.
ROLES = (
    *("member", "level", "side", "number", "location", "date", "gate", "remark", "design", "coating"),
    *("thickness", "depth", "pit", "face", "percent", "fraction", "reading", "count", "mean", "sd", "ignore"),
)


@dataclass(frozen=True, kw_only=True)
class SurveyedGate:
    """What the gate file adds to a survey. `levels_mm` has the arms' and girders' plates, from the lowest."""

    framing: Framing
    us_units: bool = False
    levels_mm: Mapping[str, Sequence[float]] = field(default_factory=dict)

    def at_level(self, group: str | None, level: str | int | None) -> tuple[float, ...]:
        """The thicknesses that a plate may have at a level. Empty if the level does not narrow them down."""
        plates = tuple(self.levels_mm.get(group or "", ()))
        if level is None or len(set(plates)) < 2:
            return ()
        if isinstance(level, int):
            return plates[level - 1 : level]
        return {"lower": plates[:1], "middle": plates[1:-1], "upper": plates[-1:]}[level]


@dataclass(frozen=True, kw_only=True)
class Options:
    names: Mapping[str, str] = field(default_factory=dict)
    design_mm: Mapping[str, Sequence[float]] = field(default_factory=dict)
    columns: Mapping[str, str] = field(default_factory=dict)
    values: str | None = None
    unit: str | None = None
    sheets: Sequence[str] = ()
    gate_id: str | None = None
    date_order: str | None = None
    member: str | None = None
    rows: Mapping[str, str] = field(default_factory=dict)
    coating_mm: float | None = None
    hidden: str | None = None
    gate: SurveyedGate | None = None

    def __post_init__(self) -> None:
        for name, group in self.names.items():
            if not self._is_a_member(group):
                _check(f'--name "{name}"', group, (*GROUPS, "ignore"))
        for flag, said in (("--column", self.columns), ("--row", self.rows)):
            for key, role in said.items():
                _check(f'{flag} "{key}"', role, ROLES)
        for group, thicknesses in self.design_mm.items():
            _check("--design", group, GROUPS)
            if not all(math.isfinite(mm) and mm > 0 for mm in thicknesses):
                raise InputError(
                    about(f"--design {group} = {list(thicknesses)}", Message("must be above 0 mm"))
                )
        _check("--values", self.values, ("thickness", "depth"))
        _check("--unit", self.unit, UNITS)
        _check("--date-order", self.date_order, ("dmy", "mdy"))
        _check("--hidden", self.hidden, ("read", "skip"))
        if self.coating_mm is not None and not 0 <= self.coating_mm <= 3:
            raise InputError(
                about(f"--coating {self.coating_mm:g}", Message("give millimetres, from 0 to 3"))
            )
        for key in ("names", "columns", "rows"):
            object.__setattr__(self, key, {fold(str(k)): said for k, said in getattr(self, key).items()})
        object.__setattr__(self, "names", Names(self.names, self.gate.framing if self.gate else None))
        if self.member is not None and member_in(self.member, self.names).group in (None, OTHER):
            raise InputError(
                about(
                    f'--member "{self.member}"',
                    Message(
                        'not a plate of the gate; give a name such as "lower arm flange" or 面板, or one of: {listing}',
                        listing=", ".join(GROUPS),
                    ),
                )
            )

    def _is_a_member(self, name: str) -> bool:
        """Such as "lower left arm flange", or arm_1_left, which leaves the plate to the file's own name."""
        return member_in(name, self.no_names).structure in (*GROUPS, "arm", "girder")

    @property
    def no_names(self) -> Names:
        """For what a text means on this gate, whatever the user has called it."""
        return Names({}, self.gate.framing if self.gate else None)

    def said(self, sheet: str | None, line: Line, headers: Collection[str] = ()) -> str | None:
        """The role given to a row or a column. A letter that is also a header means that header."""
        given, key = self.rows if line.kind == "row" else self.columns, line.key.lower()
        if not given:
            return None
        keys = (f"{fold(sheet or '')}:{key}", f"{key}:{key}", *([] if key in headers else [key]))
        return next((given[key] for key in keys if key in given), None)


def _check(option: str, value: str | None, allowed: Collection[str]) -> None:
    if value is not None and value not in allowed:
        raise InputError(
            Message(
                '{option}: "{value}" is not known; allowed: {listing}',
                option=option,
                value=value,
                listing=", ".join(allowed),
            )
        )
