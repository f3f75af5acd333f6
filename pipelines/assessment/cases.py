"""Every load case side by side: its β, each member's stress in it, and what the trunnions take."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from ...fem.field import shell_field
from ...fem.solution import Field
from ...reliability.message import Message
from ...reliability.series import with_probability
from ..inputs.gates.case_tables import Cases
from ..inputs.gates.schema import GateFile
from ..studies.limit_states import safety_factor
from ..studies.solve import SIDES, case_cautions, forces_kN
from .allowable import allowed_in
from .findings import Finding, Kind, OfCase
from .hoisting import opened_in, opening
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
    Where the hoist is held against its capacity, its force is that for the gate as built.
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
    opening_force_kN: float | None  # with the code's factors
    holding_force_kN: float | None
    sill_contact: float  # the share of the sill's length on which the gate bears
    stresses: Field = field(repr=False, compare=False)


def left_out(gate: GateFile, *, arms_only: bool) -> tuple[str, ...]:
    """The names of the cases that are not assessed."""
    names = ["hoisting"] if arms_only or not gate.hoisting.check else []
    names += [name for name in Cases.model_fields if arms_only or name not in gate.cases.named]
    if gate.cases.flood and not arms_only and "flood_hoisting" not in gate.rare_cases:
        names.append("flood_hoisting")
    return tuple(names)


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
    lifting = opening(model, name) if name in opened_in(model) else None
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
        hoist_force_kN=lifting.hoist_force_kN if lifting else hoist,
        opening_force_kN=lifting.opening_force_kN if lifting else None,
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


def buckling_factor(gate: GateFile, case: str) -> float:
    """The multiple of a case's load under which nothing may buckle: the safety factor, less what a rare case raises
    the allowable stress by."""
    table = gate.rare_cases.get(case)
    return max(safety_factor(gate) / table.allowable_factor, 1.0) if table else safety_factor(gate)


def findings(cases: Mapping[str, CaseResult], gate: GateFile, target: float) -> Iterator[Finding]:
    for name, case in cases.items():
        for text in _cautions(name, case, gate, target):
            yield Finding(Kind.LOAD_CASE, OfCase(name), text)


def _cautions(name: str, case: CaseResult, gate: GateFile, target: float) -> Iterator[str]:
    yield from case_cautions(name, case.hoist_force_kN, case.holding_force_kN)
    if case.beta_given is None:
        return
    if name == "one_hoist" and 2 * (case.hoist_force_kN or 0.0) > (gate.hoisting.capacity_kN or np.inf):
        yield Message(
            "One hoist alone would need {force:.0f} kN, which is more than its half of the capacity.",
            force=case.hoist_force_kN,
        )
    if name == "earthquake" and gate.cases.earthquake:
        yield Message(
            "The earthquake's {acceleration:g} g is taken to act at the gate's support. Near the top of a dam that "
            "can be four or five times the ground's acceleration.",
            acceleration=gate.cases.earthquake.acceleration_g,
        )
    if case.beta_given < target:
        yield _low_if_it_occurs(name, case, gate)
    if over := [state for state, ratio in case.ratios.items() if ratio > 1]:
        yield Message("{case}: over its allowable values: {groups}.", case=name, groups=", ".join(over))


def _low_if_it_occurs(name: str, case: CaseResult, gate: GateFile) -> Message:
    if "probability" in gate.rare_cases[name].model_fields_set:
        return Message(
            "{case}: should it occur, β is {beta:.2f}, under the target. The gate's β counts it with the stated "
            "probability of {chance:g} in {years:g} years.",
            case=name,
            beta=case.beta_given,
            chance=case.probability,
            years=gate.load.reference_years,
        )
    return Message(
        "{case}: should it occur, β is {beta:.2f}. Its probability of {chance:g} is assumed: give {key}.",
        case=name,
        beta=case.beta_given,
        chance=case.probability,
        key=f"cases.{name.removesuffix('_hoisting')}.probability",
    )
