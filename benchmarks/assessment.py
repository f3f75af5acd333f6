"""`assess` beside an earlier release and one CalculiX solve, and how it grows with load cases, members and readings.

    python benchmarks/assessment.py [--release 47c9dd6] [--repeat N] [--only release,cases,fragility,growth]

Needs Linux or macOS, git, `ccx` on the PATH, and an otherwise idle machine. The commands take turns, and each
figure is the median of its runs.
"""

import argparse
import os
import random
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from speed import RADIALGATE, ROOT, run

NEW = ["new", "gate.toml", "--width", 10, "--height", 7, "--head", 6.5]
RARE = """
[cases]
one_hoist = {}
jammed = { force_kN = 250 }
uneven_friction = { friction = 0.5 }
flood = { head_m = 7.3 }
reverse_head = { tailwater_m = 2 }
earthquake = { acceleration_g = 0.1 }
ice = { load_kN_per_m = 10 }
silt = { depth_m = 1 }
wave = { height_m = 0.4 }
"""


def release(options, folder):
    """Both assess the file that the release's `new` writes for the README's gate."""
    package = folder / "release" / "radialgate"
    package.mkdir(parents=True)
    archive = subprocess.check_output(
        ["git", "archive", options.release, "geometry", "fem", "reliability", "pipelines"], cwd=ROOT
    )
    subprocess.run(["tar", "-x"], input=archive, cwd=package, check=True)
    (package / "__init__.py").touch()
    released = ["env", f"PYTHONPATH={package.parent}", *RADIALGATE]
    run([*released, *NEW], folder)
    run([*RADIALGATE, "export", "gate.toml", "--out", "gate.inp"], folder)
    commands = {
        "one CalculiX solve": ["ccx", "-i", "gate"],
        f"`assess` of {options.release}": [*released, "assess", "gate.toml"],
        "`assess`": [*RADIALGATE, "assess", "gate.toml"],
        "`assess --no-advice`": [*RADIALGATE, "assess", "gate.toml", "--no-advice"],
    }
    turns = [[run(command, folder) for command in commands.values()] for _ in range(options.repeat)]
    rows = {
        name: tuple(map(statistics.median, zip(*runs, strict=True)))
        for name, runs in zip(commands, zip(*turns, strict=True), strict=True)
    }
    (seconds, megabytes), *_ = rows.values()
    print("| | seconds | MB | CalculiX solves | its memory |\n| --- | --- | --- | --- | --- |")
    for name, (own, memory) in rows.items():
        print(
            f"| {name} | {own:.1f} | {memory:.0f} | {own / seconds:.2f} | {memory / megabytes:.2f} |",
            flush=True,
        )


def cases(_, folder):
    """The README's gate as `new` writes it, and with every rare load case."""
    run([*RADIALGATE, *NEW], folder)
    (folder / "all.toml").write_text((folder / "gate.toml").read_text("utf-8") + RARE, "utf-8")
    rows = [run([*RADIALGATE, "assess", name], folder) for name in ("gate.toml", "all.toml")]
    print("| | seconds | MB | times the time | times the memory |\n| --- | --- | --- | --- | --- |")
    for name, (seconds, megabytes) in zip(("closed and hoisting", "all eleven cases"), rows, strict=True):
        ratios = f"{seconds / rows[0][0]:.2f} | {megabytes / rows[0][1]:.2f}"
        print(f"| {name} | {seconds:.1f} | {megabytes:.0f} | {ratios} |", flush=True)


def fragility(options, folder):
    """The README's gate at 20 levels by 5 frictions, beside its assessment."""
    run([*RADIALGATE, *NEW], folder)
    heads = ",".join(f"{3.2 + 0.2 * step:.1f}" for step in range(20))
    commands = (
        [*RADIALGATE, "assess", "gate.toml", "--no-advice"],
        [*RADIALGATE, "fragility", "gate.toml", "--heads", heads, "--frictions", "0.1,0.2,0.3,0.4,0.5"],
    )
    turns = [[run(command, folder)[0] for command in commands] for _ in range(options.repeat)]
    once, grid = map(statistics.median, zip(*turns, strict=True))
    print(
        f"`assess --no-advice` takes {once:.1f} s, and `fragility` {grid:.1f} s: {grid / once:.2f} times as long."
    )


def growth(_, folder):
    """The coarse test gate, with a synthetic survey of each rib. More ribs bring more unknowns too."""
    text, draw = (ROOT / "tests" / "cases" / "coarse_gate.toml").read_text("utf-8"), random.Random(0)
    text = text.replace("[corrosion]\n", '[corrosion]\nsurvey = "survey.csv"\nnumbered_from = "bottom"\n')
    print("| ribs | readings | seconds | MB |\n| --- | --- | --- | --- |")
    for ribs, readings in ((3, 3000), (3, 30_000), (30, 3000)):
        (folder / "gate.toml").write_text(text.replace("count = 3\n", f"count = {ribs}\n"), "utf-8")
        rows = (f"rib {n % ribs + 1},{draw.gammavariate(4, 0.2):.2f}" for n in range(readings))
        (folder / "survey.csv").write_text("\n".join(["member,corrosion depth (mm)", *rows]), "utf-8")
        seconds, megabytes = run([*RADIALGATE, "assess", "gate.toml"], folder)
        print(f"| {ribs} | {readings:,} | {seconds:.1f} | {megabytes:.0f} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--release", default="47c9dd6")
    parser.add_argument("--repeat", type=int, default=3)
    parser.add_argument("--only", default="release,cases,fragility,growth")
    options = parser.parse_args()
    print(f"{sys.platform}, {os.cpu_count()} cores")
    for name in options.only.split(","):
        with tempfile.TemporaryDirectory() as scratch:
            {"release": release, "cases": cases, "fragility": fragility, "growth": growth}[name](
                options, Path(scratch)
            )
