"""Whether a girder tips over sideways, once its imperfections are allowed for. β does not cover this."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ....fem.buckling.girder_tipping import TippingShapes
from ....fem.buckling.prestress import Prestress
from ....fem.forces import BeamForces
from ....fem.shell.assembly import compact
from ....fem.standards.beams import normal_stresses
from ....fem.standards.tipping import STOCKY, tipping_reduction, tipping_slenderness
from ....fem.supports import Supports
from ....geometry.structure import MemberSet
from ....reliability.message import Message
from ...inputs.gates.standard import safety_factor
from ..findings import Finding, Kind, OfMember
from ..model.nominal import worst_demands
from ..model.random_gate import RandomGate
from ..model.scenario import TODAY, Scenario

_LEAST_COMPRESSION = 1.0  # MPa, so that a flange which is nowhere compressed has a slenderness too


@dataclass(frozen=True)
class Tipping:
    """One open girder in one load case, at the representative thickness. Each factor is on the nominal loads."""

    girder: str
    case: str
    elastic_factor: float  # at which the perfect girder tips
    yield_factor: float  # at which its rear flange yields in compression
    required_factor: float

    @property
    def slenderness(self) -> float:
        return tipping_slenderness(self.yield_factor, self.elastic_factor)

    @property
    def factor(self) -> float:
        """At which the real girder tips."""
        return tipping_reduction(self.slenderness) * self.yield_factor

    @property
    def holds(self) -> bool:
        return self.slenderness <= STOCKY or self.factor >= self.required_factor


def tipping(checks: Iterable[Tipping]) -> Iterator[Finding]:
    """A finding for each girder that tips under the safety factor, in the case where it falls shortest."""
    failed = [check for check in checks if not check.holds]
    failed.sort(key=lambda check: check.factor / check.required_factor, reverse=True)
    for check in {check.girder: check for check in failed}.values():
        yield Finding(
            Kind.TIPPING,
            OfMember(check.girder),
            Message(
                "{case}: with its imperfections the {member} tips sideways at {factor:.2f} times the load, under the "
                "{required:.2f} that is needed; a perfect one would at {elastic:.2f}. β does not cover this.",
                case=check.case,
                member=check.girder,
                factor=math.floor(100 * check.factor) / 100,
                required=check.required_factor,
                elastic=check.elastic_factor,
            ),
            Message("Hold its rear flange with more diaphragms or with knee braces, or widen that flange."),
        )


def tipping_checks(model: RandomGate) -> Iterator[Tipping]:
    """Every open girder in every load case; one for each side of an unsymmetric case. A box does not tip."""
    structure = model.analysis.structure
    girders = [girder for girder in structure.sets_of("girder") if not girder.beams[0].section.closed]
    if not girders:
        return
    shapes = {girder.name: _shapes(model, girder) for girder in girders}
    for case, state, required in _stressed_states(model):
        softening = compact(state.softening())
        for girder in girders:
            elastic_factor = min(each.elastic_factor(softening) for each in shapes[girder.name])
            yield_factor = _yield_factor(model, girder, state.solution)
            yield Tipping(girder.name, case, elastic_factor, yield_factor, required)


def scaled_to(scenario: Scenario, checks: Sequence[Tipping], model: RandomGate) -> Iterator[Tipping]:
    """Today's checks in another state, with no new solution.

    Both factors fall as the girder's bending stress rises. The elastic one also falls with the square of the share
    that the web keeps, since it is the web that holds the rear flange.
    """
    for girder in model.analysis.structure.sets_of("girder"):
        webs = [model.components.index(girder.members[0], "girder_web", side) for side in (0, 1)]
        left_today, left_then = (
            model.components.design - model.typical_depths(state) for state in (TODAY, scenario)
        )
        kept = min(float((left_then / left_today)[webs].min()), 1.0)
        stress_today, stress_then = (
            worst_demands(model, f"{girder.name}_bending", state) for state in (TODAY, scenario)
        )
        for check in (check for check in checks if check.girder == girder.name):
            rise = max(stress_then[check.case], _LEAST_COMPRESSION) / max(
                stress_today[check.case], _LEAST_COMPRESSION
            )
            yield replace(
                check,
                elastic_factor=check.elastic_factor * kept**2 / rise,
                yield_factor=check.yield_factor / rise,
            )


def _shapes(model: RandomGate, girder: MemberSet) -> list[TippingShapes]:
    """Symmetric and antisymmetric, with the leaf on its sill and between guides.

    A leaf that sways or twists as a whole carries its girders along, but those modes are in the arms' own lengths.
    """
    halves, held = model.forces.halves, Supports(guided=True)
    return [
        TippingShapes.of(
            halves.model, girder.beams[0], halves.at(model.worse_side(), held, symmetric=symmetric)
        )
        for symmetric in (True, False)
    ]


def _stressed_states(model: RandomGate) -> Iterator[tuple[str, Prestress, float]]:
    """Each case's name, its stresses on one side, and the safety factor less what it raises the allowable stress by."""
    usual = safety_factor(model.analysis.gate)
    rare = [(case.model, max(usual / case.allowable_factor, 1.0)) for case in model.rare.values()]
    for in_cases, required in [(model, usual), *rare]:
        for case, forces in in_cases.forces.cases.items():
            if not forces.flipped:
                state = Prestress.of(
                    forces.nominal, model.forces.halves, model.worse_side(), in_cases.loads.design_head()
                )
                yield from ((case, side, required) for side in state.sides())


def _yield_factor(model: RandomGate, girder: MemberSet, solution: np.ndarray) -> float:
    """The yield stress over the greatest compression along the middle of the rear flange."""
    (beam,) = girder.beams
    forces = model.analysis.probes[girder.name].read_each(solution[:, None], model.worse_side()[:, None], 1.0)
    stresses = normal_stresses(beam, model.components.thinnest(model.typical_depths()), BeamForces(*forces))
    return beam.steel.fy(beam.thickest) / max(-float(np.min(stresses.rear)), _LEAST_COMPRESSION)
