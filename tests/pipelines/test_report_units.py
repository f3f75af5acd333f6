"""A report in US units holds no metric unit, and no number under a unit that is not its own."""

import json
import re
import tomllib
from dataclasses import replace
from pathlib import Path
from string import Formatter

import docx
import numpy as np
import pytest
from lxml import html
from matplotlib.text import Text

from radialgate.pipelines import GateFile, InputError, assess, assess_many, read_gate, read_survey
from radialgate.pipelines.assessment.request import Options, run_of, with_units
from radialgate.pipelines.outputs.report import cells, wording, write_reports
from radialgate.pipelines.outputs.report.content import outlook, report_of
from radialgate.pipelines.outputs.report.document import text_of
from radialgate.pipelines.outputs.report.figures.render import render
from radialgate.pipelines.outputs.report.wording.language import Language
from radialgate.pipelines.outputs.report.wording.units import us_template
from radialgate.pipelines.studies.compare import compare
from radialgate.reliability.message import Message

EXAMPLES = Path(__file__).parents[2] / "examples"
METRIC_EN, US_EN, US_ZH = Language("en"), Language("en", units="us"), Language("zh", units="us")
# Metric units in one US unit, from NIST SP 811, appendix B.
SIZES = {"mm": 25.4, "m": 0.3048, "MPa": 6.894757, "kN": 4.448222, "kN·m": 1.355818, "t": 0.4535924}
METRIC = re.compile(
    r"(?<![A-Za-z'’])(?:[mcμµ]?m|[kMG]?Pa|[kM]?Nm?|kg|t|(?:milli)?met(?:re|er)s?|tonnes?)(?![A-Za-z])|米|吨|帕|千牛"
)
# These speak of a survey file and of options, which the report's units do not change.
TRULY_METRIC = {
    "Give --depths, in millimetres, that cover the design point, or assess the whole gate.",
    "no unit is stated, so millimetres were assumed; --unit sets another",
    "The CSV files and results.json are metric, and --depths and --mesh-size take millimetres.",
}
NAME, NOTES = "Gate 3 m, 12 mm {x} mm", "Rated 235 MPa; see hoisting.pin_diameter_mm"


def metric_in(text):
    text = re.sub(r"(?<=[,a-z])\s+(?=[a-z])", " ", text)  # a terminal wraps its sentences
    text = re.sub(r"\bN(?=, kips| ?[(（]kips)", "", text)  # the axial force, not newtons
    for allowed in (NAME, NOTES, *(say(Message(t)) for t in TRULY_METRIC for say in (US_EN, US_ZH))):
        text = text.replace(allowed, "")
    return [text[max(found.start() - 30, 0) : found.end()] for found in METRIC.finditer(text)]


@pytest.fixture(scope="module")
def result(gate_like):
    """With a survey and a comparison added, so that every table and figure with a unit is there."""
    gate = gate_like(
        "coarse",
        name=NAME,
        notes=NOTES,
        gate={"width_m": None, "width_ft": 13.125, "steel": None, "yield_ksi": 50},
        water={"head_m": None, "head_ft": 25, "tailwater_ft": 1.5},
        skin={"thickness_mm": None, "thickness_in": 0.5625},
        girders={"heights_m": None, "heights_ft": [1.75, 7]},
        arms={"spacing_m": None, "spacing_ft": 8.5},
        corrosion={"arm_web": {"rate_in_per_year": 0.002}, "survey_hints": {"coating_in": 0.01}},
    )
    survey = read_survey(EXAMPLES / "synthetic_survey.xlsx")
    return replace(assess(gate), surveys=(survey,), comparison=compare(gate))


@pytest.fixture(scope="module")
def report(result):
    return report_of(result)


def test_units_follow_the_width_unless_the_file_says(gate_like):
    in_feet = {"width_m": None, "width_ft": 13}
    assert gate_like("coarse", water={"head_m": None, "head_ft": 20}).report_units == "metric"
    assert gate_like("coarse", units="us").report_units == "us"
    assert read_gate(gate_like("coarse", gate=in_feet, units="metric")).report_units == "metric"
    assert read_gate(read_gate(EXAMPLES / "gates" / "us_gate.toml")).report_units == "us"


def test_other_units_are_refused(cases, gate_like, tmp_path):
    with pytest.raises(InputError, match="units = \"SI\": must be 'metric' or 'us'"):
        read_gate(gate_like("coarse").model_copy(update={"units": "SI"}))
    with pytest.raises(InputError, match="must be metric or us"):
        assess(cases / "coarse_gate.toml", units="feet")
    with pytest.raises(InputError, match="must be metric or us"):
        assess_many([cases / "coarse_gate.toml"], out=tmp_path, units="feet")


def test_only_a_change_of_units_makes_results_out_of_date(gate_like):
    gate = gate_like("coarse")
    own, metric, us = (run_of(with_units(gate, u), Options()).fingerprint for u in (None, "metric", "us"))
    assert own == metric != us


@pytest.mark.parametrize(
    ("message", "said"),
    [
        (Message("{a:g} m, {b:g} mm, {c:g} MPa", a=7.62, b=26.9875, c=344.73785), "25 ft, 1.0625 in, 50 ksi"),
        (Message("{a:g} m, {b:g} mm", a=10.0, b=0.5), "32.81 ft, 0.0197 in"),
        (Message("{a:.0f} kN, {b:z.0f} kN·m", a=444.8222, b=-1355.818), "100.0 kips, -1000 kip·ft"),
        (Message("{a:.1f} t, {b:.3f} mm/year", a=9.0718474, b=0.0508), "20.0 kips, 0.0020 in/year"),
        (Message("{a:g} to {b:g} mm, {n:g} times", a=12.7, b=25.4, n=3), "0.5 to 1 in, 3 times"),
        (Message("{listing} mm at 25 MPa", listing="12.7, 19.05"), "0.5, 0.75 in at 3.626 ksi"),
        (Message("{x}: {y}", x="5 m", y=Message("{mm:g} mm", mm=25.4)), "5 m: 1 in"),
        # What cannot be converted keeps its own unit.
        (Message("{a:g} kN/m², {b:g} mm², {c} mm", a=1, b=2, c="a few"), "1 kN/m², 2 mm², a few mm"),
        (Message("Depths, mm: {listing}", listing="1, 2"), "Depths, mm: 1, 2"),
    ],
)
def test_a_number_is_converted_by_the_unit_after_it(message, said):
    assert US_EN(message) == said
    assert METRIC_EN(message) == message


def convertible_templates():
    """Errors quote keys and options, whose units are fixed, and `Language.verbatim` converts neither them nor
    what the commands without a report print."""
    for path in Path(wording.__file__).with_name("zh").glob("*.toml"):
        if not path.stem.startswith(("errors_", "terminal")):
            yield from tomllib.loads(path.read_text("utf-8"))["templates"].items()


def test_no_template_keeps_a_metric_unit_or_a_number_that_may_have_had_one():
    # A number that shares another's unit, as in "{a:g} against {b:g} mm", would stay metric unseen.
    without_unit = {
        ("ratio", ".0f"),
        ("limit", ".0f"),
        ("beta", ".2f"),
        ("beta_milder", ".2f"),
        ("beta_harsher", ".2f"),
        ("friction", ".1f"),
        ("friction", ".3g"),
        ("weight", ".1f"),
        *((in_years, "g") for in_years in ("coating", "age", "years")),
    }
    converted = 0
    for english, chinese in convertible_templates():
        values = {name: 1.0 for _, name, _, _ in Formatter().parse(english) if name}
        left = []
        for template in (english, chinese):
            parts = list(Formatter().parse(us_template(template, values)))
            words = " ".join(literal for literal, *_ in parts)
            assert english in TRULY_METRIC or not METRIC.search(words), template
            left.append({(name, spec) for _, name, spec, _ in parts if spec})
        if us_template(english, values) != english:
            converted += 1
            assert left[0] == left[1] <= without_unit, english
    assert converted > 40


def test_a_fit_gives_the_same_stress_in_either_units():
    # 1 ksi for each square inch, 2 ksi for each inch, and 50 ksi.
    fit = cells.polynomial([6.894757 / 645.16, -2 * 6.894757 / 25.4, 344.73785])
    assert US_EN(fit) == "σ = 1 h² − 2 h + 50"


@pytest.mark.parametrize(("head_m", "shown"), [(7.62, "25.00 ft"), (7.6199, "24.99 ft")])
def test_the_water_limit_is_rounded_down_in_feet(result, head_m, shown):
    limit = replace(result.actions.highest_water, status="found", head_m=head_m, stop=None)
    assert shown in US_EN.joined(outlook.water_limit(result, limit))


@pytest.mark.parametrize(("limit_mm", "shown"), [(6.35, "0.250"), (6.355, "0.251")])
def test_a_thickness_limit_is_rounded_up_in_inches(result, limit_mm, shown):
    limit = replace(result.actions.thickness_limits["arm_web"], status="found", limit_mm=limit_mm)
    table = outlook.thickness_table(result, replace(result.actions, thickness_limits={"arm_web": limit}))
    assert US_EN(table.rows[0][3].text) == shown


def numbers_in(text):
    """Each with half of its last digit."""
    found = re.findall(r"(\d+(?:\.(\d+))?)", text)
    return [(float(whole), 0.5 * 10.0 ** -len(decimals)) for whole, decimals in found]


def unit_in(texts):
    named = (re.search(r"(?:^|, |\()(kN·m|kN|MPa|mm|m|t)(?:/\w+)?\)?$", METRIC_EN(text)) for text in texts)
    return next((found[1] for found in named if found), None)


def test_every_number_in_a_table_changes_by_the_size_of_its_unit(report):
    seen = set()
    for table in report.tables:
        for row in table.rows:
            texts = [text_of(entry) for entry in row]
            for heading, text in zip(table.header, texts, strict=True):
                metric, us = numbers_in(METRIC_EN(text)), numbers_in(US_EN(text))
                if heading.startswith(("Fit,", "Source")):
                    continue
                by_row = re.search(
                    "Value|Limit$|Allowable|Published|Computed|resistance|closed$|hoisting", heading
                )
                unit = unit_in([heading, *(texts if by_row else ())])
                for (before, coarse), (after, fine) in zip(metric, us, strict=True):
                    size = SIZES[unit] if unit else 1
                    # Limits are rounded to the safe side, so by a whole digit.
                    assert abs(after - before / size) <= 2 * (fine + coarse / size), (
                        table.key,
                        heading,
                        text,
                    )
                    seen.add(unit)
    assert seen == {*SIZES, None}


def drawn(figure, say):
    """A figure's texts, and the greatest value plotted along each labelled axis."""
    texts, reaches = [], []

    def draw(canvas, say):
        figure.draw(canvas, say)
        texts.extend(text.get_text() for text in canvas.findobj(Text))
        for axes in canvas.axes:
            if axes.get_xlabel():
                lines = [line.get_xydata() for line in axes.lines]
                reaches.append((axes.get_xlabel(), [axes.dataLim.x1, *(xy[:, 0].max() for xy in lines)]))
                if figure.key == "fits":
                    reaches.append(("Stress, MPa", [xy[:, 1].max() for xy in lines]))

    render(draw, figure.inches, say, dpi=40)
    return texts, reaches


def test_figures_are_drawn_and_labelled_in_us_units(report):
    for figure in report.figures:
        (_, metric), (texts, us) = drawn(figure, METRIC_EN), drawn(figure, US_EN)
        assert metric_in("\n".join([*texts, *drawn(figure, US_ZH)[0]])) == []
        for (label, before), (_, after) in zip(metric, us, strict=True):
            assert after == pytest.approx(np.array(before) / SIZES.get(unit_in([label]), 1)), label
        if figure.key == "drawing":
            assert {"13.125 ft", "8.5 ft", "25 ft, not to scale"} <= set(texts)


@pytest.mark.parametrize("lang", ["en", "zh"])
def test_the_page_and_the_word_file_hold_no_metric_unit(result, tmp_path, lang):
    write_reports(result, tmp_path, lang)
    page = html.parse(tmp_path / "report.html").getroot()
    readouts = json.loads(page.get_element_by_id("view-data").text)["readouts"]
    shown = page.xpath("//body//text()[not(ancestor::script)]")
    word = docx.Document(tmp_path / "report.docx").element.xpath("//w:t/text()")
    for texts in ([*shown, *readouts], word):
        text = "\n".join(texts)
        assert metric_in(text) == []
        assert all(words in text for words in (NAME, NOTES, "13.125 ft", " 25 ft", "fy 50 ksi", "kip·ft"))
    ticks = [float(tick.text) for tick in page.find_class("ticks")[0]]
    assert ticks[0] % 5 == 0
    (view,) = (figure.view for figure in report_of(result).figures if figure.view)
    assert ticks[0] * 6.894757 == pytest.approx(view.surface.top_MPa)
    assert "MPa" in (tmp_path / "arm_forces.csv").read_text("utf-8")
    assert "gate.yield_MPa,344.73785," in (tmp_path / "assumptions.csv").read_text("utf-8")


def test_inputs_are_echoed_as_they_were_written(report):
    rows = [row for table in report.tables if table.key in ("assumptions", "inputs") for row in table.rows]
    echo = {US_EN(row[1].text): US_EN(text_of(row[2])) for row in rows}
    written = {
        "gate.width_ft": "13.125",
        "gate.yield_ksi": "50",
        "skin.thickness_in": "0.5625",
        "girders.heights_ft": "1.75; 7",
        "hoisting.lug_spacing_ft": "8.5",
        "corrosion.arm_web.rate_in_per_year": "0.002",
        "corrosion.survey_hints.coating_in": "0.01",
    }
    assert {key: echo.get(key) for key in written} == written


@pytest.mark.slow
def test_the_flag_reaches_the_terminal_and_a_batch(cli, cases, tmp_path):
    quick = ("--arms-only", "--depths", "0,0.127,0.254")
    run = cli(
        "assess", cases / "coarse_gate.toml", "--units", "us", "--details", "--out", tmp_path / "one", *quick
    )
    assert "Design thickness, in" in run.out
    assert "lies outside the swept 0 to 0.01 in" in run.err
    assert metric_in(run.out.partition("Wrote")[0] + run.err) == []
    stored = json.loads((tmp_path / "one" / "results.json").read_text("utf-8"))["inputs"]
    assert (stored["gate"]["width_m"], GateFile.model_validate(stored).report_units) == (4.0, "us")

    text = (cases / "coarse_gate.toml").read_text("utf-8")
    (tmp_path / "feet.toml").write_text(text.replace("width_m = 4.0", "width_ft = 13"), "utf-8")
    gates = (tmp_path / "feet.toml", cases / "coarse_gate.toml")
    for flag, width in (((), "13 ft"), (("--units", "metric"), "3.9624 m")):
        assert cli("assess", *gates, "--out", tmp_path, *quick, *flag).status == 0
        assert f"{width} wide" in (tmp_path / "feet" / "report.html").read_text("utf-8")
        assert "4 m wide" in (tmp_path / "coarse_gate" / "report.html").read_text("utf-8")
