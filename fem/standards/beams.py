"""The demands on girders, ribs and horizontal diaphragms."""

import math
from dataclasses import dataclass

import numpy as np

from ...geometry.members import Beam
from ...geometry.message import Message
from ...geometry.shapes import Value
from ..forces import BeamForces
from .check import Check, Stressed
from .gb50017 import bending_buckling_factor, shear_buckling_factor, web_panel_stress
from .local_buckling import on_effective, shear_share, zone_share
from .properties import (
    Thicknesses,
    grade_strength,
    height_of,
    plates_of,
    properties_with_skin,
    sizes_of,
    thin_properties,
    width_of,
)
from .working import given, largest, step

# A web in uniform compression (k = 4) buckles as one in pure bending (k = 23.9) with this much of it compressed.
_ALL_COMPRESSED = (23.9 / 4) ** 0.5 / 2
_SIMPSON = np.array([1, 4, 1]) / 6


@dataclass(frozen=True)
class NormalStresses:
    """In one section of a beam, with tension positive."""

    front: Value  # at the web's two edges
    rear: Value
    gradient: Value  # along the web
    sideways_gradient: Value  # across the rear flange


def girder_bending(check: Check, stressed: Stressed) -> Value:
    """The greatest normal stress in one section."""
    forces = BeamForces(*stressed.forces[:, 0])
    return bending_stress(
        check.members.beams[0], stressed.thickness, forces, plates_buckle=stressed.plates_buckle
    )


def girder_shear(check: Check, stressed: Stressed) -> Value:
    """The greatest shear stress in a web panel, from the forces at its two ends and its middle.

    If plates buckle, the compression at the web's edge counts too. Every panel is taken to be as long as the longest.
    """
    (girder,) = check.members.beams
    shear = panel_shear(girder, stressed)
    if not (stressed.plates_buckle and stressed.stability.girder_web_buckling):
        return shear
    mean_forces = BeamForces(*np.tensordot(_SIMPSON, stressed.forces, (0, 1)))
    normal = normal_stresses(girder, stressed.thickness, mean_forces)
    return buckling_web_stress(girder, stressed.thickness, normal.front, normal.rear, shear)


def panel_shear(girder: Beam, stressed: Stressed) -> Value:
    return shear_stress(girder, stressed.thickness, web_shear(BeamForces(*stressed.forces)).max(axis=0))


def secondary_stress(check: Check, stressed: Stressed) -> Value:
    """In a rib or a horizontal diaphragm: the bending stress, or √3 times the shear stress if that is more."""
    beam = check.members.beams[0]
    forces = BeamForces(*stressed.forces[:, 0])
    bending = bending_stress(beam, stressed.thickness, forces, plates_buckle=stressed.plates_buckle)
    shear = shear_stress(beam, stressed.thickness, web_shear(forces))
    if stressed.plates_buckle:
        shear = shear / shear_share(*_web_panel(beam, stressed.thickness))
    return step("σ", Message("highest stress"), largest(bending, math.sqrt(3) * shear), "MPa")


def girder_deflection(check: Check, stressed: Stressed) -> Value:
    """At mid-span either way, or an overhang's sag if that is more."""
    at_mid_span, of_overhang = stressed.forces
    middle = given("δm", Message("deflection at mid-span"), np.abs(at_mid_span).max(axis=0), "mm")
    end = given("δe", Message("sag of the overhang"), of_overhang.max(axis=0), "mm")
    return step("δ", Message("deflection"), largest(middle, end), "mm")


def normal_stresses(beam: Beam, thickness: Thicknesses, forces: BeamForces) -> NormalStresses:
    """From the forces in the beam's own plates, which spares any guess at the skin's effective width."""
    section = beam.section
    plates = plates_of(section, thickness)
    shape = thin_properties(section, plates)
    height = height_of(beam.section)
    axial = given("N", Message("axial force in the beam's own plates, tension positive"), forces.axial, "N")
    moment = given("M", Message("their moment about the beam's front"), forces.moment, "N·mm")

    sideways_gradient: Value = 0.0
    if section.flanges:
        flange = section.flanges[-1]
        width = width_of(section)
        sideways = given("Ms", Message("sideways moment in the rear flange"), forces.sideways_moment, "N·mm")
        sideways_gradient = 12 * sideways / (plates[flange.zone] * width**3)
        sideways_gradient = step(
            "kx", Message("rise of the stress across the web"), sideways_gradient, "MPa/mm"
        )
        # What that adds to a one-sided flange is no part of plane bending.
        added_force = sideways_gradient * sizes_of(section).wide(flange.middle) * plates[flange.zone] * width
        axial = axial - added_force
        moment = moment - added_force * height

    gradient = (moment - axial * shape.centroid) / shape.inertia_x
    gradient = step("ky", Message("rise of the stress along the web"), gradient, "MPa/mm")
    front = axial / shape.area - gradient * shape.centroid
    front = step("σf", Message("stress at the web's front edge"), front, "MPa")
    rear = step("σr", Message("stress at the web's rear edge"), front + gradient * height, "MPa")
    return NormalStresses(front, rear, gradient, sideways_gradient)


def bending_stress(
    beam: Beam, thickness: Thicknesses, forces: BeamForces, *, plates_buckle: bool = False
) -> Value:
    """The size of the greatest normal stress: in an outer fibre, at a flange's tip."""
    section = beam.section
    plates = plates_of(section, thickness)
    normal = normal_stresses(beam, thickness, forces)

    fibres = [normal.rear]
    if section.flanges:
        flange = section.flanges[-1]
        through_flange = normal.gradient * plates[flange.zone] / 2
        wide = sizes_of(section).wide
        at_tip = Message("stress at a tip of the rear flange")
        fibres = [
            step(symbol, at_tip, normal.rear + through_flange + normal.sideways_gradient * wide(edge), "MPa")
            for symbol, edge in (("σ1", flange.low), ("σ2", flange.high))
        ]
        if not section.skin:
            fibres.append(
                step("σ3", Message("stress in the front flange"), normal.front - through_flange, "MPa")
            )
    if plates_buckle:
        share = zone_share(section, section.strips[-1].zone, plates, grade_strength(beam.steel.fy()))
        fibres = [on_effective(fibre, share) for fibre in fibres]
    return step("σb", Message("bending stress"), largest(*map(np.abs, [normal.front, *fibres])), "MPa")


def shear_stress(beam: Beam, thickness: Thicknesses, force: Value) -> Value:
    """At the neutral axis of the beam with its share of the skin."""
    shape = properties_with_skin(beam.section, plates_of(beam.section, thickness))
    shear = given("V", Message("shear force; in a box, twice that of the web that carries more"), force, "N")
    return step("τ", Message("shear stress"), shear / shape.shear_area, "MPa")


def buckling_web_stress(
    girder: Beam, thickness: Thicknesses, front: Value, rear: Value, shear: Value
) -> Value:
    """A panel's compression and shear as one shear stress, raised by as much as buckling weakens the web."""
    height, length, web, fy = _web_panel(girder, thickness)
    most = step("σc", Message("compression at the web's edge"), largest(-front, -rear, 0.0), "MPa")
    least = np.minimum(-front, -rear)
    compressed = height * np.minimum(most / np.maximum(most - least, 1e-12), _ALL_COMPRESSED)
    compressed = step("hc", Message("compressed height of the web"), compressed, "mm")
    in_bending = bending_buckling_factor(compressed, web, fy)
    in_shear = shear_buckling_factor(height, length, web, fy)
    return web_panel_stress(most, shear, in_bending, in_shear)


def web_shear(forces: BeamForces) -> np.ndarray:
    return np.abs(forces.shear) + np.abs(forces.shear_difference)


def _web_panel(beam: Beam, thickness: Thicknesses) -> tuple[Value, Value, Value, Value]:
    """Its height, length, thickness and yield stress."""
    length = given("a", Message("length of the longest web panel"), beam.lengths[1], "mm")
    return (
        height_of(beam.section),
        length,
        plates_of(beam.section, thickness)[beam.web.name],
        grade_strength(beam.steel.fy()),
    )
