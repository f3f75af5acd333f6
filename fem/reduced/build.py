"""Build a reduced model, enriching it until full solutions that it has not seen confirm its tolerance."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import count

import numpy as np

from ..load_cases import Loading, LoadTable
from ..probes.probe import Probe, Readings, read_all
from ..solve import solve_exactly
from ..states import States
from .ranges import Ranges
from .subspace import Subspace
from .surface import Projection, ResponseSurface, fit_surface

Responses = Mapping[str, np.ndarray]
Measure = Callable[[States, Readings], Responses]

MAX_BASIS = 400
DEGREES = (3, 4, 5, 6)
FLOOR = 0.05  # a response is judged against no less than this share of its median
_BATCH, _FRESH, _ROUNDS = 20, 128, 3
_MARGIN = 0.4  # of the tolerance, for the polynomials' misfit; the basis is held to about as much
_CHECKS = 8  # full solutions


@dataclass(frozen=True)
class Reduced:
    surface: ResponseSurface
    basis_size: int
    errors: Mapping[str, float]  # of each response, relative, against full solutions
    checked_states: int

    @property
    def error(self) -> float:
        return max(self.errors.values())


def reduce(
    loading: Loading,
    probes: Mapping[str, Probe],
    ranges: Ranges,
    measure: Measure,
    tolerance: float,
    progress: Callable[[float], None] = lambda done: None,
) -> Reduced:
    """`measure` turns readings into the responses whose error counts.

    The result's error can still exceed the tolerance, if the limits on basis and degree are reached.
    """
    rng = np.random.default_rng(0)
    space, table = Subspace(loading, ranges.middle), LoadTable(loading, ranges.head)
    judge, target, lowest = _Judge(measure), tolerance, 0
    for _ in range(_ROUNDS):
        projection = _enrich(space, table, probes, ranges, judge, 2.5 * _MARGIN * target, rng)
        progress(0.6)
        fresh = ranges.sample(rng, 2 * _FRESH, _FRESH)
        galerkin = measure(fresh, projection.readings(fresh))
        for degree in DEGREES[lowest:]:
            surface = fit_surface(projection, ranges, degree, rng)
            misfit = judge.errors(fresh, surface.readings(fresh), galerkin).max(axis=0)
            if misfit.max() <= _MARGIN * target:
                break
        progress(0.8)
        # Full solutions go where the polynomials fit worst and where the basis is least settled.
        unsettled = judge.errors(fresh, projection.readings(fresh, _earlier(space)), galerkin).max(axis=0)
        ranked = np.column_stack([np.argsort(-misfit), np.argsort(-unsettled)]).ravel()
        tested = fresh[list(dict.fromkeys(ranked.tolist()))[:_CHECKS]]
        exact = measure(tested, read_all(probes, solve_exactly(loading, tested).solutions, tested))
        errors = judge.errors(tested, surface.readings(tested), exact, galerkin).max(axis=1)
        if errors.max() <= tolerance:
            break
        target, lowest = target / 2, DEGREES.index(surface.degree)
    return Reduced(surface, space.basis.shape[1], dict(zip(exact, errors.tolist(), strict=True)), len(tested))


@dataclass(frozen=True)
class _Judge:
    measure: Measure

    def errors(
        self, states: States, readings: Readings, truth: Responses, typical: Responses | None = None
    ) -> np.ndarray:
        """(responses, states), relative."""
        found = self.measure(states, readings)
        rows = []
        for name, value in truth.items():
            least = FLOOR * np.median(np.abs((typical or truth)[name])) + 1e-12
            rows.append(np.abs(np.abs(found[name]) - np.abs(value)) / np.maximum(np.abs(value), least))
        return np.array(rows)


def _earlier(space: Subspace) -> int:
    return 3 * space.basis.shape[1] // 4


def _enrich(
    space: Subspace,
    table: LoadTable,
    probes: Mapping[str, Probe],
    ranges: Ranges,
    judge: _Judge,
    target: float,
    rng: np.random.Generator,
) -> Projection:
    """Grow the basis until its last quarter moves no response by `target`, in states that are new at each step."""
    states = ranges.sample(rng, _BATCH, _BATCH // 2)
    for step in count():
        size = space.basis.shape[1]
        space.enrich(states, table.vectors @ table.coefficients(states))
        if step < 2:  # too early for the last quarter to mean anything
            states = ranges.sample(rng, _BATCH, _BATCH // 2)
            continue
        projection, fresh = Projection.of(space, table, probes), ranges.sample(rng, _FRESH, 3 * _FRESH // 4)
        full = judge.measure(fresh, projection.readings(fresh))
        moved = judge.errors(fresh, projection.readings(fresh, _earlier(space)), full).max(axis=0)
        if moved.max() <= target or not size < space.basis.shape[1] < MAX_BASIS:
            break
        states = fresh[np.argsort(-moved)[:_BATCH]]
    return projection
