"""The model of an assessment with no scatter in the water, at any level and pin friction."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ....reliability.message import Message
from ...inputs.gates.load_cases import load_case, pin_diameter_mm
from ...inputs.gates.schema import GateFile, Load
from ...studies.analysis import GateAnalysis
from ..advice.arm_lengths import with_lengths_at
from ..beta.accuracy import AccuracyCheck, Verified, correction_limit, verified
from ..beta.gate_beta import governing, system_beta
from ..beta.outcomes import REMOTE
from ..model.random_gate import RandomGate
from ..model.scenario import Scenario

Point = tuple[float, float]  # a head in metres, and a pin friction

_LENGTHS_AT = 3


def cases_left_out(gate: GateFile) -> list[str]:
    """The rare cases that belong to one water level: those with their own, and ice, which may be worst at any."""
    return [name for name in gate.cases.named if name == "ice" or load_case(gate, name).head is not None]


def without_scatter(gate: GateFile, frictions: Sequence[float] | None) -> GateFile:
    """The gate under water whose weight is known, without the cases that are left out.

    Frictions that are asked for are known too. The model is built for the highest, so that it keeps every place that
    friction can make govern.
    """
    changes: dict[str, object] = {
        "load": Load(reference_years=gate.load.reference_years, factor_mean=1.0, factor_cov=0.0),
        "cases": gate.cases.model_copy(update=dict.fromkeys(cases_left_out(gate))),
    }
    if frictions is not None:
        known = {"trunnion_friction": max(frictions), "trunnion_friction_cov": 0.0}
        changes["hoisting"] = gate.hoisting.model_copy(update=known)
    return gate.model_copy(update=changes).altered_from(gate.as_surveyed)


class FixedLevels:
    """β at any point, `years` after the survey.

    `assess` holds its stress against a full solution, and finds the arms' lengths under its own loads. To do both at
    every point would take minutes, so like points share them.
    """

    def __init__(self, model: RandomGate, years: float) -> None:
        self.model = model
        self.years = years
        self._betas: dict[Point, float] = {}
        self._checks: dict[tuple[str | None, str, int], Verified] = {}
        self._check_at: dict[Point, Verified] = {}
        self._lengths: dict[Point, GateAnalysis] = {}

    def scenario(self, head: float, friction: float) -> Scenario:
        """A pin that is only assumed is sized for each level, as `assess` sizes it. A scenario only ever thickens it,
        so here a thinner pin acts as less friction."""
        thinner = min(self.model.loads.pin_at(1e3 * head), 1.0)
        return Scenario(years=self.years, head=1e3 * head, friction=friction * thinner)

    def beta(self, head: float, friction: float) -> float:
        point = head, friction
        if point not in self._betas:
            self._check_at[point] = self._checked(point)
            model = self._check_at[point].model
            if self._lengths:
                nearest = min(self._lengths, key=lambda known: math.dist(known, point))
                model = replace(model, analysis=self._lengths[nearest])
            self._betas[point] = system_beta(model, self.scenario(*point))
        return self._betas[point]

    def _checked(self, point: Point) -> Verified:
        """Linearised forces err by how deep the corrosion is where the gate fails, and hardly by the load. So one full
        solution serves all points that fail by the same check, at the same whole number of sds in the corrosion."""
        scenario = self.scenario(*point)
        likeliest = governing(self.model, scenario)
        sds = max(likeliest.jc_beta, 0.0) * math.sqrt(1 - likeliest.importance["resistance"])
        key = likeliest.rare, likeliest.state.name, round(min(sds, REMOTE))
        if key not in self._checks:
            self._checks[key] = verified(self.model, scenario)
        return self._checks[key]

    def find_lengths(self, points: Iterable[Point], as_stated: GateAnalysis, target: float) -> None:
        """The arms' lengths anew, at the few of these points whose β is nearest to the target."""

        def off_target(point: Point) -> float:
            return abs(system_beta(self.model, self.scenario(*point)) - target)

        with_stated_lengths = replace(self.model, analysis=as_stated)
        for point in sorted(set(points), key=off_target)[:_LENGTHS_AT]:
            self._lengths[point] = with_lengths_at(with_stated_lengths, self.scenario(*point)).analysis

    def accuracy(self, point: Point, target: float) -> AccuracyCheck:
        """Of the stress there. Later years lie far from the linearised gate, so any correction is expected in them."""
        limit = correction_limit(self.beta(*point), target)
        where = Message("at a head of {head:g} m", head=point[0])
        return self._check_at[point].check(where, math.inf if self.years else limit)


def assumptions(gate: GateFile, heads: Sequence[float], frictions: Sequence[float] | None) -> Iterator[str]:
    """What a reader must know to use these Pf."""
    yield Message(
        "Pf is given the water level, which is not random here. It holds the scatter of the strength and the corrosion."
    )
    if gate.water.tailwater_m:
        yield Message("The tailwater stays at {head:g} m, whatever the head.", head=gate.water.tailwater_m)
    if gate.hoisting.check:
        yield Message("At each level the gate is both closed and at the start of hoisting.")
    else:
        yield Message(
            "hoisting.check is false: the gate is not opened at these levels, and friction acts only in a jam."
        )
    if gate.hoisting.trunnion_friction_cov:
        yield (
            Message("The pin friction scatters about its value, as the gate file says.")
            if frictions is None
            else Message("Each pin friction is taken as known, without the gate file's scatter.")
        )
    if len({pin_diameter_mm(gate, 1e3 * head) for head in (*heads, gate.water.head_m)}) > 1:
        yield Message(
            "The pin's diameter is assumed, and is sized for each level: give hoisting.pin_diameter_mm."
        )
    left_out = cases_left_out(gate)
    if kept := [name for name in gate.cases.named if name not in left_out]:
        yield Message(
            "These cases count at every level, with their probability in {years:g} years, which overstates one "
            "year's: {groups}.",
            years=gate.load.reference_years,
            groups=", ".join(kept),
        )
    if left_out:
        yield Message(
            "These cases belong to one water level, and are left out: {groups}.", groups=", ".join(left_out)
        )
