"""One gate's whole result: the gate as it stands, and then what repairs would do."""

from dataclasses import replace

from ..inputs.gates.schema import GateFile
from ..studies.analysis import Progress, share
from ..studies.papers.published import Published
from .advice.advise import Wanted
from .arms_only import assess_arms
from .assess import judge
from .assessed import assessed_of
from .describe import describe_gate
from .repairs.best import best_single_repair
from .repairs.outcome import judge_with, repaired_of
from .repairs.settling import settling_repairs
from .request import Options
from .result import Assessment


def run_assessment(
    gate: GateFile, options: Options, study: Published | None, progress: Progress
) -> Assessment:
    """A planned repair changes nothing but `repaired`."""
    assessed = assessed_of(gate, options)
    if options.arms_only:
        return assess_arms(assessed, study, progress)

    has_plans = len(gate.done_repairs) < len(gate.repairs)
    wanted = Wanted.ALL if options.advice else Wanted.NOTHING
    judged = judge(assessed, wanted, share(progress, 0.0, 0.7) if has_plans else progress)
    result = replace(
        describe_gate(judged, study),
        done_repairs=assessed.corroded.repairs,
        settled_by=settling_repairs(judged),
        best_repair=best_single_repair(judged) if options.advice else None,
    )
    if not has_plans:
        return result
    planned = judge_with(assessed, (), min(wanted, Wanted.LIFE), share(progress, 0.56, 0.85))
    return replace(result, repaired=repaired_of(planned, judged))
