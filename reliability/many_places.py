"""A series system of many places. Each has one standard normal variable of its own, and all share their loads.

A place's chance to fail is tabulated over the loads and its own variable, which gives its Pf by quadrature, however
many design points it has. The places' union is then sampled from those tables: each point is drawn where one place
fails, and shows how many others fail with it. With pᵢ(x) the chance that place i fails at the point x, Pᵢ its Pf, and
sᵢ its share of the points, their density is the variables' own times

    q(x) = Σ sᵢ pᵢ(x) / Pᵢ,   and Pf is the mean of  P(any place fails at x) / q(x)
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, reduce

import numpy as np
from scipy import special

from .distributions import Array

_LEVEL_STEP = 0.25
LEVELS = np.arange(-4, 8.1, _LEVEL_STEP)  # of a place's own variable: the middles of its table's cells
_EDGES = (LEVELS[1:] + LEVELS[:-1]) / 2
_BEYOND = np.concatenate([[1.0], special.ndtr(-_EDGES), [0.0]])  # the chance to exceed each cell's lower edge

_UNSAMPLED_FROM = 9.0  # past this β the worst place's design point is all that is found
_WITHIN = 18.0  # in β², of the nearest place: a ten-thousandth of its Pf
MOST_PLACES = 320  # that get a table
_POOL = 2**20


@dataclass(frozen=True)
class Estimate:
    beta: float
    cov: float  # of the sampled Pf
    place: int  # the worst of those whose resistance is likeliest to fail


@dataclass(frozen=True)
class PlacePoint:
    """A place's design point, in standard normal values."""

    beta: float
    loads: Array
    level: float  # of its own variable
    resistance: float


@dataclass(frozen=True)
class _Tables:
    """Of some places, in the order of their resistances. A cell is one point of the loads with one level."""

    places: np.ndarray
    chances: Array  # (place, cell): to fail there
    pf: Array  # of each place alone


@dataclass(frozen=True)
class _Sample:
    chances: Array  # (point, place): that the place fails there
    density: Array  # of the points, over that of the variables
    starts: np.ndarray  # the first place of each resistance
    resistance: np.ndarray  # of each place, numbered from 0

    def union_values(self, counted: np.ndarray | bool = True) -> Array:
        """A value for each point, whose mean is the chance that any of the counted places fails."""
        by_resistance = np.minimum(self._by_resistance(counted), 1 - 1e-12)
        any_fails = -np.expm1(np.log1p(-by_resistance).sum(axis=1))
        return any_fails / self.density

    def on_likeliest_resistance(self) -> np.ndarray:
        """Whether each place has the resistance that is likeliest to fail."""
        return self.resistance == (self._by_resistance(True) / self.density[:, None]).sum(axis=0).argmax()

    def _by_resistance(self, counted: np.ndarray | bool) -> Array:
        """(point, resistance): the chance that it fails, which the worst of its places decides."""
        return np.maximum.reduceat(self.chances * counted, self.starts, axis=1)


@dataclass(frozen=True)
class ManyPlaces:
    loads: Sequence[Array]  # evenly spaced standard normal values of each
    rough: Array  # a first guess at each place's β
    resistance: np.ndarray  # places with the same number fail by one draw of their resistance
    # z of some places, with the axes (place, *loads, level). Each fails with the chance Φ(z).
    failure_levels: Callable[[np.ndarray], Array]
    correlation: Callable[[np.ndarray], Array]  # of some places' own variables

    def estimate(self, among: np.ndarray, samples: int) -> Estimate:
        """Of the failure of any of these places."""
        if self.rough[among].min() > _UNSAMPLED_FROM:
            place = int(among[self.rough[among].argmin()])
            return Estimate(self.design_point(place).beta, 0.0, place)
        ranked = self._ranked(among)
        tables = self._tables(ranked[:MOST_PLACES])
        highest_pf = tables.pf.max()
        if len(ranked) == 1 or highest_pf > 0.99:
            place = int(tables.places[tables.pf.argmax()])
            is_certain = highest_pf >= 1 - 1e-4
            return Estimate(
                self.design_point(place).beta if is_certain else -float(special.ndtri(highest_pf)), 0.0, place
            )

        sample = self._sample(tables, samples)
        values = sample.union_values()
        pf = float(np.clip(values.mean(), highest_pf, tables.pf.sum()))
        if len(ranked) > MOST_PLACES:
            pf *= self._growth_past_the_cap(ranked, tables, sample)
        return Estimate(
            beta=-float(special.ndtri(min(pf, 0.999))),
            cov=float(values.std() / values.mean() / np.sqrt(samples)),
            place=int(tables.places[np.where(sample.on_likeliest_resistance(), tables.pf, -1.0).argmax()]),
        )

    def design_point(self, place: int) -> PlacePoint:
        """The JC method's step from the nearest node of the table."""
        axes = (*self.loads, LEVELS)
        z = self.failure_levels(np.array([place]))[0]
        grid = np.meshgrid(*axes, indexing="ij")
        nearest = np.unravel_index((np.sum(np.square(grid), axis=0) + z**2).argmin(), z.shape)
        node = np.array([values[nearest] for values in grid])
        slope = np.array([values[nearest] for values in np.gradient(z, *axes)])

        resistance = (z[nearest] - slope @ node) / (1 + slope @ slope)
        point = -resistance * slope
        if np.abs(point - node).max() > 0.6:  # at a kink, or at the table's edge
            point = node
            resistance = z[nearest]
        distance = float(np.hypot(np.linalg.norm(point), resistance))
        fails_at_origin = z[tuple(np.abs(axis).argmin() for axis in axes)] > 0
        return PlacePoint(-distance if fails_at_origin else distance, point[:-1], point[-1], resistance)

    @cached_property
    def _cell_chances(self) -> Array:
        of_loads = reduce(np.multiply.outer, (special.softmax(-(axis**2) / 2) for axis in self.loads))
        return np.outer(of_loads, -np.diff(_BEYOND)).ravel()

    def _ranked(self, among: np.ndarray) -> np.ndarray:
        """The places that matter, from the one that adds most to Pf."""
        rough = np.maximum(self.rough, 0.0)
        near = among[rough[among] ** 2 <= rough[among].min() ** 2 + _WITHIN]
        near = near[np.lexsort((rough[near], self.resistance[near]))]
        # A place adds the less, the more places with its resistance are worse than it.
        rank = np.arange(len(near)) - np.searchsorted(self.resistance[near], self.resistance[near])
        return near[np.argsort(rough[near] ** 2 + 2 * np.log1p(rank), kind="stable")]

    def _tables(self, some: np.ndarray) -> _Tables:
        places = some[np.lexsort((some, self.resistance[some]))]
        chances = special.ndtr(np.maximum(self.failure_levels(places), -30.0)).reshape(len(places), -1)
        return _Tables(places, chances, np.minimum(chances @ self._cell_chances, 1.0))

    def _growth_past_the_cap(self, ranked: np.ndarray, tables: _Tables, sample: _Sample) -> float:
        """The factor on Pf for the places that have no table.

        The union's Pf is taken to go on growing with the sum of the places' own, by the power that it showed over the
        second half of those with a table. That power falls as places are added, so this errs on the safe side.
        """
        half = MOST_PLACES // 2
        log_sums = np.logaddexp.accumulate(special.log_ndtr(-np.maximum(self.rough[ranked], 0.0)))
        of_first_half = sample.union_values(np.isin(tables.places, ranked[:half])).mean()
        growth = np.log(sample.union_values().mean() / of_first_half)
        power = min(growth / (log_sums[MOST_PLACES - 1] - log_sums[half - 1]), 1.0)
        return float(np.exp(power * (log_sums[-1] - log_sums[MOST_PLACES - 1])))

    def _sample(self, tables: _Tables, samples: int) -> _Sample:
        """Points of the loads and of all the places' variables, each drawn where one place fails."""
        _, starts, resistance = np.unique(
            self.resistance[tables.places], return_index=True, return_inverse=True
        )
        counts = _sample_counts(tables.pf, starts, resistance, samples)
        source = np.arange(len(counts)).repeat(counts)  # the place in whose failure each point is drawn
        turn = (
            np.arange(samples) - (np.cumsum(counts) - counts)[source]
        )  # each point's number among its source's
        stream = _stream(tables.places[source], turn)

        load, level = self._failing_points(tables, counts, source, turn, stream)
        levels = self._levels_given(tables.places, source, level, stream)  # (point, place)
        cells = np.clip(np.rint((levels - LEVELS[0]) / _LEVEL_STEP), 0, len(LEVELS) - 1).astype(int)
        chances = tables.chances[np.arange(len(counts)), load[:, None] * len(LEVELS) + cells]
        density = chances @ (counts / samples / tables.pf)
        return _Sample(chances, density, starts, resistance)

    def _failing_points(
        self, tables: _Tables, counts: np.ndarray, source: np.ndarray, turn: np.ndarray, stream: np.ndarray
    ) -> tuple[np.ndarray, Array]:
        """The loads' point and the source's level, drawn in proportion to the source's chance to fail there."""
        drawn = np.flatnonzero(counts)
        # Each place's cumulative chances run from its number to the next, so that one search serves them all.
        cumulative = np.cumsum(tables.chances[drawn] * self._cell_chances, axis=1) / tables.pf[drawn, None]
        cumulative += np.arange(len(drawn))[:, None]
        stratified = (turn + special.ndtr(_normals()[tables.places[source]])) / counts[source] * (1 - 1e-9)
        cell = np.searchsorted(cumulative.ravel(), np.searchsorted(drawn, source) + stratified)
        load, level_cell = np.divmod(cell % len(self._cell_chances), len(LEVELS))
        within_cell = special.ndtr(_normals()[(stream - 1) % _POOL])
        return load, -special.ndtri(_BEYOND[level_cell] + within_cell * np.diff(_BEYOND)[level_cell])

    def _levels_given(
        self, places: np.ndarray, source: np.ndarray, level: Array, stream: np.ndarray
    ) -> Array:
        """(point, place): every place's variable, drawn given that each point's source has this level."""
        correlation = self.correlation(places)
        root = np.linalg.cholesky(correlation + 1e-6 * np.eye(len(places)))
        free = _normals()[(stream[:, None] + places) % _POOL] @ root.T
        shortfall = level - free[np.arange(len(source)), source]
        return free + correlation[source] * shortfall[:, None]


def _sample_counts(pf: Array, starts: np.ndarray, resistance: np.ndarray, samples: int) -> np.ndarray:
    """How many points each place gets: by its Pf, but fewer where many places share a resistance and so fail
    together."""
    together = np.maximum.reduceat(pf, starts) / np.add.reduceat(pf, starts)
    shares = pf * np.sqrt(together)[resistance]
    return np.diff(np.round(samples * np.cumsum(shares) / shares.sum()), prepend=0).astype(int)


def _stream(place: np.ndarray, turn: np.ndarray) -> np.ndarray:
    """Where each point's random numbers start in the pool; the primes only scatter those starts.

    A place so keeps its own numbers, whatever other places there are, and β changes smoothly with the inputs.
    """
    return (place * 7919 + turn * 104_729) * 4099


@cache
def _normals() -> Array:
    return np.random.default_rng(0).standard_normal(_POOL)
