"""The gate file's schema as a form: every table and key, with what each allows and what a file gives it."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from ...geometry.fields import Allowed, metric_key
from ...geometry.groups import GROUPS
from ..files.document import Place
from ..inputs.gates.schema import GateFile
from ..outputs.report.wording.units import us_key

# The page keeps the first three itself, and the survey's screen the others.
NOT_IN_FORM = ("format", "provisional", "assumed", "corrosion.survey", "corrosion.survey_hints")
_CHOICES = {"corrosion.thinned": (*GROUPS, "all")}  # its own validator knows them


def dotted(place: Place) -> str:
    """As refusals write it, such as corrosion.damage[1].depth_mm."""
    return "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in place).lstrip(".")


@dataclass(frozen=True, kw_only=True)
class Field:
    table: Place
    name: str  # as the schema has it, in metric units
    written: str  # as the file has it, or will
    factor: float  # from the written unit to the metric one
    kind: type  # float, int, bool or str
    single: bool  # whether it takes one value
    listed: bool  # whether it takes a list
    choices: tuple[str, ...]
    limits: tuple[float, float] | None  # metric
    required: bool
    default: Any
    value: Any  # None if the file leaves it out

    @property
    def key(self) -> str:
        return dotted((*self.table, self.name))

    @property
    def is_flag(self) -> bool:
        return self.kind is bool

    @property
    def written_key(self) -> str:
        return dotted((*self.table, self.written))


@dataclass(frozen=True, kw_only=True)
class Table:
    """An `optional` one may be added and removed. A `repeated` one holds only its entries, as `tables`."""

    place: Place
    optional: bool = False
    repeated: bool = False
    present: bool = True
    fields: tuple[Field, ...] = ()
    tables: tuple["Table", ...] = ()
    strays: tuple[Place, ...] = ()  # keys that the schema does not know

    @property
    def key(self) -> str:
        return dotted(self.place)

    def walk(self) -> Iterator["Table"]:
        """Itself, and the tables that it shows."""
        yield self
        for table in self.tables if self.present else ():
            yield from table.walk()

    def shown(self) -> dict[str, Field]:
        return {field.key: field for table in self.walk() if table.present for field in table.fields}


def form_of(tables: Mapping[str, Any], *, was_in_feet: bool = False) -> Table:
    """A key that the file leaves out is asked for in the units that the gate's width has, or had until emptied."""
    outline = tables.get("gate")
    keys = outline if isinstance(outline, Mapping) else {}
    return _table(GateFile, (), tables, us="width_ft" in keys or (was_in_feet and "width_m" not in keys))


def field_named(written: str) -> str | None:
    """The key of the field that a refusal means, in whichever units. An item's place in a list is dropped."""
    table, _, name = re.sub(r"\[\d+\]$", "", written).rpartition(".")
    names = _names().get(re.sub(r"\[\d+\]", "[1]", table), ())
    metric = name if name in names else (metric_key(name, names) or [None])[0]
    return metric and f"{table}.{metric}"


def fields_called(name: str) -> list[str]:
    """The keys of the fields, in any table, that a refusal may mean by a name alone."""
    return [*filter(None, (field_named(f"{table}.{name}") for table in _names() if table))]


@cache
def _names() -> dict[str, list[str]]:
    return {table.key: [field.name for field in table.fields] for table in every_table()}


def every_table() -> Iterator[Table]:
    """Whether a file has it or not, with one entry where there may be many."""
    entries = {
        "corrosion": {"members": [{}], "damage": [{}]},
        "defects": [{}],
        "measured_stresses": [{}],
        "accepted": [{}],
        "repairs": [{}],
    }
    waiting = [form_of(entries)]
    while waiting:
        yield (table := waiting.pop())
        waiting += table.tables


def _table(model: type[BaseModel], place: Place, given: Any, *, us: bool, optional: bool = False) -> Table:
    values = given if isinstance(given, Mapping) else {}
    fields, tables = [], []
    for name, info in model.model_fields.items():
        own, parts = (*place, name), [*_parts(info.annotation), *info.metadata]
        inner = next((part for part in parts if isinstance(part, type) and issubclass(part, BaseModel)), None)
        if dotted(own) in NOT_IN_FORM:
            continue
        if inner is None:
            fields.append(_field(own, info, parts, values, us=us))
        elif tuple in parts:
            entries = values.get(name, [])
            each = enumerate(entries if isinstance(entries, list) else [entries])
            found = tuple(_table(inner, (*own, n), entry, us=us, optional=True) for n, entry in each)
            tables.append(Table(place=own, repeated=True, tables=found))
        else:
            tables.append(_table(inner, own, values.get(name), us=us, optional=info.default is None))
    present = not optional or given is not None
    known = {*model.model_fields, *(field.written for field in fields)}
    return Table(
        place=place,
        optional=optional,
        present=present,
        fields=tuple(fields),
        tables=tuple(tables),
        strays=tuple((*place, key) for key in values if key not in known),
    )


def _parts(annotation: Any) -> Iterator[Any]:
    """All that a type is made of: types, checks, the words of a Literal, and `tuple` if it may be a list."""
    if get_origin(annotation) in (tuple, Literal):
        yield get_origin(annotation)
    for part in get_args(annotation):
        yield from _parts(part)
    if not get_args(annotation):
        yield annotation


def _takes_one(annotation: Any) -> bool:
    if get_origin(annotation) is tuple:
        return False
    return (
        annotation in (float, int, bool, str)
        or isinstance(annotation, str)
        or any(map(_takes_one, get_args(annotation)))
    )


def _field(place: Place, info: FieldInfo, parts: list[Any], values: Mapping[str, Any], *, us: bool) -> Field:
    name, checks = str(place[-1]), [part for part in parts if isinstance(part, Allowed)]
    written = next(
        (key for key in values if key == name or metric_key(key, [name])), us_key(name) if us else name
    )
    words = [part for part in parts if isinstance(part, str)] + [word for one in checks for word in one.words]
    return Field(
        table=place[:-1],
        name=name,
        written=written,
        factor=(metric_key(written, [name]) or (name, 1.0))[1],
        kind=next((kind for kind in (float, int, bool) if kind in parts), str),
        single=_takes_one(info.annotation),
        listed=tuple in parts,
        choices=_CHOICES.get(dotted(place), tuple(dict.fromkeys(words))),
        limits=next((one.limits for one in checks if one.limits), None),
        required=info.is_required(),
        default=None if info.is_required() else info.get_default(call_default_factory=True),
        value=values.get(written),
    )
