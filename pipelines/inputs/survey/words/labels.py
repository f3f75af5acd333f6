"""What the words of a header, a row label or a title mean."""

import re
from functools import lru_cache

from .dates import date_in
from .lengths import LENGTH, UNIT, Length, fold, interval, is_numeric, length, unit_in
from .members import POSITION, member_in, without_members
from .roles import LABELS, Role, Statistic, Topic
from .vocabulary import (
    ASIDE,
    COATING,
    DEPTH,
    DESIGN,
    LOSS_RATIO,
    MEASURED,
    NET,
    PER_YEAR,
    PIT,
    PLATE,
    RATIO,
    ROLES,
    STATISTICS,
    SUMMARY,
    THICKNESS,
    TITLE,
    UNCLEANED,
    WITH_COATING,
)

_STATED_DESIGN = re.compile(
    rf"(?:(?:{DESIGN})(?: ?(?:板?厚度?|值|plate|thickness|thk))* ?(?:\(({UNIT})\)|/({UNIT}))? ?[:=为]*"
    rf"|(?<![a-z])[tδ] ?=|板厚 ?[:=]?(?= ?\d+ ?mm)) ?δ?=? ?({LENGTH})(?![\d年]| ?(?:年|m\b))"
)
_GATE = (
    r"(\d+) ?[#号] ?(?:[表中深底]?孔|[弧形工作钢]*闸?门)"
    r"|(?:\b(?:gate|spillway bay) ?(?:no\.?|#)?:?|孔号:|闸门编号:) ?(\d{1,2})(?![\d.]| ?m\b)"
    r"|第([\d一二三四五六七八九十]+)孔|([左中右东西南北]孔)(?![洞径])"
    r"|\bgate ([a-h])$|^(north|south|east|west|left|right|cent(?:er|re)|middle) gate$"
)
_NUMERALS = {numeral: str(number) for number, numeral in enumerate("一二三四五六七八九十", 1)}
_DESIGN_BESIDE_NAME = re.compile(
    rf"δ ?({LENGTH})|[( ](\d[\d./]* ?(?:mm|in|\"))(?: pl| plate| thick)?(?:\)|$)"
)


QUANTITY_WORDS = re.compile(
    rf"{PER_YEAR}|{LOSS_RATIO}|{SUMMARY}|{DESIGN}|{DEPTH}|{NET}|{THICKNESS}|{MEASURED}|{COATING}|厚度|{PLATE}|[锈腐]?蚀坑?|速?率"
    rf"|[值量板度总数点个前后年原]|除锈|打磨|百分比|上次|区间|范围|\b(?:corrosion|pit|plate|of|all|grand|rate|previous|section|points?|{UNIT})\b"
)
# Headers of a column of positions, and the prefix by which a position says what it is measured from.
_POSITIONS = (
    ("", r"(?:(?:section|test) )?(?:position|location)|(?:测点|断面|截面)?位置|检测[断截]面"),
    ("s=", r"(?:distance |position )?from (?:the )?(?:trunnion|pin)"),
    ("距支铰", r"距支铰(?:中心)?的?(?:距离|位置)?"),
    ("h=", r"(?:height |distance |position )?(?:above|from) (?:the )?sill|距底槛的?(?:高度|距离|位置)?"),
    ("x=", r"(?:distance |position )?from (?:the )?left(?: edge| end)?|距左[端侧]的?(?:距离|位置)?"),
    (
        "d=",
        r"distance(?: (?:from|to|along) .+)?|station|chainage|距.+|沿.+距离",
    ),  # from elsewhere: it only tells sections apart
)


@lru_cache(maxsize=65536)
def position_form(header: str) -> str | None:
    """How a bare number under a header such as "position (ft)" is written out as a position: "{} ft"."""
    parts = re.fullmatch(r"(.+?) ?[(/,][ (]*(mm|cm|m|ft|in|毫米|厘米|米)\)?", fold(header))
    for prefix, words in _POSITIONS if parts else ():
        assert parts
        could_be_readings = not prefix and parts[2] in ("mm", "in", "毫米")
        if re.fullmatch(words, parts[1]) and not could_be_readings:
            return f"{prefix}{{}} {parts[2]}"
    return None


@lru_cache(maxsize=65536)
def role_of(text: str) -> Role | None:
    """What a column under this header holds, or None."""
    if re.fullmatch(r"(?:depth|深度)\W*m\W*", fold(text)):
        return Role.IGNORE  # Below the water.
    if position_form(text):
        return Role.PLACE
    plain = _bare(text)
    if interval(text) or _is_only_a_date(plain):
        return Role.READING
    role = _first_role(plain)
    if role in (Role.SUMMARY, Role.IGNORE):
        role = _share_of_a_plate(plain) or role
    if role in (None, Role.READING) and _first_role(without_members(plain).strip(" -/()")) is Role.DESIGN:
        return Role.DESIGN
    is_percentage = unit_in(text) == "%" and not length(text)
    return _role_of_percentage(text, role) if is_percentage else role


def _is_only_a_date(plain: str) -> bool:
    when = date_in(plain)
    return bool(when and re.fullmatch("[年月日 0:]*", plain.replace(when.text, "")))


def _share_of_a_plate(plain: str) -> Role | None:
    """剩余厚度百分比 is a thickness, though 百分比 alone is a share of the points."""
    ratio = re.fullmatch(rf"(.*)(?:{RATIO})", plain)
    role = _first_role(ratio[1]) if ratio and not re.search("点|频|速", plain) else None
    return role if role in (Role.THICKNESS, Role.DEPTH) else None


def _role_of_percentage(text: str, role: Role | None) -> Role | None:
    """ "Corrosion rate (%)" is a loss, "% of nominal" a thickness, and a percentage of nothing a share of points."""
    plain = _bare(text)
    if re.fullmatch(r"\W*(?:(?:corrosion|loss) rate|[锈腐]蚀程度)\W*", plain):
        return Role.DEPTH
    if role in (None, Role.DESIGN) and re.search(DESIGN, plain):
        return Role.THICKNESS
    is_of_points = (
        role is Role.READING and re.search(r"测点|\breadings\b", plain) and not re.search(r"\d", plain)
    )
    if not role or is_of_points:
        return Role.READING if member_in(text, {}).named else Role.SUMMARY
    return role


def _first_role(plain: str) -> Role | None:
    return next((role for role, pattern in ROLES if pattern.search(plain)), None)


def _bare(text: str) -> str:
    """A header without its unit or a design thickness."""
    plain = _STATED_DESIGN.sub("", fold(text))
    units = rf"\((?:单位:?)? ?(?:{UNIT})?\)|[/, ]+(?:in )?(?:{UNIT})$|(?<=[一-鿿])(?:mm|毫米|%)$|^% ?"
    # UT1 is UT 1.
    return re.sub(r"(?<=[a-z]{2})(?=\d+$)", " ", re.sub(units, "", plain).strip(" :"))


@lru_cache(maxsize=65536)
def statistic_in(text: str) -> Statistic | None:
    """Which statistic a header or a label names."""
    if role_of(text) is not Role.SUMMARY:
        return None
    named = (statistic for statistic, words in STATISTICS.items() if re.search(words, _bare(text)))
    statistic = next(named, Statistic.SHARE)
    return Statistic.SHARE if statistic is Statistic.COUNT and unit_in(text) == "%" else statistic


def quantity_under(text: str) -> Role | None:
    """What a statistic is of: depth in 平均锈蚀量, thickness in "Min. remaining"."""
    if re.search(LOSS_RATIO, fold(text)):
        return Role.DEPTH
    role = _first_role(re.sub(SUMMARY, " ", _bare(text)).strip(" ."))
    if role is Role.PLATE:
        return Role.THICKNESS
    return role if role in (Role.THICKNESS, Role.DEPTH, Role.GROSS) else None


def stem(text: str) -> str:
    """A header without what tells one point from the next, so that a series of readings shares one."""
    plain = without_members(fold(text))
    before_or_after = "".join(re.findall("[前后](?![部侧端段面 ])", plain))
    return before_or_after + re.sub(
        r"[\W\d]+|(?<![a-z])(?:[a-z]|st|nd|rd|th)(?![a-z])", "", POSITION.sub(" ", plain)
    )


@lru_cache(maxsize=65536)
def is_position(text: str) -> bool:
    return not re.sub(r"\W+|\b[a-h]\b", "", POSITION.sub(" ", fold(text)))


@lru_cache(maxsize=65536)
def is_quantity(text: str) -> bool:
    """Whether a label is nothing but the name of a quantity or a statistic.

    支臂翼缘平均值 and 设计厚度 are; "at maximum moment" and 设计水位以下 are not.
    """
    if design_cell(text) or role_of(text) in (None, Role.READING, *LABELS) or design_in(text):
        return False
    rest = QUANTITY_WORDS.sub(" ", without_members(_bare(text)))
    return not re.sub(r"\W+", "", POSITION.sub(" ", rest))


def is_summary(text: str) -> bool:
    return role_of(text) is Role.SUMMARY and is_quantity(text)


@lru_cache(maxsize=65536)
def is_numbering(text: str) -> bool:
    """Whether a label is a point's number or letter, such as 3, P3, 测点3, 2-1 or C."""
    return bool(re.fullmatch(r"[^\d ]{0,5} ?\d+(?:[-.]\d+)*[#号点行列]{0,2}|[a-z]", fold(text)))


def names_a_point(text: str) -> bool:
    """Whether a label is a number, a class or a point's name, and so no header. N may be a count."""
    return is_numeric(text) or (is_numbering(text) and role_of(text) in (None, Role.READING))


def is_title(text: str) -> bool:
    return bool(TITLE.search(fold(text))) and role_of(text) not in (
        Role.DATE,
        Role.POINT,
        Role.PLACE,
        Role.IGNORE,
    )


@lru_cache(maxsize=65536)
def is_aside(text: str) -> bool:
    """A note, signature or page number."""
    return bool(ASIDE.match(fold(text))) and not re.fullmatch(r"#[A-Z/0]*[!?]?", text)


def is_prose(text: str) -> bool:
    """Whether a text is a sentence of a write-up, and so no header."""
    words = len(text.split()) + len(re.findall("[一-鿿]", text)) / 2
    return words > 20 or (words > 5 and text.endswith((".", "。")))


def announces_summary(heading: str) -> bool:
    return bool(re.search(r"汇总|统计|\b(?:summary|statistics|stats)\b", fold(heading)))


def topic_of(title: str) -> Topic | None:
    """What a title says was measured, if it names one thing only."""
    plain = _STATED_DESIGN.sub("", fold(title))
    lists_several = re.search(r"[及与和、:&]|\band\b|\d ?[uμm]m", plain)
    if not lists_several and (topic := _special_topic(plain)):
        return topic
    if re.search(LOSS_RATIO, plain) and not re.search(r"厚|深|量", plain):
        return Topic.RATIO
    not_what_remains = (
        rf"(?:{DESIGN}) ?(?:厚度|thickness)|thickness (?=loss)|厚度(?=损失|减薄)|(?<=[锈腐]蚀)厚度"
    )
    plain = re.sub(not_what_remains, "量", plain)
    names_depth = bool(re.search(DEPTH, plain))
    names_thickness = bool(re.search(f"{THICKNESS}|厚度|thickness", plain))
    if names_depth == names_thickness:
        return None
    return Topic.DEPTH if names_depth else Topic.THICKNESS


def _special_topic(plain: str) -> Topic | None:
    names_paint = re.search(rf"(?:{COATING}) ?(?:厚|测厚|检测|测量|thick|reading|survey|$)", plain)
    if names_paint and not re.search(rf"{WITH_COATING}|{NET}|[锈腐]蚀|corrosion|steel", plain):
        return Topic.OTHER
    names_a_rate = re.search(rf"{PER_YEAR}|速[率度]|\bcorrosion rates?\b(?! ?\(%)", plain)
    is_other = names_a_rate or re.search("硬度|hardness", plain)
    if is_other and not re.search("厚|深|量|thick|depth", plain):
        return Topic.OTHER
    if re.search(UNCLEANED, plain) and not re.search(NET, plain):
        return Topic.UNCLEANED
    if re.search(PIT, plain):
        return Topic.PIT
    return Topic.THICKNESS if re.fullmatch(NET, plain.strip("() ")) else None


@lru_cache(maxsize=4096)
def design_in(text: str) -> Length | None:
    """The design thickness in "设计厚度：20mm", "t = 3/4 in" or "支臂翼缘(δ20)", if there is just one."""
    plain = fold(text)
    stated = [
        found[2] + (found[0] or found[1]) * found[2][-1].isdigit() for found in _STATED_DESIGN.findall(plain)
    ]
    stated = stated or re.findall(rf"({LENGTH}) nominal\b", plain)
    if not stated and member_in(text, {}).named and not re.search(r"距|\b(?:from|at|above|below)\b", plain):
        stated = ["".join(found) for found in _DESIGN_BESIDE_NAME.findall(plain)]
    value = length(stated[0]) if len(stated) == 1 else None
    return value if value and not date_in(stated[0]) else None


def without_sizes(plain: str) -> str:
    """A name without its design thickness, gate or date, whose digits would pass for a member's number."""
    plain = re.sub(_GATE, " ", _DESIGN_BESIDE_NAME.sub(" ", _STATED_DESIGN.sub(" ", plain)))
    return plain.replace(when.text, " ") if (when := date_in(plain)) else plain


@lru_cache(maxsize=65536)
def design_cell(text: str) -> Length | None:
    return length(re.sub(r"^(?:[δt]|pl) ?=? ?", "", fold(text)))


@lru_cache(maxsize=65536)
def annotated(text: str) -> Length | None:
    """A reading with a mark or a word in brackets, as in "11.4*" or "10.2 (pit)", but not "11.2 (mean)"."""
    found = re.fullmatch(r"[~≈约]? ?(\d[\d.]*) ?(?:\*+|\(([^\d()]+)\))?", fold(text))
    if not found or length(text) or unit_in(text) or role_of(found[2] or "") not in (None, Role.PIT):
        return None
    return length(found[1])


@lru_cache(maxsize=65536)
def gate_in(text: str) -> str | None:
    """The number in "2#闸门", "3号孔" or "Gate No. 2", or the name in 左孔 or "Gate A"."""
    found = re.findall(_GATE, fold(text))
    if len(found) != 1:
        return None
    name = re.sub(r"^0+(?=.)", "", "".join(found[0]))
    return _NUMERALS.get(name, name)
