"""The tables of a gate file that describe steel, in the file's own units."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import (
    Field,
    ModelWrapValidatorHandler,
    StrictBool,
    ValidationInfo,
    field_validator,
    model_validator,
)

from .fields import FileTable, between, in_metric, one_of
from .message import Message, about
from .rolled import Rolled, rolled_named
from .steel import steel_of

Length = Annotated[float, between(0.5, 60)]
Height = Annotated[float, between(0, 60)]
Size = Annotated[float, between(30, 6000)]
Thickness = Annotated[float, between(2, 100)]
# One value for all, or a list from the lowest up.
Sizes = Annotated[float | tuple[float, ...], between(30, 6000, listed=True)]
Thicknesses = Annotated[float | tuple[float, ...], between(2, 100, listed=True)]
Shapes = Annotated[str | tuple[str, ...], one_of("H", "box", listed=True)]


@dataclass(frozen=True)
class Profile:
    """One section's sizes as a drawing gives them: depth and width are overall."""

    shape: str
    depth: float
    web: float
    width: float = 0.0
    flange: float = 0.0
    web_spacing: float | None = None  # of a box, between the webs' middles


class OfSteel(FileTable):
    """Under [gate] these are the whole gate's; in a member's table, that member's own."""

    yield_MPa: Annotated[float, between(150, 700)] | None = None
    steel: Annotated[str, Field(min_length=1, max_length=40)] | None = None

    @field_validator("yield_MPa", "steel", mode="before")
    @classmethod
    def _one_steel(cls, given: Any) -> Any:
        if isinstance(given, list | tuple):
            raise ValueError(
                Message("must be one value, since a table has one steel for all its levels and courses")
            )
        return given

    @field_validator("steel")
    @classmethod
    def _known(cls, grade: str | None, info: ValidationInfo) -> str | None:
        steel_of(grade, info.data.get("yield_MPa"))
        return grade


class OfShape(OfSteel):
    """A member's table. The name of a rolled `shape` stands for its section and its four sizes."""

    shape: str | tuple[str, ...] | None = None

    @model_validator(mode="wrap")
    @classmethod
    def _sizes_of_shape(cls, given: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        names = given.get("shape") if isinstance(given, dict) else None
        if not names or not isinstance(names, str | list | tuple):
            return handler(given)
        shapes = [_rolled(name) for name in ([names] if isinstance(names, str) else names)]
        table = in_metric(given, cls.model_fields)
        for key, values in zip(Rolled._fields, zip(*shapes, strict=True), strict=True):
            own = values[0] if isinstance(names, str) else values
            stated = table.get(key)
            is_default = key == "section" and stated == "H" and len(set(values)) == 1 and values[0] == "H"
            if stated not in (None, own, [*values]) and not is_default:
                raise ValueError(
                    Message("give either shape or the sizes that it stands for, not {key} too", key=key)
                )
            table[key] = own
        return handler(table)


def _rolled(name: object) -> Rolled:
    try:
        return rolled_named(str(name))
    except ValueError as error:
        raise ValueError(about(f'shape = "{name}"', error.args[0])) from None


class Outline(OfSteel):
    width_m: Length
    height_m: Length
    radius_m: Length
    trunnion_height_m: Height
    trunnion_spacing_m: Length
    safety_class: Annotated[int, between(1, 3, whole=True)]
    kind: Literal["surface", "submerged"] | None = None
    framing: Annotated[str, one_of("horizontal", "vertical")] = "horizontal"
    bearing: Annotated[str, one_of("cylindrical", "spherical")] = "cylindrical"
    side_guides: StrictBool = False
    mass_t: Annotated[float, between(0.05, 5000)] | None = None  # of all that the hoist lifts, as built

    @model_validator(mode="after")
    def _has_steel(self) -> Self:
        if not (self.steel or self.yield_MPa):
            raise ValueError(Message("gate.steel is missing; give it, or gate.yield_MPa"))
        return self


class Skin(OfSteel):
    thickness_mm: Thicknesses
    joints_m: tuple[Height, ...] = ()

    @property
    def courses(self) -> tuple[float, ...]:
        return self.thickness_mm if isinstance(self.thickness_mm, tuple) else (self.thickness_mm,)

    @model_validator(mode="after")
    def _jointed(self) -> Self:
        if len(self.joints_m) != len(self.courses) - 1 or any(b <= a for a, b in pairwise(self.joints_m)):
            raise ValueError(
                about(
                    f"skin.joints_m = {list(self.joints_m)}",
                    Message(
                        "must list, from the lowest, the {count} heights at which "
                        "the {courses} courses of skin.thickness_mm meet",
                        count=len(self.courses) - 1,
                        courses=len(self.courses),
                    ),
                )
            )
        return self


class _ByLevel(OfShape):
    section: Shapes = "H"
    depth_mm: Sizes
    web_mm: Thicknesses
    flange_width_mm: Sizes
    flange_mm: Thicknesses
    web_spacing_mm: Sizes | None = None

    def lists(self) -> dict[str, tuple[Any, ...]]:
        """The keys that are given level by level."""
        return {key: value for key, value in self if isinstance(value, tuple) and key != "heights_m"}

    def profile(self, level: int) -> Profile:
        keys = ("section", "depth_mm", "web_mm", "flange_width_mm", "flange_mm", "web_spacing_mm")
        listed = self.lists()
        return Profile(*(listed[key][level] if key in listed else getattr(self, key) for key in keys))


class Girders(_ByLevel):
    heights_m: tuple[Height, ...]
    behind_ribs: StrictBool = False
    stiffener_spacing_m: Annotated[float, between(0.2, 20)] | None = None
    stiffener_width_mm: Size | None = None
    stiffener_mm: Thickness | None = None

    @field_validator("heights_m")
    @classmethod
    def _two_to_five(cls, heights: tuple[float, ...]) -> tuple[float, ...]:
        if len(heights) not in range(2, 6):
            raise ValueError(Message("must list two to five heights"))
        return tuple(sorted(heights))

    @model_validator(mode="after")
    def _whole_stiffener(self) -> Self:
        if (
            len({v is None for v in (self.stiffener_spacing_m, self.stiffener_width_mm, self.stiffener_mm)})
            > 1
        ):
            raise ValueError(
                Message("give all of stiffener_spacing_m, stiffener_width_mm and stiffener_mm, or none")
            )
        return self


class Arms(_ByLevel):
    spacing_m: Length
    hub_length_m: Annotated[float, between(0.05, 10)]
    bays: Annotated[int, between(1, 10, whole=True)] = 1


class _Web(OfSteel):
    """A plate with or without a flange."""

    web_mm: Thickness
    flange_width_mm: Size | None = None
    flange_mm: Thickness | None = None

    @model_validator(mode="after")
    def _whole_flange(self) -> Self:
        if (self.flange_width_mm is None) != (self.flange_mm is None):
            raise ValueError(Message("give both flange_width_mm and flange_mm, or neither"))
        return self

    def profile(self, depth: float, shape: str | None = None) -> Profile:
        shape = shape or ("tee" if self.flange_mm else "flat")
        return Profile(shape, depth, self.web_mm, self.flange_width_mm or 0.0, self.flange_mm or 0.0)


class Ribs(_Web, OfShape):
    """A gate without ribs need not give their sizes."""

    web_mm: Thickness | None = None  # type: ignore[assignment]
    count: Annotated[int, between(0, 80, whole=True)]
    depth_mm: Size | None = None
    heights_m: tuple[Height, ...] | None = None
    direction: Annotated[str, one_of("horizontal", "vertical")] = "horizontal"
    section: Annotated[str, one_of("flat", "tee", "channel", "angle", "H")] | None = None
    spacing_m: Annotated[float, between(0.1, 20)] | None = None

    @property
    def depth(self) -> float:
        return self.depth_mm or 0.0

    @model_validator(mode="after")
    def _agree(self) -> Self:
        for key in ("web_mm", "depth_mm"):
            if self.count and getattr(self, key) is None:
                raise ValueError(
                    Message("ribs.{key} is missing; it is required unless ribs.count is 0", key=key)
                )
        if self.heights_m is not None and len(self.heights_m) != self.count:
            raise ValueError(
                about(
                    f"ribs.count = {self.count}",
                    Message("must equal the {count} entries of ribs.heights_m", count=len(self.heights_m)),
                )
            )
        if self.heights_m is not None and self.direction == "vertical":
            raise ValueError(
                Message("ribs.heights_m places horizontal ribs; for vertical ones give ribs.spacing_m")
            )
        if self.spacing_m is not None and self.direction == "horizontal":
            raise ValueError(
                Message("ribs.spacing_m places vertical ribs; for horizontal ones give ribs.heights_m")
            )
        if self.section and (self.section == "flat") == bool(self.flange_mm):
            rule = (
                Message("must have no flange_width_mm and flange_mm")
                if self.flange_mm
                else Message("must have both flange_width_mm and flange_mm")
            )
            raise ValueError(about(f'ribs.section = "{self.section}"', rule))
        return self


class Diaphragms(_Web):
    count: Annotated[int, between(2, 61, whole=True)]
    depth_mm: Size | None = None


class Bracing(OfShape):
    """Between neighbouring arms of one side. Without a depth, as deep as the shallowest arm."""

    web_mm: Thickness
    flange_width_mm: Size
    flange_mm: Thickness
    diagonals: StrictBool = True
    section: Annotated[str, one_of("H", "box", "channel", "angle", "tee", "double_angle")] = "H"
    depth_mm: Size | None = None

    def profile(self, depth: float) -> Profile:
        return Profile(
            self.section, self.depth_mm or depth, self.web_mm, self.flange_width_mm, self.flange_mm
        )


class CrossBracing(Bracing):
    """Between the left and the right arm of each level."""

    diagonals: StrictBool = False
    depth_mm: Size
