"""The engine's β beside that of plain sampling, on unlike synthetic gates with hoisting on.

    python benchmarks/plain_sampling.py [CASE ...]

Each case takes from seconds to a few minutes. The cases are in tests/sampling_cases.py.
"""

import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from radialgate.pipelines.assessment.second_opinion import second_opinion
from radialgate.pipelines.studies.analysis import quiet
from tests.sampling_cases import CASES, MESH_SIZE_MM

if __name__ == "__main__":
    print("| Case | Engine | Plain sampling | Gates drawn | Corrosion's share | Seconds |")
    print("| --- | --- | --- | --- | --- | --- |")
    for name in sys.argv[1:] or CASES:
        start = time.perf_counter()
        opinion = second_opinion(CASES[name], MESH_SIZE_MM, quiet)
        plain = f"{opinion.plain_beta:.2f} ± {opinion.plain_error:.2f}"
        rest = f"{opinion.gates:,} | {opinion.corrosion_share:.0%} | {time.perf_counter() - start:.0f}"
        print(f"| {name} | {opinion.beta:.2f} | {plain} | {rest} |", flush=True)
