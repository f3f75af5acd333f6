"""How accurate an assessment was. Equilibrium and the water load are not here: a run that misses them stops."""

from dataclasses import dataclass, replace

import numpy as np

from ....reliability.message import Message
from ....reliability.series import with_probability
from ..model.random_gate import RandomGate
from ..model.scenario import TODAY, Scenario
from .design_point import demand_at
from .full_solution import demand_in_full, made_symmetric, others_over_linear
from .gate_beta import close_behind, governing, system_beta
from .outcomes import REMOTE, Outcome

STRESS_LIMIT = 0.01
# Linear forces that are further off than this at one place cannot be trusted at those that were not solved in full.
CORRECTION_LIMIT = 0.10
_CORRECTIONS = 6
_CORRECTED_FROM = 1 + 0.7 * STRESS_LIMIT
CLEAR = 0.7  # in β: more than an error of a tenth in a stress would take


@dataclass(frozen=True)
class AccuracyCheck:
    """A relative error and its limit."""

    name: str
    error: float
    limit: float
    passes: bool

    @classmethod
    def of(cls, name: str, error: float | np.floating, limit: float) -> "AccuracyCheck":
        return cls(name, float(error), limit, bool(error <= limit))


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
            return AccuracyCheck.of(name, self.corrected, most_corrected)
        name = Message(
            "Stress at the governing design point against a full solution, {where}; corrected by {corrected:+z.1%}",
            where=where,
            corrected=self.corrected,
        )
        if self.excess > STRESS_LIMIT:
            name = Message("{check}. Ours is the higher, and is kept", check=name)
            return AccuracyCheck(name, self.error, STRESS_LIMIT, True)
        return AccuracyCheck.of(name, self.error, STRESS_LIMIT)


def verified(model: RandomGate, scenario: Scenario) -> Verified:
    """The model, with its stresses raised wherever a full solution at the governing design point gives more.

    That limit state's stresses are all raised alike. The design point then moves, or another takes over, and is solved
    in full in its turn. No stress is ever lowered: one place that is too high says nothing of the others.
    """
    for corrections_left in reversed(range(_CORRECTIONS + 1)):
        point = governing(model, scenario)
        event = replace(model.given(point.rare), mesh_misses={})  # the full solution has the same mesh
        point = made_symmetric(event, point)
        full_over_linear = demand_in_full(event, point, scenario) / float(demand_at(event, point).max())
        if full_over_linear <= _CORRECTED_FROM or not corrections_left:
            break
        model = model.corrected(point.state.name, point.rare, full_over_linear)
    if scenario != TODAY:
        # Far from where forces were linearised, a limit state that seems not to govern may be too low as well.
        others = sorted(close_behind(event, scenario) - {point.state.name})
        for check, ratio in others_over_linear(event, point, scenario, others).items() if others else ():
            if ratio > _CORRECTED_FROM:
                model = model.corrected(check, point.rare, ratio)
    factors = [factor for _, _, gate in model.events() for factor in gate.corrections.values()]
    return Verified(model, 1 / full_over_linear - 1, max(factors, default=1.0) - 1)


def correction_limit(beta: float, target: float) -> float:
    """The largest correction that leaves a verdict standing: a tenth, or more if β has room for a greater error."""
    return CORRECTION_LIMIT * max((beta - target) / CLEAR, 1.0)


def verified_cases(model: RandomGate, target: float) -> tuple[RandomGate, list[AccuracyCheck]]:
    """Each rare case on its own, as it is today."""
    rare = {}
    checks = []
    for name, case in model.rare.items():
        checked = verified(case.model, TODAY)
        rare[name] = replace(case, model=checked.model)
        beta = with_probability(case.probability, system_beta(checked.model, TODAY))
        checks.append(checked.check(Message("{case}", case=name), correction_limit(beta, target)))
    return replace(model, rare=rare), checks


def sample_checks(today: Outcome, closed: Outcome) -> list[AccuracyCheck]:
    checks = [AccuracyCheck.of(Message("Sampling CoV of the system's Pf"), today.cov, 0.15)]
    if closed is not today:
        # Leaving a load case out cannot make anything weaker, so two samples that say so have missed something.
        with_all = np.array([today.beta, *(state.beta for state in today.states.values())])
        closed_alone = np.array([closed.beta, *(state.beta for state in closed.states.values())])
        falls = (np.minimum(with_all, REMOTE) - closed_alone) / np.maximum(np.abs(with_all), 1.0)
        checks.append(
            AccuracyCheck.of(Message("Fall in any β when hoisting is left out"), max(falls.max(), 0.0), 0.02)
        )
    return checks
