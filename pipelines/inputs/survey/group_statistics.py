"""The statistics of one plate group in one inspection, and of each of its members."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ....reliability.depth_fit import DepthFit, fit_depths, fit_moments
from .extract import Record
from .layout import Kind, Subject
from .results import GroupStatistics, MemberStatistics, Reading
from .words.identity import Identity, heading_label
from .words.lengths import fold


class SurveyedMember(NamedTuple):
    """`records` have depths. `deep_places` are its pits and bounds."""

    name: str
    identity: Identity
    heading: str  # the words above it that are not understood, if they are all that tells it from another
    records: list[Record]
    deep_places: list[Record]


class _Pooled(NamedTuple):
    points: int
    mean: float
    sd: float | None
    fit: DepthFit


def members_of(records: Sequence[Record]) -> list[SurveyedMember]:
    """Those that have a depth, from one group's records."""
    by_subject: dict[Subject, list[Record]] = defaultdict(list)
    headings = {}
    sections: dict[Identity, dict[str, list[Record]]] = defaultdict(lambda: defaultdict(list))
    for record in records:
        subject = record.subject
        if subject not in headings:
            headings[subject] = " ".join(dict.fromkeys(filter(None, map(heading_label, subject.headings))))
        if record.depth_mm is not None:
            sections[subject.identity][headings[subject]].append(record)
        elif record.max_mm is not None:
            by_subject[subject].append(record)
    members = []
    for identity, by_heading in sections.items():
        for heading, with_depths in by_heading.items():
            name = with_depths[0].subject.full_name
            extra = heading if len(by_heading) > 1 else ""
            deep = [
                record
                for subject, deep_places in by_subject.items()
                if subject.identity == identity and (not extra or headings[subject] == heading)
                for record in deep_places
            ]
            name = name if extra in fold(name) else f"{name} ({extra})"
            members.append(SurveyedMember(name, identity, extra, with_depths, deep))
    return members


def group_statistics(records: Sequence[Record], members: Sequence[SurveyedMember]) -> GroupStatistics:
    """`records` are those with depths, in the file's order."""
    # No law passes a test against the few values that the classes of a frequency table leave.
    pooled = _pooled(records, tested=all(record.series.kind is Kind.READINGS for record in records))
    design = min((record.run.design_mm for record in records if record.run.design_mm), default=None)
    is_deepest_known = all(record.max_mm is not None for record in records)
    deep_places = [record for member in members for record in member.deep_places]
    return GroupStatistics(
        count=pooled.points,
        mean_mm=pooled.mean,
        sd_mm=pooled.sd,
        max_mm=_deepest([*records, *deep_places]) if is_deepest_known else None,
        design_mm=design,
        remaining_mm=None if design is None or pooled.sd is None else design - pooled.mean - pooled.sd,
        fit=pooled.fit,
        members=tuple(dict.fromkeys(record.subject.name for record in records)),
        depths_mm=depths_of(records),
        by_member=tuple(map(_member_statistics, members)),
    )


def _member_statistics(member: SurveyedMember) -> MemberStatistics:
    pooled = _pooled(member.records, tested=False)
    points = [*_each_point(member.records)]
    return MemberStatistics(
        name=member.name,
        level=member.identity.level,
        side=member.identity.side,
        count=pooled.points,
        mean_mm=pooled.mean,
        sd_mm=pooled.sd,
        fit=pooled.fit,
        label=f"{member.identity.number} {member.heading}".strip(),
        points=tuple((point.position or None, point.depth_mm or 0.0) for point in points),
        max_mm=_deepest([*member.records, *member.deep_places]),
        pits=tuple((pit.position or None, pit.max_mm or 0.0) for pit in member.deep_places),
        point_names=tuple(point.subject.name for point in points),
    )


def _deepest(records: Sequence[Record]) -> float | None:
    return max((record.max_mm for record in records if record.max_mm is not None), default=None)


def _each_point(records: Sequence[Record]) -> Iterator[Record]:
    """A class is there once for each of its points. A member summary has none."""
    for record in records:
        if record.series.kind is not Kind.SUMMARIES:
            yield from [record] * record.figure.count


def depths_of(records: Sequence[Record]) -> tuple[float, ...]:
    return tuple(point.depth_mm or 0.0 for point in _each_point(records))


def readings_of(records: Sequence[Record]) -> tuple[Reading, ...]:
    """Of a pit or a bound, with the depth that it reaches."""
    return tuple(
        Reading(
            group=point.subject.member.group or "",
            level=point.subject.identity.level,
            side=point.subject.identity.side,
            position=point.position or None,
            depth_mm=point.max_mm or 0.0,
            cell=point.cell.name,
            member=point.subject.name,
            sheet=point.cell.sheet,
        )
        for point in _each_point(records)
    )


def _pooled(records: Sequence[Record], *, tested: bool) -> _Pooled:
    """Of all the points: the scatter within summaries adds to that between them."""
    count = sum(record.figure.count for record in records)
    mean = math.fsum(record.figure.count * (record.depth_mm or 0.0) for record in records) / count
    within = math.fsum((record.figure.count - 1) * record.sd_mm**2 for record in records)
    between = math.fsum(record.figure.count * ((record.depth_mm or 0.0) - mean) ** 2 for record in records)
    sd = round(math.sqrt((within + between) / (count - 1)), 12) if count > 1 else None
    depths = depths_of(records)
    fit = fit_depths(depths, tested=tested) if len(depths) == count else fit_moments(mean, sd or 0.0)
    return _Pooled(count, mean, sd, fit)
