"""What Excel shows around a number: a unit, a percent sign, or a word."""

import re
from functools import lru_cache
from typing import NamedTuple

BUILT_IN_PERCENT = {9: "0%", 10: "0.00%"}
_TOKEN = re.compile(
    r'"([^"]*)"|\\(.)|[_*].|\[[^\]]*\]|(general|\.?[0#?][0#?.,/ ]*(?:e[-+]0+)?)|(.)', re.I | re.S
)


class _Section(NamedTuple):
    before: str = ""
    after: str = ""
    has_digits: bool = False
    is_percent: bool = False  # and so shows a hundred times its value
    is_date: bool = False


def shown(value: float, code: str) -> str | None:
    """A number with the words of its format, in full precision. None if the format adds nothing."""
    sections = _sections(code)
    if value == 0 and len(sections) > 2 and not sections[2].has_digits:
        return sections[2].before.strip()
    section = sections[0]
    if section.is_date or not section.has_digits or not (section.before + section.after).strip():
        return None
    return f"{section.before}{value * 100 if section.is_percent else value:.10g}{section.after}"


@lru_cache(maxsize=1024)
def adds_words(code: str) -> bool:
    return shown(1.0, code) is not None or shown(0.0, code) is not None


@lru_cache(maxsize=1024)
def _sections(code: str) -> tuple[_Section, ...]:
    """Those for positive numbers, negative ones and zero, as far as the format has them."""
    sections = [_Section()]
    for token in _TOKEN.finditer(code):
        quoted, escaped, digits, bare = token.groups("")
        section = sections[-1]
        words = quoted + escaped + bare
        if bare == ";":
            sections.append(_Section())
        elif digits:
            sections[-1] = section._replace(has_digits=True)
        else:
            sections[-1] = section._replace(
                before=section.before + words * (not section.has_digits),
                after=section.after + words * section.has_digits,
                is_percent=section.is_percent or bare == "%",
                is_date=section.is_date or (bool(bare) and bare.lower() in "ymdhs@"),
            )
    return tuple(sections)
