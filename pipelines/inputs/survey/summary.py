"""The statistics of one inspection, group by group."""

import math
import re
import statistics
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ....geometry.groups import GROUPS
from ....reliability.depth_fit import DepthFit, fit_depths, fit_moments
from ....reliability.message import Message
from .campaigns import Campaign
from .depths import Point
from .entries import SUMMARY
from .identity import KNOWN_LABELS, Identity, heading_label
from .ledger import READING, Ledger
from .perforations import Hole
from .results import Account, Finding, GroupStatistics, MemberStatistics, Reading, Survey
from .words import fold

OUTLIER_SDS = 5.0
# Rolling tolerance and gauge error scatter this much: a few close readings make no outlier of the rest.
MIN_SCATTER_MM = 0.2
FEW_READINGS = 5
_OWN_MEDIAN = 3  # readings from which a member is judged by its own median
POOR_FIT = 0.01
MAX_LISTED = 50


def summarise(
    source: str, campaign: Campaign, holes: Sequence[Hole], ledger: Ledger, accounts: tuple[Account, ...]
) -> Survey:
    groups, outliers, cautions = {}, list[Finding](), list[str]()
    read = [point for point in campaign.points if point.depth_mm is not None]
    for group in GROUPS:
        if points := [point for point in read if point.entry.subject.member.group == group]:
            groups[group] = _statistics(points)
            outliers += sorted(_member_outliers(points, group), key=lambda one: (one.sheet or "", one.row))
            cautions += _cautions(points, group, groups[group])
    skipped = tuple(point.finding() for point in campaign.points if point.depth_mm is None)
    holed = tuple(hole.finding for hole in holes)
    notices = [
        *_listed(
            [
                Message("perforation, which the statistics do not cover: {finding}", finding=cell.text)
                for cell in holed[:MAX_LISTED]
            ],
            len(holed),
            "perforations",
        ),
        *ledger.warnings,
        *campaign.warnings,
        *_listed(
            [Message("skipped {finding}", finding=cell.text) for cell in skipped[:MAX_LISTED]],
            len(skipped),
            "skipped",
        ),
        *_listed(
            [
                Message("suspected outlier, kept: {finding}", finding=cell.text)
                for cell in outliers[:MAX_LISTED]
            ],
            len(outliers),
            "outliers",
        ),
        *cautions,
    ]
    return Survey(
        source,
        campaign.date,
        groups,
        skipped,
        tuple(outliers),
        tuple(dict.fromkeys(ledger.layout)),
        tuple(dict.fromkeys(notices)),
        tuple(_readings(read)),
        holed,
        accounts,
    )


def _readings(points: Sequence[Point]) -> Iterator[Reading]:
    return (
        one for point in points if point.entry.use != SUMMARY for one in [_reading(point)] * point.entry.count
    )


def _reading(point: Point) -> Reading:
    entry, about = point.entry, point.entry.subject
    position = " / ".join(filter(None, (about.position, entry.point))) or None
    level, side, _ = about.identity
    group, depth = about.member.group or "", point.depth_mm or 0.0
    return Reading(group, level, side, position, depth, entry.cell.name, about.name, entry.cell.sheet)


def _depths(points: Sequence[Point]) -> tuple[float, ...]:
    return tuple(d for p in points if p.entry.use != SUMMARY for d in [p.depth_mm or 0.0] * p.entry.count)


def _pooled(points: Sequence[Point], *, tested: bool) -> tuple[int, float, float | None, DepthFit]:
    """Count, mean, sd and law of all the points: the scatter within summaries adds to that between them."""
    count = sum(point.entry.count for point in points)
    mean = math.fsum(point.entry.count * (point.depth_mm or 0.0) for point in points) / count
    squares = math.fsum(
        (p.entry.count - 1) * p.sd_mm**2 + p.entry.count * ((p.depth_mm or 0.0) - mean) ** 2 for p in points
    )
    sd = round(math.sqrt(squares / (count - 1)), 12) if count > 1 else None
    depths = _depths(points)
    return (
        count,
        mean,
        sd,
        fit_depths(depths, tested=tested) if len(depths) == count else fit_moments(mean, sd or 0.0),
    )


def _statistics(points: Sequence[Point]) -> GroupStatistics:
    # No law passes a test against the few values that the classes of a frequency table leave.
    count, mean, sd, fit = _pooled(points, tested=all(point.entry.use == READING for point in points))
    design = min((point.design_mm for point in points if point.design_mm), default=None)
    largest = [point.max_mm for point in points if point.max_mm is not None]
    return GroupStatistics(
        count=count,
        mean_mm=mean,
        sd_mm=sd,
        max_mm=max(largest) if len(largest) == len(points) else None,
        design_mm=design,
        remaining_mm=None if design is None or sd is None else design - mean - sd,
        fit=fit,
        members=tuple(dict.fromkeys(point.entry.subject.name for point in points)),
        depths_mm=_depths(points),
        by_member=tuple(
            MemberStatistics(
                name,
                level,
                side,
                *_pooled(own, tested=False),
                label,
                tuple((r.position, r.depth_mm) for r in _readings(own)),
                max((point.max_mm for point in own if point.max_mm is not None), default=None),
                tuple(reading.member for reading in _readings(own)),
            )
            for name, (level, side, label), own in _members(points)
        ),
    )


def _sections(points: Sequence[Point]) -> dict[Identity, dict[str, list[Point]]]:
    """Each member's readings, by the words not understood in the headings above them."""
    found: dict[Identity, dict[str, list[Point]]] = defaultdict(lambda: defaultdict(list))
    for point in points:
        about = point.entry.subject
        headings = (*about.context.members, about.context.heading, point.entry.cell.sheet or "")
        labels = dict.fromkeys(filter(None, map(heading_label, headings)))
        found[about.identity][" ".join(labels)].append(point)
    return found


def _members(points: Sequence[Point]) -> Iterator[tuple[str, Identity, list[Point]]]:
    for identity, sections in _sections(points).items():
        for heading, own in sections.items():
            name, extra = own[0].entry.subject.full_name, heading if len(sections) > 1 else ""
            label = f"{identity.number} {extra}".strip()
            yield name if extra in fold(name) else f"{name} ({extra})", identity._replace(number=label), own


def _member_outliers(points: Sequence[Point], group: str) -> Iterator[Finding]:
    """A member whose readings agree with each other is corroded, however far it stands from the rest."""
    members = [own for _, _, own in _members(points)]
    few = [point for own in members if len(own) < _OWN_MEDIAN for point in own]
    yield from _outliers(few, points, group) if few else ()
    for own in (own for own in members if len(own) >= _OWN_MEDIAN):
        yield from _outliers(own, own, group)


def _outliers(judged: Sequence[Point], points: Sequence[Point], group: str) -> Iterator[Finding]:
    """The median and its absolute deviation, unlike the mean and sd, are not dragged along by the outlier."""
    depths = _depths([point for point in points if point.entry.use == READING]) or _depths(points)
    if not depths:
        return
    middle = statistics.median(depths)
    scatter = max(1.4826 * statistics.median(abs(depth - middle) for depth in depths), MIN_SCATTER_MM)
    for point in judged:
        depth = point.depth_mm or 0.0
        if point.entry.use == READING and abs(depth - middle) > OUTLIER_SDS * scatter:
            reason = Message(
                "is a loss of {depth:.2f} mm where the median of {group} is {median:.2f} mm",
                depth=depth,
                group=group,
                median=middle,
            )
            yield point.finding(reason)
        elif doubt := point.entry.subject.doubt:
            yield point.finding(Message('has the remark "{remark}"', remark=doubt))


def _cautions(points: Sequence[Point], group: str, found: GroupStatistics) -> Iterator[str]:
    designs = sorted({point.design_mm for point in points if point.design_mm})
    if len(designs) > 1:
        listing = ", ".join(f"{mm:g}" for mm in designs)
        yield Message(
            "{group} has design thicknesses of {listing} mm; its remaining is that of the thinnest",
            group=group,
            listing=listing,
        )
    members = _sections(points)
    if headings := next((own for own in members.values() if len(own) > 1), None):
        yield Message(
            "{group} pools readings under different headings ({listing}); if they are of different gates or"
            " inspections, give each its own sheet",
            group=group,
            listing=", ".join(filter(None, headings)),
        )
    strange = [key for key in members if set(re.findall(r"[^\W\d]{2,}", key.number)) - set(KNOWN_LABELS)]
    if 0 < len(strange) < len(members):
        yield Message(
            '"{name}" was counted in {group}, as a member of its own; if it is another part, leave it out'
            " with --name",
            name=next(p.entry.subject.name for p in points if p.entry.subject.identity == strange[0]),
            group=group,
        )
    if found.count == 1:
        yield Message("{group} has one reading, which gives no standard deviation", group=group)
    elif found.count < FEW_READINGS:
        yield Message(
            "{group} has only {count} readings; its statistics are rough", group=group, count=found.count
        )
    if not found.fit.keeps_moments:
        yield Message(
            "{group} measures about as thick as designed, or thicker (was paint included?); its distribution"
            " was fitted with negative depths raised to zero",
            group=group,
        )
    if found.fit.p_value is not None and found.fit.p_value < POOR_FIT:
        yield Message(
            "{group}: the best distribution, {distribution}, fits poorly (p = {p:.3f})",
            group=group,
            distribution=found.fit.distribution,
            p=found.fit.p_value,
        )


def _listed(first: Sequence[str], count: int, key: str) -> Iterator[str]:
    yield from first
    if more := count - len(first):
        yield Message(
            '{count} more are listed under "{key}" by radialgate survey --json', count=more, key=key
        )
