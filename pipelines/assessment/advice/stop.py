"""What can end a piece of advice before β does."""

from dataclasses import dataclass

from ....reliability.message import Message

_CAUSES = {
    "bearing": Message("the bearing of an arm on its girder"),
    "bow": Message("the measured bow of an arm"),
    "buckling": Message("linear buckling"),
    "deep_pit": Message("local damage through half a plate"),
    "perforation": Message("local damage through a plate"),
    "deflection": Message("the deflection limit"),
    "hoist": Message("the hoist's capacity"),
    "ice": Message("ice, which floats with the water and may be worse at any other level"),
    "least_thickness": Message("the least thickness of a plate"),
    "model_range": Message("the loss of half a plate, or of three quarters under a cover plate"),
    "overflow": Message("the top of the gate, since overflow is not modelled"),
    "slender_plate": Message("the slenderness of a plate"),
    "tipping": Message("the sideways tipping of a girder"),
    "undetermined": Message("a finding that blocks a pass"),
}


@dataclass(frozen=True)
class Stop:
    """The kind of finding that ends a piece of advice before β does, and the part that it is found in."""

    kind: str
    part: str | None = None

    @property
    def text(self) -> Message:
        cause = _CAUSES[self.kind]
        return Message("{what} ({part})", what=cause, part=self.part) if self.part else cause
