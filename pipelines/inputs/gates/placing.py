"""From a survey's or a gate file's words for a member and a position to the gate's own components and places."""

import math
import re
from collections.abc import Collection, Sequence
from typing import NamedTuple
from unicodedata import normalize

import numpy as np

from ....geometry.components import Component, Components, crosses, up_the_skin
from ....geometry.layout import Layout
from ....geometry.members import Bar, Beam, Course, Member, Upright
from ....geometry.message import Message, about
from ...errors import InputError
from .corrosion_tables import OnMembers

_MM = {"mm": 1.0, "cm": 10.0, "m": 1e3, "in": 25.4, "ft": 304.8, "毫米": 1.0, "厘米": 10.0, "米": 1e3}
_LENGTH = rf"(\d+(?:\.\d+)?) ?({'|'.join(_MM)})"
_ONE = re.compile(rf"(x|y|s|h|height|along|across|高度?|距底槛|距支铰|距左端|距左侧)? ?[=:]? ?{_LENGTH}")
_TWO = re.compile(rf"x ?[=:]? ?{_LENGTH}?[,;/ ]+y ?[=:]? ?{_LENGTH}")
_RANGE = re.compile(rf"(\D*)(\d+(?:\.\d+)?) ?(?:[-~–至]|to) ?{_LENGTH}")
_ACROSS, _UPWARD = ("x", "across", "距左端", "距左侧"), ("y", "h", "height", "高", "高度", "距底槛")
_CROSS_BRACING = re.compile(r"左右支臂|\bcross[ _]bracing", re.IGNORECASE)  # as the results name it
_DIAGONAL = re.compile(r"斜(?:腹?杆|撑)|\bdiagonal", re.IGNORECASE)
_STRUT = re.compile(r"[竖直]腹?杆|[竖横]撑|\b(?:brac\w+|vertical|tie) (?:struts?|posts?)\b", re.IGNORECASE)
_PLATES = (re.compile(r"腹板|\bweb", re.IGNORECASE), re.compile(r"翼|\b(?:flange|flg)", re.IGNORECASE))
_WHICH_PLATE = re.compile(
    r"[上下前后内外顶底](?=侧?(?:翼|腹板))"
    r"|\b(?:top|bottom|upper|lower|inner|outer|inside|outside|front|rear|back)(?= (?:flange|flg|web)\b)"
)
_EDGE_RIB = re.compile(r"[顶底]横?梁|\b(?:top|bottom) (?:rib|beam)\b(?!s)", re.IGNORECASE)


class Named(NamedTuple):
    """A member as a survey has it. `label` is whatever beyond its level and side tells it apart."""

    name: str
    level: str | int | None
    side: str | None
    label: str
    other_names: tuple[str, ...] = ()  # under which some of its readings stand


class Meant(NamedTuple):
    """`all_of_them` is false if the readings are of one of these components, and it is not known which."""

    components: tuple[int, ...]
    all_of_them: bool


def stated_in(components: Components, entry: OnMembers, key: str) -> tuple[int, ...]:
    """The components that an entry of the gate file names."""
    found = np.flatnonzero(components.groups == entry.group).tolist()
    if not found:
        raise InputError(
            about(
                f'{key}.group = "{entry.group}"',
                Message("must be from {listing}", listing=", ".join(dict.fromkeys(components.groups))),
            )
        )
    members = {index: components.all[index].member for index in found}
    if entry.level is not None:
        found = [index for index in found if members[index].number + 1 == entry.level]
        if not found:
            most = max(member.number for member in members.values()) + 1
            raise InputError(
                about(
                    f"{key}.level = {entry.level}",
                    Message("must be from 1 to {most} for {plate}", most=most, plate=entry.group),
                )
            )
    if entry.side:
        found = [index for index in found if members[index].side == entry.side]
        if not found:
            raise InputError(
                about(
                    f'{key}.side = "{entry.side}"',
                    Message(
                        "leave it out, since that {plate} belongs to both sides. A "
                        "part of it is given as [[corrosion.damage]] with across_m",
                        plate=entry.group,
                    ),
                )
            )
    return tuple(found)


def surveyed_in(components: Components, group: str, read: Named, numbered_from: tuple[str, ...]) -> Meant:
    every = {
        index: components.all[index].member for index in np.flatnonzero(components.groups == group).tolist()
    }
    across = {index: member for index, member in every.items() if member.kind == "cross_bracing"}
    if across and _CROSS_BRACING.search(read.name):
        return Meant(tuple(across), all_of_them=not re.search(r"\d", read.name))
    if group == "bracing":
        every = _braces_meant(every, {read.name, *read.other_names})
    members = {i: m for i, m in every.items() if not read.side or m.side == read.side or crosses(m)} or every
    if isinstance(next(iter(every.values())), Upright):
        return _upright(every, members, read, numbered_from)
    count, kind = 1 + max(member.number for member in members.values()), next(iter(members.values())).kind
    level, label = read.level, read.label
    if level is None and label.isdigit() and {"top", "bottom"} & {*numbered_from} and 0 < int(label) <= count:
        level, label = int(label) if "bottom" in numbered_from else count + 1 - int(label), ""
    numbers, exact = _levels(kind, count, level, read.name) if level else (range(count), True)
    return Meant(tuple(i for i, m in members.items() if m.number in numbers), exact and not label)


def _braces_meant(braces: dict[int, Member], names: Collection[str]) -> dict[int, Member]:
    """Only the struts, or only the diagonals, if all the names say which and the gate has those."""
    says_diagonal = all(_DIAGONAL.search(name) and not _STRUT.search(name) for name in names)
    says_strut = all(_STRUT.search(name) and not _DIAGONAL.search(name) for name in names)
    if not (says_diagonal or says_strut):
        return braces
    beside_arms = {
        index: bar for index, bar in braces.items() if bar.kind == "bracing" and isinstance(bar, Bar)
    }
    return {index: bar for index, bar in beside_arms.items() if bar.is_diagonal == says_diagonal} or braces


def is_of_one_plate(component: Component, names: Collection[str]) -> bool:
    """Whether these names give only a part of a member's plate group: a rib's web, or one of an arm's two flanges."""
    member = component.member
    zones = {zone.name: zone.plate for zone in member.zones if zone.group == component.group}
    if component.group in ("rib", "diaphragm", "bracing") and len({*zones.values()}) > 1:
        return sum(any(map(words.search, names)) for words in _PLATES) == 1
    has_two = isinstance(member, Beam) and sum(strip.zone in zones for strip in member.section.strips) > 1
    which = {tuple(_WHICH_PLATE.findall(name.lower())) for name in names}
    return has_two and len(which) == 1 and len(which.pop()) == 1


def all_surveyed_in(
    components: Components, group: str, read: Sequence[Named], numbered_from: tuple[str, ...]
) -> list[Meant]:
    """If a number falls on a member that has a name too, as 1# may on the top beam, the numbers count some other
    way."""
    found = [surveyed_in(components, group, one, numbered_from) for one in read]
    numbered, named = (
        {
            index
            for one, meant in zip(read, found, strict=True)
            if meant.all_of_them and has(one)
            for index in meant.components
        }
        for has in (
            lambda one: one.label.isdigit(),
            lambda one: one.label == "end" or (one.level and not one.label),
        )
    )
    return [surveyed_in(components, group, one, ()) for one in read] if numbered & named else found


def _levels(kind: str, count: int, level: str | int, name: str) -> tuple[range, bool]:
    """The numbers that a level may mean, and whether it means them all."""
    if "bracing" in kind or (isinstance(level, int) and level > count):
        return range(count), False
    if isinstance(level, int):
        return range(level - 1, level), True
    if level == "middle":
        return range(1, count - 1) or range(count), count == 3 and kind != "rib"
    # The lower arm is the lowest, but a lower rib is any in the lower half.
    many = math.ceil(count / 2) if kind in ("rib", "diaphragm") and not _EDGE_RIB.search(name) else 1
    return range(many) if level == "lower" else range(count - many, count), many == 1


def _upright(
    every: dict[int, Member],
    members: dict[int, Member],
    read: Named,
    numbered_from: tuple[str, ...],
) -> Meant:
    """A level is a place on such a member, and so tells no two apart."""
    across = sorted(every, key=lambda index: z_of(every[index]), reverse="right" in numbered_from)
    if read.label == "end":
        return Meant(tuple(index for index in (across[0], across[-1]) if index in members), True)
    if (
        read.label.isdigit()
        and not read.side
        and {"left", "right"} & {*numbered_from}
        and 0 < int(read.label) <= len(across)
    ):
        return Meant((across[int(read.label) - 1],), True)
    return Meant(tuple(members), not read.label)


def z_of(member: Member) -> float:
    assert isinstance(member, Upright)
    return -member.z if member.side == "left" else member.z


def area_of(position: str | None) -> str | None:
    """A position's words without its point's number. A numbered point alone is one spot, however often it was read."""
    text = normalize("NFKC", position or "").partition(" / ")[0].strip()
    if re.search(rf"{_LENGTH}(?![a-z])", text):
        return text
    return (
        " ".join(re.sub(r"(?i)测?点|\b(?:point|pt|no|p|tml)\b|\b[a-z]\d*\b|[\W\d]", " ", text).split())
        or None
    )


def extent_of(layout: Layout, member: Member) -> tuple[float, float]:
    """A member's length along each coordinate of a spot; 0 where it does not extend that way."""
    across = 2 * layout.half_width if crosses(member) else 0.0
    if isinstance(member, Bar):
        return (0.0 if crosses(member) else member.ends[1] - member.ends[0]), across
    if isinstance(member, Course):
        return layout.radius * (member.angles[1] - member.angles[0]), across
    return up_the_skin(layout, 1e3 * layout.gate.gate.height_m), across


def spot_of(layout: Layout, member: Member, position: str | None) -> tuple[float, float] | None:
    """As `on_member` measures, with NaN for what is not said; None unless the position is a plain place on the
    member."""
    text = normalize("NFKC", position or "").lower().partition(" / ")[0].strip()
    if span := _RANGE.fullmatch(text):
        text = f"{span[1] or ''}{(float(span[2]) + float(span[3])) / 2}{span[4]}"
    if two := _TWO.fullmatch(text):
        given = {"x": float(two[1]) * _MM[two[2] or two[4]], "y": float(two[3]) * _MM[two[4]]}
    elif one := _ONE.fullmatch(text):
        own = "y" if not isinstance(member, Bar) else "x" if crosses(member) else "s"
        way = "x" if one[1] in _ACROSS else "y" if one[1] in _UPWARD else "s" if one[1] == "距支铰" else own
        given = {way: float(one[2]) * _MM[one[3]]}
    else:
        return None
    length, z = math.nan, math.nan
    if isinstance(member, Bar) and not crosses(member):
        along = given.get("s", given.get("x", math.inf) if len(given) == 1 else math.inf)
        length = along if along <= 1.02 * member.ends[1] else length
    elif not isinstance(member, Bar) and given.get("y", math.inf) <= 1e3 * layout.gate.gate.height_m:
        length = up_the_skin(layout, given["y"])
    if crosses(member) and given.get("x", math.inf) <= 2 * layout.half_width:
        z = given["x"] - layout.half_width
    return None if math.isnan(length) and math.isnan(z) else (length, z)
