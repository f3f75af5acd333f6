"""`verify`: the checks of a gate's stresses, and a second opinion on its β."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from threadpoolctl import threadpool_limits

from ...reliability.message import Message
from ..inputs.gates.read import GateSource, read_gate
from ..studies.analysis import Progress, quiet, share
from ..studies.verification.check import Judge
from ..studies.verification.verify import Verification, with_check
from ..studies.verification.verify import verify as verify_stresses


def verify(
    gate: GateSource,
    *,
    depth_mm: float | Mapping[str, float] = 0.0,
    mesh_size_mm: float | None = None,
    skip: str | Iterable[str] = (),
    case: str = "closed",
    collapse: bool = False,
    reliability: bool = False,
    progress: Progress = quiet,
) -> Verification:
    """Check the shell's results for this gate. `skip` names parts to leave out; the solid keeps its default mesh.

    `collapse` adds the nonlinear analysis, which takes CalculiX from minutes to an hour. `reliability` adds the gate's
    β by plain sampling, with the gate file's own corrosion and all its load cases.
    """
    of_stresses = share(progress, 0.0, 0.3 if reliability else 1.0)
    result = verify_stresses(
        gate,
        depth_mm=depth_mm,
        mesh_size_mm=mesh_size_mm,
        skip=skip,
        case=case,
        collapse=collapse,
        progress=of_stresses,
    )
    if not reliability:
        return result
    from ..assessment.second_opinion import second_opinion  # slow to import

    with threadpool_limits(1):
        opinion = second_opinion(read_gate(gate), mesh_size_mm, share(progress, 0.3, 1.0))
    judge = Judge("reliability", Message("plain sampling"))
    quantity = Message("β of the gate")
    if opinion.is_out_of_reach:
        row = judge.skip(quantity, Message("the loss that governs is too rare to be drawn"))
    else:
        scale = max(abs(opinion.plain_beta), 1.0)
        row = judge.compare(quantity, opinion.beta, opinion.plain_beta, opinion.allowed / scale, largest=10.0)
    return replace(with_check(result, row), reliability=opinion)
