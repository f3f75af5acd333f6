"""How accurate an assessment was. Equilibrium and the water load are not here: a run that misses them stops."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...reliability.message import Message
from ..studies.sweep import LIMIT_STATES, SweepResult
from .findings import WHOLE_GATE, Finding, Kind
from .member_reliability import REMOTE
from .outcomes import Outcome
from .random_gate import Correction, RandomGate
from .scenario import TODAY, Scenario

STRESS_LIMIT = 0.01
_CORRECTIONS = 6
_THIN, _MOST_SHED = (
    0.95,
    1.0,
)  # the share of its thickness that a thin place keeps, and the most that power may rise
_MOST_RELIEF = 0.92
_CLEAR = 0.7  # in β: more than an error of a tenth in a stress would take

_REMEDIES = {
    Kind.FIT: Message("Run again with a higher --degree, or with --depths nearer to the measured loss."),
    Kind.ACCURACY: Message(
        "Look for a depth or a load whose scatter is unusually wide, and measure it better; or try a smaller "
        "--mesh-size."
    ),
}


@dataclass(frozen=True)
class AccuracyCheck:
    """A relative error and its limit."""

    name: str
    error: float
    limit: float
    passes: bool


def sweep_checks(swept: SweepResult) -> list[AccuracyCheck]:
    fits = [swept.responses[name] for name in LIMIT_STATES]
    errors = [fit.leave_one_out / max(fit.values) for fit in fits if fit.leave_one_out is not None]
    return [_check(Message("Fitted stresses, leave-one-out"), max(errors), 0.02)] if errors else []


@dataclass(frozen=True)
class Verified:
    """A model whose stress at the governing design point of one scenario was held against a full solution."""

    model: RandomGate
    error: float
    corrected: float  # by how much that stress was corrected beforehand
    kept_higher: bool = False  # whether it was left above the full solution's

    def check(self, where: str) -> AccuracyCheck:
        name = Message(
            "Stress at the governing design point against a full solution, {where}; corrected by {corrected:+z.1%}",
            where=where,
            corrected=self.corrected,
        )
        if self.kept_higher:
            name = Message("{check}. Ours is the higher in this deep local dip, and is kept", check=name)
            return AccuracyCheck(name, float(self.error), STRESS_LIMIT, True)
        return _check(name, self.error, STRESS_LIMIT)


def verified(model: RandomGate, scenario: Scenario) -> Verified:
    """Where the linear forces are off, that limit state's stresses are scaled to the full solution's. The design
    point then moves, or another takes over, and is solved in full in its turn.

    A lower stress in a thin place is put down to its thinness, so that it helps no place that is less thin. Nor is
    one place trusted to lower the others by much.
    """
    for left in reversed(range(_CORRECTIONS + 1)):
        point = model.governing(scenario)[1]
        own = model.given(point.rare)
        point = own.mirrored(point)
        ratio = own.in_full(point, scenario) / own.at(point).max()
        known = own.corrections.get(point.state.response, Correction())
        kept = own.kept(point.lost, point.dip)[0].item() if point.site.shed.any() else 1.0
        corrected = known.factor * kept**known.shed
        if ratio < 1 - STRESS_LIMIT and kept < _THIN and corrected * ratio < _MOST_RELIEF:
            return Verified(model, 1 / ratio - 1, corrected - 1, kept_higher=True)
        if abs(ratio - 1) <= 0.7 * STRESS_LIMIT or not left:
            break
        shed = known.shed + math.log(ratio) / math.log(kept) if kept < _THIN else -1.0
        better = (
            replace(known, shed=shed)
            if 0 <= shed <= _MOST_SHED
            else replace(known, factor=known.factor * ratio)
        )
        model = model.corrected(point, better)
    return Verified(model, abs(1 / ratio - 1), corrected - 1)


def verified_cases(model: RandomGate) -> tuple[RandomGate, list[AccuracyCheck]]:
    """Each rare case on its own, as it is today."""
    each = {name: verified(one.model, TODAY) for name, one in model.rare.items()}
    rare = {name: replace(one, model=each[name].model) for name, one in model.rare.items()}
    return replace(model, rare=rare), [one.check(Message("{case}", case=name)) for name, one in each.items()]


def verified_search(
    model: RandomGate,
    path: Callable[[float], Scenario],
    search: Callable[[RandomGate, float | None], float | None],
    end: float,
    target: float,
) -> tuple[float | None, Verified | None]:
    """Where the target is lost along a path, once the stress there is right; or None if it holds to the `end`.

    `search` takes a guess. The end is checked too, unless β is well clear of its target there.
    """
    found, there = search(model, None), None
    for _ in range(2):
        if found == 0 or (found is None and model.system_beta(path(end)) > target + _CLEAR):
            break
        there = verified(model, path(found or end))
        if there.model is model:
            break
        model, found = there.model, search(there.model, found)
    return found, there


def sample_checks(today: Outcome, closed: Outcome) -> list[AccuracyCheck]:
    found = [_check(Message("Sampling CoV of the system's Pf"), today.cov, 0.15)]
    if closed is not today:
        # Leaving a load case out cannot make anything weaker, so two samples that say so have missed something.
        both, alone = (np.array([one.beta, *(mode.beta for mode in one.modes)]) for one in (today, closed))
        drops = (np.minimum(both, REMOTE) - alone) / np.maximum(np.abs(both), 1.0)
        found.append(_check(Message("Fall in any β when hoisting is left out"), max(drops.max(), 0.0), 0.02))
    return found


def failed(checks: Iterable[AccuracyCheck], kind: Kind = Kind.ACCURACY) -> Iterator[Finding]:
    for check in checks:
        if not check.passes:
            finding = Message(
                "An accuracy check failed: {name}, {error:.1%} against {limit:.1%}.",
                name=check.name,
                error=check.error,
                limit=check.limit,
            )
            yield Finding(kind, WHOLE_GATE, finding, _REMEDIES[kind])


def _check(name: str, error: float | np.floating, limit: float) -> AccuracyCheck:
    return AccuracyCheck(name, float(error), limit, bool(error <= limit))
