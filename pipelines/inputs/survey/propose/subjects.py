"""What a row's readings are of: their member, their place on it, their date and their gate."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from .....geometry.message import Message
from ..columns import Column, having
from ..layout import Label, Subject
from ..options import Options
from ..questions import ask
from ..words.dates import When, date_cell
from ..words.identity import Identity, as_mapped, identity_in, title_identity, whereabouts_in
from ..words.labels import design_cell, design_in, gate_in, is_position, role_of
from ..words.lengths import Length, fold, unit_in, unit_named
from ..words.members import OTHER, Member, is_landmark, member_in, member_of, without_members
from ..words.roles import IDENTIFYING, POSITIONS, Role
from ..words.vocabulary import SIDE_ALONE
from .rows import NAMELESS, Row

_DOUBT = re.compile(
    r"无效|作废|可疑|存疑|异常|剔除|\b(?:invalid|void|suspect|reject\w*|discard\w*|unreliable|error)\b"
)
_FACE = re.compile(r"[上下]游|[迎背]水|[内外正反背前后]|stream|inner|outer|inside|outside|front|back|wet|dry")
_OF_THE_ROW = (Role.DATE, Role.GATE, Role.UNIT, Role.STATED_DESIGN)


class About(NamedTuple):
    """`unit` is that of a column of units, and `design` a thickness that is given with the name."""

    subject: Subject
    unit: str | None
    design: Length | None


def position_in(labels: Sequence[Label]) -> str:
    """The locations and point names of a row. A running number counts only where there is nothing else."""
    positions = [label for label in labels if label.role in POSITIONS]
    telling = [label for label in positions if not _is_running_number(label.header)]
    return " / ".join(dict.fromkeys(label.text for label in telling or positions))


@lru_cache(maxsize=1024)
def _is_running_number(header: str) -> bool:
    return bool(re.match(r"序号|no\b|s/n|index", fold(header)))


def doubt_in(labels: Sequence[Label]) -> str:
    """A remark that casts one on the row's readings."""
    remarks = (
        label.text for label in labels if label.role is Role.REMARK and _DOUBT.search(fold(label.text))
    )
    return next((text for text in remarks if not re.search(r"[无未没][有见]?异常|\bno\b", fold(text))), "")


class Subjects:
    """Of one table."""

    def __init__(self, columns: Sequence[Column], options: Options) -> None:
        self._columns = columns
        self._options = options
        self._names = options.names
        self._has_member_column = bool(having(columns, Role.MEMBER))
        # A column of nothing but 左下, 右上 and the like tells arms apart, whatever its header.
        self._side_headers = {
            column.title
            for column in having(columns, Role.PLACE)
            if all(SIDE_ALONE.fullmatch(fold(text)) for text in column.filled)
        }
        self._known: dict[object, About] = {}
        self._tells = cache(self._may_tell)

    def of(self, row: Row, column: Column) -> About:
        labels = tuple(filter(self._tells, (*column.labels, *row.labels)))
        if (labels, row.context) not in self._known:
            self._known[labels, row.context] = self._about(labels, row, column)
        return self._known[labels, row.context]

    def _may_tell(self, label: Label) -> bool:
        if label.role is not Role.PLACE:
            return label.role in (Role.MEMBER, *IDENTIFYING, *_OF_THE_ROW)
        if self._names or not self._has_member_column:
            return True
        return label.header in self._side_headers or member_in(label.text, {}).named

    def _about(self, labels: Sequence[Label], row: Row, column: Column) -> About:
        context = row.context
        name, member, identity = self._member(labels, row, column)
        names = _texts(labels, Role.MEMBER)
        gates = (gate_in(text) or fold(text).strip("#号 ") for text in _texts(labels, Role.GATE))
        beside_name = [
            label.text
            for label in labels
            if label.role in IDENTIFYING
            or (label.role is Role.PLACE and self._tells_apart(label, name, identity))
        ]
        headings = (*context.members, context.heading, column.sheet.name or "")
        subject = Subject(
            name=name,
            full_name=" ".join([name, *beside_name]),
            member=member,
            identity=identity,
            when=self._date(_texts(labels, Role.DATE), row, column) or column.when or context.when,
            gate=next(filter(None, (*gates, *map(gate_in, names), column.gate, context.gate)), None),
            headings=tuple(text for text in headings if text and not self._is_one_member(text)),
        )
        unit = next(filter(None, map(unit_named, _texts(labels, Role.UNIT))), None)
        design = next(filter(None, (*_stated_designs(labels), column.design, *map(design_in, names))), None)
        return About(subject, unit, design)

    def _tells_apart(self, place: Label, name: str, identity: Identity) -> bool:
        may_tell = place.header in self._side_headers or member_in(place.text, self._names).named
        return may_tell and any(identity) and place.text not in name

    def _is_one_member(self, text: str) -> bool:
        """Whether the user has said which member a name is, so that its words tell nothing apart."""
        meant = self._names.get(fold(text))
        return meant is not None and as_mapped(Identity(number=text), meant).number != text

    def _member(self, labels: Sequence[Label], row: Row, column: Column) -> tuple[str, Member, Identity]:
        """The file's name for it, what that means, and which of its group it is."""
        self._check_header(row, column)
        written = _texts(labels, Role.MEMBER)
        names = [text for text in written if text != NAMELESS]
        if NAMELESS in written and not self._group(names):
            return "", Member(), Identity()
        around = [text for text in (*row.context.members, column.sheet.name or "") if text]
        hint = [self._options.member] if self._options.member else []
        # A name that is not understood must not turn into the member of the title.
        is_strange = not all(
            is_position(text) or member_in(text, self._names).named or role_of(text) for text in names
        )
        titles = [] if is_strange else hint if hint and not self._group([*names, *around]) else around
        texts = self._naming_texts(names, _texts(labels, Role.PLACE), titles, row, column)
        member = member_of(texts, self._names)
        if is_strange and not member.group:
            member = Member()
        name = self._name(texts, member, around)
        # Messages quote this name, so it must be one that the user can map.
        if fold(name) in self._names:
            member = member_of([name, *texts], self._names)
        identity = self._identity(labels, member, [*around, *hint])
        mapped = (self._names.get(fold(text)) for text in (name, " ".join(texts[:2]), *texts))
        meant = next(filter(None, mapped), None)
        return name, member, as_mapped(identity, meant) if meant else identity

    def _naming_texts(
        self, names: list[str], places: list[str], titles: list[str], row: Row, column: Column
    ) -> list[str]:
        """The member column decides; a location, then a title, only add what it leaves open."""
        if self._group(names) or fold(" ".join(names[:2])) in self._names:
            mapped_with = {text for text in places if fold(" ".join([*names[:1], text])) in self._names}
            return names + [text for text in places if _is_part(text) or text in mapped_with]
        if self._group([*names, *titles]):
            self._check_places(names, places, titles, row, column)
            return [*names, *filter(_is_part, places), *titles]
        return names + places + ([] if self._group([*names, *places]) else titles)

    def _name(self, texts: list[str], member: Member, around: list[str]) -> str:
        """The texts that name it. Of one that is not understood: all that stands in its row, or else its title."""
        shown = [
            text
            for text in texts
            if member_in(text, self._names).named or not (member.group or text in around)
        ]
        return " ".join(dict.fromkeys(shown or ([] if member.group else around[:1]))).strip()

    def _group(self, texts: Iterable[str]) -> str | None:
        return member_of(texts, self._names).group

    def _identity(self, labels: Sequence[Label], member: Member, titles: Sequence[str]) -> Identity:
        identity = Identity()
        for label in (label for label in labels if label.role in (Role.MEMBER, *IDENTIFYING)):
            said = _identity_in(label, member)
            where = whereabouts_in(label.text) if label.role is Role.MEMBER else ""
            number = "-".join(dict.fromkeys(filter(None, (identity.number, said.number, where))))
            identity = identity.or_else(said)._replace(number=number)
        for label in labels:
            if label.role is Role.PLACE and self._names_it(label, member):
                identity = identity.or_else(identity_in(label.text))
        for title in titles:
            if member_in(title, self._names).structure == member.structure:
                identity = identity.or_else(title_identity(title))
        return identity

    def _names_it(self, place: Label, member: Member) -> bool:
        if place.header in self._side_headers and member.structure == "arm":
            return True
        is_its_kind = member_in(place.text, self._options.no_names).structure == member.structure
        return is_its_kind and not is_landmark(place.text)

    def _check_header(self, row: Row, column: Column) -> None:
        names = row.texts(Role.MEMBER)
        group = self._group(names)
        if group in (None, OTHER, "ignore") or self._group([*column.members, *names]) in (group, "ignore"):
            return
        doubt = Message(
            '{place}: its row is of "{of_row}" and its column of "{of_column}"; rename the column',
            place=column.cell(row.index).place,
            of_row=names[0],
            of_column=column.members[0],
        )
        raise ask(doubt, column.read_as("ignore", Message("to leave it out")))

    def _check_places(
        self, names: list[str], places: list[str], titles: list[str], row: Row, column: Column
    ) -> None:
        """Under a title that names the member, a location that names another may be either."""
        group = self._group([*names, *titles])
        for text in places:
            other = self._group([*names, text, *titles])
            if other in (group, None) or is_landmark(text):
                continue
            listing = next(
                (each for each in having(self._columns, Role.PLACE) if text in each.filled), column
            )
            if other == OTHER and re.search("位置|location|position", fold(listing.title)):
                continue  # The sill or a seal, as a place on the plate.
            doubt = Message(
                '{place}: "{text}" may be a place on the {plate} or another member',
                place=column.sheet.row_place(row.index),
                text=text,
                plate=group,
            )
            raise ask(doubt, listing.read_as("location"), listing.read_as("member"))

    def _date(self, texts: Sequence[str], row: Row, column: Column) -> When | None:
        dates = [
            text for text in texts if not re.fullmatch(r"\d\d?:\d\d(:\d\d)?(\.\d+)?( ?[ap]m)?", fold(text))
        ]
        if not dates:
            return None
        if when := date_cell(dates[0]):
            return when
        doubt = Message(
            '{place}: "{text}" is not a date; write it like 2020-06-03',
            place=column.sheet.row_place(row.index),
            text=dates[0],
        )
        meaning = Message("to leave the dates out")
        raise ask(doubt, *(each.read_as("ignore", meaning) for each in having(self._columns, Role.DATE)[:1]))


def _texts(labels: Sequence[Label], role: Role) -> list[str]:
    return [label.text for label in labels if label.role is role]


def _identity_in(label: Label, member: Member) -> Identity:
    """A face of the plate, or a height on the skin, is a place on one member."""
    said = identity_in(label.text, label.header)
    if label.role is Role.SIDE and _FACE.search(fold(label.text)):
        return Identity()
    if label.role is Role.LEVEL and member.group == "skin" and said.number:
        return Identity()
    return said if any(said) or label.role is Role.MEMBER else Identity(number=fold(label.text))


def _is_part(text: str) -> bool:
    """Whether a location is just "web" or "flange", which completes a name such as 小横梁."""
    named = member_in(text, {})
    return bool(named.part) and not named.structure and is_position(without_members(fold(text)))


def _stated_designs(labels: Sequence[Label]) -> Iterator[Length]:
    for label in labels:
        if label.role is Role.STATED_DESIGN and (size := design_cell(label.text)):
            yield Length(size.value, size.unit or unit_in(label.header))
