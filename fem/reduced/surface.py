"""The reduced basis's member forces as polynomials in the thicknesses.

Solving even a hundred projected equations takes far longer than evaluating a polynomial, and the forces in a
gate change only gently with its thicknesses. Loads stay exact, since each load pattern has its own polynomial.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from itertools import combinations_with_replacement

import numpy as np
from scipy import linalg

from ..load_cases import LoadTable
from ..probes.probe import Probe, Readings
from ..states import States
from .projected import Part, Projected
from .ranges import Ranges
from .subspace import Subspace

SAMPLES_PER_TERM = 2.5
_SHAPE_SAMPLES = 500


@dataclass(frozen=True)
class Projection:
    """Probes and loads on a subspace as it stands."""

    space: Subspace
    table: LoadTable
    loads: np.ndarray
    probes: Mapping[str, Projected]

    @classmethod
    def of(cls, space: Subspace, table: LoadTable, probes: Mapping[str, Probe]) -> "Projection":
        return cls(
            space,
            table,
            space.basis.T @ table.vectors,
            {n: Projected.of(p, space.basis) for n, p in probes.items()},
        )

    def readings(self, states: States, size: int | None = None) -> Readings:
        """From the whole basis, or from its first `size` vectors."""
        coordinates = np.zeros((len(self.loads), len(states)))
        loads = self.loads[:size] @ self.table.coefficients(states)
        coordinates[:size] = self.space.coordinates(states, loads[..., None])[..., 0]
        return {name: probe.read(coordinates, states) for name, probe in self.probes.items()}


@dataclass(frozen=True)
class ResponseSurface:
    ranges: Ranges
    table: LoadTable
    degree: int
    coefficients: np.ndarray  # (water, self-weight and any pin friction; shapes; polynomial terms)
    shapes: Mapping[str, np.ndarray]  # by probe: (components, places, shapes)

    def readings(self, states: States) -> Readings:
        terms = _monomials(self.ranges.scaled(states), self.degree)
        factors = (states.water, states.gravity, self.table.coefficients(states)[-1])
        amounts = sum(c @ terms * factor for c, factor in zip(self.coefficients, factors, strict=False))
        return {
            name: (shape.reshape(-1, shape.shape[2]) @ amounts).reshape(*shape.shape[:2], -1)
            for name, shape in self.shapes.items()
        }


def fit_surface(
    projection: Projection, ranges: Ranges, degree: int, rng: np.random.Generator
) -> ResponseSurface:
    """Least squares on Galerkin solutions at random states."""
    shapes, amounts = _principal_shapes(projection, ranges.sample(rng, _SHAPE_SAMPLES, _SHAPE_SAMPLES // 4))
    count = int(SAMPLES_PER_TERM * len(_monomials(ranges.scaled(ranges.sample(rng, 1)), degree))) + 20
    states = ranges.sample(rng, count, count // 10)
    table, loads = projection.table, projection.loads
    weight = loads[:, 1:-1] @ np.array([states.thickness[zone] for zone in table.loading.model.zones])
    patterns = [loads[:, :1], weight, *([loads[:, -1:]] if table.loading.case.pin_radius else [])]
    solved = projection.space.coordinates(states, np.stack(np.broadcast_arrays(*patterns), axis=-1))
    terms = _monomials(ranges.scaled(states), degree)
    inverse = linalg.solve(terms @ terms.T, terms, assume_a="pos").T
    coefficients = [
        amounts.read(solved[..., index], replace(states, gravity=np.full(count, float(index == 1))))[0]
        @ inverse
        for index in range(len(patterns))
    ]
    return ResponseSurface(ranges, table, degree, np.array(coefficients), shapes)


def _principal_shapes(projection: Projection, states: States) -> tuple[dict[str, np.ndarray], Projected]:
    """The few shapes that thousands of readings are made of, and a probe that reads how much of each there is."""
    readings = projection.readings(states)
    sizes = {name: np.abs(r).max(axis=(1, 2), keepdims=True) + 1e-30 for name, r in readings.items()}
    scaled = {name: (r / sizes[name]).reshape(-1, len(states)) for name, r in readings.items()}
    values, mixes = np.linalg.eigh(sum(rows.T @ rows for rows in scaled.values()))
    keep = values > 1e-11 * values[-1]
    mixes = mixes[:, keep] / np.sqrt(values[keep])
    shapes = {}
    sums: dict[tuple[str, int], np.ndarray] = {}
    for name, probe in projection.probes.items():
        unit = (scaled[name] @ mixes).reshape(probe.components, probe.places, -1)
        shapes[name] = unit * sizes[name]
        measure = (unit / sizes[name]).reshape(len(scaled[name]), -1).T
        for part in probe.parts:
            key = (part.zone, part.power)
            sums[key] = sums.get(key, 0.0) + measure @ np.column_stack([part.matrix, part.weight])
    parts = tuple(Part(both[:, :-1], *key, both[:, -1]) for key, both in sums.items())
    return shapes, Projected(1, mixes.shape[1], parts)


def _monomials(x: np.ndarray, degree: int) -> np.ndarray:
    """(terms, states): every product of up to `degree` rows of x."""
    levels = [np.ones((1, x.shape[1]))]
    for order in range(1, degree + 1 if len(x) else 0):
        parent, variable = _recipe(len(x), order)
        levels.append(levels[-1][parent] * x[variable])
    return np.vstack(levels)


@cache
def _recipe(variables: int, order: int) -> tuple[list[int], list[int]]:
    lower = {term: i for i, term in enumerate(combinations_with_replacement(range(variables), order - 1))}
    terms = list(combinations_with_replacement(range(variables), order))
    return [lower[term[:-1]] for term in terms], [term[-1] for term in terms]
