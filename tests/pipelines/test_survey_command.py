import json
import runpy
from pathlib import Path

import pytest

from radialgate.pipelines.survey import read_survey

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.mark.parametrize("name", ["plain.csv", "chinese_gbk.csv", "depth_semicolon.csv", "wide_merged.xlsx"])
def test_four_forms_of_one_survey(cli, cases, name):
    expected = json.loads((cases / "surveys/expected.json").read_text())["groups"]
    run = cli("survey", cases / "surveys" / name, "--json")
    assert run.json["groups"].keys() == expected.keys()
    for group, figures in expected.items():
        assert {key: run.json["groups"][group][key] for key in figures} == pytest.approx(figures, abs=5e-5)
    unmeasured = [
        'warning: a defect, which the statistics do not cover: cell E27: "无法耦合"',
        'warning: skipped row 27, cell D27: "—" is not a number',
    ]
    assert run.err.splitlines() == (unmeasured if "gbk" in name else [])


def test_remaining_thickness_is_design_less_mean_less_sd(cli, cases):
    run = cli("survey", cases / "surveys/depth_semicolon.csv", "--design", "arm_flange=20", "--json")
    assert run.json["groups"]["arm_flange"]["remaining_mm"] == pytest.approx(20 - 0.4542 - 0.358, abs=1e-4)
    assert run.json["groups"]["arm_web"]["remaining_mm"] is None


def test_table_says_how_the_file_was_read(cli, cases):
    out = cli("survey", cases / "surveys/chinese_gbk.csv").out
    assert all(text in out for text in ("2020-06-03", "19.19", "remaining thickness in mm", "支臂腹板"))


def test_the_fix_in_a_message_works(cli, tmp_path):
    path = tmp_path / "s.csv"
    path.write_text("下支臂测厚记录\n部位,锈蚀深度\n甲板,0.4\n", encoding="utf-8")
    refused = cli("survey", path)
    assert refused.status == 2
    fix = refused.err.split('--name "')[1].split('"')[0].replace("GROUP", "arm_web")
    run = cli("survey", path, "--name", fix, "--json")
    assert (run.json["groups"]["arm_web"]["mean_mm"], run.json["groups"]["arm_web"]["sd_mm"]) == (0.4, None)


@pytest.mark.parametrize(
    ("option", "cause"),
    [
        (("--name", "x=leg"), "allowed: skin"),
        (("--name", "x"), "equals sign"),
        (("--design", "skin=thick"), "millimetres"),
        (("--design", "skin=nan"), "above 0"),
        (("--design", "arm_web=14"), "14 mm in the gate"),
        (("--unit", "ft"), "allowed: mm"),
        (("--sheet", "a"), "no such sheet"),
    ],
)
def test_bad_option(cli, cases, option, cause):
    run = cli("survey", cases / "surveys/plain.csv", *option)
    assert (run.status, run.out) == (2, "")
    assert cause in run.err


def test_example_is_what_its_script_writes(tmp_path):
    script = runpy.run_path(EXAMPLES / "make_synthetic_survey.py")
    script["synthetic_survey"]().save(tmp_path / "again.xlsx")
    shipped = read_survey(EXAMPLES / "synthetic_survey.xlsx")
    assert shipped.groups == read_survey(tmp_path / "again.xlsx").groups
    assert (str(shipped.date), shipped.warnings) == ("2020-06-03", ())
    for name, design, mean, sd, rows in script["MEMBERS"]:
        (group,) = (group for group in shipped.groups.values() if name in group.members)
        assert (group.count, group.design_mm) == (10 * rows, design)
        assert group.mean_mm == pytest.approx(mean, abs=3 * sd / group.count**0.5)
