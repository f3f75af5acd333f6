"""Thickness and corrosion surveys, read as inspectors save them."""

from .read import read_layout, read_survey, read_surveys
from .results import GroupStatistics, Survey
from .template import write_template

__all__ = ["GroupStatistics", "Survey", "read_layout", "read_survey", "read_surveys", "write_template"]
