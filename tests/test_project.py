"""The project's own promises: layers, public names, stored files, and an install that works elsewhere."""

import ast
import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
import venv
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

from radialgate.pipelines import GateFile, read_gate, read_results

ROOT = Path(__file__).parents[1]
STORED = ROOT / "tests" / "cases" / "format-1"
MAY_IMPORT = {
    "geometry": {"geometry", "gmsh"},
    "fem": {"fem", "geometry", "skfem"},
    "reliability": {"reliability"},
    "pipelines": {"pipelines", "fem", "geometry", "reliability"},
}


@pytest.mark.parametrize("layer", MAY_IMPORT)
def test_imports_run_one_way(layer):
    imported = set()
    for path in (ROOT / layer).rglob("*.py"):
        package = path.relative_to(ROOT).parts[:-1]
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name.split(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                inside = 0 < node.level <= len(package)
                imported.add(layer if inside else node.module.removeprefix("radialgate.").split(".")[0])
    assert imported & {*MAY_IMPORT, "gmsh", "skfem"} == MAY_IMPORT[layer]


# Each floor of `pipelines` imports only those before it. Its plain modules are the public names, errors, or the clock.
FLOORS = ("files", "inputs", "studies", "assessment", "outputs", "app", "cli")


@pytest.mark.parametrize("floor", FLOORS)
def test_the_floors_of_pipelines_import_one_way(floor):
    imported = set()
    for path in (ROOT / "pipelines" / floor).rglob("*.py"):
        package = ".".join(("radialgate", *path.relative_to(ROOT).parts[:-1]))
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                name = resolve_name("." * node.level + (node.module or ""), package).split(".")
                imported |= set(name[2:3]) if name[:2] == ["radialgate", "pipelines"] else set()
    assert floor in imported
    assert imported - {"errors", "error_kinds", "clock"} <= set(FLOORS[: FLOORS.index(floor) + 1])


# The same within `pipelines/assessment`.
STAGES = ("model", "margins", "code_checks", "beta", "results", "screens", "advice")


@pytest.mark.parametrize("stage", STAGES)
def test_the_stages_of_an_assessment_import_one_way(stage):
    folder = ROOT / "pipelines" / "assessment"
    imported = set()
    for path in [*folder.glob(f"{stage}/*.py"), *folder.glob(f"{stage}.py")]:
        package = ".".join(("radialgate", *path.relative_to(ROOT).parts[:-1]))
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.ImportFrom):
                name = resolve_name("." * node.level + (node.module or ""), package).split(".")
                imported |= set(name[3:4]) if name[2:3] == ["assessment"] else set()
    assert imported
    assert not imported & set(STAGES[STAGES.index(stage) + 1 :])


@pytest.mark.parametrize(
    ("module", "names"),
    [
        ("survey", "read_survey read_surveys Finding GroupStatistics Survey"),
        ("rating", "rate write_rating_template Rating COMPUTED_KEYS"),
        ("calibration", "calibrate write_calibration_template Calibration"),
        ("problems", "read_problem solve_problem"),
    ],
)
def test_the_imports_that_the_manual_showed_still_work(module, names):
    found = import_module(f"radialgate.pipelines.{module}")
    assert all(name in found.__all__ and hasattr(found, name) for name in names.split())


def test_released_names_still_exist():
    for module, names in json.loads((STORED / "public_names.json").read_text("utf-8")).items():
        found = import_module(module)
        assert set(names) <= set(found.__all__)
        assert all(hasattr(found, name) for name in found.__all__)


@pytest.mark.parametrize("folder", [STORED, STORED / "0.8.0"])
def test_stored_files_open(folder):
    stored = read_results(folder / "results.json")
    assert (
        GateFile.model_validate(stored["inputs"]).model_dump() == read_gate(folder / "gate.toml").model_dump()
    )


def test_links_in_the_docs_lead_somewhere():
    for page in [*ROOT.glob("README*.md"), *ROOT.glob("docs/**/*.md")]:
        for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            linked = page.parent / target if target else page
            assert linked.exists(), (page.name, target)
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", linked.read_text("utf-8"))
                assert anchor in [re.sub(r"[^\w-]", "", h.lower().replace(" ", "-")) for h in headings], (
                    page.name,
                    anchor,
                )


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    source = tmp_path_factory.mktemp("wheel") / "source"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "*.egg-info", "tests", "docs"))
    subprocess.run([sys.executable, "-m", "build", "--wheel", source], check=True, capture_output=True)
    return next(source.glob("dist/*.whl"))


def installed(folder, *requirements):
    """The scripts' folder of a clean environment."""
    venv.create(folder, with_pip=True)
    scripts = folder / ("Scripts" if os.name == "nt" else "bin")
    subprocess.run([scripts / "pip", "install", "--quiet", "--no-compile", *requirements], check=True)
    return scripts


@pytest.mark.slow
@pytest.mark.skipif(
    sys.version_info[:2] > (3, 12), reason="the oldest releases have no packages for a newer Python"
)
def test_the_demo_runs_with_the_lowest_versions_that_are_allowed(wheel, tmp_path):
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    scripts = installed(tmp_path / "env", wheel, *(each.replace(">=", "==") for each in declared))
    subprocess.run([scripts / "radialgate", "demo", "--out", "demo"], cwd=tmp_path, check=True)
    published = read_results(tmp_path / "demo" / "results.json")["limit_states"]
    assert [state["beta"] for state in published.values()] == pytest.approx(
        [6.16, 5.54, 5.72], abs=0.2
    )  # the paper's
    assert (tmp_path / "demo" / "report.docx").exists()


@pytest.mark.slow
def test_a_new_user_gets_a_report_from_a_wheel(wheel, tmp_path):
    """In a clean environment, with spaces and Chinese in paths, on a console that cannot print them."""
    home = tmp_path / "闸门 安全"
    scripts = installed(tmp_path / "env", wheel)
    home.mkdir()
    (home / "检测 1.csv").write_text(
        "检测部位,锈蚀深度(mm)\n支臂翼缘,0.4\n支臂翼缘,0.6\n面板,0.3\n面板,0.5\n", "gbk"
    )
    for name in ("us_gate.toml", "us_gate_synthetic_survey.csv"):
        shutil.copy(ROOT / "examples" / "gates" / name, home)
    for arguments in (
        ["new", "一号 闸.toml", "--width", "4", "--height", "4", "--head", "12"],
        ["assess", "一号 闸.toml", "--survey", "检测 1.csv", "--lang", "zh"],
        ["assess", "us_gate.toml", "--survey", "us_gate_synthetic_survey.csv"],
        ["survey", "--template", "记录.xlsx"],
        ["compare"],
        ["reproduce", "--paper", "1"],
    ):
        subprocess.run(
            [scripts / "radialgate", *arguments],
            cwd=home,
            env=os.environ | {"PYTHONIOENCODING": "cp1252"},
            check=True,
        )
    with subprocess.Popen(
        [scripts / "radialgate", "app", "--no-browser"], cwd=home, stdout=subprocess.PIPE, text=True
    ) as app:
        try:
            address, direct = app.stdout.readline().strip(), build_opener(ProxyHandler({}))
            for path in ("/?", "/new?", "/static/gate.js?", "/scene.js?", "/gate?file=us_gate.toml&"):
                assert direct.open(address.replace("/?", path)).status == 200
            direct.open(address.replace("/?", "/new?"), b'{"name": "copy", "start": "folsom"}')
        finally:
            app.terminate()
    assert read_gate(home / "copy.toml").gate.width_m == 12.8
    results = read_results(home / "一号 闸-results" / "results.json")
    assert (results["verdict"]["passes"], results["corrosion"]["skin"]["mean_mm"]) == (
        True,
        pytest.approx(0.4),
    )
    assert results["verdict"]["provisional"]
    us = read_results(home / "us_gate-results" / "results.json")
    water = us["sweep"]["representative"]["water_load"]
    assert (water["horizontal_kN"], water["vertical_kN"]) == pytest.approx(
        (1175.2, 312.2), rel=0.005
    )  # its sheet's
    assert us["corrosion"]["arm_flange"]["mean_mm"] == pytest.approx(
        (5 * 0.25 + 8 * 0.75 + 5 * 1.25 + 2 * 1.75) / 20
    )
    assert "Provisional" in (home / "us_gate-results" / "report.html").read_text("utf-8")
    assert "一号 闸" in (home / "一号 闸-results" / "report.html").read_text("utf-8")
