"""When to survey again, and where more readings would settle the most."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from ....reliability.index import pf_from_beta
from ...inputs.gates.schema import GateFile
from ..beta.gate_beta import member_betas
from ..model.random_gate import RandomGate
from ..model.scenario import Scenario
from .life import Life

_LISTED, _WORTH = 6, 0.01  # members, and the share of the members' summed Pf that one must be able to settle


@dataclass(frozen=True)
class Inspection:
    """The latest time for the next one, from the survey. `limited_by` is life, interval, or verdict if it is due
    now."""

    years: float
    date: datetime.date | None  # None if the survey has none
    limited_by: str


@dataclass(frozen=True)
class MoreReadings:
    """A member in the year in which the life ends. `share` is the part of the members' summed Pf that is its doubt."""

    readings: int
    assumed: bool  # then all of its Pf rests on an assumption, and counts
    beta: float
    beta_if_known: float  # if its mean loss were known, and were as expected
    share: float


def next_inspection(gate: GateFile, life: Life, surveyed: datetime.date | None) -> Inspection:
    """Half-way to the low end of the years left, so that a faster rate is seen in time. Without a rate, a second
    survey is what gives one, and half the longest interval is taken."""
    longest = gate.criteria.inspection_interval_years
    if life.status in ("below_target", "undetermined"):
        years, why = 0.0, "verdict"
    elif life.range_years and life.range_years[0] / 2 < longest:
        # Under the harsher assumptions the gate may fall short today, which is no date.
        years, why = max(life.range_years[0] / 2, min(1.0, (life.remaining_years or 2.0) / 2)), "life"
    else:
        years, why = longest / 2 if life.status == "unknown_rate" else longest, "interval"
    return Inspection(years, surveyed and surveyed + datetime.timedelta(int(365.25 * years)), why)


def more_readings(model: RandomGate, then: Scenario, betas: Mapping[str, float]) -> dict[str, MoreReadings]:
    settled = member_betas(model, replace(then, settled=True))
    total = sum(map(pf_from_beta, betas.values()))
    members = {}
    for name, beta in betas.items():
        accounts = [
            model.corroding.condition.governing(plate)
            for plate in np.flatnonzero(model.components.names == name).tolist()
        ]
        assumed = any(account.source.startswith("assumed") for account in accounts)
        part = (pf_from_beta(beta) - pf_from_beta(settled[name]) * (not assumed)) / max(total, 1e-300)
        members[name] = MoreReadings(
            min(account.readings for account in accounts), assumed, beta, settled[name], part
        )
    ranked = sorted(members.items(), key=lambda item: -item[1].share)
    return {name: member for name, member in ranked[:_LISTED] if member.share >= _WORTH}
