"""The page's words in one language: its own from words.toml, the report's terms, and the help of each field."""

import os
import re
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from ...fem.standards.options import TO_CONFIRM
from ...fem.standards.usace.options import TO_CONFIRM as TO_CONFIRM_IN_US
from ...geometry.message import Message, message_of
from ..files.toml import is_unit_hint
from ..outputs.report.wording.language import Key, Language, Name, catalogue
from .edits import KEY
from .form import Field, field_named, fields_called
from .typed import unit_of

_NAME_ALONE = re.compile(r"(?<![\w./\\“\"-])[a-z]+(?:_[A-Za-z0-9]+)+(?![\w/\\”\"-]|\.\w)", re.ASCII)
_FLAGS = {"--mesh-size": "mesh_size", "--depths": "depths", "--degree": "degree"}


@cache
def _catalogue(name: str) -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name(f"{name}.toml").read_text("utf-8"))


def _closest(table: str, key: str) -> str | None:
    """The entry of help.toml that fits a dotted key best."""
    parts = re.sub(r"\[\d+\]", "", key).split(".")
    tried = (
        ".".join(parts),
        ".".join(parts[-2:]),
        f"{parts[0]}.*.{parts[-1]}",
        f"{parts[0]}.{parts[-1]}",
        parts[-1],
    )
    return next((one for one in tried if one in _catalogue("help")[table]), None)


def _for_key(table: str, key: str) -> Any:
    return _catalogue("help")[table].get(_closest(table, key))


def in_order(fields: Iterable[Field]) -> list[Field]:
    order = list(_catalogue("help")["fields"])
    return sorted(fields, key=lambda field: order.index(_closest("fields", field.key)))


@dataclass(frozen=True)
class Words:
    code: str
    vertical: bool = False
    girders: int = 2
    folder: Path | None = None  # which is left out of the paths that a fault names

    @property
    def say(self) -> Language:
        return Language(self.code, self.girders, vertical=self.vertical)

    def __getitem__(self, name: str) -> str:
        """Templates write it as w.name."""
        return str(_catalogue("words")[name][self.code == "zh"])

    def term(self, name: str) -> str:
        """Of a member, a load case, a choice and the like."""
        return self.say(Name(name))

    def choice(self, word: str) -> str:
        if f"choice_{word}" in _catalogue("words"):
            return self[f"choice_{word}"]
        return self.term(f"limit_{word}" if word in (*TO_CONFIRM, *TO_CONFIRM_IN_US) else word)

    def role(self, word: str) -> str:
        """What a part of a survey may be said to be."""
        known = word in catalogue("terms")["names"] and word != "all"
        return (
            self[f"role_{word}"]
            if f"role_{word}" in _catalogue("words")
            else self.term(word)
            if known
            else word
        )

    def label(self, key: str) -> str:
        """Of a field or a table, without what it belongs to."""
        last, count = re.findall(r"(\w+)(?:\[(\d+)\])?$", key)[0]
        if own := _for_key("labels", key):
            said = str(own[self.code == "zh"])
        else:
            is_table = (
                last in catalogue("terms")["names"] and key.count(".") == 1 and key.startswith("corrosion.")
            )
            known = last in catalogue("terms")["keys"] and not (is_table and last != "survey")
            said = self.say(Key(last) if known else Name(last))
        return re.sub(r" ?[(（][^)）]*[)）]$", "", said) + (f" {count}" if count else "")

    def full_label(self, key: str) -> str:
        parts = key.split(".")
        return " › ".join(self.label(".".join(parts[: count + 1])) for count in range(len(parts)))

    def unit(self, key: str) -> str:
        return self["years"] if re.search(r"years($|_in_service)", key) else unit_of(key)

    def sketch(self, field: Field) -> str:
        """A sketch's name and a mark in it."""
        return str(_for_key("fields", field.key)[0])

    def help(self, field: Field) -> str:
        return str(_for_key("fields", field.key)[1 + (self.code == "zh")])

    def fault(self, text: str, near: str = "") -> str:
        """With the keys and flags that it names as the page calls them. `near` is the key at which it stands."""

        def by_key(found: re.Match[str]) -> str:
            key = field_named(found[0])
            return self["quoted"].format(what=self.full_label(key)) if key else found[0]

        def by_name(found: re.Match[str]) -> str:
            keys = fields_called(found[0])
            table = re.split(r"[.\[]", near)[0]
            key = next((key for key in keys if key.startswith(table)), next(iter(keys), None))
            return self["quoted"].format(what=self.label(key)) if key else found[0]

        said = self.say.verbatim(_without_unit_hint(text))
        if self.folder:
            said = said.replace(f"{self.folder}{os.sep}", "")
        for flag, name in _FLAGS.items():
            said = said.replace(flag, self["quoted"].format(what=self[name]))
        return _NAME_ALONE.sub(by_name, KEY.sub(by_key, said))

    def error(self, error: BaseException) -> str:
        return self.fault(message_of(error))


def _without_unit_hint(text: Any) -> Any:
    """A file may name another unit in a key, but each field of the page has its unit beside it."""
    if not isinstance(text, Message):
        return text
    if is_unit_hint(text):
        return ""
    return type(text)(
        text.template, **{name: _without_unit_hint(value) for name, value in text.values.items()}
    )
