"""The lowest positive λ of K φ = λ G φ."""

from collections.abc import Callable

import numpy as np
from scipy import linalg
from scipy.sparse.linalg import ArpackError, LinearOperator, eigsh

from ...geometry.errors import AnalysisError
from ...geometry.message import Message, message_of
from ..cholesky import Cholesky, Matrix

Pairs = tuple[np.ndarray, np.ndarray]  # factors in rising order, and a column for each


class Pencil:
    """A stiffness K and its softening G under some load, with the `fixed` unknowns held."""

    def __init__(self, stiffness: Matrix, softening: Matrix, fixed: np.ndarray, factor: Cholesky) -> None:
        self._stiffness, self._softening, self._fixed, self._factor = stiffness, softening, fixed, factor

    def lowest(self, count: int, tolerance: float = 1e-4) -> Pairs:
        """By Lanczos iteration on 1/λ, so that reversed loads, whose λ is negative, stay out of the way."""
        free, size = ~self._fixed, len(self._fixed)

        def operator(apply: Callable[[np.ndarray], np.ndarray]) -> LinearOperator:
            return LinearOperator((size, size), matvec=apply, dtype=float)

        try:
            inverse, shapes = eigsh(
                operator(lambda x: free * (self._softening @ (free * x))),
                count,
                M=self._stiffness,
                Minv=operator(self._factor.solve),
                which="LA",
                v0=self._factor.solve(np.random.default_rng(0).standard_normal(size)),
                ncv=max(3 * count, 30) if tolerance < 0.01 else 3 * count + 9,
                tol=tolerance,
                maxiter=200,
            )
        except ArpackError as error:
            raise AnalysisError(
                Message("the search for buckling modes failed: {error}", error=message_of(error))
            ) from None
        if inverse.max() <= 0:
            raise AnalysisError(Message("no multiple of this load buckles the structure"))
        return _positive(inverse, shapes)

    def among(
        self, loads: np.ndarray, spring: np.ndarray | None = None
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Rayleigh-Ritz on the deflections under `loads`: upper bounds, blind to whatever those cannot shape.

        Also how much of each load makes each shape. A `spring` s adds s sᵀ to the stiffness.
        """
        shapes = self._factor.solve(loads)
        if spring is not None:  # by Sherman and Morrison's formula
            stretched = self._factor.solve(spring)
            shapes -= np.outer(stretched, spring @ shapes) / (1 + spring @ stretched)
        energy, mix = linalg.eigh(shapes.T @ loads)
        keep = energy > 1e-11 * energy[-1]
        scaled = mix[:, keep] / np.sqrt(energy[keep])
        inverse, mix = linalg.eigh(scaled.T @ (shapes.T @ (self._softening @ shapes)) @ scaled)
        factors, mix = _positive(inverse, scaled @ mix)
        return factors, shapes @ mix, mix


def _positive(inverse: np.ndarray, shapes: np.ndarray) -> Pairs:
    order = np.argsort(-inverse)[: np.count_nonzero(inverse > 0)]
    return 1 / inverse[order], shapes[:, order]
