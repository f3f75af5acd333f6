"""The nonlinear analyses, beside the code check."""

import math
from collections.abc import Iterator, Sequence
from functools import partial

from .....reliability.message import Message
from ....assessment.result import Assessment
from ....assessment.results.second_level import SecondLevel
from ....studies.collapse import CollapseResult
from .. import cells
from ..document import Block, Cell, Entry, Figure, Paragraph, Table
from ..figures.collapse import INCHES, draw_collapse
from ..wording.language import Name


def second_level(result: Assessment) -> list[Block]:
    found = result.collapse
    if found is None:
        return []
    worst = found.cases[found.governing_case].today
    caption = Message("Collapse: {case}", case=found.governing_case)
    figure = Figure("collapse", caption, partial(draw_collapse, worst), INCHES, [*imperfections(worst)])
    return [Paragraph([*_statement(found, result.verdict.beta)]), _cases(found), figure, _trials(found)]


def _factor(value: float, converged: bool) -> Cell:
    return cells.number(value, ".2f") if converged else Cell(f"≥ {math.floor(100 * value) / 100:.2f}")


def _statement(found: SecondLevel, code_beta: float) -> Iterator[str]:
    beta = cells.beta(found.beta, found.target).text
    yield Message(
        "Against collapse, β is {beta}; by the code's formulas it is {code}. The target is {target:g}.",
        beta=beta if found.converged else Message("at least {value}", value=beta),
        code=cells.beta(code_beta, found.target).text,
        target=found.target,
    )
    yield Message(
        "The verdict and the years left rest on the code's formulas. Nonlinear analysis can only settle a "
        "finding on stability, or raise one."
    )
    yield Message(
        "Its model factor is lognormal, with a mean of {bias:g} and a CoV of {cov:g}; these are assumed unless "
        "the gate "
        "file gives them. The yield stress has a mean of {steel:.2f} times the nominal one and a CoV of {scatter:.2f}.",
        bias=found.model_bias,
        cov=found.model_cov,
        steel=found.yield_bias,
        scatter=found.yield_cov,
    )
    if found.left_out:
        yield Message(
            "Not analysed, since they load the gate under a third as much as another case: {groups}.",
            groups=", ".join(found.left_out),
        )
    yield Message("Welds, connections and the trunnions are taken not to fail.")


def _cases(found: SecondLevel) -> Table:
    header = (
        Message("Load case"),
        Message("What gives way"),
        Message("Yielding starts in"),
        Message("First yield"),
        Message("Code formula"),
        Message("Collapse"),
        Message("β if it occurs"),
    )
    rows: list[Sequence[Entry]] = []
    for name, case in found.cases.items():
        today, sure = case.today, all(trial.converged for trial in case.trials)
        rows.append(
            (
                Name(name),
                today.description,
                Name(today.first_yield.member) if today.first_yield else cells.BLANK.text,
                cells.number(today.first_yield_factor, ".2f"),
                cells.number(today.code_factor, ".2f"),
                _factor(today.carried, today.converged),
                cells.beta(case.beta_given) if sure else _factor(case.beta_given, False),
            )
        )
    notes = [
        Message(
            "Factors are on all of a case's loads together, at the representative thickness and the nominal "
            "yield stress. “≥” marks a lower bound, from an analysis that did not find a collapse."
        )
    ]
    return Table("collapse", Message("Load factors by nonlinear analysis"), header, rows, notes)


def _trials(found: SecondLevel) -> Table:
    header = (
        Message("Load case"),
        Message("Corrosion, sd above the mean"),
        Message("Yield stress over the nominal"),
        Message("Pin friction"),
        Message("Head, m"),
        Message("Collapse"),
    )
    rows: list[Sequence[Entry]] = [
        (
            Name(name),
            *(
                cells.number(value, "z.2f")
                for value in (trial.corrosion_sds, trial.yield_share, trial.friction)
            ),
            cells.amount(trial.head_m, "m", ".2f"),
            _factor(trial.factor, trial.converged),
        )
        for name, case in found.cases.items()
        for trial in case.trials
    ]
    note = Message(
        "All members corrode together, each with the scatter between its points. In a case that matters, the "
        "last analysis is at the likeliest failure, or on the way to it if β is far above its target. It corrects "
        "what the others predict there."
    )
    return Table("collapse_trials", Message("The analyses behind β"), header, rows, [note])


def imperfections(result: CollapseResult) -> Iterator[str]:
    found = result.imperfections
    for plane, bows in found.bows_mm.items():
        way = (
            Message("in the main frame's plane")
            if plane == "in_plane"
            else Message("out of the main frame's plane")
        )
        source = (
            Message("as measured, with an allowance for residual stress")
            if plane in found.measured
            else Message("assumed from the code")
        )
        yield Message(
            "The arms are bowed by up to {bow:.1f} mm {way}, {source}.", bow=max(bows), way=way, source=source
        )
    if found.lean_mm:
        yield Message("The leaf stands {lean:.1f} mm to one side.", lean=found.lean_mm)
    if found.wavy_plates:
        yield Message("These plates have local imperfections: {groups}.", groups=", ".join(found.wavy_plates))
    yield Message("This was the worst of {count} imperfections.", count=found.tried)
    yield Message(
        "Treated as nonlinear, in whole or in part: {groups}. The rest was checked to stay elastic and stable.",
        groups=", ".join(result.nonlinear_groups),
    )
