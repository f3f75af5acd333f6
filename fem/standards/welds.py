"""The demands on fillet welds, by the elastic method. A throat loses as much as one face of its plate."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ...geometry.members import Bar, Beam
from ...geometry.message import Message
from ...geometry.shapes import Value
from ..forces import BarForces
from .beams import panel_shear
from .check import Check, Stressed
from .joint_tables import Weld
from .properties import Thicknesses, plates_of
from .working import given, largest, step, worst_of

_GB = "GB 50017"
_ACROSS_THE_WELD = 1.22  # a fillet is so much stronger across its length than along it
_HEEL = 0.7  # of an angle's force, since its centroid lies so near its heel
_LEAST_THROAT = 0.005  # of the leg, which keeps a weld that has rusted away from dividing by 0


class WeldStress(NamedTuple):
    across: Value
    along: Value
    lap_throat: Value | None = None  # in a lap, whose force passes by shear into the plate beside the weld


def arm_weld_stresses(check: Check, stressed: Stressed) -> list[WeldStress]:
    """All round the arm's end on the girder. It carries the compression too, since that end may not be milled."""
    assert check.joints.arm_weld
    (arm,) = check.members.bars
    throat = _throat(check.joints.arm_weld, arm, stressed.thickness)
    return [_all_round(arm, throat, BarForces(*stressed.forces[:, -1]))]


def brace_weld_stresses(check: Check, stressed: Stressed) -> list[WeldStress]:
    """At each end of a brace."""
    weld = check.joints.bracing_weld
    assert weld
    brace = check.members.bars[0]
    throat = _throat(weld, brace, stressed.thickness)
    ends = (BarForces(*forces) for forces in stressed.forces.swapaxes(0, 1))
    if weld.weld_length_mm:
        built = given("Lw", Message("length of both fillets together"), weld.weld_length_mm, "mm")
        craters = 4 * given("hf", Message("weld's leg, as built"), weld.leg_mm, "mm")
        length = step("lw", Message("their length, less a leg at each end"), built - craters, "mm")
        return [_lapped(brace, throat, length, end) for end in ends]
    return [_all_round(brace, throat, end) for end in ends]


def girder_weld_stresses(check: Check, stressed: Stressed) -> list[WeldStress]:
    """Between a girder's web and its flanges, under the shear flow at its neutral axis, which is the greatest."""
    assert check.joints.girder_weld
    (girder,) = check.members.beams
    web = plates_of(girder.section, stressed.thickness)[girder.web.name]
    flow = step("q", Message("shear flow in one web"), panel_shear(girder, stressed) * web, "N/mm")
    fillets = given("nf", Message("fillets on one web"), 1 if girder.section.closed else 2)
    throat = _throat(check.joints.girder_weld, girder, stressed.thickness)
    return [WeldStress(0.0, step("τf", Message("stress in the weld"), flow / (fillets * throat), "MPa"))]


def combined_stress(
    stresses: Callable[[Check, Stressed], Sequence[WeldStress]], check: Check, stressed: Stressed
) -> Value:
    """At the worst place, after GB 50017."""

    def combined(stress: WeldStress) -> Value:
        if isinstance(stress.across, float):
            return stress.along
        factor = given("βf", Message("factor for stress across a fillet"), _ACROSS_THE_WELD, clause=_GB)
        return step(
            "σ", Message("stress in the weld"), np.hypot(stress.across / factor, stress.along), "MPa", _GB
        )

    return worst_of(map(combined, stresses(check, stressed)))


def _throat(weld: Weld, member: Beam, thickness: Thicknesses) -> Value:
    losses = (zone.design - thickness[zone.name] for zone in member.zones if zone.plate != "girder_stiffener")
    loss = given("Δt", Message("greater loss of the web and the flange"), largest(*losses), "mm")
    leg = given("hf", Message("weld's leg, as built"), weld.leg_mm, "mm")
    throat = np.maximum(0.7 * leg - loss / 2, _LEAST_THROAT * leg)
    return step("he", Message("weld's throat, as corroded"), throat, "mm")


def _all_round(bar: Bar, throat: Value, forces: BarForces) -> WeldStress:
    """Fillets as lines on the plates' mid-surfaces: two on each plate of an H, and one outside each wall of a box."""
    height = given("h", Message("height between mid-surfaces"), bar.section.height, "mm")
    if bar.section.closed:
        spacing = np.ptp([web.at for web in bar.section.webs])
        width = given("s", Message("distance between the webs"), spacing, "mm")
        on_flanges = 2 * width
        modulus_x = width * height + height**2 / 3
        modulus_y = width * height + width**2 / 3
    else:
        width = given("b", Message("flange's width"), bar.section.width, "mm")
        on_flanges = 4 * width
        modulus_x = 2 * width * height + height**2 / 3
        modulus_y = 2 * width**2 / 3
    on_flanges = step("Lf", Message("length of weld on the flanges"), on_flanges, "mm")
    on_webs = step("Lw", Message("length of weld on the webs"), 2 * height, "mm")
    modulus_x = step("Zx", Message("modulus of the welds as lines"), modulus_x, "mm²")
    modulus_y = step("Zy", Message("modulus of the welds as lines"), modulus_y, "mm²")

    size = sizes_of(forces)
    normal = size.axial / (on_flanges + on_webs) + size.moment_x / modulus_x + size.moment_y / modulus_y
    normal = step("σf", Message("stress across the weld"), normal / throat, "MPa")
    along = largest(size.shear / on_webs, (size.sideways_shear + 2 * size.torque / height) / on_flanges)
    along = step("τf", Message("stress along the weld"), along / throat, "MPa")
    return WeldStress(normal, along)


def _lapped(bar: Bar, throat: Value, length: Value, forces: BarForces) -> WeldStress:
    """Two side fillets, the brace's height apart. They carry its moments about the middle of its web as a couple.

    Those hold the lever of an angle's force already, so the usual share of its heel is only a least value.
    """
    height = given("h", Message("height between mid-surfaces"), bar.section.height, "mm")
    size = sizes_of(forces)
    force = size.axial / 2 + np.hypot(size.moment_x, size.moment_y) / height
    if bar.section.kind in ("angle", "double_angle"):
        force = largest(
            force, given("k1", Message("least share of the force in the heel"), _HEEL) * size.axial
        )
    force = step("Fw", Message("force in the fillet that carries more"), force, "N")
    along = 2 * force / (length * throat)
    along = step("τf", Message("stress along the weld"), along, "MPa")
    across = np.hypot(size.shear, size.sideways_shear) + 2 * size.torque / height
    across = step("σf", Message("stress across the weld"), across / (length * throat), "MPa")
    return WeldStress(across, along, throat)


def sizes_of(forces: BarForces) -> BarForces:
    """The size of each of the six, as a formula's inputs."""
    return BarForces(
        axial=given("N", Message("axial force"), np.abs(forces.axial), "N"),
        shear=given("V", Message("shear force"), np.abs(forces.shear), "N"),
        moment_x=given("Mx", Message("strong-axis moment"), np.abs(forces.moment_x), "N·mm"),
        moment_y=given("My", Message("weak-axis moment"), np.abs(forces.moment_y), "N·mm"),
        sideways_shear=given(
            "Vf", Message("shear force along the flanges"), np.abs(forces.sideways_shear), "N"
        ),
        torque=given("T", Message("torque"), np.abs(forces.torque), "N·mm"),
    )
