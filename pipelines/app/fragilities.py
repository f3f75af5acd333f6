"""A gate's latest fragility, stored beside its results with its figures, and worded in every language."""

import hashlib
import json
from pathlib import Path
from typing import Any

from ...geometry.message import Message
from ..assessment.fragility.fragility import fragility
from ..assessment.request import Options, run_of
from ..files.output import RESULTS_FORMAT, staged, to_json
from ..files.text import read_bytes
from ..inputs.gates.schema import GateFile
from ..inputs.languages import LANGUAGES
from ..inputs.survey.cells.limits import MAX_BYTES
from ..outputs.fragility import blocks_of
from ..outputs.plots.write import FORMATS, write_plot
from ..outputs.report.document import Items
from ..outputs.report.wording.language import metric_language
from ..outputs.tables import write_csv
from ..studies.analysis import Progress
from .folder import Folder
from .worded import SHOWN, latest_shown, worded

SUFFIX = "-fragility"  # of its folder


def store_fragility(
    gate: GateFile, *, out: Path, typed: dict[str, str], progress: Progress, **options: Any
) -> None:
    """Compute it and write its files. `typed` is what the form held, to fill it again."""
    fingerprint = fingerprint_of(gate, options["hazard"])
    result = fragility(gate, progress=progress, **options)
    progress(Message("writing the reports"), 0.9)
    shown = {"format": RESULTS_FORMAT, "fingerprint": fingerprint, "typed": typed}
    warnings = [Items(Message("Read with these figures"), result.warnings)] if result.warnings else []
    blocks = [*blocks_of(result), *warnings]
    in_words = {code: [*worded(blocks, metric_language(result.gate, code))] for code in LANGUAGES}
    with staged(out) as folder:
        for code in LANGUAGES:
            for suffix in FORMATS:
                write_plot(result, folder / f"fragility-{code}{suffix}", lang=code)
        write_csv(result, folder / "fragility.csv")
        (folder / "fragility.json").write_bytes(to_json(result).encode("utf-8"))
    with staged(out) as folder:
        (folder / SHOWN).write_bytes(json.dumps(shown | {"blocks": in_words}).encode("utf-8"))


def fingerprint_of(gate: GateFile, hazard: Path | None) -> str:
    """It changes with the gate, its surveys, the hazard's table and the release."""
    table = hashlib.sha256(read_bytes(hazard, MAX_BYTES)).hexdigest() if hazard else ""
    return run_of(gate, Options()).fingerprint + table


def latest_fragility(folder: Folder, file: str) -> tuple[str, dict[str, Any]] | None:
    """Its folder, from the page's, and what is to be shown of it."""
    return latest_shown(folder, file, SUFFIX)
