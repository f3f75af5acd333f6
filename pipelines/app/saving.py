"""Gate files on disk. A change is saved as soon as it leaves a valid gate, and until then waits in a draft."""

import hashlib
import json
import os
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from pydantic import TypeAdapter, ValidationError

from ...geometry.message import Message, about, message_of
from ..errors import InputError
from ..files.document import Document
from ..files.output import staged, write_text
from ..files.text import decode, encoded_like, read_bytes
from ..files.toml import MAX_BYTES
from ..inputs.gates.schema import GateFile
from .edits import Edit, Edited, FieldsError, edited
from .folder import Folder

_UNDONE = 50  # saves that can be taken back, for each file


@dataclass(frozen=True, kw_only=True)
class Draft:
    format: int = 1
    base: str  # the digest of the file that the edits were made on
    edits: tuple[Edit, ...] = ()


@dataclass(frozen=True)
class Stored:
    name: str
    data: bytes
    draft: Draft

    @property
    def text(self) -> str:
        return decode(self.data, self.name)

    @property
    def revision(self) -> str:
        """Changes with the file and with its draft, so that a page can tell that it shows neither any more."""
        return f"{_digest(self.data)}.{_digest(repr(self.draft.edits).encode())}"

    @property
    def overtaken(self) -> bool:
        """Whether the file is no longer the one that the draft was made on."""
        return self.draft.base != _digest(self.data)

    @property
    def can_apply(self) -> bool:
        """An entry of a list is known by its number alone, which may now be another's."""
        return not any("[" in edit.key for edit in self.draft.edits)


class ChangedError(InputError):
    """The file is not as the page last saw it."""


@dataclass
class GateFiles:
    folder: Folder
    _lock: threading.RLock = field(default_factory=threading.RLock)
    _saves: dict[str, list[tuple[bytes, bytes]]] = field(default_factory=dict)  # before and after
    _discarded: dict[str, tuple[Stored, str]] = field(
        default_factory=dict
    )  # as it was, and the revision after

    def stored(self, name: str) -> Stored:
        with self._lock:
            data = read_bytes(self.folder.gate(name), MAX_BYTES)
            draft = Draft(base=_digest(data))
            with suppress(InputError, ValidationError):
                draft = TypeAdapter(Draft).validate_json(read_bytes(self._draft(name), MAX_BYTES))
            return Stored(name, data, draft)

    def shown(self, stored: Stored, more: Sequence[Edit] = ()) -> Edited:
        """With its draft, unless that has been overtaken."""
        edits = () if stored.overtaken else stored.draft.edits
        return edited(stored.text, stored.name, [*edits, *more], self.folder)

    def settled(self, stored: Stored, more: Sequence[Edit] = ()) -> GateFile:
        """The gate to work with. With a draft waiting, the file is not what its user last saw."""
        if stored.draft.edits:
            raise InputError(
                Message("The gate has changes that are not saved. Correct or discard them first.")
            )
        found = self.shown(stored, more)
        if found.gate is None:
            raise FieldsError(found.faults)
        self.folder.check_named_files(found.gate)
        return found.gate

    def edit(self, name: str, revision: str, edits: Sequence[Edit]) -> Edited:
        with self._lock:
            stored = self.stored(name)
            draft = replace(stored.draft, edits=(*stored.draft.edits, *edits))
            if revision != stored.revision or stored.overtaken:
                self._keep(name, replace(draft, base=""))
                raise _changed(name)
            found = self.shown(stored, edits)
            try:
                if found.gate:
                    self._save(stored, found.document.text())
                    draft = replace(draft, edits=())
            except ChangedError:
                raise
            except InputError as error:
                found = replace(found, faults={"": message_of(error)}, gate=None)
            finally:
                self._keep(name, draft)
            return found

    def change(self, name: str, revision: str, change: Callable[[Document], None]) -> None:
        """Saved at once or refused, with no draft."""
        with self._lock:
            stored = self._as_seen(name, revision)
            document = Document(stored.text, name)
            change(document)
            changed = edited(text := document.text(), name, (), self.folder)
            if stored.draft.edits:
                self.settled(stored)
            if changed.faults:
                raise FieldsError(changed.faults)
            self._save(stored, text)

    def apply_draft(self, name: str, revision: str) -> None:
        """To the file as it now is. What was confirmed is not confirmed again: it may have another value now."""
        with self._lock:
            stored = self._as_seen(name, revision)
            edits = [edit for edit in stored.draft.edits if edit.action != "confirm"]
            if not stored.can_apply:
                raise _changed(name)
            edited(stored.text, name, edits, self.folder)
            self._redo(stored, edits)

    def discard_draft(self, name: str, revision: str, *, only_refused: bool = False) -> None:
        with self._lock:
            stored = self._as_seen(name, revision)
            self._redo(stored, self._not_refused(stored) if only_refused else [])
            self._discarded[name] = stored, self.stored(name).revision

    def can_undo(self, stored: Stored) -> bool:
        saves = self._saves.get(stored.name)
        is_last_save = bool(saves and saves[-1][1] == stored.data and not stored.draft.edits)
        return is_last_save or self._before_discarding(stored) is not None

    def undo(self, name: str, revision: str) -> None:
        with self._lock:
            stored = self._as_seen(name, revision)
            before = self._before_discarding(stored)
            if self.can_undo(stored) and not (before and before.data == stored.data):
                self._write(stored, self._saves[name][-1][0])
                self._saves[name].pop()
            if before:
                self._keep(name, self._discarded.pop(name)[0].draft)

    def forget(self, name: str) -> None:
        """What could be undone, once the name is no longer that gate's."""
        self._saves.pop(name, None)
        self._discarded.pop(name, None)

    def _before_discarding(self, stored: Stored) -> Stored | None:
        before, revision = self._discarded.get(stored.name, (None, ""))
        return before if revision == stored.revision else None

    def _not_refused(self, stored: Stored) -> list[Edit]:
        """The draft without the values at which a fault stands. Dropping one may bring another to light."""
        edits = [] if stored.overtaken else list(stored.draft.edits)
        while True:
            faults = edited(stored.text, stored.name, edits, self.folder).faults
            kept = [edit for edit in edits if edit.action != "set" or edit.key not in faults]
            if kept == edits:
                return kept
            edits = kept

    def _redo(self, stored: Stored, edits: Sequence[Edit]) -> None:
        """Replaces the draft with these `edits`."""
        self._keep(stored.name, replace(stored.draft, edits=()))
        if edits:
            self.edit(stored.name, self.stored(stored.name).revision, edits)

    def _as_seen(self, name: str, revision: str) -> Stored:
        if (stored := self.stored(name)).revision != revision:
            raise _changed(name)
        return stored

    def _save(self, stored: Stored, text: str) -> None:
        if text == stored.text:
            return
        data = encoded_like(text, stored.data)
        self._write(stored, data)
        self._saves[stored.name] = [*self._saves.get(stored.name, [])[-_UNDONE:], (stored.data, data)]

    def _write(self, stored: Stored, data: bytes) -> None:
        path = self.folder.gate(stored.name).resolve()
        if not os.access(path, os.W_OK):
            raise InputError(about(stored.name, Message("is read-only")))
        with staged(path.parent) as scratch:
            (scratch / path.name).write_bytes(data)
            if read_bytes(path, MAX_BYTES) != stored.data:  # asked as late as can be
                raise _changed(stored.name)

    def _draft(self, name: str) -> Path:
        return self.folder.inside(f".{name}.draft")

    def _keep(self, name: str, draft: Draft) -> None:
        if draft.edits:
            write_text(self._draft(name), json.dumps(TypeAdapter(Draft).dump_python(draft)))
        else:
            self._draft(name).unlink(missing_ok=True)


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:20]


def _changed(name: str) -> ChangedError:
    return ChangedError(about(name, Message("was changed outside this page, so nothing was written over it")))
