"""How the code check follows the friction in the trunnion pins."""

from dataclasses import dataclass

import numpy as np

from ..code_checks import ratios_by_check
from ..model.random_gate import RandomGate
from ..model.scenario import Scenario

_POINTS = 7
_AT_LEAST_UP_TO = 0.6


@dataclass(frozen=True)
class AgainstFriction:
    """The highest ratio in any load case at each coefficient, which is taken before its factor."""

    frictions: tuple[float, ...]
    gate: tuple[float, ...]
    arms: tuple[float, ...]


def against_friction(model: RandomGate) -> AgainstFriction | None:
    """None if the gate is not hoisted."""
    if "hoisting" not in model.cases:
        return None
    todays = model.loads.pin_friction
    frictions = sorted(
        {todays, *np.linspace(0, max(_AT_LEAST_UP_TO, 1.5 * todays), _POINTS).round(2).tolist()}
    )
    ratios = [ratios_by_check(model, Scenario(friction=friction)) for friction in frictions]
    return AgainstFriction(
        frictions=tuple(frictions),
        gate=tuple(max(each.values()) for each in ratios),
        arms=tuple(
            max(ratio for (member, _), ratio in each.items() if member.startswith("arm")) for each in ratios
        ),
    )
