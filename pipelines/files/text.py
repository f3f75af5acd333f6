"""Bytes and text from a user's file, whatever saved it."""

import codecs
import re
from contextlib import suppress
from pathlib import Path

from ...geometry.message import Message
from ..errors import InputError
from .system_errors import system_reason

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: Path, limit: int) -> bytes:
    """The whole file, refused if it is longer than `limit` bytes."""
    if path.is_dir():
        raise InputError(Message("{path}: this is a folder; give a file", path=path))
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except FileNotFoundError:
        raise InputError(Message("{path}: no such file", path=path)) from None
    except (OSError, ValueError) as error:
        raise InputError(
            Message("{path}: cannot be read ({reason})", path=path, reason=system_reason(error))
        ) from None
    if len(data) > limit:
        raise InputError(
            Message("{path}: larger than the limit of {limit:g} MB", path=path, limit=limit / 1e6)
        )
    return data


def decode(data: bytes, source: object) -> str:
    """Text with plain line ends, from UTF-8, UTF-16, UTF-32, GBK or a Windows code page."""
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = error.object[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(
            Message(
                "{source}: not readable as {encoding} text at byte {start}, in "
                "line {line}; retype that line and save the file as UTF-8",
                source=source,
                encoding=encoding,
                start=error.start,
                line=line,
            )
        ) from None
    if "\0" in text:
        raise InputError(Message("{source}: not a text file", source=source))
    # Old Windows tools end a file with Ctrl-Z.
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def encoded_like(text: str, original: bytes) -> bytes:
    """With the original's line ends, and in its encoding if that will be read back the same. An encoding is only
    guessed, so a change to another would garble for good whatever was guessed wrong."""
    ended = text.replace("\n", "\r\n") if b"\r" in original else text
    with suppress(UnicodeError, InputError):
        if decode(data := ended.encode(_encoding(original)), "") == text:
            return data
    return ended.encode("utf-8")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    # A stray byte in UTF-8 is reported as such, not taken for another encoding.
    wide = re.sub(r"[\x00-\x7f]+", "", data.decode("utf-8", "replace"))
    if wide.count("\ufffd") <= len(wide) / 5 or _decodes(data, "utf-8"):
        return "utf-8"
    if _is_cyrillic(data):
        return "cp1251"
    if _decodes(data, "gb18030") and _is_common_chinese(data.decode("gb18030")):
        return "gb18030"
    # Accented letters stand alone among ASCII ones, while East Asian characters come in runs.
    if not re.search(rb"[\x80-\xff]{3}", data) and _decodes(data, "cp1252"):
        return "cp1252"
    from charset_normalizer import from_bytes

    guess = from_bytes(data, cp_isolation=["gb18030", "cp950", "cp932", "cp949", "cp1251", "cp1252"]).best()
    return guess.encoding if guess else "utf-8"


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _is_cyrillic(data: bytes) -> bool:
    """Words of small Cyrillic letters decode as GBK too, but only into its rarest characters."""
    words = re.findall(rb"[\x80-\xff]{2,}", data)
    shaped = all(re.fullmatch(rb"[\xa8\xc0-\xff][\xe0-\xff]+", word) for word in words)
    return shaped and max(map(len, words), default=0) >= 5 and _decodes(data, "cp1251")


def _is_common_chinese(text: str) -> bool:
    """Almost any bytes decode as GB 18030; real Chinese text stays mostly inside GB 2312."""
    wide = re.sub(r"[\x00-\x7f]", "", text)
    return len(wide.encode("gb2312", "ignore")) / 2 >= 0.8 * len(wide)
