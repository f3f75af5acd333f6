"""Where each element lies on its member, and so how local scatter in it goes with that elsewhere."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from ....geometry.components import Components, crosses, on_member
from ....geometry.mesh import ShellMesh

_ACROSS = 150.0  # a beam's elements have the mean loss over this width, since scatter is placed along it only
_SPREAD = 7.5  # a rectangle's diagonal over the mean distance between two of its points, squared


@dataclass(frozen=True)
class ElementSpots:
    """Of the right-hand half, as `on_member` gives them."""

    middle: np.ndarray  # (elements, 2)
    runs: np.ndarray  # (elements, 2): whether its member extends along each coordinate
    spread: np.ndarray  # the square of the mean distance within each

    @classmethod
    def of(cls, components: Components, mesh: ShellMesh, owners: np.ndarray) -> "ElementSpots":
        corners, runs = np.empty((len(owners), 4, 2)), np.empty((len(owners), 2), dtype=bool)
        for index in np.unique(owners).tolist():
            one, own = components.all[index], owners == index
            runs[own] = one.group == "skin" or (not crosses(one.member), crosses(one.member))
            corners[own] = on_member(mesh.layout, one.member, mesh.points[mesh.cells[own, :4]])
        sizes = np.where(runs, np.ptp(corners, axis=1), _ACROSS)
        return cls(runs * corners.mean(axis=1), runs, np.sum(sizes**2, axis=1) / _SPREAD)

    def covariance(self, elements: np.ndarray, lengths: np.ndarray) -> np.ndarray:
        """Of these elements' mean scatter, over a point's variance, were they all of one member."""
        one = self.middle[elements], self.spread[elements]
        return _covariance(*one, *one, lengths)

    def dip(
        self, elements: np.ndarray, spot: np.ndarray, window: tuple[float, float], length: float
    ) -> tuple[np.ndarray, float]:
        """The scatter to be expected in these elements of one member, for each unit of its mean in a window about a
        spot; and that mean's variance over a point's."""
        runs = self.runs[elements[0]]
        counts = np.where(runs, 4 if runs.all() else 8, 1)
        sizes = np.where(runs, window[0], window[1]) / counts
        axes = (
            (np.arange(count) - (count - 1) / 2) * size for count, size in zip(counts, sizes, strict=True)
        )
        points = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2) + runs * spot
        cells = points, np.full(len(points), sizes @ sizes / _SPREAD)
        variance = float(_covariance(*cells, *cells, length).mean())
        found = _covariance(self.middle[elements], self.spread[elements], *cells, length)
        return found.mean(axis=1) / variance, variance


def _covariance(
    first: np.ndarray,
    first_spread: np.ndarray,
    second: np.ndarray,
    second_spread: np.ndarray,
    length: np.ndarray | float,
) -> np.ndarray:
    return np.exp(
        -np.sqrt(cdist(first, second, "sqeuclidean") + (first_spread[:, None] + second_spread) / 2) / length
    )
