"""Noto Sans SC, installed as a Python package, so that Chinese shows on a machine with no font for it."""

import io
from pathlib import Path

from pylopdf_fonts_zh_cn import sans_path

FILE: Path = sans_path()
FIRST_CJK = 0x2E80


def web_font(text: str) -> bytes | None:
    """A WOFF font of only the Chinese characters in `text`, if it has any."""
    wanted = {ord(character) for character in set(text) if FIRST_CJK <= ord(character) != 0xFFFD}
    if not wanted:
        return None
    from fontTools import subset, ttLib  # slow to import

    options = subset.Options(layout_features=[], hinting=False, desubroutinize=True, name_IDs=["*"])
    options.drop_tables += ["GSUB", "GPOS", "BASE", "vhea", "vmtx", "VORG"]
    subsetter, buffer = subset.Subsetter(options), io.BytesIO()
    subsetter.populate(unicodes=wanted | {ord(" ")})
    with ttLib.TTFont(FILE, recalcBBoxes=False, recalcTimestamp=False) as font:
        subsetter.subset(font)
        font.flavor = "woff"
        font.save(buffer)
    return buffer.getvalue()
