"""A gate file's text, changed key by key. Its comments and its layout stay."""

import tomllib
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from copy import deepcopy
from difflib import SequenceMatcher
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Comment, Table, Whitespace

from ...geometry.message import Message, about
from ..errors import InputError
from .slips import STRING_OR_COMMENT
from .toml import parse_toml, with_plain_spaces

Place = tuple[str | int, ...]  # the keys, and the numbers of entries, that lead to a value


class Document:
    """`tables` is changed beside the text, and has the last word: a text that says anything else is never given."""

    def __init__(self, text: str, source: str) -> None:
        self.tables: dict[str, Any] = parse_toml(text, source)
        self._source, self._before = source, with_plain_spaces(text)
        self._changes: list[tuple[Place, Any]] = []

    def get(self, place: Place) -> Any:
        found: Any = self.tables
        for part in place:
            if isinstance(part, int) and isinstance(found, dict):  # one entry may be written without its list
                continue
            try:
                found = found[part]
            except (KeyError, IndexError, TypeError):
                return None
        return found

    def set(self, place: Place, value: Any) -> None:
        """None removes the key. A place one past the end of a list adds an entry."""
        for depth, part in enumerate(place):
            if isinstance(part, int) and isinstance(alone := self.get(place[:depth]), dict):
                self.set(place[:depth], [alone])
        if value == self.get(place) and isinstance(value, bool) == isinstance(self.get(place), bool):
            return
        try:
            _put(self.tables, place, value)
        except (TypeError, IndexError, AttributeError):
            raise self._too_unusual() from None
        self._changes.append((place, deepcopy(value)))

    def text(self) -> str:
        if not self._changes:
            return self._before
        with suppress(TOMLKitError, ValueError, TypeError, KeyError):
            document = tomlkit.parse(self._before)
            for place, value in self._changes:
                _put(document, place, _item(value))
            plain = tomlkit.dumps(document)
            # A table without a heading of its own vanishes with its last key, and an empty table may mean something.
            for place in _vanished(self.tables, tomllib.loads(plain)):
                plain += f"\n[{'.'.join(tomlkit.key(part).as_string() for part in place)}]\n"
            for text in _with_lost_comments(self._before, plain):
                with suppress(InputError):
                    if parse_toml(text, self._source) == self.tables:
                        return text
        raise self._too_unusual()

    def _too_unusual(self) -> InputError:
        return InputError(
            about(
                self._source, Message("is laid out in a way that this page cannot change; use a text editor")
            )
        )


def _vanished(wanted: dict[str, Any], found: Any, place: tuple[str, ...] = ()) -> Iterator[tuple[str, ...]]:
    for key, table in wanted.items():
        if table == {} and key not in found:
            yield (*place, key)
        elif isinstance(table, dict):
            yield from _vanished(table, found.get(key, {}), (*place, key))


def _item(value: Any) -> Any:
    """A long list of words gets a line for each."""
    if isinstance(value, list) and len(str(value)) > 90 and all(isinstance(item, str) for item in value):
        words = tomlkit.array()
        words.extend(value)
        return words.multiline(True)
    return value


def _put(table: Any, place: Place, value: Any) -> None:
    part, *rest = place
    there = part < len(table) if isinstance(part, int) else part in table
    if value is None and not there:
        return
    if rest and there:
        _put(table[part], tuple(rest), value)
        if isinstance(rest[0], int) and not len(table[part]):
            del table[part]
        return
    for inner in reversed(rest):
        value = [value] if isinstance(inner, int) else {inner: value}
    if value is None:
        del table[part]
    elif isinstance(part, int) and not there:
        table.append(value)
    elif isinstance(table, Table) and not there and not isinstance(tomlkit.item(value), Table | AoT):
        _add(table, str(part), value)
    else:
        table[part] = value


def _add(table: Table, key: str, value: Any) -> None:
    """Ahead of the comments that follow a table's last key, since those speak of what comes next."""
    body, after = table.value.body, []
    while body and isinstance(body[-1][1], Comment | Whitespace):
        after.append(body.pop())
    table[key] = value
    body.extend(reversed(after))


def _comments(text: str) -> list[tuple[int, str]]:
    """Each with the number of its line."""
    found, line, at = [], 0, 0
    for match in STRING_OR_COMMENT.finditer(text):
        line, at = line + text.count("\n", at, match.start()), match.start()
        if match[0].startswith("#"):
            found.append((line, match[0].rstrip()))
    return found


def _with_lost_comments(before: str, after: str) -> tuple[str, ...]:
    """The comments of removed keys and tables, where they stood; and in case that is inside a value, at the end."""
    missing = Counter(text for _, text in _comments(before)) - Counter(text for _, text in _comments(after))
    if not missing:
        return (after,)
    old, new, comment_on = before.split("\n"), after.split("\n"), dict(_comments(before))
    lines, at_end = (
        list[str](),
        after.rstrip("\n") + "\n" + "".join(f"{text}\n" for text in missing.elements()),
    )
    for tag, start, stop, first, last in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        for line in range(start, stop) if tag != "equal" else ():
            if missing[text := comment_on.get(line, "")] > 0:
                missing[text] -= 1
                # Beside the value that it spoke of, or it would seem to speak of the next.
                lines.append(text if old[line].strip() == text else f"# {old[line].strip()}")
        lines += new[first:last]
    return (at_end,) if missing.total() else ("\n".join(lines), at_end)
