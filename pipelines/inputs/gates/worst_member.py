"""In the published method and the uniform model a plate group has one depth, so its worst member stands for all."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from ....reliability.growth import (
    PUBLISHED_COV,
    Measured,
    has_fallen,
    latest_slope,
    least_shown,
    lifetime_rate,
    rate_cov,
    rate_of,
    slope_through,
)
from ....reliability.message import Message
from .corrosion_tables import Corrosion

if TYPE_CHECKING:
    from ..survey import Survey
    from ..survey.results import MemberStatistics

    History = Sequence[tuple[Survey, MemberStatistics]]

# The depth that stands for a group is no less than any member's, up to this many sds above its mean.
TAIL = 3.0
_UNNAMED = (None, None, "")


@dataclass(frozen=True)
class Standing:
    """A member's depth on the date of the latest survey. `name` is None if the readings name no single member."""

    name: str | None
    source: str
    mean: float
    sd: float
    distribution: str
    rate: float | None


def histories_of(group: str, surveys: "Sequence[Survey]") -> "list[History]":
    """Each member's readings in turn. `surveys` are all of the gate's, oldest first."""
    found: dict[tuple, list[tuple[Survey, MemberStatistics]]] = {}
    for survey in (survey for survey in surveys if group in survey.groups):
        for member in survey.groups[group].by_member:
            found.setdefault(_key(member), []).append((survey, member))
    return list(found.values())


def surveyed_members(
    corrosion: Corrosion, group: str, surveys: "Sequence[Survey]", warnings: list[str], of_rates: list[str]
) -> list[Standing]:
    """Whatever has been measured counts until the same is measured again."""
    return [
        _loss(corrosion, group, _believed(group, history, warnings), surveys, warnings, of_rates)
        for history in histories_of(group, surveys)
    ]


def worst_member(group: str, losses: Sequence[Standing], warnings: list[str]) -> Standing:
    if len(losses) == 1:
        return losses[0]
    worst = max(losses, key=lambda loss: loss.mean)
    sd = (max(loss.mean + TAIL * loss.sd for loss in losses) - worst.mean) / TAIL
    rates = [loss.rate for loss in losses]
    warnings.append(
        Message(
            "{group}: where one depth thins the whole group, the worst of {count} members stands for all: "
            "{which}, with a mean loss of {mean:.2f} mm.",
            group=group,
            count=len(losses),
            which=worst.name or Message("readings that name no member"),
            mean=worst.mean,
        )
    )
    return replace(worst, sd=sd, rate=None if worst.rate is None else max(rate or 0.0 for rate in rates))


def _key(member: "MemberStatistics") -> tuple:
    """What makes a member the same in two files, whatever their wording."""
    return member.level, member.side, member.label


def _loss(
    corrosion: Corrosion,
    group: str,
    history: "History",
    surveys: "Sequence[Survey]",
    warnings: list[str],
    of_rates: list[str],
) -> Standing:
    survey, found = history[-1]
    today = surveys[-1]
    mean, ago = max(found.mean_mm, 0.0), years_between(survey, today)
    sd = _sd(survey, group, found)
    if survey.groups[group].sd_mm is None:
        warnings.append(
            Message(
                "{group} has one reading; its sd is assumed to be {cov:.2f} times that.",
                group=group,
                cov=PUBLISHED_COV,
            )
        )
    stated = getattr(corrosion, group)
    rate = stated.rate_mm_per_year if stated else None
    if rate is None:
        rate = _measured_rate(corrosion, group, history, surveys, of_rates)
    if ago and rate:
        mean, sd = mean + rate * ago, sd + rate * ago * rate_cov(mean, sd)
        warnings.append(
            Message(
                "{group} was last surveyed on {then}; its depth is carried forward to {today}.",
                group=group,
                then=survey.date,
                today=today.date,
            )
        )
    fit = found.fit
    fitted = corrosion.survey_distribution == "fitted" and fit.keeps_moments and mean > 0
    law = fit.distribution if fitted and fit.distribution != "constant" else "normal"
    return Standing(None if _key(found) == _UNNAMED else found.name, survey.source, mean, sd, law, rate)


def _measured_rate(
    corrosion: Corrosion,
    group: str,
    history: "History",
    surveys: "Sequence[Survey]",
    warnings: list[str],
) -> float | None:
    survey, today = history[-1][0], surveys[-1]
    measured = [_measured(s, group, m, today) for s, m in history]
    age = (corrosion.years_in_service, corrosion.coating_life_years, years_between(survey, today))
    lifetime, own = lifetime_rate(least_shown(measured[-1]), *age), slope_through(measured)
    whole = [(years_between(s, today), s.groups[group]) for s in surveys if group in s.groups]
    shared = slope_through([Measured(ago, g.count, g.mean_mm, g.sd_mm or 0.0) for ago, g in whole])
    rate, lately = rate_of(lifetime, own), latest_slope(measured)
    if lately and lately.rate > (lately.noise if rate is None else rate):
        # Corrosion speeds up as a coating fails, and a line through all the surveys would hide that.
        return lately.rate
    if own is None and shared and shared.rate > max(shared.noise, lifetime or 0.0):
        # Other members' readings can show that corrosion is faster here, but never that it is slower.
        return shared.rate
    if len(whole) > 1 and rate == lifetime:
        warnings.append(
            Message(
                "The surveys of {group} show no rate that stands clear of their scatter over a year or more; "
                "its lifetime rate is used.",
                group=group,
            )
        )
    return rate


def _believed(group: str, history: "History", warnings: list[str]) -> "History":
    """Steel does not grow back: readings that show clearly less loss than earlier ones were taken somewhere else."""
    kept = [history[0]]
    for survey, member in history[1:]:
        before = kept[-1][1]
        if has_fallen(*(_measured(s, group, m, survey) for s, m in (kept[-1], (survey, member)))):
            warnings.append(
                Message(
                    "{group}: {file} shows a loss of {mean:.2f} mm, where {earlier} showed {before:.2f} mm. The "
                    "earlier loss is kept; if the steel was renewed, leave the earlier survey out.",
                    group=group,
                    file=survey.source,
                    mean=member.mean_mm,
                    earlier=kept[-1][0].source,
                    before=before.mean_mm,
                )
            )
        else:
            kept.append((survey, member))
    return kept


def _measured(survey: "Survey", group: str, member: "MemberStatistics", today: "Survey") -> Measured:
    return Measured(years_between(survey, today), member.count, member.mean_mm, _sd(survey, group, member))


def _sd(survey: "Survey", group: str, member: "MemberStatistics") -> float:
    """A single reading borrows the scatter of its group."""
    options = (member.sd_mm, survey.groups[group].sd_mm, PUBLISHED_COV * max(member.mean_mm, 0.0))
    return next(sd for sd in options if sd is not None)


def years_between(earlier: "Survey", later: "Survey") -> float:
    return (later.date - earlier.date).days / 365.25 if earlier.date and later.date else 0.0
