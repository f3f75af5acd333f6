"""Draws local scatter on a periodic grid: a field with a Pearson III law and the correlation exp(−distance / length).

A sum of n squared Gaussian fields is such a field, with the skew √(8 / n) and the square of their correlation. A
Gaussian field is mixed in to give the skews in between. Gaussian fields are drawn by the Fourier transform.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import fft

_MOST_SQUARES = 16


@dataclass(frozen=True)
class Noise:
    """The random numbers of several draws. Each complex grid gives two independent Gaussian fields."""

    gaussian: np.ndarray  # (draw, *grid)
    pool: np.ndarray  # (pair of fields, *grid): each draw squares some of these, which saves most of the time
    turn: np.ndarray  # (draw, field of the pool): the order in which it takes them

    @classmethod
    def drawn(cls, rng: np.random.Generator, count: int, shape: tuple[int, int]) -> "Noise":
        pairs = max(count, _MOST_SQUARES)
        grids = rng.standard_normal((count + pairs, *shape, 2), dtype=np.float32).view(np.complex64)[..., 0]
        turn = rng.permuted(np.tile(np.arange(2 * pairs), (count, 1)), axis=1)
        return cls(grids[:count], grids[count:], turn)


@dataclass(frozen=True)
class GammaField:
    """With a mean of 0 and an sd of 1. The skew is from 0 to 2, and the length is in steps of the grid."""

    shape: tuple[int, int]
    length: float
    skew: float

    def from_noise(self, noise: Noise) -> tuple[np.ndarray, np.ndarray]:
        """(point, draw): the field, and an independent Gaussian one with the same correlation."""
        gaussian = fft.fft2(self._root * noise.gaussian).reshape(len(noise.gaussian), -1).T
        pool = fft.fft2(self._root_of_squared * noise.pool).reshape(len(noise.pool), -1).T
        squares = np.hstack([pool.real, pool.imag]) ** 2  # (point, field of the pool)

        count = min(max(math.floor(8 / max(self.skew, 1e-3) ** 2), 1), _MOST_SQUARES)
        is_taken = (noise.turn < count).astype(np.float32)
        gamma = (squares @ is_taken.T - count) / math.sqrt(2 * count)
        weight = (self.skew / math.sqrt(8 / count)) ** (1 / 3)
        return weight * gamma + math.sqrt(max(1 - weight**2, 0.0)) * gaussian.real, gaussian.imag

    @cached_property
    def _root(self) -> np.ndarray:
        return _spectrum_root(self.shape, self.length)

    @cached_property
    def _root_of_squared(self) -> np.ndarray:
        return _spectrum_root(self.shape, 2 * self.length)


def _spectrum_root(shape: tuple[int, int], length: float) -> np.ndarray:
    """Of the correlation exp(−distance / length) on a periodic grid, scaled to give a variance of 1."""
    first, second = (np.minimum(np.arange(count), count - np.arange(count)) for count in shape)
    spectrum = np.maximum(fft.fft2(np.exp(-np.hypot(first[:, None], second) / length)).real, 0.0)
    return np.sqrt(spectrum / spectrum.sum()).astype(np.float32)
