"""All the findings of a whole gate: first those that can block a pass, and later those that explain the result."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ...studies.buckling import QuickBuckling
from ..acceptance import with_acceptances
from ..findings import Finding, Kind
from ..repairs.plate_welds import weak_welds
from ..results import second_level
from ..results.details import Details
from ..results.second_level import SecondLevel
from ..results.today import Today
from . import hoist, load_cases, reference_period, remarks
from .accuracy import failed
from .formulas import over_design_strength
from .hinges import hinges
from .mesh_weaknesses import mesh_weaknesses
from .screen import Screen
from .unseen_stress import over_ours, unseen_stresses


@dataclass(frozen=True)
class Screened:
    """What was found in today's gate, and the screen that looks for the same in any other state of it."""

    findings: tuple[Finding, ...]
    screen: Screen


def screened(
    today: Today, details: Details, buckling: QuickBuckling, from_inputs: Sequence[Finding]
) -> Screened:
    model = today.model
    gate = model.analysis.gate
    screen = Screen(model)
    findings = (
        *from_inputs,
        *screen.today(buckling),
        *hoist.findings(model),
        *load_cases.findings(details.cases, gate, today.system.target),
        *reference_period.findings(gate, today.system.beta),
        *over_design_strength(model, today.code_checks),
        *unseen_stresses(model),
        *over_ours(details.measured),
        *weak_welds(details.plate_welds),
        *mesh_weaknesses(model, today.members, today.system),
        *failed(today.accuracy),
    )
    return Screened(findings, screen)


def answered(found_today: Screened, today: Today, collapse: SecondLevel | None) -> Screened:
    """Without what a nonlinear analysis settles, and with the engineer's acceptances. Advice stops at neither."""
    findings = [*found_today.findings]
    if collapse:
        findings = second_level.still_open(collapse, findings, today.system)
    findings = with_acceptances(findings, today.model.analysis.gate.accepted)
    accepted = [(finding.kind, finding.subject) for finding in findings if finding.accepted]
    settled = [(point.kind, point.part) for point in collapse.settled] if collapse else []
    found_today.screen.pass_over([*accepted, *settled])
    return replace(found_today, findings=tuple(findings))


def explanations(
    today: Today,
    details: Details,
    buckling: QuickBuckling,
    collapse: SecondLevel | None,
    findings: Sequence[Finding],
    years_left: float | None,
) -> Iterator[Finding]:
    """Cautions and notes on all that went before. None of them blocks."""
    model = today.model
    is_blocked = any(finding.blocks for finding in findings)
    yield from hinges(model, details.either_side, details.correlation)
    yield from remarks.on_beta(model.analysis.gate, today.members, today.system, blocked=is_blocked)
    yield from second_level.remarks(collapse, today.members, today.system, findings)
    yield from remarks.on_members(details.member_corrosion or {})
    yield from remarks.on_allowable_values(model, details.allowable)
    yield from remarks.on_checks_switched_off(model.analysis.gate)
    yield from remarks.on_unused_limits(model.analysis.gate)
    yield from remarks.on_lengths(buckling.effective_lengths)
    yield from remarks.on_sampling(today.system)
    yield from remarks.on_far_tails(model, years_left)
    for side_method in (details.vibration, details.rating):
        yield from remarks.notes(Kind.SIDE_METHOD, side_method.warnings if side_method else ())
