from dataclasses import replace

import pytest
from sectionproperties.analysis import Section as Meshed
from sectionproperties.pre import library

from radialgate.fem.standards.open_columns import OpenColumn
from radialgate.geometry.layout import section_in
from radialgate.geometry.sections import Cover, section_of
from radialgate.geometry.steel import steel_named
from radialgate.geometry.structure import structure_of

from ..framings import framed

THICKNESS = {"flange": 15.0, "web": 10.0}
NAMES = {"flange": "flange", "web": "web"}
H, TEE = section_of("H", 485, 400, **NAMES), section_of("tee", 292.5, 120, **NAMES).in_leaf("skin")
FLAT = section_of("flat", 200, web="web").in_leaf("skin")
ROLLED = {"t_f": 15, "t_w": 10, "r": 0, "n_r": 1}


def plate(depth, width, deep=0.0, wide=0.0):
    return library.rectangular_section(d=depth, b=width).shift_section(wide - width / 2, deep - depth / 2)


def box(width, spacing):
    """300 deep overall."""
    return (
        plate(15, width, 142.5)
        | plate(270, 10, 0, -spacing / 2)
        | plate(15, width, -142.5)
        | plate(270, 10, 0, spacing / 2)
    )


def from_file(table, **sizes):
    """As a gate file describes it, with 15 mm flanges and 10 mm webs."""
    gate = framed("box_arms", {table: {"flange_mm": 15, "web_mm": 10, **sizes}})
    return section_in(gate, table), gate.design_thickness()


@pytest.mark.parametrize(
    ("section", "thickness", "outside"),
    [
        (H, THICKNESS, library.i_section(d=500, b=400, **ROLLED)),
        (TEE, THICKNESS, library.tee_section(d=300, b=120, **ROLLED)),
        (FLAT, THICKNESS, plate(200, 10)),
        (*from_file("arms", depth_mm=300, flange_width_mm=240), box(240, 230)),
        (*from_file("arms", depth_mm=300, flange_width_mm=240, web_spacing_mm=170), box(240, 170)),
        (
            *from_file("bracing", section="channel", depth_mm=200, flange_width_mm=80),
            library.channel_section(d=200, b=80, **ROLLED),
        ),
        (
            *from_file("bracing", depth_mm=140, flange_width_mm=90),
            plate(15, 90, 62.5, 40) | plate(125, 10, -7.5),
        ),
    ],
    ids=["H", "tee", "flat", "flush box", "box with outstands", "channel", "angle"],
)
def test_properties_against_sectionproperties(section, thickness, outside):
    theirs = Meshed(outside.create_mesh(0))
    theirs.calculate_geometric_properties()
    shape, moduli = section.solid(thickness), theirs.get_z()
    found = (shape.area, shape.inertia_x, shape.inertia_y, shape.product, shape.modulus_x, shape.modulus_y)
    assert found == pytest.approx(
        (theirs.get_area(), *theirs.get_ic(), min(moduli[:2]), min(moduli[2:])), abs=1e-3
    )
    # Both moments at once, about the centroid.
    stress = theirs.calculate_stress(mxx=3e7, myy=-1e7).get_stress()[0]["sig_zz"]
    ours = shape.bending(0.0, 3e7, 1e7)
    assert (min(ours), max(ours)) == pytest.approx((stress.min(), stress.max()))


@pytest.mark.parametrize("is_a_box", [False, True])
def test_a_plated_arm_against_sectionproperties(is_a_box):
    """With 10 mm plates that are 40 mm narrower than its flanges."""
    if is_a_box:
        section, thickness = from_file("arms", depth_mm=300, flange_width_mm=240)
        outside, depth, width = box(240, 230), 300, 200
    else:
        section, thickness = H, THICKNESS
        outside, depth, width = library.i_section(d=500, b=400, **ROLLED).shift_section(-200, -250), 500, 360
    plated = outside | plate(10, width, depth / 2 + 5) | plate(10, width, -depth / 2 - 5)
    theirs = Meshed(plated.create_mesh(0))
    theirs.calculate_geometric_properties()
    shape, moduli = replace(section, cover=Cover(10.0, width)).solid(thickness), theirs.get_z()
    found = (shape.area, shape.inertia_x, shape.inertia_y, shape.modulus_x, shape.modulus_y)
    assert found == pytest.approx((theirs.get_area(), *theirs.get_ic()[:2], min(moduli[:2]), min(moduli[2:])))


def test_a_channels_torsion_against_sectionproperties():
    theirs = Meshed(library.channel_section(d=300, b=100, t_f=6, t_w=5, r=0, n_r=1).create_mesh(12))
    theirs.calculate_geometric_properties()
    theirs.calculate_warping_properties()
    section = section_of("channel", 294, 97.5, **NAMES)
    constant, warping, (_, centre) = OpenColumn(
        section=section, thickness={"flange": 6, "web": 5}, fy=235, length=1
    ).torsion
    assert (constant, warping, centre) == pytest.approx(
        (theirs.get_j(), theirs.get_gamma(), theirs.get_sc()[0] - 2.5), rel=0.02
    )


def test_peak_shear_stress():
    assert FLAT.thin(THICKNESS).shear_area == pytest.approx(2000 / 1.5)
    inertia, moment = 10 * 485**3 / 12 + 2 * 6000 * 242.5**2, 6000 * 242.5 + 10 * 242.5**2 / 2
    assert H.thin(THICKNESS).shear_area == pytest.approx(inertia * 10 / moment)


def test_the_widths_that_can_buckle():
    def widths(section):
        return sorted((one.width, one.outstand) for one in section.flats(THICKNESS))

    assert widths(H) == [*[(195, True)] * 4, (470, False)]
    assert widths(TEE) == [(55, True), (55, True), (285, False)]
    assert widths(FLAT) == [(200, True)]


def test_the_structure_holds_both_sides(gate_like):
    structure = structure_of(gate_like("coarse"))
    sides = {
        kind: [one.side for one in structure.members if one.kind == kind]
        for kind in ("arm", "girder", "diaphragm")
    }
    assert sides == {
        "arm": ["right", "right", "left", "left"],
        "girder": [None, None],
        "diaphragm": [None, "right", "right", "left", "left"],
    }
    left = structure.bars("arm", "left")[0]
    assert (left.axis.origin[2], left.axis.point(left.ends[1])[2]) == pytest.approx((-1700, -1300))
    assert list(structure.sets) == ["arm_1", "arm_2", "girder_1", "girder_2", "rib", "skin", "diaphragm"]


@pytest.mark.parametrize(
    ("grade", "thickness", "fy"), [("Q235", 16, 235), ("Q235", 17, 225), ("Q355", 16, 355), ("Q355", 40, 345)]
)
def test_thick_plates_yield_sooner(grade, thickness, fy):
    assert steel_named(grade).fy(thickness) == fy
