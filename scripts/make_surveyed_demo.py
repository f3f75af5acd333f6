"""Write the two synthetic surveys of `radialgate demo --surveyed`. No gate was measured: every loss is drawn here."""

import csv
from pathlib import Path

import numpy as np

FOLDER = Path(__file__).parents[1] / "pipelines" / "studies" / "surveyed_demo"
AGES = {2019: 19, 2025: 25}  # years without coating
ARMS = [f"{side} {level} arm" for level in ("lower", "upper") for side in ("left", "right")]
# Member, design thickness and its assumed mean loss in 2025, both in mm; and the number of readings.
MEMBERS = [
    *((f"{arm} flange", 20, 3.2 if arm == "left lower arm" else 0.9, 8) for arm in ARMS),
    *((f"{arm} web", 12, 1.9 if arm == "left lower arm" else 0.7, 6) for arm in ARMS),
    *(
        (f"{level} girder {part}", t, loss, 8)
        for level, loss in (("lower", 1.1), ("upper", 0.6))
        for part, t in (("web", 12), ("flange", 20))
    ),
    *((f"rib {number}", 12, 1.5 - 0.12 * number, 5) for number in (1, 2, 3, 5)),
    ("skin plate", 12, 0.8, 30),
    ("diaphragm", 12, 0.6, 15),
]


def write(year: int, rng: np.random.Generator) -> None:
    with (FOLDER / f"synthetic_survey_{year}.csv").open("w", encoding="utf-8", newline="") as file:
        rows = csv.writer(file, lineterminator="\n")
        rows.writerows(
            [
                [f"SYNTHETIC survey, not measured. Date: {year}-05-15"],
                ["member", "design (mm)", "measured (mm)"],
            ]
        )
        for name, design, loss, count in MEMBERS:
            mean = loss * AGES[year] / AGES[2025]
            depths = rng.gamma(mean / 0.08, 0.08, count) + rng.normal(0, 0.1, count)
            rows.writerows([name, design, f"{design - depth:.2f}"] for depth in depths)


if __name__ == "__main__":
    for year in AGES:
        write(year, np.random.default_rng(year))
