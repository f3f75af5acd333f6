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
from ..studies.buckling import QuickBuckling, with_longer_lengths
from ..studies.corrosion import Corroded
from ..studies.limit_states import limit_states_of
from .corroding import Corroding
from .loading import buckling_today, loads_on, rare_case
from .loss_field import MemberCorroding
from .member_gate import MemberGate
from .random_gate import RandomGate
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
    losses = losses_of(corroding, corroded)
    thickness = corroding.thickness(losses.typical()).min(axis=0)
    loads = loads_on(corroding, losses.typical(sds=0.0))
    return aside.start(partial(buckling_today, corroding.analysis.unsolved(), thickness, loads))


def random_gate(
    corroding: Corroding,
    corroded: Corroded,
    progress: Progress,
    buckling: Buckling | None = None,
) -> tuple[RandomGate, QuickBuckling]:
    """Buckling gives the arms' lengths. Unless it is under way already it comes first, and leaves the factors that the
    forces are expanded with."""
    analysis, gate = corroding.analysis, corroding.analysis.gate
    halves, losses = analysis.halves, losses_of(corroding, corroded)
    loads = loads_on(corroding, losses.typical(sds=0.0))
    typical, heads = losses.typical(), (loads.nominal_head, loads.design_head())
    thickness = corroding.thickness(typical).min(axis=0)
    if buckling is None:
        progress(Message("buckling"), 0.0)
        buckling = cache(partial(buckling_today, analysis, thickness, loads, halves))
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
        loading = rare.pop(name)
        given = model({name: loading}, loads.in_rare(loading.case), either_side)
        found[name] = rare_case(name, given, thickness)
    return replace(usual, rare=found), buckling()
