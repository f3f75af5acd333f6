"""A finding for each assumption on which the verdict hangs."""

from collections.abc import Iterator, Mapping

from ....reliability.corrosion.account import Source
from ....reliability.message import Message
from ..beta.gate_beta import governing
from ..findings import WHOLE_GATE, Finding, Kind, OfMember
from ..model.random_gate import RandomGate
from ..model.scenario import TODAY, Scenario
from ..results.corroded_members import Correlation
from ..results.either_side import Assumed, EitherSide


def hinges(
    model: RandomGate, sides: Mapping[str, EitherSide], correlation: Correlation | None
) -> Iterator[Finding]:
    """What the verdict hangs on."""
    for assumed, side in sides.items():
        if side.decides:
            yield Finding(Kind.ASSUMPTION, WHOLE_GATE, _text(Assumed(assumed), side, model, correlation))
    if model.corroding.by_members:
        yield from _unread_member(model)


def _text(assumed: Assumed, side: EitherSide, model: RandomGate, correlation: Correlation | None) -> Message:
    if assumed is Assumed.CORRELATION_LENGTH:
        assert correlation
        return Message(
            "The verdict hangs on the correlation length of local losses, {length:.2f} m in the {group} ({part}): β "
            "is {beta_milder:.2f} with a third of it, and {beta_harsher:.2f} with three times. Readings on a close "
            "grid, with their positions, would settle it.",
            length=correlation.length_m,
            group=correlation.group,
            part=correlation.source,
            beta_milder=side.beta_milder,
            beta_harsher=side.beta_harsher,
        )
    if assumed is Assumed.LOSS_TAIL:
        return Message(
            "The verdict hangs on the tail of losses deeper than any that was read: β is {beta_milder:.2f} if "
            "losses have no skew, and {beta_harsher:.2f} if their skew is greater by 1. More readings of the {member} "
            "would settle it.",
            beta_milder=side.beta_milder,
            beta_harsher=side.beta_harsher,
            member=governing(model, TODAY).member,
        )
    if assumed is Assumed.KNOWN_PROFILE:
        return Message(
            "The verdict hangs on the steel between the sections that were read: β is {beta_milder:.2f} if it is "
            "like the worse of them, and {beta_harsher:.2f} if their differences are only scatter. More sections would "
            "settle it.",
            beta_milder=side.beta_milder,
            beta_harsher=side.beta_harsher,
        )
    if assumed is Assumed.LOCAL_PITS:
        return Message(
            "The verdict hangs on the deepest readings being pits: β is {beta_milder:.2f} if they are, and "
            "{beta_harsher:.2f} if the {member} has lost that much over a whole section. Read the steel around them, "
            "and give the positions.",
            beta_milder=side.beta_milder,
            beta_harsher=side.beta_harsher,
            member=governing(model, Scenario(pits_are_local=False)).member,
        )
    return Message(
        "The verdict hangs on the assumed trunnion pin: β is {beta_milder:.2f} with two thirds of its friction "
        "moment, and {beta_harsher:.2f} with half as much again. It takes both hoisting.pin_diameter_mm and "
        "hoisting.trunnion_friction to settle it.",
        beta_milder=side.beta_milder,
        beta_harsher=side.beta_harsher,
    )


def _unread_member(model: RandomGate) -> Iterator[Finding]:
    """The member that governs, if others of its group were read and it was not."""
    point = governing(model, TODAY)
    plate = int(point.site.main_plate[0])
    if (
        model.corroding.condition.governing(plate).source is Source.LIKE_MEMBERS
        and not point.state.of_trunnion
    ):
        low, high = model.corroding.condition.losses[plate].interval
        text = Message(
            "The {member} governs, and nobody read its {group}: a loss between {low:.1f} mm and {high:.1f} mm is "
            "inferred from other members.",
            member=point.member,
            group=model.components.all[plate].group,
            low=low,
            high=high,
        )
        yield Finding(Kind.ASSUMPTION, OfMember(point.member), text)
