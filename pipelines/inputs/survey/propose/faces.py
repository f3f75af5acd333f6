"""Losses given for each face of a plate, whose depth is the sum of the two."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from .....geometry.message import Message
from ..columns import Column, giving, having
from ..questions import Unclear, ask, together
from ..words.lengths import Length, fold, length
from ..words.members import member_in
from ..words.roles import Role, Statistic
from ..words.vocabulary import DEPTH, EACH_FACE, ONE_FACE, SIDE_ALONE
from .block import Block

_WHOLE_LOSS = Message("if each number is the whole loss at its point")


def settle_faces(block: Block) -> None:
    """The column that adds up two faces is the depth. Without one, the user says what a face's loss is."""
    losses = [column for column in block.columns if column.measures is Role.DEPTH and column.filled]
    if not any(column.said for column in losses):
        if faces := _faces_among(losses, block):
            _use_their_total(faces, losses, block)
        elif losses:
            _check_rows(block.columns)


def faces_answered(block: Block) -> tuple[int, int] | None:
    """The column of one face, and the column that is added to it: the other face's, or itself once more."""
    faces = [column for column in block.columns if column.is_face]
    if len(faces) > 2:
        raise ask(
            Message("{place}: a plate has two faces; give the total loss of each point", place=faces[2].place)
        )
    return (faces[0].index, faces[-1].index) if faces else None


def _faces_among(losses: list[Column], block: Block) -> list[Column]:
    faces = [column for column in losses if re.search(ONE_FACE, fold(column.title))]
    if faces or not any(
        re.search(EACH_FACE, fold(note)) and re.search(DEPTH, fold(note)) for note in block.notes
    ):
        return faces
    return losses or [column for column in having(block.columns, Role.READING) if column.values]


def _use_their_total(faces: list[Column], losses: list[Column], block: Block) -> None:
    is_pair = len(faces) == 2 and all(re.search(ONE_FACE, fold(face.title)) for face in faces)
    candidates = [
        column for column in (*losses, *giving(block.columns, Statistic.TOTAL)) if column not in faces
    ]
    total = next((column for column in candidates if is_pair and _is_sum(column, faces, block)), None)
    if total is None:
        raise _question(faces, can_be_added=is_pair or len(faces) == 1)
    reason = Message("the total of both faces was used")
    for face in faces:
        block.ledger.set_aside((face.cell(row.index) for row in block.rows), face.place, reason)
        block.change(replace(face, role=Role.IGNORE, statistic=None, reason=reason))
    unit = total.unit or faces[0].unit
    block.change(
        replace(total, role=Role.DEPTH, statistic=None, unit=unit, reason=Message("it adds up two faces"))
    )


def _is_sum(total: Column, faces: Sequence[Column], block: Block) -> bool:
    def value(column: Column, row: int) -> float:
        return (length(column.text(row)) or Length(0.0)).value

    return all(
        abs(sum(value(face, row.index) for face in faces) - value(total, row.index)) < 0.011
        for row in block.rows
    )


def _question(faces: list[Column], *, can_be_added: bool) -> Unclear:
    doubt = Message("{place} may be the loss of one face only; give the total loss", place=faces[0].place)
    if faces[0].role is Role.SUMMARY:
        return ask(doubt, faces[0].read_as("mean", _WHOLE_LOSS))
    whole = together((face.read_as("depth") for face in faces), _WHOLE_LOSS)
    meaning = Message("to add them") if faces[1:] else Message("to double it")
    added = together((face.read_as("face") for face in faces), meaning)
    return ask(doubt, added, whole) if can_be_added else ask(doubt, whole)


def _check_rows(columns: Sequence[Column]) -> None:
    """As many rows of one face as of the other may be the two halves of the same points."""
    for column in having(columns, None, Role.SIDE, Role.PLACE, Role.MEMBER):
        counts = {
            text: count for text, count in Counter(column.filled).items() if _may_be_a_face(text, column)
        }
        is_paired = len(counts) == 2 and len(set(counts.values())) == 1
        if column.said or not is_paired or any(SIDE_ALONE.fullmatch(fold(text)) for text in counts):
            continue
        if all(re.search(ONE_FACE, fold(text)) for text in counts):
            doubt = Message(
                "{place} may part each point's loss between two faces; give the total loss",
                place=column.place,
            )
            raise ask(
                doubt, column.read_as("member" if column.role is Role.MEMBER else "location", _WHOLE_LOSS)
            )


def _may_be_a_face(text: str, column: Column) -> bool:
    """Upstream and downstream may be two flanges or two ribs, but a gate has one skin."""
    member = member_in(text, {})
    return member.group == "skin" or not (member.named or column.role is Role.MEMBER)
