"""`repair` beside one full assessment of the same gate.

    python benchmarks/repairs.py [GATE ...]

Needs Linux or macOS, and an otherwise idle machine.
"""

import sys
import tempfile
from pathlib import Path

from speed import RADIALGATE, ROOT, run

GATES = [ROOT / "tests" / "cases" / "appraisal" / name for name in ("gate_2.toml", "us_friction.toml")]

if __name__ == "__main__":
    print("| gate | `assess`, s | `repair`, s | full assessments |\n| --- | --- | --- | --- |")
    for gate in [Path(name).absolute() for name in sys.argv[1:]] or GATES:
        with tempfile.TemporaryDirectory() as folder:
            assessed, _ = run([*RADIALGATE, "assess", gate], Path(folder))
            repaired, _ = run([*RADIALGATE, "repair", gate], Path(folder))
        print(f"| {gate.name} | {assessed:.0f} | {repaired:.0f} | {repaired / assessed:.1f} |")
