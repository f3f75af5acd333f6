"""The gate's Pf at fixed water levels and pin frictions, and its annual probability of failure."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
from threadpoolctl import threadpool_limits

from ....geometry.message import Message, about
from ....reliability import pf_from_beta
from ....reliability.hazard import Hazard, levels_to_compute
from ... import clock
from ...errors import InputError
from ...inputs.gates.read import GateSource, read_gate
from ...inputs.gates.schema import GateFile
from ...inputs.hazard import MAX_HEAD_M, read_hazard
from ...studies.analysis import Progress, quiet, share
from ...studies.buckling import QuickBuckling
from ...studies.published_method import target_of
from ..acceptance import with_acceptances, with_reason
from ..assessed import Assessed, assessed_of
from ..findings import PROVISIONAL, Finding, Kind, OfCase, Severity, in_order
from ..model.assemble import random_gate
from ..model.random_loads import MOST_FRICTION
from ..request import Options, Surveys, with_survey
from ..results.measured import measured_stresses
from ..screens import hoist
from ..screens.overflow import top_is_sealed
from ..screens.screen import Screen
from ..screens.unseen_stress import over_ours, unseen_stresses
from ..side_work import side_work
from .annual import Annual, annual_assumptions, annual_of, annual_warnings
from .blocking import blocking_findings
from .fixed_levels import FixedLevels, assumptions, cases_left_out, without_scatter

MAX_HEADS, MAX_FRICTIONS, MAX_YEARS = 101, 11, 200.0
_NEAR = 0.98
_FAR_OVER = 3.0


@dataclass(frozen=True, kw_only=True)
class Fragility:
    """`pf`, `beta` and `blocking` are by friction, then by head. With a hazard, `annual_pf` is by friction."""

    name: str
    notes: str | None
    surveyed: datetime.date | None
    years: float  # after the survey
    provisional: bool  # the gate's sizes, or the corrosion of a whole group, are assumed
    left_out: tuple[str, ...]  # the gate file's load cases that Pf does not hold
    heads_m: tuple[float, ...]
    frictions: tuple[float, ...]
    pf: tuple[tuple[float, ...], ...]
    beta: tuple[tuple[float, ...], ...]
    blocking: tuple[tuple[tuple[Finding, ...], ...], ...]  # the findings that Pf does not cover
    annual_pf: tuple[float, ...] | None
    annual: tuple[Annual, ...] | None  # where each of those comes from
    assumptions: tuple[str, ...]
    warnings: tuple[str, ...]
    gate: GateFile = field(repr=False, compare=False)


def fragility(
    gate: GateSource,
    *,
    heads_m: Sequence[float] | None = None,
    frictions: Sequence[float] | None = None,
    years: float = 0.0,
    hazard: str | Path | None = None,
    survey: Surveys = None,
    mesh_size_mm: float | None = None,
    progress: Progress = quiet,
) -> Fragility:
    """The whole gate's probability of failure at each fixed head above the sill, for each friction of the pins.

    Args:
        heads_m: by default, eleven over the hazard's range, or else from half the gate's head to one and a half times.
        frictions: by default the gate's own, with whatever scatter its file gives it.
        years: how long after the survey, at today's rates of corrosion.
        hazard: a table of `head_m` and `annual_exceedance`, for the annual probability of failure.
        survey: replaces the gate file's own.
    """
    given = with_survey(read_gate(gate), survey, None)
    table = None if hazard is None else read_hazard(hazard)
    heads = _default_heads(given, table) if heads_m is None else tuple(map(float, heads_m))
    _check_request(given, heads, frictions, years, table)
    assessed = assessed_of(without_scatter(given, frictions), Options(mesh_size_mm=mesh_size_mm))
    if years and None in assessed.losses.rates:
        reason = Message("no corrosion rate is known; give corrosion.years_in_service or a second survey")
        raise InputError(about(f"years = {years:g}", reason))
    with threadpool_limits(1):
        return _fragility(given, assessed, heads, frictions, years, table, progress)


def _fragility(
    given: GateFile,
    assessed: Assessed,
    heads: tuple[float, ...],
    asked_frictions: Sequence[float] | None,
    years: float,
    hazard: Hazard | None,
    progress: Progress,
) -> Fragility:
    with side_work(assessed, progress, with_published=False) as side:
        model = random_gate(assessed.corroding, assessed.losses, side.buckling, share(progress, 0.1, 0.4))
        buckling = side.buckling()
    frictions = (model.loads.pin_friction,) if asked_frictions is None else tuple(map(float, asked_frictions))

    progress(Message("water levels"), 0.4)
    levels = FixedLevels(model, years)
    if years or _lengths_count(buckling):
        levels.find_lengths(product(heads, frictions), assessed.analysis, target_of(given))
    beta = _never_rising(
        [[levels.beta(head, friction) for head in heads] for friction in frictions], heads, frictions
    )
    curves = (
        {f: levels_to_compute(hazard, partial(levels.beta, friction=f)) for f in frictions} if hazard else {}
    )

    progress(Message("findings at each level"), 0.8)
    screen = Screen(levels.model)
    at_own_level = with_acceptances(screen.today(buckling), given.accepted)
    screen.pass_over((finding.kind, finding.subject) for finding in at_own_level if finding.accepted)
    of_the_gate = with_acceptances(_at_any_level(assessed, levels, asked_frictions), given.accepted)
    points = {*product(heads, frictions), *((head, f) for f, curve in curves.items() for head in curve)}
    blocking = blocking_findings(
        levels, screen, [finding for finding in of_the_gate if finding.blocks], points
    )

    annual = tuple(
        annual_of(
            hazard, friction, curves[friction], {head: blocking[head, friction] for head in curves[friction]}
        )
        for friction in (frictions if hazard else ())
        if hazard
    )
    all_heads = [head for head, _ in points]
    return Fragility(
        name=given.name,
        notes=given.notes,
        surveyed=assessed.surveyed,
        years=years,
        provisional=any(finding.kind in PROVISIONAL for finding in of_the_gate),
        left_out=tuple(cases_left_out(given)),
        heads_m=heads,
        frictions=frictions,
        pf=tuple(tuple(map(pf_from_beta, by_head)) for by_head in beta),
        beta=beta,
        blocking=tuple(tuple(blocking[head, friction] for head in heads) for friction in frictions),
        annual_pf=tuple(of_friction.pf for of_friction in annual) or None,
        annual=annual or None,
        assumptions=(
            *assumptions(given, all_heads, asked_frictions),
            *_above_the_top(given, max(all_heads)),
            *(annual_assumptions(hazard) if hazard else ()),
        ),
        warnings=(
            *_on_the_date(assessed.surveyed, years),
            *_on_elevations(given, min(all_heads)),
            *(annual_warnings(hazard, annual) if hazard else ()),
            *_cautions([*of_the_gate, *at_own_level]),
        ),
        gate=given,
    )


def _lengths_count(buckling: QuickBuckling) -> bool:
    """Whether the lengths that today's modes imply are near to the gate file's own, or over them."""
    lengths = buckling.effective_lengths.values()
    return any(length.longer_by_level or length.implied_m > _NEAR * length.assumed_m for length in lengths)


def _never_rising(
    beta: Sequence[Sequence[float]], heads: Sequence[float], frictions: Sequence[float]
) -> tuple[tuple[float, ...], ...]:
    """A gate passes through all lower water and friction on its way to a point, so that takes the lowest of their β."""
    grid = np.array(beta)
    return tuple(
        tuple(float(grid[np.ix_(np.less_equal(frictions, f), np.less_equal(heads, h))].min()) for h in heads)
        for f in frictions
    )


def _at_any_level(
    assessed: Assessed, levels: FixedLevels, frictions: Sequence[float] | None
) -> Iterator[Finding]:
    """The findings of the gate file, the surveys and the structure. Those of the water are made anew at each level."""
    of_the_hoist = [*hoist.findings(levels.model)]
    implied = levels.model.loads.implied_friction
    if frictions is not None and implied is not None:
        superseded = [finding for finding in hoist.measured_friction(levels.model) if not finding.blocks]
        of_the_hoist = [finding for finding in of_the_hoist if finding not in superseded]
        text = Message(
            "The measured hoist force implies a pin friction of {friction:.2f}. These Pf are for the frictions that "
            "were asked for instead.",
            friction=implied,
        )
        yield Finding(Kind.LOAD_CASE, OfCase("hoisting"), text)
    findings = (
        *assessed.findings,
        *of_the_hoist,
        *unseen_stresses(levels.model),
        *over_ours(measured_stresses(levels.model)),
    )
    yield from (
        finding for finding in findings if finding.kind not in (Kind.OVERFLOW, Kind.HOIST, Kind.CLOSING)
    )


def _cautions(findings: Sequence[Finding]) -> Iterator[str]:
    """Those of an assessment, with its accepted findings."""
    cautions = [finding for finding in in_order(findings) if finding.severity is Severity.CAUTION]
    if inferred := [finding.subject for finding in cautions if finding.kind is Kind.UNSURVEYED]:
        yield Message("Not surveyed, so their corrosion is assumed: {groups}.", groups=", ".join(inferred))
    for finding in cautions:
        if finding.accepted:
            yield with_reason(finding)
        elif finding.kind is not Kind.UNSURVEYED:
            yield finding.text


def _above_the_top(gate: GateFile, highest: float) -> Iterator[str]:
    if highest > gate.gate.height_m and not top_is_sealed(gate):
        yield Message(
            "Above the gate's top at {height:g} m, Pf takes the still water's pressure on the skin. Water that falls "
            "on the girders and arms, suction under it and vibration are not modelled, so the true Pf may be higher.",
            height=gate.gate.height_m,
        )


def _on_the_date(surveyed: datetime.date | None, years: float) -> Iterator[str]:
    if surveyed and (elapsed := clock.years_since(surveyed)) > years + 1:
        yield Message(
            "These Pf are for a day that has passed. The survey is of {date}: for today, ask for {years:.1f} years "
            "after it.",
            date=surveyed,
            years=elapsed,
        )


def _on_elevations(gate: GateFile, lowest: float) -> Iterator[str]:
    if lowest > _FAR_OVER * max(gate.water.head_m, gate.gate.height_m):
        yield Message(
            "Even the lowest head, {head:g} m, is far over the gate's own. Heads are measured from the sill, and are "
            "no elevations.",
            head=lowest,
        )


def _default_heads(gate: GateFile, hazard: Hazard | None) -> tuple[float, ...]:
    head = gate.water.head_m or gate.gate.height_m
    lowest, highest = (
        (hazard.heads[0], hazard.heads[-1]) if hazard else (0.5 * head, min(1.5 * head, MAX_HEAD_M))
    )
    return tuple(np.linspace(max(lowest, gate.water.tailwater_m), highest, 11).round(6).tolist())


def _check_request(
    gate: GateFile,
    heads: Sequence[float],
    frictions: Sequence[float] | None,
    years: float,
    hazard: Hazard | None,
) -> None:
    _check_range("heads", heads, MAX_HEADS, 0.0, MAX_HEAD_M)
    _check_range("years", [years], 1, 0.0, MAX_YEARS)
    if frictions is not None:
        _check_range("frictions", frictions, MAX_FRICTIONS, 0.0, MOST_FRICTION)
    lowest = min(*heads, *(hazard.heads if hazard else heads))
    if lowest < gate.water.tailwater_m:
        raise InputError(
            Message(
                "a head of {head:g} m is under the gate file's tailwater of {tailwater:g} m",
                head=lowest,
                tailwater=gate.water.tailwater_m,
            )
        )


def _check_range(name: str, values: Sequence[float], most: int, lowest: float, highest: float) -> None:
    if not 1 <= len(values) <= most:
        raise InputError(about(name, Message("give from 1 to {most} values", most=most)))
    for value in values:
        if not lowest <= value <= highest:
            reason = Message("must be from {lowest:g} to {highest:g}", lowest=lowest, highest=highest)
            raise InputError(about(f"{name}: {value:g}", reason))
