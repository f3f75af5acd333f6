"""Text for GBK, the code page of a Chinese Windows."""

import codecs
import re
from typing import TextIO
from unicodedata import east_asian_width

FILLER = "\ue000"  # holds one column while a table is laid out, and is never printed
_RAISED = "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"
_PLAIN = str.maketrans(_RAISED + "−₀", "-0123456789-0")


def is_gbk(stream: TextIO) -> bool:
    return codecs.lookup(getattr(stream, "encoding", None) or "utf-8").name in ("gbk", "gb2312", "gb18030")


def for_gbk(text: str) -> str:
    """It has no minus sign and no raised or lowered digits, and a number with a ? for one would mislead."""
    return re.sub(f"[{_RAISED}]+", r"^\g<0>", text).translate(_PLAIN)


def widened(text: str) -> str:
    """Signs such as β and × take two columns in it, where Rich counts one."""
    return "".join(sign + FILLER * (east_asian_width(sign) == "A") for sign in text)
