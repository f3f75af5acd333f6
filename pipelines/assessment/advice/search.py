"""The one search behind all advice: how far along a path the gate still passes.

A path makes the gate worse as its number grows: later, under higher water, or thinner. It may start from a repair.
Three steps each shorten the reach along it, the cheapest first: the screens by formula, then β, then buckling.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from ....fem.buckling.threshold import Buckled
from ..beta.accuracy import CLEAR, Verified, verified
from ..beta.gate_beta import system_beta
from ..beta.target_search import crossing
from ..findings import Finding
from ..model.random_gate import RandomGate
from ..model.scenario import Scenario
from ..screens.screen import Screen
from .arm_lengths import lengths_could_decide, with_lengths_at
from .stop import Stop

Path = Callable[[float], Scenario]

SAMPLE_ERROR = 0.01  # in β, of the shorter sample that a search takes: a limit is to pass when it is put back
# A step back from a buckle aims this far above the threshold, since a thicker plate draws more force.
_AIM = 1.07
_STEPS_BACK = 6


@dataclass(frozen=True)
class Reach:
    """How far along a path the gate passes: None if not even at its start. With neither a `stop` nor `by_target`, that
    is the path's end."""

    furthest: float | None
    stop: Stop | None = None
    by_target: bool = False
    verified: Verified | None = None  # the check of the stress where β's step ended, if one was made


@dataclass(frozen=True)
class Search:
    model: RandomGate
    screen: Screen
    target: float
    verify: bool = True  # whether the stress and the arms' lengths are found anew where β's step ends
    ignored: frozenset[tuple[str, str]] = (
        frozenset()
    )  # kinds and subjects of findings at which it does not stop

    def along(self, path: Path, start: float, end: float, guess: float | None = None) -> Reach:
        reach = self.by_formula(path, start, end)
        reach = self.by_beta(path, start, reach, guess)
        return self.by_buckling(path, start, reach)

    def findings(self, scenario: Scenario) -> Iterator[Finding]:
        return (f for f in self.screen.by_formula(scenario) if (f.kind, f.subject) not in self.ignored)

    def by_formula(self, path: Path, start: float, end: float) -> Reach:
        if not any(self.findings(path(end))):
            return Reach(end)
        held, lost = bisect(lambda x: not any(self.findings(path(x))), start, end, 1e-4)
        finding = next(self.findings(path(lost)))
        return Reach(held, Stop(str(finding.kind), str(finding.subject)))

    def by_beta(self, path: Path, start: float, reach: Reach, guess: float | None = None) -> Reach:
        """Where the target is lost, if that is within `reach`, once the stress there is right.

        If the target holds, the stress is checked at the end of the reach, unless β is well clear there.
        """
        if reach.furthest is None:
            return reach
        end = reach.furthest
        model = self.model
        lost = self._crossing(model, path, start, end, guess)
        checked = None
        for _ in range(2 if self.verify else 0):
            if lost == 0 or (lost is None and system_beta(model, path(end)) > self.target + CLEAR):
                break
            checked = verified(model, path(lost or end))
            if checked.model is model:
                break
            model = checked.model
            lost = self._crossing(model, path, start, end, lost)
        if self.verify and lost != 0:
            sooner = self._with_longer_arms(model, path, start, lost or end)
            lost = lost if sooner is None else sooner
        if lost is None:
            return replace(reach, verified=checked)
        return Reach(lost, by_target=True, verified=checked)

    def _with_longer_arms(self, model: RandomGate, path: Path, start: float, end: float) -> float | None:
        """Where the target is lost before `end`, once the arms' lengths are found anew at each trial."""
        if not lengths_could_decide(model, path(end), self.target):
            return None
        return crossing(
            lambda x: system_beta(with_lengths_at(model, path(x)), path(x)), self.target, start, end, end
        )

    def _crossing(
        self, model: RandomGate, path: Path, start: float, end: float, guess: float | None
    ) -> float | None:
        first = end if guess is None else min(guess, end)
        step = math.inf if guess is None else 0.05 * (end - start)
        return crossing(lambda x: system_beta(model, path(x)), self.target, start, end, first, step=step)

    def by_buckling(self, path: Path, start: float, reach: Reach) -> Reach:
        """Each test factors the gate. So each mode that is found says how far to step back, and that is tested next."""
        if reach.furthest is None or (buckled := self.screen.buckled(path(reach.furthest))) is None:
            return reach
        stop = Stop("buckling", self.screen.part_of(buckled, path(reach.furthest)))
        if path(start).head == path(reach.furthest).head:
            furthest = self._stepping_back(buckled, path, start, reach.furthest)
        else:  # a mode does not tell how a plate's forces follow the water level
            furthest = bisect(lambda x: self.screen.stands(path(x)), start, reach.furthest, 0.04)[0]
        self.screen.start_afresh()
        return Reach(furthest, stop, verified=reach.verified)

    def _stepping_back(self, buckled: Buckled, path: Path, start: float, buckles_at: float) -> float | None:
        for steps_left in reversed(range(_STEPS_BACK)):
            if buckles_at == start:
                break
            tried = self.step_back(buckled, path, start, buckles_at) if steps_left else start
            if (mode := self.screen.buckled(path(tried))) is None:
                return tried
            buckled = mode
            buckles_at = tried
        return None

    def step_back(self, buckled: Buckled, path: Path, start: float, buckles_at: float) -> float:
        """To where Rayleigh's quotient of the mode clears the threshold, with the forces as they are."""
        if buckled.energy is None:
            return (start + buckles_at) / 2

        def clears(x: float) -> bool:
            return buckled.parts(self.model.worse_side(path(x))).sum() >= _AIM

        return bisect(clears, start, buckles_at, 0.002)[0] or start


def bisect(
    holds: Callable[[float], bool], start: float, fails_at: float, share: float
) -> tuple[float | None, float]:
    """The last x at which something was seen to hold, and the first at which not; to a share of the range."""
    low = start
    high = fails_at
    while high - low > share * (fails_at - start):
        middle = (low + high) / 2
        if holds(middle):
            low = middle
        else:
            high = middle
    held_somewhere = low > start or (high > low and holds(start))
    return (low, high) if held_somewhere else (None, start)
