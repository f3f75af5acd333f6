"""From a gate and its corrosion to the model that the reliability is worked out on."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache, partial
from typing import Any

from ...fem.load_cases import Loading
from ...fem.sill import Sill
from ...geometry.components import Components
from ...geometry.message import Message
from ..inputs.gates.case_tables import OneSided
from ..inputs.gates.load_cases import holds_down, load_case, load_cases
from ..studies.analysis import GateAnalysis, Progress
from ..studies.aside import Aside
from ..studies.buckling import (
    QuickBuckling,
    effective_lengths,
    quick_buckling,
    with_longer_lengths,
)
from ..studies.corrosion import Corroded
from ..studies.limit_states import limit_states_of, safety_factor
from .corroding import Corroding
from .loss_field import MemberCorroding
from .member_gate import MemberGate
from .random_gate import RandomGate, Rare
from .random_loads import RandomLoads
from .shedding import with_shedding
from .stresses import gate_stresses
from .uniform_gate import UniformGate, UniformLosses

Buckling = Callable[[], QuickBuckling]


def corroding_of(analysis: GateAnalysis, corroded: Corroded) -> Corroding:
    """Nothing is meshed yet, so bad input is refused at once."""
    for name in ("hoisting", *analysis.gate.rare_cases)[not analysis.gate.hoisting.check :]:
        load_case(analysis.gate, name)
    return Corroding(analysis, Components(analysis.structure), corroded.condition)


def losses_of(corroding: Corroding, corroded: Corroded) -> Any:
    corrosion, components = corroding.analysis.gate.corrosion, corroding.components
    if corroding.by_members:
        return MemberCorroding(
            components, corroded.condition, corrosion.coating_life_years, corrosion.future_rate_cov
        )
    return UniformLosses(components, corroded.groups, corrosion.coating_life_years)


def start_buckling(corroding: Corroding, corroded: Corroded, aside: Aside) -> Buckling:
    """Today's."""
    analysis, gate = corroding.analysis, corroding.analysis.gate
    thickness = corroding.thickness(losses_of(corroding, corroded).typical()).min(axis=0)
    head = RandomLoads(gate).design_head()
    return aside.start(partial(quick_buckling, analysis.unsolved(), thickness, head, safety_factor(gate)))


def random_gate(
    corroding: Corroding,
    corroded: Corroded,
    progress: Progress,
    buckling: Buckling | None = None,
) -> tuple[RandomGate, QuickBuckling]:
    """Buckling gives the arms' lengths. Unless it is under way already it comes first, and leaves the factors that the
    forces are expanded with."""
    analysis, gate = corroding.analysis, corroding.analysis.gate
    loads, halves, losses = RandomLoads(gate), analysis.halves, losses_of(corroding, corroded)
    typical, heads = losses.typical(), (loads.nominal_head, loads.design_head())
    thickness = corroding.thickness(typical).min(axis=0)
    if buckling is None:
        progress(Message("buckling"), 0.0)
        buckling = cache(partial(quick_buckling, analysis, thickness, heads[1], safety_factor(gate), halves))
        buckling()
    progress(Message("member forces"), 0.5)
    # All rest on the sill while the closed gate's factor is at hand.
    sill = Sill(halves, thickness)
    rare = {
        name: sill.settled(Loading(analysis.shell, load_case(gate, name)), heads[1], holds_down(gate))
        for name in gate.rare_cases
    }

    def model(loadings: Mapping[str, Loading], own: RandomLoads, either_side: bool = False) -> RandomGate:
        stresses = gate_stresses(
            corroding,
            halves,
            typical,
            own.nominal(),
            heads[own.rare :],
            loadings,
            either_side=either_side,
        )
        stresses = with_shedding(stresses, thickness) if corroding.by_members else stresses
        return (MemberGate if corroding.by_members else UniformGate)(
            analysis=with_longer_lengths(analysis, buckling().effective_lengths),
            loads=own,
            limit_states=tuple(
                s for s in limit_states_of(gate, analysis.structure) if s.in_system or not own.rare
            ),
            stresses=stresses,
            losses=losses,
        )

    usual = model({name: Loading(analysis.shell, case) for name, case in load_cases(gate).items()}, loads)
    found = {}
    for name, table in gate.rare_cases.items():
        progress(Message("load case {case}", case=name), 0.6)
        either_side = isinstance(table, OneSided) and table.side is None
        given = model({name: rare.pop(name)}, RandomLoads(gate, rare=True), either_side)
        loading = given.stresses.cases[name].loading
        if not loading.case.pin_radius:
            # Other loads share out otherwise among the arms, which then restrain each other otherwise.
            given = given.with_lengths(effective_lengths(analysis, thickness, heads[1], halves, loading))
        found[name] = Rare(table.probability, table.allowable_factor, given)
    return replace(usual, rare=found), buckling()
