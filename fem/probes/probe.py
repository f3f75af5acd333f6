"""A linear measurement of a solution."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ..states import States

Readings = Mapping[str, np.ndarray]


@dataclass(frozen=True)
class Samples:
    """Adds weights @ ((matrix @ u − gravity · weight) · thickness ** power) to a probe; each row of `matrix` is of
    one element."""

    weights: sparse.csr_array
    matrix: sparse.csr_array
    element: np.ndarray
    power: int
    weight: np.ndarray | None = None

    @classmethod
    def used(
        cls, weights: sparse.csr_array, matrix: sparse.csr_array, element: np.ndarray, power: int
    ) -> "Samples":
        """Without the rows that have no weight."""
        rows = np.unique(weights.indices[weights.data != 0])
        return cls(weights[:, rows], matrix[rows], element[rows], power)

    def unit(self, solutions: np.ndarray, gravity: np.ndarray | float) -> np.ndarray:
        """(rows, states), for a unit thickness."""
        found = self.matrix @ solutions
        return found if self.weight is None else found - self.weight[:, None] * gravity


@dataclass(frozen=True)
class Probe:
    """Reads `components` values at each of its places. `at` says where those are, one row a place."""

    components: int
    at: np.ndarray
    samples: tuple[Samples, ...]
    zones: Mapping[str, np.ndarray]  # the model's, with their elements

    def read(self, solutions: np.ndarray, states: States) -> np.ndarray:
        """(components, places, states), from one column of `solutions` a state."""
        thickness = np.empty((sum(map(len, self.zones.values())), len(states)))
        for zone, elements in self.zones.items():
            thickness[elements] = states.thickness[zone]
        return self.read_each(solutions, thickness, states.gravity)

    def read_each(
        self, solutions: np.ndarray, thickness: np.ndarray, gravity: np.ndarray | float
    ) -> np.ndarray:
        """The same from each element's own thickness, as (elements, states) or (elements, 1)."""
        return self._joined(
            [s.unit(solutions, gravity) * thickness[s.element] ** s.power for s in self.samples]
        )

    def slopes(self, solution: np.ndarray, thickness: np.ndarray, changes: sparse.csr_array) -> np.ndarray:
        """(components, places, changes): how a weightless reading follows `changes` (elements, changes) of thickness,
        with the solution held."""
        rates = (
            s.power * thickness[s.element, None] ** (s.power - 1) * s.unit(solution, 0.0)
            for s in self.samples
        )
        return self._joined(
            [(changes[s.element] * rate).toarray() for s, rate in zip(self.samples, rates, strict=True)]
        )

    def _joined(self, values: list[np.ndarray]) -> np.ndarray:
        total = np.sum([s.weights @ one for s, one in zip(self.samples, values, strict=True)], axis=0)
        return total.reshape(self.components, len(self.at), -1)


def read_all(probes: Mapping[str, Probe], solutions: np.ndarray, states: States) -> Readings:
    return {name: probe.read(solutions, states) for name, probe in probes.items()}


def scatter(
    values: np.ndarray, rows: np.ndarray, dofs: np.ndarray, shape: tuple[int, int]
) -> sparse.csr_array:
    """A sparse matrix that sums `values` at `rows` and `dofs`, broadcast against each other."""
    values, rows, dofs = (array.ravel() for array in np.broadcast_arrays(values, rows, dofs))
    keep = values != 0
    return sparse.csr_array((values[keep], (rows[keep], dofs[keep])), shape=shape)
