"""What a column can hold."""

from enum import StrEnum, auto


class Role(StrEnum):
    # Readings
    THICKNESS = auto()  # that remains
    DEPTH = auto()  # that was lost
    PIT = auto()
    READING = auto()  # a measurement that does not say of what
    PLATE = auto()  # a thickness that does not say whether it was measured
    GROSS = auto()  # a thickness with paint or rust on it
    # Other numbers about the steel
    DESIGN = auto()
    COATING = auto()
    SUMMARY = auto()
    PREVIOUS = auto()  # of an earlier inspection
    # Labels
    MEMBER = auto()
    PLACE = auto()  # a position that may or may not name the member
    LOCATION = auto()  # one that does not
    POINT = auto()
    LEVEL = auto()
    SIDE = auto()
    NUMBER = auto()  # of the member
    DATE = auto()
    UNIT = auto()
    GATE = auto()
    REMARK = auto()
    STATED_DESIGN = auto()  # beside the rows of a transposed table
    IGNORE = auto()


class Statistic(StrEnum):
    COUNT = auto()
    MEAN = auto()
    SD = auto()
    MAX = auto()
    MIN = auto()
    TOTAL = auto()
    SHARE = auto()  # of the points
    CUMULATIVE = auto()
    OTHER = auto()
    MARGIN = auto()  # the mean with one standard deviation added or taken off


class Topic(StrEnum):
    """What a title says was measured."""

    THICKNESS = auto()
    DEPTH = auto()
    PIT = auto()
    RATIO = auto()
    UNCLEANED = auto()  # a plate with its rust on
    OTHER = auto()  # paint, or a rate


READINGS = (Role.THICKNESS, Role.DEPTH, Role.PIT, Role.READING, Role.PLATE, Role.GROSS)
MEASURES = (*READINGS, Role.DESIGN, Role.SUMMARY, Role.COATING)
IDENTIFYING = (Role.LEVEL, Role.SIDE, Role.NUMBER)
POSITIONS = (Role.PLACE, Role.LOCATION, Role.POINT)
LABELS = (Role.MEMBER, *POSITIONS, *IDENTIFYING, Role.DATE, Role.UNIT, Role.GATE, Role.REMARK)
NOT_OF_THE_STEEL = (Topic.OTHER, Topic.UNCLEANED)
