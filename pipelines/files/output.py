"""Results as JSON and CSV, and files that are written whole or not at all."""

import csv
import dataclasses
import datetime
import io
import json
import math
import os
import shutil
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ...geometry.message import Message, message_of
from ..errors import InputError
from .scratch import scratch_folder
from .system_errors import system_reason

RESULTS_FORMAT = 1
_ROOM_MB = 50  # an assessment writes about 5 MB, and several times that with a fine mesh


def plain(value: Any) -> Any:
    """A result as dicts, lists and scalars. Fields declared with `repr=False` hold bulk and are left out."""
    if dataclasses.is_dataclass(value):
        return {f.name: plain(getattr(value, f.name)) for f in dataclasses.fields(value) if f.repr}
    if hasattr(value, "model_dump"):
        return plain(value.model_dump(exclude_none=True))
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if hasattr(value, "tolist"):
        return plain(value.tolist())
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return str(value) if isinstance(value, Path | datetime.date) else value


def to_json(result: Any, *, ascii_only: bool = False) -> str:
    """A result as one JSON document that carries `format`."""
    document = {"format": RESULTS_FORMAT, **plain(result)}
    return json.dumps(document, indent=1, ensure_ascii=ascii_only, allow_nan=False)


def to_csv(rows: Iterable[Sequence[object]]) -> str:
    """CSV for Excel: a byte-order mark, and no text that it would run as a formula."""
    buffer = io.StringIO()
    csv.writer(buffer).writerows([_inert(cell) for cell in row] for row in rows)
    return "\ufeff" + buffer.getvalue()


def _inert(cell: object) -> object:
    if isinstance(cell, str) and (
        cell.lstrip().startswith(tuple("=+-@＝＋－＠")) or cell[:1] in ("\t", "\r")
    ):
        return "'" + cell
    return cell


def write_text(path: str | Path, text: str) -> None:
    path = Path(path)
    with staged(path.parent) as folder:
        (folder / path.name).write_bytes(text.encode("utf-8"))


def check_writable(folder: str | Path) -> None:
    """Refuse a folder that cannot be written, or has no room, before a long analysis, without leaving it behind."""
    existing = next(
        path for path in (Path(folder).absolute(), *Path(folder).absolute().parents) if os.path.lexists(path)
    )
    if not (existing.is_dir() and os.access(existing, os.W_OK)):
        raise InputError(
            Message(
                "cannot write into {folder}: {existing} is not a folder that may be written",
                folder=folder,
                existing=existing,
            )
        )
    if (free_mb := shutil.disk_usage(existing).free / 1e6) < _ROOM_MB:
        raise InputError(
            Message(
                "cannot write into {folder}: the disk has {free:.0f} MB free, and a run needs {needed} MB",
                folder=folder,
                free=free_mb,
                needed=_ROOM_MB,
            )
        )


@contextmanager
def staged(folder: str | Path, *, replaces: Collection[str] = ()) -> Iterator[Path]:
    """A scratch folder whose files move into `folder` only once all of them are written.

    If one cannot be replaced (Windows locks a file that is open in Excel), the earlier files are put back. Any file
    that it `replaces` and does not write anew is removed.
    """
    folder = Path(folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with scratch_folder(folder) as scratch:
            (scratch / "new").mkdir()
            yield scratch / "new"
            _publish(scratch, folder, replaces)
    except OSError as error:
        name = error.filename2 or error.filename or folder
        raise InputError(
            Message(
                "cannot write {path}: {reason}",
                path=name,
                reason=system_reason(error) or message_of(error),
            )
        ) from None


def _publish(scratch: Path, folder: Path, replaces: Collection[str]) -> None:
    # results.json marks a finished run, so it goes last.
    names = sorted((f.name for f in (scratch / "new").iterdir()), key=lambda name: name == "results.json")
    stale = [name for name in replaces if name not in names and (folder / name).is_file()]
    (scratch / "old").mkdir()
    for name in (*stale, *names):
        if (folder / name).is_file():
            # In two steps, since `copy2` calls a function of Windows that Wine lacks.
            shutil.copystat(folder / name, shutil.copyfile(folder / name, scratch / "old" / name))
    try:
        for name in stale:
            (folder / name).unlink()
        for name in names:
            (scratch / "new" / name).replace(folder / name)
    except BaseException:
        # The folder says what has moved; a list kept here would miss a file if Ctrl-C came just after it.
        removed = [name for name in stale if not (folder / name).exists()]
        for name in (*removed, *(name for name in names if not (scratch / "new" / name).exists())):
            if (scratch / "old" / name).exists():
                (scratch / "old" / name).replace(folder / name)
            else:
                (folder / name).unlink()
        raise
