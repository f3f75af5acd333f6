"""Member by member: loss and β, what to repair, and where and when to measure again."""

from collections.abc import Mapping
from functools import partial

from .....reliability.message import Message
from .... import clock
from ....assessment.advice.fewest_repairs import RepairPlan
from ....assessment.advice.inspection import Inspection, MoreReadings
from ....assessment.result import Assessment
from ....assessment.results.corroded_members import Correlation, CorrodedMember, PlateLoss
from ..cells import BLANK, amount, beta, number, percent
from ..document import Block, Cell, Entry, Figure, Paragraph, Table
from ..figures.by_member import draw_members
from ..wording.language import Name
from ..wording.units import Measured, us_number
from .labels import is_synthetic_group, marked

ACT_NOW = Message(
    "Act on this before the next flood season, without waiting for a routine survey. Until the gate has been assessed "
    "again, this report does not support running it as usual."
)


def members(result: Assessment) -> list[Block]:
    if not (result.member_corrosion and result.member_map and result.correlation):
        return []
    notes = [
        Message(
            "Seen from downstream, so the gate's left side, as one looks downstream, is on the right. Grey "
            "members were not "
            "surveyed. Stated local damage is added to the loss. The mark on the scale of β is the target."
        ),
    ]
    caption = Message("Loss and β of each member")
    if any(is_synthetic_group(result, group) for group in result.corrosion):
        caption = Message("{what} (synthetic)", what=caption)
    return [
        Figure(
            "members", caption, partial(draw_members, result.member_map, result.verdict.target), 3.5, notes
        ),
        _losses(result, result.member_corrosion),
        Paragraph([_correlation(result.correlation)]),
    ]


def _losses(result: Assessment, members: Mapping[str, CorrodedMember]) -> Table:
    """Members of a group that have the same figures share a row."""
    alike: dict[tuple[str, PlateLoss], list[str]] = {}
    for name, member in members.items():
        for group, plate in member.plates.items():
            alike.setdefault((group, plate), []).append(name)
    rows: list[tuple[Entry, ...]] = []
    for (group, plate), names in alike.items():
        weakest = min(names, key=lambda name: members[name].beta)
        rows.append(
            (
                Message("{groups}", groups=", ".join(names))
                if len(names) < 3
                else Message("{member} and {count} others", member=weakest, count=len(names) - 1),
                marked(result, group) if plate.source.startswith("survey") else Name(group),
                Name(plate.source),
                number(plate.readings or None, "d"),
                amount(plate.mean_mm, "mm", ".2f"),
                _between(plate.interval_mm, "mm", ".2f"),
                amount(plate.representative_sd_mm, "mm", ".2f"),
                amount(plate.deepest_mm, "mm", ".2f"),
                amount(plate.rate_mm_per_year, "mm/year", ".3f"),
                _between(plate.rate_interval_mm_per_year, "mm/year", ".3f"),
                beta(members[weakest].beta, result.verdict.target),
            )
        )
    header = (
        Message("Member"),
        Message("Plate group"),
        Message("Source"),
        Message("Readings"),
        Message("Mean loss, mm"),
        Message("90 % interval, mm"),
        Message("Sd, mm"),
        Message("Deepest reading, mm"),
        Message("Rate, mm/year"),
        Message("90 % interval, mm/year"),
        "β",
    )
    note = Message(
        "Numbers count from the lowest, or from the gate's middle. Members with the same figures share a row, "
        "which gives the lowest of their β. The loss of a member without readings is inferred from the gate's age "
        "and from the members that were read, with a wider interval."
    )
    of_sd = Message(
        "The sd is that between points of one section, and is what the code check adds to the mean. The annex of "
        "survey statistics and the published method pool all sections or whole groups, so theirs differ."
    )
    of_rate = Message(
        "A rate is the loss over the years for which the steel has been bare. Two surveys move it towards the slope "
        "between them, the further the more surely their readings give that slope."
    )
    of_beta = Message(
        "A member's β here takes all its checks together, so it differs from that of any one limit state."
    )
    return Table(
        "member_corrosion",
        Message("Corrosion member by member"),
        header,
        rows,
        [note, of_sd, of_rate, of_beta],
    )


def _between(ends: tuple[float, float] | None, unit: str, spec: str) -> Cell:
    if ends is None:
        return BLANK
    return Cell(
        Measured(
            "–".join(format(end, spec) for end in ends), "–".join(us_number(end, unit, spec) for end in ends)
        )
    )


def _correlation(found: Correlation) -> Message:
    return Message(
        "Each limit state sees the loss averaged over the steel that has to fail. In the {group}, which governs, "
        "local scatter is correlated over {length:.2f} m ({source}). With a third of each group's length the gate's β "
        "would be {shorter}, and with three times {longer}.",
        group=found.group,
        length=found.length_m,
        source=Name(found.source),
        shorter=beta(found.beta_shorter).text,
        longer=beta(found.beta_longer).text,
    )


def plan(found: RepairPlan | None) -> list[str]:
    if found is None or found.status == "not_needed":
        return []
    if not found.holds_as_built:
        return [
            Message(
                "Restoring every member would not do, since the gate misses its target as it was built. It needs "
                "strengthening, a lower water level, or less friction in its pins."
            )
        ]
    if found.status == "unreachable":
        return [
            Message(
                "At the present rates no repair alone reaches {years:g} more years, not even restoring every "
                "member: it would take a coating that lasts longer.",
                years=found.years,
            )
        ]
    return [
        Message(
            "To last {years:g} more years, restore: {groups}.",
            years=found.years,
            groups=", ".join(found.members),
        )
    ]


def inspection(found: Inspection) -> list[str]:
    if found.limited_by == "verdict":
        return [ACT_NOW]
    if found.date and found.date < clock.today():
        return [Message("The next survey was due by {date}: survey the gate again now.", date=found.date)]
    if found.date:
        return [Message("Survey the gate again by {date}.", date=found.date)]
    return [Message("Survey the gate again within {years:.1f} years.", years=found.years)]


def readings_table(wanted: Mapping[str, MoreReadings]) -> list[Block]:
    rows = [
        (
            Name(name),
            Cell(Name("assumed")) if one.assumed else number(one.readings, "d"),
            beta(one.beta),
            BLANK if one.assumed else beta(one.beta_if_known),
            percent(one.share),
        )
        for name, one in wanted.items()
    ]
    header = (
        Message("Member"),
        Message("Readings"),
        "β",
        Message("β if its loss were known"),
        Message("Share of Pf at stake, %"),
    )
    note = Message(
        "In the year in which the years left end, or today if none are given. Each β is of one member, and so may be "
        "above that of its kind together. The loss is taken to turn out as expected; readings may also show "
        "that it is worse."
    )
    return (
        [Table("more_readings", Message("Where more readings would settle the most"), header, rows, [note])]
        if rows
        else []
    )
