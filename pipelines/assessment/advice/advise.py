"""The years left and the actions, unless a finding forbids any promise."""

import datetime
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import IntEnum, auto

from ....reliability.message import Message
from ... import clock
from ...studies.analysis import Progress
from ..acceptance import with_acceptances
from ..beta.accuracy import AccuracyCheck, Verified
from ..findings import Finding, Kind
from ..results.members import SystemResult
from ..results.today import Today
from ..screens.accuracy import failed
from ..screens.collect import Screened
from ..screens.mesh_weaknesses import misses_of, with_misses
from .actions import Actions, actions_for
from .life import Life, life_of, life_today
from .overdue import overdue
from .search import Search
from .thickness_limits import no_limits, thickness_limits
from .water_limit import NO_LEVEL, allowed_water, highest_water

# Advice looks for findings of these kinds again in every state that it tries, and stops at them. So a gate that fails
# with one of them can still be told what would help. It cannot with any other that blocks.
_FOLLOWED_BY_ADVICE = (
    Kind.BEARING,
    Kind.BOW,
    Kind.BUCKLING,
    Kind.DEEP_PIT,
    Kind.DEFLECTION,
    Kind.HOIST,
    Kind.LEAST_THICKNESS,
    Kind.MODEL_RANGE,
    Kind.OVERFLOW,
    Kind.SLENDER_PLATE,
    Kind.TIPPING,
)


class Wanted(IntEnum):
    """How much advice."""

    NOTHING = auto()
    LIFE = auto()
    ALL = auto()


@dataclass(frozen=True, kw_only=True)
class Advice:
    life: Life | None = None
    actions: Actions | None = None
    accuracy: tuple[AccuracyCheck, ...] = ()  # of the stresses where it ends
    findings: tuple[Finding, ...] = ()
    checked_on: datetime.date | None = None  # without years left: the day up to which a pass was shown

    @property
    def years_left(self) -> float | None:
        return self.life.remaining_years if self.life else None


def advise(
    today: Today, screened: Screened, surveyed: datetime.date | None, progress: Progress, wanted: Wanted
) -> Advice:
    """Even if none is `wanted`, the gate is carried forward from its survey, since a pass may have run out."""
    search = Search(today.model, screened.screen, today.system.target)
    gate = today.model.analysis.gate
    may_promise = not _forbid_promises(screened.findings, today.system)
    if wanted is Wanted.NOTHING:
        run_out = overdue(search, None, surveyed) if may_promise and today.system.passes else ()
        return Advice(findings=tuple(run_out), checked_on=surveyed and clock.today())

    # A water level or a thickness that is put back into the gate file has to pass, mesh and all.
    for_limits = replace(search, model=with_misses(today.model, misses_of(today.model, today.members)))
    accuracy: list[AccuracyCheck] = []
    water = NO_LEVEL
    at_its_end = None
    if may_promise:
        progress(Message("reliability against time"), 0.0)
        life, at_its_end = life_of(search, today.outcome)
        accuracy += _accuracy(at_its_end, Message("where the years left end"))
    if may_promise and wanted is Wanted.ALL:
        progress(Message("highest water level"), 0.2)
        water, at_highest_water = highest_water(for_limits, today.system.beta)
        accuracy += _accuracy(at_highest_water, Message("at the highest water level"))
    findings = with_acceptances(failed(accuracy), gate.accepted)
    may_promise = may_promise and not _forbid_promises(findings, today.system)

    if may_promise:
        findings += with_acceptances(overdue(search, life, surveyed), gate.accepted)
        water = allowed_water(water, [*screened.findings, *findings], gate)
    else:
        life = life_today(today.model, today.outcome, search.target)
        water = NO_LEVEL
    has_some_rates = life.status == "unknown_rate" and any(today.model.rates)
    checked_on = clock.today() if surveyed and has_some_rates else None
    advice = Advice(life=life, accuracy=tuple(accuracy), findings=tuple(findings), checked_on=checked_on)
    if wanted is Wanted.LIFE:
        return advice

    progress(Message("thickness limits"), 0.4)
    limits = thickness_limits(for_limits) if may_promise else no_limits(today.model)
    progress(Message("repair options"), 0.7)
    in_the_end = at_its_end.model if at_its_end and may_promise else today.model
    actions = actions_for(search, in_the_end, life, water, limits, surveyed, may_promise=may_promise)
    return replace(advice, actions=actions)


def _accuracy(checked: Verified | None, where: str) -> list[AccuracyCheck]:
    """Advice ends far from today's state, where a correction of any size is to be expected and only cuts it shorter."""
    return [checked.check(where, most_corrected=math.inf)] if checked else []


def _forbid_promises(findings: Sequence[Finding], system: SystemResult) -> bool:
    blocking = [finding for finding in findings if finding.blocks]
    if system.passes:
        return bool(blocking)
    if any(finding.kind not in _FOLLOWED_BY_ADVICE for finding in blocking):
        return True
    # These cases keep their own levels, so no advice changes what is found about their water.
    in_those = (f for f in blocking if f.subject in ("flood", "flood_hoisting", "reverse_head"))
    return any(finding.kind is not Kind.BUCKLING for finding in in_those)
