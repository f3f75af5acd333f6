"""The whole gate from its right-hand half: any state is a symmetric one plus an antisymmetric one.

The left side is held as its mirror image, so a vector for both sides has two columns, right and left.
"""

from itertools import product

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, cg

from ..geometry.errors import AnalysisError
from .cholesky import Cholesky, NotPositiveDefinite
from .load_cases import Loading
from .model import ShellModel
from .solve import checked

_SPLIT = np.array([[1.0, 1.0], [1.0, -1.0]])  # from symmetric and antisymmetric to right and left
_SOLVED = 1e-6  # of the load: what conjugate gradients may leave


class Halves:
    """One factor for each symmetry. Each is overwritten by the next that is asked for, and so serves every load
    case."""

    def __init__(self, model: ShellModel) -> None:
        self.model = model
        self._supports = {
            key: model.fixed(on_sill=key[0], symmetric=key[1]) for key in product((True, False), repeat=2)
        }
        self._factors: dict[bool, Cholesky] = {}
        self._holds: dict[bool, tuple[bool, np.ndarray]] = {}

    def at(self, thickness: np.ndarray, *, on_sill: bool = True, symmetric: bool = True) -> Cholesky:
        """Of the stiffness, with this thickness of each element."""
        known = self._holds.get(symmetric)
        if not (known and known[0] == on_sill and np.array_equal(known[1], thickness)):
            self._factor(symmetric, self.model.stiffness(thickness), self._supports[on_sill, symmetric])
            self._holds[symmetric] = (on_sill, thickness)
        return self._factors[symmetric]

    def is_stable(self, matrix: sparse.bsr_array, *, symmetric: bool) -> bool:
        """Whether a matrix is positive definite on the closed gate. The symmetric stiffness keeps its factor."""
        try:
            self._factor(False, matrix, self._supports[True, symmetric])
        except NotPositiveDefinite:
            return False
        return True

    def _factor(self, which: bool, matrix: sparse.bsr_array, held: np.ndarray) -> None:
        self._holds.pop(which, None)
        if not self._factors:
            self._factors[which] = Cholesky(matrix, np.all([*self._supports.values()], axis=0), held)
            return
        if which not in self._factors:
            self._factors[which] = self._factors[not which].twin()
        self._factors[which].refactor(matrix, held)

    def solve(self, loading: Loading, thickness: np.ndarray, loads: np.ndarray) -> np.ndarray:
        """(unknowns, sides), from `thickness` (sides, elements) and `loads` (unknowns, sides); checked for
        equilibrium."""
        on_sill, matrices = loading.case.on_sill, [self.model.stiffness(thickness[0])]
        if np.array_equal(*thickness) and np.array_equal(*loads.T):
            solution = self.at(thickness[0], on_sill=on_sill).solve(loads[:, :1])
            checked(loading, loads[:, :1], solution, matrices[0] @ solution)
            return solution.repeat(2, axis=1)
        matrices.append(self.model.stiffness(thickness[1]))
        factors = [
            self._near(np.sqrt(thickness.prod(axis=0)), on_sill, symmetric) for symmetric in (True, False)
        ]
        free = ~np.column_stack([self._supports[on_sill, symmetric] for symmetric in (True, False)])

        def internal(parts: np.ndarray) -> np.ndarray:
            sides = parts.reshape(-1, 2) @ _SPLIT
            return np.column_stack([k @ u for k, u in zip(matrices, sides.T, strict=True)]) @ _SPLIT / 2

        def guess(left: np.ndarray) -> np.ndarray:
            return np.column_stack([f.solve(r) for f, r in zip(factors, left.reshape(-1, 2).T, strict=True)])

        given, shape = loads @ _SPLIT / 2, (loads.size,) * 2
        parts, unsolved = cg(
            LinearOperator(shape, lambda x: (free * internal(x)).ravel(), dtype=float),
            (free * given).ravel(),
            rtol=_SOLVED,
            maxiter=300,
            M=LinearOperator(shape, lambda x: (free * guess(x)).ravel(), dtype=float),
        )
        if unsolved:
            raise AnalysisError("the gate's two sides differ too much in thickness to be solved together")
        checked(loading, given[:, :1], parts[::2, None], internal(parts)[:, :1])
        return parts.reshape(-1, 2) @ _SPLIT

    def _near(self, thickness: np.ndarray, on_sill: bool, symmetric: bool) -> Cholesky:
        """The factor at hand, if it is near enough that iterating with it is quicker than making another."""
        known = self._holds.get(symmetric)
        if known and known[0] == on_sill and np.ptp(np.log(known[1] / thickness)) < 0.2:
            return self._factors[symmetric]
        return self.at(thickness, on_sill=on_sill, symmetric=symmetric)
