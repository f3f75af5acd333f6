"""The one folder that the page may read and write."""

import os
import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PureWindowsPath

from ...geometry.message import Message, about
from ..errors import InputError
from ..files.output import staged
from ..files.toml import read_toml
from ..inputs.gates.schema import GateFile

SURVEY_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".csv", ".tsv", ".txt")
_NOT_IN_A_NAME = re.compile(
    r'[\x00-\x1f\x7f<>:"/\\|?*]|^[. ]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d) *(\.|$)', re.IGNORECASE
)
_LONGEST_NAME = 200  # bytes, which leaves room for the names that are made from it


class OutsideError(InputError):
    """A path leads out of the folder."""


@dataclass(frozen=True)
class Folder:
    root: Path  # with no link in it

    def inside(self, name: str) -> Path:
        """The letters are judged first, since Windows would go to a network drive only to resolve a path on it."""
        path = Path(os.path.normpath(self.root / name.replace("\\", "/")))
        foreign = "\0" in name or (os.name != "nt" and PureWindowsPath(name).drive)
        # A link may lead anywhere, and so may ".." after one.
        ways = (path, self.root / name.replace("\\", "/"))
        if (
            foreign
            or not path.is_relative_to(self.root)
            or not all(Path(os.path.realpath(way)).is_relative_to(self.root) for way in ways)
        ):
            raise OutsideError(about(name, Message("is outside this page's folder; copy it into the folder")))
        return path

    def check_named_files(self, gate: GateFile) -> None:
        for name in filter(None, (*gate.corrosion.survey, gate.criteria.rating)):
            self.inside(name)

    def gate(self, name: str) -> Path:
        path = self.inside(name)
        if path.parent != self.root or path.name != name or path.suffix.lower() != ".toml":
            raise OutsideError(about(name, Message("is not a gate file of this folder")))
        return path

    def files(self, *suffixes: str) -> list[str]:
        """Hidden files, the locks that Excel leaves and links that lead outside are left out."""
        found = []
        for path in sorted(self.root.iterdir(), key=lambda path: by_number(path.name)):
            with suppress(OutsideError, OSError):
                if path.suffix.lower() in suffixes and not path.name.startswith((".", "~$")):
                    found += [path.name] * self.inside(path.name).is_file()
        return found

    def gates(self) -> list[str]:
        """A file that cannot be read may be a gate, so it counts as one."""

        def may_be_gate(name: str) -> bool:
            try:
                return bool({"gate", "girders", "arms"} & read_toml(self.root / name).keys())
            except InputError:
                return True

        return [*filter(may_be_gate, self.files(".toml"))]

    def new_file(self, name: str, data: bytes) -> None:
        check_name(name)
        with staged(self.root) as scratch:
            (scratch / name).write_bytes(data)
            self.check_free(name)

    def check_free(self, name: str) -> None:
        if self._taken(name):
            raise InputError(about(name, Message("exists already; choose another name")))

    def running_mark(self, name: str) -> Path:
        return self.inside(f".{name}.running")

    def keep(self, name: str, data: bytes) -> str:
        """An upload, under its own name unless another file has that."""
        check_name(name)
        own, count = Path(name), 1
        while self._taken(name):
            if name in self.files(own.suffix.lower()):
                there = self.root / name
                if there.stat().st_size == len(data) and there.read_bytes() == data:
                    return name
            count += 1
            name = f"{own.stem} ({count}){own.suffix}"
        self.new_file(name, data)
        return name

    def _taken(self, name: str) -> bool:
        return name.casefold() in (path.name.casefold() for path in self.root.iterdir())


def by_number(name: str) -> list[str]:
    """A key that sorts Gate 2 before Gate 10."""
    return [
        part.zfill(_LONGEST_NAME) if part.isdigit() else part for part in re.split(r"(\d+)", name.casefold())
    ]


def check_name(name: str) -> None:
    """By the rules of Windows everywhere, so that the folder can be copied there."""
    if not Path(name).stem or _NOT_IN_A_NAME.search(name) or len(os.fsencode(name)) > _LONGEST_NAME:
        raise InputError(
            about(name[:80], Message('cannot name a file; keep it short, and leave out \\ / : * ? " < > |'))
        )
