"""Every load case side by side: its β, each member's stress in it, and what the trunnions take."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from ....fem.field import shell_field
from ....fem.forces import PinForces
from ....fem.solution import Field
from ....reliability.series import with_probability
from ...inputs.gates.case_tables import Cases
from ...inputs.gates.schema import GateFile
from ...studies.solve import forces_kN
from ..beta.outcomes import Outcome
from ..code_checks import worst_by_check
from ..model.random_gate import RandomGate
from .hoisting import opened_in, opening
from .today import Today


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

    `values` are each limit state's at the representative thickness, and `ratios` those of the code checks. The
    case raises allowable values by its `allowable_factor`.

    A case that may be on either side has its reactions for the right.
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


def case_results(today: Today) -> dict[str, CaseResult]:
    model = today.model
    results = {name: _result(today, name, 1.0, 1.0, None) for name in model.cases}
    for name, rare in model.rare.items():
        results[name] = _result(
            today, name, rare.probability, rare.allowable_factor, today.outcome.given[name]
        )
    return results


def _result(today: Today, name: str, probability: float, factor: float, given: Outcome | None) -> CaseResult:
    model = today.model.given(name)
    effects = worst_by_check(today.effects, [name])
    rows = [effects[state.name] for state in model.limit_states if state.name in effects]
    checks = (row for row in worst_by_check(today.code_checks, [name]).values() if row.is_of_load)
    shell = model.analysis.shell
    forces = model.forces.cases[name]
    bearing = forces.loading.case.supports.bears(np.linspace(0, shell.mesh.layout.half_width, 200))
    hoist, holding = forces_kN(forces.loading.case, forces.nominal.balance)
    lifting = opening(model, name) if name in opened_in(model) else None
    return CaseResult(
        probability=probability,
        allowable_factor=factor,
        beta_given=given.beta if given else None,
        beta=with_probability(probability, given.beta) if given else None,
        governing=min(given.states, key=lambda state: given.states[state].beta) if given else None,
        values={row.check: row.demand for row in rows},
        ratios={row.check: row.ratio for row in checks},
        trunnions=_reactions(model, name),
        hoist_force_kN=lifting.hoist_force_kN if lifting else hoist,
        opening_force_kN=lifting.opening_force_kN if lifting else None,
        holding_force_kN=holding,
        sill_contact=float(bearing.mean()),
        stresses=shell_field(shell, forces.nominal.moved, model.worse_side()),
    )


def _reactions(model: RandomGate, name: str) -> tuple[Reaction, ...]:
    """Left, then right."""
    solved = model.forces.cases[name].nominal
    on_pins = model.corroding.probes["trunnion"].read_each(solved.moved, model.worse_side()[:, None], 1.0)[
        :, 0
    ]
    reactions = []
    for side, column in (("left", -1), ("right", 0)):
        forces = PinForces(*on_pins[:, column])
        reactions.append(
            Reaction(
                side=side,
                downstream_kN=float(forces.downstream) / 1e3,
                upward_kN=float(forces.upward) / 1e3,
                thrust_kN=float(forces.outward) / 1e3,
                tilting_moment_kNm=float(np.hypot(forces.about_downstream, forces.about_upward)) / 1e6,
                friction_moment_kNm=float(solved.pin_moments[column]) / 1e6,
            )
        )
    return tuple(reactions)
