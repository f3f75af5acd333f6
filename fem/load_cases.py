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

    @cached_property
    def weights(self) -> np.ndarray:
        """(unknowns, zones): self-weight for a unit thickness."""
        return np.column_stack(
            [self._balanced(self._vector(weight(self.model, zone))) for zone in self.model.zones]
        )

    @cached_property
    def pull(self) -> np.ndarray:
        """The rope forces that turn each half of the gate open with a unit moment."""
        if self.case.ropes is None:
            return np.zeros(self.model.dofs)
        rope = self._vector(self.case.ropes.forces(self.model))
        return rope / self.opening_moment(rope)

    def resisting_moments(self, states: States) -> dict[str, float]:
        """What the ropes must overcome on the whole gate in one state: weight, pins, and each water load by name."""
        head = states.head[0]
        own = sum(self._vector(weight(self.model, zone)) * t for zone, t in states.one(0).items())
        vectors = {name: states.water[0] * vector for name, vector in self._water_vectors(head).items()}
        found = {
            name: -2 * self.opening_moment(v)
            for name, v in (vectors | {"weight": states.gravity[0] * own}).items()
        }
        return found | {"pins": 2 * float(LoadTable(self, head).coefficients(states)[-1, 0])}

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
        found = np.vstack([states.water, *weights, np.zeros(len(states))])
        if radius := self.loading.case.pin_radius:
            # The pin carries the radial reaction and, at the same radius, the side thrust of inclined arms.
            lever = radius * (1 + max(abs(math.tan(level.slope)) for level in model.mesh.layout.levels))
            for _ in range(4):  # the rope force changes the reaction by a few per cent
                found[-1] = states.friction * lever * np.hypot(*self._forces @ found)
        return found

    @cached_property
    def _forces(self) -> np.ndarray:
        """(2, vectors): downstream and upward resultant on each half of the gate."""
        nodal = self.vectors.reshape(-1, 6, self.vectors.shape[1])
        return nodal[:, :2].sum(axis=0) * self.loading.model.halves / 2
