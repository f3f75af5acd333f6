"""A load case as data, and its load vectors on a model."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from .loads import Pressure, Ropes, WaterLoad, weight
from .model import ShellModel
from .states import States


@dataclass(frozen=True, kw_only=True)
class LoadCase:
    """Self-weight always acts. With no other argument this is the gate closed on its sill."""

    tailwater: float
    on_sill: bool = True
    water_loads: Mapping[str, WaterLoad] = field(default_factory=lambda: {"pressure": Pressure()})
    ropes: Ropes | None = None  # they balance the moment of everything else about the trunnions
    pin_radius: float = 0.0  # at which the pins' friction resists the ropes


@dataclass(frozen=True)
class Loading:
    """A case on a model. Load vectors are on the model's unknowns."""

    model: ShellModel
    case: LoadCase

    @cached_property
    def fixed(self) -> np.ndarray:
        return self.model.fixed(on_sill=self.case.on_sill)

    def water(self, head: float) -> np.ndarray:
        return self._balanced(sum(self._water_vectors(head).values(), np.zeros(self.model.dofs)))

    def weight(self, thickness: np.ndarray) -> np.ndarray:
        """From each element's thickness."""
        return self._balanced(self._vector(weight(self.model, thickness)))

    @cached_property
    def weights(self) -> np.ndarray:
        """(unknowns, zones): self-weight for a unit thickness."""
        return np.column_stack(
            [self.weight(1.0 * (self.model.mesh.zone == zone)) for zone in self.model.zones]
        )

    def loads(
        self, thickness: np.ndarray, head: float, water: float = 1.0, friction: float = 0.0
    ) -> np.ndarray:
        """(unknowns, sides), from the thickness of each side's elements. The ropes of the two sides pull alike."""
        own = np.column_stack([self._vector(weight(self.model, side)) for side in thickness])
        loads = own + (water * self.water(head) - self.opening_moment(own.mean(axis=1)) * self.pull)[:, None]
        return loads + self.pull[:, None] * self.pin_moment(self.force(loads.mean(axis=1)), friction)

    def force(self, loads: np.ndarray) -> np.ndarray:
        """(2, ...): the downstream and upward resultant of load vectors, on each half of the gate."""
        return loads.reshape(-1, 6, *loads.shape[1:])[:, :2].sum(axis=0) * self.model.halves / 2

    def pin_moment(self, force: np.ndarray, friction: np.ndarray | float) -> np.ndarray:
        """Of one pin's friction, under the `force` of all other loads."""
        # The pin carries the radial reaction and, at the same radius, the side thrust of inclined arms.
        slope = max(abs(math.tan(level.slope)) for level in self.model.mesh.layout.levels)
        moment, (downstream, upward) = np.zeros(force.shape[1:]), self._pulled
        for _ in range(4):  # the rope force changes the reaction by a few per cent
            reaction = np.hypot(force[0] + moment * downstream, force[1] + moment * upward)
            moment = friction * self.case.pin_radius * (1 + slope) * reaction
        return moment

    @cached_property
    def _pulled(self) -> np.ndarray:
        return self.force(self.pull)

    @cached_property
    def pull(self) -> np.ndarray:
        """The rope forces that turn each half of the gate open with a unit moment."""
        if self.case.ropes is None:
            return np.zeros(self.model.dofs)
        rope = self._vector(self.case.ropes.forces(self.model))
        return rope / self.opening_moment(rope)

    def resisting_moments(self, thickness: np.ndarray, head: float, friction: float) -> dict[str, float]:
        """What the ropes must overcome on the whole gate: weight, pins, and each water load by name."""
        vectors = self._water_vectors(head) | {"weight": self._vector(weight(self.model, thickness))}
        pins = self.pin_moment(self.force(self.water(head) + self.weight(thickness)), friction)
        return {name: -2 * self.opening_moment(v) for name, v in vectors.items()} | {"pins": 2 * float(pins)}

    def resultant(self, loads: np.ndarray) -> np.ndarray:
        """Force and moment about the origin of a vector on the model's unknowns."""
        nodal = loads.reshape(-1, 6)
        moments = np.cross(self.model.facets.points, nodal[:, :3]) + nodal[:, 3:]
        return np.concatenate([nodal[:, :3].sum(axis=0), moments.sum(axis=0)])

    def opening_moment(self, loads: np.ndarray) -> float:
        """About the trunnion axis, on each half of the gate."""
        return -float(self.resultant(loads)[5]) * self.model.halves / 2

    def _water_vectors(self, head: float) -> dict[str, np.ndarray]:
        loads, tailwater = self.case.water_loads, self.case.tailwater
        return {name: self._vector(load.forces(self.model, head, tailwater)) for name, load in loads.items()}

    def _vector(self, forces: np.ndarray) -> np.ndarray:
        return self.model.links.T @ np.pad(forces, ((0, 0), (0, 3))).ravel()

    def _balanced(self, vector: np.ndarray) -> np.ndarray:
        """Each load brings the rope force that balances its moment."""
        return vector - self.opening_moment(vector) * self.pull


@dataclass(frozen=True)
class LoadTable:
    """The loads at one head, as `vectors @ coefficients(states)`: water, each zone's weight, pin friction."""

    loading: Loading
    head: float

    @cached_property
    def vectors(self) -> np.ndarray:
        return np.column_stack([self.loading.water(self.head), self.loading.weights, self.loading.pull])

    def coefficients(self, states: States) -> np.ndarray:
        model = self.loading.model
        weights = [states.gravity * states.thickness[zone] for zone in model.zones]
        found = np.vstack([states.water, *weights])
        return np.vstack([found, self.loading.pin_moment(self._forces @ found, states.friction)])

    @cached_property
    def _forces(self) -> np.ndarray:
        return self.loading.force(self.vectors[:, :-1])
