"""β is for the day of the survey. This finds whether a pass still holds on the day of the run."""

import datetime
import math
from collections.abc import Iterator, Mapping
from typing import Any

from ....reliability.message import Message
from ... import clock
from ...inputs.gates.schema import GateFile
from ..beta.gate_beta import system_beta
from ..findings import WHOLE_GATE, Finding, Kind
from .life import Life, after
from .search import Search
from .stop import Stop

_SURVEY_AGAIN = Message("Survey the gate again.")


def overdue(search: Search, life: Life | None, surveyed: datetime.date | None) -> Iterator[Finding]:
    """The findings of a gate that met its target when it was surveyed, and whose years left have run out since.

    Without a `life`, the gate is carried forward to the day of the run and checked there. So it is if only some of its
    rates are known: the other plates then stay as they were, so the check can only show that a pass has run out.
    """
    if surveyed is None or (life and life.status == "below_target"):
        return
    if None in search.model.rates:
        yield from past_inspection_interval(search.model.analysis.gate, surveyed)
        life = None
    if not any(search.model.rates):
        return
    elapsed = clock.years_since(surveyed)
    if elapsed <= 0 or (life and elapsed <= _years_shown(life)):
        return
    now = after(elapsed)
    by_formula = search.by_formula(after, 0.0, elapsed)
    # Past a screen the model need not hold, so β is checked in full only up to there.
    is_lost = life.limited_by == "target" if life else search.by_beta(after, 0.0, by_formula).by_target
    if is_lost or system_beta(search.model, now) < search.target:
        text = Message(
            "The gate met its target when it was surveyed on {date}, but its years left have run out since: at "
            "the present corrosion rates β is under the target by now.",
            date=surveyed,
        )
        yield Finding(Kind.TARGET_LOST, WHOLE_GATE, text, _SURVEY_AGAIN)
        return
    held_for = f"{by_formula.furthest or 0.0:.1f} years" if by_formula.stop else ""
    # One finding for each cause, so that accepting the first does not hide those that have come since.
    for reached in search.screen.ahead(now):
        part = None if reached.subject == WHOLE_GATE else str(reached.subject)
        text = Message(
            "The gate met its target when it was surveyed on {date}, but its years left have run out since, "
            "because of {cause}.",
            date=surveyed,
            cause=Stop(str(reached.kind), part).text,
        )
        basis = f"β {system_beta(search.model):.1f}, {held_for}, in {clock.today().year}"
        yield Finding(Kind.LIFE_RUN_OUT, reached.subject, text, _SURVEY_AGAIN, basis=basis)


def _years_shown(life: Life) -> float:
    if life.status == "beyond_horizon":
        return life.horizon_years
    return math.inf if life.remaining_years is None else life.remaining_years


def past_inspection_interval(gate: GateFile, surveyed: datetime.date | None) -> Iterator[Finding]:
    """A finding if the survey is older than the inspection interval. It is for a run that gives no years left."""
    interval = gate.criteria.inspection_interval_years
    if surveyed is None or clock.years_since(surveyed) <= interval:
        return
    text = Message(
        "The survey of {date} is older than the inspection interval of {years:g} years, and this run cannot show "
        "how the gate has corroded since.",
        date=surveyed,
        years=interval,
    )
    # The steel goes on corroding, so an acceptance ends with the calendar year.
    yield Finding(Kind.LIFE_RUN_OUT, WHOLE_GATE, text, _SURVEY_AGAIN, basis=str(clock.today().year))


def pass_has_expired(results: Mapping[str, Any]) -> bool:
    """Whether a stored results.json holds a pass whose years have run out, so that the gate must be assessed again."""
    verdict = results["verdict"]
    if not (verdict["passes"] and verdict["surveyed"]):
        return False
    if checked_on := verdict.get("checked_on"):
        return clock.today() > datetime.date.fromisoformat(checked_on)
    life = results["life"]
    if life is None or life["status"] == "unknown_rate":
        years_shown = results["inputs"]["criteria"]["inspection_interval_years"]
    elif life["status"] == "beyond_horizon":
        years_shown = life["horizon_years"]
    else:
        years_shown = life["remaining_years"]
    elapsed = clock.years_since(datetime.date.fromisoformat(verdict["surveyed"]))
    return years_shown is not None and elapsed > years_shown
