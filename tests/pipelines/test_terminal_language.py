"""Every command speaks the language of `--lang`: its tables, warnings, help and refusals."""

import ast
import io
import re
import subprocess
import sys
from pathlib import Path

import pytest
import typer

from radialgate.pipelines.cli import app, console, language
from radialgate.pipelines.cli.commands import Command
from radialgate.pipelines.cli.gbk import for_gbk
from radialgate.pipelines.cli.help_text import help_texts
from radialgate.pipelines.outputs.report.wording.language import catalogue

ROOT = Path(__file__).parents[2]
GATE = ROOT / "tests" / "cases" / "coarse_gate.toml"
PROBLEM = ROOT / "tests" / "cases" / "problems" / "r_s.toml"
COARSE = (GATE, "--mesh-size", 900)


@pytest.fixture(autouse=True)
def in_a_folder_and_then_in_english(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    yield
    language.speak(None)


def english_in(text):
    """Words of three small letters or more, other than names of files, keys and commands."""
    return re.findall(
        r"[a-z]{3,}",
        re.sub(r"Coarse gate|radialgate \w+|`.*?`|--[\w-]+|\w+[._][\w.]+", "", text, flags=re.ASCII),
    )


@pytest.mark.parametrize(
    "arguments",
    [
        ("new", "a.toml", "--width", 4, "--height", 3),
        ("solve", *COARSE, "--case", "hoisting"),
        ("sweep", *COARSE, "--depths", "0,1,2"),
        ("modes", *COARSE, "--modes", 1),
        ("verify", *COARSE, "--quick", "--skip", "mesh"),
        ("export", *COARSE, "--out", "a.txt", "--format", "inp"),
        ("beta", PROBLEM),
        ("survey", "a.xlsx", "--template"),
        ("rate", "a.toml", "--template"),
    ],
    ids=lambda arguments: arguments[0],
)
def test_a_command_prints_no_english(cli, arguments):
    run = cli(*arguments, "--lang", "zh")
    assert run.status == 0, run.err
    assert re.search("[\u4e00-\u9fff]", run.out)
    assert set(english_in(run.out + run.err)) <= {"alculi", "baqus", "inp", "spherical"}


def test_like_rows_of_a_survey_share_a_line_in_either_language(cli):
    rows = ["锈蚀深度(mm),0~0.5,0.5~1.0,1.0~1.5", "面板,5,8,2", "支臂翼缘,6,7,3", "支臂腹板,4,9,1"]
    Path("s.csv").write_text("\n".join(rows), encoding="utf-8")
    english, chinese = cli("survey", "s.csv"), cli("survey", "s.csv", "--lang", "zh")
    assert "rows 2 to 4: number of points in each class" in english.out
    assert "第 2～4 行：" in chinese.out
    assert not english_in(chinese.out + chinese.err)


def test_the_option_may_stand_before_the_command_and_lasts_one_run(cli):
    assert cli("--lang", "zh", "solve", "none.toml").err == "错误：none.toml：文件不存在\n"
    assert cli("solve", "none.toml", "--lang=zh").err == "错误：none.toml：文件不存在\n"
    assert cli("solve", "none.toml").err == "error: none.toml: no such file\n"
    assert cli("solve", "none.toml", "--lang", "fr").err == "error: lang = 'fr': must be en or zh\n"


def test_a_command_with_its_own_option_is_given_the_language(cli, monkeypatch):
    def own(lang: str | None = None):
        print(lang)

    monkeypatch.setattr(app, "registered_commands", list(app.registered_commands))
    app.command(cls=Command)(own)
    runs = (cli("own"), cli("own", "--lang", "zh"), cli("--lang", "zh", "own"))
    assert [run.out.strip() for run in runs] == ["None", "zh", "zh"]
    assert cli("own", "--help").out.count("--lang") == 1


def test_json_is_the_same_in_any_language(cli):
    assert cli("beta", PROBLEM, "--json", "--lang", "zh").json == cli("beta", PROBLEM, "--json").json


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("solve", "缺少参数 GATE"),
        ("new a.toml --height 3", "缺少选项 --width"),
        ("solve a.toml --dept 1", "没有选项 --dept（是否应为 --depth"),
        ("solve a.toml --depth deep", "--depth：应为数值"),
        ("reproduce --paper 1.5", "--paper：应为整数"),
        ("solve a.toml --depth", "--depth 后面缺少值"),
        ("solve a.toml --json=1", "--json 后面不应带值"),
        ("solve a b", "参数过多"),
        ("slove", "请给出下列命令之一：app, new"),
        ("sweep a.toml --depths a", "--depths a：应为以逗号分隔的数值"),
        ("survey a.csv --name 甲", '--name "甲"：应写成'),
        ("assess a.toml --jobs 0", "--jobs 0：不应小于 1"),
    ],
)
def test_a_wrong_command_line(cli, arguments, said):
    run = cli("--lang", "zh", *arguments.split())
    assert run.status == 2
    assert run.err.startswith(f"错误：{said}")


def test_all_help_is_translated_and_no_other(cli):
    group = typer.main.get_command(app)
    commands = (group, *group.commands.values())
    texts = {text for command in commands for *_, text in help_texts(command, typer.Context(command))}
    assert texts == set(catalogue("zh")["help"])
    assert "闸门文件（TOML）" in cli("solve", "--help", "--lang", "zh").out
    assert not re.search("[\u4e00-\u9fff]", cli("solve", "--help").out)


@pytest.mark.parametrize("command", ["", *typer.main.get_command(app).commands])
def test_no_help_is_cut_short(cli, command):
    assert "…" not in cli(*command.split(), "--help", "--lang", "zh").out


def test_help_in_chinese_needs_no_numpy():
    command = [sys.executable, "-X", "importtime", "-m", "radialgate.pipelines", "--lang", "zh", "--help"]
    run = subprocess.run(command, capture_output=True, check=True)
    assert b"typer" in run.stderr
    assert b"numpy" not in run.stderr


def test_every_step_of_progress_is_a_message():
    steps = [
        node.args[0]
        for folder in ("fem", "pipelines")
        for path in (ROOT / folder).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Call)
        and ast.unparse(node.func) in ("progress", "self.tell")
        and len(node.args) == 2
    ]
    assert len(steps) > 20
    assert [ast.unparse(step) for step in steps if isinstance(step, ast.Constant | ast.JoinedStr)] == []


def test_a_table_lines_up_in_gbk(monkeypatch):
    stream = io.TextIOWrapper(io.BytesIO(), "gbk", write_through=True)
    monkeypatch.setattr(sys, "stdout", stream)
    console.table("", ("构件", "β", "Pf"), [("Ⅱ级支臂", "−1.50", "3.6×10⁻¹⁰"), ("a", "3.20", "1")])
    lines = [line for line in stream.buffer.getvalue().splitlines() if line.strip()]
    assert len({len(line) for line in lines}) == 1
    assert re.search(r"-1\.50.*3\.6×10\^-10", b"".join(lines).decode("gbk"))


def test_all_chinese_can_be_printed_in_gbk():

    texts = "".join("".join(text) for table in catalogue("zh").values() for text in table.values())
    assert {sign for sign in for_gbk(texts) if not sign.encode("gbk", "ignore")} == set()
