import csv
import os
import shutil
import signal
import subprocess
import sys
import threading
import time

import docx
import psutil
import pytest
from lxml import html

from radialgate.pipelines import InputError, assess_many, read_results
from radialgate.pipelines.assessment.ranking import GateSummary, ranked

QUICK = {"arms_only": True, "mesh_size_mm": 500}
FLAGS = ("--arms-only", "--mesh-size", "500")


@pytest.fixture
def gates(cases, tmp_path):
    """A sound gate with its own survey, and a weak one with the same file name in another folder."""
    text = (cases / "coarse_gate.toml").read_text("utf-8")
    for folder in ("一号 闸", "weak"):
        (tmp_path / folder).mkdir()
    (tmp_path / "一号 闸" / "survey.csv").write_text(
        "component,corrosion depth (mm)\narm_flange,0.2\narm_flange,0.4\n"
    )
    (tmp_path / "一号 闸" / "gate.toml").write_text(
        text.replace("[corrosion]", "[corrosion]\nsurvey = '.\\survey.csv'")
    )
    (tmp_path / "weak" / "gate.toml").write_text(
        text.replace("head_m = 6.0", "head_m = 20.0").replace("Coarse gate", "=1+1")
    )
    return [tmp_path / "一号 闸" / "gate.toml", tmp_path / "weak" / "gate.toml"]


def test_ranked_resumed_and_not_stopped_by_a_bad_gate(cli, gates, tmp_path):
    out = tmp_path / "out"
    (tmp_path / "bad.toml").write_text("format = 1\nnmae = 'x'")
    run = cli("assess", tmp_path / "bad.toml", *gates, "--jobs", 2, "--out", out, *FLAGS)
    assert (run.status, "nmae" in run.err) == (2, True)
    rows = list(csv.DictReader((out / "summary.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["name"], row["status"], row["passes"]) for row in rows] == [
        ("'=1+1", "assessed", "False"),
        ("Coarse gate", "assessed", "True"),
        ("", "bad_input", ""),
    ]
    page = html.parse(out / "dam_report.html")
    names = ["=1+1", rows[1]["name"]]  # only a CSV needs the apostrophe
    assert page.xpath("//table[@id='table-gates']//td[1]/text()") == [*names, "bad.toml"]
    assert page.xpath("//h1/text()") == ["out", *names]
    own = [docx.Document(out / row["folder"] / "report.docx").inline_shapes for row in rows[:2]]
    assert len(docx.Document(out / "dam_report.docx").inline_shapes) == sum(map(len, own)) > 4
    surveyed = out / rows[1]["folder"] / "results.json"
    assert read_results(surveyed)["corrosion"]["arm_flange"]["mean_mm"] == pytest.approx(0.3)

    (gates[0].parent / "survey.csv").write_text(
        "component,corrosion depth (mm)\narm_flange,0.4\narm_flange,0.6\n"
    )
    assert [gate.status for gate in assess_many(gates, out=out, **QUICK).gates] == ["unchanged", "assessed"]
    assert read_results(surveyed)["corrosion"]["arm_flange"]["mean_mm"] == pytest.approx(0.5)


def test_urgency():
    def gate(file, beta=None, years=None, verdict=None, **more):
        verdict = verdict or (None if beta is None else "meets" if beta >= 3.2 else "fails")
        found = {"passes": verdict and verdict == "meets", "verdict": verdict, "remaining_years": years}
        return GateSummary(file=file, folder="", status="", beta=beta, target=3.2, **found, **more)

    order = [
        gate("a", 1.0, 0.0),
        gate("b", 3.0, 0.0),
        gate("u", 6.0, None, "undetermined"),
        gate("old", 5.0, 12.0, surveyed="2008-05-01"),
        gate("unknown", 3.9, life_status="unknown_rate"),
        gate("c", 5.0, 4.0),
        gate("d", 3.5, 9.0),
        gate("e", 3.3),
        gate("f"),
    ]
    assert ranked(order[::-1]).gates == tuple(order)


def test_one_survey_cannot_serve_many_gates(gates, tmp_path):
    with pytest.raises(InputError, match="its own"):
        assess_many(gates, out=tmp_path / "out", survey="survey.csv")


def wait_for(condition):
    for _ in range(6000):
        if found := condition():
            return found
        time.sleep(0.02)
    raise TimeoutError


@pytest.mark.slow
def test_a_worker_that_dies_fails_its_own_gate_only(gates, tmp_path):
    def workers():
        return [child for child in psutil.Process().children() if "LokyProcess" in " ".join(child.cmdline())]

    killer = threading.Thread(target=lambda: wait_for(workers)[0].kill())
    killer.start()
    batch = assess_many(gates, out=tmp_path / "out", **QUICK)
    killer.join()
    assert [gate.status for gate in batch.gates] == ["assessed", "failed"]


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="kills a POSIX process group")
def test_a_rerun_after_a_kill_skips_what_is_finished(gates, tmp_path):
    out = tmp_path / "out"
    command = [sys.executable, "-m", "radialgate.pipelines", "assess", *gates, "--out", out, *FLAGS]
    with subprocess.Popen(command, start_new_session=True) as process:
        wait_for(lambda: list(out.glob("gate-*/results.json")))
        os.killpg(process.pid, signal.SIGKILL)
    assert [gate.status for gate in assess_many(gates, out=out, **QUICK).gates] == ["assessed", "unchanged"]


@pytest.mark.slow
def test_on_a_local_dask_cluster(cli, gates, tmp_path):
    from distributed import LocalCluster

    (gates[0].parent / "empty.csv").write_text("nothing here\n")
    bad = shutil.copy(gates[0], gates[0].with_name("bad.toml"))
    bad.write_text(bad.read_text().replace("survey.csv", "empty.csv"))
    with LocalCluster(
        host="127.0.0.1",
        n_workers=1,
        threads_per_worker=2,
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
    ) as cluster:
        run = cli(
            "assess", *gates, bad, "--scheduler", cluster.scheduler_address, "--out", tmp_path / "out", *FLAGS
        )
    found = read_results(tmp_path / "out" / "summary.json")["gates"]
    assert (run.status, [gate["status"] for gate in found]) == (2, ["assessed", "assessed", "bad_input"])
    assert found[2]["error"].startswith(".\\empty.csv")
    assert (tmp_path / "out" / found[0]["folder"] / "report.html").is_file()
