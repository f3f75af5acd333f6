"""A reduced basis grown from one factorisation.

Each step solves the projected equations at some states, takes what is left of the load, and adds the
displacements that this residual causes in the factored gate. It is block conjugate gradients, shared between
states that differ in thickness.
"""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from ...geometry.structure import Thickness
from ..halves import Halves
from ..load_cases import Loading
from ..solve import Solved, checked, load_vectors, solve_exactly
from ..states import States

SOLVED = 1e-5  # relative error in the energy norm at which a state counts as solved in full
MAX_STEPS = 12


class Subspace:
    """Of states that differ from the `reference` in the `varying` zones, or else in any."""

    def __init__(
        self,
        loading: Loading,
        reference: Thickness,
        halves: Halves | None = None,
        varying: Sequence[str] | None = None,
    ) -> None:
        model, halves = loading.model, halves or Halves(loading.model)
        self.loading, self._reference = loading, reference
        self.basis = np.zeros((model.dofs, 0))
        self._factor = halves.at(model.mesh.each(reference), loading.case.supports)
        self._changes = model.terms(model.zones if varying is None else varying)
        whole = halves.stiffness(model.mesh.each(reference))
        self._full = [(slice(None), whole), *(_filled_rows(term.matrix) for term in self._changes)]
        self._terms = np.zeros((len(self._full), 0, 0))

    def _scales(self, states: States) -> np.ndarray:
        """(matrices, states): the reference's stiffness, and what each term adds to it."""
        changes = (
            states.thickness[t.zone] ** t.power - self._reference[t.zone] ** t.power for t in self._changes
        )
        return np.array([np.ones(len(states)), *changes])

    def internal_forces(self, states: States, solutions: np.ndarray) -> np.ndarray:
        """K u for each state and its column of `solutions`."""
        forces = np.zeros(solutions.shape)
        for (rows, matrix), scale in zip(self._full, self._scales(states), strict=True):
            forces[rows] += (matrix @ solutions) * scale
        return forces

    def coordinates(self, states: States, loads: np.ndarray) -> np.ndarray:
        """The Galerkin solutions for projected `loads`: both (leading basis vectors, states, load patterns)."""
        scale = self._scales(states).T
        found = np.zeros(loads.shape)
        terms = np.ascontiguousarray(self._terms[:, : len(loads), : len(loads)])
        for start in range(0, len(states) if found.size else 0, 16):
            some = slice(start, start + 16)
            matrices = np.tensordot(scale[some], terms, 1)
            found[:, some] = np.linalg.solve(matrices, loads[:, some].swapaxes(0, 1)).swapaxes(0, 1)
        return found

    def solutions(self, states: States, loads: np.ndarray) -> np.ndarray:
        return self.basis @ self.coordinates(states, (self.basis.T @ loads)[..., None])[..., 0]

    def enrich(self, states: States, loads: np.ndarray, *, tolerance: float = 0.0) -> np.ndarray:
        """Grow towards these states, unless all are within `tolerance`. Returns their errors before growing."""
        solutions = self.solutions(states, loads)
        residual = loads - self.internal_forces(states, solutions)
        correction = self._factor.solve(residual) * ~self.loading.fixed[:, None]
        gram = correction.T @ residual
        energy = np.maximum(np.einsum("ds,ds->s", solutions, loads) + np.diag(gram), 1e-300)
        errors = np.sqrt(np.abs(np.diag(gram)) / energy)
        if errors.max() > tolerance:
            values, directions = np.linalg.eigh(gram / np.sqrt(np.outer(energy, energy)))
            worth = values > max(1e-6 * values[-1], (0.1 * tolerance) ** 2, 1e-18)
            self._extend(correction @ (directions[:, worth] / np.sqrt(np.outer(energy, values[worth]))))
        return errors

    def _extend(self, vectors: np.ndarray) -> None:
        old = self.basis.shape[1]
        self.basis = np.hstack([self.basis, vectors])
        self._terms = np.pad(self._terms, ((0, 0), *[(0, vectors.shape[1])] * 2))
        for reduced, (rows, matrix) in zip(self._terms, self._full, strict=True):
            reduced[:, old:] = self.basis[rows].T @ (matrix @ vectors)
            reduced[old:, :old] = reduced[:old, old:].T


def _filled_rows(matrix: sparse.csr_array) -> tuple[np.ndarray | slice, sparse.csr_array]:
    rows = np.flatnonzero(np.diff(matrix.indptr))
    return rows, matrix[rows]


def solve_together(loading: Loading, states: States, halves: Halves | None = None) -> Solved:
    """All states for the price of one factorisation. A state that it does not reach gets its own."""
    if len(states) <= 2:
        return solve_exactly(loading, states)
    reference = {zone: float(np.median(t)) for zone, t in states.thickness.items()}
    space = Subspace(loading, reference, halves, [zone for zone, t in states.thickness.items() if np.ptp(t)])
    loads = load_vectors(loading, states)
    errors, watched = np.full(len(states), np.inf), _far_apart(states)
    for _ in range(MAX_STEPS):
        errors[watched] = space.enrich(states[watched], loads[:, watched], tolerance=SOLVED)
        if errors.max() <= SOLVED:
            break
        # Each right-hand side costs a solve, and what serves the extremes nearly serves the states between.
        if errors[watched].max() <= 30 * SOLVED:
            watched = np.flatnonzero(errors > SOLVED)
    solutions = space.solutions(states, loads)
    if (left := np.flatnonzero(errors > SOLVED)).size:
        solutions[:, left] = solve_exactly(loading, states[left]).solutions
    return checked(loading, loads, solutions, space.internal_forces(states, solutions))


def _far_apart(states: States) -> np.ndarray:
    """The thinnest state, the thickest, the one farthest from the line between them, and the thinnest of each head."""
    points = np.array(list(states.thickness.values())).T
    thinnest_first = np.argsort(points.sum(axis=1), kind="stable")
    low, high = thinnest_first[0], points.sum(axis=1).argmax()
    away = np.linalg.norm(points - points[low], axis=1) + np.linalg.norm(points - points[high], axis=1)
    _, of_each_head = np.unique(states.head[thinnest_first], return_index=True)
    return np.unique([low, high, away.argmax(), *thinnest_first[of_each_head]])
