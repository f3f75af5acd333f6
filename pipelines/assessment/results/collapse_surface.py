"""One load case's collapse factor against corrosion, yield stress, pin friction and water level, from a few
analyses."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from ....fem.collapse.region import Gate
from ....reliability.corrosion.loss import pearson
from ....reliability.load_factor import POINTS, load_factor_beta
from ....reliability.message import Message
from ...studies.analysis import Progress
from ...studies.collapse import CollapseResult, Thinned, follow, run_collapse
from ...studies.limit_states import LimitState
from ..model.corroding import Corroding
from ..model.random_gate import RandomGate

_DEEP, _WEAK = (
    2.5,
    0.8,
)  # the standard normal value at which a variable is tried, and the share of the yield stress
_FAR_BEYOND = 0.1  # of the plate's thickness
_PAST_TARGET = 1.0  # in β
_MOST_GAIN = 1.02  # by which the analysis at the likeliest failure may raise the surface


@dataclass(frozen=True)
class Trial:
    """One analysis. Corrosion is each member's mean depth plus so many standard deviations."""

    corrosion_sds: float
    yield_share: float  # of the nominal yield stress
    friction: float
    head_m: float
    factor: float  # a lower bound unless it converged
    converged: bool


def thinned_by(corroding: Corroding, depths: np.ndarray) -> Thinned:
    """From each component's depth, and with the local damage."""
    components = corroding.components
    deepest = {
        group: float(depths[components.groups == group].max()) for group in components.structure.thinnest
    }
    return Thinned(corroding.thinnest(depths), deepest, True)


def unplaced(corroding: Corroding, typical: np.ndarray) -> Iterator[str]:
    """The reading that lies furthest beyond the depth that its member is given, if that is far."""
    components, deepest = corroding.components, corroding.deepest_readings()
    depths = typical + corroding.worst_patch()
    beyond = (deepest - depths) / components.design
    index = int(beyond.argmax())
    if beyond[index] > _FAR_BEYOND:
        yield Message(
            "The nonlinear analysis thins the {group} of the {member} by {depth:.1f} mm, yet one reading there shows "
            "{deepest:.1f} mm. Enter that place as local damage to have it counted.",
            group=str(components.groups[index]),
            member=str(components.names[index]),
            depth=float(depths[index]),
            deepest=float(deepest[index]),
        )


class CollapseSurface:
    """Each variable's effect is found with the others as they are today, and the effects multiply. Until it is
    `refined`, less corrosion and stronger steel earn nothing, and weaker steel costs in proportion."""

    def __init__(self, model: RandomGate, case: str, strength: LimitState, progress: Progress) -> None:
        self._model, self._progress, self._strength = model, progress, strength
        self._analysis, nominal = model.analysis, model.loads.nominal()
        own = model.forces.cases[case].loading.case
        thinned = thinned_by(model.corroding, model.typical_depths())
        self._gate = Gate(
            model=self._analysis.shell,
            case=own,
            head=float(nominal.head[0]),
            friction=float(nominal.friction[0]),
            thickness=np.zeros(0),
        )
        today, found = run_collapse(self._analysis.in_case(case), thinned, progress, self._gate_at({}))
        deep = unplaced(model.corroding, model.typical_depths())
        self.today: CollapseResult = replace(today, warnings=(*today.warnings, *deep))
        self._imperfection, self._correction = found.imperfection, 1.0
        del found
        self.trials = [self._trial({}, today.carried, today.converged)]
        self._values, self._found = self._variables(), dict[str, list[tuple[float, float]]]()
        for name in (name for name in self._values if name not in ("strength", "water")):
            value = float(np.interp(_DEEP, POINTS, self._values[name]))
            self._try(name, max(value, 1.1 * self._today(name)))

    def beta(self) -> float:
        return self._solved()[0]

    def refine(self, target: float) -> None:
        """With further analyses. The last is at the likeliest failure, or on the way to it if β is far over `target`.

        The surface need only be right where it could decide. Far beyond that, plates are so thin that one analysis
        takes many times the time and the memory of all the others.
        """
        if "corrosion" in self._values:
            self._try("corrosion", 0.0)
        self._try("strength", _WEAK)
        beta, at_failure = self._solved()
        furthest = max(target, 0.0) + _PAST_TARGET
        way = furthest / max(beta, furthest)
        likeliest = {name: way * u for name, u in zip(self._values, at_failure, strict=True)}
        there = {
            n: float(np.interp(u, POINTS, self._values[n])) for n, u in likeliest.items() if n != "water"
        }
        expected = self.today.carried * math.prod(
            float(self._effect(n, np.array(x))) for n, x in there.items()
        )
        self._correction = min(self._run(there, expected) / expected, _MOST_GAIN)

    def _solved(self) -> tuple[float, list[float]]:
        options = self._analysis.gate.collapse_options
        terms = [self._effect(name, values) for name, values in self._values.items()]
        return load_factor_beta(
            terms, options.model_bias * self.today.carried * self._correction, options.model_cov
        )

    def _variables(self) -> dict[str, np.ndarray]:
        """Their values at the standard normal `POINTS`."""
        model, loads, state = self._model, self._model.loads, self._strength
        mean = model.typical_depths(sds=0.0)
        sd, spread = model.typical_depths() - mean, math.sqrt(math.log1p(state.cov**2))
        # Either side may be the one that collapses, so the weaker of two steels counts.
        weaker = special.ndtri(-np.expm1(special.log_ndtr(-POINTS) / 2))
        found = {"strength": state.bias * np.exp(spread * weaker - spread**2 / 2)}
        if sd.any():
            own = model.components.groups == self.today.place.plate if self.today.place else sd > 0
            skew = np.clip(2 * (sd / np.maximum(mean, 1e-9))[own].max(), 0.5, 2.0)
            found["corrosion"] = pearson(np.array(100.0), np.array(1.0), skew, POINTS) - 100.0
        for column, name in enumerate(loads.names):
            drawn = loads.at(np.outer(POINTS, np.eye(len(loads.names))[column]))
            if name == "water_level":
                found["head"] = drawn.head
            elif name == "water_load":
                found["water"] = drawn.water
            elif self._gate.case.pin_radius and self._gate.friction:
                found["friction"] = drawn.friction
        return found

    def _today(self, name: str) -> float:
        return {"friction": self._gate.friction, "head": self._gate.head}.get(name, 1.0)

    def _effect(self, name: str, values: np.ndarray) -> np.ndarray:
        """On the factor, as a share of today's."""
        if name == "water":
            return 1 / np.maximum(values, 1e-3)
        today, found = self._today(name), sorted(self._found.get(name, []))
        if name == "strength":
            if not found:
                return np.minimum(values, 1.0)
            return values ** np.clip(math.log(found[0][1]) / math.log(_WEAK), 0.0, 1.0)
        far, share = found[-1][0], min(found[-1][1], 1.0)
        way = (values - today) / (far - today)
        if name == "friction":  # its stresses add to the others
            return 1 / np.maximum(1 + (1 / share - 1) * way, 0.5)
        if name == "head":
            return share**way
        less = np.interp(values, [0.0, 1.0], [max(found[0][1], 1.0) if len(found) > 1 else 1.0, 1.0])
        return np.where(way < 0, less, np.maximum(1 - (1 - share) * way, 0.01))

    def _try(self, name: str, value: float) -> None:
        self._found.setdefault(name, []).append(
            (value, self._run({name: value}, self.today.carried) / self.today.carried)
        )

    def _run(self, changes: Mapping[str, float], guess: float) -> float:
        """With the imperfection that was worst today."""
        found = follow(self._analysis, self._gate_at(changes), guess, self._progress, self._imperfection)
        self.trials.append(self._trial(changes, float(found.factor), found.path.collapsed))
        return max(float(found.factor), 1e-3)

    def _gate_at(self, changes: Mapping[str, float]) -> Gate:
        mean, (sds, strength, friction, head) = self._model.typical_depths(sds=0.0), self._all(changes)
        thickness = self._model.corroding.thinnest(
            np.maximum(mean + sds * (self._model.typical_depths() - mean), 0.0)
        )
        return replace(
            self._gate, thickness=thickness, strength=strength, friction=friction, head=head
        ).evened()

    def _all(self, changes: Mapping[str, float]) -> list[float]:
        return [
            changes.get(name, self._today(name)) for name in ("corrosion", "strength", "friction", "head")
        ]

    def _trial(self, changes: Mapping[str, float], factor: float, converged: bool) -> Trial:
        corrosion, strength, friction, head = self._all(changes)
        return Trial(corrosion, strength, friction, self._gate.case.head_for(head) / 1e3, factor, converged)
