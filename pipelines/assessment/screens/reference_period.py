"""The period that β is for.

It says what the water's statistics and the cases' probabilities have to describe, and changes no number by itself.
The published scatter of the water load is not split into what comes anew each year and what does not, so it cannot
be converted to another period.
"""

from collections.abc import Iterator

from ....fem.standards.usace.options import REFERENCE_YEARS as USACE_YEARS
from ....reliability.message import Message
from ....reliability.series import with_rare
from ...inputs.gates.schema import REFERENCE_YEARS, GateFile
from ..findings import WHOLE_GATE, Finding, Kind


def period_explained(gate: GateFile) -> Message:
    """What a probability of failure in some year of the gate's life means."""
    years = gate.load.reference_years
    if gate.load.has_own_statistics:
        return Message(
            "Each probability is for the gate as corroded in that year, under the highest water load of {years:g} "
            "years, which the gate file's [load] table is taken to describe. Those of different years must not be "
            "added.",
            years=years,
        )
    return Message(
        "Each probability is for the gate as corroded in that year, under the highest water load of a reference "
        "period of {years:g} years. It is not a yearly probability, and those of different years must not be added.",
        years=years,
    )


def findings(gate: GateFile, beta: float) -> Iterator[Finding]:
    """A caution if the period is not the one that the default water load, or the default target, is taken to be for."""
    years = gate.load.reference_years
    if years > REFERENCE_YEARS and not gate.load.has_own_statistics:
        text = Message(
            "β is for {years:g} years, but the default water load is taken to be the highest of {usual:g}. If Pf "
            "grew in proportion to the period, β would be {beta:.2f}: give load.factor_mean and load.factor_cov.",
            years=years,
            usual=REFERENCE_YEARS,
            beta=with_rare([1.0, years / REFERENCE_YEARS - 1], [beta, beta]),
        )
        yield Finding(Kind.ASSUMPTION, WHOLE_GATE, text)
    of_target = USACE_YEARS if gate.usace_options else REFERENCE_YEARS
    if years < of_target and gate.criteria.target_beta is None:
        text = Message(
            "β is for {years:g} years, but the default target is taken to be for {usual:g}. Loads and probabilities "
            "for a shorter period need a higher one: give criteria.target_beta.",
            years=years,
            usual=of_target,
        )
        yield Finding(Kind.ASSUMPTION, WHOLE_GATE, text)
