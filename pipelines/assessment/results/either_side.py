"""β on either side of each assumption that could decide the verdict."""

from dataclasses import dataclass
from enum import StrEnum, auto

from ..model.random_gate import RandomGate
from ..model.scenario import Scenario, Tail
from .corroded_members import Correlation, beta_if
from .members import SystemResult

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
    if any(patch.read for patch in model.corroding.patches):
        betas[Assumed.KNOWN_PROFILE] = [system.beta, *under(Scenario(profile_known=False))]
    if model.corroding.pits.any():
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
