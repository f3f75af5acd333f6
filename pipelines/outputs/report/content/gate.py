"""The gate, its stresses in 3D, and its corrosion."""

import math
from functools import partial
from pathlib import PurePath

from .....geometry.structure import structure_of
from .....reliability.message import Message
from ....assessment.result import Assessment
from ....inputs.gates.schema import GateFile
from ....inputs.survey import GroupStatistics, Survey
from ..cells import BLANK, amount, number
from ..document import Block, Figure, Paragraph, Table, View
from ..figures.charts import draw_histograms
from ..figures.drawing import PARTS, draw_gate
from ..figures.surface import surface_of
from ..figures.view import draw_view
from ..wording.language import Key, Name
from ..wording.units import Measured, quantity, size_of
from .labels import is_synthetic, is_synthetic_group, thinnest_plate


def structure(result: Assessment) -> list[Block]:
    gate, solved = result.inputs, result.sweep.representative
    parts = [
        Message("{number}: {what}", number=n, what=Key(p))
        for n, p in enumerate(PARTS, 1)
        if p in ("skin", "trunnion") or gate.profiles(p)
    ]
    key: str = parts[0]
    for part in parts[1:]:
        key = Message("{first}; {second}", first=key, second=part)
    description = Message(
        "The gate is {width:g} m wide and {height:g} m high, of {steel} steel, in safety class {grade}, under a head "
        "of {head:g} m. The water pushes it with {horizontal:.0f} kN downstream and {vertical:z.0f} kN upward. As "
        "modelled, with the plates that h thins at their representative thickness, it weighs "
        "{mass:.1f} t and moves by up to {moved:.1f} mm.",
        width=gate.gate.width_m,
        height=gate.gate.height_m,
        steel=_steels(gate),
        grade=gate.gate.safety_class,
        head=gate.water.head_m,
        horizontal=solved.water_load.horizontal_kN,
        vertical=solved.water_load.vertical_kN,
        mass=solved.mass_t,
        moved=solved.max_displacement_mm,
    )
    shading = Message(
        "Dark grey is the trunnion's casting; mid grey is where the arms merge, and any gussets."
    )
    drawing = Figure(
        "drawing",
        Message("Main dimensions"),
        partial(draw_gate, gate),
        3.6,
        [key, shading, *own_notes(result)],
    )
    tailwater = Message("The tailwater stands {depth:g} m above the sill.", depth=gate.water.tailwater_m)
    return [
        _view(result),
        Paragraph([description, tailwater] if gate.water.tailwater_m else [description]),
        drawing,
    ]


def _steels(gate: GateFile) -> Measured:
    steels = (member.steel for member in structure_of(gate).members)
    names = dict.fromkeys(
        Measured(steel.name, steel.name) if steel.name else quantity(steel.fy(), "MPa", ".0f", before="fy ")
        for steel in steels
    )
    return Measured(" / ".join(names), " / ".join(name.us for name in names))


def own_notes(result: Assessment) -> list[str]:
    """They say which dimensions are assumed or fitted, so they go wherever dimensions show."""
    return [Message("Note on this gate: {notes}", notes=result.notes)] if result.notes else []


def thinning(result: Assessment) -> Message:
    return Message(
        "The depth h thins only these plates: {groups}. Any others keep their design thickness.",
        groups=", ".join(result.sweep.thinned),
    )


def _view(result: Assessment) -> Figure:
    swept = result.sweep
    checked = max(swept.responses["arm_strength"].values)
    cases = {name: case.stresses for name, case in (result.cases or {}).items() if swept.model == "shell"}
    surface = surface_of(
        swept.solutions,
        swept.depths_mm,
        checked,
        size_of("MPa", result.inputs.report_units),
        [*cases.values()],
    )
    readouts = [
        Message(
            "{depth:g} mm; arm flange stress {stress:.1f} MPa",
            depth=swept.depths_mm[index],
            stress=swept.responses["arm_strength"].values[index],
        )
        for index in surface.shown
    ]
    notes = [
        thinning(result),
        Message(
            "Peaks at joints depend on the mesh and grow as it is refined; no check uses them. Magenta is above "
            "the scale."
        ),
        Message("The trunnion hubs and any gussets are rigid, and not drawn."),
    ]
    if swept.model == "solid":
        notes.append(
            Message("The solid is meshed anew at each depth; all depths are drawn on the first mesh.")
        )
    caption = Message("Stress in the closed gate under water and self-weight")
    return Figure(
        "view", caption, partial(draw_view, surface), 3.5, notes, View(surface, readouts, [*map(Name, cases)])
    )


def corrosion(result: Assessment) -> list[Block]:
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
    used = Table("corrosion", caption, header, rows, notes)
    if not result.surveys:
        return [Paragraph([Message("No survey file was given, so there are no histograms.")]), used]
    return [
        used,
        _surveys(result),
        *_remarks(result),
        *(_histograms(n, survey) for n, survey in enumerate(result.surveys, 1) if _with_readings(survey)),
    ]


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
