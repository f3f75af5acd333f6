"""Mesh and solve seeded random gates, and count by framing what goes wrong. A thousand take about half an hour."""

import argparse
import sys
from collections import Counter
from pathlib import Path

from radialgate.fem.shell.facets import Facets
from radialgate.geometry.mesh import default_mesh_size, mesh_gate
from radialgate.geometry.structure import structure_of
from radialgate.pipelines import solve

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from random_gates import FRAMINGS, faults, framing_of, random_gate

COLUMNS = ("gates", "corrections refused", "cracks", "inverted elements", "wrong results", "other failures")


def trial(seed: int, options: argparse.Namespace) -> Counter[str]:
    """Failures are printed as they are found, with their seed."""
    counts = Counter(gates=1)
    try:
        gate, refusals = random_gate(seed, options.largest)
        counts["corrections refused"] = len(refusals)
        for refusal in refusals if options.refusals else ():
            print(f"seed {seed}, refused: {refusal}")
        structure = structure_of(gate)
        size = options.coarseness * default_mesh_size(structure.layout)
        if options.mesh_only:
            mesh = mesh_gate(structure, size)
            _ = Facets.free(mesh.points, mesh.cells).mesh
            return counts
        kind, failure = "wrong results", ", ".join(faults(gate, solve(gate, depth_mm=1.0, mesh_size_mm=size)))
    except Exception as error:  # whatever it is, it is counted
        failure = f"{type(error).__name__}: {error}"
        kind = (
            "cracks"
            if "crack" in failure
            else "inverted elements"
            if "inverted" in failure
            else "other failures"
        )
    if failure:
        counts[kind] += 1
        print(f"seed {seed}, {framing_of(seed)}: {failure}", flush=True)
    return counts


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", nargs="?", type=int, default=1000, help="how many gates")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--mesh-only", action="store_true", help="look for cracks and inverted elements only")
    parser.add_argument("--refusals", action="store_true", help="print the refusals too")
    parser.add_argument(
        "--largest", nargs=2, type=float, default=(10, 9), metavar=("WIDTH", "HEIGHT"), help="in m"
    )
    parser.add_argument("--coarseness", type=float, default=3.0, help="the mesh size over the default one")
    options = parser.parse_args()
    rows: dict[str, Counter[str]] = {name: Counter() for name in (*FRAMINGS, "all")}
    for seed in range(options.first, options.first + options.count):
        counts = trial(seed, options)
        for name in (framing_of(seed), "all"):
            rows[name] += counts
    print("", f"| framing | {' | '.join(COLUMNS)} |", "| --- " * (len(COLUMNS) + 1) + "|", sep="\n")
    for name, counts in rows.items():
        print(f"| {name} | {' | '.join(str(counts[column]) for column in COLUMNS)} |")
    return int(any(rows["all"][column] for column in COLUMNS[2:]))


if __name__ == "__main__":
    sys.exit(main())
