"""β on either side of each assumption that could decide the verdict, and a finding for each that does."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import StrEnum, auto

from ...reliability.corrosion.account import Source
from ...reliability.message import Message
from .corroded_members import Correlation, beta_if
from .findings import WHOLE_GATE, Finding, Kind, OfMember
from .member_gate import MemberGate
from .member_reliability import SystemResult
from .random_gate import RandomGate
from .scenario import TODAY, Scenario, Tail

PIN_FACTOR = 1.5  # assumed: how far off, either way, an assumed pin's friction moment may well be


class Assumed(StrEnum):
    CORRELATION_LENGTH = auto()  # a third of it, and three times
    LOSS_TAIL = auto()  # no skew, and a skew that is greater by 1
    KNOWN_PROFILE = auto()  # as it is taken, and the differences between sections as scatter
    LOCAL_PITS = auto()  # a deep reading as a pit, and as the loss of a whole section at the worst place
    TRUNNION_PIN = auto()  # its friction moment over `PIN_FACTOR`, and times that


@dataclass(frozen=True)
class EitherSide:
    """The gate's β on the two sides of an assumption. It `decides` if one of them would change the verdict."""

    beta_milder: float
    beta_harsher: float
    decides: bool


def either_side(
    model: RandomGate, system: SystemResult, correlation: Correlation | None
) -> dict[str, EitherSide]:
    """Of each assumption that the gate's β has."""

    def under(*scenarios: Scenario) -> list[float]:
        return [beta_if(model, system.beta, scenario) for scenario in scenarios]

    betas: dict[str, list[float]] = {}
    if correlation:
        betas[Assumed.CORRELATION_LENGTH] = [correlation.beta_shorter, correlation.beta_longer]
        betas[Assumed.LOSS_TAIL] = under(Scenario(tail=Tail.NORMAL), Scenario(tail=Tail.HEAVY))
    if any(patch.read for patch in model.stresses.gate.patches):
        betas[Assumed.KNOWN_PROFILE] = [system.beta, *under(Scenario(profile_known=False))]
    if isinstance(model, MemberGate) and model.stresses.gate.pits.any():
        betas[Assumed.LOCAL_PITS] = [system.beta, *under(Scenario(pits_are_local=False))]
    if _pin_is_assumed(model):
        friction = float(model.loads.nominal().friction[0])
        betas[Assumed.TRUNNION_PIN] = under(
            Scenario(friction=friction / PIN_FACTOR), Scenario(friction=friction * PIN_FACTOR)
        )
    meets = system.beta >= system.target
    return {
        str(assumed): EitherSide(
            milder, harsher, any((beta >= system.target) != meets for beta in (milder, harsher))
        )
        for assumed, (milder, harsher) in betas.items()
    }


def _pin_is_assumed(model: RandomGate) -> bool:
    hoisting = model.analysis.gate.hoisting
    is_given = hoisting.pin_diameter_mm is not None and "trunnion_friction" in hoisting.model_fields_set
    return hoisting.check and not is_given


def hinges(
    model: RandomGate, sides: Mapping[str, EitherSide], correlation: Correlation | None
) -> Iterator[Finding]:
    """What the verdict hangs on."""
    for assumed, side in sides.items():
        if side.decides:
            yield Finding(Kind.ASSUMPTION, WHOLE_GATE, _text(Assumed(assumed), side, model, correlation))
    if isinstance(model, MemberGate):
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
            member=model.member_at(model.governing(TODAY)[1]),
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
            member=model.member_at(model.governing(Scenario(pits_are_local=False))[1]),
        )
    return Message(
        "The verdict hangs on the assumed trunnion pin: β is {beta_milder:.2f} with two thirds of its friction "
        "moment, and {beta_harsher:.2f} with half as much again. It takes both hoisting.pin_diameter_mm and "
        "hoisting.trunnion_friction to settle it.",
        beta_milder=side.beta_milder,
        beta_harsher=side.beta_harsher,
    )


def _unread_member(model: MemberGate) -> Iterator[Finding]:
    """The member that governs, if others of its group were read and it was not."""
    point = model.governing(TODAY)[1]
    plate = int(point.site.lead[0])
    if model.losses.condition.governing(plate).source is Source.LIKE_MEMBERS and not point.state.of_trunnion:
        low, high = model.losses.condition.losses[plate].interval
        text = Message(
            "The {member} governs, and nobody read its {group}: a loss between {low:.1f} mm and {high:.1f} mm is "
            "inferred from other members.",
            member=model.member_at(point),
            group=model.components.all[plate].group,
            low=low,
            high=high,
        )
        yield Finding(Kind.ASSUMPTION, OfMember(model.member_at(point)), text)
