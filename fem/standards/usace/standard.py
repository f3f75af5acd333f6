"""The one list of what US practice checks. β keeps the limit states and the resistances of `sl74.py`."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

from ....geometry.message import Message
from ....geometry.shapes import Value
from ....geometry.structure import Structure
from ...load_cases import LoadCase
from .. import bolts, welds
from ..check import Allowable, Check, Mode, Stressed
from ..properties import Thicknesses
from ..sl74 import MODES
from ..standard import Limit, Rated, Rule, Standard, allowable_rule, in_order
from ..working import given, step
from . import bars, combinations, joints, leaf, service
from .options import LOAD_FACTORS, UsaceOptions
from .steel import EM, FORGING, PHIS, reduced, yield_of

Formula = Callable[[UsaceOptions, Check, Stressed], Value]

_WELDS = {
    "arm_weld": welds.arm_weld_stresses,
    "bracing_weld": welds.brace_weld_stresses,
    "girder_weld": welds.girder_weld_stresses,
}
_BOLTS = {"arm_bolts": bolts.arm_bolt_forces, "bracing_bolts": bolts.brace_bolt_forces}


@dataclass(frozen=True, kw_only=True)
class Usace(Standard):
    name = "EM 1110-2-2107"

    options: UsaceOptions
    safety_class: int
    return_years: Mapping[str, float]  # of the rare cases whose probability is stated

    @cached_property
    def modes(self) -> Sequence[Mode]:
        return [self._without_allowable_stress(mode) for mode in MODES]

    def _without_allowable_stress(self, mode: Mode) -> Mode:
        """Its demand under the nominal loads is then held against the resistance that β starts from."""
        if mode.aspect == "deflection":
            demand = partial(service.girder_deflection, self.options)
            return replace(mode, demand=demand, allowable=service.deflection_limit)
        if mode.aspect == "slenderness":
            return replace(mode, allowable=_slenderness_limit)
        return mode if mode.member == "bush" else replace(mode, allowable=_resistance)

    def rules(self, check: Check, raised_by: float) -> Sequence[Rule]:
        mode = check.mode
        if mode.service or mode.member == "bush":
            return [allowable_rule(check, raised_by)]
        match mode.name:
            case "arm_in_plane":  # the sites of the next have the shorter buckle, and so the greater loss
                return []
            case "arm_out_of_plane":
                return [replace(self._ratio(bars.arm_stability, "stability"), beyond=bars.beyond_formulas)]
            case "arm_strength":
                section = replace(self._ratio(bars.arm_strength), beyond=bars.beyond_formulas)
                return [section, self._ratio(bars.arm_shear, "shear")]
            case "bracing_stability" | "cross_bracing_stability":
                return [replace(self._ratio(bars.brace_stability), beyond=bars.beyond_formulas)]
            case "girder_bending":
                return [self._bending(check)]
            case "girder_shear":
                return [self._shear()]
            case "rib_bending":
                return [self._bending(check), self._shear()]
            case "skin_stress":
                return self._of_the_skin()
            case name if name in _WELDS:
                return [Rule(rate=self._weld, unit="MPa", is_factored=True)]
            case name if name in _BOLTS:
                return [self._ratio(partial(joints.bolt_ratio, _BOLTS[name]))]
            case "pin_bending" | "pin_shear":
                return [Rule(rate=self._pin, unit="MPa", is_factored=True)]
            case "arm_root_strength" | "diaphragm_stress":
                return [Rule(rate=self._first_yield, unit="MPa", is_factored=True)]
        raise NotImplementedError(mode.name)

    def _ratio(self, formula: Formula, aspect: str | None = None) -> Rule:
        """Of a formula that gives a share of the strength, and no force."""

        def rate(check: Check, stressed: Stressed) -> Rated:
            return Rated(formula(self.options, check, stressed), 1.0, "second_hand")

        return Rule(rate=rate, unit="", aspect=aspect, is_factored=True)

    def _bending(self, check: Check) -> Rule:
        elastic = Rule(rate=partial(leaf.elastic_bending, self.options), unit="MPa", is_factored=True)
        rule = self._ratio(leaf.bending) if leaf.is_an_i(check.members.beams[0]) else elastic
        return replace(rule, beyond=leaf.beyond_leaf_formulas)

    def _shear(self) -> Rule:
        return Rule(rate=partial(leaf.shear, self.options), unit="kN", aspect="shear", is_factored=True)

    def _of_the_skin(self) -> list[Rule]:
        """Neither of the last two reads a force. They take the factored gate only since that keeps every site."""
        of_service = partial(Rule, unit="mm", is_factored=True, is_of_service=True)
        return [
            Rule(rate=self._skin, unit="MPa", is_factored=True),
            of_service(rate=partial(service.skin_deflection, self.options), aspect="deflection"),
            of_service(
                rate=partial(service.skin_as_built, self.options), aspect="thickness", is_of_load=False
            ),
        ]

    def _skin(self, check: Check, stressed: Stressed) -> Rated:
        reserve = given("kp", Message("factor for a panel's plastic reserve"), self.options.skin_reserve)
        capacity = leaf.design_stress(reserve * yield_of(check.members.members[0]), self.options)
        return Rated(check.demand(stressed), capacity, self.options.status_of("skin_reserve"))

    def _first_yield(self, check: Check, stressed: Stressed) -> Rated:
        capacity = leaf.design_stress(yield_of(check.members.members[0]), self.options)
        return Rated(check.demand(stressed), capacity, "second_hand")

    def _weld(self, check: Check, stressed: Stressed) -> Rated:
        return Rated(
            joints.weld_stress(_WELDS[check.mode.name], self.options, check, stressed),
            *self.fillet_capacity(check),
        )

    def _pin(self, check: Check, stressed: Stressed) -> Rated:
        assert check.mode.strength
        strength = given("fp", Message("pin's strength"), check.mode.strength(check), "MPa")
        capacity = reduced(strength, self.options.performance_factor, FORGING)
        return Rated(
            check.demand(stressed), step("φFn", Message("design stress"), capacity, "MPa", EM), "assumed"
        )

    # Loads

    @property
    def dead_factors(self) -> tuple[float, ...]:
        return self.options.dead_factor, self.options.least_dead_factor

    def factored(self, name: str, case: LoadCase) -> LoadCase:
        return combinations.factored(case, self._factor_keys(name), self.options)

    def combination(self, name: str, dead_factor: float) -> str:
        return combinations.written_out(dead_factor, self._factor_keys(name), self.options)

    def _factor_keys(self, case: str) -> dict[str, str]:
        is_critical = self.options.is_critical(self.safety_class)
        return combinations.factor_keys(case, self.return_years.get(case), is_critical=is_critical)

    # What is checked apart from the sites

    def bearing_capacity(self, structure: Structure, level: int, thickness: Thicknesses) -> Allowable:
        return Allowable(joints.bearing_strength(self.options, structure, level, thickness), "second_hand")

    def cover_plate_stress(self, check: Check, nominal_stress: float) -> Value:
        """A plastic strength counts on the plate yielding."""
        return yield_of(check.members.members[0])

    def fillet_capacity(self, check: Check) -> Allowable:
        return joints.fillet_strength(self.options)

    def limits_used(self, inputs: Mapping[str, Collection[float]], cases: Collection[str]) -> Iterator[Limit]:
        options = self.options
        used = {
            "dead_factor",
            "least_dead_factor",
            *(key for case in cases for key in self._factor_keys(case).values()),
        }
        plain = [key for key in LOAD_FACTORS if key in used]
        for key in (
            *plain,
            "performance_factor",
            "skin_reserve",
            "overhang_over_deflection",
            "skin_deflection",
        ):
            yield Limit(key, (getattr(options, key),), "", options.status_of(key))
        phis = in_order([phi.value for phi in PHIS if phi.symbol in inputs])
        yield Limit("resistance_factors", phis, "", options.status_of("resistance_factors"))
        yield Limit("least_skin", (options.least_skin_mm,), "mm", options.status_of("least_skin_mm"))
        if "FEXX" in inputs:
            yield Limit("electrode", (options.electrode,), "MPa", options.status_of("electrode_MPa"))


def _resistance(check: Check) -> Allowable:
    assert check.mode.strength
    return Allowable(given("f", Message("nominal stress"), check.mode.strength(check), "MPa"), "assumed")


def _slenderness_limit(check: Check) -> Allowable:
    key = "arm_slenderness" if check.members.kind == "arm" else "bracing_slenderness"
    limit = given("λa", Message("allowable slenderness"), getattr(check.limits, key), clause="AISC E2")
    return Allowable(limit, check.limits.source_of(key, "second_hand"))
