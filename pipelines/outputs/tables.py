"""The results of `sweep`, `compare` and `fragility` as CSV, under the names that they have in JSON."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ..files.output import to_csv, write_text
from ..studies.compare import Comparison
from ..studies.sweep import SweepResult

if TYPE_CHECKING:
    from ..assessment.fragility.fragility import Fragility

Rows = Iterator[Sequence[object]]


def write_csv(result: "SweepResult | Comparison | Fragility", path: str | Path) -> None:
    """Write one table that Excel opens, with one row for each value."""
    if isinstance(result, SweepResult):
        rows = _of_sweep(result)
    elif isinstance(result, Comparison):
        rows = _of_comparison(result)
    else:
        rows = _of_fragility(result)
    write_text(path, to_csv(rows))


def _of_sweep(result: SweepResult) -> Rows:
    """With a key that was varied, the rows are those of its values."""
    varied = [result.varied] if result.varied else []
    yield *varied, "response", "member", "unit", "depth_mm", "value", "fit", "growth", "beta"
    sweeps = [([variant.value], variant.responses) for variant in result.variants] or [([], result.responses)]
    first = int(np.argmin(result.depths_mm))
    for key_value, responses in sweeps:
        for name, response in responses.items():
            betas = response.beta or [None] * len(response.values)
            for depth, value, beta in zip(result.depths_mm, response.values, betas, strict=True):
                fit = float(np.polyval(response.coefficients, depth))
                growth = value / response.values[first] if response.values[first] else None
                yield *key_value, name, response.member, response.unit, depth, value, fit, growth, beta


def _of_comparison(result: Comparison) -> Rows:
    """Each study's stresses, and then its regressions beside our stresses, at the depths that ours were fitted at."""
    yield (
        *("source", "kind", "quantity", "response", "unit", "depth_mm"),
        *("published", "computed", "published_growth", "computed_growth", "fitted"),
    )
    for study in (result, *result.further):
        for row in study.rows:
            label = study.source, "stress", row.quantity, row.response, row.unit, row.depth_mm
            yield *label, row.published, row.computed, row.published_growth, row.computed_growth, row.fitted
        is_partly_fitted = any(row.fitted for row in study.rows)
        for name, fit in study.regressions.items():
            if fit.published is None:
                continue
            theirs = np.polyval(fit.published, fit.depths_mm).tolist()
            ours = fit.values
            for depth, published, computed in zip(fit.depths_mm, theirs, ours, strict=True):
                growth = (
                    published / theirs[0] if theirs[0] else None,
                    computed / ours[0] if ours[0] else None,
                )
                label = study.source, "regression", name, fit.response, fit.unit, depth
                yield *label, published, computed, *growth, is_partly_fitted


def _of_fragility(result: "Fragility") -> Rows:
    """`annual_pf` is the friction's, and is repeated in each of its rows."""
    yield (
        "friction",
        "head_m",
        "years",
        "pf",
        "beta",
        "blocking",
        "provisional",
        "annual_pf",
        "surveyed",
        "left_out",
    )
    of_all = str(result.surveyed or ""), "; ".join(result.left_out)
    for row, friction in enumerate(result.frictions):
        annual_pf = result.annual_pf[row] if result.annual_pf else None
        for column, head in enumerate(result.heads_m):
            blocking = "; ".join(
                dict.fromkeys(f"{f.kind} ({f.subject})" for f in result.blocking[row][column])
            )
            at_level = result.pf[row][column], result.beta[row][column], blocking
            yield friction, head, result.years, *at_level, result.provisional, annual_pf, *of_all
