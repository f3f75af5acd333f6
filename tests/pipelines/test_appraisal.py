"""The grade, the code check's factors, measured stresses, and the report that shows them."""

import math
import re
from dataclasses import replace
from types import SimpleNamespace

import docx
import pytest
from lxml import html

from radialgate.fem.standards.options import TO_CONFIRM
from radialgate.pipelines import InputError, assess, solve, with_value
from radialgate.pipelines.assessment import appraisal
from radialgate.pipelines.assessment.code_checks import code_checks
from radialgate.pipelines.assessment.findings import Finding, Kind
from radialgate.pipelines.assessment.screens.inputs import inspected
from radialgate.pipelines.outputs.assessment import write_assessment
from radialgate.pipelines.outputs.report.content import report_of
from radialgate.pipelines.outputs.report.formats.word_math import equation
from radialgate.pipelines.outputs.report.wording.language import catalogue

from ..gate_models import model_of

MESH = 450
SOUND = {"corrosion_grade": "A", "welds": "sound", "running": "smooth"}
EVEN = {"unsurveyed": {"mean_mm": 0.0, "sd_mm": 0.0}, "arm_flange": None, "arm_web": None}
GAUGES = [
    {"member": "arm_1_left", "head_m": 4.0, "stress_MPa": -20},
    {"member": "girder_1", "head_m": 4.0, "across_m": 2.0, "stress_MPa": 5},
    {"member": "skin", "head_m": 4.0, "across_m": 1.0, "height_m": 1.0, "stress_MPa": 5},
]


@pytest.fixture(scope="module")
def gate(gate_like):
    return gate_like(
        "coarse",
        gate={"kind": "submerged"},
        corrosion=EVEN,
        hoisting={"capacity_kN": 100, "kind": "screw", "closing_capacity_kN": 50},
        inspection=SOUND,
        measured_stresses=GAUGES,
        criteria={"confirmed": ["allowable_stress", "yield_stress"], "arm_slenderness": 150},
    )


@pytest.fixture(scope="module")
def result(gate):
    return assess(gate, mesh_size_mm=MESH, advice=False)


@pytest.fixture(scope="module")
def folder(result, tmp_path_factory):
    out = tmp_path_factory.mktemp("appraisal")
    (out / "collapse.csv").write_text("of an earlier run")
    (out / "mine.csv").write_text("the user's own")
    write_assessment(result, out)
    return out


def test_a_sound_gate_is_safe_and_green(result):
    assert (result.appraisal.grade, result.appraisal.code_check_passes) == ("safe", True)
    assert report_of(result).status == "meets"


def test_the_first_screen_is_not_green_unless_the_code_check_passes(result):
    over = replace(result.appraisal.governing, ratio=1.01)
    appraised = replace(result.appraisal, code_check_passes=False, governing=over)
    report = report_of(replace(result, appraisal=appraised))
    assert report.status == "undetermined"
    assert report.verdict.endswith("but does not pass the code check")
    assert [fact.key for fact in report.facts[:3]] == ["code", "beta", "grade"]


@pytest.mark.parametrize(
    ("ratio", "grade"),
    [(1.0, "safe"), (1.001, "basically_safe"), (1.05, "basically_safe"), (1.051, "unsafe")],
)
def test_a_ratio_has_five_per_cent_of_grace(result, ratio, grade):
    assert appraisal.of_the_code_check(replace(result.appraisal.governing, ratio=ratio)).grade == grade


@pytest.mark.parametrize(
    ("grades", "expected"),
    [
        (["safe", "basically_safe"], "basically_safe"),
        (["basically_safe", None], None),
        ([None, "unsafe"], "unsafe"),
    ],
)
def test_the_grade_is_open_unless_something_makes_it_unsafe(grades, expected):
    assert appraisal.grade_of([appraisal.Criterion("", grade, "") for grade in grades]) == expected


@pytest.mark.parametrize(
    ("stated", "on_record", "grade"),
    [
        (None, [], None),
        (None, ["crack"], "unsafe"),
        ("sound", ["crack"], "unsafe"),
        ("sound", ["weld"], "basically_safe"),
        ("sound", ["dent"], "safe"),
    ],
)
def test_a_defect_on_record_outweighs_the_inspectors_summary(gate, stated, on_record, grade):
    survey = SimpleNamespace(defects=[SimpleNamespace(kind=kind) for kind in on_record])
    assert appraisal.of_the_welds(with_value(gate, "inspection.welds", stated), [survey]).grade == grade


@pytest.mark.parametrize(
    ("found", "blocks"),
    [
        ({}, False),
        ({"corrosion_grade": "B", "running": "rough"}, False),
        ({"corrosion_grade": "C"}, True),
        ({"welds": "over_limit"}, True),
        ({"welds": "cracked"}, True),
        ({"running": "unsafe"}, True),
    ],
)
def test_what_the_inspector_holds_against_the_gate_blocks_a_pass(gate_like, found, blocks):
    findings = inspected(gate_like("coarse", inspection=SOUND | found))
    assert any(finding.blocks for finding in findings) == blocks


def test_an_unsafe_grade_is_never_green(result):
    report = report_of(replace(result, appraisal=replace(result.appraisal, grade="unsafe")))
    assert report.status == "undetermined" and "grade is unsafe" in report.verdict


def test_a_hole_is_grade_d(gate):
    assert appraisal.of_the_corrosion(gate, [Finding(Kind.PERFORATION, "skin", "")]).grade == "unsafe"


@pytest.mark.parametrize("change", [{"status": "fails"}, {"status": "undetermined"}, {"provisional": True}])
def test_no_grade_contradicts_the_verdict(result, change):
    assert appraisal.of_the_verdict(replace(result.verdict, **change)).grade is None


@pytest.mark.parametrize(
    ("in_flood", "closing", "pushes_with", "grade"),
    [
        (90, -5, None, "safe"),
        (104, -5, None, "basically_safe"),
        (90, 5, None, None),
        (106, 5, None, "unsafe"),
        (90, 60, 50, "unsafe"),
    ],
)
def test_the_hoist_must_open_and_close(gate, result, in_flood, closing, pushes_with, grade):
    details = SimpleNamespace(
        hoisting=replace(result.hoisting, closing_force_kN=closing),
        cases={**result.cases, "flood_hoisting": SimpleNamespace(opening_force_kN=in_flood)},
    )
    assert (
        appraisal.of_the_hoist(with_value(gate, "hoisting.closing_capacity_kN", pushes_with), details).grade
        == grade
    )


def test_the_closing_force_works_out_from_what_is_printed(result):
    hoist = result.hoisting
    friction = hoist.seal_moment_kNm + hoist.trunnion_moment_kNm
    assert hoist.hoist_force_kN * hoist.lever_m == pytest.approx(friction + hoist.weight_moment_kNm)
    assert hoist.closing_force_kN * hoist.lever_m == pytest.approx(
        1.2 * friction - 0.9 * hoist.weight_moment_kNm
    )


def test_each_factor_acts_apart(gate_like):
    """Twice the water is the water of a closed gate once more; a deflection and ice take no dynamic factor."""
    tables = {"corrosion": EVEN, "cases": {"ice": {"load_kN_per_m": 10, "height_m": 2.5}}}
    model = model_of(gate_like("coarse", **tables), 1000)
    factored = gate_like(
        "coarse", **tables, criteria={"dynamic_factor": 1.2, "age_factor": 0.95, "allowable_factor": 0.85}
    )
    again = model_of(factored, 1000)
    plain, raised = ({(c.check, c.member, c.case): c for c in code_checks(each)} for each in (model, again))

    def rise(*key):
        return raised[key].demand / plain[key].demand

    assert rise("skin_stress", "skin", "closed") == pytest.approx(1.2, abs=0.005)
    assert (
        rise("girder_1_deflection", "girder_1", "closed")
        == rise("skin_stress", "skin", "ice")
        == pytest.approx(1)
    )
    arm = raised["arm_1_strength", "arm_1_left", "closed"]
    assert arm.capacity == pytest.approx(0.85 * 0.95 * 160)
    assert {step.symbol: step.value for step in arm.steps}.items() > {"k": 0.85, "ka": 0.95}.items()


def test_a_limit_is_unconfirmed_until_the_engineer_says_otherwise(result):
    status = {limit.name: limit.status for limit in result.appraisal.limits}
    assert status.keys() <= {*TO_CONFIRM}
    assert status["length_factor"] == "unconfirmed"
    assert {f"limit_{name}" for name in TO_CONFIRM} <= catalogue("terms")["names"].keys()
    assert [status[name] for name in ("allowable_stress", "allowable_shear", "arm_slenderness")] == [
        "confirmed",
        "unconfirmed",
        "gate_file",
    ]
    assert result.allowable["arm_1_strength"].source == "confirmed"
    assert (
        next(each.source for each in result.assumptions if each.key == "gate.yield_MPa")
        == "confirmed by the engineer"
    )


def test_a_gauge_is_set_beside_the_waters_own_stress(gate, result):
    """The arm's own weight adds a few MPa, which a gauge that was zeroed on the dry gate does not see."""
    wet, dry = (solve(with_value(gate, "water.head_m", head), mesh_size_mm=MESH).arms[0] for head in (4, 0))
    arm, girder, skin = result.appraisal.measured_stresses
    assert arm.computed_MPa == pytest.approx(abs(wet.flange_stress_MPa), abs=abs(dry.flange_stress_MPa))
    assert (arm.measured_MPa, arm.is_well_above) == (20, False)
    assert 0 < girder.computed_MPa < result.allowable["girder_1_bending"].value
    assert 0 < skin.computed_MPa < result.allowable["skin_stress"].value


@pytest.mark.slow
def test_a_measurement_well_above_ours_blocks(gate, result):
    ours = result.appraisal.measured_stresses[0].computed_MPa
    gauges = [GAUGES[0] | {"stress_MPa": 1.15 * ours + excess} for excess in (4.5, 5.5)]
    again = assess(with_value(gate, "measured_stresses", gauges), mesh_size_mm=MESH, advice=False)
    assert [(finding.kind, finding.subject) for finding in again.findings if finding.blocks] == [
        ("measured_stress", "arm_1_left")
    ]
    assert again.appraisal.grade is None


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"member": "arm_3_left"}, "must be from .*arm_2_left"),
        ({"height_m": 1}, "given by along_m"),
        ({"along_m": 9}, "from 0 to 3"),
    ],
)
def test_a_gauge_that_is_not_on_the_gate_is_refused(gate, change, cause):
    with pytest.raises(InputError, match=cause):
        assess(with_value(gate, "measured_stresses", [GAUGES[0] | change]), mesh_size_mm=MESH)


def test_the_report_is_in_the_trades_order(folder):
    page = html.parse(folder / "report.html").getroot()
    order = [part.get("id") or part.tag for part in page.xpath("//main/section | //main/footer")]
    assert order[:10] == [
        "grade",
        "gate",
        "corrosion",
        "cases",
        "allowable",
        "book",
        "joints",
        "hoisting",
        "members",
        "footer",
    ]
    assert all(heading.startswith("Annex") for heading in page.xpath("//footer/following::h2/text()"))
    assert "from memory" not in page.text_content()


def test_no_table_of_an_earlier_run_is_left(folder):
    assert [(folder / name).exists() for name in ("collapse.csv", "mine.csv", "grade.csv")] == [
        False,
        True,
        True,
    ]


def test_every_printed_line_works_out_on_a_calculator(folder):
    tables = html.parse(folder / "report.html").xpath("//section[@id='book' or @id='more_workings']//table")
    assert len(tables) >= 6
    for row in (row for table in tables for row in table.xpath("tbody/tr")):
        numbers = row.xpath("string(.//span)").removeprefix("= ").partition("[")[0]
        python = numbers.translate(
            str.maketrans({"×": "*", "−": "-", "²": "**2", "³": "**3", "^": "**", "π": "pi", "√": "sqrt"})
        )
        python = re.sub(r"\|([^|]+)\|", r"abs(\1)", python)
        printed = float(re.match(r"\S+", row[-1].text_content().replace("−", "-"))[0])
        assert eval(python, vars(math).copy()) == pytest.approx(printed, rel=0.01, abs=0.01), numbers


def test_a_printed_thickness_follows_from_its_printed_losses(folder):
    sums = re.findall(
        r"([\d.]+(?: − -?[\d.]+){3}) mm = ([\d.]+) mm", (folder / "report.html").read_text("utf-8")
    )
    assert len(sums) > 5
    for losses, left in sums:
        assert eval(losses.replace("−", "-")) == pytest.approx(float(left), abs=0.002)


def test_word_has_an_equation_for_every_line(folder):
    lines = html.parse(folder / "report.html").xpath("//td[@class='equation']")
    with_equations = docx.Document(folder / "report.docx").element.body.xpath(".//w:p[m:oMath]")
    assert len(with_equations) == len(lines) > 50


@pytest.mark.parametrize(
    ("arithmetic", "shown"),
    [
        ("a - (b + c)", "x=a−(b+c)"),
        ("(a + b)*-c", "x=(a+b)⋅(−c)"),
        ("a/b/c", "x=f[a|b⋅c]"),
        ("(a*b)**2/sqrt(c)", "x=f[sSup[(a⋅b)|2]|rad[|c]]"),
        ("max(Mx, 0.5)", "x=max(sSub[M|x],0.5)"),
        ("a*a*a*a*a*a*a*a*a*a*a*a*a*a*a*a*a*a*a - (b - c) + d", "x=" + "⋅".join("a" * 19) + "−(b−c)+d"),
    ],
)
def test_an_equation_keeps_its_brackets(arithmetic, shown):
    def written(element):
        tag = element.tag.rpartition("}")[2]
        parts = [written(child) for child in element if not child.tag.endswith("Pr")]
        if tag in ("f", "sSup", "sSub", "rad"):
            return f"{tag}[{'|'.join(parts)}]"
        return f"({parts[0]})" if tag == "d" else (element.text or "") + "".join(parts)

    assert "".join(map(written, equation("x", arithmetic))) == shown
