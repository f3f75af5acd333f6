"""What the inspection found: defects, remarks, corrosion and measured stresses."""

import math
from collections.abc import Iterator
from functools import partial
from pathlib import PurePath

from .....geometry.message import listed
from .....reliability.message import Message
from ....assessment.result import Assessment
from ....inputs.gates.appraisal_tables import MeasuredStress
from ....inputs.gates.corrosion_tables import Damage
from ....inputs.survey import GroupStatistics, Survey
from ..cells import BLANK, amount, number, percent
from ..document import Block, Entry, Figure, Paragraph, Table
from ..figures.charts import draw_histograms
from ..wording.language import Name
from .labels import is_synthetic, is_synthetic_group, marked, thinnest_plate


def defects(result: Assessment) -> list[Block]:
    """Those of the gate file, and the surveys' remarks."""
    rows: list[tuple[Entry, ...]] = [
        (Name(defect.member), Name(f"defect_{defect.kind}"), defect.text) for defect in result.inputs.defects
    ]
    header = (Message("Member"), Message("Defect"), Message("Remark"))
    entered: list[Block] = (
        [Table("defects", Message("Defects that were entered"), header, rows)] if rows else []
    )
    return [*entered, *_remarks(result), *_stated_damage(result)]


def _stated_damage(result: Assessment) -> list[Block]:
    rows: list[tuple[Entry, ...]] = [
        (
            Name(damage.group),
            number(damage.level, "d"),
            Name(damage.side) if damage.side else BLANK,
            listed([*_ranges(damage)]) or BLANK,
            amount(damage.depth_mm, "mm", ".2f"),
            percent(damage.pitted_share),
            amount(damage.depth_mm * math.sqrt(damage.pitted_share), "mm", ".3f"),
        )
        for damage in result.inputs.corrosion.damage
    ]
    header = (
        Message("Plate group"),
        Message("Level"),
        Message("Side"),
        Message("Place"),
        Message("Depth, mm"),
        Message("Share of the area, %"),
        Message("As an even loss, mm"),
    )
    note = Message(
        "The even loss is the depth times the root of the share. It adds to whatever was read there."
    )
    return (
        [Table("stated_damage", Message("Local damage that was entered"), header, rows, [note])]
        if rows
        else []
    )


def _ranges(damage: Damage) -> Iterator[Message]:
    if span := damage.along_m:
        yield Message("from {low:g} to {high:g} m along it", low=span[0], high=span[1])
    if span := damage.height_m:
        yield Message("from {low:g} to {high:g} m above the sill", low=span[0], high=span[1])
    if span := damage.across_m:
        yield Message("from {low:g} to {high:g} m from the left edge", low=span[0], high=span[1])


def strain_gauges(result: Assessment) -> list[Block]:
    rows = [
        (
            Name(gauge.member),
            _place_of(entry),
            Name(gauge.case),
            amount(gauge.head_m, "m"),
            amount(gauge.measured_MPa, "MPa", ".1f"),
            amount(gauge.computed_MPa, "MPa", ".1f"),
            number(gauge.measured_MPa / max(gauge.computed_MPa, 0.1), ".2f", alarm=gauge.is_well_above),
        )
        for gauge, entry in zip(
            result.appraisal.measured_stresses if result.appraisal else (),
            result.inputs.measured_stresses,
            strict=False,
        )
    ]
    header = (
        Message("Member"),
        Message("Place"),
        Message("Load case"),
        Message("Head, m"),
        Message("Measured, MPa"),
        Message("Computed, MPa"),
        Message("Ratio"),
    )
    note = Message(
        "Both are magnitudes, from the water alone. The computed stress is the greatest in the nearest section that is "
        "checked, at the mean loss, so a gauge elsewhere in that section reads less."
    )
    return (
        [Table("measured_stresses", Message("Measured stresses beside ours"), header, rows, [note])]
        if rows
        else []
    )


def _place_of(gauge: MeasuredStress) -> str:
    places: list[str] = []
    if gauge.along_m is not None:
        places.append(Message("{at:g} m from the trunnion", at=gauge.along_m))
    if gauge.across_m is not None:
        places.append(Message("{at:g} m from the left edge", at=gauge.across_m))
    if gauge.height_m is not None:
        places.append(Message("{at:g} m above the sill", at=gauge.height_m))
    return listed(places) if places else Message("The member's greatest")


def corrosion(result: Assessment) -> list[Block]:
    """Each group's loss, unless the members have their own."""
    blocks: list[Block] = [] if result.member_corrosion else [groups_table(result)]
    return blocks if result.surveys else [Paragraph([Message("No survey file was given.")]), *blocks]


def surveys(result: Assessment) -> list[Block]:
    histograms = (
        _histograms(n, survey) for n, survey in enumerate(result.surveys, 1) if _with_readings(survey)
    )
    return [_surveys(result), *_worst_sections(result), *histograms] if result.surveys else []


def _worst_sections(result: Assessment) -> list[Block]:
    rows: list[tuple[Entry, ...]] = [
        (
            Name(name),
            marked(result, group),
            *(
                amount(depth, "mm", ".3f")
                for depth in (plate.mean_mm, plate.worst_section_mm, plate.mean_mm + plate.worst_section_mm)
            ),
        )
        for name, member in (result.member_corrosion or {}).items()
        for group, plate in member.plates.items()
        if plate.worst_section_mm > 0.0005
    ]
    header = (
        Message("Member"),
        Message("Plate group"),
        Message("Mean loss, mm"),
        Message("Worst section beyond the mean, mm"),
        Message("Loss in that section, mm"),
    )
    note = Message(
        "A section's loss is the mean of the readings at one place. A check takes it as a local loss if that place "
        "lies in the steel that has to fail, and adds any stated damage."
    )
    caption = Message("The worst section that was read in each plate")
    return [Table("worst_sections", caption, header, rows, [note])] if rows else []


def by_group(result: Assessment) -> list[Block]:
    """For the published method, where the assessment itself goes by members."""
    return [groups_table(result)] if result.member_corrosion else []


def groups_table(result: Assessment) -> Table:
    rows = [
        (
            Message("{what} ({which})", what=thinnest_plate(result, name), which=group.member)
            if group.member
            else thinnest_plate(result, name),
            Name("synthetic_survey" if is_synthetic_group(result, name) else group.source),
            Name(group.distribution),
            amount(group.design_mm, "mm"),
            amount(group.mean_mm, "mm", ".2f"),
            amount(group.sd_mm, "mm", ".2f"),
            amount(group.design_mm - group.representative_mm, "mm", ".2f"),
            amount(group.rate_mm_per_year, "mm/year", ".3f"),
        )
        for name, group in result.corrosion.items()
    ]
    header = (
        Message("Plate group"),
        Message("Source"),
        Message("Distribution"),
        Message("Design thickness, mm"),
        Message("Mean depth, mm"),
        Message("Sd, mm"),
        Message("Remaining thickness, mm"),
        Message("Rate, mm/year"),
    )
    note = Message(
        "Depth is the total loss of thickness. The remaining, or representative, thickness is that of the group's "
        "thinnest plate, less the mean depth and one standard deviation (sd)."
    )
    notes = [note]
    if any(group.member for group in result.corrosion.values()):
        notes.append(
            Message("Where a survey names members, the worst of them, in brackets, stands for its group.")
        )
    caption = Message("Corrosion used in the assessment")
    if result.member_corrosion:
        caption = Message("Corrosion by plate group, as the published method takes it")
    return Table("corrosion", caption, header, rows, notes)


def _title(survey: Survey) -> str:
    name = PurePath(survey.source).name
    return Message("{what} (synthetic)", what=name) if is_synthetic(survey) else name


def _surveys(result: Assessment) -> Table:
    rows = [
        (
            _title(survey),
            str(survey.date) if survey.date else BLANK,
            Name(name),
            number(group.count, "d"),
            *(amount(value, "mm", "z.2f") for value in (group.mean_mm, group.sd_mm, group.max_mm)),
        )
        for survey in result.surveys
        for name, group in survey.groups.items()
    ]
    header = (
        Message("File"),
        Message("Date"),
        Message("Plate group"),
        Message("Readings"),
        Message("Mean depth, mm"),
        Message("Sd, mm"),
        Message("Greatest depth, mm"),
    )
    return Table("survey", Message("Survey statistics"), header, rows)


def _remarks(result: Assessment) -> list[Block]:
    rows = [
        (
            remark.member or BLANK,
            remark.text,
            Name(f"defect_{remark.kind}") if remark.kind else BLANK,
            str(survey.date) if survey.date else BLANK,
            Message("{file}: {text}", file=_title(survey), text=remark.place),
        )
        for survey in result.surveys
        for remark in survey.remarks
    ]
    header = (Message("Member"), Message("Remark"), Message("Defect"), Message("Date"), Message("File"))
    note = Message(
        "Members and remarks are in the inspector's own words. A remark that names a defect blocks a pass. Defects "
        "are found by their words, so read the other remarks too."
    )
    return [Table("remarks", Message("The inspector's remarks"), header, rows, [note])] if rows else []


def _with_readings(survey: Survey) -> dict[str, GroupStatistics]:
    """Member summaries give none."""
    return {name: group for name, group in survey.groups.items() if group.depths_mm}


def _histograms(index: int, survey: Survey) -> Figure:
    title = (
        Message("{first}; {second}", first=_title(survey), second=survey.date)
        if survey.date
        else _title(survey)
    )
    caption = Message("Corrosion depths in {survey}", survey=title)
    inches = 0.3 + 1.55 * math.ceil(len(_with_readings(survey)) / 4)
    return Figure(f"survey-{index}", caption, partial(draw_histograms, _with_readings(survey)), inches)
