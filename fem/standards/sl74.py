"""The checks of a radial gate after SL 74, with GB 50017 for stability: the one list of what is checked.

To add a check:

1. Write its demand beside those of its kind of member.
2. Add a `Mode` to `MODES`. It then has a row in every table, a working in `code_checks`, and a part in β if it has a
   `strength`. Choose the `placing` whose window is the steel that has to fail; `fem/sites/` has them all.
3. In pipelines/outputs/report/wording/checks.toml, name it in both languages, and give the Chinese of each new
   `Message`. A test lists whatever is missing.

For gate files to be able to state its statistics, also add its name to `Resistance` in the gate file's schema.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from ...geometry.shapes import Value
from ...geometry.structure import MemberSet, Structure
from ..sites import frames, leaf
from ..sites.sites import Placing
from ..sites.skin import SKIN_PANELS
from . import allowable, beams, bolts, columns, plates, trunnion, welds
from .check import Check, Mode, Scatter, Stressed
from .joint_tables import Joints
from .options import Limits, Pin
from .trunnion import pin_of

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


def _weld_mode(kind: str, placing: Placing, demand: Callable[[Check, Stressed], Value]) -> Mode:
    """A fillet breaks at 0.6 of its metal's tensile strength (AISC 360)."""
    return Mode(
        member=kind,
        aspect="weld",
        placing=placing,
        demand=demand,
        allowable=allowable.weld_stress,
        strength=lambda check: 0.6 * _ELECTRODE[check.members.members[0].steel.like],
        statistics=Scatter(1.0, 0.2, "assumed"),
        of_joint=True,
    )


def _bolt_mode(kind: str, placing: Placing, demand: Callable[[Check, Stressed], Value]) -> Mode:
    return Mode(
        member=kind,
        aspect="bolts",
        placing=placing,
        demand=demand,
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
    _weld_mode("arm", frames.ARM_END, welds.arm_weld),
    _bolt_mode("arm", frames.ARM_END, bolts.arm_bolts),
    _weld_mode("bracing", frames.BRACES, welds.brace_weld),
    _bolt_mode("bracing", frames.BRACES, bolts.brace_bolts),
    _weld_mode("girder", leaf.WEB_PANELS, welds.girder_weld),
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


@dataclass(frozen=True)
class Standard:
    """SL 74 as one gate file applies it. The trunnion is checked only if its `pin` is known."""

    limits: Limits
    pin: Pin | None = None
    joints: Joints = field(default_factory=Joints)
    bows: Mapping[str, float] = field(default_factory=dict)  # in mm, by a brace's name without its side

    def checks(self, structure: Structure) -> tuple[Check, ...]:
        sets = [*structure.sets.values()]
        if self.pin:
            sets += [MemberSet(part, part, None, members=()) for part in ("pin", "bush")]
        return tuple(
            Check(
                mode,
                members,
                structure,
                self.limits,
                self.pin,
                self.joints,
                self._bows_of(members, structure),
            )
            for members in sets
            for mode in MODES
            if mode.member == members.kind and (not mode.of_joint or getattr(self.joints, mode.name))
        )

    def _bows_of(self, members: MemberSet, structure: Structure) -> dict[int, float]:
        names = (str(structure.id_of(member)).removesuffix("_right") for member in members.members)
        return {number: self.bows[name] for number, name in enumerate(names) if name in self.bows}
