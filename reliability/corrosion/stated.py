"""Losses and rates that the gate file states. They are taken at their word, until readings show otherwise."""

import math
from dataclasses import replace

from scipy import optimize, special

from .account import PRESENT_RATE_COV, Account, Source, between_members
from .history import History
from .loss import MOST_SKEW
from .records import Records, Scope, Stated, StatedRate, Subject


def stated_account(stated: Stated, records: Records) -> Account:
    """Without a rate of its own, it takes the fastest of the gate's age and of the wider statements, as readings do.

    The rate from the age has the doubt of any such rate.
    """
    age = records.age
    lifetime = age.lifetime_rate(stated.mean)
    wider = [] if stated.scope is Scope.UNSURVEYED else rates_for(stated.subject, records)
    rates = [rate for rate in (lifetime, *(each.rate for each in wider)) if rate is not None]
    pooled = stated.subject.is_pooled
    return Account(
        source=Source.ASSUMED_GIVEN if stated.scope is Scope.UNSURVEYED else Source.GATE_FILE,
        origin=stated.source,
        name=stated.source if stated.scope is Scope.MEMBERS else None,
        exposure=age.exposure(),
        mean=stated.mean,
        shared=float(pooled),
        between=between_members(stated.mean, stated.sd) if pooled else 0.0,
        scatter=stated.sd,
        local_skew=_skew_of(stated),
        sd=stated.sd,
        whole_sd=stated.sd,
        family=stated.family if stated.mean else "normal",
        rate=max(rates, default=None) if stated.rate is None else stated.rate,
        rate_doubt=PRESENT_RATE_COV * (lifetime or 0.0) if stated.rate is None else 0.0,
    )


def read_account(history: History, records: Records) -> Account:
    """The account of a subject's readings, at the fastest of its own rate and those that are stated for it."""
    account = history.account
    if rates := [stated.rate for stated in rates_for(history.subject, records)]:
        return replace(account, rate=max(account.rate or 0.0, *rates))
    return account


def rates_for(subject: Subject, records: Records) -> list[StatedRate]:
    return [stated for stated in records.rates if subject.plates <= stated.subject.plates]


def _skew_of(stated: Stated) -> float:
    """That of the stated law."""
    if stated.family == "normal" or not (stated.mean and stated.sd):
        return 0.0
    cov = stated.sd / stated.mean
    if cov >= 1:
        return MOST_SKEW
    skews = {"gamma": 2 * cov, "lognormal": 3 * cov + cov**3, "weibull": _weibull_skew(cov)}
    return min(max(skews[stated.family], 0.0), MOST_SKEW)


def _weibull_skew(cov: float) -> float:
    if cov < 0.3:  # narrower ones lean the other way
        return 0.0

    def moment(order: int, shape: float) -> float:
        return float(special.gamma(1 + order / shape) / special.gamma(1 + 1 / shape) ** order)

    shape = optimize.brentq(lambda shape: math.sqrt(moment(2, shape) - 1) - cov, 0.9, 5.0)
    return (moment(3, shape) - 3 * cov**2 - 1) / cov**3
