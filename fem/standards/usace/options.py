"""The gate file's [usace]. Unless they say otherwise, the defaults are from one digest of EM 1110-2-2107."""

from typing import Annotated, Any

from pydantic import StrictBool, ValidatorFunctionWrapHandler, field_validator

from ....geometry.fields import FileTable, between, one_of
from ....geometry.us_units import US_UNITS

INCH = US_UNITS["in"]["mm"]
KSI = US_UNITS["ksi"]["MPa"]
REFERENCE_YEARS = 100.0
# What this standard makes of keys in other tables, unless the gate file gives them.
DEFAULTS = {
    ("criteria", "span_over_deflection"): 800.0,
    ("criteria", "arm_slenderness"): 200.0,  # AISC 360 advises so
    ("criteria", "least_thickness_mm"): 0.0,  # its only such rule is for the skin as built
    ("load", "reference_years"): REFERENCE_YEARS,
}
LOAD_FACTORS = (
    "dead_factor",
    "least_dead_factor",
    "usual_water_factor",
    "unusual_water_factor",
    "extreme_water_factor",
    "companion_water_factor",
    "friction_factor",
    "pin_friction_factor",
    "jam_factor",
    "ice_factor",
    "wave_factor",
    "silt_factor",
    "earthquake_factor",
)
TO_CONFIRM = (
    *LOAD_FACTORS,
    "performance_factor",
    "resistance_factors",
    "skin_reserve",
    "overhang_over_deflection",
    "skin_deflection",
    "least_skin",
    "electrode",
    "target_beta",
)

Factor = Annotated[float, between(1, 2.5)]


class UsaceOptions(FileTable):
    critical: StrictBool | None = None  # unless it is given, a gate of safety class 1 is taken to be
    redundant: StrictBool = False  # assumed, since a gate that loses one arm is lost
    performance_factor: Annotated[float, between(0.5, 1)] = 1.0  # α
    dead_factor: Factor = 1.2
    least_dead_factor: Annotated[float, between(0.5, 1)] = 0.9
    usual_water_factor: Factor = 1.5
    unusual_water_factor: Factor = 1.4
    extreme_water_factor: Factor = 1.3
    companion_water_factor: Factor = 1.0
    friction_factor: Factor = 1.4
    pin_friction_factor: Factor = 1.4  # on the coefficient, under the factored reaction
    jam_factor: Factor = 1.4
    ice_factor: Factor = 1.3
    wave_factor: Factor = 1.2
    silt_factor: Factor = 1.6
    earthquake_factor: Factor = 1.5
    skin_reserve: Annotated[float, between(1, 1.5)] = 1.0  # from memory: the skin is not to yield
    overhang_over_deflection: Annotated[float, between(100, 3000)] = 300.0
    skin_deflection: Annotated[float, between(0.05, 2)] = 0.4  # in thicknesses
    least_skin_mm: Annotated[float, between(0, 30)] = 9.525
    electrode_MPa: Annotated[float, between(300, 900)] | None = None
    confirmed: Annotated[tuple[str, ...], one_of(*TO_CONFIRM, listed=True)] = ()

    @field_validator("confirmed", mode="wrap")
    @classmethod
    def _none_one_or_more(cls, given: Any, check: ValidatorFunctionWrapHandler) -> Any:
        return check([given] if isinstance(given, str) else given) if given not in ([], ()) else ()

    @property
    def electrode(self) -> float:
        """FEXX. Assumed: E60, which is what old gates have."""
        return self.electrode_MPa or 60 * KSI

    def is_critical(self, safety_class: int) -> bool:
        return safety_class == 1 if self.critical is None else self.critical

    def target_beta(self, safety_class: int) -> float:
        """Over `REFERENCE_YEARS`."""
        return 3.0 + 0.5 * self.is_critical(safety_class) + 0.5 * (not self.redundant)

    def status_of(self, key: str) -> str:
        if key in self.model_fields_set and getattr(self, key) is not None:
            return "gate_file"
        is_confirmed = key.removesuffix("_MPa").removesuffix("_mm") in self.confirmed
        return "confirmed" if is_confirmed else "unconfirmed"
