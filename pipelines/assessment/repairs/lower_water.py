"""The water level at which a gate needs no repair."""

import math
from collections.abc import Iterator
from dataclasses import replace

from ...errors import InputError
from ...inputs.gates.changed import with_value
from ...inputs.gates.schema import GateFile
from ..advice.search import bisect
from ..beta.gate_beta import system_beta
from ..code_checks import highest_ratios
from ..findings import OUT_OF_DATE, Kind
from ..judged import Judged
from ..model.scenario import Scenario
from ..screens.formulas import by_formula
from .estimate import Estimator

_MARGIN = 0.03  # in β
_STEPS_DOWN = (1.0, 0.95)  # shares of the estimated level
_FOLLOW_THE_WATER = (
    Kind.BUCKLING,
    Kind.TIPPING,
    Kind.BEARING,
    Kind.DEFLECTION,
    Kind.HOIST,
    Kind.SLENDER_PLATE,
)


def lower_water(judged: Judged) -> Iterator[GateFile]:
    """The gate under the highest level that is estimated to hold, and then under a somewhat lower one.

    There is none if a finding stays under any water, or if ice, which floats with the level, is a load.
    """
    gate = judged.assessed.gate
    stays = any(
        finding.kind not in (*_FOLLOW_THE_WATER, *OUT_OF_DATE, Kind.OVERFLOW) for finding in judged.blocking
    )
    if stays or gate.cases.ice:
        return
    estimator = Estimator(judged)
    model = estimator.model

    def holds(head: float) -> bool:
        then = replace(estimator.wanted, head=head)
        within = max(highest_ratios(model, Scenario(head=head)).values()) <= 0.998
        return (
            within
            and not any(by_formula(model, then))
            and system_beta(model, then) >= estimator.target + _MARGIN
        )

    lowest = model.analysis.tailwater + 0.05 * model.loads.nominal_head
    highest = bisect(holds, lowest, model.loads.nominal_head, 0.01)[0]
    for share in _STEPS_DOWN if highest else ():
        try:
            yield _under(gate, math.floor(share * (highest or 0.0) / 10) / 100)
        except InputError:  # as when silt would stand above the water
            return


def _under(gate: GateFile, head_m: float) -> GateFile:
    """It stays the kind of gate that it is."""
    lowered_by = gate.nominal_head_m - head_m
    lowered = with_value(gate, "gate.kind", gate.kind) if gate.kind == "submerged" else gate
    if gate.load.level_mean_m:
        lowered = with_value(lowered, "load.level_mean_m", head_m)
    return with_value(lowered, "water.head_m", round(gate.water.head_m - lowered_by, 6))
