"""How accurate an assessment was. Equilibrium and the water load are not here: a run that misses them stops."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...reliability.message import Message
from ...reliability.series import with_probability
from ..studies.sweep import LIMIT_STATES, SweepResult
from .findings import WHOLE_GATE, Finding, Kind
from .member_reliability import REMOTE
from .outcomes import Outcome
from .random_gate import RandomGate
from .scenario import TODAY, Scenario

STRESS_LIMIT = 0.01
# Linear forces that are further off than this at one place cannot be trusted at those that were not solved in full.
CORRECTION_LIMIT = 0.10
_CORRECTIONS = 6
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
    excess: float  # of its stress over the full solution's, as a share of that; negative if it is too low
    corrected: float  # the most by which any of its stresses has been raised

    @property
    def error(self) -> float:
        return abs(self.excess)

    def check(self, where: str, most_corrected: float = CORRECTION_LIMIT) -> AccuracyCheck:
        """A correction makes its own point right by construction, so its size is held against a limit too."""
        if self.corrected > most_corrected:
            name = Message("Correction of a stress to a full solution, {where}", where=where)
            return _check(name, self.corrected, most_corrected)
        name = Message(
            "Stress at the governing design point against a full solution, {where}; corrected by {corrected:+z.1%}",
            where=where,
            corrected=self.corrected,
        )
        if self.excess > STRESS_LIMIT:
            name = Message("{check}. Ours is the higher, and is kept", check=name)
            return AccuracyCheck(name, self.error, STRESS_LIMIT, True)
        return _check(name, self.error, STRESS_LIMIT)


def verified(model: RandomGate, scenario: Scenario) -> Verified:
    """The model, with its stresses raised wherever a full solution at the governing design point gives more.

    That limit state's stresses are all raised alike. The design point then moves, or another takes over, and is solved
    in full in its turn. No stress is ever lowered: one place that is too high says nothing of the others.
    """
    for corrections_left in reversed(range(_CORRECTIONS + 1)):
        point = model.governing(scenario)[1]
        in_its_case = model.given(point.rare)
        point = in_its_case.mirrored(point)
        full_over_linear = float(in_its_case.in_full(point, scenario) / in_its_case.at(point).max())
        if full_over_linear <= 1 + 0.7 * STRESS_LIMIT or not corrections_left:
            break
        model = model.corrected(point, full_over_linear)
    every_case = [model.given(name) for name in (None, *model.rare)]
    factors = [factor for case in every_case for factor in case.corrections.values()]
    return Verified(model, 1 / full_over_linear - 1, max(factors, default=1.0) - 1)


def correction_limit(beta: float, target: float) -> float:
    """The largest correction that leaves a verdict standing: a tenth, or more if β has room for a greater error."""
    return CORRECTION_LIMIT * max((beta - target) / _CLEAR, 1.0)


def verified_cases(model: RandomGate, target: float) -> tuple[RandomGate, list[AccuracyCheck]]:
    """Each rare case on its own, as it is today."""
    rare, checks = {}, []
    for name, case in model.rare.items():
        checked = verified(case.model, TODAY)
        rare[name] = replace(case, model=checked.model)
        beta = with_probability(case.probability, checked.model.system_beta(TODAY))
        checks.append(checked.check(Message("{case}", case=name), correction_limit(beta, target)))
    return replace(model, rare=rare), checks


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
