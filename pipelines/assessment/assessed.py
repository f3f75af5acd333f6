"""What is to be assessed, once it has been read. Whatever can be refused is refused here, before any analysis."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

from ...geometry.components import Components
from ...geometry.structure import structure_of
from ..inputs.gates.repaired import check_repairs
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
from .repairs.standing import Standing, standing
from .request import Options, Run, run_of
from .screens.inputs import input_findings


@dataclass(frozen=True, kw_only=True)
class Assessed:
    gate: GateFile
    run: Run
    corroded: Corroded  # its records, and the condition that they come to
    standing: Standing  # its defects, without those that repairs have superseded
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
    run = run_of(gate, options)
    corroded = corrosion_of(gate)
    if gate.repairs:
        check_repairs(gate)
    after_repairs = standing(gate, Components(structure_of(gate)), corroded.surveys, corroded.repairs)
    thinned, sweep_notes = with_arms_thinned(after_repairs.gate)
    analysis = GateAnalysis(thinned, options.model, options.mesh_size_mm)
    corroding = corroding_of(analysis, corroded)
    findings = tuple(input_findings(after_repairs, corroding.components, corroded))
    if gate.criteria.rating:
        rate(gate.beside(gate.criteria.rating))  # only to refuse a bad file now
    return Assessed(
        gate=gate,
        run=run,
        corroded=corroded,
        standing=after_repairs,
        corroding=corroding,
        losses=losses_of(corroding, corroded),
        findings=findings,
        sweep_depths=checked_depths(analysis, corroded, options.depths_mm, options.degree),
        sweep_notes=sweep_notes,
    )
