"""radialgate beside CalculiX on the same mesh and cores, as whole processes, with nothing cached.

    python benchmarks/speed.py [GATE] [--repeat N] [--only sweep,heads,scaling,reduced,commands]

Needs Linux or macOS, `ccx` on the PATH, and an otherwise idle machine. Each figure is the median of the runs.
"""

import argparse
import json
import os
import platform
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import psutil

ROOT = Path(__file__).resolve().parents[1]
CORES = os.cpu_count() or 1
DEPTHS = [0.5 * step for step in range(9)]
RADIALGATE = [sys.executable, "-m", "radialgate.pipelines"]

# The sweep without its use of symmetry: exactly the mesh of the exported deck.
WHOLE_SWEEP = """
import sys
from radialgate.fem.model import shell_model
from radialgate.pipelines import read_gate
from radialgate.pipelines.studies.corrosion import corrosion_of
from radialgate.pipelines.studies.analysis import GateAnalysis
from radialgate.pipelines.studies.sweep import run_sweep
analysis = GateAnalysis(read_gate(sys.argv[1]))
vars(analysis)["shell"] = shell_model(analysis.shell.mesh.mirrored())
run_sweep(analysis, corrosion_of(analysis.gate))
"""
REDUCED = """
import sys, time
import numpy as np
from radialgate.pipelines import reduced_model
start = time.perf_counter()
model = reduced_model(sys.argv[1])
built = time.perf_counter()
depths = {group: 4 * np.random.default_rng(i).random(200_000) for i, group in enumerate(model.max_depth_mm)}
responses = model(depths)
rate = 200_000 / (time.perf_counter() - built)
print(f"Reduced model: built in {built - start:.1f} s ({model.basis_size} vectors, degree {model.degree}),")
print(f"error {model.error:.2%}, {rate:,.0f} evaluations a second of {len(responses)} responses")
"""


def run(command, folder, *, check=True):
    """Wall seconds and peak megabytes of one process, with those that it starts."""
    threads = dict.fromkeys(("OMP_NUM_THREADS", "CCX_NPROC_EQUATION_SOLVER"), str(CORES))
    start = time.perf_counter()
    process = subprocess.Popen(
        list(map(str, command)),
        cwd=folder,
        env=os.environ | threads,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    with ThreadPoolExecutor(1) as watcher:
        together = watcher.submit(watch, psutil.Process(process.pid))
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
    if status and check:
        sys.exit(f"failed: {command}")
    return seconds, max(
        usage.ru_maxrss * (1 if sys.platform == "darwin" else 2**10), together.result()
    ) / 2**20


def watch(parent):
    """The most bytes that a process and its children were seen to hold together. Shared libraries count once."""
    most = 0
    while parent.is_running():
        with suppress(psutil.Error):
            others = sum(one.memory_full_info().uss for one in parent.children(recursive=True))
            most = max(most, parent.memory_info().rss + others)
        time.sleep(0.2)
    return most


def median(command, folder, repeat):
    seconds, megabytes = zip(*(run(command, folder) for _ in range(repeat)), strict=True)
    return statistics.median(seconds), statistics.median(megabytes)


def sweep(gate, folder, repeat):
    peer = []
    for depth in DEPTHS:
        run([*RADIALGATE, "export", gate, "--format", "inp", "--out", "gate.inp", "--depth", depth], folder)
        peer.append(run(["ccx", "-i", "gate"], folder))
    total, memory = sum(seconds for seconds, _ in peer), max(megabytes for _, megabytes in peer)
    print("| nine depths | seconds | MB | times faster | memory ratio |\n| --- | --- | --- | --- | --- |")
    print(f"| CalculiX, nine runs | {total:.1f} | {memory:.0f} | 1 | 1 |")
    for name, command in {
        "sweep": [*RADIALGATE, "sweep", gate],
        "sweep --exact": [*RADIALGATE, "sweep", gate, "--exact"],
        "sweep of the whole gate, without symmetry": [sys.executable, "-c", WHOLE_SWEEP, gate],
    }.items():
        seconds, megabytes = median(command, folder, repeat)
        print(
            f"| {name} | {seconds:.2f} | {megabytes:.0f} | {total / seconds:.1f} | {megabytes / memory:.2f} |"
        )


def heads(gate, folder, repeat):
    vary = "water.head_m=" + ",".join(str(3 + 0.5 * step) for step in range(10))
    one, ten = (
        median([*RADIALGATE, "sweep", gate, *flags], folder, repeat)[0] for flags in ([], ["--vary", vary])
    )
    print(f"One sweep takes {one:.2f} s, and ten heads {ten:.2f} s: {ten / one:.2f} times as long.")


def scaling(gate, folder, repeat):
    """Sizes of a third and a quarter bracket ten times the unknowns."""

    def measure(*size):
        solved = json.loads(subprocess.check_output([*RADIALGATE, "solve", gate, "--json", *size]))
        return (
            solved["mesh_size_mm"],
            solved["dofs"],
            *median([*RADIALGATE, "sweep", gate, *size], folder, repeat),
        )

    size, *base = measure()
    print("| unknowns, times | time, times | memory, times |\n| --- | --- | --- |")
    for divisor in (3, 4):
        _, *fine = measure("--mesh-size", repr(size / divisor))
        print("|", " | ".join(f"{a / b:.1f}" for a, b in zip(fine, base, strict=True)), "|")


def reduced(gate, folder, repeat):
    subprocess.run([sys.executable, "-c", REDUCED, gate], check=True)


def commands(gate, folder, repeat):
    survey = (
        ["--survey", ROOT / "examples" / "synthetic_survey.xlsx"]
        if gate.name == "reference_gate.toml"
        else []
    )
    print("| command | seconds | MB |\n| --- | --- | --- |")
    for name, arguments, runs in (
        ("--help", ["--help"], repeat),
        ("solve", ["solve", gate], repeat),
        ("solve --model solid", ["solve", gate, "--model", "solid"], 1),
        ("assess", ["assess", gate, *survey], 1),
        ("demo", ["demo"], 1),
    ):
        seconds, megabytes = median([*RADIALGATE, *arguments], folder, runs)
        print(f"| {name} | {seconds:.2f} | {megabytes:.0f} |")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (sweep, heads, scaling, reduced, commands)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "gate", nargs="?", type=Path, default=ROOT / "tests" / "cases" / "reference_gate.toml"
    )
    parser.add_argument("--repeat", type=int, default=3)
    parser.add_argument("--only", default=",".join(parts))
    options = parser.parse_args()
    print(f"{platform.platform()}, {CORES} cores, Python {platform.python_version()}")
    with tempfile.TemporaryDirectory() as scratch:
        for name in options.only.split(","):
            print(flush=True)
            parts[name](options.gate.resolve(), scratch, options.repeat)
