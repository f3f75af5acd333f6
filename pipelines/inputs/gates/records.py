"""The gate file's [corrosion] table and its surveys, as dated records about the gate's own plates."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import TYPE_CHECKING

import numpy as np

from ....geometry.components import Components
from ....geometry.message import Message, both
from ....reliability.corrosion.age import Age
from ....reliability.corrosion.records import Point, Readings, Records, Scope, Stated, StatedRate, Subject
from ....reliability.corrosion.repairs import Repairs
from ...errors import InputError
from .corrosion_tables import Corrosion, Depth
from .damage import patches_of
from .placing import Named, all_surveyed_in, area_of, extent_of, is_of_one_plate, spot_of, stated_in

if TYPE_CHECKING:
    from ..survey import Survey
    from ..survey.results import MemberStatistics

_UNNAMED = (None, None, "")


def collect_records(
    corrosion: Corrosion, components: Components, surveys: "Sequence[Survey]", repairs: Repairs | None = None
) -> Records:
    """`surveys` are oldest first. The gate file speaks of the day of the last."""
    groups = tuple(components.groups.tolist())
    age = Age(corrosion.years_in_service, corrosion.coating_life_years)
    readings = [
        record
        for group in dict.fromkeys(groups)
        for record in _surveyed(corrosion, components, group, surveys)
    ]
    stated, rates = [], []
    for key, subject, scope, depth in _tables(corrosion, components):
        if depth.rate_mm_per_year is not None and scope is not Scope.UNSURVEYED:
            rates.append(StatedRate(subject, key, depth.rate_mm_per_year))
        if count := getattr(depth, "readings", None):
            readings.append(_summary(key, subject, depth, count))
        else:
            stated.append(_stated(key, subject, scope, depth))
    repairs = repairs or Repairs()
    _refuse_gaps(groups, readings, stated, repairs)
    return Records(
        groups=groups,
        age=age,
        readings=tuple(readings),
        stated=tuple(stated),
        rates=tuple(rates),
        damage=patches_of(corrosion.damage, components, age),
        repairs=repairs,
        correlation_length=corrosion.correlation_length_m and 1e3 * corrosion.correlation_length_m,
        skewed=corrosion.survey_distribution == "fitted",
    )


def _tables(corrosion: Corrosion, components: Components) -> Iterator[tuple[str, Subject, Scope, Depth]]:
    """Each loss that the gate file gives: its key, and what it is for."""
    for group in dict.fromkeys(components.groups.tolist()):
        whole_group = Subject(group, frozenset(np.flatnonzero(components.groups == group).tolist()))
        if table := getattr(corrosion, group):
            yield f"corrosion.{group}", whole_group, Scope.GROUP, table
        if corrosion.unsurveyed:
            yield "corrosion.unsurveyed", whole_group, Scope.UNSURVEYED, corrosion.unsurveyed
    for number, entry in enumerate(corrosion.members, 1):
        key = f"corrosion.members[{number}]"
        subject = Subject(entry.group, frozenset(stated_in(components, entry, key)), words=key)
        yield key, subject, Scope.MEMBERS, entry


def _stated(key: str, subject: Subject, scope: Scope, depth: Depth) -> Stated:
    return Stated(
        subject=subject,
        scope=scope,
        source=key,
        mean=depth.mean_mm,
        sd=depth.sd_mm,
        family=depth.distribution,
        rate=depth.rate_mm_per_year,
    )


def _summary(key: str, subject: Subject, depth: Depth, count: int) -> Readings:
    return Readings(
        subject=subject,
        name=key,
        source=key,
        year=0.0,
        count=count,
        mean=depth.mean_mm,
        sd=depth.sd_mm,
        deepest=depth.mean_mm,
        family=depth.distribution if depth.mean_mm else "normal",
        in_gate_file=True,
    )


def _refuse_gaps(
    groups: Sequence[str], readings: Sequence[Readings], stated: Sequence[Stated], repairs: Repairs
) -> None:
    """A loss that is stated for single members may be an exception, and says nothing of the rest."""
    covered = {plate for entry in stated for plate in entry.subject.plates}
    covered |= {plate for renewal in repairs.renewals for plate in renewal.plates}
    partly_stated = {entry.subject.group for entry in stated} - {record.subject.group for record in readings}
    for plate, group in enumerate(groups):
        if group in partly_stated and plate not in covered:
            raise InputError(
                Message(
                    "corrosion.members gives only some of {plate}: give [corrosion.{plate}] or "
                    "[corrosion.unsurveyed] for the rest, or `readings` if these were measured and the rest are "
                    "like them",
                    plate=group,
                )
            )


def _surveyed(
    corrosion: Corrosion, components: Components, group: str, surveys: "Sequence[Survey]"
) -> list[Readings]:
    read = [
        (survey, member)
        for survey in surveys
        if group in survey.groups
        for member in survey.groups[group].by_member
    ]
    # Names are placed all together, since one can show that the others' numbers count some other way.
    names = [Named(member.name, *_key(member), member.point_names) for _, member in read]
    placed = all_surveyed_in(components, group, names, corrosion.numbered_from)
    subjects = [
        Subject(
            group,
            frozenset(meant.components),
            meant.all_of_them or len(meant.components) == 1,
            repr(_key(member)),
        )
        for meant, (_, member) in zip(placed, read, strict=True)
    ]
    _refuse_undated([survey for survey, _ in read], subjects)
    return [
        Readings(
            subject=subject,
            name=None if _key(member) == _UNNAMED else member.name,
            source=survey.source,
            year=-years_between(survey, surveys[-1]),
            count=member.count,
            mean=member.mean_mm,
            sd=member.sd_mm or 0.0,
            deepest=member.max_mm or member.mean_mm,
            points=_points(components, subject, member),
            pits=_pits(components, subject, member),
            extent=extent_of(components.structure.layout, components.all[min(subject.plates)].member),
            family=_family(corrosion, member),
            of_a_part=is_of_one_plate(
                components.all[min(subject.plates)], {member.name, *member.point_names}
            ),
        )
        for subject, (survey, member) in zip(subjects, read, strict=True)
    ]


def _key(member: "MemberStatistics") -> tuple[str | int | None, str | None, str]:
    """What makes a member the same in two files, whatever their wording."""
    return member.level, member.side, member.label


def _refuse_undated(surveys: "Sequence[Survey]", subjects: Sequence[Subject]) -> None:
    """Without dates, nobody can tell which of two surveys of one member is the later."""
    for (first, first_subject), (second, second_subject) in combinations(
        zip(surveys, subjects, strict=True), 2
    ):
        undated = first.date is None or second.date is None
        if undated and first is not second and first_subject.plates & second_subject.plates:
            raise InputError(
                Message(
                    "{plate} is in {listing}, but without a different date in each; write "
                    "each survey's date in a title row, or join the readings in one file",
                    plate=first_subject.group,
                    listing=both([first.source, second.source]),
                )
            )


def _points(components: Components, subject: Subject, member: "MemberStatistics") -> tuple[Point, ...]:
    positions = {position for position, _ in member.points}
    on = components.all[min(subject.plates)].member
    spots = {position: spot_of(components.structure.layout, on, position) for position in positions}
    coordinates = 2 if subject.group == "skin" else 1
    points = []
    parts = _parts(member)
    for (position, depth), part in zip(member.points, parts, strict=True):
        if spot := spots[position]:
            along, across = (None if math.isnan(value) else value for value in spot)
            exact = (along is not None) + (across is not None) == coordinates
            points.append(Point(depth, (along, across), exact=exact, part=part))
        else:
            points.append(Point(depth, area=area_of(position) or part, part=part))
    return tuple(points)


def _pits(components: Components, subject: Subject, member: "MemberStatistics") -> tuple[Point, ...]:
    pits = _points(
        components, subject, replace(member, points=member.pits, point_names=("",) * len(member.pits))
    )
    return tuple(pit for pit in pits if pit.spot or pit.area)


def _parts(member: "MemberStatistics") -> list[str | None]:
    """Of each point: its name in the file, if that has unlike names for this one member."""
    names = [area_of(name) for name in member.point_names]
    return names if len(set(names)) > 1 else [None] * len(names)


def _family(corrosion: Corrosion, member: "MemberStatistics") -> str:
    fit = member.fit
    is_fitted = corrosion.survey_distribution == "fitted" and fit.keeps_moments and member.mean_mm > 0
    return fit.distribution if is_fitted and fit.distribution != "constant" else "normal"


def years_between(earlier: "Survey", later: "Survey") -> float:
    return (later.date - earlier.date).days / 365.25 if earlier.date and later.date else 0.0
