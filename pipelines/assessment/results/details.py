"""What an assessment says of today's gate beyond its β. None of it changes β."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...studies.rating.rate import Rating, rate
from ...studies.vibration import Frequencies, frequencies_of
from ..code_checks import CodeCheck
from ..repairs.plate_welds import plate_welds
from .allowable import Allowed, allowable_table
from .arms import ArmForces, arms_today
from .cases import CaseResult, case_results
from .corroded_members import (
    Correlation,
    CorrodedMember,
    MemberMap,
    correlation_of,
    corroded_members,
    member_map,
)
from .either_side import EitherSide, either_side
from .hoisting import Hoisting, hoisting_of
from .measured import Measured, measured_stresses
from .today import Today

# A rating is a weighted mean, which one remote limit state with a β of 25 would swamp.
RATED_BETA_CAP = 5.0


@dataclass(frozen=True, kw_only=True)
class Details:
    """The uniform model has nothing to say of single members, or of the correlation length."""

    allowable: Mapping[str, Allowed]
    arms: tuple[ArmForces, ...]
    cases: Mapping[str, CaseResult]
    hoisting: Hoisting | None
    measured: tuple[Measured, ...]
    plate_welds: tuple[CodeCheck, ...]
    member_corrosion: Mapping[str, CorrodedMember] | None
    member_map: MemberMap | None
    correlation: Correlation | None
    either_side: Mapping[str, EitherSide]
    vibration: Frequencies | None
    rating: Rating | None


def details_of(today: Today, *, in_brief: bool = False) -> Details:
    """`in_brief`, β is not worked out again under other assumptions."""
    model = today.model
    gate = model.analysis.gate
    by_members = model.corroding.by_members
    members = corroded_members(model, today.effects) if by_members else None
    correlation = correlation_of(model, today.system.beta) if by_members and not in_brief else None
    return Details(
        allowable=allowable_table(today.code_checks, [*model.cases, *(model.rare if model.factored else ())]),
        arms=arms_today(model, today.effects),
        cases=case_results(today),
        hoisting=hoisting_of(model, None if in_brief else today.system.target),
        measured=tuple(measured_stresses(model)),
        plate_welds=tuple(plate_welds(model, model.corroding.repairs, today.effects)),
        member_corrosion=members,
        member_map=member_map(model, members) if members else None,
        correlation=correlation,
        either_side={} if in_brief else either_side(model, today.system, correlation),
        vibration=frequencies_of(model.analysis, model.worse_side()) if gate.vibration else None,
        rating=_rating(today),
    )


def _rating(today: Today) -> Rating | None:
    gate = today.model.analysis.gate
    if gate.criteria.rating is None:
        return None
    computed: dict[str, float] = {}
    for state in today.model.limit_states:
        for leaf in state.mode.rated:
            computed[leaf] = min(today.members[state.name].beta, computed.get(leaf, RATED_BETA_CAP))
    return rate(gate.beside(gate.criteria.rating), computed=computed)
