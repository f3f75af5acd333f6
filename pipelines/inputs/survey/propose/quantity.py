"""Whether a series holds remaining thicknesses or corrosion depths. It is one of them for all its members."""

import math
import re
from collections.abc import Sequence

from .....geometry.message import Message
from ..arithmetic import MAX_TYPICAL_GAIN, MAX_TYPICAL_LOSS
from ..layout import Kind
from ..ledger import Ledger
from ..questions import Answer, Unclear, ask, say
from ..words.lengths import MM_PER_UNIT, SHARES, fold
from ..words.roles import Role, Topic
from ..words.vocabulary import AS_MEASURED
from .batches import Batch
from .block import SeriesDraft
from .sizes import no_design

# Of the design thickness: typical readings over the first look like thicknesses, and under the second like depths.
_LIKE_A_THICKNESS, _LIKE_A_DEPTH = 0.7, 0.3
_NO_THICKNESS = 0.22  # with no words to confirm it, only readings under this are taken for depths
_BY_TOPIC = {
    Topic.THICKNESS: Role.THICKNESS,
    Topic.DEPTH: Role.DEPTH,
    Topic.PIT: Role.DEPTH,
    Topic.RATIO: Role.DEPTH,
}


def settle_quantity(series: SeriesDraft, batches: Sequence[Batch], ledger: Ledger) -> None:
    """`batches` are the series' own, with their units and design thicknesses."""
    batches = [batch for batch in batches if batch.values]
    if not batches:
        return
    topic = batches[0].first.context.topic
    if series.kind is not Kind.PITS and (series.quantity or topic) in (Role.PIT, Topic.PIT):
        ledger.warn(
            Message(
                "{place} holds pit depths; taken as a uniform loss of thickness they overstate it",
                place=series.layout.origin,
            )
        )
    if series.quantity is Role.PIT:
        series.quantity = Role.DEPTH
    elif series.quantity is None and (answer := series.block.options.values):
        series.quantity = Role(answer)
        series.reason = Message("your answer")
    elif series.quantity is None:
        series.quantity, series.reason = _unsaid(series, batches, ledger)
    for batch in batches:
        has_stated_losses = all(
            figure.stated_loss and figure.stated_loss.unit not in SHARES for figure in batch.figures[:1]
        )
        if series.quantity is Role.THICKNESS and batch.first.design_mm is None and not has_stated_losses:
            raise no_design(batch, Message("remaining thicknesses"))
        ledger.notes.append(_as_read(batch))


def _unsaid(series: SeriesDraft, batches: Sequence[Batch], ledger: Ledger) -> tuple[Role, str]:
    """With its reason. Words suggest one, and the size of the numbers may confirm it, but a tie is a question."""
    topic = batches[0].first.context.topic
    titled = _BY_TOPIC.get(topic) if topic else None
    is_measured = bool(re.search(AS_MEASURED, fold(series.first.title)))
    by_size = {quantity for batch in batches if (quantity := _by_size(batch))}
    if titled and by_size <= {titled}:
        return titled, Message("the title")
    if by_size == {Role.THICKNESS}:
        return Role.THICKNESS, Message("its numbers are near the design thickness")
    shares = [batch.typical_mm / batch.first.design_mm for batch in batches if batch.first.design_mm]
    if by_size == {Role.DEPTH} and min(shares) < _NO_THICKNESS and not titled and not is_measured:
        said = Message(
            "{origin}: the readings were taken as corrosion depths, for their size alone",
            origin=batches[0].origin,
        )
        ledger.warn(said, *_answers_for_thickness(batches[0]))
        return Role.DEPTH, Message("its numbers are small beside the design thickness")
    raise _question(next((batch for batch in batches if _by_size(batch) is not Role.THICKNESS), batches[0]))


def _by_size(batch: Batch) -> Role | None:
    if not (design := batch.first.design_mm):
        return None
    if batch.typical_mm > _LIKE_A_THICKNESS * design:
        return Role.THICKNESS
    return Role.DEPTH if batch.typical_mm < _LIKE_A_DEPTH * design else None


def _answers_for_thickness(batch: Batch) -> list[Answer]:
    """With any other unit in which the numbers would be this plate's thickness."""
    design = batch.first.design_mm
    states_none = design and not (batch.series.first.unit or batch.first.context.unit or batch.options.unit)
    units = [
        unit
        for unit in ("in", "cm")
        if design
        and states_none
        and -MAX_TYPICAL_LOSS <= batch.typical_mm * MM_PER_UNIT[unit] / design - 1 <= MAX_TYPICAL_GAIN
    ]
    return [say("values", "thickness"), *(say("unit", unit) for unit in units)]


def _question(batch: Batch) -> Unclear:
    thinnest = min(batch.plates, default=math.inf)
    if batch.options.gate and not batch.first.design_mm and batch.typical_mm > _LIKE_A_THICKNESS * thinnest:
        return no_design(batch, Message("remaining thicknesses"))
    doubt = Message(
        '{origin}: nothing shows whether readings such as {typical:g}, of "{label}", are remaining thicknesses or '
        "corrosion depths; put that in the header",
        origin=batch.origin,
        typical=batch.typical_mm,
        label=batch.name,
    )
    as_thickness, *in_other_units = _answers_for_thickness(batch)
    return ask(doubt, as_thickness, say("values", "depth"), *in_other_units)


def _as_read(batch: Batch) -> str:
    unit = batch.first.unit
    is_thickness = batch.series.quantity is Role.THICKNESS
    meaning = Message("remaining thickness") if is_thickness else Message("corrosion depth")
    scale = Message("in {unit}", unit=unit)
    if unit in SHARES:
        share = Message("fraction") if unit == "fraction" else Message("percentage")
        scale = Message("as a {share} of the design thickness", share=share)
    return Message("{place}: {meaning} {scale}", place=batch.origin, meaning=meaning, scale=scale)
