"""Copy, rename and remove a gate with all that belongs to it. A removed gate is kept, and can be brought back."""

import datetime
import os
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain, count
from pathlib import Path

from ...geometry.groups import GROUPS
from ...geometry.message import Message, about
from ..errors import InputError
from ..files.document import Document, Place
from ..files.output import write_text
from ..files.system_errors import system_reason
from ..files.text import encoded_like
from .edits import edited, mark_assumed
from .folder import Folder, check_name
from .saving import GateFiles

REMOVED = ".removed"
_STAMP = "%Y-%m-%d_%H%M%S_%f"
_ONE_FOLDER = ("gate.toml", "draft", "results", "batch-results")  # the names of `_belongings` once removed
# What was found on one gate or done to it, and so says nothing of the gate in the next bay.
_OF_ONE_GATE: tuple[Place, ...] = (
    *((table,) for table in ("defects", "inspection", "measured_stresses", "accepted", "repairs")),
    *(("corrosion", key) for key in ("survey", "survey_hints", "members", "damage", *GROUPS)),
    *(("hoisting", f"measured_{key}") for key in ("force_kN", "force_kip", "head_m", "head_ft", "date")),
    *(("joints", joint, "bolts_lost") for joint in ("arm_bolts", "bracing_bolts")),
    ("vibration", "measured_Hz"),
    ("notes",),
)


@dataclass(frozen=True)
class Removed:
    key: str  # its folder's name
    file: str
    time: datetime.datetime


def file_for(name: str) -> str:
    """The name of the gate file of a gate so named."""
    if not (name := name.strip()):
        raise InputError(Message("Give the gate a name."))
    check_name(file := f"{name}.toml")
    return file


def create(files: GateFiles, file: str, data: bytes) -> None:
    """A new gate file, which inherits nothing from an earlier one of its name."""
    _make_room(files, file)
    files.folder.new_file(file, data)


def copy(files: GateFiles, file: str, name: str) -> str:
    """The file of a copy that has the gate's surveys, findings and results."""
    stored, new = files.stored(file), file_for(name)
    files.settled(stored)
    document = Document(stored.text, file)
    document.set(("name",), name.strip())
    create(files, new, encoded_like(document.text(), stored.data))
    for own, copied in zip(
        _belongings(files.folder, file)[2:], _belongings(files.folder, new)[2:], strict=True
    ):
        if own.is_dir():
            shutil.copytree(own, copied, symlinks=True, copy_function=_copy_with_its_time)
    return new


def like_gate(files: GateFiles, file: str, name: str) -> Document:
    """The same structure, loads and age under another name, with nothing that was found on the gate or done to it."""
    stored = files.stored(file)
    files.settled(stored)
    document = Document(stored.text, file)
    for place in _OF_ONE_GATE:
        if document.get(place) is not None:
            document.set(place, None)
    document.set(("name",), name.strip())
    if assumed := files.shown(stored).assumed:
        fields = edited(document.text(), file, (), files.folder).form.shown()
        mark_assumed(document, [key for key in assumed if key in fields])
    return document


def one_for_each(files: GateFiles, file: str, gate_ids: Mapping[str, Sequence[str]]) -> None:
    """Makes like gates, each of which reads its own part of the shared surveys. `gate_ids` are by survey."""
    hints = ("corrosion", "survey_hints")
    source = Document(files.stored(file).text, file)
    for_all = {key: hint for key, hint in (source.get(hints) or {}).items() if key != "files"}
    texts = {}
    for gate_id in dict.fromkeys(chain(*gate_ids.values())):
        name = f"{Path(file).stem} {gate_id}"
        document = like_gate(files, file, name)
        surveys = [survey for survey, held in gate_ids.items() if gate_id in held]
        document.set(("corrosion", "survey"), surveys)
        for own in ((*hints, "files", survey) for survey in surveys):
            for key, hint in (for_all | (source.get(own) or {}) | {"gate_id": gate_id}).items():
                document.set((*own, key), hint)
        files.folder.check_free(new := file_for(name))
        texts[new] = document.text()
    for new, text in texts.items():
        create(files, new, text.encode("utf-8"))


def rename(files: GateFiles, file: str, name: str) -> str:
    """The gate's new file. Its results go with it, and still count."""
    stored, new = files.stored(file), file_for(name)
    files.settled(stored)
    if new.casefold() != file.casefold():
        _make_room(files, new)
    elif new != file and new in files.folder.files(".toml"):
        files.folder.check_free(new)
    files.change(file, stored.revision, lambda document: document.set(("name",), name.strip()))
    try:
        _move(_belongings(files.folder, file), _belongings(files.folder, new))
    except InputError:
        files.undo(file, files.stored(file).revision)
        raise
    files.forget(file)
    return new


def remove(files: GateFiles, file: str) -> None:
    own = _belongings(files.folder, file)
    files.forget(file)
    if not any(map(os.path.lexists, own)):
        return
    place = files.folder.inside(f"{REMOVED}/{datetime.datetime.now().strftime(_STAMP)}")
    write_text(place / "name.txt", file)
    _move(own, [place / name for name in _ONE_FOLDER])


def removed(folder: Folder) -> Iterator[Removed]:
    """The latest first."""
    for gate_file in sorted(folder.root.glob(f"{REMOVED}/*/{_ONE_FOLDER[0]}"), reverse=True):
        with suppress(OSError, ValueError):
            key = gate_file.parent.name
            file = folder.inside(f"{REMOVED}/{key}/name.txt").read_text("utf-8")
            yield Removed(key, file, datetime.datetime.strptime(key, _STAMP))


def restore(files: GateFiles, gone: Removed) -> None:
    """Under a number, if another gate has taken its name."""
    taken = {name.casefold() for name in files.folder.files(".toml")}
    names = chain([gone.file], (f"{Path(gone.file).stem} ({number}).toml" for number in count(2)))
    _make_room(files, file := next(name for name in names if name.casefold() not in taken))
    place = files.folder.inside(f"{REMOVED}/{gone.key}")
    _move([place / name for name in _ONE_FOLDER], _belongings(files.folder, file))
    shutil.rmtree(place, ignore_errors=True)


def _belongings(folder: Folder, file: str) -> list[Path]:
    """The gate file, its draft, its results, and its results in a batch."""
    stem = Path(file).stem
    others = (f".{file}.draft", f"{stem}-results", f"gates-results/{stem}")
    return [folder.gate(file), *map(folder.inside, others)]


def _make_room(files: GateFiles, file: str) -> None:
    """A gate file that was deleted by hand may have left its results and its draft."""
    files.folder.check_free(file)
    files.folder.running_mark(file).unlink(missing_ok=True)
    remove(files, file)


def _move(sources: Sequence[Path], targets: Sequence[Path]) -> None:
    """All or none: Windows refuses to move a folder while one of its files is open."""
    moved: list[tuple[Path, Path]] = []
    try:
        for source, target in zip(sources, targets, strict=True):
            if os.path.lexists(source):
                target.parent.mkdir(exist_ok=True)
                source.rename(target)
                moved.append((source, target))
    except OSError as error:
        for back, gone in moved:
            gone.rename(back)
        reason = system_reason(error) or str(error)
        raise InputError(about(source.name, Message("cannot be moved: {reason}", reason=reason))) from None


def _copy_with_its_time(source: str, target: str) -> None:
    """A run is dated by its files. `copy2` calls a function of Windows that Wine lacks."""
    shutil.copystat(source, shutil.copyfile(source, target))
