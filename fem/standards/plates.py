"""The demands on the skin plate and the vertical diaphragms."""

from collections.abc import Iterable

import numpy as np

from ...geometry.members import Course
from ...geometry.message import Message
from ...geometry.shapes import Value
from ..forces import SkinForces, StripForces
from .beams import secondary_stress
from .check import Check, Stressed
from .local_buckling import BENT, FREE_EDGE, effective_share, on_effective, shear_share, zone_share
from .properties import grade_strength, plates_of, skin_thickness
from .working import given, largest, step

PlaneStress = tuple[Value, Value, Value]  # two normal stresses, and the shear stress


def skin_stress(check: Check, stressed: Stressed) -> Value:
    """The higher von Mises stress of the two faces: panel bending with the skin's share of the girders' work.

    If plates buckle, a compressive share is also taken on the effective width of the course's largest panel.
    """
    (course,) = check.members.members
    assert isinstance(course, Course)
    thickness = skin_thickness(stressed.thickness[course.zones[0].name])
    forces = SkinForces(*stressed.forces[:, 0])

    def membrane_stress(axis: str, force: np.ndarray) -> Value:
        meaning = (
            Message("membrane force; x is across the gate") if axis == "x" else Message("membrane force")
        )
        per_width = given(f"n{axis}", meaning, force, "N/mm")
        return step(f"σm{axis}", Message("membrane stress"), per_width / thickness, "MPa")

    def bending_stress(axis: str, moment: np.ndarray) -> Value:
        per_width = given(f"m{axis}", Message("bending moment in the plate"), moment, "N·mm/mm")
        return step(f"σb{axis}", Message("bending stress"), per_width * (6 / thickness**2), "MPa")

    membrane = (
        membrane_stress("x", forces.normal_x),
        membrane_stress("y", forces.normal_y),
        membrane_stress("xy", forces.shear),
    )
    bending = (
        bending_stress("x", forces.moment_x),
        bending_stress("y", forces.moment_y),
        bending_stress("xy", forces.twist),
    )
    stress = _on_worse_face(membrane, bending)
    if not stressed.plates_buckle:
        return stress
    panel = given("bp", Message("panel's shorter side"), course.panel, "mm")
    share = effective_share(panel, thickness, grade_strength(course.steel.fy()))
    if np.all(np.asarray(share, dtype=float) == 1):
        return stress
    on_width = Message("the same on the effective width")
    raised = (
        step("σex", on_width, on_effective(membrane[0], share), "MPa"),
        step("σey", on_width, on_effective(membrane[1], share), "MPa"),
        membrane[2],
    )
    return step("σmax", Message("highest stress"), largest(stress, _on_worse_face(raised, bending)), "MPa")


def _on_worse_face(membrane: PlaneStress, bending: PlaneStress) -> Value:
    def on_face(number: int, stresses: Iterable[Value]) -> Value:
        meaning = Message("membrane and bending stress on that face")
        symbols = (f"σx{number}", f"σy{number}", f"τ{number}")
        own = [step(symbol, meaning, stress, "MPa") for symbol, stress in zip(symbols, stresses, strict=True)]
        return step(f"σ{number}", Message("von Mises stress on one face"), _von_mises(*own), "MPa")

    both = [*zip(membrane, bending, strict=True)]
    faces = on_face(1, (even + bent for even, bent in both)), on_face(2, (even - bent for even, bent in both))
    return step("σ", Message("stress on the worse face"), largest(*faces), "MPa")


def diaphragm_stress(check: Check, stressed: Stressed) -> Value:
    """The higher von Mises stress of the two edges of a strip across a diaphragm. A horizontal one is a beam.

    If plates buckle, shear and compression are raised by as much as that weakens the web, and its flange or free edge.
    """
    if check.members.bars:
        return secondary_stress(check, stressed)
    diaphragm = check.members.beams[0]
    section = diaphragm.section
    plates = plates_of(section, stressed.thickness)
    web = plates[diaphragm.web.name]
    forces = StripForces(*stressed.forces[:, 0])
    along_skin = Message("force along the skin, at an edge of the strip")
    front = given("nf", along_skin, forces.front, "N/mm") / web
    rear = given("nr", along_skin, forces.rear, "N/mm") / web
    across = given("nc", Message("force towards the skin"), forces.across, "N/mm") / web
    shear = given("nv", Message("shear force"), forces.shear, "N/mm") / web

    if stressed.plates_buckle:
        assert stressed.web_height is not None
        fy = grade_strength(diaphragm.steel.fy())
        height = given("h", Message("web's height"), stressed.by_site(stressed.web_height), "mm")
        length = given("a", Message("length of the longest web panel"), diaphragm.lengths[1], "mm")
        held = effective_share(height, web, fy, k=BENT)
        free = effective_share(height, web, fy, outstand=True, k=FREE_EDGE)
        flanged = np.minimum(held, zone_share(section, section.strips[-1].zone, plates, fy))
        front = on_effective(front, held if section.skin else free)
        rear = on_effective(rear, flanged if section.flanges else free)
        shear = shear / shear_share(height, length, web, fy)

    front = step("σf", Message("stress at the web's front edge"), front, "MPa")
    rear = step("σr", Message("stress at the web's rear edge"), rear, "MPa")
    across = step("σc", Message("stress towards the skin"), across, "MPa")
    shear = step("τ", Message("shear stress"), shear, "MPa")
    at_edge = Message("von Mises stress at the web's edge")
    at_front = step("σ1", at_edge, _von_mises(front, across, shear), "MPa")
    at_rear = step("σ2", at_edge, _von_mises(rear, across, shear), "MPa")
    return step("σ", Message("highest stress"), largest(at_front, at_rear), "MPa")


def _von_mises(first: Value, second: Value, shear: Value) -> Value:
    return np.sqrt(first**2 + second**2 - first * second + 3 * shear**2)
