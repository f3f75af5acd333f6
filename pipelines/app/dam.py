"""The dam's report, from the results that speak for the folder's gates."""

from dataclasses import replace
from pathlib import Path

from ...geometry.message import Message
from ..assessment.ranking import Batch, GateSummary, summarise
from ..outputs.batch.dam_report import dam_reports
from .runs import Standing, standings
from .saving import GateFiles


def dam_report(files: GateFiles, lang: str) -> dict[str, bytes]:
    """By file name. A gate without a result that counts has its row alone."""
    return dam_reports(Batch(tuple(map(_summary, standings(files))), ()), files.folder.root, lang)


def _summary(standing: Standing) -> GateSummary:
    gate, run = standing.gate, standing.run
    if not (gate and run and standing.is_settled):
        name = gate.name if gate else Path(standing.file).stem
        last = standing.worse or run
        has_warned = last and not last.results["verdict"]["passes"]
        status = "last_did_not_pass" if has_warned else "no_current_result"
        return GateSummary(file=standing.file, name=name, folder="", status=status)
    summary = summarise(standing.file, run.place, "assessed", run.results)
    if run.gate.name == gate.name:
        return summary
    both = Message("{name} (reported below as {former})", name=gate.name, former=run.gate.name)
    return replace(summary, name=both)
