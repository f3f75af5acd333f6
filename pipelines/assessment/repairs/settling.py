"""Which repair settles each finding that blocks a pass."""

from collections.abc import Iterable, Iterator

from ...inputs.gates.repair_table import RepairEntry
from ..findings import Finding, Kind
from ..judged import Judged
from ..model.random_gate import RandomGate
from ..model.scenario import TODAY
from ..screens import hoist
from ..screens.formulas import by_formula
from .candidates import new_bearings, renewal
from .choose import suspects
from .estimate import Estimator

# Findings about the thickness that is left. It takes no solution to look for them again.
OF_THICKNESS = (
    Kind.LEAST_THICKNESS,
    Kind.MODEL_RANGE,
    Kind.DEEP_PIT,
    Kind.PERFORATION,
    Kind.SLENDER_PLATE,
    Kind.BEARING,
    Kind.DEFLECTION,
)
OF_FRICTION = (Kind.HOIST, Kind.FRICTION)


def settling_repairs(judged: Judged) -> dict[str, tuple[RepairEntry, ...]]:
    """By the finding's id, for those that a renewal or new bearings are shown to settle."""
    estimator = Estimator(judged)
    settling = {finding.id: _settling(finding, estimator) for finding in judged.blocking}
    return {finding: entries for finding, entries in settling.items() if entries}


def _settling(finding: Finding, estimator: Estimator) -> tuple[RepairEntry, ...]:
    if finding.members:
        return tuple(map(renewal, finding.members))
    if finding.kind in OF_FRICTION and (bearings := new_bearings(estimator)):
        return () if any(_like(finding, hoist.findings(estimator.with_repairs([bearings])))) else (bearings,)
    if finding.kind not in OF_THICKNESS:
        return ()
    renewed: list[str] = []
    model: RandomGate = estimator.model
    left: Finding | None = finding
    while left:
        further = [name for name in suspects(left, model, TODAY) if name not in renewed]
        if not further:
            return ()
        renewed += further
        model = estimator.with_repairs([*map(renewal, renewed)])
        left = next(_like(finding, by_formula(model, TODAY)), None)
    return tuple(map(renewal, renewed))


def _like(finding: Finding, others: Iterable[Finding]) -> Iterator[Finding]:
    """A perforation that is mended in part is still a deep pit."""
    deep = {Kind.DEEP_PIT, Kind.PERFORATION}
    kinds = deep if finding.kind in deep else {finding.kind}
    return (other for other in others if other.kind in kinds and other.subject == finding.subject)
