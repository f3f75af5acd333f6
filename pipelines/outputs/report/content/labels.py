"""Marks for values that nobody measured."""

from .....reliability.message import Message
from ....assessment.result import Assessment
from ....inputs.survey import Survey
from ....inputs.survey.results import names_synthetic
from ..wording.language import Name


def is_synthetic(survey: Survey) -> bool:
    return names_synthetic(survey.source, survey.layout)


def is_synthetic_group(result: Assessment, group: str) -> bool:
    return any(is_synthetic(survey) for survey in result.surveys if group in survey.groups)


def marked(result: Assessment, group: str, text: str | None = None) -> str:
    """A group's name, or `text` about it, marked if its corrosion is assumed or synthetic."""
    text = text or Name(group)
    if group in result.unsurveyed:
        return Message("{what} (assumed)", what=text)
    return Message("{what} (synthetic)", what=text) if is_synthetic_group(result, group) else text


def thinnest_plate(result: Assessment, group: str) -> str:
    """A group's name beside the thickness of its thinnest plate, which may be another than that name suggests."""
    zones = [zone for zone in result.inputs.zones().values() if zone.group == group]
    plate = min(zones, key=lambda zone: zone.design).plate
    return (
        Name(group) if plate != "girder_stiffener" else Message("{what}, at its stiffeners", what=Name(group))
    )
