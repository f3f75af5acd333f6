"""A load case as data, and its load vectors on a model."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from typing import Self

import numpy as np

from ..geometry.errors import GateError
from ..geometry.message import Message
from .hoists import Drag, Hoist
from .loads import Pressure, SkinPressure, WaterLoad, weight
from .model import ShellModel
from .states import States
from .supports import CLOSED, Supports

_ROUNDS = 300
_SEIZED = 0.1  # of the radius: a lever of friction that only the far tail of a random one reaches
_GUIDE = 400.0  # half the length of the leaf's edge on which a guide bears


@dataclass(frozen=True, kw_only=True)
class LoadCase:
    """Self-weight always acts. With no other argument this is the gate closed on its sill. Pairs are right and left."""

    tailwater: float
    head: float | None = None  # of a case that has its own
    supports: Supports = CLOSED
    lets_go: bool = False  # whether the sill does where it would have to pull; see `sill.settled`
    water_loads: Mapping[str, WaterLoad] = field(default_factory=lambda: {"pressure": Pressure()})
    shake: float = 0.0  # downstream, in g
    balance: Hoist | None = (
        None  # what takes the moment of everything else about the trunnions: the hoist, or a jam
    )
    balanced_by: tuple[float, float] = (1.0, 1.0)
    stalled: tuple[Hoist, float] | None = (
        None  # a hoist, and the force with which each side of it pulls on a jam
    )
    pin_radius: float = 0.0  # at which the pins' friction resists opening
    pin_friction: tuple[float | None, float | None] = (None, None)  # of a pin that has its own
    guide_friction: float = 0.0
    rope_stretch: float = (
        0.0  # of each of two ropes under its pull; 0 for a hoist that lets the leaf twist freely
    )

    @property
    def symmetric(self) -> bool:
        return self.balanced_by[0] == self.balanced_by[1] and self.pin_friction == (None, None)

    def mirrored(self) -> Self:
        return replace(self, balanced_by=self.balanced_by[::-1], pin_friction=self.pin_friction[::-1])

    def head_for(self, head: float) -> float:
        return head if self.head is None else self.head

    def pressure(self, height: np.ndarray, head: float) -> np.ndarray:
        """All that is normal to the skin."""
        loads = (load for load in self.water_loads.values() if isinstance(load, SkinPressure))
        return np.sum([load.at(height, self.head_for(head), self.tailwater) for load in loads], axis=0)


@dataclass(frozen=True)
class Loading:
    """A case on a model. Load vectors are (unknowns, sides), with one side if the case is symmetric; the left one is
    held as its mirror image. Each comes with the force that balances its moment about the trunnions."""

    model: ShellModel
    case: LoadCase

    @cached_property
    def fixed(self) -> np.ndarray:
        return self.model.fixed(self.case.supports)

    @property
    def sides(self) -> int:
        return 1 if self.case.symmetric else 2

    def water(self, head: float) -> np.ndarray:
        return self._balanced(sum(self.water_vectors(head).values(), np.zeros(self.model.dofs))[:, None])

    def weight(self, thickness: np.ndarray) -> np.ndarray:
        """From each element's thickness, or from that on each side."""
        own = [self.vector(weight(self.model, side, self.case.shake)) for side in np.atleast_2d(thickness)]
        return self._balanced(np.column_stack(own))

    @cached_property
    def actions(self) -> np.ndarray:
        """(unknowns, sides, actions) whose `amounts` follow from the reactions: a unit moment of friction in the pins;
        then, if the sides differ, a unit push of each guide of each side with its friction, and a stalled hoist."""
        pins = np.zeros(self.model.dofs)
        pins[6 * self.model.trunnions + 5] = bool(self.case.pin_radius)
        if self.case.symmetric:
            return self._balanced(pins[:, None])[..., None]
        layout, each = self.model.mesh.layout, [pins]
        for angle in (layout.girder_angles[0], layout.girder_angles[-1]):
            reach = _GUIDE / layout.radius
            drag = Drag(layout.half_width, angle - reach, angle + reach).forces(self.model)
            push = np.outer(np.linalg.norm(drag, axis=1), [0.0, 0.0, 1.0])
            each.append(-self.vector(push + self.case.guide_friction * drag))
        found = [np.outer(one, side) for one, side in product(each, np.eye(2))]
        if self.case.stalled:
            found.append(self.case.stalled[1] * self.vector(self.case.stalled[0].forces(self.model))[:, None])
        return np.stack([self._balanced(one) for one in found], axis=-1)

    def amounts(self, reactions: np.ndarray, own: np.ndarray, friction: np.ndarray | float) -> np.ndarray:
        """(actions, ...), from the `reactions` (6, ...) to all other loads and the actions' `own` (6, actions).

        Reactions are the downstream and upward force on the right pin and on the left, and the force to the right that
        the gate puts on its lower and its upper guides' supports. Those are in its middle, so the guides push
        on its edges until they carry nothing.
        """
        # The pin carries the radial reaction and, at the same radius, the side thrust of inclined arms.
        slope = max(abs(math.tan(level.slope)) for level in self.model.mesh.layout.levels)
        found = np.zeros((own.shape[1], *reactions.shape[1:]))
        found[6:] = 1.0
        for _ in range(_ROUNDS):
            before, total = found.copy(), reactions + np.tensordot(own, found, 1)
            for side, given in enumerate(self.case.pin_friction[: self.sides]):
                lever = (friction if given is None else given) * self.case.pin_radius * (1 + slope)
                found[side] = np.minimum(lever, _SEIZED * self.model.mesh.layout.radius) * np.hypot(
                    *total[2 * side : 2 * side + 2]
                )
            for action, (guide, way) in enumerate(product((4, 5), (1, -1)) if self.sides > 1 else (), 2):
                net = before[2 * guide - 6] - before[2 * guide - 5] + total[guide]
                found[action] = np.maximum(way * net, 0.0)
            if np.all(np.abs(found - before) <= 1e-7 * np.abs(found) + 1e-3):
                return found
        raise GateError(
            Message(
                "the gate binds: friction grows as fast as the hoist's force, so none would lift it. "
                "Check the case's guide_friction; a gate that does bind is the case [cases.jammed]"
            )
        )

    def symmetric_reactions(self, loads: np.ndarray) -> np.ndarray:
        """As `amounts` takes them, for (unknowns, ...) on each side of a gate that is off its sill."""
        force = loads.reshape(-1, 6, *loads.shape[1:])[:, :2].sum(axis=0) * self.model.halves / 2
        return np.concatenate([force, force, 0 * force])

    @cached_property
    def lever(self) -> float:
        """Of the force that balances the rest."""
        return self.opening_moment(self._balance)

    def unbalanced_moments(self, thickness: np.ndarray, head: float) -> dict[str, float]:
        """What resists opening on the whole gate, but for the `actions`: its weight, and each water load by name."""
        vectors = self.water_vectors(head) | {
            "weight": self.vector(weight(self.model, thickness, self.case.shake))
        }
        return {name: -2 * self.opening_moment(vector) for name, vector in vectors.items()}

    def resultant(self, loads: np.ndarray) -> np.ndarray:
        """Force and moment about the origin of a vector on the model's unknowns."""
        nodal = loads.reshape(-1, 6)
        moments = np.cross(self.model.facets.points, nodal[:, :3]) + nodal[:, 3:]
        return np.concatenate([nodal[:, :3].sum(axis=0), moments.sum(axis=0)])

    def opening_moment(self, loads: np.ndarray) -> float:
        """About the trunnion axis, on each half of the gate."""
        return -float(self.resultant(loads)[5]) * self.model.halves / 2

    def water_vectors(self, head: float) -> dict[str, np.ndarray]:
        levels = self.case.head_for(head), self.case.tailwater
        return {
            name: self.vector(load.forces(self.model, *levels))
            for name, load in self.case.water_loads.items()
        }

    def vector(self, forces: np.ndarray) -> np.ndarray:
        return self.model.links.T @ np.pad(forces, ((0, 0), (0, 3))).ravel()

    @cached_property
    def _balance(self) -> np.ndarray:
        assert self.case.balance
        found = self.vector(self.case.balance.forces(self.model))
        if self.opening_moment(found) < 0.02 * self.model.mesh.layout.radius:
            raise GateError(
                Message(
                    "a pull from the hoist would not open the gate: "
                    "check hoisting.hoist_upstream_m and hoist_height_m"
                )
            )
        return found

    def _balanced(self, vectors: np.ndarray) -> np.ndarray:
        if self.case.balance is None:
            return vectors
        shares = np.array(self.case.balanced_by[: self.sides]) / np.mean(self.case.balanced_by)
        return vectors - self.opening_moment(vectors.mean(axis=1)) / self.lever * np.outer(
            self._balance, shares
        )


@dataclass(frozen=True)
class LoadTable:
    """A symmetric case's loads at one head, as `vectors @ coefficients(states)`: water, each zone's weight, pin
    friction."""

    loading: Loading
    head: float

    @cached_property
    def vectors(self) -> np.ndarray:
        loading, mesh = self.loading, self.loading.model.mesh
        weights = [loading.weight(1.0 * (mesh.zone == zone)) for zone in mesh.zones]
        return np.hstack([loading.water(self.head), *weights, loading.actions[..., 0]])

    def coefficients(self, states: States) -> np.ndarray:
        weights = [states.gravity * states.thickness[zone] for zone in self.loading.model.zones]
        found, reactions = np.vstack([states.water, *weights]), self._reactions
        return np.vstack(
            [found, self.loading.amounts(reactions[:, :-1] @ found, reactions[:, -1:], states.friction)]
        )

    @cached_property
    def _reactions(self) -> np.ndarray:
        return self.loading.symmetric_reactions(self.vectors)
