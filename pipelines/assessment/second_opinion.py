"""The β of an assessment beside that from plain sampling, for `verify --reliability`."""

from dataclasses import dataclass

from scipy import special

from ...reliability.message import Message
from ..inputs.gates.schema import GateFile
from ..studies.analysis import GateAnalysis, Progress, share
from ..studies.corrosion import corrosion_of
from .beta.gate_beta import governing
from .beta.plain_sampling import WANTED_ERROR, plain_beta
from .model.assemble import (
    buckling_today,
    corroding_of,
    loads_of,
    losses_of,
    random_gate,
    thickness_for_buckling,
)
from .model.random_gate import RandomGate
from .results.today import gate_today

AGREE_WITHIN = 0.1  # in β, beyond twice the standard error of plain sampling


@dataclass(frozen=True)
class SecondOpinion:
    beta: float
    plain_beta: float
    plain_error: float  # its standard error
    gates: int  # that were drawn
    corrosion_share: float  # of β², where the gate most likely fails

    @property
    def allowed(self) -> float:
        return AGREE_WITHIN + 2 * self.plain_error

    @property
    def is_out_of_reach(self) -> bool:
        """Whether plain sampling gives the higher β only because the governing loss is too rare for it to draw."""
        loss_level = abs(self.beta) * self.corrosion_share**0.5
        return self.plain_beta > self.beta + self.allowed and self.gates * special.ndtr(-loss_level) < 10


def second_opinion(
    gate: GateFile, mesh_size_mm: float | None, progress: Progress, wanted_error: float = WANTED_ERROR
) -> SecondOpinion:
    analysis = GateAnalysis(gate, "shell", mesh_size_mm)
    corroded = corrosion_of(gate)
    corroding = corroding_of(analysis, corroded)
    losses = losses_of(corroding, corroded)
    progress(Message("buckling"), 0.0)
    thickness = thickness_for_buckling(corroding, losses)
    buckling = buckling_today(analysis, thickness, loads_of(corroding, losses), analysis.halves)

    today = gate_today(random_gate(corroding, losses, lambda: buckling, share(progress, 0.1, 0.2)))
    every_site = random_gate(corroding, losses, lambda: buckling, share(progress, 0.2, 0.3), pruned=False)
    plain = plain_beta(_with_corrections(every_site, today.model), share(progress, 0.3, 1.0), wanted_error)

    importance = governing(today.model).importance
    corrosion_share = sum(part for variable, part in importance.items() if variable.startswith("corrosion_"))
    return SecondOpinion(today.system.beta, plain.beta, plain.error, plain.gates, corrosion_share)


def _with_corrections(model: RandomGate, corrected: RandomGate) -> RandomGate:
    """Those that full solutions called for. They are of the mechanics, which both opinions share."""
    for case, _, gate in corrected.events():
        for check, factor in gate.corrections.items():
            model = model.corrected(check, case, factor)
    return model
