"""The checks of girders and ribs. Those that stand on the skin work with a strip of it."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ....geometry.members import Bar, Beam
from ....geometry.message import Message
from ....geometry.shapes import Value
from ....geometry.structure import Structure
from ...forces import BeamForces
from ..beams import bending_stress, normal_stresses, web_shear
from ..check import Check, Stressed
from ..properties import Thicknesses, height_of, plates_of, width_of
from ..standard import Rated
from ..working import given, largest, smallest, step
from .bars import FACTORED_FORCE, beyond_formulas
from .bending import (
    NOMINAL_MOMENT,
    held_share,
    outstand_strength,
    stem_stress,
    strong_axis_strength,
    weak_axis_strength,
)
from .compression import (
    Lengths,
    buckling_stress,
    compressive_strength,
    euler_stress,
    strength_at,
    welded_plates,
)
from .i_beams import BentBeam, unsymmetric_strength, web_area_ratio
from .interaction import Strengths, amplified, interaction
from .options import UsaceOptions
from .profile import Layer, flange_plate, profile_of, stacked_modulus, web_plate
from .shear import OF_A_BOX, OF_AN_OUTSTAND, plate_strength, web_strength
from .steel import YOUNG, aisc, fy_of, reduced, root_of, yield_of

_REAR_LENGTH = Message("longest length in which the rear flange is not held")
_MOMENT = Message("moment about the centroid, positive if it stretches the rear flange")
_SIDEWAYS = Message("weak-axis moment")


def is_an_i(beam: Beam) -> bool:
    """Whether chapter F has its moment: an H or a box on its own, or a tee that the skin makes an I."""
    section = beam.section
    return not section.skin or (bool(section.flanges) and not section.one_sided and not section.closed)


def bending(options: UsaceOptions, check: Check, stressed: Stressed) -> Value:
    """Its axial force and both moments together, in one section."""
    beam = check.members.beams[0]
    forces = BeamForces(*stressed.forces[:, 0])
    span = given("L", Message("span"), beam.lengths[0], "mm")
    rear = given("Lb", _REAR_LENGTH, _rear_length(check.structure, beam), "mm")
    loaded = _with_skin if beam.section.skin else _on_its_own
    compression, moment, sideways, inertia, strengths = loaded(check, stressed.thickness, forces, span, rear)
    moment = amplified("x", np.abs(moment), compression, inertia, span, 1.0)
    return interaction(compression, moment, sideways, strengths, options.performance_factor)


def _on_its_own(
    check: Check, thickness: Thicknesses, forces: BeamForces, span: Value, rear: Value
) -> tuple[Value, Value, Value, Value, Strengths]:
    """Behind the ribs, which hold its front flange. That is taken to bend sideways as much as the rear one does."""
    beam = check.members.beams[0]
    section = beam.section.shifted(-beam.section.height / 2)
    profile = profile_of(section, thickness, yield_of(beam))
    compression = given("Pu", FACTORED_FORCE, -forces.axial, "N")
    moment = given("Mx", _MOMENT, forces.moment - forces.axial * section.height / 2, "N·mm")
    of_flange = given(
        "Ms", Message("sideways moment in the rear flange"), np.abs(forces.sideways_moment), "N·mm"
    )
    sideways = step("My", _SIDEWAYS, 2 * of_flange, "N·mm")
    sideways = amplified("y", sideways, compression, profile.inertia_y, rear, 1.0)

    ribs = given(
        "Lf", Message("longest length between the ribs"), check.structure.layout.panel_widths.max(), "mm"
    )
    unheld = step(
        "Lc", Message("unbraced length of the compressed flange"), np.where(moment < 0, rear, ribs), "mm"
    )
    strengths = Strengths(
        compression=compressive_strength(profile, Lengths(span, rear)),
        tension=profile.fy * profile.area,
        about_x=strong_axis_strength(profile, unheld),
        about_y=weak_axis_strength(profile),
    )
    return compression, moment, sideways, profile.inertia_x, strengths


@dataclass(frozen=True)
class WithSkin:
    """A tee and its strip of skin, as three layers from the wet face back."""

    skin: Layer
    web: Layer
    flange: Layer
    fy: Value
    area: Value
    centroid: Value  # from the wet face
    inertia: Value

    @classmethod
    def of(cls, skin_thickness: Value, web: Layer, flange: Layer, fy: Value) -> "WithSkin":
        """The strip is as wide as a compact flange of a box may be."""
        width = 1.12 * root_of(fy) * skin_thickness
        skin = Layer(step("bs", Message("skin's width that works with it"), width, "mm"), skin_thickness)
        middles = (
            skin.thickness / 2,
            skin.thickness + web.thickness / 2,
            skin.thickness + web.thickness + flange.thickness / 2,
        )
        placed = [*zip((skin, web, flange), middles, strict=True)]
        area = step("As", Message("area"), sum(each.width * each.thickness for each, _ in placed), "mm²")
        first_moment = sum(each.width * each.thickness * middle for each, middle in placed)
        centroid = step("ys", Message("centroid, from the wet face"), first_moment / area, "mm")
        inertia = sum(
            each.width * each.thickness * (each.thickness**2 / 12 + (middle - centroid) ** 2)
            for each, middle in placed
        )
        return cls(
            skin,
            web,
            flange,
            fy,
            area,
            centroid,
            step("Is", Message("second moment of area"), inertia, "mm⁴"),
        )

    def bent(self, *, skin_is_compressed: bool) -> BentBeam:
        layers = [self.skin, self.web, self.flange]
        depth = step("d", Message("overall depth"), sum(layer.thickness for layer in layers), "mm")
        compressed, _, stretched = layers = layers if skin_is_compressed else layers[::-1]
        to_face = self.centroid if skin_is_compressed else depth - self.centroid
        plastic, plastic_axis = stacked_modulus(layers)
        plastic = step("Zx", Message("plastic modulus"), plastic, "mm³")
        compressed_modulus = step(
            "Sxc", Message("section modulus of the compressed flange"), self.inertia / to_face, "mm³"
        )
        meaning = Message("section modulus of the other flange")
        stretched_modulus = step("Sxt", meaning, self.inertia / (depth - to_face), "mm³")

        def twice_within_web(distance: Value) -> Value:
            return largest(2 * (distance - compressed.thickness), self.web.width)

        elastic = step("hc", Message("twice the web's compressed height"), twice_within_web(to_face), "mm")
        plastic_height = step(
            "hp", Message("the same once it has yielded"), twice_within_web(plastic_axis), "mm"
        )
        shape_factor = smallest(plastic / smallest(compressed_modulus, stretched_modulus), 1.6)
        compact = smallest(elastic / plastic_height / (0.54 * shape_factor - 0.09) ** 2, 5.7) * root_of(
            self.fy
        )
        web = web_plate(elastic, self.web.width, 1)
        sideways = [layer.thickness * layer.width**3 for layer in (compressed, stretched)]
        torsion = self.web.thickness * self.web.width**3 + sum(
            each.width * each.thickness**3 for each in layers[::2]
        )
        return BentBeam(
            fy=self.fy,
            plastic=plastic,
            compressed_modulus=compressed_modulus,
            stretched_modulus=stretched_modulus,
            flange=None
            if skin_is_compressed
            else flange_plate(self.flange.width / 2, self.flange.thickness, 2),
            web=web,
            compact_web=step(
                "λpw", Message("greatest slenderness of a compact web"), compact, clause=aisc("B4")
            ),
            flange_share=step("η", Message("compressed flange's share of Iy"), sideways[0] / sum(sideways)),
            torsion=step("J", Message("torsion constant"), torsion / 3, "mm⁴"),
            lever=depth - (compressed.thickness + stretched.thickness) / 2,
            web_area_ratio=web_area_ratio(web, compressed.width * compressed.thickness),
        )


def _with_skin(
    check: Check, thickness: Thicknesses, forces: BeamForces, span: Value, rear: Value
) -> tuple[Value, Value, Value, Value, Strengths]:
    """Its forces are those that the model's stresses come to on this section, so they rest on no guess at the strip."""
    beam = check.members.beams[0]
    section = beam.section
    assert section.skin
    plates = plates_of(section, thickness)
    skin, flange_thickness = plates[section.skin], plates[section.flanges[0].zone]
    clear = step("hw", Message("web's height"), height_of(section) - (skin + flange_thickness) / 2, "mm")
    of_skin = fy_of(check.structure.layout.gate.steel_in("skin"), check.structure.zones[section.skin].design)
    fy = given("Fy", Message("yield stress"), min(fy_of(beam.steel, beam.thickest), of_skin), "MPa")
    rear_flange = Layer(width_of(section), flange_thickness)
    whole = WithSkin.of(skin, Layer(plates[beam.web.name], clear), rear_flange, fy)

    stresses = normal_stresses(beam, thickness, forces)
    at_centroid = stresses.front + stresses.gradient * (whole.centroid - skin / 2)
    compression = step("Pu", FACTORED_FORCE, -(at_centroid * whole.area), "N")
    moment = step("Mx", _MOMENT, stresses.gradient * whole.inertia, "N·mm")
    meaning = Message("second moment of the rear flange alone")
    flange_inertia = step("If", meaning, flange_thickness * rear_flange.width**3 / 12, "mm⁴")
    sideways = step("My", _SIDEWAYS, np.abs(stresses.sideways_gradient) * flange_inertia, "N·mm")
    meaning = Message("the rear flange's share of the axial force")
    in_flange = step("Pf", meaning, compression * flange_thickness * rear_flange.width / whole.area, "N")
    sideways = amplified("y", sideways, in_flange, flange_inertia, rear, 1.0)

    about_x = np.where(
        moment < 0,
        unsymmetric_strength(whole.bent(skin_is_compressed=False), rear),
        unsymmetric_strength(whole.bent(skin_is_compressed=True), None),
    )
    flange = flange_plate(rear_flange.width / 2, flange_thickness, 2)
    of_flange = step("Sy", Message("section modulus"), flange_thickness * rear_flange.width**2 / 6, "mm³")
    about_y = outstand_strength(1.5 * fy * of_flange, of_flange, flange.slenderness, fy)
    stress = buckling_stress(fy, euler_stress("x", whole.inertia, whole.area, span))
    slender = welded_plates(flange, web_plate(clear, plates[beam.web.name], 1), fy)
    strengths = Strengths(
        compression=strength_at(stress, fy, whole.area, *slender),
        tension=fy * whole.area,
        about_x=step("Mnx", NOMINAL_MOMENT, about_x, "N·mm"),
        about_y=step("Mny", NOMINAL_MOMENT, about_y, "N·mm", aisc("F6")),
    )
    return compression, moment, sideways, whole.inertia, strengths


def elastic_bending(options: UsaceOptions, check: Check, stressed: Stressed) -> Rated:
    """A flat, an angle, a channel or a box on the skin, by F12: it may not yield, nor buckle locally.

    F12 leaves lateral buckling to an analysis, which is the screen of the gate's lowest mode.
    """
    beam = check.members.beams[0]
    section = beam.section
    forces = BeamForces(*stressed.forces[:, 0])
    plates = plates_of(section, stressed.thickness)
    fy = yield_of(beam)
    web = plates[beam.web.name]
    if not section.flanges:
        buckled = stem_stress(web_plate(height_of(section), web, 1).slenderness, fy)
    elif section.closed:
        spacing = given(
            "s", Message("distance between the webs"), np.ptp([each.at for each in section.webs]), "mm"
        )
        buckled = fy * held_share(
            flange_plate(spacing - web, plates[section.flanges[0].zone], 1).slenderness, fy
        )
    else:
        flange = flange_plate(width_of(section) + web / 2, plates[section.flanges[0].zone], 1)
        buckled = outstand_strength(fy, 1.0, flange.slenderness, fy)
    is_compressed = normal_stresses(beam, stressed.thickness, forces).rear < 0
    nominal = step("Fn", Message("nominal stress"), np.where(is_compressed, buckled, fy), "MPa", aisc("F12"))
    return Rated(
        bending_stress(beam, stressed.thickness, forces), design_stress(nominal, options), "second_hand"
    )


def design_stress(nominal: Value, options: UsaceOptions) -> Value:
    return step("φFn", Message("design stress"), reduced(nominal, options.performance_factor), "MPa")


def shear(options: UsaceOptions, check: Check, stressed: Stressed) -> Rated:
    """The greatest in a stretch. Every panel of the web is taken to be as long as the longest."""
    beam = check.members.beams[0]
    section = beam.section
    meaning = Message("shear force; in a box, twice that of the web that carries more")
    force = given("Vu", meaning, web_shear(BeamForces(*stressed.forces)).max(axis=0), "N")
    plates = plates_of(section, stressed.thickness)
    fy = yield_of(beam)
    beside = sum(plates[flange.zone] for flange in section.flanges) + (
        plates[section.skin] if section.skin else 0.0
    )
    clear = step("hw", Message("web's height"), height_of(section) - beside / 2, "mm")
    web = web_plate(clear, plates[beam.web.name], len(section.webs))
    if section.closed:
        nominal = plate_strength(2 * clear * web.thickness, web.slenderness, fy, OF_A_BOX)
    elif section.flanges:
        panel = given("a", Message("length of the longest web panel"), beam.lengths[1], "mm")
        depth = step("d", Message("overall depth"), clear + beside, "mm")
        nominal = web_strength(depth * web.thickness, web.slenderness, fy, panel / clear)
    else:
        nominal = plate_strength(clear * web.thickness, web.slenderness, fy, OF_AN_OUTSTAND)
    strength = step(
        "φVn", Message("design strength in shear"), reduced(nominal, options.performance_factor), "N"
    )
    return Rated(force, strength, "second_hand")


def beyond_leaf_formulas(check: Check, thickness: Thicknesses) -> str | None:
    beam = check.members.beams[0]
    if is_an_i(beam):
        return beyond_formulas(check, thickness)
    root = (YOUNG / fy_of(beam.steel, beam.thickest)) ** 0.5
    if beam.section.flanges and beam.section.height / thickness[beam.web.name] > 5.7 * root:
        return Message("F12 has no formula for a slender web")
    return beyond_formulas(check, thickness) if beam.section.closed else None


def _rear_length(structure: Structure, beam: Beam) -> float:
    """An arm holds a girder's rear flange, and so does a diaphragm that reaches it. A rib is held at its supports."""
    layout = structure.layout
    if beam.kind != "girder":
        return beam.lengths[0]
    reaches = layout.diaphragm_radius is None
    if isinstance(beam, Bar):
        held = sorted({*(layout.diaphragm_z if reaches else ()), layout.arm_z, layout.half_width})
        return max(2 * held[0], *(high - low for low, high in pairwise(held)))
    angles = {
        layout.sill_angle,
        *layout.girder_angles,
        *(layout.diaphragm_angles if reaches else ()),
        layout.top_angle,
    }
    return layout.levels[0].rear * float(np.diff(sorted(angles)).max())
