"""What each of the engine's approximations does to β and to its time: the table in docs/theory.md.

    python benchmarks/approximations.py

Each is switched off in turn, on the pinned gates, the example gates and the synthetic ones of tests/sampling_cases.py.
The examples get a coarse mesh, since only differences are wanted. It takes about ten minutes.
"""

import sys
import time
from collections import defaultdict
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

import numpy as np

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT))

from radialgate.pipelines import read_gate  # noqa: E402
from radialgate.pipelines.assessment.beta import gate_beta, load_grid  # noqa: E402
from radialgate.pipelines.assessment.beta.accuracy import verified  # noqa: E402
from radialgate.pipelines.assessment.model import assemble  # noqa: E402
from radialgate.pipelines.assessment.model.scenario import TODAY  # noqa: E402
from radialgate.pipelines.studies.analysis import quiet  # noqa: E402
from radialgate.reliability import many_places  # noqa: E402
from tests.gate_models import model_and_buckling  # noqa: E402
from tests.sampling_cases import CASES, MESH_SIZE_MM  # noqa: E402

SAMPLES = 4096


def gates():
    """Each with its mesh size."""
    for name, gate in CASES.items():
        yield name, gate, MESH_SIZE_MM
    for name in ("coarse", "reference", "us_flat_rib"):
        yield name, read_gate(ROOT / "tests" / "cases" / f"{name}_gate.toml"), 700
    for path in sorted((ROOT / "examples" / "gates").glob("*.toml")):
        yield path.stem, read_gate(path), 1500


def beta_and_seconds(model, samples=SAMPLES, patches=()):
    with ExitStack() as stack:
        for module, name, value in [*patches, (gate_beta, "_QUICK_SAMPLES", samples)]:
            stack.enter_context(patch.object(module, name, value))
        start = time.perf_counter()
        return gate_beta.system_beta(replace(model)), time.perf_counter() - start


def zeroed(model, field):
    sites = {name: replace(each, **{field: 0 * getattr(each, field)}) for name, each in model.sites.items()}
    return replace(model, sites=sites)


def without_each(model, buckling):
    """β and its time with each approximation switched off."""
    every_site = assemble.random_gate(model.corroding, model.losses, lambda: buckling, quiet, pruned=False)
    yield "Pruning", beta_and_seconds(every_site)
    yield "Shedding", beta_and_seconds(zeroed(model, "shed"))
    yield "Scatter elsewhere", beta_and_seconds(zeroed(model, "variance_from_elsewhere"))
    every_point = [(load_grid, "_SOLVED", {}), (load_grid, "SOLVED_LEVELS", many_places.LEVELS)]
    yield "Interpolated demands", beta_and_seconds(model, patches=every_point)
    yield "The cap on places", beta_and_seconds(model, patches=[(many_places, "MOST_PLACES", 2000)])
    yield "The verdict's sample", beta_and_seconds(model, 8 * SAMPLES)
    yield "Linear forces, before their correction", beta_and_seconds(verified(model, TODAY).model)


if __name__ == "__main__":
    changes = defaultdict(list)
    for name, gate, mesh_size in gates():
        model, buckling = model_and_buckling(gate, mesh_size)
        beta, seconds = beta_and_seconds(model)
        found = {
            approximation: (beta - other, other_seconds / seconds)
            for approximation, (other, other_seconds) in without_each(model, buckling)
        }
        quick, quick_seconds = beta_and_seconds(model, 512)
        found["The searches' sample"] = (quick - beta, seconds / quick_seconds)
        print(
            f"{name}: β {beta:.2f};", " ".join(f"{change:+.3f}" for change, _ in found.values()), flush=True
        )
        for approximation, figures in found.items():
            changes[approximation].append(figures)
    print("| Approximation | β with it, less β without | Times as long without it |\n| --- | --- | --- |")
    for approximation, figures in changes.items():
        change, longer = np.array(figures).T
        print(f"| {approximation} | {change.min():+.3f} to {change.max():+.3f} | {np.median(longer):.1f} |")
