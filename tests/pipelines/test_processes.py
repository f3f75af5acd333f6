"""No child outlives its parent, even one that is killed."""

import subprocess
import sys
import time

import psutil
import pytest

SLEEP = "import time; time.sleep(120)"
PARENTS = {
    "program": (
        2,
        f"from radialgate.geometry.processes import run_program; run_program([sys.executable, '-c', {SLEEP!r}], '.')",
    ),
    "assessment": (
        2,
        "from radialgate.pipelines.studies import aside\n"
        "aside.has_spare_core = lambda: True\n"
        "with aside.second_process(wanted=True) as second: second.start(lambda: time.sleep(120))()",
    ),
    "batch": (
        2,
        "from radialgate.pipelines.outputs.batch import workers\n"
        "workers.run_job = time.sleep\n"
        "list(workers.run_locally({0: 120}, 1))",
    ),
    "page": (
        1,
        "from pathlib import Path\n"
        "from radialgate.pipelines import read_gate\n"
        "from radialgate.pipelines.app import folder, jobs\n"
        "job = jobs.Job('a.toml', read_gate(sys.argv[1]), Path('out').resolve(), {'mesh_size_mm': 100})\n"
        "jobs.Jobs(folder.Folder(Path().resolve())).start(job); time.sleep(120)",
    ),
}


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def until(holds):
    for _ in range(400):
        if holds():
            return True
        time.sleep(0.1)
    return False


@pytest.mark.parametrize("kind", PARENTS)
def test_no_child_outlives_a_killed_parent(kind, tmp_path, cases):
    count, code = PARENTS[kind]
    command = [sys.executable, "-c", f"import sys, time\n{code}", cases / "coarse_gate.toml"]
    with subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL) as parent:
        family = psutil.Process(parent.pid)
        assert until(lambda: len(family.children(recursive=True)) >= count)
        time.sleep(1)
        children = family.children(recursive=True)
        parent.kill()
    assert until(lambda: not any(map(is_alive, children)))
    assert not (tmp_path / "out" / "results.json").exists()
