"""The defects that still stand once repairs have replaced steel, and the members that each may be in."""

import datetime
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....geometry.components import Components
from ....geometry.members import is_named
from ....geometry.message import Message, listed
from ... import clock
from ...inputs.gates.placing import Named, surveyed_in
from ...inputs.gates.repaired import with_new_bearings
from ...inputs.gates.repairs import OnMember, undated_as_of
from ...inputs.gates.schema import GateFile
from ...inputs.survey.results import Finding as Cell
from ...inputs.survey.results import Remark, Survey
from ..findings import WHOLE_GATE, Finding, Kind


@dataclass(frozen=True)
class Standing:
    """The gate and its surveys without what was superseded. `findings` say what that was."""

    gate: GateFile
    surveys: tuple[Survey, ...]
    findings: tuple[Finding, ...]


def standing(
    gate: GateFile, components: Components, surveys: Sequence[Survey], repairs: Sequence[OnMember]
) -> Standing:
    """A defect has no place on its member, so only the renewal of all that it may be in supersedes it."""
    renewed: dict[str, str] = {}  # the date, by member
    for repair in repairs:
        if repair.entry.kind == "renew" and np.isinf(repair.counted_box).all():
            name = repair.component.name
            renewed[name] = max(repair.entry.done or "", renewed.get(name, ""))

    def is_superseded(members: Collection[str], seen: str) -> bool:
        return bool(members) and all(member in renewed and seen <= renewed[member] for member in members)

    surveyed = str(
        max(undated_as_of(day, clock.today()) for day in (None, surveys[-1].date if surveys else None))
    )
    names = components.names.tolist()
    gone = [
        defect
        for defect in gate.defects
        if defect.member != "gate"
        and is_superseded([name for name in names if is_named(name, defect.member)], defect.found or surveyed)
    ]
    superseded = [defect.text for defect in gone]
    left = []
    for survey in surveys:
        remarks = [
            remark
            for remark in survey.defects
            if is_superseded(members_of(remark, gate, components), _first_seen(remark, survey, surveys))
        ]
        cells = {(remark.sheet, remark.cell) for remark in remarks}
        holes = [
            hole
            for hole in survey.perforations
            if (hole.sheet, hole.cell) in cells
            or is_superseded(
                members_holed(hole, survey, gate, components), _first_seen(hole, survey, surveys)
            )
        ]
        superseded += [*(remark.text for remark in remarks), *(hole.value for hole in holes)]
        left.append(
            replace(
                survey,
                defects=tuple(remark for remark in survey.defects if remark not in remarks),
                perforations=tuple(hole for hole in survey.perforations if hole not in holes),
            )
        )
    kept = tuple(defect for defect in gate.defects if defect not in gone)
    return Standing(
        gate.model_copy(update={"defects": kept}) if gone else gate,
        tuple(left),
        (*_findings(gate, [*dict.fromkeys(superseded)]), *_of_old_bearings(gate)),
    )


def members_of(remark: Remark, gate: GateFile, components: Components) -> list[str]:
    """All that a survey's remark may be about; none if it names no plate group of the gate."""
    if remark.group is None or remark.group not in components.groups:
        return []
    named = Named(remark.member or "", remark.level, remark.side, remark.label)
    plates = surveyed_in(components, remark.group, named, gate.corrosion.numbered_from).components
    return [*dict.fromkeys(components.names[[*plates]].tolist())]


def members_holed(hole: Cell, survey: Survey, gate: GateFile, components: Components) -> list[str]:
    for remark in survey.defects:
        if (remark.sheet, remark.cell) == (hole.sheet, hole.cell):
            return members_of(remark, gate, components)
    return [*dict.fromkeys(components.names[components.groups == hole.group].tolist())]


def _first_seen(defect: Remark | Cell, survey: Survey, surveys: Sequence[Survey]) -> str:
    """A file's later inspections repeat the defects of its earlier ones. One without a date is today's."""
    first = next(
        each
        for each in surveys
        if each.source == survey.source and defect in (*each.defects, *each.perforations)
    )
    return str(first.date or clock.today())


def _findings(gate: GateFile, superseded: Sequence[str]) -> Iterator[Finding]:
    if superseded:
        text = Message(
            "These defects are taken to have gone with the steel that was renewed: {listing}. If one was found "
            "after that, give it with its date.",
            listing=listed([f"“{words}”" for words in superseded]),
        )
        yield Finding(Kind.SUPERSEDED, WHOLE_GATE, text)
    has_new_bearings = any(entry.kind == "bearing" for _, entry in gate.done_repairs)
    if not (has_new_bearings and gate.hoisting.measured_force_kN):
        return
    if not with_new_bearings(gate).hoisting.measured_force_kN:
        yield Finding(
            Kind.SUPERSEDED,
            WHOLE_GATE,
            Message("The hoist force was measured with the old bearings, and is not used."),
        )
    elif not gate.hoisting.measured_date:
        text = Message(
            "The measured hoist force has no date, so it counts for the new bearings too. If it is from before them, "
            "give hoisting.measured_date."
        )
        yield Finding(Kind.UNDATED, WHOLE_GATE, text)


def _of_old_bearings(gate: GateFile) -> Iterator[Finding]:
    """Bearings wear, so a higher friction in the gate file, or its default, may well be today's."""
    done = max((entry.done or "" for _, entry in gate.done_repairs if entry.kind == "bearing"), default=None)
    stated, used = (each.hoisting.trunnion_friction for each in (gate, with_new_bearings(gate)))
    if done is None or stated <= used:
        return
    if clock.years_since(datetime.date.fromisoformat(done)) > gate.criteria.inspection_interval_years:
        text = Message(
            "The trunnion friction is taken as the {used:g} of the bearings of {date}, "
            "not as the gate file's {stated:g}.",
            used=used,
            date=done,
            stated=stated,
        )
        remedy = Message("Give today's friction in both places.")
        yield Finding(Kind.DROPPED_RECORD, WHOLE_GATE, text, remedy)
