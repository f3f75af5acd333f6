"""The gate file's [[repairs]]."""

from typing import Annotated, Any, Self

from pydantic import field_validator, model_validator

from ....geometry.fields import between, one_of
from ....geometry.message import Message, about
from ....geometry.tables import OfSteel
from .corrosion_tables import Span, Years
from .finding_tables import Day, Words

_NEW_STEEL = ("steel", "yield_MPa", "coating_life_years")
# By kind of repair: the keys that it needs, and those that it may have beside `member` and `done`.
_KEYS = {
    "renew": (("member",), ("along_m", "height_m", *_NEW_STEEL)),
    "cover_plate": (
        ("member", "thickness_mm"),
        ("width_mm", "along_m", "height_m", "part", "leg_mm", "head_m", *_NEW_STEEL),
    ),
    "brace": (("member",), ("along_m", "width_mm", "thickness_mm", *_NEW_STEEL)),
    "bearing": (("friction",), ("friction_cov", "bearing")),
    "recoat": ((), ("coating_life_years",)),
}


class RepairEntry(OfSteel):
    """It is only planned until it has the date on which it was `done`. `member` is named as in the results."""

    kind: Annotated[str, one_of(*_KEYS)]
    member: Words | None = None
    done: Day | None = None
    along_m: Span | None = None
    height_m: Span | None = None
    thickness_mm: Annotated[float, between(4, 60)] | None = None
    width_mm: Annotated[float, between(30, 6000)] | None = None
    part: Annotated[str, one_of("flange", "web")] | None = None
    leg_mm: Annotated[float, between(3, 40)] | None = None
    head_m: Annotated[float, between(0, 300)] | None = None  # under which a plate is welded on
    coating_life_years: Years | None = None
    friction: Annotated[float, between(0, 1.5)] | None = None
    friction_cov: Annotated[float, between(0, 1)] | None = None
    bearing: Annotated[str, one_of("cylindrical", "spherical")] | None = None

    @field_validator("along_m", mode="before")
    @classmethod
    def _one_for_a_strut(cls, given: Any) -> Any:
        return [given, given] if isinstance(given, int | float) else given

    @model_validator(mode="after")
    def _has_its_own_keys(self) -> Self:
        needed, optional = _KEYS[self.kind]
        for key, value in self:
            if value is None and key in needed:
                raise ValueError(
                    Message('{key} is missing: kind = "{kind}" needs it', key=key, kind=self.kind)
                )
            if value is not None and key not in ("kind", "member", "done", *needed, *optional):
                allowed = Message(
                    'is not for kind = "{kind}", which takes {listing}',
                    kind=self.kind,
                    listing=", ".join((*needed, *optional)),
                )
                raise ValueError(about(key, allowed))
        for key in ("along_m", "height_m"):
            if (span := getattr(self, key)) and span[0] >= span[1] and self.kind != "brace":
                raise ValueError(
                    about(f"{key} = {list(span)}", Message("the second end must be past the first"))
                )
        return self

    @property
    def is_of_a_length(self) -> bool:
        return bool(self.along_m or self.height_m)
