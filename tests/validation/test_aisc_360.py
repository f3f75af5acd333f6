"""AISC 360's strengths against its Design Examples, and against pyaisc360 on corroded sections.

The oracle gets each section's properties from formulas that are written out here, or from `sectionproperties`.
"""

import math
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from pyaisc360 import chapter_b as b4
from pyaisc360 import chapter_e as e
from pyaisc360 import chapter_f as f
from pyaisc360 import chapter_g as g
from pyaisc360 import chapter_h as h
from pyaisc360.core.enums import Axis, FlexuralSlenderness
from sectionproperties.analysis import Section as Meshed
from sectionproperties.pre.geometry import Geometry
from shapely import box, union_all

from radialgate.fem.standards.open_columns import principal_axes
from radialgate.fem.standards.usace import bending, shear
from radialgate.fem.standards.usace.bars import strengths_of
from radialgate.fem.standards.usace.compression import Lengths, compressive_strength
from radialgate.fem.standards.usace.i_beams import unsymmetric_strength
from radialgate.fem.standards.usace.interaction import interaction
from radialgate.fem.standards.usace.leaf import WithSkin
from radialgate.fem.standards.usace.profile import Layer, profile_of
from radialgate.geometry.rolled import rolled_named
from radialgate.geometry.sections import section_of

INCH, KSI = 25.4, 6.894757
KIP = KSI * INCH**2
KIP_FT = 12 * INCH * KIP
E, G = 29_000 * KSI, 11_200 * KSI


def rolled(name):
    shape = rolled_named(name)
    section = section_of("H", shape.depth_mm - shape.flange_mm, shape.flange_width_mm, flange="f", web="w")
    return profile_of(section, {"f": shape.flange_mm, "w": shape.web_mm}, 50 * KSI)


def as_tabulated(name, **inches):
    powers = {"area": 2, "inertia": 4, "modulus": 3, "plastic": 3, "torsion": 4, "warping": 6}
    return replace(
        rolled(name), **{key: value * INCH ** powers[key.split("_")[0]] for key, value in inches.items()}
    )


W14X99 = {"area": 29.1, "inertia_x": 1110, "inertia_y": 402, "modulus_x": 157, "modulus_y": 55.2}
W14X99 |= {"plastic_x": 173, "plastic_y": 83.6, "torsion": 5.37, "warping": 18000}
W14X82 = {"area": 24.0, "inertia_x": 881, "inertia_y": 148, "modulus_x": 123, "modulus_y": 29.3}
W14X82 |= {"plastic_x": 139, "plastic_y": 44.8, "torsion": 5.07, "warping": 6710}
EXAMPLES = {
    "H.1B": ("W14x99", W14X99, 14, 1.0, (400, 250, 80), (1130, 642, 311, 0.929)),
    "H.3": ("W14x82", W14X82, 30, 1.41, (-174, 192, 67.6), (1080, 492, 168, 0.873)),
}


def worked(profile, feet, gradient, loads):
    strengths = strengths_of(profile, Lengths(12 * INCH * feet, 12 * INCH * feet), gradient)
    axial = strengths.compression if loads[0] > 0 else strengths.tension
    ratio = interaction(loads[0] * KIP, loads[1] * KIP_FT, loads[2] * KIP_FT, strengths, 1.0)
    return np.array(
        [0.9 * axial / KIP, 0.9 * strengths.about_x / KIP_FT, 0.9 * strengths.about_y / KIP_FT, ratio]
    )


@pytest.mark.parametrize("example", EXAMPLES)
def test_the_design_examples(example):
    name, table, *given, published = EXAMPLES[example]
    assert worked(as_tabulated(name, **table), *given) == pytest.approx(published, rel=0.005)
    # Without its fillets the shape is a little weaker, and never stronger.
    assert 1 <= worked(rolled(name), *given)[3] / published[3] < 1.04


def properties(shape):
    """By another program, from the outline alone."""
    outline = union_all(
        [box(piece.wide[0], piece.deep[0], piece.wide[1], piece.deep[1]) for piece in shape.pieces]
    )
    meshed = Meshed(Geometry(outline.buffer(1e-7, join_style=2).simplify(1e-5)).create_mesh(0))
    meshed.calculate_geometric_properties()
    meshed.calculate_plastic_properties()
    (ix, iy, _), (top, bottom, right, left) = meshed.get_ic(), meshed.get_z()
    (zx, zy), (rx, ry) = meshed.get_s(), meshed.get_rc()
    return SimpleNamespace(
        Ag=meshed.get_area(), Ix=ix, Iy=iy, Sx=min(top, bottom), Sy=min(right, left), Zx=zx, Zy=zy, rx=rx, ry=ry,
        S_top=top, S_bottom=bottom, meshed=meshed, name="corroded",
    )  # fmt: skip


def classed(slenderness, limits):
    return [*FlexuralSlenderness][sum(slenderness > limit for limit in limits)]


def drawn(seed):
    """From stocky to slender, with up to half of each plate gone."""
    rng = np.random.default_rng(seed)
    kind = ("H", "H", "H", "box", "box", "channel", "tee", "angle")[seed % 8]
    height = rng.uniform(150, 1100) if kind in ("H", "box") else rng.uniform(70, 260)
    width = rng.uniform(*{"H": (130, 420), "box": (150, 600), "channel": (50, 90)}.get(kind, (70, 200)))
    tf, tw = (rng.uniform(*sizes) * rng.uniform(0.5, 1) for sizes in ((8, 28), (8, 16)))
    if kind == "channel":
        tf = max(tf, width / 8)
    if kind == "angle":
        tf = tw
    section = section_of(kind, height, width, width, flange="f", web="w")
    fy = KSI * rng.choice([33, 36, 50])
    profile = profile_of(section, {"f": tf, "w": tw}, fy)
    length = rng.uniform(15, 190) * math.sqrt(profile.inertia_y / profile.area)
    return SimpleNamespace(
        kind=kind, h=height, b=width, tf=tf, tw=tw, fy=fy, section=section, profile=profile, L=length
    )


def oracle_h(s, p, steel):
    clear, flange = s.h - s.tf, s.b / 2 / s.tf
    web = clear / s.tw
    p.J, p.Cw, p.ho = (2 * s.b * s.tf**3 + s.h * s.tw**3) / 3, p.Iy * s.h**2 / 4, s.h
    p.rts = math.sqrt(math.sqrt(p.Iy * p.Cw) / p.Sx)
    critical = e.compressive_strength(e.CompressionMember(p, steel, 2 * s.L, s.L)).nominal / p.Ag
    area = p.Ag
    for kind, width, thickness, count, c1 in (
        (b4.AxialElement.BUILT_UP_I_FLANGE, s.b / 2, s.tf, 4, 0.22),
        (b4.AxialElement.I_WEB, clear, s.tw, 1, 0.18),
    ):
        limit = b4.limiting_width_to_thickness(kind, E, s.fy, h_over_tw=web)
        left = e.effective_width(width, width / thickness, limit, s.fy, critical, c1, e.c2_from_c1(c1))
        area -= count * (width - left) * thickness

    limits = b4.flexural_limits(b4.FlexuralElement.BUILT_UP_I_FLANGE, E, s.fy, h_over_tw=web, FL=0.7 * s.fy)
    of_web = b4.flexural_limits(b4.FlexuralElement.I_WEB, E, s.fy)
    member = f.FlexuralMember(p, steel, f.ShapeType.BUILT_UP_I, Lb=s.L)
    common = {"flange_class": classed(flange, limits), "lam_pf": limits[0], "lam_rf": limits[1]}
    deep = common | {"Sxc": p.Sx, "Sxt": p.Sx, "hc": clear, "bfc": s.b, "tfc": s.tf, "tw": s.tw}
    deep |= {"lam_f": flange, "lam_w": web}
    if web > of_web[1]:
        clause, states = "F5", f.f5_strength(member, **deep)
    elif web > of_web[0]:
        clause, states = (
            "F4",
            f.f4_strength(member, **deep, Iyc_over_Iy=0.5, lam_pw=of_web[0], lam_rw=of_web[1], ho=s.h),
        )
    elif flange > limits[0]:
        clause, states = "F3", f.f3_strength(member, **common, lam=flange, h_over_tw=web)
    else:
        clause, states = "F2", f.f2_strength(member)
    return clause, critical * area, least(states), weak_axis(p, steel, flange)


def least(states):
    return min(state.nominal for state in states)


def weak_axis(p, steel, flange):
    limits = b4.flexural_limits(b4.FlexuralElement.MINOR_AXIS_FLANGE, E, steel.Fy)
    member = f.FlexuralMember(p, steel, axis=Axis.MINOR)
    return least(
        f.f6_strength(
            member, flange_class=classed(flange, limits), lam=flange, lam_pf=limits[0], lam_rf=limits[1]
        )
    )


def oracle_box(s, p, steel):
    p.J = 2 * (s.b * s.h) ** 2 / (s.h / s.tw + s.b / s.tf)
    walls = [(s.b - s.tw, s.tf, s.h + s.tf, p.Ix), (s.h - s.tf, s.tw, s.b + s.tw, p.Iy)]
    elements = [e.SlenderElement("", b4.AxialElement.OTHER_STIFFENED, width, t, 2) for width, t, *_ in walls]
    axial = e.compressive_strength(
        e.CompressionMember(p, steel, 2 * s.L, s.L, Lcz=0, elements=elements)
    ).nominal
    moments = []
    for axis, (flange, web) in zip((Axis.MAJOR, Axis.MINOR), (walls, walls[::-1]), strict=True):
        (width, t, depth, inertia), web_ratio = flange, web[0] / web[1]
        is_slender = width / t > 1.49 * math.sqrt(E / s.fy)
        left = f.hss_effective_flange_width(width, t, E, s.fy, box=True) if is_slender else width
        member = f.FlexuralMember(p, steel, f.ShapeType.BOX, Lb=s.L, axis=axis)
        sizes = {"b_over_t": width / t, "h_over_tw": web_ratio, "t": t}
        compact = FlexuralSlenderness.COMPACT
        of_flange = classed(width / t, b4.flexural_limits(b4.FlexuralElement.BOX_FLANGE, E, s.fy))
        of_web = classed(web_ratio, b4.flexural_limits(b4.FlexuralElement.RECTANGULAR_HSS_WEB, E, s.fy))
        effective = (
            f.effective_section_modulus_rect_hss(p.Ag, inertia, depth, t, width, left) if is_slender else None
        )
        states = f.f7_strength(
            member, flange_class=of_flange, web_class=compact, b=width, Se=effective, **sizes
        )
        # It takes one thickness for all walls. This width keeps aw = 2 h tw / (b tf).
        states += f.f7_strength(
            member, flange_class=compact, web_class=of_web, b=width * (t / web[1]) ** 2, **sizes
        )
        moments.append(least(states))
    return "F7", axial, *moments


def oracle_channel(s, p, steel):
    centre = 3 * s.b**2 * s.tf / (6 * s.b * s.tf + s.h * s.tw)
    p.J, p.ho = (2 * s.b * s.tf**3 + s.h * s.tw**3) / 3, s.h
    p.Cw = s.tf * s.b**3 * s.h**2 / 12 * (3 * s.b * s.tf + 2 * s.h * s.tw) / (6 * s.b * s.tf + s.h * s.tw)
    p.rts = math.sqrt(math.sqrt(p.Iy * p.Cw) / p.Sx)
    elements = [
        e.SlenderElement("", b4.AxialElement.ROLLED_I_FLANGE, s.b + s.tw / 2, s.tf, 2),
        e.SlenderElement("", b4.AxialElement.I_WEB, s.h - s.tf, s.tw),
    ]
    offset = centre + p.meshed.get_c()[0]
    column = e.CompressionMember(
        p, steel, s.L, s.L, symmetry=e.Symmetry.SINGLY_X, xo=offset, elements=elements
    )
    states = f.f2_strength(f.FlexuralMember(p, steel, Lb=s.L), c=s.h / 2 * math.sqrt(p.Iy / p.Cw))
    return (
        "F2c",
        e.compressive_strength(column).nominal,
        least(states),
        weak_axis(p, steel, (s.b + s.tw / 2) / s.tf),
    )


def oracle_tee(s, p, steel):
    depth, flange = s.h + s.tf / 2, s.b / 2 / s.tf
    p.J = (s.b * s.tf**3 + s.h * s.tw**3) / 3
    elements = [
        e.SlenderElement("", b4.AxialElement.ROLLED_I_FLANGE, s.b / 2, s.tf, 2),
        e.SlenderElement("", b4.AxialElement.TEE_STEM, depth, s.tw),
    ]
    offset = s.h / 2 - p.meshed.get_c()[1]
    column = e.CompressionMember(
        p, steel, s.L, s.L, symmetry=e.Symmetry.SINGLY_Y, yo=offset, elements=elements
    )
    limits = b4.flexural_limits(b4.FlexuralElement.ROLLED_I_FLANGE, E, s.fy)
    sizes = {"d": depth, "Sxc": p.S_top, "lam_f": flange, "lam_pf": limits[0], "lam_rf": limits[1]}
    moments = [
        least(
            f.f9_strength(
                f.FlexuralMember(p, steel, f.ShapeType.TEE, Lb=s.L, stem_in_compression=is_compressed),
                # A flange in tension does not buckle.
                flange_class=FlexuralSlenderness.COMPACT if is_compressed else classed(flange, limits),
                d_over_tw=depth / s.tw,
                **sizes,
            )
        )
        for is_compressed in (False, True)
    ]
    return "F9", e.compressive_strength(column).nominal, min(moments), weak_axis(p, steel, flange)


def oracle_angle(s, p, steel):
    meshed = p.meshed
    major, minor = meshed.get_ip()
    turn = math.radians(meshed.get_phi())
    x, y = -meshed.get_c()[0], s.h / 2 - meshed.get_c()[1]
    along_major, along_minor = (
        x * math.cos(turn) + y * math.sin(turn),
        y * math.cos(turn) - x * math.sin(turn),
    )
    own = SimpleNamespace(Ag=p.Ag, Ix=major, Iy=minor, J=(s.b + s.h) * s.tw**3 / 3, name="")
    own.rx, own.ry = meshed.get_rp()
    legs = [leg + s.tw / 2 for leg in (s.h, s.b)]
    elements = [e.SlenderElement("", b4.AxialElement.ANGLE_LEG, leg, s.tw) for leg in legs]
    column = e.CompressionMember(
        own,
        steel,
        s.L,
        s.L,
        symmetry=e.Symmetry.UNSYMMETRIC,
        xo=along_major,
        yo=along_minor,
        elements=elements,
    )
    moduli = meshed.get_zp()
    critical = f.Mcr_F10_principal(1.0, E, p.Ag, own.ry, s.tw, s.L, -abs(bending.leg_inequality(s.section)))
    leg = {"b_over_t": max(legs) / s.tw}
    leg["leg_class"] = classed(leg["b_over_t"], b4.flexural_limits(b4.FlexuralElement.ANGLE_LEG, E, s.fy))
    moments = [
        least(f.f10_strength(f.FlexuralMember(own, steel), My=s.fy * modulus, Sc=modulus, Mcr=tipping, **leg))
        for modulus, tipping in ((min(moduli[:2]), critical), (min(moduli[2:]), None))
    ]
    return "F10", e.compressive_strength(column).nominal, *moments


ORACLES = {
    "H": oracle_h,
    "box": oracle_box,
    "channel": oracle_channel,
    "tee": oracle_tee,
    "angle": oracle_angle,
}


def ours(s):
    if s.kind == "angle":
        moments = bending.angle_strengths(s.section, s.profile, principal_axes(s.profile.shape), s.L)
        return compressive_strength(s.profile, Lengths(s.L, s.L)), *moments
    strengths = strengths_of(s.profile, Lengths(s.L * (2 if s.kind in ("H", "box") else 1), s.L))
    return strengths.compression, strengths.about_x, strengths.about_y


def test_200_corroded_sections():
    clauses, worst = set(), 0.0
    for seed in range(200):
        s = drawn(seed)
        clause, *theirs = ORACLES[s.kind](s, properties(s.profile.shape), SimpleNamespace(E=E, G=G, Fy=s.fy))
        assert ours(s) == pytest.approx(theirs, rel=0.01), (seed, clause)
        worst = max(worst, np.abs(np.array(ours(s), dtype=float) / theirs - 1).max())
        clauses.add(clause)
    print(f"greatest difference: {worst:.2%}")
    assert clauses == {"F2", "F3", "F4", "F5", "F7", "F2c", "F9", "F10"}


@pytest.mark.parametrize("skin_is_compressed", [False, True])
def test_tees_with_their_strip_of_skin(skin_is_compressed):
    rng = np.random.default_rng(4)
    for _ in range(30):
        fy, skin, length = KSI * rng.choice([36, 50]), rng.uniform(6, 16), rng.uniform(500, 6000)
        web, flange = (
            Layer(rng.uniform(5, 12), rng.uniform(150, 1200)),
            Layer(rng.uniform(100, 350), rng.uniform(6, 25)),
        )
        whole = WithSkin.of(skin, web, flange, fy)
        compressed, _, _ = layers = [whole.skin, web, flange][:: 1 if skin_is_compressed else -1]
        edges = np.cumsum([0, *(layer.thickness for layer in layers)])
        pieces = [
            SimpleNamespace(wide=(-layer.width / 2, layer.width / 2), deep=edges[index : index + 2])
            for index, layer in enumerate(layers)
        ]
        p = properties(SimpleNamespace(pieces=pieces))
        p.J = sum(max(layer) * min(layer) ** 3 for layer in layers) / 3
        hc, hp = (
            max(2 * (at[1] - compressed.thickness), web.width) for at in (p.meshed.get_c(), p.meshed.get_pc())
        )
        of_web = b4.flexural_limits(
            b4.FlexuralElement.SINGLY_SYMMETRIC_I_WEB,
            E,
            fy,
            Mp_over_My=min(p.Zx / p.Sx, 1.6),
            hc_over_hp=hc / hp,
        )
        residual = f.FL_stress(fy, p.S_top, p.S_bottom)
        limits = b4.flexural_limits(
            b4.FlexuralElement.BUILT_UP_I_FLANGE, E, fy, h_over_tw=hc / web.width, FL=residual
        )
        slenderness = 0.0 if skin_is_compressed else flange.width / 2 / flange.thickness
        sizes = {
            "Sxc": p.S_bottom,
            "Sxt": p.S_top,
            "hc": hc,
            "bfc": compressed.width,
            "tfc": compressed.thickness,
        }
        sizes |= {"tw": web.width, "flange_class": classed(slenderness, limits), "lam_f": slenderness}
        sizes |= {"lam_pf": limits[0], "lam_rf": limits[1], "lam_w": hc / web.width}
        member = f.FlexuralMember(p, SimpleNamespace(E=E, Fy=fy), Lb=0.0 if skin_is_compressed else length)
        share = compressed.thickness * compressed.width**3 / 12 / p.Iy
        lever = web.thickness + (skin + flange.thickness) / 2
        theirs = (
            f.f5_strength(member, **sizes)
            if hc / web.width > of_web[1]
            else f.f4_strength(
                member, **sizes, Iyc_over_Iy=share, lam_pw=of_web[0], lam_rw=of_web[1], ho=lever
            )
        )
        own = unsymmetric_strength(whole.bent(skin_is_compressed=skin_is_compressed), member.Lb or None)
        assert own == pytest.approx(least(theirs), rel=0.01)


@pytest.mark.parametrize(
    ("legs", "published"), [((8, 6), 3.31), ((8, 4), 5.48), ((6, 4), 3.14), ((4, 4), 0.0)]
)
def test_the_inequality_of_an_angles_legs(legs, published):
    """The commentary's table, from memory, which is for any thickness."""
    section = section_of("angle", legs[0] - 0.25, legs[1] - 0.25, flange="f", web="w")
    assert abs(bending.leg_inequality(section)) == pytest.approx(published, rel=0.02)


@pytest.mark.parametrize("slenderness", [10, 35, 45, 70, 85, 150])
def test_shear(slenderness):
    fy = 36 * KSI
    for aspect in (None, 0.7, 2.0, 4.0):
        theirs = g.g2_1_strength(fy, 1000, slenderness, E, kv=g.kv_coefficient(aspect), rolled=False)[0]
        assert shear.web_strength(1000, slenderness, fy, aspect) == pytest.approx(theirs)
    in_a_box = g.g4_strength(fy, 1000, slenderness, E)[0]
    assert shear.plate_strength(1000, slenderness, fy, shear.OF_A_BOX) == pytest.approx(in_a_box)
    in_a_stem = g.g3_strength(fy, slenderness, 1.0, E)[0]
    assert shear.plate_strength(slenderness, slenderness, fy, shear.OF_AN_OUTSTAND) == pytest.approx(
        in_a_stem
    )


@pytest.mark.parametrize("force", [10, 19, 21, 70, -50])
def test_the_interaction(force):
    strengths = SimpleNamespace(compression=100 / 0.9, tension=120 / 0.9, about_x=50 / 0.9, about_y=20 / 0.9)
    theirs = h.combined_axial_flexure(abs(force), 100 if force > 0 else 120, 15, 50, 4, 20).ratio
    assert interaction(force, 15, 4, strengths, 1.0) == pytest.approx(theirs)
