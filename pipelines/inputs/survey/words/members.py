"""From an inspector's name for a member to a plate group."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

from .....geometry.groups import GROUPS
from .....geometry.message import Message
from .lengths import fold

OTHER = "other"
UNCLEAR = "unclear"


def _words(chinese: str, english: str) -> re.Pattern[str]:
    return re.compile(rf"{chinese}|(?<![a-z])(?:{english})s?(?![a-z])")


# Each match is struck out before the next pattern is tried, so 小横梁 never counts as 横梁.
_STRUCTURES = (
    ("rib", _words(
        "小横梁|次横梁|水平次梁|(?<![直向竖纵])次梁|小梁|[顶底]横?梁|水平肋|面板加劲肋|面板肋",
        "(?:skin (?:plate )?)?rib|(?:secondary|minor) (?:beam|girder)|purlin|stringer"
        "|(?:horizontal|skin(?: plate)?) stiffener",
    )),
    (UNCLEAR, _words("主纵梁", "vertical main girder|main vertical girder")),
    ("diaphragm", _words(
        "(?:竖直|垂直|竖向|纵向?)次梁|[纵竖]向?梁|[横纵竖]?隔板|边梁|边柱",
        "diaphragm|(?:vertical|end|side|edge) (?:beam|girder)",
    )),
    ("bracing", _words(
        "(?:支臂间?)?(?:[斜横竖]撑|[斜竖腹系弦]杆|支撑|撑杆|[联连][接结系]系|[联连][接系]杆件?|联系构件)",
        "(?:arm |strut )*(?:bracing|brace|diagonal)(?: strut)?",
    )),
    ("girder", _words("主横?梁|大梁", "girder|main (?:horizontal |cross )?beam")),
    ("arm", _words("支臂|臂杆|支腿", "(?:strut )?arm(?: strut)?|(?<!cross )(?<!tie )(?<!vertical )strut")),
    ("skin", _words("面板", "skin|skinplate|face ?plate")),
)  # fmt: skip
# Names that give a member's direction, and so mean one thing or another by how the gate is framed.
_UP, _ACROSS = "(?:竖直|垂直|[竖纵]向?)", "(?:水平向?|横向?)"
_SMALL = "(?:skin (?:plate )?)?rib|(?:secondary|minor) (?:beam|girder)|purlin|stringer"
_SMALL_UP = _words(
    f"{_UP}[次小]梁|[次小]{_UP}梁", f"vertical (?:{_SMALL})|(?:secondary|minor) vertical (?:beam|girder)"
)
_SMALL_ACROSS = _words(
    f"{_ACROSS}[次小]梁|[次小]{_ACROSS}梁|[顶底]横?梁|水平肋",
    f"horizontal (?:{_SMALL}|stiffener)|(?:secondary|minor) (?:horizontal|cross) (?:beam|girder)",
)
_MAIN_UP = _words(
    f"主{_UP}梁|{_UP}[主大]梁", "(?:main vertical|vertical main) (?:beam|girder)|vertical girder"
)
_MAIN_ACROSS = _words(
    f"主{_ACROSS}梁|{_ACROSS}[主大]梁",
    "(?:main (?:horizontal|cross|transverse)|(?:horizontal|transverse) main) (?:beam|girder)"
    "|(?:horizontal|cross|transverse) girder",
)
_BEAM_UP = _words(f"{_UP}梁", "vertical beam")
_BEAM_ACROSS = _words(f"{_ACROSS}梁", "(?:horizontal |transverse |cross ?)beam")
_AT_THE_EDGE = _words("边梁|边柱", "(?:end|side|edge) (?:beam|girder)")
_AGAINST = {
    "horizontal": _words("竖直|垂直|[竖纵]向", "vertical"),
    "vertical": _words("水平|横向", "horizontal"),
}
_PARTS = (("web", _words("腹板", "web")), ("flange", _words("翼缘|翼板|翼", "flange|flg")))
STRUCTURE = "|".join(pattern.pattern for _, pattern in _STRUCTURES)
PART = "|".join(pattern.pattern for _, pattern in _PARTS)
# Plates that are fixed to a member are not that member.
_ATTACHMENTS = _words(
    "加劲|[肋筋]板|连接板|节点板|螺栓|压板", "stiffener|gusset|bolt|splice|connection plate"
)
_FITTINGS = _words(
    "底槛|门槽|门楣|止水|水封|吊耳|支铰|铰座|铰链|侧轮|导轮|轨|埋件|启闭|栏杆|爬梯|走道",
    "sill|seal|trunnion|hub|pin|lug|hoist|roller|wheel|handrail|ladder|walkway|guide",
)
# Structures beside the gate, which have girders and plates of their own.
_ELSEWHERE = _words(
    "(?:工作|交通|检修|公路|人行)桥|[机排]架|拦污栅|叠梁|检修闸?门|检修平台",
    "(?:service|road|access|foot) ?bridge|bridge (?:girder|beam|deck)|gantry"
    "|hoist(?: (?:deck|frame|platform))|stop ?log|bulkhead|trash ?rack",
)
# A plate's name that goes on to end in one of these is of something on it, as 面板补强板 is.
_ANOTHER_PIECE = re.compile(
    r"(?:(?<![钢母原])板|(?<![构杆])件|[条块座架管片丁]|[角槽扁]钢"
    r"|\b(?<!mm )(?<!\d in )(?:plate|bar|strip|patch|doubler|angle|pad|clip|cover|bracket)s?)$"
)
_WHEREABOUTS = re.compile(
    r"\(.*?\)|(?:靠近?|近|距|\b(?:near|at|by|beside|next to|below|above|behind|between|btwn)\b).*"
)
POSITION = re.compile(
    r"[上中下左右前后内外顶底][部侧端游段]?|跨中|端部|根部|水[上下]|[一二三四五六七八九十]+|第|号|\d+"
    r"|\b(?:upper|lower|top|bottom|middle|mid|cent(?:er|re)|left|right|upstream|downstream|st|nd|rd|th)\b"
)


class Member(NamedTuple):
    """`structure` is arm, girder, a plate group, "ignore", OTHER or UNCLEAR; `part` is web or flange."""

    structure: str | None = None
    part: str | None = None

    @property
    def group(self) -> str | None:
        if self.structure in ("arm", "girder"):
            return f"{self.structure}_{self.part}" if self.part in ("web", "flange") else None
        return None if self.structure == UNCLEAR else self.structure

    @property
    def named(self) -> bool:
        return bool(self.structure or self.part)


class Framing(NamedTuple):
    """Whether a gate's main girders and its ribs are "horizontal" or "vertical". It may have no ribs."""

    girders: str
    ribs: str | None

    @property
    def text(self) -> Message:
        words = {"horizontal": Message("horizontal"), "vertical": Message("vertical")}
        girders = words[self.girders]
        if self.ribs is None:
            return Message("{girders} main girders and no ribs", girders=girders)
        ribs = words[self.ribs]
        return Message("{girders} main girders and {ribs} ribs", girders=girders, ribs=ribs)


class Names(dict[str, str]):
    """The user's own names, and the framing of the gate, if known, by which all others are read."""

    def __init__(self, own: Mapping[str, str], framing: Framing | None) -> None:
        super().__init__(own)
        self.framing = framing


def member_in(text: str, names: Mapping[str, str]) -> Member:
    """What one cell says. The user's own names come first."""
    plain = fold(text)
    known = _recognise(plain, _framing(names))
    if plain not in names:
        return known
    if names[plain] in (*GROUPS, "ignore"):
        return Member(names[plain], known.part)
    meant = _recognise(fold(names[plain]), _framing(names))
    return Member(meant.structure, meant.part or known.part)


def member_of(texts: Iterable[str], names: Mapping[str, str]) -> Member:
    """The member that several cells name together, the most specific cell first: 翼缘 on the sheet 上支臂."""
    texts = list(texts)
    own = (member_in(phrase, names) for phrase in (" ".join(texts[:2]), *texts) if fold(phrase) in names)
    structure, part = next(own, Member())
    if Member(structure, part).group:
        return Member(structure, part)
    for found in (_recognise(fold(text), _framing(names)) for text in texts):
        if found.structure == OTHER and not structure:
            return found
        structure, part = structure or found.structure, part or found.part
    return Member(structure, part)


@lru_cache(maxsize=65536)
def is_landmark(text: str) -> bool:
    """Whether a location names a member only to say where it is, as 主梁附近 and "behind rib 3" do."""
    words = r"近|距|[处旁侧间区]|[上下]方|以[上下]|\b(?:near|at|by|beside|next|below|above|behind|between|under|side)\b"
    return bool(re.search(words, fold(text)))


def without_members(plain: str) -> str:
    for _, pattern in (*_STRUCTURES, *_PARTS):
        plain = pattern.sub(" ", plain)
    return plain


def _framing(names: Mapping[str, str]) -> Framing | None:
    return names.framing if isinstance(names, Names) else None


@lru_cache(maxsize=65536)
def _recognise(plain: str, framing: Framing | None) -> Member:
    if not any(map(str.isalpha, plain)):
        return Member()
    # In "arm flange (near the girder)" the girder is only a landmark.
    found = _scan(_WHEREABOUTS.sub(" ", plain), framing)
    own = re.sub(r"(?:靠近|\bnear\b).*", " ", plain)
    if not found.group:
        whole = _scan(own, framing)
        found = Member(found.structure or whole.structure, found.part or whole.part)
    runs = framing and {"girder": framing.girders, "rib": framing.ribs}.get(found.structure or "")
    # "Rib (vertical)" is not one of a gate's horizontal ribs.
    return found._replace(structure=UNCLEAR) if runs and _AGAINST[runs].search(own) else found


def _by_direction(framing: Framing) -> list[tuple[str, re.Pattern[str]]]:
    """The names that this gate reads otherwise than `_STRUCTURES` does, the longer ones first."""
    upright, ribs_up = framing.girders == "vertical", framing.ribs == "vertical"
    meanings = (
        ("rib" if ribs_up else UNCLEAR if upright else None, _SMALL_UP),
        (UNCLEAR if ribs_up else "rib" if upright else None, _SMALL_ACROSS),
        ("girder" if upright else None, _MAIN_UP),
        ("diaphragm" if upright else None, _MAIN_ACROSS),
        # A plain beam that runs as the ribs do may be one of them.
        (UNCLEAR if ribs_up else "girder" if upright else None, _BEAM_UP),
        (None if not upright else UNCLEAR if framing.ribs == "horizontal" else "diaphragm", _BEAM_ACROSS),
        (UNCLEAR if upright else None, _AT_THE_EDGE),
    )
    return [(structure, pattern) for structure, pattern in meanings if structure]


def _scan(plain: str, framing: Framing | None) -> Member:
    plain = re.sub(r"(arm|girder)(?=web|flange)", r"\1 ", plain.replace("-", " "))
    last = re.split(rf"(?:{STRUCTURE}|{PART})(?: plates?|钢?板)?", plain)[-1]
    structures: list[str] = []
    for structure, pattern in (*(_by_direction(framing) if framing else ()), *_STRUCTURES):
        plain, count = pattern.subn(" ", plain)
        structures += [structure] if count and structure not in structures else []
    parts = [part for part, pattern in _PARTS if pattern.search(plain)]
    if (
        _ELSEWHERE.search(plain)
        or (structures and _ATTACHMENTS.search(plain))
        or (not structures and _FITTINGS.search(plain))
    ):
        return Member(OTHER)
    if not structures and (_ATTACHMENTS.search(plain) or re.search("梁|杆|beam|strut|column", plain)):
        structures = [UNCLEAR]
    if (parts or structures == ["skin"]) and _ANOTHER_PIECE.search(last.strip()):
        structures = [UNCLEAR]
    return Member(_only(structures), _only(parts))


def _only(found: list[str]) -> str | None:
    return UNCLEAR if len(found) > 1 else next(iter(found), None)
