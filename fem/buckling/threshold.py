"""Whether a gate buckles under a given multiple of its load, asked of one state after another.

No mode lies below λ exactly when K − λ G can be factored, so none has to be sought. The mesh and the factors' layout
are kept from state to state and from case to case, since making them costs more than the factoring does.
"""

import sys
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..halves import Halves
from ..load_cases import LoadCase, Loading
from ..model import ShellModel, shell_model
from .prestress import Prestress, WaterSoftening, prestress, water_softening
from .refine import OVERRATED, refine


@dataclass(frozen=True)
class Buckled:
    """A mode that lies under the threshold, by its strain energy in each element of the first mesh.

    `energy` is for a unit thickness, in K₁ and K₃, and scaled so that a state in which the mode's sum is 1 just reaches
    the threshold. It is None where the mesh could not be made fine enough to show anything.
    """

    energy: np.ndarray | None

    def parts(self, thickness: np.ndarray) -> np.ndarray:
        assert self.energy is not None
        return self.energy * [thickness, thickness**3]


@dataclass(frozen=True)
class Demand:
    """A load case at one head and pin friction, and the multiple of it under which the gate must not buckle."""

    case: LoadCase
    factor: float
    head: float
    friction: float = 0.0


class Threshold:
    def __init__(self, halves: Halves, most_elements: int) -> None:
        elements = len(halves.model.facets)
        self._coarse = (halves, np.arange(elements))
        self._halves, self._parent = self._coarse
        self._most = max(most_elements, 2 * elements)
        self._try_cut = True
        self._last: tuple[ShellModel, Demand, WaterSoftening] | None = None

    def buckled(self, demand: Demand, thickness: np.ndarray) -> Buckled | None:
        """None only if the gate is shown to stand, with this thickness of each element of the first mesh."""
        while True:
            state = prestress(
                Loading(self._halves.model, demand.case),
                demand.head,
                thickness[self._parent],
                friction=demand.friction,
                halves=self._halves,
                water=partial(self._water, demand),
            )
            # A coarse mesh is too stiff, so what buckles on it needs no finer one.
            for side in state.sides():
                if (symmetric := self._unstable(side, demand.factor)) is not None:
                    return self._mode(side, symmetric, demand.factor, len(thickness))
            if refine(state, demand.factor, sys.maxsize, rough=True).mesh is state.model.mesh:
                return None
            fine = refine(state, OVERRATED * demand.factor, self._most, rough=True)
            if fine.factor < demand.factor or fine.mesh is state.model.mesh:
                return Buckled(None)
            del state, side
            self._halves = Halves(shell_model(fine.mesh))
            self._parent = self._parent[fine.parent]

    def _water(self, demand: Demand) -> WaterSoftening:
        """The last is kept, since most states differ in thickness alone."""
        model = self._halves.model
        if not (self._last and self._last[0] is model and self._last[1] == demand):
            self._last = model, demand, water_softening(model, demand.case, demand.head)
        return self._last[2]

    def _unstable(self, state: Prestress, required: float) -> bool | None:
        """The symmetry of a mode under the threshold, if there is one."""
        softened = state.softening()
        softened.data *= -OVERRATED * required
        softened.data += state.stiffness.data
        stable = partial(self._halves.is_stable, softened, state.case.supports)
        # A half that stands with nothing to hold its cut edge stands under either symmetry.
        if self._try_cut and stable(symmetric=None):
            return None
        found = next((symmetric for symmetric in (True, False) if not stable(symmetric=symmetric)), None)
        self._try_cut &= found is not None
        return found

    def start_afresh(self) -> None:
        """Before states that are thin elsewhere, for which the refinement so far would only be a burden."""
        if self._halves is not self._coarse[0]:
            self._halves, self._parent = self._coarse
            self._last = None

    def _mode(self, state: Prestress, symmetric: bool, required: float, elements: int) -> Buckled:
        (factor,), shapes = state.pencil(symmetric=symmetric, once=True).lowest(1, 0.05)
        model, shape = state.model, shapes[:, 0]
        energy = (
            np.einsum("ken,en->ke", model.stiffnesses.forces(shape), shape[model.facets.dofs]) * model.share
        )
        energy *= min(factor / (OVERRATED * required), 1.0) / np.sum(
            energy * [state.thickness, state.thickness**3]
        )
        return Buckled(np.array([np.bincount(self._parent, one, elements) for one in energy]))
