"""Where the mesh is known to err on the unsafe side, and whether that could change this gate's verdict.

The size of each miss is the largest that was measured; see docs/validation.md.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from ....fem.hoists import Lug
from ....geometry.mesh import default_mesh_size
from ....reliability.index import beta_from_pf, pf_from_beta
from ....reliability.message import Message
from ...studies.limit_states import LimitState
from ..beta.gate_beta import analyse
from ..findings import Finding, Kind, OfLimitState
from ..model.nominal import nominal_demands
from ..model.random_gate import RandomGate
from ..results.members import MemberResult, SystemResult

# By what share of the true stress ours has been too low.
RIB_WITH_ARMS_AT_EDGES = 0.089
SKIN_AT_DIAPHRAGM = 0.10
GIRDER_AT_LUG = 0.20
# β has moved by this much under a widely scattered skin: one whose sd is this share of what remains, or more.
SCATTERED_SKIN_BETA, WIDE_SCATTER = 0.4, 0.10
GOVERNING_SHARE = 0.10  # of the gate's Pf, from which a check counts as governing


@dataclass(frozen=True)
class Miss:
    """One known weakness of the mesh, as it bears on one limit state."""

    cause: Message
    stress_factor: float = 1.0  # the true stress over ours
    beta_drop: float = 0.0  # beyond what that factor takes


def mesh_weaknesses(
    model: RandomGate, members: Mapping[str, MemberResult], system: SystemResult
) -> Iterator[Finding]:
    """A finding for each governing check with a known miss. It blocks if the misses together could lose the target."""
    misses = misses_of(model, members)
    touched = [state for state in model.limit_states if misses[state.name]]
    if not any(_could_govern(state, members[state.name], misses[state.name], system) for state in touched):
        return
    betas = betas_with_misses(model, misses)
    lowered_pf = {
        state.name: state.units * pf_from_beta(min(betas[state.name], members[state.name].beta))
        for state in touched
    }
    # Each check's rise in Pf is added in full, though checks that share a load tend to fail together.
    added_pf = sum(lowered_pf[state.name] - state.units * members[state.name].pf for state in touched)
    gate_beta = beta_from_pf(system.pf + min(added_pf, 0.99) * (1 - system.pf))
    loses_target = gate_beta < system.target <= system.beta

    for name, pf in lowered_pf.items():
        governs = pf > GOVERNING_SHARE * system.pf or (loses_target and pf == max(lowered_pf.values()))
        if governs:
            yield Finding(
                Kind.MESH_WEAKNESS if loses_target else Kind.MESH_NOTED,
                OfLimitState(name),
                Message(
                    "{member}: {cause}. With the mesh's known misses, the gate's β could be {lowered:z.2f} instead of "
                    "{beta:.2f}, against a target of {target:g}.",
                    member=name,
                    cause=reduce(_both, (miss.cause for miss in misses[name])),
                    lowered=gate_beta,
                    beta=system.beta,
                    target=system.target,
                ),
                Message("Run again with a mesh size of {size} mm.", size=math.floor(_fine_size(model))),
            )


def misses_of(model: RandomGate, members: Mapping[str, MemberResult]) -> dict[str, list[Miss]]:
    """By limit state."""
    is_fine = model.analysis.shell.mesh.size <= _fine_size(model)
    return {
        state.name: [] if is_fine else [*known_misses(model, state, members[state.name])]
        for state in model.limit_states
    }


def _fine_size(model: RandomGate) -> float:
    """That of the mesh against which the misses were measured."""
    return default_mesh_size(model.analysis.layout) / 2


def _both(first: Message, second: Message) -> Message:
    return Message("{first}; and {second}", first=first, second=second)


def _could_govern(state: LimitState, member: MemberResult, misses: list[Miss], system: SystemResult) -> bool:
    """Whether a check is worth analysing again. A factor f on its stress moves its lognormal resistance by ln f / σ
    standard deviations, and β cannot fall by more."""
    sigma = math.sqrt(math.log1p(state.cov**2))
    most_fall = sum(math.log(miss.stress_factor) / sigma + miss.beta_drop for miss in misses)
    most_pf = state.units * pf_from_beta(member.beta - most_fall)
    reaches_target = system.pf + most_pf > pf_from_beta(system.target) >= system.pf
    return most_pf > GOVERNING_SHARE * system.pf or reaches_target


def with_misses(model: RandomGate, misses: Mapping[str, list[Miss]]) -> RandomGate:
    """With each stress raised by as much as it has ever been too low."""
    factors = {name: math.prod(miss.stress_factor for miss in of_state) for name, of_state in misses.items()}
    return model.in_every_event(lambda gate: replace(gate, mesh_misses=factors))


def betas_with_misses(model: RandomGate, misses: Mapping[str, list[Miss]]) -> dict[str, float]:
    """Each limit state's β if all its `misses` are as large as they have ever been."""
    states = analyse(with_misses(model, misses), brief=True).states
    return {name: state.beta - sum(miss.beta_drop for miss in misses[name]) for name, state in states.items()}


def known_misses(model: RandomGate, state: LimitState, member: MemberResult) -> Iterator[Miss]:
    """Those that this gate's layout, loads and corrosion expose a limit state to."""
    if state.mode.name == "rib_bending" and _has_arms_at_edges(model):
        cause = Message(
            "with the arms at the gate's edges, the mesh has given a rib's stress {share:.1%} too low",
            share=RIB_WITH_ARMS_AT_EDGES,
        )
        yield Miss(cause, stress_factor=1 / (1 - RIB_WITH_ARMS_AT_EDGES))
    if state.mode.name == "girder_bending" and _is_pulled_by_lug(model, member.governing_case):
        cause = Message(
            "at a hoist's lug, the mesh has given a girder's stress {share:.0%} too low", share=GIRDER_AT_LUG
        )
        yield Miss(cause, stress_factor=1 / (1 - GIRDER_AT_LUG))
    if state.mode.name == "skin_stress":
        yield from _skin_misses(model, state, member)


def _has_arms_at_edges(model: RandomGate) -> bool:
    """Whether a girder's overhang is under half its depth, so that it is all joint."""
    layout = model.analysis.layout
    return layout.half_width - layout.arm_z < max(level.girder.height for level in layout.levels) / 2


def _is_pulled_by_lug(model: RandomGate, case: str) -> bool:
    load_case = model.given(case).forces.cases[case].loading.case
    hoist = load_case.stalled[0] if load_case.stalled else load_case.balance
    return isinstance(hoist, Lug)


def _skin_misses(model: RandomGate, state: LimitState, member: MemberResult) -> Iterator[Miss]:
    if (factor := _factor_at_diaphragms(model.given(member.governing_case), state)) > 1:
        cause = Message(
            "at a diaphragm, the mesh has given the skin's bending {share:.0%} too low",
            share=SKIN_AT_DIAPHRAGM,
        )
        yield Miss(cause, stress_factor=factor)
    if scatter := _scatter(model, state):
        cause = Message(
            "where the skin's corrosion is widely scattered, β has moved by up to {drop:g} with the mesh",
            drop=SCATTERED_SKIN_BETA,
        )
        yield Miss(cause, beta_drop=SCATTERED_SKIN_BETA * min(scatter / WIDE_SCATTER, 1.0))


def _factor_at_diaphragms(model: RandomGate, state: LimitState) -> float:
    """The skin's stress along the diaphragms, with the miss put right, over its highest stress anywhere."""
    stress = np.max([*nominal_demands(model, state.name).values()], axis=0)
    site_z = model.sites[state.name].sites.read_at[:, 1]
    layout = model.analysis.layout
    at_diaphragm = np.isin(site_z, [z for z in layout.frame_z if z in layout.bay_z])
    return float(stress[at_diaphragm].max(initial=0.0) / (1 - SKIN_AT_DIAPHRAGM) / stress.max())


def _scatter(model: RandomGate, state: LimitState) -> float:
    """The sd of a course's loss over its mean remaining thickness. The uniform model has no thin places, and so 0."""
    if model.analysis.gate.corrosion.model == "uniform":
        return 0.0
    course = model.components.index(state.members.members[0], "skin")
    mean_loss = model.typical_depths(sds=0.0)[course]
    sd = model.typical_depths(sds=1.0)[course] - mean_loss
    return float(sd / (model.components.design[course] - mean_loss))
