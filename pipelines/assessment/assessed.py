"""What is to be assessed, once it has been read. Whatever can be refused is refused here, before any analysis."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

from ..inputs.gates.schema import GateFile
from ..studies.analysis import GateAnalysis
from ..studies.corrosion import Corroded, corrosion_of
from ..studies.published_method import with_arms_thinned
from ..studies.rating.rate import rate
from ..studies.sweep import checked_depths
from .findings import Finding
from .model.assemble import corroding_of, losses_of
from .model.corroding import Corroding
from .model.loss_field import Losses
from .request import Options, Run, run_of
from .screens.inputs import input_findings


@dataclass(frozen=True, kw_only=True)
class Assessed:
    gate: GateFile
    run: Run
    corroded: Corroded  # its records, and the condition that they come to
    corroding: Corroding  # that condition on the gate's members
    losses: Losses  # and as random variables
    findings: tuple[Finding, ...]  # that need no analysis
    sweep_depths: Sequence[float]  # of the published method
    sweep_notes: Sequence[str]

    @property
    def analysis(self) -> GateAnalysis:
        return self.corroding.analysis

    @property
    def surveyed(self) -> datetime.date | None:
        """The day of the latest survey, which the verdict is for."""
        return self.corroded.surveys[-1].date if self.corroded.surveys else None


def assessed_of(gate: GateFile, options: Options) -> Assessed:
    thinned, sweep_notes = with_arms_thinned(gate)
    analysis = GateAnalysis(thinned, options.model, options.mesh_size_mm)
    run = run_of(gate, options)
    corroded = corrosion_of(gate)
    corroding = corroding_of(analysis, corroded)
    findings = tuple(input_findings(gate, corroding.components, corroded))
    if gate.criteria.rating:
        rate(gate.beside(gate.criteria.rating))  # only to refuse a bad file now
    return Assessed(
        gate=gate,
        run=run,
        corroded=corroded,
        corroding=corroding,
        losses=losses_of(corroding, corroded),
        findings=findings,
        sweep_depths=checked_depths(analysis, corroded, options.depths_mm, options.degree),
        sweep_notes=sweep_notes,
    )
