"""Stresses inside the plates, smoothed by least squares.

A tetrahedron's stress scatters about the true one, and its mean is much better than its value at any point.
"""

from dataclasses import dataclass

import numpy as np

from .elasticity import GAUSS, WEIGHTS, shapes, stresses
from .state import SolidState


@dataclass(frozen=True)
class Samples:
    """The Gauss points of some cells, one row a point."""

    position: np.ndarray
    volume: np.ndarray
    stress: np.ndarray  # (points, 3, 3)
    plate: np.ndarray

    def __getitem__(self, which: np.ndarray) -> "Samples":
        return Samples(self.position[which], self.volume[which], self.stress[which], self.plate[which])

    def fit(self, normal: np.ndarray, direction: np.ndarray, terms: np.ndarray) -> np.ndarray:
        """Coefficients of the columns of `terms` for the stress along `direction` on a plane with this `normal`.

        Each of the two is one vector, or one for each point.
        """
        root = np.sqrt(self.volume)
        stress = np.einsum("...ij,...i,...j->...", self.stress, normal, direction)
        return np.linalg.lstsq(terms * root[:, None], stress * root)[0]


def sample(state: SolidState, elements: np.ndarray) -> Samples:
    mesh = state.mesh
    cells = mesh.cells[elements]
    return Samples(
        (shapes(GAUSS) @ mesh.points[cells]).reshape(-1, 3),
        np.outer(mesh.volumes[elements], WEIGHTS / WEIGHTS.sum()).ravel(),
        stresses(mesh.points, cells, state.displacement).reshape(-1, 3, 3),
        np.repeat(mesh.plate[elements], len(WEIGHTS)),
    )
