"""A survey file, read with what the gate file knows."""

import hashlib
from typing import Any

from ....geometry.gate import PLATES_OF
from ....geometry.message import Message, both, joined, message_of
from ...errors import InputError
from ...files.text import read_bytes
from ..survey import Survey, read_surveys
from ..survey.cells.limits import MAX_BYTES
from ..survey.options import SurveyedGate
from ..survey.questions import Question, Unclear
from ..survey.words.members import Framing
from .schema import GateFile


def design_mm(gate: GateFile) -> dict[str, list[float]]:
    """The thicknesses that each group's plates may have."""
    found: dict[str, list[float]] = {}
    for zone in gate.zones().values():
        if zone.plate != "girder_stiffener":  # a reading of a girder's web is the web's
            found.setdefault(zone.group, []).append(zone.design)
    return found


def surveys_in(gate: GateFile, name: str) -> tuple[Survey, ...]:
    """A refusal says how the gate file would settle it."""
    try:
        return read_for(gate, name)
    except Unclear as unclear:
        raise Unclear(joined(message_of(unclear), _as_hints(unclear.question)), unclear.question) from None


def digest_of(gate: GateFile, name: str) -> str:
    return hashlib.sha256(read_bytes(gate.beside(name), MAX_BYTES)).hexdigest()


def hints_outdated(gate: GateFile, name: str) -> bool:
    """A row that was left out for a slip of the pen may since hold the worst reading."""
    own = (gate.corrosion.survey_hints.files or {}).get(name)
    return bool(own and own.sha256 and not digest_of(gate, name).startswith(own.sha256.lower()))


def read_for(gate: GateFile, name: str) -> tuple[Survey, ...]:
    return read_surveys(gate.beside(name), **hints_for(gate, name))


def hints_for(gate: GateFile, name: str) -> dict[str, Any]:
    """The keyword arguments with which the reader takes one of the gate's surveys."""
    if hints_outdated(gate, name):
        raise InputError(
            Message(
                "{file} has changed since the choices on how to read it were made. Check them on the survey's "
                "page, or under corrosion.survey_hints.files and then delete their sha256",
                file=name,
            )
        )
    surveyed = SurveyedGate(
        framing=Framing(gate.gate.framing, gate.ribs.direction if gate.ribs.count else None),
        us_units=gate.uses_us_units,
        levels_mm={
            plate: [zone.design for zone in gate.zones_of(plate)]
            for plate in (*PLATES_OF["girders"], *PLATES_OF["arms"])
        },
    )
    return {"design_mm": design_mm(gate), "gate": surveyed, **gate.corrosion.survey_hints.of(name)}


def _as_hints(question: Question) -> str:
    """The reader offers the options of `radialgate survey`, which a gate file gives as keys."""
    keys = {
        Message(
            "--{option} is corrosion.survey_hints.{key}", option=choice.flag.lstrip("-"), key=choice.hint
        ): None
        for answer in question.answers
        for choice in answer.choices
    }
    return Message(". In the gate file, {listing}", listing=both(keys)) if keys else ""
