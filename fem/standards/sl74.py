"""The checks of a radial gate after SL 74, with GB 50017 for stability: the one list of what is checked.

To add a check:

1. Write its demand beside those of its kind of member.
2. Add a `Mode` to `MODES`. It then has a row in every table, a working in `code_checks`, and a part in β if it has a
   `strength`. Choose the `placing` whose window is the steel that has to fail; `fem/sites/` has them all.
3. Give it a rule in `usace/standard.py`.
4. In pipelines/outputs/report/wording/checks.toml, name it in both languages, and give the Chinese of each new
   `Message`. A test lists whatever is missing.

For gate files to be able to state its statistics, also add its name to `Resistance` in the gate file's schema.
"""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from ...geometry.message import Message
from ...geometry.shapes import Value
from ...geometry.structure import Structure
from ..sites import frames, leaf
from ..sites.sites import Placing
from ..sites.skin import SKIN_PANELS
from . import allowable, beams, bolts, columns, plates, trunnion, welds
from .bearing import bearing_resistance
from .check import Allowable, Check, Mode, Scatter, Stressed
from .properties import Thicknesses
from .standard import Limit, Rule, Standard, allowable_rule, in_order
from .trunnion import pin_of
from .working import given, step

# On the weight and on friction, in the force that a hoist must have. Both are known at second hand.
HOIST_WEIGHT_FACTOR, HOIST_FRICTION_FACTOR = 1.1, 1.2
CLOSING_WEIGHT_FACTOR = 0.9  # from memory

_YIELD = Scatter(257.9 / 235, 30.9 / 257.9, "arm_paper")  # Hu Qiang et al.'s mean and sd of Q235
_PIN_YIELD = _YIELD._replace(source="assumed")
_ELECTRODE = {
    "Q235": 430.0,
    "Q345": 490.0,
}  # assumed: the tensile strength of the weld metal that goes with a steel


def yield_stress(check: Check) -> float:
    member = check.members.members[0]
    return member.steel.fy(member.thickest)


def shear_strength(check: Check) -> float:
    beam = check.members.beams[0]
    return beam.steel.fy(beam.web.design) / math.sqrt(3)


def skin_strength(check: Check) -> float:
    return check.limits.skin_plastic_factor * yield_stress(check)


def _weld_mode(
    kind: str, placing: Placing, stresses: Callable[[Check, Stressed], list[welds.WeldStress]]
) -> Mode:
    """A fillet breaks at 0.6 of its metal's tensile strength (AISC 360)."""
    return Mode(
        member=kind,
        aspect="weld",
        placing=placing,
        demand=partial(welds.combined_stress, stresses),
        allowable=allowable.weld_stress,
        strength=lambda check: 0.6 * _ELECTRODE[check.members.members[0].steel.like],
        statistics=Scatter(1.0, 0.2, "assumed"),
        of_joint=True,
    )


def _bolt_mode(
    kind: str, placing: Placing, forces: Callable[[Check, Stressed], list[bolts.BoltForces]]
) -> Mode:
    return Mode(
        member=kind,
        aspect="bolts",
        placing=placing,
        demand=partial(bolts.equivalent_stress, forces),
        allowable=allowable.bolt_stress,
        strength=lambda check: getattr(check.joints, check.mode.name).steel.yield_stress,
        statistics=Scatter(1.0, 0.15, "assumed"),
        of_joint=True,
    )


def _brace_modes(kind: str) -> tuple[Mode, Mode]:
    stability = Mode(
        member=kind,
        aspect="stability",
        placing=frames.BRACES,
        demand=columns.brace_stress,
        allowable=allowable.normal_stress,
        quantity="stability_MPa",
        strength=yield_stress,
        statistics="arm_out_of_plane",
        rated=("bracing_stability",),
    )
    slenderness = Mode(
        member=kind,
        aspect="slenderness",
        placing=frames.BRACES,
        demand=columns.brace_slenderness,
        allowable=allowable.slenderness,
        unit="",
        service=True,
        listed_as="bracing_slenderness",
    )
    return stability, slenderness


MODES = (
    Mode(
        member="arm",
        aspect="strength",
        placing=frames.ARM_SECTIONS,
        demand=columns.arm_strength,
        allowable=allowable.normal_stress,
        quantity="von_mises_MPa",
        strength=yield_stress,
        statistics=_YIELD,
        rated=("normal_stress", "arm_strength"),
    ),
    Mode(
        member="arm",
        aspect="in_plane",
        placing=frames.ARM_BUCKLES_IN_PLANE,
        demand=columns.arm_in_plane,
        allowable=allowable.normal_stress,
        quantity="stability_in_plane_MPa",
        strength=yield_stress,
        statistics="arm_in_plane",
        rated=("main_stability",),
    ),
    Mode(
        member="arm",
        aspect="out_of_plane",
        placing=frames.ARM_BUCKLES_OUT_OF_PLANE,
        demand=columns.arm_out_of_plane,
        allowable=allowable.normal_stress,
        quantity="stability_out_of_plane_MPa",
        strength=yield_stress,
        statistics="arm_out_of_plane",
        rated=("main_stability",),
    ),
    Mode(
        member="arm",
        aspect="slenderness",
        placing=frames.ARM_BUCKLES_IN_PLANE,
        demand=columns.arm_slenderness,
        allowable=allowable.slenderness,
        unit="",
        service=True,
        listed_as="arm_slenderness",
    ),
    Mode(
        member="arm_root",
        aspect="strength",
        placing=frames.MERGED_ARMS,
        demand=columns.root_stress,
        allowable=allowable.normal_stress,
        quantity="stress_MPa",
        strength=yield_stress,
        statistics=_YIELD,
        rated=("normal_stress", "arm_strength"),
    ),
    Mode(
        member="girder",
        aspect="bending",
        placing=leaf.BEAM_SECTIONS,
        demand=beams.girder_bending,
        allowable=allowable.normal_stress,
        quantity="bending_MPa",
        strength=yield_stress,
        statistics="girder_bending",
        rated=("normal_stress", "girder_bending"),
    ),
    Mode(
        member="girder",
        aspect="shear",
        placing=leaf.WEB_PANELS,
        demand=beams.girder_shear,
        allowable=allowable.shear_stress,
        quantity="shear_MPa",
        strength=shear_strength,
        statistics="girder_shear",
        rated=("shear_stress",),
    ),
    Mode(
        member="girder",
        aspect="deflection",
        placing=leaf.GIRDER_SPAN,
        demand=beams.girder_deflection,
        allowable=allowable.deflection,
        unit="mm",
        quantity="deflection_mm",
        strength=lambda check: float(check.allowable().value),
        statistics=Scatter(1.0, 0.06, "assumed"),  # of Young's modulus and of the plates' sizes
        service=True,
        rated=("girder_deflection",),
    ),
    Mode(
        member="rib",
        aspect="bending",
        placing=leaf.BEAM_SECTIONS,
        demand=beams.secondary_stress,
        allowable=allowable.normal_stress,
        quantity="bending_MPa",
        strength=yield_stress,
        statistics="girder_bending",
    ),
    Mode(
        member="skin",
        aspect="stress",
        placing=SKIN_PANELS,
        demand=plates.skin_stress,
        allowable=allowable.skin_stress,
        quantity="stress_MPa",
        strength=skin_strength,
        statistics="girder_bending",
        rated=("skin_stress",),
    ),
    *_brace_modes("bracing"),
    *_brace_modes("cross_bracing"),
    Mode(
        member="diaphragm",
        aspect="stress",
        placing=leaf.DIAPHRAGM_STRIPS,
        demand=plates.diaphragm_stress,
        allowable=allowable.normal_stress,
        quantity="stress_MPa",
        strength=yield_stress,
        statistics="girder_bending",
    ),
    _weld_mode("arm", frames.ARM_END, welds.arm_weld_stresses),
    _bolt_mode("arm", frames.ARM_END, bolts.arm_bolt_forces),
    _weld_mode("bracing", frames.BRACES, welds.brace_weld_stresses),
    _bolt_mode("bracing", frames.BRACES, bolts.brace_bolt_forces),
    _weld_mode("girder", leaf.WEB_PANELS, welds.girder_weld_stresses),
    Mode(
        member="pin",
        aspect="bending",
        placing=frames.TRUNNION,
        demand=trunnion.pin_bending,
        allowable=allowable.pin_stress,
        strength=lambda check: pin_of(check).pin_yield,
        statistics=_PIN_YIELD,
    ),
    Mode(
        member="pin",
        aspect="shear",
        placing=frames.TRUNNION,
        demand=trunnion.pin_shear,
        allowable=allowable.pin_stress,
        strength=lambda check: pin_of(check).pin_yield / math.sqrt(3),
        statistics=_PIN_YIELD,
    ),
    Mode(
        member="bush",
        aspect="pressure",
        placing=frames.TRUNNION,
        demand=trunnion.bush_pressure,
        allowable=allowable.bush_pressure,
        strength=lambda check: pin_of(check).bush_yield,
        statistics=Scatter(1.0, 0.15, "assumed"),
    ),
)


# The symbol that each limit has in the workings, and its key in [criteria].
_KEYS = {
    "f0": "allowable_stress_MPa",
    "fv0": "allowable_shear_MPa",
    "fw0": "allowable_weld_MPa",
    "fb0": "allowable_bolt_MPa",
    "k": "allowable_factor",
    "ka": "age_factor",
    "ks": "skin_allowable_factor",
}


@dataclass(frozen=True, kw_only=True)
class Sl74(Standard):
    """Each limit state's demand under the nominal loads, against its allowable value."""

    name = "SL 74"
    has_grades = True

    @property
    def modes(self) -> Sequence[Mode]:
        return MODES

    def rules(self, check: Check, raised_by: float) -> Sequence[Rule]:
        return [allowable_rule(check, raised_by)]

    def bearing_capacity(self, structure: Structure, level: int, thickness: Thicknesses) -> Allowable:
        resistance = bearing_resistance(structure, level, thickness)
        factor = given("K", Message("safety factor"), self.safety_factor)
        capacity = step("Na", Message("allowable force"), resistance / factor, "N")
        return Allowable(capacity, self.limits.source_of("safety_factor", "calibration_paper"))

    def cover_plate_stress(self, check: Check, nominal_stress: float) -> Value:
        return given("σ", Message("stress that the plate takes"), nominal_stress, "MPa")

    def fillet_capacity(self, check: Check) -> Allowable:
        return allowable.weld_stress(check)

    def limits_used(self, inputs: Mapping[str, Collection[float]], cases: Collection[str]) -> Iterator[Limit]:
        limits = self.limits
        for symbol, key in _KEYS.items():
            if symbol in inputs:
                unit = "MPa" if key.endswith("_MPa") else ""
                status = limits.source_of(key, "unconfirmed")
                yield Limit(key.removesuffix("_MPa"), in_order(inputs[symbol]), unit, status)
        yield Limit(
            "dynamic_factor", (limits.dynamic_factor,), "", limits.source_of("dynamic_factor", "unconfirmed")
        )
