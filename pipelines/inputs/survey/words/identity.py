"""Which of a group's members a name means: its level, its side and its number."""

import re
from functools import lru_cache
from typing import NamedTuple

from .labels import QUANTITY_WORDS, without_sizes
from .lengths import fold
from .members import PART, STRUCTURE, member_in, without_members

_LEVELS = {
    "lower": r"[下底]|\b(?:lower|lowest|bottom)\b",
    "middle": r"中|\b(?:middle|mid|cent(?:er|re|ral)|intermediate)\b",
    "upper": r"[上顶]|\b(?:upper|uppermost|top)\b",
}
_SIDES = {"left": r"左|\b(?:left|lhs?|l)\b(?!-\d)", "right": r"右|\b(?:right|rhs?|r)\b(?!-\d)"}
_LEVEL_OR_SIDE = "|".join((*_LEVELS.values(), *_SIDES.values()))
# A place on the member, or beside it, says nothing of which member it is.
_NEAR = r"(?:靠近?|近|距|\b(?:near|at|by|beside|next to|below|above|behind)\b).*"
_ON_THE_MEMBER = re.compile(
    rf"{_NEAR}|[(,][^(,]*(?:附近|处).*"
    r"|[上下]游|水[上下]|以[上下]|跨中|[上中下左右顶底][端段缘面](?!板)|(?<=[板缘梁臂(, ])[上中下左右顶底]+部"
    r"|(?:测点|点|[断截]面|测区) ?\d+|\d+ ?[#号]?(?:测?点|[断截]面)|\b(?:point|pt|section|spot|p) ?\d+"
    r"|\b\w+[ -](?:end|edge|part|half|span|face|surface|zone)\b(?! (?:beam|girder|plate))"
    rf"|(?:[上下左右]侧?|\b(?:upper|lower|top|bottom|left|right) )(?=(?:{PART}))"
)
_FROM_BELOW = re.compile(
    r"[自从由]下[而往向至到]上|\bfrom (?:the )?(?:bottom|lowest|below|sill)|1 ?= ?(?:lowest|bottom|最下)"
)
_DIGITS = "一二三四五六七八九"
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_NUMBER = re.compile(r"(?<![a-z])([a-z]?)-?(\d+)(?:st|nd|rd|th)?")
# So that two files, or two languages, give a member the same label.
KNOWN_LABELS = {
    "north": r"北|\bnorth(?:ern)?\b",
    "south": r"南|\bsouth(?:ern)?\b",
    "east": r"东|\beast(?:ern)?\b",
    "west": r"西|\bwest(?:ern)?\b",
    "inner": r"内|\binner\b",
    "outer": r"外|\bouter\b",
    "end": r"边[梁柱]|\b(?:end|side|edge) (?:beam|girder)",
}
_FILLER = (
    r"弧形?|闸?门叶?|检测|记录|数据|结果|[钢的侧岸层第号根部表及和与]|单位|[构杆]件"
    r"|\b(?:the|and|no|nr|side|level|main|radial|tainter|gate|steel|plat(?:es|ing)|member|data|survey|(?:up|down)stream)\b"
)
_OCCASION = r"[上本前]次|初始|原始|现状|\b(?:previous|current|initial|original)\b"
_PAGE = (
    rf"^\(?[\d{_DIGITS}十]+[、.)]|第? ?[\d{_DIGITS}]+ ?页|续表?|(?:工作)?表 ?\d+|\(\d+\)$"
    r"|\b(?:sheet|page|table|part) ?\d*|\bcont(?:inued|d)?\b"
)
_NAME_IN_TITLE = re.compile(
    rf"(?:[左右上中下东南西北内外甲乙丙丁][侧层]?[、/和及与]?|第?[\d{_DIGITS}]+ ?[#号层]"
    rf"|(?:{_LEVEL_OR_SIDE}|\b(?:north|south|east|west|inner|outer)\b)(?:[./ -]+(?:h|hand|side|main|and)\b)*[./ -]+)*"
    rf"(?:{STRUCTURE})(?: ?(?:no\.? ?|#)?\d\d?(?![\d.年]))?(?:[^(]{{0,8}}\([左右上中下东南西北a-z ]{{1,12}}\))?"
)


class Identity(NamedTuple):
    """`level` is a number only where the file says that it counts from the lowest.

    `number` is whatever else tells the member apart: its number or letter, and any words not understood.
    """

    level: str | int | None = None
    side: str | None = None
    number: str = ""

    def or_else(self, other: "Identity") -> "Identity":
        return Identity(self.level or other.level, self.side or other.side, self.number or other.number)

    def overlaps(self, other: "Identity") -> bool:
        """Whether the two can be the same member."""
        return all(not a or not b or a == b for a, b in zip(self, other, strict=True))


@lru_cache(maxsize=65536)
def identity_in(text: str, header: str = "") -> Identity:
    """From a member's name, or from a cell of a level, side or number column under its `header`."""
    plain = without_sizes(fold(text))
    from_below = _FROM_BELOW.search(f"{plain} {fold(header)}")
    plain = _ON_THE_MEMBER.sub(" ", _FROM_BELOW.sub(" ", plain))
    plain = re.sub(
        rf"(?<=第)[{_DIGITS}十]+|[{_DIGITS}十]+(?=[号层#])|(?<=[臂梁杆板])[{_DIGITS}十]+", _arabic, plain
    )
    plain = re.sub(r"(?<=[a-z]{2})(?=\d)", " ", plain)
    plain = re.sub(
        rf"(?<![a-z])(?:{'|'.join(_ROMAN)})(?![a-z\d.])", lambda n: str(_ROMAN.index(n[0]) + 1), plain
    )
    # A bilingual name says its number twice.
    numbers = dict.fromkeys(letter + str(int(digits)) for letter, digits in _NUMBER.findall(plain))
    number, words = "-".join(numbers), _unexplained(_NUMBER.sub(" ", plain))
    if from_below and number.isdigit() and int(number):
        return Identity(int(number), _one(_SIDES, plain), words)
    return Identity(_one(_LEVELS, plain), _one(_SIDES, plain), f"{number} {words}".strip())


def as_mapped(identity: Identity, meant: str) -> Identity:
    """Of a name that the user has said to mean a member or a group.

    A group's members keep their own names, but a gate has one skin. In arm_1_left the number counts from the lowest.
    """
    unnumbered = identity._replace(number="")
    if meant == "skin":
        return unnumbered
    is_as_in_results = re.match(r"(?:arm|girder|rib|skin)_\d", meant)
    stated = identity_in(meant.split()[0], "from the bottom") if is_as_in_results else identity_in(meant)
    return stated.or_else(unnumbered) if any(stated) and meant != "ignore" else identity


def whereabouts_in(name: str) -> str:
    """Words such as 近岸 or 上游侧, which give no level or side but may be all that tells two members apart."""
    found = re.findall(rf"{_NEAR}|[上下]游|\b(?:up|down)stream\b", without_sizes(fold(name)))
    return " ".join(re.findall(r"\w+", " ".join(found)))


@lru_cache(maxsize=4096)
def heading_label(heading: str) -> str:
    """What is not understood in a heading or a sheet's name, once page and section numbers are struck out."""
    plain = re.sub(_PAGE, " ", without_sizes(fold(heading)))
    plain = _ON_THE_MEMBER.sub(" ", _FROM_BELOW.sub(" ", re.sub("[上中下]部", " ", plain)))
    is_member = member_in(heading, {}).named
    words = identity_in(plain).number if is_member else _unexplained(re.sub(r"\d+", " ", plain))
    words = " ".join((*re.findall(_OCCASION, plain), words)).strip()
    # "Left" or "2#" is understood only as that of a member.
    if not is_member and (words or re.search(rf"[#号]|^\d+$|{_LEVEL_OR_SIDE}", plain)):
        return " ".join(re.findall(r"\w+", plain))
    return words


def _unexplained(plain: str) -> str:
    """The words of a name that give no member, level, side or quantity."""
    known = [name for name, pattern in KNOWN_LABELS.items() if re.search(pattern, plain)]
    plain = re.sub(r"[前后内外](?=翼)|\b(?:inner|outer|front|back|rear) (?=fl)", " ", plain)
    plain = re.sub("|".join(KNOWN_LABELS.values()), " ", QUANTITY_WORDS.sub(" ", without_members(plain)))
    plain = re.sub(f"{_FILLER}|{_LEVEL_OR_SIDE}", " ", plain)
    return " ".join(dict.fromkeys((*known, *re.findall(r"[^\W_]+", plain))))


def title_identity(title: str) -> Identity:
    """A title holds other words and numbers too, so only what leads up to the member's name counts."""
    names = _NAME_IN_TITLE.finditer(without_sizes(fold(title)))
    found = {identity_in(name[0]) for name in names} - {Identity()}
    return found.pop() if len(found) == 1 else Identity()


def _arabic(numeral: re.Match[str]) -> str:
    tens, ten, units = numeral[0].rpartition("十")
    return str(
        10 * (_DIGITS.find(tens[:1]) + 1 if ten else 0) + (_DIGITS.index(units[0]) + 1 if units else 0)
    )


def _one(patterns: dict[str, str], plain: str) -> str | None:
    found = [name for name, pattern in patterns.items() if re.search(pattern, plain)]
    return found[0] if len(found) == 1 else None
