"""What a reliability analysis of the gate gives, and how rare load cases join it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from scipy import special

from ....reliability.series import with_rare
from .design_point import DesignPoint

# Above this β a member is far from failing, and nothing rests on the digits of its Pf.
REMOTE = 8.0


@dataclass(frozen=True, kw_only=True)
class StateOutcome:
    """Of one limit state."""

    by_side: tuple[float, float]  # β on the right and on the left
    cov: float  # of the sampled Pf
    share: float  # of the sum of all Pf in the system
    point: DesignPoint | None  # None in a brief outcome

    @property
    def beta(self) -> float:
        return min(self.by_side)


@dataclass(frozen=True, kw_only=True)
class Outcome:
    states: Mapping[str, StateOutcome]
    beta: float
    cov: float
    independent_beta: float  # were all limit states independent
    given: Mapping[str, "Outcome"] = field(default_factory=dict)  # each rare case, were it certain
    usual_beta: float | None = None  # without those


def likeliest(chances: Sequence[float], betas: Sequence[float]) -> int:
    """The event in which failure is likeliest."""
    return int(np.argmax(_log_pfs(chances, betas)))


def of_all_events(events: Mapping[str | None, Outcome], chances: Sequence[float]) -> Outcome:
    """From the outcome of each event, the usual one first, and their probabilities. Their Pf add."""
    outcomes = [*events.values()]
    usual = events[None]
    betas = [outcome.beta for outcome in outcomes]
    shares = special.softmax(_log_pfs(chances, betas))
    # A rare event has only the limit states of the system.
    in_system = {name: _state_of_all(name, events, chances, shares) for name in outcomes[-1].states}
    return Outcome(
        states={**usual.states, **in_system},
        beta=min(with_rare(chances, betas), *(state.beta for state in in_system.values())),
        cov=float(np.linalg.norm(shares * [outcome.cov for outcome in outcomes])),
        independent_beta=with_rare(chances, [outcome.independent_beta for outcome in outcomes]),
        given={name: outcome for name, outcome in events.items() if name},
        usual_beta=usual.beta,
    )


def _state_of_all(
    name: str, events: Mapping[str | None, Outcome], chances: Sequence[float], shares: np.ndarray
) -> StateOutcome:
    in_each = [outcome.states[name] for outcome in events.values()]
    first = likeliest(chances, [state.beta for state in in_each])
    right, left = (with_rare(chances, [state.by_side[side] for state in in_each]) for side in (0, 1))
    point = in_each[first].point
    return StateOutcome(
        by_side=(right, left),
        cov=in_each[first].cov,
        share=float(shares @ [state.share for state in in_each]),
        point=point and replace(point, rare=[*events][first]),
    )


def _log_pfs(chances: Sequence[float], betas: Sequence[float]) -> np.ndarray:
    return np.log(chances) + special.log_ndtr(-np.array(betas))
