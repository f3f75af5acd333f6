"""The published method within an assessment: the arms' stresses by depth, their fit, and β by the JC method."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ...reliability.corrosion.account import Source
from ...reliability.message import Message
from ..studies.analysis import GateAnalysis
from ..studies.corrosion import Corroded
from ..studies.published_method import ARM_GROUPS, FittedState, fitted_state, strength_of, target_of
from ..studies.sweep import LIMIT_STATES, SweepResult, run_sweep
from .beta.accuracy import AccuracyCheck
from .findings import Finding, Kind
from .screens.accuracy import failed
from .screens.remarks import new_notes


@dataclass(frozen=True)
class PublishedMethod:
    swept: SweepResult
    limit_states: Mapping[str, FittedState]

    @property
    def accuracy(self) -> list[AccuracyCheck]:
        fits = [self.swept.responses[name] for name in LIMIT_STATES]
        errors = [fit.leave_one_out / max(fit.values) for fit in fits if fit.leave_one_out is not None]
        return (
            [AccuracyCheck.of(Message("Fitted stresses, leave-one-out"), max(errors), 0.02)] if errors else []
        )

    def warnings(self) -> Iterator[str]:
        yield from self.swept.warnings
        for name, state in self.limit_states.items():
            yield from (Message("{name}: {text}", name=name, text=text) for text in state.warnings)


def published_method(
    analysis: GateAnalysis, corroded: Corroded, depths: Sequence[float], degree: int
) -> PublishedMethod:
    """One depth thins both of an arm's plates, so it takes the statistics of whichever gives the lower β."""
    swept = run_sweep(analysis, corroded, depths, degree)
    gate = analysis.gate
    arms = {group: corroded.groups[group] for group in ARM_GROUPS}
    # The method is for depths that are known: it infers none for one plate from the other's.
    plates = {group: row for group, row in arms.items() if row.source != Source.ASSUMED_WORST} or arms

    def with_depth_of(group: str, name: str) -> FittedState:
        state = fitted_state(
            swept.responses[name].coefficients,
            swept.depths_mm,
            strength=strength_of(gate),
            mean_mm=plates[group].mean_mm,
            sd_mm=plates[group].sd_mm,
            target=target_of(gate),
        )
        return replace(state, depth_group=group)

    states = {name: min((with_depth_of(group, name) for group in plates), key=_beta) for name in LIMIT_STATES}
    return PublishedMethod(swept, states)


def _beta(state: FittedState) -> float:
    return next((beta for beta in (state.beta, state.sampled_beta) if beta is not None), -math.inf)


def side_notes(
    published: PublishedMethod, notes: Sequence[str], findings: Sequence[Finding]
) -> list[Finding]:
    """The method's warnings beside a verdict on the whole gate, which does not use it; less those among `findings`."""
    poor_fits = (
        Message("The published method only, which the verdict does not use: {text}", text=finding.text)
        for finding in failed(published.accuracy, Kind.FIT)
    )
    return new_notes(Kind.SIDE_METHOD, [*notes, *published.warnings(), *poor_fits], findings)
