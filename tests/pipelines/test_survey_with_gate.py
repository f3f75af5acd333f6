"""What a gate file changes in the reading of its survey: names, units and the thickness at each level."""

from pathlib import Path

import pytest

from radialgate.pipelines import InputError, read_gate, read_survey
from radialgate.pipelines.assessment.request import with_units
from radialgate.pipelines.studies.corrosion import corrosion_of

GATES = Path(__file__).parents[2] / "examples" / "gates"
UPRIGHT = {"gate": {"framing": "vertical", "trunnion_spacing_m": 2.6}, "diaphragms": {"count": 2}}
RIBS_UP = {"direction": "vertical", "count": 10}
FRAMINGS = ({}, {"ribs": RIBS_UP}, UPRIGHT, UPRIGHT | {"ribs": RIBS_UP})
INCHES = {"arms": {"flange_mm": None, "flange_in": 0.75}}
STEPPED = {"arms": {"flange_mm": [20, 18]}}
THREE = {"girders": {"heights_m": [0.4, 1.4, 2.4]}, "arms": {"flange_mm": [20, 18, 16]}, "ribs": {"count": 4}}


@pytest.fixture
def read(gate_like, tmp_path):
    def run(table, changes, **hints):
        (tmp_path / "s.csv").write_text(table.replace(" / ", "\n"), "utf-8")
        corrosion = {"survey": str(tmp_path / "s.csv"), "survey_hints": hints}
        return corrosion_of(read_gate(gate_like("coarse", corrosion=corrosion, **changes))).surveys[0]

    return run


def losses(name):
    return f"member,loss (mm) / {name},0.5 / {name},0.7"


# On each of FRAMINGS; "-" is a refusal.
@pytest.mark.parametrize(
    ("name", "groups"),
    [
        ("vertical girder web", "diaphragm diaphragm girder_web girder_web"),
        ("main vertical beam flange", "diaphragm - girder_flange girder_flange"),
        ("左主纵梁腹板", "- - girder_web girder_web"),
        ("纵向主梁翼缘", "- - girder_flange girder_flange"),
        ("纵梁腹板", "diaphragm - girder_web -"),
        ("vertical beam web", "diaphragm - girder_web -"),
        ("horizontal girder web", "girder_web girder_web diaphragm diaphragm"),
        ("主横梁腹板", "girder_web girder_web diaphragm diaphragm"),
        ("girder web (horizontal)", "girder_web girder_web - -"),
        ("横梁", "- - - diaphragm"),
        ("边梁", "diaphragm diaphragm - -"),
        ("竖向次梁", "diaphragm rib - rib"),
        ("纵向次梁", "diaphragm rib - rib"),
        ("小纵梁", "diaphragm rib - rib"),
        ("vertical rib", "- rib - rib"),
        ("小横梁", "rib - rib -"),
        ("horizontal rib", "rib - rib -"),
        ("次梁", "rib rib rib rib"),
        ("主梁腹板", "girder_web girder_web girder_web girder_web"),
        ("横隔板", "diaphragm diaphragm diaphragm diaphragm"),
    ],
)
def test_names_follow_the_framing(read, name, groups):
    for framing, group in zip(FRAMINGS, groups.split(), strict=True):
        if group != "-":
            assert list(read(losses(name), framing).groups) == [group]
            continue
        with pytest.raises(InputError) as refusal:
            read(losses(name), framing)
        assert f'--name "{name}=GROUP"' in str(refusal.value)
        assert "corrosion.survey_hints.names" in str(refusal.value)
        assert list(read(losses(name), framing, names={name: "rib"}).groups) == ["rib"]


@pytest.mark.parametrize(
    "table",
    [
        "构件,部位,实测厚度(mm) / 纵梁,腹板,9.5 / 纵梁,腹板,9.3",
        "Vertical girder web / point,measured thickness (mm) / 1,9.5 / 2,9.3",
        "测点,纵梁腹板锈蚀深度(mm) / 1,0.5 / 2,0.7",
    ],
)
def test_the_framing_holds_wherever_the_name_stands(read, table):
    assert read(table, UPRIGHT).groups["girder_web"].mean_mm == pytest.approx(0.6)


def test_a_vertical_girder_needs_its_plate(read):
    with pytest.raises(InputError, match="web or the flange"):
        read(losses("纵梁"), UPRIGHT)


def test_without_a_gate_nothing_changes(tmp_path):
    (tmp_path / "s.csv").write_text("member,loss\nvertical girder web,0.5\nvertical rib,0.7\n")
    survey = read_survey(tmp_path / "s.csv")
    assert set(survey.groups) == {"diaphragm", "rib"}
    assert any("millimetres were assumed" in text for text in survey.warnings)


@pytest.mark.parametrize("gate", [INCHES, INCHES | {"units": "metric"}, {"units": "us"}])
@pytest.mark.parametrize("header", ["corrosion depth", "point 1"])
def test_a_us_gate_refuses_losses_without_a_unit(read, gate, header):
    table = f"member,{header} / arm flange,0.09 / arm flange,0.11"
    with pytest.raises(InputError, match=r"--unit in.*corrosion\.survey_hints\.unit"):
        read(table, gate)
    assert read(table, gate, unit="in").groups["arm_flange"].mean_mm == pytest.approx(2.54)


@pytest.mark.parametrize(
    "table",
    [
        "member,loss (in) / arm flange,0.09 / arm flange,0.11",
        "member,measured thickness / arm flange,0.66 / arm flange,0.64",
        "member,measured thickness / arm flange,660 / arm flange,640",
        "member,measured thickness / arm flange,16.50 / arm flange,16.52",
        "member,design thickness,loss / arm flange,0.75,0.09 / arm flange,0.75,0.11",
        "member,design thickness,loss / arm flange,3/4,0.09 / arm flange,3/4,0.11",
        "member,design thickness,loss / arm flange,19.05,2.53 / arm flange,19.05,2.55",
    ],
)
def test_thicknesses_settle_the_unit(read, table):
    assert read(table, INCHES).groups["arm_flange"].mean_mm == pytest.approx(2.54)


def test_the_units_asked_of_a_report_do_not_change_the_reading(gate_like):
    assert not read_gate(with_units(gate_like("coarse"), "us")).uses_us_units
    assert read_gate(with_units(read_gate(GATES / "us_gate.toml"), "metric")).uses_us_units


def test_the_us_example_reads():
    gate = read_gate(GATES / "us_gate.toml")
    surveyed = gate.corrosion.model_copy(update={"survey": ("us_gate_synthetic_survey.csv",)})
    groups = corrosion_of(gate.model_copy(update={"corrosion": surveyed})).groups
    assert groups["arm_flange"].mean_mm == pytest.approx(0.85)


@pytest.mark.parametrize(
    "table",
    [
        "member,design_mm,measured_mm / lower arm flange,{},17.5 / upper arm flange,{},17.4",
        "构件,层位,设计厚度(mm),锈蚀深度(mm) / 支臂翼缘,下,{},2.5 / 支臂翼缘,上,{},0.6",
        "member,design_mm / lower arm flange,{} / upper arm flange,{} /  / "
        "member,measured_mm / lower arm flange,17.5 / upper arm flange,17.4",
    ],
)
def test_a_design_thickness_is_that_of_its_level(read, table):
    assert read(table.format(20, 18), STEPPED).groups["arm_flange"].depths_mm == pytest.approx((2.5, 0.6))
    with pytest.raises(InputError, match="18 mm in the survey, but arm_flange is 20 mm at the lower level"):
        read(table.format(18, 20), STEPPED)


@pytest.mark.parametrize(
    "table",
    [
        "member,measured_mm / lower arm flange,15.5 / middle arm flange,15.6 / upper arm flange,15.7",
        "member,Level (1 = lowest),measured_mm / arm flange,1,15.5 / arm flange,2,15.6 / arm flange,3,15.7",
    ],
)
def test_each_level_takes_its_thickness_from_the_gate(read, table):
    assert read(table, THREE).groups["arm_flange"].depths_mm == pytest.approx((4.5, 2.4, 0.3))


def test_girders_have_levels_too(read):
    survey = read("构件,实测厚度(mm) / 下主梁腹板,9.5 / 上主梁腹板,9.6", {"girders": {"web_mm": [12, 10]}})
    assert survey.groups["girder_web"].depths_mm == pytest.approx((2.5, 0.4))


@pytest.mark.parametrize("name", ["arm flange", "arm 1 flange", "arm upper flange", "middle arm flange"])
def test_a_thickness_of_no_known_level_is_not_guessed(read, name):
    with pytest.raises(InputError, match="name its level") as refusal:
        read(f"member,measured_mm / {name},17.5 / {name},17.4", STEPPED)
    assert "--design" not in str(refusal.value)
