"""The checks that β leaves out, made in any state of the gate: today's, and each one that advice names."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from ...fem.buckling.modes import find_modes
from ...fem.buckling.prestress import prestress
from ...fem.buckling.threshold import Threshold
from ...geometry.groups import GROUP_OF
from ...reliability.message import Message
from ..studies.buckling import MAX_ELEMENTS, BucklingMode, EffectiveLength, QuickBuckling
from . import open_points
from .limit_states import safety_factor
from .open_points import OpenPoint
from .random_gate import RandomGate
from .variables import TODAY, Scenario

Worsening = Callable[[float], Scenario]  # a path along which the gate gets worse

# The most by which a mesh that is not refined for a plate's mode has been seen to overrate its factor.
OVERRATED = 1.25
_CAUSES = {
    "bearing": Message("the bearing of an arm on its girder"),
    "buckling": Message("linear buckling"),
    "deflection": Message("the deflection limit"),
    "least_thickness": Message("the least thickness of a plate"),
    "model_range": Message("the loss of half a plate, where the model ends"),
    "overflow": Message("the top of the gate, since overflow is not modelled"),
    "slender_plate": Message("the slenderness of a plate"),
    "undetermined": Message("the verdict's open points"),
}


@dataclass(frozen=True)
class Screening:
    """Today's gate at the representative thickness. Buckling is that of the closed gate."""

    buckling: BucklingMode
    diaphragm_stress_MPa: float  # this and the next repeat the allowable table's row
    diaphragm_allowable_MPa: float
    effective_lengths: Mapping[str, EffectiveLength]  # the members' β use the longer of assumed and implied


@dataclass(frozen=True)
class Stop:
    """The kind of open point that ends a piece of advice before β does, and the part that it is found in."""

    kind: str
    part: str | None = None

    @property
    def text(self) -> Message:
        cause = _CAUSES[self.kind]
        return Message("{what} ({part})", what=cause, part=self.part) if self.part else cause


@dataclass(frozen=True)
class Reach:
    """How far along a path every check holds: None if not even at its start. Without a `stop`, to its end."""

    furthest: float | None
    stop: Stop | None


class Screen:
    """Each buckling test factors the gate anew, so a state with more steel than one that stood is taken to stand."""

    def __init__(self, model: RandomGate) -> None:
        self._model, analysis = model, model.analysis
        self._threshold = Threshold(analysis.closed, safety_factor(analysis.gate), MAX_ELEMENTS)
        self._today = 0.0  # the lowest buckling factor that is known to be true of today's gate
        self._stood: list[tuple[float, dict[str, float]]] = []

    def today(self, buckled: QuickBuckling) -> list[OpenPoint]:
        found = [*open_points.buckling(self._model.analysis.gate, buckled, lambda: self._stands(TODAY))]
        if not found:
            self._today = buckled.mode.factor / OVERRATED
            self._stood.append(self._state(TODAY))
        return found + self.by_formula(TODAY)

    def by_formula(self, scenario: Scenario) -> list[OpenPoint]:
        """Everything but buckling."""
        model, depths = self._model, self._model.variables.typical_depths(scenario)
        gate, structure = model.analysis.gate, model.analysis.structure
        found = [*open_points.thin_plates(gate, model.variables.typical_depths(scenario, sds=0.0))]
        if beyond := [*open_points.beyond_model(gate, depths)]:
            if scenario != TODAY:
                return found + beyond
            cases = {name: case.typical for name, case in model.cases.items()}
        else:
            cases = model.nominal(scenario)
        worst = {name: max(abs(case[name]) for case in cases.values()) for name in cases["closed"]}
        return [
            *found,
            *beyond,
            *open_points.slender_arms(structure, depths, local=True),
            *open_points.slender_others(gate, structure, depths, worst),
            *open_points.bearings(gate, structure, depths, worst),
            *open_points.deflections(model.limit_states, cases["closed"]),
        ]

    def reach(self, path: Worsening, low: float, high: float) -> Reach:
        stop = None
        if self.by_formula(path(high)):
            held, lost = _bisect(lambda x: not self.by_formula(path(x)), low, high, 1e-5)
            point = self.by_formula(path(lost))[0]
            stop = Stop(point.kind, point.part)
            if held is None:
                return Reach(None, stop)
            high = held
        if self._stands(path(high)):
            return Reach(high, stop)
        furthest = _bisect(lambda x: self._stands(path(x)), low, high, 0.07)[0]
        self._threshold.start_afresh()
        return Reach(furthest, Stop("buckling"))

    def what_buckles(self, scenario: Scenario) -> str:
        """The plate group, or the arm's kind of mode, as the unrefined mesh shows it."""
        head, depths = self._state(scenario)
        analysis = self._model.analysis
        state = prestress(analysis.closed, head, analysis.gate.thickness(depths))
        (mode,), _ = find_modes(state, 1, arms=False, tolerance=0.05)
        return GROUP_OF[mode.plate] if mode.plate else mode.kind

    def _state(self, scenario: Scenario) -> tuple[float, dict[str, float]]:
        variables = self._model.variables
        return variables.design_head(scenario), variables.typical_depths(scenario)

    def _far_from_buckling(self, head: float, depths: Mapping[str, float]) -> bool:
        """Plates that keep a share r of their thickness keep r³ of their stiffness, and no force grows by over 1/r."""
        structure, (own_head, own_depths) = self._model.analysis.structure, self._state(TODAY)
        now, then = structure.thinned(own_depths), structure.thinned(depths)
        kept = min(1.0, *(then[zone] / now[zone] for zone in now))
        return head == own_head and self._today * kept**4 >= safety_factor(self._model.analysis.gate)

    def _stands(self, scenario: Scenario) -> bool:
        head, depths = state = self._state(scenario)
        if any(
            head == h and all(depths[g] <= d + 1e-3 for g, d in known.items()) for h, known in self._stood
        ):
            return True
        if self._far_from_buckling(head, depths):
            return True
        if not self._threshold.stands(head, self._model.analysis.gate.thickness(depths)):
            return False
        self._stood.append(state)
        return True


def _bisect(
    holds: Callable[[float], bool], low: float, high: float, share: float
) -> tuple[float | None, float]:
    """The last x at which a check was seen to hold and the first at which not, given that it fails at `high`."""
    start, close = low, share * (high - low)
    while high - low > close:
        middle = (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)
    return (low, high) if low > start or (high > low and holds(low)) else (None, low)
