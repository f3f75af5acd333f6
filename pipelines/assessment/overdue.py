"""A verdict is for the day of the survey. This finds whether it still holds on the day of the run."""

import datetime
from collections.abc import Iterator

from ...reliability.message import Message
from .findings import WHOLE_GATE, Finding, Kind
from .life import Life
from .random_gate import RandomGate
from .scenario import Scenario
from .screening import Screen
from .verdict import years_since

_SURVEY_AGAIN = Message("Survey the gate again.")


def overdue(
    model: RandomGate, screen: Screen, life: Life, target: float, surveyed: datetime.date | None
) -> Iterator[Finding]:
    """A finding if the gate met its target when it was surveyed, and its years left have run out since."""
    if surveyed is None or life.status == "below_target":
        return
    elapsed = years_since(surveyed)
    this_year = str(
        datetime.date.today().year
    )  # the steel goes on corroding, so an acceptance lasts no longer
    if life.status == "unknown_rate" and elapsed > model.analysis.gate.criteria.inspection_interval_years:
        text = Message(
            "The survey of {date} is older than the inspection interval, and no rate shows how the gate has "
            "corroded since.",
            date=surveyed,
        )
        yield Finding(Kind.LIFE_RUN_OUT, WHOLE_GATE, text, _SURVEY_AGAIN, basis=this_year)
    last_shown = life.horizon_years if life.status == "beyond_horizon" else life.remaining_years
    if last_shown is None or elapsed <= last_shown:
        return
    now = Scenario(years=elapsed)
    if life.limited_by == "target" or model.system_beta(now) < target:
        text = Message(
            "The gate met its target when it was surveyed on {date}, but its years left have run out since: at "
            "the present corrosion rates β is under the target by now.",
            date=surveyed,
        )
        yield Finding(Kind.TARGET_LOST, WHOLE_GATE, text, _SURVEY_AGAIN)
    elif found_by_now := [finding.text for finding in screen.ahead(now)]:
        text = Message(
            "The gate met its target when it was surveyed on {date}, but its years left have run out since, "
            "because of {cause}.",
            date=surveyed,
            cause=life.stop.text if life.stop else found_by_now[0],
        )
        yield Finding(Kind.LIFE_RUN_OUT, WHOLE_GATE, text, _SURVEY_AGAIN, basis=this_year)
