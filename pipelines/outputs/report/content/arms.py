"""The arms by the method of Hu Qiang et al., and any comparison with a published study."""

from collections.abc import Sequence
from functools import partial

from .....reliability.message import Message
from ....assessment.result import Assessment
from ....assessment.results.arms import ArmForces
from ....studies.compare import Comparison
from ....studies.fits import Response
from ....studies.published_method import FittedState
from ....studies.solve import ArmResult
from ..cells import amount, beta, number, outcome, percent, polynomial, probability
from ..document import Block, Cell, Entry, Figure, Paragraph, Table
from ..figures.charts import draw_fits
from ..wording.language import Name
from ..wording.units import unit_name
from .gate import thinning
from .labels import marked


def published_method(result: Assessment) -> list[Block]:
    swept = result.sweep
    leading = (
        min(result.limit_states.values(), key=lambda state: state.sampled_beta or 0.0).depth_group
        or "arm_flange"
    )
    method = Message(
        "The method of Hu Qiang et al. fits the worst arm's stress σ to the corrosion depth h and solves "
        "Z = R − σ(h) by the JC method. The strength R is normal, and so is h, with the mean and sd of the {what}. "
        "The gate is closed and the load is fixed, and the method has its own statistics of strength and corrosion. So "
        "these β may lie above or below those of the members, and the verdict does not use them.",
        what=marked(result, leading),
    )
    caption = Message("Arm stresses against corrosion depth")
    header = (
        Message("Limit state"),
        Message("Fit, MPa (h in mm)"),
        Message("β, JC method"),
        Message("β, sampled"),
        "Pf",
        Message("Target β"),
        Message("Result"),
    )
    rows = [_state(name, state, swept.responses[name]) for name, state in result.limit_states.items()]
    return [
        Paragraph([method]),
        Table("published_method", Message("Reliability of the arms by the published method"), header, rows),
        Figure("fits", caption, partial(draw_fits, result), 4.7, [thinning(result)]),
        *([] if result.arms else [_swept_forces(result)]),
    ]


def _state(name: str, state: FittedState, fit: Response) -> tuple[Entry, ...]:
    """Where the JC method did not converge, the sample decides, as it does in the verdict."""
    used = state.sampled_beta if state.beta is None else state.beta
    return (
        Name(name),
        polynomial(fit.coefficients),
        Cell(Message("Not converged")) if state.beta is None else beta(state.beta, state.target),
        beta(state.sampled_beta),
        probability(state.sampled_pf if state.pf is None else state.pf),
        number(state.target),
        outcome(None if used is None else used >= state.target),
    )


def forces_today(arms: Sequence[ArmForces]) -> Table:
    note = Message(
        "Closed gate, at the representative thickness, in the worse of the two arms at each level. Compression is "
        "negative. Each force is the greatest along the arm, and the stresses put them all on the thickness of the "
        "stability check, so they may exceed those of the strength check."
    )
    return _forces(arms, note)


def _swept_forces(result: Assessment) -> Table:
    """Where the arms alone were assessed."""
    note = Message(
        "Closed gate, with these plates at their representative thickness: {groups}. Compression is negative. Left "
        "and right arms are alike.",
        groups=", ".join(result.sweep.thinned),
    )
    return _forces(result.sweep.representative.arms[::2], note)


def _forces(arms: Sequence[ArmForces | ArmResult], note: Message) -> Table:
    header = (
        Message("Arm"),
        Message("Axial force, kN"),
        Message("Moment in plane, kN·m"),
        Message("Moment out of plane, kN·m"),
        Message("Flange stress, MPa"),
        Message("Web stress, MPa"),
        Message("In-plane stability, MPa"),
        Message("Out-of-plane stability, MPa"),
    )
    rows = [
        (
            Name(f"arm_{arm.level}"),
            amount(arm.axial_kN, "kN", "z.0f"),
            amount(arm.moment_in_plane_kNm, "kN·m", ".1f"),
            amount(arm.moment_out_of_plane_kNm, "kN·m", ".1f"),
            amount(arm.flange_stress_MPa, "MPa", "z.1f"),
            amount(arm.web_stress_MPa, "MPa", "z.1f"),
            amount(arm.stability_in_plane_MPa, "MPa", ".1f"),
            amount(arm.stability_out_of_plane_MPa, "MPa", ".1f"),
        )
        for arm in arms
    ]
    return Table("arm_forces", Message("Greatest forces and stresses along each arm"), header, rows, [note])


def comparison(result: Assessment) -> list[Block]:
    if (found := result.comparison) is None:
        return []
    header = (
        Message("Quantity"),
        Message("Unit"),
        Message("Role"),
        Message("Depth, mm"),
        Message("Published"),
        Message("Computed"),
        Message("Difference in magnitude, %"),
    )
    rows = [
        (
            Name(row.quantity),
            unit_name(row.unit),
            Message("Fitted") if row.fitted else Message("Predicted"),
            amount(row.depth_mm, "mm"),
            amount(row.published, row.unit),
            amount(row.computed, row.unit, "z.1f"),
            percent(row.difference, "+z.1f"),
        )
        for row in found.rows
    ]
    fitted = Message("Fitted values were used to choose the gate's dimensions, so they prove nothing.")
    notes = [fitted] if any(row.fitted for row in found.rows) else []
    tables = [
        Table("comparison", Message("Published and computed values"), header, rows, notes),
        _growth(found, notes),
        _regressions(found, notes),
    ]
    return [Paragraph([Message("Source: {source}", source=found.source)]), *(t for t in tables if t.rows)]


def _growth(found: Comparison, fitted: list[Message]) -> Table:
    rows = [(Name(n), number(g.published, ".2f"), number(g.computed, ".2f")) for n, g in found.growth.items()]
    header = (Message("Quantity"), Message("Published"), Message("Computed"))
    notes = [Message("These ratios are partly fitted.")] if fitted else []
    return Table(
        "growth", Message("Value at the last published depth over that at the first"), header, rows, notes
    )


def _regressions(found: Comparison, fitted: list[Message]) -> Table:
    rows = [
        (Name(one.response or name), source, polynomial(fit) if fit else "–", beta(index))
        for name, one in found.regressions.items()
        for source, fit, index in (
            (Message("Published"), one.published, one.published_beta),
            (Message("Computed"), one.computed, one.computed_beta),
        )
    ]
    header = (Message("Limit state"), Message("Source"), Message("Fit, MPa (h in mm)"), "β")
    notes = [Message("The computed fits pass through the fitted values, so they are partly fitted too.")]
    caption = Message("Regressions at the published depths")
    return Table("regressions", caption, header, rows, notes if fitted else [])
