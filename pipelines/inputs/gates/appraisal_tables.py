"""The gate file's tables for what only an inspector can say: grades, and stresses that were measured."""

from typing import Annotated

from ....geometry.fields import FileTable, between, one_of
from .finding_tables import Words

Metres = Annotated[float, between(0, 100)]


class Inspected(FileTable):
    """What SL 101's grade needs beside the calculation."""

    corrosion_grade: Annotated[str, one_of("A", "B", "C", "D")] | None = None
    welds: Annotated[str, one_of("sound", "over_limit", "cracked")] | None = None
    running: Annotated[str, one_of("smooth", "rough", "unsafe")] | None = None


class MeasuredStress(FileTable):
    """A strain gauge's stress, counted from the gate without water. Without a place it is its member's greatest."""

    member: Words
    stress_MPa: Annotated[float, between(-1000, 1000)]
    head_m: Annotated[float, between(0.1, 300)]
    case: Annotated[str, one_of("closed", "hoisting")] = "closed"
    along_m: Metres | None = None
    across_m: Metres | None = None
    height_m: Metres | None = None
