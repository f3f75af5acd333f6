"""From a gate and its corrosion to the model that β is worked out on."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ....fem.halves import Halves
from ....fem.load_cases import LoadCase, Loading
from ....fem.sill import Sill
from ....geometry.components import Components
from ....reliability.message import Message
from ...inputs.gates.case_tables import OneSided
from ...inputs.gates.load_cases import holds_down, load_case, load_cases
from ...inputs.gates.standard import safety_factor
from ...studies.analysis import GateAnalysis, Progress
from ...studies.buckling import QuickBuckling, effective_lengths, longest, quick_buckling, usual_buckling
from ...studies.corrosion import Corroded
from ...studies.limit_states import buckling_factor, limit_states_of
from ...studies.published_method import ARM_GROUPS
from .checked_sites import checked_sites
from .corroding import Corroding
from .even_losses import EvenLosses
from .friction import implied_friction
from .gate_forces import exact_today, gate_forces
from .loss_field import Losses
from .member_losses import MemberLosses
from .pruning import could_govern
from .random_gate import RandomGate, Rare
from .random_loads import RandomLoads
from .shedding import with_shedding


def corroding_of(analysis: GateAnalysis, corroded: Corroded) -> Corroding:
    """Nothing is meshed yet, so a load case that cannot be built is refused at once."""
    gate = analysis.gate
    load_cases(gate)
    for name in gate.rare_cases:
        load_case(gate, name)
    return Corroding(analysis, Components(analysis.structure), corroded.condition, corroded.repairs)


def losses_of(corroding: Corroding, corroded: Corroded) -> Losses:
    options = corroding.analysis.gate.corrosion
    if corroding.by_members:
        return MemberLosses(
            corroding.components, corroded.condition, options.coating_life_years, options.future_rate_cov
        )
    return EvenLosses(
        corroding.components, corroded.groups, options.coating_life_years, corroded.condition.clocks
    )


def loads_of(corroding: Corroding, losses: Losses) -> RandomLoads:
    """The loads that β, the screens and all advice are worked out for."""
    mean_thickness = corroding.thickness(losses.typical(sds=0.0)).mean(axis=0)
    return RandomLoads(corroding.analysis.gate, implied_friction(corroding.analysis, mean_thickness))


class ForBuckling(NamedTuple):
    """Each element's thickness today, on its worse side."""

    with_long: np.ndarray
    with_short: np.ndarray | None  # None unless an arm has a patch that may be short


def thickness_for_buckling(corroding: Corroding, losses: Losses) -> ForBuckling:
    """The girders restrain an arm that is thin throughout better than one with a short loss, so both are tried."""
    depths = losses.typical()
    groups = corroding.condition.groups
    in_doubt = any(patch.may_be_short and groups[patch.plate] in ARM_GROUPS for patch in corroding.patches)
    with_short = corroding.thickness(depths, short=True).min(axis=0) if in_doubt else None
    return ForBuckling(corroding.thickness(depths).min(axis=0), with_short)


def buckling_today(
    analysis: GateAnalysis, thickness: ForBuckling, loads: RandomLoads, halves: Halves | None = None
) -> QuickBuckling:
    """The lowest mode and the arms' longest lengths in the usual cases."""
    head = loads.design_head()
    lengths = []
    if thickness.with_short is not None:
        lengths = [
            effective_lengths(analysis.in_case(case), thickness.with_short, head, halves, loads.pin_friction)
            for case in load_cases(analysis.gate)
        ]
    required = safety_factor(analysis.gate)
    buckling = usual_buckling(analysis, thickness.with_long, head, loads.pin_friction, required, halves)
    return replace(buckling, effective_lengths=longest([buckling.effective_lengths, *lengths]))


def random_gate(
    corroding: Corroding,
    losses: Losses,
    buckling: Callable[[], QuickBuckling],
    progress: Progress,
    *,
    pruned: bool = True,
) -> RandomGate:
    """The gate in its usual cases, which holds the rare ones. Unless it is `pruned`, it keeps every site.

    `buckling` gives the usual cases' modes, and so the arms' lengths. It is asked last, since it may be under way in
    another process.
    """
    analysis = corroding.analysis
    gate = analysis.gate
    loads = loads_of(corroding, losses)
    thickness = corroding.thickness(losses.typical()).min(axis=0)

    progress(Message("member forces"), 0.5)
    # Every rare case is set on the sill while the closed gate's factor is at hand.
    sill = Sill(analysis.halves, thickness)

    def settled(case: LoadCase) -> Loading:
        return sill.settled(Loading(analysis.shell, case), loads.design_head(), holds_down(gate))

    cases = {name: load_case(gate, name) for name in (*load_cases(gate), *gate.rare_cases)}
    loadings = {name: settled(case) for name, case in cases.items()}
    standard = analysis.standard
    factored = {
        name: settled(standard.factored(name, cases[name])) for name in cases if standard.dead_factors
    }

    def event_of(names: Collection[str], loads: RandomLoads, *, either_side: bool = False) -> RandomGate:
        own = {name: loadings.pop(name) for name in names}
        event = _event(corroding, losses, loads, own, either_side)
        event = _for_beta(event, pruned=pruned)
        if not factored:
            return event
        own = {name: factored.pop(name) for name in names}
        return replace(event, factored=_event(corroding, losses, loads, own, either_side))

    usual = event_of(load_cases(gate), loads)
    lengths = buckling().effective_lengths

    rare = {}
    for name, table in gate.rare_cases.items():
        progress(Message("load case {case}", case=name), 0.6)
        either_side = isinstance(table, OneSided) and table.side is None
        event = event_of([name], loads.in_rare(loadings[name].case), either_side=either_side)
        rare[name] = _rare(name, event.with_lengths(lengths), thickness)
    return replace(usual.with_lengths(lengths), rare=rare)


def _event(
    corroding: Corroding,
    losses: Losses,
    loads: RandomLoads,
    loadings: Mapping[str, Loading],
    either_side: bool,
) -> RandomGate:
    """The gate under some load cases that share their random loads, with all its sites."""
    analysis = corroding.analysis
    depths = losses.typical()
    nominal = loads.nominal()
    heads = [loads.design_head()] if loads.rare else [loads.nominal_head, loads.design_head()]
    forces = gate_forces(
        corroding,
        analysis.halves,
        depths,
        loadings,
        heads,
        float(nominal.friction[0]),
        either_side=either_side,
    )

    checks = [check for check in analysis.checks if not (check.mode.service and loads.rare)]
    thinnest = corroding.components.thinnest(depths)
    all_sites = [checked_sites(check, corroding, forces.cases, thinnest) for check in checks]
    all_sites = exact_today(forces, all_sites, depths, nominal)
    all_sites = [sites.in_first_case() if sites.check.mode.service else sites for sites in all_sites]
    return RandomGate(
        analysis=analysis,
        loads=loads,
        losses=losses,
        forces=forces,
        sites={sites.check.name: sites for sites in all_sites},
        limit_states=(),
    )


def _for_beta(event: RandomGate, *, pruned: bool) -> RandomGate:
    """With its limit states, and with what β needs of each site."""
    corroding = event.corroding
    depths = event.typical_depths()
    all_sites = [*event.sites.values()]
    if pruned:
        all_sites = [could_govern(event.forces, sites, depths, event.loads.nominal()) for sites in all_sites]
    if corroding.by_members:
        all_sites = with_shedding(event.forces, all_sites, corroding.thickness(depths).min(axis=0))
    return replace(
        event,
        sites={sites.check.name: sites for sites in all_sites},
        limit_states=limit_states_of(event.analysis.gate, (sites.check for sites in all_sites)),
    )


def _rare(name: str, event: RandomGate, thickness: np.ndarray) -> Rare:
    """A rare case with its lowest mode.

    Other loads share out otherwise among the arms, which then restrain each other otherwise. So the case takes the
    lengths that its own modes imply, where those are longer than the usual ones.
    """
    gate = event.analysis.gate
    table = gate.rare_cases[name]
    buckling = quick_buckling(
        event.analysis.in_case(name),
        thickness,
        event.loads.design_head(),
        buckling_factor(gate, name),
        event.forces.halves,
        loading=event.forces.cases[name].loading,
        friction=event.loads.pin_friction,
    )
    return Rare(
        table.probability, table.allowable_factor, event.with_lengths(buckling.effective_lengths), buckling
    )
