"""Every error that a user can meet can be said in Chinese, and keeps what the user has to type."""

import ast
import pickle
import re
import tomllib
from pathlib import Path

import pytest

from radialgate.pipelines import (
    BAD_INPUT,
    GateFile,
    InputError,
    assess_many,
    calibrate,
    rate,
    read_gate,
    read_problem,
    read_survey,
)
from radialgate.pipelines.files.toml import refusals
from radialgate.pipelines.outputs.report.wording.language import Language
from radialgate.pipelines.studies.compare import RECONSTRUCTION

ROOT = Path(__file__).parents[2]
EN, ZH = Language("en"), Language("zh")
GATE = (ROOT / "tests" / "cases" / "coarse_gate.toml").read_text("utf-8")
ENGLISH = {
    # Only a programmer can cause these: a wrong import, a left member of half a gate, a cell counted twice.
    ("pipelines/__init__.py", "AttributeError"),
    ("geometry/labelled.py", "ValueError"),
    ("pipelines/inputs/survey/ledger.py", "RuntimeError"),
    # A way to fail for which a standard has no rule.
    ("fem/standards/usace/standard.py", "NotImplementedError"),
    # A formula of ours that Word's equations cannot show.
    ("pipelines/outputs/report/content/working.py", "ValueError"),
    ("pipelines/outputs/report/formats/word_math.py", "TypeError"),
    # Dask's own word for a job that it lost.
    ("pipelines/outputs/batch/workers.py", "OSError"),
}
# They are handed a Message, by a variable or a helper.
HANDED_ON = {"MISSING", "rule", "fault", "doubt", "_range_rule", "usage_message", "about", "joined", "faults"}
HANDED_ON |= {"held", "unread", "in_us_units"}


def loses_its_template(text):
    """Whether words are written outside a Message, or an error is put into one as plain text."""
    if isinstance(text, ast.Call) and getattr(text.func, "id", "") in ("Message", "about"):
        values = [*text.args[1:], *(keyword.value for keyword in text.keywords)]
        return any(ast.unparse(one) in ("error", "str(error)") or has_words(one) for one in values)
    return getattr(getattr(text, "func", text), "id", getattr(text, "attr", "")) not in HANDED_ON


def has_words(node):
    if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "Message":
        return loses_its_template(node)
    if isinstance(node, ast.Constant):
        return bool(re.search("[a-z]{2} | [a-z]{2}", str(node.value)))
    return any(map(has_words, ast.iter_child_nodes(node)))


def test_every_error_is_made_with_a_message():
    made, bare = 0, set()
    for path in (
        p for layer in ("geometry", "fem", "reliability", "pipelines") for p in (ROOT / layer).rglob("*.py")
    ):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            kind = ast.unparse(node.func) if isinstance(node, ast.Call) else ""
            if re.fullmatch(r"[\w.]*(Error|NotPositiveDefinite)|ask|statistics_only", kind) and node.args:
                made += 1
                if loses_its_template(node.args[0]):
                    bare.add((path.relative_to(ROOT).as_posix(), kind))
    assert made > 300
    assert bare == ENGLISH


def english_in(said):
    """Two words in a row, other than in an option with its value or in a command."""
    return re.findall(r"[A-Za-z]{2,} [a-z]{2,}\b", re.sub(r"--[\w-]+|radialgate \w+", "", said))


def in_chinese(read, *arguments, **options):
    with pytest.raises(BAD_INPUT) as raised:
        read(*arguments, **options)
    error = pickle.loads(pickle.dumps(raised.value))
    said = ZH.error(error)
    if "_ft = " not in str(error):  # there the metric figures are left out
        assert EN.error(error) == str(raised.value)
    assert re.search("[\u4e00-\u9fff]", said)
    assert not english_in(said), said
    typed = r'--[a-z-]+(?: "[^"]*"| \S+=\w+)?|\b[a-z_]+\.[a-z]+_\w+'
    assert set(re.findall(typed, EN.error(error))) == set(re.findall(typed, said, re.ASCII))
    return said


def written(folder, text, name="a.toml"):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def gate_with(key, line):
    """The first line that gives `key` is replaced."""
    text, found = re.subn(rf"(?m)^{key} = .*", lambda _: line, GATE, count=1)
    assert found
    return text


@pytest.mark.parametrize(
    "text",
    [
        "",
        "format = 7",
        gate_with("width_m", ""),
        gate_with("width_m", "widht_m = 4"),
        gate_with("width_m", 'width_m = "4"'),
        gate_with("width_m", "width_m = 4 m"),
        gate_with("width_m", "width_m = 4，5"),
        gate_with("width_m", "width_ft = 400"),
        gate_with("width_m", "width_m = 4\nwidth_ft = 13"),
        gate_with("radius_m", "radius_ft = 5"),
        gate_with("steel", 'steel = "Q1"'),
        gate_with("steel", 'steel = ""'),
        gate_with("steel", "steel = 235"),
        gate_with("thickness_mm", "thickness_mm = 0.5"),
        gate_with("heights_m", "heights_m = [0,5, 2,1]"),
        gate_with("heights_m", "heights_m = 2"),
        gate_with("spacing_m", "spacing_m = 9"),
        'units = "SI"\n' + GATE,
        GATE + "\n[cases.flood]\nhead_m = 1",
        GATE + "\n[cases.jammed]",
        GATE + "\n[cases.ice]\nthickness_m = [1]",
    ],
    ids=lambda text: "",
)
def test_a_bad_gate_file(tmp_path, text):
    assert "a.toml" in in_chinese(read_gate, written(tmp_path, text))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("甲,乙\n丙,丁", {}),
        ("构件,设计厚度,实测厚度\n某物,10,9\n支臂,10,9", {}),
        ("构件,实测厚度\n面板,9\n面板,9.5", {}),
        ("构件,设计厚度,实测厚度\n面板,10,1\n面板,10,1.2", {}),
        ("构件,设计厚度,实测厚度\n面板,1000,999\n面板,1000,998", {}),
        ("构件,设计厚度,实测厚度\n面板,待查,9\n面板,10,9", {}),
        ("构件,平均锈蚀深度,测点数\n面板,0.5,20", {}),
        ("闸门编号,构件,锈蚀深度\n1,面板,0.5\n2,面板,0.6", {}),
        ("构件,锈蚀深度\n面板,0.5", {"sheets": ["甲"]}),
        ("构件,锈蚀深度\n面板,0.5", {"unit": "尺"}),
        ("%PDF-1.4", {}),
    ],
)
def test_a_bad_survey(tmp_path, text, options):
    assert in_chinese(read_survey, written(tmp_path, text, "s.csv"), **options)


VARIABLE = '\n[variables.R]\ndistribution = "lognormal"\nmean = 1\nsd = 1\n'
RATING = 'format = 1\nsafety_class = 2\n[[criteria]]\nname = "甲"\n'


@pytest.mark.parametrize(
    ("read", "text"),
    [
        (read_problem, 'limit_state = "R ^ 2"' + VARIABLE),
        (read_problem, 'limit_state = "R - S"' + VARIABLE),
        (read_problem, 'limit_state = "max(R)"' + VARIABLE),
        (read_problem, 'limit_state = "R"' + VARIABLE.replace("mean = 1", "mean = -1")),
        (read_problem, 'limit_state = "R"' + VARIABLE.replace("sd = 1", "sd = true")),
        (read_problem, 'limit_state = "R"' + VARIABLE + "[correlation]\nR = {R = 0.5}"),
        (rate, RATING),
        (rate, RATING + "beta = 99"),
        (rate, RATING + "grade = 3"),
        (rate, RATING + "beta = 3\nweight = 0.4"),
        (rate, RATING + "score = 3\nweight = 1"),
        (rate, "format = 1\nsafety_class = 2\ncriteria = []"),
        (calibrate, "format = 1\n[water]"),
    ],
)
def test_a_bad_problem_rating_or_calibration(tmp_path, read, text):
    assert "a.toml" in in_chinese(read, written(tmp_path, text))


def test_limits_are_given_in_the_unit_that_was_written(tmp_path):
    said = in_chinese(read_gate, written(tmp_path, gate_with("width_m", "width_ft = 400")))
    assert said.endswith("gate.width_ft = 400：应为 1.641～196.85 ft 范围内的数值")


def test_an_error_keeps_its_numbers_and_the_users_words(tmp_path):
    name = read_gate(RECONSTRUCTION).name
    with pytest.raises(InputError) as raised:
        read_survey(
            written(tmp_path, f'构件,设计厚度,实测厚度\n"{name}",1000,999', "s.csv"), names={name: "skin"}
        )
    assert f"“{name}”的设计厚度为 1000 mm" in ZH.error(raised.value)
    assert f"“{name}”的设计厚度为 39.37 in" in Language("zh", units="us").error(raised.value)


def test_an_error_without_a_message_stays_as_it_is():
    for error in (OSError(2, "gone"), KeyError("skin"), MemoryError(), ValueError("skin")):
        assert ZH.error(error) == str(error)


def test_every_refusal_is_listed_and_the_raised_one_first(tmp_path):
    text = gate_with("width_m", "widht_m = 4").replace("head_m = ", "head_m = -")
    found = refusals(GateFile, tomllib.loads(text))
    with pytest.raises(InputError) as raised:
        read_gate(written(tmp_path, text))
    assert str(raised.value) == f"{tmp_path / 'a.toml'}: {found[0]}"
    assert [one.split()[0] for one in found] == ["gate.widht_m", "gate.width_m", "water.head_m"]
    assert ZH.verbatim(found[1]) == "缺少必填项 gate.width_m"
    assert refusals(GateFile, tomllib.loads(GATE)) == []


def test_a_batch_keeps_the_errors_of_its_workers_translatable(tmp_path):
    written(tmp_path, "构件,锈蚀深度\n某物,0.5", "s.csv")
    gates = [
        written(tmp_path, GATE.replace("[corrosion]", '[corrosion]\nsurvey = "s.csv"')),
        written(tmp_path, "", "b.toml"),
    ]
    worker, own = map(ZH.verbatim, assess_many(gates, out=tmp_path / "out", jobs=2).warnings)
    assert "：s.csv：无法判断" in worker
    assert not english_in(worker + own)
