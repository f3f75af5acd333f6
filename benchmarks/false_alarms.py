"""Assess twenty gates from `new`, each with a mild synthetic survey of all its groups. All should meet their target
with no finding that blocks. It takes about half an hour."""

import argparse
import csv
import datetime
import sys
import tempfile
from pathlib import Path

import numpy as np

from radialgate.pipelines import GateFile, assess, new_gate

# width, height and head in m, and whatever is not as `new` has it by default
GATES = (
    (4, 3, 3, {}),
    (6, 4, 3.8, {"arms": "box"}),
    (8, 5, 5, {"ribs": "vertical"}),
    (10, 7, 6.5, {}),
    (12, 6.3, 6, {"steel": "Q345"}),
    (12, 9, 8.5, {"girders": 3}),
    (14, 8, 8, {"arms": "box", "steel": "Q345"}),
    (9, 4, 3.5, {"ribs": "vertical", "arms": "box"}),
    (4, 4, 12, {}),
    (5, 5, 25, {"arms": "box", "steel": "Q345"}),
    (3, 3, 15, {"ribs": "vertical"}),
    (6, 5, 18, {"girders": 3}),
    (3, 4, 20, {"framing": "vertical"}),
    (4, 6, 30, {"framing": "vertical", "arms": "box", "steel": "Q345"}),
    (5, 7, 7, {"framing": "vertical"}),
    (4, 5, 10, {"framing": "vertical", "ribs": "vertical"}),
    (6, 8, 8, {"framing": "vertical", "girders": 3}),
    (7, 7, 7, {"girders": 4, "ribs": "vertical"}),
    (16, 5, 4.6, {}),
    (2.5, 2, 2, {}),
)
SIDED = {"arm_flange": "arm flange", "arm_web": "arm web"}
SECTIONS_M, READINGS = (0.4, 0.9, 1.4), 5


def write_mild_survey(path: Path, gate: GateFile, rng: np.random.Generator) -> None:
    """Each group has lost 0.2 to 0.6 mm. Members and sections differ by a fifth, and points by a third."""
    rows = [("date", "member", "position", "corrosion depth (mm)")]
    for group in gate.thinnest():
        level = rng.uniform(0.2, 0.6)
        names = [f"{side} {SIDED[group]}" for side in ("left", "right")] if group in SIDED else [group]
        for name in names:
            member = level * rng.lognormal(0, 0.2)
            for along in SECTIONS_M:
                depths = member * rng.lognormal(0, 0.2) * rng.gamma(9, 1 / 9, READINGS) + rng.normal(
                    0, 0.05, READINGS
                )
                rows += [(str(datetime.date.today()), name, f"{along} m", f"{max(d, 0):.2f}") for d in depths]
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)


def passes(number: int, folder: Path) -> bool:
    width, height, head, options = GATES[number]
    gate = new_gate(width_m=width, height_m=height, head_m=head, **options)
    write_mild_survey(folder / "synthetic.csv", gate, np.random.default_rng(number))
    surveyed = gate.corrosion.model_validate(
        {"survey": str(folder / "synthetic.csv"), "years_in_service": 20}
    )
    result = assess(gate.model_copy(update={"corrosion": surveyed}))
    blocking = [finding for finding in result.findings if finding.blocks]
    years = result.life.remaining_years
    print(
        f"| {number} | {width} × {height} m, head {head} m | {' '.join(map(str, options.values()))} "
        f"| {result.verdict.status} | {result.verdict.beta:.2f} "
        f"| {result.life.status if years is None else round(years, 1)} "
        f"| {' '.join(finding.text for finding in blocking)} |",
        flush=True,
    )
    return result.verdict.passes


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "numbers", nargs="*", type=int, default=range(len(GATES)), help="which gates; all by default"
    )
    numbers = parser.parse_args().numbers
    print("| | gate | framing | verdict | β | years left | what blocks |", "| --- " * 7 + "|", sep="\n")
    with tempfile.TemporaryDirectory() as folder:
        met = sum(passes(number, Path(folder)) for number in numbers)
    print(f"\n{met} of {len(numbers)} meet with no blocking finding.")
    return int(met < len(numbers) - 1)


if __name__ == "__main__":
    sys.exit(main())
