"""The whole gate: members, system, life and actions, with the open points beside them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ...reliability.message import Message
from ...reliability.modes import ModesResult
from ..inputs.gates.corrosion import Corroded
from ..studies.analysis import GateAnalysis, Progress, share
from ..studies.buckling import QUICK, EffectiveLength, quick_buckling, with_longer_lengths
from ..studies.published_method import target_of
from ..studies.rating.rate import Rating, rate
from .accuracy import AccuracyCheck, failed, model_checks, water_check
from .actions import Actions, actions_for, no_actions
from .allowable import Allowed, allowable_table
from .hoisting import Hoisting, hoisting_of
from .life import Life, life_of, no_life
from .limit_states import not_assessed, safety_factor
from .member_reliability import REMOTE, MemberResult, SystemResult, doubts, member_results, system_result
from .open_points import OpenPoint
from .random_gate import COVERED, RandomGate, random_gate
from .screening import Screen, Screening
from .variables import Scenario, Variables

# No lower water level and no repair of a plate group closes an open point of these kinds.
_LASTING = ("accuracy", "perforation")
# A rating is a weighted mean, which one remote limit state with a β of 25 would swamp.
RATED_BETA_CAP = 5.0


@dataclass(frozen=True, kw_only=True)
class WholeGate:
    members: Mapping[str, MemberResult]
    system: SystemResult
    allowable: Mapping[str, Allowed]
    not_assessed: tuple[str, ...]
    life: Life
    actions: Actions
    hoisting: Hoisting | None
    screening: Screening
    rating: Rating | None
    checks: tuple[AccuracyCheck, ...]
    open_points: tuple[OpenPoint, ...]
    warnings: tuple[str, ...]


def assess_whole(
    analysis: GateAnalysis, corroded: Corroded, found: Sequence[OpenPoint], progress: Progress
) -> WholeGate:
    """`found` are the open points that are known already."""
    gate = analysis.gate
    target, variables = target_of(gate), Variables(gate, corroded.groups)
    progress("buckling", 0.0)
    up_to = max(QUICK, 1.02 * safety_factor(gate))
    buckled = quick_buckling(analysis, variables.typical_depths(), head=variables.design_head(), up_to=up_to)
    analysis = with_longer_lengths(analysis, buckled.effective_lengths)
    model = random_gate(analysis, corroded, share(progress, 0.15, 0.45))

    progress("members and system", 0.45)
    today = model.analyse()
    closed = model.closed_only().analyse() if gate.hoisting.check else today
    members, system = member_results(model, today, closed), system_result(model, today, closed, target)
    checks, screen = model_checks(model, today, closed), Screen(model)
    points = [*screen.today(buckled), *found, *failed(checks)]

    def withheld() -> bool:
        return any(system.passes or point.kind in _LASTING for point in points)

    if not withheld():
        life = life_of(model, screen, today, target, share(progress, 0.5, 0.65))
        actions = actions_for(model, screen, life, target, share(progress, 0.65, 0.95))
        if actions.highest_water.head_m is not None:
            checks.append(water_check(model, actions.highest_water.head_m))
            points += failed(checks[-1:])
    if withheld():
        life = no_life(model, today, target)
        actions = no_actions(model, life)
    allowable, rating = allowable_table(model), _rating(model, members)
    diaphragm = allowable["diaphragm_stress"]
    return WholeGate(
        members=members,
        system=replace(system, passes=system.passes and not points),
        allowable=allowable,
        not_assessed=not_assessed(analysis.structure),
        life=life,
        actions=actions,
        hoisting=hoisting_of(model),
        screening=Screening(buckled.mode, diaphragm.value, diaphragm.allowable, buckled.effective_lengths),
        rating=replace(rating, life=None) if rating and points else rating,
        checks=tuple(checks),
        open_points=tuple(points),
        warnings=(
            *_length_warnings(buckled.effective_lengths),
            *doubts(members, system),
            *_tail_warnings(model, today, life),
            *(rating.warnings if rating else ()),
        ),
    )


def _length_warnings(lengths: Mapping[str, EffectiveLength]) -> Iterator[str]:
    for plane, length in lengths.items():
        if length.larger_factor > length.assumed_factor:
            yield Message(
                "Buckling implies a longer arm than {key} = {assumed:.3g} assumes. The members' β and stresses use "
                "{used:.3f}; the published method keeps the gate file's.",
                key=f"stability.{plane}_length_factor",
                assumed=length.assumed_factor,
                used=length.larger_factor,
            )
        for level, factor in length.longer_by_level.items():
            yield Message(
                "The {member} buckles together with a more slender arm. Its β and stresses use {key} = {used:.3f}.",
                member=f"arm_{level}",
                key=f"stability.{plane}_length_factor",
                used=factor,
            )


def _tail_warnings(model: RandomGate, today: ModesResult, life: Life) -> Iterator[str]:
    for years in dict.fromkeys([0.0, life.remaining_years or 0.0]):
        then = Scenario(years=years)
        found = model.analyse(then, 1024) if years else today
        if found.beta < REMOTE and (beyond := model.beyond_model(found, then)) > 0.1:
            yield Message(
                "{years:.0f} years after the survey, {share:.0%} of the system's Pf comes from a whole plate group "
                "losing over {covered:.0%} of its thickness. That is the far tail of the depth distribution, where "
                "member forces are held at the reduced model's limit.",
                years=years,
                share=beyond,
                covered=COVERED,
            )


def _rating(model: RandomGate, members: Mapping[str, MemberResult]) -> Rating | None:
    gate = model.analysis.gate
    if gate.criteria.rating is None:
        return None
    computed: dict[str, float] = {}
    for state in model.limit_states:
        computed |= {
            leaf: min(members[state.name].beta, computed.get(leaf, RATED_BETA_CAP))
            for leaf in state.kind.rated
        }
    return rate(gate.beside(gate.criteria.rating), computed=computed)
