"""Every load case side by side: its β, each member's stress in it, and what the trunnions take."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from ...fem.buckling.threshold import Threshold
from ...fem.field import shell_field
from ...fem.solution import Field
from ...reliability.message import Message
from ...reliability.series import with_probability
from ..inputs.gates.case_tables import Cases
from ..inputs.gates.schema import GateFile
from ..studies.buckling import MAX_ELEMENTS
from ..studies.limit_states import safety_factor
from ..studies.solve import SIDES, case_cautions, forces_kN
from .allowable import allowed_in
from .findings import Finding, Kind, OfCase
from .outcomes import Outcome
from .random_gate import RandomGate


@dataclass(frozen=True)
class Reaction:
    """What the gate puts on one trunnion, unfactored. Thrust is outward along the pin; a cylindrical bearing also takes
    a moment that would tilt the pin."""

    side: str
    downstream_kN: float
    upward_kN: float
    thrust_kN: float
    tilting_moment_kNm: float
    friction_moment_kNm: float


@dataclass(frozen=True, kw_only=True)
class CaseResult:
    """`beta_given` is the system's β if the case occurs, and `beta` that with its probability. The usual cases are
    certain, and have only the system's.

    `values` are each limit state's at the representative thickness, and `ratios` those over the allowable values, which
    the case raises by its `allowable_factor`. A case that may be on either side has its reactions for the right.
    """

    probability: float
    allowable_factor: float
    beta_given: float | None
    beta: float | None
    governing: str | None
    values: Mapping[str, float]
    ratios: Mapping[str, float]
    trunnions: tuple[Reaction, ...]
    hoist_force_kN: float | None
    holding_force_kN: float | None
    sill_contact: float  # the share of the sill's length on which the gate bears
    stresses: Field = field(repr=False, compare=False)


def left_out(gate: GateFile, *, arms_only: bool) -> tuple[str, ...]:
    unnamed = (name for name in Cases.model_fields if arms_only or name not in gate.cases.named)
    return (*["hoisting"] * (arms_only or not gate.hoisting.check), *unnamed)


def case_results(model: RandomGate, today: Outcome) -> dict[str, CaseResult]:
    found = {name: _result(model, name, 1.0, 1.0, None) for name in model.cases}
    for name, rare in model.rare.items():
        found[name] = _result(rare.model, name, rare.probability, rare.allowable_factor, today.given[name])
    return found


def _result(
    model: RandomGate, name: str, probability: float, factor: float, given: Outcome | None
) -> CaseResult:
    rows = {state.name: allowed_in(model, state, name) for state in model.limit_states}
    rows_here = {key: row for key, row in rows.items() if row}
    shell, forces = model.analysis.shell, model.stresses.cases[name]
    bearing = forces.loading.case.supports.bears(np.linspace(0, shell.mesh.layout.half_width, 200))
    hoist, holding = forces_kN(forces.loading.case, forces.nominal.balance)
    return CaseResult(
        probability=probability,
        allowable_factor=factor,
        beta_given=given.beta if given else None,
        beta=with_probability(probability, given.beta) if given else None,
        governing=model.limit_states[int(np.argmin([mode.beta for mode in given.modes]))].name
        if given
        else None,
        values={key: row.value for key, row in rows_here.items()},
        ratios={key: row.ratio / factor for key, row in rows_here.items()},
        trunnions=_reactions(model, name),
        hoist_force_kN=hoist,
        holding_force_kN=holding,
        sill_contact=float(bearing.mean()),
        stresses=shell_field(shell, forces.nominal.moved, model.worse_side()),
    )


def _reactions(model: RandomGate, name: str) -> tuple[Reaction, ...]:
    solved, thickness = model.stresses.cases[name].nominal, model.worse_side()[:, None]
    each = model.stresses.gate.probes["trunnion"].read_each(solved.moved, thickness, 1.0)[:, 0]
    return tuple(
        Reaction(side, *np.append(own[:3] / 1e3, [np.hypot(*own[3:5]) / 1e6, moment / 1e6]).tolist())
        for side, own, moment in zip(SIDES, each.T[[-1, 0]], solved.pin_moments[::-1], strict=True)
    )


def buckling_points(model: RandomGate) -> Iterator[Finding]:
    """Today's gate in each rare case, against the safety factor less what the case raises the allowable stress by."""
    for name, rare in model.rare.items():
        required = max(safety_factor(model.analysis.gate) / rare.allowable_factor, 1.0)
        loads, loading = rare.model.loads.nominal(), rare.model.stresses.cases[name].loading
        threshold = Threshold(
            loading, model.stresses.halves, required, MAX_ELEMENTS, float(loads.friction[0])
        )
        if threshold.buckled(float(loads.head[0]), model.worse_side()):
            yield Finding(
                Kind.BUCKLING,
                OfCase(name),
                Message(
                    "{case}: linear buckling under {required:.2f} times the load cannot be ruled out. β does "
                    "not cover it.",
                    case=name,
                    required=required,
                ),
                Message("Look at the mode with radialgate buckle --case {key}.", key=name),
            )


def findings(cases: Mapping[str, CaseResult], gate: GateFile, target: float) -> Iterator[Finding]:
    for name, case in cases.items():
        for text in _cautions({name: case}, gate, target):
            yield Finding(Kind.LOAD_CASE, OfCase(name), text)


def _cautions(cases: Mapping[str, CaseResult], gate: GateFile, target: float) -> Iterator[str]:
    for name, case in cases.items():
        yield from case_cautions(name, case.hoist_force_kN, case.holding_force_kN)
        if case.beta_given is None:
            continue
        if name == "one_hoist" and 2 * (case.hoist_force_kN or 0.0) > (gate.hoisting.capacity_kN or np.inf):
            yield Message(
                "One hoist alone would need {force:.0f} kN, which is more than its half of the capacity.",
                force=case.hoist_force_kN,
            )
        if case.beta_given < target and "probability" not in gate.rare_cases[name].model_fields_set:
            yield Message(
                "{case}: should it occur, β is {beta:.2f}. Its probability of {chance:g} is assumed: give {key}.",
                case=name,
                beta=case.beta_given,
                chance=case.probability,
                key=f"cases.{name.removesuffix('_hoisting')}.probability",
            )
        if over := [state for state, ratio in case.ratios.items() if ratio > 1]:
            yield Message("{case}: over its allowable values: {groups}.", case=name, groups=", ".join(over))
