"""What a gate file may set in the checks."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal, Self

from pydantic import PrivateAttr, StrictBool, ValidatorFunctionWrapHandler, field_validator

from ...geometry.fields import FileTable, between, one_of

# SL 74's factor on an arm's length in the main frame's plane, by the gate's framing.
IN_PLANE_LENGTH_FACTOR = {"horizontal": 1.2, "vertical": 1.0}
# The limits that come from no text of a standard, and that the engineer may confirm against one.
TO_CONFIRM = (
    "allowable_stress",
    "allowable_shear",
    "allowable_weld",
    "allowable_bolt",
    "allowable_factor",
    "age_factor",
    "dynamic_factor",
    "rare_case_factor",
    "skin_allowable_factor",
    "span_over_deflection",
    "arm_slenderness",
    "bracing_slenderness",
    "length_factor",
    "weld_factor",
    "least_thickness",
    "yield_stress",
    "hoist_factors",
    "reference_years",
    "grade_criteria",
)


class Limits(FileTable):
    """The part of the gate file's [criteria] that the standard would otherwise set."""

    span_over_deflection: Annotated[float, between(100, 3000)] = (
        600.0  # a gate file sets it by its kind of gate
    )
    skin_plastic_factor: Annotated[float, between(1, 1.5)] = 1.4
    allowable_stress_MPa: Annotated[float, between(20, 600)] | None = None
    allowable_shear_MPa: Annotated[float, between(10, 400)] | None = None
    allowable_weld_MPa: Annotated[float, between(20, 400)] | None = None
    allowable_bolt_MPa: Annotated[float, between(20, 800)] | None = None
    allowable_factor: Annotated[float, between(0.5, 1.5)] = 0.9  # for the kind of duty
    age_factor: Annotated[float, between(0.5, 1)] = 1.0
    dynamic_factor: Annotated[float, between(1, 2)] = 1.0  # on the water
    skin_allowable_factor: Annotated[float, between(1, 2)] | None = None
    arm_slenderness: Annotated[float, between(30, 400)] = 120.0
    bracing_slenderness: Annotated[float, between(30, 400)] = 200.0
    least_thickness_mm: Annotated[float, between(0, 30)] = 6.0  # SL 74 §6.2.8
    confirmed: Annotated[tuple[str, ...], one_of(*TO_CONFIRM, listed=True)] = ()

    @field_validator("confirmed", mode="wrap")
    @classmethod
    def _none_one_or_more(cls, given: Any, check: ValidatorFunctionWrapHandler) -> Any:
        return check([given] if isinstance(given, str) else given) if given not in ([], ()) else ()

    def source_of(self, key: str, default: str) -> str:
        """gate_file if the file gives the value, and confirmed if the engineer has checked ours."""
        if key in self.model_fields_set and getattr(self, key) is not None:
            return "gate_file"
        return "confirmed" if key.removesuffix("_MPa").removesuffix("_mm") in self.confirmed else default


@dataclass(frozen=True, kw_only=True)
class Pin:
    """A trunnion pin and its bush, in mm and MPa."""

    diameter: float
    bush_length: float
    span: float  # between the middles of the pin's two supports
    pin_yield: float
    bush_yield: float
    bush_allowable: float
    bush_allowable_source: str


class Stability(FileTable):
    """The gate file's [stability]."""

    in_plane_length_factor: Annotated[float, between(0.5, 3)] = 1.2  # a gate file sets it by its framing
    out_of_plane_length_factor: Annotated[float, between(0.5, 3)] = 1.0
    flange_edges: Literal["flame-cut", "rolled", "sheared"] = "flame-cut"
    moment_factor_in_plane: Annotated[float, between(0.4, 1)] = 1.0
    moment_factor_out_of_plane: Annotated[float, between(0.4, 1)] = 1.0
    moment_factor_weak_axis: Annotated[float, between(0, 1)] = 1.0
    compact_web_ratio: Annotated[float, between(1, 150)] | None = None
    girder_web_buckling: StrictBool = True
    _by_level: dict[tuple[str, int], float] = PrivateAttr(default_factory=dict)

    def length_factor(self, plane: str, level: int) -> float:
        """`plane` is in_plane or out_of_plane."""
        return max(getattr(self, f"{plane}_length_factor"), self._by_level.get((plane, level), 0.0))

    def with_lengths(self, plane: str, factor: float, by_level: Mapping[int, float]) -> Self:
        other = self.model_copy(update={f"{plane}_length_factor": factor})
        other._by_level = self._by_level | {
            (plane, level): max(own, self.length_factor(plane, level)) for level, own in by_level.items()
        }
        return other
