"""What to doubt in a group's statistics: its outliers, its members, and its fit."""

import re
import statistics
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ....geometry.message import Message
from .extract import Record
from .group_statistics import SurveyedMember, depths_of
from .layout import Kind
from .questions import Question, say
from .results import Finding, GroupStatistics
from .words.identity import KNOWN_LABELS
from .words.lengths import fold

OUTLIER_SDS = 5.0
# Rolling tolerance and gauge error scatter this much: a few close readings make no outlier of the rest.
MIN_SCATTER_MM = 0.2
FEW_READINGS = 5
POOR_FIT = 0.01
_LEVEL_OR_SIDE = re.compile(r"[左右][上中下]?|[上下]|(?:(?:left|right|upper|lower) ?){1,2}")
_UNLIKE_MM = 0.5  # between two means
_OWN_MEDIAN = 3  # readings from which a member is judged by its own median


def outliers_of(members: Sequence[SurveyedMember], group: str) -> list[Finding]:
    """A member whose readings agree with each other is corroded, however far it stands from the rest."""
    of_group = [record for member in members for record in member.records]
    few = [record for member in members if len(member.records) < _OWN_MEDIAN for record in member.records]
    outliers = [*_outliers(few, of_group, group)] if few else []
    for member in (member for member in members if len(member.records) >= _OWN_MEDIAN):
        outliers += _outliers(member.records, member.records, group)
    return sorted(outliers, key=lambda outlier: (outlier.sheet or "", outlier.row))


def _outliers(judged: Sequence[Record], among: Sequence[Record], group: str) -> Iterator[Finding]:
    """The median and its absolute deviation, unlike the mean and sd, are not dragged along by the outlier."""
    depths = depths_of([record for record in among if record.series.kind is Kind.READINGS]) or depths_of(
        among
    )
    if not depths:
        return
    median = statistics.median(depths)
    scatter = max(1.4826 * statistics.median(abs(depth - median) for depth in depths), MIN_SCATTER_MM)
    for record in judged:
        depth = record.depth_mm or 0.0
        if record.series.kind is Kind.READINGS and abs(depth - median) > OUTLIER_SDS * scatter:
            reason = Message(
                "is a loss of {depth:.2f} mm where the median of {group} is {median:.2f} mm",
                depth=depth,
                group=group,
                median=median,
            )
            yield record.finding(reason)
        elif record.figure.doubt:
            yield record.finding(Message('has the remark "{remark}"', remark=record.figure.doubt))


def on_members(members: Sequence[SurveyedMember], group: str) -> Iterator[Question]:
    designs = {record.run.design_mm for member in members for record in member.records}
    if len(thicknesses := sorted(filter(None, designs))) > 1:
        yield Question(
            Message(
                "{group} has design thicknesses of {listing} mm; its remaining is that of the thinnest",
                group=group,
                listing=", ".join(f"{mm:g}" for mm in thicknesses),
            )
        )
    if headings := dict.fromkeys(member.heading for member in members if member.heading):
        yield Question(
            Message(
                "{group} pools readings under different headings ({listing}); if they are of different gates or"
                " inspections, give each its own sheet",
                group=group,
                listing=", ".join(headings),
            )
        )
    for member in members if group.startswith(("arm", "girder")) else ():
        places = {fold(record.figure.row.position).partition(" / ")[0] for record in member.records}
        is_unplaced = member.identity.level is None and member.identity.side is None
        if is_unplaced and len(places) > 1 and all(map(_LEVEL_OR_SIDE.fullmatch, places)):
            yield Question(
                Message(
                    "{group}: {listing} were taken as places on one member. If they are members of their own, "
                    "put them in the members' names",
                    group=group,
                    listing=", ".join(sorted(places)),
                )
            )
    strange = [
        member
        for member in members
        if set(re.findall(r"[^\W\d]{2,}", member.identity.number)) - set(KNOWN_LABELS)
    ]
    if 0 < len(strange) < len(members):
        name = strange[0].records[0].subject.name
        said = Message('"{name}" was counted in {group}, as a member of its own', name=name, group=group)
        yield Question(said, (say("names", "ignore", name, meaning=Message("if it is another part")),))


def on_pooling(members: Sequence[SurveyedMember]) -> Iterator[str]:
    """One member with unlike losses under two names may be two, in words that were not understood."""
    for member in members:
        by_name: dict[str, list[Record]] = defaultdict(list)
        for record in member.records:
            by_name[record.subject.name].append(record)
        means = {
            name: statistics.fmean(depths)
            for name, records in by_name.items()
            if (depths := depths_of(records))[1:]
        }
        if means and max(means.values()) - min(means.values()) > _UNLIKE_MM:
            best, worst = min(means, key=means.__getitem__), max(means, key=means.__getitem__)
            yield Message(
                '"{best}" and "{worst}" are taken as one member, though they have lost {less:.2f} mm and {more:.2f} mm',
                best=best,
                worst=worst,
                less=means[best],
                more=means[worst],
            )


def on_statistics(of_group: GroupStatistics, group: str) -> Iterator[str]:
    if of_group.count == 1:
        yield Message("{group} has one reading, which gives no standard deviation", group=group)
    elif of_group.count < FEW_READINGS:
        yield Message(
            "{group} has only {count} readings; its statistics are rough", group=group, count=of_group.count
        )
    if not of_group.fit.keeps_moments:
        yield Message(
            "{group} measures about as thick as designed, or thicker (was paint included?); its distribution"
            " was fitted with negative depths raised to zero",
            group=group,
        )
    if of_group.fit.p_value is not None and of_group.fit.p_value < POOR_FIT:
        yield Message(
            "{group}: the best distribution, {distribution}, fits poorly (p = {p:.3f})",
            group=group,
            distribution=of_group.fit.distribution,
            p=of_group.fit.p_value,
        )
