"""Thickness and corrosion surveys, read as inspectors save them."""

from .inputs.survey.read import read_layout, read_survey, read_surveys
from .inputs.survey.results import (
    Account,
    Finding,
    GroupStatistics,
    MemberStatistics,
    Reading,
    Remark,
    Survey,
)
from .inputs.survey.template import write_template

__all__ = [
    "Account",
    "Finding",
    "GroupStatistics",
    "MemberStatistics",
    "Reading",
    "Remark",
    "Survey",
    "read_layout",
    "read_survey",
    "read_surveys",
    "write_template",
]
