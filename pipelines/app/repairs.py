"""The page's jobs on repairs: the planned ones beside the gate as it stands, or a proposal."""

import json
from dataclasses import replace
from pathlib import Path

from threadpoolctl import threadpool_limits

from ..assessment.repairs.outcome import try_planned
from ..assessment.request import Options, run_of
from ..files.output import RESULTS_FORMAT, plain, write_text
from ..inputs.gates.schema import GateFile
from ..inputs.languages import LANGUAGES
from ..outputs.repair import blocks_of, further_repairs, repair
from ..outputs.report.content.strengthening import before_and_after
from ..outputs.report.wording.language import language_for
from ..studies.analysis import Progress
from .worded import SHOWN, worded

SUFFIX = "-repair"  # of its folder


def store_repairs(
    gate: GateFile, *, out: Path, propose: bool, mesh_size_mm: float | None, progress: Progress
) -> None:
    """`typed` holds what each alternative of a proposal would add to the gate file."""
    fingerprint = fingerprint_of(gate)
    offers = []
    if propose:
        proposal = repair(gate, mesh_size_mm=mesh_size_mm, progress=progress)
        blocks = blocks_of(proposal)
        offers = [plain(further_repairs(gate, each.repairs)) for each in proposal.alternatives]
    else:
        with threadpool_limits(1):
            blocks = before_and_after(try_planned(gate, Options(mesh_size_mm=mesh_size_mm), progress))
    in_words = {
        code: [*worded(blocks, replace(language_for(gate, code), keys_in_words=True))] for code in LANGUAGES
    }
    shown = {"format": RESULTS_FORMAT, "fingerprint": fingerprint, "typed": offers, "blocks": in_words}
    write_text(out / SHOWN, json.dumps(shown))


def fingerprint_of(gate: GateFile) -> str:
    """It changes with the gate, its repairs, its surveys and the release."""
    return run_of(gate, Options()).fingerprint
