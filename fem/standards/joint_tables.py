"""The gate file's [joints]: the welds and bolts that are checked. Each table holds for all joints of its kind."""

from typing import Annotated, NamedTuple, Self

from pydantic import model_validator

from ...geometry.fields import FileTable, between, one_of
from ...geometry.message import Message


class BoltSteel(NamedTuple):
    """In MPa on the thread's area. The design strengths are those of GB 50017-2003."""

    tension: float
    shear: float
    yield_stress: float
    preload: float | None = None  # None for a grade that makes no friction joint


# The preloads are known at second hand, and the rest from memory.
BOLT_GRADES = {
    4.6: BoltSteel(170, 140, 240),
    8.8: BoltSteel(400, 320, 640, preload=510),
    10.9: BoltSteel(500, 310, 900, preload=633),
}
_LIKE_METRIC = {"A307": 4.6, "A325": 8.8, "A490": 10.9}  # each is checked as the other

Spacing = Annotated[float, between(20, 3000)]
Count = Annotated[int, between(2, 40, whole=True)]


class Weld(FileTable):
    """Fillets: all round a member's end, or on both sides of a girder's web."""

    leg_mm: Annotated[float, between(3, 40)]


class BraceWeld(Weld):
    """With `weld_length_mm`, the brace laps onto a gusset, with half that length along each edge."""

    weld_length_mm: Annotated[float, between(40, 5000)] | None = None

    @model_validator(mode="after")
    def _outlasts_its_ends(self) -> Self:
        if self.weld_length_mm and self.weld_length_mm <= 4 * self.leg_mm:
            raise ValueError(Message("weld_length_mm must be over four times leg_mm, which its ends take up"))
        return self


class Bolts(FileTable):
    """With a `slip_factor` they are preloaded, and carry shear by friction."""

    bolt_diameter_mm: Annotated[float, between(10, 80)]
    bolt_grade: Annotated[str, one_of(*map(str, BOLT_GRADES), *_LIKE_METRIC)]
    slip_factor: Annotated[float, between(0.1, 0.6)] | None = None
    bolts_lost: Annotated[int, between(0, 1000, whole=True)] = 0  # in the joint that has lost most

    @model_validator(mode="after")
    def _can_be_checked(self) -> Self:
        if self.slip_factor and not self.steel.preload:
            raise ValueError(Message("slip_factor is for preloaded bolts, of grade 8.8 or 10.9"))
        if self.bolts_lost > self.most_lost:
            raise ValueError(
                Message(
                    "with bolts_lost = {count}, what is left cannot be checked as a joint; at most {most} may be lost. "
                    "Enter it as a defect instead",
                    count=self.bolts_lost,
                    most=self.most_lost,
                )
            )
        return self

    @property
    def metric_class(self) -> float:
        return _LIKE_METRIC.get(self.bolt_grade) or float(self.bolt_grade)

    @property
    def steel(self) -> BoltSteel:
        return BOLT_GRADES[self.metric_class]

    @property
    def most_lost(self) -> int:
        raise NotImplementedError


class EndPlateBolts(Bolts):
    """A rectangle of bolts about the arm's axis. The rows follow one another along its web."""

    bolt_rows: Count
    bolts_per_row: Count
    row_spacing_mm: Spacing
    bolt_spacing_mm: Spacing

    @property
    def most_lost(self) -> int:
        """Whichever are lost, those that are left must not lie in one line."""
        return self.bolt_rows * self.bolts_per_row - max(self.bolt_rows, self.bolts_per_row) - 1


class LapBolts(Bolts):
    """At each end of a brace, in single shear."""

    bolt_count: Annotated[int, between(1, 100, whole=True)]

    @property
    def most_lost(self) -> int:
        return self.bolt_count - 1


class Joints(FileTable):
    """Each key is the name of the mode that checks it."""

    arm_weld: Weld | None = None
    arm_bolts: EndPlateBolts | None = None
    bracing_weld: BraceWeld | None = None
    bracing_bolts: LapBolts | None = None
    girder_weld: Weld | None = None
