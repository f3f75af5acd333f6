"""What the page can do to a gate file, and the gate or the faults that come of it."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import product
from typing import Any, Literal

from ...geometry.fields import metric_key
from ...geometry.message import Message, about, message_of
from ..error_kinds import BAD_INPUT
from ..errors import InputError
from ..files.document import Document
from ..files.toml import refusals
from ..inputs.gates.new import ASSUMED_NOTE, has_assumed_sizes
from ..inputs.gates.schema import GateFile
from .blame import blamed
from .folder import Folder
from .form import Field, Table, dotted, form_of
from .typed import value_of

KEY = re.compile(r"(?<![\w./\\-])[a-z_]+(?:\[\d+\])?(?:\.[a-z_][A-Za-z_0-9]*(?:\[\d+\])?)+", re.ASCII)


class FieldsError(InputError):
    """`faults` holds each by the key of its field."""

    def __init__(self, faults: Mapping[str, str]) -> None:
        super().__init__(next(iter(faults.values())))
        self.faults = faults


@dataclass(frozen=True)
class Edit:
    """`key` names a field to set or confirm, or a table to add or remove, or whose fields to confirm."""

    action: Literal["set", "confirm", "add", "remove"]
    key: str
    text: str = ""
    written: str = ""  # the key whose unit stood beside the text, which the file may not have, or no longer


@dataclass(frozen=True)
class Edited:
    document: Document
    form: Table
    faults: dict[str, str]  # by the key of a field or a table, or "" for the whole file
    assumed: tuple[str, ...]
    gate: GateFile | None  # None while there is any fault


def edited(text: str, name: str, edits: Sequence[Edit], folder: Folder) -> Edited:
    document = Document(text, name)
    listed, saved = _assumed_in(document), form_of(document.tables).shown()
    assumed = {key: saved[key].value if key in saved else None for key in listed}  # with the saved value
    form_now = partial(form_of, was_in_feet=saved["gate.width_m"].written == "width_ft")
    unread: dict[str, str] = {}
    for edit in edits:
        form = form_now(document.tables)
        if edit.action == "set" and (field := form.shown().get(edit.key)):
            unread = _without(unread, edit.key, form) | _set(document, field, edit)
        elif edit.action == "confirm":
            assumed = _without(assumed, edit.key, form) | dict.fromkeys(assumed.keys() & to_be_typed(form))
        else:
            _add_or_remove(document, form, edit)
        if edit.action == "remove":
            assumed, unread = (
                _moved_up(_without(one, edit.key, form), edit.key) for one in (assumed, unread)
            )
    now = form_of(document.tables).shown()
    left = tuple(key for key, was in assumed.items() if key not in now or not _replaces(now[key].value, was))
    if listed and edits:  # written out, since the edits may remove whatever else made the gate provisional
        mark_assumed(document, left)
    form = form_now(document.tables)
    fields = form.shown()
    typed = [fields[edit.key] for edit in edits if edit.action == "set" and edit.key in fields]
    faults = blamed(_faults(document, form), document.tables, typed, saved) | unread
    gate = None if faults else GateFile.model_validate(document.tables)
    if gate:
        gate._folder = folder.root
    return Edited(document, form, faults, left, gate)


def to_be_typed(form: Table) -> list[str]:
    """The empty fields that cannot be confirmed, since the analysis would only assume a value of its own."""
    fields = form.shown()
    pin = fields["hoisting.pin_diameter_mm"]
    return [pin.key] if pin.value is None and fields["hoisting.check"].value is not False else []


def _replaces(value: Any, was: Any) -> bool:
    """An assumed value is settled by another one, at every level, and not by an empty field."""
    new, old = (one if isinstance(one, list) else [one] for one in (value, was))
    pairs = product(new, old) if 1 in (len(new), len(old)) else zip(new, old, strict=False)
    return value is not None and all(a != b for a, b in pairs)


def mark_assumed(document: Document, keys: Iterable[str]) -> None:
    """With none left the file has to say so, since sizes that `new` would choose count as assumed otherwise."""
    left, notes = list(keys), document.get(("notes",))
    document.set(("assumed",), left or None)
    document.set(("provisional",), None if left else False)
    if not left and isinstance(notes, str) and ASSUMED_NOTE in notes:
        document.set(("notes",), notes.replace(ASSUMED_NOTE, "").strip() or None)


def given_values(tables: dict[str, Any]) -> list[str]:
    """The keys of all that a file says about its gate."""
    fields = form_of(tables).shown().values()
    return [one.key for one in fields if one.table and one.value is not None and one.name != "thinned"]


def section_of(key: str, form: Table) -> str:
    """The form's first section also holds what belongs to no table."""
    first = re.split(r"[.\[]", key)[0]
    return first if any(table.key == first for table in form.tables) else "gate"


def _without(by_key: Mapping[str, Any], gone: str, form: Table) -> dict[str, Any]:
    """`gone` is a field, a table or a section."""
    return {
        key: value
        for key, value in by_key.items()
        if gone not in (key, section_of(key, form)) and not key.startswith((f"{gone}.", f"{gone}["))
    }


def _moved_up(by_key: Mapping[str, Any], removed: str) -> dict[str, Any]:
    """The entries of a list get new numbers when one ahead of them is removed."""
    entry = re.fullmatch(r"(.+)\[(\d+)\]", removed)

    def moved(own: re.Match[str]) -> str:
        after = entry and own[1] == entry[1] and int(own[2]) > int(entry[2])
        return f"{own[1]}[{int(own[2]) - 1}]" if after else own[0]

    return {re.sub(r"^(.+)\[(\d+)\]", moved, key): value for key, value in by_key.items()}


def _assumed_in(document: Document) -> tuple[str, ...]:
    """A file that is provisional without saying which values are assumed has them all assumed."""
    listed, fields = document.get(("assumed",)), form_of(document.tables).shown()
    if listed and isinstance(listed, list):
        metric = {field.written_key: key for key, field in fields.items()}
        return tuple(dict.fromkeys(metric.get(str(key), str(key)) for key in listed))
    provisional = document.get(("provisional",)) is True or ASSUMED_NOTE in str(document.get(("notes",)))
    with suppress(*BAD_INPUT, ValueError):
        provisional = has_assumed_sizes(GateFile.model_validate(document.tables))
    return tuple(given_values(document.tables)) if provisional else ()


def _set(document: Document, field: Field, edit: Edit) -> dict[str, str]:
    """Text that is no value is put in as it is, for the form to show again."""
    if edit.written not in ("", field.written):
        if edit.written != field.name and not metric_key(edit.written, [field.name]):
            raise InputError(about(edit.written, Message("is no longer in the gate file")))
        document.set((*field.table, field.written), None)
        field = replace(field, written=edit.written)
    try:
        document.set((*field.table, field.written), value_of(field, edit.text))
    except InputError as error:
        document.set((*field.table, field.written), edit.text)
        return {field.key: message_of(error)}
    return {}


def _add_or_remove(document: Document, form: Table, edit: Edit) -> None:
    strays = {dotted(place): place for table in form.walk() for place in table.strays}
    if edit.action == "remove" and edit.key in strays:
        return document.set(strays[edit.key], None)
    table = next((one for one in form.walk() if one.key == edit.key and (one.optional or one.repeated)), None)
    if table is None or edit.action == "set":
        raise InputError(about(edit.key, Message("is no longer in the gate file")))
    if edit.action == "remove":
        document.set(table.place, None)
    elif table.repeated:
        document.set((*table.place, len(table.tables)), {})
    elif not table.present:
        document.set(table.place, {})


def _faults(document: Document, form: Table) -> dict[str, str]:
    """Each at the first field that it names, or else the first table."""
    fields = form.shown()
    homes = {field.written_key: key for key, field in fields.items()} | {key: key for key in fields}
    tables = [table.key for table in form.walk() if table.place]
    found: dict[str, str] = {}
    for refusal in refusals(GateFile, document.tables):
        first = re.split("[ :]", refusal)[0]
        named = [re.sub(r"\[\d+\]$", "", key) for key in (first, *KEY.findall(refusal))]
        table = max((key for key in tables if f"{first}.".startswith(f"{key}.")), key=len, default="")
        found.setdefault(next((homes[key] for key in named if key in homes), table), refusal)
    return found
