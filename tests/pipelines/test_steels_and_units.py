"""Gates as their drawings give them: grades, yield stresses, and feet and inches."""

import re

import pytest

from radialgate.fem.standards.allowable import allowable_stress
from radialgate.geometry.us_units import length_in
from radialgate.pipelines import InputError, new_gate, read_gate, solve
from radialgate.pipelines.studies.analysis import GateAnalysis
from radialgate.pipelines.studies.limit_states import limit_states_of
from radialgate.pipelines.studies.published_method import strength_of


@pytest.mark.parametrize(
    ("grade", "thin", "at_30_mm"),
    [
        ("Q235B", 235, 225),
        ("q235-B.F", 235, 225),
        ("Ｑ２３５Ａ", 235, 225),
        ("A3", 235, 225),
        ("Q345B", 345, 325),
        ("Q355ND", 355, 345),
        ("16Mn", 345, 315),
        ("ASTM A36", 248, 248),
        ("A572 Gr. 50", 345, 345),
        ("ASTM A7", 228, 228),
        ("A373", 221, 221),
        ("A588 Gr B", 345, 345),
        ("SS400", 245, 235),
        ("SS41", 245, 235),
        ("SM41B", 245, 235),
        ("SM490A", 325, 315),
        ("S355J2", 355, 345),
        ("S275 JR", 275, 265),
    ],
)
def test_grades_as_drawings_write_them(gate_like, grade, thin, at_30_mm):
    steel = gate_like(gate={"steel": grade}).steel_in("arms")
    assert (steel.fy(10), steel.fy(30)) == (thin, at_30_mm)


@pytest.mark.parametrize("grade", ["Q2350", "SM490Y", "A572 Gr 42", "S460", "304", "Q235/Q345"])
def test_a_grade_that_is_not_known_is_not_guessed(gate_like, grade):
    with pytest.raises(ValueError, match="yield_MPa"):
        gate_like(gate={"steel": grade})
    assert gate_like(gate={"steel": grade, "yield_MPa": 300}).steel_in("skin").fy(50) == 300


def test_each_member_has_its_own_steel(gate_like):
    gate = gate_like(gate={"steel": "SS400"}, arms={"steel": "SM490"}, ribs={"yield_ksi": 50})
    states = {state.name: state for state in limit_states_of(gate, GateAnalysis(gate).checks)}
    standards = [
        states[name].standard for name in ("arm_1_in_plane", "girder_1_bending", "rib_bending", "skin_stress")
    ]
    assert standards == pytest.approx([315, 235, 344.74, 1.4 * 245], abs=0.01)
    assert (states["arm_1_in_plane"].bias, states["arm_1_in_plane"].source) == (1.145, "borrowed")
    # A stronger steel is the more slender for its strength, so the same arm has the higher stability stress.
    weaker, stronger = (solve(one, mesh_size_mm=1000).arms[0] for one in (gate_like(), gate))
    assert stronger.axial_kN == pytest.approx(weaker.axial_kN)
    assert stronger.stability_out_of_plane_MPa > 1.1 * weaker.stability_out_of_plane_MPa


@pytest.mark.parametrize(
    ("steel", "expected"), [("A36", 144), ("SM490", 0.9 * 225 * 325 / 345), ("Q390", 202.5)]
)
def test_other_steels_are_allowed_no_more_than_the_nearer_known_one(gate_like, steel, expected):
    gate = gate_like(gate={"steel": steel})
    assert allowable_stress(gate.criteria, gate.steel_in("skin"), 10) == (pytest.approx(expected), "assumed")


@pytest.mark.parametrize(
    ("grade", "thickness", "fy", "normal", "shear"),
    [
        ("Q235", 16, 235, 160, 95),
        ("Q235", 18, 225, 150, 90),
        ("Q235", 60, 215, 145, 85),
        ("Q235", 62, 205, 145 * 205 / 215, 85 * 205 / 215),
        ("Q345", 35, 325, 225, 135),
        ("Q345", 50, 295, 220, 130),
        ("Q345", 60, 275, 220, 130),
        ("16Mn", 16, 345, 230, 135),
        ("16Mn", 25, 325, 220, 130),
        ("16Mn", 36, 315, 205, 120),
        ("16Mn", 50, 295, 190, 110),
    ],
)
def test_thick_plates_yield_sooner_and_are_allowed_less(gate_like, grade, thickness, fy, normal, shear):
    gate = gate_like(gate={"steel": grade}, criteria={"allowable_factor": 1.0})
    steel = gate.steel_in("arms")
    assert steel.fy(thickness) == fy
    assert allowable_stress(gate.criteria, steel, thickness)[0] == pytest.approx(normal)
    assert allowable_stress(gate.criteria, steel, thickness, shear=True)[0] == pytest.approx(shear)


@pytest.mark.parametrize(
    ("arms", "fy"),
    [
        ({"flange_mm": 20}, 235),
        ({"flange_mm": 40}, 235),
        ({"flange_mm": 41}, 215),
        ({"steel": "Q345", "flange_mm": 16}, 345),
        ({"steel": "Q345", "flange_mm": 16, "web_mm": 20}, 325),
        ({"steel": "16Mn", "flange_mm": [52, 16]}, 275),
        ({"yield_MPa": 300, "flange_mm": 52}, 300),
    ],
)
def test_the_published_strength_falls_with_the_arms_thickest_plate(gate_like, arms, fy):
    strength = strength_of(gate_like(arms=arms))
    assert (strength.mean, strength.sd) == pytest.approx((257.9 * fy / 235, 30.9 * fy / 235))


def test_us_units_give_the_same_gate(gate_like):
    metric = gate_like(
        gate={"width_m": 12.192, "steel": None, "yield_MPa": 344.73785},
        girders={"heights_m": [0.762, 3.048], "depth_mm": 914.4, "web_mm": 12.7},
        corrosion={"arm_web": {"mean_mm": 0.508, "rate_mm_per_year": 0.0508}},
    )
    us = gate_like(
        gate={"width_m": None, "width_ft": 40, "steel": None, "yield_ksi": 50},
        girders={
            "heights_m": None,
            "heights_in": [30, 120],
            "depth_mm": None,
            "depth_ft": 3,
            "web_mm": None,
            "web_in": 0.5,
        },
        corrosion={"arm_web": {"mean_mm": None, "mean_in": 0.02, "rate_in_per_year": 0.002}},
    )
    assert us.model_dump() == metric.model_dump() | {"units": "us"}


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("width_m = 11.96", "width_ft = 400", "gate.width_ft = 400, that is gate.width_m = 121.92: must be"),
        (
            "radius_m = 7.5",
            "radius_ft = 10",
            "gate.radius_ft = 10, that is gate.radius_m = 3.048: must be at least",
        ),
        ("width_m = 11.96", "width_m = 11.96\nwidth_ft = 39", "width_ft and width_m are the same value"),
        ("width_m = 11.96", "width_m = 80", "if it is in feet, write gate.width_ft"),
        ("thickness_mm = 10", "thickness_mm = 0.375", "if it is in inches, write skin.thickness_in"),
        ("heights_m = [0.75, 2.941]", "heights_m = [2.5, 9.6]", "if it is in feet, write girders.heights_ft"),
        ("spacing_m = 7.176", "spacing_m = 23.5", "if it is in feet, write arms.spacing_ft"),
        ("depth_mm = 320", "depth_mm = [14, 12]", "if it is in inches, write arms.depth_in"),
        ("thickness_mm = 10", "thickness_ksi = 10", "unknown key"),
        ("thickness_mm = 10", 'thickness_in = "11/4"', 'skin.thickness_in = "11/4": must be'),
        ("thickness_mm = 10", 'thickness_in = "3/0"', 'a fraction is written as "3/8" or "1-1/4"'),
        ("thickness_mm = 10", 'thickness_mm = "3/8"', "only for a key that ends in _in"),
        ("thickness_mm = 10", "thickness_in = 10", "from 0.079 to 3.937 in (2 to 100 mm)"),
        ("width_m = 11.96", "width_ft = 400", "from 1.641 to 196.85 ft (0.5 to 60 m)"),
        ("radius_m = 7.5", "radius_ft = 10", "at least 14.928 ft (4.55 m)"),
        ('steel = "Q235"', "yield_ksi = 345", "from 21.756 to 101.526 ksi (150 to 700 MPa)"),
        ("[arms]", '[arms]\nsteel = ["Q345", "Q235"]', "one steel for all its levels"),
        ("[arms]", "[arms]\nyield_ksi = [50, 36]", "one steel for all its levels"),
        ("[ribs]", '[ribs]\nsection = "I"', 'ribs.section = "I": must have both'),
        ("[arms]", '[arms]\nsection = ["I", "I", "box"]', 'arms.section = ["I", "I", "box"]: must be one'),
        ("depth_mm = 200", "", "ribs.depth_mm is missing"),
        ('steel = "Q235"', "", "gate.steel is missing"),
    ],
)
def test_a_refusal_names_the_key_that_was_written(cases, tmp_path, old, new, words):
    (tmp_path / "gate.toml").write_text(
        (cases / "reference_gate.toml").read_text("utf-8").replace(old, new, 1), "utf-8"
    )
    with pytest.raises(InputError) as refusal:
        read_gate(tmp_path / "gate.toml")
    assert words in str(refusal.value)


def test_inches_may_be_fractions(gate_like):
    arms = {"web_mm": None, "web_in": "3/8", "flange_mm": None, "flange_in": ["1-1/4", "1 1/8"]}
    found = gate_like(arms=arms).arms
    assert (found.web_mm, found.flange_mm) == (9.525, (31.75, 28.575))


def test_a_list_for_one_length_is_not_taken_for_feet(cases, tmp_path):
    text = (cases / "coarse_gate.toml").read_text("utf-8")
    (tmp_path / "gate.toml").write_text(text.replace("hub_length_m = 0.4", "hub_length_m = [0.4, 0.5]"))
    with pytest.raises(InputError, match=r"from 0\.05 to 10, not a list$"):
        read_gate(tmp_path / "gate.toml")


def test_no_ribs_need_no_sizes(gate_like):
    sized, bare = (
        solve(gate_like("coarse", ribs={"count": 0, **sizes}), mesh_size_mm=1000)
        for sizes in ({}, {"web_mm": None, "depth_mm": None})
    )
    assert bare.max_displacement_mm == pytest.approx(sized.max_displacement_mm)


@pytest.mark.parametrize(("width", "height"), [(1, 1), (1.8, 1.2), (2.5, 1.2), (4, 1)])
def test_new_writes_small_gates_that_solve(width, height):
    result = solve(new_gate(width_m=width, height_m=height, steel="A36"))
    assert result.water_load.horizontal_kN == pytest.approx(9.81 * width * height**2 / 2, rel=0.005)


@pytest.mark.parametrize(
    ("written", "inches"),
    [
        ("18'-5\"", 221),
        ("18' 5 1/2\"", 221.5),
        ("18′-0″", 216),
        ("18.5'", 222),
        ('1-1/4"', 1.25),
        ("1'-1/4\"", 12.25),
        ('221"', 221),
        *((unclear, None) for unclear in ("18-5", "18'5", "18'-13\"", '11/4"', "-5'", "18'-", "18", "'", "")),
    ],
)
def test_lengths_as_us_drawings_write_them(written, inches):
    assert length_in(written, "depth_in") == inches
    assert length_in(written, "width_ft") == (inches and pytest.approx(inches / 12))
    assert length_in(written, "width_m") is None


def test_a_new_us_gate_is_in_us_units_throughout(cli, tmp_path):
    file = tmp_path / "us.toml"
    assert cli("new", file, "--width", "25'", "--height", "18'-5\"").status == 0
    text = file.read_text("utf-8")
    gate = read_gate(file)
    assert (gate.gate.steel, gate.criteria.standard) == ("A572-50", "usace")
    assert gate.gate.height_m == pytest.approx(221 * 0.0254)
    assert not re.search(r"_mm?\b|SL \d|Q235", text)
    assert all((16 * float(size)).is_integer() for size in re.findall(r"(?m)^\w+_in = ([\d.]+)", text))

    metric = r"\b(mm|m|MPa|kN|t)\b|_mm?\b"
    assert not re.search(metric, cli("solve", file, "--mesh-size", 1200, "--case", "hoisting").out)
    too_long = '[[repairs]]\nkind = "renew"\nmember = "arm_1_left"\nalong_ft = [3, 90]\n'
    for wrong, said in (
        (
            re.sub(r"radius_ft = [\d.]+", "radius_ft = 10", text),
            "gate.radius_ft = 10: must be at least 13.944 ft",
        ),
        (text + too_long, "repairs[1].along_ft = [3, 90]: must be from 0 to 21."),
        (text + "[corrosion.arm_web]\nmean_in = 1\nsd_in = 0.1\n", "mean_in = 1 with sd_in = 0.1"),
    ):
        file.write_text(wrong, "utf-8")
        refusal = cli("assess", file).err
        assert said in refusal
        assert not re.search(metric, refusal.partition("us.toml")[2] or refusal)
