"""What the gate file and the surveys show before anything is solved."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ....geometry.components import Components
from ....geometry.members import Bar, is_named
from ....geometry.message import Message, about
from ... import clock
from ...errors import InputError
from ...inputs.gates.cautions import file_cautions
from ...inputs.gates.finding_tables import Defect
from ...inputs.gates.new import has_assumed_sizes
from ...inputs.gates.schema import GateFile
from ...inputs.survey.results import Survey
from ...inputs.survey.words.defects import is_ordinary
from ...studies.corrosion import Corroded
from ..findings import WHOLE_GATE, Finding, Kind, OfFile, OfMember
from ..repairs.standing import Standing, members_holed, members_of
from ..results.measured import check_measured
from .evidence import evidence_findings
from .formulas import perforations
from .overflow import overflow
from .remarks import notes

_MOST_QUOTED = 3  # remarks on the first screen

# What a defect may be found in, beside the members of the model.
_OTHER_PARTS = ("trunnion_left", "trunnion_right", "gate")
_GREATEST_BOW = 1 / 50  # of a brace's length (assumed)


def input_findings(standing: Standing, components: Components, corroded: Corroded) -> Iterator[Finding]:
    gate = standing.gate
    check_measured(gate, components)
    yield from defects(gate, components)
    yield from inspected(gate)
    yield from lost_bolts(gate)
    yield from surveyed_defects(gate, components, standing.surveys)
    yield from standing.findings
    if corroded.stated_but_renewed:
        text = Message(
            "The gate file's losses in the renewed steel of these members are taken to be from before its renewal: "
            "{groups}.",
            groups=", ".join(corroded.stated_but_renewed),
        )
        yield Finding(Kind.SUPERSEDED, WHOLE_GATE, text)
    yield from other_remarks(corroded.surveys)
    yield from survey_dates(corroded.surveys)
    for survey in standing.surveys:
        holed = (
            name for hole in survey.perforations for name in members_holed(hole, survey, gate, components)
        )
        members = tuple(dict.fromkeys(holed))
        yield from (replace(finding, members=members) for finding in perforations([survey]))
    yield from overflow(gate)
    if has_assumed_sizes(gate):
        text = Message("Some of the gate's sizes are assumed: correct them against the drawings.")
        yield Finding(Kind.ASSUMED_SIZES, WHOLE_GATE, text)
    yield from evidence_findings(gate, corroded)
    yield from notes(Kind.MODELLING, file_cautions(gate))


def defects(gate: GateFile, components: Components) -> Iterator[Finding]:
    """A finding for each entry of [[defects]]. No β covers any of them, apart from the measured bow of a brace."""
    members = [*dict.fromkeys(components.names.tolist()), *_OTHER_PARTS]
    both_sides = [name.removesuffix("_left") for name in members if name.endswith("_left")]
    for number, defect in enumerate(gate.defects, 1):
        if defect.member not in (*members, *both_sides):
            raise InputError(
                about(
                    f'defects[{number}].member = "{defect.member}"',
                    Message("must be from {listing}", listing=", ".join(members)),
                )
            )
        if _is_a_slight_bow(defect, components):
            text = Message(
                "The {member} is bowed by {bow:g} mm, which its check and β allow for: “{text}”.",
                member=defect.member,
                bow=defect.size_mm,
                text=defect.text,
            )
            yield Finding(
                Kind.CHECKED_DEFECT, OfMember(defect.member), text, Message("Straighten or replace it.")
            )
            continue
        yield Finding(
            Kind.DEFECT,
            OfMember(defect.member),
            Message(
                "The {member} has a defect ({part}) that β does not cover: “{text}”.",
                member=defect.member,
                part=f"defect_{defect.kind}",
                text=defect.text,
            ),
            Message("Repair it, or assess it separately."),
            members=tuple(name for name in members[: -len(_OTHER_PARTS)] if is_named(name, defect.member))
            * (defect.member != "gate"),
        )


def _is_a_slight_bow(defect: Defect, components: Components) -> bool:
    """A brace that is bowed further has given way, and no longer holds its arms as the model does."""
    if not (defect.size_mm and defect.kind == "bow"):
        return False
    named = (one.member for one in components.all if defect.member in (one.name, one.name.rpartition("_")[0]))
    lengths = [member.ends[1] - member.ends[0] for member in named if isinstance(member, Bar)]
    return defect.size_mm <= _GREATEST_BOW * min(lengths)


def inspected(gate: GateFile) -> Iterator[Finding]:
    """What the inspector's summary holds against the gate. It blocks as the same defect would on a member."""
    found = gate.inspection
    against: list[tuple[str, str | None]] = []
    if found.corrosion_grade in ("C", "D"):
        against.append(("corrosion_grade", found.corrosion_grade))
    if found.welds in ("over_limit", "cracked"):
        against.append(("welds", found.welds))
    if found.running == "unsafe":
        against.append(("running", found.running))
    for criterion, finding in against:
        text = Message(
            "β does not cover what the inspector found ({part}): {name}.",
            part=f"criterion_{criterion}",
            name=finding,
        )
        yield Finding(Kind.INSPECTION, WHOLE_GATE, text, Message("Repair it, or assess it separately."))


def lost_bolts(gate: GateFile) -> Iterator[Finding]:
    for name, bolts in (("arm_bolts", gate.joints.arm_bolts), ("bracing_bolts", gate.joints.bracing_bolts)):
        if bolts and bolts.bolts_lost:
            text = Message(
                "Bolts are lost ({part}): {count} in the worst joint. The check and β allow for that.",
                part=name,
                count=bolts.bolts_lost,
            )
            yield Finding(Kind.CHECKED_DEFECT, WHOLE_GATE, text, Message("Replace them."))


def surveyed_defects(gate: GateFile, components: Components, surveys: Sequence[Survey]) -> Iterator[Finding]:
    """A finding for each remark that names one. Holes have theirs already."""
    latest_of_each_file = {survey.source: survey for survey in surveys}
    for source, survey in latest_of_each_file.items():
        holes = {(hole.sheet, hole.cell) for hole in survey.perforations}
        for defect in survey.defects:
            if defect.kind == "other" and (defect.sheet, defect.cell) in holes:
                continue
            text = Message(
                "{file} records a defect ({part}) that β does not cover{where}: “{text}” ({place}).",
                file=source,
                part=f"defect_{defect.kind}",
                where=Message(", at {label}", label=defect.member) if defect.member else "",
                text=defect.text,
                place=defect.place,
            )
            members = tuple(members_of(defect, gate, components))
            subject = OfMember(members[0]) if len(members) == 1 else OfFile(source)
            yield Finding(
                Kind.DEFECT, subject, text, Message("Repair it, or assess it separately."), members=members
            )


def survey_dates(surveys: Sequence[Survey]) -> Iterator[Finding]:
    """A year alone stands for its middle, so a true date may lie up to half a year ahead."""
    for survey in surveys:
        remedy = Message("Write the survey's date in a title row, like 2020-06-03.")
        if survey.date is None:
            text = Message("No date was found in {file}, so it is taken to be today's.", file=survey.source)
            yield Finding(Kind.UNDATED, OfFile(survey.source), text, remedy)
        elif survey.date > clock.today() + datetime.timedelta(days=183):
            text = Message(
                "{file} is dated {date}, which is yet to come.", file=survey.source, date=str(survey.date)
            )
            yield Finding(Kind.FUTURE_DATE, OfFile(survey.source), text, remedy)


def other_remarks(surveys: Sequence[Survey]) -> Iterator[Finding]:
    """No list of words knows every defect, so the engineer is sent to the remarks that it does not explain."""
    for survey in surveys:
        unknown = [remark for remark in survey.remarks if not (remark.kind or is_ordinary(remark.text))]
        if texts := [*dict.fromkeys(remark.text for remark in unknown)]:
            text = Message(
                "{file} has remarks that the verdict does not use, such as “{text}” ({place}); in all: {count}.",
                file=survey.source,
                text=" / ".join(texts[:_MOST_QUOTED]),
                place=unknown[0].place,
                count=len(texts),
            )
            remedy = Message(
                "Read the inspector's remarks, and enter any defect among them in the gate file."
            )
            yield Finding(Kind.REMARK, OfFile(survey.source), text, remedy)
