"""What titles, section headings and footers say about the readings near them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from ..words.dates import When, date_cell, date_in
from ..words.identity import heading_label
from ..words.labels import design_in, gate_in, is_aside, is_position, is_title, role_of, topic_of
from ..words.lengths import UNIT, Length, fold, length, unit_in, unit_named
from ..words.members import member_in
from ..words.roles import NOT_OF_THE_STEEL, Role, Topic
from ..words.vocabulary import OTHER_EVENTS

_OTHER_DATES = re.compile(
    rf"{OTHER_EVENTS}|报告日期|委托|出具|标准|规[范程]|依据|编号|型号"
    r"|\b(?:report date|order|standard|since|serial|model|job|no\.|(?:sl|dl|gb|iso|em)\b)"
)
_FIELD_WORK = re.compile(
    r"(?:本次|现场)(?:检[测查]|测量)|进场(?:时间|日期)?"
    r"|on site|site visit|field ?work|this (?:inspection|survey)|inspected|surveyed"
)
_END_OF_CLAUSE = re.compile(r";|。|, ?(?=\D)")
# One cell often holds several fields: "构件：支臂翼缘 设计厚度：20mm".
_NEXT_FIELD = re.compile(
    r"(?<![:：])[ ,，;；](?=[一-鿿]{2,8}[:：])|(?<=\d)[,;]? (?=[A-Z][A-Za-z ]+:)"
    r"|(?<!:)[,;]? (?=(?:Member|Component|Design|Nominal|Inspector|Units?)[a-z ]*:)"
)


@dataclass(frozen=True, eq=False)
class Context:
    """What the lines above a row say of it."""

    members: tuple[str, ...] = ()  # the headings that name the member, the nearest first
    design: Length | None = None
    design_line: int = -1  # which heading gives it
    topic: Topic | None = None
    unit: str | None = None
    when: When | None = None
    gate: str | None = None
    is_summary: bool = False  # below 汇总
    heading: str = ""  # the last other heading with words that are not understood


def phrases(row: Sequence[str]) -> list[str]:
    """A row outside a table, with each label joined to the value in the next cell."""
    joined: list[str] = []
    for field in (field for text in row if text for field in _NEXT_FIELD.split(text)):
        last = fold(joined[-1]) if joined else ""
        if _awaits_a_value(last):
            joined[-1] = f"{joined[-1].rstrip(':： ')}: {field}"
        elif unit_named(field) and last[-1:].isdigit():
            joined[-1] += f" {field}"
        else:
            joined.append(field)
    return joined


def _awaits_a_value(text: str) -> bool:
    if text.endswith(":") or _FIELD_WORK.fullmatch(text):
        return True
    is_bare = not re.search(r"[:\d]", text) and not member_in(text, {}).named and not is_title(text)
    return is_bare and bool(role_of(text) or is_aside(text) or re.search(OTHER_EVENTS, text))


def is_form_line(row: Sequence[str], names: Mapping[str, str]) -> bool:
    """Whether a row is labels and their values, such as 构件 | 支臂翼缘 | 设计厚度 | 20."""
    texts = [text for text in row if text]
    return any(_is_field(label, value, texts, names) for label, value in pairwise(texts))


def _is_field(label: str, value: str, row: Sequence[str], names: Mapping[str, str]) -> bool:
    if fold(label).endswith(":"):
        return True
    if _FIELD_WORK.fullmatch(fold(label)) and (when := date_in(value)) and when.exact:
        return True
    if len(row) == 2 and date_in(value) and re.search(OTHER_EVENTS, fold(label)):
        return True
    match None if length(label) else role_of(label):
        case Role.DATE:
            return bool(date_cell(value))
        case Role.UNIT:
            return bool(unit_named(value))
        case Role.DESIGN:
            size = length(value)
            return bool(size and size.value != 1 and not date_in(value))
        case Role.MEMBER:
            is_header = role_of(value) or _names_readings(row)
            return not is_header and [text for text in row if member_in(text, names).named] == [value]
    return False


def _names_readings(row: Sequence[str]) -> bool:
    return any(role_of(text) in (Role.THICKNESS, Role.DEPTH) for text in row) and not any(map(length, row))


def after(
    context: Context, row: Sequence[str], names: Mapping[str, str], *, fresh: bool = False, line: int = -1
) -> Context:
    """The context below one more `line` of text. `fresh` says that readings came since the last heading."""
    for phrase in phrases(row):
        context = replace(
            context,
            unit=_unit(phrase) or context.unit,
            when=_inspection_date(phrase, None if fresh else context.when) or context.when,
            gate=gate_in(phrase) or context.gate,
        )
        if not is_aside(phrase):
            context = _with_topic(_with_member(context, phrase, names, fresh=fresh), phrase, fresh=fresh)
            if member_in(phrase, names).named:
                fresh = False
            elif ":" not in fold(phrase) and heading_label(phrase):
                context = replace(context, heading=phrase)
        if (design := design_in(phrase)) and not designs_by_group([phrase], names):
            context = replace(context, design=design, design_line=line)
    return context


def designs_by_group(row: Sequence[str], names: Mapping[str, str]) -> dict[str, Length]:
    """From a note that lists several, such as "支臂翼缘设计厚度20mm，支臂腹板设计厚度12mm"."""
    designs = {}
    for clause in re.split(r";|、|,(?!\d)", fold(";".join(row))):
        if (group := member_in(clause, names).group) and (design := design_in(clause)):
            designs[group] = design
    return designs if len(designs) > 1 else {}


def _with_topic(context: Context, phrase: str, *, fresh: bool) -> Context:
    """A new title ends a table of paint or rates, whether or not it names its own quantity."""
    is_ended = fresh and context.topic in NOT_OF_THE_STEEL and is_title(phrase)
    return replace(context, topic=topic_of(phrase) or (None if is_ended else context.topic))


def _with_member(context: Context, phrase: str, names: Mapping[str, str], *, fresh: bool) -> Context:
    label, colon, value = fold(phrase).partition(":")
    is_field = bool(colon) and role_of(label) in (Role.MEMBER, Role.PLACE)
    name = value.strip() if is_field else phrase
    member = member_in(name, names)
    if member.named and (not colon or is_field or member_in(label, names).named):
        # "Web" below "Upper arm" is the arm's web; "Girder" below "Arm flange" is no flange.
        whole = [heading for heading in context.members if member_in(heading, names).structure]
        members = (name,) if member.structure else (name, *whole[:1])
        return replace(context, members=members, design=None if fresh else context.design)
    is_heading = not (colon or is_title(phrase) or is_position(phrase) or date_in(phrase) or role_of(phrase))
    if fresh and (is_field or is_heading):
        # A heading that is not understood ends the member above it.
        return replace(context, members=(name,), design=None)
    return context


def _unit(phrase: str) -> str | None:
    if re.search(r"\bthousandths\b", fold(phrase)):
        return "mil"
    stated = re.search(
        rf"(?:单位|\bunits?\b|\b(?:values|readings|dimensions)(?: are)? in)[:为= ]*({UNIT})(?![a-z])",
        fold(phrase),
    )
    unit = unit_named(stated[1] if stated else phrase)
    if (
        not unit
        and (topic_of(phrase) or is_title(phrase))
        and role_of(phrase) not in (Role.IGNORE, Role.DESIGN)
    ):
        unit = unit_in(phrase)
    return None if unit == "m" else unit


def _inspection_date(phrase: str, known: When | None) -> When | None:
    """That of the first clause that gives one, as the second does in "Built 1985-05-01; inspected 2010-06-01"."""
    dated = [
        clause for clause in re.split(rf"[()]|{_END_OF_CLAUSE.pattern}", fold(phrase)) if date_in(clause)
    ]
    return next(filter(None, (_date_of(text, known) for text in (dated if dated[1:] else [phrase]))), None)


def _date_of(phrase: str, known: When | None) -> When | None:
    plain = fold(phrase)
    label, colon, value = plain.partition(":")
    is_labelled = bool(colon) and (role_of(label) is Role.DATE or bool(_FIELD_WORK.fullmatch(label)))
    when = date_cell(value.strip()) if is_labelled else date_in(phrase)
    if not when:
        return None
    clause = next((part for part in _END_OF_CLAUSE.split(plain) if when.text in part), label)
    if _OTHER_DATES.search(clause[: clause.find(when.text) + len(when.text) + 4]):
        return None
    if known and known.exact and not is_labelled and not is_title(phrase):
        return None  # A second date in one heading is that of something else.
    # A bare year in a title does not displace a full date, and one in a remark is about something else.
    is_of_the_survey = re.search(rf"{re.escape(when.text)}[年月][^(,;]*检[测查]", plain)
    stands_alone = (
        is_of_the_survey or is_title(phrase) or len(plain) <= len(when.text) + 6 or topic_of(phrase)
    )
    return when if is_labelled or when.exact or (stands_alone and not known) else None
