"""A series system of many places. Each has one standard normal variable of its own, and all share their loads.

A place's chance to fail is tabulated over the loads and its own variable, which gives its Pf by quadrature, however
many design points it has. The places' union is then sampled from those tables: each point is drawn where one place
fails, and shows how many others fail with it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, reduce

import numpy as np
from scipy import special

from ..distributions import Array

OWN_NODES = np.arange(-4, 8.1, 0.25)
REMOTE = 9.0  # past this β nothing is sampled
_EDGES = (OWN_NODES[1:] + OWN_NODES[:-1]) / 2
_BEYOND = np.concatenate([[1.0], special.ndtr(-_EDGES), [0.0]])  # the chance to exceed each cell's lower edge
_WITHIN = 18.0  # in β², of the nearest place: a ten-thousandth of its Pf
_MOST = 320
_POOL = 2**20


@dataclass(frozen=True)
class Estimate:
    beta: float
    cov: float
    place: int  # the worst of those whose resistance is likeliest to fail


@dataclass(frozen=True)
class PlacePoint:
    """A place's design point. `margin` is the resistance's standard variable there."""

    beta: float
    loads: Array
    own: float
    margin: float


class ManyPlaces:
    """`margins` gives z for some places as (places, *loads, own): one fails with the chance Φ(z) there.

    Places with the same `resistance` fail by one draw of it. `rough` is a first guess at each place's β, and
    `correlation` gives that of some places' own variables. `loads` are evenly spaced standard normal values.
    """

    def __init__(
        self,
        loads: Sequence[Array],
        rough: Array,
        resistance: np.ndarray,
        margins: Callable[[np.ndarray], Array],
        correlation: Callable[[np.ndarray], Array],
    ) -> None:
        self._axes, self._rough, self._resistance = (*loads, OWN_NODES), np.maximum(rough, 0.0), resistance
        self._margins, self._correlation = margins, correlation
        weights = reduce(np.multiply.outer, (special.softmax(-(axis**2) / 2) for axis in loads))
        self._cells = np.outer(weights, -np.diff(_BEYOND)).ravel()

    def estimate(self, among: np.ndarray, samples: int) -> Estimate:
        """Of the failure of any of these places."""
        if self._rough[among].min() > REMOTE:
            place = int(among[self._rough[among].argmin()])
            return Estimate(self.design_point(place).beta, 0.0, place)
        kept, left_out = self._worth_a_table(among)
        chances = special.ndtr(np.maximum(self._margins(kept), -30.0)).reshape(len(kept), -1)
        single = np.minimum(chances @ self._cells, 1.0)
        place = int(kept[single.argmax()])
        worst = -special.ndtri(single.max()) if single.max() < 1 - 1e-4 else self.design_point(place).beta
        if len(kept) == 1 or single.max() > 0.99:
            return Estimate(float(worst), 0.0, place)
        values, likeliest = self._sampled(kept, chances, single, samples)
        place = int(kept[np.where(likeliest, single, -1.0).argmax()])
        pf = float(values.mean())
        # Places past the limit count as far as those within it were found to fail apart from each other.
        pf = np.clip(
            pf * (1 + left_out * min(pf / single.sum(), 1.0)),
            single.max(),
            min(single.sum() * (1 + left_out), 0.999),
        )
        return Estimate(
            float(-special.ndtri(pf)), float(values.std() / values.mean() / np.sqrt(len(values))), place
        )

    def design_point(self, place: int) -> PlacePoint:
        """The JC method's step from the nearest node of the table."""
        z, grid = self._margins(np.array([place]))[0], np.meshgrid(*self._axes, indexing="ij")
        nearest = np.unravel_index((np.sum(np.square(grid), axis=0) + z**2).argmin(), z.shape)
        at = np.array([axis[nearest] for axis in grid])
        slope = np.array([one[nearest] for one in np.gradient(z, *self._axes)])
        margin = (z[nearest] - slope @ at) / (1 + slope @ slope)
        point = -margin * slope
        if np.abs(point - at).max() > 0.6:  # at a kink, or at the table's edge
            point, margin = at, z[nearest]
        fails = z[tuple(np.abs(axis).argmin() for axis in self._axes)] > 0
        return PlacePoint(
            float(np.hypot(np.linalg.norm(point), margin)) * (-1 if fails else 1),
            point[:-1],
            point[-1],
            margin,
        )

    def _worth_a_table(self, among: np.ndarray) -> tuple[np.ndarray, float]:
        """The places that matter, by resistance; and the others' Pf as a share of theirs."""
        near = among[self._rough[among] ** 2 <= self._rough[among].min() ** 2 + _WITHIN]
        near = near[np.lexsort((self._rough[near], self._resistance[near]))]
        rank = np.arange(len(near)) - np.searchsorted(self._resistance[near], self._resistance[near])
        kept = np.sort(near[np.argsort(self._rough[near] ** 2 + 2 * np.log1p(rank), kind="stable")[:_MOST]])
        guess = [special.ndtr(-self._rough[some]).sum() for some in (near, kept)]
        return kept[np.argsort(self._resistance[kept], kind="stable")], float(guess[0] / guess[1] - 1)

    def _sampled(
        self, kept: np.ndarray, chances: Array, single: Array, samples: int
    ) -> tuple[Array, np.ndarray]:
        """Values whose mean is the union's Pf; and which places have the resistance that is likeliest to fail."""
        _, starts, group = np.unique(self._resistance[kept], return_index=True, return_inverse=True)
        sums, peaks = np.add.reduceat(single, starts), np.maximum.reduceat(single, starts)
        shares = single * np.sqrt(peaks / sums)[group]
        counts = np.diff(np.round(samples * np.cumsum(shares) / shares.sum()), prepend=0).astype(int)
        source, drawn = np.arange(len(kept)).repeat(counts), np.flatnonzero(counts)
        turn = np.arange(samples) - (np.cumsum(counts) - counts)[source]
        # A place keeps its own random numbers, whatever others there are, so that β changes smoothly with the inputs.
        offset = (kept[source] * 7919 + turn * 104_729) * 4099
        levels = (
            np.cumsum(chances[drawn] * self._cells, axis=1) / single[drawn, None]
            + np.arange(len(drawn))[:, None]
        )
        within = (turn + special.ndtr(_normals()[kept[source]])) / counts[source] * (1 - 1e-9)
        cell = np.searchsorted(levels.ravel(), np.searchsorted(drawn, source) + within) % len(self._cells)
        load, own = np.divmod(cell, len(OWN_NODES))
        inside = special.ndtr(_normals()[(offset - 1) % _POOL])
        value = -special.ndtri(_BEYOND[own] + inside * np.diff(_BEYOND)[own])
        correlation = self._correlation(kept)
        root = np.linalg.cholesky(correlation + 1e-6 * np.eye(len(kept)))
        field = _normals()[(offset[:, None] + kept) % _POOL] @ root.T
        field += correlation[source] * (value - field[np.arange(samples), source])[:, None]
        cells = np.clip(np.rint((field - OWN_NODES[0]) * 4), 0, len(OWN_NODES) - 1).astype(int)
        found = chances[np.arange(len(kept)), load[:, None] * len(OWN_NODES) + cells]
        fails, density = np.maximum.reduceat(found, starts, axis=1), found @ (counts / samples / single)
        survives = np.log1p(-np.minimum(fails, 1 - 1e-12)).sum(axis=1)
        return -np.expm1(survives) / density, group == (fails / density[:, None]).sum(axis=0).argmax()


@cache
def _normals() -> Array:
    return np.random.default_rng(0).standard_normal(_POOL)
